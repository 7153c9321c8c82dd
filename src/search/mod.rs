//! The untrusted searches, and what they share.
//!
//! The two methods for size, and the search for [`depth`], take a [`Request`], run under a [`Control`] that can stop them and hears of their
//! progress, save their work in a [`Journal`], and end with an [`Outcome`]. Nothing here is
//! believed: a result is proven only once `check` has accepted its certificate.

pub mod bound;
mod cluster;
mod control;
pub mod depth;
pub mod game;
mod journal;
pub mod prune;
mod task;
#[cfg(test)]
mod testing;
mod way;

pub use cluster::Cluster;
pub use control::{Control, Event, Stop};
pub use journal::{Journal, JournalError, MAX_RECORD_BYTES};
pub use task::{Given, Open, Source, Task};

use crate::certificate::{self, Kind};
use crate::model::{Comparator, Measure, Problem};
use crate::sets::{MAX_WIDTH, Permutation, Set};

/// A way to search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// Generate-and-prune, which writes a witness log and is practical up to 9 channels.
    Prune,
    /// The bound search, which writes a derivation.
    Bound,
}

impl Method {
    /// What ran. Depth has one search, whatever the method.
    pub(crate) fn name(self, measure: Measure) -> &'static str {
        match self {
            _ if measure == Measure::Depth => "depth",
            Method::Prune => "prune",
            Method::Bound => "bound",
        }
    }

    /// Whether its bounds may meet in practice. It is a rough guess from the number of inputs, which
    /// lets generate-and-prune sort 9 channels, and the bound search sort 12 or take the median of 13.
    pub(crate) fn can_finish(self, problem: &Problem) -> bool {
        let vectors = inputs(problem).len();
        match self {
            Method::Prune => problem.channels <= 9 || vectors <= 400,
            Method::Bound => problem.channels <= 12 || vectors <= 3432,
        }
    }

    /// The kind of certificate that it writes.
    pub(crate) fn kind(self) -> Kind {
        match self {
            Method::Prune => Kind::WitnessLog,
            Method::Bound => Kind::Derivation,
        }
    }
}

/// The problem's set, after the runs are sorted and the prefix has run. Sorting starts from all
/// vectors, and a selection from those that have a 1 for each value above one of its cuts.
pub fn inputs(problem: &Problem) -> Set {
    let n = problem.channels;
    let mut set = Set::full(n);
    if !problem.makes_every_cut() {
        set = Set::empty(n);
        let is_cut = |vector: &usize| problem.cuts.contains(&(n - vector.count_ones() as usize));
        (0..1 << n).filter(is_cut).for_each(|vector| set.insert(vector));
    }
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

/// The same rearrangement, as a certificate holds it.
fn certified(permutation: Permutation) -> certificate::Permutation {
    let targets: [u8; MAX_WIDTH] = permutation.targets();
    let nibbles: u64 = targets.iter().rev().fold(0, |all, &target| all << 4 | u64::from(target));
    certificate::Permutation::from_nibbles(nibbles, MAX_WIDTH)
}

/// What a search is asked.
#[derive(Clone, Debug)]
pub struct Request {
    pub problem: Problem,
    /// What `at_least` and the outcome's lower bound count.
    pub measure: Measure,
    /// Stop as soon as this lower bound is proven, or a smaller network refutes it.
    pub at_least: Option<usize>,
}

/// What a search has established, whether it finished or was stopped.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    /// No fewer comparators, or layers, solve the problem.
    pub lower: usize,
    /// The best solution found: standard comparators, without the problem's prefix.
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

/// Why a piece of work was left unfinished.
enum Halt {
    Stop(Stop),
    Error(Error),
}

impl Halt {
    /// Why the work was stopped, if it was. That is no error.
    fn stop(result: Result<(), Self>) -> Result<Option<Stop>, Error> {
        match result {
            Ok(()) => Ok(None),
            Err(Self::Stop(stop)) => Ok(Some(stop)),
            Err(Self::Error(error)) => Err(error),
        }
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}
