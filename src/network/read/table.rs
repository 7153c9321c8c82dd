//! Tables with a comparator in each row, as spreadsheets and scripts save them.
//!
//! A row holds two channels and nothing else, unless a header says which columns they are in.

use super::tokens::{COMMENTS, Tokens};
use super::{Draft, Error, quoted, whole_number};

/// Tried in this order, so that the comma in `3,0;4,0` is a decimal one.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];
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
        let is_named = |cell: &str, names: &[&str]| {
            let words: Vec<_> = cell.split([' ', '_', '-']).collect();
            words.len() <= 2
                && words.iter().any(|word| names.contains(&word.to_lowercase().as_str()))
        };
        SEPARATORS.into_iter().find_map(|separator| {
            let cells = cells(without_comment(line), separator);
            let [min, max] = COLUMN_NAMES.map(|names| {
                let mut named = (0..cells.len()).filter(|&at| is_named(cells[at], names));
                named.next().filter(|_| named.next().is_none())
            });
            let is_prose = separator == ' ' && cells.len() > 3;
            (min != max && !is_prose).then_some(Self { separator, columns: [min?, max?] })
        })
    }

    fn pair(self, row: &str) -> Option<[usize; 2]> {
        let cells = cells(row, self.separator);
        let [min, max] = self.columns.map(|column| whole_number(cells.get(column)?));
        Some([min?, max?])
    }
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
        let filled = cells(row, separator).into_iter().filter(|cell| !cell.is_empty());
        filled.map(whole_number).collect::<Option<Vec<_>>>()?.try_into().ok()
    })
}

/// The cells, without the blanks and quotes around them.
fn cells(row: &str, separator: char) -> Vec<&str> {
    let mut in_quotes = false;
    let separates = |c: char| {
        in_quotes ^= c == '"';
        !in_quotes && (c == separator || separator == ' ' && c.is_whitespace())
    };
    let is_padding = |c: char| c.is_whitespace() || "\"'".contains(c);
    let cells = row.split(separates).map(|cell| cell.trim_matches(is_padding));
    cells.filter(|cell| separator != ' ' || !cell.is_empty()).collect()
}

fn without_comment(line: &str) -> &str {
    &line[..COMMENTS.iter().filter_map(|start| line.find(start)).min().unwrap_or(line.len())]
}
