//! Decides whether a file counts its channels from 0 or from 1, and how many there are.

use super::{Draft, Error, Notation, Options, Parsed};
use crate::network::{Comparator, MAX_CHANNELS, Network};
use crate::problem::Problem;

pub fn resolve(mut draft: Draft, options: Options) -> Result<Parsed, Error> {
    let base = match options.base {
        Some(base) => base,
        None => infer_base(&mut draft, options.channels)?,
    };
    if let (Some(given), Some(stated)) = (options.channels, draft.channels)
        && given < stated
    {
        return Err(Error::new(format!("it has {stated} channels, and not {given}")));
    }
    let stated = options.channels.or(draft.channels);
    let limit = stated.unwrap_or(MAX_CHANNELS);
    if !(1..=MAX_CHANNELS).contains(&limit) {
        return Err(Error::new(format!("{limit} channels: the limit is 1 to {MAX_CHANNELS}")));
    }
    let mut comparators = Vec::new();
    for pair in &draft.pairs {
        if let Some(end) = pair.ends.iter().find(|end| !(base..base + limit).contains(end)) {
            let there_are = if stated.is_some() { "there are" } else { "the limit is" };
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
    let used = comparators.iter().map(|c| usize::from(c.min.max(c.max)) + 1).max();
    let unknown =
        || Error::new("the list is empty, so give the number of channels with --channels");
    let network = Network { channels: stated.or(used).ok_or_else(unknown)?, comparators };
    let problem = Problem { runs: draft.runs, ..Problem::sorting(network.channels) };
    Ok(Parsed { network, problem, notes: draft.notes })
}

/// Notes the decision, unless the file's use of channel 0 leaves no choice.
fn infer_base(draft: &mut Draft, given_channels: Option<usize>) -> Result<usize, Error> {
    let ends = || draft.pairs.iter().flat_map(|pair| pair.ends);
    let (Some(lowest @ 1..), Some(highest)) = (ends().min(), ends().max()) else { return Ok(0) };
    let channels = draft.channels.or(given_channels);
    let (base, reason) = match draft.notation {
        Notation::Paper => (1, "as is usual in the notation (1,2);(3,4)"),
        _ if channels == Some(highest) => (1, "since the highest is the number of channels"),
        _ if channels.is_none() && lowest == 1 => (1, "since there is no channel 0"),
        Notation::Colons => (0, "though channel 0 is not used"),
        _ if draft.channels.is_some() => (0, "though channel 0 is not used"),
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
