//! What the options mean, against sorting by the standard library. The code itself is compiled and
//! run by the end-to-end tests.

use std::collections::{BTreeSet, HashMap};

use fastrand::Rng;

use super::{Format, Options, emit, names};
use crate::model::Selection::{Bottom, Median, Ranks, Top};
use crate::model::selection::{self, Selection};
use crate::model::{Comparator, Network, Problem};

/// A random network that sorts runs of random lengths. Most such networks need those runs.
fn merger(rng: &mut Rng) -> (Network, Problem) {
    let runs = Vec::from_iter((0..rng.usize(2..5)).map(|_| rng.usize(1..4)));
    let n = runs.iter().sum();
    let mut inputs = vec![Vec::new()];
    for &run in &runs {
        let longer = |input: Vec<bool>| {
            (0..=run).map(move |zeros| {
                [input.clone(), Vec::from_iter((0..run).map(|c| c >= zeros))].concat()
            })
        };
        inputs = inputs.into_iter().flat_map(longer).collect();
    }
    let mut network = Network { channels: n, comparators: Vec::new() };
    while let Some(unsorted) = inputs.iter().find(|input| !input.is_sorted()) {
        let [i, j] = [rng.usize(..n), rng.usize(..n)];
        if i < j && unsorted[i] && !unsorted[j] {
            inputs.iter_mut().filter(|v| v[i] && !v[j]).for_each(|v| v.swap(i, j));
            network.comparators.push(Comparator { min: i as u8, max: j as u8 });
        }
    }
    (network, Problem { runs, ..Problem::sorting(n) })
}

fn input(runs: &[usize], descending: bool, rng: &mut Rng) -> Vec<u8> {
    let run = |&length: &usize| {
        let mut run = Vec::from_iter((0..length).map(|_| rng.u8(..20)));
        run.sort_by(|a, b| if descending { b.cmp(a) } else { a.cmp(b) });
        run
    };
    runs.iter().flat_map(run).collect()
}

fn sorted(values: &[u8]) -> Vec<u8> {
    let mut values = values.to_vec();
    values.sort_unstable();
    values
}

/// The network that `--descending` makes of this one, and its runs.
fn turned(network: &Network, problem: &Problem) -> (Network, Vec<usize>) {
    let options = Options { descending: true, ..Options::new(Format::Json) };
    let emitted = emit(network, problem, &options).unwrap();
    assert_eq!(emitted.warning, None);
    let record: serde_json::Value = serde_json::from_str(&emitted.text).unwrap();
    let pairs: Vec<(u8, u8)> = serde_json::from_value(record["network"].clone()).unwrap();
    let runs: Vec<usize> = serde_json::from_value(record["runs"].clone()).unwrap();
    assert_eq!(emitted.notes.is_empty(), runs == problem.runs);
    (Network::of(network.channels, &pairs), runs)
}

#[test]
fn descending_selects_the_same_values_and_puts_the_largest_first() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..100 {
        let (mut network, mut problem) = merger(&mut rng);
        let n = network.channels;
        // The top k in any order, which the comparators at the end make sure of.
        let k = rng.usize(1..n);
        let is_sorter = rng.bool();
        if !is_sorter {
            problem.cuts = vec![n - k];
            network
                .comparators
                .extend((k > 1).then_some(Comparator { min: n as u8 - 1, max: n as u8 - 2 }));
        }
        let (network, runs) = turned(&network, &problem);
        assert!(!is_sorter || runs == problem.runs);
        for _ in 0..30 {
            let mut values = input(&runs, true, &mut rng);
            network.apply(&mut values);
            assert_eq!(sorted(&values[..k]), sorted(&values)[n - k..]);
            assert!(!is_sorter || values.iter().rev().is_sorted());
        }
        // A network that descends already stays as it is.
        let problem = Problem { runs: runs.clone(), ..problem };
        assert_eq!(turned(&network, &problem), (network, runs));
    }
}

/// Runs the Python of a returned value, and makes sure that it uses all that it computes.
fn returned(python: &str, input: &[u8]) -> u8 {
    let inputs = input.iter().enumerate().map(|(c, &value)| (format!("v[{c}]"), value));
    let (mut values, mut unused) = (HashMap::<_, _>::from_iter(inputs), BTreeSet::new());
    for line in python.split_once("\n\n").unwrap().1.lines() {
        let words = line.split([' ', '=', '(', ',', ')']).filter(|word| !word.is_empty());
        let words = Vec::from_iter(words);
        let value = match words[1..] {
            ["min", a, b] => values[a].min(values[b]),
            ["max", a, b] => values[a].max(values[b]),
            _ => values[words[1]],
        };
        unused.retain(|name| !words.contains(name));
        unused.insert(words[0]);
        values.insert(words[0].into(), value);
    }
    assert_eq!(unused, BTreeSet::from(["return"]));
    values["return"]
}

#[test]
fn a_value_has_its_rank_whichever_way_the_runs_and_the_network_go() {
    let mut rng = Rng::with_seed(2);
    for round in 0..150 {
        let (mut network, problem) = merger(&mut rng);
        if round % 3 == 2 {
            network = turned(&network, &problem).0;
        }
        let (rank, descending) = (rng.usize(..network.channels), round % 3 > 0);
        let selections = vec![Ranks(rank..=rank)];
        let options =
            Options { value: true, selections, descending, ..Options::new(Format::Python) };
        let python = emit(&network, &problem, &options).unwrap().text;
        for _ in 0..20 {
            let input = input(&problem.runs, descending, &mut rng);
            assert_eq!(returned(&python, &input), sorted(&input)[rank], "{input:?}\n{python}");
        }
    }
}

#[test]
fn a_prefix_goes_in_front_and_the_widths_must_agree() {
    let prefix = vec![Comparator { min: 0, max: 1 }];
    let (problem, options) =
        (Problem { prefix, ..Problem::sorting(3) }, Options::new(Format::List));
    assert_eq!(emit(&Network::of(3, &[(1, 2)]), &problem, &options).unwrap().text, "0:1\n1:2\n");
    assert!(emit(&Network::of(4, &[(1, 2)]), &problem, &options).is_err());
}

#[test]
fn the_usual_name_says_what_is_selected_and_stays_short() {
    let name = |n, runs: &[usize], selections: &[Selection]| {
        let mut problem = Problem { runs: runs.to_vec(), ..Problem::sorting(n) };
        if !selections.is_empty() {
            problem.cuts = selection::cuts(selections, n).unwrap();
        }
        [selections, &[]].map(|selections| names::usual(&problem, selections, false))
    };
    for (n, runs, selections, expected) in [
        (9, &[][..], &[][..], "sort9"),
        (8, &[2; 4], &[], "merge2_2_2_2"),
        (48, &[&[32][..], &[1; 16]].concat(), &[], "merge32_1x16"),
        (60, &[1, 2].repeat(20), &[], "merge60_in_40_runs"),
        (9, &[], &[Median], "median9"),
        (9, &[3; 3], &[Ranks(4..=4)], "median9_from3_3_3"),
        (8, &[], &[Top(3)], "top3_of8"),
        (8, &[], &[Bottom(1)], "min_of8"),
        (8, &[], &[Ranks(2..=2)], "rank2_of8"),
        (8, &[], &[Ranks(5..=7)], "ranks5to7_of8"),
        (8, &[], &[Top(2), Bottom(3)], "select8"),
    ] {
        assert_eq!(name(n, runs, selections), [expected; 2]);
    }
    assert_eq!(name(8, &[], &[Top(5)]), ["top5_of8", "bottom3_of8"]);
}
