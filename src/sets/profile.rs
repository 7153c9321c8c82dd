//! Counts that can only grow with a set, and that follow their channel through a permutation.
//!
//! If a permutation takes one set into another, then each channel of the first is at or below its
//! image on every count. The canonical form, the matcher and the index all rest on that.

use super::lanes::portable::WORD_ONES;
use super::lanes::{Block, Lanes, dispatch};
use super::set::{BLOCK_WIDTH, on_blocks, ones};
use super::{MAX_WIDTH, Set};

/// Each word holds eight counts, capped at 255: byte `k` counts vectors of weight `k` modulo 8.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Profile {
    /// For each channel, the vectors with a 1 there.
    pub ones: [u64; MAX_WIDTH],
    /// For each channel, the vectors with a 0 there.
    pub zeros: [u64; MAX_WIDTH],
    /// All the vectors.
    pub weights: u64,
}

/// Word `k` of entry `e` has the bits whose position has weight `k - e` modulo 8.
static WEIGHTS: [Block; 8] = {
    let mut masks = [[0; 8]; 8];
    let mut entry: usize = 0;
    while entry < 8 * 64 {
        let (extra, bit) = (entry / 64, entry % 64);
        masks[extra][(bit.count_ones() as usize + extra) % 8] |= 1 << bit;
        entry += 1;
    }
    masks
};

impl Profile {
    pub(super) const EMPTY: Self = Self { ones: [0; MAX_WIDTH], zeros: [0; MAX_WIDTH], weights: 0 };

    #[inline(always)]
    pub fn of<V: Lanes>(set: &Set) -> Self {
        let [block] = set.blocks() else { return Self::of_blocks(set) };
        let mut profile = Self::EMPTY;
        profile.count_block::<V>(block, set.width());
        profile
    }

    #[inline(never)]
    fn of_blocks(set: &Set) -> Self {
        let mut profile = Self::EMPTY;
        dispatch!(V => {
            let (mut all, mut counts) = (V::splat(0), [V::splat(0); MAX_WIDTH]);
            for (number, block) in set.blocks().iter().enumerate() {
                let (here, within) = count_block::<V, 8>(block, number.count_ones() as usize);
                all = all.add_halves(here);
                for (channel, count) in counts.iter_mut().enumerate() {
                    if channel < BLOCK_WIDTH {
                        *count = count.add_halves(within[channel]);
                    } else if number >> (channel - BLOCK_WIDTH) & 1 == 1 {
                        *count = count.add_halves(here);
                    }
                }
            }
            profile.fill(all, &counts[..set.width()]);
        });
        profile
    }

    /// Makes an empty profile that of a set of one block.
    #[inline(always)]
    pub(super) fn count_block<V: Lanes>(&mut self, block: &Block, width: usize) {
        let (all, counts) = match width {
            ..=7 => count_block::<V, 2>(block, 0),
            8 => count_block::<V, 4>(block, 0),
            _ => count_block::<V, 8>(block, 0),
        };
        self.fill(all, &counts);
    }

    #[inline(always)]
    fn fill<V: Lanes>(&mut self, all: V, counts: &[V]) {
        self.weights = all.pack_words();
        for (channel, count) in counts.iter().enumerate() {
            self.ones[channel] = count.pack_words();
            self.zeros[channel] = match counts.len() {
                // No count within one block reaches the cap.
                BLOCK_WIDTH => self.weights - self.ones[channel],
                _ => all.sub_halves(*count).pack_words(),
            };
        }
    }
}

/// The vectors of a block by weight: all of them, and those with a 1 on each channel. Only so
/// many `WORDS` hold any.
#[inline(always)]
fn count_block<V: Lanes, const WORDS: usize>(
    block: &Block,
    extra_weight: usize,
) -> (V, [V; BLOCK_WIDTH]) {
    let mut w = [V::splat(0); 8];
    for (number, spread) in w[..WORDS].iter_mut().enumerate() {
        let masks = &WEIGHTS[(number.count_ones() as usize + extra_weight) % 8];
        *spread = V::splat(block[number]).and(V::load(masks));
    }
    // Words whose numbers differ in weight give different bits to a lane, so they can share it.
    let (a, b, c) = (w[0].or(w[1]).or(w[3]).or(w[7]), w[2].or(w[6]), w[4].or(w[5]));
    let mut counts = [V::splat(0); BLOCK_WIDTH];
    let all = tally(&[a, b, c]);
    for (channel, mask) in WORD_ONES.into_iter().enumerate() {
        let mask = V::splat(mask);
        // The higher channels take whole bytes.
        let bytes = match channel {
            0..3 => tally(&[a.and(mask), b.and(mask), c.and(mask)]),
            _ => all.and(mask),
        };
        counts[channel] = bytes.sum_bytes();
    }
    counts[6] = tally(&[w[1].or(w[3]).or(w[7]), w[5]]).sum_bytes();
    counts[7] = tally(&[w[3].or(w[7]), b]).sum_bytes();
    counts[8] = tally(&[c.or(w[7]), w[6]]).sum_bytes();
    (all.sum_bytes(), counts)
}

/// For each byte, its ones in all the parts.
#[inline(always)]
fn tally<V: Lanes>(parts: &[V]) -> V {
    let mut sum = V::splat(0);
    for part in parts {
        sum = sum.add_halves(part.count_bytes());
    }
    sum
}

/// The counts as the set's complement has them, where weight `k` has become `width - k`.
#[inline(always)]
pub(super) fn mirrored(counts: u64, width: usize) -> u64 {
    counts.swap_bytes().rotate_left(8 * (width as u32 + 1))
}

/// The sum of a word's eight counts.
#[inline(always)]
pub fn total(counts: u64) -> u32 {
    const EVEN: u64 = 0x00ff_00ff_00ff_00ff;
    (((counts & EVEN) + (counts >> 8 & EVEN)).wrapping_mul(0x0001_0001_0001_0001) >> 48) as u32
}

/// For each channel, how many vectors have a 1 there and, if one is given, on `channel` too.
#[inline(always)]
pub fn ones_beside<V: Lanes>(set: &Set, channel: Option<usize>) -> [u16; MAX_WIDTH] {
    let mut packed = [0u64; MAX_WIDTH / 4];
    on_blocks!(set, blocks => for (block, vectors) in blocks.iter().enumerate() {
        let mut vectors = V::load(vectors);
        if let Some(channel) = channel {
            vectors = vectors.and(ones(block, channel));
        }
        let all = vectors.count_bytes();
        for (group, packed) in packed[..set.width().div_ceil(4)].iter_mut().enumerate() {
            let mut counts = V::splat(0);
            for field in 0..4 {
                let ones = ones(block, 4 * group + field);
                // The higher channels take whole bytes.
                let is_low = group == 0 && field < 3;
                let bytes = if is_low { vectors.and(ones).count_bytes() } else { all.and(ones) };
                counts = counts.or(bytes.sum_bytes().shl_words(16 * field as u32));
            }
            *packed += counts.sum_words();
        }
    });
    bytemuck::cast(packed)
}
