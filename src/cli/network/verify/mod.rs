//! `snsearch network verify`.

mod json;
mod watch;
mod words;

use std::time::Duration;

use super::source::Source;
use crate::cli::options::parse_duration;
use crate::cli::{Error, Exit, Outcome, Shared, terminal};
use crate::files::format_size;
use crate::model::Problem;
use crate::network::verify::{Goal, Limits, Order, Undecided, examine};
use watch::{Clock, Watch};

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
    /// The goal for a problem that `source` gave.
    pub fn goal(&self, source: &Source, problem: &Problem) -> Result<Goal, Error> {
        let order = if self.descending { Order::Descending } else { Order::Ascending };
        let goal = Goal::of(problem.clone()).in_order(order);
        goal.selecting(&source.demand.selections()).map_err(Error::new)
    }
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let networks = args.source.load_all(shared)?;
    let (clock, memory) = (Clock::start(args.time_limit)?, shared.memory());
    let mut worst = Exit::Done;
    for (label, parsed) in &networks {
        let (label, network) = (label.as_deref(), &parsed.network);
        let name = args.source.name() + &label.map_or(String::new(), |label| format!(", {label}"));
        let goal = args.direction.goal(&args.source, &parsed.problem)?;
        let result = {
            let watch = Watch::new(&name, &clock, shared.quiet);
            let limits = Limits { memory, stop: &|| watch.should_stop() };
            examine(network, &goal, &limits, &|progress| watch.note(progress))
        };
        let exit = match &result {
            Ok(report) if report.verdict.counterexample.is_none() => Exit::Done,
            Ok(_) => Exit::No,
            Err(Undecided::Stopped) => Exit::Stopped,
            Err(Undecided::OutOfMemory) => {
                let limit = format_size(memory);
                let cause =
                    format!("deciding takes more than the memory limit of {limit} (--memory)");
                worst = worst.max(Error::new(format!("{name}: {cause}")).report());
                continue;
            }
        };
        let result = result.as_ref().map_err(|_| clock.reason());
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
