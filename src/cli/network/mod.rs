//! `snsearch network`: the commands that take one network, in any notation.

mod draw;
mod emit;
mod source;
mod verify;

pub use draw::for_terminal;
pub use source::Notation;

use super::{Outcome, Shared};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Decide whether a network sorts, and find its redundant comparators
    Verify(verify::Args),
    /// Draw a network as text, SVG or TikZ
    Draw(draw::Args),
    /// Write a network as branch-free source code, or as data
    Emit(emit::Args),
}

pub fn run(command: &Command, shared: &Shared) -> Outcome {
    match command {
        Command::Verify(args) => verify::run(args, shared),
        Command::Draw(args) => draw::run(args, shared),
        Command::Emit(args) => emit::run(args, shared),
    }
}

/// The inputs that a network must sort, for a sentence.
fn inputs(runs: &[usize]) -> String {
    let lengths: Vec<_> = runs.iter().map(usize::to_string).collect();
    match runs {
        [] => "all inputs".into(),
        _ => format!("all inputs that arrive as sorted runs of {}", lengths.join("+")),
    }
}
