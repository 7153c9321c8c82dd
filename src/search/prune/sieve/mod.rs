//! The sieve: the sets that a level is known to keep, arranged to answer whether one of them
//! subsumes a given set.
//!
//! Sets arrive one size at a time, and the few most common sizes hold nearly all of a level. So
//! each size gets a [`tree`] of its own, which is built on all threads and never changes.
//! [`features`] rule out nearly every member, in a tree's nodes and in the rows of a [`leaf`], and
//! the exact test decides on the rest. The answer depends only on the members and on their order.

mod batch;
mod features;
mod leaf;
#[cfg(test)]
mod tests;
mod tree;

use self::batch::Batch;
use self::leaf::{CAPACITY, Leaf};
use self::tree::Tree;
use crate::sets::{Line, Permutation, Set, prefetch};

/// What the caller knows a member by.
type Name = (u32, bool);
/// A member, and a permutation that takes its set into that of the query.
type Found = (Name, Permutation);

#[derive(Clone)]
#[repr(C)]
pub struct Member {
    features: Line,
    set: Set,
    name: Name,
}

impl Member {
    pub fn new(set: Set, name: Name) -> Self {
        Self { features: features::of(&set), set, name }
    }
}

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
}

impl Sieve {
    /// The memory that adding `count` members takes for a while, beside their sets' own.
    pub fn bytes(count: usize) -> usize {
        count * (2 * size_of::<Member>() + 32) + count.div_ceil(CAPACITY) * size_of::<Leaf>()
    }

    pub fn add(&mut self, mut members: Vec<Member>) {
        if members.is_empty() {
            return;
        }
        // Rare sizes share a leaf.
        if let Some(last) = self.trees.pop_if(|last| last.members.len() + members.len() <= CAPACITY)
        {
            members.extend(last.members);
        }
        self.trees.push(Tree::new(&members));
    }

    /// A subsumer for each set that has one. The largest members come first, as they most often
    /// are.
    pub fn find(&self, sets: &[Set]) -> Vec<Option<Found>> {
        Batch::search(sets, self.trees.iter().rev())
    }
}
