//! The steps that a certificate has so far, and how to find one again.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use foldhash::fast::FixedState;
use parking_lot::Mutex;

use crate::search::bound::memory::{Allowance, Shelves};
use crate::search::bound::prove::Halt;
use crate::sets::{Index, Permutation, Query, Set};

/// A step that is in the certificate, or on its way there.
#[derive(Clone)]
pub struct Written {
    /// As [`file`](super::file) explains it.
    pub name: u32,
    pub bound: u8,
    pub set: Set,
}

/// A premise's step and flag, and the vector that makes the new channel vary, or 0 if it is settled.
pub type Widening = (u32, bool, u16);

/// The steps that need not be written again.
pub struct Directory {
    /// The sets of the steps, and for each of them its step's name.
    sets: Shelves<Index>,
    steps: Table<1>,
    /// How many more sets it may take. A step that it lacks may be written again.
    vacancies: AtomicU64,
    /// For each lemma, the lemma that was written for it and the name of that step.
    lemmas: Table<2>,
    /// The steps that add a channel to another.
    widened: Mutex<HashMap<Widening, u32, FixedState>>,
    /// With more entries than this, `widened` starts afresh.
    most_widened: u64,
}

impl Directory {
    pub fn new(Allowance { caches, steps }: Allowance) -> Self {
        let (sets, widened) =
            (Shelves::new(|width| Index::new(width, caches.is_lean)), Mutex::default());
        Self {
            sets,
            steps: Table::default(),
            vacancies: steps.into(),
            lemmas: Table::default(),
            widened,
            most_widened: steps.max(1 << 12),
        }
    }

    /// A step for this bound, whether to complement its set, and how to permute it then, to take it
    /// into the query's set.
    pub fn find(&self, query: &Query, bound: u8) -> Option<(Written, bool, Permutation)> {
        let shelf = (query.set().width(), bound);
        let ((set, place, permutation), turn) = self.sets[shelf].find_either(0, query)?;
        let [name] = self.steps.get(shelf, place)?;
        Some((Written { name, bound, set }, turn, permutation))
    }

    pub fn enter(&self, step: &Written) {
        if self.vacancies.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_ok() {
            let shelf = (step.set.width(), step.bound);
            let place = self.sets[shelf].insert(&Query::of(&step.set));
            self.steps.insert(shelf, place, [step.name]);
        }
    }

    /// The name of the step that adds a channel to a premise, which `write` gives if need be.
    pub fn widened(
        &self,
        premise: Widening,
        write: impl FnOnce() -> Result<u32, Halt>,
    ) -> Result<u32, Halt> {
        let mut widened = self.widened.lock();
        if widened.len() as u64 > self.most_widened {
            widened.clear();
        }
        match widened.get(&premise) {
            Some(&name) => Ok(name),
            None => write().inspect(|&name| _ = widened.insert(premise, name)),
        }
    }

    pub fn lemma(&self, shelf: (usize, u8), lemma: u32) -> Option<[u32; 2]> {
        self.lemmas.get(shelf, lemma)
    }

    pub fn enter_lemma(&self, shelf: (usize, u8), lemma: u32, entry: [u32; 2]) {
        self.lemmas.insert(shelf, lemma, entry);
    }
}

/// `N` numbers for some of the sets of each index.
struct Table<const N: usize>(Shelves<Mutex<Vec<[u32; N]>>>);

impl<const N: usize> Default for Table<N> {
    fn default() -> Self {
        Self(Shelves::new(|_| Mutex::default()))
    }
}

impl<const N: usize> Table<N> {
    /// No step has this name.
    const ABSENT: [u32; N] = [u32::MAX; N];

    fn get(&self, shelf: (usize, u8), place: u32) -> Option<[u32; N]> {
        self.0[shelf].lock().get(place as usize).copied().filter(|&entry| entry != Self::ABSENT)
    }

    fn insert(&self, shelf: (usize, u8), place: u32, entry: [u32; N]) {
        let mut entries = self.0[shelf].lock();
        let length = entries.len().max(place as usize + 1);
        entries.resize(length, Self::ABSENT);
        entries[place as usize] = entry;
    }
}
