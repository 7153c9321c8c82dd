//! What a search has come to.

use std::fmt::{self, Display};

use super::checking::statement;
use crate::model::{Measure, Network, Problem};
use crate::search::{LevelCount, Stop};

/// The bounds that a search reached. Its text is the statement, such as `S(9) = 25`.
#[derive(Clone, Debug)]
pub struct Answer {
    pub(crate) problem: Problem,
    /// What `lower` counts. A bound on layers is one on comparators too.
    pub(crate) measure: Measure,
    pub(crate) lower: usize,
    pub(crate) network: Option<Network>,
    /// The finished levels of generate-and-prune.
    pub(crate) levels: Vec<LevelCount>,
    pub(crate) stopped: Option<Stop>,
    /// The statement of the earlier certificate that the search left in place.
    pub(crate) kept: Option<String>,
}

impl Answer {
    /// No fewer comparators solve the problem.
    pub fn lower(&self) -> usize {
        self.lower
    }

    /// No fewer layers solve the problem, if the search was about depth. See
    /// [`Search::minimize`](crate::Search::minimize).
    pub fn depth_lower(&self) -> Option<usize> {
        (self.measure == Measure::Depth).then_some(self.lower)
    }

    /// The network's size or depth, whichever `lower` counts.
    pub(crate) fn upper_bound(&self) -> Option<usize> {
        self.network.as_ref().map(|network| self.measure.of(network))
    }

    /// The size of the best network found, if any was.
    pub fn upper(&self) -> Option<usize> {
        self.network.as_ref().map(|network| network.comparators.len())
    }

    /// The best network found, without the problem's prefix. It is optimal if the bounds meet.
    pub fn network(&self) -> Option<&Network> {
        self.network.as_ref()
    }

    /// Why the search ended before it had answered, if it did.
    pub fn stopped(&self) -> Option<Stop> {
        self.stopped
    }

    /// Whether the search wrote no certificate, since the one in its place claims more, or as much
    /// if the search was stopped.
    pub fn kept_earlier_certificate(&self) -> bool {
        self.kept.is_some()
    }
}

impl Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&statement((&self.problem, self.measure), self.lower, self.upper_bound()))
    }
}
