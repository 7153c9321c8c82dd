//! Features: bytes that can only grow with a set, and that ignore the order of its channels.
//!
//! Each count of a channel's profile is sorted across the channels. If a permutation takes one set
//! into another, the k-th smallest of a count in the first is at most the k-th smallest in the
//! second. So a subset is at or below its superset on every feature.

use bytemuck::{Pod, Zeroable};

use crate::sets::MAX_WIDTH;
use crate::sets::lanes::{Block, Lanes};
use crate::sets::profile::{Profile, mirrored, total};

/// A block that fills one cache line.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Line(pub Block);

impl Line {
    #[inline(always)]
    pub fn bytes(&self) -> &[u8; 64] {
        bytemuck::cast_ref(self)
    }

    #[inline(always)]
    pub fn bytes_mut(&mut self) -> &mut [u8; 64] {
        bytemuck::cast_mut(self)
    }
}

pub const LINES: usize = 3;
pub const FEATURES: usize = 64 * LINES;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Features(pub [Line; LINES]);

impl Features {
    /// The first line holds sums over several weights, which rule out the most. The others hold the
    /// counts of ones and of zeros.
    #[inline(always)]
    pub fn of<V: Lanes>(width: usize, profile: &Profile) -> Self {
        let mut sums = [[0; 8]; 2];
        for (group, sums) in sums[..width.div_ceil(8)].iter_mut().enumerate() {
            let ones = V::load(&profile.ones.as_chunks().0[group]);
            let zeros = V::load(&profile.zeros.as_chunks().0[group]);
            let mut all = V::splat(0);
            for (byte, weights) in (0..).zip(SUMS) {
                all = all.or(capped_sum(ones, weights).shl_words(8 * byte));
                all = all.or(capped_sum(zeros, mirrored(weights, width)).shl_words(8 * byte + 24));
            }
            *sums = all.block();
        }
        let mut rows = [V::splat(0); MAX_WIDTH];
        for channel in 0..width {
            let (ones, zeros) = (profile.ones[channel], profile.zeros[channel]);
            let mut row = V::load(&[sums.as_flattened()[channel], ones, zeros, 0, 0, 0, 0, 0]);
            for sorted in &mut rows[..channel] {
                (*sorted, row) = (sorted.min_bytes(row), sorted.max_bytes(row));
            }
            rows[channel] = row;
        }
        let mut lines = [[0; 8]; LINES];
        for slot in 0..8 {
            // Past 8 channels, the middle ranks are left out.
            let row = rows[if slot < 4 { slot } else { slot + width.saturating_sub(8) }].block();
            for (line, word) in lines.iter_mut().zip(row) {
                line[slot] = word;
            }
            lines[0][slot] |= (profile.weights >> (8 * slot)) << 56;
        }
        lines[0][0] |= u64::from(total(profile.weights).min(255)) << 48;
        Self(bytemuck::cast(lines))
    }

    #[inline(always)]
    pub fn bytes(&self) -> &[u8; FEATURES] {
        bytemuck::cast_ref(self)
    }

    #[inline(always)]
    pub fn at_most<V: Lanes>(&self, other: &Self) -> bool {
        let mut excess = V::splat(0);
        for (ours, theirs) in self.0.iter().zip(&other.0) {
            excess = excess.or(V::load(&ours.0).excess_bytes(V::load(&theirs.0)));
        }
        excess.is_zero()
    }

    #[inline(always)]
    pub fn lower_to<V: Lanes>(&mut self, other: &Self) {
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            ours.0 = V::load(&ours.0).min_bytes(V::load(&theirs.0)).block();
        }
    }
}

/// The weights up to 3, those up to 4, and all.
const SUMS: [u64; 3] = [u64::MAX >> 32, u64::MAX >> 24, u64::MAX];

/// For each word, the sum of the counts of some weights, or 255 if that is less.
#[inline(always)]
fn capped_sum<V: Lanes>(counts: V, weights: u64) -> V {
    counts.and(V::splat(weights)).sum_bytes().min_halves(V::splat(255))
}
