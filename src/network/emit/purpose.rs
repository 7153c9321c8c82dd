//! What a network is known to do, in which direction, and how to say so.
//!
//! A *descending* network takes runs that descend and leaves rank r on channel n-1-r. It selects
//! the same values as an ascending one, so cuts always count the smallest values. There are two ways
//! from one direction to the other. To flip each comparator is to reverse the order of the values,
//! which keeps the runs but makes cut n-c of cut c. To mirror the channels keeps the cuts, but
//! reverses the list of runs.

use std::time::Instant;

use super::{Error, Options, names};
use crate::model::{Comparator, Network, Problem, Selection, runs_in_words};
use crate::network::verify::{Goal, Limits, Order, counterexample, verify};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Solves,
    /// It solves the problem in descending order, where ascending order was asked for.
    Descends,
    Fails,
    /// Verifying passed a limit.
    Undecided,
    /// Nobody asked.
    Unverified,
}

/// The network to write, and what may be said of it.
pub struct Purpose {
    pub network: Network,
    pub goal: Goal,
    pub finding: Finding,
    pub notes: Vec<String>,
}

impl Purpose {
    pub fn unverified(network: Network, goal: Goal) -> Self {
        Self { network, goal, finding: Finding::Unverified, notes: Vec::new() }
    }

    /// Verifies a network that is said to descend already.
    pub fn as_it_is(network: Network, goal: Goal, options: &Options) -> Self {
        let goal: Goal = goal.in_order(Order::Descending);
        Self {
            finding: Verifier::new(options).finding(&network, &goal),
            ..Self::unverified(network, goal)
        }
    }

    /// Verifies the network for an ascending goal, and else for the descending one. Turns it round
    /// if it should descend and does not.
    pub fn find(network: Network, goal: Goal, options: &Options) -> Result<Self, Error> {
        let verifier = Verifier::new(options);
        let finding = verifier.finding(&network, &goal);
        let purpose = Self { finding, ..Self::unverified(network, goal) };
        // A median is on its channel in both orders. Then the comparators tell which is meant.
        let leans_down = 2 * purpose.network.reversed() > purpose.network.comparators.len();
        if finding == Finding::Fails
            || finding == Finding::Solves && options.descending && leans_down
        {
            let goal = purpose.goal.clone().in_order(Order::Descending);
            match (verifier.finding(&purpose.network, &goal), options.descending) {
                (Finding::Fails, _) | (Finding::Undecided, false) => {}
                (Finding::Undecided, true) if finding == Finding::Solves => {}
                (finding, true) => return Ok(Self { goal, finding, ..purpose }),
                (_, false) => return Ok(Self { goal, finding: Finding::Descends, ..purpose }),
            }
        }
        if options.descending { purpose.turned(options) } else { Ok(purpose) }
    }

    /// From ascending to descending order. The cuts say all that a goal asks only of a sorter, and
    /// of a network without reversed comparators, so only those are flipped.
    fn turned(mut self, options: &Options) -> Result<Self, Error> {
        let mut problem = self.goal.problem().clone();
        let opposite_cuts = problem.cuts.iter().rev().map(|cut| problem.channels - cut);
        let is_symmetric = opposite_cuts.eq(problem.cuts.iter().copied());
        if self.goal.is_sorting() || is_symmetric && self.network.reversed() == 0 {
            self.network = flipped(&self.network);
        } else {
            self.network = self.network.mirrored();
            problem.runs.reverse();
        }
        if problem.runs != self.goal.problem().runs {
            self.notes.push(format!(
                "to select the same values in descending order, it takes its runs in the opposite \
                 order: {}",
                runs_in_words(&problem.runs)
            ));
        }
        let goal = Goal::of(problem).selecting(&options.selections).map_err(Error)?;
        Ok(Self { goal: goal.in_order(Order::Descending), ..self })
    }

    pub fn descends(&self) -> bool {
        self.goal.order() == Order::Descending
    }

    /// A sentence for the top of the code.
    pub fn sentence(&self) -> String {
        let (verb, rest) = self.task();
        match self.finding {
            Finding::Solves | Finding::Descends => {
                format!("{}{}s {rest}.", verb[..1].to_uppercase(), &verb[1..])
            }
            Finding::Fails => format!("This network does not {verb} {rest}."),
            _ => format!("This network is not known to {verb} {rest}."),
        }
    }

    pub fn warning(&self) -> Option<String> {
        let (verb, rest) = self.task();
        Some(match self.finding {
            Finding::Solves | Finding::Unverified => return None,
            Finding::Descends => "this network works in descending order; see --descending".into(),
            Finding::Fails => format!("this network does not {verb} {rest}"),
            Finding::Undecided => format!("this network is not known to {verb} {rest}: {LIMITED}"),
        })
    }

    /// The problem as a verb, and what follows the verb.
    fn task(&self) -> (&'static str, String) {
        let inputs = inputs(&self.goal.problem().runs, self.descends());
        if self.goal.is_sorting() {
            let first = if self.descends() { "greatest" } else { "least" };
            return ("sort", format!("{inputs}, with the {first} value first"));
        }
        ("put", format!("{}, for {inputs}", self.goal.describe()))
    }

    /// What the comparators do not show, as lines for the reader. The channels come first.
    pub fn facts(&self) -> Vec<String> {
        let problem: &Problem = self.goal.problem();
        let list: String = Vec::from_iter(problem.cuts.iter().map(usize::to_string)).join(",");
        let cuts: String = format!("cuts: {}", if list.is_empty() { "none" } else { &list });
        let wanted: Option<String> = self.selection().map(|own| format!("selection: {own}"));
        facts(problem, wanted.or((!problem.makes_every_cut()).then_some(cuts)), self.descends())
    }

    /// What was asked for, where the cuts would ask more of a network with comparators of both directions.
    pub fn selection(&self) -> Option<String> {
        let words = |selection: &Selection| match selection {
            Selection::Median => "median".into(),
            Selection::Ranks(ranks) => format!("ranks {}..{}", ranks.start(), ranks.end()),
            Selection::Top(k) => format!("top {k}"),
            Selection::Bottom(k) => format!("bottom {k}"),
        };
        let usual: usize = if self.descends() { self.network.comparators.len() } else { 0 };
        let is_needed: bool = self.goal.differs_from_cuts() && self.network.reversed() != usual;
        is_needed.then(|| Vec::from_iter(self.goal.selections().iter().map(words)).join(", "))
    }
}

/// The lines that state the inputs of a problem, what is `wanted` of them, and their order.
pub fn facts(problem: &Problem, wanted: Option<String>, descending: bool) -> Vec<String> {
    let Problem { channels, runs, .. } = problem;
    let runs: Option<String> =
        (!runs.is_empty()).then(|| format!("runs: {}", names::runs(runs, ",")));
    let order: Option<String> = descending.then(|| "order: descending".into());
    [Some(format!("channels: {channels}")), runs, wanted, order].into_iter().flatten().collect()
}

/// Why a question stayed undecided.
pub const LIMITED: &str = "verifying it takes more than --time-limit and --memory allow";

/// The inputs that the code is for.
pub fn inputs(runs: &[usize], descending: bool) -> String {
    let order = if descending { "descending" } else { "sorted" };
    match runs {
        [] => "all inputs".into(),
        _ => format!("all inputs that arrive as {order} runs of {}", runs_in_words(runs)),
    }
}

/// Answers several questions within one time limit.
pub struct Verifier<'a> {
    options: &'a Options,
    start: Instant,
}

impl<'a> Verifier<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, start: Instant::now() }
    }

    fn within_limits<T>(&self, ask: impl FnOnce(&Limits) -> T) -> T {
        let stop = || self.start.elapsed() >= self.options.time_limit;
        ask(&Limits { stop: &stop, ..Limits::new(self.options.memory) })
    }

    fn finding(&self, network: &Network, goal: &Goal) -> Finding {
        match self.within_limits(|limits| counterexample(network, goal, limits)) {
            Ok(None) => Finding::Solves,
            Ok(Some(_)) => Finding::Fails,
            Err(_) => Finding::Undecided,
        }
    }

    /// The positions of the comparators that the network can do without, if it solves the problem.
    pub fn redundant(&self, network: &Network, problem: &Problem) -> Result<Vec<usize>, Finding> {
        match self.within_limits(|limits| verify(network, problem, limits)) {
            Ok(verdict) if verdict.counterexample.is_some() => Err(Finding::Fails),
            Ok(verdict) => Ok(verdict.redundant.unwrap_or_default()),
            Err(_) => Err(Finding::Undecided),
        }
    }
}

pub fn flipped(network: &Network) -> Network {
    let flip = |c: &Comparator| Comparator { min: c.max, max: c.min };
    Network {
        channels: network.channels,
        comparators: network.comparators.iter().map(flip).collect(),
    }
}
