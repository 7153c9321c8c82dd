//! Medians, ranks and the top k: the answers, and how results and certificates name them.

use serde_json::json;

use crate::common::{Scratch, checkout, pipe, run};
use crate::problems::{assert_proves, inputs};

/// For n from 4, and t from 1: the t largest in any order, the t-th largest, the t largest in order.
const KNOWN: [[&[usize]; 3]; 4] = [
    [&[3, 4], &[3, 5], &[3, 5, 5]],
    [&[4, 6], &[4, 7, 7], &[4, 7, 8, 9]],
    [&[5, 8, 8], &[5, 9, 10], &[5, 9, 10, 12]],
    [&[6, 10, 11], &[6, 11, 12, 13], &[6, 11, 12, 15]],
];

#[test]
fn both_methods_give_the_known_sizes() {
    let scratch = Scratch::new();
    for (n, rows) in (4..).zip(KNOWN) {
        let all = inputs(&vec![1; n]);
        for (column, sizes) in rows.into_iter().enumerate() {
            for (t, &size) in (1..).zip(sizes) {
                let rank = n - t;
                let (options, cuts) = match column {
                    0 => (format!("--top {t}"), vec![rank]),
                    1 => (format!("--ranks {rank}"), vec![rank, rank + 1]),
                    _ => (format!("--ranks {rank}..{}", n - 1), (rank..n).collect()),
                };
                assert_proves(&scratch, &format!("--n {n} {options}"), &all, &cuts, size);
            }
        }
    }
}

#[test]
fn a_selection_of_nothing_takes_no_comparator() {
    for (n, options) in [(1, "--median"), (2, "--median"), (4, "--top 4"), (5, "--bottom 5")] {
        assert_proves(&Scratch::new(), &format!("--n {n} {options}"), &inputs(&vec![1; n]), &[], 0);
    }
}

#[test]
fn only_a_problem_with_every_cut_is_called_sorting() {
    let scratch = Scratch::new();
    let median = scratch.run("certify --n 5 --median").exits(0).prints("the median on channel 2");
    let checked = scratch.run("check n5-median.cert").exits(0);
    for report in [median, checked] {
        assert!(!report.prints("size(5 channels, cuts 2,3) = 7").stdout.contains("S(5)"));
    }
    assert_eq!(scratch.run("check n5-median.cert --json").json()["cuts"], json!([2, 3]));
    let both = scratch.run("certify --n 6 --top 1 --ranks 1 --json").exits(0).json();
    assert_eq!(
        [&both["cuts"], &both["certificate"]],
        [&json!([1, 2, 5]), &json!("n6-cuts-1-2-5.cert")]
    );
    run("find --n 3 --median").exits(0).prints("S(3) = 3");
    run("certify --n 5 --median --format sortnetopt").exits(2).says("cuts");
    scratch.run("convert n5-median.cert --format sortnetopt -o bin").exits(2).says("cuts");
}

#[test]
fn what_is_not_there_is_refused() {
    for (options, cause) in [
        ("--ranks 5", "no rank 5"),
        ("--ranks 3..1", "smaller to the larger"),
        ("--ranks a", "expected a rank"),
        ("--top 6", "6 of 5"),
        ("--bottom 0", "0 of 5"),
    ] {
        run(&format!("find --n 5 {options}")).exits(2).says(cause);
    }
}

#[test]
fn a_checkpoint_knows_its_cuts() {
    for method in ["prune", "bound"] {
        let scratch = Scratch::new();
        let job = format!("--n 7 --method {method} --checkpoint saved");
        scratch.run(&format!("find {job} --median --at-least 12")).exits(0);
        scratch.run(&format!("find {job}")).exits(2).says("cuts 3,4");
        scratch.run(&format!("certify {job} --ranks 3 -o proof")).exits(0).says("resuming");
        scratch.run("check proof").exits(0).prints("= 13");
    }
}

#[test]
fn a_selection_converts_and_is_built_on() {
    let scratch = Scratch::new();
    scratch.run("certify --n 6 --median --format text -o log").exits(0);
    assert!(String::from_utf8(scratch.read("log")).unwrap().contains("\ncuts 2,4\n"));
    scratch.run("convert log --format native --derivation -o derived").exits(0);
    for (problem, size) in [("--n 6 --median", 10), ("--n 6", 12), ("--n 7 --median", 13)] {
        scratch.run(&format!("certify {problem} --from derived -o proof")).exits(0);
        assert_eq!(scratch.run("check proof --json").exits(0).json()["lower"], size);
    }
    // What sorting needs says nothing of a selection.
    scratch.run("certify --n 6 --method bound -o sorting").exits(0);
    let found = scratch.run("find --n 6 --median --from sorting --json").exits(0).json();
    assert_eq!(found["lower"], 10);
}

#[test]
fn a_result_and_a_certificate_carry_their_cuts_to_the_network_commands() {
    let result = run("find --n 5 --median --json").exits(0).bytes;
    for source in [result, std::fs::read(checkout("certs/n5-median.cert")).unwrap()] {
        pipe("network verify -", &source).exits(0).prints("median on channel 2");
        pipe("network emit - --format c", &source).exits(0).prints("median5");
    }
}
