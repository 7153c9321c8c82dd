//! All that the search has found out, shared by its threads.

use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use super::memo::{Known, Memo, SMALLEST_MEMO, UNBOUNDED};
use crate::search::Given;
use crate::search::bound::position::Position;
use crate::search::bound::tuning::{Caches, MARKED};
use crate::sets::{Index, MAX_WIDTH};

/// One thing for each width and bound.
pub struct Shelves<T>(Vec<T>);

const BOUNDS: usize = UNBOUNDED as usize + 1;

impl<T> Shelves<T> {
    pub fn new(make: impl Fn(usize) -> T) -> Self {
        Self((0..(MAX_WIDTH + 1) * BOUNDS).map(|place| make(place / BOUNDS)).collect())
    }

    pub fn iter(&self) -> impl Iterator<Item = ((usize, u8), &T)> {
        let shelf = |place| (place / BOUNDS, (place % BOUNDS) as u8);
        self.0.iter().enumerate().map(move |(place, thing)| (shelf(place), thing))
    }
}

impl<T> std::ops::Index<(usize, u8)> for Shelves<T> {
    type Output = T;

    fn index(&self, (width, bound): (usize, u8)) -> &T {
        &self.0[width * BOUNDS + usize::from(bound)]
    }
}

impl<T> std::ops::IndexMut<(usize, u8)> for Shelves<T> {
    fn index_mut(&mut self, (width, bound): (usize, u8)) -> &mut T {
        &mut self.0[width * BOUNDS + usize::from(bound)]
    }
}

/// For each width, the size of some sorting network.
pub type Ceilings = [u8; MAX_WIDTH + 1];

/// The mark of a position that another rank of the cluster is at.
const ELSEWHERE: u8 = 1 << 7;

pub struct Knowledge {
    pub memo: Memo,
    /// The sets that the successors rule has shown to need their bounds.
    pub lemmas: Shelves<Index>,
    pub given: Option<Given>,
    ceilings: Ceilings,
    /// For each hash of a position, how many threads are at work on it, and [`ELSEWHERE`].
    busy: Vec<AtomicU8>,
}

impl Knowledge {
    pub fn new(ceilings: Ceilings, given: Option<Given>, caches: Caches) -> Self {
        Self {
            memo: Memo::new(SMALLEST_MEMO),
            lemmas: Shelves::new(|width| Index::new(width, caches.is_lean)),
            given,
            ceilings,
            busy: (0..1 << 16).map(|_| AtomicU8::new(0)).collect(),
        }
    }

    #[inline]
    pub fn known(&self, position: &Position) -> Known {
        let width = position.width();
        let trivial =
            Known { lower: u8::from(width > 0), upper: self.ceilings[width], lemma: None };
        trivial.and(self.memo.get(position.key))
    }

    pub fn lemma_counts(&self) -> impl Iterator<Item = usize> {
        self.lemmas.iter().map(|(_, index)| index.len())
    }

    /// Whether some thread is at work on the position. It is only a hint.
    #[inline]
    pub fn is_busy(&self, position: &Position) -> bool {
        position.width() >= MARKED && self.busy[usize::from(position.key as u16)].load(Relaxed) != 0
    }

    /// Whether another rank is at the position with this key.
    pub fn is_busy_elsewhere(&self, key: u128) -> bool {
        self.busy[usize::from(key as u16)].load(Relaxed) & ELSEWHERE != 0
    }

    /// The hashes of the positions that this process is at.
    pub fn busy_here(&self) -> Vec<u16> {
        let here = |count: &AtomicU8| count.load(Relaxed) & !ELSEWHERE;
        // Nearly all stretches are idle, and one branch passes over each of those.
        let stretches = (0..=u16::MAX).step_by(32).zip(self.busy.as_chunks::<32>().0);
        let used = stretches.filter(|(_, counts)| counts.iter().map(here).fold(0, u8::max) > 0);
        let hashes = used.flat_map(|(first, counts)| (first..=u16::MAX).zip(counts));
        hashes.filter(|(_, count)| here(count) > 0).map(|(hash, _)| hash).collect()
    }

    pub fn mark_elsewhere(&self, hash: u16, is_busy: bool) {
        match (&self.busy[usize::from(hash)], is_busy) {
            (count, true) => count.fetch_or(ELSEWHERE, Relaxed),
            (count, false) => count.fetch_and(!ELSEWHERE, Relaxed),
        };
    }

    /// Marks a position as busy while `work` lasts, and tells that how many other threads are at
    /// it.
    pub fn busy_with<T>(&self, key: u128, work: impl FnOnce(u8) -> T) -> T {
        let count = &self.busy[usize::from(key as u16)];
        let result = work(count.fetch_add(1, Relaxed) & !ELSEWHERE);
        count.fetch_sub(1, Relaxed);
        result
    }
}
