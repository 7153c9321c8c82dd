//! Inherited witnesses: most candidates are settled by the level before, with no look at any set.
//!
//! Let the candidate be `P;c`, and let `Q;a` be a candidate of the level before with the same
//! outputs as `P`, up to a transform: a *history* of `P`. If `a` and `c` share no channel, the
//! candidate equals `Q;c;a`. The level before found a kept `B` that subsumes `Q;c`, so `B;a`
//! subsumes the candidate, and `B;a` is a candidate of this level. If its rank is lower, it becomes
//! the candidate's link. A parent has a history for each comparator that could have come last, and
//! all of them are tried.

use std::hint::select_unpredictable;
use std::ops::Range;

use rayon::prelude::*;

use super::candidates::{Candidate, Candidates, split, table};
use super::level::Level;
use super::link::{Link, Transform};
use crate::model::Comparator;
use crate::search::Control;
use crate::sets::{dispatch, prefetch};

/// The bytes for the histories of one parent, which are about three and are held twice.
pub const PARENT_BYTES: usize = 128;

/// The links that the children of `parents` inherit, with [`Link::OPEN`] for those that get none.
/// After a stop the result is incomplete.
pub fn inherit(
    before: &Level,
    candidates: &Candidates,
    parents: Range<usize>,
    control: &Control,
) -> Vec<Link> {
    if parents.is_empty() {
        return Vec::new();
    }
    let histories = histories(before, &parents);
    let mut links = table(candidates.span(&parents).len());
    split(&candidates.families, parents, &mut links).into_par_iter().for_each(|(task, links)| {
        if control.stopped().is_some() {
            return;
        }
        let from = |parent| histories.partition_point(|&(of, _)| (of as usize) < parent);
        let histories = &histories[from(task.start)..from(task.end)];
        let first = candidates.span(&task).start as u32;
        dispatch!(V => inherit_through(histories, before, candidates, first, links));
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

/// A way to subsume the candidate at `position`: `B;b`, which lies within `Q;c;a`.
#[derive(Clone, Copy)]
struct Offer {
    position: u32,
    /// The position of `B;b`, once it is looked up.
    source: u32,
    /// From `B` into `Q;c`.
    fate: Link,
    /// From `Q;a` to `P`.
    from_history: Transform,
    b: Comparator,
    c: Comparator,
}

/// Fills in the `links` from position `first` on, given the histories of their parents.
///
/// Each pass asks for the scattered cache lines that the next one reads.
#[inline(always)]
fn inherit_through(
    histories: &[(u32, Candidate)],
    before: &Level,
    now: &Candidates,
    first: u32,
    links: &mut [Link],
) {
    for (_, history) in histories {
        prefetch(&before.fates[history.position as usize]);
        prefetch(&before.candidates.families[history.parent as usize]);
    }
    let mut offers = Vec::with_capacity(2 * links.len());
    for &(parent, history) in histories {
        let to_history = before.fates[history.position as usize].transform();
        let (a, from_history) = (history.comparator, to_history.inverse());
        let siblings = &before.candidates.families[history.parent as usize];
        for (position, comparator) in now.families[parent as usize].children() {
            let c = to_history.image(comparator);
            if disjoint(a, c)
                && let Some(sibling) = siblings.child(c)
            {
                let fate = before.fates[sibling as usize];
                prefetch(&now.families[fate.source() as usize]);
                let b = fate.transform().preimage(a);
                offers.push(Offer { position, source: position, fate, from_history, b, c });
            }
        }
    }
    for offer in &mut offers {
        let family = &now.families[offer.fate.source() as usize];
        offer.source = family.child(offer.b).unwrap_or(offer.position);
        prefetch(&now.sizes[offer.source as usize]);
    }
    // For each candidate, the lowest rank so far and the offer that has it.
    let mut best: Vec<_> = (first..).take(links.len()).map(|p| (now.rank(p), usize::MAX)).collect();
    for (number, offer) in offers.iter().enumerate() {
        let (best, rank) = (&mut best[(offer.position - first) as usize], now.rank(offer.source));
        *best = select_unpredictable(rank < best.0, (rank, number), *best);
    }
    for (link, (_, number)) in links.iter_mut().zip(best) {
        if let Some(&Offer { source, fate, from_history, b, c, .. }) = offers.get(number) {
            *link = Link::new(source, fate.transform().carry(b).then(from_history.carry(c)));
        }
    }
}

fn disjoint(a: Comparator, b: Comparator) -> bool {
    (1u32 << a.min | 1 << a.max) & (1 << b.min | 1 << b.max) == 0
}
