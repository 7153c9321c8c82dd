//! Cuts data into numbers, words and marks, and drops what never carries meaning in a network:
//! blanks, comments, and quotes around numbers.

use std::fmt::{self, Display};

use crate::read::line::{self, ENDS, Line};
use crate::read::{Error, quoted, whole_number};

/// A line is told to be a title, a list or a row from this many tokens.
const MAX_TOKENS_OF_A_LINE: usize = 1000;
/// A quote whose partner is further away opens no word.
const MAX_CHARACTERS_OF_A_WORD: usize = 200;
const MAX_NESTING: usize = 32;
pub const ENDS_INSIDE: &str = "the file ends inside this field";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Number(&'a str),
    /// A name, or quoted text that holds a letter.
    Word(&'a str),
    Mark(char),
    LineEnd,
}

impl Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&match self {
            Self::Number(text) | Self::Word(text) => quoted(text),
            Self::Mark(mark) => quoted(&mark.to_string()),
            Self::LineEnd => "the end of the line".into(),
        })
    }
}

/// A position in the text. A clone looks ahead.
#[derive(Clone)]
pub struct Tokens<'a> {
    rest: &'a str,
    line: Line,
    /// The quote that was dropped last, while its partner is still to come on this line.
    open_quote: Option<char>,
    /// The length of the text after the last `*/`, where `/*` starts no comment.
    after_comments: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, line: Line) -> Self {
        let after_comments = text.rsplit("*/").next().map_or(0, str::len);
        Self { rest: text, line, open_quote: None, after_comments }
    }

    pub fn line(&self) -> Line {
        self.line
    }

    pub fn rest(&self) -> &'a str {
        self.rest
    }

    pub fn rest_of_line(&self) -> &'a str {
        line::first(self.rest)
    }

    /// The text from an earlier position up to this one.
    pub fn since(&self, start: &Self) -> &'a str {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    /// The first tokens of the rest of the line.
    pub fn head(&self) -> Vec<Token<'a>> {
        let line = self.clone().take_while(|&token| token != Token::LineEnd);
        line.take(MAX_TOKENS_OF_A_LINE).collect()
    }

    pub fn pass(&mut self, count: usize) {
        self.take(count).for_each(drop);
    }

    /// The next token that is not a line end.
    pub fn solid(&mut self) -> Option<Token<'a>> {
        self.find(|&token| token != Token::LineEnd)
    }

    /// Passes the next solid token if it is this mark.
    pub fn skip_mark(&mut self, mark: char) -> bool {
        let mut ahead = self.clone();
        let found = ahead.solid() == Some(Token::Mark(mark));
        if found {
            *self = ahead;
        }
        found
    }

    pub fn expect(&mut self, mark: char, what: &str) -> Result<(), Error> {
        let token = self.solid();
        if token == Some(Token::Mark(mark)) { Ok(()) } else { Err(self.expected(what, token)) }
    }

    /// Passes the value of a record's field, whatever it is, and returns the tokens of just that.
    pub fn value(&mut self) -> Result<Self, Error> {
        let (start, mut depth) = (self.clone(), 0);
        loop {
            if self.rest.starts_with(['#', '/', '%', '`']) && self.pass_comment() {
                continue;
            }
            let length = match self.rest.chars().next() {
                None => return Err(Error::at(start.line, ENDS_INSIDE)),
                Some(',' | ')' | ']' | '}') if depth == 0 => break,
                Some(quote @ ('"' | '\'')) => {
                    match closing_quote(&self.rest[1..], quote, usize::MAX) {
                        Some(end) => end + 2,
                        None if line::first(self.rest) == self.rest.trim_end() => {
                            return Err(Error::at(start.line, ENDS_INSIDE));
                        }
                        None => return Err(Error::at(self.line, "a quote is not closed")),
                    }
                }
                Some(other) => {
                    depth += usize::from("([{".contains(other));
                    depth -= usize::from(")]}".contains(other));
                    other.len_utf8()
                }
            };
            if depth > MAX_NESTING {
                return Err(Error::at(
                    self.line,
                    format!("the limit is {MAX_NESTING} nested brackets"),
                ));
            }
            self.advance(length);
        }
        Ok(Self::new(self.since(&start), start.line))
    }

    /// The next solid token, as a whole number.
    pub fn number(&mut self, what: &str) -> Result<usize, Error> {
        let token = self.solid();
        let number = if let Some(Token::Number(text)) = token { whole_number(text) } else { None };
        number.ok_or_else(|| self.expected(what, token))
    }

    pub fn expected(&self, what: &str, found: Option<Token>) -> Error {
        let found = found.map_or("the end of the file".into(), |token| token.to_string());
        Error::at(self.line, format!("expected {what}, and found {found}"))
    }

    pub fn advance(&mut self, bytes: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(bytes);
        (self.rest, self.line) = (rest, self.line.after(passed));
        passed
    }

    fn advance_while(&mut self, belongs: impl Fn(char) -> bool) -> &'a str {
        self.advance(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()))
    }

    fn digits(&mut self) -> &'a str {
        let start = self.rest;
        self.advance_while(|c| c.is_ascii_digit());
        if self
            .rest
            .strip_prefix('.')
            .is_some_and(|after| after.starts_with(|c: char| c.is_ascii_digit()))
        {
            self.advance(1);
            self.advance_while(|c| c.is_ascii_digit());
        }
        if let [b'e' | b'E', b'+', b'0'..=b'9', ..] = self.rest.as_bytes() {
            self.advance(2);
            self.advance_while(|c| c.is_ascii_digit());
        }
        &start[..start.len() - self.rest.len()]
    }

    fn pass_comment(&mut self) -> bool {
        if starts_comment(self.rest) {
            self.advance(self.rest_of_line().len());
        } else if self.rest.len() > self.after_comments
            && self.rest.starts_with("/*")
            && let Some(end) = self.rest.find("*/")
        {
            self.advance(end + 2);
        } else {
            return false;
        }
        true
    }

    /// Passes a quote. If it opens text with a letter in it, passes and returns that text too.
    fn quote(&mut self, quote: char) -> Option<&'a str> {
        self.advance(1);
        if self.open_quote.take_if(|open| *open == quote).is_some() {
            return None;
        }
        let end = closing_quote(self.rest, quote, MAX_CHARACTERS_OF_A_WORD)?;
        if !self.rest[..end].contains(char::is_alphabetic) {
            self.open_quote = Some(quote);
            return None;
        }
        Some(&self.advance(end + 1)[..end])
    }

    /// Whether a time of day such as `12:30:01` begins here.
    fn at_clock(&self) -> bool {
        let shape = self.rest.bytes().map(|byte| if byte.is_ascii_digit() { b'0' } else { byte });
        shape.clone().take(8).eq(*b"00:00:00") && !matches!(shape.clone().nth(8), Some(b'0' | b':'))
    }
}

/// Whether the rest of the line is a comment, or a Markdown fence. A spreadsheet's errors are not.
pub fn starts_comment(text: &str) -> bool {
    let starts = |starts: &[&str]| starts.iter().any(|start| text.starts_with(start));
    starts(&["#", "//", "%", "```", "~~~"])
        && !starts(&["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"])
}

/// Where the quoted text that `text` starts with ends, if on this line and within `reach` characters.
fn closing_quote(text: &str, quote: char, reach: usize) -> Option<usize> {
    let mut escaped = false;
    let ends = |&(_, c): &(usize, char)| {
        let ends = c == quote && !escaped;
        escaped = c == '\\' && !escaped;
        ends
    };
    text.char_indices().take(reach).take_while(|&(_, c)| c != '\n').find(ends).map(|(at, _)| at)
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        loop {
            match self.rest.chars().next()? {
                end if ENDS.contains(&end) => {
                    self.advance(1);
                    self.open_quote = None;
                    return Some(Token::LineEnd);
                }
                c if c.is_whitespace() => _ = self.advance(c.len_utf8()),
                '#' | '/' | '%' | '`' | '~' if self.pass_comment() => {}
                '`' | '$' => _ = self.advance(1),
                quote @ ('"' | '\'') => {
                    if let Some(text) = self.quote(quote) {
                        return Some(Token::Word(text));
                    }
                }
                '0'..='2' if self.at_clock() => {
                    let is_time = |c: char| c.is_ascii_digit() || ":.,".contains(c);
                    let length = self.rest.bytes().take(12).take_while(|&b| is_time(b.into()));
                    return Some(Token::Word(self.advance(length.count())));
                }
                c if c.is_ascii_digit() => return Some(Token::Number(self.digits())),
                c if c.is_alphabetic() || c == '_' => {
                    let word = self.advance_while(|c| c.is_alphanumeric() || "_.".contains(c));
                    return Some(Token::Word(word));
                }
                mark => {
                    self.advance(mark.len_utf8());
                    return Some(Token::Mark(mark));
                }
            }
        }
    }
}
