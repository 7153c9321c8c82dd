//! The report in words.

use console::style;

use crate::model::{Network, runs_in_words};
use crate::network::verify::{Goal, Order, Report};

/// The report lists this many redundant comparators, and this much of what a network selects.
/// The JSON has all.
const MAX_LISTED: usize = 20;
const MAX_DESCRIPTION: usize = 400;
const LIMITED: &str = "not known, since finding out passed a limit on time or memory";

/// An error is what stopped the work.
pub fn tell(network: &Network, goal: &Goal, result: Result<&Report, &str>) -> String {
    let (verb, rest) = task(goal);
    let rest = format!("{rest}: {}", network.measures());
    let report = match result {
        Ok(report) => report,
        Err(reason) => {
            let undecided = style("not decided").yellow().bold();
            return format!("{undecided} whether it {verb}s {rest}\n  stopped by a {reason}");
        }
    };
    let mut lines = Vec::new();
    if let Some(input) = &report.verdict.counterexample {
        let mut output = input.clone();
        network.apply(&mut output);
        lines.push(format!("{} {rest}", style(format!("does not {verb}")).red().bold()));
        lines.extend([format!("input:  {}", row(input)), format!("output: {}", row(&output))]);
    } else {
        lines.push(format!("{} {rest}", style(format!("{verb}s")).green().bold()));
    }
    lines.extend(the_rest(goal, report));
    let positions = report.verdict.redundant.as_deref();
    lines.push(format!("redundant comparators: {}", redundant(network, positions)));
    lines.join("\n  ")
}

/// The goal as a verb, and what follows the verb.
fn task(goal: &Goal) -> (&'static str, String) {
    let (problem, descends) = (goal.problem(), goal.order() == Order::Descending);
    let inputs = match (&problem.runs[..], if descends { "descending" } else { "sorted" }) {
        ([], _) => "all inputs".into(),
        (runs, kind) => format!("all inputs that arrive as {kind} runs of {}", runs_in_words(runs)),
    };
    if goal.is_sorting() {
        ("sort", inputs + if descends { " in descending order" } else { "" })
    } else if problem.cuts.is_empty() {
        ("select", format!("all of its values, as any network does, for {inputs}"))
    } else {
        ("put", format!("{} for {inputs}", goal.describe()))
    }
}

/// What the network does instead of its goal, or beyond it.
fn the_rest(goal: &Goal, report: &Report) -> Option<String> {
    if report.in_other_order {
        let (order, flag) = match goal.order() {
            Order::Ascending => ("descending", "with"),
            Order::Descending => ("ascending", "without"),
        };
        let does = if goal.is_sorting() { "sorts" } else { "selects that" };
        return Some(format!("but it {does} in {order} order, and passes {flag} --descending"));
    }
    let is_met = report.verdict.counterexample.is_none();
    let Some(selects) = &report.selects else {
        return (!is_met).then(|| format!("what it selects: {LIMITED}"));
    };
    let (made, all) = (selects.cuts.len(), selects.places.len() - 1);
    let does = match selects.describe(goal) {
        _ if is_met && (goal.is_sorting() || selects.cuts == goal.problem().cuts) => return None,
        _ if made == 0 => return None,
        _ if report.sorts == Some(true) => "sorts".into(),
        words if words.len() > MAX_DESCRIPTION => {
            format!("makes {made} of the {all} cuts, which --json lists")
        }
        words => format!("puts {words}"),
    };
    Some(format!("{} it {does}", if is_met { "in fact" } else { "but" }))
}

fn redundant(network: &Network, positions: Option<&[usize]>) -> String {
    match positions {
        None => LIMITED.into(),
        Some([]) => "none".into(),
        Some(positions) => {
            let name =
                |&position: &usize| format!("{} at {position}", network.comparators[position]);
            let mut listed: Vec<_> = positions.iter().take(MAX_LISTED).map(name).collect();
            if positions.len() > MAX_LISTED {
                listed.push(format!("and {} more", positions.len() - MAX_LISTED));
            }
            format!("{} (positions count from 0)", listed.join(", "))
        }
    }
}

fn row(values: &[bool]) -> String {
    Vec::from_iter(values.iter().map(|&one| if one { "1" } else { "0" })).join(" ")
}
