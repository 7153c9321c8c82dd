//! One question: can a set be done in so many layers?
//!
//! The solver tries the set itself. If that takes long and the set is symmetric, the solver would be
//! meeting each network under many names. Then subsumption lists the few first layers that matter, and
//! after them the second layers. Each prefix that is left needs a refutation, which groups share.

use super::cover::{Cover, Covered};
use super::crew::Crew;
use super::group::Group;
use super::job::{Job, Verdict, sorts};
use super::level::{self, Level};
use super::saved::{self, Entry};
use super::solver::Refutation;
use super::tuning::{BYTES_PER_GOAL, GOALS_PER_CONFLICT, PREFIX_LAYERS};
use crate::certificate::{Rule, Step};
use crate::model::{Comparator, Network};
use crate::search::way::Way;
use crate::search::{Control, Error, Event, Halt, Journal};
use crate::sets::Set;

/// That a set needs more than so many layers.
pub struct Argument {
    levels: Vec<Level>,
    /// The prefixes of the last level, or else the set itself.
    covered: Covered,
}

impl Argument {
    /// Gives the steps to `push`, which numbers them from 0. The last one's set lies within the
    /// question's.
    pub fn steps<E>(&self, push: &mut impl FnMut(Step) -> Result<u32, E>) -> Result<(), E> {
        let step = |set: &Set, bound: usize, rule: Rule, premises| {
            let (width, bound, set) = (set.width() as u8, bound as u8, set.words().to_vec());
            Step { width, bound, set, rule, premises }
        };
        let (mut below, mut bound): (Vec<(u32, Way)>, usize) = (self.covered.covers.clone(), 0);
        for Refutation { layers, set, lemmas } in &self.covered.refutations {
            bound = layers + 1;
            push(step(set, bound, Rule::Clauses(lemmas.clone()), Vec::new()))?;
        }
        for level in self.levels.iter().rev() {
            bound += 1;
            let parents = level.parents.iter().enumerate().map(|(parent, set)| {
                let premises = level.premises(parent, &below);
                Ok((push(step(set, bound, Rule::Layers, premises))?, Way::SAME))
            });
            below = parents.collect::<Result<_, E>>()?;
        }
        Ok(())
    }
}

pub enum Answer {
    /// A standard network within the layers.
    Network(Vec<Comparator>),
    Refuted(Argument),
}

/// What the solver made of some prefixes.
enum Found {
    Network { prefix: usize, network: Vec<Comparator> },
    Refuted(Covered),
    Nothing,
}

pub struct Asker<'a, 'scope, 'env> {
    pub crew: &'a mut Crew<'scope, 'env>,
    pub control: &'a Control<'a>,
    pub journal: Option<&'a Journal>,
    /// What earlier runs have saved.
    pub saved: Vec<Entry>,
    pub certifies: bool,
}

impl Asker<'_, '_, '_> {
    pub fn ask(&mut self, set: &Set, layers: usize) -> Result<Answer, Halt> {
        let (width, mut levels): (usize, Vec<Level>) = (set.width(), Vec::new());
        if let Some(network) = self.saved_network(set, layers) {
            return Ok(Answer::Network(network));
        }
        let mut prefixes: Vec<Set> = vec![set.clone()];
        loop {
            let goes_on: bool = levels.len() < PREFIX_LAYERS.min(layers.saturating_sub(1))
                && prefixes.iter().all(level::is_symmetric);
            let goals: u64 = prefixes.iter().filter(|_| goes_on).map(level::layers).sum();
            let patience: u64 = if goes_on { goals / GOALS_PER_CONFLICT } else { u32::MAX.into() };
            match self.solve(&prefixes, (layers, levels.len()), patience as u32)? {
                Found::Refuted(covered) => {
                    return Ok(Answer::Refuted(Argument { levels, covered }));
                }
                Found::Network { prefix, network } => {
                    let longer = |(prefix, rest): (usize, Vec<Comparator>), level: &Level| {
                        level.lead_to(prefix, &rest)
                    };
                    let (_, network) = levels.iter().rev().fold((prefix, network), longer);
                    let network: Vec<Comparator> =
                        Network { channels: width, comparators: network }
                            .standardized()
                            .comparators;
                    self.save(&(Verdict::Network(network.clone()), Vec::new()))?;
                    return Ok(Answer::Network(network));
                }
                Found::Nothing if goes_on => {}
                Found::Nothing => return Err(Error::Contradiction.into()),
            }
            self.control.reserve(if self.certifies { goals * BYTES_PER_GOAL } else { 0 })?;
            levels.push(Level::after(prefixes, self.control)?);
            prefixes = levels[levels.len() - 1].prefixes();
        }
    }

    fn saved_network(&self, set: &Set, layers: usize) -> Option<Vec<Comparator>> {
        self.saved.iter().find_map(|entry| {
            let (Verdict::Network(comparators), _) = entry else { return None };
            let network: Network =
                Network { channels: set.width(), comparators: comparators.clone() };
            let serves: bool = comparators.iter().all(|c| usize::from(c.max) < set.width())
                && network.depth() <= layers
                && set.vectors().all(|vector| sorts(comparators, vector, set.width()));
            serves.then_some(network.comparators)
        })
    }

    fn save(&self, entry: &Entry) -> Result<(), Error> {
        Ok(self.journal.map_or(Ok(()), |journal| saved::save(journal, entry))?)
    }

    /// Has the crew look for the rest of a network of `all` layers, after prefixes of `depth` layers.
    fn solve(
        &mut self,
        prefixes: &[Set],
        (all, depth): (usize, usize),
        patience: u32,
    ) -> Result<Found, Halt> {
        let layers: usize = all - depth;
        let mut cover: Cover = Cover::of(prefixes);
        for (verdict, ways) in &self.saved {
            if let Verdict::Refuted(refutation) = verdict
                && (refutation.layers, refutation.set.width()) == (layers, prefixes[0].width())
            {
                // A certificate's last step has the problem's own naming of the channels.
                cover.take(refutation, if depth == 0 { &[Way::SAME] } else { ways });
            }
        }
        let mut groups: Vec<Option<Group>> = (0..self.crew.threads()).map(|_| None).collect();
        let mut ending: Option<Found> = None;
        loop {
            let open: Vec<usize> = cover.open(&groups);
            let idle: Option<usize> = groups.iter().position(Option::is_none);
            if let Some(thread) = idle.filter(|_| ending.is_none() && !open.is_empty()) {
                let group: Group = match depth {
                    0 => Group::alone(0, Way::SAME, &prefixes[0]),
                    _ => Group::of(prefixes, &open, &|| self.control.stopped().is_some()),
                };
                let (pools, certifies) = (group.pools.clone(), self.certifies);
                self.crew.give(thread, &Job { layers, pools, patience, certifies });
                groups[thread] = Some(group);
            } else if groups.iter().all(Option::is_none) {
                return Ok(ending.or(cover.finish().map(Found::Refuted)).unwrap_or(Found::Nothing));
            }
            let (verdicts, stop) = self.crew.turn();
            for (thread, verdict) in verdicts {
                let Some(Group { members, .. }) = groups[thread].take() else { continue };
                match verdict {
                    Verdict::Refuted(refutation) => {
                        let ways: Vec<Way> = cover.share(&refutation, &members, &groups);
                        self.save(&(Verdict::Refuted(refutation), ways))?;
                        continue;
                    }
                    Verdict::Network(network) => {
                        let (prefix, back): (usize, Way) = (members[0].0, members[0].1.inverse());
                        let network = network.into_iter().map(|c| back.comparator(c)).collect();
                        ending = Some(Found::Network { prefix, network });
                    }
                    Verdict::Unknown => _ = ending.get_or_insert(Found::Nothing),
                }
                self.crew.call_off();
            }
            stop.map_or(Ok(()), Err)?;
            let refuted: u64 = cover.refuted() as u64;
            let counters = &[("prefixes", prefixes.len() as u64), ("refuted", refuted)];
            self.control.report(Event::Proving { target: all + 1, counters });
        }
    }
}
