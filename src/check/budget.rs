//! Keeping within the memory limit, and reading ahead while the threads work.
//!
//! Nothing here bears on soundness, except that [`Budget::in_batches`] hands over every block, once
//! and in order.

use super::Error;
use crate::certificate::{Place, ReadError};

/// What the process takes before it holds any part of a certificate.
const BASE_BYTES: u64 = 12 << 20;
const BATCH_BYTES_PER_THREAD: u64 = 8 << 20;
/// How many times more a batch of refutations may take. A large one is 30 MiB.
const LONG_STEPS: u64 = 32;

#[derive(Clone, Copy)]
pub struct Budget {
    memory: u64,
    batch_bytes: u64,
    reserved: u64,
}

impl Budget {
    pub fn new(memory: u64) -> Self {
        let ample = BATCH_BYTES_PER_THREAD * rayon::current_num_threads() as u64;
        let batch_bytes = ample.min(memory / 32);
        Self { memory, batch_bytes, reserved: BASE_BYTES + 2 * batch_bytes }
    }

    /// With batches as large as may be, so that all threads have work where steps are few and long.
    pub fn for_long_steps(self) -> Self {
        let batch_bytes: u64 = (self.memory / 32).min(LONG_STEPS * self.batch_bytes);
        Self { batch_bytes, reserved: self.reserved + 2 * (batch_bytes - self.batch_bytes), ..self }
    }

    /// Counts these bytes as held from now on.
    pub fn reserve(&mut self, bytes: u64) {
        self.reserved += bytes;
    }

    /// Refuses, before it is allocated, what does not fit beside two batches and all reserved.
    pub fn admit(self, place: Place, what: &str, bytes: u64) -> Result<(), ReadError> {
        ReadError::unless_fits(place, what, self.reserved + bytes, self.memory)
    }

    /// Gives the blocks to `handle` a batch at a time, and reads the next batch meanwhile. The error
    /// is that of the earliest block, however the batches were cut.
    pub(super) fn in_batches<B: Send>(
        self,
        mut next: impl FnMut() -> Result<Option<B>, ReadError> + Send,
        weight: fn(&B) -> u64,
        mut handle: impl FnMut(Vec<B>) -> Result<(), Error> + Send,
    ) -> Result<(), Error> {
        // The blocks, and whether more may follow.
        let mut read = || {
            let (mut batch, mut bytes) = (Vec::new(), 0);
            while bytes <= self.batch_bytes {
                match next() {
                    Ok(Some(block)) => {
                        bytes += weight(&block);
                        batch.push(block);
                    }
                    end => return (batch, end.map(|_| false)),
                }
            }
            (batch, Ok(true))
        };
        let (mut batch, mut more) = read();
        while let Ok(true) = more {
            let handled;
            (handled, (batch, more)) = rayon::join(|| handle(batch), &mut read);
            handled?;
        }
        handle(batch)?;
        Ok(more.map(drop)?)
    }
}
