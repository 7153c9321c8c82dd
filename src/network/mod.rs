//! Comparator networks: read, verify, draw, emit.

pub mod draw;
pub mod emit;
mod plain;
pub mod read;
mod structure;
pub mod verify;

pub use plain::Network;

pub use crate::comparator::{Comparator, MAX_CHANNELS};

pub const MAX_COMPARATORS: usize = 100_000;

/// A number and a noun that agrees with it.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The lengths of runs as a sum, such as `4+5`. Many of one length are counted, as in `32+1x16`.
pub fn runs_in_words(runs: &[usize]) -> String {
    let alike = |alike: &[usize]| match alike.len() {
        count @ ..=4 => vec![alike[0].to_string(); count].join("+"),
        count => format!("{}x{count}", alike[0]),
    };
    Vec::from_iter(runs.chunk_by(usize::eq).map(alike)).join("+")
}
