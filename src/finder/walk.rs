//! Local search: a random walk among the tails that finish a fixed head.
//!
//! A step damages the tail a little and has the [`Tester`] repair it. The walk moves there unless
//! that costs more, and now and then even so. Every tail that it keeps has passed the tester, so every
//! one sorts. The idea of repairing at the end is from Bert Dobbelaere's SorterHunter.

use fastrand::Rng;

use super::edit::{channels, join, mirror};
use super::outputs::WIDEST_LISTED;
use super::tester::{Tester, below};
use super::tuning::*;
use crate::model::Comparator;
use crate::sets::{Lanes, dispatch};

/// How many more layers each channel may take.
#[derive(Clone, Copy)]
pub struct LayersLeft([i32; WIDEST_LISTED]);

impl LayersLeft {
    /// What a head leaves of this depth.
    pub fn after(head: &[Comparator], depth: usize) -> Self {
        let mut layers_left = Self([depth.min(1 << 20) as i32; WIDEST_LISTED]);
        for &comparator in head {
            layers_left.place(comparator);
        }
        layers_left
    }

    /// Returns whether the comparator fits.
    #[inline(always)]
    fn place(&mut self, Comparator { min, max }: Comparator) -> bool {
        let (min, max) = (usize::from(min) % WIDEST_LISTED, usize::from(max) % WIDEST_LISTED);
        let left = self.0[min].min(self.0[max]) - 1;
        (self.0[min], self.0[max]) = (left, left);
        left >= 0
    }
}

/// The best tail that is met on a walk from `tail`, which need not sort, until the tester has done
/// `work`. That is the smallest of those with the fewest comparators that lie too deep.
pub fn walk<const MIRRORED: bool>(
    tester: &mut Tester<MIRRORED>,
    tail: Vec<Comparator>,
    layers_left: Option<&LayersLeft>,
    work: u64,
    rng: &mut Rng,
) -> Vec<Comparator> {
    dispatch!(V => steps::<V, MIRRORED>(tester, tail, layers_left, work, rng))
}

#[inline(always)]
fn steps<V: Lanes, const MIRRORED: bool>(
    tester: &mut Tester<MIRRORED>,
    mut current: Vec<Comparator>,
    layers_left: Option<&LayersLeft>,
    work: u64,
    rng: &mut Rng,
) -> Vec<Comparator> {
    if current.is_empty() && tester.width > WIDEST_RANDOM {
        current = tester.descend::<V>(rng);
    }
    let (price, heat) =
        if layers_left.is_some() { PRICES[below(rng, PRICES.len())] } else { (0, 0) };
    let (mut best, mut best_rank, mut trial) = (Vec::new(), (usize::MAX, 0), current.clone());
    // The first tail is taken at any cost.
    let (mut cost, mut lowest) = (usize::MAX / 2, usize::MAX / 2);
    loop {
        let climbs = cost < lowest + BAND && below(rng, CLIMB_PERIOD) == 0;
        let limit =
            cost + if climbs { CLIMB } else { rng.u32(..).trailing_zeros() as usize * heat };
        if let Some(size) = tester.repair::<V>(&mut trial, limit / UNIT, rng) {
            let excess = layers_left.map_or(0, |&layers_left| excess(tester, &trial, layers_left));
            if (excess, size) <= best_rank {
                best_rank = (excess, size);
                best.clone_from(&trial);
            }
            if UNIT * size + excess * price <= limit {
                cost = UNIT * size + excess * price;
                lowest = lowest.min(cost);
                std::mem::swap(&mut current, &mut trial);
            }
        }
        loop {
            if tester.work >= work || current.is_empty() {
                return best;
            }
            tester.work += WORK_PER_STEP;
            trial.clone_from(&current);
            if mutate::<MIRRORED>(&mut trial, tester.width, rng) {
                break;
            }
            std::mem::swap(&mut current, &mut trial);
        }
        if !trial.is_empty() && below(rng, DOUBLE_PERIOD) == 0 {
            mutate::<MIRRORED>(&mut trial, tester.width, rng);
        }
    }
}

/// How many comparators lie too deep.
#[inline(always)]
fn excess<const MIRRORED: bool>(
    tester: &mut Tester<MIRRORED>,
    tail: &[Comparator],
    mut layers_left: LayersLeft,
) -> usize {
    let mut count = 0;
    for &comparator in tail {
        count += usize::from(!layers_left.place(comparator));
        if tester.size_of(comparator) == 2 {
            count += usize::from(!layers_left.place(mirror(comparator, tester.width)));
        }
    }
    tester.work += (tail.len() << usize::from(MIRRORED)) as u64;
    count
}

/// Makes one small random change, and returns false if the tail is sure to compute what it did. Two
/// equal ends make a comparator that never swaps, and so is dropped.
#[inline(always)]
fn mutate<const MIRRORED: bool>(tail: &mut Vec<Comparator>, width: usize, rng: &mut Rng) -> bool {
    let mut here: usize = below(rng, tail.len());
    // A late change nearly always succeeds, at the cost of a test on every block, and seldom gains.
    if width > NARROW && rng.bool() {
        here = here.min(below(rng, tail.len()));
    }
    let (there, coins) = (below(rng, tail.len()), rng.u32(..));
    let this = tail[here];
    let that = if MIRRORED && coins & 1 == 0 { mirror(tail[there], width) } else { tail[there] };
    let (kept, freed) = if coins & 2 == 0 { (this.min, this.max) } else { (this.max, this.min) };
    let (forwards, stride) = (coins & 4 == 0, 1 + (coins >> 3) as u8 % 4);
    let near =
        if forwards { (freed + stride).min(width as u8 - 1) } else { freed.saturating_sub(stride) };
    let far = below(rng, width) as u8;
    let touched = channels(this) | if MIRRORED { channels(mirror(this, width)) } else { 0 };
    let meets = |other: &Comparator| channels(*other) & touched != 0;
    match below(rng, 12) {
        0 => drop(tail.remove(here)),
        1 => tail[here] = join(kept, far),
        2 => tail[here] = join(kept, near),
        3 => (tail[here], tail[there]) = (join(kept, that.min), join(freed, that.max)),
        4 => tail.swap(here, there),
        5 => {
            tail.remove(here);
            tail.insert(there, this);
            return tail[here.min(there)..=here.max(there)].iter().filter(|c| meets(c)).count() > 1;
        }
        6 | 7 if forwards => match tail[here + 1..].iter().position(meets) {
            Some(gap) => tail[here..=here + 1 + gap].rotate_left(1),
            None => return false,
        },
        6 | 7 => match tail[..here].iter().rposition(meets) {
            Some(before) => tail[before..=here].rotate_right(1),
            None => return false,
        },
        kind => match if kind < 10 { near } else { far } {
            other if other == kept || other == freed => return false,
            other => cross::<MIRRORED>(&mut tail[here..], width, freed, other),
        },
    }
    true
}

/// Exchanges two channels in all these comparators, and untangles them.
#[inline(always)]
fn cross<const MIRRORED: bool>(tail: &mut [Comparator], width: usize, a: u8, b: u8) {
    let mut place: [u8; WIDEST_LISTED] = std::array::from_fn(|channel| channel as u8);
    let exchange = |place: &mut [u8; WIDEST_LISTED], a: usize, b: usize| {
        place.swap(a, b);
        if MIRRORED && a + b != width - 1 {
            place.swap(width - 1 - a, width - 1 - b);
        }
    };
    exchange(&mut place, a.into(), b.into());
    for comparator in tail {
        let (min, max) = (usize::from(comparator.min), usize::from(comparator.max));
        if place[min] > place[max] {
            exchange(&mut place, min, max);
        }
        *comparator = Comparator { min: place[min], max: place[max] };
    }
}
