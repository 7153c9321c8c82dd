//! What C and C++ share: the marks on a function, and the statements of its body.

use std::fmt::{self, Formatter};

use super::code::{Code, Form};
use super::vectors;

const HOST_DEVICE: &str = "\
#if defined(__clang__) && defined(__CUDA__)
#define SNSEARCH_HOST_DEVICE __attribute__((host, device))
#elif defined(__CUDACC__)
#define SNSEARCH_HOST_DEVICE __host__ __device__
#else
#define SNSEARCH_HOST_DEVICE
#endif

";

/// For helpers, which only the code itself calls. Left alone, GCC stops inlining them after a hundred
/// comparators or so.
const INLINE: &str = "\
#if defined(__GNUC__)
#define SNSEARCH_INLINE __attribute__((__always_inline__)) inline
#else
#define SNSEARCH_INLINE inline
#endif

";

/// Leaves no call in a loop of the user's calls, so that it can be vectorised. GCC sees to that by itself,
/// and with this attribute refuses a call through a pointer, or from a function for another processor.
pub const ALWAYS_INLINE: &str =
    "#if defined(__clang__)\n__attribute__((__always_inline__))\n#endif\n";

/// Includes these headers and those of the user's names, and defines the macros. Returns what goes before
/// each function.
pub fn preamble(
    code: &Code,
    f: &mut Formatter<'_>,
    own: &[&'static str],
    is_header: bool,
) -> Result<&'static str, fmt::Error> {
    let mut headers: Vec<&str> = own.to_vec();
    headers.extend(code.options.foreign_names().filter_map(header));
    headers.sort_unstable();
    headers.dedup();
    headers.iter().try_for_each(|header| writeln!(f, "#include <{header}>"))?;
    write!(f, "\n{INLINE}")?;
    if !is_header || code.options.foreign_names().any(|name| vectors::family(name).is_some()) {
        return Ok("");
    }
    f.write_str(HOST_DEVICE).map(|()| "SNSEARCH_HOST_DEVICE ")
}

/// The standard header that declares a type or an operation.
fn header(name: &str) -> Option<&'static str> {
    match name {
        "bool" => Some("stdbool.h"),
        "fmin" | "fminf" | "fminl" => Some("math.h"),
        "std::min" => Some("algorithm"),
        "std::fmin" => Some("cmath"),
        _ => vectors::family(name).map(|family| family.header),
    }
}

/// The statements of a comparator that calls the user's operations. Of two values that tie or do not
/// compare, most return always the first or always the second, so opposite orders lose neither.
pub fn by_caller(element: &str, [min, max]: [&str; 2]) -> String {
    format!(
        "    {element} a = *low, b = *high;\n    *low = {min}(a, b);\n    *high = {max}(b, a);\n"
    )
}

/// How one of the two languages spells the body of a function.
pub struct Spelling<'a> {
    /// The types of a copy of a key, of a copy of a payload, and of a position.
    pub key: &'a str,
    pub payload: &'a str,
    pub position: &'a str,
    /// The place of the key of a channel.
    pub place: fn(usize) -> String,
    /// An expression whose value is not needed again.
    pub take: fn(String) -> String,
    /// A position as an element of `indices`.
    pub index: fn(String) -> String,
    /// What follows the arguments of a comparator.
    pub more: &'a str,
}

impl Spelling<'_> {
    /// Writes a call for each comparator, and what comes before and after. There is no loop, which
    /// would be a jump.
    pub fn body(&self, code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
        let Self { payload, position, place, take, more, .. } = *self;
        let (name, n): (&str, usize) = (&code.name, code.channels);
        let comparators = |f: &mut Formatter<'_>, call: &dyn Fn(usize, usize) -> String| {
            code.statements(f, |step| {
                let [min, max]: [usize; 2] = step.ends();
                format!("{name}_{}{more});", call(min, max))
            })
        };
        match code.form() {
            Form::Keys | Form::ByCaller(_) => {
                comparators(f, &|min, max| format!("order({}, {}", place(min), place(max)))
            }
            // A compiler cannot know that `p` lies apart from `v`, but it knows that of a copy.
            Form::Records => {
                let all: String = code.list(|c| take(format!("p[{c}]")));
                writeln!(f, "    {payload} held[{n}] = {{{all}}};\n")?;
                comparators(f, &|min, max| {
                    format!("carry({}, {}, &held[{min}], &held[{max}]", place(min), place(max))
                })?;
                code.stores(f, "p", |c| take(format!("held[{c}]")))
            }
            Form::Positions => {
                writeln!(
                    f,
                    "    {position} origin[{n}] = {{{}}};\n",
                    code.list(|c| c.to_string())
                )?;
                comparators(f, &|min, max| format!("order(v, &origin[{min}], &origin[{max}]"))?;
                self.follow_positions(code, f)
            }
        }
    }

    fn follow_positions(&self, code: &Code, f: &mut Formatter<'_>) -> fmt::Result {
        let index = |c: usize| (self.index)(format!("origin[{c}]"));
        if let Some(channel) = code.result {
            return writeln!(f, "    return {};", index(channel));
        }
        if code.options.indices {
            return code.stores(f, "indices", index);
        }
        let payload: Option<[&str; 3]> =
            code.options.has_payload().then_some([self.payload, "held", "p"]);
        for [element, copy, array] in std::iter::once([self.key, "keys", "v"]).chain(payload) {
            let all: String = code.list(|c| (self.take)(format!("{array}[origin[{c}]]")));
            writeln!(f, "\n    {element} {copy}[{}] = {{{all}}};", code.channels)?;
            code.stores(f, array, |c| (self.take)(format!("{copy}[{c}]")))?;
        }
        Ok(())
    }
}
