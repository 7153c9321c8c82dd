//! Source code is judged by what it gives back, and the verdict says what was assumed.

use serde_json::Value;

use super::as_json;
use crate::common::{Run, Scratch, checkout, pipe};
use crate::network::{FOUR, list, pairs};

const MEDIAN: &str = "0:1,2:3,0:2,1:3,2:4,1:2,2:4";

/// Each row of `tests/fixtures/code/index.tsv`: the file, its exit code, and words of its report.
const RESULTS: &str = "\
silent-returns-other-channel.c | 1 | 5 channels, 7 comparators | returns channel 3
silent-stores-other-channel.c | 1 | 5 channels, 7 comparators | stores channel 3
silent-returns-input.c | 2 | line 6: the result of this comparator goes nowhere
silent-mean-of-wrong-pair.c | 1 | 5 channels, 7 comparators | the mean of channels 2 and 3
wrong-median-returned-from-channel-0.c | 0 | 5 channels, 7 comparators | returns channel 0
silent-fill-loop-short.c | 2 | has not been given a value
silent-memcpy-count.c | 2 | has not been given a value
silent-swaps-pointers.cpp | 2 | line 4: this exchanges two pointers
silent-comma-is-no-tuple.c | 2 | line 2: a comma makes no tuple
silent-functor-by-value.cpp | 2 | line 4: `cswap` changes only a copy
silent-functor-descends.cpp | 1 | 4 channels, 5 comparators | descending order
silent-default-greater.cpp | 1 | 4 channels, 5 comparators | descending order
silent-operator-less-slip.cpp | 2 | line 4: a value is compared with itself
silent-vector-by-value.cpp | 2 | goes nowhere
silent-scalars-by-value.c | 2 | goes nowhere
silent-array-by-value.go | 2 | goes nowhere
silent-deref-copy.rs | 2 | goes nowhere
silent-clone-argument.rs | 2 | channel 1 does not end there
silent-capture-by-copy.cpp | 2 | goes nowhere
silent-helper-alias-by-value.cpp | 2 | line 7: `cs` changes only a copy of `v`
silent-memcpy-never-back.c | 2 | goes nowhere
silent-memcpy-back-short.c | 2 | channel 1 does not end there
silent-copy-back-loop-short.c | 2 | channel 3 does not end there
silent-out-for-inout.glsl | 2 | line 1: `a` is `out`
silent-set-has-no-order.py | 2 | line 1: a set has no order
silent-table-declared-short.c | 2 | line 1: the list is longer than it is declared
trusted-table-loop-short.c | 1 | 4 channels, 4 comparators
trusted-length-check-slip.c | 0 | assumed: `n<=4` at line 3 does not hold
silent-one-bit-wire.v | 2 | only 1 of the 8 bits
silent-sensitivity-list.v | 2 | line 3: this block reads `x3`
refused-pixel-loop.c | 0 | 5 channels, 7 comparators | assumed: a loop at line 3
refused-switch-on-size.c | 0 | 2 channels, 1 comp | 3 channels, 3 comp | 4 channels, 5 comp
refused-half-comparators.cpp | 0 | 3 channels, 3 comparators
refused-one-output.v | 0 | 3 channels, 3 comparators
refused-reloaded-slot.glsl | 0 | 5 channels, 7 comparators
hidden-by-caller.cpp | 0 | 4 channels, 5 comparators | assumed: `order`
refused-pasted-name.h | 0 | 4 channels, 5 comparators
refused-late-macro.h | 0 | 4 channels, 5 comparators
refused-var-block.go | 0 | 3 channels, 3 comparators | 4 channels, 5 comparators
refused-qualified-template-call.cpp | 0 | 4 channels, 5 comparators
misread-layers-as-networks.zig | 2 | Zig, a language that is not read
refused-page-with-prose.html | 0 | 4 channels, 5 comparators
refused-code-in-string.py | 0 | 3 channels, 3 comparators
unclear-parameters-on-next-line.v | 2 | the module `order` is not defined
unclear-stray-semicolon.c | 2 | line 1: this `if` ends at its semicolon
unclear-macro-without-braces.c | 2 | line 1: without braces
unclear-swap-by-value.c | 2 | line 1: `swap` changes only a copy
unclear-line-of-call-not-helper.c | 2 | line 3: this takes a value that an earlier comparator
refused-argsort.c | 0 | 4 channels, 5 comparators | assumed: the key
refused-subslice.rs | 0 | 4 channels, 5 comparators
own-descending-output.txt | 0 | descending order: 4 channels, 5 comparators
pick-all-stops-at-dispatcher.c | 0 | (sort3, line 2): sorts | (sort4, line 3): sorts | (sort_small
unclear-switch-blames-macro.cpp | 0 | 3 channels, 3 comparators
unclear-julia.jl | 2 | Julia, a language that is not read
refused-left-neighbour.c | 0 | 3 channels, 3 comparators
refused-reversed-on-variables.c | 0 | 9 channels, 19 comparators
silent-harmless-name.c | 2 | line 4: `reverse_and_log` is not defined
silent-undefined-key.c | 2 | compares by `data`
released-comment-with-a-width.txt | 0 | 4 channels, 5 comparators
released-data-width.txt | 0 | 4 channels, 5 comparators
released-row-numbers.csv | 0 | 4 channels, 5 comparators
released-other-pairs.json | 0 | 4 channels, 5 comparators
reversed-rank.txt | 0 | rank 1 on channel 1";

#[test]
fn every_sample_gives_its_right_result() {
    let folder = checkout("tests/fixtures/code");
    let index = std::fs::read_to_string(folder.join("index.tsv")).unwrap();
    for row in index.lines().skip(1).map(|row| Vec::from_iter(row.split('\t'))) {
        let result = RESULTS.lines().find(|line| line.starts_with(row[0])).expect(row[0]);
        let result = Vec::from_iter(result.split(" | "));
        let mut command =
            Scratch::new().command(&format!("network verify {} {} --quiet", row[0], row[1]));
        let run = Run::of(command.current_dir(&folder), &[]).exits(result[1].parse().unwrap());
        let report = run.stdout + &run.stderr;
        assert!(result[2..].iter().all(|words| report.contains(words)), "{}: {report}", row[0]);
        assert!(result[1] != "2" || report.contains("line "), "{report}");
    }
}

#[test]
fn the_verdict_names_its_code_and_what_it_assumed() {
    let code = "float middle(float *v) {\nSWAP(0, 1); SWAP(1, 2);\nSWAP(0, 1); return v[1]; }";
    let verdict = pipe("network verify - --median --json --quiet", code).exits(0).json();
    assert!(verdict["name"] == "middle" && verdict["outputs"][0] == 1, "{verdict}");
    assert_eq!(verdict["lines"].to_string(), "[2,3]");
    let assumed = verdict["assumed"].to_string();
    assert!(assumed.contains("`SWAP`") && assumed.contains("`float`"), "{assumed}");
    assert!(pipe("network verify - --json", FOUR).exits(0).json().get("assumed").is_none());
    pipe("network emit - --format list", code).exits(0).says("assumed: `SWAP`");
}

#[test]
fn the_problem_is_asked_of_what_code_gives_back() {
    let sorted =
        "def f(w):\n    v = list(w)\n    cs(v,0,1); cs(v,2,3); cs(v,0,2); cs(v,1,3); cs(v,1,2)\n";
    for (result, options, code) in [
        ("v", "", 0),
        ("v[1]", "", 1),
        ("v[1]", "--ranks 1", 0),
        ("v[1]", "--ranks 1 --standardize", 0),
        ("v[1]", "--ranks 2", 1),
        ("v[1]", "--median", 1),
        ("(v[1] + v[2]) / 2", "--median", 0),
        ("(v[1] + v[2]) / 2", "--ranks 1,2", 1),
        ("(v[0] + v[2]) / 2", "--median", 1),
        ("v[3], v[2]", "--top 2", 0),
        ("v[3], v[2]", "--ranks 2,3", 1),
        ("v[3], v[2]", "--ranks 2,3 --descending", 0),
        ("v[:3]", "", 1),
        ("v[:3]", "--bottom 3", 0),
        ("w", "", 2),
    ] {
        pipe(&format!("network verify - {options}"), format!("{sorted}    return {result}\n"))
            .exits(code);
    }
}

#[test]
fn a_median_from_another_channel_is_emitted_and_improved() {
    let code =
        std::fs::read(checkout("tests/fixtures/code/wrong-median-returned-from-channel-0.c"))
            .unwrap();
    for command in ["emit - --format c", "improve - --trials 1"] {
        let written =
            pipe(&format!("network {command} --median"), &code).exits(0).says("untangling");
        pipe("network verify -", written.stdout).exits(0).prints("the median on channel 2");
    }
}

/// Every format with every option that changes its code.
const FORMATS: [&str; 25] = [
    "c",
    "c --type float --inline",
    "c --type real_t --name order",
    "c --payload",
    "c --type float --payload-type double",
    "c --type __m256i --min _mm256_min_epu8 --max _mm256_max_epu8",
    "c --min lesser --max greater_of",
    "cpp",
    "cpp --payload",
    "cpp --min std::min --max std::max",
    "rust",
    "rust --payload",
    "rust --type uint8x16_t --min vminq_u8 --max vmaxq_u8",
    "rust --type u8 --min crate::low --max crate::high",
    "python",
    "python --name min3",
    "python --payload",
    "verilog",
    "verilog --signed",
    "verilog --pipeline",
    "verilog --payload --pipeline",
    "glsl",
    "glsl --type vec3",
    "json",
    "list",
];

/// Comparators on different channels may change places, as they do in a pipeline.
fn by_channel(network: &Value) -> Vec<Vec<(usize, usize)>> {
    let comparators = pairs(&network["network"]);
    let on = |channel| {
        comparators.iter().copied().filter(|&(i, j)| i == channel || j == channel).collect()
    };
    (0..network["n"].as_u64().unwrap() as usize).map(on).collect()
}

fn random(n: usize, size: usize, rng: &mut fastrand::Rng) -> String {
    let pair = |_| Some(rng.usize(..n)).map(|i| (i, (i + rng.usize(1..n)) % n));
    format!("# channels: {n}\n{}", list(&Vec::from_iter((0..size).filter_map(pair))))
}

#[test]
fn every_format_of_emit_reads_back_as_the_same_network() {
    let rng = &mut fastrand::Rng::with_seed(1);
    for (text, options) in [
        (FOUR.into(), "--descending"),
        ("0:2,1:3,1:2".into(), "--runs 2,2"),
        (MEDIAN.into(), "--median"),
        ("# channels: 1".into(), ""),
        (random(2, 1, rng), ""),
        (random(7, 30, rng), "--base 0"),
        (random(256, 40, rng), "--base 0 --runs 250,1x6 --top 3"),
    ] {
        let expected = as_json(&text, options);
        for format in FORMATS {
            let code = pipe(&format!("network emit - --format {format} {options}"), &text).exits(0);
            let read = as_json(&code.stdout, "");
            let is_same = |field: &str| read[field] == expected[field];
            let keeps_order = format.contains("pipeline") || is_same("network");
            assert!(
                keeps_order && ["n", "runs", "cuts"].into_iter().all(is_same),
                "{}{read}",
                code.stdout
            );
            assert_eq!(by_channel(&read), by_channel(&expected), "{}", code.stdout);
        }
    }
}

#[test]
fn all_that_emit_writes_verifies_with_no_option_and_no_assumed_helper() {
    for (text, options) in [
        (FOUR, "--descending"),
        (FOUR, "--top 1 --descending"),
        (MEDIAN, "--median --value"),
        (FOUR, "--bottom 1 --value --descending"),
        ("0:2,1:3,1:2", "--runs 2,2 --ranks 1 --value --descending"),
        ("0:2,1:3,1:2", "--runs 2,2 --top 1 --value"),
        ("0:1,2:3,0:2,1:3,1:2,3:0", "--ranks 1"),
    ] {
        let has_value =
            |format: &&str| !["payload", "json", "list"].iter().any(|word| format.contains(word));
        for format in
            FORMATS.into_iter().filter(|format| !options.contains("value") || has_value(format))
        {
            let code =
                pipe(&format!("network emit - --format {format} {options}"), text).exits(0).stdout;
            let report = pipe("network verify -", &code).exits(0).stdout;
            let is_callers = format.contains("lesser") || format.contains("crate");
            assert_eq!(report.contains("not defined"), is_callers, "{code}{report}");
        }
    }
}

#[test]
fn indices_and_a_stable_order_are_read_rightly_or_refused() {
    let rng = &mut fastrand::Rng::with_seed(2);
    for text in ["0:1".into(), "1:0".into(), FOUR.into(), random(3, 2, rng), random(5, 9, rng)] {
        let expected = as_json(&text, "--base 0");
        for format in ["c", "cpp", "rust", "python", "verilog"] {
            for option in ["--indices", "--stable"] {
                let code =
                    pipe(&format!("network emit - --base 0 --format {format} {option}"), &text)
                        .exits(0);
                let read = pipe("network emit - --format json", &code.stdout);
                match read.code {
                    Some(0) => assert_eq!(
                        by_channel(&read.json()),
                        by_channel(&expected),
                        "{}",
                        code.stdout
                    ),
                    _ => _ = read.exits(2).says("line "),
                }
            }
        }
    }
}

#[test]
fn verify_improve_and_emit_agree_on_networks_with_reversed_comparators() {
    const PROBLEMS: [&str; 8] = [
        "",
        "--median",
        "--ranks 1",
        "--ranks 2",
        "--ranks 1..2",
        "--top 1",
        "--bottom 2",
        "--runs 2,2 --ranks 1",
    ];
    let (rng, mut solved) = (&mut fastrand::Rng::with_seed(3), 0);
    for round in 0..96 {
        // A sorter between a few other comparators solves some of the problems.
        let [before, after] = [2, 1 + round % 2].map(|size| random(4, size, rng));
        let text = format!("{before},{},{}", FOUR.trim(), after.lines().last().unwrap());
        let options = PROBLEMS[round / 12];
        let solves = pipe(&format!("network verify - {options}"), &text).code == Some(0);
        let improved =
            pipe(&format!("network improve - --trials 1 {options}"), &text).exits((!solves).into());
        let emitted = pipe(&format!("network emit - --format python {options}"), &text).exits(0);
        assert_eq!(emitted.stderr.contains("warning"), !solves, "{text} {options}");
        if solves {
            let list = pipe(&format!("network emit - --format json {options}"), &text).exits(0);
            for written in [improved, emitted, list] {
                pipe("network verify -", written.stdout).exits(0);
            }
        }
        solved += usize::from(solves);
    }
    assert!((25..75).contains(&solved), "{solved}");
}

/// Verifies a text with at most 1 GB of address space.
fn verify_in_little_memory(text: &str) -> Run {
    let scratch = Scratch::new();
    scratch.write("large.c", text);
    let script = format!(
        "ulimit -v 1000000; exec '{}' network verify large.c --threads 1",
        env!("CARGO_BIN_EXE_snsearch")
    );
    Run::of(
        std::process::Command::new("sh").args(["-c", &script]).current_dir(scratch.path("")),
        &[],
    )
}

#[test]
fn macros_that_multiply_are_refused_in_little_memory() {
    for padding in [0, 110_000] {
        let (a, b, rest) = ("x ".repeat(3000), "A ".repeat(3000), "y ".repeat(padding));
        let nest = format!("{}z{}", "W(B,".repeat(40), ")".repeat(40));
        let text = format!("#define A {a}\n#define B {b}\n#define W(x,y) x y\n{nest};\n{rest};");
        verify_in_little_memory(&text).exits(2).says("line 4: the code is too long");
    }
}

#[test]
fn a_flood_of_conditions_is_refused_at_its_start() {
    let text = String::from_iter((0..100_000).map(|k| format!("#ifdef A{k}\n#endif\n")));
    let run = verify_in_little_memory(&text).exits(2).says("too many conditions");
    let line: usize =
        run.stderr.split("line ").nth(1).unwrap().split(':').next().unwrap().parse().unwrap();
    assert!(line < 1000, "{line}");
}
