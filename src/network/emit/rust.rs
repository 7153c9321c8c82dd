//! One Rust function and no other item, so that `include!` can put it anywhere.

use std::fmt::{self, Formatter};

use super::code::{Code, Form, Unit};
use super::vectors;

const ORDER: &str = "|a: T, b: T| (if b < a { b } else { a }, if b < a { a } else { b })";

const CARRY: &str = "|a: T, b: T, of_a: P, of_b: P| {
        (
            if b < a { b } else { a },
            if b < a { a } else { b },
            if b < a { of_b } else { of_a },
            if b < a { of_a } else { of_b },
        )
    }";

/// An intrinsic is inlined only into a function with its target feature, which the caller has.
const INTRINSIC: &str = "\
///
/// # Safety
///
/// The processor must have the two instructions. Call this from a function with their target feature.
#[allow(clippy::inline_always)]
#[inline(always)]
";

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let (name, n, options) = (&code.name, code.channels, code.options);
    let is_intrinsic = |path: &str| path.rsplit("::").next().and_then(vectors::family).is_some();
    let is_unsafe: bool =
        matches!(code.form(), Form::ByCaller(both) if both.into_iter().any(is_intrinsic));
    code.facts(f, "// ")?;
    code.sentences(f, "/// ")?;
    if is_unsafe {
        f.write_str(INTRINSIC)?;
    } else if options.value {
        writeln!(f, "#[inline]")?;
    }
    if options.value || options.indices {
        writeln!(f, "#[must_use]")?;
    }
    if name.contains(char::is_uppercase) || name.contains("__") {
        writeln!(f, "#[allow(non_snake_case)]")?;
    }

    let element: String =
        options.element.as_deref().map_or("T".into(), |name| qualified(name.trim()));
    let generics: &str = match code.form() {
        Form::ByCaller(_) => "",
        _ if options.indices => "<T: PartialOrd>",
        _ if options.has_payload() => "<T: Copy + PartialOrd, P: Copy>",
        _ => "<T: Copy + PartialOrd>",
    };
    let is_idle: bool = code.steps.is_empty() && code.returned_key().is_none();
    let [v, p]: [&str; 2] = if is_idle { ["_"; 2] } else { ["v", "p"] };
    let rest: String = match (options.value, options.indices) {
        (true, true) => format!("&[T; {n}]) -> usize"),
        (true, false) => format!("&[{element}; {n}]) -> {element}"),
        (false, true) => format!("&[T; {n}]) -> [usize; {n}]"),
        _ if options.has_payload() => format!("&mut [T; {n}], {p}: &mut [P; {n}])"),
        _ => format!("&mut [{element}; {n}])"),
    };
    write!(f, "pub {}fn {name}{generics}({v}: {rest} {{", if is_unsafe { "unsafe " } else { "" })?;
    if is_idle && !options.indices {
        return writeln!(f, "}}");
    }
    writeln!(f)?;
    if !is_unsafe || code.steps.is_empty() {
        return body(code, f).and_then(|()| writeln!(f, "}}"));
    }
    writeln!(f, "    unsafe {{")?;
    for line in Unit(code, body).to_string().lines() {
        writeln!(f, "{}{line}", if line.is_empty() { "" } else { "    " })?;
    }
    writeln!(f, "    }}\n}}")
}

/// A vector type or an intrinsic gets its module, so that the code needs no `use`.
fn qualified(name: &str) -> String {
    vectors::family(name).map_or(name.into(), |family| format!("{}::{name}", family.module))
}

fn body(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    if let Some(channel) = code.returned_key() {
        return value(code, f, channel);
    }
    let order: String = match code.form() {
        Form::Positions => return positions(code, f),
        Form::Keys => ORDER.into(),
        Form::Records => CARRY.into(),
        Form::ByCaller(operations) => {
            let [min, max]: [String; 2] = operations.map(qualified);
            format!("|a, b| ({min}(a, b), {max}(b, a))")
        }
    };
    writeln!(f, "    let order = {order};\n")?;
    code.statements(f, |step| {
        let [a, b]: [usize; 2] = step.ends();
        let places: String = match code.form() {
            Form::Records => format!("(v[{a}], v[{b}], p[{a}], p[{b}])"),
            _ => format!("(v[{a}], v[{b}])"),
        };
        format!("{places} = order{places};")
    })
}

fn value(code: &Code, f: &mut Formatter<'_>, channel: usize) -> fmt::Result {
    for (operation, [left, right]) in code.extrema() {
        match code.callers(operation) {
            Some(name) if qualified(name) == name => {}
            Some(name) => writeln!(f, "    use {};", qualified(name))?,
            None => writeln!(
                f,
                "    let {operation} = |a: T, b: T| if {left} < {right} {{ b }} else {{ a }};"
            )?,
        }
    }
    let result: String = code.operations(
        f,
        channel,
        |operation, a, b| format!("{operation}({a}, {b})"),
        |variable, value| format!("let {variable} = {value};"),
    )?;
    writeln!(f, "    {result}")
}

fn positions(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let all: String = code.list(|c| c.to_string());
    if code.steps.is_empty() {
        return writeln!(f, "    {}", code.result.map_or(format!("[{all}]"), |c| c.to_string()));
    }
    writeln!(f, "    let order = |i: usize, j: usize| {{")?;
    if let Some(before) = code.tie_break() {
        writeln!(f, "        let (i, j) = if j {before} i {{ (j, i) }} else {{ (i, j) }};")?;
    }
    writeln!(f, "        if v[j] < v[i] {{ (j, i) }} else {{ (i, j) }}\n    }};")?;
    writeln!(f, "    let mut origin = [{all}];\n")?;
    code.statements(f, |step| {
        let [a, b]: [usize; 2] = step.ends();
        format!("(origin[{a}], origin[{b}]) = order(origin[{a}], origin[{b}]);")
    })?;
    match code.result {
        Some(channel) => writeln!(f, "    origin[{channel}]"),
        None if code.options.indices => writeln!(f, "    origin"),
        None => {
            writeln!(f, "\n    *v = origin.map(|c| v[c]);")?;
            f.write_str(if code.options.has_payload() {
                "    *p = origin.map(|c| p[c]);\n"
            } else {
                ""
            })
        }
    }
}
