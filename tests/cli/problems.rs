//! `--runs` and `--prefix`: the answers, the networks, and the certificates that name the problem.

use std::collections::{BTreeSet, HashSet};

use fastrand::Rng;

use crate::common::{Scratch, pipe, run};
use crate::network::{list, output_of, pairs};

const METHODS: [&str; 2] = ["prune", "bound"];

type Vectors = BTreeSet<Vec<u8>>;

/// Every 0/1 input that consists of sorted runs of these lengths.
pub fn inputs(runs: &[usize]) -> Vectors {
    runs.iter().fold(Vectors::from([vec![]]), |heads, &run| {
        let tails = (0..=run).map(|ones| [vec![0; run - ones], vec![1; ones]].concat());
        tails.flat_map(|tail| heads.iter().map(move |head| [&head[..], &tail].concat())).collect()
    })
}

fn outputs(comparators: &[(usize, usize)], inputs: &Vectors) -> Vectors {
    inputs.iter().map(|input| output_of(comparators, input.clone())).collect()
}

/// Whether no vector has a 1 below a cut and a 0 above it.
fn makes(cuts: &[usize], vectors: &Vectors) -> bool {
    let holds = |v: &[u8], cut: usize| !(v[..cut].contains(&1) && v[cut..].contains(&0));
    vectors.iter().all(|vector| cuts.iter().all(|&cut| holds(vector, cut)))
}

fn comparators(n: usize) -> Vec<(usize, usize)> {
    (0..n).flat_map(|j| (0..j).map(move |i| (i, j))).collect()
}

/// The fewest comparators that make these cuts, by trying all networks in order of size.
fn brute_force(n: usize, vectors: &Vectors, cuts: &[usize]) -> usize {
    let (mut seen, mut level, mut size) = (HashSet::new(), vec![vectors.clone()], 0);
    while !level.iter().any(|set| makes(cuts, set)) {
        let next =
            level.iter().flat_map(|set| comparators(n).into_iter().map(|c| outputs(&[c], set)));
        (level, size) = (next.filter(|set| seen.insert(set.clone())).collect(), size + 1);
    }
    size
}

/// With each method, the search and the check of its certificate give `size`, and a network of that
/// size that makes the cuts of `vectors` on the channels as they are.
pub fn assert_proves(
    scratch: &Scratch,
    problem: &str,
    vectors: &Vectors,
    cuts: &[usize],
    size: usize,
) {
    for method in METHODS {
        let search = format!("certify {problem} --method {method} -o proof --json");
        for command in [&search, "check proof --json"] {
            let result = scratch.run(command).exits(0).json();
            let network = pairs(&result["network"]);
            assert!(result["lower"] == size && result["upper"] == size, "{search}: {result}");
            assert!(network.len() == size && network.iter().all(|(i, j)| i < j), "{result}");
            assert!(makes(cuts, &outputs(&network, vectors)), "{search}: {result}");
        }
    }
}

#[test]
fn merging_takes_the_published_numbers() {
    for (a, b, size) in
        [(1, 1, 1), (3, 3, 6), (3, 4, 8), (4, 3, 8), (4, 4, 9), (4, 5, 12), (5, 5, 13)]
    {
        let cuts = Vec::from_iter(1..a + b);
        assert_proves(&Scratch::new(), &format!("--runs {a},{b}"), &inputs(&[a, b]), &cuts, size);
    }
}

#[test]
fn prefixes_runs_and_cuts_agree_with_brute_force() {
    let (scratch, mut rng, mut sizes) = (Scratch::new(), Rng::with_seed(1), BTreeSet::new());
    for case in 0..120 {
        let n = rng.usize(3..=5) + case % 2;
        let mut runs = vec![1; n];
        while case % 2 == 1 && runs.len() > rng.usize(2..4) {
            let at = rng.usize(1..runs.len());
            runs[at - 1] += runs.remove(at);
        }
        let prefix = Vec::from_iter((0..rng.usize(1..8)).flat_map(|_| rng.choice(comparators(n))));
        scratch.write("prefix", list(&prefix));
        let mut problem = format!("--n {n} --prefix prefix");
        if runs.len() < n {
            problem += &String::from_iter(runs.iter().map(|run| format!(" --runs {run}")));
        }
        let vectors = outputs(&prefix, &inputs(&runs));
        let mut cuts = Vec::from_iter(1..n);
        if case >= 50 {
            let (top, bottom, rank) = (rng.usize(1..n), rng.usize(1..n), rng.usize(..n));
            let choices = [
                (format!(" --top {top}"), vec![n - top]),
                (format!(" --bottom {bottom}"), vec![bottom]),
                (format!(" --ranks {rank}"), vec![rank, rank + 1]),
                (" --median".into(), vec![(n - 1) / 2, n / 2 + 1]),
            ];
            let chosen = rng.choose_multiple(choices, 1 + case % 3 / 2);
            problem.extend(chosen.iter().map(|(option, _)| option.as_str()));
            cuts = chosen.into_iter().flat_map(|(_, cuts)| cuts).collect();
        }
        let size = brute_force(n, &vectors, &cuts);
        assert_proves(&scratch, &problem, &vectors, &cuts, size);
        sizes.insert(size);
    }
    assert!(sizes.is_superset(&(0..8).collect()), "the cases need only {sizes:?}");
}

#[test]
fn a_prefix_is_read_in_any_notation() {
    let find = |options, prefix| pipe(&format!("find --prefix - --json {options}"), prefix);
    let expected = find("--n 5", "0:1,2:3").exits(0).json();
    assert!(expected["lower"] == 7 && pairs(&expected["prefix"]) == [(0, 1), (2, 3)]);
    assert_eq!(find("--n 5", "(1,2);(3,4)").says("from 1").json(), expected);
    assert_eq!(find("", r#"{"N":5,"nw":[[0,1],[2,3]]}"#).json(), expected);
    assert_eq!(find("--n 5 --base 1", "i,j\n1,2\n3,4").json(), expected);
    find("--n 5", "i,j\n1,2\n3,4").exits(2).says("--base");
    find("--n 3", "0:1,2:3").exits(2).says("channel 3 is out of range");
    find("--n 4", "0:1,3:2").exits(2).says("reversed").says("--standardize");
    find("", "0:16").exits(2).says("the limit is 1 to 16");
    run("find --n 5 --runs 2,2").exits(2).says("add up to 4");
}

#[test]
fn the_result_of_a_problem_is_a_whole_network() {
    let scratch = Scratch::new();
    scratch.write("prefix", "1:4,0:3");
    let result = scratch.run("certify --n 5 --prefix prefix -o proof --json").exits(0).stdout;
    scratch.pipe("network verify -", result).exits(0).prints("9 comparators").says("prefix");
    scratch.run("network verify proof").exits(0).prints("9 comparators").says("prefix");
    scratch.run("certify --runs 2,3 -o proof").exits(0);
    scratch.run("network verify proof").exits(0).prints("sorted runs of 2+3");
}

#[test]
fn no_report_or_export_passes_a_problem_off_as_sorting() {
    let scratch = Scratch::new();
    scratch.write("prefix", "0:1,2:3");
    for (problem, name) in [("--runs 2,2", "runs 2+2"), ("--prefix prefix", "after 0:1,2:3")] {
        for method in METHODS {
            let search = format!("certify {problem} --method {method} -o proof");
            for command in [&search, "check proof", "convert proof --format native -o copy"] {
                let report = scratch.run(command).exits(0).prints(name);
                assert!(!(report.stdout + &report.stderr).contains("S(4)"), "{command}");
            }
            scratch.run("convert proof --format sortnetopt -o export").exits(2);
            scratch.run(&format!("certify {problem} --format sortnetopt -o export")).exits(2);
            assert!(!scratch.path("export").exists());
        }
    }
}

#[test]
fn a_certificate_whose_problem_was_altered_is_refused() {
    let scratch = Scratch::new();
    scratch.write("prefix", "0:2");
    scratch.run("certify --runs 2,3 --prefix prefix --format text -o proof").exits(0);
    let log = String::from_utf8(scratch.read("proof")).unwrap();
    scratch.pipe("check -", &log).exits(0);
    for (line, other) in
        [("runs 2,3\n", ""), ("prefix 0:2\n", ""), ("prefix 0:2\n", "prefix 0:2,1:4\n")]
    {
        assert!(log.contains(line), "{log}");
        scratch.pipe("check -", log.replace(line, other)).exits(1).prints("not proven");
    }
}
