//! Up to 512 vectors side by side. Bit k of a column is one channel of vector k, its *lane*, so a
//! comparator is an `and` and an `or`.

use std::ops::{Index, IndexMut};

use super::outputs::WIDEST_LISTED;
use crate::model::Comparator;
use crate::sets::{Block, Lanes};

pub const WORDS: usize = size_of::<Block>() / 8;
pub const LANES: usize = 64 * WORDS;

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub struct Column(Block);

impl Column {
    #[inline(always)]
    pub fn load<V: Lanes>(&self) -> V {
        V::load(&self.0)
    }

    #[inline(always)]
    pub fn store<V: Lanes>(&mut self, lanes: V) {
        self.0 = lanes.block();
    }

    #[inline(always)]
    pub fn bit(&self, lane: usize) -> u64 {
        self.0[lane % LANES / 64] >> (lane % 64) & 1
    }

    #[inline(always)]
    pub fn flip(&mut self, lane: usize, bit: u64) {
        self.0[lane % LANES / 64] ^= bit << (lane % 64);
    }
}

/// A column for each channel.
pub struct Columns(pub [Column; WIDEST_LISTED]);

impl Columns {
    /// Applies a comparator, and returns the lanes in which it swapped.
    #[inline(always)]
    pub fn compare<V: Lanes>(&mut self, Comparator { min, max }: Comparator) -> V {
        let (low, high): (V, V) = (self[min].load(), self[max].load());
        self[min].store(low.and(high));
        self[max].store(low.or(high));
        low.without(high)
    }

    /// The lanes that are not sorted.
    #[inline(always)]
    pub fn unsorted<V: Lanes>(&self, width: usize) -> V {
        let mut lanes: V = V::splat(0);
        for pair in self.0[..width].windows(2) {
            lanes = lanes.or(pair[0].load::<V>().without(pair[1].load()));
        }
        lanes
    }
}

impl Default for Columns {
    fn default() -> Self {
        Self([Column::default(); WIDEST_LISTED])
    }
}

/// The remainder spares the check of the bounds.
impl Index<u8> for Columns {
    type Output = Column;

    #[inline(always)]
    fn index(&self, channel: u8) -> &Column {
        &self.0[usize::from(channel) % WIDEST_LISTED]
    }
}

impl IndexMut<u8> for Columns {
    #[inline(always)]
    fn index_mut(&mut self, channel: u8) -> &mut Column {
        &mut self.0[usize::from(channel) % WIDEST_LISTED]
    }
}
