//! The sizes of all that the search keeps only to be quick.

use crate::sets::Index;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    /// As much as pays.
    Ample,
    /// Little enough that the lemmas take most of the memory.
    Scant,
}

impl Room {
    /// For `memory` bytes in all.
    pub fn within(memory: u64) -> Self {
        const AMPLE: u64 = 48 << 20;
        if memory / rayon::current_num_threads() as u64 >= AMPLE {
            Self::Ample
        } else {
            Self::Scant
        }
    }

    /// How many networks a thread keeps, for each width and bound. Wide sets are large, and few.
    pub fn networks(self, width: usize) -> usize {
        if self == Self::Ample && width < 12 { 2048 } else { 512 }
    }

    /// Likewise, how many lemmas it keeps to try as they stand, and how many to try in any order.
    pub fn lemmas(self, width: usize) -> (usize, usize) {
        if self == Self::Ample { (self.networks(width), 256) } else { (0, 0) }
    }

    /// The same for the steps of a certificate. Those may be in no index, so it always keeps some.
    pub fn steps(self, width: usize) -> (usize, usize) {
        if self == Self::Ample { self.lemmas(width) } else { (0, 128) }
    }

    /// About what a thread's steps at hand take in a long certificate, over all widths and bounds.
    pub fn bytes_at_hand(self) -> u64 {
        if self == Self::Ample { 12 << 20 } else { 2 << 20 }
    }

    pub fn index(self, width: usize) -> Index {
        Index::new(width, self == Self::Scant)
    }

    /// About what an index takes for each set.
    pub fn bytes_indexed(self) -> u64 {
        if self == Self::Ample { 200 } else { 120 }
    }

    /// How many times smaller than they may be the blocks of a certificate are.
    pub fn block_divisor(self) -> usize {
        if self == Self::Ample { 1 } else { 8 }
    }
}
