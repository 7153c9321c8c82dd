//! Comparator networks: read, verify, draw, emit.

pub mod draw;
pub mod emit;
mod plain;
pub mod read;
mod structure;
pub mod verify;

pub use plain::Network;

pub use crate::comparator::Comparator;

/// The most channels that a network may have: a 0/1 vector fits one word, with channel c at bit c.
pub const MAX_CHANNELS: usize = 64;
pub const MAX_COMPARATORS: usize = 100_000;

/// A number and a noun that agrees with it.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
