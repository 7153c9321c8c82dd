//! The vector as eight plain words, for any CPU.

use std::array;

use super::{Block, Lanes};

#[derive(Clone, Copy)]
pub struct Portable(Block);

/// For each channel that a word spans, the bits whose position has a 1 there.
pub const WORD_ONES: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

impl Portable {
    #[inline(always)]
    fn zip<T: bytemuck::Pod>(mut self, other: Self, lane: impl Fn(T, T) -> T) -> Self {
        let theirs: &[T] = bytemuck::cast_slice(&other.0);
        for (ours, &theirs) in bytemuck::cast_slice_mut(&mut self.0).iter_mut().zip(theirs) {
            *ours = lane(*ours, theirs);
        }
        self
    }
}

#[inline(always)]
fn mask(bits: impl Iterator<Item = bool>) -> u64 {
    bits.enumerate().fold(0, |mask, (place, bit)| mask | u64::from(bit) << place)
}

impl Lanes for Portable {
    #[inline]
    fn load(block: &Block) -> Self {
        Self(*block)
    }

    #[inline]
    fn block(self) -> Block {
        self.0
    }

    #[inline]
    fn splat(word: u64) -> Self {
        Self([word; 8])
    }

    #[inline]
    fn and(self, other: Self) -> Self {
        self.zip(other, |a: u64, b| a & b)
    }

    #[inline]
    fn or(self, other: Self) -> Self {
        self.zip(other, |a: u64, b| a | b)
    }

    #[inline]
    fn xor(self, other: Self) -> Self {
        self.zip(other, |a: u64, b| a ^ b)
    }

    #[inline]
    fn without(self, other: Self) -> Self {
        self.zip(other, |a: u64, b| a & !b)
    }

    fn flip(self, by: usize) -> Self {
        let mut words: Block = array::from_fn(|word| self.0[word ^ (by >> 6)]);
        for (channel, ones) in WORD_ONES.into_iter().enumerate() {
            if by >> channel & 1 == 1 {
                let distance = 1 << channel;
                words = words.map(|word| (word & ones) >> distance | (word & !ones) << distance);
            }
        }
        Self(words)
    }

    #[inline]
    fn shl_words(self, bits: u32) -> Self {
        Self(self.0.map(|word| word << bits))
    }

    #[inline]
    fn shr_words(self, bits: u32) -> Self {
        Self(self.0.map(|word| word >> bits))
    }

    fn count_bytes(self) -> Self {
        self.zip(self, |byte: u8, _| byte.count_ones() as u8)
    }

    fn sum_bytes(self) -> Self {
        Self(self.0.map(|word| word.to_le_bytes().into_iter().map(u64::from).sum()))
    }

    fn count_words(self) -> Self {
        Self(self.0.map(|word| word.count_ones().into()))
    }

    #[inline]
    fn zero_words(self) -> u8 {
        mask(self.0.iter().map(|&word| word == 0)) as u8
    }

    fn pack_words(self) -> u64 {
        u64::from_le_bytes(self.0.map(|word| word.min(255) as u8))
    }

    #[inline]
    fn add_halves(self, other: Self) -> Self {
        self.zip(other, u32::wrapping_add)
    }

    #[inline]
    fn sub_halves(self, other: Self) -> Self {
        self.zip(other, u32::wrapping_sub)
    }

    fn negative_halves(self) -> u16 {
        mask(bytemuck::cast_slice(&self.0).iter().map(|&half: &i32| half < 0)) as u16
    }

    #[inline]
    fn min_bytes(self, other: Self) -> Self {
        self.zip(other, u8::min)
    }

    #[inline]
    fn max_bytes(self, other: Self) -> Self {
        self.zip(other, u8::max)
    }

    #[inline]
    fn excess_bytes(self, other: Self) -> Self {
        self.zip(other, u8::saturating_sub)
    }

    fn bytes_below(self, other: Self) -> u64 {
        // The product gathers the lowest bit of each byte in the top byte.
        let below = self.zip(other, |a: u8, b| u8::from(a < b)).0;
        u64::from_le_bytes(below.map(|word| (word.wrapping_mul(0x0102_0408_1020_4080) >> 56) as u8))
    }
}
