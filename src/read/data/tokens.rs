//! Cuts data into numbers, words and marks, and drops what never carries meaning in a network:
//! blanks, comments, and quotes around numbers.

use crate::read::line::{self, ENDS, Line};
use crate::read::{Error, Result, quoted, whole_number};

/// A line is told to be a title, a list or a row from this many tokens.
const MAX_TOKENS_OF_A_LINE: usize = 1000;
/// A quote whose partner is further away opens no word.
const MAX_CHARACTERS_OF_A_WORD: usize = 200;
const MAX_NESTING: isize = 32;
pub const ENDS_INSIDE: &str = "the file ends inside this field";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    Number(&'a str),
    /// A name, or quoted text that holds a letter.
    Word(&'a str),
    Mark(char),
    LineEnd,
}

/// A position in the text. A clone looks ahead.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub rest: &'a str,
    pub line: Line,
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

    /// The text from an earlier position up to this one.
    pub fn since(&self, start: &Self) -> &'a str {
        &start.rest[..start.rest.len() - self.rest.len()]
    }

    /// The first tokens of the rest of the line.
    pub fn head(&self) -> Vec<Token<'a>> {
        let line = self.clone().take_while(|&token| token != Token::LineEnd);
        line.take(MAX_TOKENS_OF_A_LINE).collect()
    }

    /// The position after so many tokens.
    pub fn after(&self, count: usize) -> Self {
        let mut ahead: Self = self.clone();
        ahead.by_ref().take(count).for_each(drop);
        ahead
    }

    /// The next token that is not a line end.
    pub fn solid(&mut self) -> Option<Token<'a>> {
        self.find(|&token| token != Token::LineEnd)
    }

    /// Passes the next solid token if it is this mark.
    pub fn skip_mark(&mut self, mark: char) -> bool {
        let mut ahead = self.clone();
        (ahead.solid() == Some(Token::Mark(mark))).then(|| *self = ahead).is_some()
    }

    pub fn expect(&mut self, mark: char, what: &str) -> Result<()> {
        let token = self.solid();
        if token == Some(Token::Mark(mark)) { Ok(()) } else { Err(self.expected(what, token)) }
    }

    /// Passes the value of a record's field, whatever it is, and returns the tokens of just that.
    pub fn value(&mut self) -> Result<Self> {
        let (start, mut depth) = (self.clone(), 0);
        let is_last_line = |rest: &str| line::first(rest) == rest.trim_end();
        loop {
            let length = match self.rest.chars().next() {
                None => bail!(start.line, "{ENDS_INSIDE}"),
                Some('#' | '/' | '%' | '`') if self.pass_comment() => continue,
                Some(',' | ')' | ']' | '}') if depth == 0 => break,
                Some(mark @ ('"' | '\'')) => match closing_quote(&self.rest[1..], mark, usize::MAX)
                {
                    Some(end) => end + 2,
                    None if is_last_line(self.rest) => bail!(start.line, "{ENDS_INSIDE}"),
                    None => bail!(self.line, "a quote is not closed"),
                },
                Some(other) => other.len_utf8(),
            };
            depth += line::nesting(self.advance(length));
            ensure!(depth <= MAX_NESTING, self.line, "the limit is {MAX_NESTING} nested brackets");
        }
        Ok(Self::new(self.since(&start), start.line))
    }

    /// The next solid token, as a whole number.
    pub fn number(&mut self, what: &str) -> Result<usize> {
        let token = self.solid();
        let number = if let Some(Token::Number(text)) = token { whole_number(text) } else { None };
        number.ok_or_else(|| self.expected(what, token))
    }

    pub fn expected(&self, what: &str, found: Option<Token>) -> Error {
        let found: String = match found {
            Some(Token::Number(text) | Token::Word(text)) => quoted(text),
            Some(Token::Mark(mark)) => quoted(&mark.to_string()),
            Some(Token::LineEnd) => "the end of the line".into(),
            None => "the end of the file".into(),
        };
        Error::at(self.line, format!("expected {what}, and found {found}"))
    }

    pub fn advance(&mut self, bytes: usize) -> &'a str {
        self.line.advance(&mut self.rest, bytes)
    }

    /// Passes a number such as `3`, `3.0` or `3.0e+00`.
    fn digits(&mut self) -> &'a str {
        let end = |at: usize| at + line::prefix(&self.rest[at..], |c| c.is_ascii_digit()).len();
        let (bytes, at): (&[u8], usize) = (self.rest.as_bytes(), end(0));
        let at: usize = if let [b'.', b'0'..=b'9', ..] = bytes[at..] { end(at + 1) } else { at };
        let has_exponent: bool = matches!(bytes[at..], [b'e' | b'E', b'+', b'0'..=b'9', ..]);
        self.advance(if has_exponent { end(at + 2) } else { at })
    }

    fn pass_comment(&mut self) -> bool {
        let is_block: bool = self.rest.len() > self.after_comments && self.rest.starts_with("/*");
        let block: Option<usize> = is_block.then(|| Some(self.rest.find("*/")? + 2)).flatten();
        let length = starts_comment(self.rest).then(|| line::first(self.rest).len()).or(block);
        length.map(|length| self.advance(length)).is_some()
    }

    /// Passes a quote. If it opens text with a letter in it, passes and returns that text too.
    fn quote(&mut self, quote: char) -> Option<&'a str> {
        self.advance(1);
        let opens: bool = self.open_quote.take_if(|open| *open == quote).is_none();
        let end = opens.then(|| closing_quote(self.rest, quote, MAX_CHARACTERS_OF_A_WORD))??;
        let is_word: bool = self.rest[..end].contains(char::is_alphabetic);
        self.open_quote = if is_word { self.open_quote } else { Some(quote) };
        is_word.then(|| &self.advance(end + 1)[..end])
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
    let all = text.char_indices().take(reach).take_while(|&(_, c)| c != '\n');
    line::unescaped(all).find(|&(_, c)| c == quote).map(|(at, _)| at)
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
                    let Some(text) = self.quote(quote) else { continue };
                    return Some(Token::Word(text));
                }
                '0'..='2' if self.at_clock() => {
                    let is_time = |c: char| c.is_ascii_digit() || ":.,".contains(c);
                    let length = self.rest.bytes().take(12).take_while(|&b| is_time(b.into()));
                    return Some(Token::Word(self.advance(length.count())));
                }
                '0'..='9' => return Some(Token::Number(self.digits())),
                c if c.is_alphabetic() || c == '_' => {
                    let word = line::prefix(self.rest, |c| c.is_alphanumeric() || "_.".contains(c));
                    return Some(Token::Word(self.advance(word.len())));
                }
                mark => return self.advance(mark.len_utf8()).chars().next().map(Token::Mark),
            }
        }
    }
}
