//! `snsearch network draw`.

use std::path::PathBuf;

use super::source::Source;
use crate::cli::{Exit, Outcome, Shared, terminal};
use crate::files::is_standard_stream;
use crate::network::Network;
use crate::network::draw::{Svg, Text, Tikz};

#[derive(clap::Args)]
pub struct Args {
    /// What to draw with [default: svg or tikz if the output's name says so, and otherwise text]
    #[arg(long)]
    format: Option<Format>,

    /// Where to write; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    source: Source,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// Box-drawing characters
    Text,
    /// A picture for the web, or for a converter
    Svg,
    /// A tikzpicture to \input in LaTeX
    Tikz,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    let network = &args.source.load(shared)?.network;
    let by_name = match args.output.extension().and_then(|ending| ending.to_str()) {
        Some("svg") => Format::Svg,
        Some("tex" | "tikz") => Format::Tikz,
        _ => Format::Text,
    };
    let drawing = match args.format.unwrap_or(by_name) {
        Format::Text if is_standard_stream(&args.output) => for_terminal(network),
        Format::Text => Text { network, max_width: usize::MAX }.to_string(),
        Format::Svg => Svg(network).to_string(),
        Format::Tikz => Tikz(network).to_string(),
    };
    terminal::save(&args.output, drawing.as_bytes())?;
    Ok(Exit::Done)
}

/// The drawing as text, cut to the width of standard output if that is a terminal.
pub fn for_terminal(network: &Network) -> String {
    let size = console::Term::stdout().size_checked();
    Text { network, max_width: size.map_or(usize::MAX, |(_, width)| width.into()) }.to_string()
}
