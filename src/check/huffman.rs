//! The huffman rule, for the maximum (`value` is 1) or the minimum (`value` is 0).
//!
//! In a network that sorts the set, a lone 1 on channel c takes a path to the top output. Deleting
//! the d comparators on that path leaves a network that sorts the goal of c, so the size is at least
//! d + granted. The paths form a binary tree, so the sum of 2^-d is at most 1 (Kraft's inequality),
//! and 2^size is at least the sum of 2^granted.

use super::premise::Premises;
use super::{Fault, Set};

/// Granting less is always sound. No true bound is above this one, and it keeps the sum in range.
const MAX_GRANT: u8 = 120;

pub fn check(set: &Set, value: bool, bound: u8, premises: &mut Premises) -> Result<(), Fault> {
    let others = if value { 0 } else { (1 << set.width()) - 1 };
    let mut sum = 0u128;
    for channel in (0..set.width() as u8).filter(|channel| set.contains(others ^ 1 << channel)) {
        let granted = premises.grant(set, |goal| goal.restrict(channel, value))?;
        sum += 1 << granted.min(MAX_GRANT);
    }
    if sum == 0 {
        return Err(Fault::NoGoal);
    }
    let given = sum.next_power_of_two().ilog2();
    if given >= bound.into() { Ok(()) } else { Err(Fault::HuffmanShort { given, bound }) }
}
