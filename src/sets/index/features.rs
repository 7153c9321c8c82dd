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
        let mut rows = [V::splat(0); MAX_WIDTH];
        for channel in 0..width {
            let (ones, zeros) = (profile.ones[channel], profile.zeros[channel]);
            let sums = sums(ones) | sums(mirrored(zeros, width)) << 24;
            let mut row = V::load(&[sums, ones, zeros, 0, 0, 0, 0, 0]);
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
        Self(lines.map(Line))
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

/// Three bytes: the counts of the weights up to 3, of those up to 4, and of all.
#[inline(always)]
fn sums(counts: u64) -> u64 {
    let up_to = |weight: u32| u64::from(total(counts << (56 - 8 * weight)).min(255));
    up_to(3) | up_to(4) << 8 | up_to(7) << 16
}
