//! The bytes of one step, and of the table. A permutation is stored as its list of sources.

use std::io::{self, Write};

use crate::certificate::native::bytes::{Bytes, Malformed};
use crate::certificate::{MAX_CHANNELS, Permutation, Premise, Rule, Step};

const TRIVIAL: u8 = 2;

/// The length of the longest step: its three small fields, its set and its premises.
pub const MAX_BYTES: u32 =
    (3 + (1 << (MAX_CHANNELS - 3)) + Step::MAX_PREMISES * (1 + MAX_CHANNELS + 4)) as u32;

/// Writes all that comes before steps of these lengths.
pub fn write_table(out: &mut dyn Write, lengths: &[u16]) -> io::Result<()> {
    let count = u32::try_from(lengths.len()).map_err(io::Error::other)?;
    out.write_all(&count.to_le_bytes())?;
    let mut offset = super::table_end(count);
    for &length in lengths {
        out.write_all(&offset.to_le_bytes())?;
        out.write_all(&u32::from(length).to_le_bytes())?;
        offset += u64::from(length);
    }
    Ok(())
}

/// Appends a step.
pub fn encode(step: &Step, out: &mut Vec<u8>) {
    // sortnetopt refuses a successors step of bound 0. With the same premises the rule gives 1.
    out.extend([step.width, step.bound.max((step.rule == Rule::Successors).into())]);
    step.write_set(out);
    out.push(step.rule.code());
    for premise in &step.premises {
        match *premise {
            Premise::Trivial => out.push(TRIVIAL),
            Premise::Step { step: earlier, complement, permutation } => {
                out.push(complement.into());
                out.extend(&permutation.inverse().targets()[..step.goal_width()]);
                out.extend(earlier.to_le_bytes());
            }
        }
    }
}

pub fn decode(mut bytes: Bytes) -> Result<Step, Malformed> {
    let (width, bound) = (bytes.byte()?, bytes.byte()?);
    let set = Step::read_set(bytes.take(Step::set_bytes(width)?)?);
    let rule = Rule::from_code(bytes.byte()?)?;
    let mut step = Step { width, bound, set, rule, premises: Vec::new() };
    step.premises.reserve_exact(bytes.0.len().div_ceil(5 + step.goal_width()));
    while !bytes.0.is_empty() {
        if step.premises.len() == Step::MAX_PREMISES {
            return Err(format!("no rule takes more than {} premises", Step::MAX_PREMISES));
        }
        step.premises.push(premise(&mut bytes, step.goal_width())?);
    }
    Ok(step)
}

fn premise(bytes: &mut Bytes, width: usize) -> Result<Premise, Malformed> {
    let complement = match bytes.byte()? {
        TRIVIAL => return Ok(Premise::Trivial),
        kind @ (0 | 1) => kind == 1,
        kind => return Err(format!("there is no kind {kind} of premise")),
    };
    let sources = bytes.take(width)?;
    let permutation = Permutation::from_sources(sources)
        .ok_or_else(|| format!("{sources:?} is not a permutation of {width} channels"))?;
    Ok(Premise::Step { step: u32::from_le_bytes(bytes.array()?), complement, permutation })
}
