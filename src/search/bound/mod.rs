//! The bound search, which proves s(X) >= b one question at a time.
//!
//! [`prover`] answers the questions, and [`extract`] turns its answers into a derivation. This
//! module runs them: it asks for one bound after another, until the bound meets a network.

macro_rules! knob { ($name:literal, $d:expr) => {{ static K: std::sync::LazyLock<i32> = std::sync::LazyLock::new(|| std::env::var(concat!("SN_", $name)).ok().and_then(|v| v.parse().ok()).unwrap_or($d)); *K }} }
pub static STATS: [[std::sync::atomic::AtomicU64; 16]; 17] = [const { [const { std::sync::atomic::AtomicU64::new(0) }; 16] }; 17];
macro_rules! stat { ($w:expr, $k:expr) => { if knob!("V", 0) == 1 { super::STATS[$w][$k].fetch_add(1, std::sync::atomic::Ordering::Relaxed); } } }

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
    if knob!("V", 0) == 1 {
        let t = |k: usize| STATS.iter().map(|s| s[k].load(std::sync::atomic::Ordering::Relaxed)).sum::<u64>();
        eprintln!("asks {} second {} hit2 {} succ {} refuted {}", t(9), t(10), t(11), t(7), t(6));
    }
    if knob!("T", 0) == 1 {
        eprintln!("  w{}", "hmax hmin lemhot refhot lemidx hsearch refuted succ Whuff Wsucc asked dir lemdir hot all".split(' ').map(|n| format!("{n:>9}")).collect::<String>());
        for w in 5..12 { eprintln!("{w:3}{}", STATS[w][..15].iter().map(|n| format!("{:>9}", n.load(std::sync::atomic::Ordering::Relaxed))).collect::<String>()); }
    }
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
