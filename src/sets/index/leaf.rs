//! A leaf: up to 512 sets, filtered all at once by bitmaps.
//!
//! A row is the bitmap of the sets that lie below some limit on one feature. A query that is below
//! the limit too can only be matched from that row. Rows come in tiers by how many sets they let
//! through, and a query ANDs the rows that apply to it, sparsest tier first, until none is left.
//!
//! In memory a leaf is the limits of each tier, then the rows of each tier in order of feature. A
//! limit of 0 means that the feature has no row in the tier.

use bytemuck::Zeroable;

use super::features::{FEATURES, Features, LINES, Line};
use crate::sets::lanes::{Block, Lanes};
use crate::sets::prefetch;

pub const CAPACITY: usize = 512;

/// The most sets that a row of each tier lets through, out of a full leaf.
const TIERS: [u32; 6] = [20, 64, 140, 240, 350, 450];
/// The most lines that a leaf takes.
pub const MAX_LINES: usize = TIERS.len() * (LINES + FEATURES);

/// Appends the leaf of these sets to `out`, and returns their minimum on each feature.
#[inline(always)]
pub fn build<V: Lanes>(members: &[&Features], out: &mut Vec<Line>) -> Features {
    let mut minima = *members[0];
    for member in members {
        minima.lower_to::<V>(member);
    }
    let groups = members.len().div_ceil(64);
    let mut limits = [[0u8; FEATURES]; TIERS.len()];
    let mut rows: [Vec<Line>; TIERS.len()] = std::array::from_fn(|_| Vec::with_capacity(FEATURES));
    for line in 0..LINES {
        let columns = transpose::<V>(members, line);
        for (feature, column) in (64 * line..).zip(&columns) {
            let (mut tier, mut best) = (0, None);
            // Raise the limit, and give each tier the last row that it can take.
            for limit in (minima.bytes()[feature]..u8::MAX).map(|value| value + 1) {
                let (mut row, mut count) = (Line::zeroed(), 0);
                for (word, values) in row.0.iter_mut().zip(&column[..groups]) {
                    *word = V::load(values).bytes_below(V::splat(u64::from_le_bytes([limit; 8])));
                    count += word.count_ones();
                }
                while tier < TIERS.len()
                    && count * CAPACITY as u32 > TIERS[tier] * members.len() as u32
                {
                    if let Some((limit, row)) = best.take() {
                        limits[tier][feature] = limit;
                        rows[tier].push(row);
                    }
                    tier += 1;
                }
                if tier == TIERS.len() {
                    break;
                }
                best = Some((limit, row));
            }
            if let Some((limit, row)) = best {
                limits[tier][feature] = limit;
                rows[tier].push(row);
            }
        }
    }
    let limits = limits.as_flattened().as_chunks::<64>().0;
    out.extend(limits.iter().map(|&bytes| Line(bytemuck::cast(bytes))));
    rows.iter().for_each(|rows| out.extend_from_slice(rows));
    minima
}

/// For each feature of one line, its value in each member, and 255 past the last.
#[inline(always)]
fn transpose<V: Lanes>(members: &[&Features], line: usize) -> [[Block; CAPACITY / 64]; 64] {
    let mut columns = [[[u64::MAX; 8]; CAPACITY / 64]; 64];
    for (group, members) in members.chunks(8).enumerate() {
        let mut square = [V::splat(u64::MAX); 8];
        for (row, member) in square.iter_mut().zip(members) {
            *row = V::load(&member.0[line].0);
        }
        // Each word of the eight vectors is an 8 by 8 matrix of bytes, turned by three exchanges.
        for (step, mask) in
            [(1, 0x00ff_00ff_00ff_00ff), (2, 0x0000_ffff_0000_ffff), (4, 0xffff_ffff)]
        {
            for pair in 0..4 {
                let upper = pair / step * 2 * step + pair % step;
                let (a, b) = (square[upper], square[upper + step]);
                let change = a.shr_words(8 * step as u32).xor(b).and(V::splat(mask));
                square[upper] = a.xor(change.shl_words(8 * step as u32));
                square[upper + step] = b.xor(change);
            }
        }
        for (byte, row) in square.iter().enumerate() {
            for (word, values) in row.block().into_iter().enumerate() {
                columns[8 * word + byte][group / 8 % 8][group % 8] = values;
            }
        }
    }
    columns
}

/// Starts to fetch what [`filter`] reads first.
#[inline(always)]
pub fn prefetch_limits(leaf: &[Line]) {
    leaf[..4 * LINES].iter().for_each(prefetch);
}

/// One bit for each slot of the leaf that the rows do not rule out, unless there is none.
#[inline(always)]
pub fn filter<V: Lanes>(leaf: &[Line], query: &Features) -> Option<Block> {
    let (limits, mut rows) = leaf.split_at(TIERS.len() * LINES);
    let mut alive = V::splat(u64::MAX);
    let mut applied = [0; LINES];
    for limits in limits.as_chunks::<LINES>().0 {
        for line in 0..LINES {
            let limits = V::load(&limits[line].0);
            let present = V::splat(0).bytes_below(limits);
            let mut due = V::load(&query.0[line].0).bytes_below(limits) & !applied[line];
            applied[line] |= due;
            while due != 0 {
                let row = (present & !due & (due - 1)).count_ones();
                alive = alive.and(V::load(&rows[row as usize].0));
                due &= due - 1;
            }
            rows = &rows[present.count_ones() as usize..];
        }
        if alive.is_zero() {
            return None;
        }
    }
    Some(alive.block())
}
