//! What a certificate says, and its encodings.
//!
//! A certificate names a problem, makes a [`Claim`] about it, and argues for the claim in one of
//! two ways: a witness log lists [`Level`]s and [`Witness`]es, and a derivation lists [`Step`]s.
//! Nothing here judges an argument. Whatever a reader yields, right or wrong, goes to the checker.
//!
//! Every reader hands out blocks that are still encoded, so that many threads can decode them.

mod block;
mod claim;
mod derivation;
mod error;
mod expansion;
mod export;
mod format;
mod game;
mod lemmas;
mod level;
pub mod native;
mod open;
mod permutation;
pub mod sortnetopt;
mod spool;
mod step;
pub mod text;
mod version;

pub use block::StepBlock;
pub use claim::{Claim, Ending};
pub use derivation::DerivationReader;
pub use error::{Place, ReadError};
pub use export::{Export, Translation};
pub use format::{Format, Kind};
pub use game::{Game, Reply, Table};
pub use lemmas::Lemmas;
pub use level::{Level, Witness};
pub use native::{DerivationWriter, LogReader, LogWriter};
pub use open::{Body, Certificate, is_certificate};
pub use permutation::Permutation;
pub use spool::Spool;
pub use step::{Premise, Rule, Step};
pub use version::Version;

/// The most channels that a certificate may have.
pub const MAX_CHANNELS: usize = 16;

/// The most comparators in a certificate's prefix, or in its network.
const MAX_COMPARATORS: usize = 100_000;
