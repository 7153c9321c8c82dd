//! Tells prose from data with a slip in it. Prose is passed over, so it must hold nothing that looks
//! like a comparator.

use super::tokens::Token::{self, Mark, Number, Word};

/// The last few tokens of a line, as they come.
#[derive(Default)]
pub struct Window<'a>(Vec<Token<'a>>);

impl<'a> Window<'a> {
    /// Whether something that looks like a comparator ends with this token.
    pub fn completes_comparator(&mut self, token: Token<'a>) -> bool {
        self.0.drain(..self.0.len().saturating_sub(4));
        self.0.push(token);
        match self.0[..] {
            [Mark('(' | '[' | '{' | '<'), a, Mark(',' | ';'), b, Mark(end)] => {
                ")]}>,".contains(end) && are_channels(a, b)
            }
            [.., Number(hours), Mark(':'), Number(minutes)] => !is_time(hours, minutes),
            [.., Word(a), Mark(':'), Number(_)] | [.., Number(_), Mark(':'), Word(a)] => {
                is_mistyped(a) && a != "l"
            }
            _ => false,
        }
    }

    /// Whether the last tokens are a time of day, which only a guess can tell from a comparator.
    pub fn ends_in_time(&self) -> bool {
        matches!(self.0[..], [.., Number(hours), Mark(':'), Number(minutes)] if is_time(hours, minutes))
    }
}

fn is_time(hours: &str, minutes: &str) -> bool {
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
pub fn is_mistyped(word: &str) -> bool {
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
pub fn is_like_row(line: &[Token]) -> bool {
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
pub fn has_colon_list(line: &[Token]) -> bool {
    line.windows(4).any(|four| match *four {
        [Mark('{'), Word(first), Mark(':'), Number(_)] => is_mistyped(first) && first != "l",
        [Mark('{' | ','), Number(_), Mark(':'), _] => true,
        _ => false,
    })
}
