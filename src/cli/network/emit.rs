//! `snsearch network emit`.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::TypedValueParser;

use super::output::Overwrite;
use super::source::Source;
use crate::cli::options::{one_of, parse_duration};
use crate::cli::{Error, Exit, Outcome, Shared, terminal};
use crate::network::emit::{Format, Options, emit};

#[derive(clap::Args)]
pub struct Args {
    /// What to write [default: what the output's name tells]
    #[arg(long, value_parser = format_parser())]
    format: Option<Format>,

    /// Where to write; - is standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,

    #[command(flatten)]
    overwrite: Overwrite,

    /// The name of the function or module [default: such as sort9, merge4_5 or median9]
    #[arg(long)]
    name: Option<String>,

    /// The type of the elements [default: int in C, float in GLSL]
    #[arg(long = "type", value_name = "TYPE")]
    element: Option<String>,

    /// Move a second array, or in Verilog a second bus, with the keys
    #[arg(long)]
    payload: bool,

    /// The type of the payloads in C; implies --payload [default: int]
    #[arg(long, value_name = "TYPE")]
    payload_type: Option<String>,

    /// Give the index of the input that each output is, and leave the input alone
    #[arg(long)]
    indices: bool,

    /// Keep equal keys in their order
    #[arg(long)]
    stable: bool,

    /// In C, C++ and Rust, your own operation for the lesser of two elements, such as _mm256_min_epu8
    #[arg(long, value_name = "NAME")]
    min: Option<String>,

    /// Your own operation for the greater of two elements
    #[arg(long, value_name = "NAME")]
    max: Option<String>,

    /// Write C as a header that many units can include, as an output named *.h does
    #[arg(long)]
    inline: bool,

    /// Put the largest value first, in the outputs and in each run; the same values are selected
    #[arg(long)]
    descending: bool,

    /// Return the value of one rank, such as --median, and leave the input alone
    #[arg(long)]
    value: bool,

    /// In Verilog, compare the values as signed numbers
    #[arg(long)]
    signed: bool,

    /// In Verilog, put a register after each layer
    #[arg(long)]
    pipeline: bool,

    /// How long verifying the network may take [default: 10s]
    #[arg(long, value_name = "DURATION", value_parser = parse_duration)]
    time_limit: Option<Duration>,

    #[command(flatten)]
    source: Source,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    const FORMATS: [(Format, &str); 8] = [
        (Format::C, "A function on an array"),
        (Format::Cpp, "A header, with a template over an iterator and a comparison"),
        (Format::Rust, "A generic function on an array"),
        (Format::Python, "A function on a list"),
        (Format::Verilog, "A module"),
        (Format::Glsl, "A function on an array of scalars or vectors"),
        (Format::Json, "One object, with the comparators as [[0,1],[2,3]]"),
        (Format::List, "The comparators as 0:1,2:3"),
    ];
    one_of(FORMATS, Format::name)
}

pub fn run(args: &Args, shared: &Shared) -> Outcome {
    args.overwrite.admit(&args.output, Some(&args.source.file))?;
    let format: Format =
        args.format.or_else(|| Format::of_file(&args.output)).ok_or_else(|| {
            Error::new("give --format, or an output whose name tells it, such as -o sort.h")
        })?;
    let defaults = Options::new(format);
    let mut options = Options {
        name: args.name.clone(),
        element: args.element.clone(),
        payload: args.payload,
        payload_type: args.payload_type.clone(),
        indices: args.indices,
        stable: args.stable,
        min: args.min.clone(),
        max: args.max.clone(),
        inline: args.inline,
        descending: args.descending,
        value: args.value,
        selections: args.source.demand.selections(),
        signed: args.signed,
        pipeline: args.pipeline,
        time_limit: args.time_limit.unwrap_or(defaults.time_limit),
        memory: shared.memory(),
        ..defaults
    };
    options.fit_output(&args.output);
    options.validate().map_err(Error::new)?;

    let (parsed, file) = (args.source.load(shared)?, args.source.name());
    options.selections.clone_from(&parsed.selections);
    (options.descending, options.has_descending_input) =
        (args.descending || parsed.descending, parsed.descending);
    let emitted = emit(&parsed.network, &parsed.problem, &options)
        .map_err(|cause| Error::new(format!("{file}: {cause}")))?;
    emitted.notes.iter().for_each(|note| shared.note(format_args!("{file}: {note}")));
    emitted.warning.iter().for_each(|warning| shared.warn(format_args!("{file}: {warning}")));
    emitted.clashes.iter().for_each(|clash| shared.warn(format_args!("{clash}")));
    terminal::save(&args.output, emitted.text.as_bytes())?;
    Ok(Exit::Done)
}
