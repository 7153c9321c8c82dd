//! Comparator networks: read, verify, draw, emit.

mod plain;

pub use plain::{Comparator, Network};
