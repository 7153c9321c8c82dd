//! The spellings of networks, lists of numbers and witness lines.
//!
//! A number too large for a channel is read as 255, which no network or permutation can hold.

use crate::model::Comparator;

/// A witness as it is written: `subsumer | subsumed | targets`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    pub subsumer: Vec<Comparator>,
    pub subsumed: Vec<Comparator>,
    pub targets: Vec<u8>,
}

/// What should have stood where reading stopped.
type Expected = &'static str;

impl Line {
    /// Replaces this witness by the one that `text` spells.
    pub(super) fn read(&mut self, text: &[u8]) -> Result<(), String> {
        Cursor::whole(text, |cursor| {
            cursor.network(&mut self.subsumer)?;
            cursor.expect(b'|', "`|` and a second network")?;
            cursor.network(&mut self.subsumed)?;
            cursor.expect(b'|', "`|` and a permutation")?;
            cursor.numbers(&mut self.targets)
        })
    }
}

pub fn network(text: &str) -> Result<Vec<Comparator>, String> {
    let mut network = Vec::new();
    Cursor::whole(text.as_bytes(), |cursor| cursor.network(&mut network)).map(|()| network)
}

pub fn numbers(text: &str) -> Result<Vec<u8>, String> {
    let mut numbers = Vec::new();
    Cursor::whole(text.as_bytes(), |cursor| cursor.numbers(&mut numbers)).map(|()| numbers)
}

/// The start of some text, quoted so that it is safe to print.
pub fn quoted(text: &[u8]) -> String {
    const SHOWN: usize = 24;
    let more = if text.len() > SHOWN { "..." } else { "" };
    format!("{:?}{more}", String::from_utf8_lossy(&text[..text.len().min(SHOWN)]))
}

/// The rest of a line. It never starts with a blank.
struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    /// Reads all of `text`.
    fn whole(
        text: &[u8],
        read: impl FnOnce(&mut Cursor) -> Result<(), Expected>,
    ) -> Result<(), String> {
        let mut cursor = Cursor(text.trim_ascii_start());
        match (read(&mut cursor), cursor.0) {
            (Ok(()), []) => Ok(()),
            (Ok(()), rest) => Err(format!("expected the end of the line at {}", quoted(rest))),
            (Err(what), []) => Err(format!("the line is cut short: expected {what}")),
            (Err(what), rest) => Err(format!("expected {what} at {}", quoted(rest))),
        }
    }

    /// `0:2,1:2`, `[(0,2),(1,2)]` or `(0,2);(1,2)`.
    fn network(&mut self, network: &mut Vec<Comparator>) -> Result<(), Expected> {
        network.clear();
        let bracketed = self.skip(b'[');
        while matches!(self.0, [b'(' | b'0'..=b'9', ..]) {
            let paired = self.skip(b'(');
            let min = self.number()?;
            if paired {
                self.expect(b',', "`,`")?
            } else {
                self.expect(b':', "`:`")?
            };
            network.push(Comparator { min, max: self.number()? });
            if paired {
                self.expect(b')', "`)`")?;
            }
            let _ = self.skip(b',') || self.skip(b';');
        }
        if bracketed { self.expect(b']', "`]`") } else { Ok(()) }
    }

    /// `1 0 2`, `[1,0,2]` or `{1,0,2}`.
    fn numbers(&mut self, numbers: &mut Vec<u8>) -> Result<(), Expected> {
        numbers.clear();
        let brackets = [(b'[', b']', "`]`"), (b'{', b'}', "`}`")];
        let opened = brackets.into_iter().find(|&(open, ..)| self.skip(open));
        while numbers.is_empty() || matches!(self.0, [b'0'..=b'9', ..]) {
            numbers.push(self.number()?);
            self.skip(b',');
        }
        opened.map_or(Ok(()), |(_, close, what)| self.expect(close, what))
    }

    fn number(&mut self) -> Result<u8, Expected> {
        let (mut number, mut rest) = (0u8, self.0);
        while let [digit @ b'0'..=b'9', after @ ..] = rest {
            (number, rest) = (number.saturating_mul(10).saturating_add(digit - b'0'), after);
        }
        if rest.len() == self.0.len() {
            return Err("a number");
        }
        self.0 = rest.trim_ascii_start();
        Ok(number)
    }

    fn expect(&mut self, mark: u8, what: Expected) -> Result<(), Expected> {
        if self.skip(mark) { Ok(()) } else { Err(what) }
    }

    /// Passes `mark` if it comes next.
    fn skip(&mut self, mark: u8) -> bool {
        let found = self.0.first() == Some(&mark);
        if found {
            self.0 = self.0[1..].trim_ascii_start();
        }
        found
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Line, String> {
        let mut line = Line::default();
        line.read(text.as_bytes()).map(|()| line)
    }

    #[test]
    fn every_spelling_gives_the_same_witness() {
        let comparator = |min, max| Comparator { min, max };
        let expected = Line {
            subsumer: vec![comparator(0, 2), comparator(1, 12)],
            subsumed: vec![comparator(0, 1)],
            targets: vec![1, 0, 2],
        };
        for text in [
            "0:2,1:12 | 0:1 | 1 0 2",
            "[(0,2),(1,12)]|[(0,1)]|[1,0,2]",
            "(0,2);(1,12) | (0,1); | {1,0,2}",
            "\t[ ( 0 , 2 ) , ( 1 , 12 ) ]  |  0 : 1  |  { 1, 0, 2 } ",
        ] {
            assert_eq!(read(text).as_ref(), Ok(&expected), "{text}");
        }
    }

    #[test]
    fn a_large_number_never_wraps_into_a_channel() {
        assert_eq!(read("0:257 | 0:1 | 256 99999999999999999999").unwrap().targets, [255, 255]);
    }

    #[test]
    fn errors_say_what_was_expected() {
        for (text, cause) in [
            ("0:2 | 1:", "the line is cut short: expected a number"),
            ("0:2 | 1:2 |", "the line is cut short: expected a number"),
            ("0-2 | 1:2 | 0", "expected `:` at \"-2 | 1:2 | 0\""),
            ("0:2 | 1:2 | [0 1}", "expected `]` at \"}\""),
            ("0:2 | 1:2 | 0 1.5", "expected the end of the line at \".5\""),
        ] {
            assert_eq!(read(text), Err(cause.into()));
        }
    }
}
