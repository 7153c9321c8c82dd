//! Checking a witness log that names networks by position.
//!
//! Each removed candidate has one witness, whose subsumer is a network that the level keeps. So a
//! witness cannot remove its own subsumer, and all of them can be checked in any order.

use rayon::prelude::*;

use super::{Budget, Candidates, Error, Fault, Networks, Report, Set};
use crate::certificate::native::WitnessBlock;
use crate::certificate::{Claim, Level, LogReader, Permutation, Place, ReadError, Witness};

/// How many subsumers are fetched from memory at a time.
const AHEAD: usize = 64;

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
pub fn subsumes(subsumer: &mut Set, permutation: Permutation, subsumed: &Set) -> Result<(), Fault> {
    subsumer.permute(permutation).ok_or(Fault::NotPermutation(subsumed.width()))?;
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
                check_block(&decoded, level.removed_positions(first), candidates, kept)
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

fn check_block(
    witnesses: &[Witness],
    positions: impl Iterator<Item = u32>,
    candidates: &Candidates,
    kept: &Networks,
) -> Result<(), Error> {
    let (mut subsumer, mut subsumed) = (Set::default(), Set::default());
    for (index, (witness, position)) in witnesses.iter().zip(positions).enumerate() {
        if index % AHEAD == 0 {
            kept.prefetch(&witnesses[index..witnesses.len().min(index + AHEAD)]);
        }
        let place = Place::Candidate { level: candidates.level(), position };
        kept.outputs(kept.subsumer(witness).map_err(|fault| fault.at(place))?, &mut subsumer);
        candidates.outputs(position, &mut subsumed);
        subsumes(&mut subsumer, witness.permutation, &subsumed).map_err(|fault| fault.at(place))?;
    }
    Ok(())
}
