//! The options that say what a network is for: which inputs it gets, and what it must select.

use std::ops::RangeInclusive;

use crate::model::selection::{self, Selection};
use crate::model::{MAX_CHANNELS, Problem, runs_in_words};

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct Demand {
    /// The inputs arrive as sorted runs of these lengths; 1x16 is sixteen runs of 1
    #[arg(long, value_name = "A,B,...", value_delimiter = ',', value_parser = parse_run)]
    runs: Vec<Repeated>,

    /// Only the median is wanted, on the middle channel (of an even number, the middle two)
    #[arg(long)]
    median: bool,

    /// Only the values of these ranks are wanted, each on its channel; 0 is the smallest
    #[arg(long, value_name = "R,A..B,...", value_delimiter = ',', value_parser = parse_ranks)]
    ranks: Vec<RangeInclusive<usize>>,

    /// Only the K largest are wanted, on the last K channels in any order
    #[arg(long, value_name = "K")]
    top: Option<usize>,

    /// Only the K smallest are wanted, on the first K channels in any order
    #[arg(long, value_name = "K")]
    bottom: Option<usize>,
}

/// `count` runs of one length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Repeated {
    length: usize,
    count: usize,
}

impl Demand {
    pub fn runs(&self) -> Vec<usize> {
        self.runs.iter().flat_map(|run| std::iter::repeat_n(run.length, run.count)).collect()
    }

    /// The channels that the runs add up to, if there are any.
    pub fn channels(&self) -> Option<usize> {
        Some(self.runs().iter().sum()).filter(|&sum| sum > 0)
    }

    /// Whether any option asks for a selection.
    pub fn selects(&self) -> bool {
        !self.selections().is_empty()
    }

    pub fn selections(&self) -> Vec<Selection> {
        let ranks = self.ranks.iter().cloned().map(Selection::Ranks);
        let median = self.median.then_some(Selection::Median);
        let ends = [self.top.map(Selection::Top), self.bottom.map(Selection::Bottom)];
        ranks.chain(median).chain(ends.into_iter().flatten()).collect()
    }

    /// The problem with the runs and the cuts that the options name, in place of its own.
    pub fn apply(&self, mut problem: Problem) -> Result<Problem, String> {
        let channels = problem.channels;
        if !self.runs.is_empty() {
            problem.runs = self.runs();
        }
        let sum = problem.runs.iter().fold(0, |sum: usize, &run| sum.saturating_add(run));
        if !problem.runs.is_empty() && sum != channels {
            return Err(format!("the runs add up to {sum}, but the channels are {channels}"));
        }
        if self.selects() {
            problem.cuts = selection::cuts(&self.selections(), channels)?;
        }
        Ok(problem)
    }
}

/// The options that state a problem with no prefix, in the words of the `given` selections if there
/// are any. `None` if no one option names its cuts.
pub fn flags_for(problem: &Problem, given: &[Selection]) -> Option<String> {
    let (n, cuts) = (problem.channels, &problem.cuts);
    let mut selections: Vec<Selection> = given.to_vec();
    if given.is_empty() && !problem.makes_every_cut() {
        let (&first, &last) = cuts.first().zip(cuts.last())?;
        let ranks = [0..=last - 1, first..=n - 1, first..=last - 1].map(Selection::Ranks);
        let mut guesses = [Selection::Median, Selection::Top(n - first)].into_iter().chain(ranks);
        let fits =
            |it: &Selection| selection::cuts(std::slice::from_ref(it), n).as_ref() == Ok(cuts);
        selections.push(guesses.find(fits)?);
    }
    let mut flags: String = format!("--n {n}");
    if !problem.runs.is_empty() {
        flags += &format!(" --runs {}", runs_in_words(&problem.runs).replace('+', ","));
    }
    flags.extend(selections.into_iter().map(|selection| match selection {
        Selection::Median => " --median".into(),
        Selection::Ranks(ranks) if ranks.start() == ranks.end() => {
            format!(" --ranks {}", ranks.end())
        }
        Selection::Ranks(ranks) => format!(" --ranks {}..{}", ranks.start(), ranks.end()),
        Selection::Top(k) => format!(" --top {k}"),
        Selection::Bottom(k) => format!(" --bottom {k}"),
    }));
    Some(flags)
}

fn parse_run(text: &str) -> Result<Repeated, String> {
    let number = |text: &str| text.trim().parse().ok().filter(|n| (1..=MAX_CHANNELS).contains(n));
    let (length, count) = text.split_once(['x', 'X']).unwrap_or((text, "1"));
    let run = number(length).zip(number(count)).map(|(length, count)| Repeated { length, count });
    run.ok_or(format!(
        "expected a length from 1 to 16 for a search and to {MAX_CHANNELS} for a network, or a \
         length and a count such as 1x16"
    ))
}

fn parse_ranks(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once("..=").or(text.split_once("..")).unwrap_or((text, text));
    let rank = |text: &str| text.trim().parse().ok();
    let ranks = rank(first).zip(rank(last)).map(|(first, last)| first..=last);
    ranks.ok_or("expected a rank from 0, or a range such as 2..4")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_run_may_have_a_count_and_a_rank_may_be_a_range() {
        assert_eq!(parse_run("32"), Ok(Repeated { length: 32, count: 1 }));
        assert_eq!(parse_run("1x16"), Ok(Repeated { length: 1, count: 16 }));
        assert_eq!([parse_ranks("4"), parse_ranks("0..2")], [Ok(4..=4), Ok(0..=2)]);
        for wrong in ["", "x", "2x", "x2", "-1", "1x1x1", "1..", "..1"] {
            assert!(parse_run(wrong).is_err() && parse_ranks(wrong).is_err(), "{wrong}");
        }
    }
}
