//! `snsearch network`: the commands that build one network, or take one in any notation.

mod build;
mod draw;
mod emit;
mod output;
mod source;
mod verify;

pub use draw::for_terminal;
pub use source::Notation;

use super::{Outcome, Shared};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Search for a small network that sorts, merges or selects, on up to 256 channels
    Build(build::BuildArgs),
    /// Drop a network's redundant comparators, and search on for a smaller one
    Improve(build::ImproveArgs),
    /// Decide whether a network sorts or selects, and find its redundant comparators
    Verify(verify::Args),
    /// Draw a network as text, SVG or TikZ
    Draw(draw::Args),
    /// Write a network as branch-free source code, or as data
    Emit(emit::Args),
}

pub fn run(command: &Command, shared: &Shared) -> Outcome {
    match command {
        Command::Build(args) => build::build(args, shared),
        Command::Improve(args) => build::improve(args, shared),
        Command::Verify(args) => verify::run(args, shared),
        Command::Draw(args) => draw::run(args, shared),
        Command::Emit(args) => emit::run(args, shared),
    }
}
