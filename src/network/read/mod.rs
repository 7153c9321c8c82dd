//! One reader for the notations in which people hold networks.
//!
//! The text is one of three things: [`record`]s such as JSON objects, a [`list`] of comparators in
//! brackets or with colons, or a [`table`] with a comparator in each row. Each yields the numbers as they
//! are written, and [`numbering`] then decides what they count from.
//!
//! A misread network would get a wrong answer with no sign of trouble. So only titles above the data
//! and lines around records are passed over, and whatever else is not understood is an error.

mod list;
mod numbering;
mod record;
mod table;
#[cfg(test)]
mod tests;
mod tokens;

use std::num::NonZeroUsize;

use super::{Comparator, MAX_COMPARATORS, Network};
use crate::problem::Problem;
use table::Header;
use tokens::{Token, Tokens};

/// What the user has said about the file.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// The number of the first channel: 0 or 1.
    pub base: Option<usize>,
    pub channels: Option<usize>,
    /// Which of several networks to take.
    pub pick: Option<Pick>,
}

#[derive(Clone, Copy, Debug)]
pub enum Pick {
    Number(NonZeroUsize),
    Last,
}

/// A network, and what its file says about it.
#[derive(Debug)]
pub struct Parsed {
    pub network: Network,
    /// What it is for: sorting, unless the file names runs or cuts. The prefix is empty.
    pub problem: Problem,
    /// The decisions that the user should know of.
    pub notes: Vec<String>,
}

impl Parsed {
    /// A search's result. It is of use only together with its prefix, so that goes in front.
    pub fn of_search(problem: Problem, added: &[Comparator]) -> Self {
        let Problem { channels, ref prefix, .. } = problem;
        let network = Network { channels, comparators: [prefix, added].concat() };
        let notes = Vec::from_iter(prefix_note(prefix.len(), added.len()));
        Self { network, problem: Problem { prefix: Vec::new(), ..problem }, notes }
    }
}

fn prefix_note(prefix: usize, added: usize) -> Option<String> {
    (prefix > 0).then(|| {
        format!("taking the whole network: a prefix of size {prefix}, and the {added} added to it")
    })
}

#[derive(Debug, thiserror::Error)]
#[error("{}{cause}", line.map_or(String::new(), |line| format!("line {line}: ")))]
pub struct Error {
    line: Option<usize>,
    cause: String,
}

impl Error {
    fn new(cause: impl Into<String>) -> Self {
        Self { line: None, cause: cause.into() }
    }

    fn at(line: usize, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }
}

/// A comparator as it is written.
#[derive(Clone, Copy)]
struct Pair {
    ends: [usize; 2],
    line: usize,
}

/// A network as it is written.
#[derive(Default)]
struct Draft {
    pairs: Vec<Pair>,
    /// The number of channels, if the file states it.
    channels: Option<usize>,
    notation: Notation,
    runs: Vec<usize>,
    notes: Vec<String>,
}

/// The notations that come with a way of counting.
#[derive(Clone, Copy, Default)]
enum Notation {
    /// `0:1,2:3`, from 0.
    Colons,
    /// `(1,2);(3,4)`, from 1.
    Paper,
    #[default]
    Other,
}

impl Draft {
    fn push(&mut self, ends: [usize; 2], line: usize) -> Result<(), Error> {
        if self.pairs.len() == MAX_COMPARATORS {
            return Err(Error::at(line, format!("the limit is {MAX_COMPARATORS} comparators")));
        }
        self.pairs.push(Pair { ends, line });
        Ok(())
    }
}

pub fn parse(text: &str, options: Options) -> Result<Parsed, Error> {
    // Joined files keep byte-order marks, web pages add invisible blanks, and DOS a control-Z.
    let text = text
        .replace("\r\n", "\n")
        .replace('\r', "\n")
        .replace(['\u{feff}', '\u{200b}', '\u{1a}'], "");
    if text.contains('\0') {
        return Err(Error::new("this is neither text nor a certificate"));
    }
    let draft = match record::read(&text, options.pick)? {
        Some(draft) => draft,
        None => match options.pick {
            Some(Pick::Number(number)) if number.get() > 1 => {
                return Err(record::too_few(1, number));
            }
            _ => read_list_or_table(&text)?,
        },
    };
    numbering::resolve(draft, options)
}

fn read_list_or_table(text: &str) -> Result<Draft, Error> {
    use Token::{Mark, Number};
    let mut draft = Draft { channels: text.lines().find_map(stated_channels), ..Draft::default() };
    let (mut tokens, mut header) = (Tokens::new(text), None);
    // The last title, if it may as well be a table's first row, or header, with a slip in it.
    let mut suspect = None;
    while let (mut start, Some(line)) = (tokens.clone(), tokens.next_line()) {
        let label = list::first_label(&line);
        let line = &line[label..];
        let has_number = line.iter().any(|token| matches!(token, Number(_)));
        let has_list = line.iter().any(|token| matches!(token, Mark(':' | '(' | '[' | '{')));
        if let Some(found) = Header::of(start.rest_of_line()) {
            (header, suspect) = (Some(found), None);
        } else if is_title(line) && !(has_number && header.is_some()) {
            if draft.notes.is_empty()
                && line.windows(3).any(|w| matches!(w, [Number(_), Mark(':'), Number(_)]))
            {
                draft.notes.push(format!("taking line {} as a title", start.line()));
            }
            suspect = table::is_suspect(start.rest_of_line()).then_some(start);
        } else if has_list && header.is_none() {
            start.pass(label);
            return list::read(start, &mut draft).map(|()| draft);
        } else if has_number {
            return table::read(&suspect.unwrap_or(start), header, &mut draft).map(|()| draft);
        }
    }
    if draft.channels.is_some() && draft.notes.is_empty() {
        return Ok(draft);
    }
    Err(Error::new("no comparators found; expected for instance 0:1,2:3 or [(0,1),(2,3)]"))
}

/// The number in a line `# channels: 9`.
fn stated_channels(line: &str) -> Option<usize> {
    let (key, value) = line.trim_start().strip_prefix('#')?.split_once(':')?;
    key.trim().eq_ignore_ascii_case("channels").then(|| value.trim().parse().ok())?
}

/// Whether a line above the data is prose, and not a line of data with a slip in it.
fn is_title(line: &[Token]) -> bool {
    use Token::{Mark, Number, Word};
    let has_pair = |w: &[Token]| {
        matches!(w, [Mark('(' | '[' | '{'), Number(_), Mark(','), Number(_), Mark(')' | ']' | '}')])
            | matches!(w, [Number(_), Mark(':'), Number(_), Mark(','), Number(_)])
    };
    let like_data = matches!(
        line,
        [Number(_), Mark(':' | ',' | ';' | '|'), ..]
            | [Number(_), Number(_), ..]
            | [Mark('(' | '[' | '{'), Number(_) | Mark(_), ..]
            | [Word(_), Mark(':'), Number(_), Mark(','), Number(_), Mark(':'), ..]
    );
    line.iter().any(|token| matches!(token, Word(_)))
        && !like_data
        && !line.windows(5).any(has_pair)
}

/// A whole number, which a spreadsheet or NumPy may have written as `3.0`, `3,00` or `3.0e+00`.
fn whole_number(text: &str) -> Option<usize> {
    let number: f64 = text.replace(',', ".").parse().ok()?;
    (number.fract() == 0.0 && (0.0..1e15).contains(&number)).then_some(number as usize)
}

/// The user's text for a message: short, and with nothing that a terminal would act on.
fn quoted(text: &str) -> String {
    const MAX_CHARACTERS: usize = 24;
    let shown = text.chars().take(MAX_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c });
    let cut = if text.chars().nth(MAX_CHARACTERS).is_some() { "..." } else { "" };
    format!("`{}{cut}`", shown.collect::<String>())
}
