//! Finds the fewest comparators that sort, merge or select, and proves it.
//!
//! An untrusted [`Search`] writes a certificate, and a small, independent [`Check`] turns that into
//! a [`Proof`]. This is the library behind the `snsearch` command. With `default-features = false`
//! it comes without the command and its crates.
//!
//! # Certify and check
//!
//! ```
//! use snsearch::{Check, Problem, Search};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("n7.cert");
//! let answer = Search::new(Problem::sorting(7)).certify(&path)?;
//! assert_eq!(answer.lower(), 16);
//!
//! let proof = Check::new().file(&path)?;
//! assert_eq!(proof.to_string(), "S(7) = 16");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # From a problem to code
//!
//! `examples/sorter` in the repository does this in a `build.rs`.
//!
//! ```
//! use snsearch::emit::{Format, Options};
//! use snsearch::{Problem, Search, Selection};
//!
//! let problem = Problem::sorting(5).selecting(&[Selection::Median])?;
//! let answer = Search::new(problem.clone()).find()?;
//! let network = answer.network().expect("a search that finishes has a network");
//! assert_eq!(network.comparators().len(), 7);
//!
//! let mut options = Options::new(Format::C);
//! options.element = Some("float".into());
//! assert!(network.emit(&problem, &options)?.text.contains("median5"));
//! # Ok::<(), snsearch::Error>(())
//! ```
//!
//! # Watch a search, and stop it
//!
//! ```
//! use std::sync::atomic::{AtomicBool, Ordering};
//! use snsearch::{Problem, Search, Stop};
//!
//! let enough = AtomicBool::new(false);
//! let answer = Search::new(Problem::sorting(11))
//!     .stop_when(&enough)
//!     .on_progress(|news| {
//!         eprintln!("{news}");
//!         if news.lower() >= Some(25) {
//!             enough.store(true, Ordering::Relaxed);
//!         }
//!     })
//!     .find()?;
//! assert_eq!(answer.stopped(), Some(Stop::Signal));
//! assert!(answer.lower() >= 25);
//! # Ok::<(), snsearch::Error>(())
//! ```
//!
//! # Read, verify and draw a network
//!
//! ```
//! use snsearch::{Drawing, Reader};
//!
//! let read = Reader::new().text("SWAP(0, 1); SWAP(1, 2);")?;
//! let verdict = read.network.verify(&read.problem, None)?;
//! assert!(verdict.counterexample.is_some(), "three values take three comparators");
//! assert!(read.network.draw(Drawing::Svg).contains("<svg"));
//! # Ok::<(), snsearch::Error>(())
//! ```
//!
//! [`Build`] searches for wider networks without a proof, and [`Verify`] has more options.
//!
//! # Stability
//!
//! Every item here keeps working in every later release. The wording of messages, the network that
//! is found among equally small ones, and the layout of emitted code may change.

#![warn(missing_docs)]
// Without the command, what only it asks of the modules below goes unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

mod certificate;
mod check;
#[cfg(feature = "cli")]
mod cli;
mod convert;
mod error;
mod files;
mod finder;
mod hints;
mod model;
mod network;
mod read;
mod search;
mod sets;
mod solve;
mod verified;

pub use certificate::Format;
#[cfg(feature = "cli")]
pub use cli::run;
pub use error::{Error, ErrorKind, Place};
pub use model::{Measure, Network, Problem, Selection};
pub use network::draw::Drawing;
pub use network::verify::Verdict;
pub use read::Parsed;
pub use search::{Method, Stop};
pub use solve::{Answer, Build, Built, Check, Progress, Proof, Reader, Search, Verify};

/// The options and the result of [`Network::emit`].
pub mod emit {
    pub use crate::network::emit::{Emitted, Format, Options};
}
