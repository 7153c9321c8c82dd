//! Runs the tail of a network on the vectors that its head leaves, up to 512 at a time, and repairs it.
//!
//! Most tails that a walk tries are wrong, and a vector that shows one up moves to the first block,
//! where the next is then caught too. A tail is accepted only when it has sorted every block. Standard
//! comparators leave a sorted vector as it is, so one that is appended cannot spoil an earlier block.
//!
//! In a *mirrored* tail each comparator stands for itself and its mirror image. Such a tail sorts a
//! vector exactly when it sorts the reversed complement, so one of the two is enough.

use fastrand::Rng;

use super::columns::{Column, Columns, LANES, WORDS};
use super::edit::mirror;
use super::mends::{Mend, Mender};
use super::outputs::{flipped, ones, sorted};
use super::tuning::*;
use crate::model::Comparator;
use crate::sets::Lanes;

/// How to make a tail sort again.
#[derive(Clone, Copy)]
pub enum Repair {
    /// By random comparators at its end.
    Append,
    /// By one comparator anywhere, other than the one that has just been removed.
    Insert(Option<Mend>),
}

pub struct Tester<const MIRRORED: bool> {
    pub width: usize,
    /// How many lanes of a block are in use.
    lanes: usize,
    /// One column for each channel, block after block. Spare lanes hold zeros, which are sorted.
    blocks: Vec<Column>,
    /// The block under test.
    columns: Columns,
    mender: Mender<MIRRORED>,
    /// Which comparators of the tail under test have swapped, whether all have, and their size.
    live: Vec<bool>,
    all_live: bool,
    size: usize,
    /// About how many times a column has been computed.
    pub work: u64,
}

impl<const MIRRORED: bool> Tester<MIRRORED> {
    /// The vectors ascend. A mirrored tester needs an even width.
    pub fn new(width: usize, vectors: &[u64], rng: &mut Rng) -> Self {
        let needed = |&vector: &u64| {
            let twin: u64 = flipped(width, vector);
            let covered = MIRRORED && twin < vector && vectors.binary_search(&twin).is_ok();
            !covered && vector != sorted(width, vector.count_ones() as usize)
        };
        let mut kept: Vec<u64> = vectors.iter().copied().filter(needed).collect();
        rng.shuffle(&mut kept);
        let lanes: usize = if width <= NARROW { NARROW_LANES } else { LANES };
        let mut blocks = vec![Column::default(); kept.len().div_ceil(lanes).max(1) * width];
        for (lane, &vector) in kept.iter().enumerate() {
            ones(vector)
                .for_each(|channel| blocks[lane / lanes * width + channel].flip(lane % lanes, 1));
        }
        let (columns, work) = (Columns::default(), (vectors.len() * width) as u64);
        let (mender, live): (Mender<MIRRORED>, Vec<bool>) = (Mender::new(width), Vec::new());
        Self { width, lanes, blocks, columns, mender, live, all_live: false, size: 0, work }
    }

    /// Drops the comparators that never swap, and adds others so that the tail sorts. Returns its size,
    /// or `None` if that does not succeed within `limit`.
    #[inline(always)]
    pub fn repair<V: Lanes>(
        &mut self,
        tail: &mut Vec<Comparator>,
        repair: Repair,
        limit: usize,
        rng: &mut Rng,
    ) -> Option<usize> {
        let room: usize = if matches!(repair, Repair::Append) { limit } else { 0 };
        let (mut tried, mut last): (usize, Option<usize>) = (0, None);
        loop {
            if let Some(size) = self.test::<V>(tail, room, limit, rng) {
                return Some(size);
            }
            let Repair::Insert(removed) = repair else { return None };
            match last {
                Some(place) => drop(tail.remove(place)),
                None if self.size >= limit => return None,
                None => self.list_mends::<V>(tail, removed),
            }
            if tried == MENDS_TRIED || self.mender.mends.is_empty() {
                return None;
            }
            let drawn: usize = below(rng, self.mender.mends.len());
            let (place, mend): Mend = self.mender.mends.swap_remove(drawn);
            tail.insert(place, mend);
            (tried, last) = (tried + 1, Some(place));
        }
    }

    /// Lists the mends for a tail that fails on the first block, but not to put back the `removed`.
    #[inline(always)]
    fn list_mends<V: Lanes>(&mut self, tail: &[Comparator], removed: Option<Mend>) {
        self.mender.list::<V>(&self.blocks[..self.width], tail);
        self.work += WORK_PER_MENDED * (tail.len() << usize::from(MIRRORED)) as u64;
        let Some((from, old)) = removed else { return };
        let image: Comparator = if MIRRORED { mirror(old, self.width) } else { old };
        let is_back = |&(place, mend): &Mend| place >= from && (mend == old || mend == image);
        if let Some(back) = self.mender.mends.iter().rposition(is_back) {
            self.mender.mends.swap_remove(back);
        }
    }

    /// The size of the tail without the comparators that never swap, if it sorts and keeps to `limit`.
    /// While it fails and is smaller than `room`, a comparator is appended.
    #[inline(always)]
    fn test<V: Lanes>(
        &mut self,
        tail: &mut Vec<Comparator>,
        room: usize,
        limit: usize,
        rng: &mut Rng,
    ) -> Option<usize> {
        self.live.clear();
        self.live.resize(tail.len(), false);
        self.all_live = false;
        for first in (0..self.blocks.len()).step_by(self.width) {
            self.run::<V>(first, tail);
            let mut failed = self.unsorted::<V>(rng);
            if let Some(lane) = failed.filter(|_| first > 0) {
                self.promote(first, lane, rng);
            }
            while let Some(lane) = failed.filter(|_| self.size < room) {
                let comparator = self.remedy(lane, rng);
                self.apply::<V>(comparator);
                self.size += self.size_of(comparator);
                self.work += 2 * self.width as u64;
                self.live.push(true);
                tail.push(comparator);
                failed = self.unsorted::<V>(rng);
            }
            if failed.is_some() || self.size > limit {
                return None;
            }
        }
        if !self.all_live {
            let mut live = self.live.iter();
            tail.retain(|_| live.next() == Some(&true));
        }
        Some(self.size)
    }

    /// Runs the tail on the block at `first`.
    #[inline(always)]
    fn run<V: Lanes>(&mut self, first: usize, tail: &[Comparator]) {
        self.columns.0[..self.width].copy_from_slice(&self.blocks[first..][..self.width]);
        self.work += ((tail.len() << usize::from(MIRRORED)) + self.width) as u64;
        if self.all_live {
            for &comparator in tail {
                self.apply::<V>(comparator);
            }
            return;
        }
        let (mut size, mut all_live, mut live) = (0, true, std::mem::take(&mut self.live));
        for (&comparator, live) in tail.iter().zip(&mut live) {
            *live |= self.apply::<V>(comparator);
            size += self.size_of(comparator) * usize::from(*live);
            all_live &= *live;
        }
        (self.size, self.all_live, self.live) = (size, all_live, live);
    }

    /// Comparators that sort the first block, each the one that moves its ones furthest in all. On
    /// many channels a walk gets further from these than from random ones.
    #[inline(always)]
    pub fn descend<V: Lanes>(&mut self, rng: &mut Rng) -> Vec<Comparator> {
        let (width, mut tail) = (self.width, Vec::new());
        self.columns.0[..width].copy_from_slice(&self.blocks[..width]);
        while self.unsorted::<V>(rng).is_some() {
            let mut best = (0, Comparator { min: 0, max: 0 });
            for (max, high) in self.columns.0[..width].iter().enumerate() {
                for (min, low) in self.columns.0[..max].iter().enumerate() {
                    let swaps = low.load::<V>().without(high.load()).count_words().sum_words();
                    let gain = swaps as usize * (max - min) * (32 + below(rng, 8));
                    best = best.max((gain, Comparator { min: min as u8, max: max as u8 }));
                }
            }
            self.apply::<V>(best.1);
            tail.push(best.1);
            self.work += (width * width) as u64;
        }
        tail
    }

    /// Returns whether the comparator swapped in any vector.
    #[inline(always)]
    fn apply<V: Lanes>(&mut self, comparator: Comparator) -> bool {
        let mut swaps: V = self.columns.compare(comparator);
        if MIRRORED {
            swaps = swaps.or(self.columns.compare(mirror(comparator, self.width)));
        }
        !swaps.is_zero()
    }

    /// How many comparators this one stands for.
    #[inline(always)]
    pub fn size_of(&self, comparator: Comparator) -> usize {
        1 + usize::from(MIRRORED && usize::from(comparator.min + comparator.max) != self.width - 1)
    }

    /// A random lane whose vector is not sorted.
    #[inline(always)]
    fn unsorted<V: Lanes>(&self, rng: &mut Rng) -> Option<usize> {
        let lanes: V = self.columns.unsorted(self.width);
        if lanes.is_zero() {
            return None;
        }
        let from: u32 = rng.u32(..) & (self.lanes as u32 - 1);
        let skipped: u32 = (!lanes.zero_words()).rotate_right(from / 64).trailing_zeros();
        let word: usize = (from / 64 + skipped) as usize % WORDS;
        let bit: u32 = lanes.block()[word].rotate_right(from % 64).trailing_zeros() + from % 64;
        Some(word * 64 + bit as usize % 64)
    }

    /// A comparator that exchanges a stray one and a stray zero of an unsorted vector.
    #[inline(always)]
    fn remedy(&self, lane: usize, rng: &mut Rng) -> Comparator {
        let columns = self.columns.0[..self.width].iter();
        let vector = columns.rev().fold(0, |vector, column| vector << 1 | column.bit(lane));
        let sorted = sorted(self.width, vector.count_ones() as usize);
        Comparator { min: any_one(vector & !sorted, rng), max: any_one(sorted & !vector, rng) }
    }

    /// Exchanges a vector of the block at `first` with a random one of the first block.
    #[inline(always)]
    fn promote(&mut self, first: usize, lane: usize, rng: &mut Rng) {
        let (front, back) = self.blocks.split_at_mut(first);
        let place = below(rng, self.lanes);
        for (front, back) in front[..self.width].iter_mut().zip(back) {
            let differs = front.bit(place) ^ back.bit(lane);
            front.flip(place, differs);
            back.flip(lane, differs);
        }
    }
}

/// A random number below `bound`, without a division or a loop.
#[inline(always)]
pub fn below(rng: &mut Rng, bound: usize) -> usize {
    ((u64::from(rng.u32(..)) * bound as u64) >> 32) as usize
}

#[inline(always)]
fn any_one(mask: u64, rng: &mut Rng) -> u8 {
    let one = ones(mask).nth(below(rng, mask.count_ones() as usize));
    one.expect("an unsorted vector has a stray 0 and a stray 1") as u8
}
