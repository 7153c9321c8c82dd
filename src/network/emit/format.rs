//! The formats that a network can be written in.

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
}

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
        }
    }
}
