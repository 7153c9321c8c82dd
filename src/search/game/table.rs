//! A position of the game, and its moves.

use crate::certificate::MAX_CHANNELS;

/// A set of channels: bit c is channel c.
pub type Channels = u16;

pub fn each(mut channels: Channels) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let channel = (channels != 0).then(|| channels.trailing_zeros() as usize);
        channels &= channels.wrapping_sub(1);
        channel
    })
}

/// Row p, column q is 0 if no pair has the largest value on p and the second on q. Otherwise it is
/// 1 more than the most comparators that such a pair has met.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Table(pub [[u8; MAX_CHANNELS]; MAX_CHANNELS]);

/// 2 to the count of a cell, or 0 if it is empty.
pub fn power(cell: u8) -> u32 {
    1 << cell >> 1
}

impl Table {
    pub fn start(width: usize) -> Self {
        let row = |p| std::array::from_fn(|q| u8::from(p != q && p < width && q < width));
        Self(std::array::from_fn(row))
    }

    /// The channels that may hold the largest value.
    pub fn rows(&self) -> Channels {
        self.0.iter().rfold(0, |rows, row| rows << 1 | u16::from(*row != [0; _]))
    }

    /// The channels that may hold either value.
    pub fn live(&self) -> Channels {
        let any = self.0.iter().fold(0, |any, &row| any | u128::from_le_bytes(row));
        self.rows()
            | any.to_le_bytes().iter().rfold(0, |all, &cell| all << 1 | u16::from(cell != 0))
    }

    pub fn has_two_cells(&self) -> bool {
        self.live().count_ones() > 2 || self.rows().count_ones() == 2
    }

    /// After the comparator with its minimum on a and its maximum on b.
    pub fn after(&self, (a, b): (usize, usize)) -> Self {
        let met = |u: u8, v: u8| u.max(v) + u8::from(u | v != 0);
        let (old, mut new) = (&self.0, self.0);
        new[b] = std::array::from_fn(|q| met(old[a][q], old[b][q]));
        for (new, old) in new.iter_mut().zip(old) {
            (new[a], new[b]) = (0, met(old[a], old[b]));
        }
        new[a] = [0; _];
        (new[b][a], new[b][b]) = (met(old[a][b], old[b][a]), 0);
        Self(new)
    }

    /// No move lowers it, and for one cell it is 2 to the count.
    pub fn potential(&self) -> u32 {
        let sum = |row: &[u8; MAX_CHANNELS]| row.iter().map(|&cell| power(cell)).sum::<u32>();
        self.0.iter().filter(|&&row| row != [0; _]).map(|row| sum(row).next_power_of_two()).sum()
    }

    /// The potential, and then the sum of 2^count: neither is higher for a table below this one.
    pub fn measures(&self) -> (u32, u32) {
        (self.potential(), self.0.as_flattened().iter().map(|&cell| power(cell)).sum())
    }

    /// The cells as a certificate holds them.
    pub fn cells(&self, width: usize) -> Vec<u8> {
        self.0[..width].iter().flat_map(|row| &row[..width]).copied().collect()
    }
}
