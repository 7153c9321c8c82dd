//! The successors rule: a set that is not done needs one more comparator than its best successor.
//!
//! A comparator on two channels that never show both (1,0) and (0,1) at most exchanges them, so a
//! smallest network does not begin with it. One in the other direction gives the same set with two
//! channels exchanged, which has the same s.

use super::premise::Premises;
use super::{Fault, Set};
use crate::model::Comparator;

pub fn check(set: &Set, bound: u8, premises: &mut Premises) -> Result<(), Fault> {
    let width = set.width();
    if !premises.is_open(set) {
        let too_few = Fault::TooFewVectors { width, vectors: set.count() };
        return Err(if set.is_done() { Fault::Done } else { too_few });
    }
    for comparator in pairs(set) {
        let granted = premises.grant(set, |goal| goal.apply(comparator))?;
        if granted < bound.saturating_sub(1) {
            return Err(Fault::SuccessorShort { comparator, granted, bound });
        }
    }
    Ok(())
}

/// The comparators on two channels that show both (1,0) and (0,1), in the order of their goals.
pub fn pairs(set: &Set) -> impl Iterator<Item = Comparator> {
    let all =
        (0..set.width() as u8).flat_map(|max| (0..max).map(move |min| Comparator { min, max }));
    all.filter(|c| set.has_pattern(c.min, c.max) && set.has_pattern(c.max, c.min))
}
