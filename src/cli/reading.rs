//! Progress through a long input: a bar on a terminal, and an occasional plain line otherwise.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::{Shared, terminal};
use crate::files::{Meter, format_size};

const BAR_INTERVAL: Duration = Duration::from_millis(250);
const LINE_INTERVAL: Duration = Duration::from_secs(30);

/// Does `work`, and meanwhile shows how much of the meter's input has been read.
pub fn show<T>(label: &str, meter: Meter, shared: &Shared, work: impl FnOnce() -> T) -> T {
    if shared.quiet {
        return work();
    }
    let (working, finished) = mpsc::channel::<()>();
    let still_working = move |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    thread::scope(|scope| {
        scope.spawn(move || {
            if io::stderr().is_terminal() {
                let bar = bar(label, meter.total());
                while still_working(BAR_INTERVAL) {
                    bar.set_position(meter.read());
                }
                return bar.finish_and_clear();
            }
            let total = meter.total().map(|total| format!(" of {}", format_size(total)));
            let total = total.unwrap_or_default();
            while still_working(LINE_INTERVAL) {
                terminal::aside(format_args!("{label}: {}{total} read", format_size(meter.read())));
            }
        });
        let _working = working;
        work()
    })
}

fn bar(label: &str, total: Option<u64>) -> ProgressBar {
    let (bar, template) = match total {
        Some(total) => {
            (ProgressBar::new(total), "{msg} {wide_bar} {bytes}/{total_bytes} {elapsed}")
        }
        None => (ProgressBar::no_length(), "{msg} {bytes} {elapsed}"),
    };
    let style = ProgressStyle::with_template(template).expect("the template is valid");
    bar.with_style(style).with_message(label.to_owned())
}
