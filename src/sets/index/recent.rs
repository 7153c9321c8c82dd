//! A few hundred sets that were useful lately, searched one by one.
//!
//! A depth-first search asks about similar sets in a row, so these answer most of its questions from
//! the processor's cache. The clock algorithm chooses which set gives way to a new one.

use super::features::{LINES, Line};
use super::{Query, Relation};
use crate::sets::Set;
use crate::sets::lanes::{Lanes, dispatch};

/// The line of features that rules out the most sets.
const SHARPEST: usize = LINES - 1;

/// Each set comes with a tag.
pub struct Recent<T> {
    relation: Relation,
    capacity: usize,
    sharpest: Vec<Line>,
    entries: Vec<Entry<T>>,
    /// The entry that the clock looks at next. The newest is the one before it.
    hand: usize,
}

struct Entry<T> {
    features: super::Features,
    set: Set,
    tag: T,
    used: bool,
}

impl<T: Copy> Recent<T> {
    pub fn new(relation: Relation, capacity: usize) -> Self {
        Self { relation, capacity, sharpest: Vec::new(), entries: Vec::new(), hand: 0 }
    }

    /// A set in the relation to the query's, up to a permutation. Newer sets are tried first.
    pub fn find(&mut self, query: &Query) -> Option<(&Set, T)> {
        let place = dispatch!(V => match self.relation {
            Relation::Subsets => self.scan::<V>(query, Relation::Subsets),
            Relation::Supersets => self.scan::<V>(query, Relation::Supersets),
        })?;
        let entry = &mut self.entries[place];
        entry.used = true;
        Some((&entry.set, entry.tag))
    }

    #[inline(always)]
    fn scan<V: Lanes>(&self, query: &Query, relation: Relation) -> Option<usize> {
        let asked = V::load(&query.features.0[SHARPEST].0);
        for range in [0..self.hand, self.hand..self.entries.len()] {
            for (place, line) in range.clone().zip(&self.sharpest[range]).rev() {
                let (small, large) = relation.order(V::load(&line.0), asked);
                if large.bytes_below(small) != 0 {
                    continue;
                }
                let entry = &self.entries[place];
                let (small, large) = relation.order(&entry.features, &query.features);
                if small.at_most::<V>(large) && query.is_related::<V>(&entry.set, relation) {
                    return Some(place);
                }
            }
        }
        None
    }

    pub fn add(&mut self, query: &Query, tag: T) {
        let entry = Entry { features: query.features, set: query.set.clone(), tag, used: false };
        let line = entry.features.0[SHARPEST];
        if self.entries.len() < self.capacity {
            self.sharpest.push(line);
            self.entries.push(entry);
        } else {
            while std::mem::take(&mut self.entries[self.hand].used) {
                self.hand = (self.hand + 1) % self.capacity;
            }
            (self.sharpest[self.hand], self.entries[self.hand]) = (line, entry);
        }
        self.hand = (self.hand + 1) % self.capacity;
    }
}
