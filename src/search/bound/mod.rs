//! The bound search, which proves s(X) >= b one question at a time.
//!
//! [`prover`] answers the questions, and [`extract`] turns its answers into a derivation.
//! [`run`] drives them: it asks for one bound after another, until the bound meets a network.

mod budget;
mod extract;
mod huffman;
mod knowledge;
mod memo;
mod position;
mod prover;
mod relabel;
mod run;
mod saved;
#[cfg(test)]
mod tests;
mod union;
mod upper;
mod watch;
mod written;

use std::io::{self, Write};
use std::time::{Duration, Instant};

pub use self::knowledge::Given;
use self::run::Run;
use super::{Control, Error, Journal, Outcome, Request};
use crate::certificate::{DerivationWriter, Step};

/// How long a fresh search may take, to make up for a certificate that could not be finished.
const STAND_IN_TIME: Duration = Duration::from_secs(1);

/// A derivation that has been checked, for the search to build on.
pub struct Source<'a> {
    pub given: Given,
    /// Gives all the steps again, in order.
    #[expect(clippy::type_complexity)]
    pub replay: &'a (dyn Fn(&mut dyn FnMut(Step) -> io::Result<()>) -> io::Result<()> + Sync),
}

/// Begins a certificate. A long search writes one for each bound, and drops all but the last.
pub type Open<'a, W> = &'a dyn Fn() -> io::Result<DerivationWriter<W>>;

/// Answers the request. With `open`, it also returns the steps that prove the outcome's lower bound.
pub fn search<W: Write + Send + 'static>(
    request: &Request,
    source: Option<&Source>,
    journal: Option<&Journal>,
    open: Option<Open<W>>,
    control: &Control,
) -> Result<(Outcome, Option<DerivationWriter<W>>), Error> {
    let (outcome, certificate) = Run::new(request, source, open, control).finish(journal)?;
    let Some(open) = open.filter(|_| certificate.is_none()) else {
        return Ok((outcome, certificate));
    };
    // The run was stopped before it could write out any of what it had resumed or copied.
    crate::sets::release_freed_memory();
    let brief = Control::new(control.memory()).with_deadline(Some(Instant::now() + STAND_IN_TIME));
    let (stand_in, certificate) = Run::new(request, None, Some(open), &brief).finish(None)?;
    Ok(match certificate {
        Some(_) => (Outcome { lower: stand_in.lower, ..outcome }, certificate),
        None => (Outcome { lower: 0, ..outcome }, Some(open().map_err(Error::Certificate)?)),
    })
}
