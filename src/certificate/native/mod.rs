//! The native format: checksummed records in one zstd stream, as `docs/formats/native.md` lays out.

mod bytes;
mod container;
mod digits;
mod records;
mod steps;
mod witnesses;
mod writer;

pub use writer::{DerivationWriter, LogWriter};
