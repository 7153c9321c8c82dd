//! `network emit`: the code is compiled and run. The tests of the reader read it back.
//!
//! Compilers are slow to start, so each language gets one program with all of [`cases`] in it.

mod c;
mod cpp;
mod data;
mod options;
mod others;

use std::process::Command;

use crate::common::{Run, Scratch};

const FOUR: &str = "0:1,2:3,0:2,1:3,1:2";
const FIVE: &str = "0:3,1:4,0:2,1:3,0:1,2:4,1:2,3:4,2:3";
/// Paeth's median of 9, which has reversed comparators.
const MEDIAN: &str = "1:2,4:5,7:8,0:1,3:4,6:7,1:2,4:5,7:8,0:3,5:8,4:7,3:6,1:4,2:5,4:7,4:2,6:4,4:2";

/// A function to emit, and what it must give for the inputs of its harness.
struct Case {
    name: String,
    channels: usize,
    network: &'static str,
    options: &'static str,
    /// Turns an input into the output, or into the one value that is returned.
    model: fn(&mut Vec<i32>),
}

/// How many inputs a harness tries.
const INPUTS: usize = 300;

fn cases() -> Vec<Case> {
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
    fn returns(&self) -> bool {
        self.options.contains("--value")
    }

    /// Emits the function into a file of its name, with more options that begin with the format.
    fn emit(&self, scratch: &Scratch, format: &str, extension: &str) {
        let Self { name, channels, options, .. } = self;
        let emit = format!("network emit - --n {channels} {options} --format {format}");
        scratch.pipe(&format!("{emit} --name {name} -o {name}.{extension}"), self.network).exits(0);
    }

    /// A piece of a harness, with `@name` and `@n` filled in.
    fn fill(&self, text: &str) -> String {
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
fn emit_all(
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
fn for_each(text: &str) -> String {
    cases().iter().map(|case| case.fill(text)).collect()
}

#[track_caller]
fn assert_all_right(ran: &Run, shift: i32) {
    let mut rest = ran.stdout.as_str();
    for case in cases() {
        let wrong = || panic!("{} is wrong: {} {}", case.name, case.network, case.options);
        rest = rest.strip_prefix(&case.expected(shift)).unwrap_or_else(wrong);
    }
    assert_eq!(rest, "");
}

/// Runs a script in the folder. It must succeed, and warn of nothing.
#[track_caller]
fn shell(scratch: &Scratch, script: &str) -> Run {
    let mut shell = Command::new("sh");
    let ran = Run::of(shell.args(["-ec", script]).current_dir(scratch.path("")), &[]).exits(0);
    assert_eq!(ran.stderr, "", "{script}");
    ran
}

/// The names of the instructions of a function, in assembly for x86-64.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
fn instructions<'a>(assembly: &'a str, function: &str) -> Vec<&'a str> {
    let (_, body) = assembly.split_once(&format!("\n{function}:")).expect(function);
    let lines = body.lines().take_while(|line| !line.contains(".cfi_endproc"));
    lines.filter_map(|line| line.strip_prefix('\t')?.split_whitespace().next()).collect()
}

/// The function neither jumps nor calls, and takes just so many minima and maxima of floats.
#[cfg(all(target_arch = "x86_64", target_os = "linux"))]
#[track_caller]
fn assert_straight(assembly: &str, function: &str, extrema: Option<usize>) {
    let instructions = instructions(assembly, function);
    let count = |starts: [&str; 2]| {
        instructions
            .iter()
            .filter(|name| starts.iter().any(|start| name.starts_with(start)))
            .count()
    };
    assert_eq!(count(["j", "call"]), 0, "{function}: {instructions:?}");
    if let Some(extrema) = extrema {
        assert_eq!(count(["min", "max"]), extrema, "{function}: {instructions:?}");
    }
}
