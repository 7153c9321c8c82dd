//! The candidates of a level, and how they are numbered.
//!
//! A candidate is a kept network of the level before, its *parent*, followed by one comparator that
//! changes one of its outputs. Its set is never stored. Candidates stand in the order of their
//! parents, and within one parent's *family* in the order of their comparators.

use std::iter;
use std::ops::Range;

use bytemuck::Zeroable;
use rayon::prelude::*;

use super::tuning::FAMILIES_PER_TASK;
use crate::model::Comparator;
use crate::sets::with_huge_pages;

/// A set of standard comparators, which lists them in ascending order.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pairs([u64; 2]);

impl Pairs {
    const ALL: [Comparator; 120] = {
        let mut all = [Comparator { min: 0, max: 0 }; 120];
        let mut packed = 0u8;
        while packed < u8::MAX {
            let comparator = Comparator { min: packed >> 4, max: packed & 15 };
            if comparator.min < comparator.max {
                all[Self::index(comparator)] = comparator;
            }
            packed += 1;
        }
        all
    };

    const fn index(comparator: Comparator) -> usize {
        let (min, max) = (comparator.min as usize, comparator.max as usize);
        min * (29 - min) / 2 + max - 1
    }

    fn bits(self) -> u128 {
        u128::from(self.0[0]) | u128::from(self.0[1]) << 64
    }

    #[inline(always)]
    pub fn len(self) -> u32 {
        self.bits().count_ones()
    }

    /// How many members come before `comparator`, if it is one.
    #[inline(always)]
    pub fn rank(self, comparator: Comparator) -> Option<u32> {
        let bit = 1 << Self::index(comparator);
        (self.bits() & bit != 0).then(|| (self.bits() & (bit - 1)).count_ones())
    }

    pub fn iter(self) -> impl Iterator<Item = Comparator> {
        let mut rest = self.bits();
        iter::from_fn(move || {
            let comparator = Self::ALL.get(rest.trailing_zeros() as usize)?;
            rest &= rest - 1;
            Some(*comparator)
        })
    }
}

impl FromIterator<Comparator> for Pairs {
    fn from_iter<I: IntoIterator<Item = Comparator>>(comparators: I) -> Self {
        let bits = comparators.into_iter().fold(0u128, |bits, c| bits | 1 << Self::index(c));
        Self([bits as u64, (bits >> 64) as u64])
    }
}

/// The children of one parent.
#[derive(Clone, Copy, Debug)]
pub struct Family {
    pub comparators: Pairs,
    /// The position of the first child.
    pub first: u32,
}

impl Family {
    /// Families with these comparators, one after the other, and the number of their children.
    /// Positions wrap round if that number passes `u32::MAX`.
    pub fn line_up(comparators: Vec<Pairs>) -> (Vec<Self>, u64) {
        let mut count = 0;
        let families = comparators.into_iter().map(|comparators| {
            let first = count as u32;
            count += u64::from(comparators.len());
            Self { comparators, first }
        });
        let mut table = with_huge_pages(families.len());
        table.extend(families);
        (table, count)
    }

    /// The positions of the children of consecutive families.
    pub fn span(families: &[Self]) -> Range<usize> {
        let end = |last: &Self| last.first as usize + last.comparators.len() as usize;
        families.first().map_or(0, |first| first.first as usize)..families.last().map_or(0, end)
    }

    /// The position of the child that ends in `comparator`, unless that would change nothing.
    #[inline(always)]
    pub fn child(&self, comparator: Comparator) -> Option<u32> {
        Some(self.first + self.comparators.rank(comparator)?)
    }

    pub fn children(&self) -> impl Iterator<Item = (u32, Comparator)> + use<> {
        (self.first..).zip(self.comparators.iter())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Candidate {
    pub position: u32,
    pub parent: u32,
    pub comparator: Comparator,
}

#[derive(Default)]
pub struct Candidates {
    pub families: Vec<Family>,
    /// How many outputs each candidate has. A comparator removes a quarter of all vectors, so it fits.
    pub sizes: Vec<u16>,
}

impl Candidates {
    /// The order in which links point: each leads to a candidate with a lower rank, or to itself.
    #[inline(always)]
    pub fn rank(&self, position: u32) -> u64 {
        u64::from(self.sizes[position as usize]) << 32 | u64::from(position)
    }

    /// The positions of the children of `parents`.
    pub fn span(&self, parents: &Range<usize>) -> Range<usize> {
        Family::span(&self.families[parents.clone()])
    }

    /// What `pick` makes of the children of `parents`, in their order, computed on all threads.
    pub fn select<T: Send + Copy>(
        &self,
        parents: Range<usize>,
        pick: impl Fn(Candidate) -> Option<T> + Sync,
    ) -> Vec<T> {
        let picked = tasks(parents).collect::<Vec<_>>().into_par_iter().map(|parents| {
            let mut picked = Vec::new();
            for parent in parents {
                picked.extend(self.families[parent].children().filter_map(
                    |(position, comparator)| {
                        pick(Candidate { position, parent: parent as u32, comparator })
                    },
                ));
            }
            picked
        });
        picked.collect::<Vec<_>>().concat()
    }
}

/// A table of zeros that will be read at random places.
pub fn table<T: Zeroable + Send>(length: usize) -> Vec<T> {
    let mut table = with_huge_pages(length);
    table.par_extend((0..length).into_par_iter().with_min_len(1 << 16).map(|_| T::zeroed()));
    table
}

fn tasks(parents: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let end = parents.end;
    parents.step_by(FAMILIES_PER_TASK).map(move |start| start..end.min(start + FAMILIES_PER_TASK))
}

/// Cuts `slots`, which has one for each child of `parents`, into tasks of whole families.
pub fn split<'a, T>(
    families: &[Family],
    parents: Range<usize>,
    mut slots: &'a mut [T],
) -> Vec<(Range<usize>, &'a mut [T])> {
    let cut = |task: Range<usize>| {
        let count = Family::span(&families[task.clone()]).len();
        (task, slots.split_off_mut(..count).expect("there is a slot for each child"))
    };
    tasks(parents).map(cut).collect()
}
