//! Writing a native derivation in sortnetopt's format: one pass for the table, one for the steps.

use std::io::{self, Write};

use super::{Error, Item, replay};
use crate::certificate::{
    Certificate, DerivationWriter, Premise, Rule, Spool, Step, Version, sortnetopt,
};
use crate::check::{self, Options, Set};

/// Writes a derivation in version 1, whose rules are those of sortnetopt, or says why it cannot be.
pub fn fit(certificate: Certificate, fitted: &Spool, memory: u64) -> Result<(), Error> {
    let unfit = |cause: String| {
        let cause = format!("sortnetopt's format cannot hold this derivation: {cause}");
        io::Error::new(io::ErrorKind::InvalidInput, cause + "; use --format native")
    };
    let mut numbers = 0u64..;
    let mut writer = DerivationWriter::new(fitted.writer()?, &certificate.problem)?;
    let ending = replay(certificate, memory, &mut |item| {
        let Item::Steps(steps) = item else { unreachable!("a derivation has only steps") };
        steps.into_iter().zip(&mut numbers).try_for_each(|(step, number)| {
            if Version::for_step(&step) > Version::One {
                return Err(unfit(format!("step {number} uses {}", step.rule.name())));
            }
            writer.push(step)
        })
    })?;
    writer.finish_as(&ending)?;
    match check::check(fitted.open(memory)?, &Options { memory, strict: true }).verdict {
        Err(check::Error::False(place, _)) => {
            let cause =
                format!("{place} needs a comparator for a set of width + 1 vectors or fewer");
            Err(unfit(cause).into())
        }
        verdict => Ok(verdict?),
    }
}

pub fn write(spool: &Spool, out: &mut dyn Write, memory: u64) -> Result<(), Error> {
    let mut lengths = Vec::new();
    each_step(spool, memory, &mut |bytes| {
        u16::try_from(bytes.len()).map(|length| lengths.push(length)).map_err(io::Error::other)
    })?;
    sortnetopt::write_table(out, &lengths)?;
    each_step(spool, memory, &mut |bytes| out.write_all(bytes))
}

/// Gives the bytes of each step to `receive`.
fn each_step(
    spool: &Spool,
    memory: u64,
    receive: &mut dyn FnMut(&[u8]) -> io::Result<()>,
) -> Result<(), Error> {
    let certificate = spool.open(memory)?;
    let (channels, mut bytes) = (certificate.problem.channels, Vec::new());
    let mut put = |step: &Step| {
        bytes.clear();
        sortnetopt::encode(step, &mut bytes);
        receive(&bytes)
    };
    let mut is_empty = true;
    replay(certificate, memory, &mut |item| {
        let Item::Steps(steps) = item else { unreachable!("a derivation has only steps") };
        is_empty = false;
        steps.iter().try_for_each(&mut put)
    })?;
    if is_empty {
        put(&at_least_zero(channels))?;
    }
    Ok(())
}

/// The format names its problem by its last step, so even the bound 0 needs one.
fn at_least_zero(channels: usize) -> Step {
    let set = Set::of(channels, |_| true).words().to_vec();
    let premises = vec![Premise::Trivial; channels];
    Step { width: channels as u8, bound: 0, set, rule: Rule::HUFFMAN_MAX, premises }
}
