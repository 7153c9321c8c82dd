//! A Python function on a list, whose length it checks.
//!
//! Of two values that tie or do not compare, `min` and `max` both return the first. So a comparator
//! gives them its values in opposite orders, and loses neither.

use std::fmt::{self, Formatter};

use super::code::Code;

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (name, n) = (&code.name, code.channels);
    code.facts(f, "# ")?;
    writeln!(f, "def {name}(v: list){}:", if code.result.is_some() { "" } else { " -> list" })?;
    writeln!(f, "    \"\"\"")?;
    code.sentences(f, "    ")?;
    writeln!(f, "    \"\"\"\n    if len(v) != {n}:")?;
    writeln!(f, "        raise ValueError(f\"{name} needs a length of {n}, not {{len(v)}}\")\n")?;
    let result = match code.result {
        Some(channel) => code.operations(
            f,
            channel,
            |helper, a, b| format!("{helper}({a}, {b})"),
            |variable, value| format!("{variable} = {value}"),
        )?,
        None => {
            code.statements(f, |step| {
                let [a, b] = step.ends();
                format!("v[{a}], v[{b}] = min(v[{a}], v[{b}]), max(v[{b}], v[{a}])")
            })?;
            "v".into()
        }
    };
    writeln!(f, "    return {result}")
}
