//! Several networks for one problem, each the latest of a lineage of trials, and which to try next.
//!
//! A lineage is judged by its size plus the logarithm of the trials that it has had. So the best gets
//! most of them, while a young lineage that is a little behind still gets its chance.

use fastrand::Rng;

use super::depth::{Depth, Gauge};
use super::front::Solution;
use super::outputs::WIDEST_LISTED;
use super::trial::{Ground, Start};
use super::tuning::*;

struct Lineage {
    solution: Solution,
    /// The size, with the price of its depth.
    cost: usize,
    trials: u32,
}

#[derive(Default)]
pub struct Population {
    lineages: Vec<Lineage>,
    depth: Depth,
}

impl Population {
    /// Sets how depth counts for the lineages.
    pub fn aim(&mut self, depth: Depth) {
        if std::mem::replace(&mut self.depth, depth) != depth {
            self.lineages
                .iter_mut()
                .for_each(|lineage| lineage.cost = cost(&lineage.solution, depth));
        }
    }

    pub fn depth(&self) -> Depth {
        self.depth
    }

    /// Begins a lineage, as if it had had so many trials.
    pub fn add(&mut self, solution: Solution, trials: u32) {
        self.lineages.push(Lineage { cost: cost(&solution, self.depth), solution, trials });
    }

    /// Where the next trial starts, and the lineage that it continues. `openings` of 16 start afresh.
    pub fn draw(&mut self, width: usize, openings: u8, rng: &mut Rng) -> (Start, Option<usize>) {
        let eager = if self.lineages.len() < MAX_LINEAGES / 4 { 2 * openings } else { openings };
        if rng.u8(..ALL) < eager {
            return (Start::Opening, None);
        }
        let noisy = |&lineage: &usize| self.lineages[lineage].standing() + rng.usize(..DRAW_NOISE);
        let lineage =
            (0..self.lineages.len()).min_by_key(noisy).expect("a construction has begun a lineage");
        let network = self.lineages[lineage].solution.network.clone();
        let rarity: u8 = if width > NARROW { REGROWTH_RARITY.1 } else { REGROWTH_RARITY.0 };
        if rng.u8(..rarity * ALL) < openings {
            return (Start::Head(network), None);
        }
        self.lineages[lineage].trials += 1;
        (Start::Whole(network), Some(lineage))
    }

    /// Whether a trial has given a new network, or a smaller one than its lineage had.
    pub fn is_news(&self, solution: &Solution, lineage: Option<usize>) -> bool {
        lineage.is_none_or(|lineage| solution.size() < self.lineages[lineage].solution.size())
    }

    /// Takes the result of a trial.
    pub fn absorb(&mut self, solution: Solution, lineage: Option<usize>, ground: &Ground) {
        let Some(lineage) = lineage.map(|lineage| &mut self.lineages[lineage]) else {
            return self.add(solution, 0);
        };
        let cost = cost(&solution, self.depth);
        // A lineage gives up its symmetry only for a gain, since it never finds it again.
        let loses_symmetry =
            ground.is_mirrored(&lineage.solution.network) && !ground.is_mirrored(&solution.network);
        if cost < lineage.cost && loses_symmetry {
            self.add(solution, 0);
        } else if cost <= lineage.cost && !loses_symmetry {
            let trials = lineage.trials >> u32::from(cost < lineage.cost);
            *lineage = Lineage { solution, cost, trials };
        }
    }

    /// Forgets the worst lineages. This renumbers the others.
    pub fn cull(&mut self) {
        self.lineages.sort_by_key(Lineage::standing);
        self.lineages.truncate(MAX_LINEAGES);
    }
}

impl Lineage {
    /// In sixteenths of a comparator. Lower is better.
    fn standing(&self) -> usize {
        let doublings = u64::from(self.trials + 1).saturating_pow(4).ilog2() as usize;
        UNIT * self.cost + doublings * (self.solution.size() / AGEING).clamp(2, 6)
    }
}

fn cost(solution: &Solution, depth: Depth) -> usize {
    let gauge: Gauge = Gauge::after(&[], WIDEST_LISTED, depth);
    let (excess, lateness): (usize, usize) = gauge.read(&solution.network, WIDEST_LISTED, false);
    match depth {
        Depth::Second => SIZE_PRICE * solution.size() + lateness / LATENESS_PER_LAYER,
        _ => solution.size() + DEPTH_PRICE * (excess + excess.min(1)),
    }
}
