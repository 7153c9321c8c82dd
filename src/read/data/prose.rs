//! Lines that are no list and no row: prose, and logs with records in them. Prose is passed over, so
//! it must hold nothing that looks like a comparator, nor be data with a slip in it.

use super::tokens::Token::{self, LineEnd, Mark, Number, Word};
use super::{Kind, Reader, has_record, label, record, table};
use crate::read::{Draft, Error, Line, Result, quoted};

const NO_LIST: &str = "no record has a list of comparators, in a field named network for instance";

impl<'a> Reader<'a, '_> {
    /// Passes a line that is no data, and takes the records in it.
    pub(super) fn prose(&mut self, head: &[Token<'a>], text: &'a str) -> Result<()> {
        let (start, line) = (self.tokens.clone(), self.tokens.line);
        let (mut window, mut name, mut has_network) = (Vec::new(), "", false);
        let found: String = format!("found {}", quoted(text.trim()));
        let stray = |line: Line| Error::at(line, format!("expected only comparators, and {found}"));
        while let Some(token) = self.tokens.next().filter(|&token| token != LineEnd) {
            window.drain(..window.len().saturating_sub(4));
            window.push(token);
            if token == Mark('{')
                && let Some(drafts) = self.record(name)
            {
                self.close()?;
                has_network |= !drafts.is_empty();
                self.found.add(drafts)?;
                window.clear();
            } else if ends_in_comparator(&window) {
                let words: usize = head.iter().filter(|own| matches!(own, Word(_))).count();
                let is_second: bool = self.stray.as_ref().is_some_and(|own| own.line == Some(line));
                if words <= 4 || token != Mark(')') || is_second || self.open.is_some() {
                    return Err(stray(self.tokens.line));
                }
                self.stray = Some(stray(line));
            } else if ends_in_time(&window) && self.open.is_some() {
                return Err(self.tokens.expected("no comparator in a sentence", Some(token)));
            } else if let (Word(word), true) = (token, self.tokens.rest.starts_with([' ', '='])) {
                name = if self.tokens.clone().next() == Some(Mark('=')) { word } else { "" };
            }
        }
        if has_network {
            return Ok(());
        } else if has_colon_list(head) && !text.contains(['"', '\'']) {
            return Err(stray(line));
        }
        let known = self.found.facts.len();
        self.state(&start);
        let is_fact = self.found.facts.len() > known;
        let hint = match self.header {
            Some(_) => "in the columns that the header names",
            None => "and no more, unless a header names their columns i and j",
        };
        let slip = || Error::at(line, format!("expected two channels {hint}; {found}"));
        let in_table = matches!(self.open, Some((Kind::Table(..), _)));
        let is_suspect = !is_fact && table::is_suspect(text);
        let is_like_row = is_like_row(head) && !has_record(head)
            || self.header.as_ref().is_some_and(|header| header.is_like_row(text));
        if !is_fact && is_like_row || is_suspect && in_table {
            return Err(slip());
        }
        let words = &head[head.iter().position(|t| !matches!(t, Mark(_))).unwrap_or(head.len())..];
        if let Some(number) = label::layer(words).filter(|_| !is_suspect) {
            self.layer = number;
        } else if words.iter().any(|token| matches!(token, Word(_))) {
            self.suspect = is_suspect.then(slip);
            self.found.has_prose |= !is_fact;
            self.close_unless_prefix()?;
            self.title = text.trim_matches(|c: char| !c.is_alphanumeric());
        } else if let Some((_, gather)) = &mut self.open {
            gather.seam(0);
        }
        Ok(())
    }

    /// The networks of the record whose `{` has been passed. Nothing is read after a broken one.
    fn record(&mut self, name: &str) -> Option<Vec<Draft>> {
        let (line, rest) = (self.tokens.line, self.tokens.rest);
        let drafts = record::read(&mut self.tokens, name, None).unwrap_or_else(|fault| {
            self.tokens.advance(self.tokens.rest.len());
            let is_cut_short = record::is_cut_short(&fault, rest);
            Some(vec![Draft { fault: Some(fault), is_cut_short, ..Draft::new(name, line) }])
        })?;
        if drafts.is_empty() {
            self.found.excuse.get_or_insert_with(|| (None, NO_LIST.to_owned()).into());
        }
        Some(drafts)
    }
}

/// Whether the last five tokens of a line so far end with something that looks like a comparator.
fn ends_in_comparator(window: &[Token]) -> bool {
    match *window {
        [Mark('(' | '[' | '{' | '<'), a, Mark(',' | ';'), b, Mark(end)] => {
            ")]}>,".contains(end) && are_channels(a, b)
        }
        [.., Number(_), Mark(':'), Number(_)] => !ends_in_time(window),
        [.., Word("l"), Mark(':'), _] | [.., Word("l")] => false,
        [.., Word(a), Mark(':'), Number(_)] | [.., Number(_), Mark(':'), Word(a)] => is_mistyped(a),
        _ => false,
    }
}

/// Whether they end with a time of day, which only a guess can tell from a comparator.
fn ends_in_time(window: &[Token]) -> bool {
    let [.., Number(hours), Mark(':'), Number(minutes)] = *window else { return false };
    hours.parse().is_ok_and(|hours: u8| hours < 24) && minutes.len() == 2 && minutes < "60"
}

/// Two numbers, or one and what may have been meant as one. A year is none.
fn are_channels(a: Token, b: Token) -> bool {
    match (a, b) {
        (Number(a), Number(b)) => a.len() < 4 && b.len() < 4,
        (Number(_), Word(word)) | (Word(word), Number(_)) => word.len() == 1 || is_mistyped(word),
        _ => false,
    }
}

/// Whether a word is a number with letters that look like digits.
fn is_mistyped(word: &str) -> bool {
    word.len() <= 3 && word.chars().all(|c| c.is_ascii_digit() || "OolI".contains(c))
}

/// Whether a line begins as a list does, so that the list's reader should name the slip.
pub fn begins_like_list(line: &[Token]) -> bool {
    match *line {
        // A reference, as in `[1] Knuth`, or a date.
        [Mark('(' | '['), Number(_), Mark(')' | ']'), Word(_), ..]
        | [Mark('(' | '['), Number(_), Mark('-' | '/'), Number(_), Mark('-' | '/'), ..] => false,
        [Number(_), Mark(':'), ..] | [Mark('(' | '[' | '{'), Number(_), ..] => true,
        [Mark('(' | '[' | '{'), Mark('(' | '[' | '{'), Number(_), ..] => true,
        [Mark('…' | '⋮'), ..] | [Mark('.'), Mark('.'), Mark('.')] => true,
        _ => false,
    }
}

/// Whether a line that is no row of two channels is more like one than like prose.
fn is_like_row(line: &[Token]) -> bool {
    let has = |kind: fn(&Token) -> bool| line.iter().any(kind);
    match *line {
        [Number(year), Mark('-' | '/'), Number(_), Mark('-' | '/'), ..] if year.len() == 4 => false,
        [Number(_), Mark(',' | ';' | '|'), ..] | [Number(_), Number(_), ..] => true,
        [Number(_), Word(word)] | [Word(word), Number(_)] => word.len() == 1 || is_mistyped(word),
        [Number(_), Word(word), Number(_)] | [Word(word), Number(_), Number(_)] => word.len() < 12,
        // A lone time of day may be `10:11,12:13` with a slip.
        [Word(word)] => word.starts_with(|c: char| c.is_ascii_digit()) && word.contains(':'),
        _ => has(|token| matches!(token, Number(_))) && !has(|token| matches!(token, Word(_))),
    }
}

/// Whether what passes for a record is rather a list such as `{0:1,2:3}` with a slip in it.
fn has_colon_list(line: &[Token]) -> bool {
    line.windows(4).any(|four| match *four {
        [Mark('{'), Word(first), Mark(':'), Number(_)] => is_mistyped(first) && first != "l",
        [Mark('{' | ','), Number(_), Mark(':'), _] => true,
        _ => false,
    })
}
