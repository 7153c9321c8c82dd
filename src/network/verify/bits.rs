//! A bit for each of 256 channels, or for each of 256 vectors, and the turn from one to the other.

use std::array::from_fn;
use std::ops::{BitAnd, BitOr, Not};

use crate::model::MAX_CHANNELS;

pub const BITS: usize = MAX_CHANNELS;
const WORDS: usize = BITS / 64;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Bits([u64; WORDS]);

impl Bits {
    pub fn all(value: bool) -> Self {
        Self([if value { u64::MAX } else { 0 }; WORDS])
    }

    pub fn contains(self, bit: usize) -> bool {
        self.0[bit / 64] >> (bit % 64) & 1 == 1
    }

    pub fn first(self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(64 * word + self.0[word].trailing_zeros() as usize)
    }
}

impl FromIterator<usize> for Bits {
    fn from_iter<I: IntoIterator<Item = usize>>(bits: I) -> Self {
        let mut words = [0; WORDS];
        bits.into_iter().for_each(|bit| words[bit / 64] |= 1 << (bit % 64));
        Self(words)
    }
}

impl BitAnd for Bits {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] & other.0[word]))
    }
}

impl BitOr for Bits {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(from_fn(|word| self.0[word] | other.0[word]))
    }
}

impl Not for Bits {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0.map(|word| !word))
    }
}

/// Bit j of row i becomes bit i of row j. Each square of 64 by 64 moves to its mirror place, and is
/// turned there by exchanging its corners, then the corners of its quarters, and so on.
pub fn transposed(rows: &[Bits; BITS]) -> [Bits; BITS] {
    let mut turned = from_fn(|row| Bits(from_fn(|word| rows[64 * word + row % 64].0[row / 64])));
    for band in turned.chunks_mut(64).filter(|band| band.iter().any(|row| row.first().is_some())) {
        for size in [32, 16, 8, 4, 2, 1] {
            let low_halves = u64::MAX / ((1 << size) + 1);
            for square in band.chunks_mut(2 * size) {
                let (upper, lower) = square.split_at_mut(size);
                for (Bits(a), Bits(b)) in upper.iter_mut().zip(lower) {
                    let change: [u64; WORDS] = from_fn(|w| (a[w] >> size ^ b[w]) & low_halves);
                    (*a, *b) =
                        (from_fn(|w| a[w] ^ change[w] << size), from_fn(|w| b[w] ^ change[w]));
                }
            }
        }
    }
    turned
}
