//! A fixed k-d tree over a run of sets, with the minimum of each feature at every node.
//!
//! A large tree is far beyond the caches. So a search gathers several leaves before it reads the
//! first, and several sets before it tests the first, and their memory arrives all at once.

use std::ops::Range;

use bytemuck::Zeroable;

use super::features::{FEATURES, Features, Line};
use super::leaf::{self, CAPACITY};
use super::{Query, Relation};
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::{Set, channels, prefetch, with_huge_pages};

/// How many sets of a node decide the feature that splits it.
const SAMPLE: usize = 64;
/// How many leaves, or sets, a search gathers.
const GATHERED: usize = 12;

pub struct Tree {
    width: usize,
    /// The sets have the numbers from here on.
    first: u32,
    /// The nodes in preorder. A node over `n` leaves has `n / 2` of them in its first child.
    minima: Vec<Features>,
    /// Where each leaf begins in `lines`.
    leaves: Vec<usize>,
    lines: Vec<Line>,
    /// The bitmaps of the sets, leaf by leaf.
    words: Vec<u64>,
    /// For each slot of the leaves, its set's number less `first`; and the inverse of that.
    members: Vec<u32>,
    slots: Vec<u32>,
}

impl Tree {
    /// The tree of the sets with these numbers.
    pub fn new(width: usize, numbers: Range<u32>, set: impl Fn(u32) -> Set) -> Self {
        let count = numbers.len();
        let mut features = with_huge_pages(count);
        features.extend(numbers.clone().map(|number| Query::of(&set(number)).features));
        let leaves = count.div_ceil(CAPACITY);
        let mut tree = Self {
            width,
            first: numbers.start,
            minima: with_huge_pages(2 * leaves - 1),
            leaves: Vec::with_capacity(leaves),
            lines: with_huge_pages(leaves * leaf::MAX_LINES),
            words: with_huge_pages(count * Set::word_count(width)),
            members: Vec::new(),
            slots: vec![0; count],
        };
        let mut members: Vec<u32> = (0..count as u32).collect();
        tree.grow(&features, &mut members);
        tree.lines.shrink_to_fit();
        drop(features);
        for (slot, &member) in (0..).zip(&members) {
            tree.slots[member as usize] = slot;
            tree.words.extend_from_slice(set(tree.first + member).words());
        }
        Self { members, ..tree }
    }

    /// Appends the subtree of `members`, which it reorders, and returns its minima.
    fn grow(&mut self, features: &[Features], members: &mut [u32]) -> Features {
        let node = self.minima.len();
        self.minima.push(Features::zeroed());
        self.minima[node] = if members.len() <= CAPACITY {
            let members: Vec<_> =
                members.iter().map(|&member| &features[member as usize]).collect();
            self.leaves.push(self.lines.len());
            dispatch!(V => leaf::build::<V>(&members, &mut self.lines))
        } else {
            let (first, second) = split(features, members);
            let (mut first, second) = (self.grow(features, first), self.grow(features, second));
            dispatch!(V => first.lower_to::<V>(&second));
            first
        };
        self.minima[node]
    }

    pub fn numbers(&self) -> Range<u32> {
        self.first..self.first + self.members.len() as u32
    }

    pub fn get(&self, number: u32) -> Set {
        self.set_in(self.slots[(number - self.first) as usize] as usize)
    }

    #[inline(always)]
    fn set_in(&self, slot: usize) -> Set {
        let words = Set::word_count(self.width);
        Set::from_words(self.width, &self.words[slot * words..][..words])
    }

    pub fn find(&self, query: &Query) -> Option<(u32, Set)> {
        dispatch!(V => {
            let (mut node, mut leaf) = (0, 0);
            // The sizes, in leaves, of the subtrees that are still to come.
            let mut pending = [0; 32];
            pending[0] = self.leaves.len();
            let mut depth = 1;
            while depth > 0 {
                let (mut gathered, mut count) = ([0; GATHERED], 0);
                while depth > 0 && count < GATHERED {
                    depth -= 1;
                    let leaves = pending[depth];
                    if !self.minima[node].at_most::<V>(&query.features) {
                        (node, leaf) = (node + 2 * leaves - 1, leaf + leaves);
                    } else if leaves > 1 {
                        pending[depth..depth + 2].copy_from_slice(&[leaves - leaves / 2, leaves / 2]);
                        (node, depth) = (node + 1, depth + 2);
                    } else {
                        leaf::prefetch_limits(&self.lines[self.leaves[leaf]..]);
                        gathered[count] = leaf;
                        (node, leaf, count) = (node + 1, leaf + 1, count + 1);
                    }
                }
                if let Some(found) = self.search_leaves::<V>(&gathered[..count], query) {
                    return Some(found);
                }
            }
            None
        })
    }

    #[inline(always)]
    fn search_leaves<V: Lanes>(&self, leaves: &[usize], query: &Query) -> Option<(u32, Set)> {
        let (mut slots, mut count) = ([0; GATHERED], 0);
        for &leaf in leaves {
            let Some(alive) = leaf::filter::<V>(&self.lines[self.leaves[leaf]..], &query.features)
            else {
                continue;
            };
            for word in channels((!V::load(&alive).zero_words()).into()) {
                let mut bits = alive[word % 8];
                while bits != 0 {
                    let slot = leaf * CAPACITY + 64 * word + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    let Some(word) = self.words.get(slot * Set::word_count(self.width)) else {
                        break;
                    };
                    prefetch(word);
                    slots[count] = slot;
                    count += 1;
                    if count == GATHERED {
                        count = 0;
                        if let Some(found) = self.test::<V>(&slots, query) {
                            return Some(found);
                        }
                    }
                }
            }
        }
        self.test::<V>(&slots[..count], query)
    }

    #[inline(always)]
    fn test<V: Lanes>(&self, slots: &[usize], query: &Query) -> Option<(u32, Set)> {
        for &slot in slots {
            let set = self.set_in(slot);
            if query.test(&set, Relation::Subsets).is_some() {
                return Some((self.first + self.members[slot], set));
            }
        }
        None
    }
}

/// Parts the members on the feature that varies most, the higher values first, between two leaves.
fn split<'a>(features: &[Features], members: &'a mut [u32]) -> (&'a mut [u32], &'a mut [u32]) {
    let (mut sums, mut squares) = ([0u32; FEATURES], [0u32; FEATURES]);
    for &member in members.iter().step_by(members.len() / SAMPLE).take(SAMPLE) {
        for (feature, &value) in features[member as usize].bytes().iter().enumerate() {
            sums[feature] += u32::from(value);
            squares[feature] += u32::from(value) * u32::from(value);
        }
    }
    let variance = |&feature: &usize| SAMPLE as u32 * squares[feature] - sums[feature].pow(2);
    let feature = (0..FEATURES).max_by_key(variance).unwrap_or(0);
    let key = |&member: &u32| {
        u64::from(!features[member as usize].bytes()[feature]) << 32 | u64::from(member)
    };
    let mut keys: Vec<u64> = members.iter().map(key).collect();
    let middle = members.len().div_ceil(CAPACITY) / 2 * CAPACITY;
    keys.select_nth_unstable(middle);
    members.iter_mut().zip(keys).for_each(|(member, key)| *member = key as u32);
    members.split_at_mut(middle)
}
