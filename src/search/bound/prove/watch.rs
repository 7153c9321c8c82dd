//! What calls the threads back from a round of search.
//!
//! The memo can be resized only while no thread reads it. So the threads unwind, and start from the
//! root again afterwards, which costs little: the memo holds all that they had finished.

use std::collections::VecDeque;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::outbox::{Apart, Outbox};
use crate::search::Error;
use crate::search::bound::memory::{Entry, Knowledge, Saver};
use crate::sets::Set;

/// The round is over before the work is.
pub struct Halt;

pub struct Watch<'a> {
    outbox: Option<&'a Outbox>,
    knowledge: &'a Knowledge,
    saver: Option<&'a Saver<'a>>,
    /// Hears how many questions this round has answered, and says whether it must end.
    must_end: &'a (dyn Fn(u64) -> bool + Sync),
    answers: AtomicU64,
    halted: Apart<AtomicBool>,
    error: OnceLock<Error>,
}

impl<'a> Watch<'a> {
    pub fn new(
        knowledge: &'a Knowledge,
        saver: Option<&'a Saver<'a>>,
        must_end: &'a (dyn Fn(u64) -> bool + Sync),
    ) -> Self {
        let (answers, halted) = (AtomicU64::new(0), Apart(AtomicBool::new(false)));
        Self { outbox: None, knowledge, saver, must_end, answers, halted, error: OnceLock::new() }
    }

    pub fn with_outbox(self, outbox: Option<&'a Outbox>) -> Self {
        Self { outbox, ..self }
    }

    #[inline]
    pub fn outbox(&self) -> Option<&Outbox> {
        self.outbox
    }

    pub fn ranks(&self) -> usize {
        self.outbox.map_or(1, |outbox| outbox.ranks)
    }

    /// The places of the children of `parent`, in order. But a child that someone `is_busy` with
    /// waits until the others have had their turn. So does one that falls to another rank: news
    /// takes time, so ranks that meet at a set would all take the same child otherwise.
    pub fn in_turns(
        &self,
        parent: &Set,
        places: impl IntoIterator<Item = usize>,
        key: impl Fn(usize) -> u128,
        is_busy: impl Fn(usize) -> bool,
    ) -> impl Iterator<Item = usize> {
        let mut queue: VecDeque<(usize, u8)> = places.into_iter().map(|place| (place, 0)).collect();
        let turns: u8 = 1 + u8::from(self.outbox.is_some());
        std::iter::from_fn(move || {
            loop {
                let (place, turn): (usize, u8) = queue.pop_front()?;
                let is_theirs = |outbox: &Outbox| {
                    (key(place) >> 16) as u32 as usize % outbox.ranks != outbox.rank
                        && self.knowledge.is_busy_elsewhere(parent.fingerprint())
                };
                let waits: bool = is_busy(place) || turn == 0 && self.outbox.is_some_and(is_theirs);
                if turn == turns || !waits {
                    return Some(place);
                }
                queue.push_back((place, turn + 1));
            }
        })
    }

    #[inline]
    pub fn go_on(&self) -> Result<(), Halt> {
        if self.halted.0.load(Relaxed) { Err(Halt) } else { Ok(()) }
    }

    pub fn halt(&self) {
        self.halted.0.store(true, Relaxed);
    }

    /// Ends the round, and with it the search.
    pub fn fail(&self, error: Error) -> Halt {
        self.error.get_or_init(|| error);
        self.halt();
        Halt
    }

    /// Saves a thread's new answers, and halts the round if it is time.
    pub fn hear(&self, answers: &[Entry]) {
        if let Some(Err(error)) = self.saver.map(|saver| saver.save(self.knowledge, answers)) {
            self.fail(error.into());
        }
        let count = answers.len() as u64;
        if (self.must_end)(self.answers.fetch_add(count, Relaxed) + count) {
            self.halt();
        }
    }

    /// How many questions the round has answered.
    pub fn finish(self) -> Result<u64, Error> {
        self.error.into_inner().map_or(Ok(self.answers.into_inner()), Err)
    }
}
