//! The touch rule, and the version that it needs.

use super::*;
use crate::certificate::{Format, Kind, Permutation, Premise, Rule};

/// The rule on these vectors of width 3, each spelt from channel 2.
fn touch(vectors: &[usize], channel: u8, bound: u8) -> Step {
    let set = vec![vectors.iter().map(|v| 1 << v).sum()];
    let rule = Rule::Touch { channel, value: false };
    Step { width: 3, bound, set, rule, premises: vec![Premise::Trivial] }
}

const LONE_ONES: [usize; 3] = [0b001, 0b010, 0b100];

/// That the largest of 3 takes 2 comparators, as a proof about this problem.
fn by_touch(problem: Problem) -> Derivation {
    let ending = Ending { claim: Claim::AtLeast(2), network: None };
    Derivation { problem, steps: vec![touch(&LONE_ONES, 2, 2)], ending }
}

#[test]
fn the_touch_rule_gives_what_its_definition_does_and_no_more_than_is_true() {
    let (mut rng, mut held) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..300 {
        let set: naive::Vectors = (0..16).filter(|_| rng.u8(..3) == 0).collect();
        let rule = Rule::Touch { channel: rng.u8(..4), value: rng.bool() };
        // The goal is granted its true value, by a step that is taken on trust.
        let goal = &naive::goals(4, &set, &rule)[0];
        let (bound, words) =
            (naive::fewest(3, goal) as u8, naive::bitmap(3, goal).words().to_vec());
        let earlier = [Step { bound, set: words, ..touch(&[], 0, 0) }];
        let permutation = Permutation::IDENTITY;
        let premises = vec![Premise::Step { step: 0, complement: false, permutation }];
        let words = naive::bitmap(4, &set).words().to_vec();
        let step = Step { width: 4, bound: 0, set: words, rule, premises };
        let holds = |&bound: &u8| fault_of(&earlier, &Step { bound, ..step.clone() }).is_none();
        let given = (0..8).chain([255]).rfind(holds).map(u32::from);
        assert_eq!(given, naive::given(&earlier, &step, Version::Three), "{step:?}");
        assert!(given <= Some(naive::fewest(4, &set)), "{step:?}");
        held += usize::from(given.is_some());
    }
    assert!((50..250).contains(&held), "{held}");
}

#[test]
fn each_false_touch_is_refused() {
    assert_eq!(fault_of(&[], &touch(&LONE_ONES, 2, 2)), None);
    let premises =
        |count| Step { premises: vec![Premise::Trivial; count], ..touch(&LONE_ONES, 0, 1) };
    for (step, fault) in [
        // Channel 2 takes both values, but only one within each weight.
        (touch(&[0b001, 0b010, 0b101, 0b110], 2, 2), Fault::NotVarying(2)),
        (touch(&[0b001, 0b010, 0b101, 0b110], 2, 0), Fault::NotVarying(2)),
        (touch(&LONE_ONES, 2, 3), Fault::GoalShort { granted: 1, bound: 3 }),
        (touch(&LONE_ONES, 3, 1), Fault::NoChannel { channel: 3, width: 3 }),
        (touch(&LONE_ONES, 255, 1), Fault::NoChannel { channel: 255, width: 3 }),
        (Step { width: 0, ..touch(&[0], 0, 0) }, Fault::NoChannel { channel: 0, width: 0 }),
        (premises(0), Fault::TooFewPremises(0)),
        (premises(2), Fault::TooManyPremises { goals: 1, premises: 2 }),
    ] {
        let derivation = Derivation { steps: vec![step], ..by_touch(Problem::sorting(3)) };
        assert_eq!(refusal(derivation.native()), (Place::Step(0), fault));
    }
}

#[test]
fn derivations_with_the_touch_rule_prove_what_brute_force_finds() {
    let (mut rng, mut touches) = (fastrand::Rng::with_seed(2), 0);
    for problem in (0..40).map(|_| random_selection(&mut rng)) {
        let derivation = Derivation::by_rules_of(Version::Three, &problem);
        touches += derivation.steps.iter().filter(|s| matches!(s.rule, Rule::Touch { .. })).count();
        let report = strictly(derivation.native_in(Version::Three));
        assert_eq!(report.lower, naive::fewest(problem.channels, &naive::inputs(&problem)));
        report.verdict.unwrap();
    }
    assert!(touches > 10, "{touches}");
}

#[test]
fn no_earlier_version_holds_the_touch_rule() {
    let derivation = by_touch(Problem::sorting(3));
    let mut content = zstd::decode_all(&derivation.native()[..]).unwrap();
    assert_eq!(content[8], 3);
    strictly(content.clone()).verdict.unwrap();
    for version in [Version::One, Version::Two] {
        let mut writer =
            DerivationWriter::with_version(Vec::new(), &derivation.problem, version).unwrap();
        let error = writer.push(derivation.steps[0].clone()).unwrap_err();
        assert!(error.to_string().ends_with("lacks the touch rule"), "{error}");
        content[8] = version as u8;
        let verdict = try_check(content.clone(), true).and_then(|report| report.verdict);
        assert!(verdict.is_err_and(|error| error.is_refusal()));
    }

    let folder = tempfile::tempdir().unwrap();
    let (path, certificate) = (folder.path().join("theirs"), open(derivation.native()).unwrap());
    let error = convert::convert(certificate, &path, Format::Sortnetopt, Kind::Derivation, MEMORY);
    assert!(
        error
            .unwrap()
            .1
            .commit()
            .is_err_and(|error| error.to_string().contains("step 0 uses the touch rule"))
    );
    assert!(!path.exists());
}

#[test]
fn a_writer_that_allows_the_touch_rule_takes_version_3_only_if_it_may_be_needed() {
    let written = |derivation: &Derivation, divisor| {
        let mut writer = DerivationWriter::new(Vec::new(), &derivation.problem).unwrap();
        writer.allow_touch();
        writer.shrink_blocks(divisor);
        derivation.steps.iter().for_each(|step| writer.push(step.clone()).unwrap());
        writer.finish_as(&derivation.ending).unwrap()
    };
    let (plain, touching) = (Derivation::of(&Problem::sorting(4)), by_touch(Problem::sorting(3)));
    assert_eq!(written(&plain, 1), plain.native_in(Version::One));
    assert_eq!(written(&touching, 1), touching.native_in(Version::Three));
    let of_many_blocks = written(&plain, 1 << 18);
    assert_eq!(open(of_many_blocks.clone()).unwrap().version(), Version::Three);
    strictly(of_many_blocks).verdict.unwrap();
}
