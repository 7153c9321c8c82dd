//! The verdict, and what else can be told of a network that is not simply a sorter: which values it
//! does select, and whether it was meant for the other order. That costs more runs of the methods, each
//! within the small limits for what is no verdict.

use super::answers::{Answer, Answers};
use super::goal::{Goal, Order};
use super::limits::{Limits, Progress, Undecided};
use super::race::Race;
use super::verdict::{Verdict, decide};
use crate::model::Network;
use crate::model::selection::{self, Selection};

/// All that `network verify` tells.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    /// Whether the network meets the goal.
    pub verdict: Verdict,
    /// Whether it sorts the goal's inputs in the goal's order. That is `None` only if the goal is a
    /// selection, and finding out passed a limit.
    pub sorts: Option<bool>,
    /// All that it does with the goal's inputs. `None` if finding out passed a limit.
    pub selects: Option<Selects>,
    /// Whether it fails the goal, but is proven to meet it in the other order.
    pub in_other_order: bool,
}

/// The cuts that a network makes, on whichever channels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Selects {
    /// Every c for which the c smallest values always end on the same channels, ascending.
    pub cuts: Vec<usize>,
    /// All channels, such that those are the first c.
    pub places: Vec<usize>,
}

/// Decides whether the network meets the goal, and finds what else it does. `watch` is called between
/// small units of work.
///
/// # Panics
/// If the network and the goal differ in their channels.
pub fn examine(
    network: &Network,
    goal: &Goal,
    limits: &Limits,
    watch: &dyn Fn(Progress),
) -> Result<Report, Undecided> {
    let race = |decided| Race { limits: *limits, watch, decided };
    let verdict = decide(network, goal, true, race(false))?;
    let is_met = verdict.counterexample.is_none();
    let in_other_order = !is_met && {
        let other =
            if goal.order() == Order::Ascending { Order::Descending } else { Order::Ascending };
        let verdict = decide(network, &goal.clone().in_order(other), false, race(true));
        verdict.is_ok_and(|verdict| verdict.counterexample.is_none())
    };

    let circuit = goal.circuit(network);
    let mut answers = Answers::on_every_cut(&circuit);
    if is_met {
        goal.problem().cuts.iter().for_each(|&cut| answers.settle_cut(cut, None));
    }
    let is_known = answers.are_complete() || race(true).run(&circuit, &mut answers).is_ok();
    let may_sort = is_met && circuit.places.is_sorted() && answers.first_miss().is_none();
    let channels = goal.turned(Vec::from_iter(0..network.channels));
    let selects = is_known.then(|| Selects {
        cuts: answers.cuts(Answer::Never).collect(),
        places: circuit.places.iter().map(|&place| channels[place]).collect(),
    });
    let sorts = (is_known || !may_sort).then_some(may_sort);
    Ok(Report { verdict, sorts, selects, in_other_order })
}

impl Selects {
    /// The channels between each two cuts, from the smallest values to the largest.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let edges = [&[0], &self.cuts[..], &[self.places.len()]].concat();
        let group = |edges: &[usize]| {
            let mut channels = self.places[edges[0]..edges[1]].to_vec();
            channels.sort_unstable();
            channels
        };
        edges.windows(2).map(group).collect()
    }

    /// To follow "puts": such as `the median on channel 4`.
    pub fn describe(&self, goal: &Goal) -> String {
        let n = self.places.len();
        let all = selection::describe_on(&self.cuts, &self.places, goal.selections());
        let median = selection::cuts(&[Selection::Median], n).unwrap_or_default();
        let of_median = selection::describe_on(&median, &self.places, &[]);
        let has_median = n > 2 && median.iter().all(|cut| self.cuts.contains(cut));
        if has_median && !all.contains(&of_median) {
            format!("{all}, and so {of_median}")
        } else {
            all
        }
    }
}
