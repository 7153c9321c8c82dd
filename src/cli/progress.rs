//! Showing a job's progress: a bar on a terminal, and otherwise an occasional plain line.

use std::io::{self, IsTerminal};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use parking_lot::Mutex;

use super::terminal;
use crate::search::Event;
use crate::solve::{News, Progress};

const LINE_INTERVAL: Duration = Duration::from_secs(10);
const TICK_INTERVAL: Duration = Duration::from_millis(200);
const SPINNER: &str = "{spinner} {elapsed_precise} {wide_msg}";
const BAR: &str = "{spinner} {elapsed_precise} {msg} {wide_bar} {percent:>3}%";

/// Standard error, for as long as one job runs.
pub struct Screen {
    quiet: bool,
    started: Instant,
    is_terminal: bool,
    /// A job that has nothing to say shows no bar.
    bar: OnceLock<ProgressBar>,
    last_line: Mutex<Instant>,
}

impl Screen {
    pub fn new(quiet: bool) -> Self {
        let (started, is_terminal) = (Instant::now(), io::stderr().is_terminal());
        Self { quiet, started, is_terminal, bar: OnceLock::new(), last_line: Mutex::new(started) }
    }

    pub fn show(&self, progress: Progress) {
        match progress.0 {
            _ if self.quiet => {}
            News::Note(text) => self.beside(|| terminal::note(text)),
            News::Warning(text) => self.beside(|| terminal::warn(text)),
            News::Search(_, Event::Lower(_) | Event::Network(_)) | News::Built { .. } => {
                self.line(progress);
            }
            _ => self.status(progress, progress.share()),
        }
    }

    /// Shows what is going on, and how much of it is done. The next status replaces it.
    pub fn status(&self, text: impl ToString, share: Option<(u64, u64)>) {
        if let Some(bar) = self.bar() {
            bar.set_style(style(if share.is_some() { BAR } else { SPINNER }));
            if let Some((done, total)) = share {
                bar.set_length(total);
                bar.set_position(done);
            }
            bar.set_message(text.to_string());
        } else if self.last_line.lock().elapsed() >= LINE_INTERVAL {
            let percent = share.map(|(done, total)| format!(": {}%", 100 * done / total.max(1)));
            self.line(text.to_string() + &percent.unwrap_or_default());
        }
    }

    /// Prints news that stays on the screen.
    pub fn line(&self, text: impl ToString) {
        if self.quiet {
            return;
        }
        *self.last_line.lock() = Instant::now();
        let seconds = self.started.elapsed().as_secs_f64();
        self.beside(|| terminal::aside(format!("[{seconds:7.1} s] {}", text.to_string())));
    }

    fn beside(&self, print: impl FnOnce()) {
        match self.bar() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }

    fn bar(&self) -> Option<&ProgressBar> {
        (self.is_terminal && !self.quiet).then(|| {
            self.bar.get_or_init(|| {
                let bar = ProgressBar::no_length().with_style(style(SPINNER));
                bar.enable_steady_tick(TICK_INTERVAL);
                bar
            })
        })
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if let Some(bar) = self.bar.get() {
            bar.finish_and_clear();
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are well formed")
}
