//! A set as the search knows it: in reduced form, with its key in the memo and a guess at s(X).

use super::tuning::{Fit, SELECTION, SORTING};
use crate::sets::{Reduced, Set};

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
        let (fit, width): (&Fit, i32) =
            (if set.has_ends() { &SORTING } else { &SELECTION }, set.width() as i32);
        let estimate: i32 = Self::logarithm(breadth) * (fit.slope + fit.slope_per_channel * width)
            / 1280
            + fit.per_channel * width
            + fit.constant;
        Self { key: set.fingerprint(), set, estimate }
    }

    /// In 128ths. The bits of a float are its logarithm, near enough.
    pub fn logarithm(breadth: f32) -> i32 {
        (breadth.to_bits() >> 16) as i32 - (127 << 7)
    }

    /// By how much s(X) should pass `bound`, in hundredths of a comparator.
    pub fn slack(&self, bound: u8) -> i32 {
        self.estimate - 100 * i32::from(bound)
    }

    pub fn width(&self) -> usize {
        self.set.width()
    }
}

/// The channels of the minimum and of the maximum.
pub type Comparator = (usize, usize);
