//! Splitting a log into its header, its levels, and blocks of witness lines.

use std::io::BufRead;
use std::mem;

use super::syntax::{self, Line, quoted};
use super::{NO_CUTS, SIGNATURE, VERSION};
use crate::certificate::{Claim, Ending, MAX_CHANNELS, MAX_COMPARATORS, Place, ReadError};
use crate::files::Input;
use crate::model::Problem;

/// The line limit.
const MAX_LINE_BYTES: usize = 1 << 20;

/// A block ends once it has this many bytes.
const BLOCK_BYTES: usize = 1 << 16;

/// Whether text that starts so has the signature on its first line that is not blank or a comment.
pub fn recognises(head: &str) -> bool {
    let contents = head.split(['\n', '\r']).filter_map(|line| line.split('#').next());
    let mut words = contents.flat_map(str::split_whitespace);
    SIGNATURE.iter().all(|word| words.next().is_some_and(|found| found.eq_ignore_ascii_case(word)))
}

/// Reads the header from UTF-8 text.
pub fn open(input: Input) -> Result<(Problem, Reader), ReadError> {
    let mut lines = Lines { input, content: Vec::new(), number: 0, after_return: false };
    lines.advance()?;
    read_signature(&lines)?;
    let (mut channels, mut claim, mut runs, mut prefix, mut cuts) = (None, None, None, None, None);
    while lines.advance()? && !lines.is_level() {
        let (keyword, value) = lines.statement();
        let repeated = match &*keyword {
            "channels" => number(&value).map(|n| channels.replace(n as usize).is_some()),
            "claim" => read_claim(&value).map(|value| claim.replace(value).is_some()),
            "runs" => syntax::numbers(&value).map(|value| runs.replace(value).is_some()),
            "prefix" => syntax::network(&value).map(|value| prefix.replace(value).is_some()),
            "cuts" if value == NO_CUTS => Ok(cuts.replace(Vec::new()).is_some()),
            "cuts" => syntax::numbers(&value).map(|value| cuts.replace(value).is_some()),
            _ => Err(format!(
                "expected `channels`, `runs`, `prefix`, `cuts`, `claim` or `level 1` at {}",
                quoted(&lines.content)
            )),
        };
        if repeated.map_err(|cause| lines.damaged(cause))? {
            return Err(lines.damaged(format!("this is the second `{keyword}` line")));
        }
    }
    let missing = |line| ReadError::damaged(Place::Header, format!("it has no `{line}` line"));
    let channels = channels.ok_or_else(|| missing("channels"))?;
    let widened = |list: Vec<u8>| list.into_iter().map(usize::from).collect();
    let problem = Problem {
        channels,
        runs: runs.map(widened).unwrap_or_default(),
        prefix: prefix.unwrap_or_default(),
        // The channels are not validated yet, and can be billions.
        cuts: cuts.map_or_else(|| (1..channels.min(MAX_CHANNELS)).collect(), widened),
    };
    if problem.prefix.len() > MAX_COMPARATORS {
        let cause = format!("the prefix passes the limit of {MAX_COMPARATORS} comparators");
        return Err(ReadError::Limit(Place::Header, cause));
    }
    let reader = Reader { lines, level: 0, claim: claim.ok_or_else(|| missing("claim"))? };
    Ok((problem, reader))
}

fn read_signature(lines: &Lines) -> Result<(), ReadError> {
    let line = String::from_utf8_lossy(&lines.content);
    let version = line.split_whitespace().skip(SIGNATURE.len()).collect::<Vec<_>>().join(" ");
    Err(ReadError::Unrecognised(if line.is_empty() {
        "not a certificate: the file is empty".into()
    } else if !recognises(&line) {
        let signature = SIGNATURE.join(" ");
        format!(
            "not a certificate: it is in neither the native nor sortnetopt's format, and does not \
             begin with `{signature} {VERSION}`"
        )
    } else if number(&version) != Ok(VERSION) {
        let version = quoted(version.as_bytes());
        format!(
            "this is version {version} of the text format, and this build reads version {VERSION}"
        )
    } else {
        return Ok(());
    }))
}

fn read_claim(text: &str) -> Result<Claim, String> {
    match text.split_whitespace().collect::<Vec<_>>()[..] {
        ["optimal", size] => number(size).map(Claim::Optimal),
        ["at-least", size] => number(size).map(Claim::AtLeast),
        _ => Err(format!("expected `optimal K` or `at-least K` at {}", quoted(text.as_bytes()))),
    }
}

fn number(text: &str) -> Result<u32, String> {
    text.parse().map_err(|_| format!("expected a number below 2^32 at {}", quoted(text.as_bytes())))
}

/// Reads the body of a log: each level, and then the blocks of its witness lines.
pub struct Reader {
    /// Stands at the first line that has not been handed out.
    lines: Lines,
    level: u32,
    claim: Claim,
}

/// Some witness lines of one level.
#[derive(Default)]
pub struct Block {
    text: Vec<u8>,
    /// For each line, its number and its length.
    lines: Vec<(u64, usize)>,
}

impl Reader {
    /// Begins the next level, if there is one, once all blocks of the one before are read.
    pub fn next_level(&mut self) -> Result<bool, ReadError> {
        if self.lines.content.is_empty() {
            return Ok(false);
        }
        self.level += 1;
        let (keyword, value) = self.lines.statement();
        if keyword != "level" || number(&value) != Ok(self.level) {
            let found = quoted(&self.lines.content);
            return Err(self.lines.damaged(format!("expected `level {}` at {found}", self.level)));
        }
        self.lines.advance().map(|_| true)
    }

    /// The next witness lines of the current level.
    pub fn next_block(&mut self) -> Result<Option<Block>, ReadError> {
        let (mut block, lines) = (Block::default(), &mut self.lines);
        while block.text.len() < BLOCK_BYTES && !lines.content.is_empty() && !lines.is_level() {
            block.text.extend(&lines.content);
            block.lines.push((lines.number, lines.content.len()));
            lines.advance()?;
        }
        Ok((!block.lines.is_empty()).then_some(block))
    }

    pub fn ending(&self) -> Ending {
        Ending { claim: self.claim, network: None }
    }
}

impl Block {
    /// The bytes that the block takes, with what a checker notes about each line.
    pub fn weight(&self) -> u64 {
        (2 * self.text.len() + 96 * self.lines.len()) as u64
    }

    /// For each line, its number and what `map` makes of it.
    pub fn decode<T>(&self, mut map: impl FnMut(&Line) -> T) -> Vec<Result<(u64, T), ReadError>> {
        let (mut line, mut start) = (Line::default(), 0);
        let decode = |&(number, length): &(u64, usize)| {
            start += length;
            let text = &self.text[start - length..start];
            line.read(text).map_err(|cause| ReadError::Damaged(Place::Line(number), cause))?;
            Ok((number, map(&line)))
        };
        self.lines.iter().map(decode).collect()
    }
}

/// The lines that say something. A line ends with LF, CR or CRLF.
struct Lines {
    input: Input,
    /// The current line without its comment and outer blanks. Empty at the end of the input.
    content: Vec<u8>,
    number: u64,
    /// Whether the line before ended with a CR, so that an LF now belongs to it.
    after_return: bool,
}

impl Lines {
    /// Moves to the next line that says something, if there is one.
    fn advance(&mut self) -> Result<bool, ReadError> {
        loop {
            let more = self.read_line()?;
            let line = &mut self.content;
            line.truncate(memchr::memchr(b'#', line).unwrap_or(line.len()));
            if !line.is_ascii() {
                let is_blank = |c: char| c.is_whitespace() || c == '\u{feff}';
                *line = String::from_utf8_lossy(line).replace(is_blank, " ").into();
            }
            line.truncate(line.trim_ascii_end().len());
            line.drain(..line.len() - line.trim_ascii_start().len());
            if !line.is_empty() || !more {
                return Ok(!line.is_empty());
            }
        }
    }

    /// Reads the next line as it is, and says whether a line end followed it.
    fn read_line(&mut self) -> Result<bool, ReadError> {
        self.content.clear();
        self.number += 1;
        let place = Place::Line(self.number);
        loop {
            let buffer = self.input.fill_buf().map_err(|error| ReadError::from_io(place, error))?;
            let skip = usize::from(mem::take(&mut self.after_return) && buffer.starts_with(b"\n"));
            let end = memchr::memchr2(b'\n', b'\r', &buffer[skip..]).map(|end| skip + end);
            self.content.extend(&buffer[skip..end.unwrap_or(buffer.len())]);
            if self.content.len() > MAX_LINE_BYTES {
                let cause = format!("it passes the line limit of {} MiB", MAX_LINE_BYTES >> 20);
                return Err(ReadError::Limit(place, cause));
            }
            self.after_return = end.is_some_and(|end| buffer[end] == b'\r');
            let used = end.map_or(buffer.len(), |end| end + 1);
            self.input.consume(used);
            if end.is_some() || used == 0 {
                return Ok(end.is_some());
            }
        }
    }

    /// Whether the line is meant as `level k`. No other line begins with that letter.
    fn is_level(&self) -> bool {
        matches!(self.content[..], [b'l' | b'L', ..])
    }

    /// The line's first word and the rest, in lower case.
    fn statement(&self) -> (String, String) {
        let line = String::from_utf8_lossy(&self.content).to_ascii_lowercase();
        let (keyword, value) = line.split_once(char::is_whitespace).unwrap_or((&line, ""));
        (keyword.into(), value.trim().into())
    }

    fn damaged(&self, cause: String) -> ReadError {
        ReadError::Damaged(Place::Line(self.number), cause)
    }
}
