//! The search options of `find` and `certify`, and the jobs that they ask for.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::certificate::Format;
use crate::cli::demand::Demand;
use crate::cli::network::Notation;
use crate::cli::options::parse_duration;
use crate::cli::{Error, Shared};
use crate::files::Input;
use crate::model::{Measure, Network, Problem, Selection};
use crate::read::Parsed;
use crate::search::Method;
use crate::sets::MAX_WIDTH;
use crate::solve::Search;

#[derive(clap::Args)]
#[command(next_help_heading = "Search options")]
pub struct Options {
    /// The number of channels, 1 to 16, or an inclusive range such as 2..9
    #[arg(long, short, value_name = "N", value_parser = parse_widths)]
    #[arg(required_unless_present_any = ["runs", "prefix"])]
    n: Option<Widths>,

    /// What to have the fewest of
    #[arg(long, default_value = "size", value_name = "WHAT")]
    minimize: Minimize,

    /// How to search for size
    #[arg(long, default_value = "auto")]
    method: Choice,

    /// Stop once at least K comparators, or layers, are proven necessary; exit 1 if fewer will do
    #[arg(long, value_name = "K")]
    at_least: Option<u32>,

    /// Find the fewest comparators, or layers, to add after this network
    #[arg(long, value_name = "FILE")]
    prefix: Option<PathBuf>,

    #[command(flatten)]
    notation: Notation,

    /// Check this derivation, and start from what it proves
    #[arg(long, value_name = "FILE")]
    pub from: Option<PathBuf>,

    /// Save progress in this folder, and resume from it
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,

    /// Stop after this long, such as 90s or 2h, with the best interval proven
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    time_limit: Option<Duration>,

    #[command(flatten)]
    demand: Demand,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Choice {
    /// prune up to 8 channels and bound above, or the one that the other options need
    Auto,
    /// Generate-and-prune, which writes a witness log and is practical up to 9 channels
    Prune,
    /// The bound search, which writes a derivation
    Bound,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Minimize {
    /// Comparators
    Size,
    /// Layers of comparators that act at once
    Depth,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Widths {
    One(usize),
    Range(RangeInclusive<usize>),
}

/// One search of those that the options ask for.
pub struct Job {
    pub problem: Problem,
    pub method: Method,
    pub at_least: Option<usize>,
    /// The selections that options named, which may come to sorting.
    pub selections: Vec<Selection>,
    pub checkpoint: Option<PathBuf>,
    /// Whether `--n` was a range.
    pub in_range: bool,
}

impl Options {
    pub fn measure(&self) -> Measure {
        if self.minimize == Minimize::Depth { Measure::Depth } else { Measure::Size }
    }

    /// The searches to run, for certificates in `format` if there are to be any.
    pub fn jobs(&self, format: Option<Format>, shared: &Shared) -> Result<Vec<Job>, Error> {
        let run_channels = self.demand.channels();
        let narrowest = self.n.as_ref().map(|widths| match widths {
            Widths::One(channels) => *channels,
            Widths::Range(range) => *range.start(),
        });
        let read = |path| self.read_prefix(path, narrowest.or(run_channels), shared);
        let prefix = self.prefix.as_deref().map(read).transpose()?;
        let implied = run_channels.or(prefix.as_ref().map(|prefix| prefix.channels)).unwrap_or(0);
        let (widths, in_range) = match self.n.clone().unwrap_or(Widths::One(implied)) {
            Widths::One(channels) => (channels..=channels, false),
            Widths::Range(range) => (range, true),
        };
        let job = |channels| {
            let problem = self.problem(channels, prefix.as_ref())?;
            let search = self.search(problem.clone(), Instant::now());
            let method = search.plan(format, self.from.is_some())?;
            let checkpoint = (self.checkpoint.clone())
                .map(|folder| if in_range { folder.join(format!("n{channels}")) } else { folder });
            let (at_least, selections) =
                (self.at_least.map(|k| k as usize), self.demand.selections());
            Ok(Job { problem, method, at_least, selections, checkpoint, in_range })
        };
        widths.map(job).collect()
    }

    fn read_prefix(
        &self,
        path: &Path,
        channels: Option<usize>,
        shared: &Shared,
    ) -> Result<Network, Error> {
        let Parsed { network: prefix, problem, .. } = self.notation.read(path, channels, shared)?;
        if !problem.runs.is_empty() && self.demand.channels().is_none() {
            shared.note(
                "the prefix's file names runs, but only --runs makes them part of the problem",
            );
        }
        if !problem.makes_every_cut() && !self.demand.selects() {
            shared
                .note("the prefix's file names cuts, but only the options make them the problem's");
        }
        match prefix.comparators.iter().zip(1..).find(|(c, _)| !c.is_standard()) {
            None => Ok(prefix),
            Some((comparator, number)) => Err(Error::new(format!(
                "{}: comparator number {number}, {comparator}, is reversed: it puts the smaller \
                 value on the higher channel. The searches prove what it takes to sort up to a \
                 reordering of the outputs, and after such a prefix that may be less than it takes \
                 to sort in place. `snsearch network emit FILE --standardize --format list` gives \
                 a prefix that differs only in the order of its outputs, and has none reversed",
                Input::name_of(path)
            ))),
        }
    }

    fn problem(&self, channels: usize, prefix: Option<&Network>) -> Result<Problem, Error> {
        let prefix = prefix.map_or(Vec::new(), |prefix| prefix.comparators.clone());
        self.demand.apply(Problem { prefix, ..Problem::sorting(channels) }).map_err(Error::new)
    }

    /// The search for one problem, in a command that has run since `started`.
    pub fn search<'a>(&self, problem: Problem, started: Instant) -> Search<'a> {
        let mut search = match self.method {
            Choice::Auto => Search::new(problem),
            Choice::Prune => Search::new(problem).method(Method::Prune),
            Choice::Bound => Search::new(problem).method(Method::Bound),
        };
        search = search.minimize(self.measure());
        if let Some(size) = self.at_least {
            search = search.at_least(size as usize);
        }
        match self.time_limit {
            Some(limit) => search.time_limit(limit.saturating_sub(started.elapsed())),
            None => search,
        }
    }
}

fn parse_channels(text: &str) -> Result<usize, String> {
    let channels = text.trim().parse().ok().filter(|n| (1..=MAX_WIDTH).contains(n));
    channels.ok_or(format!("expected a number from 1 to {MAX_WIDTH}, the limit on channels"))
}

fn parse_widths(text: &str) -> Result<Widths, String> {
    let Some((first, last)) = text.split_once("..=").or(text.split_once("..")) else {
        let or_range = |error| format!("{error}, or a range such as 2..9");
        return parse_channels(text).map(Widths::One).map_err(or_range);
    };
    match parse_channels(first)?..=parse_channels(last)? {
        range if range.is_empty() => {
            Err("a range goes from the smaller number to the larger".into())
        }
        range => Ok(Widths::Range(range)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_are_numbers_or_inclusive_ranges() {
        assert_eq!(parse_widths("16"), Ok(Widths::One(16)));
        assert_eq!(parse_widths("2..9"), Ok(Widths::Range(2..=9)));
        assert_eq!(parse_widths("3..=3"), Ok(Widths::Range(3..=3)));
        for wrong in ["0", "17", "", "9..2", "..9", "2..", "2..17", "two"] {
            assert!(parse_widths(wrong).is_err(), "{wrong}");
        }
    }
}
