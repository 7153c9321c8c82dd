//! The native format: checksummed records in one zstd stream, as `docs/formats/native.md` lays out.

pub(super) mod bytes;
mod container;
mod digits;
mod reader;
mod records;
mod steps;
mod witnesses;
mod writer;

pub(super) use container::MAGIC;
pub use reader::{LogReader, WitnessBlock};
pub(super) use reader::{Reader, StepReader, open};
pub use writer::{DerivationWriter, LogWriter};
