//! Counts that can only grow with a set, and that follow their channel through a permutation.
//!
//! If a permutation takes one set into another, then each channel of the first is at or below its
//! image on every count. The canonical form, the matcher and the index all rest on that.

use super::lanes::portable::WORD_ONES;
use super::lanes::{Block, Lanes, dispatch};
use super::set::{BLOCK_ONES, BLOCK_WIDTH, on_blocks, ones};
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
        let mut profile: Self = Self::EMPTY;
        profile.count::<V>(set);
        profile
    }

    /// Makes an empty profile that of the set. In place, that saves a copy.
    #[inline(always)]
    pub(super) fn count<V: Lanes>(&mut self, set: &Set) {
        match set.blocks() {
            [block] => self.count_block::<V>(block, set.width()),
            _ => self.count_blocks(set),
        }
    }

    #[inline(never)]
    fn count_blocks(&mut self, set: &Set) {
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
            self.fill(all, &counts[..set.width()]);
        });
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

/// For each word of a block, and each of the first 8 channels, the vectors with a 1 there.
static CHANNELS: [Block; 8] = {
    let mut masks: [Block; 8] = [[0; 8]; 8];
    let mut entry: usize = 0;
    while entry < 8 * 8 {
        let (word, channel): (usize, usize) = (entry / 8, entry % 8);
        masks[word][channel] = BLOCK_ONES[channel][word];
        entry += 1;
    }
    masks
};

/// [`ones_beside`] each channel of a set of one block. Here a lane stands for a channel, so no count
/// has to be summed across lanes.
#[inline(always)]
pub(super) fn block_pairs<V: Lanes>(
    block: &Block,
    width: usize,
) -> [[u16; MAX_WIDTH]; BLOCK_WIDTH] {
    let (mut all, mut bytes): (V, [V; BLOCK_WIDTH]) = (V::splat(0), [V::splat(0); BLOCK_WIDTH]);
    for word in 0..8 {
        if word == 4 && width < BLOCK_WIDTH {
            break;
        }
        let vectors: V = V::splat(block[word]).and(V::load(&CHANNELS[word]));
        let here: V = vectors.count_bytes();
        all = all.add_halves(here);
        for low in 0..3 {
            bytes[low] = bytes[low].add_halves(vectors.and(V::splat(WORD_ONES[low])).count_bytes());
            if word >> low & 1 == 1 {
                bytes[6 + low] = bytes[6 + low].add_halves(here);
            }
        }
    }
    // Four counts to a word.
    let mut packed: [V; 3] = [V::splat(0); 3];
    for channel in 0..BLOCK_WIDTH {
        let bytes: V = match channel {
            3..6 => all.and(V::splat(WORD_ONES[channel])),
            _ => bytes[channel],
        };
        let counts: V = bytes.sum_bytes().shl_words(16 * (channel as u32 % 4));
        packed[channel / 4] = packed[channel / 4].or(counts);
    }
    let [first, second, last]: [Block; 3] =
        [packed[0].block(), packed[1].block(), packed[2].block()];
    let mut pairs: [[u16; MAX_WIDTH]; BLOCK_WIDTH] = [[0; _]; _];
    for channel in 0..8 {
        pairs[channel] = bytemuck::cast([first[channel], second[channel], last[channel], 0]);
        pairs[8][channel] = last[channel] as u16;
    }
    pairs[8][8] = block[4..].iter().map(|word| word.count_ones() as u16).sum();
    pairs
}
