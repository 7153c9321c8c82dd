//! A leaf: up to 512 members, which one query filters all at once.
//!
//! For each of the first features and each value, a *row* is the bitmap of the members that are at
//! or below that value. A query ANDs one row for each of those features, with no branch.

use std::hint::black_box;

use bytemuck::{Pod, Zeroable};

use super::Member;
use crate::sets::{Lanes, Line};

pub const CAPACITY: usize = 512;
/// How many features have rows.
const FILTERS: usize = 24;
/// How many rows a feature has, from its least value in the leaf. The last lets every member pass.
const ROWS: usize = 16;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Leaf {
    pub minima: Line,
    rows: [[Line; ROWS]; FILTERS],
}

impl Leaf {
    #[inline(always)]
    pub fn fill<V: Lanes>(&mut self, members: &[Member]) {
        self.minima = Line::minima::<V>(members.iter().map(|member| &member.features));
        for (word, members) in members.chunks(64).enumerate() {
            // A slot with no member is in no row.
            let mut columns = [[u8::MAX; 64]; FILTERS];
            for (slot, member) in members.iter().enumerate() {
                let numbers = self.row_numbers::<V>(&member.features);
                for (column, &number) in columns.iter_mut().zip(numbers.bytes()) {
                    column[slot] = number;
                }
            }
            for (rows, column) in self.rows.iter_mut().zip(&columns) {
                let column = V::load(&bytemuck::cast(*column));
                for (limit, row) in (1..).zip(rows) {
                    row.0[word] = column.bytes_below(splat_byte(limit));
                }
            }
        }
    }

    /// One bit for each member that the rows do not rule out.
    #[inline(always)]
    pub fn filter<V: Lanes>(&self, query: &Line) -> V {
        let mut passing = V::splat(u64::MAX);
        for (rows, &number) in self.rows.iter().zip(self.row_numbers::<V>(query).bytes()) {
            passing = passing.and(V::load(&rows[usize::from(number) % ROWS].0));
        }
        passing
    }

    /// For each feature, the first row that holds every member at or below `features` on it.
    #[inline(always)]
    fn row_numbers<V: Lanes>(&self, features: &Line) -> Line {
        let above = V::load(&features.0).excess_bytes(V::load(&self.minima.0));
        // Single bytes come much faster from memory than out of a vector register.
        black_box(Line(above.min_bytes(splat_byte(ROWS as u8 - 1)).block()))
    }
}

#[inline(always)]
fn splat_byte<V: Lanes>(byte: u8) -> V {
    V::splat(u64::from_le_bytes([byte; 8]))
}
