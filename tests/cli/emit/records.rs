//! Functions with `--payload`, `--indices` and `--stable`, held against a stable sort by the standard
//! library. `tests/toolchains` has this file too.
//!
//! A harness reads the keys of each input from the file `inputs`, and gives each key its position as its
//! payload. For each output it prints a line: the key, and then the position if the function tells it.

use std::ops::Range;

use fastrand::Rng;

use super::cases::{FIVE, MEDIAN};
use crate::common::{Run, Scratch};

const MERGE: &str = "0:2,1:3,2:4,1:2,3:4";
const TOP: &str = "0:1,3:4,2:3,3:4,0:4,1:3";

/// How many inputs each function gets.
pub const INPUTS: usize = 200;

/// What a function takes and gives.
#[derive(Clone, Copy, PartialEq)]
pub enum Interface {
    Keys,
    Payload,
    Indices,
    Index,
}

pub struct Function {
    pub name: String,
    pub interface: Interface,
    pub channels: usize,
    network: &'static str,
    runs: &'static [usize],
    options: String,
    /// The channels that are asked for. Each `group` of them holds its values in any order.
    wanted: Range<usize>,
    group: usize,
}

pub fn functions() -> Vec<Function> {
    use Interface::{Index, Indices, Keys, Payload};
    let in_place = [
        (Keys, "--stable"),
        (Payload, "--payload"),
        (Payload, "--payload --stable"),
        (Indices, "--indices"),
        (Indices, "--indices --stable"),
    ];
    let value = [(Index, "--value --indices"), (Index, "--value --indices --stable")];
    let problems: [(_, &[usize], _, _, _, &[_]); 12] = [
        (FIVE, &[1; 5], "", 0..5, 1, &in_place),
        (FIVE, &[1; 5], "--descending", 0..5, 1, &in_place),
        (MERGE, &[2, 3], "--runs 2,3", 0..5, 1, &in_place),
        (MERGE, &[2, 3], "--runs 2,3 --descending", 0..5, 1, &in_place),
        (TOP, &[1; 5], "--top 2 --descending", 0..2, 2, &in_place),
        (MEDIAN, &[1; 9], "--median", 4..5, 1, &in_place),
        ("[]", &[1], "", 0..1, 1, &in_place),
        (MEDIAN, &[1; 9], "--median", 4..5, 1, &value),
        (FIVE, &[1; 5], "--top 1 --descending", 0..1, 1, &value),
        (MERGE, &[2, 3], "--runs 2,3 --ranks 1 --descending", 3..4, 1, &value),
        ("2:0,3:1,4:2,2:1,4:3", &[2, 3], "--runs 2,3 --ranks 1 --descending", 3..4, 1, &value),
        ("[]", &[3], "--runs 3 --ranks 2", 2..3, 1, &value),
    ];
    let mut all = Vec::new();
    for (network, runs, problem, wanted, group, forms) in problems {
        for &(interface, form) in forms {
            let (name, channels) = (format!("net{}", all.len()), runs.iter().sum());
            let (options, wanted) = (format!("--n {channels} {problem} {form}"), wanted.clone());
            all.push(Function { name, interface, channels, network, runs, options, wanted, group });
        }
    }
    all
}

impl Function {
    /// Emits the function into a file of its name.
    pub fn emit(&self, scratch: &Scratch, more: &str, extension: &str) {
        let Self { name, options, .. } = self;
        let more = if self.interface == Interface::Payload { more } else { keys_only(more) };
        let emit = format!("network emit - {options} {more} --name {name} -o {name}.{extension}");
        let ran = scratch.pipe(&emit, self.network).exits(0);
        assert!(!ran.stderr.contains("warning"), "{emit}: {}", ran.stderr);
    }

    fn sort(&self, records: &mut [(f32, usize)]) {
        let sign = if self.options.contains("--descending") { -1.0 } else { 1.0 };
        records.sort_by(|a, b| (sign * a.0).partial_cmp(&(sign * b.0)).unwrap());
    }

    /// Keys with many ties. Those of the two zeros show even without a payload.
    fn inputs(&self, zeros: [f32; 2]) -> impl Iterator<Item = Vec<f32>> {
        let mut rng = Rng::with_seed(1);
        let mut run = move |length: &usize| {
            let key = |_| ([-1.0, zeros[0], zeros[1], 1.0][rng.usize(..4)], 0);
            let mut run = Vec::from_iter((0..*length).map(key));
            self.sort(&mut run);
            run.into_iter().map(|(key, _)| key)
        };
        (0..INPUTS).map(move |_| self.runs.iter().flat_map(&mut run).collect())
    }

    fn assert_right<'a>(&self, input: &[f32], lines: impl Iterator<Item = &'a str>) {
        let mut sorted = Vec::from_iter(input.iter().copied().zip(0..));
        self.sort(&mut sorted);
        let returns = self.interface == Interface::Index;
        let lines = Vec::from_iter(lines.take(if returns { 1 } else { self.channels }));
        let context = format!("{} {}: {input:?} gave {lines:?}", self.name, self.options);
        let mut unused = Vec::from_iter(0..self.channels);
        let record = |line: &&str| {
            let (key, told) = line.split_once(' ').map_or((*line, None), |(a, b)| (a, Some(b)));
            assert_eq!(told.is_none(), self.interface == Interface::Keys, "{context}");
            let key: f32 = key.parse().unwrap();
            let fits = |&c: &usize| {
                input[c].to_bits() == key.to_bits() && told.is_none_or(|told| told == c.to_string())
            };
            (key, unused.remove(unused.iter().position(fits).expect(&context)))
        };
        let output = Vec::from_iter(lines.iter().map(record));
        let output = if returns { &output[..] } else { &output[self.wanted.clone()] };
        let what_counts = |group: &[(f32, usize)]| {
            let identity = |&(key, c): &(f32, usize)| match self.options.contains("--stable") {
                true if self.interface == Interface::Keys => key.to_bits() as usize,
                true => c,
                false => (key + 1.0) as usize,
            };
            let mut group = Vec::from_iter(group.iter().map(identity));
            group.sort_unstable();
            group
        };
        let [got, expected] = [output, &sorted[self.wanted.clone()]]
            .map(|records| Vec::from_iter(records.chunks(self.group).map(what_counts)));
        assert_eq!(got, expected, "{context}");
    }
}

/// The options without the type of a payload, which would ask for one.
fn keys_only(options: &str) -> &str {
    options.split("--payload-type").next().unwrap()
}

/// Emits all functions, and returns what `piece` gives for each, with `@name` and `@n` filled in.
pub fn emit_all(
    scratch: &Scratch,
    more: &str,
    extension: &str,
    piece: impl Fn(&Function) -> String,
) -> String {
    let one = |function: &Function| {
        function.emit(scratch, more, extension);
        piece(function)
            .replace("@name", &function.name)
            .replace("@n", &function.channels.to_string())
    };
    functions().iter().map(one).collect()
}

/// Runs a script that builds and starts a harness, whose keys are floats or have only one zero.
#[track_caller]
pub fn assert_all_right(scratch: &Scratch, script: &str, are_floats: bool) {
    let (functions, zeros) = (functions(), [0.0, if are_floats { -0.0 } else { 0.0 }]);
    let keys = functions.iter().flat_map(|function| function.inputs(zeros)).flatten();
    scratch.write("inputs", String::from_iter(keys.map(|key| format!("{key}\n"))));
    let ran: Run = scratch.shell(script);
    let mut lines = ran.stdout.lines();
    for function in &functions {
        function.inputs(zeros).for_each(|input| function.assert_right(&input, &mut lines));
    }
    assert_eq!(lines.next(), None);
}

/// Writes `main.c`, which is C++ too, for keys of the type `KEY` and payloads of the type `LOAD`.
pub fn write_c(scratch: &Scratch, options: &str, extension: &str) {
    let piece = |function: &Function| {
        let (call, arguments) = match function.interface {
            Interface::Keys => ("@name(v)", r#""%g\n", (double)v[c]"#),
            Interface::Payload => ("@name(v, p)", r#""%g %d\n", (double)v[c], (int)p[c]"#),
            Interface::Indices => ("@name((const KEY *)v, at)", "AT"),
            Interface::Index => ("*at = @name((const KEY *)v)", "AT"),
        };
        let outputs = if function.interface == Interface::Index { "1" } else { "@n" };
        format!(
            "for (int input = 0; input < {INPUTS}; input++) {{
                fill(@n); {call}; for (int c = 0; c < {outputs}; c++) printf({arguments});
            }}\n"
        )
    };
    let calls = emit_all(scratch, options, extension, piece);
    let include = |function: &Function| format!("#include \"{}.{extension}\"\n", function.name);
    let includes = String::from_iter(functions().iter().map(include));
    let main = format!(
        r#"#include <stdio.h>
        {includes}
        #define AT "%g %d\n", (double)v[at[c]], (int)at[c]
        static KEY v[9]; static LOAD p[9]; static size_t at[9];
        static void fill(int n) {{
            double key;
            for (int c = 0; c < n && scanf("%lf", &key) == 1; c++) v[c] = (KEY)key, p[c] = (LOAD)c;
        }}
        int main(void) {{ {calls} }}"#
    );
    scratch.write("main.c", main + "\n");
}

/// Writes `main.rs`.
pub fn write_rust(scratch: &Scratch) {
    let piece = |function: &Function| {
        let body = match function.interface {
            Interface::Keys => {
                r#"let mut v = v; @name(&mut v); for key in v { println!("{key}"); }"#
            }
            Interface::Payload => {
                "let (mut keys, mut p) = (v, std::array::from_fn(|c| c)); @name(&mut keys, &mut p);
                for (key, c) in keys.into_iter().zip(p) { show(key, c); }"
            }
            Interface::Indices => "for c in @name(&v) { show(v[c], c); }",
            Interface::Index => "let c = @name(&v); show(v[c], c);",
        };
        format!(
            r#"include!("@name.rs"); fn try_@name() {{ for v in inputs::<@n>() {{ {body} }} }}"#
        ) + "\n"
    };
    let tries = emit_all(scratch, "", "rs", piece);
    let calls = String::from_iter(functions().iter().map(|one| format!("try_{}(); ", one.name)));
    let main = format!(
        r#"{tries}
        fn inputs<const N: usize>() -> impl Iterator<Item = [f32; N]> {{
            let next = |_| std::io::stdin().lines().next().unwrap().unwrap().parse().unwrap();
            (0..{INPUTS}).map(move |_| std::array::from_fn(next))
        }}
        fn show(key: f32, c: usize) {{ println!("{{key}} {{c}}"); }}
        fn main() {{ {calls} }}"#
    );
    scratch.write("main.rs", main);
}
