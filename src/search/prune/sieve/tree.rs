//! A fixed k-d tree over some members, with the minimum of each feature at every node.

use std::cmp::Reverse;

use bytemuck::Zeroable;
use rayon::prelude::*;

use super::Member;
use super::leaf::{CAPACITY, Leaf};
use crate::sets::features::FEATURES;
use crate::sets::{Lanes, Line, dispatch, with_huge_pages};

/// How many members of a node decide the feature that splits it.
const SAMPLE: usize = 128;

pub struct Tree {
    /// Leaf by leaf. All leaves but the last are full.
    pub members: Vec<Member>,
    pub leaves: Vec<Leaf>,
    /// The nodes in preorder. A node over `n` leaves has `n / 2` of them in its first child.
    pub minima: Vec<Line>,
}

impl Tree {
    pub fn new(unordered: &[Member]) -> Self {
        let mut order: Vec<_> = unordered.iter().map(|member| (0, member)).collect();
        arrange(&mut order);
        let mut members = with_huge_pages(order.len());
        members.par_extend(order.par_iter().with_min_len(CAPACITY).map(|&(_, m)| m.clone()));
        let count = members.len().div_ceil(CAPACITY);
        let mut leaves = with_huge_pages(count);
        leaves.par_extend(members.par_chunks(CAPACITY).map(|members| {
            let mut leaf = Leaf::zeroed();
            dispatch!(V => leaf.fill::<V>(members));
            leaf
        }));
        let mut minima = Vec::with_capacity(2 * count);
        push_minima(&leaves, &mut minima);
        Self { members, leaves, minima }
    }
}

/// Orders the members so that each node parts them on one feature, the higher values first.
/// The byte beside each takes its value.
fn arrange(members: &mut [(u8, &Member)]) {
    if members.len() > CAPACITY {
        let feature = widest_feature(members);
        for (value, member) in &mut *members {
            *value = member.features.bytes()[feature];
        }
        // A stable sort, because the order decides which witnesses a certificate holds.
        members.sort_by_key(|&(value, _)| Reverse(value));
        let (first, second) = members.split_at_mut(members.len().div_ceil(CAPACITY) / 2 * CAPACITY);
        rayon::join(|| arrange(first), || arrange(second));
    }
}

/// The feature with the most variance for the root of its mean. Queries are larger than members,
/// and pass a feature with large values more easily.
fn widest_feature(members: &[(u8, &Member)]) -> usize {
    let (mut sums, mut squares) = ([0u32; FEATURES], [0u32; FEATURES]);
    for (_, member) in members.iter().step_by(members.len() / SAMPLE).take(SAMPLE) {
        for (feature, &value) in member.features.bytes().iter().enumerate() {
            sums[feature] += u32::from(value);
            squares[feature] += u32::from(value) * u32::from(value);
        }
    }
    let width = |&feature: &usize| {
        let variance = SAMPLE as u32 * squares[feature] - sums[feature].pow(2);
        u64::from(variance).pow(2) / u64::from(sums[feature] + 1)
    };
    (0..FEATURES).max_by_key(width).unwrap_or(0)
}

/// Appends the nodes of the subtree over `leaves`, and returns the first.
fn push_minima(leaves: &[Leaf], minima: &mut Vec<Line>) -> Line {
    let node = minima.len();
    minima.push(leaves[0].minima);
    if leaves.len() > 1 {
        let (first, second) = leaves.split_at(leaves.len() / 2);
        let (first, second) = (push_minima(first, minima), push_minima(second, minima));
        minima[node] =
            dispatch!(V => Line(V::load(&first.0).min_bytes(V::load(&second.0)).block()));
    }
    minima[node]
}
