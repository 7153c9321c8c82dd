//! Finds small networks: for `network build`, and as the upper bounds of the searches.
//!
//! A [`recipe`] builds a network from networks for smaller problems, and the [`stock`] holds the best
//! for each. Up to 64 channels the finder then runs [`trial`]s, on the problem and on its parts.
//! A trial fixes the head of a network, or takes a random [`opening`] or a [`nested`] one, lists the
//! [`outputs`], and goes on a [`walk`] among the tails that sort those.
//!
//! Only inputs of zeros and ones matter, and for cut c only those with c zeros. The sorted ones are
//! among them, and standard comparators leave those as they are. So a standard network solves a problem
//! exactly when it sorts these inputs, on the caller's own channels.
//!
//! Everything here is a function of a seed and an amount of work, on any number of threads.

mod columns;
mod depth;
mod edit;
mod front;
mod mends;
mod nested;
mod opening;
mod outputs;
mod population;
mod recipe;
mod rounds;
mod schedule;
mod stock;
mod tester;
#[cfg(test)]
mod tests;
mod thinning;
mod trial;
mod tuning;
mod walk;

pub use rounds::{Finder, Quota, work_in};
pub use schedule::Aim;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::model::{Comparator, Network, Problem};
use outputs::Outputs;
use recipe::Shape;
use rounds::ShouldStop;
use tuning::*;

const SEED: u64 = 0;

/// How hard to look. The widths say how far the smallest known sorters and medians are reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// Milliseconds: up to 11 channels.
    Quick,
    /// Tenths of a second: up to 12 channels, and sorters of 14 to 16.
    Normal,
    /// Seconds: sorters of up to 16 channels.
    Thorough,
}

impl Effort {
    fn quota(self, width: usize, enough: usize) -> Quota {
        let work = match self {
            Self::Quick if width < 10 => QUICK_WORK.0 << width,
            Self::Quick => QUICK_WORK.1,
            Self::Normal => NORMAL_WORK,
            Self::Thorough => THOROUGH_WORK,
        };
        Quota { work, trials: u64::MAX, enough }
    }

    fn spend(
        self,
        mut finder: Finder,
        width: usize,
        enough: usize,
        stop: ShouldStop,
    ) -> Vec<Comparator> {
        finder.run(self.quota(width, enough), stop, &mut |_| {});
        finder.best().network.clone()
    }
}

/// Standard comparators that solve the problem after its prefix. The search ends early at a network of
/// at most `enough` comparators, or once `stop` says so.
pub fn find_for(
    problem: &Problem,
    effort: Effort,
    enough: usize,
    stop: ShouldStop,
) -> Vec<Comparator> {
    let finder = Finder::new(problem, Aim::Size, SEED);
    effort.spend(finder, problem.channels, enough, stop)
}

/// Like [`find_for`], to sort `set`: a bitmap of vectors of `width` channels, at most 16.
pub fn find(
    width: usize,
    set: &[u64],
    effort: Effort,
    enough: usize,
    stop: ShouldStop,
) -> Vec<Comparator> {
    effort.spend(finder_on(width, set, Aim::Size), width, enough, stop)
}

/// Like [`find`], but it ends at the first network of at most so many layers. If it finds none, it
/// gives the shallowest.
pub fn shallow(
    (width, set): (usize, &[u64]),
    layers: usize,
    effort: Effort,
    stop: ShouldStop,
) -> Vec<Comparator> {
    let (mut finder, is_found) =
        (finder_on(width, set, Aim::Depth(layers)), AtomicBool::new(false));
    let mut note = |finder: &Finder| is_found.store(finder.best().depth <= layers, Relaxed);
    finder.run(effort.quota(width, 0), &|| is_found.load(Relaxed) || stop(), &mut note);
    finder.best().network.clone()
}

fn finder_on(width: usize, set: &[u64], aim: Aim) -> Finder {
    let is_member = |&vector: &u64| set[vector as usize / 64] >> (vector % 64) & 1 == 1;
    let proper = (1..(1 << width) - 1).filter(is_member);
    let vectors: Vec<u64> = proper.collect();

    // The narrowest problem whose inputs hold the set.
    let descents = vectors.iter().fold(0, |descents, v| descents | v & !(v >> 1));
    let channels: Vec<_> = (0..width).collect();
    let runs = channels.chunk_by(|&low, _| descents >> low & 1 == 0).map(<[_]>::len).collect();
    let cuts =
        (1..width).filter(|&cut| vectors.iter().any(|v| v.count_ones() as usize == width - cut));
    let shape = Shape { runs, cuts: cuts.collect() };

    let all = Outputs::of(&shape.problem()).filter(|all| all.count() == vectors.len());
    let (plain, inputs) = (all.is_some(), all.unwrap_or_else(|| Outputs::listed(width, vectors)));
    Finder::on(&shape, Some(inputs), plain, aim, SEED)
}

/// Of the solutions as large as `network`, which is a standard one, the shallowest that a short search
/// finds. The prefix is part of neither, and its depth does not count.
pub fn shallowest(problem: &Problem, network: &[Comparator], stop: ShouldStop) -> Vec<Comparator> {
    let (size, mut best) = (network.len(), network.to_vec());
    let mut finder = Finder::new(problem, Aim::Shallower, SEED);
    finder.start_from(network.to_vec());
    let (factor, largest, fixed) = FLATTENING_WORK;
    let work = if size <= largest { factor * (size as u64).pow(3) } else { fixed };
    let mut keep = |finder: &Finder| {
        if finder.best().size() == size {
            best.clone_from(&finder.best().network);
        }
    };
    finder.run(Quota { work, trials: u64::MAX, enough: size.saturating_sub(1) }, stop, &mut keep);
    keep(&finder);
    Network { channels: problem.channels, comparators: best }.layers().concat()
}

/// Of the solutions as deep as `network`, which is a standard one, the smallest that a short search
/// finds.
pub fn smallest(problem: &Problem, network: &Network, stop: ShouldStop) -> Vec<Comparator> {
    let mut finder: Finder = Finder::new(problem, Aim::Depth(network.depth()), SEED);
    finder.start_from(network.comparators.clone());
    let effort: Effort = if problem.channels > 10 { Effort::Normal } else { Effort::Quick };
    let comparators: Vec<Comparator> = effort.spend(finder, problem.channels, 0, stop);
    Network { channels: problem.channels, comparators }.layers().concat()
}
