//! Many queries that go through the trees together, so that a leaf is fetched once for them all.
//!
//! The work is bound by memory, and so it comes in stages, each of which asks for the cache lines
//! that the next one will read: the rows leave *suspects*, each line of features thins them out, and the
//! exact test decides on the rest. Suspects keep their order, so each query gets the same answer
//! in any company.

use std::ops::Range;

use bytemuck::Zeroable;

use super::features::{self, Features};
use super::leaf::{CAPACITY, EARLY, LATE, Leaf};
use super::tree::Tree;
use super::{Found, prefetch_whole};
use crate::sets::{Lanes, Line, Set, channels, dispatch, embedding, prefetch};

/// How many queries go through each stage of a leaf together.
const STAGED: usize = 64;
/// Suspects wait until they are this many. A query goes on meanwhile, perhaps in vain.
const SUSPECTS: usize = 256;

pub struct Batch<'a> {
    sets: &'a [Set],
    /// Each line of the features. The first is zero once a query is answered, so that the next
    /// node drops it.
    lines: [Vec<Line>; 2],
    answers: Vec<Option<Found>>,
    /// The queries that reach each node on the way down, one list after the other.
    lists: Vec<u32>,
    /// For each query in a leaf's stages, its rows, and then the members that pass.
    places: [Line; STAGED],
    passing: [Line; STAGED],
    /// Each is a query and a member of the current tree.
    suspects: Vec<(u32, u32)>,
}

impl<'a> Batch<'a> {
    pub fn search(sets: &'a [Set], trees: impl Iterator<Item = &'a Tree>) -> Vec<Option<Found>> {
        let lines: (Vec<Line>, Vec<Line>) =
            sets.iter().map(|set| <(Line, Line)>::from(features::of(set))).unzip();
        let mut batch = Self {
            sets,
            lines: lines.into(),
            answers: vec![None; sets.len()],
            lists: vec![0; sets.len()],
            places: Zeroable::zeroed(),
            passing: Zeroable::zeroed(),
            suspects: Vec::new(),
        };
        let mut open: Vec<u32> = (0..sets.len() as u32).collect();
        for tree in trees {
            let count: usize = batch.enter(tree, &open);
            batch.descend(tree, 0, 0, 0..count);
            batch.test_suspects(tree);
            open.retain(|&query| batch.answers[query as usize].is_none());
        }
        batch.answers
    }

    /// Makes the first list, of the queries that pass the root, and returns its length.
    fn enter(&mut self, tree: &Tree, queries: &[u32]) -> usize {
        let (list, features): (&mut [u32], &[Line]) = (&mut self.lists, &self.lines[0]);
        let minima: Line = tree.nodes[0].minima;
        dispatch!(V => {
            let mut count: usize = 0;
            for &query in queries {
                list[count] = query;
                count += usize::from(minima.at_most::<V>(&features[query as usize]));
            }
            count
        })
    }

    /// Takes the queries of a list below the node, whose leaves begin at `leaf`. No list after
    /// it is needed any more.
    fn descend(&mut self, tree: &Tree, node: usize, leaf: usize, list: Range<usize>) {
        let first: usize = tree.nodes[node].first;
        if list.is_empty() {
            return;
        } else if first == 0 {
            return dispatch!(V => for start in list.clone().step_by(STAGED) {
                self.filter::<V>(tree, leaf, start..list.end.min(start + STAGED));
                if self.suspects.len() >= SUSPECTS {
                    self.test_suspects(tree);
                }
            });
        }
        // The second child's list comes first, since it is needed for longer.
        let (free, middle): (usize, usize) = (list.end, list.end + list.len());
        self.lists.resize(self.lists.len().max(middle + list.len()), 0);
        let (before, after) = self.lists.split_at_mut(free);
        let (seconds, firsts) = after.split_at_mut(list.len());
        let (queries, features): (&[u32], &[Line]) = (&before[list], &self.lines[0]);
        let children: [usize; 2] = [node + 1, node + 2 * first];
        let counts: [usize; 2] = dispatch!(V => {
            let minima: [V; 2] =
                [V::load(&tree.nodes[children[0]].minima.0), V::load(&tree.nodes[children[1]].minima.0)];
            let mut counts: [usize; 2] = [0; 2];
            for &query in queries {
                let features: V = V::load(&features[query as usize].0);
                (firsts[counts[0]], seconds[counts[1]]) = (query, query);
                counts[0] += usize::from(features.bytes_below(minima[0]) == 0);
                counts[1] += usize::from(features.bytes_below(minima[1]) == 0);
            }
            counts
        });
        self.descend(tree, children[0], leaf, middle..middle + counts[0]);
        self.descend(tree, children[1], leaf + first, free..free + counts[1]);
    }

    /// Takes a few queries of a list through the rows of a leaf.
    #[inline(always)]
    fn filter<V: Lanes>(&mut self, tree: &Tree, number: usize, list: Range<usize>) {
        let (leaf, queries): (&Leaf, &[u32]) = (&tree.leaves[number], &self.lists[list]);
        for (places, &query) in self.places.iter_mut().zip(queries) {
            *places = leaf.places::<V>(&self.lines[0][query as usize]);
        }
        // The slots that have members left.
        let (mut slots, mut early, mut late): ([u8; STAGED], usize, usize) = ([0; STAGED], 0, 0);
        for slot in 0..queries.len().min(STAGED) {
            let passing: V = leaf.filter(&self.places[slot], EARLY);
            (self.passing[slot], slots[early % STAGED]) = (Line(passing.block()), slot as u8);
            early += usize::from(!passing.is_zero());
        }
        for next in 0..early.min(STAGED) {
            let slot: usize = usize::from(slots[next]) % STAGED;
            let passing: V =
                V::load(&self.passing[slot].0).and(leaf.filter(&self.places[slot], LATE));
            (self.passing[slot], slots[late % STAGED]) = (Line(passing.block()), slot as u8);
            late += usize::from(!passing.is_zero());
        }
        for &slot in &slots[..late] {
            let (query, Line(passing)) =
                (queries[usize::from(slot)], &self.passing[usize::from(slot)]);
            for word in channels(u16::from(!V::load(passing).zero_words())) {
                let mut bits: u64 = passing[word];
                while bits != 0 {
                    let member: usize =
                        number * CAPACITY + 64 * word + bits.trailing_zeros() as usize;
                    prefetch(&tree.features[member][0]);
                    self.suspects.push((query, member as u32));
                    bits &= bits - 1;
                }
            }
        }
    }

    #[inline(never)]
    fn test_suspects(&mut self, tree: &Tree) {
        self.thin(tree, 0);
        for &(query, member) in &self.suspects {
            prefetch(&self.lines[1][query as usize]);
            prefetch(&tree.features[member as usize][1]);
        }
        self.thin(tree, 1);
        for &(query, member) in &self.suspects {
            prefetch_whole(&self.sets[query as usize]);
            prefetch_whole(&tree.members[member as usize].0);
        }
        for (query, member) in self.suspects.drain(..) {
            let (query, (set, name)) = (query as usize, &tree.members[member as usize]);
            if self.answers[query].is_none()
                && let Some(permutation) = embedding(set, &self.sets[query])
            {
                self.answers[query] = Some((*name, permutation));
                self.lines[0][query] = Line::zeroed();
            }
        }
    }

    /// Keeps the suspects that pass one line of the features.
    fn thin(&mut self, tree: &Tree, line: usize) {
        let (suspects, queries) = (&mut self.suspects[..], &self.lines[line][..]);
        let members: &[Features] = &tree.features;
        let count: usize = dispatch!(V => {
            let mut count = 0;
            for next in 0..suspects.len() {
                let (query, member) = suspects[next];
                suspects[count] = (query, member);
                count += usize::from(members[member as usize][line].at_most::<V>(&queries[query as usize]));
            }
            count
        });
        self.suspects.truncate(count);
    }
}
