//! Steps as a reader hands them out, for any thread to decode.

use super::{Premise, ReadError, Step};

/// Some consecutive steps, still encoded.
pub struct StepBlock {
    weight: u64,
    decode: Box<dyn FnOnce() -> Result<Vec<Step>, ReadError> + Send>,
}

impl StepBlock {
    /// A block of this many steps and premises, which takes `bytes` for its encoding, sets, games and lemmas.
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
