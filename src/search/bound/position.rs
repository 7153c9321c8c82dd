//! A set as the search knows it: in reduced form, with its key in the memo and a guess at s(X).

use crate::sets::{Permutation, Reduced, Set, channels, embedding};

#[derive(Clone)]
pub struct Position {
    /// A union of chains, or a selection's set. It is done exactly when it has no channel left.
    pub set: Set,
    pub key: u128,
    /// About s(X), in hundredths of a comparator. It only decides what is tried first.
    pub estimate: i32,
}

impl Position {
    pub fn new(set: &Set) -> Self {
        Self::of(set.reduced())
    }

    #[inline(always)]
    pub fn of(Reduced { set, breadth, .. }: Reduced) -> Self {
        // The bits of a float are its logarithm, near enough, times 2^23.
        let logarithm = (breadth.to_bits() >> 16) as i32 - (127 << 7);
        // Fits to the exact values at 7 to 9 channels, which they miss by about half a comparator.
        let estimate = match (set.has_ends(), set.width() as i32) {
            (true, width) => logarithm * 111 / 256 + 25 * (width - 7) + 230,
            (false, width) => logarithm * (197 * width + 620) / 1280 + -20,
        };
        Self { key: set.fingerprint(), set, estimate }
    }

    /// By how much s(X) should pass `bound`, in hundredths of a comparator.
    pub fn room(&self, bound: u8) -> i32 {
        self.estimate - 100 * i32::from(bound)
    }

    pub fn width(&self) -> usize {
        self.set.width()
    }
}

/// The channels of the minimum and of the maximum.
pub type Comparator = (usize, usize);

/// The set, or its complement if asked.
pub fn turned(set: Set, turn: bool) -> Set {
    if turn { set.complemented() } else { set }
}

/// Whether to complement `small`, and how to permute it then, to take it into `large`.
pub fn fitting(small: &Set, large: &Set) -> Option<(bool, Permutation)> {
    let plain = embedding(small, large).map(|permutation| (false, permutation));
    plain.or_else(|| Some((true, embedding(&small.complemented(), large)?)))
}

/// The comparators `i:j` of the successors rule, in its order.
pub fn comparators(set: &Set) -> impl Iterator<Item = Comparator> + use<> {
    let descents = set.descents();
    (0..set.width()).flat_map(move |j| {
        let below = descents[j] & ((1 << j) - 1);
        channels(below).filter(move |&i| descents[i] >> j & 1 == 1).map(move |i| (i, j))
    })
}
