//! A fixed k-d tree over a run of sets, with the minimum of each feature at every node.
//!
//! A large tree is far beyond the caches. So a search goes in stages, from nodes to the tiers of
//! leaves to single sets. Each stage has many items that do not wait for each other, and asks for
//! the memory that the next will read.

use std::ops::Range;

use bytemuck::Zeroable;

use super::leaf::{self, CAPACITY, Visit};
use super::line::Line;
use super::split::split;
use super::{Found, Query};
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::tuning::{FEW_IN_A_LEAF, GATHERED, STAND_INS, TIERS};
use crate::sets::{Set, channels, prefetch, with_huge_pages};

pub struct Tree {
    width: usize,
    /// The sets have the numbers from here on.
    first: u32,
    /// The root comes first, and two children stand side by side.
    nodes: Vec<Node>,
    minima: Vec<Line>,
    /// The leaves, as [`leaf`] lays them out.
    lines: Vec<Line>,
    /// For each slot of the leaves: its set's features, its bitmap, and its number less `first`.
    features: Vec<Line>,
    words: Vec<u64>,
    members: Vec<u32>,
    /// The inverse of `members`.
    slots: Vec<u32>,
}

#[derive(Clone, Copy, Zeroable)]
struct Node {
    /// The first child, or the line at which a leaf begins.
    next: u32,
    /// The slot of a leaf's first set, or [`INNER`].
    slot: u32,
}

const INNER: u32 = u32::MAX;

impl Tree {
    /// The tree of the sets that have these features, and the numbers from `first` on.
    pub fn new(width: usize, first: u32, features: Vec<Line>, set: impl Fn(u32) -> Set) -> Self {
        let count = features.len();
        let leaves = count.div_ceil(CAPACITY);
        let mut tree = Self {
            width,
            first,
            nodes: vec![Node::zeroed()],
            minima: vec![Line::zeroed()],
            lines: with_huge_pages(leaves * leaf::MAX_LINES),
            features: with_huge_pages(count),
            words: with_huge_pages(count * Set::word_count(width)),
            members: Vec::new(),
            slots: vec![0; count],
        };
        let mut members: Vec<u32> = (0..count as u32).collect();
        let queries: Vec<u32> = (0..count as u32).step_by(STAND_INS).collect();
        tree.grow(0, &features, &mut members, &queries);
        tree.lines.shrink_to_fit();
        drop(features);
        for (slot, &member) in (0..).zip(&members) {
            tree.slots[member as usize] = slot;
            tree.words.extend_from_slice(set(first + member).words());
        }
        Self { members, ..tree }
    }

    /// Makes `node` the subtree of `members`, which it reorders. The `queries` reach its parent.
    fn grow(&mut self, node: usize, all: &[Line], members: &mut [u32], queries: &[u32]) {
        let features = |&member: &u32| &all[member as usize];
        let minima = dispatch!(V => Line::minima::<V>(members.iter().map(features)));
        self.minima[node] = minima;
        if members.len() <= CAPACITY {
            let slot = self.features.len();
            self.nodes[node] = Node { next: self.lines.len() as u32, slot: slot as u32 };
            self.features.extend(members.iter().map(features));
            let features = &self.features[slot..];
            return dispatch!(V => leaf::build::<V>(features, &minima, &mut self.lines));
        }
        let mut reaching = Vec::with_capacity(queries.len());
        dispatch!(V => for query in queries {
            if minima.at_most::<V>(features(query)) {
                reaching.push(*query);
            }
        });
        let (child, count) = (self.nodes.len(), split(all, members, &reaching));
        self.nodes[node] = Node { next: child as u32, slot: INNER };
        self.nodes.extend([Node::zeroed(); 2]);
        self.minima.extend([Line::zeroed(); 2]);
        let (first, second) = members.split_at_mut(count);
        self.grow(child, all, first, &reaching);
        self.grow(child + 1, all, second, &reaching);
    }

    /// It then sends more sets to the exact test.
    pub fn without_features(self) -> Self {
        Self { features: Vec::new(), ..self }
    }

    pub fn numbers(&self) -> Range<u32> {
        self.first..self.first + self.members.len() as u32
    }

    pub fn get(&self, number: u32) -> Set {
        self.set_in(self.slots[(number - self.first) as usize] as usize)
    }

    /// The features of the sets, in the order of their numbers.
    pub fn features(&self) -> impl Iterator<Item = Line> {
        self.slots.iter().map(|&slot| match self.features.get(slot as usize) {
            Some(&features) => features,
            None => Query::of(&self.set_in(slot as usize)).features,
        })
    }

    #[inline(always)]
    fn set_in(&self, slot: usize) -> Set {
        let words = Set::word_count(self.width);
        Set::from_words(self.width, &self.words[slot * words..][..words])
    }

    /// `pending` takes the nodes that the query has yet to enter.
    pub fn find(&self, query: &Query, pending: &mut Vec<u32>) -> Option<Found> {
        dispatch!(V => {
            pending.clear();
            pending.extend(self.minima[0].at_most::<V>(&query.features).then_some(0));
            let (mut visits, mut count) = ([Visit::zeroed(); 2 * GATHERED], 0);
            while !pending.is_empty() {
                let (mut pairs, mut inner) = ([0; GATHERED], 0);
                for node in pending.drain(pending.len().saturating_sub(GATHERED)..) {
                    let Node { next, slot } = self.nodes[node as usize];
                    if slot == INNER {
                        self.minima[next as usize..][..2].iter().for_each(prefetch);
                        prefetch(&self.nodes[next as usize]);
                        (pairs[inner], inner) = (next, inner + 1);
                    } else {
                        self.lines[next as usize..][..2].iter().for_each(prefetch);
                        visits[count] = Visit::new(slot as usize, next as usize);
                        count += 1;
                    }
                }
                self.descend::<V>(&pairs[..inner], query, pending);
                if count >= GATHERED / 2 || pending.is_empty() {
                    let visits = &mut visits[..std::mem::take(&mut count)];
                    if let Some(found) = self.search_leaves::<V>(visits, query) {
                        return Some(found);
                    }
                }
            }
            None
        })
    }

    /// Of some pairs of children, each given by its first, adds those that the query must enter.
    #[inline(always)]
    fn descend<V: Lanes>(&self, pairs: &[u32], query: &Query, pending: &mut Vec<u32>) {
        let (mut passing, mut passed) = ([0; 2 * GATHERED], 0);
        for &first in pairs {
            for child in [first + 1, first] {
                passing[passed % (2 * GATHERED)] = child;
                passed += usize::from(self.minima[child as usize].at_most::<V>(&query.features));
            }
        }
        pending.extend_from_slice(&passing[..passed]);
    }

    /// Takes the leaves through their tiers together, and tests the sets that are left.
    #[inline(always)]
    fn search_leaves<V: Lanes>(&self, visits: &mut [Visit], query: &Query) -> Option<Found> {
        let (mut slots, mut suspects, mut count) = ([0; 4 * GATHERED], 0, visits.len());
        for tier in 0..TIERS.len() {
            for visit in &mut visits[..count] {
                visit.advance::<V>(&self.lines, &query.features);
            }
            for place in 0..std::mem::take(&mut count) {
                let visit = visits[place];
                let alive = V::load(&visit.alive);
                if tier + 1 < TIERS.len() && alive.count_words().sum_words() > FEW_IN_A_LEAF {
                    (visits[count], count) = (visit, count + 1);
                    continue;
                }
                for word in channels((!alive.zero_words()).into()) {
                    let mut bits = visit.alive[word % 8];
                    while bits != 0 {
                        let slot = visit.first + 64 * word + bits.trailing_zeros() as usize;
                        bits &= bits - 1;
                        if slot >= self.members.len() {
                            break;
                        }
                        self.features.get(slot).into_iter().for_each(prefetch);
                        (slots[suspects], suspects) = (slot, suspects + 1);
                        if suspects == slots.len() {
                            suspects = 0;
                            if let Some(found) = self.test::<V>(&mut slots, query) {
                                return Some(found);
                            }
                        }
                    }
                }
            }
        }
        self.test::<V>(&mut slots[..suspects], query)
    }

    #[inline(always)]
    fn test<V: Lanes>(&self, slots: &mut [usize], query: &Query) -> Option<Found> {
        let mut count = 0;
        for place in 0..slots.len() {
            slots[count] = slots[place];
            count += match self.features.get(slots[count]) {
                Some(features) => usize::from(features.at_most::<V>(&query.features)),
                None => 1,
            };
        }
        let words = Set::word_count(self.width);
        slots[..count].iter().for_each(|&slot| prefetch(&self.words[slot * words]));
        for &slot in &slots[..count] {
            let set = self.set_in(slot);
            if let Some(permutation) = query.test(&set) {
                return Some((set, self.first + self.members[slot], permutation));
            }
        }
        None
    }
}
