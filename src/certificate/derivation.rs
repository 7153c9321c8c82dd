//! Reading a derivation, whichever of the two binary formats it is in.

use super::{Ending, Premise, ReadError, Step, Version, native, sortnetopt};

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

/// Some consecutive steps, still encoded.
pub struct StepBlock {
    weight: u64,
    decode: Box<dyn FnOnce() -> Result<Vec<Step>, ReadError> + Send>,
}

impl StepBlock {
    /// A block of this many steps and premises, which takes `bytes` for its encoding, sets and games.
    pub(super) fn new(
        steps: usize,
        premises: usize,
        bytes: u64,
        decode: impl FnOnce() -> Result<Vec<Step>, ReadError> + Send + 'static,
    ) -> Self {
        // A step owns two allocations, and each can waste as much as the step itself takes.
        let weight = 3 * steps * size_of::<Step>() + premises * size_of::<Premise>();
        Self { weight: weight as u64 + bytes, decode: Box::new(decode) }
    }

    /// The bytes that the block takes while it is decoded.
    pub fn weight(&self) -> u64 {
        self.weight
    }

    pub fn decode(self) -> Result<Vec<Step>, ReadError> {
        (self.decode)()
    }
}
