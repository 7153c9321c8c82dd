//! What a caller may ask for, and which of it goes together.

use std::path::Path;
use std::time::Duration;

use super::format::Format;
use super::{Error, names};
use crate::model::Selection;

/// How to write a network. Start from [`Options::new`], and set the fields that should differ.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// What to write.
    pub format: Format,
    /// The name of the function or module. By default it says what the network does, as `sort9`.
    pub name: Option<String>,
    /// The type of the elements in C. By default it is `int`.
    pub element: Option<String>,
    /// Write C as a header that many units can include. C++ always is one.
    pub inline: bool,
    /// Put the largest value first, in the outputs and in each run. The same values are selected.
    pub descending: bool,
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
            inline: false,
            descending: false,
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
        let is_header = ["h", "hh", "hpp", "hxx"].iter().any(|header| extension == *header);
        self.inline |= is_header && self.format == Format::C;
    }

    /// Refuses an option that does not fit the format, and a name or type that would not compile.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        use Format::{C, Cpp, Python, Rust, Verilog};
        let languages = &[C, Cpp, Rust, Python, Verilog][..];
        for (flag, given, formats) in [
            ("--name", self.name.is_some(), languages),
            ("--value", self.value, languages),
            ("--type", self.element.is_some(), &[C]),
            ("--inline", self.inline, &[C, Cpp]),
            ("--signed", self.signed, &[Verilog]),
            ("--pipeline", self.pipeline, &[Verilog]),
        ] {
            if given && !formats.contains(&self.format) {
                let fitting = Vec::from_iter(formats.iter().map(|format| format.name())).join("|");
                let format = self.format.name();
                return Err(Error(format!("{flag} goes with --format {fitting}, not {format}")));
            }
        }
        let refuse = |flag, text: &str, cause| Error(format!("{flag} {text:?}: {cause}"));
        if let Some(element) = &self.element {
            names::check_type(element).map_err(|cause| refuse("--type", element, cause))?;
        }
        if let Some(name) = &self.name {
            names::check(name, self.format, self.element.as_deref(), self.inline)
                .map_err(|cause| refuse("--name", name, cause))?;
        }
        Ok(())
    }
}
