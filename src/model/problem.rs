//! What a network is for: the question that a search, a certificate or a verdict answers.

use std::fmt;

use super::Measure;
use crate::error::Error;
use crate::model::selection::{self, Selection};
use crate::model::{Comparator, MAX_CHANNELS};

/// To make the `cuts` of `channels` inputs, which arrive as sorted `runs` and have then passed
/// through `prefix`. A network makes cut c if the c smallest values always end on channels 0 to
/// c-1. To make every cut is to sort, and with no runs and no prefix that takes S(n) comparators.
///
/// The prefix holds standard comparators only, so the sorted vectors stay among the inputs. That is
/// what lets a network that solves the problem up to a reordering be untangled into one that solves it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) channels: usize,
    /// The lengths of the ascending runs, from channel 0. Empty, or they add up to `channels`.
    pub(crate) runs: Vec<usize>,
    pub(crate) prefix: Vec<Comparator>,
    /// Ascending and distinct, from 1 to `channels - 1`.
    pub(crate) cuts: Vec<usize>,
}

impl Problem {
    /// To sort all inputs of `channels` channels.
    pub fn sorting(channels: usize) -> Self {
        // No job takes so many channels, so `validate` refuses what is cut off here.
        let cuts = (1..channels.min(1 << 16)).collect();
        Self { channels, runs: Vec::new(), prefix: Vec::new(), cuts }
    }

    /// To sort inputs that arrive as ascending runs of these lengths.
    pub fn merging(runs: &[usize]) -> Self {
        let channels = runs.iter().fold(0, |sum: usize, &run| sum.saturating_add(run));
        Self { runs: runs.to_vec(), ..Self::sorting(channels) }
    }

    /// The same inputs, of which only these selections are wanted.
    ///
    /// # Errors
    ///
    /// If a selection names more values than there are.
    pub fn selecting(self, selections: &[Selection]) -> Result<Self, Error> {
        self.validate(MAX_CHANNELS).map_err(Error::new)?;
        Ok(Self { cuts: selection::cuts(selections, self.channels).map_err(Error::new)?, ..self })
    }

    /// What is left of the problem after these comparators `(i, j)`.
    ///
    /// # Errors
    ///
    /// Unless each has `i < j < channels`.
    pub fn after(
        mut self,
        prefix: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        for pair in prefix {
            self.prefix.push(Comparator::on(self.channels, pair).map_err(Error::new)?);
        }
        self.validate(MAX_CHANNELS).map_err(Error::new).map(|()| self)
    }

    /// How many values there are.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The lengths of the ascending runs, from channel 0. There are none if the inputs are in no order.
    ///
    /// ```
    /// use snsearch::{Problem, Selection};
    ///
    /// let problem = Problem::merging(&[2, 3]).selecting(&[Selection::Median])?.after([(0, 2)])?;
    /// assert_eq!((problem.runs(), problem.cuts()), (&[2, 3][..], &[2, 3][..]));
    /// assert!(problem.prefix().eq([(0, 2)]));
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    pub fn runs(&self) -> &[usize] {
        &self.runs
    }

    /// The cuts to make, ascending. [`Problem::runs`] has an example.
    pub fn cuts(&self) -> &[usize] {
        &self.cuts
    }

    /// The comparators `(i, j)` that the inputs have passed. [`Problem::runs`] has an example.
    pub fn prefix(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.prefix.iter().map(|comparator| comparator.ends().into())
    }

    /// Whether the outputs must be sorted, whatever the inputs are.
    pub(crate) fn makes_every_cut(&self) -> bool {
        self.cuts.iter().copied().eq(1..self.channels)
    }

    /// Whether the answer is S(n).
    pub(crate) fn is_sorting(&self) -> bool {
        self.runs.is_empty() && self.prefix.is_empty() && self.makes_every_cut()
    }

    /// Says what is wrong, if the fields break the rules above or there are over `most` channels.
    pub(crate) fn validate(&self, most: usize) -> Result<(), String> {
        let n = self.channels;
        if !(1..=most).contains(&n) {
            return Err(format!("{n} channels: the limit is 1 to {most}"));
        }
        let runs_fit = self.runs.iter().all(|run| (1..=n).contains(run))
            && (self.runs.is_empty() || self.runs.iter().sum::<usize>() == n);
        if !runs_fit {
            return Err(format!("the runs must be positive and add up to {n}"));
        }
        if !self.cuts.is_sorted_by(|a, b| a < b) || self.cuts.iter().any(|c| !(1..n).contains(c)) {
            return Err(format!("the cuts must ascend, and lie above 0 and below {n}"));
        }
        match self.prefix.iter().find(|c| !c.is_standard() || usize::from(c.max) >= n) {
            Some(c) => Err(format!("the prefix holds {c}, but a comparator i:j needs i < j < {n}")),
            None => Ok(()),
        }
    }
}

/// The name of the answer: `S(9)`, or for instance `size(9 channels, runs 4+5, cuts 4,5)`.
impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name(Measure::Size))
    }
}

impl Problem {
    /// What a statement calls the problem's least size or depth.
    pub(crate) fn name(&self, measure: Measure) -> String {
        let mut name: String = String::new();
        self.write_name(measure, &mut name).expect("a string takes any text");
        name
    }

    fn write_name(&self, measure: Measure, f: &mut impl fmt::Write) -> fmt::Result {
        if self.is_sorting() {
            return write!(
                f,
                "{}({})",
                if measure == Measure::Size { 'S' } else { 'D' },
                self.channels
            );
        }
        write!(f, "{}({} channels", measure.name(), self.channels)?;
        for (index, run) in self.runs.iter().enumerate() {
            write!(f, "{}{run}", if index == 0 { ", runs " } else { "+" })?;
        }
        for (index, comparator) in self.prefix.iter().enumerate() {
            write!(f, "{}{comparator}", if index == 0 { ", after " } else { "," })?;
        }
        if !self.makes_every_cut() {
            f.write_str(if self.cuts.is_empty() { ", no cuts" } else { ", cuts " })?;
            for (index, cut) in self.cuts.iter().enumerate() {
                write!(f, "{}{cut}", if index == 0 { "" } else { "," })?;
            }
        }
        f.write_str(")")
    }
}
