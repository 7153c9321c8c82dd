//! The sets that were useful lately, each in the order of channels in which it was useful.
//!
//! Sets in canonical form have their channels sorted by their ones, so a set that fits one of them
//! often fits the next as it stands. That needs no features and no matcher. The sets stand in a ring
//! of pages. Each [`Telling`] vector has a *row*, with one bit for each set that it can rule out, and
//! a search combines the rows that apply to its question. The rows take in a word of 64 sets at a time.
//! Until then a set has only its *signature*, which is its bit of every row.

use std::ops::Range;

use bytemuck::Zeroable;

use super::line::Line;
use super::telling::{Relation, Telling};
use crate::sets::lanes::{Block, Lanes, dispatch};
use crate::sets::set::BLOCK_WIDTH;
use crate::sets::tuning::{ASKED_SAMPLE, FEW_ALIGNED, RETELLING, SAMPLING, STORED_SAMPLE, TELLING};
use crate::sets::{Set, channels};

/// The sets of a page: one for each bit of a line.
const PAGE: usize = 512;
/// The most pages. A search keeps a line for each in a register.
const PAGES: usize = 4;

/// One bit for each slot.
type Row = [Line; PAGES];

/// Each set comes with a tag.
pub struct Aligned<T> {
    relation: Relation,
    capacity: usize,
    /// A search has one of these for each width and bound, and most never get a set.
    ring: Option<Box<Ring<T>>>,
}

impl<T: Copy> Aligned<T> {
    /// It holds at most `capacity` sets, rounded up to one, two or four pages.
    pub fn new(relation: Relation, capacity: usize) -> Self {
        Self { relation, capacity, ring: None }
    }

    /// A set that is in the relation to this one, channel for channel: of those in the newest page
    /// that has any, the one that was used last.
    pub fn find(&mut self, set: &Set) -> Option<(Set, T)> {
        self.ring.as_mut()?.find(set)
    }

    /// Adds a set. The oldest sets give way a page at a time.
    pub fn add(&mut self, set: &Set, tag: T) {
        if self.capacity > 0 {
            let new = || Box::new(Ring::new(self.relation, self.capacity));
            self.ring.get_or_insert_with(new).add(set, tag);
        }
    }
}

struct Ring<T> {
    relation: Relation,
    /// The slots: a power of two, and whole pages.
    capacity: usize,
    /// How many sets it has been given, and asked about.
    added: usize,
    clock: u32,
    telling: Vec<Telling>,
    /// For each of the telling vectors.
    rows: Vec<Row>,
    /// For each group of those, the signatures of the sets that the rows lack.
    signatures: Vec<[Block; 8]>,
    /// The slots that hold a set, and that the rows have.
    live: [Block; PAGES],
    /// For each slot: when its set was last used, the tag, and the bitmap.
    used: Vec<u32>,
    tags: Vec<T>,
    words: Vec<u64>,
    /// A sample of the latest questions.
    asked: Vec<Set>,
}

impl<T: Copy> Ring<T> {
    fn new(relation: Relation, capacity: usize) -> Self {
        Self {
            relation,
            capacity: capacity.next_power_of_two().clamp(PAGE, PAGES * PAGE),
            added: 0,
            clock: 0,
            telling: Vec::new(),
            rows: Vec::new(),
            signatures: Vec::new(),
            live: Default::default(),
            used: Vec::new(),
            tags: Vec::new(),
            words: Vec::new(),
            asked: Vec::new(),
        }
    }

    fn find(&mut self, set: &Set) -> Option<(Set, T)> {
        self.clock = self.clock.wrapping_add(1);
        if self.clock.is_multiple_of(SAMPLING) {
            match self.asked.len() < ASKED_SAMPLE {
                true => self.asked.push(set.clone()),
                false => self.asked[(self.clock / SAMPLING) as usize % ASKED_SAMPLE] = set.clone(),
            }
        }
        let (age, slot): (usize, usize) = dispatch!(V => self.scan::<V>(set))?;
        let (found, tag): (Set, T) = (self.set_in(slot, set.width()), self.tags[slot]);
        self.used[slot] = self.clock;
        // A set that answers from far back is entered again.
        if age > 1 {
            self.live.as_flattened_mut()[slot / 64] &= !(1 << (slot % 64));
            self.add(&found, tag);
        }
        Some((found, tag))
    }

    /// How many pages are newer than that of the answer, and its slot.
    #[inline(always)]
    fn scan<V: Lanes>(&self, set: &Set) -> Option<(usize, usize)> {
        let alive: [Block; PAGES] = self.filter::<V>(set);
        let (newest, pages): (usize, usize) = ((self.added - 1) / PAGE, self.capacity / PAGE);
        for age in 0..pages {
            let page: usize = newest.wrapping_sub(age) & (pages - 1);
            let mut latest: Option<(u32, usize)> = None;
            for word in channels((!V::load(&alive[page]).zero_words()).into()) {
                let mut bits: u64 = alive[page][word % 8];
                while bits != 0 {
                    let slot: usize = PAGE * page + 64 * word + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    if latest < Some((self.used[slot], slot)) && self.fits::<V>(slot, set) {
                        latest = Some((self.used[slot], slot));
                    }
                }
            }
            if let Some((_, slot)) = latest {
                return Some((age, slot));
            }
        }
        None
    }

    /// The slots that the rows do not rule out.
    #[inline(always)]
    fn filter<V: Lanes>(&self, set: &Set) -> [Block; PAGES] {
        let mut alive: [V; PAGES] = [V::splat(0); PAGES];
        for (alive, live) in alive.iter_mut().zip(&self.live) {
            *alive = V::load(live);
        }
        let (waiting, mut failing): (usize, [V; 8]) = (self.added % 64, [V::splat(0); 8]);
        for (group, rows) in self.rows.as_chunks::<64>().0.iter().enumerate() {
            let mut due: u64 = !self.signature::<V>(group, set);
            for (failing, signatures) in failing.iter_mut().zip(&self.signatures[group]) {
                *failing = failing.or(V::load(signatures).and(V::splat(due)));
            }
            while due != 0 {
                for (alive, row) in alive.iter_mut().zip(&rows[due.trailing_zeros() as usize % 64])
                {
                    *alive = alive.without(V::load(&row.0));
                }
                due &= due - 1;
            }
            let mut counts: V = V::splat(0);
            for alive in alive {
                counts = counts.add_halves(alive.count_words());
            }
            if counts.sum_words() <= FEW_ALIGNED {
                break;
            }
        }
        let mut blocks: [Block; PAGES] = Default::default();
        for (block, alive) in blocks.iter_mut().zip(alive) {
            *block = alive.block();
        }
        let mut passing: [u8; 8] = [0; 8];
        for (passing, failing) in passing.iter_mut().zip(failing) {
            *passing = failing.zero_words();
        }
        blocks.as_flattened_mut()[(self.added & (self.capacity - 1)) / 64] |=
            u64::from_le_bytes(passing) & ((1 << waiting) - 1);
        blocks
    }

    /// A bit for each vector of a group. It rules a stored set out, if the question lacks that bit.
    #[inline(always)]
    fn signature<V: Lanes>(&self, group: usize, set: &Set) -> u64 {
        let within: u64 = self.telling[group].within::<V>(set);
        if self.relation == Relation::Subsets { within } else { !within }
    }

    #[inline(always)]
    fn fits<V: Lanes>(&self, slot: usize, set: &Set) -> bool {
        let count: usize = set.words().len();
        let stored: &[u64] = &self.words[slot * count..][..count];
        let (small, large): (&[u64], &[u64]) = match self.relation {
            Relation::Subsets => (stored, set.words()),
            Relation::Supersets => (set.words(), stored),
        };
        let outside = |small: &[u64], large: &[u64]| {
            small.iter().zip(large).fold(0, |outside, (small, large)| outside | small & !large)
        };
        match (small.as_chunks::<4>(), large.as_chunks::<4>()) {
            (([], small), (_, large)) => outside(small, large) == 0,
            ((small, _), (large, _)) => small.iter().zip(large).all(|(a, b)| outside(a, b) == 0),
        }
    }

    #[inline(always)]
    fn set_in(&self, slot: usize, width: usize) -> Set {
        let count: usize = Set::word_count(width);
        Set::from_words(width, &self.words[slot * count..][..count])
    }

    fn add(&mut self, set: &Set, tag: T) {
        let slot: usize = self.added & (self.capacity - 1);
        if slot == self.tags.len() {
            self.used.push(self.clock);
            self.tags.push(tag);
            self.words.extend_from_slice(set.words());
        } else {
            if slot.is_multiple_of(PAGE) {
                self.live[slot / PAGE] = [0; 8];
            }
            (self.used[slot], self.tags[slot]) = (self.clock, tag);
            let count: usize = set.words().len();
            self.words[slot * count..][..count].copy_from_slice(set.words());
        }
        self.added += 1;
        let is_due: bool = match self.added < RETELLING {
            true => self.added > FEW_ALIGNED as usize && self.added.is_power_of_two(),
            false => self.added.is_multiple_of(RETELLING),
        };
        if slot % 64 == 63 {
            self.live.as_flattened_mut()[slot / 64] = u64::MAX;
        }
        if is_due { self.retell(set.width()) } else { self.enter(slot, set) }
    }

    /// Notes the set's signature, and completes the rows' word if this is its last slot.
    fn enter(&mut self, slot: usize, set: &Set) {
        dispatch!(V => for group in 0..self.telling.len() {
            let signature: u64 = self.signature::<V>(group, set);
            self.signatures[group].as_flattened_mut()[slot % 64] = signature;
            if slot % 64 == 63 {
                for (bit, row) in self.rows[64 * group..][..64].iter_mut().enumerate() {
                    let mut clear: [u8; 8] = [0; 8];
                    for (clear, signatures) in clear.iter_mut().zip(&self.signatures[group]) {
                        *clear = V::load(signatures).and(V::splat(1 << bit)).zero_words();
                    }
                    row[slot / PAGE].0[slot / 64 % 8] = !u64::from_le_bytes(clear);
                }
            }
        });
    }

    /// Chooses the telling vectors anew, and makes their rows. No set waits, unless all do.
    fn retell(&mut self, width: usize) {
        let slots: Range<usize> = 0..self.tags.len();
        let sample = slots.clone().step_by(slots.len().div_ceil(STORED_SAMPLE));
        let stored: Vec<Set> = sample.map(|slot| self.set_in(slot, width)).collect();
        let groups: usize = if width <= BLOCK_WIDTH { TELLING.0 } else { TELLING.1 };
        self.telling = Telling::choose(self.relation, &stored, &self.asked, groups);
        self.rows = vec![Row::zeroed(); 64 * self.telling.len()];
        self.signatures = vec![Default::default(); self.telling.len()];
        slots.for_each(|slot| self.enter(slot, &self.set_in(slot, width)));
    }
}
