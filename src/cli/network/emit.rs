//! `snsearch network emit`.

use std::path::PathBuf;

use super::source::Source;
use crate::cli::{Error, Exit, Outcome, Shared, terminal};
use crate::network::emit::{CType, Code, Identifier, Json, Language, List};
use crate::network::read::Parsed;
use crate::network::verify::{Limits, verify};

/// Verifying is not what was asked for, so it may take only this much, and so only seconds.
const MAX_MEMORY: u64 = 256 << 20;

#[derive(clap::Args)]
pub struct Args {
    /// What to write
    #[arg(long)]
    format: Format,

    /// Where to write; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    /// The name of the function or module [default: such as sort9 or merge4_5]
    #[arg(long)]
    name: Option<Identifier>,

    /// The type of the elements in C [default: int]
    #[arg(long = "type", value_name = "TYPE")]
    element: Option<CType>,

    #[command(flatten)]
    source: Source,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A function on an array
    C,
    /// A generic function on an array
    Rust,
    /// A function on a list
    Python,
    /// A combinational module
    Verilog,
    /// One object, with the comparators as [[0,1],[2,3]]
    Json,
    /// The comparators as 0:1,2:3
    List,
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    if args.element.is_some() && args.format != Format::C {
        return Err(Error::new("--type goes with --format c; the other formats need no type"));
    }
    let parsed = args.source.load(shared)?;
    let code = |language| code(&parsed, language, args, shared);
    let text = match args.format {
        Format::C => code(Language::C(args.element.clone().unwrap_or_default())),
        Format::Rust => code(Language::Rust),
        Format::Python => code(Language::Python),
        Format::Verilog => code(Language::Verilog),
        Format::Json => Json { network: &parsed.network, runs: &parsed.problem.runs }.to_string(),
        Format::List => List(&parsed.network).to_string(),
    };
    terminal::save(&args.output, text.as_bytes())?;
    Ok(Exit::Done)
}

/// The network is verified first, so that neither the name nor the comment promises too much.
fn code(
    Parsed { network, problem, .. }: &Parsed,
    language: Language,
    args: &Args,
    shared: &Shared,
) -> String {
    let (runs, limits) = (&problem.runs, Limits::new(shared.memory().min(MAX_MEMORY)));
    let (works, doubt) = match verify(network, problem, &limits) {
        Ok(verdict) => (verdict.counterexample.is_none(), "does not sort"),
        Err(_) => (false, "is not known to sort"),
    };
    let inputs = super::inputs(runs);
    let purpose = if works {
        format!("Sorts {inputs}, with the least value first.")
    } else {
        shared.warn(format_args!("{}: this network {doubt} {inputs}", args.source.name()));
        format!("This network {doubt} {inputs}.")
    };
    let usual_name = || Identifier::for_network(network.channels, runs, works);
    Code { network, language, name: args.name.clone().unwrap_or_else(usual_name), purpose }
        .to_string()
}
