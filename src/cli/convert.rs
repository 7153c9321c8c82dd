//! `snsearch convert`.

use std::path::PathBuf;

use super::{Exit, Outcome, Shared, check, terminal};
use crate::certificate::Format;
use crate::files::{self, Input, Output};
use crate::solve::Proof;

#[derive(clap::Args)]
pub struct Args {
    /// A certificate in any format, compressed or not; - is standard input
    file: PathBuf,

    /// The format to write. A witness log becomes a derivation in sortnetopt's
    #[arg(long, value_parser = super::options::format_parser())]
    format: Format,

    /// Where to write; - is standard output. A name that ends in .zst is compressed
    #[arg(long, short, value_name = "FILE")]
    output: PathBuf,

    /// Turn a witness log into a derivation in the native format too, as --from needs
    #[arg(long)]
    derivation: bool,

    /// Replace the output even if it proves more
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let (from, to) = (Input::name_of(&args.file), Output::name_of(&args.output));
    let shared = &shared.sparing(Some(&args.output));
    let derives: bool = args.derivation || args.format == Format::Sortnetopt;
    let Proof { report, .. } = shared.checking(|check| {
        check.force(args.force).rewrite(&args.file, &args.output, args.format, derives)
    })?;
    if let Some(skipped) = check::skipped(&report.skipped) {
        shared.warn(format_args!("{from}: {skipped}"));
    }
    if args.format == Format::Sortnetopt && report.network.is_some() {
        shared.note(
            "sortnetopt's format holds no network, so the output proves the lower bound only",
        );
    }
    if !files::is_standard_output(&args.output) {
        if shared.json {
            terminal::print_json(&check::to_json(&from, Some(&report), None))?;
        } else {
            terminal::print(format_args!(
                "wrote {to} from a proof of {}",
                check::statement(&report)
            ))?;
        }
    }
    Ok(Exit::Done)
}
