//! The question that a certificate answers.

use std::fmt;

use super::MAX_CHANNELS;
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

impl Problem {
    /// Sorting all inputs of `channels` channels.
    pub fn sorting(channels: usize) -> Self {
        Self { channels, runs: Vec::new(), prefix: Vec::new() }
    }

    /// Whether the answer is S(n).
    pub fn is_sorting(&self) -> bool {
        self.runs.is_empty() && self.prefix.is_empty()
    }

    /// Says what is wrong, if the fields break the rules above.
    pub fn validate(&self) -> Result<(), String> {
        let n = self.channels;
        if !(1..=MAX_CHANNELS).contains(&n) {
            return Err(format!("{n} channels: the limit is 1 to {MAX_CHANNELS}"));
        }
        let runs_fit = self.runs.iter().all(|run| (1..=n).contains(run))
            && (self.runs.is_empty() || self.runs.iter().sum::<usize>() == n);
        if !runs_fit {
            return Err(format!("the runs must be positive and add up to {n}"));
        }
        match self.prefix.iter().find(|c| !c.is_standard() || usize::from(c.max) >= n) {
            Some(c) => Err(format!("the prefix holds {c}, but a comparator i:j needs i < j < {n}")),
            None => Ok(()),
        }
    }
}

/// The name of the answer: `S(9)`, or for instance `size(9 channels, runs 4+5)`.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_sorting() {
            return write!(f, "S({})", self.channels);
        }
        write!(f, "size({} channels", self.channels)?;
        for (index, run) in self.runs.iter().enumerate() {
            write!(f, "{}{run}", if index == 0 { ", runs " } else { "+" })?;
        }
        for (index, comparator) in self.prefix.iter().enumerate() {
            write!(f, "{}{comparator}", if index == 0 { ", after " } else { "," })?;
        }
        f.write_str(")")
    }
}
