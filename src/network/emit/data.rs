//! The two data formats. Both keep the comparators in their order, so positions stay valid.

use super::code::{self, Step};
use super::purpose::Purpose;

/// One line of JSON, with the fields that `find --json` has for the same things.
pub fn json(purpose: &Purpose, trials: Option<u64>) -> String {
    #[derive(serde::Serialize)]
    struct Fields<'a> {
        n: usize,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        runs: &'a [usize],
        #[serde(skip_serializing_if = "Option::is_none")]
        cuts: Option<&'a [usize]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        selection: Option<String>,
        #[serde(skip_serializing_if = "std::ops::Not::not")]
        descending: bool,
        size: usize,
        depth: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        trials: Option<u64>,
        network: Vec<[u8; 2]>,
    }
    let (network, problem) = (&purpose.network, purpose.goal.problem());
    let fields = Fields {
        n: network.channels,
        runs: &problem.runs,
        cuts: (!problem.makes_every_cut()).then_some(&problem.cuts),
        selection: purpose.selection(),
        descending: purpose.descends(),
        size: network.comparators.len(),
        depth: network.depth(),
        trials,
        network: network.comparators.iter().map(|c| [c.min, c.max]).collect(),
    };
    serde_json::to_string(&fields).expect("numbers and lists are JSON") + "\n"
}

/// `0:1,2:3`, with a new line wherever a channel comes up again.
pub fn list(purpose: &Purpose) -> String {
    let n = purpose.network.channels;
    let steps = Vec::from_iter(purpose.network.comparators.iter().copied().map(Step::whole));
    let is_used = |channel| steps.iter().any(|step| step.ends().contains(&channel));
    let mut facts = purpose.facts();
    if facts.len() == 1 && is_used(0) && is_used(n - 1) {
        // The comparators show where the channels begin and end, and there is no more to say.
        facts.clear();
    }
    let line = |group: &[Step]| {
        Vec::from_iter(group.iter().map(|step| step.comparator.to_string())).join(",") + "\n"
    };
    facts
        .iter()
        .map(|fact| format!("# {fact}\n"))
        .chain(code::groups(&steps, n).map(line))
        .collect()
}
