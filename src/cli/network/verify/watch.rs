//! When to stop verifying, and what to show until then.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use crate::cli::progress::Screen;
use crate::cli::{Error, signals};
use crate::files::format_size;
use crate::network::verify::Progress;

/// Most networks take less, and get no progress.
const FIRST_NEWS: Duration = Duration::from_secs(1);
const NEWS_INTERVAL: Duration = Duration::from_millis(200);

/// The time limit and the signals, for all networks of a command.
pub struct Clock {
    deadline: Option<Instant>,
    signal: Arc<AtomicBool>,
}

impl Clock {
    pub fn start(limit: Option<Duration>) -> Result<Self, Error> {
        let deadline = limit.and_then(|limit| Instant::now().checked_add(limit));
        Ok(Self { deadline, signal: signals::catch()? })
    }

    /// What stopped the work, if something has.
    pub fn reason(&self) -> &'static str {
        if self.signal.load(Ordering::Relaxed) { "signal" } else { "time limit" }
    }
}

/// The progress on one network. It is shown whenever the work asks whether to stop, since that
/// happens even within a long step.
pub struct Watch<'a> {
    name: &'a str,
    clock: &'a Clock,
    screen: Screen,
    started: Instant,
    progress: Mutex<Progress>,
    last_shown: Mutex<Option<Instant>>,
}

impl<'a> Watch<'a> {
    pub fn new(name: &'a str, clock: &'a Clock, quiet: bool) -> Self {
        let (screen, started) = (Screen::new(quiet), Instant::now());
        Self {
            name,
            clock,
            screen,
            started,
            progress: Mutex::default(),
            last_shown: Mutex::default(),
        }
    }

    pub fn note(&self, progress: Progress) {
        *self.progress.lock() = progress;
    }

    pub fn should_stop(&self) -> bool {
        let (now, mut last_shown) = (Instant::now(), self.last_shown.lock());
        if now >= last_shown.map_or(self.started + FIRST_NEWS, |last| last + NEWS_INTERVAL) {
            let Progress { done, total, bytes, decided } = *self.progress.lock();
            let doing =
                if decided { "decided, and looking at what else it does" } else { "verifying" };
            let text = format!("{}: {doing}, in {}", self.name, format_size(bytes));
            if last_shown.replace(now).is_none() {
                self.screen.line(format!("{text}: {}%", 100 * done / total.max(1)));
            }
            self.screen.status(text, Some((done as u64, total as u64)));
        }
        self.clock.signal.load(Ordering::Relaxed)
            || self.clock.deadline.is_some_and(|end| now >= end)
    }
}
