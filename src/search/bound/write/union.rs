//! The forest step whose set is the union of what its premises need.
//!
//! That is often far less than the set that asked for the step, and then it serves many others.

use super::directory::Written;
use super::relabel::{certified, relabelled};
use crate::certificate::{Premise, Rule, Step};
use crate::search::bound::prove::{combined, trees};
use crate::sets::{End, MAX_WIDTH, Permutation, Set, channels};

/// What grants a goal its bound.
pub struct Grant {
    pub premise: Premise,
    pub bound: u8,
    /// The part of the goal that the premise needs.
    pub needed: Set,
}

/// The step whose set is that of `inner`, complemented if asked, with the maximum on a new channel.
pub fn settled(inner: Written, complement: bool, with_ends: bool) -> Step {
    let (top, bound) = (inner.set.width(), inner.bound);
    let mut goal = if complement { inner.set.complemented() } else { inner.set };
    if with_ends {
        End::BOTH.iter().for_each(|end| goal.insert(end.start(top)));
    }
    let set = goal.extended(End::Max, top);
    let trees = trees(&set, End::Max);
    let permutation = certified(Permutation::IDENTITY);
    let premise = |channel| match channel == top {
        true => Premise::Step { step: inner.name, complement, permutation },
        false => Premise::Trivial,
    };
    let premises = channels(set.holders(End::Max, trees)).map(premise).collect();
    let rule = Rule::Forest { maximum: true, trees: trees as u8 };
    Step { width: top as u8 + 1, bound, set: set.words().to_vec(), rule, premises }
}

/// The step for some goals of `asked`, which are in order of channel.
pub fn step(asked: &Set, end: End, grants: Vec<(usize, Grant)>) -> Step {
    let (top, trees) = (asked.width() - 1, trees(asked, end));
    let mut set = Set::empty(top + 1);
    let bound = combined(trees, grants.iter().map(|(_, grant)| grant.bound));
    grants.iter().for_each(|(channel, grant)| set.add(&grant.needed.extended(end, *channel)));
    // The rule finds a goal by a vector of the nearest layer, which its premise may do without.
    for &(channel, _) in &grants {
        if set.holders(end, trees) >> channel & 1 == 0 {
            let nearest = asked.layer(end.weight(top + 1, trees));
            let holds = |vector: &usize| (vector ^ end.start(top + 1)) >> channel & 1 == 1;
            set.insert(nearest.vectors().find(holds).expect("the goal is one of the set's"));
        }
    }
    let premise = |channel: usize| {
        let grant = grants.iter().find(|grant| grant.0 == channel);
        let Some(Premise::Step { step, complement, permutation }) = grant.map(|(_, g)| g.premise)
        else {
            return Premise::Trivial;
        };
        // The search moves the top channel into the gap, and the rule moves the rest down.
        let source = |k: usize| match k {
            _ if k < channel || k >= top => k,
            _ if k == top - 1 => channel,
            _ => k + 1,
        };
        let sources: [u8; MAX_WIDTH] = std::array::from_fn(|k| source(k) as u8);
        let permutation = permutation.then(certified(Permutation::from_sources(&sources)));
        Premise::Step { step, complement, permutation }
    };
    let premises = channels(set.holders(end, trees)).map(premise).collect();
    let rule = Rule::Forest { maximum: end == End::Max, trees: trees as u8 };
    let step = Step { width: top as u8 + 1, bound, set: set.words().to_vec(), rule, premises };
    // Like sets in like order compress better.
    relabelled(&step, false, set.canonical_order())
}
