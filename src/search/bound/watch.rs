//! What calls the threads back from a round of search.
//!
//! The memo can be resized only while no thread reads it. So the threads unwind, and start from the
//! root again afterwards, which costs little: the memo holds all that they had finished.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use super::knowledge::Knowledge;
use super::mates::{Apart, Mates};
use super::memo::Entry;
use super::saved::Saver;
use crate::search::Error;
use crate::sets::Set;

/// The round is over before the work is.
pub struct Halt;

pub struct Watch<'a> {
    mates: Option<&'a Mates>,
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
        Self { mates: None, knowledge, saver, must_end, answers, halted, error: OnceLock::new() }
    }

    pub fn with_mates(self, mates: Option<&'a Mates>) -> Self {
        Self { mates, ..self }
    }

    #[inline]
    pub fn mates(&self) -> Option<&Mates> {
        self.mates
    }

    pub fn ranks(&self) -> usize {
        self.mates.map_or(1, |mates| mates.ranks)
    }

    /// Whether the child of `parent` that has this key should wait for a later `turn`: for another
    /// rank to begin on it, or for whoever `is_busy` with it. News takes time, so ranks that meet
    /// at a set would all take the same child if they did not divide them.
    #[inline]
    pub fn puts_off(&self, parent: &Set, key: u128, turn: usize, is_busy: bool) -> bool {
        let is_theirs = |mates: &Mates| {
            (key >> 16) as u32 as usize % mates.ranks != mates.rank
                && self.knowledge.is_busy_elsewhere(parent.fingerprint())
        };
        (is_busy && turn < self.turns()) || (turn == 0 && self.mates.is_some_and(is_theirs))
    }

    /// How often a child may be put off.
    #[inline]
    pub fn turns(&self) -> usize {
        1 + usize::from(self.mates.is_some())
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
