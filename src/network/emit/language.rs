//! Spells code out in the language that its options name.

use super::code::{Code, Unit};
use super::{Format, c, cpp, glsl, python, rust, verilog};

pub fn text(code: &Code) -> String {
    let write = match code.options.format {
        Format::C => c::write,
        Format::Cpp => cpp::write,
        Format::Rust => rust::write,
        Format::Python => python::write,
        Format::Verilog => verilog::write,
        Format::Glsl => glsl::write,
        Format::Json | Format::List => unreachable!("data is not written as code"),
    };
    Unit(code, write).to_string()
}
