//! The vector as two AVX2 registers.
//!
//! Safety: each `unsafe` block here needs only the instructions that [`available`] asks for.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{Block, Lanes};

#[derive(Clone, Copy)]
pub struct Avx2([__m256i; 2]);

pub fn available() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

/// Evaluates the expression for the low and for the high registers of the named vectors.
macro_rules! both {
    ($($name:ident = $vector:expr),+ => $body:expr) => {
        unsafe {
            [{ $(let $name = $vector.0[0];)+ $body }, { $(let $name = $vector.0[1];)+ $body }]
        }
    };
}

/// For each `by < 8`, where the bits `v` of a low and of a high nibble go as bits `v ^ by`.
pub(super) static NIBBLE_FLIPS: [[[u8; 16]; 2]; 8] = {
    let mut tables = [[[0; 16]; 2]; 8];
    let mut entry = 0;
    while entry < 8 * 8 * 16 {
        let (by, bit, nibble) = (entry / 128, entry / 16 % 8, entry % 16);
        tables[by][bit / 4][nibble] |= (nibble as u8 >> (bit % 4) & 1) << (bit ^ by);
        entry += 1;
    }
    tables
};

pub(super) const NIBBLE_COUNTS: [u8; 16] = [0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4];

/// Byte `k` has bit `k` alone.
pub(super) const SINGLE_BITS: u64 = 0x8040_2010_0804_0201;

/// For each bit of a position in a permuted block, the bit of the old position that it comes from.
#[inline(always)]
pub(super) fn origins(targets: &[u8; 16]) -> [u16; 9] {
    let (targets, mut origins) = (cast(*targets), [0; 9]);
    for (target, origin) in (0..).zip(&mut origins) {
        *origin =
            unsafe { _mm_movemask_epi8(_mm_cmpeq_epi8(targets, _mm_set1_epi8(target))) } as u16;
    }
    origins
}

/// For each bit of a byte's place in a vector, the bytes that have it.
pub(super) static PLACE_BITS: [[u8; 64]; 6] = {
    let mut masks = [[0; 64]; 6];
    let mut entry = 0;
    while entry < 6 * 64 {
        masks[entry / 64][entry % 64] = ((entry % 64) as u8 >> (entry / 64) & 1).wrapping_neg();
        entry += 1;
    }
    masks
};

impl Avx2 {
    /// Replaces each byte by the sum of its low nibble's entry and its high nibble's.
    #[inline(always)]
    fn look_up(self, [low, high]: [[u8; 16]; 2]) -> Self {
        let (low, high) = (cast([low, low]), cast([high, high]));
        let nibbles = Self::splat(0x0f0f_0f0f_0f0f_0f0f);
        Self(both!(a = self.and(nibbles), b = self.shr_words(4).and(nibbles) =>
            _mm256_add_epi8(_mm256_shuffle_epi8(low, a), _mm256_shuffle_epi8(high, b))))
    }
}

impl Lanes for Avx2 {
    #[inline(always)]
    fn load(block: &Block) -> Self {
        Self(cast(*block))
    }

    #[inline(always)]
    fn block(self) -> Block {
        cast(self.0)
    }

    #[inline(always)]
    fn splat(word: u64) -> Self {
        Self([unsafe { _mm256_set1_epi64x(word as i64) }; 2])
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_and_si256(a, b)))
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_or_si256(a, b)))
    }

    #[inline(always)]
    fn xor(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_xor_si256(a, b)))
    }

    #[inline(always)]
    fn add_halves(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_add_epi32(a, b)))
    }

    #[inline(always)]
    fn sub_halves(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_sub_epi32(a, b)))
    }

    #[inline(always)]
    fn min_bytes(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_min_epu8(a, b)))
    }

    #[inline(always)]
    fn max_bytes(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_max_epu8(a, b)))
    }

    #[inline(always)]
    fn excess_bytes(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_subs_epu8(a, b)))
    }

    #[inline(always)]
    fn without(self, other: Self) -> Self {
        Self(both!(a = self, b = other => _mm256_andnot_si256(b, a)))
    }

    #[inline(always)]
    fn flip(self, by: usize) -> Self {
        let crossed = Self([self.0[1], self.0[0]]).xor(self);
        let registers = self.xor(crossed.and(Self::splat((by as u64 >> 8).wrapping_neg())));
        let halves: __m256i = cast([0, 1, 2, 3, 4, 5, 6, 7]);
        let bytes: __m256i = cast([0x0f0e_0d0c_0b0a_0908_0706_0504_0302_0100_u128; 2]);
        let moved = both!(a = registers => _mm256_shuffle_epi8(
            _mm256_permutevar8x32_epi32(a, _mm256_xor_si256(halves, _mm256_set1_epi32(by as i32 >> 5))),
            _mm256_xor_si256(bytes, _mm256_set1_epi8((by / 8 % 4) as i8)),
        ));
        Self(moved).look_up(NIBBLE_FLIPS[by % 8])
    }

    #[inline(always)]
    fn flip_words(self, by: usize) -> Self {
        let registers = if by & 4 == 0 { self } else { Self([self.0[1], self.0[0]]) };
        Self(both!(a = registers => match by % 4 {
            0 => a,
            1 => _mm256_shuffle_epi32::<0b01_00_11_10>(a),
            2 => _mm256_permute4x64_epi64::<0b01_00_11_10>(a),
            _ => _mm256_permute4x64_epi64::<0b00_01_10_11>(a),
        }))
    }

    /// Up to 8 channels a position fits a byte, and 32 positions at a time look their bits up.
    #[inline(always)]
    fn permute(self, width: usize, targets: &[u8; 16]) -> Option<Self> {
        if width > 8 {
            return None;
        }
        unsafe {
            let (origins, mut low) = (origins(targets), _mm256_setzero_si256());
            for (&origin, places) in origins.iter().zip(&PLACE_BITS[..5]) {
                let places = cast::<_, [__m256i; 2]>(*places)[0];
                low =
                    _mm256_or_si256(low, _mm256_and_si256(places, _mm256_set1_epi8(origin as i8)));
            }
            let first = _mm256_permute2x128_si256::<0x00>(self.0[0], self.0[0]);
            let second = _mm256_permute2x128_si256::<0x11>(self.0[0], self.0[0]);
            let mut halves = [0u32; 16];
            for (number, half) in halves[..8].iter_mut().enumerate() {
                let offset =
                    (0..3).fold(0, |sum, k| sum | (origins[5 + k] * (number as u16 >> k & 1)));
                let old = _mm256_or_si256(low, _mm256_set1_epi8(offset as i8));
                let byte = _mm256_and_si256(_mm256_srli_epi16::<3>(old), _mm256_set1_epi8(15));
                let (a, b) = (_mm256_shuffle_epi8(first, byte), _mm256_shuffle_epi8(second, byte));
                let bit = _mm256_and_si256(old, _mm256_set1_epi8(7));
                let bit = _mm256_shuffle_epi8(Self::splat(SINGLE_BITS).0[0], bit);
                let held = _mm256_and_si256(_mm256_blendv_epi8(a, b, old), bit);
                *half = _mm256_movemask_epi8(_mm256_cmpeq_epi8(held, bit)) as u32;
            }
            Some(Self(cast(halves)))
        }
    }

    #[inline(always)]
    fn shl_words(self, bits: u32) -> Self {
        Self(both!(a = self, b = Self::splat(bits.into()) => _mm256_sllv_epi64(a, b)))
    }

    #[inline(always)]
    fn shr_words(self, bits: u32) -> Self {
        Self(both!(a = self, b = Self::splat(bits.into()) => _mm256_srlv_epi64(a, b)))
    }

    #[inline(always)]
    fn count_bytes(self) -> Self {
        self.look_up([NIBBLE_COUNTS; 2])
    }

    #[inline(always)]
    fn sum_bytes(self) -> Self {
        Self(both!(a = self => _mm256_sad_epu8(a, _mm256_setzero_si256())))
    }

    #[inline(always)]
    fn zero_words(self) -> u8 {
        let [low, high] = both!(a = self => _mm256_movemask_pd(cast(
            _mm256_cmpeq_epi64(a, _mm256_setzero_si256())
        )));
        (low | high << 4) as u8
    }

    #[inline(always)]
    fn is_zero(self) -> bool {
        let either = unsafe { _mm256_or_si256(self.0[0], self.0[1]) };
        unsafe { _mm256_testz_si256(either, either) == 1 }
    }

    #[inline(always)]
    fn pack_words(self) -> u64 {
        unsafe {
            let halves = _mm256_packs_epi32(self.0[0], self.0[1]);
            let [low, high]: [__m128i; 2] = cast(_mm256_permute4x64_epi64::<0b11_01_10_00>(halves));
            let quarters = _mm_packs_epi32(low, high);
            _mm_cvtsi128_si64(_mm_packus_epi16(quarters, quarters)) as u64
        }
    }

    #[inline(always)]
    fn negative_halves(self) -> u16 {
        let [low, high] = both!(a = self => _mm256_movemask_ps(cast(a)));
        (low | high << 8) as u16
    }

    #[inline(always)]
    fn bytes_below(self, other: Self) -> u64 {
        let at_least = both!(a = self, b = self.max_bytes(other) =>
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(a, b)));
        !cast::<_, u64>(at_least)
    }
}
