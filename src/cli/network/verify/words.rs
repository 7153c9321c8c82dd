//! The report in words.

use console::style;

use crate::model::{Network, counted, runs_in_words, selection};
use crate::network::verify::{Goal, Order, Report};
use crate::read::{Code, Parsed};

/// The report lists this many redundant comparators, and this much of what a network selects.
/// The JSON has all.
const MAX_LISTED: usize = 20;
const MAX_DESCRIPTION: usize = 400;
const LIMITED: &str = "not known, since finding out passed a limit on time or memory";

/// An error is what stopped the work.
pub fn tell(parsed: &Parsed, goal: &Goal, result: Result<&Report, &str>) -> String {
    let verdict: String = verdict(&parsed.network, goal, result);
    parsed
        .code
        .iter()
        .flat_map(|code| grounds(code, goal))
        .fold(verdict, |all, line| all + "\n  " + &line)
}

/// What code the verdict is about, and what was assumed of it.
fn grounds(code: &Code, goal: &Goal) -> Vec<String> {
    let name: String =
        if code.name.is_empty() { "the code".into() } else { format!("`{}`", code.name) };
    let lines: String = match code.lines.map(|line| line.number()) {
        [first, last] if first >= last => format!("line {first}"),
        [first, last] => format!("lines {first} to {last}"),
    };
    let channels: String = match &code.picked[..] {
        [] => "all channels".into(),
        picked if code.is_mean => format!("the mean of {}", selection::channels(picked)),
        picked => selection::channels(picked),
    };
    let gives: String = match code.verb.split_once(" in ") {
        _ if code.verb.is_empty() => String::new(),
        Some((verb, array)) => format!(", which {verb} {channels} in {array}"),
        None => format!(", which {} {channels}", code.verb),
    };
    let mut all: Vec<String> = vec![format!("read, not run: {name}, {lines}{gives}")];
    if !goal.is_answered() {
        let asked: String = counted(goal.ranks().len(), "value");
        all.push(format!(
            "whatever the input, that is not the {asked} asked for; see --median and --ranks"
        ));
    }
    all.extend(code.assumed.iter().map(|own| format!("assumed: {own}")));
    all
}

fn verdict(network: &Network, goal: &Goal, result: Result<&Report, &str>) -> String {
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
