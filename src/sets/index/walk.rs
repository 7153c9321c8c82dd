//! The way of a query through some trees.
//!
//! Trees are far beyond the caches. So a search goes in stages, from nodes to the tiers of leaves to
//! single sets. Each stage has many items that do not wait for each other, from any of the trees, and
//! asks for the memory that the next will read.

use std::sync::Arc;

use bytemuck::Zeroable;

use super::leaf::Visit;
use super::tree::{INNER, Node, Tree};
use super::{Found, Query};
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::tuning::{FEW_IN_A_LEAF, GATHERED, TIERS};
use crate::sets::{Set, channels, prefetch};

/// The place of a tree, and a node or a slot of it.
type Item = (u32, u32);

struct Walk<'a> {
    trees: &'a [Arc<Tree>],
    query: &'a Query<'a>,
}

/// A set of the trees that lies within the query's. Later trees have their turn first.
pub fn find(trees: &[Arc<Tree>], query: &Query) -> Option<Found> {
    dispatch!(V => Walk { trees, query }.find::<V>())
}

impl Walk<'_> {
    #[inline(always)]
    fn tree(&self, place: u32) -> &Tree {
        &self.trees[place as usize]
    }

    #[inline(always)]
    fn enters<V: Lanes>(&self, (tree, node): Item) -> bool {
        self.tree(tree).minima[node as usize].at_most::<V>(&self.query.features)
    }

    #[inline(always)]
    fn find<V: Lanes>(&self) -> Option<Found> {
        // The nodes that the query has yet to enter.
        let mut pending: Vec<Item> = Vec::with_capacity(4 * GATHERED);
        for tree in 0..self.trees.len() as u32 {
            pending.extend(self.enters::<V>((tree, 0)).then_some((tree, 0)));
        }
        let (mut visits, mut count): ([Visit; 2 * GATHERED], usize) = (Zeroable::zeroed(), 0);
        while !pending.is_empty() {
            let (mut pairs, mut inner): ([Item; GATHERED], usize) = ([(0, 0); _], 0);
            for (place, node) in pending.drain(pending.len().saturating_sub(GATHERED)..) {
                let tree: &Tree = self.tree(place);
                let Node { next, slot } = tree.nodes[node as usize];
                if slot == INNER {
                    tree.minima[next as usize..][..2].iter().for_each(prefetch);
                    prefetch(&tree.nodes[next as usize]);
                    (pairs[inner], inner) = ((place, next), inner + 1);
                } else {
                    tree.lines[next as usize..][..TIERS.len()].iter().for_each(prefetch);
                    (visits[count], count) = (Visit::new(place, slot, next), count + 1);
                }
            }
            self.descend::<V>(&pairs[..inner], &mut pending);
            if count >= GATHERED / 2 || pending.is_empty() {
                let visits: &mut [Visit] = &mut visits[..std::mem::take(&mut count)];
                if let Some(found) = self.search_leaves::<V>(visits) {
                    return Some(found);
                }
            }
        }
        None
    }

    /// Of some pairs of children, each given by its first, adds those that the query must enter.
    #[inline(always)]
    fn descend<V: Lanes>(&self, pairs: &[Item], pending: &mut Vec<Item>) {
        let (mut passing, mut passed): ([Item; 2 * GATHERED], usize) = ([(0, 0); _], 0);
        for &(tree, first) in pairs {
            for child in [(tree, first + 1), (tree, first)] {
                passing[passed % (2 * GATHERED)] = child;
                passed += usize::from(self.enters::<V>(child));
            }
        }
        pending.extend_from_slice(&passing[..passed]);
    }

    /// Takes the leaves through their tiers together, and tests the sets that are left.
    #[inline(always)]
    fn search_leaves<V: Lanes>(&self, visits: &mut [Visit]) -> Option<Found> {
        let (mut slots, mut suspects): ([Item; 4 * GATHERED], usize) = ([(0, 0); _], 0);
        let mut count: usize = visits.len();
        for tier in 0..TIERS.len() {
            for visit in &mut visits[..count] {
                visit.advance::<V>(&self.tree(visit.tree).lines, &self.query.features);
            }
            for place in 0..std::mem::take(&mut count) {
                let visit: Visit = visits[place];
                let (alive, tree): (V, &Tree) = (V::load(&visit.alive), self.tree(visit.tree));
                if tier + 1 < TIERS.len() && alive.count_words().sum_words() > FEW_IN_A_LEAF {
                    (visits[count], count) = (visit, count + 1);
                    continue;
                }
                for word in channels((!alive.zero_words()).into()) {
                    let mut bits: u64 = visit.alive[word % 8];
                    while bits != 0 {
                        let slot: u32 = visit.first + 64 * word as u32 + bits.trailing_zeros();
                        bits &= bits - 1;
                        if slot as usize >= tree.members.len() {
                            break;
                        }
                        tree.features.get(slot as usize).into_iter().for_each(prefetch);
                        (slots[suspects], suspects) = ((visit.tree, slot), suspects + 1);
                        if suspects == slots.len() {
                            suspects = 0;
                            if let Some(found) = self.test::<V>(&mut slots) {
                                return Some(found);
                            }
                        }
                    }
                }
            }
        }
        self.test::<V>(&mut slots[..suspects])
    }

    #[inline(always)]
    fn test<V: Lanes>(&self, slots: &mut [Item]) -> Option<Found> {
        let mut count: usize = 0;
        for place in 0..slots.len() {
            let (tree, slot): Item = slots[place];
            slots[count] = (tree, slot);
            count += match self.tree(tree).features.get(slot as usize) {
                Some(features) => usize::from(features.at_most::<V>(&self.query.features)),
                None => 1,
            };
        }
        let words: usize = self.query.set().words().len();
        for &(tree, slot) in &slots[..count] {
            prefetch(&self.tree(tree).words[slot as usize * words]);
            prefetch(&self.tree(tree).members[slot as usize]);
        }
        for &(tree, slot) in &slots[..count] {
            let (tree, slot): (&Tree, usize) = (self.tree(tree), slot as usize);
            let set: Set = tree.set_in(slot);
            if let Some(permutation) = self.query.test(&set) {
                return Some((set, tree.first + tree.members[slot], permutation));
            }
        }
        None
    }
}
