//! What a certificate says, and its encodings.
//!
//! A certificate names a [`Problem`], makes a [`Claim`] about it, and argues for the claim in one of
//! two ways: a witness log lists [`Level`]s and [`Witness`]es, and a derivation lists [`Step`]s.
//! Nothing here judges an argument. Whatever a reader yields, right or wrong, goes to the checker.

mod claim;
mod error;
mod level;
pub mod native;
mod permutation;
mod problem;
mod step;

pub use claim::Claim;
pub use error::{Place, ReadError};
pub use level::{Level, Witness};
pub use native::{DerivationWriter, LogWriter};
pub use permutation::Permutation;
pub use problem::Problem;
pub use step::{Premise, Rule, Step};

/// The most channels that a certificate may have.
pub const MAX_CHANNELS: usize = 16;

/// The two kinds of argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    WitnessLog,
    Derivation,
}
