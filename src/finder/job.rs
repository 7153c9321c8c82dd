//! Building or improving a network from start to end: the budget, the search and the verdict.

use std::fmt;
use std::num::NonZero;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::edit::{by_layers, untangled};
use super::rounds::{Aim, Budget, Finder, ROUND};
use crate::error::Error;
use crate::files::{default_memory_limit, format_size};
use crate::model::{Comparator, MAX_CHANNELS, Network, Problem, counted};
use crate::network::verify::{Goal, Limits, Undecided, counterexample, verify};

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(5);
/// The work that a second on one core buys with a seed. A slow core does it in half to three quarters of that.
const WORK_PER_SECOND: f64 = 9e7;

/// A search for a small network of up to 256 channels. It proves nothing about smaller ones.
#[must_use]
pub struct Build<'a> {
    problem: Problem,
    max_depth: Option<usize>,
    time_limit: Option<Duration>,
    trials: Option<u64>,
    seed: Option<u64>,
    memory: Option<u64>,
    stop: Option<&'a AtomicBool>,
    listener: Box<dyn Fn(Standing) + Send + Sync + 'a>,
}

/// The best network so far. While none keeps to the depth, that is the shallowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Standing {
    /// Its comparators.
    pub size: usize,
    /// Its layers.
    pub depth: usize,
    /// How many trials have been made.
    pub trials: u64,
    /// How much of the budget is spent, from 0 to 100.
    pub percent: u64,
}

/// A verified network, and how it came about.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// Standard comparators, layer by layer, to follow the problem's prefix if it has one.
    pub network: Network,
    /// The same seed gives the same network after so many trials, on any machine.
    pub trials: u64,
    /// Why the search ended.
    pub ending: Ending,
}

/// Why a search for a network ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ending {
    /// It did all its work, or found nothing new for long. The clock had no part in that.
    Done,
    /// The time ran out.
    Clock,
    /// It was asked to stop.
    Stopped,
}

impl<'a> Build<'a> {
    /// A search of five seconds for the fewest comparators, on all cores.
    pub fn new(problem: Problem) -> Self {
        let (max_depth, time_limit, trials, seed, memory, stop) = Default::default();
        let listener = Box::new(|_| {});
        Self { problem, max_depth, time_limit, trials, seed, memory, stop, listener }
    }

    /// Takes only a network of at most so many layers.
    pub fn max_depth(self, depth: usize) -> Self {
        Self { max_depth: Some(depth), ..self }
    }

    /// Searches for this long. Verifying comes on top.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Ends after so many trials, and has no time limit unless one is set.
    pub fn trials(self, trials: u64) -> Self {
        Self { trials: Some(trials), ..self }
    }

    /// Makes the search repeat itself. The time limit then buys a fixed amount of work for each
    /// thread, and the clock ends the search only on a machine that is too slow or too busy for it.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Verifies within this many bytes.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Ends with the best network so far once `flag` is set, which any thread may do.
    pub fn stop_when(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Calls `listener` before each round of trials.
    pub fn on_progress(self, listener: impl Fn(Standing) + Send + Sync + 'a) -> Self {
        Self { listener: Box::new(listener), ..self }
    }

    /// The smallest network that the search finds, and of those the shallowest.
    ///
    /// # Errors
    ///
    /// [`Refused`](crate::ErrorKind::Refused) if it finds none within the depth. Otherwise if the
    /// problem makes no sense, or verifying passes the memory limit.
    pub fn build(&self) -> Result<Built, Error> {
        self.run(None)
    }

    /// Like [`Build::build`], and from `network` too. If that keeps to the depth, the result is no
    /// larger, and at the same size no deeper.
    ///
    /// # Errors
    ///
    /// As [`Build::build`], and `Refused` if the network does not solve the problem.
    pub fn improve(&self, network: &Network) -> Result<Built, Error> {
        self.run(Some(network))
    }

    fn run(&self, start: Option<&Network>) -> Result<Built, Error> {
        self.problem.validate(MAX_CHANNELS).map_err(Error::new)?;
        self.search(start.map(|network| self.cleaned(network)).transpose()?)
    }

    fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|flag| flag.load(Relaxed))
    }

    fn limits(&self) -> Limits<'static> {
        Limits::new(self.memory.unwrap_or_else(default_memory_limit))
    }

    /// A solution without its redundant comparators, and untangled.
    fn cleaned(&self, network: &Network) -> Result<Vec<Comparator>, Error> {
        let (own, wanted) = (network.channels, self.problem.channels);
        if own != wanted {
            return Err(Error::new(format!(
                "the network has {}, but the problem has {wanted}",
                counted(own, "channel")
            )));
        }
        let limits = Limits { stop: &|| self.is_stopped(), ..self.limits() };
        let verdict =
            verify(network, &self.problem, &limits).map_err(|why| undecided(why, &limits))?;
        if let Some(input) = verdict.counterexample {
            let job = if self.problem.makes_every_cut() { "sort" } else { "select what is asked" };
            let input: Vec<_> = input.iter().map(|&one| if one { "1" } else { "0" }).collect();
            return Err(Error::no(format!(
                "the network does not {job}, so there is nothing to improve: it fails on the input {}",
                input.join(" ")
            )));
        }
        let redundant = verdict.redundant.unwrap_or_default();
        let needed = network
            .comparators
            .iter()
            .enumerate()
            .filter(|(position, _)| redundant.binary_search(position).is_err());
        Ok(untangled(own, needed.map(|(_, &comparator)| comparator).collect()))
    }

    fn search(&self, start: Option<Vec<Comparator>>) -> Result<Built, Error> {
        let (began, limit) = (
            Instant::now(),
            self.time_limit.or(self.trials.is_none().then_some(DEFAULT_TIME_LIMIT)),
        );
        let budget = self.budget(limit);
        let aim = self.max_depth.map_or(Aim::SizeThenDepth, Aim::Depth);
        let mut finder = Finder::new(&self.problem, aim, self.seed.unwrap_or(0));
        if let Some(network) = start {
            finder.start_from(network);
        }
        let is_late = || limit.is_some_and(|limit| began.elapsed() >= limit);
        let complete = finder.run(budget, &|| self.is_stopped() || is_late(), &mut |finder| {
            let time = limit.map_or(0.0, |limit| began.elapsed().div_duration_f64(limit));
            let share = time
                .max(finder.work as f64 / budget.work as f64)
                .max(finder.trials as f64 / budget.trials as f64);
            let (best, percent) = (finder.best(), (100.0 * share.min(1.0)) as u64);
            (self.listener)(Standing {
                size: best.size(),
                depth: best.depth,
                trials: finder.trials,
                percent,
            });
        });
        let ending = match complete {
            _ if self.is_stopped() => Ending::Stopped,
            true => Ending::Done,
            false => Ending::Clock,
        };

        let (best, channels) = (finder.best(), self.problem.channels);
        if let Some(most) = self.max_depth.filter(|&most| best.depth > most) {
            return Err(Error::no(format!(
                "found no network of depth {most} or less, which does not prove that there is none; \
                 the shallowest found has depth {} and {}",
                best.depth,
                counted(best.size(), "comparator")
            )));
        }
        let network = Network { channels, comparators: by_layers(channels, best.network.clone()) };
        let limits = self.limits();
        match counterexample(&network, &Goal::of(self.problem.clone()), &limits) {
            Ok(None) => Ok(Built { network, trials: finder.trials, ending }),
            Ok(Some(_)) => {
                Err(Error::new("the network that was found is wrong, which is a bug in snsearch"))
            }
            Err(why) => Err(undecided(why, &limits)),
        }
    }

    fn budget(&self, limit: Option<Duration>) -> Budget {
        // More threads than cores do no more, and the first rounds can use only a few.
        let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
        let threads = rayon::current_num_threads().min(cores).min(*ROUND.start() as usize);
        let bought = limit.filter(|_| self.seed.is_some() && self.trials.is_none());
        let work =
            bought.map(|limit| (limit.as_secs_f64() * threads as f64 * WORK_PER_SECOND) as u64);
        Budget {
            work: work.unwrap_or(u64::MAX),
            trials: self.trials.unwrap_or(u64::MAX),
            enough: 0,
        }
    }
}

impl fmt::Debug for Build<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Build").field("problem", &self.problem).finish_non_exhaustive()
    }
}

fn undecided(why: Undecided, limits: &Limits) -> Error {
    Error::new(match why {
        Undecided::Stopped => "stopped while verifying the network".into(),
        Undecided::OutOfMemory => format!(
            "verifying the network takes more than the memory limit of {} (--memory)",
            format_size(limits.memory)
        ),
    })
}
