//! One thread's job: is there a network of so many layers for a group of prefixes?
//!
//! The solver begins with no vector, and gets a few of those that its last network fails on. A
//! refutation so needs under half of a set. The vectors come from what all prefixes of the group have
//! in common. Once a network sorts those, the last prefix leaves the group, and the solver goes on
//! with all that it has learnt.

use super::formula::{sorted, window};
use super::solver::{Refutation, Solver};
use super::tuning::VECTORS_AT_ONCE;
use crate::model::Comparator;
use crate::sets::Set;

#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub layers: usize,
    /// The first prefix's set, what it has in common with the second, and so on.
    pub pools: Vec<Set>,
    /// After how many conflicts to give up.
    pub patience: u32,
    /// Whether a refutation needs its lemmas.
    pub certifies: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Verdict {
    Refuted(Refutation),
    /// A standard network that sorts the first pool.
    Network(Vec<Comparator>),
    /// The job was given up, or called off.
    Unknown,
}

pub fn sorts(network: &[Comparator], vector: usize, width: usize) -> bool {
    let apply = |v: usize, &Comparator { min, max }: &Comparator| {
        if v >> min & 1 > v >> max & 1 { v ^ (1 << min | 1 << max) } else { v }
    };
    network.iter().fold(vector, apply) == sorted(vector, width)
}

impl Job {
    pub fn run(&self, is_called_off: &dyn Fn() -> bool) -> Verdict {
        let (width, mut pools): (usize, &[Set]) = (self.pools[0].width(), &self.pools);
        let mut solver: Solver = Solver::new(width, self.layers, self.certifies, is_called_off);
        let mut vectors: Vec<usize> = self.pools[0].vectors().collect();
        vectors.sort_by_key(|&vector| window(vector, width).len());
        while let Some(network) = solver.network(self.patience) {
            loop {
                let Some(pool) = pools.last() else { return Verdict::Network(network) };
                let fails = |&&v: &&usize| pool.contains(v) && !sorts(&network, v, width);
                let failed = vectors.iter().filter(fails).take(VECTORS_AT_ONCE);
                if failed.map(|&vector| solver.add(vector)).count() > 0 {
                    break;
                }
                pools = &pools[..pools.len() - 1];
            }
        }
        solver.refutation().map_or(Verdict::Unknown, Verdict::Refuted)
    }
}
