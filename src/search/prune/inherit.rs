//! Inherited witnesses: most candidates are settled by the level before, with no look at any set.
//!
//! Let the candidate be `P;c`, and let `Q;a` be a candidate of the level before with the same
//! outputs as `P`, up to a transform: a *history* of `P`. If `a` and `c` share no channel, the
//! candidate equals `Q;c;a`. The level before found a kept `B` that subsumes `Q;c`, so `B;a`
//! subsumes the candidate, and `B;a` is a candidate of this level. If its rank is lower, it becomes
//! the candidate's link. A parent has a history for each comparator that could have come last, and
//! all of them are tried.

use std::ops::Range;

use rayon::prelude::*;

use super::candidates::{Candidate, Candidates, split};
use super::level::Level;
use super::link::Link;
use crate::network::Comparator;
use crate::search::Control;

/// Room for the histories of one parent, which are about three and are held twice.
pub const PARENT_BYTES: usize = 128;

/// The links that the children of `parents` inherit, with [`Link::OPEN`] for those that get none.
/// After a stop the result is incomplete.
pub fn inherit(
    before: &Level,
    candidates: &Candidates,
    parents: Range<usize>,
    control: &Control,
) -> Vec<Link> {
    let histories = histories(before, &parents);
    let mut links = bytemuck::zeroed_vec(candidates.span(&parents).len());
    split(&candidates.families, parents, &mut links).into_par_iter().for_each(|(task, links)| {
        if control.stopped().is_some() {
            return;
        }
        let offset = candidates.span(&task).start;
        let from = |parent| histories.partition_point(|&(of, _)| (of as usize) < parent);
        for &(parent, history) in &histories[from(task.start)..from(task.end)] {
            let first = candidates.families[parent as usize].first as usize;
            inherit_through(history, before, candidates, &mut links[first - offset..]);
        }
    });
    links
}

/// The histories of each of `parents`, in order. A subsumer of equal size has the same outputs.
fn histories(before: &Level, parents: &Range<usize>) -> Vec<(u32, Candidate)> {
    let size = |position: u32| before.candidates.sizes[position as usize];
    let sizes: Vec<u16> = before.kept.iter().map(|kept| size(kept.candidate.position)).collect();
    let mut histories = before.candidates.select(0..before.candidates.families.len(), |history| {
        let parent = before.fates[history.position as usize].source() as usize;
        let wanted = parents.contains(&parent) && sizes[parent] == size(history.position);
        wanted.then_some((parent as u32, history))
    });
    histories.par_sort_unstable_by_key(|&(parent, history)| (parent, history.position));
    histories
}

/// Improves the `links` of one family with what follows from one history of its parent.
fn inherit_through(history: Candidate, before: &Level, now: &Candidates, links: &mut [Link]) {
    let same = before.fates[history.position as usize];
    let (to_history, from_history) = (same.transform(), same.transform().inverse());
    let siblings = &before.candidates.families[history.parent as usize];
    let a = history.comparator;
    for ((position, comparator), link) in now.families[same.source() as usize].children().zip(links)
    {
        let c = to_history.image(comparator);
        if !disjoint(a, c) {
            continue;
        }
        let Some(sibling) = siblings.child(c) else { continue };
        let fate = before.fates[sibling as usize];
        let b = fate.transform().preimage(a);
        let Some(source) = now.families[fate.source() as usize].child(b) else { continue };
        let best = if *link == Link::OPEN { position } else { link.source() };
        if now.rank(source) < now.rank(best) {
            *link = Link::new(source, fate.transform().carry(b).then(from_history.carry(c)));
        }
    }
}

fn disjoint(a: Comparator, b: Comparator) -> bool {
    (1u32 << a.min | 1 << a.max) & (1 << b.min | 1 << b.max) == 0
}
