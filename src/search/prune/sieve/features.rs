//! The sieve's 128 [features](crate::sets::features). Which subsumer a witness log names depends on
//! them.

use crate::sets::features::{Picks, picked_lines};
use crate::sets::tuning::SIEVE_PICKS;
use crate::sets::{Line, Set};

/// The first line rules out the most, and only that one is in the trees and the rows.
pub type Features = [Line; 2];

pub fn of(set: &Set) -> Features {
    static PICKS: [Picks; 2] = [Picks::new(SIEVE_PICKS[0]), Picks::new(SIEVE_PICKS[1])];
    picked_lines(set, &PICKS)
}
