//! A leaf: up to 512 sets, filtered all at once by bitmaps.
//!
//! A row is the bitmap of the sets that lie below some limit on one feature. A query that is below
//! the limit too can only be matched from that row. Rows come in tiers by how many sets they let
//! through, and a query ANDs the rows that apply to it, sparsest tier first, until few sets are
//! left.
//!
//! In memory a leaf is the limits of each tier, then the rows of each tier in order of feature. A
//! limit of 0 means that the feature has no row in the tier.

use bytemuck::Zeroable;

use super::features::FEATURES;
use super::line::{Line, transposed};
use crate::sets::lanes::{Block, Lanes};
use crate::sets::tuning::TIERS;

pub const CAPACITY: usize = 512;

/// The most lines that a leaf takes.
pub const MAX_LINES: usize = TIERS.len() * (1 + FEATURES);

/// Appends the leaf of the sets with these features to `out`.
#[inline(always)]
pub fn build<V: Lanes>(members: &[Line], minima: &Line, out: &mut Vec<Line>) {
    let groups = members.len().div_ceil(64);
    let mut limits = [Line::zeroed(); TIERS.len()];
    let mut rows = [[Line::zeroed(); FEATURES]; TIERS.len()];
    for (feature, column) in columns::<V>(members).iter().enumerate() {
        // Raise the limit, and give each tier the last row that it can take.
        for limit in (minima.bytes()[feature]..u8::MAX).map(|value| value + 1) {
            let (mut row, mut count) = (Line::zeroed(), 0);
            for (word, values) in row.0.iter_mut().zip(&column[..groups]) {
                *word = V::load(values).bytes_below(V::splat(u64::from_le_bytes([limit; 8])));
                count += word.count_ones();
            }
            let fits = |&most: &u32| count * CAPACITY as u32 <= most * members.len() as u32;
            let Some(tier) = TIERS.iter().position(fits) else { break };
            (limits[tier].bytes_mut()[feature], rows[tier][feature]) = (limit, row);
        }
    }
    out.extend_from_slice(&limits);
    for (limits, rows) in limits.iter().zip(&rows) {
        out.extend(
            rows.iter().zip(limits.bytes()).filter(|&(_, &limit)| limit > 0).map(|(row, _)| row),
        );
    }
}

/// For each feature, its value in each member, and 255 past the last.
#[inline(always)]
fn columns<V: Lanes>(members: &[Line]) -> [[Block; CAPACITY / 64]; FEATURES] {
    let mut columns = [[[u64::MAX; 8]; CAPACITY / 64]; FEATURES];
    for (group, members) in members.chunks(8).enumerate() {
        let mut square = [V::splat(u64::MAX); 8];
        for (row, member) in square.iter_mut().zip(members) {
            *row = V::load(&member.0);
        }
        for (byte, row) in transposed(square).iter().enumerate() {
            for (word, values) in row.block().into_iter().enumerate() {
                columns[8 * word + byte][group / 8 % 8][group % 8] = values;
            }
        }
    }
    columns
}

/// A query on its way through the tiers of a leaf.
#[derive(Clone, Copy, Zeroable)]
pub struct Visit {
    /// One bit for each slot that the rows so far do not rule out.
    pub alive: Block,
    /// The place of the leaf's tree, and the slot of its first set.
    pub tree: u32,
    pub first: u32,
    /// Where the next tier's limits are, and its rows.
    limits: usize,
    rows: usize,
    /// The features that have had a row applied. Their later rows add nothing.
    applied: u64,
}

impl Visit {
    /// For the leaf that begins at this line.
    #[inline(always)]
    pub fn new(tree: u32, first: u32, line: u32) -> Self {
        let (limits, rows): (usize, usize) = (line as usize, line as usize + TIERS.len());
        Self { alive: [u64::MAX; 8], tree, first, limits, rows, applied: 0 }
    }

    /// Applies the next tier.
    #[inline(always)]
    pub fn advance<V: Lanes>(&mut self, lines: &[Line], query: &Line) {
        let (limits, rows) = (V::load(&lines[self.limits].0), &lines[self.rows..]);
        let present = V::splat(0).bytes_below(limits);
        let (mut due, mut alive) =
            (V::load(&query.0).bytes_below(limits) & !self.applied, V::load(&self.alive));
        self.applied |= due;
        while due != 0 {
            let row = (present & !due & (due - 1)).count_ones();
            alive = alive.and(V::load(&rows[row as usize].0));
            due &= due - 1;
        }
        (self.limits, self.rows) = (self.limits + 1, self.rows + present.count_ones() as usize);
        self.alive = alive.block();
    }
}
