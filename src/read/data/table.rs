//! Tables with a comparator in each row, as spreadsheets and scripts save them.
//!
//! A row holds two channels and nothing else, unless a header says which columns they are in.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::io::{Cursor, SeekFrom};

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
            let is_name =
                |cell: &Cow<str>| whole_number(cell).is_none() && !cell.contains([':', '=']);
            let is_prose = separator == ' ' && (cells.len() > 4 || !cells.iter().all(is_name));
            let columns = Columns::of(&cells).filter(|_| !is_prose)?;
            (separator != ' ' || cells.len() < 4 || line.contains("dir")).then_some(Self {
                separator,
                columns,
                has_served: false,
                numbers_rows: false,
            })
        })
    }

    /// The row that `text` begins with, and its length: a cell in quotes may go on for lines.
    pub fn row(&self, text: &str) -> Option<(Result<Row, String>, usize)> {
        let first = line::first(text);
        let is_open = self.separator != ' ' && without_comment(first).matches('"').count() % 2 == 1;
        let (cells, length) = match is_open {
            true => quoted_cells(quoted_lines(text), self.separator),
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
    let is_odd = |cell: &Cow<str>| {
        whole_number(cell).is_some_and(|n| n <= MAX_CHANNELS) || cell.eq_ignore_ascii_case("layer")
    };
    let mut splits = separators(line).filter(|&s| s != ' ').map(|s| filled_cells(line, s));
    splits.any(|cells| cells.len() == 2 && cells.iter().any(is_odd))
}

/// A row of two channels and no more.
pub fn bare_row(line: &str) -> Option<Row> {
    let pair = |row: &str| {
        separators(row).find_map(|separator| {
            let cells = filled_cells(row, separator);
            let [min, max] = &cells[..] else { return None };
            Some(Row { ends: [whole_number(min)?, whole_number(max)?], ..Row::default() })
        })
    };
    let row = without_comment(line);
    // A spreadsheet that took a whole row for one cell puts quotes around it.
    pair(row).or_else(|| row.contains('"').then(|| pair(&row.replace('"', "")))?)
}

/// Takes a first row such as `4 5` as the width and the size, if all the others bear that out.
pub fn take_counts(draft: &mut Draft) {
    let [first, rest @ ..] = &draft.pairs[..] else { return };
    let ([channels, size], line) = (first.ends, first.line);
    let ends = || rest.iter().flat_map(|pair| pair.ends);
    let (Some(lowest), Some(highest)) = (ends().min(), ends().max()) else { return };
    // As a comparator, it would be the only one on one of its channels.
    if highest + 1 - lowest.min(1) > channels || channels.max(size) <= highest {
        return;
    }
    if size == rest.len() {
        draft.pairs.remove(0);
        draft.stated.width = Width::loose(channels, line).map(Width::firm);
        draft.notes.push(format!(
            "taking line {line} as the numbers of channels and comparators (a header i,j above it \
             would make it a comparator)"
        ));
    } else if channels > highest && size >= channels {
        draft.notes.push(format!(
            "taking line {line} as a comparator, though it looks like the numbers of channels and \
             comparators: {} follow, and not {size}",
            rest.len()
        ));
    }
}

fn separators(line: &str) -> impl Iterator<Item = char> {
    SEPARATORS
        .into_iter()
        .filter(|&s| line.contains(s) || s == ' ' && line.contains(char::is_whitespace))
}

fn filled_cells(row: &str, separator: char) -> Vec<Cow<'_, str>> {
    cells(row, separator).into_iter().filter(|cell| !cell.is_empty()).collect()
}

/// The cells of one line, without the blanks and quotes around them.
fn cells(row: &str, separator: char) -> Vec<Cow<'_, str>> {
    let cell = |cell| Cow::from(trimmed(cell));
    match separator {
        ' ' => row.split_whitespace().take(MAX_COLUMNS).map(cell).collect(),
        _ if row.contains('"') => quoted_cells(row, separator).0,
        _ => row.splitn(MAX_COLUMNS, separator).map(cell).collect(),
    }
}

/// The cells of the first record of a CSV text, and its length without the line end.
fn quoted_cells(text: &str, separator: char) -> (Vec<Cow<'static, str>>, usize) {
    thread_local! {
        /// Building one takes far longer than reading a row.
        static READERS: RefCell<HashMap<char, csv::Reader<Cursor<Vec<u8>>>>> = RefCell::default();
    }
    let new = || {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .has_headers(false)
            .flexible(true)
            .delimiter(separator as u8)
            .from_reader(Cursor::default())
    };
    READERS.with_borrow_mut(|readers| {
        let (reader, mut record) =
            (readers.entry(separator).or_insert_with(new), csv::StringRecord::new());
        *reader.get_mut() = Cursor::new(text.into());
        // Text in memory cannot fail to be read, and an empty record is no row.
        _ = reader.seek_raw(SeekFrom::Start(0), csv::Position::new());
        _ = reader.read_record(&mut record);
        let cells = record.iter().take(MAX_COLUMNS).map(|cell| trimmed(cell).to_owned().into());
        let read = text.get(..reader.position().byte() as usize).unwrap_or(text);
        (cells.collect(), read.trim_end_matches('\n').len())
    })
}

/// The lines up to the one that closes the first line's quote.
fn quoted_lines(text: &str) -> &str {
    let (mut length, mut quotes) = (0, 0);
    for line in text.split_inclusive('\n') {
        (length, quotes) = (length + line.len(), quotes + line.matches('"').count());
        if quotes % 2 == 0 {
            break;
        }
    }
    &text[..length]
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
