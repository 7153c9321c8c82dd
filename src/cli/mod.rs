//! The command line: a file for each job. The only place that prints.

mod check;
mod convert;
mod demand;
mod network;
mod options;
mod outcome;
mod progress;
mod search;
mod signals;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use options::Shared;
use outcome::{Exit, Outcome};

use crate::error::Error;

const EXIT_CODES: &str = "\
Exit codes:
  0  done: the claim is proven, or the network sorts
  1  the answer is no
  2  the job could not be done
  3  a search stopped early and reported what it had proven";

/// Finds the fewest comparators that sort n inputs, and proves it
#[derive(Parser)]
#[command(name = "snsearch", version, after_help = EXIT_CODES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    shared: Shared,
}

#[derive(Subcommand)]
enum Command {
    /// Find the fewest comparators, and a network that has them
    Find(search::Options),
    /// Find the fewest comparators, and write a certificate that proves it
    Certify(search::CertifyArgs),
    /// Re-verify certificates, and say what each proves
    Check(check::Args),
    /// Check a certificate and write it in another format
    Convert(convert::Args),
    /// Build, verify or draw a network, or turn it into source code
    #[command(subcommand)]
    Network(network::Command),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

/// Runs the command that the process's arguments name, and returns its exit code.
pub fn run() -> ExitCode {
    ExitCode::from(dispatch(Cli::parse()).unwrap_or_else(|error| error.report()) as u8)
}

fn dispatch(Cli { command, shared }: Cli) -> Outcome {
    shared.size_thread_pool()?;
    signals::survive_the_limit_on_files()?;
    match command {
        Command::Find(args) => search::run(&args, None, &shared),
        Command::Certify(args) => search::certify(&args, &shared),
        Command::Check(args) => check::run(&args, &shared),
        Command::Convert(args) => convert::run(&args, &shared),
        Command::Network(command) => network::run(&command, &shared),
        Command::Completions { shell } => {
            let mut script: Vec<u8> = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "snsearch", &mut script);
            terminal::save("-".as_ref(), &script).map(|()| Exit::Done)
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_arguments_are_consistent() {
        <super::Cli as clap::CommandFactory>::command().debug_assert();
    }
}
