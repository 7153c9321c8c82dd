//! Checking a derivation.
//!
//! A step may rest only on steps before it, so by induction all are true once each follows from its
//! premises. That is a local question, and the steps of a batch are checked in parallel.

use rayon::prelude::*;

use super::premise::{Facts, Premises};
use super::set::{self, Set};
use super::{
    Budget, Error, Fault, Report, clauses, forest, layers, narrowing, successors, touch, two_value,
};
use crate::certificate::{
    Claim, DerivationReader, MAX_CHANNELS, Place, ReadError, Rule, Step, StepBlock,
};
use crate::model::{Measure, Network};

/// The work that a thread takes at a time, in steps about size. One about depth may take seconds.
const CHUNK: usize = 128;

pub fn check(
    mut reader: DerivationReader,
    budget: Budget,
    report: &mut Report,
) -> Result<Claim, Error> {
    let (mut facts, held) = (Facts::new(reader.version(), report.measure), reader.held());
    let budget = if report.measure == Measure::Depth { budget.for_long_steps() } else { budget };
    budget.in_batches(
        || reader.next_block(),
        StepBlock::weight,
        |blocks| {
            let bytes = held + facts.bytes() + blocks.iter().map(StepBlock::weight).sum::<u64>();
            budget.admit(Place::Step(facts.count() as u64), "the steps so far", bytes)?;
            let decoded: Vec<_> = blocks.into_par_iter().map(StepBlock::decode).collect();
            admit_formulas(decoded.iter().flatten().flatten(), facts.count(), budget, bytes)?;
            report.witnesses += check_batch(decoded, &mut facts)?;
            report.length = facts.count() as u64;
            Ok(())
        },
    )?;
    let ending = reader.finish()?;
    let inputs = Set::inputs(&report.problem);
    if let Some(last) = facts.count().checked_sub(1) {
        let concluded = conclusion(&facts, last, &inputs);
        let (set, bound) = concluded.map_err(|fault| fault.at(Place::Step(last as u64)))?;
        (report.lower, report.conclusion) = (bound.into(), Some(set.words().to_vec()));
    }
    if let Some(Network { comparators, .. }) = ending.network {
        let network = Network { channels: inputs.width(), comparators };
        sorts(&network, inputs).map_err(|fault| fault.at(Place::Claim))?;
        report.network = Some(network);
    }
    Ok(ending.claim)
}

/// Refuses steps, numbered from `first`, if the formulas of as many as run at once may not fit.
fn admit_formulas<'a>(
    steps: impl Iterator<Item = &'a Step>,
    first: usize,
    budget: Budget,
    held: u64,
) -> Result<(), ReadError> {
    let mut largest: Vec<u64> = Vec::new();
    for (number, step) in (first as u64..).zip(steps) {
        let Rule::Clauses(lemmas) = &step.rule else { continue };
        let place: Place = Place::Step(number);
        let bytes: u64 = clauses::bytes(step, lemmas, place)?;
        largest.insert(largest.partition_point(|&other| other > bytes), bytes);
        largest.truncate(rayon::current_num_threads());
        budget.admit(place, "a formula for each thread", held + largest.iter().sum::<u64>())?;
    }
    Ok(())
}

/// Adds the steps of some blocks to the facts and checks them. Returns the number of premises.
pub(super) fn check_batch(
    decoded: Vec<Result<Vec<Step>, ReadError>>,
    facts: &mut Facts,
) -> Result<u64, Error> {
    let (mut numbered, mut premises) = (Vec::new(), 0);
    // Entering stops at a malformed step, which is reported unless one before it is false.
    let entered = decoded.into_iter().try_for_each(|steps| {
        steps?.into_iter().try_for_each(|step| {
            let (number, width) = (facts.count(), usize::from(step.width));
            if width > MAX_CHANNELS || !set::is_set(width, &step.set) {
                return Err(Fault::NotASet(step.width).at(Place::Step(number as u64)));
            }
            facts.push(&step);
            premises += step.premises.len() as u64;
            numbered.push((number, step));
            Ok(())
        })
    });
    let (least, most) = if facts.measure == Measure::Depth { (1, 1) } else { (CHUNK, usize::MAX) };
    let steps = numbered.into_par_iter().with_min_len(least).with_max_len(most);
    let verdicts = steps.map_init(<[Set; 3]>::default, |sets, (number, step)| {
        check_step(&step, number, facts, sets).map_err(|fault| fault.at(Place::Step(number as u64)))
    });
    verdicts.find_first(Result::is_err).unwrap_or(entered).map(|()| premises)
}

fn check_step(step: &Step, number: usize, facts: &Facts, sets: &mut [Set; 3]) -> Result<(), Fault> {
    let [set, goal, earlier] = sets;
    if step.rule.measure() != facts.measure {
        return Err(Fault::OtherMeasure { rule: step.rule.name(), measure: facts.measure });
    }
    facts.prefetch(&step.premises);
    set.load(step.width.into(), &step.set);
    let mut premises = Premises::new(&step.premises, facts, number, [goal, earlier]);
    match &step.rule {
        Rule::Successors => successors::check(set, step.bound, &mut premises),
        &Rule::Forest { maximum, trees } => {
            forest::check(set, maximum, trees, step.bound, &mut premises)
        }
        &Rule::Touch { channel, value } => {
            touch::check(set, channel, value, step.bound, &mut premises)
        }
        Rule::TwoValue(game) => two_value::check(set, game, step.bound, &mut premises),
        Rule::Layers => layers::check(set, step.bound, &mut premises),
        &Rule::Narrowing { channel, value } => {
            narrowing::check(set, channel, value, step.bound, &mut premises)
        }
        Rule::Clauses(lemmas) => clauses::check(set, step.bound, lemmas),
    }?;
    premises.finish()
}

/// The bound of the last step holds for the problem if the step's set lies within the inputs.
fn conclusion(facts: &Facts, last: usize, inputs: &Set) -> Result<(Set, u8), Fault> {
    let mut set = Set::default();
    let bound = facts.load(last, &mut set);
    if set.width() != inputs.width() {
        return Err(Fault::LastWidth { width: set.width(), channels: inputs.width() });
    }
    set.within(inputs).map_err(Fault::OutsideProblem)?;
    Ok((set, bound))
}

/// Runs the network on all inputs.
fn sorts(network: &Network, mut set: Set) -> Result<(), Fault> {
    let channels = set.width();
    for &comparator in &network.comparators {
        if !comparator.is_standard() || usize::from(comparator.max) >= channels {
            return Err(Fault::BadComparator(comparator, channels));
        }
        set.apply(comparator);
    }
    set.within(&Set::ascending(channels, &[channels])).map_err(Fault::NotSorting)
}
