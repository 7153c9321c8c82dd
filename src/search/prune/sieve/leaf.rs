//! A leaf: up to 512 members, which one query filters all at once.
//!
//! For each of the first features and each value, a *row* is the bitmap of the members that are at
//! or below that value. A query ANDs one row for each of those features, with no branch.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::features::Features;
use crate::sets::{Lanes, Line};

pub const CAPACITY: usize = 512;
/// The features whose rows every query takes. Most queries are then left with no member.
pub const EARLY: Range<usize> = 0..16;
/// Those that the other queries take as well.
pub const LATE: Range<usize> = EARLY.end..32;
/// How many rows a feature has, from its least value in the leaf. The last lets every member pass.
const ROWS: usize = 16;
/// The words of a row.
const WORDS: usize = CAPACITY / 64;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Leaf {
    pub minima: Line,
    /// For each feature, the first row that holds every member. Later ones are never fetched.
    last_rows: Line,
    /// With room for any byte as a place within the last feature's, so that none needs a check.
    rows: [[Line; ROWS]; LATE.end + 2],
}

impl Leaf {
    #[inline(always)]
    pub fn fill<V: Lanes>(&mut self, members: &[Features]) {
        self.minima = Line::minima::<V>(members.iter().map(|[features, _]| features));
        let mut highest: V = V::splat(0);
        for (word, members) in members.chunks(64).enumerate() {
            // A slot with no member is in no row.
            let mut columns = [[u8::MAX; 64]; LATE.end];
            for (slot, [features, _]) in members.iter().enumerate() {
                let numbers: V = self.above::<V>(features).min_bytes(splat_byte(ROWS as u8 - 1));
                highest = highest.max_bytes(numbers);
                for (column, &number) in columns.iter_mut().zip(Line(numbers.block()).bytes()) {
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
        self.last_rows = Line(highest.block());
    }

    /// For each feature, the word at which the first row begins that holds every member at or below
    /// the query. An address can take that as it stands.
    #[inline(always)]
    pub fn places<V: Lanes>(&self, query: &Line) -> Line {
        let numbers: V = self.above::<V>(query).min_bytes(V::load(&self.last_rows.0));
        Line(numbers.shl_words(WORDS.ilog2()).block())
    }

    /// One bit for each member that the rows of these features, at these places, do not rule out.
    #[inline(always)]
    pub fn filter<V: Lanes>(&self, places: &Line, features: Range<usize>) -> V {
        let words: &[u64] = bytemuck::cast_slice(&self.rows);
        let mut passing: V = V::splat(u64::MAX);
        for feature in features {
            let start: usize = feature * ROWS * WORDS + usize::from(places.bytes()[feature]);
            passing = passing.and(V::load(words[start..].first_chunk().expect("there is room")));
        }
        passing
    }

    #[inline(always)]
    fn above<V: Lanes>(&self, features: &Line) -> V {
        V::load(&features.0).excess_bytes(V::load(&self.minima.0))
    }
}

#[inline(always)]
fn splat_byte<V: Lanes>(byte: u8) -> V {
    V::splat(u64::from_le_bytes([byte; 8]))
}
