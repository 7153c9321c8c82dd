//! The sieve's 64 [features](crate::sets::features), which are all counts by weight. Which subsumer
//! a witness log names depends on them.

use crate::sets::features::{FEATURES, by_weight, picked};
use crate::sets::{Line, Profile, Set, dispatch};

/// The features, each as its place in the ranks of [`by_weight`].
///
/// They were picked greedily on levels 12 and 14 for 9 channels: each is the one that rules out
/// the most pairs of sets among those that pass all before it. Any other choice is only slower.
const PICKS: [u16; FEATURES] = [
    40, 10, 556, 515, 70, 171, 106, 137, 235, 185, 300, 260, 195, 324, 131, 68, 386, 200, 364, 158,
    428, 450, 493, 107, 274, 439, 322, 388, 5, 401, 42, 246, 310, 297, 264, 172, 227, 148, 168,
    365, 362, 104, 427, 429, 323, 117, 210, 492, 232, 83, 196, 451, 299, 259, 387, 252, 205, 574,
    43, 537, 146, 326, 363, 291,
];

pub fn of(set: &Set) -> Line {
    dispatch!(V => {
        let ranks = by_weight::<V>(set.width(), &Profile::of::<V>(set));
        picked(bytemuck::cast_slice(&ranks), &PICKS)
    })
}
