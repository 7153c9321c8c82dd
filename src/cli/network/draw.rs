//! `snsearch network draw`.

use std::path::{Path, PathBuf};

use super::output::Overwrite;
use super::source::Source;
use super::verify::Direction;
use crate::cli::{Error, Exit, Outcome, Shared, terminal};
use crate::files::is_standard_stream;
use crate::model::Network;
use crate::network::draw::Picture;

const PICTURES: [&str; 9] = ["png", "pdf", "jpg", "jpeg", "gif", "webp", "bmp", "ps", "eps"];

#[derive(clap::Args)]
pub struct Args {
    /// What to draw with [default: svg or tikz if the output's name says so, and otherwise text]
    #[arg(long)]
    format: Option<Format>,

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
    refuse_picture(&args.output)?;
    args.overwrite.admit(&args.output, None)?;
    args.overwrite.spare(&args.output, &args.source.file, || Some("it is the network to draw"))?;
    let parsed = args.source.load(shared)?;
    let goal = args.direction.verify(&args.source, &parsed.problem).goal()?;
    let picture = Picture::of(&parsed.network).marking(&goal);
    let by_name = match ending(&args.output).as_deref() {
        Some("svg") => Format::Svg,
        Some("tex" | "tikz") => Format::Tikz,
        _ => Format::Text,
    };
    let drawing = match args.format.unwrap_or(by_name) {
        Format::Text if is_standard_stream(&args.output) => picture.text(terminal_width()),
        Format::Text => picture.text(usize::MAX),
        Format::Svg => picture.svg(),
        Format::Tikz => picture.tikz(),
    };
    terminal::save(&args.output, drawing.as_bytes())?;
    Ok(Exit::Done)
}

/// What follows the last dot of a file's name, in lower case.
fn ending(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy();
    Some(name.rsplit_once('.')?.1.to_ascii_lowercase())
}

/// Refuses an output whose name promises a kind of picture that no command writes.
pub fn refuse_picture(output: &Path) -> Result<(), Error> {
    let Some(kind) = ending(output).filter(|ending| PICTURES.contains(&ending.as_str())) else {
        return Ok(());
    };
    let converter = match kind.as_str() {
        "png" | "pdf" | "ps" | "eps" => {
            format!("rsvg-convert -f {kind} -o network.{kind} network.svg")
        }
        _ => format!("magick network.svg network.{kind}"),
    };
    Err(Error::new(format!(
        "{}: snsearch writes no {}. For a picture, use `network draw -o network.svg` and convert \
         that, as with `{converter}`; for LaTeX, draw to network.tex",
        output.display(),
        kind.to_ascii_uppercase(),
    )))
}

/// The drawing as text, cut to the width of standard output if that is a terminal.
pub fn for_terminal(network: &Network) -> String {
    Picture::of(network).text(terminal_width())
}

fn terminal_width() -> usize {
    console::Term::stdout().size_checked().map_or(usize::MAX, |(_, width)| width.into())
}
