//! The sets that were useful lately, searched from the latest back.
//!
//! A depth-first search asks about similar sets in a row, so these answer most of its questions from
//! the processor's cache. They stand in a ring of pages. A page holds its sharpest features column by
//! column, so that one comparison serves all its sets. A set that answers from far back is entered
//! again, which keeps the ring nearly in the order of last use.

use bytemuck::Zeroable;

use super::features::{Features, LINES, Line};
use super::{Query, Relation};
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::{Permutation, Set, prefetch};

/// The sets of a page: one for each byte of a line.
const PAGE: usize = 64;
/// The bytes of a word of the first line that have columns, sharpest first.
const KINDS: [usize; 7] = [2, 5, 7, 0, 3, 1, 4];
/// How many of those are compared before the first look at what is left.
const FIRST: usize = 3;
/// So few sets are quicker to test than to filter further.
const FEW: u32 = 2;

/// Each set comes with a tag.
pub struct Recent<T> {
    relation: Relation,
    /// The most pages.
    capacity: usize,
    pages: Vec<Box<Page<T>>>,
    /// The slot that the next set takes.
    hand: usize,
}

struct Page<T> {
    /// For each kind and each word, that feature of every set.
    columns: [[Line; 8]; KINDS.len()],
    /// The other lines of features, set by set.
    rows: [[Line; LINES - 1]; PAGE],
    /// One bit for each slot that holds a set.
    live: u64,
    tags: Vec<T>,
    words: Vec<u64>,
}

impl<T: Copy> Recent<T> {
    /// It holds at most `capacity` sets, rounded up to whole pages.
    pub fn new(relation: Relation, capacity: usize) -> Self {
        Self { relation, capacity: capacity.div_ceil(PAGE), pages: Vec::new(), hand: 0 }
    }

    /// A set in the relation to the query's, and the permutation that takes the smaller of the two
    /// into the larger.
    pub fn find(&mut self, query: &Query) -> Option<(Set, T, Permutation)> {
        let (slot, set, permutation) = dispatch!(V => self.scan::<V>(query))?;
        let (page, place) = (&mut self.pages[slot / PAGE], slot % PAGE);
        let (tag, slots) = (page.tags[place], PAGE * self.capacity);
        // It is entered again if a page of others has come since.
        if (self.hand + slots - 1 - slot) % slots >= PAGE {
            page.live &= !(1 << place);
            let mut features = Features::zeroed();
            features.0[1..].copy_from_slice(&page.rows[place]);
            for (&kind, columns) in KINDS.iter().zip(&page.columns) {
                for (word, column) in columns.iter().enumerate() {
                    features.0[0].bytes_mut()[8 * word + kind] = column.bytes()[place];
                }
            }
            self.enter(&features, &set, tag);
        }
        Some((set, tag, permutation))
    }

    /// The query's features, turned so that a fitting set is at or below them.
    #[inline(always)]
    fn turned(&self, query: &Query) -> Features {
        let mut features = query.features;
        if self.relation == Relation::Supersets {
            features.0.iter_mut().flat_map(|line| &mut line.0).for_each(|word| *word = !*word);
        }
        features
    }

    #[inline(always)]
    fn scan<V: Lanes>(&self, query: &Query) -> Option<(usize, Set, Permutation)> {
        let (asked, width) = (self.turned(query), query.counted.set.width());
        // Each feature in all the bytes of a word.
        let mut limits = [[0; 8]; KINDS.len()];
        for (limits, kind) in limits.iter_mut().zip(KINDS) {
            let mut bytes = V::load(&asked.0[0].0).shr_words(8 * kind as u32).and(V::splat(255));
            for bits in [8, 16, 32] {
                bytes = bytes.or(bytes.shl_words(bits));
            }
            *limits = bytes.block();
        }
        // One past the newest page.
        let mut number = self.hand.div_ceil(PAGE);
        for _ in 0..self.pages.len() {
            number = number.checked_sub(1).unwrap_or(self.pages.len() - 1);
            let page = &self.pages[number];
            let mut alive = page.filter::<V>(&limits);
            page.prefetch(alive, width);
            while let Some(place) = alive.checked_ilog2() {
                alive ^= 1 << place;
                let (place, mut excess) = (place as usize, V::splat(0));
                for (stored, asked) in page.rows[place].iter().zip(&asked.0[1..]) {
                    excess = excess.or(V::load(&stored.0).excess_bytes(V::load(&asked.0)));
                }
                if excess.is_zero() {
                    let words = Set::word_count(width);
                    let set = Set::from_words(width, &page.words[place * words..][..words]);
                    if let Some(permutation) = query.test(&set, self.relation) {
                        return Some((number * PAGE + place, set, permutation));
                    }
                }
            }
        }
        None
    }

    /// Adds the query's set. The oldest sets give way a page at a time.
    pub fn add(&mut self, query: &Query, tag: T) {
        self.enter(&self.turned(query), query.counted.set, tag);
    }

    fn enter(&mut self, features: &Features, set: &Set, tag: T) {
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
        for (&kind, columns) in KINDS.iter().zip(&mut page.columns) {
            for (word, column) in columns.iter_mut().enumerate() {
                column.bytes_mut()[place] = features.bytes()[8 * word + kind];
            }
        }
        page.rows[place].copy_from_slice(&features.0[1..]);
        page.live |= 1 << place;
        page.tags.push(tag);
        page.words.extend_from_slice(set.words());
        self.hand = (self.hand + 1) % (PAGE * self.capacity);
    }
}

impl<T> Page<T> {
    /// Starts to fetch the rows and the bitmaps of some sets.
    #[inline(always)]
    fn prefetch(&self, mut sets: u64, width: usize) {
        while sets != 0 {
            let place = sets.trailing_zeros() as usize;
            self.rows[place].iter().for_each(prefetch);
            prefetch(&self.words[place * Set::word_count(width)]);
            sets &= sets - 1;
        }
    }

    /// One bit for each set that the columns do not rule out.
    #[inline(always)]
    fn filter<V: Lanes>(&self, limits: &[[u64; 8]; KINDS.len()]) -> u64 {
        let mut alive = self.live;
        for kinds in [0..FIRST, FIRST..KINDS.len()] {
            let mut excess = V::splat(0);
            for (columns, limits) in self.columns[kinds.clone()].iter().zip(&limits[kinds]) {
                for (column, &limit) in columns.iter().zip(limits) {
                    excess = excess.or(V::load(&column.0).excess_bytes(V::splat(limit)));
                }
            }
            alive &= !V::splat(0).bytes_below(excess);
            if alive.count_ones() <= FEW {
                break;
            }
        }
        alive
    }
}
