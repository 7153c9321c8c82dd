//! The bound search, which proves s(X) >= b one question at a time.
//!
//! Each module uses only those above it:
//!
//! | module | job |
//! | --- | --- |
//! | [`tuning`] | every tuned number, with its reason |
//! | [`position`] | a set in reduced form, with its key and an estimate of s(X) |
//! | [`memory`] | the memo and the lemmas, their shares of the memory, and the checkpoint |
//! | [`prove`] | one thread's answer to a question |
//! | [`write`](mod@write) | the second pass, which turns the answers into a derivation |
//! | [`cluster`] | the news that ranks bring each other |
//! | [`run`] | one bound after another, until the bound meets a network |

mod cluster;
#[cfg(test)]
#[path = "../../../benches/fit/mod.rs"]
mod fit;
mod memory;
mod position;
mod prove;
mod run;
#[cfg(test)]
mod tests;
mod tuning;
mod write;

use std::io::Write;
use std::time::Instant;

pub use self::cluster::follow;
use self::run::Run;
use self::tuning::STAND_IN_TIME;
use super::{Cluster, Control, Error, Journal, Outcome, Task};
use crate::certificate::{DerivationWriter, Version};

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
