//! The untrusted searches, and what they share.
//!
//! Both methods take a [`Request`], run under a [`Control`] that can stop them and hears of their
//! progress, save their work in a [`Journal`], and end with an [`Outcome`]. Nothing here is
//! believed: a result is proven only once `check` has accepted its certificate.

pub mod bound;
mod cluster;
mod control;
pub mod game;
mod journal;
pub mod prune;

pub use cluster::Cluster;
pub use control::{Control, Event, Stop};
pub use journal::{Journal, JournalError, MAX_RECORD_BYTES};

use crate::certificate::Kind;
use crate::network::Comparator;
use crate::problem::Problem;
use crate::sets::Set;

/// The widest problem that a search takes.
pub const MAX_CHANNELS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Prune,
    Bound,
}

impl Method {
    pub fn name(self) -> &'static str {
        match self {
            Method::Prune => "prune",
            Method::Bound => "bound",
        }
    }

    /// The kind of certificate that it writes.
    pub fn kind(self) -> Kind {
        match self {
            Method::Prune => Kind::WitnessLog,
            Method::Bound => Kind::Derivation,
        }
    }
}

/// The vectors that are left to sort: all of them, after the runs are sorted and the prefix has run.
pub fn inputs(problem: &Problem) -> Set {
    let mut set = Set::full(problem.channels);
    let mut start = 0;
    for run in &problem.runs {
        // An insertion sort of the run.
        for last in start..start + run {
            set = (start..last).rev().fold(set, |set, channel| set.compared(channel, channel + 1));
        }
        start += run;
    }
    problem.prefix.iter().fold(set, |set, c| set.compared(c.min.into(), c.max.into()))
}

/// What a search is asked.
#[derive(Clone, Debug)]
pub struct Request {
    pub problem: Problem,
    /// Stop as soon as this lower bound is proven, or a smaller network refutes it.
    pub at_least: Option<usize>,
}

/// What a search has established, whether it finished or was stopped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// No fewer comparators solve the problem.
    pub lower: usize,
    /// The smallest solution found: standard comparators, without the problem's prefix.
    pub network: Option<Vec<Comparator>>,
    /// The finished levels of generate-and-prune, from size 1. The bound search has none.
    pub levels: Vec<LevelCount>,
    /// Why the search ended before it had answered the request.
    pub stopped: Option<Stop>,
}

/// How many networks of `size` comparators generate-and-prune made, and how many it kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
pub struct LevelCount {
    pub size: usize,
    pub generated: u64,
    pub kept: u64,
}

/// Why a search could not even report an outcome.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Journal(#[from] JournalError),
    /// The certificate's sink failed. The caller knows the file's name.
    #[error(transparent)]
    Certificate(std::io::Error),
    #[error(
        "the search contradicted itself, so it reports nothing; if it resumed, the checkpoint is at fault"
    )]
    Contradiction,
}
