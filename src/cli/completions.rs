//! `snsearch completions`.

use std::path::Path;

use clap::CommandFactory;

use super::{Cli, Exit, Outcome, terminal};

#[derive(clap::Args)]
pub struct Args {
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "snsearch", &mut script);
    terminal::save(Path::new("-"), &script)?;
    Ok(Exit::Done)
}
