//! A step of a derivation as bytes of the stream.
//!
//! | part | bytes |
//! | --- | --- |
//! | step | `u8` rule, width and bound, the set in at least 128 bits, the rule's own, list of premises |
//! | of a forest | `u8` trees |
//! | of successors | `u8` 1 if vectors are counted, as in version 1 |
//! | of touch or narrowing | `u8` channel and value |
//! | of a game | `u8` limit, list of tables: a `u8` for each cell, and a list of replies |
//! | reply | `u32` table, `u64` code of [`exchanges`] |
//! | premise | `u32` step, `u64` code with the flag [`NEGATED`], or [`TRIVIAL`] plus 1 if counted |

use std::iter;

use super::wire::Wire;
use super::{exchanges, refutation};
use crate::certificate::{Game, MAX_CHANNELS, Place, Premise, ReadError, Rule, Step, Version};
use crate::check::Fault;

const NEGATED: u64 = 1 << 60;
const TRIVIAL: u64 = 1 << 61;

/// Only the layers rule has more goals. One premise more is enough to get a step refused.
const MAX_GOALS: usize = MAX_CHANNELS * (MAX_CHANNELS - 1) / 2;

/// A premise takes 80 bytes in a list that is turned round, as much in garbage, and 40 on its way.
const PREMISE_BYTES: u64 = 200;

pub fn put(wire: &mut Wire, step: &Step, version: Version) -> Result<(), Fault> {
    let counted = version == Version::One;
    wire.bytes(&[step.rule.code(), step.width, step.bound]);
    put_set(wire, step)?;
    match &step.rule {
        &Rule::Forest { trees, .. } => wire.bytes(&[trees]),
        Rule::Successors => wire.bytes(&[counted.into()]),
        Rule::TwoValue(game) => put_game(wire, game, step.width.into())?,
        &Rule::Touch { channel, value } | &Rule::Narrowing { channel, value } => {
            wire.bytes(&[channel, value.into()]);
        }
        Rule::Layers | Rule::Clauses(_) => {}
    }
    put_premises(wire, step, counted)
}

/// What the program holds for each set: the packed fact of `coq/checker/Packed.v`, 8 bytes for its
/// place in a table, and at most 48 of garbage.
pub fn stored_bytes(width: u8) -> u64 {
    56 + match width {
        ..7 => 88,
        7 => 32,
        8 => 48,
        _ => (104 << (width - 9)) - 24,
    }
}

/// What the program holds only while it checks the step.
pub fn passing_bytes(step: &Step, place: Place) -> Result<u64, ReadError> {
    Ok(match &step.rule {
        // 24 bytes for each cell and row, 48 for each reply, and as much again to turn the lists round.
        Rule::TwoValue(game) => {
            let table = 24 * (usize::from(step.width) + 2).pow(2);
            game.tables.iter().map(|listed| 2 * (table + 48 * listed.replies.len()) as u64).sum()
        }
        Rule::Layers => PREMISE_BYTES * step.premises.len() as u64,
        Rule::Clauses(lemmas) => refutation::bytes(step, lemmas, place)?,
        _ => 0,
    })
}

fn put_set(wire: &mut Wire, step: &Step) -> Result<(), Fault> {
    if let [word] = step.set[..] {
        // Copies fill the 7 channels of a leaf, so that the set does not depend on the others.
        let mut copies = u128::from(word);
        if copies >> (1 << step.width) != 0 {
            return Err(Fault::NotASet(step.width));
        }
        (step.width..7).for_each(|channel| copies |= copies << (1 << channel));
        wire.bytes(&copies.to_le_bytes());
    } else {
        step.set.iter().for_each(|word| wire.bytes(&word.to_le_bytes()));
    }
    Ok(())
}

fn put_game(wire: &mut Wire, game: &Game, width: usize) -> Result<(), Fault> {
    wire.bytes(&[game.limit]);
    wire.count(game.tables.len());
    for (number, table) in game.tables.iter().enumerate() {
        if table.cells.len() != width * width {
            return Err(Fault::NotATable(number));
        }
        wire.bytes(&table.cells);
        wire.count(table.replies.len());
        for reply in &table.replies {
            // The program moves the numbers 0, 1, 2, ... and reads the renaming off their places.
            let code = exchanges::code(reply.renaming.targets(), width)
                .and_then(|_| exchanges::code(reply.renaming.inverse().targets(), width));
            wire.reference(reply.table, code.ok_or(Fault::NotPermutation(width))?);
        }
    }
    Ok(())
}

fn put_premises(wire: &mut Wire, step: &Step, counted: bool) -> Result<(), Fault> {
    let most: usize = if matches!(step.rule, Rule::Layers) { usize::MAX } else { MAX_GOALS + 1 };
    let premises = &step.premises[..step.premises.len().min(most)];
    wire.count(premises.len());
    // The program takes a rule that follows zeros as the one that follows ones on the negated set.
    let (width, (zeros, leaves)) = (step.goal_width(), deletions(step));
    let mut deleted = (0..step.width).filter(|channel| leaves >> channel & 1 == 1);
    for premise in premises {
        let deleted = deleted.next();
        let &Premise::Step { step: earlier, complement, permutation } = premise else {
            wire.reference(0, TRIVIAL | u64::from(counted));
            continue;
        };
        let targets = permutation.targets();
        let targets = deleted.map_or(targets, |c| exchanges::close_gap(targets, c, width as u8));
        let code = exchanges::code(targets, width).ok_or(Fault::PremiseNotPermutation(width))?;
        wire.reference(earlier, if complement == zeros { code } else { code | NEGATED });
    }
    Ok(())
}

/// Whether the step's goals fix a channel to 0, and the channels that they delete, as bits.
fn deletions(step: &Step) -> (bool, usize) {
    match step.rule {
        Rule::Forest { maximum, trees } => (!maximum, leaves(step, maximum, trees)),
        Rule::Touch { channel, value } | Rule::Narrowing { channel, value } => {
            (!value, 1usize.unbounded_shl(channel.into()))
        }
        _ => (false, 0),
    }
}

fn leaves(step: &Step, maximum: bool, trees: u8) -> usize {
    let all = (1usize << step.width) - 1;
    let others = if maximum { 0 } else { all };
    let has = |&ones: &usize| step.set[(ones ^ others) / 64] >> ((ones ^ others) % 64) & 1 == 1;
    // The numbers with as many ones as there are trees, in ascending order.
    let first = (1..=step.width).contains(&trees).then(|| (1 << trees) - 1);
    let vectors = iter::successors(first, |&ones: &usize| {
        let carried = ones + (ones & ones.wrapping_neg());
        Some(carried | (ones ^ carried) >> (2 + ones.trailing_zeros())).filter(|&next| next <= all)
    });
    vectors.filter(has).fold(0, |leaves, ones| leaves | ones)
}
