//! The rules about depth.

use super::super::depth::{false_files, mutate_depth, networks_of_four};
use super::*;

#[test]
#[ignore = "needs the extracted checker"]
fn both_refuse_each_false_step_and_a_network_that_is_too_deep() {
    let mut panel = Panel::new();
    for (file, fault) in false_files() {
        assert!(!panel.proves(&file), "{fault}");
    }
    for (file, attains) in networks_of_four() {
        assert_eq!(panel.proves(&file), attains);
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_mutations_of_small_problems() {
    let (mut rng, mut panel) = (Rng::with_seed(21), Panel::new());
    for draw in [random_problem, random_selection].into_iter().cycle().take(30) {
        let whole = Derivation::of_depth(&draw(&mut rng), &mut rng);
        assert!(panel.proves(&whole.about_depth()));
        for _ in 0..10 {
            let mut derivation = whole.clone();
            if let Some((number, step)) = rng.choice(derivation.steps.iter_mut().enumerate()) {
                mutate_depth(step, number as u32, &mut rng);
                panel.proves(&derivation.about_depth());
            }
            panel.sees(&forge(&whole.about_depth(), &mut rng), true);
        }
    }
    panel.saw_both();
}

/// Its sets are trees in the extracted checker, and its lemmas are a solver's.
#[test]
#[ignore = "needs the extracted checker"]
fn on_mutations_of_a_wide_derivation() {
    let (mut rng, mut panel) = (Rng::with_seed(22), Panel::new());
    let whole = Derivation::stored("tests/fixtures/native-3-depth.cert");
    for code in [5, 6, 7, 7].into_iter().cycle().take(100) {
        let numbers = (0..whole.steps.len()).filter(|&k| whole.steps[k].rule.code() == code);
        let number = rng.choice(Vec::from_iter(numbers)).unwrap();
        let mut derivation = whole.clone();
        mutate_depth(&mut derivation.steps[number], number as u32, &mut rng);
        panel.proves(&derivation.about_depth());
    }
    panel.saw_both();
}

/// The premises are trivial, so that any set will do.
#[test]
#[ignore = "needs the extracted checker"]
fn on_single_steps_of_any_set() {
    let (mut rng, mut panel) = (Rng::with_seed(23), Panel::new());
    for width in (1..=8).cycle().take(160) {
        let set: naive::Vectors = (0..rng.usize(..10)).map(|_| rng.usize(..1 << width)).collect();
        let narrowing = Rule::Narrowing { channel: rng.u8(..=width as u8), value: rng.bool() };
        let rule = if rng.bool() { Rule::Layers } else { narrowing };
        let premises = vec![Premise::Trivial; naive::goals(width, &set, &rule).len()];
        let set = naive::bitmap(width, &set).words().to_vec();
        let mut step = Step { width: width as u8, bound: 0, set, rule, premises };
        // The most that the step gives, or one more.
        step.bound = naive::given(&[], &step, Version::Three).unwrap_or(0) as u8 + rng.u8(..2);
        panel.proves(&Derivation::ending_with(Problem::sorting(width), vec![step]).about_depth());
    }
    panel.saw_both();
}
