use super::*;
use crate::certificate::{Permutation, Premise, Rule};
use crate::check::Set;
use crate::check::premise::{Facts, Premises};

const T: Premise = Premise::Trivial;

fn step(width: u8, bound: u8, set: u64, rule: Rule, premises: &[Premise]) -> Step {
    Step { width, bound, set: vec![set], rule, premises: premises.into() }
}

fn by(step: u32, complement: bool, targets: &[u8]) -> Premise {
    Premise::Step { step, complement, permutation: Permutation::from_targets(targets).unwrap() }
}

/// S(3) = 3 by way of the set after one comparator, which lacks 100 and 101.
fn three() -> Derivation {
    let after = [by(1, false, &[0, 1, 2]), by(1, false, &[0, 2, 1]), by(1, true, &[2, 1, 0])];
    let steps = vec![
        step(2, 1, 0b1111, Rule::Successors, &[T]),
        step(3, 2, 0b1101_1101, Rule::HUFFMAN_MAX, &[by(0, false, &[0, 1]), T]),
        step(3, 3, 0xff, Rule::Successors, &after),
    ];
    Derivation { steps, ..Derivation::of(&Problem::sorting(3)) }
}

fn altered(alter: impl FnOnce(&mut Derivation)) -> (Place, Fault) {
    let mut derivation = three();
    alter(&mut derivation);
    refusal(derivation.native())
}

#[test]
fn derivations_prove_what_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(1);
    let problems = (1..=4).map(Problem::sorting).chain((0..80).map(|_| random_selection(&mut rng)));
    for derivation in problems.map(|problem| Derivation::of(&problem)).chain([three()]) {
        let Derivation { problem, .. } = &derivation;
        let fewest = naive::fewest(problem.channels, &naive::inputs(problem));
        let report = strictly(derivation.native());
        assert_eq!((report.lower, report.upper()), (fewest, Some(fewest as usize)));
        report.verdict.unwrap();
        if !problem.makes_every_cut() {
            continue;
        }
        let report = strictly(derivation.sortnetopt());
        assert_eq!((report.lower, report.upper()), (fewest, None));
        report.verdict.unwrap();
    }
}

#[test]
fn each_false_step_is_refused() {
    let at = |number, new: Step, fault| {
        assert_eq!(altered(|d| d.steps[number] = new), (Place::Step(number as u64), fault));
    };
    let comparator = Comparator { min: 0, max: 1 };
    let short = Fault::SuccessorShort { comparator, granted: 0, bound: 2 };
    at(0, step(2, 2, 0b1111, Rule::Successors, &[T]), short);
    let few = Fault::TooFewVectors { width: 2, vectors: 3 };
    at(0, step(2, 1, 0b0111, Rule::Successors, &[T]), few);
    at(0, step(2, 1, 0b1101, Rule::Successors, &[]), Fault::Done);
    at(0, step(2, 1, 0b1_1111, Rule::Successors, &[T]), Fault::NotASet(2));
    at(0, step(2, 1, 0b1111, Rule::Successors, &[]), Fault::TooFewPremises(0));
    let many = Fault::TooManyPremises { goals: 1, premises: 2 };
    at(0, step(2, 1, 0b1111, Rule::Successors, &[T, T]), many);
    for rule in [Rule::HUFFMAN_MAX, Rule::HUFFMAN_MIN] {
        at(0, step(2, 0, 0b1001, rule.clone(), &[]), Fault::NoGoal);
        at(0, step(0, 0, 0b1, rule.clone(), &[]), Fault::NoGoal);
        at(
            0,
            step(2, 2, 0b1111, rule.clone(), &[T, T]),
            Fault::ForestShort { trees: 1, given: 1, bound: 2 },
        );
        at(
            0,
            step(2, 255, 0b1111, rule.clone(), &[T, T]),
            Fault::ForestShort { trees: 1, given: 1, bound: 255 },
        );
    }
}

#[test]
fn each_false_premise_is_refused() {
    let outside = |vector: &str| Fault::NotWithinGoal { step: 1, vector: vector.into() };
    let comparator = Comparator { min: 1, max: 2 };
    for (premise, fault) in [
        (by(2, false, &[0, 1, 2]), Fault::NotEarlier(2)),
        (by(u32::MAX, false, &[0, 1, 2]), Fault::NotEarlier(u32::MAX)),
        (by(0, false, &[0, 1, 2]), Fault::WidthsDiffer { step: 0, width: 2, goal: 3 }),
        (by(1, false, &[2, 1, 0]), outside("010")),
        // It holds with the inverse permutation.
        (by(1, false, &[2, 0, 1]), outside("010")),
        (T, Fault::SuccessorShort { comparator, granted: 1, bound: 3 }),
    ] {
        assert_eq!(altered(|d| d.steps[2].premises[2] = premise), (Place::Step(2), fault));
    }
}

#[test]
fn the_checker_itself_validates_a_premises_permutation() {
    let (mut facts, mut goal, mut earlier) =
        (Facts::new(Version::One, Measure::Size), Set::default(), Set::default());
    facts.push(&three().steps[0]);
    let permutation = Permutation::from_nibbles(0x11, 2);
    let list = [Premise::Step { step: 0, complement: false, permutation }];
    let mut premises = Premises::new(&list, &facts, 1, [&mut goal, &mut earlier]);
    let granted = premises.grant(&Set::of(2, |_| true), |_| ());
    assert_eq!(granted, Err(Fault::PremiseNotPermutation(2)));
}

#[test]
fn a_false_step_is_refused_though_nothing_rests_on_it() {
    let mut derivation = three();
    derivation.steps.insert(2, step(2, 9, 0b1111, Rule::HUFFMAN_MAX, &[T, T]));
    assert_eq!(refusal(derivation.sortnetopt()).0, Place::Step(2));
}

#[test]
fn each_false_conclusion_is_refused() {
    let (last, claim) = (Place::Step(2), Claim::Optimal(3));
    let fault = Fault::LastWidth { width: 3, channels: 4 };
    assert_eq!(altered(|d| d.problem.channels = 4), (last, fault));
    let outside = (last, Fault::OutsideProblem("100".into()));
    assert_eq!(altered(|d| d.problem.runs = vec![2, 1]), outside);
    assert_eq!(altered(|d| d.problem.prefix = comparators(&[(0, 1)])), outside);

    let with = |pairs: &[(u8, u8)]| {
        let network = Network { channels: 3, comparators: comparators(pairs) };
        altered(|d| d.ending.network = Some(network)).1
    };
    assert_eq!(with(&[(0, 1), (1, 2), (0, 2)]), Fault::NotSorting("101".into()));
    assert_eq!(with(&[(0, 1), (1, 2), (0, 1), (0, 1)]), Fault::NoNetwork { claim });
    for (min, max) in [(1, 0), (1, 1), (0, 3), (0, 255)] {
        assert_eq!(with(&[(min, max)]), Fault::BadComparator(Comparator { min, max }, 3));
    }
    assert_eq!(altered(|d| d.ending.network = None).1, Fault::NoNetwork { claim });
    assert_eq!(altered(|d| d.steps.truncate(2)).1, Fault::LowerBoundShort { claim, lower: 2 });
    assert_eq!(altered(|d| d.steps.clear()).1, Fault::LowerBoundShort { claim, lower: 0 });
    let claim = Claim::AtLeast(4);
    assert_eq!(altered(|d| d.ending.claim = claim).1, Fault::SmallerNetwork { claim, upper: 3 });
}

#[test]
fn the_earliest_false_step_is_named_across_blocks() {
    let mut derivation = three();
    let last = derivation.steps.pop().unwrap();
    derivation.steps.resize(50_000, last);
    assert_eq!(strictly(derivation.native()).length, 50_000);
    for number in [49_999, 40_000, 20_000, 19_999] {
        derivation.steps[number].bound += 1;
        for bytes in [derivation.native(), derivation.sortnetopt()] {
            assert_eq!(refusal(bytes).0, Place::Step(number as u64));
        }
    }
}

#[test]
fn sets_count_towards_the_expansion_limit() {
    let mut writer = DerivationWriter::new(Vec::new(), &Problem::sorting(16)).unwrap();
    let empty = Step { set: vec![0; 1 << 10], ..step(16, 0, 0, Rule::HUFFMAN_MAX, &[]) };
    (0..12_000).for_each(|_| writer.push(empty.clone()).unwrap());
    let certificate = open(writer.finish(0, None).unwrap()).unwrap();
    let error = convert::replay(certificate, MEMORY, &mut |_| Ok(()));
    assert!(error.is_err_and(|error| error.to_string().contains("expansion limit of 2000")));
}
