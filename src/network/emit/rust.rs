//! One Rust function and no other item, so that `include!` can put it anywhere.

use std::fmt::{self, Formatter};

use super::code::Code;

const ORDER: &str =
    "let order = |a: T, b: T| (if b < a { b } else { a }, if b < a { a } else { b });";

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (name, n) = (&code.name, code.channels);
    code.sentences(f, "/// ")?;
    code.facts(f, "// ")?;
    if name.contains(char::is_uppercase) || name.contains("__") {
        writeln!(f, "#[allow(non_snake_case)]")?;
    }
    let start = format!("pub fn {name}<T: Copy + PartialOrd>");
    if let Some(channel) = code.result {
        writeln!(f, "#[inline]\n#[must_use]\n{start}(v: &[T; {n}]) -> T {{")?;
        return value(code, f, channel);
    }
    if code.steps.is_empty() {
        return writeln!(f, "{start}(_: &mut [T; {n}]) {{}}");
    }
    writeln!(f, "{start}(v: &mut [T; {n}]) {{\n    {ORDER}\n")?;
    code.statements(f, |step| {
        let [min, max] = step.ends();
        format!("(v[{min}], v[{max}]) = order(v[{min}], v[{max}]);")
    })?;
    writeln!(f, "}}")
}

fn value(code: &Code, f: &mut Formatter<'_>, channel: usize) -> fmt::Result {
    for (used, (helper, test)) in code.uses().into_iter().zip([("min", "b < a"), ("max", "a < b")])
    {
        if used {
            writeln!(f, "    let {helper} = |a: T, b: T| if {test} {{ b }} else {{ a }};")?;
        }
    }
    let result = code.operations(
        f,
        channel,
        |helper, a, b| format!("{helper}({a}, {b})"),
        |variable, value| format!("let {variable} = {value};"),
    )?;
    writeln!(f, "    {result}\n}}")
}
