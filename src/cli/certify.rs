//! `snsearch certify`: search, report the answer, and write a certificate of it.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::search;
use super::{Error, Outcome, Shared};
use crate::certificate::Format;
use crate::files::is_standard_stream;
use crate::problem::Problem;

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    search: search::Options,
    #[command(flatten)]
    destination: Destination,
}

/// Where certificates go.
#[derive(clap::Args)]
#[command(next_help_heading = "Certificate")]
pub struct Destination {
    /// The file to write, a folder, or - for standard output [default: a name such as n9.cert]
    #[arg(long, short, value_name = "FILE")]
    output: Option<PathBuf>,

    /// The certificate's format
    #[arg(long, default_value = "native", value_parser = super::options::format_parser())]
    pub format: Format,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    search::run(&args.search, Some(&args.destination), shared)
}

impl Destination {
    pub fn is_standard_output(&self) -> bool {
        self.output.as_deref().is_some_and(is_standard_stream)
    }

    /// The file for the certificate of `problem`. Those of a range of problems go into a folder.
    pub fn path(&self, problem: &Problem, in_range: bool) -> Result<PathBuf, Error> {
        let Some(output) = &self.output else { return Ok(self.name(problem)) };
        if is_standard_stream(output) {
            if in_range {
                return Err(Error::new("with a range for --n, -o names a folder, and cannot be -"));
            }
            if self.format != Format::Text && io::stdout().is_terminal() {
                return Err(Error::new("the certificate is binary; redirect it, or name a file"));
            }
        } else if in_range || names_folder(output) {
            std::fs::create_dir_all(output).map_err(|error| Error::writing(output, &error))?;
            return Ok(output.join(self.name(problem)));
        }
        Ok(output.clone())
    }

    fn name(&self, problem: &Problem) -> PathBuf {
        let mut name = format!("n{}", problem.channels);
        if !problem.runs.is_empty() {
            name += "-runs";
            name.extend(problem.runs.iter().map(|run| format!("-{run}")));
        }
        if !problem.prefix.is_empty() {
            name += "-prefix";
        }
        PathBuf::from(name).with_extension(match self.format {
            Format::Native => "cert",
            Format::Text => "log",
            Format::Sortnetopt => "bin",
        })
    }
}

fn names_folder(path: &Path) -> bool {
    path.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/")
}
