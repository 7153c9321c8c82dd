//! Finds the fewest comparators that sort n inputs, and proves it.
//!
//! An untrusted search (`search`, on the kernels of `sets`) writes a certificate (`certificate`),
//! and a small trusted checker (`check`) reads it. The stable interface is the command line, so
//! the library exports nothing but its entry point.

mod build;
mod certificate;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod comparator;
mod convert;
mod error;
mod files;
mod network;
mod problem;
mod search;
mod selection;
mod sets;
mod solve;
mod verified;

pub use certificate::Format;
#[cfg(feature = "cli")]
pub use cli::run;
pub use error::{Error, ErrorKind};
pub use network::Network;
pub use problem::Problem;
pub use search::{Method, Stop};
pub use selection::Selection;
pub use solve::{Answer, Check, Progress, Proof, Search};
