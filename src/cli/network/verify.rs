//! `snsearch network verify`.

use console::style;
use serde::Serialize;

use super::source::Source;
use crate::cli::{Error, Exit, Outcome, Shared, terminal};
use crate::files::format_size;
use crate::network::Network;
use crate::network::verify::{Limits, Verdict, verify};

/// The report lists this many redundant comparators. The JSON has them all.
const MAX_LISTED: usize = 20;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    source: Source,
}

#[derive(Serialize)]
struct Json<'a> {
    sorts: bool,
    n: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    runs: &'a [usize],
    size: usize,
    depth: usize,
    redundant: Option<&'a [usize]>,
    counterexample: Option<Vec<u8>>,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let parsed = args.source.load(shared)?;
    let (network, runs, memory) = (&parsed.network, &parsed.problem.runs[..], shared.memory());
    let verdict = verify(network, &parsed.problem, &Limits::new(memory)).map_err(|_| {
        Error::new(format!(
            "{}: deciding whether it sorts takes more than the memory limit of {} (--memory)",
            args.source.name(),
            format_size(memory)
        ))
    })?;
    let sorts = verdict.counterexample.is_none();
    if shared.json {
        terminal::print_json(&Json {
            sorts,
            n: network.channels,
            runs,
            size: network.comparators.len(),
            depth: network.depth(),
            redundant: verdict.redundant.as_deref(),
            counterexample: verdict.counterexample.as_deref().map(values),
        })?;
    } else {
        terminal::print(describe(network, runs, &verdict))?;
    }
    Ok(if sorts { Exit::Done } else { Exit::No })
}

fn describe(network: &Network, runs: &[usize], verdict: &Verdict) -> String {
    let (inputs, measures) = (super::inputs(runs), network.measures());
    let row = |vector: &[bool]| Vec::from_iter(values(vector).iter().map(u8::to_string)).join(" ");
    let output = |mut values: Vec<bool>| {
        network.apply(&mut values);
        values
    };
    let answer = match &verdict.counterexample {
        None => format!("{} {inputs}: {measures}", style("sorts").green().bold()),
        Some(input) => format!(
            "{} {inputs}: {measures}\n  input:  {}\n  output: {}",
            style("does not sort").red().bold(),
            row(input),
            row(&output(input.clone()))
        ),
    };
    let redundant = match verdict.redundant.as_deref() {
        None => "not known, since finding them would take too much memory".into(),
        Some([]) => "none".into(),
        Some(positions) => {
            let name =
                |&position: &usize| format!("{} at {position}", network.comparators[position]);
            let mut listed: Vec<_> = positions.iter().take(MAX_LISTED).map(name).collect();
            if positions.len() > MAX_LISTED {
                listed.push(format!("and {} more", positions.len() - MAX_LISTED));
            }
            format!("{} (positions count from 0)", listed.join(", "))
        }
    };
    format!("{answer}\n  redundant comparators: {redundant}")
}

/// The vector's zeros and ones, from channel 0.
fn values(vector: &[bool]) -> Vec<u8> {
    vector.iter().map(|&one| one.into()).collect()
}
