//! Where one more comparator could make a tail sort the vectors that it fails on.
//!
//! A vector that just fails comes out with one stray 1 and one stray 0. A pass back through the tail
//! marks the *pivots*: the values whose flip would flip a stray. Only a comparator that exchanges a
//! pivotal 1 and a pivotal 0 can sort the vector, and few do so in all the vectors of a block. They may
//! still spoil other vectors, so each is only a candidate for the [`Tester`](super::tester::Tester).

use super::columns::{Column, Columns};
use super::edit::{channels, mirror, orbit};
use super::outputs::{WIDEST_LISTED, ones};
use crate::model::Comparator;
use crate::sets::Lanes;

/// A comparator, and the place in the tail where it goes.
pub type Mend = (usize, Comparator);

pub struct Mender<const MIRRORED: bool> {
    width: usize,
    /// The values and the pivots at the place that the pass has reached.
    values: Columns,
    pivots: Columns,
    /// The inputs of each comparator.
    trail: Vec<[Column; 2]>,
    /// The latest place of each candidate between the same comparators, from the end of the tail on.
    pub mends: Vec<Mend>,
}

impl<const MIRRORED: bool> Mender<MIRRORED> {
    pub fn new(width: usize) -> Self {
        let (values, pivots): (Columns, Columns) = Default::default();
        Self { width, values, pivots, trail: Vec::new(), mends: Vec::new() }
    }

    /// Lists the mends for a tail that fails on a block.
    #[inline(always)]
    pub fn list<V: Lanes>(&mut self, block: &[Column], tail: &[Comparator]) {
        let failed: V = self.run(block, tail);
        self.mends.clear();
        // The channels on which a mend may begin and end, and those whose values are new.
        let (mut lows, mut highs, mut fresh): (u64, u64, u64) =
            (0, 0, u64::MAX >> (WIDEST_LISTED - self.width));
        for place in (0..=tail.len()).rev() {
            (lows, highs) = (lows & !fresh, highs & !fresh);
            for channel in ones(fresh) {
                lows |= u64::from(failed.without(self.pivotal(channel, true)).is_zero()) << channel;
                highs |=
                    u64::from(failed.without(self.pivotal(channel, false)).is_zero()) << channel;
            }
            for min in ones(if highs == 0 || (lows | highs) & fresh == 0 { 0 } else { lows }) {
                let partners: u64 = if fresh >> min & 1 == 1 { highs } else { highs & fresh };
                for max in ones(partners & !1 << min) {
                    let mend: Comparator = Comparator { min: min as u8, max: max as u8 };
                    if !MIRRORED || min + max < self.width && self.covers(mend, failed) {
                        self.mends.push((place, mend));
                    }
                }
            }
            let Some(&last) = tail[..place].last() else { return };
            let image: Comparator = if MIRRORED { mirror(last, self.width) } else { last };
            if image != last {
                self.undo::<V>(image);
            }
            self.undo::<V>(last);
            fresh = channels(last) | channels(image);
        }
    }

    /// Runs the tail and marks the strays. Returns the lanes that it fails on.
    #[inline(always)]
    fn run<V: Lanes>(&mut self, block: &[Column], tail: &[Comparator]) -> V {
        self.values.0[..self.width].copy_from_slice(block);
        self.trail.clear();
        for &first in tail {
            for comparator in orbit(first, self.width, MIRRORED) {
                self.trail.push([self.values[comparator.min], self.values[comparator.max]]);
                self.values.compare::<V>(comparator);
            }
        }
        // The strays are the lowest 1 and the highest 0.
        let (values, pivots) = (&self.values.0[..self.width], &mut self.pivots.0[..self.width]);
        let (mut any_below, mut all_above): (V, V) = (V::splat(0), V::splat(u64::MAX));
        for (value, pivot) in values.iter().zip(&mut *pivots) {
            pivot.store(value.load::<V>().without(any_below));
            any_below = any_below.or(value.load());
        }
        for (value, pivot) in values.iter().zip(pivots).rev() {
            pivot.store(all_above.without(value.load()).or(pivot.load()));
            all_above = all_above.and(value.load());
        }
        self.values.unsorted(self.width)
    }

    /// Steps back over a comparator. An input decides the smaller output if the other input is 1, and
    /// otherwise the larger.
    #[inline(always)]
    fn undo<V: Lanes>(&mut self, Comparator { min, max }: Comparator) {
        let [low, high]: [Column; 2] = self.trail.pop().expect("the trail has each comparator");
        let (smaller, larger): (V, V) = (self.pivots[min].load(), self.pivots[max].load());
        self.pivots[min].store(smaller.and(high.load()).or(larger.without(high.load())));
        self.pivots[max].store(smaller.and(low.load()).or(larger.without(low.load())));
        (self.values[min], self.values[max]) = (low, high);
    }

    /// The lanes in which a channel holds a pivot of this value.
    #[inline(always)]
    fn holding<V: Lanes>(&self, channel: u8, one: bool) -> V {
        let (pivots, values): (V, V) = (self.pivots[channel].load(), self.values[channel].load());
        if one { pivots.and(values) } else { pivots.without(values) }
    }

    /// Those lanes, and the ones in which the mirror image of a mend could act in its stead.
    #[inline(always)]
    fn pivotal<V: Lanes>(&self, channel: usize, one: bool) -> V {
        let own: V = self.holding(channel as u8, one);
        if MIRRORED { own.or(self.holding((self.width - 1 - channel) as u8, !one)) } else { own }
    }

    /// Whether a comparator or its mirror image exchanges two pivots in each of these lanes.
    #[inline(always)]
    fn covers<V: Lanes>(&self, mend: Comparator, lanes: V) -> bool {
        let image: Comparator = mirror(mend, self.width);
        let own: V = self.holding::<V>(mend.min, true).and(self.holding(mend.max, false));
        let other: V = self.holding::<V>(image.min, true).and(self.holding(image.max, false));
        lanes.without(own.or(other)).is_zero()
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::super::edit::join;
    use super::super::{Effort, find_for};
    use super::*;
    use crate::model::{Network, Problem};
    use crate::sets::lanes::portable::Portable;

    #[test]
    fn every_comparator_that_makes_a_tail_sort_is_listed() {
        let (mut rng, mut mended) = (Rng::with_seed(1), 0);
        let mut block = [Column::default(); 6];
        (0..64).for_each(|v| (0..6).for_each(|c| block[c].flip(v, v as u64 >> c & 1)));
        let sorts = |comparators: Vec<Comparator>| {
            let network = Network { channels: 6, comparators };
            (0..64).map(|v| network.run(v)).all(|v| v == 0 || v + (1 << v.trailing_zeros()) == 64)
        };
        let sorter = find_for(&Problem::sorting(6), Effort::Quick, 12, &|| false);
        for _ in 0..40 {
            let (mut tail, mut mender) = (sorter.clone(), Mender::<false>::new(6));
            let moved = tail.remove(rng.usize(..tail.len()));
            if rng.bool() {
                tail.insert(rng.usize(..tail.len()), moved);
            }
            if sorts(tail.clone()) {
                continue;
            }
            mender.list::<Portable>(&block, &tail);
            let all = (0..6).flat_map(|max| (0..max).map(move |min| join(min, max)));
            for (mend, place) in all.flat_map(|c| (0..=tail.len()).map(move |place| (c, place))) {
                if sorts([&tail[..place], &[mend], &tail[place..]].concat()) {
                    let passed =
                        tail[place..].iter().take_while(|&&c| channels(c) & channels(mend) == 0);
                    assert!(mender.mends.contains(&(place + passed.count(), mend)), "{tail:?}");
                    mended += 1;
                }
            }
            assert!(mender.mends.len() < 30, "{tail:?}");
        }
        assert!(mended > 30);
    }
}
