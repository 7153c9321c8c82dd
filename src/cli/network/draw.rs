//! `snsearch network draw`.

use std::path::PathBuf;

use super::output::{Overwrite, ending};
use super::source::Source;
use super::verify::Direction;
use crate::cli::options::one_of;
use crate::cli::{Exit, Outcome, Shared, terminal};
use crate::files::is_standard_stream;
use crate::model::Network;
use crate::network::draw::{Drawing, Picture};

const FORMATS: [(Drawing, &str); 3] = [
    (Drawing::Text, "Box-drawing characters"),
    (Drawing::Svg, "A picture for the web, or for a converter"),
    (Drawing::Tikz, "A tikzpicture to \\input in LaTeX"),
];

#[derive(clap::Args)]
pub struct Args {
    /// What to draw with [default: svg or tikz if the output's name says so, and otherwise text]
    #[arg(long, value_parser = one_of(FORMATS, Drawing::name))]
    format: Option<Drawing>,

    /// Where to write; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    overwrite: Overwrite,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    direction: Direction,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    args.overwrite.admit(&args.output, None)?;
    args.overwrite.spare(&args.output, &args.source.file, || Some("it is the network to draw"))?;
    let parsed = args.source.load(shared)?;
    let goal = args.direction.verify(&parsed).goal()?;
    let picture = Picture::of(&parsed.network).marking(&goal);
    let drawing: Drawing = args.format.unwrap_or(match ending(&args.output).as_str() {
        "svg" => Drawing::Svg,
        "tex" | "tikz" => Drawing::Tikz,
        _ => Drawing::Text,
    });
    let width: usize = if is_standard_stream(&args.output) { terminal_width() } else { usize::MAX };
    terminal::save(&args.output, picture.draw(drawing, width).as_bytes())?;
    Ok(Exit::Done)
}

/// The drawing as text, cut to the width of standard output if that is a terminal.
pub fn for_terminal(network: &Network) -> String {
    Picture::of(network).draw(Drawing::Text, terminal_width())
}

fn terminal_width() -> usize {
    console::Term::stdout().size_checked().map_or(usize::MAX, |(_, width)| width.into())
}
