//! Showing a search's progress: a bar on a terminal, and otherwise an occasional plain line.

use std::io::{self, IsTerminal};
use std::time::{Duration, Instant};

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use parking_lot::Mutex;

use crate::cli::terminal;
use crate::problem::Problem;
use crate::search::Event;

const LINE_INTERVAL: Duration = Duration::from_secs(10);
const TICK_INTERVAL: Duration = Duration::from_millis(200);
const SPINNER: &str = "{spinner} {elapsed_precise} {wide_msg}";
const BAR: &str = "{spinner} {elapsed_precise} {msg} {wide_bar} {percent:>3}%";

pub struct Progress {
    /// The name of the answer, such as `S(9)`.
    name: String,
    started: Instant,
    bar: Option<ProgressBar>,
    last_line: Mutex<Instant>,
}

impl Progress {
    pub fn new(problem: &Problem) -> Self {
        let bar = io::stderr().is_terminal().then(|| {
            let bar = ProgressBar::no_length().with_style(style(SPINNER));
            bar.enable_steady_tick(TICK_INTERVAL);
            bar
        });
        let started = Instant::now();
        Self { name: problem.to_string(), started, bar, last_line: Mutex::new(started) }
    }

    pub fn show(&self, event: Event) {
        let name = &self.name;
        match event {
            Event::Lower(lower) => self.line(&format!("{name} >= {lower}")),
            Event::Network(network) => self.line(&format!("{name} <= {}", network.len())),
            Event::Pruning { size, done, total } => {
                self.status(format!("{name} >= {size}, pruning level {size}"), Some((done, total)));
            }
            Event::Level(level) => {
                let (kept, generated) = (HumanCount(level.kept), HumanCount(level.generated));
                self.status(format!("level {} keeps {kept} of {generated}", level.size), None);
            }
            Event::Writing { bound, steps } => {
                self.status(
                    format!("writing {name} >= {bound}, {} steps", HumanCount(steps)),
                    None,
                );
            }
            Event::Proving { target, counters } => {
                let counts =
                    counters.iter().map(|&(what, n)| format!(", {} {what}", HumanCount(n)));
                self.status(
                    format!("proving {name} >= {target}{}", String::from_iter(counts)),
                    None,
                );
            }
        }
    }

    /// Shows what is going on, and how much of it is done. The next status replaces it.
    fn status(&self, text: String, share: Option<(u64, u64)>) {
        if let Some(bar) = &self.bar {
            bar.set_style(style(if share.is_some() { BAR } else { SPINNER }));
            if let Some((done, total)) = share {
                bar.set_length(total);
                bar.set_position(done);
            }
            bar.set_message(text);
        } else if self.last_line.lock().elapsed() >= LINE_INTERVAL {
            let percent = share.map(|(done, total)| format!(": {}%", 100 * done / total.max(1)));
            self.line(&(text + &percent.unwrap_or_default()));
        }
    }

    /// Prints news that stays on the screen.
    fn line(&self, text: &str) {
        *self.last_line.lock() = Instant::now();
        let line = format!("[{:7.1} s] {text}", self.started.elapsed().as_secs_f64());
        match &self.bar {
            Some(bar) => bar.suspend(|| terminal::aside(line)),
            None => terminal::aside(line),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.bar {
            bar.finish_and_clear();
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are well formed")
}
