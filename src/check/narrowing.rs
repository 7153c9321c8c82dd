//! The narrowing rule: to fix the value on one channel makes no set deeper.
//!
//! Take a network after which the set is done, and follow a lone 1 from the channel, or a lone 0.
//! Deleting the comparators on its way adds no layer, and leaves a network for the vectors with that
//! value, without the channel.

use super::premise::Premises;
use super::{Fault, Set};

pub fn check(
    set: &Set,
    channel: u8,
    value: bool,
    bound: u8,
    premises: &mut Premises,
) -> Result<(), Fault> {
    if usize::from(channel) >= set.width() {
        return Err(Fault::NoChannel { channel, width: set.width() });
    }
    let granted = premises.grant(set, |goal| goal.restrict(channel, value))?;
    if granted >= bound { Ok(()) } else { Err(Fault::GoalShort { granted, bound }) }
}
