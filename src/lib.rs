//! Finds the fewest comparators that sort n inputs, and proves it.
//!
//! An untrusted search (`search`, on the kernels of `sets`) writes a certificate (`certificate`),
//! and a small trusted checker (`check`) reads it. The stable interface is the command line, so
//! the library exports nothing but its entry point.

mod certificate;
mod check;
mod cli;
mod convert;
mod files;
mod network;
mod search;
mod sets;
mod verified;

pub use cli::run;
