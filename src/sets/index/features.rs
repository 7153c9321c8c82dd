//! Features: bytes that can only grow with a set, and that ignore the order of its channels.
//!
//! Each count of a channel's profile is sorted across the channels. If a permutation takes one set
//! into another, the k-th smallest of a count in the first is at most the k-th smallest in the
//! second. So a subset is at or below its superset on every feature.

use bytemuck::{Pod, Zeroable};

use crate::sets::lanes::{Block, Lanes};
use crate::sets::profile::{Profile, total};
use crate::sets::set::{flipped, on_blocks, ones};
use crate::sets::{MAX_WIDTH, Set};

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
    #[inline(always)]
    pub fn of<V: Lanes>(set: &Set, profile: &Profile) -> Self {
        let width = set.width();
        let mut rows = [V::splat(0); MAX_WIDTH];
        let edges = edges::<V>(set);
        for channel in 0..width {
            let (ones, zeros) = (profile.ones[channel], profile.zeros[channel]);
            let mut extra = [0u8; 8];
            extra[0] = total(ones).min(255) as u8;
            extra[1] = total(zeros).min(255) as u8;
            extra[2..5].copy_from_slice(&edges[channel]);
            extra[5] = total(ones & 0xffff_ffff00).min(255) as u8;
            extra[6] = total(zeros & 0xffff_ffff_0000_0000).min(255) as u8;
            let mut row = V::load(&[u64::from_le_bytes(extra), ones, zeros, 0, 0, 0, 0, 0]);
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
        lines[1][0] = lines[1][0] & !255 | u64::from(total(profile.weights).min(255));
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

/// Edges are pairs of vectors that differ on one channel. For each channel: the edges along it,
/// those among the vectors with a 1 there, and those among the vectors with a 0.
#[inline(always)]
fn edges<V: Lanes>(set: &Set) -> [[u8; 3]; MAX_WIDTH] {
    let mut counts = [[0u8; 3]; MAX_WIDTH];
    let width = set.width();
    on_blocks!(set, blocks => {
        let mut sums = [0u64; MAX_WIDTH];
        let mut all = 0;
        for (block, vectors) in blocks.iter().enumerate() {
            // The number of neighbours below each vector, as four planes of bits.
            let mut planes = [V::splat(0); 4];
            let mut along = [V::splat(0); MAX_WIDTH];
            for channel in 0..width {
                let mut carry = flipped::<V>(blocks, block, 1 << channel).and(V::load(vectors)).and(ones(block, channel));
                along[channel] = carry.count_words();
                for plane in &mut planes {
                    (*plane, carry) = (plane.xor(carry), plane.and(carry));
                }
            }
            for channel in 0..width {
                let mut high = V::splat(0);
                for (bit, plane) in planes.iter().enumerate() {
                    high = high.add_halves(plane.and(ones(block, channel)).count_words().shl_words(bit as u32));
                }
                let sum = high.or(along[channel].shl_words(32)).sum_words();
                sums[channel] += sum;
                all += sum >> 32;
            }
        }
        for channel in 0..width {
            let (high, along) = (sums[channel] & 0xffff_ffff, sums[channel] >> 32);
            counts[channel] = [along.min(255) as u8, (high.saturating_sub(along) / 2).min(255) as u8, (all.saturating_sub(high) / 2).min(255) as u8];
        }
    });
    counts
}
