//! The report as JSON. The fields beyond those of a plain sorter appear only where they apply.

use std::ops::Not;

use serde::Serialize;

use crate::network::verify::{Goal, Order, Report, Selects};
use crate::read::Parsed;

#[derive(Serialize)]
pub struct Line<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    sorts: Option<bool>,
    n: usize,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    runs: &'a [usize],
    #[serde(skip_serializing_if = "Not::not")]
    descending: bool,
    #[serde(flatten)]
    selection: Option<Asked<'a>>,
    size: usize,
    depth: usize,
    redundant: Option<&'a [usize]>,
    counterexample: Option<Vec<u8>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    selects: Option<Option<Made<'a>>>,
    #[serde(skip_serializing_if = "Not::not")]
    in_other_order: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'a str>,
    #[serde(flatten)]
    source: Option<Source<'a>>,
}

/// One of a file's networks that cannot be read.
#[derive(Serialize)]
pub struct Refusal<'a> {
    pub label: &'a str,
    pub error: String,
}

#[derive(Serialize)]
struct Source<'a> {
    name: &'a str,
    lines: [u32; 2],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    outputs: &'a [usize],
    assumed: &'a [String],
}

#[derive(Serialize)]
struct Asked<'a> {
    cuts: &'a [usize],
    solves: Option<bool>,
}

#[derive(Serialize)]
struct Made<'a> {
    cuts: &'a [usize],
    channels: Vec<Vec<usize>>,
    text: String,
}

impl<'a> Made<'a> {
    fn of(selects: &'a Selects, goal: &Goal) -> Self {
        let text = format!("puts {}", selects.describe(goal));
        Self { cuts: &selects.cuts, channels: selects.groups(), text }
    }
}

impl<'a> Line<'a> {
    /// An error is what stopped the work.
    pub fn new(
        label: Option<&'a str>,
        Parsed { network, code, .. }: &'a Parsed,
        goal: &'a Goal,
        result: Result<&'a Report, &'a str>,
    ) -> Self {
        let (report, problem) = (result.ok(), goal.problem());
        let counterexample = report.and_then(|report| report.verdict.counterexample.as_ref());
        let solves = report.map(|_| counterexample.is_none());
        let made = |report: &'a Report| report.selects.as_ref().map(|made| Made::of(made, goal));
        Self {
            label,
            sorts: report.and_then(|report| report.sorts),
            n: network.channels,
            runs: &problem.runs,
            descending: goal.order() == Order::Descending,
            selection: (!goal.is_sorting()).then_some(Asked { cuts: &problem.cuts, solves }),
            size: network.comparators.len(),
            depth: network.depth(),
            redundant: report.and_then(|report| report.verdict.redundant.as_deref()),
            counterexample: counterexample
                .map(|input| input.iter().map(|&one| one.into()).collect()),
            selects: report.filter(|report| report.sorts != Some(true)).map(made),
            in_other_order: report.is_some_and(|report| report.in_other_order),
            stopped: result.err(),
            source: code.as_ref().map(|code| Source {
                name: &code.name,
                lines: code.lines.map(|line| line.number()),
                outputs: &code.picked,
                assumed: &code.assumed,
            }),
        }
    }
}
