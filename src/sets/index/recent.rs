//! A few hundred sets that were useful lately, searched one by one.
//!
//! A depth-first search asks about similar sets in a row, so these answer most of its questions from
//! the processor's cache. The clock algorithm chooses which set gives way to a new one.

use super::features::{LINES, Line};
use super::{Query, Relation};
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::{Permutation, Set};

/// How many sets are filtered at a time, without a branch.
const BATCH: usize = 32;

/// Each set comes with a tag.
pub struct Recent<T> {
    relation: Relation,
    capacity: usize,
    /// For each line of features, that line of every set.
    lines: [Vec<Line>; LINES],
    entries: Vec<Entry<T>>,
    /// The entry that the clock looks at next. The newest is the one before it.
    hand: usize,
}

struct Entry<T> {
    set: Set,
    tag: T,
    used: bool,
}

impl<T: Copy> Recent<T> {
    pub fn new(relation: Relation, capacity: usize) -> Self {
        Self { relation, capacity, lines: Default::default(), entries: Vec::new(), hand: 0 }
    }

    /// A set in the relation to the query's, and the permutation that takes the smaller of the two
    /// into the larger. Newer sets are tried first.
    pub fn find(&mut self, query: &Query) -> Option<(&Set, T, Permutation)> {
        let (place, permutation) = dispatch!(V => match self.relation {
            Relation::Subsets => self.scan::<V>(query, Relation::Subsets),
            Relation::Supersets => self.scan::<V>(query, Relation::Supersets),
        })?;
        let entry = &mut self.entries[place];
        entry.used = true;
        Some((&entry.set, entry.tag, permutation))
    }

    #[inline(always)]
    fn scan<V: Lanes>(&self, query: &Query, relation: Relation) -> Option<(usize, Permutation)> {
        let [sharpest, others @ ..] = &self.lines;
        for range in [0..self.hand, self.hand..self.entries.len()] {
            let mut end = range.end;
            for batch in sharpest[range].rchunks(BATCH) {
                end -= batch.len();
                let (mut places, mut count) = ([0; BATCH], 0);
                for (place, line) in batch.iter().enumerate().rev() {
                    places[count % BATCH] = (end + place) as u32;
                    count += usize::from(fits::<V>(line, &query.features.0[0], relation));
                }
                let mut left = 0;
                for passed in 0..count {
                    let place = places[passed % BATCH];
                    let mut all = true;
                    for (lines, asked) in others.iter().zip(&query.features.0[1..]) {
                        all &= fits::<V>(&lines[place as usize], asked, relation);
                    }
                    places[left % BATCH] = place;
                    left += usize::from(all);
                }
                for place in places[..left].iter().map(|&place| place as usize) {
                    if let Some(permutation) = query.test::<V>(&self.entries[place].set, relation) {
                        return Some((place, permutation));
                    }
                }
            }
        }
        None
    }

    pub fn add(&mut self, query: &Query, tag: T) {
        let entry = Entry { set: query.set.clone(), tag, used: false };
        let lines = self.lines.iter_mut().zip(query.features.0);
        if self.entries.len() < self.capacity {
            lines.for_each(|(lines, line)| lines.push(line));
            self.entries.push(entry);
        } else {
            while std::mem::take(&mut self.entries[self.hand].used) {
                self.hand = (self.hand + 1) % self.capacity;
            }
            lines.for_each(|(lines, line)| lines[self.hand] = line);
            self.entries[self.hand] = entry;
        }
        self.hand = (self.hand + 1) % self.capacity;
    }
}

#[inline(always)]
fn fits<V: Lanes>(stored: &Line, asked: &Line, relation: Relation) -> bool {
    let (small, large) = relation.order(V::load(&stored.0), V::load(&asked.0));
    large.bytes_below(small) == 0
}
