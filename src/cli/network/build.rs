//! `snsearch network build` and `snsearch network improve`.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use clap::builder::RangedU64ValueParser;

use super::output::{Overwrite, ending};
use super::source::Source;
use crate::cli::demand::{Demand, flags_for};
use crate::cli::options::parse_duration;
use crate::cli::progress::Screen;
use crate::cli::{Error, Exit, Outcome, Shared, signals, terminal};
use crate::files::{Output, is_standard_output, would_replace};
use crate::model::{MAX_CHANNELS, Network, Problem, Selection, runs_in_words};
use crate::network::emit::list_and_json;
use crate::network::verify::{Goal, Order};
use crate::read::Parsed;
use crate::search::Stop;
use crate::sets::MAX_WIDTH;
use crate::solve::{Build, Built, Reader, Verify};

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

    /// Put the largest value on channel 0, in the outputs and in each run
    #[arg(long)]
    descending: bool,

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

    #[command(flatten)]
    overwrite: Overwrite,
}

/// The network to improve, and where it is from.
#[derive(Clone, Copy)]
struct Start<'a> {
    path: &'a Path,
    network: &'a Network,
    selections: &'a [Selection],
    descends: bool,
}

pub fn build(args: &BuildArgs, shared: &Shared) -> Outcome {
    let channels = args.n.or(args.demand.channels()).unwrap_or(0);
    let problem = args.demand.apply(Problem::sorting(channels)).map_err(Error::new)?;
    args.search.run(&problem, &args.demand, None, &shared.sparing(args.search.output.as_deref()))
}

pub fn improve(ImproveArgs { search, source }: &ImproveArgs, shared: &Shared) -> Outcome {
    let shared = &shared.sparing(search.output.as_deref());
    let parsed = source.load(shared)?;
    let Parsed { ref network, ref selections, descending: descends, .. } = parsed;
    let start: Start = Start { path: &source.file, network, selections, descends };
    search.run(&parsed.problem, &source.demand, Some(start), shared)
}

impl SearchArgs {
    /// Searches, and reports.
    fn run(
        &self,
        problem: &Problem,
        demand: &Demand,
        start: Option<Start>,
        shared: &Shared,
    ) -> Outcome {
        // An output that cannot be written is refused before the time is spent.
        let path = self.output.as_deref().filter(|path| !is_standard_output(path));
        let file = path.map(|path| self.open(path, problem, start)).transpose()?;
        let signal = signals::catch()?;
        let selections = || start.map_or(demand.selections(), |own| own.selections.to_vec());
        let descends: bool = self.descending || start.is_some_and(|own| own.descends);
        let job = || self.job(problem, demand).selecting(selections()).descending(descends);
        let job = || job().memory(shared.memory()).stop_when(&signal);
        let result: Result<Built, Error> = {
            let screen: Screen = Screen::new(shared.quiet);
            let job: Build = job().on_progress(move |news| screen.show(news));
            match start {
                Some(start) => {
                    job.improve(start.network).map_err(|error| error.in_file(start.path))
                }
                None => job.run(),
            }
        };
        let built = match result {
            Err(error) if signal.load(Relaxed) => {
                error.report();
                return Ok(Exit::Stopped);
            }
            result => result?,
        };

        let goal: Goal = job().goal()?.selecting(&demand.selections()).map_err(Error::new)?;
        let summary: String = summary(&goal, &built.network, start);
        let [list, json] = list_and_json(built.network.clone(), goal, built.trials);
        // As comments, the words do not keep the output from being read as a network.
        let commented: String = format!("# {}\n{list}", summary.replace('\n', "\n# "));
        let whole: &str = if shared.json { &json } else { &commented }.trim_end();
        let kept = path.filter(|path| self.holds_better(path, problem, &job(), &built));
        let Some((path, mut file)) = path.zip(file).filter(|_| kept.is_none()) else {
            terminal::print(whole).inspect_err(|_| terminal::aside(whole))?;
            if let Some(name) = kept.map(Path::display) {
                shared.note(format!(
                    "{name} is left as it was, since its network is better; see --force"
                ));
            }
            return Ok(self.conclude(&built, start, shared));
        };
        let text: &str = if ending(path) == "json" { &json } else { &list };
        if let Err(error) = file.write_all(text.as_bytes()).and_then(|()| file.commit()) {
            terminal::print(whole).unwrap_or_else(|_| terminal::aside(whole));
            return Err(Error::writing(path, &error));
        }
        let told: String = format!("{summary}\nWritten to {}", path.display());
        terminal::print(if shared.json { whole } else { &told })?;
        Ok(self.conclude(&built, start, shared))
    }

    fn job<'a>(&self, problem: &Problem, demand: &Demand) -> Build<'a> {
        let flags =
            flags_for(problem, &demand.selections()).filter(|_| problem.channels <= MAX_WIDTH);
        let advice =
            flags.map(|flags| format!("; `snsearch find --minimize depth {flags}` decides it"));
        let job = Build::new(problem.clone()).descending(self.descending);
        let job = advice.into_iter().fold(job, Build::advising);
        let job = self.max_depth.into_iter().fold(job, Build::max_depth);
        let job = self.time_limit.into_iter().fold(job, Build::time_limit);
        let job = self.seed.into_iter().fold(job, Build::seed);
        self.trials.into_iter().fold(job, Build::trials)
    }

    fn open(&self, path: &Path, problem: &Problem, start: Option<Start>) -> Result<Output, Error> {
        let writer: Option<&str> = match ending(path).as_str() {
            "c" | "h" | "cc" | "cpp" | "hpp" | "rs" | "py" | "v" | "sv" => Some("emit"),
            "svg" | "tex" | "tikz" => Some("draw"),
            _ => None,
        };
        if let Some(command) = writer {
            return Err(Error::new(format!(
                "{}: this command writes a list or JSON; `network {command}` turns that into such a file",
                path.display()
            )));
        }
        self.overwrite.admit(path, start.map(|start| start.path))?;
        if let Some(Start { path: input, network, .. }) = start {
            self.overwrite.spare(path, input, || {
                // The options may ask for less than the file's network does.
                let stated: Problem = Reader::new().file(path).ok()?.problem;
                let is_other = stated.cuts != problem.cuts || stated.runs != problem.runs;
                let verify: Verify = Verify::new(stated).descending(self.descending);
                let does_more = is_other && verify.network(network).ok()?.counterexample.is_none();
                does_more.then_some("its network solves another problem too")
            })?;
        }
        Output::create(path).map_err(|error| Error::writing(path, &error))
    }

    /// Whether the file holds a better network for the same problem.
    fn holds_better(&self, path: &Path, problem: &Problem, job: &Build, built: &Built) -> bool {
        let is_better = |it: Parsed| it.problem == *problem && job.prefers(&it.network, built);
        !self.overwrite.force
            && would_replace(path)
            && Reader::new().file(path).is_ok_and(is_better)
    }

    /// Makes the last remarks, and gives the exit code.
    fn conclude(&self, built: &Built, start: Option<Start>, shared: &Shared) -> Exit {
        if built.stopped == Some(Stop::TimeLimit) && self.seed.is_some() {
            shared.note(format_args!(
                "the time ran out before the work was done, so another run may get further or less \
                 far; --trials {} in place of the time limit repeats this one",
                built.trials
            ));
        }
        let depth = start.map(|start| start.network.depth());
        if let Some(depth) =
            depth.filter(|&depth| self.max_depth.is_none() && depth < built.network.depth())
        {
            shared.note(format_args!(
                "the smaller network is deeper; --max-depth {depth} keeps the depth"
            ));
        }
        if built.stopped == Some(Stop::Signal) { Exit::Stopped } else { Exit::Done }
    }
}

fn summary(goal: &Goal, network: &Network, start: Option<Start>) -> String {
    let (problem, descends) = (goal.problem(), goal.order() == Order::Descending);
    let inputs: String = match (&problem.runs[..], if descends { "descending" } else { "sorted" }) {
        ([], _) => "all inputs".into(),
        (runs, kind) => format!("{kind} runs of {}", runs_in_words(runs)),
    };
    let job: String = match problem.makes_every_cut() {
        true if !problem.runs.is_empty() => format!("merges {inputs}"),
        true if descends => format!("sorts {inputs} in descending order"),
        true => format!("sorts {inputs}"),
        false => format!("puts {}, for {inputs}", goal.describe()),
    };
    let before = start.map(|Start { network: start, .. }| {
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
