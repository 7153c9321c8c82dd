//! Holds every method, and every verdict, to the result of running all inputs.

mod specimens;

use fastrand::Rng;
use specimens::{batcher, bitonic, insertion, specimen};

use super::answers::{Answer, Answers};
use super::circuit::Circuit;
use super::race::{Race, methods};
use super::schedule::Schedule;
use super::*;
use crate::model::{Network, Problem, Selection};

fn plenty() -> Limits<'static> {
    Limits::new(1 << 30)
}

fn race() -> Race<'static> {
    Race { limits: plenty(), watch: &|_| {}, decided: false }
}

fn sorts(network: &Network, limits: &Limits) -> Result<Verdict, Undecided> {
    verify(network, &Problem::sorting(network.channels), limits)
}

fn output_of(network: &Network, input: &[bool]) -> Vec<bool> {
    let mut values = input.to_vec();
    network.apply(&mut values);
    values
}

fn random_runs(channels: usize, rng: &mut Rng) -> Vec<usize> {
    let (mut runs, mut left) = (Vec::new(), if rng.bool() { channels } else { 0 });
    while left > 0 {
        runs.push(rng.usize(1..=left));
        left -= runs[runs.len() - 1];
    }
    runs
}

/// Every input whose runs are in that order.
fn inputs(channels: usize, runs: &[usize], order: Order) -> Vec<Vec<bool>> {
    let in_order = |input: &Vec<bool>| {
        let mut rest = &input[..];
        let mut runs = runs.iter().map(|&length| rest.split_off(..length).unwrap());
        runs.all(|run| run.is_sorted_by_key(|&one| one ^ (order == Order::Descending)))
    };
    let input = |bits: u32| Vec::from_iter((0..channels).map(|channel| bits >> channel & 1 == 1));
    (0..1 << channels).map(input).filter(in_order).collect()
}

fn never_swapping(network: &Network, inputs: &[Vec<bool>]) -> Vec<usize> {
    let mut vectors = inputs.to_vec();
    let idle = |&position: &usize| {
        let [min, max] = network.comparators[position].ends();
        vectors.iter_mut().filter(|v| v[min] & !v[max]).map(|v| v.swap(min, max)).count() == 0
    };
    (0..network.comparators.len()).filter(idle).collect()
}

/// The cuts c for which all inputs of c zeros have one output.
fn cuts_made(network: &Network, inputs: &[Vec<bool>]) -> Vec<usize> {
    let made = |&cut: &usize| {
        let of_weight = inputs.iter().filter(|v| v.iter().filter(|&&one| !one).count() == cut);
        of_weight.map(|input| output_of(network, input)).is_sorted_by(|a, b| a == b)
    };
    (1..network.channels).filter(made).collect()
}

/// Whether the output is as the selections are defined. With none, it must be sorted.
fn is_right(mut output: Vec<bool>, selections: &[Selection], order: Order) -> bool {
    if order == Order::Descending {
        output.reverse();
    }
    let (n, mut sorted) = (output.len(), output.clone());
    sorted.sort_unstable();
    let holds = |ranks: std::ops::Range<usize>| {
        let mut values = output[ranks.clone()].to_vec();
        values.sort_unstable();
        values == sorted[ranks]
    };
    let selects = |selection: &Selection| match selection.clone() {
        Selection::Median => holds((n - 1) / 2..n / 2 + 1),
        Selection::Ranks(mut ranks) => ranks.all(|rank| holds(rank..rank + 1)),
        Selection::Top(k) => holds(n - k..n),
        Selection::Bottom(k) => holds(0..k),
    };
    if selections.is_empty() { output == sorted } else { selections.iter().all(selects) }
}

fn random_selections(n: usize, rng: &mut Rng) -> Vec<Selection> {
    let count = rng.usize(..3);
    let selection = |_| match (rng.u8(..4), rng.usize(..n)) {
        (0, _) => Selection::Median,
        (1, rank) => Selection::Ranks(rank..=rng.usize(rank..n.min(rank + 2))),
        (2, k) => Selection::Top(k + 1),
        (_, k) => Selection::Bottom(k + 1),
    };
    (0..count).map(selection).collect()
}

#[test]
fn each_exact_method_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let mut outcomes = [0; 2];
    for _ in 0..400 {
        let network = specimen(&mut rng);
        let (n, runs) = (network.channels, random_runs(network.channels, &mut rng));
        let inputs = inputs(n, &runs, Order::Ascending);
        let (made, idle) = (cuts_made(&network, &inputs), never_swapping(&network, &inputs));
        let asked = Vec::from_iter((1..n).filter(|_| rng.u8(..4) == 0));
        let circuit = Circuit::new(network.clone(), &runs);
        let schedule = Schedule::of(&circuit);
        let exact = || methods(&circuit, &schedule, &|| false).into_iter().skip(1);
        for (method, again) in exact().zip(exact()) {
            let mut answers = Answers::on_every_cut(&circuit).and_swaps();
            race().between(vec![method], &mut answers).unwrap();
            assert_eq!(Vec::from_iter(answers.cuts(Answer::Never)), made, "{network:?} {runs:?}");
            let never = (0..answers.swaps().len()).filter(|&p| answers.swaps()[p] == Answer::Never);
            assert_eq!(Vec::from_iter(never), idle, "{network:?} {runs:?}");

            let mut answers = Answers::on_any_of(&circuit, &asked);
            race().between(vec![again], &mut answers).unwrap();
            let miss = answers.first_miss();
            assert_eq!(miss.is_none(), asked.iter().all(|cut| made.contains(cut)));
            assert!(miss.is_none_or(|miss| inputs.contains(&miss.input)));
            outcomes[usize::from(miss.is_none())] += 1;
        }
    }
    assert!(outcomes.iter().all(|&count| count > 100), "{outcomes:?}");
}

fn assert_tells_the_rest(report: &Report, whole: &Network, goal: &Goal, selections: &[Selection]) {
    let inputs = |order| inputs(whole.channels, &goal.problem().runs, order);
    let meets = |selections, order| {
        inputs(order).iter().all(|input| is_right(output_of(whole, input), selections, order))
    };
    let (order, other) = match goal.order() {
        Order::Ascending => (Order::Ascending, Order::Descending),
        Order::Descending => (Order::Descending, Order::Ascending),
    };
    assert_eq!(report.sorts, Some(meets(&[], order)));
    assert_eq!(report.in_other_order, !meets(selections, order) && meets(selections, other));
    let selects = report.selects.as_ref().unwrap();
    assert_eq!(selects.cuts, cuts_made(whole, &inputs(order)));
    for output in inputs(order).iter().map(|input| output_of(whole, input)) {
        let values = |group: &Vec<usize>| Vec::from_iter(group.iter().map(|&c| output[c]));
        let mut groups = Vec::from_iter(selects.groups().iter().map(values));
        groups.iter_mut().for_each(|group| group.sort_unstable());
        assert!(groups.concat().is_sorted());
    }
}

#[test]
fn goals_mean_what_their_selections_say() {
    let mut rng = Rng::with_seed(2);
    let mut met = 0;
    for _ in 0..600 {
        let order = rng.choice([Order::Ascending, Order::Descending]).unwrap();
        let network = specimen(&mut rng);
        let turn = (order == Order::Descending) ^ (rng.u8(..8) == 0);
        let whole = if turn { network.mirrored() } else { network };
        let (n, runs) = (whole.channels, random_runs(whole.channels, &mut rng));
        let (inputs, selections) = (inputs(n, &runs, order), random_selections(n, &mut rng));
        let mut network = whole.clone();
        let length = whole.comparators.iter().take_while(|c| c.is_standard() && rng.bool()).count();
        let prefix = network.comparators.drain(..length).collect();
        let goal = Goal::of(Problem { runs, prefix, ..Problem::sorting(n) });
        let goal = goal.selecting(&selections).unwrap().in_order(order);
        let right = |network: &Network, input: &Vec<bool>| {
            is_right(output_of(network, input), &selections, order)
        };

        let report = examine(&network, &goal, &plenty(), &|_| {}).unwrap();
        assert_tells_the_rest(&report, &whole, &goal, &selections);
        let verdict = report.verdict;
        let redundant = Vec::from_iter(verdict.redundant.unwrap().iter().map(|p| p + length));
        let mut idle = never_swapping(&whole, &inputs);
        idle.retain(|&position| position >= length);
        assert!(idle.iter().all(|position| redundant.contains(position)));
        assert!(idle == redundant || !goal.problem().makes_every_cut());
        if let Some(input) = verdict.counterexample {
            assert!(inputs.contains(&input) && !right(&whole, &input), "{whole:?} {goal:?}");
        } else {
            let mut lean = whole.clone();
            redundant.iter().rev().for_each(|&position| _ = lean.comparators.remove(position));
            let both = |input| right(&whole, input) && right(&lean, input);
            assert!(inputs.iter().all(both), "{whole:?} {goal:?}");
            met += 1;
        }
    }
    assert!((150..450).contains(&met), "{met} of the specimens meet their goal");
}

#[test]
fn a_median_leaves_the_other_channels_free() {
    // The median of three, with the smallest value on channel 2.
    let network = Network::of(3, &[(2, 1), (1, 0), (2, 1)]);
    let fails = |selections: &[Selection]| {
        let goal = Goal::of(Problem::sorting(3)).selecting(selections).unwrap();
        counterexample(&network, &goal, &plenty()).unwrap().is_some()
    };
    assert!(!fails(&[Selection::Median]) && fails(&[Selection::Top(1), Selection::Bottom(1)]));
}

#[test]
fn comparators_that_only_order_the_rest_are_redundant() {
    let network = Network::of(4, &[(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)]);
    let redundant = |cuts: &[usize]| {
        let problem = Problem { cuts: cuts.to_vec(), ..Problem::sorting(4) };
        verify(&network, &problem, &plenty()).unwrap().redundant.unwrap()
    };
    assert_eq!(
        [redundant(&[3]), redundant(&[1, 3]), redundant(&[2])],
        [vec![2, 4], vec![4], vec![]]
    );
}

#[test]
fn the_narrowest_and_the_widest_networks_sort() {
    let sorted = Ok(Verdict { counterexample: None, redundant: Some(Vec::new()) });
    assert_eq!(sorts(&Network::of(1, &[]), &Limits::new(0)), sorted);
    for mut network in [batcher(256), bitonic(256), bitonic(256).standardized()] {
        assert_eq!(sorts(&network, &plenty()), sorted);
        network.comparators.remove(1000);
        let input = sorts(&network, &plenty()).unwrap().counterexample.unwrap();
        assert!(!output_of(&network, &input).is_sorted());
    }
}

/// Wide enough for lists of several blocks, and for diagrams that outgrow their first tables.
#[test]
fn the_exact_methods_agree_on_wider_networks() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..12 {
        let n = rng.usize(16..=22);
        let mut network = Network::random(n, rng.usize(..12), &mut rng);
        network.comparators.extend(batcher(n).comparators);
        network.comparators.remove(rng.usize(..network.comparators.len()));
        let circuit = Circuit::new(network, &[]);
        let schedule = Schedule::of(&circuit);
        let answer = |method| {
            let mut answers = Answers::on_every_cut(&circuit).and_swaps();
            race().between(vec![method], &mut answers).unwrap();
            (answers.swaps().to_vec(), Vec::from_iter(answers.cuts(Answer::Never)))
        };
        let exact = methods(&circuit, &schedule, &|| false).into_iter().skip(1);
        assert!(exact.map(answer).is_sorted_by(|a, b| a == b));
    }
}

#[test]
fn shellsort_is_decided_in_little_memory() {
    let gaps = [36, 32, 27, 24, 18, 16, 12, 9, 8, 6, 4, 3, 2, 1];
    let pairs = gaps.into_iter().flat_map(|gap| (0..48 - gap).map(move |i| (i, i + gap)));
    let pratt = Network::of(48, &Vec::from_iter(pairs));
    assert_eq!(sorts(&pratt, &Limits::new(8 << 20)).unwrap().counterexample, None);
}

#[test]
fn a_single_failing_input_in_2_to_the_100_is_found() {
    // Insertion sort that cannot take the last value down to channel 0.
    let mut network = insertion(100);
    network.comparators.pop();
    let input = Vec::from_iter((0..100).map(|channel| channel < 99));
    assert_eq!(sorts(&network, &plenty()).unwrap().counterexample, Some(input));
}

#[test]
fn limits_leave_undecided_only_what_sampling_cannot_settle() {
    let tight = Limits::new(10_000);
    assert_eq!(sorts(&batcher(64), &tight), Err(Undecided::OutOfMemory));
    assert_eq!(sorts(&batcher(64), &Limits { stop: &|| true, ..tight }), Err(Undecided::Stopped));
    let network = Network::random(64, 1000, &mut Rng::with_seed(3));
    let verdict = sorts(&network, &tight).unwrap();
    assert!(!output_of(&network, &verdict.counterexample.unwrap()).is_sorted());
    assert_eq!(verdict.redundant, None);
}
