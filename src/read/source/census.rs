//! Decides which of a file's functions, macros and loose statements are its networks.
//!
//! One that compares and exchanges is a network, readable or not, unless it is a helper of another,
//! or only drives or repeats one that is listed anyway.

use std::collections::HashSet;

use super::macros::Uses;
use super::run::{Outcome, Shape};
use crate::read::draft::Draft;
use crate::read::seams::{self, Seam};
use crate::read::{names, quoted};

pub struct Root<'a> {
    /// Empty for loose statements.
    pub name: &'a str,
    pub is_macro: bool,
    pub outcome: Outcome<'a>,
}

type Ends = Vec<[usize; 2]>;

impl Root<'_> {
    fn is_driver(&self) -> bool {
        self.name.is_empty()
            || names::has(self.name, "main test tests bench benchmark check demo example")
    }

    fn size(&self) -> usize {
        self.outcome.sources.len()
    }

    fn ends(&self) -> Ends {
        self.outcome.draft.ends().collect()
    }

    fn width(&self) -> Option<usize> {
        let draft = &self.outcome.draft;
        draft
            .stated
            .width
            .map(|width| width.channels)
            .max(draft.highest().map(|highest| highest + 1))
    }

    /// Whether it puts a network together from what it calls.
    fn builds(&self) -> bool {
        let sources = &self.outcome.sources;
        sources.len() > 1
            && (!self.is_driver() || sources.iter().any(|source| source.0 != sources[0].0))
    }

    fn is_helper(&self, used: &HashSet<&str>) -> bool {
        let is_small = self.size() <= 1;
        match self.outcome.shape {
            Shape::Array => is_small && used.contains(self.name),
            Shape::Variables => is_small && !self.outcome.has_loop || used.contains(self.name),
            Shape::Nothing => false,
        }
    }
}

enum Standing {
    Network,
    /// It adds nothing to a network that is listed.
    Repeats,
    /// It is left out, and the user is told.
    Passed,
}

/// What the file has, helpers apart.
#[derive(Default)]
struct Census<'a> {
    /// The names of those with several comparators.
    networks: HashSet<&'a str>,
    functions: HashSet<&'a str>,
    /// The networks that have comparators of their own.
    originals: HashSet<(Ends, Option<usize>)>,
    /// The functions that have none, but take them from other functions or from macros.
    filled: HashSet<Ends>,
    has_lists: bool,
    has_array_network: bool,
}

impl<'a> Census<'a> {
    fn of(roots: &[Root<'a>], has_lists: bool, uses: &Uses) -> Self {
        let mut census = Self { has_lists, ..Self::default() };
        for root in roots {
            census.networks.extend((root.size() > 1).then_some(root.name));
            census.functions.extend((!root.is_macro && !root.name.is_empty()).then_some(root.name));
            census.has_array_network |= root.size() > 1 && root.outcome.shape == Shape::Array;
        }
        for root in roots {
            if !census.only_calls(root, uses) {
                census.originals.insert((root.ends(), root.width()));
            } else if !root.is_macro && !root.is_driver() && root.outcome.draft.fault.is_none() {
                census.filled.insert(root.ends());
            }
        }
        census
    }

    /// Whether all of a root's comparators are those of the networks that it calls.
    fn only_calls(&self, root: &Root, uses: &Uses) -> bool {
        let is_other =
            |name: &str| name != root.name && !name.is_empty() && self.networks.contains(name);
        let is_called = |(line, callee): &(_, &str)| {
            is_other(callee)
                || uses.get(line).is_some_and(|used| used.iter().any(|own| is_other(own.0)))
        };
        root.size() > 0 && root.outcome.sources.iter().all(is_called)
    }

    fn standing(&self, root: &Root, uses: &Uses) -> Standing {
        let (outcome, has_other) = (&root.outcome, self.has_lists || !self.networks.is_empty());
        if self.only_calls(root, uses) {
            let calls_function = outcome.sources.iter().any(|own| self.functions.contains(own.1));
            let is_wrapper =
                calls_function && self.originals.contains(&(root.ends(), root.width()));
            return match (root.is_driver(), outcome.has_branch) {
                (false, true) => Standing::Passed,
                (false, false) if !is_wrapper => Standing::Network,
                _ => Standing::Repeats,
            };
        }
        let is_passed = match root.size() {
            0 if outcome.called.iter().any(|name| self.networks.contains(name)) => true,
            0 => has_other && root.is_driver() && !root.name.is_empty(),
            // It applies a list, or is some call that happens to have two numbers.
            1 => {
                outcome.has_loop && self.has_lists && !self.has_array_network
                    || outcome.is_guess && has_other
            }
            _ => false,
        };
        match is_passed {
            true => Standing::Passed,
            // The function that a macro fills defines and states more.
            false if root.is_macro && self.filled.contains(&root.ends()) => Standing::Repeats,
            false => Standing::Network,
        }
    }
}

pub fn networks(mut roots: Vec<Root>, mut drafts: Vec<Draft>, uses: &Uses) -> Vec<Draft> {
    let mut used = HashSet::new();
    for root in roots.iter().filter(|root| root.builds()) {
        used.extend(root.outcome.called.iter().copied().filter(|&name| name != root.name));
    }
    roots.retain(|root| !root.is_helper(&used));
    let (census, mut passed) = (Census::of(&roots, !drafts.is_empty(), uses), Vec::new());
    for root in roots {
        match census.standing(&root, uses) {
            Standing::Network => drafts.extend(parts(root)),
            Standing::Repeats => {}
            Standing::Passed if root.name.is_empty() => {
                passed.push(format!("line {}", root.outcome.draft.first))
            }
            Standing::Passed => passed.push(quoted(root.name)),
        }
    }
    if let ([draft], [first, others @ ..]) = (&mut drafts[..], &passed[..]) {
        let (label, more) = (draft.label(), if others.is_empty() { "" } else { " and others" });
        draft
            .notes
            .push(format!("taking the network at {label}, and not the code of {first}{more}"));
    }
    drafts
}

/// Loose statements may be several networks with blank lines between them.
fn parts(root: Root) -> Vec<Draft> {
    let draft = root.outcome.draft;
    let is_gap = |&at: &usize| draft.pairs[at - 1].line.is_apart_from(draft.pairs[at].line);
    let seams: Vec<_> =
        (1..draft.pairs.len()).filter(is_gap).map(|at| Seam { at, level: 0 }).collect();
    let is_one = seams.is_empty() || !root.name.is_empty() || draft.fault.is_some();
    if is_one { vec![draft] } else { seams::split(draft, &seams) }
}
