//! Reading the steps in the order of the table.
//!
//! The problem is known only from the last step. A plain file is read where the table points. A
//! pipe or a compressed file cannot be, so its steps are first loaded into memory.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom};

use super::{ENTRY_BYTES, steps, table_end};
use crate::certificate::expansion::Expansion;
use crate::certificate::native::bytes::Bytes;
use crate::certificate::{Claim, Ending, Place, ReadError, Step, StepBlock};
use crate::files::{Input, format_size};
use crate::model::Problem;

/// A block ends once it has this many bytes.
const BLOCK_BYTES: usize = 1 << 16;

/// The gap limit: the most bytes between the steps that a stream may ask to have skipped.
const MAX_GAPS: u64 = 8 << 30;

/// Where a step is.
#[derive(Clone, Copy)]
struct Entry {
    offset: u64,
    length: u32,
}

trait Source: Read + Seek + Send {}
impl<T: Read + Seek + Send> Source for T {}

pub struct Reader {
    source: Box<dyn Source>,
    /// The offset at which `source` stands.
    offset: u64,
    table: Vec<Entry>,
    /// The number of the next step.
    next: usize,
    held: u64,
    claim: Claim,
}

/// Whether a file that starts so has a count and a first entry that make sense. No text does, in
/// any encoding: two of its characters are too large for a length.
pub fn recognises(head: &[u8]) -> bool {
    let mut head = Bytes(head);
    let (Ok(count), Ok(first)) = (head.array().map(u32::from_le_bytes), head.array()) else {
        return false;
    };
    let first = Entry::from_bytes(first);
    count > 0 && first.offset < 1 << 48 && first.is_sound(count)
}

pub fn open(mut input: Input, memory: u64) -> Result<(Problem, Reader), ReadError> {
    let mut table = read_table(&mut input, memory)?;
    let mut held = size_of_val(&table[..]) as u64;
    let source: Box<dyn Source> = match input.plain_file() {
        Some(file) => {
            let mut file = file.try_clone().map_err(ReadError::Io)?;
            compare_size(&table, file.seek(SeekFrom::End(0)).map_err(ReadError::Io)?)?;
            file.rewind().map_err(ReadError::Io)?;
            Box::new(BufReader::new(file))
        }
        None => {
            held += table.iter().map(|entry| u64::from(entry.length) + 4).sum::<u64>();
            let what = "the steps of a piped or compressed file (a plain file needs far less)";
            ReadError::unless_fits(Place::Header, what, held, memory)?;
            Box::new(Cursor::new(load(input, &mut table)?))
        }
    };
    let mut reader = Reader { source, offset: 0, table, next: 0, held, claim: Claim::AtLeast(0) };
    let (number, mut bytes) = (reader.table.len() - 1, Vec::new());
    reader.read_step(number, &mut bytes)?;
    let last = decode(number, &bytes)?;
    reader.claim = Claim::AtLeast(last.bound.into());
    Ok((Problem::sorting(last.width.into()), reader))
}

impl Reader {
    pub fn next_block(&mut self) -> Result<Option<StepBlock>, ReadError> {
        let (first, mut bytes, mut ends) = (self.next, Vec::new(), vec![0]);
        while bytes.len() < BLOCK_BYTES && self.next < self.table.len() {
            self.read_step(self.next, &mut bytes)?;
            ends.push(bytes.len());
            self.next += 1;
        }
        let (count, size) = (self.next - first, bytes.len());
        let decode = move || {
            let steps = (first..).zip(ends.windows(2));
            steps.map(|(number, ends)| decode(number, &bytes[ends[0]..ends[1]])).collect()
        };
        // A premise takes at least a byte.
        Ok((count > 0).then(|| StepBlock::new(count, size, 2 * size as u64, decode)))
    }

    pub fn held(&self) -> u64 {
        self.held
    }

    pub fn finish(self) -> Ending {
        Ending { claim: self.claim, network: None }
    }

    /// Appends the bytes of a step.
    fn read_step(&mut self, number: usize, bytes: &mut Vec<u8>) -> Result<(), ReadError> {
        let entry = self.table[number];
        let distance = entry.offset.wrapping_sub(self.offset) as i64;
        self.source.seek_relative(distance).map_err(ReadError::Io)?;
        self.offset = entry.end();
        entry.append(&mut self.source, bytes).map_err(|error| unreadable(number, error))
    }
}

impl Entry {
    fn from_bytes(bytes: [u8; ENTRY_BYTES as usize]) -> Self {
        let [offset @ .., a, b, c, d] = bytes;
        Self { offset: u64::from_le_bytes(offset), length: u32::from_le_bytes([a, b, c, d]) }
    }

    /// Whether a step could be here, in a file of `count` steps.
    fn is_sound(self, count: u32) -> bool {
        self.offset >= table_end(count) && (4..=steps::MAX_BYTES).contains(&self.length)
    }

    fn end(self) -> u64 {
        self.offset.saturating_add(self.length.into())
    }

    /// Appends as many of the next bytes as the step is long.
    fn append(self, source: &mut dyn Read, bytes: &mut Vec<u8>) -> io::Result<()> {
        let start = bytes.len();
        bytes.resize(start + self.length as usize, 0);
        source.read_exact(&mut bytes[start..])
    }
}

fn read_table(input: &mut Input, memory: u64) -> Result<Vec<Entry>, ReadError> {
    let mut count = [0; 4];
    input.read_exact(&mut count).map_err(|error| ReadError::from_io(Place::Header, error))?;
    let count = u32::from_le_bytes(count);
    let bytes = u64::from(count) * size_of::<Entry>() as u64;
    ReadError::unless_fits(Place::Header, &format!("a table of {count} steps"), bytes, memory)?;
    let expansion = Expansion::binary(input);
    let entry = |number| {
        let mut bytes = [0; ENTRY_BYTES as usize];
        let read = input.read_exact(&mut bytes);
        read.and_then(|()| expansion.admit(table_end(number as u32)))
            .map_err(|error| unreadable(number, error))?;
        let entry @ Entry { offset, length } = Entry::from_bytes(bytes);
        if entry.is_sound(count) {
            return Ok(entry);
        }
        Err(damaged(number, format!("no step can take {length} bytes at offset {offset}")))
    };
    (0..count as usize).map(entry).collect()
}

/// Requires the steps to reach exactly to the end of a file of this size.
fn compare_size(table: &[Entry], size: u64) -> Result<(), ReadError> {
    if let Some(number) = table.iter().position(|entry| entry.end() > size) {
        return Err(damaged(number, "the file is cut short: the step lies past its end"));
    }
    let end = table.iter().map(|entry| entry.end()).max().unwrap_or(0);
    if end < size { Err(data_follows(end)) } else { Ok(()) }
}

/// Reads the steps of a stream that stands after its table, and points the table at the result.
fn load(mut input: Input, table: &mut [Entry]) -> Result<Vec<u8>, ReadError> {
    let (mut bytes, mut offset, mut gaps) = (Vec::new(), table_end(table.len() as u32), 0u64);
    let (expansion, mut stored): (_, Vec<u32>) =
        (Expansion::binary(&input), (0..table.len() as u32).collect());
    stored.sort_unstable_by_key(|&number| table[number as usize].offset);
    for number in stored.into_iter().map(|number| number as usize) {
        let entry = &mut table[number];
        let limit = |cause| ReadError::Limit(Place::Step(number as u64), cause);
        let Some(gap) = entry.offset.checked_sub(offset) else {
            return Err(limit("it overlaps another step, which only a plain file allows".into()));
        };
        gaps = gaps.saturating_add(gap);
        if gaps > MAX_GAPS {
            let most = format_size(MAX_GAPS);
            return Err(limit(format!("the space between steps passes the gap limit of {most}")));
        }
        let start = bytes.len();
        io::copy(&mut (&mut input).take(gap), &mut io::sink())
            .and_then(|_| entry.append(&mut input, &mut bytes))
            .and_then(|()| expansion.admit(bytes.len() as u64))
            .map_err(|error| unreadable(number, error))?;
        // Decoded at once, so that memory is not filled with what is no derivation.
        decode(number, &bytes[start..])?;
        (offset, entry.offset) = (entry.end(), start as u64);
    }
    match input.read(&mut [0]) {
        Ok(0) => Ok(bytes),
        Ok(_) => Err(data_follows(offset)),
        Err(error) => Err(ReadError::from_io(Place::Byte(offset), error)),
    }
}

fn decode(number: usize, bytes: &[u8]) -> Result<Step, ReadError> {
    steps::decode(Bytes(bytes)).map_err(|cause| damaged(number, cause))
}

fn damaged(number: usize, cause: impl Into<String>) -> ReadError {
    ReadError::damaged(Place::Step(number as u64), cause)
}

fn unreadable(number: usize, error: io::Error) -> ReadError {
    ReadError::from_io(Place::Step(number as u64), error)
}

fn data_follows(offset: u64) -> ReadError {
    ReadError::damaged(Place::Byte(offset), "data follows the last step")
}
