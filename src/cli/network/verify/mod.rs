//! `snsearch network verify`.

mod json;
mod words;

use std::sync::Once;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::source::Source;
use crate::cli::options::parse_duration;
use crate::cli::progress::Screen;
use crate::cli::{Exit, Outcome, Shared, signals, terminal};
use crate::error::ErrorKind;
use crate::model::Problem;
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
    /// How to judge a network for a problem that `source` gave.
    pub fn verify<'a>(&self, source: &Source, problem: &Problem) -> Verify<'a> {
        Verify::new(problem.clone())
            .descending(self.descending)
            .selecting(source.demand.selections())
    }
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let networks = args.source.load_all(shared)?;
    let (started, signal) = (Instant::now(), signals::catch()?);
    let mut worst = Exit::Done;
    for (label, parsed) in &networks {
        let (label, network) = (label.as_deref(), &parsed.network);
        let name =
            &(args.source.name() + &label.map_or(String::new(), |label| format!(", {label}")));
        let verify: Verify = args.direction.verify(&args.source, &parsed.problem);
        let (goal, screen, first) = (verify.goal()?, Screen::new(shared.quiet), Once::new());
        let show = move |news: Progress| {
            first.call_once(|| screen.line(format!("{name}: {news}")));
            screen.status(format!("{name}: {news}"), news.share());
        };
        let left = args.time_limit.unwrap_or(Duration::MAX).saturating_sub(started.elapsed());
        let verify: Verify = verify.memory(shared.memory()).time_limit(left).stop_when(&signal);
        let result = verify.on_progress(show).examine(network);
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
            terminal::print_json(&json::Line::new(label, network, &goal, result))?;
        } else {
            let heading = label.map_or(String::new(), |label| format!("{label}: "));
            terminal::print(heading + &words::tell(network, &goal, result))?;
        }
        worst = worst.max(exit);
    }
    Ok(worst)
}
