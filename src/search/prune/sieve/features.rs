//! The sieve's 64 [features](crate::sets::features), which are all counts by weight. Which subsumer
//! a witness log names depends on them.

use crate::sets::features::{by_weight, picked};
use crate::sets::tuning::SIEVE_PICKS;
use crate::sets::{Line, Profile, Set, dispatch};

pub fn of(set: &Set) -> Line {
    dispatch!(V => {
        let ranks = by_weight::<V>(set.width(), &Profile::of::<V>(set));
        picked(bytemuck::cast_slice(&ranks), &SIEVE_PICKS)
    })
}
