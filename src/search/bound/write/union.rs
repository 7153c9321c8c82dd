//! The forest step or touch step whose set is the union of what its premises need.
//!
//! That is often far less than the set that asked for the step, and then it serves many others.

use super::directory::Written;
use super::relabel::relabelled;
use crate::certificate::{Premise, Rule, Step};
use crate::search::bound::prove::{combined, trees};
use crate::search::certified;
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
    let mut goal = inner.set.turned(complement);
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

/// The touch step on a new channel above `inner`, complemented if asked. `vector` has a 0 there.
pub fn touched(inner: &Written, complement: bool, vector: usize) -> Step {
    let top: usize = inner.set.width();
    let mut set: Set = inner.set.clone().turned(complement).extended(End::Max, top);
    set.insert(vector);
    let permutation = certified(Permutation::IDENTITY);
    Step {
        width: top as u8 + 1,
        bound: inner.bound + 1,
        set: set.words().to_vec(),
        rule: Rule::Touch { channel: top as u8, value: true },
        premises: vec![Premise::Step { step: inner.name, complement, permutation }],
    }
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
        grant.map_or(Premise::Trivial, |(_, grant)| closing_the_gap(grant.premise, channel, top))
    };
    let premises = channels(set.holders(end, trees)).map(premise).collect();
    let rule = Rule::Forest { maximum: end == End::Max, trees: trees as u8 };
    let step = Step { width: top as u8 + 1, bound, set: set.words().to_vec(), rule, premises };
    // Like sets in like order compress better.
    relabelled(&step, false, set.canonical_order())
}

/// The touch step for a goal of `asked`. Beside its premise it needs a channel that varies.
pub fn touch(asked: &Set, end: End, channel: usize, grant: Grant) -> Step {
    let mut set: Set = grant.needed.extended(end, channel);
    let [ours, others]: [Set; 2] = [end, end.other()].map(|end| asked.with(end, channel));
    // In canonical order, the last vectors are nearly sorted, and most sets have those.
    let last = |set: &Set, weight: usize| set.layer(weight).vectors().last();
    let mut weights = (1..asked.width()).filter(|&weight| set.layer(weight).len() > 0);
    if let Some(vector) = weights.find_map(|weight| last(&others, weight)) {
        set.insert(vector);
    } else {
        let nearest: usize = end.weight(asked.width(), trees(asked, end));
        [ours, others].iter().flat_map(|half| last(half, nearest)).for_each(|v| set.insert(v));
    }
    let step: Step = Step {
        width: set.width() as u8,
        bound: grant.bound + 1,
        set: set.words().to_vec(),
        rule: Rule::Touch { channel: channel as u8, value: end == End::Max },
        premises: vec![closing_the_gap(grant.premise, channel, set.width() - 1)],
    };
    relabelled(&step, false, set.canonical_order())
}

/// The search moves the `top` channel into the gap of a goal, and the rules move the rest down.
fn closing_the_gap(premise: Premise, channel: usize, top: usize) -> Premise {
    let Premise::Step { step, complement, permutation } = premise else { return premise };
    let source = |k: usize| match k {
        _ if k < channel || k >= top => k,
        _ if k == top - 1 => channel,
        _ => k + 1,
    };
    let sources: [u8; MAX_WIDTH] = std::array::from_fn(|k| source(k) as u8);
    let permutation = permutation.then(certified(Permutation::from_sources(&sources)));
    Premise::Step { step, complement, permutation }
}
