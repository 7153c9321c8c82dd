//! The output sets of a level's kept networks, and every question about their children's sets.
//!
//! All comparators are standard, so every set holds the sorted vector of each of its weights, and a
//! network solves the problem exactly when no others are left.

use rayon::prelude::*;

use super::candidates::{Candidate, Pairs};
use super::link::{Answer, Link, Transform};
use super::settle::Query;
use super::sieve::{Sieve, prefetch_whole};
use super::tuning::LOOKAHEAD;
use crate::model::{Comparator, Problem};
use crate::sets::{self, Permutation, Set, embedding, with_huge_pages};

/// What a candidate takes on its way through the sieve, beside its set.
const QUERY_BYTES: usize = 448;

pub struct Outputs {
    channels: usize,
    /// A complementing transform that takes the problem's inputs onto themselves, if there is one.
    pub symmetry: Option<Transform>,
    parents: Vec<Set>,
    /// The sets of the children that are known to stay, and the complements of those with a twin.
    /// Each is named by its candidate's position, and by whether it is the complement.
    sieve: Sieve,
}

impl Outputs {
    /// Level 0, where the empty network's outputs are the problem's inputs.
    pub fn new(problem: &Problem) -> Self {
        let inputs = crate::search::inputs(problem);
        Self {
            channels: problem.channels,
            // In a selection some comparators only exchange two channels. They are candidates, and
            // a mirror image may have other ones, so its children would not match.
            symmetry: mirror_embedding(&inputs, &inputs).filter(|_| problem.makes_every_cut()),
            parents: vec![inputs],
            sieve: Sieve::default(),
        }
    }

    /// Starts a sieve that is arranged for candidates like these.
    pub fn expect(&mut self, sample: &[Candidate]) {
        let sets = sample.par_iter().with_min_len(64).map(|&candidate| self.of(candidate));
        self.sieve = Sieve::expecting(sets);
    }

    /// Frees the sieve, once every candidate has its link.
    pub fn forget_children(&mut self) {
        self.sieve = Sieve::default();
    }

    /// Moves on to the level that keeps these candidates.
    pub fn advance(&mut self, kept: &[Candidate]) {
        let mut sets = with_huge_pages(kept.len());
        sets.par_extend(kept.par_iter().with_min_len(256).map(|&candidate| self.of(candidate)));
        self.parents = sets;
    }

    pub fn are_done(&self) -> bool {
        self.comparators(0).len() == 0
    }

    pub fn set_bytes(&self) -> usize {
        size_of::<Set>() + 8 * Set::word_count(self.channels)
    }

    fn of(&self, Candidate { parent, comparator, .. }: Candidate) -> Set {
        self.parents[parent as usize].compared(comparator.min.into(), comparator.max.into())
    }

    /// The comparators that change an output of `parent`.
    pub fn comparators(&self, parent: usize) -> Pairs {
        let rows = (0..).zip(self.parents[parent].descents()).take(self.channels);
        let row = |(min, descents): (u8, u16)| {
            sets::channels(descents >> min << min)
                .map(move |max| Comparator { min, max: max as u8 })
        };
        rows.flat_map(row).collect()
    }

    /// How many outputs `parent` has after each of the `comparators`.
    pub fn sizes(&self, parent: usize, comparators: Pairs, sizes: &mut [u16]) {
        let pairs = comparators.iter().map(|c| (c.min.into(), c.max.into()));
        self.parents[parent].sizes_after(pairs, sizes);
    }

    pub fn invariant(&self, candidate: Candidate) -> u32 {
        self.of(candidate).invariant()
    }

    /// The most memory that admitting `count` more kept candidates may take for a while.
    pub fn admission_bytes(&self, count: usize) -> usize {
        Sieve::bytes(2 * count) + 4 * count * (self.set_bytes() - size_of::<Set>())
    }

    /// Lets these kept candidates subsume larger ones, and their twins too where they have one.
    pub fn admit(&mut self, kept: &[(Candidate, bool)]) {
        let mut names = Vec::with_capacity(2 * kept.len());
        for &(candidate, has_twin) in kept {
            names.push((candidate, false));
            names.extend(has_twin.then_some((candidate, true)));
        }
        let members = names.par_iter().with_min_len(64).map(|&(candidate, complement)| {
            (self.of(candidate).turned(complement), (candidate.position, complement))
        });
        self.sieve.add(members.collect());
    }

    /// The most memory that deciding `count` candidates at a time takes.
    pub fn decision_bytes(&self, count: usize) -> usize {
        count * (self.set_bytes() + QUERY_BYTES)
    }

    /// Links each candidate of these whole groups: to an equal one before it, or else to a smaller
    /// one in the sieve, or else to itself.
    pub fn decide(&self, batch: &[Query]) -> Vec<Answer> {
        let mut answers = Vec::with_capacity(batch.len());
        let (mut positions, mut sets) = (Vec::new(), Vec::with_capacity(batch.len()));
        let mut coming = batch.iter().skip(LOOKAHEAD).map(Query::candidate);
        for group in batch.chunk_by(Query::same_group) {
            let first = sets.len();
            for candidate in group.iter().map(Query::candidate) {
                if let Some(coming) = coming.next() {
                    prefetch_whole(&self.parents[coming.parent as usize]);
                }
                let (position, set) = (candidate.position, self.of(candidate));
                let mut distinct = positions[first..].iter().zip(&sets[first..]);
                match distinct.find_map(|(&at, other)| Some(Link::new(at, self.fit(other, &set)?)))
                {
                    Some(link) => answers.push(Answer { position, link }),
                    None => {
                        positions.push(position);
                        sets.push(set);
                    }
                }
            }
        }
        for ((position, set), found) in positions.into_iter().zip(&sets).zip(self.sieve.find(&sets))
        {
            let link = match found {
                Some(((source, complement), permutation)) => {
                    Link::new(source, transform(permutation, complement))
                }
                None => {
                    let symmetry = self.symmetry.and_then(|_| mirror_embedding(set, set));
                    Link::new(position, symmetry.unwrap_or(Transform::IDENTITY))
                }
            };
            answers.push(Answer { position, link });
        }
        answers
    }

    /// A transform that takes `small` into `large`. It complements only if the problem is symmetric.
    fn fit(&self, small: &Set, large: &Set) -> Option<Transform> {
        let plain = embedding(small, large).map(|permutation| transform(permutation, false));
        plain.or_else(|| self.symmetry.and_then(|_| mirror_embedding(small, large)))
    }
}

fn mirror_embedding(small: &Set, large: &Set) -> Option<Transform> {
    embedding(&small.complemented(), large).map(|permutation| transform(permutation, true))
}

fn transform(permutation: Permutation, complement: bool) -> Transform {
    Transform::new(&permutation.targets(), complement)
}
