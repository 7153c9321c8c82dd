//! The one form of all the sets that ask the bound search the same question.
//!
//! Three things leave s(X) as it is: permuting the channels, complementing every vector, and
//! dropping a channel that alone can hold the maximum or the minimum. The reduced form undoes all
//! three. Half of the search's time goes here, so a set of one block stays in a register throughout.
//!
//! A selection's set first loses the layers that have one vector, and then its constant channels.

use super::canonical::{leaning_order, weight_counts};
use super::lanes::{Lanes, dispatch};
use super::profile::Profile;
use super::set::{BLOCK_WIDTH, exchanged, ones, permuted_block};
use super::{End, Set};

pub struct Reduced {
    /// In canonical form. It has no channel left exactly when the set was done.
    pub set: Set,
    /// Whether it is an image of the set's complement. This holds only if no channel was dropped.
    pub complemented: bool,
    /// The product, over the weights, of how many vectors have that weight.
    pub breadth: f32,
}

impl Set {
    /// The reduced form of a union of chains, or of a selection's set.
    #[inline]
    pub fn reduced(&self) -> Reduced {
        match self.blocks() {
            _ if !self.has_ends() => self.reduced_layers(),
            [block] => dispatch!(V => reduce(V::load(block), self.width())),
            _ => self.reduced_plainly(),
        }
    }

    /// The reduced form of [`goal`](Self::goal).
    #[inline]
    pub fn reduced_goal(&self, end: End, channel: usize) -> Reduced {
        if !self.has_ends() {
            return dispatch!(V => self.leaning_goal_on::<V>(end, channel)).reduced_layers();
        }
        let [block] = self.blocks() else { return self.goal(end, channel).reduced() };
        dispatch!(V => {
            // The complement's maximum is this set's minimum.
            let vectors = V::load(block).flip(end.start(self.width()));
            let top = self.width() - 1;
            reduce(reachable(with_maximum(vectors, channel, top)), top)
        })
    }

    fn reduced_plainly(&self) -> Reduced {
        match self.settled_channel() {
            Some((end, channel)) => self.restricted(end, channel).reduced(),
            None => {
                let (set, complemented) = self.canonical_or_complement();
                let counts = weight_counts(self).map(|count| count.max(1) as f32);
                Reduced { set, complemented, breadth: counts.iter().product() }
            }
        }
    }

    fn reduced_layers(&self) -> Reduced {
        dispatch!(V => {
            let (mut set, counts) = self.unfinished_on::<V>();
            let [ones, zeros] = set.values();
            if ones == 0 {
                return Reduced { set: Self::full(0), complemented: false, breadth: 1.0 };
            }
            // From the top down, so that no settled channel moves into a gap.
            let mut settled = ones ^ zeros;
            while let Some(channel) = settled.checked_ilog2() {
                let end = if ones >> channel & 1 == 1 { End::Max } else { End::Min };
                set = set.restricted_on::<V>(end, channel as usize);
                settled ^= 1 << channel;
            }
            let (set, complemented) = set.canonical_or_complement_on::<V>();
            let breadth = counts.iter().map(|&count| f32::from(count.max(1))).product();
            Reduced { set, complemented, breadth }
        })
    }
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

#[inline(always)]
fn reduce<V: Lanes>(mut vectors: V, mut width: usize) -> Reduced {
    let complement = loop {
        let complement = vectors.flip((1 << width) - 1);
        let (settled, channel) = match (only_maximum(vectors), only_maximum(complement)) {
            (Some(channel), _) => (vectors, channel),
            (_, Some(channel)) => (complement, channel),
            _ => break complement,
        };
        width -= 1;
        vectors = with_maximum(settled, channel, width);
    };
    let profile = Profile::of_block::<V>(&vectors.block());
    let (complemented, targets) = leaning_order::<BLOCK_WIDTH>(&profile, width);
    let block = permuted_block(if complemented { complement } else { vectors }, width, &targets);
    // Without all zeros and all ones, no two weights of 9 channels share a byte.
    let counts = profile.weights.saturating_sub(1 + (1 << (8 * (width % 8))));
    let breadth: u64 = counts.to_le_bytes().iter().map(|&count| u64::from(count.max(1))).product();
    Reduced { set: Set::from_block(width, block.block()), complemented, breadth: breadth as f32 }
}
