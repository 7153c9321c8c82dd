//! `network verify` on selections, and in descending order.

use serde_json::{Value, json};

use super::{FOUR, list, output_of, pairs};
use crate::common::{Scratch, pipe, sample};

const MEDIAN_OF_FIVE: &str = "0:1,2:3,0:2,1:3,2:4,1:2,2:4";
const DESCENDING: &str = "1:0,3:2,2:0,3:1,2:1";

fn verify(options: &str, network: &str, exit: i32) -> Value {
    pipe(&format!("network verify - --json {options}"), network).exits(exit).json()
}

#[test]
fn a_network_that_does_not_sort_is_told_what_it_selects() {
    let report = pipe("network verify -", MEDIAN_OF_FIVE).exits(1);
    report.prints("does not sort").prints("but it puts the median on channel 2\n");
    let selects = json!({
        "cuts": [2, 3], "channels": [[0, 1], [2], [3, 4]], "text": "puts the median on channel 2"
    });
    assert_eq!(verify("", MEDIAN_OF_FIVE, 1)["selects"], selects);
    pipe("network verify -", "0:1,2:3,0:3,1:2").exits(1).prints("2 largest on channels 2 and 3");
    // The same median, with channels 2 and 4 exchanged.
    let moved = "0:1,4:3,0:4,1:3,4:2,1:4,4:2";
    pipe("network verify -", moved).exits(1).prints("puts the median on channel 4");
    pipe("network verify - --median", moved).exits(1).prints("puts the median on channel 4");
    pipe("network verify - --median --standardize", moved).exits(0);
}

#[test]
fn a_selection_decides_the_exit_code_and_sorts_keeps_its_meaning() {
    let fields =
        |line: Value| json!([line["sorts"], line["solves"], line["cuts"], line["redundant"]]);
    assert_eq!(fields(verify("--median", MEDIAN_OF_FIVE, 0)), json!([false, true, [2, 3], []]));
    assert_eq!(fields(verify("--top 1", FOUR, 0)), json!([true, true, [3], [2, 4]]));
    pipe("network verify - --top 1", FOUR)
        .prints("puts the largest value")
        .prints("in fact it sorts");

    let failed = verify("--ranks 1", MEDIAN_OF_FIVE, 1);
    let mut input: Vec<u8> = serde_json::from_value(failed["counterexample"].clone()).unwrap();
    let network = [(0, 1), (2, 3), (0, 2), (1, 3), (2, 4), (1, 2), (2, 4)];
    let output = output_of(&network, input.clone());
    input.sort_unstable();
    assert!(failed["solves"] == false && output[1] != input[1]);
    pipe("network verify - --ranks 5", MEDIAN_OF_FIVE).exits(2).says("no rank 5");
}

#[test]
fn a_median_says_nothing_of_the_other_channels() {
    // The median of five, with channels 0 and 4 exchanged.
    let network = "4:1,2:3,4:2,1:3,2:0,1:2,2:0";
    verify("--median", network, 0);
    verify("--top 2 --bottom 2", network, 1);
    let report = pipe("network verify - --ranks 1", "3:1,2:0,3:2,1:0,1:2").exits(0);
    assert!(report.stdout.starts_with("puts the value of rank 1 on channel 1 for all inputs"));
}

#[test]
fn a_result_and_a_certificate_carry_their_cuts() {
    let scratch = Scratch::new();
    let result = scratch.run("certify --n 5 --median -o proof --json").exits(0).stdout;
    assert_eq!(verify("", &result, 0)["cuts"], json!([2, 3]));
    scratch.run("network verify proof").exits(0).prints("puts the median on channel 2");
    scratch.run("network verify proof --ranks 0..4").exits(1).prints("does not sort");
    scratch.run("network draw proof").exits(0).prints("▶");
}

#[test]
fn descending_order_is_recognised_and_can_be_asked_for() {
    pipe("network verify -", DESCENDING).exits(1).prints("sorts in descending order");
    assert_eq!(verify("", DESCENDING, 1)["in_other_order"], true);
    let line = verify("--descending", DESCENDING, 0);
    assert!(line["sorts"] == true && line["descending"] == true);
    pipe("network verify - --descending", FOUR).exits(1).prints("passes without --descending");

    let insert_last = "3:2,2:1,1:0";
    verify("--descending --runs 3,1", insert_last, 0);
    verify("--descending --runs 1,3", insert_last, 1);
    pipe("network verify - --runs 3,1", insert_last).exits(1).prints("sorts in descending order");
    let report = pipe("network verify - --descending --top 1", insert_last).exits(0);
    report.prints("puts the largest value on channel 0");
    verify("--descending --bottom 1", insert_last, 1);
}

#[test]
#[ignore = "reads $SAMPLES"]
fn conformance_of_the_published_medians() {
    for name in ["Median_9_19_7", "Median_10_22_8", "Median_11_25_11", "Median_25_85_16"] {
        let text = std::fs::read_to_string(sample(&format!("networks/sorterhunter/{name}.json")));
        let text = text.unwrap();
        assert_eq!(verify("--median", &text, 0)["redundant"], json!([]), "{name}");
        let published: Value = serde_json::from_str(&text).unwrap();
        let (n, whole) = (published["N"].as_u64().unwrap() as usize, pairs(&published["nw"]));
        for position in 0..whole.len() {
            let rest = [&whole[..position], &whole[position + 1..]].concat();
            let line = verify(&format!("--median --channels {n} --base 0"), &list(&rest), 1);
            let input: Vec<u8> = serde_json::from_value(line["counterexample"].clone()).unwrap();
            let middle = |values: &[u8]| values[(n - 1) / 2] + values[n / 2];
            let mut sorted = input.clone();
            sorted.sort_unstable();
            assert_ne!(middle(&output_of(&rest, input)), middle(&sorted), "{name} at {position}");
        }
    }
}
