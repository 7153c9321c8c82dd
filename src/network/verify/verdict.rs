//! Whether a network meets its goal.

use super::answers::{Answer, Answers};
use super::goal::Goal;
use super::limits::{Limits, Progress, Undecided};
use super::race::Race;
use crate::model::{Network, Problem};

/// Whether a network solves a problem, and which comparators it does not need for that.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// An input of zeros and ones, from channel 0, that leaves a wrong value on a channel that was
    /// asked for. `None` if there is none, so that the network solves the problem.
    pub counterexample: Option<Vec<bool>>,
    /// The positions of the comparators that never swap, or that only reorder outputs whose order is
    /// not asked for. All can be taken out together. `None` if finding them passed a limit, which is
    /// a tight one for a network that fails.
    pub redundant: Option<Vec<usize>>,
}

/// Whether the network, put after the problem's prefix, solves the problem.
///
/// # Panics
/// If the two differ in their channels.
pub fn verify(network: &Network, problem: &Problem, limits: &Limits) -> Result<Verdict, Undecided> {
    verdict(network, &Goal::of(problem.clone()), limits, &|_| {})
}

/// The same for any goal. `watch` is called between small units of work.
pub fn verdict(
    network: &Network,
    goal: &Goal,
    limits: &Limits,
    watch: &dyn Fn(Progress),
) -> Result<Verdict, Undecided> {
    decide(network, goal, true, Race { limits: *limits, watch, decided: false })
}

/// An input on which the network fails the goal, or `None` if it meets it. No work is spent on more.
///
/// # Panics
/// If the two differ in their channels.
pub fn counterexample(
    network: &Network,
    goal: &Goal,
    limits: &Limits,
) -> Result<Option<Vec<bool>>, Undecided> {
    let race = Race { limits: *limits, watch: &|_| {}, decided: false };
    Ok(decide(network, goal, false, race)?.counterexample)
}

pub(super) fn decide(
    network: &Network,
    goal: &Goal,
    find_redundant: bool,
    mut race: Race,
) -> Result<Verdict, Undecided> {
    let (circuit, problem) = (goal.circuit(network), goal.problem());
    let misplacing = goal.misplacing(&circuit);
    let cuts = if misplacing.is_some() { &[] } else { &problem.cuts[..] };
    let mut answers = Answers::on_any_of(&circuit, cuts);
    if find_redundant {
        answers = answers.and_swaps();
    }
    race.decided |= misplacing.is_some();
    let ending = race.run(&circuit, &mut answers);
    if answers.open_cuts() > 0 {
        ending?;
    }
    let failing = misplacing.or(answers.first_miss().map(|miss| goal.showing(&circuit, miss)));
    let swaps = |position: usize| answers.swaps()[position] != Answer::Never;
    Ok(Verdict {
        counterexample: failing.map(|input| goal.turned(input)),
        redundant: (find_redundant && ending.is_ok()).then(|| goal.spare(&circuit, swaps)),
    })
}
