//! The statements by which C and C++ exchange two values with no jump.
//!
//! Each piece has the values in `a` and `b`, and stores them at `min` and `max`.
//!
//! - `b < a ? b : a` and `b < a ? a : b` are just what the minimum and maximum instructions of SSE
//!   compute, NaN included. But GCC for other processors jumps on a comparison of floats, and with
//!   `-ffast-math` such an instruction may return either zero, or flush a denormal: see [`MOVE_FLOATS`].
//! - Two choices by one condition move every bit. GCC joins them into one jump, unless an empty
//!   `__asm__` statement hides that the condition is the same. x86-64 has no such choice of floats.
//! - An index into an array of both values works for any type, but goes through memory.

use super::code::Code;

/// The condition under which floats do not go through a minimum and a maximum. Clang has no macro for
/// some parts of `-ffast-math`, and no compiler knows how the program is linked, so users have one.
pub const MOVE_FLOATS: &str = "\
defined(__FAST_MATH__) || __FINITE_MATH_ONLY__ || defined(__NO_SIGNED_ZEROS__) || \\
    defined(SNSEARCH_KEEP_BITS) || defined(__CUDA_ARCH__) || \\
    (defined(__GNUC__) && !defined(__clang__) && !defined(__SSE2__))";

/// The condition under which an instruction chooses between two floats.
pub const CHOOSES_FLOATS: &str = "defined(__aarch64__) || defined(__CUDA_ARCH__)";

/// The condition under which the lesser of two floats takes a jump, and `fmin` one instruction.
pub const JUMPS_ON_FLOATS: &str =
    "defined(__aarch64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__CUDACC__)";

/// Stands between a minimum and a maximum. Only the compiler knows what a typedef stands for.
const HIDE_FLOAT: &str = r#"#if defined(__GNUC__) && !defined(__clang__) && defined(__SSE2__) && !defined(__CUDA_ARCH__)
    // No instruction. Without it, GCC joins the two choices into a jump.
    if (__builtin_classify_type(a) == __builtin_classify_type(0.0)) {
        __asm__("" : "+xm"(a));
    }
#endif
"#;

/// Two choices by `reversed`. Clang for aarch64 would see a minimum and a maximum of floats in them.
pub const CHOICES: &str = r#"    int first = reversed, second = reversed;
#if defined(__GNUC__) && (!defined(__clang__) || defined(__aarch64__))
    // No instruction. With it, the two choices stay as they are, and become no jump.
    __asm__("" : "+r"(first), "+r"(second));
#endif
    *min = first ? b : a;
    *max = second ? a : b;
"#;

/// A minimum and a maximum, where `reversed` is the expression that compares.
pub fn extrema(reversed: &str, may_be_float: bool) -> String {
    let hide: &str = if may_be_float { HIDE_FLOAT } else { "" };
    format!("    *min = {reversed} ? b : a;\n{hide}    *max = {reversed} ? a : b;\n")
}

/// An index, by `reversed`, into an array of both.
pub fn indexed(element: &str) -> String {
    format!(
        "    {element} both[2] = {{a, b}};\n    *min = both[reversed];\n    *max = both[!reversed];\n"
    )
}

/// Orders the two positions at `min` and `max` by their keys, where `reversed` is the expression that
/// compares `v[j]` with `v[i]`. This takes a mask: with choices, GCC jumps to save the next load of a key.
pub fn positions(code: &Code, position: &str, reversed: &str) -> String {
    let both: String = match code.tie_break() {
        Some(before) => format!("i = *min {before} *max ? *min : *max, j = *min ^ *max ^ i"),
        None => "i = *min, j = *max".into(),
    };
    format!(
        "    const {position} {both};
    const {position} reversed = {reversed};
    const {position} change = (i ^ j) & (0 - reversed);
    *min = i ^ change;
    *max = j ^ change;
"
    )
}
