//! The format of Jannis Harder's sortnetopt, as `docs/formats/sortnetopt.md` lays out: a count, a
//! table of offsets and lengths, and the steps.
//!
//! It names no problem and makes no claim. Its last step, of width n and bound b, claims S(n) >= b.

mod reader;
mod steps;

pub(super) use reader::{Reader, open, recognises};
pub use steps::{encode, write_table};

/// The bytes of one entry of the table: a 64-bit offset and a 32-bit length.
const ENTRY_BYTES: u64 = 12;

/// The offset at which the table of a file with this many steps ends.
fn table_end(count: u32) -> u64 {
    4 + ENTRY_BYTES * u64::from(count)
}
