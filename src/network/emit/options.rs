//! What a caller may ask for, and which of it goes together.

use std::path::Path;
use std::time::Duration;

use super::format::Format;
use crate::model::Selection;

/// How to write a network. Start from [`Options::new`], and set the fields that should differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What to write.
    pub format: Format,
    /// The name of the function or module. By default it says what the network does, as `sort9`.
    pub name: Option<String>,
    /// The type of the elements: by default `int` in C, and `float` in GLSL. C++ and Rust take one
    /// only with `min` and `max`.
    pub element: Option<String>,
    /// A second array, or a second bus in Verilog, moves with the keys.
    pub payload: bool,
    /// The type of the payloads in C, by default `int`. To name it is to ask for a payload.
    pub payload_type: Option<String>,
    /// Give the index of the input that each output is, and leave the input alone.
    pub indices: bool,
    /// Equal keys keep their order.
    pub stable: bool,
    /// In C, C++ and Rust, the function or macro that gives the lesser of two elements.
    pub min: Option<String>,
    /// The one that gives the greater. It comes with `min`.
    pub max: Option<String>,
    /// Write C as a header that many units can include. C++ always is one.
    pub inline: bool,
    /// Put the largest value first, in the outputs and in each run. The same values are selected.
    pub descending: bool,
    /// Whether the network is said to work in that order already.
    pub(crate) has_descending_input: bool,
    /// Return the value of the one rank that is selected, and leave the input alone.
    pub value: bool,
    /// What to select, in place of the problem's cuts. A sorter so gives the value of any rank.
    pub selections: Vec<Selection>,
    /// In Verilog, compare the values as signed numbers.
    pub signed: bool,
    /// In Verilog, put a register after each layer.
    pub pipeline: bool,
    /// How long verifying the network may take.
    pub time_limit: Duration,
    /// How many bytes verifying the network may take.
    pub memory: u64,
}

impl Options {
    /// The defaults for a format. Verifying may take 10 seconds and 1 GiB.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            name: None,
            element: None,
            payload: false,
            payload_type: None,
            indices: false,
            stable: false,
            min: None,
            max: None,
            inline: false,
            descending: false,
            has_descending_input: false,
            value: false,
            selections: Vec::new(),
            signed: false,
            pipeline: false,
            time_limit: Duration::from_secs(10),
            memory: 1 << 30,
        }
    }

    /// Follows the name of the file that the text is for: C in a header's file is a header.
    pub(crate) fn fit_output(&mut self, path: &Path) {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let is_header = ["h", "hh", "hpp", "hxx", "cuh"].iter().any(|header| extension == *header);
        self.inline |= is_header && self.format == Format::C;
    }

    pub(super) fn has_payload(&self) -> bool {
        self.payload || self.payload_type.is_some()
    }

    /// The words of the user's types, and the user's operations.
    pub(super) fn foreign_names(&self) -> impl Iterator<Item = &str> {
        let texts = [&self.element, &self.payload_type, &self.min, &self.max].into_iter().flatten();
        texts.flat_map(|text| text.split_whitespace())
    }

    pub(super) fn fit_format(&self) -> Result<(), String> {
        use Format::{C, Cpp, Glsl, Python, Rust, Verilog};
        let comparing: &[Format] = &[C, Cpp, Rust, Python, Verilog];
        for (flag, given, formats) in [
            ("--value", self.value, &[C, Cpp, Rust, Python, Verilog, Glsl][..]),
            ("--type", self.element.is_some(), &[C, Cpp, Rust, Glsl]),
            ("--payload", self.payload, comparing),
            ("--payload-type", self.payload_type.is_some(), &[C]),
            ("--indices", self.indices, comparing),
            ("--stable", self.stable, comparing),
            ("--min", self.min.is_some(), &[C, Cpp, Rust]),
            ("--inline", self.inline, &[C, Cpp]),
            ("--signed", self.signed, &[Verilog]),
            ("--pipeline", self.pipeline, &[Verilog]),
        ] {
            if given && !formats.contains(&self.format) {
                let fitting = Vec::from_iter(formats.iter().map(|format| format.name())).join("|");
                let format = self.format.name();
                return Err(format!("{flag} goes with --format {fitting}, not {format}"));
            }
        }
        Ok(())
    }

    pub(super) fn fit_together(&self) -> Result<(), String> {
        let (by_caller, typed): (bool, bool) = (self.min.is_some(), self.element.is_some());
        let misfits: [(bool, &str); 7] = [
            (by_caller != self.max.is_some(), "--min and --max go together"),
            (
                by_caller && (self.has_payload() || self.indices || self.stable),
                "--min and --max do not tell which key moved, so they take no --payload, --indices or --stable",
            ),
            (
                typed && !by_caller && matches!(self.format, Format::Cpp | Format::Rust),
                "this code is generic, and takes --type only with --min and --max",
            ),
            (
                by_caller && !typed && self.format == Format::Rust,
                "in Rust, --min and --max need --type",
            ),
            (
                self.indices && self.has_payload(),
                "--indices leaves the input alone, so it takes no --payload: look that up by the indices",
            ),
            (
                self.value && self.has_payload(),
                "--value leaves the input alone, so it takes no --payload: --value --indices tells where that is",
            ),
            (
                self.value && self.stable && !self.indices,
                "--value takes --stable only with --indices",
            ),
        ];
        misfits.into_iter().find(|(holds, _)| *holds).map_or(Ok(()), |(_, cause)| Err(cause.into()))
    }
}
