//! `snsearch find`: search, and report the answer.

use super::search;
use super::{Outcome, Shared};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    search: search::Options,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    search::run(&args.search, None, shared)
}
