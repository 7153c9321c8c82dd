//! The numbers and lists of the stream, which `coq/driver/wire.ml` reads.

use std::{io, mem};

use super::program::Sink;
use crate::model::Comparator;

/// The stream is handed on in pieces of about so many bytes, which stay in a cache.
const PIECE: usize = 1 << 18;

/// What has not been sent yet.
#[derive(Default)]
pub struct Wire(Vec<u8>);

impl Wire {
    pub fn take(&mut self) -> Vec<u8> {
        let room = Vec::with_capacity(self.0.len());
        mem::replace(&mut self.0, room)
    }

    pub fn send_if_full(&mut self, send: Sink) -> io::Result<()> {
        if self.0.len() < PIECE { Ok(()) } else { send(self.take()) }
    }

    pub fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub fn count(&mut self, count: usize) {
        self.bytes(&(count as u32).to_le_bytes());
    }

    /// Something by its number, and the code of how to rename it.
    pub fn reference(&mut self, number: u32, code: u64) {
        self.bytes(&number.to_le_bytes());
        self.bytes(&code.to_le_bytes());
    }

    pub fn words(&mut self, words: &[u32]) {
        self.count(words.len());
        self.0.extend(words.iter().flat_map(|word| word.to_le_bytes()));
    }

    /// A list of numbers, none above the channels of a certificate.
    pub fn channels(&mut self, numbers: &[usize]) {
        self.count(numbers.len());
        self.0.extend(numbers.iter().map(|&number| number as u8));
    }

    pub fn network(&mut self, comparators: &[Comparator]) {
        self.count(comparators.len());
        self.0.extend(comparators.iter().flat_map(|c| [c.min, c.max]));
    }
}
