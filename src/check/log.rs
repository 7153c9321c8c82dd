//! Checking a witness log that names networks by position.
//!
//! Each removed candidate has one witness, whose subsumer is a network that the level keeps. So a
//! witness cannot remove its own subsumer, and all of them can be checked in any order.

use rayon::prelude::*;

use super::set::{Nine, Words};
use super::{Budget, Candidates, Error, Fault, Networks, Report, Set};
use crate::certificate::native::WitnessBlock;
use crate::certificate::{Claim, Level, LogReader, Permutation, Place, ReadError, Witness};

/// How many witnesses ahead a subsumer is asked for, which covers the wait for memory.
const AHEAD: usize = 8;
/// The work that a thread takes at a time, in witnesses. A batch has too few blocks to share evenly.
const CHUNK: usize = 4096;

pub fn check(mut reader: LogReader, budget: Budget, report: &mut Report) -> Result<Claim, Error> {
    let mut networks = Networks::start(&report.problem);
    conclude(&networks, report);
    while let Some(level) = reader.next_level()? {
        let candidates = networks.candidates(budget)?;
        let kept = candidates.keep(&level, budget)?;
        check_witnesses(|| reader.next_block(), &level, &candidates, &kept, budget)?;
        report.witnesses += level.removed() as u64;
        networks = kept;
        conclude(&networks, report);
    }
    Ok(reader.finish()?.claim)
}

/// Enters what a complete set of networks proves, when no level before it held a sorting network.
pub fn conclude(networks: &Networks, report: &mut Report) {
    report.network = networks.sorter();
    report.lower = networks.size() + u32::from(report.network.is_none());
    report.length = networks.size().into();
}

/// Whether the outputs of the subsumer, permuted, lie within those of the subsumed network.
#[inline]
pub fn subsumes<W: Words>(
    subsumer: &mut Set<W>,
    permutation: Permutation,
    subsumed: &Set<W>,
) -> Result<(), Fault> {
    if subsumer.permute(permutation).is_none() {
        return Err(Fault::NotPermutation(subsumed.width()));
    }
    subsumer.within(subsumed).map_err(Fault::NotSubsumed)
}

pub(super) fn check_witnesses(
    next: impl FnMut() -> Result<Option<WitnessBlock>, ReadError> + Send,
    level: &Level,
    candidates: &Candidates,
    kept: &Networks,
    budget: Budget,
) -> Result<(), Error> {
    let mut witnesses = 0;
    budget.in_batches(next, WitnessBlock::weight, |blocks| {
        let mut numbered = Vec::new();
        for block in &blocks {
            numbered.push((witnesses, block));
            witnesses += block.count();
        }
        let failure = numbered.into_par_iter().find_map_first(|(first, block)| {
            let check = |decoded: Vec<Witness>| {
                if decoded.len() != block.count() {
                    let fault = Fault::BlockLength { said: block.count(), found: decoded.len() };
                    return Err(fault.at(Place::Level(candidates.level())));
                }
                let chunks = decoded.par_chunks(CHUNK).enumerate();
                let failure: Option<Error> = chunks.find_map_first(|(number, chunk)| {
                    let positions = level.removed_positions(first + number * CHUNK);
                    match candidates.channels() {
                        9 => check_chunk::<Nine>(chunk, positions, candidates, kept).err(),
                        _ => check_chunk::<Vec<u64>>(chunk, positions, candidates, kept).err(),
                    }
                });
                failure.map_or(Ok(()), Err)
            };
            block.decode().map_err(Error::from).and_then(check).err()
        });
        failure.map_or(Ok(()), Err)
    })?;
    if witnesses != level.removed() {
        let fault = Fault::WitnessCount { removed: level.removed(), witnesses };
        return Err(fault.at(Place::Level(candidates.level())));
    }
    Ok(())
}

fn check_chunk<W: Words>(
    witnesses: &[Witness],
    positions: impl Iterator<Item = u32>,
    candidates: &Candidates,
    kept: &Networks,
) -> Result<(), Error> {
    let (mut subsumer, mut subsumed): (Set<W>, Set<W>) = Default::default();
    for (index, (witness, position)) in witnesses.iter().zip(positions).enumerate() {
        if let Some(coming) = witnesses.get(index + AHEAD) {
            kept.prefetch(coming);
        }
        let place = Place::Candidate { level: candidates.level(), position };
        kept.outputs(kept.subsumer(witness).map_err(|fault| fault.at(place))?, &mut subsumer);
        candidates.outputs(position, &mut subsumed);
        subsumes(&mut subsumer, witness.permutation, &subsumed).map_err(|fault| fault.at(place))?;
    }
    Ok(())
}
