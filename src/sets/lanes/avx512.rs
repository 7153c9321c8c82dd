//! The vector as one AVX-512 register, with the byte and bit shuffles of Ice Lake and Zen 4.
//!
//! Safety: each `unsafe` block here needs only the instructions that [`available`] asks for.

use std::arch::x86_64::*;

use super::{Block, Lanes};

#[derive(Clone, Copy)]
pub struct Avx512(__m512i);

pub fn available() -> bool {
    super::avx2::available()
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512vpopcntdq")
        && is_x86_feature_detected!("gfni")
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
#[target_feature(enable = "avx512bw,avx512dq,avx512vl,avx512vbmi,avx512vpopcntdq,gfni")]
fn enabled<R>(kernel: impl FnOnce() -> R) -> R {
    kernel()
}

/// Byte `k` has bit `k` alone.
const SINGLE_BITS: u64 = 0x8040_2010_0804_0201;

/// For each `by < 8`, the bit matrix that moves bit `v` of a byte to `v ^ by`.
const BIT_FLIPS: [u64; 8] = {
    let mut matrices = [0; 8];
    let mut entry = 0;
    while entry < 64 {
        let (by, bit) = (entry / 8, entry % 8);
        matrices[by] |= 1 << (8 * (7 - bit) + (bit ^ by));
        entry += 1;
    }
    matrices
};

/// For each `by < 64`, the shuffle that moves byte `v` to `v ^ by`.
static BYTE_FLIPS: [__m512i; 64] = {
    let mut shuffles = [[0u8; 64]; 64];
    let mut entry = 0;
    while entry < 64 * 64 {
        shuffles[entry / 64][entry % 64] = ((entry / 64) ^ (entry % 64)) as u8;
        entry += 1;
    }
    unsafe { std::mem::transmute(shuffles) }
};

impl Lanes for Avx512 {
    #[inline(always)]
    fn run<R>(kernel: impl FnOnce() -> R) -> R {
        unsafe { enabled(kernel) }
    }

    #[inline(always)]
    fn load(block: &Block) -> Self {
        Self(unsafe { _mm512_loadu_si512(block.as_ptr().cast()) })
    }

    #[inline(always)]
    fn block(self) -> Block {
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self(unsafe { _mm512_set1_epi64(word as i64) })
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(unsafe { _mm512_and_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(unsafe { _mm512_or_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(unsafe { _mm512_xor_si512(self.0, other.0) })
    }

    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Self(unsafe { _mm512_add_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn sub_halves(self, other: Self) -> Self {
        Self(unsafe { _mm512_sub_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn min_bytes(self, other: Self) -> Self {
        Self(unsafe { _mm512_min_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn max_bytes(self, other: Self) -> Self {
        Self(unsafe { _mm512_max_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn excess_bytes(self, other: Self) -> Self {
        Self(unsafe { _mm512_subs_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(unsafe { _mm512_andnot_si512(other.0, self.0) })
    }

    #[inline(always)]
    fn flip(self, by: usize) -> Self {
        let bytes = unsafe { _mm512_permutexvar_epi8(BYTE_FLIPS[by / 8 % 64], self.0) };
        Self(unsafe { _mm512_gf2p8affine_epi64_epi8::<0>(bytes, Self::splat(BIT_FLIPS[by % 8]).0) })
    }

    /// A position's source is linear in its bits, so two bit matrices give the byte and the bit that
    /// each of 64 positions comes from. Each further word adds a constant to both.
    #[inline(always)]
    fn permute(self, width: usize, targets: &[u8; 16]) -> Option<Self> {
        unsafe {
            let targets = _mm_loadu_si128(targets.as_ptr().cast());
            // Row 7 - c of a matrix picks the bit that becomes bit c.
            let picks = _mm_shuffle_epi8(_mm_cvtsi64_si128(SINGLE_BITS as i64), targets);
            let picks: u128 = std::mem::transmute(picks);
            let matrix = |rows: u64| Self::splat(rows.swap_bytes()).0;
            let source = |rows| _mm512_gf2p8affine_epi64_epi8::<0>(BYTE_FLIPS[0], matrix(rows));
            let (bits, bytes) = (source(picks as u64 & 0xff_ffff), source((picks >> 24) as u64));
            let origin = |target| _mm_cmpeq_epi8_mask(targets, _mm_set1_epi8(target));
            let origins = [origin(6), origin(7), origin(8)];
            let mut words = [0; 8];
            for (number, word) in words.iter_mut().enumerate() {
                if number == 4 && width < 9 {
                    break;
                }
                let offset =
                    (0..3).fold(0, |sum, bit| sum | (origins[bit] * (number as u16 >> bit & 1)));
                let bytes = _mm512_xor_si512(bytes, _mm512_set1_epi8((offset >> 3) as i8));
                let bits = _mm512_xor_si512(bits, _mm512_set1_epi8(offset as i8 & 7));
                let masks = _mm512_shuffle_epi8(Self::splat(SINGLE_BITS).0, bits);
                *word = _mm512_test_epi8_mask(_mm512_permutexvar_epi8(bytes, self.0), masks);
            }
            Some(Self::load(&words))
        }
    }

    #[inline(always)]
    fn shl_words(self, bits: u32) -> Self {
        Self(unsafe { _mm512_sllv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn shr_words(self, bits: u32) -> Self {
        Self(unsafe { _mm512_srlv_epi64(self.0, Self::splat(bits.into()).0) })
    }

    #[inline(always)]
    fn count_words(self) -> Self {
        Self(unsafe { _mm512_popcnt_epi64(self.0) })
    }

    #[inline(always)]
    fn zero_words(self) -> u8 {
        unsafe { _mm512_testn_epi64_mask(self.0, self.0) }
    }

    #[inline(always)]
    fn pack_words(self) -> u64 {
        unsafe { _mm_cvtsi128_si64(_mm512_cvtusepi64_epi8(self.0)) as u64 }
    }

    #[inline(always)]
    fn sum_words(self) -> u64 {
        unsafe { _mm512_reduce_add_epi64(self.0) as u64 }
    }

    #[inline(always)]
    fn negative_halves(self) -> u16 {
        unsafe { _mm512_movepi32_mask(self.0) }
    }

    #[inline(always)]
    fn bytes_below(self, other: Self) -> u64 {
        unsafe { _mm512_cmplt_epu8_mask(self.0, other.0) }
    }
}
