//! Building or improving a network from start to end: the quota, the finder and the verdict.

use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

use super::progress::{News, Progress};
use super::verifying::Verify;
use crate::error::Error;
use crate::finder::{Aim, Finder, Quota, work_in};
use crate::model::{Network, Problem, Selection, counted};
use crate::network::verify::{Goal, Order, Verdict};
use crate::search::Stop;

const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(5);
/// How long it may take to verify a network that the search did not make, to compare it.
const PATIENCE_WITH_OTHERS: Duration = Duration::from_secs(10);

/// A search for a small network of up to 256 channels. It proves nothing about smaller ones.
///
/// ```
/// use std::sync::atomic::AtomicBool;
/// use std::time::Duration;
/// use snsearch::{Build, Network, Problem, Stop};
///
/// let built = Build::new(Problem::sorting(6)).max_depth(5).seed(1).trials(16).run()?;
/// assert_eq!((built.network.comparators().len(), built.network.depth()), (12, 5));
/// assert_eq!((built.trials, built.stopped), (16, None));
///
/// let bubbles = Network::new(4, [(0, 1), (1, 2), (2, 3), (0, 1), (1, 2), (0, 1)])?;
/// let built = Build::new(Problem::sorting(4)).trials(8).improve(&bubbles)?;
/// assert_eq!(built.network.comparators().len(), 5);
///
/// // A search that is stopped gives its best network so far.
/// let stop = AtomicBool::new(true);
/// let built = Build::new(Problem::merging(&[8, 8]))
///     .descending(true)
///     .time_limit(Duration::from_secs(60))
///     .memory(1 << 30)
///     .stop_when(&stop)
///     .on_progress(|news| eprintln!("{news}"))
///     .run()?;
/// assert_eq!(built.stopped, Some(Stop::Signal));
/// assert!(built.network.comparators().all(|(smaller, larger)| smaller > larger));
/// # Ok::<(), snsearch::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Build<'a> {
    /// It has the problem, the order, the memory, the flag and the listener.
    verify: Verify<'a>,
    max_depth: Option<usize>,
    time_limit: Option<Duration>,
    trials: Option<u64>,
    seed: Option<u64>,
    /// What ends the error if no network keeps to the depth.
    advice: String,
}

/// A verified network, and how it came about. [`Build`] has an example.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Built {
    /// The comparators, layer by layer, to follow the problem's prefix if it has one.
    pub network: Network,
    /// The same seed gives the same network after so many trials, on any machine.
    pub trials: u64,
    /// `None` if the search did all its work, or found nothing new for long.
    pub stopped: Option<Stop>,
}

impl<'a> Build<'a> {
    /// A search of five seconds for the fewest comparators, on rayon's current pool.
    pub fn new(problem: Problem) -> Self {
        let (max_depth, time_limit, trials, seed, advice) = Default::default();
        Self { verify: Verify::new(problem), max_depth, time_limit, trials, seed, advice }
    }

    /// Takes only a network of at most so many layers.
    pub fn max_depth(self, depth: usize) -> Self {
        Self { max_depth: Some(depth), ..self }
    }

    /// Puts the largest value on channel 0, as [`Verify::descending`] wants it.
    pub fn descending(self, descending: bool) -> Self {
        Self { verify: self.verify.descending(descending), ..self }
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
        Self { verify: self.verify.memory(bytes), ..self }
    }

    /// Ends with the best network so far once `flag` is set, which any thread may do.
    pub fn stop_when(self, flag: &'a AtomicBool) -> Self {
        Self { verify: self.verify.stop_when(flag), ..self }
    }

    /// Calls `listener` with news of the search.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        Self { verify: self.verify.on_progress(listener), ..self }
    }

    pub(crate) fn advising(self, advice: String) -> Self {
        Self { advice, ..self }
    }

    /// Holds to account just the channels that these selections name, if there are any.
    pub(crate) fn selecting(self, selections: Vec<Selection>) -> Self {
        Self { verify: self.verify.selecting(selections), ..self }
    }

    /// What the network is for.
    pub(crate) fn goal(&self) -> Result<Goal, Error> {
        self.verify.goal()
    }

    /// The smallest network that the search finds, and of those the shallowest.
    ///
    /// # Errors
    ///
    /// [`Refused`](crate::ErrorKind::Refused) if it finds none within the depth. Otherwise if the
    /// problem makes no sense, or verifying passes the memory limit.
    pub fn run(&self) -> Result<Built, Error> {
        self.search(None)
    }

    /// Like [`Build::run`], and from `network` too. If that keeps to the depth, the result is no
    /// larger, and at the same size no deeper.
    ///
    /// # Errors
    ///
    /// As [`Build::run`] and [`Verify::network`], and `Refused` if the network does not solve the
    /// problem.
    pub fn improve(&self, network: &Network) -> Result<Built, Error> {
        let Verdict { counterexample, redundant, .. } = self.verify.network(network)?;
        if let Some(input) = counterexample {
            let job: &str = if self.goal()?.problem().makes_every_cut() {
                "sort"
            } else {
                "select what is asked"
            };
            let input: Vec<&str> = input.iter().map(|&one| if one { "1" } else { "0" }).collect();
            return Err(Error::no(format!(
                "the network does not {job}, so there is nothing to improve: it fails on the input {}",
                input.join(" ")
            )));
        }
        let (redundant, mut positions) = (redundant.unwrap_or_default(), 0..);
        let mut needed: Network = network.clone();
        (needed.comparators)
            .retain(|_| positions.next().is_some_and(|at| redundant.binary_search(&at).is_err()));
        self.search(Some(needed))
    }

    /// Whether `other` would be a better result than the one that was built.
    pub(crate) fn prefers(&self, other: &Network, built: &Built) -> bool {
        let rank = |network: &Network| (network.comparators.len(), network.depth());
        rank(other) < rank(&built.network)
            && self.max_depth.is_none_or(|most| other.depth() <= most)
            && self.verify.is_solved_by(other, PATIENCE_WITH_OTHERS).unwrap_or(false)
    }

    fn search(&self, start: Option<Network>) -> Result<Built, Error> {
        // The finder knows only the ascending order, so a descending goal is turned upside down.
        let goal: Goal = self.goal()?;
        let (mut problem, descends) = (goal.problem().clone(), goal.order() == Order::Descending);
        let turned = |network: Network| if descends { network.mirrored() } else { network };
        if descends && !problem.prefix.is_empty() {
            return Err(Error::new("a prefix ascends, so it does not go with --descending"));
        } else if descends {
            problem.runs.reverse();
        }
        let aim: Aim = self.max_depth.map_or(Aim::SizeThenDepth, Aim::Depth);
        let mut finder: Finder = Finder::new(&problem, aim, self.seed.unwrap_or(0));
        if let Some(network) = start {
            finder.start_from(turned(network).standardized().comparators);
        }
        let stopped: Option<Stop> = self.spend(&mut finder);

        let (best, channels) = (finder.best(), problem.channels);
        if let Some(most) = self.max_depth.filter(|&most| best.depth > most) {
            return Err(Error::no(format!(
                "found no network of depth {most} or less, which does not prove that there is none; \
                 the shallowest found has depth {} and {}{}",
                best.depth,
                counted(best.size(), "comparator"),
                self.advice
            )));
        }
        let mut network: Network = turned(Network { channels, comparators: best.network.clone() });
        network.comparators = network.layers().concat();
        match self.verify.is_solved_by(&network, Duration::MAX)? {
            true => Ok(Built { network, trials: finder.trials, stopped }),
            false => {
                Err(Error::new("the network that was found is wrong, which is a bug in snsearch"))
            }
        }
    }

    /// Runs the finder, and says what stopped it.
    fn spend(&self, finder: &mut Finder) -> Option<Stop> {
        let limit: Option<Duration> =
            self.time_limit.or(self.trials.is_none().then_some(DEFAULT_TIME_LIMIT));
        let bought = limit.filter(|_| self.seed.is_some() && self.trials.is_none());
        let (work, trials) = (bought.map_or(u64::MAX, work_in), self.trials.unwrap_or(u64::MAX));
        let (began, mut told): (Instant, Option<(usize, usize)>) = (Instant::now(), None);
        let stop =
            || self.verify.is_stopped() || limit.is_some_and(|limit| began.elapsed() >= limit);
        let complete: bool = finder.run(Quota { work, trials, enough: 0 }, &stop, &mut |finder| {
            let time: f64 = limit.map_or(0.0, |limit| began.elapsed().div_duration_f64(limit));
            let share: f64 = time
                .max(finder.work as f64 / work as f64)
                .max(finder.trials as f64 / trials as f64);
            let (size, depth) = (finder.best().size(), finder.best().depth);
            let (trials, percent) = (finder.trials, (100.0 * share.min(1.0)) as u64);
            if told.replace((size, depth)) != Some((size, depth)) {
                self.verify.listener.tell(News::Built { size, depth });
            }
            self.verify.listener.tell(News::Building { size, depth, trials, percent });
        });
        self.verify.is_stopped().then_some(Stop::Signal).or((!complete).then_some(Stop::TimeLimit))
    }
}
