//! A growing collection of sets that answers: is one of them a subset of this set, up to a
//! permutation?
//!
//! [`features`] rule out nearly all the sets, and the matcher decides on the rest. New sets wait in
//! a short list, which then becomes a [`tree`], and trees of like size merge. A tree never changes,
//! so threads search and merge without a lock: they take one only to read or replace the list of
//! trees. The same calls in the same order give the same answers.

mod features;
mod leaf;
mod query;
mod recent;
mod tree;

use std::ops::Range;
use std::sync::Arc;

use parking_lot::RwLock;

use self::features::Features;
pub use self::query::{Query, Relation};
pub use self::recent::Recent;
use self::tree::Tree;
use super::Set;
use super::lanes::dispatch;

/// How many sets may wait outside the trees.
const WAITING: usize = 128;
/// A tree merges with the newer ones once it is at most this many times their size.
const RATIO: usize = 2;

/// Sets are numbered from 0 in the order in which they were added.
pub struct Index {
    width: usize,
    state: RwLock<State>,
}

#[derive(Default)]
struct State {
    /// Oldest first, over consecutive numbers.
    trees: Arc<Vec<Arc<Tree>>>,
    /// The numbers of the sets whose trees some thread is merging.
    merging: Vec<Range<u32>>,
    waiting: Vec<Set>,
    waiting_features: Vec<Features>,
}

impl State {
    /// The number of the first waiting set.
    fn settled(&self) -> u32 {
        self.trees.last().map_or(0, |tree| tree.numbers().end)
    }

    fn find_waiting(&self, query: &Query) -> Option<(u32, Set)> {
        dispatch!(V => {
            for (place, features) in self.waiting_features.iter().enumerate().rev() {
                if features.at_most::<V>(&query.features)
                    && query.test(&self.waiting[place], Relation::Subsets).is_some()
                {
                    return Some((self.settled() + place as u32, self.waiting[place].clone()));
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
    pub fn new(width: usize) -> Self {
        Self { width, state: RwLock::default() }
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

    /// Adds a set, and returns its number.
    pub fn insert(&self, set: Set) -> u32 {
        self.extend([set])
    }

    /// Adds the sets, and returns the number of the first.
    pub fn extend(&self, sets: impl IntoIterator<Item = Set>) -> u32 {
        let mut state = self.state.write();
        let (settled, before) = (state.settled(), state.waiting.len());
        state.waiting.extend(sets);
        if state.waiting.len() < WAITING {
            let State { waiting, waiting_features, .. } = &mut *state;
            waiting_features.extend(waiting[before..].iter().map(|set| Query::of(set).features));
        } else {
            let sets = std::mem::take(&mut state.waiting);
            state.waiting_features.clear();
            let numbers = settled..settled + sets.len() as u32;
            let set = |number: u32| sets[(number - settled) as usize].clone();
            let tree = Tree::new(self.width, numbers, set);
            Arc::make_mut(&mut state.trees).push(Arc::new(tree));
            drop(state);
            self.merge();
        }
        settled + before as u32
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
        let tree = Tree::new(self.width, start..end, |number| get_from(&trees, number));
        let mut state = self.state.write();
        state.merging.retain(|numbers| numbers.start != start);
        let place = |number: u32| state.trees.partition_point(|tree| tree.numbers().start < number);
        let replaced = place(start)..place(end);
        Arc::make_mut(&mut state.trees).splice(replaced, [Arc::new(tree)]);
    }

    /// A stored subset of the query's set and its number, if there is one. Newer sets come first.
    pub fn find(&self, query: &Query) -> Option<(u32, Set)> {
        self.find_since(0, query)
    }

    /// The same, but it may pass over the sets whose numbers are below `first`.
    pub fn find_since(&self, first: u32, query: &Query) -> Option<(u32, Set)> {
        let state = self.state.read();
        if let Some(found) = state.find_waiting(query) {
            return Some(found);
        }
        let trees = state.trees.clone();
        drop(state);
        let newer = trees.iter().rev().take_while(|tree| tree.numbers().end > first);
        newer.into_iter().find_map(|tree| tree.find(query))
    }
}
