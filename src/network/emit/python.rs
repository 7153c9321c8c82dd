//! A Python function on a list, whose length it checks.
//!
//! Of two values that tie or do not compare, `min` and `max` both return the first. So a comparator
//! gives them its values in opposite orders, and loses neither.

use std::fmt::{self, Formatter};

use super::code::{Code, Form};
use super::reserved::PYTHON_BUILTINS;

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (name, n): (&str, usize) = (&code.name, code.channels);
    let lists: &[&str] = if code.options.has_payload() { &["v", "p"] } else { &["v"] };
    let parameters: String = lists.join(": list, ") + ": list";
    let gives: &str = match code.result {
        None => " -> list",
        Some(_) if code.options.indices => " -> int",
        Some(_) => "",
    };
    code.facts(f, "# ")?;
    writeln!(f, "def {name}({parameters}){gives}:\n    \"\"\"")?;
    code.sentences(f, "    ")?;
    writeln!(f, "    \"\"\"")?;
    if PYTHON_BUILTINS.contains(&name) {
        writeln!(f, "    from builtins import {name}")?;
    }
    for list in lists {
        writeln!(f, "    if len({list}) != {n}:")?;
        let complaint: String = format!("{name} needs a length of {n}, not {{len({list})}}");
        writeln!(f, "        raise ValueError(f\"{complaint}\")")?;
    }
    writeln!(f)?;
    let result: String = match (code.form(), code.result) {
        (Form::Positions, _) => positions(code, f, lists)?,
        (_, Some(channel)) => code.operations(
            f,
            channel,
            |operation, a, b| format!("{operation}({a}, {b})"),
            |variable, value| format!("{variable} = {value}"),
        )?,
        (form, None) => {
            code.statements(f, |step| {
                let [a, b]: [usize; 2] = step.ends();
                match form {
                    Form::Records => format!(
                        "if v[{b}] < v[{a}]:
        v[{a}], v[{b}], p[{a}], p[{b}] = v[{b}], v[{a}], p[{b}], p[{a}]"
                    ),
                    _ => format!("v[{a}], v[{b}] = min(v[{a}], v[{b}]), max(v[{b}], v[{a}])"),
                }
            })?;
            "v".into()
        }
    };
    writeln!(f, "    return {result}")
}

/// Writes the comparators on positions, and returns the expression for the result.
fn positions(code: &Code, f: &mut Formatter<'_>, lists: &[&str]) -> Result<String, fmt::Error> {
    writeln!(f, "    def order(i: int, j: int) -> tuple:")?;
    if let Some(before) = code.tie_break() {
        writeln!(f, "        if j {before} i:\n            i, j = j, i")?;
    }
    writeln!(f, "        return (j, i) if v[j] < v[i] else (i, j)\n")?;
    writeln!(f, "    origin = [{}]\n", code.list(|c| c.to_string()))?;
    code.statements(f, |step| {
        let [a, b]: [usize; 2] = step.ends();
        format!("origin[{a}], origin[{b}] = order(origin[{a}], origin[{b}])")
    })?;
    if code.options.indices {
        return Ok(code.result.map_or("origin".into(), |channel| format!("origin[{channel}]")));
    }
    writeln!(f)?;
    lists.iter().try_for_each(|list| writeln!(f, "    {list}[:] = [{list}[c] for c in origin]"))?;
    Ok("v".into())
}
