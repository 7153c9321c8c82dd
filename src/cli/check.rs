//! `snsearch check`.

use std::path::{Path, PathBuf};

use console::style;
use indicatif::HumanCount;
use serde_json::{Value, json};

use super::{Error, Exit, Outcome, Shared, reading, terminal};
use crate::certificate::{Certificate, Kind};
use crate::check::{self, Options, Report, Skipped};
use crate::files::Input;
use crate::network::Comparator;
use crate::verified::{self, Program};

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
    let mut worst = Exit::Done;
    for path in &args.files {
        let name = Input::name_of(path);
        let (report, error) = match examine(path, args, shared) {
            Ok(report) => {
                let error = report.verdict.as_ref().err().map(|error| failure(&name, error));
                (Some(report), error)
            }
            Err(error) => (None, Some(error)),
        };
        let exit = match &error {
            None => Exit::Done,
            Some(Error::Message(Exit::No, _)) => Exit::No,
            Some(error) => error.report(),
        };
        if shared.json {
            terminal::print_json(&to_json(&name, report.as_ref(), error.as_ref()))?;
        } else if exit != Exit::Failed {
            terminal::print(describe(&name, report.as_ref(), error.as_ref()))?;
        }
        worst = worst.max(exit);
    }
    Ok(worst)
}

fn examine(path: &Path, args: &Args, shared: &Shared) -> Result<Report, Error> {
    let options = Options { memory: shared.memory(), strict: args.strict };
    let program = args.verified.then(Program::find).transpose().map_err(Error::new)?;
    with_certificate(path, "checking", shared, |certificate| match &program {
        Some(program) => verified::check(program, certificate, &options)
            .map_err(|error| Error::new(format!("{}: {error}", Input::name_of(path)))),
        None => Ok(check::check(certificate, &options)),
    })
}

/// Opens a certificate, and shows how far `work` has read it.
pub fn with_certificate<T>(
    path: &Path,
    verb: &str,
    shared: &Shared,
    work: impl FnOnce(Certificate) -> Result<T, Error>,
) -> Result<T, Error> {
    let input = shared.open(path)?;
    let name = input.name().to_owned();
    reading::show(&format!("{verb} {name}"), input.meter(), shared, || {
        let opened = Certificate::open(input, shared.memory());
        work(opened.map_err(|error| failure(&name, &error.into()))?)
    })
}

/// The error, with its exit code, for a certificate that is false or could not be checked.
pub fn failure(name: &str, error: &check::Error) -> Error {
    let message = format!("{name}: {error}");
    if error.is_refusal() { Error::no(message) } else { Error::new(message) }
}

/// The bounds that were proven, as `S(9) = 25`, `S(11) >= 34` or `34 <= S(11) <= 35`.
pub fn statement(report: &Report) -> String {
    let Report { problem, lower, .. } = report;
    match report.upper() {
        Some(upper) if upper == *lower as usize => format!("{problem} = {lower}"),
        Some(upper) => format!("{lower} <= {problem} <= {upper}"),
        None => format!("{problem} >= {lower}"),
    }
}

/// How many witnesses were skipped, and why the first was.
pub fn skipped(Skipped { count, first }: &Skipped) -> Option<String> {
    let (line, fault) = first.as_ref()?;
    let count = counted(*count, "failing witness", "es");
    Some(format!("{count} skipped, the first on line {line}: {fault}"))
}

fn describe(name: &str, report: Option<&Report>, error: Option<&Error>) -> String {
    let mut lines = Vec::new();
    if let Some(error) = error {
        lines.push(format!("{} {error}", style("not proven:").red().bold()));
    }
    if let Some(report) = report {
        let statement = statement(report);
        if error.is_none() {
            lines.push(format!("{} {name}: {statement}", style("proven:").green().bold()));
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
    let [length, witnesses] = match report.kind {
        Kind::WitnessLog => {
            [counted(report.length, "level", "s"), counted(report.witnesses, "witness", "es")]
        }
        Kind::Derivation => {
            [counted(report.length, "step", "s"), counted(report.witnesses, "premise", "s")]
        }
    };
    format!("{} {}: {length}, {witnesses}", report.format.name(), report.kind.name())
}

fn counted(count: u64, noun: &str, plural: &str) -> String {
    format!("{} {noun}{}", HumanCount(count), if count == 1 { "" } else { plural })
}

pub fn to_json(name: &str, report: Option<&Report>, error: Option<&Error>) -> Value {
    let pairs = |network: &[Comparator]| network.iter().map(|c| [c.min, c.max]).collect::<Vec<_>>();
    let mut object = match report {
        None => json!({"n": null, "lower": 0, "upper": null, "witnesses": 0, "skipped": 0}),
        Some(report) => json!({
            "n": report.problem.channels,
            "problem": report.problem.to_string(),
            "runs": report.problem.runs,
            "prefix": pairs(&report.problem.prefix),
            "lower": report.lower,
            "upper": report.upper(),
            "network": report.network.as_ref().map(|network| pairs(&network.comparators)),
            "witnesses": report.witnesses,
            "skipped": report.skipped.count,
            "verified": report.verified,
        }),
    };
    object["file"] = name.into();
    object["proven"] = error.is_none().into();
    if let Some((line, fault)) = report.and_then(|report| report.skipped.first.as_ref()) {
        object["first_skipped"] = json!({"line": line, "reason": fault.to_string()});
    }
    if let Some(error) = error {
        object["error"] = error.to_string().into();
    }
    object
}
