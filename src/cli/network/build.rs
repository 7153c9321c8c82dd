//! `snsearch network build` and `snsearch network improve`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;
use parking_lot::Mutex;
use serde::Serialize;

use super::source::Source;
use crate::cli::demand::Demand;
use crate::cli::options::parse_duration;
use crate::cli::progress::Screen;
use crate::cli::{Error, Exit, Outcome, Shared, signals, terminal};
use crate::error::ErrorKind;
use crate::files::{Output, format_count, is_standard_output};
use crate::finder::{Build, Built, Ending, Standing};
use crate::model::{MAX_CHANNELS, Network, Problem, counted, runs_in_words, selection};
use crate::network::emit::{Format, Options, emit};

/// The endings of files that another command writes, and that command.
const OTHER_ENDINGS: [(&[&str], &str); 2] = [
    (&["c", "h", "cc", "cpp", "hpp", "rs", "py", "v", "sv"], "emit"),
    (&["svg", "tex", "tikz"], "draw"),
];

#[derive(clap::Args)]
pub struct BuildArgs {
    /// The number of channels, from 1 to 256 [default: the sum of the runs]
    #[arg(long, visible_alias = "channels", value_name = "N", required_unless_present = "runs")]
    #[arg(value_parser = RangedU64ValueParser::<usize>::from(1..=MAX_CHANNELS as u64))]
    n: Option<usize>,

    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    demand: Demand,
}

#[derive(clap::Args)]
pub struct ImproveArgs {
    #[command(flatten)]
    search: SearchArgs,

    #[command(flatten)]
    source: Source,
}

#[derive(clap::Args)]
struct SearchArgs {
    /// Take only a network of at most D layers, even if it is larger
    #[arg(long, value_name = "D")]
    max_depth: Option<usize>,

    /// How long to search, such as 20s or 5m [default: 5s]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    time_limit: Option<Duration>,

    /// Make the search repeat itself: the time limit then buys a fixed amount of work
    #[arg(long, value_name = "S")]
    seed: Option<u64>,

    /// End after K trials, which gives the same network on any machine
    #[arg(long, value_name = "K")]
    trials: Option<u64>,

    /// Where to write the network: as JSON if the name ends in .json, and otherwise as a list
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Serialize)]
struct Json<'a> {
    n: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    runs: &'a [usize],
    #[serde(skip_serializing_if = "Option::is_none")]
    cuts: Option<&'a [usize]>,
    size: usize,
    depth: usize,
    trials: u64,
    network: Vec<[u8; 2]>,
}

pub fn build(args: &BuildArgs, shared: &Shared) -> Outcome {
    let channels = args.n.or(args.demand.channels()).unwrap_or(0);
    let problem = args.demand.apply(Problem::sorting(channels)).map_err(Error::new)?;
    args.search.run(&problem, None, &shared.sparing(args.search.output.as_deref()))
}

pub fn improve(args: &ImproveArgs, shared: &Shared) -> Outcome {
    let shared = &shared.sparing(args.search.output.as_deref());
    let parsed = args.source.load(shared)?;
    args.search.run(&parsed.problem, Some((&args.source.name(), &parsed.network)), shared)
}

impl SearchArgs {
    /// Searches, from the named network if there is one, and reports.
    fn run(&self, problem: &Problem, start: Option<(&str, &Network)>, shared: &Shared) -> Outcome {
        // An output that cannot be written is refused before the time is spent.
        let path = self.output.as_deref().filter(|path| !is_standard_output(path));
        let file = path.map(open).transpose()?;
        let signal = signals::catch()?;
        let result = {
            let (screen, shown) = (Screen::new(shared.quiet), Mutex::new(None));
            let job = self.job(problem).memory(shared.memory()).stop_when(&signal);
            let job = job.on_progress(|standing| show(standing, &screen, &mut shown.lock()));
            start.map_or_else(|| job.build(), |(_, network)| job.improve(network))
        };
        let built = match result.map_err(|error| named(error, start)) {
            Err(error) if signal.load(Relaxed) => {
                error.report();
                return Ok(Exit::Stopped);
            }
            result => result?,
        };

        let (json, summary) = (json(problem, &built)?, summary(problem, &built.network, start));
        let list =
            emit(&built.network, problem, &Options::new(Format::List)).map_err(Error::new)?.text;
        if let Some((path, mut file)) = path.zip(file) {
            let text = if ending(path) == "json" { format!("{json}\n") } else { list.clone() };
            let written = file.write_all(text.as_bytes()).and_then(|()| file.commit());
            written.map_err(|error| Error::writing(path, &error))?;
        }
        terminal::print(match path {
            _ if shared.json => json,
            Some(path) => format!("{summary}\nWritten to {}", path.display()),
            // As comments, the words do not keep the output from being read as a network.
            None => format!("# {}\n{list}", summary.replace('\n', "\n# ")).trim_end().to_owned(),
        })?;
        self.remark(&built, start, shared);
        Ok(if built.ending == Ending::Stopped { Exit::Stopped } else { Exit::Done })
    }

    fn job<'a>(&self, problem: &Problem) -> Build<'a> {
        let job = Build::new(problem.clone());
        let job = self.max_depth.into_iter().fold(job, Build::max_depth);
        let job = self.time_limit.into_iter().fold(job, Build::time_limit);
        let job = self.seed.into_iter().fold(job, Build::seed);
        self.trials.into_iter().fold(job, Build::trials)
    }

    fn remark(&self, built: &Built, start: Option<(&str, &Network)>, shared: &Shared) {
        if built.ending == Ending::Clock && self.seed.is_some() {
            shared.note(format_args!(
                "the time ran out before the work was done, so another run may get further or less \
                 far; --trials {} in place of the time limit repeats this one",
                built.trials
            ));
        }
        let depth = start.map(|(_, network)| network.depth());
        if let Some(depth) =
            depth.filter(|&depth| self.max_depth.is_none() && depth < built.network.depth())
        {
            shared.note(format_args!(
                "the smaller network is deeper; --max-depth {depth} keeps the depth"
            ));
        }
    }
}

fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn open(path: &Path) -> Result<Output, Error> {
    super::draw::refuse_picture(path)?;
    match OTHER_ENDINGS.iter().find(|(endings, _)| endings.contains(&ending(path).as_str())) {
        Some((_, command)) => Err(Error::new(format!(
            "{}: this command writes a list or JSON; `network {command}` turns that into such a file",
            path.display()
        ))),
        None => Output::create(path).map_err(|error| Error::writing(path, &error)),
    }
}

/// The error, with the name of the file that the search started from.
fn named(error: Error, start: Option<(&str, &Network)>) -> Error {
    match (start, error.kind()) {
        (None, _) => error,
        (Some((name, _)), ErrorKind::Refused) => Error::no(format!("{name}: {error}")),
        (Some((name, _)), _) => Error::new(format!("{name}: {error}")),
    }
}

/// A better network gets a line of its own.
fn show(standing: Standing, screen: &Screen, shown: &mut Option<(usize, usize)>) {
    let Standing { size, depth, trials, percent } = standing;
    let best = format!("{}, depth {depth}", counted(size, "comparator"));
    if shown.replace((size, depth)) != Some((size, depth)) {
        screen.line(&best);
    }
    screen.status(format!("{best} after {} trials", format_count(trials)), Some((percent, 100)));
}

fn json(problem: &Problem, Built { network, trials, .. }: &Built) -> Result<String, Error> {
    let fields = Json {
        n: problem.channels,
        runs: &problem.runs,
        cuts: (!problem.makes_every_cut()).then_some(&problem.cuts),
        size: network.comparators.len(),
        depth: network.depth(),
        trials: *trials,
        network: network.comparators.iter().map(|c| [c.min, c.max]).collect(),
    };
    serde_json::to_string(&fields).map_err(Error::new)
}

fn summary(problem: &Problem, network: &Network, start: Option<(&str, &Network)>) -> String {
    let inputs = match &problem.runs[..] {
        [] => "all inputs".into(),
        runs => format!("sorted runs of {}", runs_in_words(runs)),
    };
    let job = match problem.makes_every_cut() {
        true if problem.runs.is_empty() => format!("sorts {inputs}"),
        true => format!("merges {inputs}"),
        false => {
            format!("puts {}, for {inputs}", selection::describe(&problem.cuts, problem.channels))
        }
    };
    let before = start.map(|(_, start)| {
        format!(
            "\nThe network that was given has size {} and depth {}.",
            start.comparators.len(),
            start.depth()
        )
    });
    format!(
        "The best network found: {}.\nVerified: it {job}.{}",
        network.measures(),
        before.unwrap_or_default()
    )
}
