//! `snsearch check`.

use std::path::{Path, PathBuf};

use console::style;
use serde_json::{Value, json};

use super::{Error, Exit, Outcome, Shared, terminal};
use crate::certificate::Kind;
use crate::check::{Report, Skipped};
use crate::error::ErrorKind;
use crate::files::{Input, format_count};
use crate::model::{Measure, counted, selection};
use crate::solve;

#[derive(clap::Args)]
pub struct Args {
    /// Certificates in any format, compressed or not; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Refuse a text log in which a witness fails, instead of skipping the witness
    #[arg(long)]
    strict: bool,

    /// Check with the program extracted from the Coq proofs, which `make verified` builds
    #[arg(long)]
    verified: bool,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let examine = |path: &Path| {
        shared.checking(|check| check.strict(args.strict).verified(args.verified).examine(path))
    };
    let mut worst = Exit::Done;
    for path in &args.files {
        let name = Input::name_of(path);
        let examined: Result<Report, Error> = examine(path);
        let (report, failure) = (examined.as_ref().ok(), examined.as_ref().err().cloned());
        let fault = report.and_then(|report| report.verdict.as_ref().err());
        let error: Option<Error> = failure.or(fault.map(|it| Error::checking(it).in_file(path)));
        let exit = match &error {
            None => Exit::Done,
            Some(error) if error.kind() == ErrorKind::Refused => Exit::No,
            Some(error) => error.report(),
        };
        if shared.json {
            terminal::print_json(&to_json(&name, report, error.as_ref()))?;
        } else if exit != Exit::Failed {
            terminal::print(describe(&name, report, error.as_ref()))?;
        }
        worst = worst.max(exit);
    }
    Ok(worst)
}

/// The bounds that were proven.
pub fn statement(report: &Report) -> String {
    solve::statement((&report.problem, report.measure), report.lower as usize, report.upper_bound())
}

/// How many witnesses were skipped, and why the first was.
pub fn skipped(Skipped { count, first }: &Skipped) -> Option<String> {
    let (line, fault) = first.as_ref()?;
    let count = tally(*count, "failing witness");
    Some(format!("{count} skipped, the first on line {line}: {fault}"))
}

fn describe(name: &str, report: Option<&Report>, error: Option<&Error>) -> String {
    let mut lines = Vec::new();
    if let Some(error) = error {
        lines.push(format!("{} {}", style("not proven:").red().bold(), error.with_flags()));
    }
    if let Some(report) = report {
        let statement = statement(report);
        if error.is_none() {
            lines.push(format!("{} {name}: {statement}", style("proven:").green().bold()));
            let problem = &report.problem;
            if !problem.makes_every_cut() {
                let goal = selection::describe(&problem.cuts, problem.channels, &[]);
                lines.push(format!("that is to put {goal}"));
            }
            lines.push(contents(report));
            lines.extend(
                report.verified.then(|| "verified by the checker extracted from Coq".into()),
            );
        } else if report.lower > 0 {
            lines.push(format!("what was checked proves {statement}"));
        }
        lines.extend(skipped(&report.skipped));
    }
    lines.join("\n  ")
}

fn contents(report: &Report) -> String {
    let [part, reason]: [&str; 2] = match report.kind {
        Kind::WitnessLog => ["level", "witness"],
        Kind::Derivation => ["step", "premise"],
    };
    let (parts, reasons) = (tally(report.length, part), tally(report.witnesses, reason));
    format!("{} {}: {parts}, {reasons}", report.format.name(), report.kind.name())
}

/// As [`counted`], with the digits in groups.
fn tally(count: u64, noun: &str) -> String {
    counted(count as usize, noun).replacen(&count.to_string(), &format_count(count), 1)
}

pub fn to_json(name: &str, report: Option<&Report>, error: Option<&Error>) -> Value {
    let mut object = match report {
        None => json!({"n": null, "lower": 0, "upper": null, "witnesses": 0, "skipped": 0}),
        Some(report) => json!({
            "n": report.problem.channels,
            "problem": report.problem.name(report.measure),
            "runs": report.problem.runs,
            "prefix": Vec::from_iter(report.problem.prefix()),
            "lower": report.lower,
            "upper": report.upper(),
            "network": report.network.as_ref().map(|network| Vec::from_iter(network.comparators())),
            "witnesses": report.witnesses,
            "skipped": report.skipped.count,
            "verified": report.verified,
        }),
    };
    if let Some(report) = report.filter(|report| !report.problem.makes_every_cut()) {
        object["cuts"] = json!(report.problem.cuts);
    }
    if let Some(report) = report.filter(|report| report.measure == Measure::Depth) {
        object["depth_lower"] = json!(report.lower);
        object["depth_upper"] = json!(report.upper_bound());
    }
    object["file"] = name.into();
    object["proven"] = error.is_none().into();
    if let Some((line, fault)) = report.and_then(|report| report.skipped.first.as_ref()) {
        object["first_skipped"] = json!({"line": line, "reason": fault.to_string()});
    }
    if let Some(error) = error {
        object["error"] = error.with_flags().into();
    }
    object
}
