//! One level of a witness log, with networks named by position.
//!
//! The *candidates* of a level stand in one order: the networks that the level before kept, in
//! order, each followed by every comparator `i:j`, `i < j`, that changes one of its outputs, in
//! ascending order of `(i, j)`. The kept networks stay in the order of the candidates.

use super::Permutation;

/// Which of a level's candidates stay. Each of the others has one [`Witness`], in order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Level {
    /// The number of candidates.
    pub generated: u32,
    /// The positions of the kept ones, ascending.
    pub kept: Vec<u32>,
}

impl Level {
    /// The number of witnesses that the level needs.
    pub fn removed(&self) -> usize {
        (self.generated as usize).saturating_sub(self.kept.len())
    }

    /// The positions of the removed candidates, leaving out the first `skip` of them.
    pub fn removed_positions(&self, skip: usize) -> impl Iterator<Item = u32> {
        // `kept[k] - k` candidates are removed before the kept one number k, and that never falls.
        let (mut passed, mut end) = (0, self.kept.len());
        while passed < end {
            let middle = (passed + end) / 2;
            if self.kept[middle] as usize <= skip + middle {
                passed = middle + 1;
            } else {
                end = middle;
            }
        }
        let mut kept = self.kept[passed..].iter().peekable();
        ((skip + passed) as u32..self.generated).filter(move |p| kept.next_if_eq(&p).is_none())
    }
}

/// Why a candidate may go: the outputs of a kept network, permuted, lie within its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Witness {
    /// An index into this level's [`Level::kept`].
    pub subsumer: u32,
    pub permutation: Permutation,
}
