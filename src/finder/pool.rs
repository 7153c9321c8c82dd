//! Several networks for one problem, each the latest of a line of trials, and which to try next.
//!
//! A line is judged by its size plus the logarithm of the trials that it has had. So the best gets
//! most of them, while a young line that is a little behind still gets its chance.

use fastrand::Rng;

use super::edit::layers;
use super::front::Solution;
use super::trial::{Ground, Start};

const MAX_LINES: usize = 48;
/// What a comparator above the wanted depth counts for, in comparators.
const DEPTH_PRICE: usize = 2;
/// The larger a network is, in steps of this size, the sooner its line makes way for others.
const AGEING: usize = 24;

struct Line {
    solution: Solution,
    /// The size, with the price of any excess depth.
    cost: usize,
    trials: u32,
}

#[derive(Default)]
pub struct Pool {
    lines: Vec<Line>,
    depth: Option<usize>,
}

impl Pool {
    /// Sets the depth that the lines should keep to.
    pub fn aim(&mut self, depth: Option<usize>) {
        if std::mem::replace(&mut self.depth, depth) != depth {
            self.lines.iter_mut().for_each(|line| line.cost = cost(&line.solution, depth));
        }
    }

    pub fn depth(&self) -> Option<usize> {
        self.depth
    }

    /// Begins a line, as if it had had so many trials.
    pub fn add(&mut self, solution: Solution, trials: u32) {
        self.lines.push(Line { cost: cost(&solution, self.depth), solution, trials });
    }

    /// Where the next trial starts, and the line that it continues. `openings` of 16 start afresh.
    pub fn draw(&mut self, openings: u8, rng: &mut Rng) -> (Start, Option<usize>) {
        let eager = if self.lines.len() < MAX_LINES / 4 { 2 * openings } else { openings };
        if rng.u8(..16) < eager {
            return (Start::Opening, None);
        }
        let noisy = |&line: &usize| self.lines[line].standing() + rng.usize(..24);
        let line =
            (0..self.lines.len()).min_by_key(noisy).expect("a construction has begun a line");
        let network = self.lines[line].solution.network.clone();
        if rng.u8(..48) < openings {
            return (Start::Head(network), None);
        }
        self.lines[line].trials += 1;
        (Start::Whole(network), Some(line))
    }

    /// Takes the result of a trial.
    pub fn absorb(&mut self, solution: Solution, line: Option<usize>, ground: &Ground) {
        let Some(line) = line.map(|line| &mut self.lines[line]) else {
            return self.add(solution, 0);
        };
        let cost = cost(&solution, self.depth);
        // A line gives up its symmetry only for a gain, since it never finds it again.
        let loses_symmetry =
            ground.is_mirrored(&line.solution.network) && !ground.is_mirrored(&solution.network);
        if cost < line.cost && loses_symmetry {
            self.add(solution, 0);
        } else if cost <= line.cost && !loses_symmetry {
            let trials = line.trials >> u32::from(cost < line.cost);
            *line = Line { solution, cost, trials };
        }
    }

    /// Forgets the worst lines. This renumbers the others.
    pub fn cull(&mut self) {
        self.lines.sort_by_key(Line::standing);
        self.lines.truncate(MAX_LINES);
    }
}

impl Line {
    /// In sixteenths of a comparator. Lower is better.
    fn standing(&self) -> usize {
        let doublings = u64::from(self.trials + 1).saturating_pow(4).ilog2() as usize;
        16 * self.cost + doublings * (self.solution.size() / AGEING).clamp(2, 6)
    }
}

fn cost(solution: &Solution, depth: Option<usize>) -> usize {
    let above =
        depth.map_or(0, |depth| layers(&solution.network).filter(|&layer| layer > depth).count());
    solution.size() + DEPTH_PRICE * (above + above.min(1))
}
