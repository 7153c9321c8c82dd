//! Reading a derivation, whichever of the two binary formats it is in.

use super::{Ending, ReadError, StepBlock, Version, native, sortnetopt};

pub enum DerivationReader {
    Native(native::StepReader),
    Sortnetopt(sortnetopt::Reader),
}

impl DerivationReader {
    pub fn next_block(&mut self) -> Result<Option<StepBlock>, ReadError> {
        match self {
            Self::Native(reader) => reader.next_block(),
            Self::Sortnetopt(reader) => reader.next_block(),
        }
    }

    pub fn version(&self) -> Version {
        match self {
            Self::Native(reader) => reader.version(),
            Self::Sortnetopt(_) => Version::One,
        }
    }

    /// The bytes that the reader itself holds in memory.
    pub fn held(&self) -> u64 {
        match self {
            Self::Native(_) => 0,
            Self::Sortnetopt(reader) => reader.held(),
        }
    }

    /// Reads to the end, passing over any steps that are left.
    pub fn finish(self) -> Result<Ending, ReadError> {
        match self {
            Self::Native(reader) => reader.finish(),
            Self::Sortnetopt(reader) => Ok(reader.finish()),
        }
    }
}
