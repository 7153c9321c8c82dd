//! The rounds of a search: plan some trials, run them side by side, and take in their results.
//!
//! A round is planned from the seed and the earlier rounds alone, and its results are taken in the
//! order of the plan. So the state after so many trials is the same on any number of threads, and a
//! longer search continues a shorter one.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use fastrand::Rng;
use rayon::prelude::*;

use super::depth::Depth;
use super::front::Solution;
use super::outputs::Outputs;
use super::population::Population;
use super::recipe::Shape;
use super::schedule::{self, Aim, Status};
use super::stock::{Entry, Stock};
use super::trial::{Ground, Start, Trial};
use super::tuning::*;
use super::walk::Manner;
use crate::model::{Comparator, Problem};

/// Says whether to stop as soon as possible.
pub type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

/// A search ends with the trial that reaches any of these.
#[derive(Clone, Copy)]
pub struct Quota {
    pub work: u64,
    pub trials: u64,
    /// A size that is small enough.
    pub enough: usize,
}

/// The search for one entry of the stock.
struct Track {
    ground: Ground,
    /// The lineages that go for size alone, and those that mind depth.
    populations: [Population; 2],
    /// The trials since the entry's front last improved.
    stale: u64,
}

struct Planned {
    entry: usize,
    lineage: Option<usize>,
    trial: Trial,
}

pub struct Finder {
    stock: Stock,
    /// One for each entry that can be searched and has been wanted.
    tracks: Vec<Option<Track>>,
    aim: Aim,
    rng: Rng,
    pub trials: u64,
    pub work: u64,
}

impl Finder {
    pub fn new(problem: &Problem, aim: Aim, seed: u64) -> Self {
        // A network for all inputs also serves for those that a prefix leaves.
        let plain = problem.prefix.is_empty();
        let runs = if plain && !problem.runs.is_empty() {
            problem.runs.clone()
        } else {
            vec![1; problem.channels]
        };
        let shape = Shape { runs, cuts: problem.cuts.clone() };
        Self::on(&shape, Outputs::of(problem), plain, aim, seed)
    }

    /// A search on `inputs`, which are among those of `shape`, and are all of them if `plain`.
    pub fn on(shape: &Shape, inputs: Option<Outputs>, plain: bool, aim: Aim, seed: u64) -> Self {
        let stock = Stock::new(shape, matches!(aim, Aim::Depth(_)));
        let mut tracks: Vec<_> = stock.entries.iter().map(|_| None).collect();
        tracks[stock.entries.len() - 1] = inputs.map(|inputs| Track::new(shape, inputs, plain));
        Self { stock, tracks, aim, rng: Rng::with_seed(seed), trials: 0, work: 0 }
    }

    fn goal(&self) -> usize {
        self.tracks.len() - 1
    }

    /// The best network so far. If none is shallow enough, it is the shallowest.
    pub fn best(&self) -> &Solution {
        let depth = if let Aim::Depth(depth) = self.aim { Some(depth) } else { None };
        self.stock.entries[self.goal()].front.within(depth)
    }

    /// Takes a standard network that solves the problem as one more place to start from. It wins a
    /// tie with any other.
    pub fn start_from(&mut self, network: Vec<Comparator>) {
        let (solution, goal) = (Solution::new(network), self.goal());
        let entry = &mut self.stock.entries[goal];
        entry.front.prefer(&solution);
        entry.news.push(solution);
    }

    /// Searches until the quota is spent, `stop` says so, or nothing has improved for long. Calls
    /// `report` before each round. Returns false if it was `stop` that ended it.
    pub fn run(&mut self, quota: Quota, stop: ShouldStop, report: &mut dyn FnMut(&Self)) -> bool {
        while !self.has_spent(quota) {
            report(self);
            let round = self.plan();
            if round.is_empty() {
                break;
            }
            let results = self.execute(&round, quota, stop);
            let stopped = results.len() < round.len();
            for (planned, (network, work)) in round.iter().zip(results) {
                if self.has_spent(quota) {
                    break;
                }
                (self.trials, self.work) = (self.trials + 1, self.work + work);
                self.absorb(planned, network);
            }
            self.work += self.stock.compose() as u64 * WORK_PER_PLACED;
            if stopped {
                return self.has_spent(quota);
            }
        }
        true
    }

    fn has_spent(&self, quota: Quota) -> bool {
        self.work >= quota.work || self.trials >= quota.trials || self.best().size() <= quota.enough
    }

    /// The trials of the next round. There are none when every track has run out of patience.
    fn plan(&mut self) -> Vec<Planned> {
        let promising = self.stock.promising();
        let mut weights: Vec<_> = (0..=self.goal())
            .map(|entry| if promising[entry] { self.prepare(entry) } else { 0 })
            .collect();
        let goal = self.goal();
        if self.tracks[goal].is_some() {
            // The parts are of no use once the problem itself is given up.
            if weights[goal] == 0 {
                return Vec::new();
            }
            let parts: u64 = weights[..goal].iter().sum();
            weights[goal] = schedule::goal_weight(&self.stock.entries[goal].shape, parts);
        }
        for (weight, entry) in weights.iter_mut().zip(&self.stock.entries) {
            *weight *= schedule::trials_per_weight(entry.front.within(None).size());
        }
        let total: u64 = weights.iter().sum();
        let count = if total == 0 {
            0
        } else {
            (self.trials / ROUND_GROWTH).clamp(*ROUND.start(), *ROUND.end())
        };
        let plan = |_| {
            let (ticket, mut sum) = (self.rng.u64(..total), 0);
            let drawn = weights.iter().position(|weight| {
                sum += weight;
                sum > ticket
            });
            self.plan_trial(drawn.unwrap_or(goal))
        };
        (0..count).map(plan).collect()
    }

    /// Gets an entry's track ready for a round, and returns its weight. That is 0 if it is given up.
    fn prepare(&mut self, index: usize) -> u64 {
        let (goal, aim): (usize, Aim) = (self.goal(), self.aim);
        let entry: &mut Entry = &mut self.stock.entries[index];
        let is_wanted: bool = index != goal && !matches!(aim, Aim::Shallower);
        if is_wanted && schedule::is_searched(&entry.shape) && self.tracks[index].is_none() {
            let inputs: Option<Outputs> = Outputs::of(&entry.shape.problem());
            self.tracks[index] = inputs.map(|inputs| Track::new(&entry.shape, inputs, true));
        }
        let Some(track) = &mut self.tracks[index] else { return 0 };
        track.populations[1].aim(match aim {
            Aim::SizeThenDepth => Depth::Second,
            Aim::Depth(depth) if index == goal => Depth::Within(depth),
            // A part should be smaller at its least depth so far, or else one layer shallower.
            Aim::Depth(_) => Depth::Within(entry.front.within(Some(0)).depth - self.rng.usize(..2)),
            _ => Depth::Within(entry.front.within(None).depth.saturating_sub(1)),
        });
        let age: u32 = if entry.shape.width() > NARROW { CONSTRUCTION_AGE } else { 0 };
        for population in &mut track.populations {
            population.cull();
            entry.news.iter().for_each(|solution| population.add(solution.clone(), age));
        }
        entry.news.clear();

        let status: Status = track.status(&self.stock.entries[index]);
        if index != goal {
            return schedule::part_weight(
                status,
                &self.stock.entries[goal].shape,
                self.best().size(),
            );
        }
        let unmet: bool = matches!(aim, Aim::Depth(depth) if self.best().depth > depth);
        let patience: u64 = status.patience() * if unmet { UNMET_PATIENCE } else { GOAL_PATIENCE };
        if status.stale < patience { FULL_WEIGHT } else { 0 }
    }

    fn plan_trial(&mut self, entry: usize) -> Planned {
        let depth_share: u8 = schedule::depth_share(self.aim, entry == self.goal());
        let rng: &mut Rng = &mut self.rng.fork();
        let track: &mut Track =
            self.tracks[entry].as_mut().expect("an entry with a weight has a track");
        let status: Status = track.status(&self.stock.entries[entry]);
        let seed: u64 = rng.u64(..);
        let population: &mut Population =
            &mut track.populations[usize::from(rng.u8(..ALL) < depth_share)];
        let depth: Depth = population.depth();
        let openings: u8 = schedule::opening_share(status.shape, depth);
        let (start, lineage): (Start, Option<usize>) =
            population.draw(status.shape.width(), openings, rng);
        let manner: Manner = schedule::manner(status, self.aim, depth, lineage.is_none());
        Planned { entry, lineage, trial: Trial { start, manner, seed } }
    }

    /// The results of the first trials: of all that the quota allows, unless `stop` says otherwise.
    fn execute(
        &self,
        round: &[Planned],
        quota: Quota,
        stop: ShouldStop,
    ) -> Vec<(Option<Vec<Comparator>>, u64)> {
        let (work, enough) = (AtomicU64::new(self.work), AtomicBool::new(false));
        // Trials start in their order, so all that has ended when one is handed out comes before it.
        let wanted = round
            .iter()
            .zip(self.trials..quota.trials)
            .take_while(|_| work.load(Relaxed) < quota.work && !enough.load(Relaxed) && !stop());
        let run = |(planned, number): (&Planned, u64)| {
            let track = self.tracks[planned.entry].as_ref().expect("a trial has a track");
            let (network, spent) = planned.trial.run(&track.ground);
            work.fetch_add(spent, Relaxed);
            let suffices = network.as_ref().is_some_and(|network| network.len() <= quota.enough);
            enough.fetch_or(suffices && planned.entry == self.goal(), Relaxed);
            (number, (network, spent))
        };
        let mut results: Vec<_> = wanted.par_bridge().map(run).collect();
        results.sort_by_key(|&(number, _)| number);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn absorb(&mut self, planned: &Planned, network: Option<Vec<Comparator>>) {
        let entry = &mut self.stock.entries[planned.entry];
        let track = self.tracks[planned.entry].as_mut().expect("a trial has a track");
        track.stale += 1;
        let Some(solution) = network.map(Solution::new) else { return };
        let own = usize::from(planned.trial.manner.depth != Depth::Ignored);
        if entry.front.offer(&solution) {
            (entry.changed, track.stale) = (true, 0);
            track.populations[1 - own].add(solution.clone(), 0);
        } else if matches!(self.aim, Aim::SizeThenDepth)
            && solution.size() == entry.front.within(None).size()
        {
            // How shallow a network can get is settled early, so each new one has its own try.
            if own == 0 && track.populations[0].is_news(&solution, planned.lineage) {
                track.populations[1].add(solution.clone(), 0);
            }
            entry.ties.push(solution.clone());
        }
        track.populations[own].absorb(solution, planned.lineage, &track.ground);
    }
}

impl Track {
    fn new(shape: &Shape, inputs: Outputs, plain: bool) -> Self {
        let (width, Shape { runs, cuts }) = (shape.width(), shape);
        let upside_down = cuts.iter().rev().map(|cut| width - cut).eq(cuts.iter().copied())
            && runs.iter().rev().eq(runs);
        let symmetric = plain && width % 2 == 0 && upside_down;
        let ground =
            Ground { inputs, cuts: cuts.clone(), free: plain && shape.is_free(), symmetric };
        Self { ground, populations: Default::default(), stale: 0 }
    }

    fn status<'a>(&self, entry: &'a Entry) -> Status<'a> {
        Status { shape: &entry.shape, size: entry.front.within(None).size(), stale: self.stale }
    }
}

/// The work that this long on rayon's current pool buys.
pub fn work_in(time: std::time::Duration) -> u64 {
    // More threads than cores do no more, and the first rounds can use only a few.
    let cores: usize = std::thread::available_parallelism().map_or(1, usize::from);
    let threads: usize = rayon::current_num_threads().min(cores).min(*ROUND.start() as usize);
    (time.as_secs_f64() * threads as f64 * WORK_PER_SECOND) as u64
}
