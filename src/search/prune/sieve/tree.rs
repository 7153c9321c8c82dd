//! A fixed k-d tree over some members, with the minimum of each feature at every node.

use bytemuck::Zeroable;
use rayon::prelude::*;

use super::Member;
use super::features::{self, Features};
use super::leaf::{CAPACITY, Leaf};
use crate::sets::{Line, dispatch, split, with_huge_pages};

pub struct Tree {
    /// Leaf by leaf, as are their features. All leaves but the last are full.
    pub members: Vec<Member>,
    pub features: Vec<Features>,
    pub leaves: Vec<Leaf>,
    /// In preorder.
    pub nodes: Vec<Node>,
}

pub struct Node {
    pub minima: Line,
    /// How many of its leaves are under its first child. It is 0 for a leaf.
    pub first: usize,
}

impl Tree {
    /// A tree whose nodes keep out as many as they can of queries like the `expected` ones.
    pub fn new(unordered: &[Member], expected: impl Iterator<Item = Line>) -> Self {
        let mut all: Vec<Features> = with_huge_pages(unordered.len());
        all.par_extend(unordered.par_iter().with_min_len(64).map(|(set, _)| features::of(set)));
        let lines: Vec<Line> = all.iter().map(|&[first, _]| first).chain(expected).collect();
        let mut numbers: Vec<u32> = (0..lines.len() as u32).collect();
        let (order, queries) = numbers.split_at_mut(unordered.len());
        let nodes: Vec<Node> = arrange(&lines, order, queries);
        drop(lines);

        let in_order = || order.par_iter().with_min_len(CAPACITY).map(|&number| number as usize);
        let mut members: Vec<Member> = with_huge_pages(order.len());
        members.par_extend(in_order().map(|number| unordered[number].clone()));
        let mut features: Vec<Features> = with_huge_pages(order.len());
        features.par_extend(in_order().map(|number| all[number]));
        let mut leaves: Vec<Leaf> = with_huge_pages(members.len().div_ceil(CAPACITY));
        leaves.par_extend(features.par_chunks(CAPACITY).map(|features| {
            let mut leaf = Leaf::zeroed();
            dispatch!(V => leaf.fill::<V>(features));
            leaf
        }));
        Self { members, features, leaves, nodes }
    }
}

/// Puts the members in the order of the leaves, and returns the nodes over them. Members and
/// queries are places in `lines`.
fn arrange(lines: &[Line], members: &mut [u32], queries: &[u32]) -> Vec<Node> {
    // The order decides which witnesses a certificate holds, and a split leaves it open.
    members.sort_unstable();
    let line = |&number: &u32| &lines[number as usize];
    let minima: Line = dispatch!(V => Line::minima::<V>(members.iter().map(line)));
    let mut nodes: Vec<Node> = vec![Node { minima, first: 0 }];
    if members.len() > CAPACITY {
        let mut reaching: Vec<u32> = Vec::with_capacity(queries.len());
        dispatch!(V => for query in queries {
            if minima.at_most::<V>(line(query)) {
                reaching.push(*query);
            }
        });
        let count: usize = split(lines, members, &reaching);
        assert!(count.is_multiple_of(CAPACITY), "the index has leaves of the same size");
        nodes[0].first = count / CAPACITY;
        let (first, second) = members.split_at_mut(count);
        let (first, second): (Vec<Node>, Vec<Node>) =
            rayon::join(|| arrange(lines, first, &reaching), || arrange(lines, second, &reaching));
        nodes.extend(first.into_iter().chain(second));
    }
    nodes
}
