//! `network build` and `network improve`.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use serde_json::{Value, json};

use crate::common::{Scratch, pipe, run};
use crate::long_runs::send;

fn measures(result: &Value) -> (u64, u64) {
    (result["size"].as_u64().unwrap(), result["depth"].as_u64().unwrap())
}

/// An insertion sort.
fn bubbles(channels: usize) -> String {
    let pairs = (1..channels).flat_map(|end| (0..end).rev().map(|c| format!("{c}:{}", c + 1)));
    pairs.collect::<Vec<_>>().join(",")
}

#[test]
fn every_kind_of_output_reads_back_with_its_problem() {
    let scratch = Scratch::new();
    for (problem, size, runs, cuts) in [
        ("--n 1", 0, json!(null), json!(null)),
        ("--n 6", 12, json!(null), json!(null)),
        ("--runs 4,3", 8, json!([4, 3]), json!(null)),
        ("--n 5 --median", 7, json!(null), json!([2, 3])),
        ("--runs 3,3 --top 1", 1, json!([3, 3]), json!([5])),
    ] {
        let build = |more: &str| {
            scratch.run(&format!("network build {problem} --trials 8 {more}")).exits(0)
        };
        let (text, json) = (build("").prints("The best network found"), build("--json -o n.json"));
        assert!(!(text.stdout.clone() + &text.stderr).contains("ptimal"));
        build("-o n.txt").prints("Written to n.txt");
        let files = ["n.json", "n.txt"].map(|name| scratch.read(name));
        for written in files.into_iter().chain([text.bytes, json.bytes]) {
            let verdict = pipe("network verify - --json", written).exits(0).json();
            assert_eq!(
                (&verdict["size"], &verdict["runs"], &verdict["cuts"]),
                (&json!(size), &runs, &cuts),
                "{problem}"
            );
        }
    }
}

#[test]
fn a_limit_on_depth_is_kept_or_the_answer_is_no() {
    let shallow = run("network build --n 9 --max-depth 7 --trials 32 --json").exits(0).json();
    assert_eq!(measures(&shallow).1, 7);
    let scratch = Scratch::new();
    scratch.write("kept.txt", "0:1");
    let refused = scratch.run("network build --n 4 --max-depth 2 --trials 8 -o kept.txt").exits(1);
    let refused =
        refused.says("no network of depth 2 or less").says("has depth 3 and 5 comparators");
    assert_eq!((refused.stdout.as_str(), &scratch.read("kept.txt")[..]), ("", &b"0:1"[..]));
}

#[test]
fn where_no_network_is_shallow_enough_the_command_that_decides_is_named() {
    for problem in ["--n 5", "--n 7 --runs 3,4 --median", "--n 6 --ranks 1..2 --bottom 5"] {
        let refused = run(&format!("network build {problem} --max-depth 1 --trials 1")).exits(1);
        refused.says(&format!("`snsearch find --minimize depth {problem}`"));
    }
    for problem in ["--n 5 --median", "--n 6 --top 2", "--n 6 --ranks 0..2"] {
        let built = run(&format!("network build {problem} --trials 1")).bytes;
        let refused = pipe("network improve - --max-depth 1 --trials 1", built).exits(1);
        refused.says(&format!("--minimize depth {problem}`"));
    }
    assert!(!run("network build --n 17 --max-depth 1 --trials 0").exits(1).stderr.contains("find"));
}

#[test]
fn a_descending_network_takes_descending_runs_and_selects_the_same_values() {
    for (problem, size) in
        [("--n 6", 12), ("--runs 2,5", 8), ("--n 5 --median", 7), ("--runs 1,2,4 --top 1", 2)]
    {
        for json in ["", "--json"] {
            let built = run(&format!("network build {problem} --descending --trials 8 {json}"));
            let built = built.exits(0).prints("descending").bytes;
            let verify = format!("network verify - {problem} --descending --json");
            assert_eq!(pipe(&verify, &built).exits(0).json()["size"], size, "{problem}");
            let improved = pipe("network improve - --descending --trials 1", &built).exits(0);
            assert_eq!(pipe(&verify, improved.bytes).exits(0).json()["size"], size, "{problem}");
        }
    }
}

#[test]
fn a_seed_and_a_count_of_trials_fix_the_network() {
    let network = |more: &str| {
        run(&format!("network build --n 11 --trials 9 --json {more}")).exits(0).json()["network"]
            .take()
    };
    assert_eq!(network("--seed 5 --threads 1"), network("--seed 5 --threads 3"));
    assert_ne!(network("--seed 5"), network("--seed 6"));
}

#[test]
fn a_search_that_the_clock_ends_is_repeated_by_its_trials() {
    let timed = run("network build --n 14 --time-limit 100ms --json").exits(0).json();
    let counted =
        run(&format!("network build --n 14 --trials {} --json", timed["trials"])).exits(0);
    assert_eq!(timed, counted.json());
}

#[test]
fn without_time_a_wide_network_is_composed() {
    let built = run("network build --n 100 --time-limit 0 --json -q").exits(0);
    assert_eq!((built.json()["n"].as_u64(), built.stderr.as_str()), (Some(100), ""));
    // Batcher's merge exchange takes 1,077.
    assert!(measures(&built.json()).0 < 1077);
}

#[test]
fn an_interrupted_search_keeps_its_best() {
    let scratch = Scratch::new();
    let mut command = scratch.command("network build --n 20 --time-limit 1h -o best.txt");
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut progress = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(progress.next().unwrap().unwrap().contains("comparators, depth"));
    send("INT", child.id());
    assert_eq!(child.wait().unwrap().code(), Some(3));
    scratch.run("network verify best.txt").exits(0).prints("20 channels");
}

#[test]
fn improving_gives_a_smaller_network_or_one_as_good() {
    let improved = |options: &str, network: &str| {
        pipe(&format!("network improve - --json {options}"), network).exits(0).json()
    };
    assert_eq!(measures(&improved("--trials 8", &bubbles(7))), (16, 6));
    assert_eq!(improved("--trials 8 --median", &bubbles(5))["size"], 7);

    // No construction has 25 comparators for 9 channels, so these come from the file.
    let best = run("network build --n 9 --trials 40 --json").exits(0).json();
    assert_eq!(best["size"], 25);
    let mut padded = best["network"].clone();
    padded.as_array_mut().unwrap().extend([json!([0, 8]), json!([3, 4])]);
    assert_eq!(improved("--trials 0", &padded.to_string())["network"], best["network"]);

    let bitonic = improved("--trials 0", "0:1,3:2,0:2,1:3,0:1,2:3");
    assert_eq!(measures(&bitonic), (5, 3));
    pipe("network verify -", bitonic.to_string()).exits(0);
}

#[test]
fn what_cannot_be_built_or_improved_is_refused() {
    pipe("network improve -", "0:1,1:2").exits(1).says("standard input: the network does not sort");
    for (arguments, cause) in [
        ("", "--n"),
        ("--n 257", "257"),
        ("--n 5 --runs 2,2", "the runs add up to 4"),
        ("--runs 200,200", "the limit is 1 to 256"),
        ("--n 5 --top 6", "cannot select 6 of 5"),
        ("--n 30 --time-limit 1h -o missing/n.txt", "cannot write missing/n.txt"),
        ("--n 4 -o sort.c", "network emit"),
    ] {
        run(&format!("network build {arguments}")).exits(2).says(cause);
    }
}
