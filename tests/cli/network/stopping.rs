//! `network verify` on a network that takes long.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use super::{FOUR, list};
use crate::common::{Scratch, pipe};
use crate::long_runs::send;

#[test]
fn the_time_limit_leaves_the_question_open() {
    let expected = json!({
        "sorts": null, "n": 4, "size": 5, "depth": 3, "redundant": null, "counterexample": null,
        "stopped": "time limit"
    });
    assert_eq!(pipe("network verify - --json --time-limit 0s", FOUR).exits(3).json(), expected);
    pipe("network verify - --time-limit 0s", FOUR).exits(3).prints("not decided");
    pipe("network verify - --time-limit 1h", FOUR).exits(0);
}

#[test]
fn long_work_shows_progress_and_heeds_a_signal() {
    // So many random comparators sort every sample, and no method proves it within minutes.
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..200_000).map(|_| (rng.usize(..110), rng.usize(..110))).filter(|(i, j)| i < j);
    let scratch = Scratch::new();
    scratch.write("hard", list(&Vec::from_iter(random.take(90_000))));
    let mut command = scratch.command("network verify hard --json");
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut lines = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(lines.any(|line| line.unwrap().contains("hard: verifying")));
    send("INT", child.id());
    let output = child.wait_with_output().unwrap();
    let line: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &line["stopped"]), (Some(3), &json!("signal")));
}
