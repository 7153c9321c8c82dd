//! The touch rule.

use super::*;

/// The touch rule on a set of any width, whose goal is granted 1 at most.
fn touch(width: usize, set: &naive::Vectors, rule: Rule, bound: u8) -> Derivation {
    let set = naive::bitmap(width, set).words().to_vec();
    let step = Step { width: width as u8, bound, set, rule, premises: vec![Premise::Trivial] };
    let ending = Ending { claim: Claim::AtLeast(bound.into()), network: None };
    Derivation { problem: Problem::sorting(width), steps: vec![step], ending }
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_refuse_a_channel_that_does_not_vary_and_a_goal_that_is_two_short() {
    let mut panel = Panel::new();
    let mut proves = |set: &[usize], channel, bound| {
        let rule = Rule::Touch { channel, value: false };
        panel.proves(&touch(3, &set.iter().copied().collect(), rule, bound).native())
    };
    let lone_ones = [0b001, 0b010, 0b100];
    assert!(proves(&lone_ones, 2, 2));
    assert!(!proves(&lone_ones, 2, 3));
    assert!(!proves(&lone_ones, 3, 0));
    // Channel 2 takes both values, but only one within each weight.
    let constant = [0b001, 0b010, 0b101, 0b110];
    assert!(proves(&constant, 1, 1));
    assert!(!proves(&constant, 2, 2) && !proves(&constant, 2, 0));
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_the_touch_rule_for_any_set() {
    let (mut rng, mut panel) = (Rng::with_seed(19), Panel::new());
    for width in (1..=10).cycle().take(200) {
        let set = (0..rng.usize(..12)).map(|_| rng.usize(..1 << width)).collect();
        let rule = Rule::Touch { channel: rng.u8(..=width as u8), value: rng.bool() };
        panel.proves(&touch(width, &set, rule, rng.u8(1..4)).native());
    }
    panel.saw_both();
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_mutated_derivations_with_the_touch_rule() {
    let (mut rng, mut panel) = (Rng::with_seed(20), Panel::new());
    let median = Problem { cuts: vec![2, 3], ..Problem::sorting(5) };
    let drawn: Vec<_> = (0..20).map(|_| random_selection(&mut rng)).collect();
    for problem in drawn.iter().chain([&median; 5]) {
        let whole = Derivation::by_rules_of(Version::Three, problem);
        assert!(panel.proves(&whole.native_in(Version::Three)));
        let is_touch = |&k: &usize| matches!(whole.steps[k].rule, Rule::Touch { .. });
        let touches: Vec<_> = (0..whole.steps.len()).filter(is_touch).collect();
        for &number in touches.iter().cycle().take(12) {
            let mut derivation = whole.clone();
            mutate_step(&mut derivation.steps[number], number as u32, &mut rng);
            panel.proves(&derivation.native());
        }
    }
    panel.saw_both();
}
