//! Functions to emit, and what they must give. `tests/toolchains` has this file too.
//!
//! Compilers are slow to start, so each language gets one program with all of [`cases`] in it.

use crate::common::{Run, Scratch};

pub const FOUR: &str = "0:1,2:3,0:2,1:3,1:2";
pub const FIVE: &str = "0:3,1:4,0:2,1:3,0:1,2:4,1:2,3:4,2:3";
/// Paeth's median of 9, which has reversed comparators.
pub const MEDIAN: &str =
    "1:2,4:5,7:8,0:1,3:4,6:7,1:2,4:5,7:8,0:3,5:8,4:7,3:6,1:4,2:5,4:7,4:2,6:4,4:2";

/// A function to emit, and what it must give for the inputs of its harness.
pub struct Case {
    pub name: String,
    pub channels: usize,
    network: &'static str,
    options: &'static str,
    /// Turns an input into the output, or into the one value that is returned.
    model: fn(&mut Vec<i32>),
}

/// How many inputs a harness tries.
pub const INPUTS: usize = 300;

pub fn cases() -> Vec<Case> {
    fn rank<const R: usize>(v: &mut Vec<i32>) {
        *v = vec![*v.select_nth_unstable(R).1];
    }
    let descending: fn(&mut Vec<i32>) = |v| v.sort_by(|a, b| b.cmp(a));
    let tangle: fn(&mut Vec<i32>) = |v| {
        for (i, j) in [(3, 0), (1, 4), (4, 2), (0, 1)] {
            (v[i], v[j]) = (v[i].min(v[j]), v[i].max(v[j]));
        }
    };
    let table = [
        (5, FIVE, "--descending", descending),
        (4, "1:0,3:2,2:0,3:1,2:1", "--descending", descending),
        (1, "[]", "", |_| ()),
        (5, FIVE, "", |v| v.sort()),
        (6, "3:0,1:4,4:2,0:1", "", tangle),
        (9, MEDIAN, "--value --median", rank::<4>),
        (5, FIVE, "--value --ranks 1", rank::<1>),
        (4, FOUR, "--value --top 1", rank::<3>),
        (2, "0:1", "--value --ranks 0", rank::<0>),
        (1, "[]", "--value", rank::<0>),
    ];
    let case = |(index, (channels, network, options, model))| Case {
        name: format!("net{index}"),
        channels,
        network,
        options,
        model,
    };
    table.into_iter().enumerate().map(case).collect()
}

impl Case {
    pub fn returns(&self) -> bool {
        self.options.contains("--value")
    }

    /// Emits the function into a file of its name, with more options that begin with the format.
    pub fn emit(&self, scratch: &Scratch, format: &str, extension: &str) {
        let Self { name, channels, options, .. } = self;
        let emit = format!("network emit - --n {channels} {options} --format {format}");
        scratch.pipe(&format!("{emit} --name {name} -o {name}.{extension}"), self.network).exits(0);
    }

    /// A piece of a harness, with `@name` and `@n` filled in.
    pub fn fill(&self, text: &str) -> String {
        text.replace("@name", &self.name).replace("@n", &self.channels.to_string())
    }

    /// A line for each input, of numbers with a blank after each. Every harness makes its inputs
    /// as this does: from -8 to 7, with many ties, and the same for each case.
    fn expected(&self, shift: i32) -> String {
        let mut state = 1;
        let mut next = || {
            state = state * 75 % 65537;
            state % 16 - 8 + shift
        };
        let line = |_| {
            let mut values = Vec::from_iter((0..self.channels).map(|_| next()));
            (self.model)(&mut values);
            String::from_iter(values.iter().map(|value| format!("{value} "))) + "\n"
        };
        (0..INPUTS).map(line).collect()
    }
}

/// Emits all cases, and returns the pieces of a harness that call them.
pub fn emit_all(
    scratch: &Scratch,
    format: &str,
    extension: &str,
    [in_place, value]: [&str; 2],
) -> String {
    let piece = |case: &Case| {
        case.emit(scratch, format, extension);
        case.fill(if case.returns() { value } else { in_place })
    };
    cases().iter().map(piece).collect()
}

/// A text once for each case.
pub fn for_each(text: &str) -> String {
    cases().iter().map(|case| case.fill(text)).collect()
}

#[track_caller]
pub fn assert_all_right(ran: &Run, shift: i32) {
    let mut rest = ran.stdout.as_str();
    for case in cases() {
        let wrong = || panic!("{} is wrong: {} {}", case.name, case.network, case.options);
        rest = rest.strip_prefix(&case.expected(shift)).unwrap_or_else(wrong);
    }
    assert_eq!(rest, "");
}

pub const STRICT_C: &str = "-std=c99 -Wall -Wextra -pedantic -Wshadow -Wconversion -Werror";

/// The body of a `main` in C or C++ that tries each case on values of type `real_t`.
pub fn c_calls(scratch: &Scratch, format: &str, extension: &str) -> String {
    let start = format!(
        "state = 1;
        for (int input = 0; input < {INPUTS}; input++) {{
            real_t v[@n];
            for (int c = 0; c < @n; c++) v[c] = (real_t)((state = state * 75 % 65537) % 16 - 8);\n"
    );
    let in_place = format!(
        r#"{start} @name(v); for (int c = 0; c < @n; c++) printf("%d ", (int)v[c]); puts(""); }}"#
    );
    let value = format!(r#"{start} printf("%d \n", (int)@name((const real_t *)v)); }}"#);
    format!("int state; {}", emit_all(scratch, format, extension, [&in_place, &value]))
}

/// Writes `main.rs`, which tries each case.
pub fn write_rust(scratch: &Scratch) {
    let in_place = "for mut v in inputs::<@n>() { @name(&mut v); show(&v); }";
    let calls = emit_all(
        scratch,
        "rust",
        "rs",
        [in_place, "for v in inputs::<@n>() { show(&[@name(&v)]); }"],
    );
    let includes = for_each("include!(\"@name.rs\");\n");
    scratch.pipe("network emit - --format rust --name Sort -o odd.rs", FOUR).exits(0);
    let main = format!(
        r#"{includes} include!("odd.rs");
        fn inputs<const N: usize>() -> impl Iterator<Item = [f64; N]> {{
            let mut state = 1;
            let mut next = move |_| {{ state = state * 75 % 65537; f64::from(state % 16 - 8) }};
            (0..{INPUTS}).map(move |_| std::array::from_fn(&mut next))
        }}
        fn show(values: &[f64]) {{ for value in values {{ print!("{{value}} "); }} println!(); }}
        fn main() {{
            {calls}
            let mut v = [f64::NAN, 0.0, -0.0, -1.0];
            Sort(&mut v);
            assert_eq!(format!("{{v:?}}"), "[NaN, -1.0, 0.0, -0.0]");
        }}"#
    );
    scratch.write("main.rs", main);
}
