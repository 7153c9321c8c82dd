//! A fixed k-d tree over a run of sets, with the minimum of each feature at every node.

use std::ops::Range;

use bytemuck::Zeroable;

use super::Query;
use super::leaf::{self, CAPACITY};
use super::line::Line;
use super::split::split;
use crate::sets::lanes::dispatch;
use crate::sets::tuning::STAND_INS;
use crate::sets::{Set, with_huge_pages};

pub struct Tree {
    width: usize,
    /// The sets have the numbers from here on.
    pub first: u32,
    /// The root comes first, and two children stand side by side.
    pub nodes: Vec<Node>,
    pub minima: Vec<Line>,
    /// The leaves, as [`leaf`] lays them out.
    pub lines: Vec<Line>,
    /// For each slot of the leaves: its set's features, its bitmap, and its number less `first`.
    pub features: Vec<Line>,
    pub words: Vec<u64>,
    pub members: Vec<u32>,
    /// The inverse of `members`.
    slots: Vec<u32>,
}

#[derive(Clone, Copy, Zeroable)]
pub struct Node {
    /// The first child, or the line at which a leaf begins.
    pub next: u32,
    /// The slot of a leaf's first set, or [`INNER`].
    pub slot: u32,
}

pub const INNER: u32 = u32::MAX;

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
    pub fn set_in(&self, slot: usize) -> Set {
        let words = Set::word_count(self.width);
        Set::from_words(self.width, &self.words[slot * words..][..words])
    }
}
