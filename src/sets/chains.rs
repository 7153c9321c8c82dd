//! Sets as unions of chains, and the goals of the forest rule.
//!
//! A chain runs from all zeros to all ones, raising one bit at a time: it is what one permutation
//! of distinct inputs looks like under every threshold. The outputs of a network are a union of
//! chains, and the bound search keeps all the sets of sorting so.

use super::lanes::{Lanes, dispatch};
use super::set::{BLOCK_WIDTH, exchanged, flipped, from_blocks, on_blocks, ones};
use super::{Set, channels};

/// One end of the order: the forest rule follows either the largest input or the smallest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Max,
    Min,
}

impl End {
    pub const BOTH: [Self; 2] = [Self::Max, Self::Min];

    pub fn other(self) -> Self {
        if self == Self::Max { Self::Min } else { Self::Max }
    }

    /// The vector in which `channel` alone holds this end's value.
    pub fn lone(self, width: usize, channel: usize) -> usize {
        self.start(width) ^ 1 << channel
    }

    /// The weight of a vector that has this end's value so many `times`.
    pub fn weight(self, width: usize, times: usize) -> usize {
        if self == Self::Max { times } else { width.wrapping_sub(times) }
    }

    /// The vector in which no channel holds this end's value.
    pub fn start(self, width: usize) -> usize {
        if self == Self::Max { 0 } else { (1 << width) - 1 }
    }
}

impl Set {
    /// One bit for each channel that can hold the lone 1 (`Max`) or the lone 0 (`Min`).
    #[inline]
    pub fn extremal(&self, end: End) -> u16 {
        let holds = |channel| u16::from(self.contains(end.lone(self.width(), channel))) << channel;
        (0..self.width()).fold(0, |channels, channel| channels | holds(channel))
    }

    /// A channel that alone can hold the maximum or the minimum. In a selection, that is a channel
    /// with the same value in every vector of the [`unfinished`](Self::unfinished) layers.
    pub fn settled_channel(&self) -> Option<(End, usize)> {
        if !self.has_ends() {
            let [ones, zeros] = self.unfinished().values();
            let channel = channels(ones ^ zeros).next()?;
            return Some((if ones >> channel & 1 == 1 { End::Max } else { End::Min }, channel));
        }
        End::BOTH.into_iter().find_map(|end| {
            let extremal = self.extremal(end);
            extremal.is_power_of_two().then(|| (end, extremal.trailing_zeros() as usize))
        })
    }

    /// The vectors with the end's value on `channel`, without it: the top channel takes its place.
    pub fn restricted(&self, end: End, channel: usize) -> Self {
        dispatch!(V => self.restricted_on::<V>(end, channel))
    }

    #[inline(always)]
    fn restricted_on<V: Lanes>(&self, end: End, channel: usize) -> Self {
        let top = self.width() - 1;
        let half = usize::from(end == End::Max) << top;
        on_blocks!(self, blocks => Self::from_fn(
            top,
            blocks.len().div_ceil(2),
            #[inline(always)]
            |block| {
                let block = (block | half >> BLOCK_WIDTH) & (blocks.len() - 1);
                exchanged::<V>(blocks, block, channel, top).flip(half % 512).without(ones(0, top))
            },
        ))
    }

    /// The inverse of [`restricted`](Self::restricted): one channel wider, with the end's value on
    /// `channel` in every vector. A set of sorting also gets the end's start.
    pub fn extended(&self, end: End, channel: usize) -> Self {
        let top = self.width();
        let half = usize::from(end == End::Max) << top;
        let mut wide: Self = Self::empty(top + 1);
        wide.add(self);
        let mut wide = dispatch!(V => wide.flipped_on::<V>(half)).exchanged(channel, top);
        if self.has_ends() {
            wide.insert(end.start(top + 1));
        }
        wide
    }

    /// The union of the chains within [`restricted`](Self::restricted), for a union of chains.
    /// Each vector still has its way to the far end, so only the way from the start is in doubt.
    /// In a selection, a chain runs from the nearest layer to the farthest.
    pub fn goal(&self, end: End, channel: usize) -> Self {
        if self.has_ends() {
            return dispatch!(V => self.restricted_on::<V>(end, channel).reachable_on::<V>(end));
        }
        dispatch!(V => {
            // The complement's maximum is this set's minimum.
            let leaning = self.flipped_on::<V>(end.start(self.width()));
            let restricted = leaning.restricted_on::<V>(End::Max, channel);
            let goal = restricted.grounded_on::<V>(leaning.weights_on::<V>() >> 1);
            goal.flipped_on::<V>(end.start(goal.width()))
        })
    }

    /// The vectors that can be reached from the end's start, inside the set, a bit at a time.
    #[inline(always)]
    fn reachable_on<V: Lanes>(mut self, end: End) -> Self {
        let width = self.width();
        let invert = V::splat(if end == End::Max { 0 } else { u64::MAX });
        loop {
            let supported = from_blocks!(width, self, blocks, block => {
                let (mut arrivals, mut others) = (V::splat(0), V::splat(0));
                for channel in 0..width {
                    let changed = ones::<V>(block, channel).xor(invert);
                    arrivals = arrivals.or(flipped::<V>(blocks, block, 1 << channel).and(changed));
                    others = others.or(changed);
                }
                V::load(&blocks[block]).without(others.without(arrivals))
            });
            if self.is_subset_on::<V>(&supported) {
                return supported;
            }
            self = supported;
        }
    }
}
