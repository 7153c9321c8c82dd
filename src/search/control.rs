//! Run control: when a search must stop, how much memory it may hold, and who hears of its progress.
//!
//! A search polls [`Control::stopped`] between small units of work. The first reason to stop is
//! latched, so every thread sees the same one and none sees it withdrawn.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::LevelCount;
use crate::files::resident_memory;
use crate::model::Comparator;

/// Why a search ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The caller's flag was set, as the command does on a signal.
    Signal,
    /// The time limit has passed.
    TimeLimit,
    /// Going on would pass the limit on memory.
    #[non_exhaustive]
    Memory {
        /// The bytes that the very next step takes. Later steps take more.
        needed: u64,
    },
    /// The next level of generate-and-prune has more candidates than a witness log can number.
    #[non_exhaustive]
    Candidates {
        /// How many it has.
        count: u64,
    },
}

/// News from a running search. Any thread may send it; the listener decides how often to print.
#[derive(Clone, Copy, Debug)]
pub enum Event<'a> {
    /// A higher lower bound is proven.
    Lower(usize),
    /// A smaller network is found.
    Network(&'a [Comparator]),
    /// Generate-and-prune has settled `done` of the `total` open candidates of level `size`.
    Pruning { size: usize, done: u64, total: u64 },
    /// Generate-and-prune has finished a level.
    Level(LevelCount),
    /// The bound search is trying to prove `target`. Each counter is a plural noun and its count.
    Proving { target: usize, counters: &'a [(&'static str, u64)] },
    /// The bound search has written this many steps of the certificate for `bound`.
    Writing { bound: usize, steps: u64 },
}

pub struct Control<'a> {
    memory: u64,
    deadline: Option<Instant>,
    signal: Option<&'a AtomicBool>,
    listener: Option<&'a (dyn Fn(Event) + Sync)>,
    stop: OnceLock<Stop>,
}

impl<'a> Control<'a> {
    /// Control with a budget of `memory` bytes for the whole process, and nothing else to stop it.
    pub fn new(memory: u64) -> Self {
        Control { memory, deadline: None, signal: None, listener: None, stop: OnceLock::new() }
    }

    pub fn with_deadline(self, deadline: Option<Instant>) -> Self {
        Control { deadline, ..self }
    }

    /// Stops once `signal` is set.
    pub fn with_signal(self, signal: &'a AtomicBool) -> Self {
        Control { signal: Some(signal), ..self }
    }

    pub fn with_listener(self, listener: &'a (dyn Fn(Event) + Sync)) -> Self {
        Control { listener: Some(listener), ..self }
    }

    pub fn report(&self, event: Event) {
        if let Some(listener) = self.listener {
            listener(event);
        }
    }

    /// The reason to stop, if there is one. With a deadline, a call reads the clock.
    pub fn stopped(&self) -> Option<Stop> {
        if self.signal.is_some_and(|signal| signal.load(Ordering::Relaxed)) {
            self.stop(Stop::Signal);
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop(Stop::TimeLimit);
        }
        self.stop.get().copied()
    }

    /// Stops the search, and returns the reason that came first.
    pub fn stop(&self, reason: Stop) -> Stop {
        *self.stop.get_or_init(|| reason)
    }

    /// The budget, in bytes of resident memory.
    pub fn memory(&self) -> u64 {
        self.memory
    }

    /// How many more bytes the process may take. A call reads a file of the kernel's.
    pub fn headroom(&self) -> u64 {
        self.memory.saturating_sub(resident_memory())
    }

    /// Asks before allocating `bytes`, and stops the search if they would not fit.
    pub fn reserve(&self, bytes: u64) -> Result<(), Stop> {
        let needed = resident_memory().saturating_add(bytes);
        if needed <= self.memory { Ok(()) } else { Err(self.stop(Stop::Memory { needed })) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_reason_to_stop_stays() {
        let signal = AtomicBool::new(false);
        let control = Control::new(u64::MAX).with_signal(&signal);
        assert_eq!(control.stopped(), None);
        signal.store(true, Ordering::Relaxed);
        assert_eq!(control.stopped(), Some(Stop::Signal));
        assert_eq!(control.stop(Stop::TimeLimit), Stop::Signal);
    }

    #[test]
    fn a_passed_deadline_stops() {
        let control = Control::new(u64::MAX).with_deadline(Some(Instant::now()));
        assert_eq!(control.stopped(), Some(Stop::TimeLimit));
    }

    #[test]
    fn only_what_fits_is_reserved() {
        let control = Control::new(1 << 40);
        assert_eq!(control.reserve(1 << 20), Ok(()));
        assert!(control.reserve(1 << 41).is_err());
        assert!(matches!(control.stopped(), Some(Stop::Memory { needed }) if needed >= 1 << 41));
    }
}
