//! The question that a certificate answers.

use crate::network::Comparator;

/// The fewest comparators that sort `channels` inputs which arrive as sorted `runs` and have then
/// passed through `prefix`. With no runs and no prefix, the answer is S(n).
///
/// The prefix holds standard comparators only, so the problem's set holds every sorted vector.
/// That is what lets a network that sorts it up to a reordering be untangled into one that sorts it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub channels: usize,
    /// The lengths of the ascending runs, from channel 0. Empty, or they add up to `channels`.
    pub runs: Vec<usize>,
    pub prefix: Vec<Comparator>,
}
