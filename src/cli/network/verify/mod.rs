//! `snsearch network verify`.

mod json;
mod words;

use std::sync::Once;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::source::Source;
use crate::cli::options::parse_duration;
use crate::cli::progress::Screen;
use crate::cli::{Error, Exit, Outcome, Shared, signals, terminal};
use crate::error::ErrorKind;
use crate::read::Parsed;
use crate::solve::{Progress, Verify};

#[derive(clap::Args)]
pub struct Args {
    /// Give up after this long, such as 90s or 2h, with exit code 3
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    time_limit: Option<Duration>,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    direction: Direction,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Problem")]
pub struct Direction {
    /// The largest value belongs on channel 0: runs descend, and --top is on the first channels
    #[arg(long)]
    descending: bool,
}

impl Direction {
    /// How to judge a network that a source gave.
    pub fn verify<'a>(&self, parsed: &Parsed) -> Verify<'a> {
        Verify::new(parsed.problem.clone()).descending(self.descending).as_read(parsed)
    }
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let networks = args.source.load_all(shared)?;
    let (started, signal) = (Instant::now(), signals::catch()?);
    let mut worst = Exit::Done;
    for (label, parsed) in &networks {
        let label: Option<&str> = label.as_deref();
        let name =
            &(args.source.name() + &label.map_or(String::new(), |label| format!(", {label}")));
        let judged = parsed.as_ref().map_err(Error::clone).and_then(|parsed| {
            let verify: Verify = args.direction.verify(parsed);
            Ok((parsed, verify.goal().map_err(|error| error.under(name))?, verify))
        });
        let (parsed, goal, verify) = match (judged, label) {
            (Ok(judged), _) => judged,
            (Err(error), None) => return Err(error),
            (Err(error), Some(label)) => {
                if shared.json {
                    terminal::print_json(&json::Refusal { label, error: error.to_string() })?;
                }
                worst = worst.max(error.report());
                continue;
            }
        };
        let (screen, first) = (Screen::new(shared.quiet), Once::new());
        let show = move |news: Progress| {
            first.call_once(|| screen.line(format!("{name}: {news}")));
            screen.status(format!("{name}: {news}"), news.share());
        };
        let left = args.time_limit.unwrap_or(Duration::MAX).saturating_sub(started.elapsed());
        let verify: Verify = verify.memory(shared.memory()).time_limit(left).stop_when(&signal);
        let result = verify.on_progress(show).examine(&parsed.network);
        let exit = match &result {
            Ok(report) if report.verdict.counterexample.is_none() => Exit::Done,
            Ok(_) => Exit::No,
            Err(error) if error.kind() == ErrorKind::Stopped => Exit::Stopped,
            Err(error) => {
                worst = worst.max(error.clone().under(name).report());
                continue;
            }
        };
        let reason: &str = if signal.load(Relaxed) { "signal" } else { "time limit" };
        let result = result.as_ref().map_err(|_| reason);
        if shared.json {
            terminal::print_json(&json::Line::new(label, parsed, &goal, result))?;
        } else {
            let heading = label.map_or(String::new(), |label| format!("{label}: "));
            terminal::print(heading + &words::tell(parsed, &goal, result))?;
        }
        worst = worst.max(exit);
    }
    Ok(worst)
}
