//! Tables with a comparator in each row, as spreadsheets and scripts save them.
//!
//! A row holds two channels and nothing else, unless a header says which columns they are in.

use super::tokens::{Tokens, starts_comment};
use super::{Draft, Error, quoted, whole_number};
use crate::network::MAX_CHANNELS;

/// Tried in this order, so that the comma in `3,0;4,0` is a decimal one.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];
const MAX_COLUMNS: usize = 1000;
/// The names of the column that gets the smaller value, and of the one that gets the larger.
const COLUMN_NAMES: [&[&str]; 2] = [
    &["i", "a", "x", "min", "lo", "low", "from", "top", "first", "left", "src", "smaller"],
    &["j", "b", "y", "max", "hi", "high", "to", "bottom", "second", "right", "dst", "larger"],
];

/// A header that names both columns. Any other is no more than a title.
#[derive(Clone, Copy)]
pub struct Header {
    separator: char,
    columns: [usize; 2],
}

impl Header {
    pub fn of(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let cells = cells(without_comment(line), separator);
            let columns = named_columns(&cells).or_else(|| numbered_columns(&cells))?;
            let is_prose = separator == ' ' && cells.len() > 3;
            (!is_prose).then_some(Self { separator, columns })
        })
    }

    fn pair(self, row: &str) -> Option<[usize; 2]> {
        let cells = cells(row, self.separator);
        let [min, max] = self.columns.map(|column| whole_number(cells.get(column)?));
        Some([min?, max?])
    }
}

/// The columns of a header such as `layer,from,to` or `max channel,min channel`.
fn named_columns(cells: &[&str]) -> Option<[usize; 2]> {
    let is_named = |cell: &str, names: &[&str]| {
        let words: Vec<_> = cell.splitn(3, [' ', '_', '-']).map(str::to_lowercase).collect();
        words.len() <= 2 && words.iter().any(|word| names.contains(&word.as_str()))
    };
    let [min, max] = COLUMN_NAMES.map(|names| {
        let mut named = (0..cells.len()).filter(|&at| is_named(cells[at], names));
        named.next().filter(|_| named.next().is_none())
    });
    Some([min?, max?]).filter(|_| min != max)
}

/// The columns of a header such as `wire 1,wire 2`: two names that differ in a last digit alone.
fn numbered_columns(cells: &[&str]) -> Option<[usize; 2]> {
    let stem = |at: usize| {
        let stem = cells[at].strip_suffix(['0', '1', '2'])?;
        stem.chars().all(|c| c.is_alphabetic() || " _".contains(c)).then_some(stem)
    };
    let numbered = (0..cells.len()).filter(|&at| stem(at).is_some_and(|stem| !stem.is_empty()));
    let mut columns: [usize; 2] = numbered.collect::<Vec<_>>().try_into().ok()?;
    columns.sort_by_key(|&at| cells[at]);
    (stem(columns[0]) == stem(columns[1])).then_some(columns)
}

/// Whether a line of two cells has a channel in one of them, or names one as the layer.
pub fn is_suspect(line: &str) -> bool {
    let is_odd = |cell: &&str| {
        whole_number(cell).is_some_and(|n| n <= MAX_CHANNELS) || cell.eq_ignore_ascii_case("layer")
    };
    let mut splits = SEPARATORS.into_iter().filter(|&s| s != ' ').map(|s| filled_cells(line, s));
    splits.any(|cells| cells.len() == 2 && cells.iter().any(is_odd))
}

/// Reads rows to the end of the text.
pub fn read(start: &Tokens, header: Option<Header>, draft: &mut Draft) -> Result<(), Error> {
    for (row, line) in start.rest().lines().map(without_comment).zip(start.line()..) {
        if !row.contains(char::is_alphanumeric) {
            continue;
        }
        let pair = match header {
            Some(header) => header.pair(row),
            // A spreadsheet that took a whole row for one cell puts quotes around it.
            None => bare_pair(row).or_else(|| bare_pair(&row.replace('"', ""))),
        };
        let hint = match header {
            Some(_) => "in the columns that the header names",
            None => "and no more, unless a header names their columns i and j",
        };
        let unreadable = || format!("expected two channels {hint}; found {}", quoted(row.trim()));
        draft.push(pair.ok_or_else(|| Error::at(line, unreadable()))?, line)?;
    }
    Ok(())
}

fn bare_pair(row: &str) -> Option<[usize; 2]> {
    SEPARATORS.into_iter().find_map(|separator| {
        let numbers = filled_cells(row, separator).into_iter().map(whole_number);
        numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
    })
}

fn filled_cells(row: &str, separator: char) -> Vec<&str> {
    cells(row, separator).into_iter().filter(|cell| !cell.is_empty()).collect()
}

/// The cells, without the blanks and quotes around them.
fn cells(row: &str, separator: char) -> Vec<&str> {
    let mut in_quotes = false;
    let separates = |c: char| {
        in_quotes ^= c == '"';
        !in_quotes && (c == separator || separator == ' ' && c.is_whitespace())
    };
    let is_padding = |c: char| c.is_whitespace() || "\"'".contains(c);
    let cells = row.splitn(MAX_COLUMNS, separates).map(|cell| cell.trim_matches(is_padding));
    cells.filter(|cell| separator != ' ' || !cell.is_empty()).collect()
}

fn without_comment(line: &str) -> &str {
    let start = line.char_indices().find(|&(at, _)| starts_comment(&line[at..]));
    start.map_or(line, |(at, _)| &line[..at])
}
