//! The text form of a witness log, as `docs/formats/text.md` lays out.
//!
//! It names networks by their comparators, and lists a level's witnesses in any order.

mod reader;
mod syntax;
mod writer;

pub use reader::{Block, Reader};
pub(super) use reader::{open, recognises};
pub use syntax::Line;
pub use writer::{put_header, put_level, put_witness};

/// The words that a log begins with, before its version.
const SIGNATURE: [&str; 2] = ["snsearch", "witness-log"];
const VERSION: u32 = 1;

/// The value of the `cuts` line for a problem that has none.
const NO_CUTS: &str = "none";
