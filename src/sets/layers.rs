//! A set as layers, one for each weight. It is *done* when no layer has two vectors.
//!
//! A selection asks about some weights only, so its sets have a few layers, perhaps with gaps
//! between them. They never hold all zeros or all ones, which tells them from the sets of sorting.

use super::lanes::portable::WORD_ONES;
use super::lanes::{Block, Lanes, dispatch};
use super::set::{BLOCK_WIDTH, from_blocks, on_blocks, ones};
use super::{End, MAX_WIDTH, Set, channels};

/// For each weight, the vectors of a block that have it. The spare entries are empty.
static LAYERS: [Block; 32] = {
    let mut masks = [[0; 8]; 32];
    let mut vector: usize = 0;
    while vector < 1 << BLOCK_WIDTH {
        masks[vector.count_ones() as usize][vector / 64] |= 1 << (vector % 64);
        vector += 1;
    }
    masks
};

/// The vectors of block number `block` that have this weight.
#[inline(always)]
fn layer<V: Lanes>(block: usize, weight: usize) -> V {
    V::load(&LAYERS[weight.wrapping_sub(block.count_ones() as usize) % 32])
}

/// The vectors of block number `block` that come from one of the set's by raising one bit.
#[inline(always)]
fn raised<V: Lanes>(blocks: &[Block], block: usize) -> V {
    let (vectors, mut raised) = (V::load(&blocks[block]), V::splat(0));
    for channel in 0..BLOCK_WIDTH {
        let moved = match channel {
            0..6 => vectors.shl_words(1 << channel),
            _ => vectors.flip_words(1 << (channel - 6)),
        };
        raised = raised.or(moved.and(ones(0, channel)));
    }
    for channel in channels(block as u16) {
        raised = raised.or(V::load(&blocks[block ^ 1 << channel]));
    }
    raised
}

/// [`Set::values`], of these words.
#[inline(always)]
pub(super) fn values(words: &[u64], width: usize) -> [u16; 2] {
    let (mut any, mut ones, mut zeros) = (0, 0, 0);
    for (number, &word) in words.iter().enumerate() {
        let present = u16::from(word != 0).wrapping_neg();
        any |= word;
        ones |= (number as u16) << 6 & present;
        zeros |= !(number as u16) << 6 & present;
    }
    for (channel, mask) in WORD_ONES.into_iter().enumerate() {
        ones |= u16::from(any & mask != 0) << channel;
        zeros |= u16::from(any & !mask != 0) << channel;
    }
    let all = ((1u32 << width) - 1) as u16;
    [ones & all, zeros & all]
}

/// [`Set::grounded_on`] for one block, which stays in a register.
#[inline(always)]
pub(super) fn grounded_block<V: Lanes>(vectors: V, weights: u16) -> V {
    let lowest = weights.trailing_zeros() as usize;
    let mut front = vectors.and(layer(0, lowest));
    let mut grounded = front.without(layer(0, 0));
    for weight in lowest + 1..=weights.max(1).ilog2() as usize {
        front = raised(&[front.block()], 0);
        if weights >> weight & 1 == 1 {
            front = front.and(vectors);
            grounded = grounded.or(front);
        }
    }
    grounded
}

impl Set {
    /// Whether this is a set of sorting, which has all its layers, and not one of a selection.
    #[inline(always)]
    pub fn has_ends(&self) -> bool {
        self.contains(0)
    }

    /// The vectors of one weight.
    pub fn layer(&self, weight: usize) -> Self {
        dispatch!(V => self.layer_on::<V>(weight))
    }

    #[inline(always)]
    fn layer_on<V: Lanes>(&self, weight: usize) -> Self {
        from_blocks!(self.width(), self, blocks, block => {
            V::load(&blocks[block]).and(layer(block, weight))
        })
    }

    /// One bit for each weight that some vector has, but for all zeros and all ones.
    pub fn weights(&self) -> u16 {
        dispatch!(V => self.weights_on::<V>())
    }

    #[inline(always)]
    pub(super) fn weights_on<V: Lanes>(&self) -> u16 {
        let mut weights = 0u32;
        on_blocks!(self, blocks => for (block, vectors) in blocks.iter().enumerate() {
            for (weight, layer) in LAYERS[..=BLOCK_WIDTH].iter().enumerate() {
                let present = !V::load(vectors).and(V::load(layer)).is_zero();
                weights |= u32::from(present) << (weight + block.count_ones() as usize);
            }
        });
        (weights & !1 & ((1 << self.width()) - 1)) as u16
    }

    /// The fewest times that a vector has the end's value, if it has both values.
    pub fn nearest_layer(&self, end: End) -> Option<usize> {
        let weights: u16 = self.weights();
        (weights != 0).then(|| match end {
            End::Max => weights.trailing_zeros() as usize,
            End::Min => self.width() - weights.ilog2() as usize,
        })
    }

    /// One bit for each channel that has the end's value in a vector that has it `times` times.
    #[inline]
    pub fn holders(&self, end: End, times: usize) -> u16 {
        match times {
            1 => self.extremal(end),
            _ => self.layer(end.weight(self.width(), times)).values()[end as usize],
        }
    }

    /// The vectors that have the end's value on `channel`.
    pub fn with(&self, end: End, channel: usize) -> Self {
        let invert: u64 = if end == End::Max { 0 } else { u64::MAX };
        dispatch!(V => from_blocks!(self.width(), self, blocks, block => {
            V::load(&blocks[block]).and(ones::<V>(block, channel).xor(V::splat(invert)))
        }))
    }

    /// One bit for each channel that has a 1 in some vector, and the same for a 0.
    pub fn values(&self) -> [u16; 2] {
        values(self.words(), self.width())
    }

    /// The layers that have two vectors or more. No comparator gives work to any other.
    pub fn unfinished(&self) -> Self {
        dispatch!(V => self.unfinished_on::<V>().0)
    }

    /// The same, and how many vectors of each weight that leaves.
    #[inline(always)]
    pub(super) fn unfinished_on<V: Lanes>(&self) -> (Self, [u16; MAX_WIDTH]) {
        let (mut counts, mut weights) = ([0; MAX_WIDTH], 0);
        for weight in channels(self.weights_on::<V>()) {
            let mut count = V::splat(0);
            on_blocks!(self, blocks => for (block, vectors) in blocks.iter().enumerate() {
                count = count.add_halves(V::load(vectors).and(layer(block, weight)).count_words());
            });
            if let count @ 2.. = count.sum_words() {
                (counts[weight], weights) = (count as u16, weights | 1 << weight);
            }
        }
        let set = from_blocks!(self.width(), self, blocks, block => {
            let mut kept = V::splat(0);
            for weight in channels(weights) {
                kept = kept.or(layer(block, weight));
            }
            V::load(&blocks[block]).and(kept)
        });
        (set, counts)
    }

    /// The lowest layer, and each vector above it that has a vector of the result below it in the
    /// next lower layer. `weights` says which layers there are. All zeros is left out.
    #[inline(always)]
    pub(super) fn grounded_on<V: Lanes>(&self, weights: u16) -> Self {
        let (width, lowest) = (self.width(), weights.trailing_zeros() as usize);
        let mut front = self.layer_on::<V>(lowest);
        let mut grounded = if lowest == 0 { Self::empty(width) } else { front.clone() };
        for weight in lowest + 1..=weights.max(1).ilog2() as usize {
            front = from_blocks!(width, front, blocks, block => raised::<V>(blocks, block));
            if weights >> weight & 1 == 1 {
                front = from_blocks!(width, front, blocks, block => {
                    V::load(&blocks[block]).and(V::load(&self.blocks()[block]))
                });
                grounded = from_blocks!(width, front, blocks, block => {
                    V::load(&blocks[block]).or(V::load(&grounded.blocks()[block]))
                });
            }
        }
        grounded
    }

    /// The vectors, as ascending numbers.
    pub fn vectors(&self) -> impl Iterator<Item = usize> {
        self.words().iter().enumerate().flat_map(|(number, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| 64 * number + rest.trailing_zeros() as usize)
        })
    }
}
