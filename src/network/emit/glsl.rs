//! A GLSL function, for a shader to include. Its `min` and `max` take each component of a vector
//! by itself. It keeps to what every version has, and so states none.

use std::fmt::{self, Formatter};

use super::code::Code;

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (name, n): (&str, usize) = (&code.name, code.channels);
    let element: &str = code.options.element.as_deref().unwrap_or("float");
    let element: String = Vec::from_iter(element.split_whitespace()).join(" ");
    if code.result.is_none() && !code.steps.is_empty() {
        writeln!(f, "void {name}_order(inout {element} low, inout {element} high) {{")?;
        writeln!(f, "    {element} a = low, b = high;")?;
        writeln!(f, "    low = min(a, b);\n    high = max(b, a);\n}}\n")?;
    }
    code.sentences(f, "// ")?;
    code.facts(f, "// ")?;
    if let Some(channel) = code.result {
        writeln!(f, "{element} {name}({element} v[{n}]) {{")?;
        let result: String = code.operations(
            f,
            channel,
            |operation, a, b| format!("{operation}({a}, {b})"),
            |variable, value| format!("{element} {variable} = {value};"),
        )?;
        return writeln!(f, "    return {result};\n}}");
    }
    writeln!(f, "void {name}(inout {element} v[{n}]) {{")?;
    code.statements(f, |step| {
        let [min, max]: [usize; 2] = step.ends();
        format!("{name}_order(v[{min}], v[{max}]);")
    })?;
    writeln!(f, "}}")
}
