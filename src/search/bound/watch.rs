//! What calls the threads back from a round of search.
//!
//! The memo can be resized only while no thread reads it. So the threads unwind, and start from the
//! root again afterwards, which costs little: the memo holds all that they had finished.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use parking_lot::Mutex;

use super::knowledge::Knowledge;
use super::memo::Entry;
use super::saved::Saver;
use crate::search::Error;
use crate::sets::Set;

/// The round is over before the work is.
pub struct Halt;

/// Answers, each with the width of its set.
type Answers = Vec<(Entry, u8)>;

/// What the threads know of the other ranks of a cluster.
pub struct Mates {
    rank: usize,
    ranks: usize,
    /// For each thread, the answers that the others have yet to hear.
    answers: Vec<Apart<Mutex<Answers>>>,
}

impl Mates {
    pub fn new(rank: usize, ranks: usize) -> Self {
        let answers = (0..rayon::current_num_threads()).map(|_| Apart(Mutex::default()));
        Self { rank, ranks, answers: answers.collect() }
    }

    pub fn take_answers(&self) -> Answers {
        self.answers.iter().flat_map(|answers| std::mem::take(&mut *answers.0.lock())).collect()
    }
}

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

/// On a cache line of its own, since every thread keeps reading it.
#[repr(align(128))]
struct Apart<T>(T);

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

    /// Keeps an answer for the other ranks, if there are any.
    #[inline]
    pub fn share(&self, entry: Entry, width: usize) {
        if let Some(mates) = self.mates {
            let thread = rayon::current_thread_index().unwrap_or(0);
            mates.answers[thread].0.lock().push((entry, width as u8));
        }
    }

    /// Whether another rank should begin on the child of `parent` that has this key. News takes time,
    /// so ranks that meet at a set would all take the same child if they did not divide them.
    #[inline]
    pub fn leaves_to_a_mate(&self, parent: &Set, key: u128) -> bool {
        self.mates.is_some_and(|mates| {
            (key >> 16) as u32 as usize % mates.ranks != mates.rank
                && self.knowledge.is_busy_elsewhere(parent.fingerprint())
        })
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
