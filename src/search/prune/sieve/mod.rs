//! The sieve: the sets that a level is known to keep, arranged to answer whether one of them
//! subsumes a given set.
//!
//! Sets arrive one size at a time, and the few most common sizes hold nearly all of a level. So
//! each size gets a [`tree`] of its own, which is built on all threads and never changes.
//! [`features`] rule out nearly every member, in a tree's nodes and in the rows of a [`leaf`], and
//! the exact test decides on the rest. The answer depends only on the members, their order and the
//! queries that the sieve was told to expect.

mod batch;
mod features;
mod leaf;
#[cfg(test)]
mod tests;
mod tree;

use rayon::prelude::*;

use self::batch::Batch;
use self::features::Features;
use self::leaf::{CAPACITY, Leaf};
use self::tree::Tree;
use crate::sets::{Line, Permutation, Set, prefetch};

/// What the caller knows a member by.
type Name = (u32, bool);
/// A member, and a permutation that takes its set into that of the query.
type Found = (Name, Permutation);

pub type Member = (Set, Name);

/// Starts to fetch both cache lines that a set lies across, without reading either.
#[inline(always)]
pub fn prefetch_whole(set: &Set) {
    prefetch(set);
    if let Some((_, end)) = std::slice::from_ref(set).split_last_chunk::<0>() {
        prefetch(end);
    }
}

#[derive(Default)]
pub struct Sieve {
    /// Oldest first.
    trees: Vec<Tree>,
    /// The sizes and the first features of some sets like those that it will be asked about.
    expected: Vec<(usize, Line)>,
}

impl Sieve {
    pub fn expecting(queries: impl ParallelIterator<Item = Set>) -> Self {
        let expected = queries.map(|set| (set.len(), features::of(&set)[0]));
        Self { trees: Vec::new(), expected: expected.collect() }
    }

    /// The memory that adding `count` members takes for a while, beside their sets' own.
    pub fn bytes(count: usize) -> usize {
        let each: usize = 2 * (size_of::<Member>() + size_of::<Features>()) + 32;
        count * each + count.div_ceil(CAPACITY) * size_of::<Leaf>()
    }

    /// Adds members of one size, which is above those so far.
    pub fn add(&mut self, mut members: Vec<Member>) {
        let Some(size) = members.first().map(|(set, _)| set.len()) else { return };
        // Rare sizes share a leaf.
        if let Some(last) = self.trees.pop_if(|last| last.members.len() + members.len() <= CAPACITY)
        {
            members.extend(last.members);
        }
        let larger = self.expected.iter().filter(|&&(other, _)| other > size);
        self.trees.push(Tree::new(&members, larger.map(|&(_, features)| features)));
    }

    /// A subsumer for each set that has one. The largest members come first, as they most often
    /// are.
    pub fn find(&self, sets: &[Set]) -> Vec<Option<Found>> {
        Batch::search(sets, self.trees.iter().rev())
    }
}
