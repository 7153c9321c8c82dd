//! Sets of 0/1 vectors, as both searches use them: bitmaps, a canonical form, an exact test for
//! subsumption, and an index. The checker uses none of this.

mod canonical;
mod chains;
mod children;
mod index;
mod invariant;
pub mod lanes;
mod layers;
mod matcher;
mod memory;
mod permutation;
mod profile;
mod reduced;
mod set;
#[cfg(test)]
mod tests;
pub mod tuning;

pub use chains::End;
pub use index::{Aligned, Index, Line, Query, Recent, Relation, features, split};
pub(crate) use lanes::{Block, Lanes, dispatch};
pub use matcher::{embedding, fitting};
pub use memory::{Table, prefetch, release_freed_memory, with_huge_pages};
pub use permutation::Permutation;
pub use profile::Profile;
pub use reduced::Reduced;
pub use set::Set;

/// The most channels that a set may have.
pub const MAX_WIDTH: usize = 16;

/// The channels whose bits are set, lowest first.
#[inline(always)]
pub fn channels(mut bits: u16) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let channel = (bits != 0).then_some(bits.trailing_zeros() as usize % MAX_WIDTH);
        bits &= bits.wrapping_sub(1);
        channel
    })
}
