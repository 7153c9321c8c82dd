//! The touch rule: a channel that varies must meet a comparator.
//!
//! Take a network after which the set is done. Two vectors of one weight end as one, so if they
//! differ on a channel, some comparator is on that channel. The first of them lies on the way of a
//! lone 1 from there, and on that of a lone 0. Deleting the comparators on either way leaves a
//! network for the vectors with that value, without the channel, and it is smaller by at least 1.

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
    // Bit k of each says whether a vector with k ones has that value on the channel.
    let mut weights = [0u32; 2];
    set.vectors().for_each(|v| weights[v >> channel & 1] |= 1 << v.count_ones());
    if weights[0] & weights[1] == 0 {
        return Err(Fault::NotVarying(channel));
    }
    let granted = premises.grant(set, |goal| goal.restrict(channel, value))?;
    if granted >= bound.saturating_sub(1) {
        Ok(())
    } else {
        Err(Fault::GoalShort { granted, bound })
    }
}
