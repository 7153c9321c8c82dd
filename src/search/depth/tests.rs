//! The search against brute force, its certificates against the checker, and its parts.

use std::collections::BTreeSet;
use std::sync::Arc;

use fastrand::Rng;

use super::job::{Job, Verdict};
use super::level::{self, Level};
use super::solver::Refutation;
use super::words::Words;
use super::*;
use crate::certificate::{Claim, Lemmas, Premise};
use crate::model::Measure;
use crate::search::testing::{bubble_sort, checked, random_problem};
use crate::search::{Cluster, Method, inputs};
use crate::sets::Permutation;

type Vectors = BTreeSet<usize>;

/// What each layer of these pairs makes of the vectors, in the order of the layers rule.
fn after_layers(vectors: &Vectors, pairs: &[(usize, usize)]) -> Vec<Vectors> {
    let mut all = Vec::new();
    for (place, &(i, j)) in pairs.iter().enumerate() {
        let compared = |&v: &usize| if v >> i & 1 > v >> j & 1 { v ^ (1 << i | 1 << j) } else { v };
        let next = vectors.iter().map(compared).collect();
        let is_free = |&(a, b): &(usize, usize)| ![i, j].contains(&a) && ![i, j].contains(&b);
        let later = after_layers(
            &next,
            &Vec::from_iter(pairs[place + 1..].iter().copied().filter(is_free)),
        );
        all.extend([next].into_iter().chain(later));
    }
    all
}

fn brute_force(set: &Set) -> usize {
    let pairs = Vec::from_iter((0..set.width()).flat_map(|j| (0..j).map(move |i| (i, j))));
    let weights = BTreeSet::from_iter(set.vectors().map(usize::count_ones));
    let (mut level, mut depth) = (BTreeSet::from([Vectors::from_iter(set.vectors())]), 0);
    while level.iter().all(|vectors| vectors.len() > weights.len()) {
        level = level.iter().flat_map(|vectors| after_layers(vectors, &pairs)).collect();
        depth += 1;
    }
    depth
}

fn request(problem: Problem) -> Request {
    Request { problem, measure: Measure::Depth, at_least: None }
}

#[test]
fn depths_agree_with_brute_force() {
    let (mut rng, mut depths) = (Rng::with_seed(1), BTreeSet::new());
    for case in 0..60 {
        let request = &request(random_problem(&mut rng, 2 + case % 5));
        let (problem, cluster) = (&request.problem, &Cluster::alone());
        let expected = brute_force(&inputs(problem));
        let open = |_| DerivationWriter::of_depth(Vec::new(), problem);
        let task = Task { request, source: None, open: Some(&open), plays: false, cluster };
        let (outcome, writer) = search(task, None, &Control::new(1 << 40)).unwrap();
        let network = Network { channels: problem.channels, comparators: outcome.network.unwrap() };
        assert_eq!((outcome.lower, network.depth()), (expected, expected), "{problem:?}");
        let report = checked(writer.unwrap().finish(expected as u32, Some(&network)).unwrap());
        assert_eq!(report.claim, Some(Claim::Optimal(expected as u32)));
        depths.insert(expected);
    }
    assert_eq!(depths.len(), 6);
}

/// The finder has no part here, so every network is the solver's, through all the prefixes' ways.
#[test]
fn the_solver_finds_what_it_does_not_refute() {
    let (mut rng, control) = (Rng::with_seed(2), &Control::new(1 << 40));
    let small = (0..30).map(|case| random_problem(&mut rng, 3 + case % 4));
    let small = small.map(|problem| (inputs(&problem), brute_force(&inputs(&problem))));
    let median = Problem { cuts: vec![4, 5], ..Problem::sorting(9) };
    let known = [(Set::full(7), 6), (Set::full(8), 6), (Set::full(9), 7), (inputs(&median), 7)];
    Crew::lead(&Cluster::alone(), control, |crew| {
        let mut asker = Asker { crew, control, journal: None, saved: Vec::new(), certifies: false };
        for (set, depth) in small.chain(known).filter(|&(_, depth)| depth > 0) {
            assert!(matches!(asker.ask(&set, depth - 1), Ok(Answer::Refuted(_))));
            let Ok(Answer::Network(comparators)) = asker.ask(&set, depth) else {
                panic!("{set:?}")
            };
            assert!(set.vectors().all(|vector| job::sorts(&comparators, vector, set.width())));
            assert_eq!(Network { channels: set.width(), comparators }.depth(), depth);
        }
    });
}

#[test]
fn two_layers_leave_the_published_numbers_of_prefixes() {
    let next = |sets| Level::after(sets, &Control::new(1 << 40)).unwrap().prefixes();
    let counts = (5..=11).map(|width| next(next(vec![Set::full(width)])).len());
    assert_eq!(Vec::from_iter(counts), [4, 5, 8, 12, 22, 21, 48]);
    assert_eq!([11, 13].map(|width| level::layers(&Set::full(width))), [35_695, 568_503]);
}

#[test]
fn each_layer_gets_a_prefix_within_its_outputs() {
    let mut rng = Rng::with_seed(3);
    for case in 0..30 {
        let set = inputs(&random_problem(&mut rng, 4 + case % 4));
        let level = Level::after(vec![set.clone()], &Control::new(1 << 40)).unwrap();
        let prefixes = level.prefixes();
        let steps = Vec::from_iter((0..prefixes.len() as u32).map(|step| (step, Way::SAME)));
        let goals = after_layers(&set.vectors().collect(), &Vec::from_iter(set.pairs()));
        let premises = level.premises(0, &steps);
        assert_eq!([premises.len(), level::layers(&set) as usize], [goals.len(); 2]);
        for (premise, goal) in premises.into_iter().zip(goals) {
            let Premise::Step { step, complement, permutation } = premise else { panic!() };
            let permutation = Permutation::from_sources(&permutation.targets()).inverse();
            let image = Way { complement, permutation }.of(&prefixes[step as usize]);
            assert!(image.vectors().all(|vector| goal.contains(&vector)));
        }
    }
}

fn refutation() -> Verdict {
    let mut lemmas = Lemmas::default();
    [&[1, 4][..], &[7], &[]].iter().for_each(|literals| lemmas.push(literals, 1));
    Verdict::Refuted(Refutation { layers: 3, set: Set::full(7).layer(2), lemmas: Arc::new(lemmas) })
}

#[test]
fn words_come_back_whole_or_not_at_all() {
    fn both_ways<T: Words + PartialEq + std::fmt::Debug>(item: T) {
        let mut words = Vec::new();
        item.put(&mut words);
        assert_eq!(T::take(&mut &words[..]), Some(item));
        assert!((0..words.len()).all(|end| T::take(&mut &words[..end]).is_none()));
    }
    both_ways(vec![refutation(), Verdict::Unknown, Verdict::Network(bubble_sort(3))]);
    both_ways(Job {
        layers: 2,
        pools: vec![Set::full(3), Set::full(10)],
        patience: 9,
        certifies: true,
    });
    both_ways(Way { complement: true, ..Way::SAME }.then_exchange(1, 5));
}

#[test]
fn a_checkpoint_drops_an_unfinished_entry_and_refuses_a_senseless_one() {
    let (folder, request) = (tempfile::tempdir().unwrap(), request(Problem::sorting(7)));
    let open = || Journal::open(folder.path(), Method::Bound, &request).unwrap();
    let entry = (refutation(), vec![Way::SAME.then_exchange(0, 6)]);
    open().append(&[1, 0, 0, 0, 2, 0, 0, 0]).unwrap();
    saved::save(&open(), &entry).unwrap();
    assert_eq!(saved::load(&open()).unwrap(), [entry]);
    saved::save(&open(), &(refutation(), vec![Way::SAME.then_exchange(0, 7)])).unwrap();
    assert!(saved::load(&open()).unwrap_err().to_string().contains("unusable"));
}
