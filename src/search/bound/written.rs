//! The steps that a certificate has so far, and which of them stand for lemmas.

use std::collections::HashMap;
use std::io;

use foldhash::fast::FixedState;
use parking_lot::Mutex;

use super::knowledge::Shelves;
use crate::certificate::Step;
use crate::sets::Set;

/// Takes the steps in order.
pub type Sink<'a> = &'a mut (dyn FnMut(Step) -> io::Result<()> + Send);

/// A step that is in the certificate.
#[derive(Clone)]
pub struct Written {
    pub number: u32,
    pub bound: u8,
    pub set: Set,
}

/// Numbers the steps. The last one is held back, since the root's has to be relabelled.
pub struct Steps<'a> {
    sink: Sink<'a>,
    count: u32,
    last: Option<Step>,
}

impl<'a> Steps<'a> {
    pub fn new(sink: Sink<'a>) -> Self {
        Self { sink, count: 0, last: None }
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    /// Adds a step, and returns its number.
    pub fn push(&mut self, step: Step) -> io::Result<u32> {
        self.last.replace(step).map_or(Ok(()), &mut self.sink)?;
        let number = self.count;
        self.count = number.checked_add(1).ok_or_else(|| io::Error::other("too many steps"))?;
        Ok(number)
    }

    /// Passes on the last step, as `change` makes it.
    pub fn finish(self, change: impl FnOnce(&Step) -> Step) -> io::Result<()> {
        self.last.as_ref().map(change).map_or(Ok(()), self.sink)
    }
}

/// The steps that must not be written twice. It holds no set: a lemma's is in its index, and that of
/// a step with a settled channel follows from its premise's.
pub struct Directory {
    /// For each lemma, the lemma that was written for it and the number of that step.
    lemmas: Shelves<Mutex<Vec<[u32; 2]>>>,
    /// For a premise's step and flag, the step that adds a settled channel to it.
    pub settled: Mutex<HashMap<(u32, bool), u32, FixedState>>,
}

/// No step has this number.
const UNWRITTEN: [u32; 2] = [u32::MAX; 2];

impl Default for Directory {
    fn default() -> Self {
        Self { lemmas: Shelves::new(|_| Mutex::default()), settled: Mutex::default() }
    }
}

impl Directory {
    pub fn get(&self, shelf: (usize, u8), lemma: u32) -> Option<[u32; 2]> {
        self.lemmas[shelf].lock().get(lemma as usize).copied().filter(|&entry| entry != UNWRITTEN)
    }

    pub fn insert(&self, shelf: (usize, u8), lemma: u32, entry: [u32; 2]) {
        let mut entries = self.lemmas[shelf].lock();
        let length = entries.len().max(lemma as usize + 1);
        entries.resize(length, UNWRITTEN);
        entries[lemma as usize] = entry;
    }
}
