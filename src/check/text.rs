//! Checking a text log, whose witnesses name networks by their comparators and act in order.
//!
//! Whether a witness holds depends on no other, so that is worked out in parallel. Whether both its
//! networks are still there is then decided one witness after another.

use rayon::prelude::*;

use super::{Budget, Candidates, Error, Fault, Networks, Report, Set, Skipped, log};
use crate::certificate::text::{Block, Line, Reader};
use crate::certificate::{Claim, Level, Permutation, Place};

/// A witness that holds, by the positions of its two candidates.
#[derive(Clone, Copy)]
pub struct Removal {
    pub subsumer: u32,
    pub subsumed: u32,
    pub permutation: Permutation,
}

pub fn check(
    mut reader: Reader,
    budget: Budget,
    strict: bool,
    report: &mut Report,
) -> Result<Claim, Error> {
    let mut networks = Networks::start(&report.problem);
    log::conclude(&networks, report);
    while reader.next_level()? {
        let candidates = networks.candidates(budget)?;
        let skipped = (!strict).then_some(&mut report.skipped);
        let count = &mut |_| report.witnesses += 1;
        let level = prune(&mut reader, &candidates, budget, skipped, count)?;
        networks = candidates.keep(&level, budget)?;
        log::conclude(&networks, report);
    }
    Ok(reader.ending().claim)
}

/// Takes one level's witnesses in order, and tells `removed` of each that removes a candidate. One
/// that fails is entered in `skipped`, or refused if that is `None`.
pub fn prune(
    reader: &mut Reader,
    candidates: &Candidates,
    budget: Budget,
    mut skipped: Option<&mut Skipped>,
    removed: &mut (dyn FnMut(Removal) + Send),
) -> Result<Level, Error> {
    let mut present = vec![true; candidates.count()];
    let judge_block = |block: &Block| {
        let mut sets = [Set::default(), Set::default()];
        block.decode(|line| judge(line, candidates, &mut sets))
    };
    budget.in_batches(
        || reader.next_block(),
        Block::weight,
        |blocks| {
            let judged: Vec<_> = blocks.par_iter().map(judge_block).collect();
            for line in judged.into_iter().flatten() {
                let (line, removal) = line?;
                match (removal.and_then(|removal| remove(removal, &mut present)), &mut skipped) {
                    (Ok(removal), _) => removed(removal),
                    (Err(fault), None) => return Err(fault.at(Place::Line(line))),
                    (Err(fault), Some(skipped)) => {
                        skipped.count += 1;
                        skipped.first.get_or_insert((line, fault));
                    }
                }
            }
            Ok(())
        },
    )?;
    let generated = present.len() as u32;
    let kept = (0..generated).filter(|&position| present[position as usize]);
    candidates.admit(kept.clone().count() as u64, budget)?;
    Ok(Level { generated, kept: kept.collect() })
}

/// Whether a witness names two different candidates, and holds.
fn judge(line: &Line, candidates: &Candidates, sets: &mut [Set; 2]) -> Result<Removal, Fault> {
    let subsumer = candidates.find(&line.subsumer).ok_or(Fault::NoCandidate("first"))?;
    let subsumed = candidates.find(&line.subsumed).ok_or(Fault::NoCandidate("second"))?;
    if subsumer == subsumed {
        return Err(Fault::SameNetwork);
    }
    let permutation = Permutation::from_targets(&line.targets)
        .filter(|_| line.targets.len() == candidates.channels())
        .ok_or(Fault::NotPermutation(candidates.channels()))?;
    let [first, second] = sets;
    candidates.outputs(subsumer, first);
    candidates.outputs(subsumed, second);
    log::subsumes(first, permutation, second)?;
    Ok(Removal { subsumer, subsumed, permutation })
}

fn remove(removal: Removal, present: &mut [bool]) -> Result<Removal, Fault> {
    if !present[removal.subsumer as usize] {
        return Err(Fault::AlreadyRemoved("first"));
    } else if !present[removal.subsumed as usize] {
        return Err(Fault::AlreadyRemoved("second"));
    }
    present[removal.subsumed as usize] = false;
    Ok(removal)
}
