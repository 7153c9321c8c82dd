//! Decides whether a draft counts its channels from 0 or from 1 and how many there are, and holds
//! the network against what its file states.

use super::draft::{Draft, Notation, Pair, Stated};
use super::{Code, Options, Parsed, Result, prefix_note};
use crate::model::selection::{self, Selection};
use crate::model::{Comparator, MAX_CHANNELS, MAX_COMPARATORS, Network, Problem};

pub fn resolve(mut draft: Draft, options: &Options) -> Result<Parsed> {
    draft.fault.take().map_or(Ok(()), Err)?;
    if let Some(pair) = draft.pairs.get(MAX_COMPARATORS) {
        bail!(pair.line, "the limit is {MAX_COMPARATORS} comparators");
    }
    draft.notes.extend(prefix_note(draft.prefix, draft.pairs.len() - draft.prefix));
    let base = options.base.map_or_else(|| infer_base(&mut draft, options.channels), Ok)?;
    let channels = channels(&mut draft, base, options.channels)?;
    let network: Network = network(&draft, base, channels)?;
    compare_measures(&mut draft, &network);
    let Draft { stated, mut notes, code, .. } = draft;
    let mut code: Option<Code> = code.map(|code| *code);
    let is_whole: bool = code.as_ref().is_none_or(|code| code.picked.is_empty());
    let selects: bool = options.selects || stated.cuts.is_some() || !stated.selections.is_empty();
    if let Some(Code { assumed, picked, spoiled, .. }) = &mut code {
        let just: String = format!("there are just the {} values that it uses", network.channels);
        assumed.extend(channels.is_none().then_some(just));
        let all = picked.iter_mut().chain(spoiled.iter_mut().flat_map(|own| &mut own.0));
        all.for_each(|channel| *channel = channel.saturating_sub(base));
        spoiled.clone().filter(|_| is_whole && !selects).map_or(Ok(()), |own| Err(own.1))?;
    }
    let may_descend: bool = network.reversed() > 0 || !is_whole || network.comparators.is_empty();
    if stated.is_descending && !may_descend {
        let how: &str = "as written: i:j puts the smaller value on i";
        notes.push(format!("it says descending, but each comparator is taken {how}"));
    }
    let descending: bool = stated.is_descending && may_descend;
    let selections: Vec<Selection> = stated.selections.clone();
    let problem = problem(stated, network.channels)?;
    Ok(Parsed { network, problem, notes, descending, selections, code })
}

fn network(draft: &Draft, base: usize, channels: Option<usize>) -> Result<Network> {
    let (limit, mut comparators) = (channels.unwrap_or(MAX_CHANNELS), Vec::new());
    let fits: bool = (1..=MAX_CHANNELS).contains(&limit);
    ensure!(fits, None, "{limit} channels: the limit is 1 to {MAX_CHANNELS}");
    let there_are = if channels.is_some() { "there are" } else { "the limit is" };
    let range: String = format!("{there_are} {limit} channels, counted from {base}");
    for &Pair { ends, line } in &draft.pairs {
        if let Some(end) = ends.iter().find(|end| !(base..base + limit).contains(end)) {
            bail!(line, "channel {end} is out of range: {range}");
        }
        ensure!(ends[0] != ends[1], line, "channel {} is compared with itself", ends[0]);
        let [min, max] = ends.map(|end| (end - base) as u8);
        comparators.push(Comparator { min, max });
    }
    let Some(channels) = channels.or(draft.highest().map(|highest| highest + 1 - base)) else {
        bail!(None, "the list is empty, so give the number of channels with --channels")
    };
    Ok(Network { channels, comparators })
}

/// Notes the decision, unless the file's use of channel 0 leaves no choice.
fn infer_base(draft: &mut Draft, given_channels: Option<usize>) -> Result<usize> {
    let Some((lowest @ 1.., highest)) = draft.range() else { return Ok(0) };
    let stated = draft.stated.width.filter(|width| width.is_firm() || width.channels >= highest);
    let channels = stated.map(|width| width.channels).or(given_channels);
    let open: String = format!("it uses channels {lowest} to {highest} only, which may count from");
    let (base, reason) = match draft.notation {
        Notation::Paper => (1, "as is usual in the notation (1,2);(3,4)"),
        Notation::Elements => (0, "as code does, though channel 0 is not used"),
        _ if channels == Some(highest) => (1, "since the highest is the number of channels"),
        Notation::Code => (0, "as code does, though channel 0 is not used"),
        _ if channels.is_none() && lowest == 1 => (1, "since there is no channel 0"),
        Notation::Colons => (0, "though channel 0 is not used"),
        _ if stated.is_some() => (0, "though channel 0 is not used"),
        _ => bail!(None, "{open} 0 or from 1; say which with --base 0 or --base 1"),
    };
    let other = 1 - base;
    draft.notes.push(format!("counting channels from {base}, {reason} (or use --base {other})"));
    Ok(base)
}

/// The number of channels, if the options or the file say it.
fn channels(draft: &mut Draft, base: usize, given: Option<usize>) -> Result<Option<usize>> {
    let used = draft.highest().map_or(0, |highest| (highest + 1).saturating_sub(base));
    let Some(width) = draft.stated.width else {
        let in_runs = draft.stated.runs.iter().fold(0, |sum: usize, &run| sum.saturating_add(run));
        return Ok(given.or((in_runs > used).then_some(in_runs)));
    };
    let (stated, line) = (width.channels, width.line);
    let is_open: bool = given.is_none() && !width.is_firm();
    if let Some(given) = given.filter(|&given| width.is_firm() && given < stated) {
        bail!(None, "it has {stated} channels, and not {given}");
    } else if is_open && stated > used {
        let doubt: String = format!("though the comparators use {used} (or use --channels)");
        draft.notes.push(format!("taking {stated} channels from line {line}, {doubt}"));
    } else if is_open && stated < used {
        let choice: String = format!("taking the {used} that the comparators use");
        draft.notes.push(format!("line {line} speaks of {stated} channels; {choice}"));
        return Ok(None);
    }
    Ok(given.or(Some(stated)))
}

fn compare_measures(Draft { stated, notes, prefix, .. }: &mut Draft, network: &Network) {
    let (size, depth): (usize, usize) = (network.comparators.len(), network.depth());
    let wrong: Option<usize> = stated.size.filter(|own| ![size, size - *prefix].contains(own));
    notes.extend(wrong.map(|own| format!("it states a size of {own}, but lists {size}")));
    let wrong: Option<usize> = stated.depth.filter(|&own| own != depth);
    notes.extend(wrong.map(|own| format!("it states a depth of {own}, but its depth is {depth}")));
}

/// Whether the runs add up is left to the caller, whose options may replace them.
fn problem(stated: Stated, channels: usize) -> Result<Problem> {
    let mut problem = Problem::sorting(channels);
    if let Some(mut cuts) = stated.cuts {
        cuts.sort_unstable();
        cuts.dedup();
        if let Some(cut) = cuts.iter().find(|cut| !(1..channels).contains(cut)) {
            bail!(None, "it states cut {cut}, but a cut lies above 0 and below {channels}");
        }
        // To sort stays to sort when the options add channels.
        if !stated.width.is_some_and(|width| cuts.iter().copied().eq(1..width.channels)) {
            problem.cuts = cuts;
        }
    }
    if !stated.selections.is_empty() {
        problem.cuts =
            selection::cuts(&stated.selections, channels).map_err(|cause| (None, cause))?;
    }
    ensure!(!stated.runs.contains(&0), None, "it states a run of length 0");
    Ok(Problem { runs: stated.runs, ..problem })
}
