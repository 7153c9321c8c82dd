//! What is known of each position, by fingerprint, in a table that threads share without a lock.
//!
//! The table is a cache. A crowded stretch loses an entry and a race loses an update, which only
//! costs the time to work it out again. Each value carries bits of its fingerprint, so a value read
//! beside another entry's tag counts as absent. Tag and value compare 83 bits of the fingerprint.
//! Two sets that share them can mislead the search, but not a certificate, whose every premise is
//! matched on the sets themselves.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use crate::sets::{Table, prefetch};

/// No bound that the memo holds is higher. As an upper bound it says nothing.
pub const UNBOUNDED: u8 = 63;
/// The bytes that a memo begins with, and never falls below.
pub const SMALLEST_MEMO: usize = 1 << 20;

/// The table is resized one part at a time, so that it never takes much more than its size.
const PARTS: usize = 16;
/// How many lines from its first one an entry may lie.
const REACH: usize = 5;

/// `lower <= s(X) <= upper`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Known {
    pub lower: u8,
    pub upper: u8,
    /// The number of the lemma, of this width and the bound `lower`, that lies within X.
    pub lemma: Option<u32>,
}

impl Known {
    pub const NOTHING: Self = Self { lower: 0, upper: UNBOUNDED, lemma: None };

    pub fn at_least(lower: u8) -> Self {
        Self { lower: lower.min(UNBOUNDED), ..Self::NOTHING }
    }

    pub fn by_lemma(lower: u8, number: u32) -> Self {
        Self { lemma: Some(number), ..Self::at_least(lower) }
    }

    pub fn below(bound: u8) -> Self {
        Self { upper: bound - 1, ..Self::NOTHING }
    }

    /// What the two say together.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        let higher = std::hint::select_unpredictable(other.lower > self.lower, other, self);
        Self { upper: self.upper.min(other.upper), ..higher }
    }

    /// Whether s(X) >= `bound`, if this tells.
    #[inline]
    pub fn answer(self, bound: u8) -> Option<bool> {
        (self.lower >= bound || self.upper < bound).then_some(self.lower >= bound)
    }
}

/// A tag, which is 0 in a free slot, and a value. Checkpoints hold entries in this form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Entry(pub [u64; 2]);

/// The bits of a value that repeat bits of the fingerprint.
const CHECK: u64 = u64::MAX << 44;

impl Entry {
    #[inline]
    pub fn new(key: u128, known: Known) -> Self {
        Self([(key >> 64) as u64 | 1, key as u64 & CHECK]).saying(known)
    }

    #[inline]
    pub fn saying(self, known: Known) -> Self {
        let bounds = u64::from(known.lower) << 6 | u64::from(known.upper);
        let lemma = u64::from(known.lemma.unwrap_or(u32::MAX));
        Self([self.0[0], self.0[1] & CHECK | bounds << 32 | lemma])
    }

    #[inline]
    pub fn known(self) -> Known {
        let value = self.0[1];
        let lemma = Some(value as u32).filter(|&lemma| lemma != u32::MAX);
        Known { lower: (value >> 38) as u8 & 63, upper: (value >> 32) as u8 & 63, lemma }
    }

    /// What the slot says, unless it belongs to another entry.
    #[inline]
    fn held_in(self, slot: &Slot) -> Option<Known> {
        let value = slot[1].load(Relaxed);
        (slot[0].load(Relaxed) == self.0[0] && (value ^ self.0[1]) & CHECK == 0)
            .then(|| Self([self.0[0], value]).known())
    }

    #[inline]
    fn store(self, slot: &Slot) {
        slot[1].store(self.0[1], Relaxed);
        slot[0].store(self.0[0], Relaxed);
    }
}

type Slot = [AtomicU64; 2];

#[derive(bytemuck::Zeroable)]
#[repr(align(64))]
struct Line([Slot; 4]);

struct Part(Table<Line>);

impl Part {
    fn new(table_bytes: usize) -> Self {
        Self(Table::new((table_bytes / PARTS / size_of::<Line>()).max(2 * REACH)))
    }

    /// The lines where a tag may lie. Its top bits chose the part, and those below choose these.
    #[inline]
    fn stretch(&self, tag: u64) -> &[Line] {
        let first = (u128::from(tag << PARTS.ilog2()) * (self.0.len() - REACH) as u128) >> 64;
        &self.0[first as usize..][..REACH]
    }

    /// The slot that has this tag, or else the first free one.
    #[inline]
    fn slot(&self, tag: u64) -> Option<&Slot> {
        self.stretch(tag).iter().find_map(|line| {
            let fits = |place: usize| {
                let held = line.0[place][0].load(Relaxed);
                usize::from((held == tag) | (held == 0)) << place
            };
            line.0.get((fits(0) | fits(1) | fits(2) | fits(3)).trailing_zeros() as usize)
        })
    }

    fn slots(&self) -> impl Iterator<Item = &Slot> + Clone {
        self.0.iter().flat_map(|line| &line.0)
    }
}

pub struct Memo {
    parts: [Part; PARTS],
}

impl Memo {
    pub const ENTRY_BYTES: usize = size_of::<Slot>();

    pub fn new(bytes: usize) -> Self {
        Self { parts: std::array::from_fn(|_| Part::new(bytes)) }
    }

    pub fn bytes(&self) -> usize {
        PARTS * self.parts[0].0.len() * size_of::<Line>()
    }

    /// The share of the slots that are in use, from a sample.
    pub fn load(&self) -> f64 {
        let slots = self.parts[0].slots().take(1024);
        slots.clone().filter(|[tag, _]| tag.load(Relaxed) != 0).count() as f64
            / slots.count() as f64
    }

    /// Moves the entries, or those that fit, to a table of another size.
    pub fn resize(&mut self, bytes: usize) {
        for group in self.parts.chunks_mut(rayon::current_num_threads().min(PARTS / 4)) {
            group.par_iter_mut().for_each(|part| {
                let old = std::mem::replace(part, Part::new(bytes));
                for slot in old.slots() {
                    let entry = Entry(slot.each_ref().map(|word| word.load(Relaxed)));
                    if entry.0[0] != 0
                        && let Some(slot) = part.slot(entry.0[0])
                    {
                        entry.store(slot);
                    }
                }
            });
        }
    }

    #[inline]
    fn part(&self, tag: u64) -> &Part {
        &self.parts[(tag >> (64 - PARTS.ilog2())) as usize]
    }

    #[inline]
    pub fn prefetch(&self, key: u128) {
        let tag = (key >> 64) as u64;
        prefetch(&self.part(tag).stretch(tag | 1)[0]);
    }

    #[inline]
    pub fn get(&self, key: u128) -> Known {
        let entry = Entry::new(key, Known::NOTHING);
        let slot = self.part(entry.0[0]).slot(entry.0[0]);
        slot.and_then(|slot| entry.held_in(slot)).unwrap_or(Known::NOTHING)
    }

    /// Learns many entries, faster than one by one.
    pub fn learn_all(&self, entries: &[Entry]) {
        for batch in entries.chunks(16) {
            batch.iter().for_each(|entry| self.prefetch(u128::from(entry.0[0]) << 64));
            batch.iter().for_each(|&entry| self.learn(entry));
        }
    }

    /// Adds to what is known.
    #[inline]
    pub fn learn(&self, news: Entry) {
        let [tag, _] = news.0;
        let part = self.part(tag);
        let evicted = || &part.stretch(tag)[0].0[(tag >> 1) as usize % 4];
        let slot = part.slot(tag).unwrap_or_else(evicted);
        news.held_in(slot).map_or(news, |old| news.saying(old.and(news.known()))).store(slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_evicted_entry_leaves_nothing_to_the_one_that_replaces_it() {
        let (mut rng, memo) = (fastrand::Rng::with_seed(2), Memo::new(0));
        for _ in 0..20_000 {
            // All these keys have the same bits for the value to repeat.
            let (key, known) = (u128::from(rng.u64(..)) << 64, Known::at_least(rng.u8(1..60)));
            memo.learn(Entry::new(key, known));
            assert_eq!(memo.get(key), known);
        }
    }

    #[test]
    fn a_memo_may_forget_but_never_misremembers() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut fact = || {
            let lemma = rng.bool().then(|| rng.u32(..1 << 30));
            (rng.u128(..), Known { lower: rng.u8(1..30), upper: rng.u8(30..63), lemma })
        };
        let facts: Vec<_> = std::iter::repeat_with(&mut fact).take(20_000).collect();
        let mut memo = Memo::new(1 << 20);
        for &(key, known) in &facts {
            memo.learn(Entry::new(key, Known::below(known.upper + 1)));
            memo.learn(Entry::new(key, Known { upper: UNBOUNDED, ..known }));
        }
        let mut remembered_in = |bytes| {
            memo.resize(bytes);
            let answers = facts.iter().map(|&(key, known)| (memo.get(key), known));
            let answers = answers.filter(|&(got, _)| got != Known::NOTHING);
            answers.inspect(|(got, known)| assert_eq!(got, known)).count()
        };
        assert_eq!(remembered_in(4 << 20), facts.len());
        assert!((3000..=4096).contains(&remembered_in(64 << 10)));
    }
}
