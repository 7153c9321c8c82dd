//! The search against the paper's double loop, which lists all n! permutations.

use std::collections::BTreeSet;

use super::*;
use crate::model::Problem;

type Vectors = BTreeSet<u32>;

fn compare(set: &Vectors, Comparator { min, max }: Comparator) -> Vectors {
    let sort = |&v: &u32| if v >> min & 1 > v >> max & 1 { v ^ 1 << min ^ 1 << max } else { v };
    set.iter().map(sort).collect()
}

fn inputs(problem: &Problem) -> Vectors {
    let ascends = |&vector: &u32| {
        let mut start = 0;
        problem.runs.iter().all(|run| {
            start += run;
            (start - run..start).map(|channel| vector >> channel & 1).is_sorted()
        })
    };
    let all = (0..1 << problem.channels).filter(ascends).collect();
    problem.prefix.iter().fold(all, |set, &comparator| compare(&set, comparator))
}

/// For each permutation of the channels, what it makes of each vector.
fn permutations(channels: usize) -> Vec<Vec<u32>> {
    let mut orders = vec![Vec::new()];
    for channel in 0..channels {
        let inserted = |order: &Vec<usize>, at| [&order[..at], &[channel], &order[at..]].concat();
        orders = orders.iter().flat_map(|o| (0..=channel).map(|at| inserted(o, at))).collect();
    }
    let moved = |order: &[usize], v: u32| (0..channels).map(|i| (v >> i & 1) << order[i]).sum();
    orders.iter().map(|order| (0..1 << channels).map(|v| moved(order, v)).collect()).collect()
}

fn naive_levels(problem: &Problem) -> Vec<LevelCount> {
    let channels = problem.channels as u8;
    let permutations = permutations(problem.channels);
    let subsumes = |a: &Vectors, b: &Vectors| {
        a.len() <= b.len()
            && permutations.iter().any(|moved| a.iter().all(|&v| b.contains(&moved[v as usize])))
    };
    let (mut kept, mut levels) = (vec![inputs(problem)], Vec::new());
    while kept.iter().all(|set| set.len() > problem.channels + 1) {
        let mut generated = 0;
        for parent in std::mem::take(&mut kept) {
            for (min, max) in (0..channels).flat_map(|i| (i + 1..channels).map(move |j| (i, j))) {
                let child = compare(&parent, Comparator { min, max });
                generated += u64::from(child != parent);
                if child != parent && !kept.iter().any(|other| subsumes(other, &child)) {
                    kept.retain(|other| !subsumes(&child, other));
                    kept.push(child);
                }
            }
        }
        levels.push(LevelCount { size: levels.len() + 1, generated, kept: kept.len() as u64 });
    }
    levels
}

fn assert_matches_the_naive_search(problem: Problem) {
    let request =
        Request { problem: problem.clone(), measure: crate::model::Measure::Size, at_least: None };
    let control = Control::new(u64::MAX);
    let outcome = search::<Vec<u8>>(&request, &Cluster::alone(), None, None, &control).unwrap();
    assert_eq!(outcome.levels, naive_levels(&problem), "{problem}");
    let network = outcome.network.unwrap();
    assert_eq!((outcome.lower, network.len()), (outcome.levels.len(), outcome.levels.len()));
    for output in network.iter().fold(inputs(&problem), |set, &c| compare(&set, c)) {
        assert!(
            (0..problem.channels).map(|channel| output >> channel & 1).is_sorted(),
            "{problem}"
        );
    }
}

#[test]
fn sorting_matches_the_naive_search() {
    (1..=6).map(Problem::sorting).for_each(assert_matches_the_naive_search);
}

#[test]
fn runs_and_prefixes_match_the_naive_search() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..60 {
        let mut problem = Problem::sorting(rng.usize(2..=6));
        let mut left = if rng.bool() { problem.channels } else { 0 };
        while left > 0 {
            problem.runs.push(rng.usize(1..=left));
            left = problem.channels - problem.runs.iter().sum::<usize>();
        }
        for _ in 0..rng.usize(..problem.channels) + 3 * usize::from(problem.channels == 6) {
            let max = rng.u8(1..problem.channels as u8);
            problem.prefix.push(Comparator { min: rng.u8(..max), max });
        }
        assert_matches_the_naive_search(problem);
    }
}
