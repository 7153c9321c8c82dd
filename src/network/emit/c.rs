//! C99, in which an optimising compiler finds no jump: see [`exchange`].
//!
//! A returned value can lose nothing, so its maximum asks the other question, `a < b`. That needs
//! no hiding, which would keep a loop of calls from being vectorised.

use std::convert::identity;
use std::fmt::{self, Display, Formatter};

use super::code::{Code, Form, Unit};
use super::exchange::{self, CHOICES, CHOOSES_FLOATS, JUMPS_ON_FLOATS, MOVE_FLOATS};
use super::family::{self, ALWAYS_INLINE, Spelling};
use super::names;

/// Has GCC inline a function that other units call too, should a loop of calls be in its own.
const EXTERN_INLINE: &str = "\
#if defined(__GNUC_STDC_INLINE__) && !defined(__clang__) && !defined(__cplusplus)
extern inline
#endif
";

/// A type of the user's.
struct Type {
    /// That of an element.
    whole: String,
    /// That of a copy of one.
    plain: String,
}

impl Type {
    fn of(given: Option<&str>) -> Self {
        let words: Vec<&str> = given.unwrap_or("int").split_whitespace().collect();
        let plain = words.iter().copied().filter(|word| !names::QUALIFIERS.contains(word));
        Self { whole: words.join(" "), plain: Vec::from_iter(plain).join(" ") }
    }

    /// What ends the name of `fmin` for a type that surely is one of the two usual floats.
    fn float_ending(&self) -> Option<&'static str> {
        [("float", "f"), ("double", "")].iter().find(|(name, _)| self.plain == *name).map(|f| f.1)
    }

    /// The statements that exchange `a` and `b` if `reversed`.
    fn exchange(&self, is_scalar: bool) -> String {
        if names::is_integer(&self.plain) {
            return CHOICES.into();
        }
        let chooses: &str = if is_scalar { CHOOSES_FLOATS } else { "defined(__CUDA_ARCH__)" };
        format!("#if {chooses}\n{CHOICES}#else\n{}#endif\n", exchange::indexed(&self.plain))
    }
}

struct Writer<'a> {
    code: &'a Code<'a>,
    key: Type,
    payload: Type,
    /// What goes before each function.
    mark: &'a str,
}

pub fn write(code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
    let unit: Unit = Unit(code, |code, f| {
        let mark: &str = family::preamble(code, f, &["stddef.h", "stdint.h"], code.options.inline)?;
        let writer: Writer = Writer {
            code,
            key: Type::of(code.options.element.as_deref()),
            payload: Type::of(code.options.payload_type.as_deref()),
            mark,
        };
        if !code.steps.is_empty() {
            writer.helpers(f)?;
        }
        writer.function(f)
    });
    if code.options.inline { unit.guarded(f) } else { unit.fmt(f) }
}

impl Writer<'_> {
    fn helpers(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (Type { whole, plain }, code): (&Type, &Code) = (&self.key, self.code);
        match (code.form(), code.result) {
            (Form::Keys, Some(_)) => self.min_and_max(f),
            (Form::Keys, None) => self.order(f),
            (Form::ByCaller(_), Some(_)) => Ok(()),
            (Form::ByCaller(operations), None) => {
                let body: String = family::by_caller(plain, operations);
                self.define(f, "void", &format!("order({whole} *low, {whole} *high)"), &body)
            }
            (Form::Records, _) => self.order(f).and_then(|()| self.carry(f)),
            (Form::Positions, _) => {
                let head: String = format!("order(const {whole} *v, size_t *min, size_t *max)");
                self.define(f, "void", &head, &exchange::positions(code, "size_t", "v[j] < v[i]"))
            }
        }
    }

    fn define(&self, f: &mut Formatter<'_>, result: &str, head: &str, body: &str) -> fmt::Result {
        let (mark, name): (&str, &str) = (self.mark, &self.code.name);
        writeln!(f, "{mark}static SNSEARCH_INLINE\n{result} {name}_{head} {{\n{body}}}\n")
    }

    fn order(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Type { whole, plain } = &self.key;
        let statements: String = match names::is_integer(plain) {
            true => exchange::extrema("b < a", false),
            false => format!(
                "#if {MOVE_FLOATS}
    // Here a minimum and a maximum of floats would jump, or change the bits of a value.
    const int reversed = b < a;\n{}#else\n{}#endif\n",
                self.key.exchange(true),
                exchange::extrema("b < a", true)
            ),
        };
        let body: String = format!("    {plain} a = *min, b = *max;\n{statements}");
        self.define(f, "void", &format!("order({whole} *min, {whole} *max)"), &body)
    }

    fn carry(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (name, key, payload): (&str, &str, &str) =
            (&self.code.name, &self.key.whole, &self.payload.plain);
        let statements: String = self.payload.exchange(self.payload.float_ending().is_some());
        let body: String = format!("    {payload} a = *min, b = *max;\n{statements}");
        let head: String = format!("exchange(int reversed, {payload} *min, {payload} *max)");
        self.define(f, "void", &head, &body)?;
        let body: String =
            format!("    {name}_exchange(*max < *min, p, q);\n    {name}_order(min, max);\n");
        let head: String = format!("carry({key} *min, {key} *max, {payload} *p, {payload} *q)");
        self.define(f, "void", &head, &body)
    }

    fn min_and_max(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let plain: &str = &self.key.plain;
        for (operation, [left, right]) in self.code.extrema() {
            let mut body: String = format!("    return {left} < {right} ? b : a;\n");
            if let Some(ending) = self.key.float_ending() {
                let builtin: String = format!("    return __builtin_f{operation}{ending}(a, b);");
                body = format!("#if {JUMPS_ON_FLOATS}\n{builtin}\n#else\n{body}#endif\n");
            }
            self.define(f, plain, &format!("{operation}({plain} a, {plain} b)"), &body)?;
        }
        Ok(())
    }

    fn function(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (Type { whole, plain }, code): (&Type, &Code) = (&self.key, self.code);
        let (name, n, options) = (&code.name, code.channels, code.options);
        code.sentences(f, "// ")?;
        code.facts(f, "// ")?;
        match (options.inline, options.value) {
            (true, true) => write!(f, "{ALWAYS_INLINE}{}static inline ", self.mark)?,
            (true, false) => write!(f, "{}static inline ", self.mark)?,
            (false, true) => f.write_str(EXTERN_INLINE)?,
            (false, false) => {}
        }
        match (options.value, options.indices) {
            (true, true) => writeln!(f, "size_t {name}(const {whole} v[{n}]) {{")?,
            (true, false) => writeln!(f, "{plain} {name}(const {whole} v[{n}]) {{")?,
            (false, true) => {
                writeln!(f, "void {name}(const {whole} v[{n}], size_t indices[{n}]) {{")?
            }
            _ if options.has_payload() => {
                writeln!(f, "void {name}({whole} v[{n}], {} p[{n}]) {{", self.payload.whole)?
            }
            _ => writeln!(f, "void {name}({whole} v[{n}]) {{")?,
        }
        if code.steps.is_empty() {
            writeln!(f, "    (void)v;")?;
        }
        if let Some(channel) = code.returned_key() {
            let result: String = code.operations(
                f,
                channel,
                |operation, a, b| format!("{name}_{operation}({a}, {b})"),
                |variable, value| format!("const {plain} {variable} = {value};"),
            )?;
            return writeln!(f, "    return {result};\n}}");
        }
        let spelling: Spelling = Spelling {
            key: plain,
            payload: &self.payload.plain,
            position: "size_t",
            place: |c| format!("&v[{c}]"),
            take: identity,
            index: identity,
            more: "",
        };
        spelling.body(code, f)?;
        writeln!(f, "}}")
    }
}
