//! `snsearch find`.

use serde_json::{Value, json};

use crate::common::{Scratch, run};

/// The networks kept on each level for 3 to 8 channels, from arXiv:1405.5754.
const PUBLISHED_LEVELS: [&[u64]; 6] = [
    &[1, 2, 1],
    &[1, 3, 4, 2, 1],
    &[1, 3, 6, 11, 10, 7, 6, 4, 1],
    &[1, 3, 7, 17, 36, 53, 53, 44, 23, 8, 4, 1],
    &[1, 3, 7, 19, 51, 141, 325, 564, 678, 510, 280, 106, 33, 11, 6, 1],
    &[1, 3, 7, 20, 57, 189, 648, 2088, 5703, 11669, 16095, 13305, 6675, 2216, 503, 77, 18, 9, 1],
];

const METHODS: [&str; 2] = ["prune", "bound"];

fn kept(result: &Value) -> Vec<u64> {
    result["levels"].as_array().unwrap().iter().map(|l| l["kept"].as_u64().unwrap()).collect()
}

/// Asserts that the result is optimal, and that its network finishes its problem in place.
fn assert_solves(result: &Value, size: usize) {
    let pairs = |field: &str| -> Vec<[usize; 2]> {
        serde_json::from_value(result.get(field).cloned().unwrap_or(json!([]))).unwrap()
    };
    let runs: Vec<usize> =
        serde_json::from_value(result.get("runs").cloned().unwrap_or(json!([]))).unwrap();
    let n = result["n"].as_u64().unwrap();
    assert_eq!((&result["lower"], &result["upper"]), (&json!(size), &json!(size)), "{result}");
    assert_eq!(pairs("network").len(), size);
    let comparators = [pairs("prefix"), pairs("network")].concat();
    for input in 0..1 << n {
        let mut values: Vec<u64> = (0..n).map(|channel| input >> channel & 1).collect();
        runs.iter().fold(0, |start, run| {
            values[start..start + run].sort();
            start + run
        });
        for &[i, j] in &comparators {
            (values[i], values[j]) = (values[i].min(values[j]), values[i].max(values[j]));
        }
        assert!(values.is_sorted(), "{result}");
    }
}

#[test]
fn pruning_keeps_the_published_numbers_on_any_number_of_threads() {
    let results = [1, 2, 5].map(|threads| {
        run(&format!("find --n 3..8 --json --threads {threads}")).exits(0).json_lines()
    });
    assert_eq!(results[0].iter().map(kept).collect::<Vec<_>>(), PUBLISHED_LEVELS);
    for (result, levels) in results[0].iter().zip(PUBLISHED_LEVELS) {
        assert_solves(result, levels.len());
    }
    assert!(results[1] == results[0] && results[2] == results[0]);
}

#[test]
fn the_first_levels_for_nine_channels_are_the_published_ones() {
    let result = run("find --n 9 --method prune --at-least 10 --json").exits(0).json();
    assert_eq!(kept(&result), [1, 3, 7, 20, 59, 208, 807, 3415, 14343]);
    assert_eq!((&result["lower"], &result["upper"]), (&json!(10), &Value::Null));
}

#[test]
fn the_report_has_the_answer_the_levels_and_a_network() {
    let report = run("find --n 4").exits(0).prints("S(4) = 5\n").prints("An optimal network");
    let rows: Vec<Vec<_>> = report.stdout.lines().map(|l| l.split_whitespace().collect()).collect();
    assert_eq!(rows[2..5], [["level", "generated", "kept"], ["1", "6", "1"], ["2", "5", "3"]]);
    assert_eq!(report.stderr, "");
}

#[test]
fn one_and_two_channels_need_none_and_one() {
    for method in METHODS {
        let results = run(&format!("find --n 1..2 --method {method} --json")).exits(0).json_lines();
        assert_solves(&results[0], 0);
        assert_solves(&results[1], 1);
    }
    run("find --n 1").exits(0).prints("S(1) = 0");
}

#[test]
fn auto_changes_method_above_eight_channels() {
    let results = run("find --n 8..9 --at-least 5 --json").exits(0).json_lines();
    assert_eq!([&results[0]["method"], &results[1]["method"]], METHODS);
}

#[test]
fn at_least_stops_early_or_shows_a_smaller_network() {
    for method in METHODS {
        let find = |k| run(&format!("find --n 5 --method {method} --at-least {k} --json"));
        for k in [0, 1, 7, 9] {
            assert!((k..=9).contains(&find(k).exits(0).json()["lower"].as_u64().unwrap()));
        }
        assert_eq!(find(10).exits(1).json()["network"].as_array().unwrap().len(), 9);
    }
    run("find --n 5 --at-least 7").exits(0).prints("S(5) >= 7\n");
    run("find --n 4..5 --at-least 6").exits(1).prints("fewer than 6").prints("S(5) >= 6");
}

#[test]
fn merging_networks_have_the_published_sizes() {
    for (runs, size) in [("3,3", 6), ("3,4", 8), ("4,3", 8), ("4,4", 9), ("4,5", 12)] {
        for method in METHODS {
            let result = run(&format!("find --runs {runs} --method {method} --json")).exits(0);
            assert_solves(&result.json(), size);
        }
    }
    let report = run("find --runs 2,2").exits(0).prints("runs 2+2) = 3");
    assert!(!report.stdout.contains("S(4)"));
}

#[test]
fn generate_and_prune_takes_every_width() {
    for n in 4..=16 {
        let result = run(&format!("find --n {n} --method prune --at-least 3 --json")).exits(0);
        let pairs = n * (n - 1) / 2;
        let first = json!({"size": 1, "generated": pairs, "kept": 1});
        let second = json!({"size": 2, "generated": pairs - 1, "kept": 3});
        assert_eq!(result.json()["levels"], json!([first, second]));
    }
}

#[test]
fn both_methods_finish_seeded_prefixes_in_place() {
    let (scratch, mut rng) = (Scratch::new(), fastrand::Rng::with_seed(3));
    for _ in 0..12 {
        let n = rng.usize(3..=7);
        let prefix = (0..rng.usize(1..=2 * n)).map(|_| {
            let max = rng.usize(1..n);
            [rng.usize(..max), max]
        });
        scratch.write("prefix", json!(prefix.collect::<Vec<_>>()).to_string());
        let runs = if rng.bool() { format!("--runs 2,{}", n - 2) } else { String::new() };
        let [pruned, bounded] = METHODS.map(|method| {
            let options = format!("--n {n} --prefix prefix --base 0 {runs} --method {method}");
            scratch.run(&format!("find {options} --json")).exits(0).json()
        });
        let size = pruned["lower"].as_u64().unwrap() as usize;
        assert_solves(&pruned, size);
        assert_solves(&bounded, size);
    }
}

#[test]
fn a_prefix_gives_the_width_and_may_sort_already() {
    let scratch = Scratch::new();
    assert_solves(&scratch.pipe("find --prefix - --json", "0:1,2:3").exits(0).json(), 3);
    assert_solves(&scratch.pipe("find --prefix - --json", "0:1,1:2,0:1").exits(0).json(), 0);
}

#[test]
fn impossible_options_are_refused_with_the_cause() {
    let scratch = Scratch::new();
    scratch.write("reversed", "0:1,3:2");
    scratch.write("wide", "0:1,2:5");
    for (options, cause) in [
        ("", "--n"),
        ("--n 17", "1 to 16"),
        ("--n 9..2", "smaller number"),
        ("--runs 3,0", "1 to 16"),
        ("--runs 9,8", "17 channels"),
        ("--n 7 --runs 3,3", "add up to 6"),
        ("--n 4 --prefix reversed", "number 2, 3:2, is reversed"),
        ("--n 4 --prefix wide", "channel 5 is out of range"),
        ("--n 4 --prefix missing", "cannot read missing"),
        ("--n 4 --method prune --from wide", "only the bound search"),
        ("--n 4 --time-limit soon", "such as 90s"),
    ] {
        assert_eq!(scratch.run(&format!("find {options}")).exits(2).says(cause).stdout, "");
    }
}

#[test]
fn the_network_has_the_published_depth_for_its_size() {
    let published = [(5, 3), (9, 5), (12, 5), (16, 6), (19, 6), (25, 7), (29, 8), (35, 8), (39, 9)];
    for (n, (size, depth)) in (4..).zip(published) {
        let bound = if n > 8 { "--at-least 1" } else { "" };
        run(&format!("find --n {n} {bound}"))
            .exits(0)
            .prints(&format!("size {size}, depth {depth})"));
    }
}
