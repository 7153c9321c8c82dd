//! The sieve's 128 [features](crate::sets::features). Which subsumer a witness log names depends on
//! them.

use crate::sets::features::picked_lines;
use crate::sets::tuning::SIEVE_PICKS;
use crate::sets::{Line, Set};

/// The first line rules out the most, and only that one is in the trees and the rows.
pub type Features = [Line; 2];

pub fn of(set: &Set) -> Features {
    picked_lines(set, &SIEVE_PICKS)
}
