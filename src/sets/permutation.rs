//! A rearrangement of channels.

use super::MAX_WIDTH;

/// New channel `k` carries old channel `sources()[k]`. Channels past a set's width stay in place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Permutation([u8; MAX_WIDTH]);

impl Permutation {
    pub const IDENTITY: Self = Self([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);

    /// New channel `k` carries old channel `sources[k]`.
    #[inline]
    pub fn from_sources(sources: &[u8]) -> Self {
        let mut permutation = Self::IDENTITY;
        permutation.0[..sources.len()].copy_from_slice(sources);
        permutation
    }

    #[inline]
    pub fn sources(self) -> [u8; MAX_WIDTH] {
        self.0
    }

    /// Old channel `c` moves to new channel `targets()[c]`.
    #[inline]
    pub fn targets(self) -> [u8; MAX_WIDTH] {
        self.inverse().0
    }

    #[inline]
    pub fn inverse(self) -> Self {
        let mut inverse = [0; MAX_WIDTH];
        for (new, old) in (0..).zip(self.0) {
            inverse[usize::from(old) % MAX_WIDTH] = new;
        }
        Self(inverse)
    }

    /// This rearrangement, and after it `next`.
    #[inline]
    pub fn then(self, mut next: Self) -> Self {
        next.0.iter_mut().for_each(|source| *source = self.0[usize::from(*source) % MAX_WIDTH]);
        next
    }

    /// This rearrangement, and after it an exchange of two channels.
    #[inline]
    pub fn then_exchange(mut self, i: usize, j: usize) -> Self {
        self.0.swap(i, j);
        self
    }
}
