use fastrand::Rng;

use super::depth::Depth;
use super::edit::{self, layers};
use super::outputs::Outputs;
use super::recipe::{Shape, recipes};
use super::rounds::{Finder, Quota};
use super::schedule::Aim;
use super::trial::{Ground, Start, Trial};
use super::walk::Manner;
use super::{Effort, find, find_for, shallowest};
use crate::model::{Comparator, Network, Problem, Selection};
use crate::network::verify::{Goal, Limits, counterexample};

const NEVER: &(dyn Fn() -> bool + Sync) = &|| false;

fn run(network: &[Comparator], vector: u64) -> u64 {
    network.iter().fold(vector, |v, c| match (v >> c.min & 1, v >> c.max & 1) {
        (1, 0) => v ^ 1 << c.min ^ 1 << c.max,
        _ => v,
    })
}

fn is_sorted(width: usize, vector: u64) -> bool {
    (0..width).map(|channel| vector >> channel & 1).is_sorted()
}

/// The vectors that matter after the prefix, by trying all inputs.
fn inputs(problem: &Problem) -> Vec<u64> {
    let in_runs = |&vector: &u64| {
        let rest = |rest: u64, &run: &usize| is_sorted(run, rest).then_some(rest >> run);
        problem.runs.iter().try_fold(vector, rest).is_some()
    };
    let matters = |v: &u64| problem.cuts.contains(&(problem.channels - v.count_ones() as usize));
    let all = (0..1 << problem.channels).filter(in_runs).filter(matters);
    let mut vectors: Vec<_> = all.map(|vector| run(&problem.prefix, vector)).collect();
    vectors.sort_unstable();
    vectors.dedup();
    vectors
}

#[track_caller]
fn assert_solves(problem: &Problem, network: &[Comparator]) {
    let channels = problem.channels;
    assert!(network.iter().all(|c| c.is_standard() && usize::from(c.max) < channels), "{problem}");
    if channels <= 12 {
        assert!(inputs(problem).iter().all(|&v| is_sorted(channels, run(network, v))), "{problem}");
    } else {
        let (network, goal) =
            (Network { channels, comparators: network.to_vec() }, Goal::of(problem.clone()));
        assert_eq!(counterexample(&network, &goal, &Limits::new(1 << 30)), Ok(None), "{problem}");
    }
}

/// Runs, a prefix and cuts, each with some chance.
fn random_problem(channels: usize, rng: &mut Rng) -> Problem {
    let mut problem = Problem::sorting(channels);
    let (mut left, longest) = (if rng.bool() { channels } else { 0 }, rng.usize(1..=channels));
    while left > 0 {
        problem.runs.push(rng.usize(1..=left.min(longest)));
        left -= problem.runs[problem.runs.len() - 1];
    }
    if channels <= 12 && rng.u8(..3) == 0 {
        let pairs = (0..rng.usize(..8))
            .map(|_| edit::join(rng.u8(..channels as u8), rng.u8(..channels as u8)));
        problem.prefix = pairs.filter(|c| c.is_standard()).collect();
    }
    if rng.bool() {
        problem.cuts.retain(|_| rng.usize(..channels) < 2);
    }
    problem
}

fn median(channels: usize) -> Problem {
    Problem::sorting(channels).selecting(&[Selection::Median]).unwrap()
}

fn depth(network: &[Comparator]) -> usize {
    layers(network).max().unwrap_or(0)
}

fn after_trials(problem: &Problem, aim: Aim, seed: u64, trials: u64) -> Vec<Comparator> {
    let mut finder = Finder::new(problem, aim, seed);
    finder.run(Quota { work: u64::MAX, trials, enough: 0 }, NEVER, &mut |_| {});
    finder.best().network.clone()
}

#[track_caller]
fn assert_reaches(problem: &Problem, effort: Effort, size: usize) {
    let network = find_for(problem, effort, size, NEVER);
    assert_solves(problem, &network);
    assert_eq!(network.len(), size, "{problem}");
}

#[test]
fn the_least_effort_reaches_the_smallest_known_sizes_up_to_eleven_channels() {
    for (channels, size) in (1..).zip([0, 1, 3, 5, 9, 12, 16, 19, 25, 29, 35]) {
        assert_reaches(&Problem::sorting(channels), Effort::Quick, size);
    }
    for (channels, size) in (3..).zip([3, 4, 7, 10, 13, 16, 19, 22, 25]) {
        assert_reaches(&median(channels), Effort::Quick, size);
    }
    for (runs, size) in [([3, 3], 6), ([3, 4], 8), ([4, 4], 9), ([5, 4], 12), ([5, 5], 13)] {
        assert_reaches(&Problem::merging(&runs), Effort::Quick, size);
    }
    for (top, size) in (1..).zip([6, 10, 11]) {
        assert_reaches(
            &Problem::sorting(7).selecting(&[Selection::Top(top)]).unwrap(),
            Effort::Quick,
            size,
        );
    }
}

#[test]
fn normal_effort_reaches_the_smallest_known_sorters_except_at_thirteen_channels() {
    for (channels, size) in [(12, 39), (14, 51), (15, 56), (16, 60)] {
        assert_reaches(&Problem::sorting(channels), Effort::Normal, size);
    }
}

#[test]
#[ignore = "takes many seconds without optimisation"]
fn the_most_effort_reaches_45_for_thirteen_channels_and_the_short_search_the_depths_for_11_and_12()
{
    assert_reaches(&Problem::sorting(13), Effort::Thorough, 45);
    for (channels, effort, size, layers) in
        [(11, Effort::Quick, 35, 8), (12, Effort::Normal, 39, 9)]
    {
        let problem = Problem::sorting(channels);
        let network = shallowest(&problem, &find_for(&problem, effort, size, NEVER), NEVER);
        assert_eq!((network.len(), depth(&network)), (size, layers));
    }
}

#[test]
fn the_short_search_reaches_the_published_depths_and_keeps_the_size() {
    for (channels, layers) in (1..).zip([0, 1, 3, 3, 5, 5, 6, 6, 7, 8]) {
        let problem = Problem::sorting(channels);
        let smallest = find_for(&problem, Effort::Quick, 0, NEVER);
        let network = shallowest(&problem, &smallest, NEVER);
        assert_solves(&problem, &network);
        assert_eq!((network.len(), depth(&network)), (smallest.len(), layers));
    }
    let bubbles: Vec<_> =
        (1..6).flat_map(|end| (0..end).rev().map(|c| edit::join(c, c + 1))).collect();
    assert_eq!(shallowest(&Problem::sorting(6), &bubbles, NEVER).len(), 15);
}

#[test]
#[ignore = "takes many seconds without optimisation"]
fn building_reaches_the_smallest_known_medians_of_15_and_16_and_sorter_of_20() {
    for (problem, size) in [(median(15), 41), (median(16), 46), (Problem::sorting(20), 91)] {
        let mut finder = Finder::new(&problem, Aim::SizeThenDepth, 0);
        finder.run(Quota { work: u64::MAX, trials: 2000, enough: size }, NEVER, &mut |_| {});
        assert_solves(&problem, &finder.best().network);
        assert_eq!(finder.best().size(), size, "{problem}");
    }
}

#[test]
fn short_wide_trials_of_every_kind_sort() {
    let depths = [Depth::Ignored, Depth::Second, Depth::Within(13)];
    for (seed, width) in (0..).zip([17, 18, 20, 21, 22, 26]) {
        let problem = Problem::sorting(width);
        let (inputs, cuts) = (Outputs::of(&problem).unwrap(), problem.cuts.clone());
        let ground = Ground { inputs, cuts, free: true, symmetric: width % 2 == 0 };
        let manner = Manner { depth: depths[seed as usize % 3], inserts: true, work: 500_000 };
        let trial = |start, seed| Trial { start, manner, seed }.run(&ground).0;
        let first = (seed..).find_map(|seed| trial(Start::Opening, seed)).unwrap();
        assert_solves(&problem, &first);
        for start in [Start::Head(first.clone()), Start::Whole(first)] {
            assert_solves(&problem, &trial(start, seed).unwrap());
        }
    }
}

#[test]
fn the_outputs_are_those_of_all_inputs() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..200 {
        let problem = random_problem(rng.usize(1..=10), &mut rng);
        let (outputs, naive) = (Outputs::of(&problem).unwrap(), inputs(&problem));
        assert_eq!((outputs.count(), outputs.vectors()), (naive.len(), naive), "{problem}");
    }
    let widest = Outputs::of(&Problem::merging(&[63, 1])).unwrap();
    assert_eq!((widest.count(), widest.vectors().len()), (126, 126));
}

#[test]
fn every_recipe_solves_its_shape() {
    let mut rng = Rng::with_seed(2);
    for case in 0..120 {
        let Problem { channels, runs, cuts, .. } =
            random_problem(rng.usize(2..=if case < 100 { 12 } else { 36 }), &mut rng);
        let shape = Shape { runs: if runs.is_empty() { vec![1; channels] } else { runs }, cuts };
        for recipe in recipes(&shape) {
            let parts: Vec<_> =
                recipe.parts().map(|part| after_trials(&part.problem(), Aim::Size, 0, 0)).collect();
            assert_solves(
                &shape.problem(),
                &recipe.follow(&shape, parts.iter().map(Vec::as_slice)),
            );
        }
    }
}

#[test]
fn constructions_reach_256_channels() {
    let top = Problem::sorting(256).selecting(&[Selection::Top(1)]).unwrap();
    // Batcher's sorters have 543 and 3,839 comparators.
    for (problem, size) in [
        (Problem::sorting(63), 519),
        (Problem::sorting(64), 525),
        (Problem::sorting(256), 3725),
        (Problem::merging(&[128, 128]), 897),
        (top, 255),
    ] {
        let network = after_trials(&problem, Aim::Size, 0, 0);
        assert_solves(&problem, &network);
        assert_eq!(network.len(), size);
    }
}

#[test]
fn trials_keep_any_problem_solved() {
    let mut rng = Rng::with_seed(3);
    for case in 0..60 {
        let problem = random_problem(rng.usize(1..=if case < 57 { 10 } else { 24 }), &mut rng);
        let aim = if case % 3 == 0 { Aim::Depth(rng.usize(..8)) } else { Aim::SizeThenDepth };
        assert_solves(&problem, &after_trials(&problem, aim, case, 10));
    }
}

#[test]
fn any_set_is_sorted_on_its_own_channels_even_after_a_stop() {
    let mut rng = Rng::with_seed(4);
    for case in 0..40 {
        let (width, density, weights) =
            (rng.usize(0..=9), rng.f64().powi(3), rng.u32(..) | rng.u32(..));
        let mut vectors: Vec<u64> =
            (0..1 << width).filter(|v: &u64| weights >> v.count_ones() & 1 == 1).collect();
        vectors.retain(|&vector| is_sorted(width, vector) || rng.f64() < density);
        let mut set = vec![0; (1_usize << width).div_ceil(64)];
        vectors.iter().for_each(|&v| set[v as usize / 64] |= 1 << (v % 64));
        let network = find(width, &set, Effort::Quick, 0, &|| case % 2 == 0);
        assert!(network.iter().all(|c| c.is_standard() && usize::from(c.max) < width));
        assert!(vectors.iter().all(|&vector| is_sorted(width, run(&network, vector))));
        assert_eq!(network.is_empty(), vectors.iter().all(|&vector| is_sorted(width, vector)));
    }
}

#[test]
fn the_result_is_the_same_on_any_number_of_threads() {
    for (work, trials, enough) in [(3_000_000, u64::MAX, 0), (u64::MAX, 13, 0), (u64::MAX, 40, 30)]
    {
        let [one, five] = [1, 5].map(|threads| {
            let mut finder = Finder::new(&Problem::sorting(10), Aim::SizeThenDepth, 7);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            assert!(pool.install(|| finder.run(
                Quota { work, trials, enough },
                NEVER,
                &mut |_| {}
            )));
            (finder.best().network.clone(), finder.trials, finder.work)
        });
        assert_eq!(one, five);
    }
}
