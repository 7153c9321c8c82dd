//! What `find` and `certify` print when a search has ended.

use std::fmt::{self, Display};
use std::path::Path;

use console::style;
use serde::Serialize;

use super::options::Job;
use crate::cli::network::for_terminal;
use crate::files::{Output, format_count, format_size};
use crate::model::{Measure, Network, selection};
use crate::search::{LevelCount, Method, Stop};
use crate::solve::Answer;

/// A search that ran out of memory is advised to take at least this many times as much.
const MEMORY_GROWTH: u64 = 4;

pub struct Report<'a> {
    pub job: &'a Job,
    pub answer: &'a Answer,
    pub certificate: Option<&'a Path>,
}

#[derive(Serialize)]
struct Json<'a> {
    n: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    runs: &'a [usize],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    prefix: Vec<(usize, usize)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cuts: Option<&'a [usize]>,
    method: &'static str,
    lower: usize,
    upper: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth_lower: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    depth_upper: Option<usize>,
    network: Option<Vec<(usize, usize)>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    levels: Option<&'a [LevelCount]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    kept_earlier_certificate: bool,
}

impl Report<'_> {
    /// The bound that was asked for, if a better network refutes it.
    pub fn refuted(&self) -> Option<usize> {
        let upper = self.answer.upper_bound()?;
        self.job.at_least.filter(|&asked| upper < asked)
    }

    pub fn json(&self) -> impl Serialize {
        let (problem, answer) = (&self.job.problem, self.answer);
        Json {
            n: problem.channels,
            runs: &problem.runs,
            prefix: problem.prefix().collect(),
            cuts: (!self.job.selections.is_empty()).then_some(&problem.cuts),
            method: self.job.method.name(answer.measure),
            lower: answer.lower,
            upper: answer.upper(),
            depth_lower: answer.depth_lower(),
            depth_upper: answer.depth_lower().and(answer.upper_bound()),
            network: answer.network().map(|network| network.comparators().collect()),
            levels: (self.job.method == Method::Prune).then_some(&answer.levels),
            stopped: answer.stopped.map(|stop| match stop {
                Stop::Signal => "signal",
                Stop::TimeLimit => "time-limit",
                Stop::Memory { .. } => "memory",
                Stop::Candidates { .. } => "candidates",
            }),
            certificate: self.certificate.map(|path| path.display().to_string()),
            kept_earlier_certificate: answer.kept_earlier_certificate(),
        }
    }

    /// Why the search stopped, and how to go on.
    pub fn explain(&self, stop: Stop, memory: u64) -> String {
        let cause = match stop {
            Stop::Signal => "stopped by a signal".into(),
            Stop::TimeLimit => "stopped at the time limit".into(),
            Stop::Memory { needed } => format!(
                "stopped at the memory limit: --memory is {}. What the whole search takes is not \
                 known beforehand, so give it several times as much, such as --memory {}M",
                format_size(memory),
                (needed.max(memory).div_ceil(1 << 20) * MEMORY_GROWTH).next_power_of_two()
            ),
            Stop::Candidates { count } => {
                return format!(
                    "stopped: the next level has {} candidates, which passes the limit on one \
                     level; --method bound has no such limit",
                    format_count(count)
                );
            }
        };
        match &self.job.checkpoint {
            Some(folder) => format!("{cause}; --checkpoint {} resumes from here", folder.display()),
            None => format!("{cause}; a run with --checkpoint DIR can be resumed"),
        }
    }

    /// What to say of an earlier certificate that the search left in place.
    pub fn kept(&self) -> Option<String> {
        let (claim, path) = (self.answer.kept.as_ref()?, self.certificate?.display());
        Some(format!("{path} is left as it was, since it already claims {claim}; see --force"))
    }

    fn write_levels(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n\n{:>5} {:>13} {:>11}", "level", "generated", "kept")?;
        self.answer.levels.iter().try_for_each(|level| {
            let [generated, kept] = [level.generated, level.kept].map(format_count);
            write!(f, "\n{:>5} {generated:>13} {kept:>11}", level.size)
        })
    }

    fn write_network(&self, f: &mut fmt::Formatter<'_>, network: &Network) -> fmt::Result {
        let (problem, comparators) = (&self.job.problem, &network.comparators);
        let is_optimal: bool = self.answer.upper_bound() == Some(self.answer.lower);
        let (title, caveat): (&str, &str) = match (self.answer.measure, is_optimal) {
            (Measure::Size, true) => ("An optimal network", ""),
            (Measure::Size, false) => ("The smallest network found", ""),
            (Measure::Depth, true) => ("A network of optimal depth", "; its size is not proven"),
            (Measure::Depth, false) => ("The shallowest network found", "; its size is not proven"),
        };
        let title: &str = if problem.prefix.is_empty() { title } else { "To add after the prefix" };
        write!(f, "\n\n{title} (size {}, depth {}{caveat}):", comparators.len(), network.depth())?;
        write!(f, "\n\n{}\n{network}", for_terminal(network))
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", style(self.answer).bold())?;
        let problem = &self.job.problem;
        if !problem.makes_every_cut() {
            let goal = selection::describe(&problem.cuts, problem.channels, &self.job.selections);
            write!(f, "\nThat is to put {goal}.")?;
        }
        if let Some(asked) = self.refuted() {
            write!(f, "\nNo: fewer than {asked} {} will do.", self.answer.measure.units())?;
        }
        if !self.answer.levels.is_empty() {
            self.write_levels(f)?;
        }
        if let Some(network) = self.answer.network().filter(|_| self.answer.upper() != Some(0)) {
            self.write_network(f, network)?;
        }
        match self.certificate {
            Some(path) if self.answer.kept_earlier_certificate() => {
                write!(f, "\n\nCertificate: {}, left as it was", Output::name_of(path))
            }
            Some(path) => write!(f, "\n\nCertificate: {}", Output::name_of(path)),
            None => Ok(()),
        }
    }
}
