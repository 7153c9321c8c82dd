//! The huffman step whose set is the union of what its premises need.
//!
//! That is often far less than the set that asked for the step, and then it serves many others.

use super::huffman::combined;
use super::relabel::{certified, huffman_rule, relabelled};
use crate::certificate::{Premise, Step};
use crate::sets::{End, MAX_WIDTH, Permutation, Set};

/// What grants a goal its bound.
pub struct Grant {
    pub premise: Premise,
    pub bound: u8,
    /// The part of the goal that the premise needs.
    pub needed: Set,
}

/// The step for these goals, which are in order of channel.
pub fn step(end: End, grants: Vec<(usize, Grant)>) -> Step {
    let top = grants[0].1.needed.width();
    let mut set = Set::empty(top + 1);
    let bound = combined(grants.iter().map(|(_, grant)| grant.bound));
    let premise = |(channel, mut grant): (usize, Grant)| {
        set.add(&grant.needed.extended(end, channel));
        if let Premise::Step { permutation, .. } = &mut grant.premise {
            // The search moves the top channel into the gap, and the rule moves the rest down.
            let source = |k: usize| match k {
                _ if k < channel || k >= top => k,
                _ if k == top - 1 => channel,
                _ => k + 1,
            };
            let sources: [u8; MAX_WIDTH] = std::array::from_fn(|k| source(k) as u8);
            *permutation = permutation.then(certified(Permutation::from_sources(&sources)));
        }
        grant.premise
    };
    let premises = grants.into_iter().map(premise).collect();
    let (width, words) = (set.width() as u8, set.words().to_vec());
    let step = Step { width, bound, set: words, rule: huffman_rule(end), premises };
    // Like sets in like order compress better.
    relabelled(&step, false, set.canonical_order())
}
