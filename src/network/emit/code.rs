//! Straight-line code for a network, a layer at a time.
//!
//! Every comparator exchanges its two values exactly when the second is less than the first. So the
//! output is a rearrangement of the input even if some values tie or, like NaN, do not compare.

use std::fmt::{self, Display, Formatter};

use super::{CType, Identifier};
use crate::network::{Comparator, Network};

#[derive(Clone, Debug)]
pub enum Language {
    /// With the type of the elements.
    C(CType),
    Rust,
    Python,
    Verilog,
}

pub struct Code<'a> {
    pub network: &'a Network,
    pub language: Language,
    pub name: Identifier,
    /// A sentence that says what the network is known to do.
    pub purpose: String,
}

impl Display for Code<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.language {
            Language::C(element) => self.c(f, element),
            Language::Rust => self.rust(f),
            Language::Python => self.python(f),
            Language::Verilog => self.verilog(f),
        }
    }
}

impl Code<'_> {
    /// The comment at the top: two lines, each after `lead`.
    fn comment(&self, lead: &str) -> String {
        format!("{lead}{}\n{lead}Written by snsearch: {}.", self.purpose, self.network.measures())
    }

    /// Writes a statement for each comparator, and an empty line between layers.
    fn body(
        &self,
        f: &mut Formatter<'_>,
        mut statement: impl FnMut(u8, u8) -> String,
    ) -> fmt::Result {
        for (index, layer) in self.network.layers().into_iter().enumerate() {
            if index > 0 {
                writeln!(f)?;
            }
            for Comparator { min, max } in layer {
                writeln!(f, "    {}", statement(min, max))?;
            }
        }
        Ok(())
    }

    fn c(&self, f: &mut Formatter<'_>, element: &CType) -> fmt::Result {
        let (name, n) = (&self.name, self.network.channels);
        writeln!(f, "#include <stddef.h>\n#include <stdint.h>\n")?;
        if !self.network.comparators.is_empty() {
            writeln!(f, "static inline void {name}_order({element} *min, {element} *max) {{")?;
            if element.is_floating() {
                // GCC makes a branch of the other form, when the values are floating-point ones.
                writeln!(f, "    {element} both[2] = {{*min, *max}};")?;
                writeln!(f, "    int swap = both[1] < both[0];")?;
                writeln!(f, "    *min = both[swap];\n    *max = both[!swap];\n}}\n")?;
            } else {
                writeln!(f, "    {element} a = *min, b = *max;")?;
                writeln!(f, "    *min = b < a ? b : a;\n    *max = b < a ? a : b;\n}}\n")?;
            }
        }
        writeln!(f, "{}\nvoid {name}({element} v[{n}]) {{", self.comment("// "))?;
        if self.network.comparators.is_empty() {
            writeln!(f, "    (void)v;")?;
        }
        self.body(f, |min, max| format!("{name}_order(&v[{min}], &v[{max}]);"))?;
        writeln!(f, "}}")
    }

    fn rust(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, n) = (&self.name, self.network.channels);
        let signature = |v| format!("pub fn {name}<T: Copy + PartialOrd>({v}: &mut [T; {n}])");
        writeln!(f, "{}", self.comment("/// "))?;
        if self.network.comparators.is_empty() {
            return writeln!(f, "{} {{}}", signature("_"));
        }
        writeln!(f, "{} {{", signature("v"))?;
        writeln!(
            f,
            "    let order = |a: T, b: T| (if b < a {{ b }} else {{ a }}, if b < a {{ a }} else {{ b }});\n"
        )?;
        self.body(f, |min, max| format!("(v[{min}], v[{max}]) = order(v[{min}], v[{max}]);"))?;
        writeln!(f, "}}")
    }

    fn python(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, "def {}(v: list) -> list:", self.name)?;
        writeln!(f, "    \"\"\"{}\n    \"\"\"", self.comment("    ").trim_start())?;
        self.body(f, |a, b| format!("v[{a}], v[{b}] = min(v[{a}], v[{b}]), max(v[{b}], v[{a}])"))?;
        writeln!(f, "    return v")
    }

    fn verilog(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, n) = (&self.name, self.network.channels);
        writeln!(f, "{}", self.comment("// "))?;
        writeln!(
            f,
            "// Combinational. Channel c is the unsigned number in bits [c*WIDTH +: WIDTH]."
        )?;
        writeln!(f, "module {name} #(parameter WIDTH = 32) (")?;
        writeln!(f, "    input  wire [{n}*WIDTH-1:0] data_in,")?;
        writeln!(f, "    output wire [{n}*WIDTH-1:0] data_out\n);")?;
        for c in 0..n {
            writeln!(f, "    wire [WIDTH-1:0] c{c}_0 = data_in[{c}*WIDTH +: WIDTH];")?;
        }
        writeln!(f)?;
        // The wire c3_2 is channel 3 after its second comparator.
        let mut passed = vec![0; n];
        self.body(f, |min, max| {
            let [(a, low), (b, high)] = [min, max].map(|c| {
                let count = &mut passed[usize::from(c)];
                *count += 1;
                (format!("c{c}_{}", *count - 1), format!("c{c}_{count}"))
            });
            format!(
                "wire [WIDTH-1:0] {low} = {b} < {a} ? {b} : {a}, {high} = {b} < {a} ? {a} : {b};"
            )
        })?;
        writeln!(f)?;
        for (c, count) in passed.iter().enumerate() {
            writeln!(f, "    assign data_out[{c}*WIDTH +: WIDTH] = c{c}_{count};")?;
        }
        writeln!(f, "endmodule")
    }
}
