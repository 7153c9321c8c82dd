//! Places in the text, and the small steps that all tokenizers take.
//!
//! Markup may break a line of the file into parts, which keep its number.

use std::fmt;

/// Stands for a break that markup makes, such as `<br>`.
pub const BREAK: char = '\u{b}';
pub const ENDS: [char; 2] = ['\n', BREAK];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Line {
    number: u32,
    part: u32,
}

impl Line {
    pub const FIRST: Self = Self { number: 1, part: 0 };

    /// The line on which `text` ends, if it begins on this one.
    pub fn after(self, text: &str) -> Self {
        text.bytes().fold(self, |line, byte| match char::from(byte) {
            '\n' => Self { number: line.number + 1, part: 0 },
            BREAK => Self { part: line.part + 1, ..line },
            _ => line,
        })
    }

    /// Passes so many bytes of a text that begins on this line, and gives them.
    pub fn advance<'a>(&mut self, text: &mut &'a str, bytes: usize) -> &'a str {
        let (passed, rest) = text.split_at(bytes);
        (*text, *self) = (rest, self.after(passed));
        passed
    }

    pub fn number(self) -> u32 {
        self.number
    }

    /// Whether a whole line lies between the two.
    pub fn is_apart_from(self, later: Self) -> bool {
        later.number > self.number + 1 || later.number == self.number && later.part > self.part + 1
    }

    /// The lines of a text that begins on this one, with their ends.
    pub fn split(self, text: &str) -> impl Iterator<Item = (Self, &str)> {
        text.split_inclusive(ENDS)
            .scan(self, |line, text| Some((std::mem::replace(line, line.after(text)), text)))
    }

    /// The line ends that lead from this line to a later one.
    pub fn ends_up_to(self, later: Self) -> impl Iterator<Item = char> {
        let lines = later.number.saturating_sub(self.number);
        let parts = later.part.saturating_sub(if lines > 0 { 0 } else { self.part });
        (0..lines).map(|_| '\n').chain((0..parts).map(|_| BREAK))
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number.fmt(f)
    }
}

/// In turn what lies outside Markdown's fences and what lies inside, with its opening fence.
pub fn blocks(text: &str) -> Vec<&str> {
    let (mut blocks, mut start, mut at) = (Vec::new(), 0, 0);
    for line in text.split_inclusive(ENDS) {
        if ["```", "~~~"].iter().any(|fence| line.trim_start().starts_with(fence)) {
            blocks.push(&text[start..at]);
            start = at;
        }
        at += line.len();
    }
    blocks.push(&text[start..]);
    blocks
}

/// The text up to its first line end.
pub fn first(text: &str) -> &str {
    &text[..memchr::memchr2(b'\n', BREAK as u8, text.as_bytes()).unwrap_or(text.len())]
}

/// The text up to the first character that does not belong.
pub fn prefix(text: &str, belongs: impl Fn(char) -> bool) -> &str {
    &text[..text.find(|c| !belongs(c)).unwrap_or(text.len())]
}

/// The name or the number that a text begins with.
pub fn word(text: &str) -> &str {
    prefix(text, |c| c.is_alphanumeric() || c == '_')
}

/// 1 for an opening bracket, -1 for a closing one, and 0 for any other text.
pub fn nesting(text: &str) -> isize {
    isize::from(matches!(text, "(" | "[" | "{")) - isize::from(matches!(text, ")" | "]" | "}"))
}

/// The characters of a string that no backslash escapes.
pub fn unescaped(all: impl Iterator<Item = (usize, char)>) -> impl Iterator<Item = (usize, char)> {
    let mut is_escaped: bool = false;
    all.filter(move |&(_, c)| {
        let escapes: bool = c == '\\' && !is_escaped;
        !std::mem::replace(&mut is_escaped, escapes)
    })
}
