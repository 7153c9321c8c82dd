//! Cuts, the forest rule, and what tells the two versions apart.

use super::*;
use crate::certificate::{Format, Kind, Permutation, Premise, Rule};
use crate::check::Set;

fn selection(channels: usize, cuts: &[usize]) -> Problem {
    Problem { cuts: cuts.into(), ..Problem::sorting(channels) }
}

#[test]
fn logs_and_derivations_prove_the_known_selections() {
    for (channels, cuts, size) in [
        (4, &[][..], 0),
        (4, &[3], 3),
        (4, &[2], 4),
        (4, &[2, 3], 5),
        (4, &[1, 3], 4),
        (5, &[3], 6),
    ] {
        let problem = selection(channels, cuts);
        for bytes in [naive::log(&problem).into(), Derivation::of(&problem).native()] {
            let report = strictly(bytes);
            assert_eq!((&report.problem, report.claim), (&problem, Some(Claim::Optimal(size))));
            report.verdict.unwrap();
        }
    }
}

#[test]
fn a_log_of_any_selection_becomes_a_derivation_of_its_size() {
    let (mut rng, folder) = (fastrand::Rng::with_seed(1), tempfile::tempdir().unwrap());
    let path = folder.path().join("derivation");
    for problem in (0..40).map(|_| random_selection(&mut rng)).chain([selection(5, &[2, 3])]) {
        let log = open(naive::log(&problem)).unwrap();
        let (from, export) =
            convert::convert(log, &path, Format::Native, Kind::Derivation, MEMORY).unwrap();
        export.commit().unwrap();
        let to = strictly(std::fs::read(&path).unwrap());
        assert_eq!((to.kind, to.problem, to.claim), (Kind::Derivation, problem, from.claim));
        to.verdict.unwrap();
    }
}

/// Every cut and no cut are among them, and so are both kinds of a false claim.
#[test]
fn a_proof_for_some_cuts_proves_nothing_false_about_any_others() {
    let all = (0..8).map(|bits| (1..4).filter(|cut| bits >> (cut - 1) & 1 == 1).collect());
    let problems: Vec<_> = all.map(|cuts: Vec<usize>| selection(4, &cuts)).collect();
    let answer = |problem| naive::fewest(4, &naive::inputs(problem));
    let answers: Vec<u32> = problems.iter().map(answer).collect();
    for own in &problems {
        let (log, derivation) = (Log::of(own), Derivation::of(own));
        for (other, &answer) in problems.iter().zip(&answers) {
            let log = Log { problem: other.clone(), ..log.clone() }.native();
            let derivation = Derivation { problem: other.clone(), ..derivation.clone() };
            for report in [log, derivation.native_in(Version::Two)].map(strictly) {
                assert!(report.lower <= answer, "{report:?}");
                assert!(report.upper().is_none_or(|upper| upper >= answer as usize), "{report:?}");
                assert!(report.verdict.is_err() || report.claim == Some(Claim::Optimal(answer)));
                assert!(report.verdict.is_ok() || own != other);
            }
        }
    }
}

#[test]
fn the_forest_rule_gives_what_its_definition_does_and_no_more_than_is_true() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let set: naive::Vectors = (0..16).filter(|_| rng.bool()).collect();
        let rule = Rule::Forest { maximum: rng.bool(), trees: rng.u8(..6) };
        // Each goal is granted its true value, by a step that is taken on trust.
        let known = |goal: &naive::Vectors| Step {
            width: 3,
            bound: naive::fewest(3, goal) as u8,
            set: naive::bitmap(3, goal).words().to_vec(),
            rule: Rule::Successors,
            premises: Vec::new(),
        };
        let earlier: Vec<Step> = naive::goals(4, &set, &rule).iter().map(known).collect();
        let by =
            |step| Premise::Step { step, complement: false, permutation: Permutation::IDENTITY };
        let premises = (0..earlier.len() as u32).map(by).collect();
        let words = naive::bitmap(4, &set).words().to_vec();
        let step = Step { width: 4, bound: 0, set: words, rule, premises };
        let holds = |&bound: &u8| fault_of(&earlier, &Step { bound, ..step.clone() }).is_none();
        let given = (0..8).chain([255]).rfind(holds).map(u32::from);
        assert_eq!(given, naive::given(&earlier, &step, Version::Two), "{step:?}");
        assert!(given <= Some(naive::fewest(4, &set)), "{step:?}");
    }
}

#[test]
fn a_forest_needs_a_tree_and_a_goal_even_for_the_bound_0() {
    for (maximum, trees) in [(true, 0), (false, 0), (true, 4), (false, 255)] {
        let rule = Rule::Forest { maximum, trees };
        let step = Step { width: 3, bound: 0, set: vec![0xff], rule, premises: Vec::new() };
        assert_eq!(fault_of(&[], &step), Some(Fault::NoGoal));
    }
}

#[test]
fn only_version_2_sees_two_vectors_of_one_weight_in_a_small_set() {
    let lone_ones = Set::of(3, |v| v.count_ones() == 1).words().to_vec();
    let step =
        |rule, bound, set| Step { width: 3, bound, set, rule, premises: vec![Premise::Trivial; 3] };
    let pairs = Set::of(3, |v| matches!(v.count_ones(), 1 | 2)).words().to_vec();
    for (step, fault) in [
        (step(Rule::Successors, 1, lone_ones), Fault::TooFewVectors { width: 3, vectors: 3 }),
        (step(Rule::HUFFMAN_MAX, 3, pairs), Fault::ForestShort { trees: 1, given: 2, bound: 3 }),
    ] {
        let ending = Ending { claim: Claim::AtLeast(step.bound.into()), network: None };
        let derivation = Derivation { problem: Problem::sorting(3), steps: vec![step], ending };
        assert_eq!(refusal(derivation.native_in(Version::One)), (Place::Step(0), fault.clone()));
        assert_eq!(refusal(derivation.sortnetopt()), (Place::Step(0), fault));
        strictly(derivation.native_in(Version::Two)).verdict.unwrap();
    }
}

#[test]
fn version_2_is_written_only_where_it_is_needed() {
    let version = |file: Vec<u8>| zstd::decode_all(&file[..]).unwrap()[8];
    for (problem, expected) in [(selection(3, &[1, 2]), 1), (selection(3, &[1]), 2)] {
        assert_eq!(version(Log::of(&problem).native()), expected);
        assert_eq!(version(Derivation::of(&problem).native()), expected);
    }
    let mut writer = DerivationWriter::new(Vec::new(), &Problem::sorting(3)).unwrap();
    assert!(writer.push(Derivation::by_games(3).steps.remove(0)).is_err());
}

#[test]
fn sortnetopts_format_takes_version_2_only_if_it_keeps_to_the_rules_of_version_1() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("theirs");
    let convert = |derivation: &Derivation| {
        let certificate = open(derivation.native_in(Version::Two)).unwrap();
        let report =
            convert::convert(certificate, &path, Format::Sortnetopt, Kind::Derivation, MEMORY);
        report
            .unwrap()
            .1
            .commit()
            .map(|()| std::fs::read(&path).unwrap())
            .map_err(|error| error.to_string())
    };
    let of_one_step = |set, rule, goals| Derivation {
        problem: Problem::sorting(2),
        steps: vec![Step {
            width: 2,
            bound: 0,
            set: vec![set],
            rule,
            premises: vec![Premise::Trivial; goals],
        }],
        ending: Ending { claim: Claim::AtLeast(0), network: None },
    };
    let forest = of_one_step(0b1111, Rule::Forest { maximum: true, trees: 2 }, 2);
    let small = of_one_step(0b0110, Rule::Successors, 1);
    for (derivation, cause) in [
        (Derivation::by_games(5), "step 0 uses the two-value rule"),
        (forest, "step 0 uses a forest"),
        (small, "step 0 needs a comparator for a set of width + 1 vectors or fewer"),
    ] {
        assert!(convert(&derivation).is_err_and(|error| error.contains(cause)), "{cause}");
        assert!(!path.exists());
    }
    let plain = Derivation::of(&Problem::sorting(4));
    assert_eq!(convert(&plain), Ok(plain.sortnetopt()));
}
