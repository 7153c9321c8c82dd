//! Chooses among a file's networks, or lists them so that the user can.

use std::fmt::Write;
use std::num::NonZeroUsize;
use std::str::FromStr;

use super::{Draft, Error, quoted};
use crate::model::counted;

const MAX_LISTED: usize = 200;

/// Which of several networks to take.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// Its place in the file, from 1.
    Number(NonZeroUsize),
    /// The last one that is whole.
    Last,
    /// The name of its function, macro, variable, entry or heading.
    Name(String),
}

impl FromStr for Pick {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text {
            "last" => Ok(Self::Last),
            _ if text.contains(char::is_alphabetic) => Ok(Self::Name(text.into())),
            _ => text.parse().map(Self::Number).or(Err("expected a number from 1, last or a name")),
        }
    }
}

pub(super) fn one(mut drafts: Vec<Draft>, pick: Option<&Pick>) -> Result<Draft, Error> {
    let count: usize = drafts.partition_point(|draft| !draft.is_helper);
    let refusal = |cause: String| Err(Error::new(cause + &listing(&drafts[..count])));
    let index = match pick {
        None if count == 1 => 0,
        None => {
            return refusal(format!(
                "there are {count} networks; choose with --pick 1 to {count}, --pick last or \
                 --pick NAME"
            ));
        }
        Some(Pick::Number(number)) if number.get() <= count => number.get() - 1,
        Some(Pick::Number(number)) => {
            let holds = counted(count, "network");
            return refusal(format!("--pick {number} asks for too much: it holds {holds}"));
        }
        Some(Pick::Last) if count > 1 && drafts[count - 1].is_cut_short => {
            let (whole, cut) = (drafts[count - 2].first, drafts[count - 1].first);
            drafts[count - 2].notes.push(format!(
                "taking the last whole record, at line {whole}: the file ends inside the one at \
                 line {cut}"
            ));
            count - 2
        }
        Some(Pick::Last) => count - 1,
        Some(Pick::Name(name)) => match named(&drafts, name)[..] {
            [index] => index,
            [] => return refusal(format!("no network is named {}; it holds", quoted(name))),
            _ => return refusal(format!("several are named {}; pick by number", quoted(name))),
        },
    };
    Ok(drafts.swap_remove(index))
}

/// Those of exactly this name, or else those that have it as a word, in any case.
fn named(drafts: &[Draft], name: &str) -> Vec<usize> {
    let all = |fits: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..drafts.len()).filter(|&index| fits(&drafts[index].name)).collect()
    };
    let mut exact = all(&|own| own == super::excerpt(name));
    if exact.iter().any(|&index| !drafts[index].is_helper) {
        exact.retain(|&index| !drafts[index].is_helper);
    }
    let has_word = |own: &str| {
        let words = own.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.chain([own]).any(|word| word.eq_ignore_ascii_case(name))
    };
    if exact.is_empty() { all(&has_word) } else { exact }
}

fn listing(drafts: &[Draft]) -> String {
    let mut text = String::new();
    for (draft, number) in drafts.iter().take(MAX_LISTED).zip(1..) {
        let size = match &draft.fault {
            Some(fault) => format!("cannot be read ({fault})"),
            None => counted(draft.pairs.len(), "comparator"),
        };
        _ = write!(text, "\n  {number}: {}: {size}", draft.label());
    }
    if drafts.len() > MAX_LISTED {
        _ = write!(text, "\n  and {} more", drafts.len() - MAX_LISTED);
    }
    text
}
