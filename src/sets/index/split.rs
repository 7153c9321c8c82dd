//! Where a node of a tree parts its sets.
//!
//! A query passes over a child if it is below that child's minimum on some feature. Questions look
//! like the lemmas that they become, so a sample of the tree's own sets stands in for them. The
//! best split lets the most of those that reach the node pass over the most sets.

use super::features::FEATURES;
use super::leaf::CAPACITY;
use super::line::Line;
use crate::sets::tuning::SAMPLE;

/// Reorders the members, and returns how many of them go to the first child: whole leaves, of the
/// sets that are high on some feature.
pub fn split(features: &[Line], members: &mut [u32], queries: &[u32]) -> usize {
    let sample = |all: &[u32]| {
        let some = all.iter().step_by(all.len().div_ceil(SAMPLE).max(1));
        some.map(|&member| features[member as usize]).collect::<Vec<_>>()
    };
    let (sets, queries) = (sample(members), sample(queries));
    let cuts = (0..FEATURES).map(|feature| (best_cut(&sets, &queries, feature), feature));
    let ((_, least), feature) = cuts.max().unwrap_or_default();
    let key = |&member: &u32| {
        u64::from(!features[member as usize].bytes()[feature]) << 32 | u64::from(member)
    };
    let mut keys: Vec<u64> = members.iter().map(key).collect();
    let high = keys.iter().filter(|&&key| key >> 32 <= u64::from(!least)).count();
    // Neither side may be very small, so that the tree stays shallow.
    let leaves = members.len().div_ceil(CAPACITY);
    let first = (high / CAPACITY).clamp(leaves.div_ceil(8), leaves - leaves.div_ceil(8)) * CAPACITY;
    keys.select_nth_unstable(first);
    members.iter_mut().zip(keys).for_each(|(member, key)| *member = key as u32);
    first
}

/// The most pairs of a set and a query that one value of the feature keeps apart, and that value.
fn best_cut(sets: &[Line], queries: &[Line], feature: usize) -> (usize, u8) {
    let (mut counts, mut range) = ([[0u8; 2]; 256], (u8::MAX, 0));
    for (kind, lines) in [sets, queries].into_iter().enumerate() {
        for value in lines.iter().map(|line| line.bytes()[feature]) {
            counts[usize::from(value)][kind] += 1;
            range = (range.0.min(value), range.1.max(value));
        }
    }
    let (mut high, mut low) = (sets.len(), 0);
    let cut = |value: u8| {
        let (apart, [sets, queries]) = (high * low, counts[usize::from(value)]);
        (high, low) = (high - usize::from(sets), low + usize::from(queries));
        (apart, value)
    };
    (range.0..=range.1).map(cut).max().unwrap_or_default()
}
