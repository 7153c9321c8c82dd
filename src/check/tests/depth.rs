//! Derivations about depth: the layers and narrowing rules, and each way of being false.

use std::collections::HashMap;

use fastrand::Rng;

use super::clauses::{by_clauses, with_sorted};
use super::mutations::{forge, mutate_step};
use super::*;
use crate::certificate::{Lemmas, Permutation, Premise, Rule};

fn step_by(rule: Rule, width: usize, set: &naive::Vectors, bound: u8) -> Step {
    let set = naive::bitmap(width, set).words().to_vec();
    Step { width: width as u8, bound, set, rule, premises: Vec::new() }
}

/// Proves the true depth of each set, by any rule that reaches it.
struct Prover<'a> {
    steps: Vec<Step>,
    known: HashMap<(usize, naive::Vectors), u32>,
    rng: &'a mut Rng,
}

impl Prover<'_> {
    /// The set must not be done.
    fn prove(&mut self, width: usize, set: &naive::Vectors) {
        let bound = naive::shallowest(width, set);
        let (channel, value) = (self.rng.u8(..width as u8), self.rng.bool());
        let narrow = naive::restricted(set, channel.into(), value.into());
        let rule = if naive::shallowest(width - 1, &narrow) == bound {
            Rule::Narrowing { channel, value }
        } else if bound <= 3 && with_sorted(width, set) == *set && self.rng.bool() {
            return self.steps.push(by_clauses(width, set, bound as u8).unwrap());
        } else {
            Rule::Layers
        };
        let mut step = step_by(rule, width, set, bound as u8);
        let (goals, width) = (naive::goals(width, set, &step.rule), step.goal_width());
        step.premises = goals.iter().map(|goal| self.premise(width, goal)).collect();
        self.steps.push(step);
    }

    fn premise(&mut self, width: usize, goal: &naive::Vectors) -> Premise {
        if naive::is_done(goal) {
            return Premise::Trivial;
        }
        let (set, complement, permutation) = match self.rng.bool() {
            true => naive::least_form(width, goal),
            false => (goal.clone(), false, Permutation::IDENTITY),
        };
        let key = (width, set);
        if !self.known.contains_key(&key) {
            self.prove(width, &key.1);
            self.known.insert(key.clone(), self.steps.len() as u32 - 1);
        }
        Premise::Step { step: self.known[&key], complement, permutation }
    }
}

impl Derivation {
    /// It proves the least depth, and has no network.
    pub(super) fn of_depth(problem: &Problem, rng: &mut Rng) -> Self {
        let mut prover = Prover { steps: Vec::new(), known: HashMap::new(), rng };
        if !naive::is_done(&naive::inputs(problem)) {
            prover.prove(problem.channels, &naive::inputs(problem));
        }
        Self::ending_with(problem.clone(), prover.steps)
    }
}

/// Changes one field of a step about depth, or one of its lemmas.
pub fn mutate_depth(step: &mut Step, number: u32, rng: &mut Rng) {
    let (Rule::Clauses(lemmas), 1..) = (&step.rule, rng.u8(..3)) else {
        return mutate_step(step, number, rng);
    };
    let mut all: Vec<_> = lemmas.iter().map(|(literals, life)| (literals.to_vec(), life)).collect();
    let (at, other) = (rng.usize(..all.len()), rng.usize(..all.len()));
    let place = rng.usize(..all[at].0.len().max(1));
    match (rng.u8(..7), all[at].0.get_mut(place)) {
        (0, Some(literal)) => *literal ^= 1,
        (1, Some(literal)) => *literal = rng.choice([*literal + 2, 0, 1 << 22, u32::MAX]).unwrap(),
        (2, Some(_)) => drop(all[at].0.remove(place)),
        (3, _) => all[at].1 = 0,
        (4, _) => all.swap(at, other),
        (5, _) => all.insert(other, all[at].clone()),
        _ => drop(all.remove(at)),
    }
    step.rule = lemmas_of(all);
}

fn lemmas_of(all: impl IntoIterator<Item = (Vec<u32>, u32)>) -> Rule {
    let mut lemmas = Lemmas::default();
    all.into_iter().for_each(|(literals, life)| lemmas.push(&literals, life));
    Rule::Clauses(lemmas.into())
}

/// Files of which the first step is false, each with its fault.
pub fn false_files() -> Vec<(Vec<u8>, Fault)> {
    let all = |width: usize| naive::Vectors::from_iter(0..1 << width);
    let with = |count, step| Step { premises: vec![Premise::Trivial; count], ..step };
    let layers = |bound, count| with(count, step_by(Rule::Layers, 4, &all(4), bound));
    let narrowing = |channel, bound, count| {
        with(count, step_by(Rule::Narrowing { channel, value: true }, 4, &all(4), bound))
    };
    let refuted = by_clauses(4, &all(4), 3).unwrap();
    let Rule::Clauses(lemmas) = &refuted.rule else { panic!() };
    let listed = || lemmas.iter().map(|(literals, life)| (literals.to_vec(), life));
    let by = |rule| Step { rule, ..refuted.clone() };
    let successors = with(6, step_by(Rule::Successors, 4, &all(4), 2));
    // A set that is done, and that no standard network sorts in so few layers.
    let upside_down = step_by(lemmas_of([(Vec::new(), 0)]), 4, &[0b0001].into(), 1);
    let file = |step, write: fn(&Derivation) -> Vec<u8>| {
        write(&Derivation::ending_with(Problem::sorting(4), vec![step]))
    };
    for step in [layers(2, 9), narrowing(3, 1, 1), refuted.clone()] {
        strictly(file(step, Derivation::about_depth)).verdict.unwrap();
    }
    strictly(file(successors.clone(), Derivation::native)).verdict.unwrap();

    let other = |rule, measure| Fault::OtherMeasure { rule, measure };
    let about_depth = [
        (layers(2, 8), Fault::TooFewPremises(8)),
        (layers(2, 10), Fault::TooManyPremises { goals: 9, premises: 10 }),
        (layers(3, 9), Fault::LayerShort { layer: "0:1".into(), granted: 1, bound: 3 }),
        (step_by(Rule::Layers, 4, &[0b0001, 0b0110].into(), 1), Fault::Done),
        (narrowing(3, 2, 1), Fault::GoalShort { granted: 1, bound: 2 }),
        (narrowing(4, 1, 1), Fault::NoChannel { channel: 4, width: 4 }),
        (narrowing(3, 1, 0), Fault::TooFewPremises(0)),
        (narrowing(3, 1, 2), Fault::TooManyPremises { goals: 1, premises: 2 }),
        // Three layers need not begin with 0:1, and two are not refuted at once.
        (Step { bound: 4, ..by(lemmas_of([(vec![2], 1), (vec![], 0)])) }, Fault::NotImplied(0)),
        (by(lemmas_of([(Vec::new(), 0)])), Fault::NotImplied(0)),
        (by(lemmas_of(listed().take(lemmas.len() - 1))), Fault::NotRefuted),
        (upside_down, Fault::NoSortedVector(1)),
        (Step { bound: 0, ..refuted.clone() }, Fault::NoLayers),
        (with(1, refuted.clone()), Fault::TooManyPremises { goals: 0, premises: 1 }),
        (successors, other("the successors rule", Measure::Depth)),
    ];
    let about_size = [layers(2, 9), narrowing(3, 1, 1), refuted.clone()].map(|step| {
        let fault = other(step.rule.name(), Measure::Size);
        (file(step, Derivation::native), fault)
    });
    let about_depth = about_depth.map(|(step, fault)| (file(step, Derivation::about_depth), fault));
    about_depth.into_iter().chain(about_size).collect()
}

#[test]
fn each_false_step_is_refused() {
    for (file, fault) in false_files() {
        assert_eq!(refusal(file), (Place::Step(0), fault));
    }
}

#[test]
fn each_rule_with_goals_gives_what_its_definition_does_and_no_more_than_is_true() {
    let (mut rng, mut held) = (Rng::with_seed(1), 0);
    for width in [2, 3, 4, 4, 5].into_iter().cycle().take(150) {
        let set: naive::Vectors = (0..rng.u8(..12)).map(|_| rng.usize(..1 << width)).collect();
        let narrowing = Rule::Narrowing { channel: rng.u8(..width as u8), value: rng.bool() };
        let mut step = step_by(if rng.bool() { Rule::Layers } else { narrowing }, width, &set, 0);
        // Each goal is granted its true value, by a step that is taken on trust.
        let narrow = step.goal_width();
        let known =
            |goal| step_by(Rule::Layers, narrow, goal, naive::shallowest(narrow, goal) as u8);
        let goals = naive::goals(width, &set, &step.rule);
        let earlier: Vec<Step> = goals.iter().map(known).collect();
        let by =
            |step| Premise::Step { step, complement: false, permutation: Permutation::IDENTITY };
        step.premises = (0..earlier.len() as u32).map(by).collect();
        let holds = |&bound: &u8| fault_of(&earlier, &Step { bound, ..step.clone() }).is_none();
        let given = (0..7).chain([255]).rfind(holds).map(u32::from);
        assert_eq!(given, naive::given(&earlier, &step, Version::Three), "{step:?}");
        let depth = Some(naive::shallowest(width, &set));
        assert!(given <= depth, "{step:?}");
        // The layers rule loses nothing.
        assert!(step.rule != Rule::Layers || given == depth.filter(|&depth| depth > 0), "{step:?}");
        held += usize::from(given > Some(1));
    }
    assert!(held > 20, "{held}");
}

#[test]
fn no_mutation_proves_more_than_brute_force_finds() {
    let (mut rng, mut verdicts) = (Rng::with_seed(2), [0, 0]);
    for draw in [random_problem, random_selection].into_iter().cycle().take(30) {
        let whole = Derivation::of_depth(&draw(&mut rng), &mut rng);
        let file = whole.about_depth();
        strictly(file.clone()).verdict.unwrap();
        for _ in 0..20 {
            let mut derivation = whole.clone();
            if let Some((number, step)) = rng.choice(derivation.steps.iter_mut().enumerate()) {
                mutate_depth(step, number as u32, &mut rng);
            }
            // Every step of a true file is true, whether the claim needs it or not.
            let is_true = |step: &Step| {
                u32::from(step.bound)
                    <= naive::shallowest(step.width.into(), &naive::vectors(&step.set))
            };
            let proven = strictly(derivation.about_depth()).verdict.is_ok();
            assert!(!proven || derivation.steps.iter().all(is_true));
            verdicts[usize::from(proven)] += 1;

            let Ok(forged) = try_check(forge(&file, &mut rng), true) else { continue };
            if forged.lower > 0 {
                let (width, inputs) = (forged.problem.channels, naive::inputs(&forged.problem));
                assert!(forged.lower <= naive::shallowest(width, &inputs), "{forged:?}");
            }
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

/// Files that claim D(4) = 3, and whether their network attains that.
pub fn networks_of_four() -> [(Vec<u8>, bool); 2] {
    let shallow = comparators(&[(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)]);
    let deep = comparators(&[(0, 1), (1, 2), (0, 1), (2, 3), (1, 2), (0, 1)]);
    [(shallow, true), (deep, false)].map(|(comparators, attains)| {
        let mut derivation = Derivation::of_depth(&Problem::sorting(4), &mut Rng::with_seed(3));
        let network = Some(Network { channels: 4, comparators });
        derivation.ending = Ending { claim: Claim::Optimal(3), network };
        (derivation.about_depth(), attains)
    })
}

#[test]
fn an_optimal_depth_needs_a_network_that_shallow() {
    for (file, attains) in networks_of_four() {
        let report = strictly(file);
        assert_eq!((report.lower, report.upper_bound()), (3, Some(if attains { 3 } else { 5 })));
        assert_eq!(report.verdict.is_ok(), attains);
    }
}
