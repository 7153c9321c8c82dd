//! Cuts, forests of several trees, and the two versions' tests of whether a set is done.

use super::*;
use crate::check::Set;

/// All problems on these channels that differ from `problem` in their cuts alone.
fn with_any_cuts(problem: &Problem) -> impl Iterator<Item = Problem> {
    (0..1 << (problem.channels - 1)).map(|bits| Problem {
        cuts: (1..problem.channels).filter(|cut| bits >> (cut - 1) & 1 == 1).collect(),
        ..problem.clone()
    })
}

#[test]
#[ignore = "needs the extracted checker"]
fn a_proof_under_other_cuts_shows_nothing_false() {
    let (mut rng, mut panel) = (Rng::with_seed(15), Panel::new());
    let median = Problem { cuts: vec![2, 3], ..Problem::sorting(5) };
    let drawn: Vec<_> = (0..8).map(|_| random_selection(&mut rng)).collect();
    for own in with_any_cuts(&Problem::sorting(4)).chain(drawn).chain([median]) {
        let (log, derivation) = (Log::of(&own), Derivation::of(&own));
        for problem in with_any_cuts(&own) {
            let log = Log { problem: problem.clone(), ..log.clone() };
            let derivation = Derivation { problem: problem.clone(), ..derivation.clone() };
            // Without the network, only the lower bound is left to refuse.
            let ending = Ending { claim: Claim::AtLeast(log.claim.lower()), network: None };
            let bare = Derivation { ending, ..derivation.clone() };
            let files =
                [log.native(), derivation.native_in(Version::Two), bare.native_in(Version::Two)];
            let proven = files.map(|file| panel.proves(&file));
            assert!(problem != own || proven == [true; 3], "{own}");
            if proven.contains(&true) {
                let (claimed, size) = (log.claim.lower(), Log::of(&problem).claim.lower());
                let is_exact = proven[0] || proven[1];
                assert!(claimed == size || claimed < size && !is_exact, "{own} as {problem}");
            }
        }
    }
    panel.saw_both();
}

/// The premises are trivial, so that any set and rule will do, also on the trees of 8 channels.
#[test]
#[ignore = "needs the extracted checker"]
fn on_single_steps_of_any_set_in_both_versions() {
    let (mut rng, mut panel) = (Rng::with_seed(16), Panel::new());
    for width in (1..=9).cycle().take(400) {
        let set: naive::Vectors = (0..rng.usize(..16)).map(|_| rng.usize(..1 << width)).collect();
        let trees = if rng.bool() { 1 } else { rng.u8(..=width as u8 + 1) };
        let forest = Rule::Forest { maximum: rng.bool(), trees };
        let rule = if rng.u8(..3) == 0 { Rule::Successors } else { forest };
        let premises = vec![Premise::Trivial; naive::goals(width, &set, &rule).len()];
        let set = Set::of(width, |v| set.contains(&v)).words().to_vec();
        let mut step = Step { width: width as u8, bound: 0, set, rule, premises };
        // The most that the step gives in version 2, or one more.
        step.bound = naive::given(&[], &step, Version::Two).unwrap_or(0) as u8 + rng.u8(..2);
        let ending = Ending { claim: Claim::AtLeast(step.bound.into()), network: None };
        let derivation = Derivation { problem: Problem::sorting(width), steps: vec![step], ending };
        panel.proves(&derivation.native());
        panel.proves(&derivation.native_in(Version::Two));
    }
    panel.saw_both();
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_a_forest_with_another_number_of_trees() {
    let (mut rng, mut panel) = (Rng::with_seed(17), Panel::new());
    let whole = Derivation::of(&Problem { cuts: vec![2, 3], ..Problem::sorting(5) });
    for _ in 0..200 {
        let mut derivation = whole.clone();
        let forests = derivation.steps.iter_mut().filter_map(|step| match &mut step.rule {
            Rule::Forest { trees, .. } => Some(trees),
            _ => None,
        });
        *rng.choice(forests.collect::<Vec<_>>()).unwrap() = rng.u8(..7);
        panel.proves(&derivation.native());
    }
    panel.saw_both();
}
