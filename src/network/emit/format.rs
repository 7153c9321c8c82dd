//! The formats that a network can be written in.

use std::ffi::OsString;
use std::path::Path;

/// A language, or a notation for data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A C99 function on an array.
    C,
    /// A C++11 header, with a template over an iterator and a comparison.
    Cpp,
    /// A generic Rust function on an array.
    Rust,
    /// A Python function on a list.
    Python,
    /// A Verilog-2001 module.
    Verilog,
    /// One JSON object, with the comparators as `[[0,1],[2,3]]`.
    Json,
    /// The comparators as `0:1,2:3`.
    List,
    /// A GLSL function on an array of scalars or vectors.
    Glsl,
}

/// The endings of the files of each format.
const ENDINGS: [(Format, &str); 8] = [
    (Format::C, "c h"),
    (Format::Cpp, "cpp cc cxx hpp hh hxx cu cuh"),
    (Format::Rust, "rs"),
    (Format::Python, "py"),
    (Format::Verilog, "v vh sv svh"),
    (Format::Glsl, "glsl vert frag comp"),
    (Format::Json, "json"),
    (Format::List, "txt list"),
];

impl Format {
    /// The format's name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::C => "c",
            Self::Cpp => "cpp",
            Self::Rust => "rust",
            Self::Python => "python",
            Self::Verilog => "verilog",
            Self::Json => "json",
            Self::List => "list",
            Self::Glsl => "glsl",
        }
    }

    /// The format that the name of a file tells.
    pub(crate) fn of_file(path: &Path) -> Option<Self> {
        let ending: OsString = path.extension()?.to_ascii_lowercase();
        let has_it = |(_, endings): &(Self, &str)| endings.split(' ').any(|one| ending == one);
        ENDINGS.into_iter().find(has_it).map(|(format, _)| format)
    }

    pub(super) fn is_data(self) -> bool {
        matches!(self, Self::Json | Self::List)
    }
}
