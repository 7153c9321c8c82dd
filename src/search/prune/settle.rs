//! Settling the candidates that inherited no link, by searching for their subsumers.
//!
//! Only a smaller set can strictly subsume, so the candidates are taken by ascending number of
//! outputs. When one size comes up, every smaller set that stays is already in the sieve, and
//! nothing that stays is ever removed. Sets of one size subsume each other only if they are equal up
//! to a transform, and then they have the same invariant. So each *group* of one size and one
//! invariant is decided on its own, on any thread of any rank, and always in the same way.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::candidates::{Candidate, Candidates};
use super::link::{Answer, Link};
use super::tuning::{
    BATCH, BATCHES_PER_ROUND, FEWEST_BATCHES, FEWEST_PER_TASK, SAMPLED_FAMILIES, SAMPLING,
};
use super::{Halt, Search};
use crate::model::Comparator;
use crate::search::{Error, Event};

/// A candidate with its group.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Query {
    invariant: u32,
    position: u32,
    parent: u32,
    size: u16,
    comparator: [u8; 2],
}

impl Query {
    pub fn candidate(&self) -> Candidate {
        let Self { position, parent, comparator: [min, max], .. } = *self;
        Candidate { position, parent, comparator: Comparator { min, max } }
    }

    pub fn same_group(&self, other: &Self) -> bool {
        (self.size, self.invariant) == (other.size, other.invariant)
    }
}

impl Search<'_> {
    /// Replaces every open link.
    pub(super) fn settle(&mut self, level: &Candidates, links: &mut [Link]) -> Result<(), Halt> {
        let open =
            links.par_iter().with_min_len(FEWEST_PER_TASK).filter(|&&l| l == Link::OPEN).count();
        if open == 0 {
            return Ok(());
        }
        // Collecting, gathering and choosing the open ones each make a copy.
        self.cluster.reserve(3 * open * size_of::<Query>(), self.control)?;
        let queries = self.queries(level, links)?;
        let at_a_time = open.min(BATCH * rayon::current_num_threads());
        let deciding = self.outputs.decision_bytes(at_a_time);
        self.cluster.reserve(deciding, self.control)?;
        let mut done = 0;
        for of_one_size in queries.chunk_by(|a, b| a.size == b.size) {
            let all = || of_one_size.par_iter().with_min_len(FEWEST_PER_TASK);
            let is_open = |query: &Query| links[query.position as usize] == Link::OPEN;
            let pending: Vec<_> = all().copied().filter(is_open).collect();
            for round in batches(&pending, self.cluster.threads() * BATCHES_PER_ROUND * BATCH) {
                self.round(round, links)?;
                done += round.len() as u64;
                self.control.report(Event::Pruning { size: self.size(), done, total: open as u64 });
            }
            let kept = all().filter_map(|query| {
                let link = links[query.position as usize];
                let has_twin = self.outputs.symmetry.is_some() && !link.transform().complement;
                (link.source() == query.position).then(|| (query.candidate(), has_twin))
            });
            let kept: Vec<_> = kept.collect();
            self.cluster
                .reserve(deciding + self.outputs.admission_bytes(kept.len()), self.control)?;
            self.outputs.admit(&kept);
        }
        Ok(())
    }

    /// The candidates that are open or known to stay, by group and then by position.
    fn queries(&self, level: &Candidates, links: &[Link]) -> Result<Vec<Query>, Halt> {
        let mine = level.select(self.cluster.part(level.families.len()), |candidate| {
            let Candidate { position, parent, comparator } = candidate;
            let link = links[position as usize];
            (link == Link::OPEN || link.source() == position).then(|| Query {
                invariant: self.outputs.invariant(candidate),
                position,
                parent,
                size: level.sizes[position as usize],
                comparator: [comparator.min, comparator.max],
            })
        });
        let mut queries = self.cluster.gather_all(mine, self.control)?;
        queries.par_sort_unstable_by_key(|q| {
            u128::from(q.size) << 64 | u128::from(q.invariant) << 32 | u128::from(q.position)
        });
        Ok(queries)
    }

    /// Decides some whole groups of one size. A stop loses none of the batches that were begun.
    fn round(&self, queries: &[Query], links: &mut [Link]) -> Result<(), Halt> {
        let mine = whole_groups(queries, self.cluster.part(queries.len()));
        let threads = rayon::current_num_threads();
        let count =
            mine.len().div_ceil(BATCH).max(FEWEST_BATCHES * threads).next_multiple_of(threads);
        let answers: Vec<Vec<Answer>> = (batches(mine, mine.len().div_ceil(count)).into_par_iter())
            .with_max_len(1)
            .filter(|_| self.control.stopped().is_none())
            .map(|batch| self.outputs.decide(batch))
            .collect();
        let (answers, stop) = self.cluster.gather(answers.concat(), self.control);
        if let Some(saved) = &self.saved {
            saved.append(&answers).map_err(Error::from)?;
        }
        for Answer { position, link } in answers {
            links[position as usize] = link;
        }
        stop.map_or(Ok(()), |stop| Err(stop.into()))
    }
}

/// Some of the open candidates. They decide the shape of the sieve and so the witnesses, which is
/// why they are taken before a checkpoint's answers are filled in.
pub fn sample(level: &Candidates, links: &[Link]) -> Vec<Candidate> {
    let step: usize = (level.families.len() / SAMPLED_FAMILIES).max(SAMPLING);
    let children = (0..).zip(&level.families).step_by(step).flat_map(|(parent, family)| {
        family.children().map(move |(position, comparator)| Candidate {
            position,
            parent,
            comparator,
        })
    });
    children.filter(|child| links[child.position as usize] == Link::OPEN).collect()
}

/// Cuts `queries` between groups, into pieces of about `length`.
fn batches(queries: &[Query], length: usize) -> Vec<&[Query]> {
    let starts = (0..queries.len()).step_by(length.max(1));
    starts.map(|start| whole_groups(queries, start..queries.len().min(start + length))).collect()
}

/// The groups that start within `range`.
fn whole_groups(queries: &[Query], range: Range<usize>) -> &[Query] {
    let starts_group = |&at: &usize| at == 0 || !queries[at - 1].same_group(&queries[at]);
    let next_start = |from| (from..queries.len()).find(starts_group).unwrap_or(queries.len());
    &queries[next_start(range.start)..next_start(range.end)]
}
