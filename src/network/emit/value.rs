//! A function that returns the value of one rank.
//!
//! A comparator is a minimum and a maximum. Going backwards from the wanted channel, one of them is
//! needed only if a needed one reads it later. The rest are left out, and so are the comparators
//! that never swap.

use super::code::{Code, Step};
use super::purpose::{self, Finding, LIMITED, Verifier};
use super::{Emitted, Error, Options, language, names};
use crate::model::selection::{self, Selection};
use crate::model::{Network, Problem, counted};

pub fn emit(network: &Network, problem: &Problem, options: &Options) -> Result<Emitted, Error> {
    let n = problem.channels;
    let rank = rank(problem, &options.selections).map_err(Error)?;
    let what = words(rank, n);
    let descending = options.descending && !problem.runs.is_empty();
    let inputs = purpose::inputs(&problem.runs, descending);
    let (network, channel) =
        selector(network, problem, rank, descending, options).map_err(|finding| {
            Error(match finding {
                Finding::Fails => {
                    format!("--value: this network does not select {what} of {inputs}")
                }
                _ => format!("--value: this network is not known to select {what}: {LIMITED}"),
            })
        })?;

    let mut network = Network {
        channels: n,
        comparators: needed(&network, channel).iter().map(|step| step.comparator).collect(),
    };
    network.comparators = network.layers().concat();
    let steps = needed(&network, channel);
    let minima = steps.iter().filter(|step| step.low).count();
    let maxima = steps.iter().filter(|step| step.high).count();
    let measures: String = match options.indices {
        true => counted(steps.len(), "comparator"),
        false => format!("{minima} of min and {maxima} of max"),
    };
    let verb: &str = if options.indices { "Finds" } else { "Returns" };
    let comment: [String; 2] = [
        format!("{verb} {what} of {}, for {inputs}.", counted(n, "value")),
        format!("Written by snsearch, with {measures} in depth {}.", network.depth()),
    ];
    let usual_name: String = names::usual(problem, &[Selection::Ranks(rank..=rank)], descending);
    let code: Code = Code {
        channels: n,
        steps,
        result: Some(channel),
        descends: options.descending,
        name: names::chosen(usual_name, options),
        comment,
        facts: purpose::facts(problem, Some(format!("rank: {rank}")), descending),
        options,
    };
    let unmoved = options.descending && 2 * rank + 1 != n;
    let note = || format!("returning {what}: ranks count from the smallest, with --descending too");
    let notes = Vec::from_iter(unmoved.then(note));
    Ok(Emitted { text: language::text(&code), warning: None, clashes: Vec::new(), notes })
}

/// The one rank that is asked for. The cuts tell it too, but on few channels they tell too much:
/// the cuts of ranks 0 and 2 of three values are those of the median.
fn rank(problem: &Problem, selections: &[Selection]) -> Result<usize, String> {
    let n = problem.channels;
    let named = |selection: &Selection| match *selection {
        Selection::Median if n % 2 == 1 => Some(n / 2),
        Selection::Ranks(ref ranks) if ranks.start() == ranks.end() => Some(*ranks.start()),
        Selection::Top(1) => Some(n - 1),
        Selection::Bottom(1) => Some(0),
        _ => None,
    };
    let mut ranks: Vec<_> = match selections {
        [] => (0..n).filter(|&rank| cuts(rank, n) == problem.cuts).map(Some).collect(),
        _ => selections.iter().map(named).collect(),
    };
    ranks.dedup();
    if let [Some(rank)] = ranks[..] {
        return Ok(rank);
    }
    let is_median = selections == [Selection::Median] || selection::is_median(&problem.cuts, n);
    Err(if n.is_multiple_of(2) && is_median {
        let (low, high) = (n / 2 - 1, n / 2);
        format!(
            "--value is for one rank, but {n} values have two in the middle: ranks {low} and {high}; see --ranks"
        )
    } else {
        "--value is for one rank: name just one, with --median or --ranks R".into()
    })
}

fn cuts(rank: usize, n: usize) -> Vec<usize> {
    [rank, rank + 1].into_iter().filter(|cut| (1..n).contains(cut)).collect()
}

fn words(rank: usize, n: usize) -> String {
    match rank {
        _ if 2 * rank + 1 == n => "the median".into(),
        0 => "the smallest".into(),
        _ if rank + 1 == n => "the largest".into(),
        _ => format!("rank {rank} (where 0 is the smallest)"),
    }
}

/// A network without redundant comparators that is verified to select the rank, and the channel on
/// which it does. The caller sees no channels, so any network will do that leaves the rank on one:
/// its standard form leaves it on its own.
///
/// Runs that descend are runs that ascend, to the flipped network and to the opposite rank. Failing
/// that, they are such runs when the channels of each are taken from the other end.
fn selector(
    network: &Network,
    problem: &Problem,
    rank: usize,
    descending: bool,
    options: &Options,
) -> Result<(Network, usize), Finding> {
    let (n, verifier) = (problem.channels, Verifier::new(options));
    let verified = |network: &Network, rank: usize| {
        let mut network = network.standardized();
        let problem = Problem { cuts: cuts(rank, n), ..problem.clone() };
        let redundant = verifier.redundant(&network, &problem)?;
        let kept = network.comparators.iter().enumerate();
        let kept = kept.filter(|(position, _)| redundant.binary_search(position).is_err());
        network.comparators = kept.map(|(_, &comparator)| comparator).collect();
        Ok(network)
    };
    match verified(network, rank) {
        Ok(mut network) if descending => {
            let other_end = other_ends(&problem.runs);
            for c in &mut network.comparators {
                (c.min, c.max) = (other_end[usize::from(c.min)], other_end[usize::from(c.max)]);
            }
            Ok((network, other_end[rank].into()))
        }
        Err(Finding::Fails) if descending => {
            let opposite = n - 1 - rank;
            Ok((purpose::flipped(&verified(&purpose::flipped(network), opposite)?), opposite))
        }
        result => Ok((result?, rank)),
    }
}

/// For each channel, the one that is as far from the other end of its run.
fn other_ends(runs: &[usize]) -> Vec<u8> {
    let mut ends = Vec::new();
    for run in runs {
        ends.extend((ends.len()..ends.len() + run).rev().map(|channel| channel as u8));
    }
    ends
}

/// The minima and maxima on which the output of the channel depends.
fn needed(network: &Network, channel: usize) -> Vec<Step> {
    let mut wanted = vec![false; network.channels];
    wanted[channel] = true;
    let mut steps = Vec::new();
    for &comparator in network.comparators.iter().rev() {
        let [min, max] = comparator.ends();
        if wanted[min] || wanted[max] {
            steps.push(Step { comparator, low: wanted[min], high: wanted[max] });
            (wanted[min], wanted[max]) = (true, true);
        }
    }
    steps.reverse();
    steps
}
