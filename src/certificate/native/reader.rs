//! Streaming readers, which hold the records to their order.
//!
//! A log is `H (L W*)* E`, with exactly one witness for each removed candidate, and a derivation is
//! `H S* E`.

use super::container::{Record, RecordReader};
use super::steps::Size;
use super::witnesses::Shape;
use super::{records, steps, witnesses};
use crate::certificate::{Ending, Kind, Level, ReadError, StepBlock, Version, Witness};
use crate::files::Input;
use crate::model::{Measure, Network, Problem};

pub enum Reader {
    Log(LogReader),
    Steps(StepReader),
}

pub fn open(input: Input, memory: u64) -> Result<(Problem, Reader), ReadError> {
    let (mut records, version) = RecordReader::open(input, memory)?;
    let header = records.next()?;
    if header.tag != records::HEADER {
        return Err(header.unexpected("the header"));
    }
    let ((kind, measure), problem) =
        header.decode(|bytes| records::decode_header(bytes, version))?;
    let Problem { channels, .. } = problem;
    let stream = Stream { records, channels, ending: None };
    let reader = match kind {
        Kind::WitnessLog => Reader::Log(LogReader { stream, shape: Shape::new(0, 0), owed: 0 }),
        Kind::Derivation => Reader::Steps(StepReader { stream, version, measure, next: 0 }),
    };
    Ok((problem, reader))
}

/// The records after the header.
struct Stream {
    records: RecordReader,
    channels: usize,
    ending: Option<Ending>,
}

impl Stream {
    /// The next record, which must have this tag, or `None` from the end record on.
    fn next(&mut self, tag: u8, expected: &str) -> Result<Option<Record>, ReadError> {
        if self.ending.is_some() {
            return Ok(None);
        }
        let record = self.records.next()?;
        if record.tag == tag {
            return Ok(Some(record));
        } else if record.tag != records::END {
            return Err(record.unexpected(expected));
        }
        let (claim, comparators) = record.decode(records::decode_end)?;
        self.records.end()?;
        let network =
            comparators.map(|comparators| Network { channels: self.channels, comparators });
        self.ending = Some(Ending { claim, network });
        Ok(None)
    }

    /// Passes over the records that are left.
    fn finish(mut self, tag: u8, expected: &str) -> Result<Ending, ReadError> {
        loop {
            if let Some(ending) = self.ending {
                return Ok(ending);
            }
            self.next(tag, expected)?;
        }
    }
}

/// Reads a witness log: each level, and then the blocks of its witnesses.
pub struct LogReader {
    stream: Stream,
    shape: Shape,
    /// The witnesses of the current level that are still to come.
    owed: usize,
}

/// The witnesses of some consecutive removed candidates.
pub struct WitnessBlock {
    record: Record,
    shape: Shape,
    count: usize,
}

impl LogReader {
    /// The next level, passing over any witnesses that are left of the one before.
    pub fn next_level(&mut self) -> Result<Option<Level>, ReadError> {
        while self.next_block()?.is_some() {}
        let Some(record) = self.stream.next(records::LEVEL, "a level or the end")? else {
            return Ok(None);
        };
        let level = record.decode(records::decode_level)?;
        self.shape = Shape::new(self.stream.channels, level.kept.len());
        self.owed = level.removed();
        Ok(Some(level))
    }

    /// The next witnesses of the current level.
    pub fn next_block(&mut self) -> Result<Option<WitnessBlock>, ReadError> {
        if self.owed == 0 {
            return Ok(None);
        }
        let record = self.stream.records.next()?;
        if record.tag != records::WITNESSES {
            return Err(record.unexpected(&format!("{} more witnesses", self.owed)));
        }
        let count = record.decode(|mut bytes| witnesses::count(&mut bytes))?;
        self.owed = self.owed.checked_sub(count).ok_or_else(|| {
            ReadError::damaged(record.place, "there are more witnesses than removed candidates")
        })?;
        Ok(Some(WitnessBlock { record, shape: self.shape, count }))
    }

    /// Reads to the end, passing over any levels that are left.
    pub fn finish(mut self) -> Result<Ending, ReadError> {
        while self.next_level()?.is_some() {}
        self.stream.finish(records::LEVEL, "the end")
    }
}

impl WitnessBlock {
    pub fn count(&self) -> usize {
        self.count
    }

    /// The block as a faulty reader might hand it out.
    #[cfg(test)]
    pub fn miscounted(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// The bytes that the block takes as it is.
    pub fn encoded_bytes(&self) -> u64 {
        self.record.payload.len() as u64
    }

    /// The bytes that the block takes while it is decoded.
    pub fn weight(&self) -> u64 {
        self.encoded_bytes() + 2 * (self.count * size_of::<Witness>()) as u64
    }

    pub fn decode(&self) -> Result<Vec<Witness>, ReadError> {
        self.record.decode(|bytes| witnesses::decode(bytes, self.shape))
    }
}

/// Reads the steps of a derivation.
pub struct StepReader {
    stream: Stream,
    version: Version,
    measure: Measure,
    /// The number of the next step.
    next: u32,
}

impl StepReader {
    const EXPECTED: &str = "steps or the end";

    pub fn version(&self) -> Version {
        self.version
    }

    pub fn measure(&self) -> Measure {
        self.measure
    }

    pub fn next_block(&mut self) -> Result<Option<StepBlock>, ReadError> {
        let Some(record) = self.stream.next(records::STEPS, Self::EXPECTED)? else {
            return Ok(None);
        };
        let (version, first) = (self.version, self.next);
        let Size { steps, premises, words, extras } =
            record.decode(|payload| steps::size(payload, version))?;
        self.stream.records.unpacks(record.place, 8 * words)?;
        self.next = first.checked_add(steps as u32).ok_or_else(|| {
            ReadError::Limit(record.place, "it passes the step limit of 2^32 - 1".into())
        })?;
        let bytes = (record.payload.len() + 8 * words) as u64 + extras;
        let decode = move || record.decode(|payload| steps::decode(payload, first, version));
        Ok(Some(StepBlock::new(steps, premises, bytes, decode)))
    }

    pub fn finish(self) -> Result<Ending, ReadError> {
        self.stream.finish(records::STEPS, Self::EXPECTED)
    }
}
