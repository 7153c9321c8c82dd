//! The forest rule, for the maximum (`value` is 1) or the minimum (`value` is 0). With one tree it
//! is the huffman rule.
//!
//! Take a network after which the set is done. Its vectors with k ones all end as one vector, so by
//! monotonicity a lone 1 on a channel c where one of them has a 1 ends on one of k outputs. Deleting
//! the d comparators on its way leaves a network for the goal of c, so the size is at least
//! d + granted. The ways form at most k binary trees, so the sum of 2^-d is at most k (Kraft's
//! inequality), and k * 2^size is at least the sum of 2^granted.

use super::premise::Premises;
use super::{Fault, Set, set};

/// Granting less is always sound. No true bound is above this one, and it keeps the sum in range.
const MAX_GRANT: u8 = 120;

pub fn check(
    set: &Set,
    value: bool,
    trees: u8,
    bound: u8,
    premises: &mut Premises,
) -> Result<(), Fault> {
    // Exchanges 0 and 1 for the minimum.
    let flip = if value { 0 } else { (1 << set.width()) - 1 };
    let of_weight = set::of_weight(set.width(), trees).filter(|v| set.contains(v ^ flip));
    let leaves = of_weight.fold(0, |all, v| all | v);
    // That is also so for no trees.
    if leaves == 0 {
        return Err(Fault::NoGoal);
    }
    let (mut most, mut sum) = (0, 0u128);
    for channel in (0..set.width() as u8).filter(|channel| leaves >> channel & 1 == 1) {
        let granted = premises.grant(set, |goal| goal.restrict(channel, value))?;
        most = most.max(granted);
        sum += 1 << granted.min(MAX_GRANT);
    }
    let given = sum.div_ceil(trees.into()).next_power_of_two().ilog2().max(most.into());
    if given >= bound.into() { Ok(()) } else { Err(Fault::ForestShort { trees, given, bound }) }
}
