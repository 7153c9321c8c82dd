//! Steps to columns. Any steps come back as they were, true or not.

use super::names::{Name, Names};
use super::*;
use crate::certificate::MAX_CHANNELS;
use crate::certificate::native::bytes::{put_number, with_lengths};
use crate::certificate::native::digits;

type Columns = [Vec<u8>; COLUMNS];

/// The payload for some steps, of which the first has the number `first`.
pub fn encode(steps: &[Step], first: u32, version: Version) -> Vec<Vec<u8>> {
    let (mut columns, mut names): (Columns, _) =
        (std::array::from_fn(|_| Vec::new()), Names::new(first));
    for (place, step) in steps.iter().enumerate() {
        columns[SHAPES].push(rules(version) * step.width + step.rule.code());
        match &step.rule {
            Rule::Successors | Rule::Layers => {}
            Rule::Clauses(listed) => lemmas::put(&mut columns[LEMMAS..], listed),
            Rule::Forest { trees, .. } => columns[TREES].push(*trees),
            Rule::TwoValue(game) => games::put(&mut columns[GAMES..], game, step.width.into()),
            &Rule::Touch { channel, value } | &Rule::Narrowing { channel, value } => {
                put_number(&mut columns[CHANNELS], 2 * u32::from(channel) + u32::from(value));
            }
        }
        columns[BOUNDS].push(step.bound);
        match step.rule {
            Rule::Layers => put_number(&mut columns[LAYERS], step.premises.len() as u32),
            _ => columns[COUNTS].push(step.premises.len() as u8),
        }
        put_names(&mut columns, step, &steps[..place], &mut names);
        names.enter(place, step);
    }
    let (mut uses, mut goals) = (Uses::new(first, steps.len()), Vec::new());
    for (place, step) in steps.iter().enumerate().rev() {
        put_set(&mut columns, step, uses.forecast(steps, place));
        forecast::list_goals(step, &mut goals);
        put_permutations(&mut columns, step, &goals);
        uses.note(steps, place, &goals);
    }
    with_lengths(columns.into_iter().take(stored(version)).collect())
}

fn put_names(columns: &mut Columns, step: &Step, earlier: &[Step], names: &mut Names) {
    let (group, width) = (group(&step.rule), step.goal_width());
    let source_of = |bound| SAME_BOUND.wrapping_add(step.bound).wrapping_sub(bound);
    let fits = |bound| (AGAIN + 1..128).contains(&source_of(bound));
    for premise in &step.premises {
        let &Premise::Step { step: number, complement, .. } = premise else {
            columns[group + KINDS].push(2 * TRIVIAL);
            continue;
        };
        let (source, rank) = match names.name(number, width, earlier, fits) {
            Name::Number(_) => (NUMBER, None),
            Name::Again(rank) => (AGAIN, Some(rank)),
            Name::Inside { bound, rank } => (source_of(bound), Some(rank)),
        };
        columns[group + KINDS].push(2 * source + u8::from(complement));
        match rank {
            None => scatter(&mut columns[NUMBERS..], &number.to_le_bytes()),
            Some(rank @ 0..SHORT_RANKS) => columns[group + RANKS].push(rank as u8),
            Some(rank) => {
                columns[group + RANKS].push((SHORT_RANKS + (rank >> 8)) as u8);
                columns[LOW_RANKS].push(rank as u8);
            }
        }
    }
}

fn put_set(columns: &mut Columns, step: &Step, forecast: Option<Vec<u64>>) {
    let holds_the_set = |all: &Vec<u64>| step.set.iter().zip(all).all(|(own, all)| own & !all == 0);
    let Some(forecast) = forecast.filter(holds_the_set) else {
        put_number(&mut columns[LACKS], 0);
        return step.write_set(&mut columns[BITMAPS]);
    };
    let (mut lacks, mut gap) = (0, 0);
    if forecast != step.set {
        forecast::for_each_vector(&forecast, |vector| {
            if step.set[vector / 64] >> (vector % 64) & 1 == 1 {
                gap += 1;
            } else {
                put_number(&mut columns[GAPS], gap);
                (lacks, gap) = (lacks + 1, 0);
            }
        });
    }
    put_number(&mut columns[LACKS], lacks + 1);
}

fn put_permutations(columns: &mut Columns, step: &Step, goals: &[Goal]) {
    let (width, planes) = (step.goal_width(), &mut columns[group(&step.rule) + DIGITS..]);
    for (index, premise) in step.premises.iter().enumerate() {
        if let &Premise::Step { complement, permutation, .. } = premise {
            let ranks = forecast::ranks(goals.get(index), width, complement);
            let list: [u8; MAX_CHANNELS] =
                std::array::from_fn(|i| ranks[usize::from(permutation.target(i))] as u8);
            scatter(planes, &digits::pack(&list[..width])[..digits::planes(width)]);
        }
    }
}

/// Appends each byte to a column of its own.
pub fn scatter(columns: &mut [Vec<u8>], bytes: &[u8]) {
    columns.iter_mut().zip(bytes).for_each(|(column, &byte)| column.push(byte));
}
