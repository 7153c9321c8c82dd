//! C99, in which an optimising compiler finds no branch.
//!
//! `b < a ? b : a` and `b < a ? a : b` are just what the minimum and maximum instructions of SSE
//! compute, NaN included. Clang uses those. GCC first notices that both ask one question, and
//! answers it with one jump, unless [`HIDE`] keeps it from noticing. The compiler decides whether
//! that is needed, since only it knows what a typedef stands for.
//!
//! A returned value can lose nothing, so its maximum asks the other question, `a < b`. That needs
//! no hiding, which would keep a loop of calls from being vectorised.

use std::fmt::{self, Display, Formatter};

use super::code::{Code, Unit};
use super::names;

/// The body of a function that returns its argument `x`. C++ has it too.
pub const HIDE: &str = r#"#if defined(__GNUC__) && !defined(__clang__)
    if (__builtin_classify_type(x) == __builtin_classify_type(0.0)) {
#if defined(__SSE2__)
        __asm__("" : "+xm"(x));
#elif defined(__aarch64__)
        __asm__("" : "+w"(x));
#else
        __asm__("" : "+m"(x));
#endif
    }
#endif
    return x;
}

"#;

pub const WHY_HIDE: &str = "\
// Returns x, and takes no instruction. GCC would join two choices by one floating-point
// comparison into a jump; with this between them, it takes a minimum and a maximum.
";

/// Makes sure that a loop of calls has no call left, so that it can be vectorised.
pub const ALWAYS_INLINE: &str =
    "#if defined(__GNUC__)\n__attribute__((__always_inline__))\n#endif\n";

/// The same for a function that other units call too, should the loop be in its own. Only GCC
/// needs it.
const EXTERN_INLINE: &str = "\
#if defined(__GNUC_STDC_INLINE__) && !defined(__clang__) && !defined(__cplusplus)
__attribute__((__always_inline__)) extern inline
#endif
";

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let unit = Unit(code, |code, f| {
        let element = code.options.element.as_deref().unwrap_or("int");
        let element = &Vec::from_iter(element.split_whitespace()).join(" ");
        if element.split(' ').any(|word| word == "bool") {
            writeln!(f, "#include <stdbool.h>")?;
        }
        writeln!(f, "#include <stddef.h>\n#include <stdint.h>\n")?;
        match code.result {
            Some(channel) => value(code, f, element, channel),
            None => in_place(code, f, element),
        }
    });
    if code.options.inline { unit.guarded(f) } else { unit.fmt(f) }
}

fn in_place(code: &Code, f: &mut Formatter<'_>, element: &str) -> fmt::Result {
    let (name, n, plain) = (&code.name, code.channels, unqualified(element));
    if !code.steps.is_empty() {
        let hidden = !names::is_integer(&plain);
        if hidden {
            write!(f, "{WHY_HIDE}static inline {plain} {name}_hide({plain} x) {{\n{HIDE}")?;
        }
        writeln!(f, "static inline void {name}_order({element} *min, {element} *max) {{")?;
        writeln!(f, "    {plain} a = *min, b = *max;\n    *min = b < a ? b : a;")?;
        if hidden {
            writeln!(f, "    a = {name}_hide(a);")?;
        }
        writeln!(f, "    *max = b < a ? a : b;\n}}\n")?;
    }
    code.sentences(f, "// ")?;
    code.facts(f, "// ")?;
    let linkage = if code.options.inline { "static inline " } else { "" };
    writeln!(f, "{linkage}void {name}({element} v[{n}]) {{")?;
    if code.steps.is_empty() {
        writeln!(f, "    (void)v;")?;
    }
    code.statements(f, |step| {
        let [min, max] = step.ends();
        format!("{name}_order(&v[{min}], &v[{max}]);")
    })?;
    writeln!(f, "}}")
}

fn value(code: &Code, f: &mut Formatter<'_>, element: &str, channel: usize) -> fmt::Result {
    let (name, n, plain) = (&code.name, code.channels, unqualified(element));
    for (used, (helper, test)) in code.uses().into_iter().zip([("min", "b < a"), ("max", "a < b")])
    {
        if used {
            writeln!(f, "static inline {plain} {name}_{helper}({plain} a, {plain} b) {{")?;
            writeln!(f, "    return {test} ? b : a;\n}}\n")?;
        }
    }
    code.sentences(f, "// ")?;
    if code.options.inline {
        write!(f, "{ALWAYS_INLINE}static inline ")?;
    } else {
        f.write_str(EXTERN_INLINE)?;
    }
    writeln!(f, "{plain} {name}(const {element} v[{n}]) {{")?;
    let result = code.operations(
        f,
        channel,
        |helper, a, b| format!("{name}_{helper}({a}, {b})"),
        |variable, value| format!("const {plain} {variable} = {value};"),
    )?;
    writeln!(f, "    return {result};\n}}")
}

/// The type of a copy of an element.
fn unqualified(element: &str) -> String {
    let words = element.split(' ').filter(|word| !names::QUALIFIERS.contains(word));
    Vec::from_iter(words).join(" ")
}
