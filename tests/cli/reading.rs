//! Reading networks as people keep them.

mod code;

use serde_json::{Value, json};

use crate::common::{Run, Scratch, checkout, pipe, sample};
use crate::network::{FOUR, list, pairs};

const FIXTURES: &str = "tests/fixtures/reading";

/// Runs the command that `index.tsv` has for a file, with more arguments.
fn run_row(file: &str, more: &str) -> Run {
    let index = std::fs::read_to_string(checkout(FIXTURES).join("index.tsv")).unwrap();
    let row = index.lines().find(|row| row.split('\t').next() == Some(file)).expect(file);
    let command = row.split('\t').nth(1).unwrap().strip_prefix("snsearch ").unwrap();
    let mut command = Scratch::new().command(&format!("{command} {more}"));
    Run::of(command.current_dir(checkout(FIXTURES)), &[])
}

/// Each file that `network verify` decides: whether it sorts, its channels, its size, and its note.
const VERDICTS: [(&str, bool, usize, usize, &str); 34] = [
    ("silent-direction-names.txt", false, 4, 5, "turning round"),
    ("silent-direction-names-bitonic.txt", true, 4, 6, "turning round"),
    ("silent-direction-column.csv", false, 4, 5, "turning round"),
    ("silent-if0.h", false, 4, 4, ""),
    ("silent-two-commented.txt", false, 3, 2, ""),
    ("silent-width-field.json", false, 5, 5, ""),
    ("silent-width-title.txt", false, 5, 5, "taking 5 channels from line 1"),
    ("silent-define-first-line.h", true, 4, 5, ""),
    ("silent-count-header.txt", true, 4, 5, "line 1 as the numbers of channels and comparators"),
    ("silent-layer-column.csv", true, 4, 5, "in the order of their layers"),
    ("noted-swap-base-sorts.txt", false, 4, 3, "from 0, as code does"),
    ("refused-indexed-calls.c", true, 4, 5, ""),
    ("refused-extra-arguments.rs", true, 4, 5, ""),
    ("refused-iterator-calls.cpp", true, 3, 3, ""),
    ("refused-whole-function.c", true, 4, 5, ""),
    ("refused-return-list.h", true, 4, 5, ""),
    ("refused-define-one-line.h", true, 4, 5, ""),
    ("refused-space-before-paren.c", true, 3, 3, ""),
    ("refused-go-literal.go", true, 4, 5, ""),
    ("refused-go-struct.go", true, 4, 5, ""),
    ("refused-flat-array.c", true, 4, 5, "two at a time"),
    ("refused-trailing-sentence.txt", true, 4, 5, ""),
    ("refused-html-breaks.html", true, 4, 5, ""),
    ("refused-layer-sets.txt", true, 4, 5, "from 1"),
    ("refused-object-pairs.json", true, 4, 5, ""),
    ("refused-prefix-and-rest.cfg", true, 4, 5, "a prefix of size 2"),
    ("refused-log-cut-short.txt", true, 3, 3, "the last whole record"),
    ("refused-cell-with-newline.csv", true, 3, 3, ""),
    ("missing-median.txt", false, 5, 7, ""),
    ("missing-top-k.txt", false, 4, 4, ""),
    ("missing-descending.txt", false, 4, 5, "reversed"),
    ("missing-65-channels.json", true, 65, 679, ""),
    ("missing-partly-sorted.txt", true, 4, 3, ""),
    ("missing-wrong-depth-field.json", true, 4, 5, "its depth is 3"),
];

#[test]
fn each_sample_gets_its_verdict() {
    for (file, sorts, n, size, note) in VERDICTS {
        let run = run_row(file, "--json").exits(i32::from(!sorts)).says(note);
        let verdict = run.json();
        assert_eq!(
            [&verdict["sorts"], &verdict["n"], &verdict["size"]],
            [&json!(sorts), &json!(n), &json!(size)],
            "{file}"
        );
        let has_note = run.stderr.lines().any(|line| !line.contains("verifying"));
        assert_eq!(has_note, !note.is_empty(), "{file}: {}", run.stderr);
    }
}

#[test]
fn samples_that_do_something_else_than_sort_are_told_so() {
    run_row("missing-median.txt", "").exits(1).prints("the median on channel 2");
    run_row("missing-top-k.txt", "").exits(1).prints("channels 2 and 3");
    run_row("missing-descending.txt", "").exits(1).prints("descending");
    run_row("missing-descending.txt", "--descending").exits(0);
    run_row("missing-partly-sorted.txt", "").exits(0).prints("runs of 3+1");
}

#[test]
fn samples_that_are_not_one_clear_network_are_refused() {
    run_row("silent-first-line-dropped.c", "").exits(2).says("line 1: it calls `order` here");
    run_row("silent-first-line-typo.txt", "").exits(2).says("line 1: `SWAP(O, 1)`");
    let two = "silent-two-channels-lines.txt";
    run_row(two, "").exits(2).says("line 2: 3 comparators").says("line 4: 5 comparators");
    let verdicts = run_row(two, "--pick all --json").exits(1).json_lines();
    let summary = |verdict: &Value| json!([verdict["sorts"], verdict["n"], verdict["size"]]);
    assert_eq!(
        Vec::from_iter(verdicts.iter().map(summary)),
        [json!([false, 4, 3]), json!([true, 4, 5])]
    );
}

#[test]
fn samples_serve_as_prefixes() {
    for (file, prefix) in
        [("silent-width-config.cfg", "0:1,2:3"), ("noted-swap-base.txt", "1:2,3:4")]
    {
        let result = run_row(file, "--json").exits(0).json();
        assert!(result["n"] == 5 && result["upper"] == 7, "{result}");
        assert_eq!(list(&pairs(&result["prefix"])), prefix);
    }
}

/// The network that a text holds, with its runs and cuts.
fn as_json(text: impl AsRef<[u8]>, options: &str) -> Value {
    pipe(&format!("network emit - --format json {options}"), text).exits(0).json()
}

#[test]
fn the_samples_for_emit_and_for_long_work_are_read() {
    let code = run_row("emit-typedef-float.txt", "").exits(0).stdout;
    assert_eq!(as_json(code, ""), as_json(FOUR, ""));
    let text = std::fs::read(checkout(FIXTURES).join("slow-shellsort64.json")).unwrap();
    let network = as_json(text, "");
    assert!(network["n"] == 64 && network["size"] == 724);
}

#[test]
fn every_sample_is_in_a_test() {
    let index = std::fs::read_to_string(checkout(FIXTURES).join("index.tsv")).unwrap();
    for file in index.lines().skip(1).filter_map(|row| row.split('\t').next()) {
        assert!(include_str!("reading.rs").contains(&format!("\"{file}\"")), "{file}");
    }
}

#[test]
fn a_network_is_picked_by_number_by_name_or_as_the_last() {
    let text = "void sort2(int *v) { SWAP(0, 1); }\n\
                void slow(int *v) { for (;;) SWAP(0, 1); }\n\
                void sort3(int *v) { SWAP(0, 1); SWAP(1, 2); SWAP(0, 1); }\n";
    let verify = |options| pipe(&format!("network verify - {options}"), text);
    let listing = verify("").exits(2).says("1: sort2, line 1: 1 comparator");
    listing.says("2: slow, line 2: cannot be read").says("3: sort3, line 3: 3 comparators");
    for pick in ["--pick 3", "--pick last", "--pick sort3"] {
        verify(pick).exits(0).prints("3 channels");
    }
    verify("--pick slow").exits(2).says("line 2: this comparator depends on a loop");
    let all = verify("--pick all").exits(2).says("network 2 (slow, line 2)");
    all.prints("network 1 (sort2, line 1): sorts").prints("network 3 (sort3, line 3): sorts");
    let lines = verify("--pick all --json").exits(2).json_lines();
    assert!(lines.len() == 3 && lines[1]["error"].as_str().unwrap().contains("a loop"));
    verify("--pick sort4").exits(2).says("no network is named `sort4`");
    verify("--pick 0").exits(2).says("a number from 1");
    pipe("network draw - --pick all", text).exits(2).says("--pick all goes with network verify");
}

#[test]
fn stated_runs_and_cuts_hold_unless_the_options_name_others() {
    let median = r#"{"n":3,"cuts":[1],"network":[[0,1],[0,2]]}"#;
    pipe("network verify -", median).exits(0);
    pipe("network verify - --median", median).exits(1);
    pipe("network verify - --bottom 1 --channels 4", median).exits(1);
    let merger = "# runs: 2,2\n0:2,1:3,1:2";
    pipe("network verify -", merger).exits(0).prints("runs of 2+2");
    pipe("network verify - --channels 5", merger).exits(2).says("add up to 4");
    pipe("network verify - --channels 5 --runs 2,2,1", merger).exits(1);
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_of_the_fixtures_with_the_samples() {
    for entry in ["reading", "code"].into_iter().flat_map(|name| sample(name).read_dir().unwrap()) {
        let path = entry.unwrap().path();
        let copy = checkout("tests/fixtures").join(path.strip_prefix(sample("")).unwrap());
        assert_eq!(
            std::fs::read(&path).unwrap(),
            std::fs::read(copy).unwrap(),
            "{}",
            path.display()
        );
    }
}
