//! Chooses among a file's networks, or lists them so that the user can.

use std::num::NonZeroUsize;
use std::str::FromStr;

use itertools::Itertools;

use super::{Draft, Result, quoted};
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

pub(super) fn one(mut drafts: Vec<Draft>, pick: Option<&Pick>) -> Result<Draft> {
    let count: usize = drafts.partition_point(|draft| !draft.is_helper);
    let (all, holds): (String, String) = (listing(&drafts[..count]), counted(count, "network"));
    let how: String = format!("--pick 1 to {count}, --pick last or --pick NAME");
    let index = match pick {
        None if count == 1 => 0,
        None => bail!(None, "there are {count} networks; choose with {how}{all}"),
        Some(Pick::Number(number)) if number.get() <= count => number.get() - 1,
        Some(Pick::Number(k)) => bail!(None, "--pick {k} asks for too much: it holds {holds}{all}"),
        Some(Pick::Last) if count > 1 && drafts[count - 1].is_cut_short => {
            let (whole, cut) = (drafts[count - 2].first, drafts[count - 1].first);
            let reason: String = format!("the file ends inside the one at line {cut}");
            let note: String = format!("taking the last whole record, at line {whole}: {reason}");
            drafts[count - 2].notes.push(note);
            count - 2
        }
        Some(Pick::Last) => count - 1,
        Some(Pick::Name(name)) => match named(&drafts, name)[..] {
            [index] => index,
            [] => bail!(None, "no network is named {}; it holds{all}", quoted(name)),
            _ => bail!(None, "several are named {}; pick by number{all}", quoted(name)),
        },
    };
    Ok(drafts.swap_remove(index))
}

/// Those of exactly this name, or else those that have it as a word, in any case.
fn named(drafts: &[Draft], name: &str) -> Vec<usize> {
    let is_exact = |draft: &Draft| draft.name == super::excerpt(name);
    let has_word = |Draft { name: own, .. }: &Draft| {
        let words = own.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.chain([&**own]).any(|word| word.eq_ignore_ascii_case(name))
    };
    let tests: [&dyn Fn(&Draft) -> bool; 3] =
        [&|own| is_exact(own) && !own.is_helper, &is_exact, &has_word];
    let mut found = tests.into_iter().map(|fits| drafts.iter().positions(fits).collect_vec());
    found.find(|all| !all.is_empty()).unwrap_or_default()
}

fn listing(drafts: &[Draft]) -> String {
    let state = |draft: &Draft| match &draft.fault {
        Some(fault) => format!("cannot be read ({fault})"),
        None => counted(draft.pairs.len(), "comparator"),
    };
    let line = |(own, at): (&Draft, usize)| format!("\n  {at}: {}: {}", own.label(), state(own));
    let more: usize = drafts.len().saturating_sub(MAX_LISTED);
    let last: Option<String> = (more > 0).then(|| format!("\n  and {more} more"));
    drafts.iter().zip(1..=MAX_LISTED).map(line).chain(last).collect()
}
