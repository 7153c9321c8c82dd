//! Many queries that go through the trees together, so that a leaf is fetched once for them all.
//!
//! The work is bound by memory, and so it comes in stages, each of which asks for the cache lines
//! that the next one will read: the rows leave *suspects*, all 64 features thin them out, and the
//! exact test decides on the rest. Suspects keep their order, so each query gets the same answer
//! in any company.

use std::ops::Range;

use bytemuck::Zeroable;

use super::features;
use super::leaf::CAPACITY;
use super::tree::Tree;
use super::{Found, Member, prefetch_whole};
use crate::sets::{Block, Lanes, Line, Set, channels, dispatch, embedding, prefetch};

/// Suspects wait until they are this many. A query goes on meanwhile, perhaps in vain.
const SUSPECTS: usize = 128;

pub struct Batch<'a> {
    sets: &'a [Set],
    /// Zero once a query is answered, so that the next node drops it.
    features: Vec<Line>,
    answers: Vec<Option<Found>>,
    /// The queries that reach each node on the way down, one list after the other.
    lists: Vec<u32>,
    /// The queries that some members of a leaf pass, and those members.
    filtered: Vec<(u32, Block)>,
    suspects: Vec<(usize, &'a Member)>,
}

impl<'a> Batch<'a> {
    pub fn search(sets: &'a [Set], trees: impl Iterator<Item = &'a Tree>) -> Vec<Option<Found>> {
        let mut batch = Self {
            sets,
            features: sets.iter().map(features::of).collect(),
            answers: vec![None; sets.len()],
            lists: (0..sets.len() as u32).collect(),
            filtered: vec![(0, [0; 8]); sets.len()],
            suspects: Vec::new(),
        };
        for tree in trees {
            batch.descend(tree, 0, 0..tree.leaves.len(), 0);
            batch.test_suspects();
            batch.lists.retain(|&query| batch.answers[query as usize].is_none());
        }
        batch.answers
    }

    /// Takes the queries from `list` on through the node, which stands over `leaves`.
    fn descend(&mut self, tree: &'a Tree, node: usize, leaves: Range<usize>, list: usize) {
        let passing = self.lists.len();
        self.lists.resize(2 * passing - list, 0);
        let (before, after) = self.lists.split_at_mut(passing);
        let (minima, features) = (tree.minima[node], &self.features[..]);
        let count = dispatch!(V => {
            let mut count = 0;
            for &query in &before[list..] {
                after[count] = query;
                count += usize::from(minima.at_most::<V>(&features[query as usize]));
            }
            count
        });
        self.lists.truncate(passing + count);
        let (Range { start, end }, half) = (leaves.clone(), leaves.len() / 2);
        if count > 0 && half > 0 {
            self.descend(tree, node + 1, start..start + half, passing);
            self.descend(tree, node + 2 * half, start + half..end, passing);
        } else if count > 0 {
            self.filter(tree, start, passing);
        }
        self.lists.truncate(passing);
    }

    /// Takes the queries from `list` on through the rows of a leaf.
    fn filter(&mut self, tree: &'a Tree, leaf: usize, list: usize) {
        let (members, leaf) = (&tree.members[leaf * CAPACITY..], &tree.leaves[leaf]);
        let (queries, features) = (&self.lists[list..], &self.features[..]);
        let (filtered, suspects) = (&mut self.filtered[..], &mut self.suspects);
        dispatch!(V => {
            let mut count = 0;
            for &query in queries {
                let passing = leaf.filter::<V>(&features[query as usize]);
                filtered[count] = (query, passing.block());
                count += usize::from(!passing.is_zero());
            }
            for (query, passing) in &filtered[..count] {
                for word in channels(u16::from(!V::load(passing).zero_words())) {
                    let mut bits = passing[word];
                    while bits != 0 {
                        let member = &members[64 * word + bits.trailing_zeros() as usize];
                        prefetch(&member.features);
                        suspects.push((*query as usize, member));
                        bits &= bits - 1;
                    }
                }
            }
        });
        if self.suspects.len() >= SUSPECTS {
            self.test_suspects();
        }
    }

    fn test_suspects(&mut self) {
        let Self { sets, features, answers, suspects, .. } = self;
        let count = dispatch!(V => {
            let mut count = 0;
            for next in 0..suspects.len() {
                let (query, member) = suspects[next];
                suspects[count] = (query, member);
                count += usize::from(member.features.at_most::<V>(&features[query]));
            }
            count
        });
        suspects.truncate(count);
        for &(query, member) in &*suspects {
            prefetch_whole(&sets[query]);
            prefetch_whole(&member.set);
        }
        for (query, member) in suspects.drain(..) {
            if answers[query].is_none()
                && let Some(permutation) = embedding(&member.set, &sets[query])
            {
                answers[query] = Some((member.name, permutation));
                features[query] = Line::zeroed();
            }
        }
    }
}
