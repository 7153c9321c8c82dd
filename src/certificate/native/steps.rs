//! A block of steps, as columns that decode without the steps before them.

use super::bytes::{Bytes, Malformed, with_lengths};
use super::digits::{self, PLANES};
use crate::certificate::{Premise, Rule, Step};

/// The most steps in a block.
pub const BLOCK: usize = 1 << 14;

/// Width, bound, rule and number of premises: four bytes a step.
const HEADS: usize = 0;
const SETS: usize = 1;
/// One byte a premise: 0 or 1 for the complement flag, 2 for trivial.
const KINDS: usize = 2;
/// Four columns: the bytes of the earlier step's number.
const NUMBERS: usize = 3;
/// The bytes of the permutation.
const DIGITS: usize = 7;
const COLUMNS: usize = DIGITS + PLANES;

pub fn encode(steps: &[Step]) -> Vec<Vec<u8>> {
    let mut columns = vec![Vec::new(); COLUMNS];
    for step in steps {
        columns[HEADS].extend([
            step.width,
            step.bound,
            step.rule.code(),
            step.premises.len() as u8,
        ]);
        step.write_set(&mut columns[SETS]);
        let width = step.goal_width();
        for premise in &step.premises {
            let Premise::Step { step, complement, permutation } = premise else {
                columns[KINDS].push(2);
                continue;
            };
            columns[KINDS].push(u8::from(*complement));
            for (column, byte) in columns[NUMBERS..].iter_mut().zip(step.to_le_bytes()) {
                column.push(byte);
            }
            let packed = digits::pack(&permutation.targets()[..width]);
            for (column, &byte) in
                columns[DIGITS..].iter_mut().zip(&packed[..digits::planes(width)])
            {
                column.push(byte);
            }
        }
    }
    with_lengths(columns)
}

/// The number of steps and of premises in a payload.
pub fn count(bytes: Bytes) -> Result<(usize, usize), Malformed> {
    let columns = bytes.columns::<COLUMNS>()?;
    Ok((columns[HEADS].0.len() / 4, columns[KINDS].0.len()))
}

pub fn decode(bytes: Bytes) -> Result<Vec<Step>, Malformed> {
    let mut columns = bytes.columns::<COLUMNS>()?;
    let (heads, rest) = columns[HEADS].0.as_chunks();
    columns[HEADS].0 = rest;
    if !(1..=BLOCK).contains(&heads.len()) {
        return Err(format!("a block holds 1 to {BLOCK} steps, not {}", heads.len()));
    }
    let mut steps = Vec::with_capacity(heads.len());
    for &[width, bound, rule, count] in heads {
        let set = Step::read_set(columns[SETS].take(Step::set_bytes(width)?)?);
        let premises = Vec::with_capacity(count.into());
        let mut step = Step { width, bound, set, rule: Rule::from_code(rule)?, premises };
        for _ in 0..count {
            step.premises.push(premise(&mut columns, step.goal_width())?);
        }
        steps.push(step);
    }
    columns.into_iter().try_for_each(Bytes::end).map(|()| steps)
}

#[inline]
fn premise(columns: &mut [Bytes; COLUMNS], width: usize) -> Result<Premise, Malformed> {
    let complement = match columns[KINDS].byte()? {
        kind @ (0 | 1) => kind == 1,
        2 => return Ok(Premise::Trivial),
        kind => return Err(format!("there is no kind {kind} of premise")),
    };
    let (mut number, mut packed) = ([0; 4], [0; PLANES]);
    for (byte, column) in number.iter_mut().zip(&mut columns[NUMBERS..]) {
        *byte = column.byte()?;
    }
    for (byte, column) in packed[..digits::planes(width)].iter_mut().zip(&mut columns[DIGITS..]) {
        *byte = column.byte()?;
    }
    let permutation = digits::unpack(packed, width)?;
    Ok(Premise::Step { step: u32::from_le_bytes(number), complement, permutation })
}
