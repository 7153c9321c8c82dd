//! Decides whether a draft counts its channels from 0 or from 1 and how many there are, and holds
//! the network against what its file states.

use super::draft::{Draft, Notation, Stated};
use super::{Code, Error, Options, Parsed, prefix_note};
use crate::model::selection::{self, Selection};
use crate::model::{Comparator, MAX_CHANNELS, MAX_COMPARATORS, Network, Problem};

pub fn resolve(mut draft: Draft, options: &Options) -> Result<Parsed, Error> {
    if let Some(fault) = draft.fault {
        return Err(fault);
    }
    if let Some(pair) = draft.pairs.get(MAX_COMPARATORS) {
        return Err(Error::at(pair.line, format!("the limit is {MAX_COMPARATORS} comparators")));
    }
    draft.notes.extend(prefix_note(draft.prefix, draft.pairs.len() - draft.prefix));
    let base = match options.base {
        Some(base) => base,
        None => infer_base(&mut draft, options.channels)?,
    };
    let channels = channels(&mut draft, base, options.channels)?;
    let limit = channels.unwrap_or(MAX_CHANNELS);
    if !(1..=MAX_CHANNELS).contains(&limit) {
        return Err(Error::new(format!("{limit} channels: the limit is 1 to {MAX_CHANNELS}")));
    }
    let mut comparators = Vec::new();
    for pair in &draft.pairs {
        if let Some(end) = pair.ends.iter().find(|end| !(base..base + limit).contains(end)) {
            let there_are = if channels.is_some() { "there are" } else { "the limit is" };
            let cause = format!("{there_are} {limit} channels, counted from {base}");
            return Err(Error::at(pair.line, format!("channel {end} is out of range: {cause}")));
        }
        let [min, max] = pair.ends.map(|end| (end - base) as u8);
        if min == max {
            let cause = format!("channel {} is compared with itself", pair.ends[0]);
            return Err(Error::at(pair.line, cause));
        }
        comparators.push(Comparator { min, max });
    }
    let used = draft.highest().map(|highest| highest + 1 - base);
    let unknown =
        || Error::new("the list is empty, so give the number of channels with --channels");
    let network = Network { channels: channels.or(used).ok_or_else(unknown)?, comparators };
    compare_measures(&mut draft, &network);
    let mut code: Option<Code> = draft.code.map(|code| *code);
    let is_whole: bool = code.as_ref().is_none_or(|code| code.picked.is_empty());
    if let Some(code) = &mut code {
        code.assumed.extend(
            channels
                .is_none()
                .then(|| format!("there are just the {} values that it uses", network.channels)),
        );
        let spoiled = code.spoiled.iter_mut().flat_map(|own| &mut own.0);
        code.picked
            .iter_mut()
            .chain(spoiled)
            .for_each(|channel| *channel = channel.saturating_sub(base));
        let selects: bool =
            options.selects || draft.stated.cuts.is_some() || !draft.stated.selections.is_empty();
        code.spoiled.clone().filter(|_| is_whole && !selects).map_or(Ok(()), |own| Err(own.1))?;
    }
    let descending: bool = draft.stated.is_descending
        && (network.reversed() > 0 || !is_whole || network.comparators.is_empty());
    if draft.stated.is_descending && !descending {
        draft.notes.push("it says descending, but each comparator is taken as written: i:j puts the smaller value on i".into());
    }
    let selections: Vec<Selection> = draft.stated.selections.clone();
    let problem = problem(draft.stated, network.channels)?;
    Ok(Parsed { network, problem, notes: draft.notes, descending, selections, code })
}

/// Notes the decision, unless the file's use of channel 0 leaves no choice.
fn infer_base(draft: &mut Draft, given_channels: Option<usize>) -> Result<usize, Error> {
    let (Some(lowest @ 1..), Some(highest)) = (draft.ends().flatten().min(), draft.highest())
    else {
        return Ok(0);
    };
    let stated = draft.stated.width.filter(|width| width.is_firm() || width.channels >= highest);
    let channels = stated.map(|width| width.channels).or(given_channels);
    let (base, reason) = match draft.notation {
        Notation::Paper => (1, "as is usual in the notation (1,2);(3,4)"),
        Notation::Elements => (0, "as code does, though channel 0 is not used"),
        _ if channels == Some(highest) => (1, "since the highest is the number of channels"),
        Notation::Code => (0, "as code does, though channel 0 is not used"),
        _ if channels.is_none() && lowest == 1 => (1, "since there is no channel 0"),
        Notation::Colons => (0, "though channel 0 is not used"),
        _ if stated.is_some() => (0, "though channel 0 is not used"),
        Notation::Other => {
            return Err(Error::new(format!(
                "it uses channels {lowest} to {highest} only, which may count from 0 or from 1; \
                 say which with --base 0 or --base 1"
            )));
        }
    };
    let other = 1 - base;
    draft.notes.push(format!("counting channels from {base}, {reason} (or use --base {other})"));
    Ok(base)
}

/// The number of channels, if the options or the file say it.
fn channels(draft: &mut Draft, base: usize, given: Option<usize>) -> Result<Option<usize>, Error> {
    let used = draft.highest().map_or(0, |highest| (highest + 1).saturating_sub(base));
    let Some(width) = draft.stated.width else {
        let in_runs = draft.stated.runs.iter().fold(0, |sum: usize, &run| sum.saturating_add(run));
        return Ok(given.or((in_runs > used).then_some(in_runs)));
    };
    let (stated, line) = (width.channels, width.line);
    match given {
        Some(given) if width.is_firm() && given < stated => {
            Err(Error::new(format!("it has {stated} channels, and not {given}")))
        }
        Some(given) => Ok(Some(given)),
        None if width.is_firm() || stated == used => Ok(Some(stated)),
        None if stated > used => {
            draft.notes.push(format!(
                "taking {stated} channels from line {line}, though the comparators use {used} (or \
                 use --channels)"
            ));
            Ok(Some(stated))
        }
        None => {
            draft.notes.push(format!(
                "line {line} speaks of {stated} channels; taking the {used} that the comparators use"
            ));
            Ok(None)
        }
    }
}

fn compare_measures(draft: &mut Draft, network: &Network) {
    let size = network.comparators.len();
    if let Some(stated) = draft.stated.size
        && ![size, size - draft.prefix].contains(&stated)
    {
        draft.notes.push(format!("it states a size of {stated}, but lists {size}"));
    }
    if let Some(stated) = draft.stated.depth
        && let depth = network.depth()
        && stated != depth
    {
        draft.notes.push(format!("it states a depth of {stated}, but its depth is {depth}"));
    }
}

/// Whether the runs add up is left to the caller, whose options may replace them.
fn problem(stated: Stated, channels: usize) -> Result<Problem, Error> {
    let mut problem = Problem::sorting(channels);
    if let Some(mut cuts) = stated.cuts {
        cuts.sort_unstable();
        cuts.dedup();
        if let Some(cut) = cuts.iter().find(|cut| !(1..channels).contains(cut)) {
            let cause = format!("it states cut {cut}, but a cut lies above 0 and below {channels}");
            return Err(Error::new(cause));
        }
        // To sort stays to sort when the options add channels.
        if !stated.width.is_some_and(|width| cuts.iter().copied().eq(1..width.channels)) {
            problem.cuts = cuts;
        }
    }
    if !stated.selections.is_empty() {
        problem.cuts = selection::cuts(&stated.selections, channels).map_err(Error::new)?;
    }
    if stated.runs.contains(&0) {
        return Err(Error::new("it states a run of length 0"));
    }
    Ok(Problem { runs: stated.runs, ..problem })
}
