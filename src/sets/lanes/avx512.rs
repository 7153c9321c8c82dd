//! The vector as one AVX-512 register. With `BITS` it uses the byte and bit shuffles and counts of
//! Ice Lake and Zen 4, and without them only what Skylake has.
//!
//! Safety: each `unsafe` block here needs only the instructions that [`available`] asks for.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::avx2::{NIBBLE_COUNTS, NIBBLE_FLIPS, PLACE_BITS, SINGLE_BITS, origins};
use super::portable::WORD_ONES;
use super::{Block, Lanes};

#[derive(Clone, Copy)]
pub struct Avx512<const BITS: bool>(__m512i);

pub fn available(bits: bool) -> bool {
    let has_bits = is_x86_feature_detected!("avx512vbmi")
        && is_x86_feature_detected!("avx512bitalg")
        && is_x86_feature_detected!("avx512vpopcntdq")
        && is_x86_feature_detected!("gfni");
    super::avx2::available()
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
        && (has_bits || !bits)
}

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

impl<const BITS: bool> Avx512<BITS> {
    /// Replaces each byte by the sum of its low nibble's entry and its high nibble's.
    #[inline(always)]
    fn look_up(self, [low, high]: &[[u8; 16]; 2]) -> Self {
        let nibbles = Self::splat(0x0f0f_0f0f_0f0f_0f0f);
        let (a, b) = (self.and(nibbles).0, self.shr_words(4).and(nibbles).0);
        unsafe {
            let (low, high) =
                (_mm512_broadcast_i32x4(cast(*low)), _mm512_broadcast_i32x4(cast(*high)));
            Self(_mm512_add_epi8(_mm512_shuffle_epi8(low, a), _mm512_shuffle_epi8(high, b)))
        }
    }

    /// A position's source is linear in its bits, so two bit matrices give the byte and the bit
    /// that each of 64 positions comes from. Each further word adds a constant to both.
    #[inline(always)]
    fn permute_by_matrices(self, width: usize, targets: &[u8; 16]) -> Self {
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
            Self::load(&words)
        }
    }

    /// The same for a set of so many `WORDS`, where a byte shuffle reaches two words only.
    #[inline(always)]
    fn permute_by_tables<const WORDS: usize>(self, targets: &[u8; 16]) -> Self {
        unsafe {
            // The low 8 bits of each old position, and whether it has the ninth.
            let (origins, mut low, mut ninth) = (origins(targets), Self::splat(0), 0);
            for ((&origin, places), ones) in origins.iter().zip(&PLACE_BITS).zip(WORD_ONES) {
                low = low.or(Self::load(&cast(*places)).and(Self(_mm512_set1_epi8(origin as i8))));
                ninth |= ones & u64::from(origin >> 8).wrapping_neg();
            }
            let quarters = [
                _mm512_shuffle_i64x2::<0x00>(self.0, self.0),
                _mm512_shuffle_i64x2::<0x55>(self.0, self.0),
                _mm512_shuffle_i64x2::<0xaa>(self.0, self.0),
                _mm512_shuffle_i64x2::<0xff>(self.0, self.0),
            ];
            let mut words = [0; 8];
            for (number, word) in words[..WORDS].iter_mut().enumerate() {
                let offset =
                    (0..3).fold(0, |sum, k| sum | (origins[6 + k] * (number as u16 >> k & 1)));
                let old = low.or(Self(_mm512_set1_epi8(offset as i8)));
                let byte = old.shr_words(3).and(Self(_mm512_set1_epi8(15))).0;
                let bit = old.and(Self(_mm512_set1_epi8(7))).0;
                let bit = _mm512_shuffle_epi8(Self::splat(SINGLE_BITS).0, bit);
                let eighth = _mm512_movepi8_mask(old.0);
                let mut held = _mm512_shuffle_epi8(quarters[0], byte);
                if WORDS > 2 {
                    held = _mm512_mask_shuffle_epi8(held, eighth, quarters[1], byte);
                }
                if WORDS > 4 {
                    let upper = _mm512_shuffle_epi8(quarters[2], byte);
                    let upper = _mm512_mask_shuffle_epi8(upper, eighth, quarters[3], byte);
                    let ninth = ninth | u64::from(offset >> 8).wrapping_neg();
                    held = _mm512_mask_blend_epi8(ninth, held, upper);
                }
                *word = _mm512_test_epi8_mask(held, bit);
            }
            Self::load(&words)
        }
    }
}

impl<const BITS: bool> Lanes for Avx512<BITS> {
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
        if !BITS {
            // The shuffle that moves the bytes says, in each half and each byte, where that is
            // from.
            let bytes = BYTE_FLIPS[by / 8 % 64];
            let halves = unsafe { _mm512_permutexvar_epi32(_mm512_srli_epi32::<2>(bytes), self.0) };
            let moved = unsafe { _mm512_shuffle_epi8(halves, BYTE_FLIPS[by / 8 % 4]) };
            return Self(moved).look_up(&NIBBLE_FLIPS[by % 8]);
        }
        let bytes = unsafe { _mm512_permutexvar_epi8(BYTE_FLIPS[by / 8 % 64], self.0) };
        Self(unsafe { _mm512_gf2p8affine_epi64_epi8::<0>(bytes, Self::splat(BIT_FLIPS[by % 8]).0) })
    }

    #[inline(always)]
    fn permute(self, width: usize, targets: &[u8; 16]) -> Option<Self> {
        Some(match width {
            _ if BITS => self.permute_by_matrices(width, targets),
            ..=7 => self.permute_by_tables::<2>(targets),
            8 => self.permute_by_tables::<4>(targets),
            _ => self.permute_by_tables::<8>(targets),
        })
    }

    #[inline(always)]
    fn shuffle_bytes(self, places: Self) -> Option<Self> {
        if BITS { Some(Self(unsafe { _mm512_permutexvar_epi8(places.0, self.0) })) } else { None }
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
    fn count_bytes(self) -> Self {
        if BITS {
            Self(unsafe { _mm512_popcnt_epi8(self.0) })
        } else {
            self.look_up(&[NIBBLE_COUNTS; 2])
        }
    }

    #[inline(always)]
    fn sum_bytes(self) -> Self {
        Self(unsafe { _mm512_sad_epu8(self.0, _mm512_setzero_si512()) })
    }

    #[inline(always)]
    fn count_words(self) -> Self {
        if BITS {
            Self(unsafe { _mm512_popcnt_epi64(self.0) })
        } else {
            self.count_bytes().sum_bytes()
        }
    }

    #[inline(always)]
    fn flip_words(self, by: usize) -> Self {
        let words = Self::load(&[0, 1, 2, 3, 4, 5, 6, 7]).xor(Self::splat(by as u64));
        Self(unsafe { _mm512_permutexvar_epi64(words.0, self.0) })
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
