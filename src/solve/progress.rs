//! What a running job tells its caller.

use std::fmt::{self, Display};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::files::{Meter, format_count, format_size};
use crate::model::{Network, counted};
use crate::network::verify;
use crate::search::{Event, Request};

const READING_INTERVAL: Duration = Duration::from_millis(250);

/// News from a running job. Its text is one line for a person to read.
///
/// Any thread may send it, and many times a second, so a listener should be quick.
#[derive(Clone, Copy, Debug)]
pub struct Progress<'a>(pub(crate) News<'a>);

#[derive(Clone, Copy, Debug)]
pub enum News<'a> {
    Search(&'a Request, Event<'a>),
    /// A long input is being read, for the purpose that the text names.
    Reading(&'a str, &'a Meter),
    /// The finder has a better network.
    Built {
        size: usize,
        depth: usize,
    },
    /// The finder begins a round, and has spent so many percent of its budget.
    Building {
        size: usize,
        depth: usize,
        trials: u64,
        percent: u64,
    },
    Verifying(verify::Progress),
    Note(&'a str),
    Warning(&'a str),
}

impl Progress<'_> {
    /// The new lower bound, if that is the news.
    pub fn lower(&self) -> Option<usize> {
        match self.0 {
            News::Search(_, Event::Lower(lower)) => Some(lower),
            _ => None,
        }
    }

    /// The size of a better network, if that is the news.
    pub fn upper(&self) -> Option<usize> {
        match self.0 {
            News::Search(_, Event::Network(network)) => Some(network.len()),
            News::Built { size, .. } => Some(size),
            _ => None,
        }
    }

    /// Whether it is a note or a warning, which a person should see even if progress is not shown.
    pub fn is_notice(&self) -> bool {
        matches!(self.0, News::Note(_) | News::Warning(_))
    }

    /// How much is done of the work that it tells of, and how much there is.
    pub(crate) fn share(&self) -> Option<(u64, u64)> {
        match self.0 {
            News::Search(_, Event::Pruning { done, total, .. }) => Some((done, total)),
            News::Reading(_, meter) => meter.total().map(|total| (meter.read(), total)),
            News::Building { percent, .. } => Some((percent, 100)),
            News::Verifying(news) => Some((news.done as u64, news.total as u64)),
            _ => None,
        }
    }
}

impl Display for Progress<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Request { problem, measure, .. }, event) = match self.0 {
            News::Search(request, event) => (request, event),
            News::Note(text) | News::Warning(text) => return f.write_str(text),
            News::Built { size, depth } => {
                return write!(f, "{}, depth {depth}", counted(size, "comparator"));
            }
            News::Building { size, depth, trials, .. } => {
                let best: Progress = Progress(News::Built { size, depth });
                return write!(f, "{best} after {} trials", format_count(trials));
            }
            News::Verifying(verify::Progress { bytes, decided, .. }) => {
                let doing: &str =
                    if decided { "decided, and looking at what else it does" } else { "verifying" };
                return write!(f, "{doing}, in {}", format_size(bytes));
            }
            News::Reading(label, meter) => {
                let total = meter.total().map(|total| format!(" of {}", format_size(total)));
                let (read, total) = (format_size(meter.read()), total.unwrap_or_default());
                return write!(f, "{label}: {read}{total} read");
            }
        };
        let name: String = problem.name(*measure);
        match event {
            Event::Lower(lower) => write!(f, "{name} >= {lower}"),
            Event::Network(network) => {
                let (channels, comparators) = (problem.channels, network.to_vec());
                write!(f, "{name} <= {}", measure.of(&Network { channels, comparators }))
            }
            Event::Pruning { size, .. } => write!(f, "{name} >= {size}, pruning level {size}"),
            Event::Level(level) => {
                let (kept, generated) = (format_count(level.kept), format_count(level.generated));
                write!(f, "level {} keeps {kept} of {generated}", level.size)
            }
            Event::Writing { bound, steps } => {
                write!(f, "writing {name} >= {bound}, {} steps", format_count(steps))
            }
            Event::Proving { target, counters } => {
                write!(f, "proving {name} >= {target}")?;
                counters.iter().try_for_each(|&(what, n)| write!(f, ", {} {what}", format_count(n)))
            }
        }
    }
}

type Hear<'a> = dyn Fn(Progress) + Send + Sync + 'a;

/// Whoever listens to a job, if anyone does.
#[derive(Default)]
pub struct Listener<'a>(Option<Box<Hear<'a>>>);

impl<'a> Listener<'a> {
    pub fn new(hear: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        Self(Some(Box::new(hear)))
    }

    pub fn tell(&self, news: News) {
        if let Some(hear) = &self.0 {
            hear(Progress(news));
        }
    }

    /// Does `work`, and meanwhile tells how much of the meter's input has been read.
    pub fn while_reading<T>(&self, label: &str, meter: &Meter, work: impl FnOnce() -> T) -> T {
        if self.0.is_none() {
            return work();
        }
        let (working, finished) = mpsc::channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                while finished.recv_timeout(READING_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    self.tell(News::Reading(label, meter));
                }
            });
            let _working = working;
            work()
        })
    }
}

impl fmt::Debug for Listener<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").finish_non_exhaustive()
    }
}
