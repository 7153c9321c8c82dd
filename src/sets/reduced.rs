//! The one form of all the sets that ask the bound search the same question.
//!
//! Three things leave s(X) as it is: permuting the channels, complementing every vector, and
//! dropping a channel that alone can hold the maximum or the minimum. The reduced form undoes all
//! three. A selection's set also loses the layers that have one vector.
//!
//! Each stage waits for the one before, so sets of one block go through the stages several at a time.

use super::canonical::leaning_order;
use super::lanes::{Block, Lanes, dispatch};
use super::layers::{grounded_block, values};
use super::profile::{Profile, total};
use super::set::{BLOCK_WIDTH, exchanged, ones, permuted_block};
use super::{End, Permutation, Set, channels};
use crate::sets::tuning::BATCH;

#[derive(Clone)]
pub struct Reduced {
    /// In canonical form. It has no channel left exactly when the set was done.
    pub set: Set,
    /// Whether it is an image of the set's complement. This holds only if no channel was dropped.
    pub complemented: bool,
    /// Takes it back to the set's own order of channels, if none was dropped.
    pub back: Permutation,
    /// The product, over the weights, of how many vectors have that weight. In a selection, it is
    /// their sum.
    pub breadth: f32,
}

impl Reduced {
    #[inline(always)]
    fn as_it_is(set: Set) -> Self {
        Self { set, complemented: false, back: Permutation::IDENTITY, breadth: 1.0 }
    }
}

impl Set {
    /// The reduced form of a union of chains, or of a selection's set.
    pub fn reduced(&self) -> Reduced {
        let mut one = [Reduced::as_it_is(self.clone())];
        reduce(&mut one, self.has_ends());
        let [reduced] = one;
        reduced
    }

    /// Appends the reduced form of the set after each of these comparators.
    pub fn reduced_children(&self, comparators: &[(usize, usize)], out: &mut Vec<Reduced>) {
        let first = out.len();
        out.extend(comparators.iter().map(|&(i, j)| Reduced::as_it_is(self.compared(i, j))));
        reduce(&mut out[first..], self.has_ends());
    }

    /// Appends the reduced form of the [`goal`](Self::goal) of each of these channels.
    pub fn reduced_goals(&self, end: End, holders: u16, out: &mut Vec<Reduced>) {
        let (first, top) = (out.len(), self.width() - 1);
        match self.blocks() {
            [block] => dispatch!(V => {
                // The complement's maximum is this set's minimum.
                let vectors = V::load(block).flip(end.start(top + 1));
                let weights = (!self.has_ends()).then(
                    #[inline(always)]
                    || Self::from_block(top + 1, vectors.block()).weights_on::<V>() >> 1,
                );
                for channel in channels(holders) {
                    let restricted = with_maximum(vectors, channel, top);
                    let goal = match weights {
                        Some(weights) => grounded_block(restricted, weights),
                        None => reachable(restricted),
                    };
                    out.push(Reduced::as_it_is(Self::from_block(top, goal.block())));
                }
            }),
            _ => out.extend(channels(holders).map(|c| Reduced::as_it_is(self.goal(end, c)))),
        }
        reduce(&mut out[first..], self.has_ends());
    }

    /// The reduced form of a set of any width, by the plain operations.
    fn reduced_plainly(mut self, has_ends: bool) -> Reduced {
        let (unfinished, counts) = dispatch!(V => self.unfinished_on::<V>());
        let counts = counts.into_iter().filter(|&count| count > 0).map(f32::from);
        let breadth = if has_ends { counts.product() } else { counts.sum() };
        if !has_ends {
            if breadth == 0.0 {
                return Reduced::as_it_is(Self::full(0));
            }
            self = unfinished;
        }
        if let Some((end, channel)) = self.settled_channel() {
            return self.restricted(end, channel).reduced();
        }
        let (set, complemented, back) = self.canonical_or_complement();
        Reduced { set, complemented, back, breadth }
    }
}

/// Reduces sets that have one width, and that all have their ends or all lack them.
fn reduce(sets: &mut [Reduced], has_ends: bool) {
    for batch in sets.chunks_mut(BATCH) {
        let mut left = match batch[0].set.blocks() {
            [_] if has_ends => dispatch!(V => reduce_blocks::<V, true>(batch)),
            [_] => dispatch!(V => reduce_blocks::<V, false>(batch)),
            _ => u16::MAX,
        };
        for reduced in batch {
            if left & 1 == 1 {
                let set = std::mem::replace(&mut reduced.set, Set::from_block(0, [0; 8]));
                *reduced = set.reduced_plainly(has_ends);
            }
            left >>= 1;
        }
    }
}

/// Returns one bit for each set that it has left as it was, since it has a layer to drop.
#[inline(always)]
fn reduce_blocks<V: Lanes, const ENDS: bool>(batch: &mut [Reduced]) -> u16 {
    let mut blocks: [(Block, usize); BATCH] = [([0; 8], 0); BATCH];
    for (slot, Reduced { set, .. }) in blocks.iter_mut().zip(&*batch) {
        let (block, width) = (&set.blocks()[0], set.width());
        let (vectors, width) = match ENDS {
            true => without_settled(V::load(block), width),
            false => without_constants::<V>(block, width),
        };
        *slot = (vectors.block(), width);
    }
    let blocks = &blocks[..batch.len()];
    let mut profiles = [Profile::EMPTY; BATCH];
    for (profile, (block, width)) in profiles.iter_mut().zip(blocks) {
        profile.count_block::<V>(block, *width);
    }
    let mut orders = [(false, [0; _]); BATCH];
    for ((order, profile), (_, width)) in orders.iter_mut().zip(&profiles).zip(blocks) {
        *order = leaning_order::<V, BLOCK_WIDTH>(profile, *width);
    }
    let mut left = 0;
    for (place, (reduced, &(ref block, width))) in batch.iter_mut().zip(blocks).enumerate() {
        let (weights, (complemented, targets)) = (profiles[place].weights, &orders[place]);
        let breadth = if ENDS {
            // Without all zeros and all ones, no two weights of 9 channels share a byte.
            let counts = weights.saturating_sub(1 + (1 << (8 * (width % 8)))).to_le_bytes();
            counts.iter().map(|&count| u64::from(count.max(1))).product::<u64>() as f32
        } else if weights == 0 || weights.to_le_bytes().iter().fold(false, |one, &c| one | (c == 1))
        {
            left |= 1 << place;
            continue;
        } else {
            total(weights) as f32
        };
        let vectors = V::load(block).flip((usize::from(*complemented) << width).saturating_sub(1));
        let set = Set::from_block(width, permuted_block(vectors, width, targets).block());
        let back = Permutation::from_sources(targets);
        *reduced = Reduced { set, complemented: *complemented, back, breadth };
    }
    left
}

/// The vectors with a 1 on `channel`, without it: the top channel takes its place.
#[inline(always)]
fn with_maximum<V: Lanes>(vectors: V, channel: usize, top: usize) -> V {
    exchanged::<V>(&[vectors.block()], 0, channel, top).flip(1 << top).without(ones(0, top))
}

/// The vectors of at most 8 channels that can be reached from all zeros, a bit at a time.
#[inline(always)]
fn reachable<V: Lanes>(mut vectors: V) -> V {
    loop {
        let mut before = vectors;
        // Two rounds nearly always do, which makes the branch predictable.
        for _ in 0..2 {
            let mut arrivals = V::load(&[1, 0, 0, 0, 0, 0, 0, 0]);
            for channel in 0..BLOCK_WIDTH - 1 {
                let raised = match channel {
                    0..6 => vectors.shl_words(1 << channel),
                    _ => vectors.flip_words(1 << (channel - 6)),
                };
                arrivals = arrivals.or(raised.and(ones(0, channel)));
            }
            (before, vectors) = (vectors, vectors.and(arrivals));
        }
        if before.xor(vectors).is_zero() {
            return vectors;
        }
    }
}

/// The channel that alone can hold the lone 1.
#[inline(always)]
fn only_maximum<V: Lanes>(vectors: V) -> Option<usize> {
    let [a, b, c, _, d, ..] = vectors.block();
    // Vector 2^k is at bit 2^k, or from k = 6 on at bit 27 + k.
    let lone = a & 0x1_0001_0116 | (b & 1) << 33 | (c & 1) << 34 | (d & 1) << 35;
    let bit = lone.trailing_zeros() as usize;
    lone.is_power_of_two().then(|| if bit > 32 { bit - 27 } else { bit.trailing_zeros() as usize })
}

/// A union of chains without its settled channels, or the complement of that, and its width.
#[inline(always)]
fn without_settled<V: Lanes>(mut vectors: V, mut width: usize) -> (V, usize) {
    loop {
        let complement = vectors.flip((1 << width) - 1);
        let (settled, channel) = match (only_maximum(vectors), only_maximum(complement)) {
            (Some(channel), _) => (vectors, channel),
            (_, Some(channel)) => (complement, channel),
            _ => return (vectors, width),
        };
        width -= 1;
        vectors = with_maximum(settled, channel, width);
    }
}

/// A set without the channels that have one value in all its vectors, and its width.
#[inline(always)]
fn without_constants<V: Lanes>(block: &Block, mut width: usize) -> (V, usize) {
    let (mut vectors, [ones, zeros]) = (V::load(block), values(block, width));
    // From the top down, so that no constant channel moves into a gap.
    let mut constants = ones ^ zeros;
    while let Some(channel) = constants.checked_ilog2() {
        (constants, width) = (constants ^ 1 << channel, width - 1);
        let raised = vectors.flip(usize::from(zeros & 1 << channel));
        vectors = with_maximum(raised, channel as usize, width);
    }
    (vectors, width)
}
