//! The sets that were useful lately, searched from the latest back, in any order of their channels.
//!
//! A depth-first search asks about similar sets in a row, so these answer many of its questions
//! from the processor's cache. They stand in a ring of pages. A page holds its sharpest features
//! column by column, so that one comparison serves all its sets. A set that answers from far back
//! is entered again, which keeps the ring nearly in the order of last use.

use bytemuck::Zeroable;

use super::Query;
use super::line::Line;
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::tuning::{COLUMNS, FEW_IN_A_PAGE, STAGE};
use crate::sets::{Permutation, Set};

/// The sets of a page: one for each byte of a line.
const PAGE: usize = 64;

/// Each set comes with a tag.
pub struct Recent<T> {
    /// The most pages.
    capacity: usize,
    pages: Vec<Box<Page<T>>>,
    /// The slot that the next set takes.
    hand: usize,
}

struct Page<T> {
    columns: [Line; COLUMNS],
    /// All the features, set by set.
    rows: [Line; PAGE],
    /// One bit for each slot that holds a set.
    live: u64,
    tags: Vec<T>,
    words: Vec<u64>,
}

impl<T: Copy> Recent<T> {
    /// It holds at most `capacity` sets, rounded up to whole pages.
    pub fn new(capacity: usize) -> Self {
        Self { capacity: capacity.div_ceil(PAGE), pages: Vec::new(), hand: 0 }
    }

    /// A subset of the query's set, and the permutation that takes it there.
    pub fn find(&mut self, query: &Query) -> Option<(Set, T, Permutation)> {
        let (slot, set, permutation) = dispatch!(V => self.scan::<V>(query))?;
        let (page, place) = (&mut self.pages[slot / PAGE], slot % PAGE);
        let (tag, features, slots) = (page.tags[place], page.rows[place], PAGE * self.capacity);
        // It is entered again if a page of others has come since.
        if (self.hand + slots - 1 - slot) % slots >= PAGE {
            page.live &= !(1 << place);
            self.enter(&features, &set, tag);
        }
        Some((set, tag, permutation))
    }

    #[inline(always)]
    fn scan<V: Lanes>(&self, query: &Query) -> Option<(usize, Set, Permutation)> {
        let width = query.counted.set.width();
        // Each feature in all the bytes of a word.
        let mut limits = [0; COLUMNS];
        for (limit, &feature) in limits.iter_mut().zip(query.features.bytes()) {
            *limit = u64::from_le_bytes([feature; 8]);
        }
        // One past the newest page.
        let mut number = self.hand.div_ceil(PAGE);
        for _ in 0..self.pages.len() {
            number = number.checked_sub(1).unwrap_or(self.pages.len() - 1);
            let page = &self.pages[number];
            let mut alive = page.filter::<V>(&limits);
            while let Some(place) = alive.checked_ilog2() {
                alive ^= 1 << place;
                let (place, words) = (place as usize, Set::word_count(width));
                if page.rows[place].at_most::<V>(&query.features) {
                    let set = Set::from_words(width, &page.words[place * words..][..words]);
                    if let Some(permutation) = query.test(&set) {
                        return Some((number * PAGE + place, set, permutation));
                    }
                }
            }
        }
        None
    }

    /// Adds the query's set. The oldest sets give way a page at a time.
    pub fn add(&mut self, query: &Query, tag: T) {
        if self.capacity > 0 {
            self.enter(&query.features, query.counted.set, tag);
        }
    }

    fn enter(&mut self, features: &Line, set: &Set, tag: T) {
        let (number, place) = (self.hand / PAGE, self.hand % PAGE);
        if number == self.pages.len() {
            let (columns, rows) = (Zeroable::zeroed(), Zeroable::zeroed());
            let (tags, words) = (Vec::with_capacity(PAGE), Vec::new());
            self.pages.push(Box::new(Page { columns, rows, live: 0, tags, words }));
        }
        let page = &mut *self.pages[number];
        if place == 0 {
            page.live = 0;
            page.tags.clear();
            page.words.clear();
        }
        for (column, &feature) in page.columns.iter_mut().zip(features.bytes()) {
            column.bytes_mut()[place] = feature;
        }
        page.rows[place] = *features;
        page.live |= 1 << place;
        page.tags.push(tag);
        page.words.extend_from_slice(set.words());
        self.hand = (self.hand + 1) % (PAGE * self.capacity);
    }
}

impl<T> Page<T> {
    /// One bit for each set that the columns do not rule out.
    #[inline(always)]
    fn filter<V: Lanes>(&self, limits: &[u64; COLUMNS]) -> u64 {
        let mut alive = self.live;
        let stages = self.columns.as_chunks::<STAGE>().0.iter().zip(limits.as_chunks::<STAGE>().0);
        for (columns, limits) in stages {
            let mut excess = V::splat(0);
            for (column, &limit) in columns.iter().zip(limits) {
                excess = excess.or(V::load(&column.0).excess_bytes(V::splat(limit)));
            }
            alive &= !V::splat(0).bytes_below(excess);
            if alive.count_ones() <= FEW_IN_A_PAGE {
                break;
            }
        }
        alive
    }
}
