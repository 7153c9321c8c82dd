//! Tables with a comparator in each row, as spreadsheets and scripts save them.
//!
//! A row holds two channels and nothing else, unless a header says which columns they are in.

use itertools::Itertools;

use super::columns::{Columns, Row};
use super::tokens::starts_comment;
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Draft, Width};
use crate::read::{line, whole_number};

/// Tried in this order, so that the comma in `3,0;4,0` is a decimal one.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];
const MAX_COLUMNS: usize = 1000;

/// A header that names both columns. Any other is no more than a title.
pub struct Header {
    separator: char,
    columns: Columns,
    /// Whether a table under it has ended.
    pub has_served: bool,
    pub numbers_rows: bool,
}

impl Header {
    pub fn of(line: &str) -> Option<Self> {
        let line = without_comment(line);
        separators(line).find_map(|separator| {
            let cells = cells(line, separator);
            let is_name = |cell: &&str| whole_number(cell).is_none() && !cell.contains([':', '=']);
            let is_short: bool = cells.len() < 4 || cells.len() == 4 && line.contains("dir");
            let is_prose: bool = separator == ' ' && !(is_short && cells.iter().all(is_name));
            let columns = Columns::of(&cells).filter(|_| !is_prose)?;
            Some(Self { separator, columns, has_served: false, numbers_rows: false })
        })
    }

    /// The row that `text` begins with, and its length: a cell in quotes may go on for lines.
    pub fn row(&self, text: &str) -> Option<(Result<Row, String>, usize)> {
        let first = line::first(text);
        let is_open = self.separator != ' ' && without_comment(first).matches('"').count() % 2 == 1;
        let (cells, length) = match is_open {
            true => quoted_cells(text, self.separator),
            false => (cells(without_comment(first), self.separator), first.len()),
        };
        let swallows = |line| self.columns.row(&self::cells(line, self.separator)).is_some();
        match text[..length].lines().skip(1).any(swallows) {
            true => Some((Err("a quote opens here, and takes in the rows below".into()), length)),
            false => Some((self.columns.row(&cells)?, length)),
        }
    }

    /// Whether a line that is no row has something short in the place of a channel.
    pub fn is_like_row(&self, line: &str) -> bool {
        let cells = cells(without_comment(line), self.separator);
        let ends = self.columns.ends(&cells);
        let is_short = |cell: &&str| cell.contains(char::is_alphanumeric) && !cell.contains(' ');
        let has_channel = ends.iter().any(|cell| whole_number(cell).is_some());
        match self.separator {
            ' ' => has_channel && cells.len() <= 4 && ends.iter().all(|cell| cell.len() <= 3),
            _ => has_channel || ends.iter().all(is_short),
        }
    }
}

/// Whether a line of two cells has a channel in one of them, or names one as the layer.
pub fn is_suspect(line: &str) -> bool {
    let is_channel = |cell: &str| whole_number(cell).is_some_and(|own| own <= MAX_CHANNELS);
    let mut cells =
        separators(line).filter(|&own| own != ' ').filter_map(|own| two_cells(line, own)).flatten();
    cells.any(|cell| is_channel(cell) || cell.eq_ignore_ascii_case("layer"))
}

/// A row of two channels and no more.
pub fn bare_row(line: &str) -> Option<Row> {
    let row_of = |[min, max]: [&str; 2]| Some(Row::of([whole_number(min)?, whole_number(max)?]));
    let pair = |row: &str| separators(row).find_map(|own| row_of(two_cells(row, own)?));
    let row = without_comment(line);
    // A spreadsheet that took a whole row for one cell puts quotes around it.
    pair(row).or_else(|| row.contains('"').then(|| pair(&row.replace('"', "")))?)
}

/// Takes a first row such as `4 5` as the width and the size, if all the others bear that out.
pub fn take_counts(draft: &mut Draft) {
    let [first, rest @ ..] = &draft.pairs[..] else { return };
    let ([channels, size], line) = (first.ends, first.line);
    let ends = rest.iter().flat_map(|pair| pair.ends);
    let Some((lowest, highest)) = ends.minmax().into_option() else { return };
    // As a comparator, it would be the only one on one of its channels.
    if highest + 1 - lowest.min(1) > channels || channels.max(size) <= highest {
        return;
    }
    let (count, both): (usize, &str) = (rest.len(), "the numbers of channels and comparators");
    if size == count {
        draft.pairs.remove(0);
        draft.stated.width = Width::firmly(channels, line);
        let cure: &str = "a header i,j above it would make it a comparator";
        draft.notes.push(format!("taking line {line} as {both} ({cure})"));
    } else if channels > highest && size >= channels {
        let doubt: String = format!("it looks like {both}: {count} follow, and not {size}");
        draft.notes.push(format!("taking line {line} as a comparator, though {doubt}"));
    }
}

fn separators(line: &str) -> impl Iterator<Item = char> {
    let occurs =
        |&own: &char| line.contains(own) || own == ' ' && line.contains(char::is_whitespace);
    SEPARATORS.into_iter().filter(occurs)
}

fn two_cells(row: &str, separator: char) -> Option<[&str; 2]> {
    cells(row, separator).into_iter().filter(|cell| !cell.is_empty()).collect_array()
}

/// The cells of one line, without the blanks and quotes around them.
fn cells(row: &str, separator: char) -> Vec<&str> {
    let words = row.split_whitespace().take(MAX_COLUMNS).map(trimmed);
    if separator == ' ' { words.collect() } else { quoted_cells(row, separator).0 }
}

/// The cells of the first record of a CSV text, and its length without the line end. A quote opens
/// only at the start of a cell, and within one `""` closes it and opens it again.
fn quoted_cells(text: &str, separator: char) -> (Vec<&str>, usize) {
    let (mut cells, mut start, mut is_open, mut may_open) = (Vec::new(), 0, false, true);
    for (at, c) in text.char_indices() {
        let (is_quote, parts): (bool, bool) =
            (c == '"' && (is_open || may_open), c == separator && !is_open);
        (is_open, may_open) = (is_open != is_quote, is_quote || parts);
        if c == '\n' && !is_open {
            return quoted_cells(&text[..at], separator);
        } else if parts && cells.len() < MAX_COLUMNS {
            cells.push(trimmed(&text[std::mem::replace(&mut start, at + 1)..at]));
        }
    }
    cells.push(trimmed(&text[start..]));
    (cells, text.trim_end_matches('\n').len())
}

fn trimmed(cell: &str) -> &str {
    cell.trim_matches(|c: char| c.is_whitespace() || "\"'`*".contains(c))
}

/// A mark within quotes begins no comment.
fn without_comment(line: &str) -> &str {
    let mut in_quotes = false;
    let start = line.char_indices().find(|&(at, c)| {
        in_quotes ^= c == '"';
        !in_quotes && "#/%`".contains(c) && starts_comment(&line[at..])
    });
    start.map_or(line, |(at, _)| &line[..at])
}
