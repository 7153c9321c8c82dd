//! Deciding whether a network solves a problem, within limits that the caller sets.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::progress::{Listener, News, Progress};
use crate::error::{Error, ErrorKind};
use crate::files::{default_memory_limit, format_size};
use crate::model::{MAX_CHANNELS, Network, Problem, Selection, counted};
use crate::network::verify::{self, Goal, Limits, Order, Report, Undecided, Verdict};
use crate::read::{Code, Parsed};

/// Most networks take less than the first, and get no news.
const FIRST_NEWS: Duration = Duration::from_secs(1);
const NEWS_INTERVAL: Duration = Duration::from_millis(200);

/// How to decide whether networks solve a problem of up to 256 channels.
///
/// ```
/// use std::sync::atomic::AtomicBool;
/// use std::time::Duration;
/// use snsearch::{ErrorKind, Network, Problem, Verify};
///
/// let largest_first = Network::new(3, [(1, 0), (2, 1), (1, 0)])?;
/// let verify = Verify::new(Problem::sorting(3))
///     .memory(1 << 30)
///     .time_limit(Duration::from_secs(60))
///     .on_progress(|news| eprintln!("{news}"));
/// assert!(verify.network(&largest_first)?.counterexample.is_some());
///
/// let verify = verify.descending(true);
/// assert!(verify.network(&largest_first)?.counterexample.is_none());
///
/// let stop = AtomicBool::new(true);
/// let error = verify.stop_when(&stop).network(&largest_first).unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::Stopped);
/// # Ok::<(), snsearch::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Verify<'a> {
    problem: Problem,
    selections: Vec<Selection>,
    order: Order,
    code: Option<Code>,
    time_limit: Option<Duration>,
    memory: Option<u64>,
    stop: Option<&'a AtomicBool>,
    pub(super) listener: Listener<'a>,
}

impl<'a> Verify<'a> {
    /// In ascending order, with no time limit and 80% of the machine's memory.
    pub fn new(problem: Problem) -> Self {
        let (selections, order, code, time_limit, memory, stop, listener) = Default::default();
        Self { problem, selections, order, code, time_limit, memory, stop, listener }
    }

    /// Wants the largest value on channel 0, in the outputs and in each run. The same values are
    /// selected, so rank r ends on channel n-1-r.
    pub fn descending(self, descending: bool) -> Self {
        Self { order: if descending { Order::Descending } else { Order::Ascending }, ..self }
    }

    /// Judges a network as its file has it: in the order that the file states, and for source code
    /// by the values that the code gives back.
    ///
    /// ```
    /// use snsearch::{Reader, Selection, Verify};
    ///
    /// let code = "int middle(int *v) { SWAP(0, 1); SWAP(1, 2); SWAP(0, 1); return v[2]; }";
    /// let read = Reader::new().text(code)?;
    /// let verify = Verify::new(read.problem.clone()).as_read(&read);
    /// assert!(verify.network(&read.network)?.counterexample.is_none(), "it does sort");
    ///
    /// let read = Reader::new().text(&code.replace("int *v", "std::array<int, 3> v"))?;
    /// let median = read.problem.clone().selecting(&[Selection::Ranks(1..=1)])?;
    /// assert!(Verify::new(median).as_read(&read).network(&read.network)?.counterexample.is_some());
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    pub fn as_read(mut self, read: &Parsed) -> Self {
        if self.selections.is_empty() && self.problem.cuts == read.problem.cuts {
            self.selections.clone_from(&read.selections);
        }
        let order: Order = if read.descending { Order::Descending } else { self.order };
        Self { order, code: read.code.clone(), ..self }
    }

    /// Gives up on a network after this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Holds at most this many bytes.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Gives up once `flag` is set, which any thread may do.
    pub fn stop_when(self, flag: &'a AtomicBool) -> Self {
        Self { stop: Some(flag), ..self }
    }

    /// Calls `listener` with news of a network that takes over a second.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        Self { listener: Listener::new(listener), ..self }
    }

    /// Holds to account just the channels that these selections name, if there are any.
    pub(crate) fn selecting(self, selections: Vec<Selection>) -> Self {
        Self { selections, ..self }
    }

    /// Decides whether the network, put after the problem's prefix, solves the problem.
    ///
    /// # Errors
    ///
    /// [`Stopped`](ErrorKind::Stopped) at the flag or the time limit. Otherwise if the problem is
    /// not one on the network's channels, or deciding passes the memory limit.
    pub fn network(&self, network: &Network) -> Result<Verdict, Error> {
        self.run(network, &|spent| self.ends_after(spent), verify::verdict)
    }

    /// The verdict, and what else the network does.
    pub(crate) fn examine(&self, network: &Network) -> Result<Report, Error> {
        self.run(network, &|spent| self.ends_after(spent), verify::examine)
    }

    /// Whether it solves the problem, and no more. Only `limit` stops this.
    pub(super) fn is_solved_by(&self, network: &Network, limit: Duration) -> Result<bool, Error> {
        self.run(network, &|spent| spent >= limit, |network, goal, limits, _| {
            Ok(verify::counterexample(network, goal, limits)?.is_none())
        })
    }

    /// What a network is held to.
    pub(crate) fn goal(&self) -> Result<Goal, Error> {
        self.problem.validate(MAX_CHANNELS).map_err(Error::new)?;
        let goal: Goal = Goal::of(self.problem.clone()).in_order(self.order);
        let goal: Goal = goal.selecting(&self.selections).map_err(Error::new)?;
        let Some(code) = &self.code else { return Ok(goal) };
        let goal: Goal = goal.picking(&code.picked, code.is_mean, code.is_whole);
        let named: Vec<bool> = goal.named_channels();
        let is_asked = |&channel: &usize| named.get(channel) == Some(&true);
        match &code.spoiled {
            Some((all, error)) if goal.is_in_place() && all.iter().any(is_asked) => {
                Err(error.clone().into())
            }
            _ => Ok(goal),
        }
    }

    pub(super) fn is_stopped(&self) -> bool {
        self.stop.is_some_and(|flag| flag.load(Relaxed))
    }

    fn ends_after(&self, spent: Duration) -> bool {
        self.is_stopped() || self.time_limit.is_some_and(|limit| spent >= limit)
    }

    fn run<T>(
        &self,
        network: &Network,
        ends_after: &(dyn Fn(Duration) -> bool + Sync),
        decide: impl FnOnce(&Network, &Goal, &Limits, &dyn Fn(verify::Progress)) -> Result<T, Undecided>,
    ) -> Result<T, Error> {
        let goal: Goal = self.goal()?;
        if network.channels != self.problem.channels {
            let (own, wanted) = (counted(network.channels, "channel"), self.problem.channels);
            return Err(Error::new(format!("the network has {own}, but the problem has {wanted}")));
        }
        let (began, latest): (Instant, Mutex<verify::Progress>) =
            (Instant::now(), Mutex::default());
        let due: Mutex<Duration> = Mutex::new(FIRST_NEWS);
        // The news goes out from here, since this is asked even within a long step.
        let stop = || {
            let (spent, mut due) = (began.elapsed(), due.lock());
            if spent >= *due {
                *due = spent + NEWS_INTERVAL;
                self.listener.tell(News::Verifying(*latest.lock()));
            }
            ends_after(spent)
        };
        let memory: u64 = self.memory.unwrap_or_else(default_memory_limit);
        let limits: Limits = Limits { memory, stop: &stop };
        decide(network, &goal, &limits, &|news| *latest.lock() = news).map_err(|why| match why {
            Undecided::Stopped => Error::new(why).of_kind(ErrorKind::Stopped),
            Undecided::OutOfMemory => {
                Error::new(format!("{why} of {} (--memory)", format_size(memory)))
            }
        })
    }
}
