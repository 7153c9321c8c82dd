//! The data formats carry the problem, to `verify` and to `emit` itself.

use serde_json::json;

use super::cases::{FOUR, MEDIAN};
use crate::common::pipe;

#[test]
fn data_states_the_problem() {
    let emit =
        |format| pipe(&format!("network emit - --runs 2,2 --top 1 --format {format}"), "1:3");
    let expected =
        json!({"n": 4, "runs": [2, 2], "cuts": [3], "size": 1, "depth": 1, "network": [[1, 3]]});
    assert_eq!(emit("json --n 4 --base 0").exits(0).json(), expected);
    let list = "# channels: 4\n# runs: 2,2\n# cuts: 3\n# order: descending\n2:0\n";
    assert_eq!(emit("list --n 4 --base 0 --descending").exits(0).stdout, list);
    assert_eq!(pipe("network emit - --format list", FOUR).stdout, "0:1,2:3\n0:2,1:3\n1:2\n");
}

#[test]
fn verify_agrees_on_what_descending_means() {
    for (network, options) in [
        (FOUR, ""),
        ("0:2,1:2,0:1", "--runs 2,1"),
        ("0:1,1:2,2:3", "--top 1"),
        ("0:2,0:3", "--runs 2,1,1 --bottom 1"),
        (MEDIAN, "--median"),
    ] {
        let emit = "network emit - --format json --descending";
        let turned = pipe(&format!("{emit} {options}"), network).exits(0);
        assert!(!turned.stderr.contains("warning"), "{}", turned.stderr);
        pipe("network verify - --descending", &turned.bytes).exits(0);
        assert_eq!(pipe(emit, &turned.bytes).exits(0).json(), turned.json());
    }
}

#[test]
fn a_file_carries_its_rank_to_a_value() {
    let carried = pipe("network emit - --format json --median", MEDIAN).exits(0).stdout;
    pipe("network emit - --format c --value", carried)
        .exits(0)
        .prints("int median9(const int v[9])");
}
