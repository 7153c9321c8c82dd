//! A growing collection of sets that answers: is one of them a subset of this set, up to a
//! permutation?
//!
//! [`features`] rule out nearly all the sets, and the matcher decides on the rest. New sets wait in
//! a short list, which then becomes a [`tree`], and trees of like size merge. A tree never changes,
//! so threads search and merge without a lock: they take one only to read or replace the list of
//! trees. The same calls in the same order give the same answers.
//!
//! [`aligned`] and [`recent`] answer the same question for the few sets that one thread used last.

mod aligned;
pub mod features;
mod leaf;
mod line;
mod query;
mod recent;
mod split;
mod telling;
#[cfg(test)]
mod tests;
mod tree;
mod walk;

use std::ops::Range;
use std::sync::Arc;

use parking_lot::RwLock;

pub use self::aligned::Aligned;
pub use self::line::Line;
pub use self::query::Query;
pub use self::recent::Recent;
pub use self::split::split;
pub use self::telling::Relation;
use self::tree::Tree;
use super::lanes::dispatch;
use super::{Permutation, Set, with_huge_pages};
use crate::sets::tuning::{RATIO, WAITING};

/// A stored set, its number, and the permutation that takes it into the query's set.
pub type Found = (Set, u32, Permutation);

/// Sets are numbered from 0 in the order in which they were added.
pub struct Index {
    width: usize,
    /// Whether the trees do without the features of single sets, which are half of their bytes.
    is_lean: bool,
    state: RwLock<State>,
}

#[derive(Default)]
struct State {
    /// Oldest first, over consecutive numbers.
    trees: Arc<Vec<Arc<Tree>>>,
    /// The numbers of the sets whose trees some thread is merging.
    merging: Vec<Range<u32>>,
    waiting: Vec<Set>,
    waiting_features: Vec<Line>,
}

impl State {
    /// The number of the first waiting set.
    fn settled(&self) -> u32 {
        self.trees.last().map_or(0, |tree| tree.numbers().end)
    }

    fn find_waiting(&self, query: &Query) -> Option<Found> {
        dispatch!(V => {
            for (place, features) in self.waiting_features.iter().enumerate().rev() {
                if features.at_most::<V>(&query.features)
                    && let Some(permutation) = query.test(&self.waiting[place])
                {
                    let number = self.settled() + place as u32;
                    return Some((self.waiting[place].clone(), number, permutation));
                }
            }
            None
        })
    }
}

fn get_from(trees: &[Arc<Tree>], number: u32) -> Set {
    trees[trees.partition_point(|tree| tree.numbers().end <= number)].get(number)
}

impl Index {
    pub fn new(width: usize, is_lean: bool) -> Self {
        Self { width, is_lean, state: RwLock::default() }
    }

    pub fn len(&self) -> usize {
        let state = self.state.read();
        state.settled() as usize + state.waiting.len()
    }

    pub fn get(&self, number: u32) -> Set {
        let state = self.state.read();
        match number.checked_sub(state.settled()) {
            Some(place) => state.waiting[place as usize].clone(),
            None => get_from(&state.trees, number),
        }
    }

    /// Adds the query's set, and returns its number.
    pub fn insert(&self, query: &Query) -> u32 {
        self.append(vec![query.set().clone()], vec![query.features])
    }

    /// Adds the sets, and returns the number of the first.
    pub fn extend(&self, sets: impl IntoIterator<Item = Set>) -> u32 {
        let sets: Vec<_> = sets.into_iter().collect();
        let features = sets.iter().map(|set| Query::of(set).features).collect();
        self.append(sets, features)
    }

    fn append(&self, sets: Vec<Set>, features: Vec<Line>) -> u32 {
        let mut state = self.state.write();
        let (settled, before) = (state.settled(), state.waiting.len());
        let State { waiting, waiting_features, .. } = &mut *state;
        waiting.extend(sets);
        waiting_features.extend(features);
        if waiting.len() >= WAITING {
            let (sets, features) = (std::mem::take(waiting), std::mem::take(waiting_features));
            let set = |number: u32| sets[(number - settled) as usize].clone();
            let tree = self.tree(settled, features, set);
            Arc::make_mut(&mut state.trees).push(Arc::new(tree));
            drop(state);
            self.merge();
        }
        settled + before as u32
    }

    fn tree(&self, first: u32, features: Vec<Line>, set: impl Fn(u32) -> Set) -> Tree {
        let tree = Tree::new(self.width, first, features, set);
        if self.is_lean { tree.without_features() } else { tree }
    }

    /// Makes one tree of the newest ones, if they have grown close to each other in size.
    fn merge(&self) {
        let mut state = self.state.write();
        let free = state.merging.iter().map(|numbers| numbers.end).max().unwrap_or(0);
        let end = state.settled();
        let mut start = end;
        for tree in state.trees.iter().rev().take_while(|tree| tree.numbers().start >= free) {
            if start < end && tree.numbers().len() > RATIO * (start..end).len() {
                break;
            }
            start = tree.numbers().start;
        }
        if state.trees.last().is_none_or(|newest| newest.numbers().start <= start) {
            return;
        }
        let trees = state.trees.clone();
        state.merging.push(start..end);
        drop(state);
        let mut features = with_huge_pages((start..end).len());
        let merged = trees.iter().filter(|tree| tree.numbers().start >= start);
        merged.for_each(|tree| features.extend(tree.features()));
        let tree = self.tree(start, features, |number| get_from(&trees, number));
        let mut state = self.state.write();
        state.merging.retain(|numbers| numbers.start != start);
        let place = |number: u32| state.trees.partition_point(|tree| tree.numbers().start < number);
        let replaced = place(start)..place(end);
        Arc::make_mut(&mut state.trees).splice(replaced, [Arc::new(tree)]);
    }

    /// A stored set that lies within the query's set, or else one that lies within its complement,
    /// and whether it is the latter. The search may pass over the sets whose numbers are below
    /// `first`.
    pub fn find_either(&self, first: u32, query: &Query) -> Option<(Found, bool)> {
        let plain = self.find(first, query).map(|found| (found, false));
        plain.or_else(|| Some((self.find(first, &query.about(&query.set().complemented()))?, true)))
    }

    /// Newer sets come first.
    fn find(&self, first: u32, query: &Query) -> Option<Found> {
        let state = self.state.read();
        if let Some(found) = state.find_waiting(query) {
            return Some(found);
        }
        let trees = state.trees.clone();
        drop(state);
        walk::find(&trees[trees.partition_point(|tree| tree.numbers().end <= first)..], query)
    }
}
