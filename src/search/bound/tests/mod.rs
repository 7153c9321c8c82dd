//! The prover against brute force, and its certificates against the checker.

mod parts;

use std::collections::BTreeSet;

use fastrand::Rng;

use super::Task;
use super::memory::{Allowance, Entry, Knowledge, Known, Memo, UNBOUNDED};
use super::position::Position;
use super::prove::{Notes, Prover, Watch};
use super::run::{Run, upper};
use super::tuning::{AMPLE, SCANT};
use super::write::{File, SecondPass, relabelled};
use crate::certificate::{Claim, DerivationWriter, Premise, Rule, Step, Version};
use crate::model::{Measure, Network, Problem};
use crate::search::testing::{bubble_sort, checked, random_problem};
use crate::search::{self, Cluster, Control, Request, prune};
use crate::sets::{Permutation, Set};

type Vectors = BTreeSet<usize>;

/// The union of the sorted chain and some random ones. Most are the outputs of no network.
fn chains(rng: &mut Rng, width: usize, count: usize) -> Vectors {
    let (mut order, mut vectors): (Vec<_>, _) = ((0..width).rev().collect(), Vectors::from([0]));
    for _ in 0..=count {
        vectors.extend(
            order.iter().scan(0, |v, channel| Some(*v | 1 << channel).inspect(|&w| *v = w)),
        );
        rng.shuffle(&mut order);
    }
    vectors
}

fn set_of(width: usize, vectors: &Vectors) -> Set {
    let mut set = Set::empty(width);
    vectors.iter().for_each(|&vector| set.insert(vector));
    set
}

fn compared(vectors: &Vectors, i: usize, j: usize) -> Vectors {
    let swapped = |v: usize| if v >> i & 1 > v >> j & 1 { v ^ (1 << i | 1 << j) } else { v };
    vectors.iter().map(|&v| swapped(v)).collect()
}

/// Tries every comparator at every size, until only one vector of each weight is left.
fn brute_force(width: usize, vectors: &Vectors) -> u8 {
    let pairs: Vec<_> = (0..width).flat_map(|j| (0..j).map(move |i| (i, j))).collect();
    let (mut level, mut size) = (BTreeSet::from([vectors.clone()]), 0);
    let weights = BTreeSet::from_iter(vectors.iter().map(|vector| vector.count_ones()));
    while level.iter().all(|set| set.len() > weights.len()) {
        let next = level.iter().flat_map(|set| pairs.iter().map(|&(i, j)| compared(set, i, j)));
        (level, size) = (next.collect(), size + 1);
    }
    size
}

fn no_knowledge() -> Knowledge {
    Knowledge::new(std::array::from_fn(|width| if width < 2 { 0 } else { UNBOUNDED }), None, AMPLE)
}

fn with_prover<T>(knowledge: &Knowledge, work: impl FnOnce(&mut Prover) -> T) -> T {
    let watch = Watch::new(knowledge, None, &|_| false);
    work(&mut Prover { knowledge, watch: &watch, notes: &mut Notes::new(AMPLE) })
}

fn size(knowledge: &Knowledge, set: &Set) -> u8 {
    let position = Position::new(set);
    with_prover(knowledge, |prover| {
        (0..).find(|&size| !prover.prove(&position, size + 1).ok().unwrap()).unwrap()
    })
}

fn derivation(knowledge: &Knowledge, set: &Set, bound: u8) -> Option<Vec<Step>> {
    derivation_within(Allowance { caches: AMPLE, steps: u64::MAX }, knowledge, set, bound)
}

fn derivation_within(
    allowance: Allowance,
    knowledge: &Knowledge,
    set: &Set,
    bound: u8,
) -> Option<Vec<Step>> {
    let notes = Notes::for_all(allowance.caches);
    let (watch, mut steps) = (Watch::new(knowledge, None, &|_| false), Vec::new());
    let mut sink = |step| {
        steps.push(step);
        Ok(())
    };
    let file = File::new(&watch, Some(&mut sink), None, (set.width(), bound));
    let pass = SecondPass::new((knowledge, &watch, &notes), allowance, file);
    let last = pass.walk(set, bound).ok()?;
    pass.finish(last).ok().map(|()| steps)
}

fn assert_accepted(steps: &[Step], channels: usize, bound: u8) {
    let problem = Problem::sorting(channels);
    // The sets of sorting need nothing that the first version lacks.
    let is_sorting = steps.iter().all(|step| step.set[0] & 1 == 1);
    let version = if is_sorting { Version::One } else { Version::Two };
    let mut writer = DerivationWriter::with_version(Vec::new(), &problem, version).unwrap();
    writer.allow_touch();
    steps.iter().for_each(|step| writer.push(step.clone()).unwrap());
    checked(writer.finish(bound.into(), None).unwrap());
}

/// The checker accepts the steps, the last one is about `set`, and it needs all the others.
fn assert_proves(steps: &[Step], set: &Set, bound: u8) {
    assert_accepted(steps, set.width(), bound);
    assert!(steps.last().is_none_or(|last| Set::from_words(set.width(), &last.set).is_subset(set)));
    let used = steps.iter().flat_map(|step| &step.premises).filter_map(|premise| match premise {
        Premise::Step { step, .. } => Some(step),
        Premise::Trivial => None,
    });
    assert_eq!(used.collect::<BTreeSet<_>>().len(), steps.len().saturating_sub(1));
}

#[test]
fn the_search_agrees_with_brute_force() {
    let mut rng = Rng::with_seed(1);
    let (knowledge, mut sizes) = (no_knowledge(), BTreeSet::new());
    for case in 0..200 {
        let width = 2 + case % 5;
        let vectors = chains(&mut rng, width, if width == 6 { case % 3 } else { case % 7 });
        let (set, expected) = (set_of(width, &vectors), brute_force(width, &vectors));
        assert_eq!(size(&knowledge, &set), expected, "{vectors:?}");
        assert_proves(&derivation(&knowledge, &set, expected).unwrap(), &set, expected);
        let network = with_prover(&knowledge, |prover| upper::follow(prover, &set, expected));
        let network = network.ok().unwrap();
        let outputs = network.iter().fold(vectors, |v, c| compared(&v, c.min.into(), c.max.into()));
        assert_eq!((network.len(), outputs), (expected.into(), chains(&mut rng, width, 0)));
        sizes.insert(expected);
    }
    assert!(sizes.len() >= 8, "{sizes:?}");
}

/// Some layers of the vectors, perhaps none, and now and then with holes in them.
fn selection(rng: &mut Rng, width: usize, vectors: Vectors) -> Vectors {
    let (weights, holes) = (rng.u32(..) & ((1 << width) - 2), rng.u8(..4) == 0);
    let is_sorted = |v: usize| v == (1 << width) - (1 << (width - v.count_ones() as usize));
    let mut stays =
        |&v: &usize| weights >> v.count_ones() & 1 == 1 && (!holes || is_sorted(v) || rng.bool());
    vectors.into_iter().filter(&mut stays).collect()
}

#[test]
fn selections_agree_with_brute_force() {
    let mut rng = Rng::with_seed(4);
    let (knowledge, mut rules) = (no_knowledge(), BTreeSet::new());
    for case in 0..250 {
        let width = 2 + case % 5;
        let vectors = chains(&mut rng, width, if width == 6 { case % 3 } else { case % 23 });
        let vectors = selection(&mut rng, width, vectors);
        let (set, expected) = (set_of(width, &vectors), brute_force(width, &vectors));
        assert_eq!(size(&knowledge, &set), expected, "{vectors:?}");
        let steps = derivation(&knowledge, &set, expected).unwrap();
        assert_proves(&steps, &set, expected);
        rules.extend(steps.iter().filter_map(|step| match step.rule {
            Rule::Forest { maximum, trees } => Some((maximum, trees)),
            Rule::Touch { value, .. } => Some((value, 0)),
            _ => None,
        }));
        let network = with_prover(&knowledge, |prover| upper::follow(prover, &set, expected));
        let network = network.ok().unwrap();
        let sorted = chains(&mut rng, width, 0);
        let outputs = network.iter().fold(vectors, |v, c| compared(&v, c.min.into(), c.max.into()));
        assert!(network.len() == usize::from(expected) && outputs.is_subset(&sorted));
    }
    assert!(rules.len() >= 6 && rules.contains(&(true, 0)), "{rules:?}");
}

#[test]
fn selections_take_their_known_sizes() {
    let knowledge = no_knowledge();
    // The t largest in any order, the t-th largest, and the t largest in order.
    let table: [(usize, [&[u8]; 3]); 4] = [
        (4, [&[3, 4], &[3, 5], &[3, 5, 5]]),
        (5, [&[4, 6], &[4, 7, 7], &[4, 7, 8, 9]]),
        (6, [&[5, 8, 8], &[5, 9, 10], &[5, 9, 10, 12]]),
        (7, [&[6, 10, 11], &[6, 11, 12, 13], &[6, 11, 12, 15]]),
    ];
    for (width, columns) in table {
        for (column, sizes) in columns.into_iter().enumerate() {
            for (t, &expected) in (1usize..).zip(sizes) {
                let mut set = Set::empty(width);
                let weights = [t, t - 1, 1][column].max(1)..=t;
                weights.for_each(|weight| set.add(&Set::full(width).layer(weight)));
                assert_eq!(size(&knowledge, &set), expected, "{width} channels, {column}, {t}");
                assert_proves(&derivation(&knowledge, &set, expected).unwrap(), &set, expected);
            }
        }
    }
}

#[test]
fn wider_sets_get_certificates_even_if_the_memo_forgets_everything() {
    let (mut rng, mut other) = (Rng::with_seed(2), Rng::with_seed(6));
    for (width, count) in [(7, 3), (7, 9), (7, 40), (8, 2), (8, 4), (9, 1), (10, 1)] {
        let whole = chains(&mut rng, width, count);
        for vectors in [selection(&mut other, width, whole.clone()), whole] {
            let (set, mut knowledge) = (set_of(width, &vectors), no_knowledge());
            let bound = size(&knowledge, &set);
            assert_proves(&derivation(&knowledge, &set, bound).unwrap(), &set, bound);
            knowledge.memo = Memo::new(0);
            let scant = Allowance { caches: SCANT, steps: 3 };
            assert_proves(&derivation_within(scant, &knowledge, &set, bound).unwrap(), &set, bound);
        }
    }
}

#[test]
fn a_false_memo_entry_ends_in_no_certificate() {
    let (set, knowledge) = (Set::full(5), no_knowledge());
    knowledge.memo.learn(Entry::new(Position::new(&set).key, Known::at_least(10)));
    assert!(derivation(&knowledge, &set, 10).is_none());
}

#[test]
fn a_relabelled_step_is_as_valid_as_it_was() {
    let mut rng = Rng::with_seed(3);
    let mut median = Set::full(7).layer(3);
    median.add(&Set::full(7).layer(4));
    let mut rules = BTreeSet::new();
    for (set, bound) in [(Set::full(7).compared(0, 1), 15), (median, 13)] {
        let mut steps = derivation(&no_knowledge(), &set, bound).unwrap();
        while let Some(step) = steps.pop() {
            let mut sources: Vec<u8> = (0..step.width).collect();
            rng.shuffle(&mut sources);
            let moved = relabelled(&step, rng.bool(), Permutation::from_sources(&sources));
            rules.insert(moved.rule.code());
            assert_accepted(&[&steps[..], &[moved]].concat(), step.width.into(), step.bound);
        }
    }
    assert_eq!(rules.len(), 4);
}

#[test]
fn both_methods_agree_with_brute_force_from_a_poor_network() {
    let (mut rng, mut beaten) = (Rng::with_seed(9), 0);
    for case in 0..90 {
        let problem = random_problem(&mut rng, 3 + case % 4);
        let inputs = search::inputs(&problem);
        let expected = usize::from(brute_force(problem.channels, &inputs.vectors().collect()));
        let request = &Request { problem: problem.clone(), measure: Measure::Size, at_least: None };
        let (control, cluster) = (&Control::new(1 << 40), &Cluster::alone());
        let open = |version| DerivationWriter::with_version(Vec::new(), &problem, version);
        let task = Task { request, source: None, open: Some(&open), plays: true, cluster };
        let poor = bubble_sort(problem.channels);
        beaten += usize::from(poor.len() > expected);
        let (bound, writer) = Run::new(task, control).with_network(poor).finish(None).unwrap();
        let pruned = prune::search::<Vec<u8>>(request, cluster, None, None, control).unwrap();
        for outcome in [&bound, &pruned] {
            let size = outcome.network.as_ref().unwrap().len();
            assert_eq!((outcome.lower, size), (expected, expected), "{problem:?}");
        }
        let network = Network { channels: problem.channels, comparators: bound.network.unwrap() };
        let report = checked(writer.unwrap().finish(expected as u32, Some(&network)).unwrap());
        assert_eq!(report.claim, Some(Claim::Optimal(expected as u32)));
    }
    assert!(beaten > 70, "{beaten}");
}
