//! What a rank's threads keep for the other ranks of a cluster.

use parking_lot::Mutex;

use crate::certificate::Step;
use crate::search::bound::memory::Entry;

/// Answers, each with the width of its set.
type Answers = Vec<(Entry, u8)>;

/// On a cache line of its own, since threads keep reading or writing it.
#[repr(align(128))]
pub struct Apart<T>(pub T);

pub struct Outbox {
    pub rank: usize,
    pub ranks: usize,
    /// For each thread, the answers that the others have yet to hear.
    answers: Vec<Apart<Mutex<Answers>>>,
    /// Likewise the steps of a certificate, in the order of their names.
    steps: Mutex<Vec<Step>>,
}

impl Outbox {
    pub fn new(rank: usize, ranks: usize) -> Self {
        let answers = (0..rayon::current_num_threads()).map(|_| Apart(Mutex::default()));
        Self { rank, ranks, answers: answers.collect(), steps: Mutex::default() }
    }

    #[inline]
    pub fn share(&self, entry: Entry, width: usize) {
        let thread = rayon::current_thread_index().unwrap_or(0);
        self.answers[thread].0.lock().push((entry, width as u8));
    }

    pub fn share_step(&self, step: &Step) {
        self.steps.lock().push(step.clone());
    }

    pub fn take_answers(&self) -> Answers {
        self.answers.iter().flat_map(|answers| std::mem::take(&mut *answers.0.lock())).collect()
    }

    pub fn take_steps(&self) -> Vec<Step> {
        std::mem::take(&mut self.steps.lock())
    }
}
