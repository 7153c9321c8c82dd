//! A set of 0/1 vectors as a bitmap, and what comparators and permutations do to it.
//!
//! Bit `v` says whether the vector `v` is in the set, and bit `c` of `v` is channel `c`. Exchanging
//! or comparing channels `i` and `j` moves a vector by `v ^ (1 << i | 1 << j)` or not at all, so
//! each is one [`Lanes::flip`] and a blend by a mask. Up to 9 channels a set is a single block.

use std::slice;

use super::lanes::portable::WORD_ONES;
use super::lanes::{Block, Lanes, dispatch};
use super::{MAX_WIDTH, Permutation, channels};

/// The channels that a block spans. The higher ones number the blocks.
pub(super) const BLOCK_WIDTH: usize = 9;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Set {
    width: usize,
    blocks: Blocks,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Blocks {
    One(Block),
    Many(Box<[Block]>),
}

/// For each channel within a block, the vectors with a 1 there.
pub(super) static BLOCK_ONES: [Block; MAX_WIDTH] = {
    let mut masks = [[0; 8]; MAX_WIDTH];
    let mut entry = 0;
    while entry < BLOCK_WIDTH * 8 {
        let (channel, word) = (entry / 8, entry % 8);
        masks[channel][word] = match channel {
            0..6 => WORD_ONES[channel],
            _ => (word as u64 >> (channel - 6) & 1).wrapping_neg(),
        };
        entry += 1;
    }
    masks
};

/// The vectors of block number `block` that have a 1 on `channel`.
#[inline(always)]
pub(super) fn ones<V: Lanes>(block: usize, channel: usize) -> V {
    let whole = ((block << BLOCK_WIDTH) >> channel & 1) as u64;
    V::load(&BLOCK_ONES[channel % MAX_WIDTH]).or(V::splat(whole.wrapping_neg()))
}

/// Block number `block` of the set in which each vector `v` has become `v ^ by`.
#[inline(always)]
pub(super) fn flipped<V: Lanes>(blocks: &[Block], block: usize, by: usize) -> V {
    V::load(&blocks[(block ^ by >> BLOCK_WIDTH) & (blocks.len() - 1)]).flip(by % 512)
}

/// Block number `block` of the set with channels `i` and `j` exchanged.
#[inline(always)]
pub(super) fn exchanged<V: Lanes>(blocks: &[Block], block: usize, i: usize, j: usize) -> V {
    let differ = ones::<V>(block, i).xor(ones(block, j));
    let moved = flipped::<V>(blocks, block, 1 << i ^ 1 << j);
    V::load(&blocks[block]).without(differ).or(moved.and(differ))
}

/// Evaluates the expression on the set's blocks, in a copy of its own for a single block, where the
/// compiler then drops the loops and keeps the set in registers.
macro_rules! on_blocks {
    ($set:expr, $blocks:ident => $kernel:expr) => {
        match $set.blocks() {
            $blocks @ [_] => $kernel,
            $blocks => $kernel,
        }
    };
}
pub(super) use on_blocks;

/// The set of `width` channels whose block number `block` is the expression.
macro_rules! from_blocks {
    ($width:expr, $set:expr, $blocks:ident, $block:ident => $kernel:expr) => {
        $crate::sets::set::on_blocks!($set, $blocks => {
            Set::from_fn($width, $blocks.len(), #[inline(always)] |$block| $kernel)
        })
    };
}
pub(super) use from_blocks;

impl Set {
    /// The words that a set of this width takes.
    pub fn word_count(width: usize) -> usize {
        1 << width.saturating_sub(6)
    }

    pub fn empty(width: usize) -> Self {
        assert!(width <= MAX_WIDTH);
        let blocks = match width.checked_sub(BLOCK_WIDTH + 1) {
            None => Blocks::One([0; 8]),
            Some(more) => Blocks::Many(vec![[0; 8]; 2 << more].into()),
        };
        Self { width, blocks }
    }

    /// All `2^width` vectors.
    pub fn full(width: usize) -> Self {
        let mut set = Self::empty(width);
        set.words_mut().fill(u64::MAX >> (64 - (1 << width.min(6))));
        set
    }

    /// Bit `v % 64` of word `v / 64` says whether `v` is in the set.
    #[inline(always)]
    pub fn from_words(width: usize, words: &[u64]) -> Self {
        // Copies of a fixed length need no call.
        let block = match *words {
            [a] => [a, 0, 0, 0, 0, 0, 0, 0],
            [a, b] => [a, b, 0, 0, 0, 0, 0, 0],
            [a, b, c, d] => [a, b, c, d, 0, 0, 0, 0],
            [a, b, c, d, e, f, g, h] => [a, b, c, d, e, f, g, h],
            _ => return Self { width, blocks: Blocks::Many(words.as_chunks().0.into()) },
        };
        Self { width, blocks: Blocks::One(block) }
    }

    #[inline(always)]
    pub(super) fn from_block(width: usize, block: Block) -> Self {
        Self { width, blocks: Blocks::One(block) }
    }

    #[inline(always)]
    pub(super) fn from_fn<V: Lanes>(
        width: usize,
        count: usize,
        block: impl Fn(usize) -> V,
    ) -> Self {
        if count == 1 {
            return Self::from_block(width, block(0).block());
        }
        let mut blocks = Vec::with_capacity(count);
        for number in 0..count {
            blocks.push(block(number).block());
        }
        Self { width, blocks: Blocks::Many(blocks.into()) }
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub(super) fn blocks(&self) -> &[Block] {
        match &self.blocks {
            Blocks::One(block) => slice::from_ref(block),
            Blocks::Many(blocks) => blocks,
        }
    }

    #[inline(always)]
    pub fn words(&self) -> &[u64] {
        &self.blocks().as_flattened()[..Self::word_count(self.width)]
    }

    fn words_mut(&mut self) -> &mut [u64] {
        match &mut self.blocks {
            Blocks::One(block) => &mut block[..Self::word_count(self.width)],
            Blocks::Many(blocks) => blocks.as_flattened_mut(),
        }
    }

    #[inline(always)]
    pub fn contains(&self, vector: usize) -> bool {
        self.blocks().as_flattened()[vector / 64] >> (vector % 64) & 1 == 1
    }

    pub fn insert(&mut self, vector: usize) {
        self.words_mut()[vector / 64] |= 1 << (vector % 64);
    }

    /// The number of vectors.
    pub fn len(&self) -> usize {
        dispatch!(V => on_blocks!(self, blocks => {
            let mut counts = V::splat(0);
            for block in blocks {
                counts = counts.add_halves(V::load(block).count_words());
            }
            counts.sum_words() as usize
        }))
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        dispatch!(V => self.is_subset_on::<V>(other))
    }

    #[inline(always)]
    pub(super) fn is_subset_on<V: Lanes>(&self, other: &Self) -> bool {
        for (ours, theirs) in self.blocks().iter().zip(other.blocks()) {
            if !V::load(ours).without(V::load(theirs)).is_zero() {
                return false;
            }
        }
        true
    }

    pub fn intersection(&self, other: &Self) -> Self {
        dispatch!(V => from_blocks!(self.width, self, blocks, block => {
            V::load(&blocks[block]).and(V::load(&other.blocks()[block]))
        }))
    }

    /// How many vectors are in both sets.
    pub fn shared(&self, other: &Self) -> usize {
        dispatch!(V => {
            let mut counts = V::splat(0);
            for (ours, theirs) in self.blocks().iter().zip(other.blocks()) {
                counts = counts.add_halves(V::load(ours).and(V::load(theirs)).count_words());
            }
            counts.sum_words() as usize
        })
    }

    pub fn add(&mut self, other: &Self) {
        self.words_mut().iter_mut().zip(other.words()).for_each(|(ours, theirs)| *ours |= theirs);
    }

    /// The results of the comparator that puts the smaller value on `min` and the larger on `max`.
    pub fn compared(&self, min: usize, max: usize) -> Self {
        dispatch!(V => from_blocks!(self.width, self, blocks, block => {
            let (low, high) = (ones::<V>(block, min), ones::<V>(block, max));
            let arriving = flipped::<V>(blocks, block, 1 << min | 1 << max).and(high.without(low));
            V::load(&blocks[block]).without(low.without(high)).or(arriving)
        }))
    }

    /// All the vectors that the comparator `min:max` takes into this set.
    pub fn uncompared(&self, min: usize, max: usize) -> Self {
        dispatch!(V => from_blocks!(self.width, self, blocks, block => {
            let leaving = ones::<V>(block, min).without(ones(block, max));
            let results = flipped::<V>(blocks, block, 1 << min | 1 << max);
            V::load(&blocks[block]).without(leaving).or(results.and(leaving))
        }))
    }

    /// Bit `j` of entry `i` says whether some vector has a 1 on channel `i` and a 0 on channel `j`,
    /// which is whether the comparator `i:j` changes anything.
    pub fn descents(&self) -> [u16; MAX_WIDTH] {
        dispatch!(V => on_blocks!(self, blocks => {
            let mut descents = [0; MAX_WIDTH];
            for (block, vectors) in blocks.iter().enumerate() {
                for (i, row) in descents[..self.width].iter_mut().enumerate() {
                    let high = V::load(vectors).and(ones(block, i));
                    for j in 0..self.width {
                        *row |= u16::from(!high.without(ones(block, j)).is_zero()) << j;
                    }
                }
            }
            descents
        }))
    }

    /// The comparators `i:j` of the successors rule, in its order.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let descents: [u16; MAX_WIDTH] = self.descents();
        (0..self.width).flat_map(move |j| {
            let below: u16 = descents[j] & ((1 << j) - 1);
            channels(below).filter(move |&i| descents[i] >> j & 1 == 1).map(move |i| (i, j))
        })
    }

    /// The set, or its complement if asked.
    pub fn turned(self, turn: bool) -> Self {
        if turn { self.complemented() } else { self }
    }

    /// The set with 0 and 1 exchanged in every vector.
    pub fn complemented(&self) -> Self {
        dispatch!(V => self.flipped_on::<V>((1 << self.width) - 1))
    }

    #[inline(always)]
    pub(super) fn flipped_on<V: Lanes>(&self, by: usize) -> Self {
        from_blocks!(self.width, self, blocks, block => flipped::<V>(blocks, block, by))
    }

    pub fn exchanged(&self, i: usize, j: usize) -> Self {
        dispatch!(V => {
            from_blocks!(self.width, self, blocks, block => exchanged::<V>(blocks, block, i, j))
        })
    }

    pub fn permuted(&self, permutation: Permutation) -> Self {
        dispatch!(V => self.permuted_on::<V>(&permutation.targets()))
    }

    /// Moves each channel `c` to `targets[c]`, by one exchange for each channel but the last.
    #[inline(always)]
    pub(super) fn permuted_on<V: Lanes>(&self, targets: &[u8; MAX_WIDTH]) -> Self {
        match self.blocks {
            Blocks::One(ref block) => Self::from_block(
                self.width,
                permuted_block(V::load(block), self.width, targets).block(),
            ),
            Blocks::Many(_) => self.permuted_blocks(targets),
        }
    }

    #[inline(never)]
    fn permuted_blocks(&self, targets: &[u8; MAX_WIDTH]) -> Self {
        let (mut now, mut pending) = (Box::<[Block]>::from(self.blocks()), nibbles(targets));
        let mut next = now.clone();
        dispatch!(V => for channel in 1..self.width {
            let source = fetch(&mut pending, channel);
            for (block, result) in next.iter_mut().enumerate() {
                *result = exchanged::<V>(&now, block, channel, source).block();
            }
            std::mem::swap(&mut now, &mut next);
        });
        Self { width: self.width, blocks: Blocks::Many(now) }
    }

    /// A hash of the width and the bitmap, the same on every machine.
    #[inline]
    pub fn fingerprint(&self) -> u128 {
        // Digits of pi.
        const KEYS: [u64; 4] = [
            0x243f_6a88_85a3_08d3,
            0x1319_8a2e_0370_7344,
            0xa409_3822_299f_31d0,
            0x082e_fa98_ec4e_6c89,
        ];
        let fold = |a: u64, b: u64| {
            let product = u128::from(a) * u128::from(b);
            product as u64 ^ (product >> 64) as u64
        };
        let (mut low, mut high) = (KEYS[2] ^ self.width as u64, KEYS[3]);
        let words = &self.blocks().as_flattened()[..Self::word_count(self.width).max(4)];
        for &[a, b, c, d] in words.as_chunks().0 {
            (low, high) = (
                fold(a ^ KEYS[0], b ^ low) ^ fold(c ^ KEYS[1], d ^ high),
                fold(a ^ high, c ^ KEYS[2]) ^ fold(b ^ KEYS[3], d ^ low),
            );
        }
        u128::from(fold(low ^ KEYS[0], KEYS[1]) ^ high) << 64
            | u128::from(fold(high ^ KEYS[2], KEYS[3]) ^ low)
    }
}

/// A set of one block, with each channel `c` moved to `targets[c]`.
#[inline(always)]
pub(super) fn permuted_block<V: Lanes>(vectors: V, width: usize, targets: &[u8; MAX_WIDTH]) -> V {
    if let Some(permuted) = vectors.permute(width, targets) {
        return permuted;
    }
    let (mut block, mut pending) = (vectors.block(), nibbles(targets));
    for channel in 1..width.min(BLOCK_WIDTH) {
        block = exchanged::<V>(&[block], 0, channel, fetch(&mut pending, channel)).block();
    }
    V::load(&block)
}

/// A nibble for each channel: where the value that it now carries has to go.
#[inline(always)]
fn nibbles(targets: &[u8; MAX_WIDTH]) -> u64 {
    let mut pending = 0;
    for (channel, &target) in targets.iter().enumerate() {
        pending |= u64::from(target) << (4 * channel);
    }
    pending
}

/// Finds the channel whose nibble says `channel`, and exchanges the two nibbles.
#[inline(always)]
fn fetch(pending: &mut u64, channel: usize) -> usize {
    const EACH: u64 = 0x1111_1111_1111_1111;
    let differences = *pending ^ (EACH * channel as u64);
    let source = (differences.wrapping_sub(EACH) & !differences & (EACH << 3)).trailing_zeros() / 4;
    let change = differences >> (4 * channel) & 15;
    *pending ^= change << (4 * channel) ^ change << (4 * source);
    source as usize
}
