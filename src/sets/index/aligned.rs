//! The sets that were useful lately, each in the order of channels in which it was useful.
//!
//! Sets in canonical form have their channels sorted by their ones, so a set that fits one of them
//! often fits the next as it stands. That needs no features and no matcher. A page has a *row* for
//! each vector, with one bit for each of its sets, and a search combines the rows of the vectors on
//! which a set could fail. Past 9 channels, the rows stand for the vectors of the lowest 9.

use bytemuck::Zeroable;

use super::line::Line;
use crate::sets::lanes::{Block, Lanes, dispatch};
use crate::sets::set::BLOCK_WIDTH;
use crate::sets::{Set, channels};

/// The sets of a page: one for each bit of a line.
const PAGE: usize = 512;

/// What a search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Subsets,
    Supersets,
}

/// Each set comes with a tag.
pub struct Aligned<T> {
    relation: Relation,
    /// The most pages.
    capacity: usize,
    /// Oldest first.
    pages: Vec<Page<T>>,
    /// Counts the sets found.
    clock: u32,
}

struct Page<T> {
    /// For each vector, the sets that have it.
    rows: Vec<Line>,
    /// The vectors whose rows can rule out a set.
    telling: Block,
    /// One bit for each slot that holds a set.
    live: Block,
    /// When each set was last used.
    used: Vec<u32>,
    tags: Vec<T>,
    words: Vec<u64>,
}

impl<T: Copy> Aligned<T> {
    /// It holds at most `capacity` sets, rounded up to whole pages.
    pub fn new(relation: Relation, capacity: usize) -> Self {
        Self { relation, capacity: capacity.div_ceil(PAGE), pages: Vec::new(), clock: 0 }
    }

    /// A set that is in the relation to this one, channel for channel: of those in the newest page
    /// that has any, the one that was used last.
    pub fn find(&mut self, set: &Set) -> Option<(Set, T)> {
        let (number, slot, found) = dispatch!(V => match self.relation {
            Relation::Subsets => self.scan::<V, true>(set),
            Relation::Supersets => self.scan::<V, false>(set),
        })?;
        let age = self.pages.len() - 1 - number;
        let page = &mut self.pages[number];
        let tag = page.tags[slot];
        self.clock = self.clock.wrapping_add(1);
        page.used[slot] = self.clock;
        // A set that answers from far back is entered again.
        if age > 1 {
            page.live[slot / 64] &= !(1 << (slot % 64));
            self.add(&found, tag);
        }
        Some((found, tag))
    }

    #[inline(always)]
    fn scan<V: Lanes, const SUBSETS: bool>(&self, set: &Set) -> Option<(usize, usize, Set)> {
        let (folded, words) = (folded(set), set.words().len());
        for (number, page) in self.pages.iter().enumerate().rev() {
            let mut alive = page.filter::<V, SUBSETS>(&folded, words.min(8));
            while let Some(slot) = page.last_used::<V>(&alive) {
                let stored = Set::from_words(set.width(), &page.words[slot * words..][..words]);
                let (small, large) = if SUBSETS { (&stored, set) } else { (set, &stored) };
                if small.is_subset_on::<V>(large) {
                    return Some((number, slot, stored));
                }
                alive[slot / 64] ^= 1 << (slot % 64);
            }
        }
        None
    }

    /// Adds a set. The oldest sets give way a page at a time.
    pub fn add(&mut self, set: &Set, tag: T) {
        if self.capacity == 0 {
            return;
        }
        if self.pages.last().is_none_or(|page| page.tags.len() == PAGE) {
            if self.pages.len() == self.capacity {
                self.pages.remove(0);
            }
            let rows = vec![Line::zeroed(); 1 << set.width().clamp(6, BLOCK_WIDTH)];
            let (tags, words) = (Vec::new(), Vec::new());
            self.pages.push(Page {
                rows,
                telling: [0; 8],
                live: [0; 8],
                used: Vec::new(),
                tags,
                words,
            });
        }
        let page = self.pages.last_mut().expect("there is a page with a free slot");
        let (place, bit) = (page.tags.len() / 64 % 8, 1 << (page.tags.len() % 64));
        for ((mut vectors, telling), rows) in
            folded(set).into_iter().zip(&mut page.telling).zip(page.rows.as_chunks_mut::<64>().0)
        {
            *telling |= if self.relation == Relation::Subsets { vectors } else { !vectors };
            while vectors != 0 {
                rows[vectors.trailing_zeros() as usize % 64].0[place] |= bit;
                vectors &= vectors - 1;
            }
        }
        page.live[place] |= bit;
        page.tags.push(tag);
        page.used.push(self.clock);
        page.words.extend_from_slice(set.words());
    }
}

impl<T> Page<T> {
    /// One bit for each set that the rows do not rule out, for a set that has so many `words`.
    #[inline(always)]
    fn filter<V: Lanes, const SUBSETS: bool>(&self, set: &Block, words: usize) -> Block {
        let mut alive = V::load(&self.live);
        // Most sets have the last vectors, which are nearly sorted, and few have the first.
        for step in 0..words {
            let word = if SUBSETS { words - 1 - step } else { step };
            let mut vectors = self.telling[word] & if SUBSETS { !set[word] } else { set[word] };
            let rows = &self.rows.as_chunks::<64>().0[word];
            while vectors != 0 {
                let row = V::load(&rows[vectors.trailing_zeros() as usize % 64].0);
                alive = if SUBSETS { alive.without(row) } else { alive.and(row) };
                vectors &= vectors - 1;
            }
            if alive.is_zero() {
                break;
            }
        }
        alive.block()
    }

    /// Of some slots, the one whose set was used last.
    #[inline(always)]
    fn last_used<V: Lanes>(&self, slots: &Block) -> Option<usize> {
        let mut latest = None;
        for word in channels((!V::load(slots).zero_words()).into()) {
            let mut bits = slots[word % 8];
            while bits != 0 {
                let slot = 64 * word + bits.trailing_zeros() as usize;
                latest = latest.max(Some((self.used[slot], slot)));
                bits &= bits - 1;
            }
        }
        latest.map(|(_, slot)| slot)
    }
}

/// What the set's vectors are on the channels of one block.
#[inline(always)]
fn folded(set: &Set) -> Block {
    set.blocks().iter().fold([0; 8], |all, block| std::array::from_fn(|k| all[k] | block[k]))
}
