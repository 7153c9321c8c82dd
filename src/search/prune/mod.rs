//! Generate-and-prune: the search of Codish, Cruz-Filipe, Frank and Schneider-Kamp.
//!
//! Level k holds networks of k comparators. It is made by extending each network of level k - 1 in
//! every way, and dropping each *candidate* that another one subsumes: some permutation of the
//! other's outputs lies within its own. Whatever completes the dropped network can be made to
//! complete the other, so if any network of some size sorts, then one on that level does.
//!
//! A level is made in four steps, each in a file of its own:
//!
//! 1. `candidates` numbers the candidates, without storing their sets.
//! 2. `inherit` links most of them to a subsumer, from what the level before found.
//! 3. `settle` searches for subsumers of the others, by ascending number of outputs.
//! 4. `level` follows the links to the networks that stay.
//!
//! Complementing every vector maps each level onto itself, if it does so with the inputs to sort.
//! The search then keeps one network of each mirror pair, and `log` writes out both. Only `outputs`
//! and its `sieve` ever look at a set.

mod candidates;
mod inherit;
mod level;
mod link;
mod log;
mod outputs;
mod saved;
mod settle;
mod sieve;
#[cfg(test)]
mod tests;
mod tuning;

use std::io::{self, Write};

use rayon::prelude::*;

use self::candidates::{Candidate, Candidates, Family};
use self::level::Level;
use self::link::Link;
use self::log::Log;
use self::outputs::Outputs;
use self::saved::Saved;
use super::{Cluster, Control, Error, Event, Halt, Journal, LevelCount, Outcome, Request, Stop};
use crate::certificate::LogWriter;
use crate::model::Comparator;

/// Answers `request` on all ranks of `cluster`. Only the leader has a `journal` or a `log`.
///
/// The log gets every finished level, so it supports the outcome's bounds even after a stop.
pub fn search<W: Write + Send + 'static>(
    request: &Request,
    cluster: &Cluster,
    journal: Option<&Journal>,
    log: Option<&mut LogWriter<W>>,
    control: &Control,
) -> Result<Outcome, Error> {
    let outputs = Outputs::new(&request.problem);
    let is_logged = cluster.gather(vec![u8::from(log.is_some())], control).0.contains(&1);
    let mut log = log.map(|writer| Log::new(writer, outputs.symmetry));
    let mut write = |level: &Level| log.as_mut().map_or(Ok(()), |log| log.write(level));
    let mut search = Search {
        cluster,
        control,
        saved: journal.map(|journal| Saved::new(journal, request.problem.channels)),
        outputs,
        level: Level::default(),
        is_logged,
        ancestry: Vec::new(),
        counts: Vec::new(),
    };
    // A thread of the pool hands out work much faster than one that has to wake it first.
    let stopped = rayon::scope(|_| {
        while !search.outputs.are_done() && request.at_least.is_none_or(|k| search.size() < k) {
            search.advance(&mut write)?;
        }
        Ok(())
    });
    let stopped: Option<Stop> = Halt::stop(stopped)?;
    rayon::scope(|_| write(&search.level)).map_err(Error::Certificate)?;
    Ok(search.outcome(stopped))
}

struct Search<'a> {
    cluster: &'a Cluster,
    control: &'a Control<'a>,
    saved: Option<Saved<'a>>,
    /// The sets of the networks that `level` keeps.
    outputs: Outputs,
    /// The last finished level, until the next one has inherited from it and the log has it.
    level: Level,
    /// Whether the leader writes a log.
    is_logged: bool,
    /// For each finished level, the parent and the last comparator of each kept network.
    ancestry: Vec<Vec<(u32, Comparator)>>,
    counts: Vec<LevelCount>,
}

impl Search<'_> {
    /// The size of the networks on the next level.
    fn size(&self) -> usize {
        self.counts.len() + 1
    }

    /// Makes the next level, and meanwhile has the last one written.
    fn advance(&mut self, write: impl FnOnce(&Level) -> io::Result<()> + Send) -> Result<(), Halt> {
        let (cluster, control, level) = (self.cluster, self.control, &self.level);
        let (candidates, generated) = self.generate()?;
        let parents = match self.is_logged {
            true => cluster.part_sparing_the_leader(candidates.families.len()),
            false => cluster.part(candidates.families.len()),
        };
        let inherit = || inherit::inherit(level, &candidates, parents, control);
        let (written, inherited) = rayon::join(|| write(level), inherit);
        written.map_err(Error::Certificate)?;
        self.level = Level::default();
        let mut links = cluster.gather_all(inherited, control)?;
        self.outputs.expect(&settle::sample(&candidates, &links));
        self.restore(&candidates, &mut links)?;
        self.settle(&candidates, &mut links)?;

        self.outputs.forget_children();
        cluster.reserve(size_of_val(&links[..]) * 5 / 4, control)?;
        let level = Level::resolve(candidates, &links);
        drop(links);
        let sets = level.kept.len() * self.outputs.set_bytes();
        cluster.reserve(sets + self.log_bytes(&level), control)?;
        let kept: Vec<Candidate> = level.kept.iter().map(|kept| kept.candidate).collect();
        self.outputs.advance(&kept);
        self.ancestry.push(kept.iter().map(|kept| (kept.parent, kept.comparator)).collect());
        self.level = level;

        let kept = (0..kept.len()).map(|index| self.copies(index)).sum();
        let count = LevelCount { size: self.size(), generated, kept };
        self.counts.push(count);
        control.report(Event::Level(count));
        Ok(())
    }

    /// The next level's candidates, and how many they are with their mirror images.
    fn generate(&self) -> Result<(Candidates, u64), Halt> {
        let outputs = &self.outputs;
        let parents = 0..self.level.kept.len().max(1);
        let comparators = parents.clone().into_par_iter().map(|parent| outputs.comparators(parent));
        let (families, count) = Family::line_up(comparators.collect());
        let children = |parent: usize| u64::from(families[parent].comparators.len());
        let generated = parents.clone().map(|parent| children(parent) * self.copies(parent)).sum();
        if count > Link::SOURCES || generated > u32::MAX.into() {
            return Err(self.control.stop(Stop::Candidates { count: generated }).into());
        }
        // A cluster's ranks hold their own part of the links as well as the whole.
        let links = if self.cluster.ranks() == 1 { 1 } else { 2 };
        let bytes = count as usize * (size_of::<u16>() + links * size_of::<Link>());
        let beside = parents.len() * inherit::PARENT_BYTES + self.log_bytes(&self.level);
        self.cluster.reserve(bytes + beside, self.control)?;

        let parents = self.cluster.part(parents.len());
        let mut sizes = candidates::table(Family::span(&families[parents.clone()]).len());
        candidates::split(&families, parents, &mut sizes).into_par_iter().for_each(
            |(task, mut slots)| {
                for (parent, &Family { comparators, .. }) in task.clone().zip(&families[task]) {
                    let sizes = slots.split_off_mut(..comparators.len() as usize);
                    outputs.sizes(parent, comparators, sizes.expect("each child has a slot"));
                }
            },
        );
        let sizes = self.cluster.gather_all(sizes, self.control)?;
        Ok((Candidates { families, sizes }, generated))
    }

    fn log_bytes(&self, level: &Level) -> usize {
        if self.is_logged && self.cluster.leads() { log::bytes(level) } else { 0 }
    }

    /// Fills in the links that earlier runs searched for.
    fn restore(&mut self, candidates: &Candidates, links: &mut [Link]) -> Result<(), Halt> {
        let size = self.size();
        let saved = self.saved.as_mut().map(|saved| saved.begin(size, candidates));
        let saved = saved.transpose().map_err(Error::from)?.unwrap_or_default();
        for answer in self.cluster.gather_all(saved, self.control)? {
            links[answer.position as usize] = answer.link;
        }
        Ok(())
    }

    /// How many networks of the paper's level the kept one at `index` stands for.
    fn copies(&self, index: usize) -> u64 {
        let has_twin = self.level.kept.get(index).is_some_and(|kept| kept.symmetry.is_none());
        if self.outputs.symmetry.is_some() && has_twin { 2 } else { 1 }
    }

    fn outcome(self, stopped: Option<Stop>) -> Outcome {
        // The sorted vectors subsume every set, so a solution is alone on its level.
        let network = self.outputs.are_done().then(|| {
            let mut network = Vec::new();
            self.ancestry.iter().rev().fold(0, |index, level| {
                network.insert(0, level[index].1);
                level[index].0 as usize
            });
            network
        });
        let lower = network.as_ref().map_or(self.size(), Vec::len);
        Outcome { lower, network, levels: self.counts, stopped }
    }
}
