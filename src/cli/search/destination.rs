//! Where the certificates of `certify` go, and what they are called.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use super::options::Job;
use crate::certificate::Format;
use crate::cli::Error;
use crate::cli::options::format_parser;
use crate::files::is_standard_output;
use crate::model::selection::is_median;
use crate::model::{Measure, Problem};

/// Where certificates go.
#[derive(clap::Args)]
#[command(next_help_heading = "Certificate")]
pub struct Destination {
    /// The file to write, a folder, or - for standard output [default: a name such as n9.cert]
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,

    /// The certificate's format
    #[arg(long, default_value = "native", value_parser = format_parser())]
    pub format: Format,

    /// Replace the file even if it proves more
    #[arg(long)]
    pub force: bool,
}

impl Destination {
    pub fn is_standard_output(&self) -> bool {
        self.output.as_deref().is_some_and(is_standard_output)
    }

    /// The file for the certificate of a job. Those of a range of problems go into a folder.
    pub fn path(
        &self,
        &Job { ref problem, in_range, .. }: &Job,
        measure: Measure,
    ) -> Result<PathBuf, Error> {
        let Some(output) = &self.output else { return Ok(self.name(problem, measure)) };
        if is_standard_output(output) {
            if in_range {
                return Err(Error::new("with a range for --n, -o names a folder, and cannot be -"));
            }
            if self.format != Format::Text && io::stdout().is_terminal() {
                return Err(Error::new("the certificate is binary; redirect it, or name a file"));
            }
        } else if in_range || names_folder(output) {
            std::fs::create_dir_all(output).map_err(|error| Error::writing(output, &error))?;
            return Ok(output.join(self.name(problem, measure)));
        }
        Ok(output.clone())
    }

    fn name(&self, problem: &Problem, measure: Measure) -> PathBuf {
        let mut name = format!("n{}", problem.channels);
        if !problem.runs.is_empty() {
            name += "-runs";
            name.extend(problem.runs.iter().map(|run| format!("-{run}")));
        }
        if !problem.prefix.is_empty() {
            name += "-prefix";
        }
        if !problem.makes_every_cut() {
            match is_median(&problem.cuts, problem.channels) {
                true => name += "-median",
                false => {
                    name += "-cuts";
                    name.extend(problem.cuts.iter().map(|cut| format!("-{cut}")));
                }
            }
        }
        if measure == Measure::Depth {
            name += "-depth";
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
