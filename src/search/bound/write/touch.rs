//! The children of a lemma that the touch rule serves with the lemma's own goals.
//!
//! The channel that gets the end's value from a comparator keeps its whole goal. So one step for that
//! goal serves the children of all its partners, each with a vector that makes the channel vary. In
//! a selection those are most children, and none of them needs a reduced form or a look in an index.

use rayon::prelude::*;

use super::SecondPass;
use super::fitted::{Citation, Fitted};
use super::union;
use crate::certificate::Premise;
use crate::search::bound::position::Comparator;
use crate::search::bound::prove::{Goal, Goals, Halt};
use crate::search::bound::tuning::SHARED;
use crate::search::certified;
use crate::search::way::Way;
use crate::sets::{End, MAX_WIDTH, Permutation, Set};

/// A goal, and the places of the children that it is to serve.
type Share = (End, usize, Vec<usize>);

impl SecondPass<'_> {
    /// Grants `bound - 1` to some of the children of these comparators, which it names by place.
    pub(super) fn touched_children(
        &self,
        set: &Set,
        comparators: &[Comparator],
        bound: u8,
    ) -> Result<Vec<(usize, Premise)>, Halt> {
        // Below that, a goal has the trivial premise and no step.
        if set.has_ends() || bound < 4 {
            return Ok(Vec::new());
        }
        let shares: Vec<Share> = self.shares(set, comparators, bound);
        let serve = |share: &Share| self.serve(set, comparators, bound, share);
        let served: Result<Vec<Vec<(usize, Premise)>>, Halt> = match set.width() >= SHARED {
            true => shares.par_iter().map(serve).collect(),
            false => shares.iter().map(serve).collect(),
        };
        Ok(served?.concat())
    }

    /// Gives each child to the goal that should have the shortest proof.
    fn shares(&self, set: &Set, comparators: &[Comparator], bound: u8) -> Vec<Share> {
        let mut offers: Vec<(i32, End, usize, u16)> = Vec::new();
        for end in End::BOTH {
            let mut goals: Goals = self.with_prover(|prover| prover.goals(set, end));
            goals.refresh(self.knowledge);
            let partners: [u16; MAX_WIDTH] = goals.touching(set, end, bound);
            let offer = |Goal { channel, position, .. }: &Goal| {
                (position.estimate, end, *channel, partners[*channel])
            };
            offers.extend(goals.list.iter().map(offer));
        }
        offers.sort_by_key(|&(estimate, ..)| -estimate);
        let mut open: Vec<usize> = (0..comparators.len()).collect();
        let share = |(_, end, channel, partners): (i32, End, usize, u16)| {
            let is_served = |place: &mut usize| {
                let (i, j): Comparator = comparators[*place];
                (i == channel || j == channel) && partners >> (i + j - channel) & 1 == 1
            };
            (end, channel, open.extract_if(.., is_served).collect())
        };
        offers.into_iter().map(share).filter(|share: &Share| !share.2.is_empty()).collect()
    }

    fn serve(
        &self,
        set: &Set,
        comparators: &[Comparator],
        bound: u8,
        &(end, channel, ref places): &Share,
    ) -> Result<Vec<(usize, Premise)>, Halt> {
        let (goal, top): (Set, usize) = (set.goal(end, channel), set.width() - 1);
        let fitted: Fitted = self.step(&goal, goal.reduced(), bound - 2)?;
        let Citation { step: inner, way: Way { complement, permutation }, .. } = fitted.citation;
        // The steps have the goal's channels in their own order, and the maximum on top of them.
        let (is_minimum, into): (bool, Permutation) =
            (end == End::Min, permutation.then_exchange(channel, top));
        let (complement, written) = (complement != is_minimum, fitted.step());
        let weights: u32 = u32::from(written.set.clone().turned(complement).weights()) << 1;
        let own: Set = set.permuted(into.inverse()).turned(is_minimum).with(End::Min, top);
        let varying: Vec<usize> =
            own.vectors().filter(|vector| weights >> vector.count_ones() & 1 == 1).collect();
        let mut served: Vec<(usize, Premise)> = Vec::with_capacity(places.len());
        for &place in places {
            let (i, j): Comparator = comparators[place];
            let partner: u8 = into.sources()[i + j - channel];
            // In canonical order, the last vectors are nearly sorted, and most sets have those.
            let Some(&vector) = varying.iter().rfind(|&&vector| vector >> partner & 1 == 0) else {
                continue;
            };
            let write = || self.file.lock().add_own(union::touched(&written, complement, vector));
            let step: u32 = self.directory.widened((inner, complement, vector as u16), write)?;
            let holder: usize = if is_minimum { i } else { j };
            let permutation = certified(into.then_exchange(channel, holder));
            served.push((place, Premise::Step { step, complement: is_minimum, permutation }));
        }
        Ok(served)
    }
}
