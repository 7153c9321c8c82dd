//! The bound search, which proves s(X) >= b one question at a time.
//!
//! [`prover`] answers the questions, and [`extract`] turns its answers into a derivation.
//! [`run`] drives them: it asks for one bound after another, until the bound meets a network.

mod at_hand;
mod budget;
mod extract;
mod file;
mod huffman;
mod knowledge;
mod ladder;
mod mates;
mod memo;
mod portfolio;
mod position;
mod prover;
mod relabel;
mod room;
mod run;
mod saved;
mod team;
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
pub use self::team::follow;
use super::{Cluster, Control, Error, Journal, Outcome, Request};
use crate::certificate::{DerivationWriter, Step, Version};

/// How long a fresh search may take, to make up for a certificate that could not be finished.
const STAND_IN_TIME: Duration = Duration::from_secs(1);

/// A derivation that has been checked, for the search to build on.
pub struct Source<'a> {
    pub given: Given,
    /// The version of the format that its steps need.
    pub version: Version,
    /// Gives all the steps again, in order.
    #[expect(clippy::type_complexity)]
    pub replay: &'a (dyn Fn(&mut dyn FnMut(Step) -> io::Result<()>) -> io::Result<()> + Sync),
}

/// Begins a certificate. A long search writes one for each bound, and drops all but the last.
pub type Open<'a, W> = &'a dyn Fn(Version) -> io::Result<DerivationWriter<W>>;

/// What one search is to do.
pub struct Task<'a, W> {
    pub request: &'a Request,
    pub source: Option<&'a Source<'a>>,
    /// How to begin a certificate, if there is to be one.
    pub open: Option<Open<'a, W>>,
    /// Whether it may use the two-value rule.
    pub plays: bool,
    /// The ranks that this one leads. The others must [`follow`].
    pub cluster: &'a Cluster,
}

/// Answers the request. With `open`, it also returns the steps that prove the outcome's lower
/// bound.
pub fn search<W: Write + Send + 'static>(
    task: Task<W>,
    journal: Option<&Journal>,
    control: &Control,
) -> Result<(Outcome, Option<DerivationWriter<W>>), Error> {
    let Task { request, open, .. } = task;
    let (outcome, certificate) = Run::new(task, control).finish(journal)?;
    let Some(open) = open.filter(|_| certificate.is_none()) else {
        return Ok((outcome, certificate));
    };
    // The run was stopped before it could write out any of what it had resumed or copied.
    crate::sets::release_freed_memory();
    let brief = Control::new(control.memory()).with_deadline(Some(Instant::now() + STAND_IN_TIME));
    let cluster = &Cluster::alone();
    let task = Task { request, source: None, open: Some(open), plays: false, cluster };
    let (stand_in, certificate) = Run::new(task, &brief).finish(None)?;
    Ok(match certificate {
        Some(_) => (Outcome { lower: stand_in.lower, ..outcome }, certificate),
        None => {
            let empty = open(Version::for_problem(&request.problem)).map_err(Error::Certificate)?;
            (Outcome { lower: 0, ..outcome }, Some(empty))
        }
    })
}
