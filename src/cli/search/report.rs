//! What `find` and `certify` print when a search has ended.

use std::fmt::{self, Display};
use std::path::Path;

use console::style;
use indicatif::HumanCount;
use serde::Serialize;

use super::options::Job;
use crate::cli::network::for_terminal;
use crate::files::{Output, format_size};
use crate::network::{Comparator, Network};
use crate::search::{LevelCount, Method, Outcome, Stop};

pub struct Report<'a> {
    pub job: &'a Job,
    pub outcome: &'a Outcome,
    pub certificate: Option<&'a Path>,
}

#[derive(Serialize)]
struct Json<'a> {
    n: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    runs: &'a [usize],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    prefix: Vec<[u8; 2]>,
    method: &'static str,
    lower: usize,
    upper: Option<usize>,
    network: Option<Vec<[u8; 2]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    levels: Option<&'a [LevelCount]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    certificate: Option<String>,
}

impl Report<'_> {
    /// The bound that was asked for, if a smaller network refutes it.
    pub fn refuted(&self) -> Option<usize> {
        let upper = self.outcome.network.as_ref()?.len();
        self.job.request.at_least.filter(|&asked| upper < asked)
    }

    pub fn json(&self) -> impl Serialize {
        let pairs = |network: &[Comparator]| network.iter().map(|c| [c.min, c.max]).collect();
        let (problem, outcome) = (&self.job.request.problem, self.outcome);
        Json {
            n: problem.channels,
            runs: &problem.runs,
            prefix: pairs(&problem.prefix),
            method: self.job.method.name(),
            lower: outcome.lower,
            upper: outcome.network.as_ref().map(Vec::len),
            network: outcome.network.as_deref().map(pairs),
            levels: (self.job.method == Method::Prune).then_some(&outcome.levels),
            stopped: outcome.stopped.map(|stop| match stop {
                Stop::Signal => "signal",
                Stop::TimeLimit => "time-limit",
                Stop::Memory { .. } => "memory",
                Stop::Candidates { .. } => "candidates",
            }),
            certificate: self.certificate.map(|path| path.display().to_string()),
        }
    }

    /// Why the search stopped, and how to go on.
    pub fn explain(&self, stop: Stop, memory: u64) -> String {
        let cause = match stop {
            Stop::Signal => "stopped by a signal".into(),
            Stop::TimeLimit => "stopped at the time limit".into(),
            Stop::Memory { needed } => format!(
                "stopped at the memory limit: going on takes at least {}, and --memory is {}",
                format_size(needed),
                format_size(memory)
            ),
            Stop::Candidates { count } => {
                return format!(
                    "stopped: the next level has {} candidates, which passes the limit on one \
                     level; --method bound has no such limit",
                    HumanCount(count)
                );
            }
        };
        match &self.job.checkpoint {
            Some(folder) => format!("{cause}; --checkpoint {} resumes from here", folder.display()),
            None => format!("{cause}; a run with --checkpoint DIR can be resumed"),
        }
    }

    fn answer(&self) -> String {
        let (name, lower) = (&self.job.request.problem, self.outcome.lower);
        match self.outcome.network.as_ref().map(Vec::len) {
            Some(upper) if upper == lower => format!("{name} = {lower}"),
            Some(upper) => format!("{lower} <= {name} <= {upper}"),
            None => format!("{name} >= {lower}"),
        }
    }

    fn write_levels(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n\n{:>5} {:>13} {:>11}", "level", "generated", "kept")?;
        self.outcome.levels.iter().try_for_each(|level| {
            let [generated, kept] =
                [level.generated, level.kept].map(|n| HumanCount(n).to_string());
            write!(f, "\n{:>5} {generated:>13} {kept:>11}", level.size)
        })
    }

    fn write_network(&self, f: &mut fmt::Formatter<'_>, comparators: &[Comparator]) -> fmt::Result {
        let problem = &self.job.request.problem;
        let network = Network { channels: problem.channels, comparators: comparators.to_vec() };
        let title = match comparators.len() == self.outcome.lower {
            _ if !problem.prefix.is_empty() => "To add after the prefix",
            true => "An optimal network",
            false => "The smallest network found",
        };
        let list: Vec<_> = comparators.iter().map(Comparator::to_string).collect();
        write!(f, "\n\n{title} (size {}, depth {}):", comparators.len(), network.depth())?;
        write!(f, "\n\n{}\n{}", for_terminal(&network), list.join(","))
    }
}

impl Display for Report<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", style(self.answer()).bold())?;
        if let Some(asked) = self.refuted() {
            write!(f, "\nNo: fewer than {asked} comparators will do.")?;
        }
        if !self.outcome.levels.is_empty() {
            self.write_levels(f)?;
        }
        if let Some(network) = self.outcome.network.as_ref().filter(|network| !network.is_empty()) {
            self.write_network(f, network)?;
        }
        match self.certificate {
            Some(path) => write!(f, "\n\nCertificate: {}", Output::name_of(path)),
            None => Ok(()),
        }
    }
}
