//! Features: 64 bytes that can only grow with a set, and that ignore the order of its channels.
//!
//! A *count* is the number of vectors that have a 1 on some channel, or a 0, and whose weight lies
//! in some range. Each count is sorted across the channels. If a permutation takes one set into
//! another, the k-th smallest of a count in the first is at most the k-th smallest in the second.
//! So a subsumer is at or below the set that it subsumes on every feature.

use bytemuck::{Pod, Zeroable};

use crate::sets::{Block, Lanes, MAX_WIDTH, Profile, Set, dispatch};

pub const FEATURES: usize = 64;

/// The features, each as `64 * rank + count`, with ranks from 0 to 8 and counts as in [`counts`].
///
/// They were picked greedily on levels 12 and 14 for 9 channels: each is the one that rules out
/// the most pairs of sets among those that pass all before it. Any other choice is only slower.
const PICKS: [u16; FEATURES] = [
    40, 10, 556, 515, 70, 171, 106, 137, 235, 185, 300, 260, 195, 324, 131, 68, 386, 200, 364, 158,
    428, 450, 493, 107, 274, 439, 322, 388, 5, 401, 42, 246, 310, 297, 264, 172, 227, 148, 168,
    365, 362, 104, 427, 429, 323, 117, 210, 492, 232, 83, 196, 451, 299, 259, 387, 252, 205, 574,
    43, 537, 146, 326, 363, 291,
];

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
    pub fn at_most<V: Lanes>(&self, other: &Self) -> bool {
        V::load(&other.0).bytes_below(V::load(&self.0)) == 0
    }
}

pub fn of(set: &Set) -> Line {
    dispatch!(V => of_on::<V>(set))
}

#[inline(always)]
fn of_on<V: Lanes>(set: &Set) -> Line {
    let (width, profile) = (set.width(), Profile::of::<V>(set));
    // This brings the middle weights to the middle of a word.
    let centred = |by_weight: u64| by_weight.rotate_right(8 * (width.saturating_sub(7) as u32 / 2));
    let mut ranked = [V::splat(0); MAX_WIDTH];
    for channel in 0..width {
        let mut row = counts::<V>(centred(profile.ones[channel]), centred(profile.zeros[channel]));
        for sorted in &mut ranked[..channel] {
            (*sorted, row) = (sorted.min_bytes(row), sorted.max_bytes(row));
        }
        ranked[channel] = row;
    }
    let mut nine = [[0; 8]; 9];
    for (rank, row) in nine.iter_mut().enumerate() {
        *row = ranked[(rank * (width - 1) + 4) / 8].block();
    }
    let all: &[u8; 9 * 64] = bytemuck::cast_ref(&nine);
    let mut features = [0; FEATURES];
    for (feature, pick) in features.iter_mut().zip(PICKS) {
        *feature = all[usize::from(pick)];
    }
    Line(bytemuck::cast(features))
}

/// The 64 counts of one channel, capped at 255. Byte `k` of four words for the ones, and of four
/// more for the zeros, counts the weights up to `k`, from `k` on, `k - 1` and `k`, and `k` alone.
#[inline(always)]
fn counts<V: Lanes>(ones: u64, zeros: u64) -> V {
    const ALL: u64 = u64::MAX;
    let mut sums = V::load(&[ones, ones, ones, ones, zeros, zeros, zeros, zeros]);
    for (bits, pairs) in [(8, ALL), (16, 0), (32, 0)] {
        let lower = sums.shl_words(bits).and(V::load(&[ALL, 0, pairs, 0, ALL, 0, pairs, 0]));
        let higher = sums.shr_words(bits).and(V::load(&[0, ALL, 0, 0, 0, ALL, 0, 0]));
        // What is left of the room below 255.
        sums = sums.xor(V::splat(ALL)).excess_bytes(lower.or(higher)).xor(V::splat(ALL));
    }
    sums
}
