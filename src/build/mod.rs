//! Finds small networks, which give the bound search its upper bounds.
//!
//! A set holds the sorted vector of each of its weights, and standard comparators leave those as they
//! are. So a standard network leaves one vector of each weight exactly when it sorts the set, on the
//! caller's own channels. Nothing here reorders a channel.
//!
//! Small networks begin with regular layers that no greedy measure favours, so the finder tries
//! several [`Opening`]s. A [`beam`] search completes each, and then random [`walk`]s try to do better.
//! Every attempt has a fixed seed and a fixed amount of work, so the result is the same on any number
//! of threads.

mod beam;
mod outputs;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use crate::network::Comparator;
use crate::problem::Problem;
use outputs::Partial;

/// How hard to look. The widths say how far the smallest known sorting networks are reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Milliseconds: up to 10 channels.
    Quick,
    /// Tenths of a second: up to 12 channels, and 14 to 16.
    Normal,
    /// Seconds: up to 16 channels.
    Thorough,
}

struct Budget {
    /// How many sets a beam keeps.
    places: usize,
    /// Where the walks start. `None` walks on from the best network of the beams.
    starts: &'static [Option<Opening>],
    walks_per_start: usize,
    steps: usize,
}

impl Effort {
    fn budget(self) -> Budget {
        const SQUARES: Option<Opening> = Some(Opening::even(2));
        const CUBE: Option<Opening> = Some(Opening { low_layers: 3, high_layers: 1 });
        let (places, starts, walks_per_start, steps): (_, &[_], _, _) = match self {
            Self::Quick => (8, &[SQUARES, None], 1, 30_000),
            Self::Normal => (64, &[SQUARES, CUBE, None, CUBE], 2, 60_000),
            Self::Thorough => (500, &[SQUARES, CUBE, None, CUBE], 8, 400_000),
        };
        Budget { places, starts, walks_per_start, steps }
    }
}

/// The first layers of a hypercube: layer d joins the channels whose numbers differ in bit d alone.
#[derive(Clone, Copy)]
struct Opening {
    /// How many layers the first eight channels get.
    low_layers: u8,
    /// How many layers the other channels get.
    high_layers: u8,
}

impl Opening {
    const FOR_BEAMS: [Self; 4] = [Self::even(4), Self::even(3), Self::even(2), Self::even(0)];

    const fn even(layers: u8) -> Self {
        Self { low_layers: layers, high_layers: layers }
    }

    fn comparators(self, width: usize) -> impl Iterator<Item = Comparator> {
        (0..self.low_layers).flat_map(move |layer| {
            (0..width as u8)
                .map(move |min| Comparator { min, max: min | 1 << layer })
                .filter(move |c| c.is_standard() && usize::from(c.max) < width)
                .filter(move |c| c.max < 8 || layer < self.high_layers)
        })
    }
}

/// Standard comparators that sort `set`, a bitmap of vectors of `width` channels (at most 16) that
/// holds the sorted vector of each of its weights. The search ends early at a network of at most `enough` comparators.
/// Once `stop` is set, it returns the best that it has as soon as it has one.
pub fn find(
    width: usize,
    set: &[u64],
    effort: Effort,
    enough: usize,
    stop: &AtomicBool,
) -> Vec<Comparator> {
    find_until(width, set, effort, enough, &|| stop.load(Relaxed))
}

fn find_until(
    width: usize,
    set: &[u64],
    effort: Effort,
    enough: usize,
    stop: &(dyn Fn() -> bool + Sync),
) -> Vec<Comparator> {
    let mut budget = effort.budget();
    let start = Partial::start(width, set);
    let weights = start.outputs.iter().fold(0_u32, |seen, vector| seen | 1 << vector.count_ones());
    let selects = (weights.count_ones() as usize) < width - width / 4;
    if selects {
        const STARTS: [Option<Opening>; 2] =
            [Some(Opening { low_layers: 2, high_layers: 0 }), None];
        budget.starts = &STARTS;
    }
    let opened = |opening: Opening| start.then_all(opening.comparators(width));

    let best = best_of(Opening::FOR_BEAMS.len(), enough, stop, &|attempt, hurry| {
        beam::complete(opened(Opening::FOR_BEAMS[attempt]), budget.places, hurry)
    });
    if best.len() <= enough {
        return best;
    }

    // Short networks have few neighbours, so a long walk among them would only repeat itself.
    let steps = budget.steps
        >> (walk::LONG_NETWORK.saturating_sub(best.len() + 7 * usize::from(selects)) * 2 / 3);
    let walked =
        best_of(budget.starts.len() * budget.walks_per_start, enough, stop, &|attempt, hurry| {
            let (head, tail) = match budget.starts[attempt % budget.starts.len()] {
                Some(opening) => (beam::shrink(opened(opening), walk::MAX_VECTORS), &[][..]),
                None => start.follow(&best, walk::MAX_VECTORS),
            };
            walk::complete(head, tail, walk::Plan { seed: attempt as u64, steps, enough }, hurry)
        });
    if walked.len() < best.len() { walked } else { best }
}

/// Standard comparators that solve a problem of at most 16 channels, without its prefix.
#[allow(dead_code)]
pub fn find_for(
    problem: &Problem,
    effort: Effort,
    enough: usize,
    stop: &(dyn Fn() -> bool + Sync),
) -> Vec<Comparator> {
    let width = problem.channels;
    let mut firsts = vec![0];
    problem.runs.iter().for_each(|run| firsts.push(firsts[firsts.len() - 1] + run));
    let mut set = vec![0; (1_usize << width).div_ceil(64)];
    for vector in 0..1_usize << width {
        let descends = |c: usize| vector >> (c - 1) & 3 == 1 && !firsts.contains(&c);
        let in_runs = problem.runs.is_empty() || !(1..width).any(descends);
        if in_runs && problem.cuts.contains(&(width - vector.count_ones() as usize)) {
            let output =
                problem.prefix.iter().fold(vector, |v, c| match v >> c.min & !(v >> c.max) & 1 {
                    1 => v ^ 1 << c.min ^ 1 << c.max,
                    _ => v,
                });
            set[output / 64] |= 1 << (output % 64);
        }
    }
    find_until(width, &set, effort, enough, stop)
}

/// Says whether an attempt should return as soon as it can.
type Hurry<'a> = &'a dyn Fn() -> bool;

/// The first attempt with at most `enough` comparators, or else the first of the smallest. Only
/// attempts after one that is good enough are cut short, so timing cannot change the choice.
fn best_of(
    attempts: usize,
    enough: usize,
    stop: &(dyn Fn() -> bool + Sync),
    run: &(dyn Fn(usize, Hurry) -> Vec<Comparator> + Sync),
) -> Vec<Comparator> {
    let first_good = AtomicUsize::new(usize::MAX);
    let run = |attempt| {
        let hurry = || stop() || first_good.load(Relaxed) < attempt;
        let network = (attempt == 0 || !hurry()).then(|| run(attempt, &hurry))?;
        if network.len() <= enough {
            first_good.fetch_min(attempt, Relaxed);
        }
        Some((attempt, network))
    };
    let results = (0..attempts).par_bridge().filter_map(run);
    let best = results.min_by_key(|(attempt, network)| (network.len().max(enough), *attempt));
    best.expect("the first attempt always runs").1
}
