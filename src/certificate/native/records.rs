//! The tags of all records, and the payloads of the small ones: header, level and end.

use super::bytes::{Bytes, Malformed, put_number};
use crate::certificate::{Claim, Kind, Level, MAX_COMPARATORS, Version};
use crate::model::{Comparator, Measure, Problem};

pub const HEADER: u8 = b'H';
pub const LEVEL: u8 = b'L';
pub const WITNESSES: u8 = b'W';
pub const STEPS: u8 = b'S';
pub const END: u8 = b'E';

/// The kind of argument, and what it counts.
pub type Argument = (Kind, Measure);

pub fn encode_header((kind, measure): Argument, problem: &Problem, version: Version) -> Vec<u8> {
    let kind = if measure == Measure::Depth { 2 } else { kind as u8 };
    let mut out = vec![kind, problem.channels as u8];
    put_list(&mut out, &problem.runs);
    put_comparators(&mut out, &problem.prefix);
    if version >= Version::Two {
        put_list(&mut out, &problem.cuts);
    }
    out
}

pub fn decode_header(mut bytes: Bytes, version: Version) -> Result<(Argument, Problem), Malformed> {
    let argument = match bytes.byte()? {
        0 => (Kind::WitnessLog, Measure::Size),
        1 => (Kind::Derivation, Measure::Size),
        2 if version >= Version::Three => (Kind::Derivation, Measure::Depth),
        other => return Err(format!("there is no kind {other} of certificate")),
    };
    let channels = bytes.byte()?.into();
    let (runs, prefix) = (list(&mut bytes)?, comparators(&mut bytes)?);
    let mut problem = Problem { runs, prefix, ..Problem::sorting(channels) };
    if version >= Version::Two {
        problem.cuts = list(&mut bytes)?;
    }
    bytes.end().map(|()| (argument, problem))
}

pub fn encode_level(level: &Level) -> Vec<u8> {
    let mut out = Vec::new();
    put_number(&mut out, level.generated);
    let mut next = 0;
    for &position in &level.kept {
        put_number(&mut out, position - next);
        next = position + 1;
    }
    out
}

pub fn decode_level(mut bytes: Bytes) -> Result<Level, Malformed> {
    let generated = bytes.number()?;
    let (mut kept, mut next) = (Vec::new(), 0u32);
    while !bytes.0.is_empty() {
        let position = next.saturating_add(bytes.number()?);
        if position >= generated {
            return Err(format!("it keeps candidate {position} of only {generated}"));
        }
        kept.push(position);
        next = position + 1;
    }
    Ok(Level { generated, kept })
}

pub fn encode_end(claim: Claim, network: Option<&[Comparator]>) -> Vec<u8> {
    let mut out = vec![matches!(claim, Claim::Optimal(_)).into()];
    put_number(&mut out, claim.lower());
    if let Some(network) = network {
        put_comparators(&mut out, network);
    }
    out
}

pub fn decode_end(mut bytes: Bytes) -> Result<(Claim, Option<Vec<Comparator>>), Malformed> {
    let claim = match bytes.byte()? {
        0 => Claim::AtLeast(bytes.number()?),
        1 => Claim::Optimal(bytes.number()?),
        other => return Err(format!("there is no kind {other} of claim")),
    };
    let network = if bytes.0.is_empty() { None } else { Some(comparators(&mut bytes)?) };
    bytes.end().map(|()| (claim, network))
}

fn put_list(out: &mut Vec<u8>, list: &[usize]) {
    out.push(list.len() as u8);
    out.extend(list.iter().map(|&entry| entry as u8));
}

fn list(bytes: &mut Bytes) -> Result<Vec<usize>, Malformed> {
    let count = bytes.byte()?.into();
    Ok(bytes.take(count)?.iter().map(|&entry| entry.into()).collect())
}

fn put_comparators(out: &mut Vec<u8>, comparators: &[Comparator]) {
    put_number(out, comparators.len() as u32);
    out.extend(comparators.iter().flat_map(|c| [c.min, c.max]));
}

fn comparators(bytes: &mut Bytes) -> Result<Vec<Comparator>, Malformed> {
    let count = bytes.number()? as usize;
    if count > MAX_COMPARATORS {
        return Err(format!("{count} comparators: the limit is {MAX_COMPARATORS}"));
    }
    let (pairs, _) = bytes.take(2 * count)?.as_chunks();
    Ok(pairs.iter().map(|&[min, max]| Comparator { min, max }).collect())
}
