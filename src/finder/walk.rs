//! Local search: a random walk among the tails that finish a fixed head.
//!
//! A step damages the tail a little and has the [`Tester`] repair it. The walk moves there unless
//! that costs more, and now and then even so. Every tail that it keeps has passed the tester, so every
//! one sorts. Where depth breaks ties, a step that saves nothing may also add but little lateness.
//! The idea of repairing at the end is from Bert Dobbelaere's SorterHunter.

use fastrand::Rng;

use super::depth::{Depth, Gauge};
use super::edit::{channels, join, mirror};
use super::outputs::WIDEST_LISTED;
use super::tester::{Repair, Tester, below};
use super::tuning::*;
use crate::model::Comparator;
use crate::sets::{Lanes, dispatch};

/// How to walk.
#[derive(Clone, Copy)]
pub struct Manner {
    pub depth: Depth,
    /// Whether most repairs insert a comparator, or all append. Inserting takes twice as long, which
    /// pays on a long tail.
    pub inserts: bool,
    /// The walk ends when the tester has done this much.
    pub work: u64,
}

/// The best tail that is met on a walk from `tail`, which need not sort. Under a ceiling that is the
/// smallest of those with the fewest comparators that lie too deep.
pub fn walk<const MIRRORED: bool>(
    tester: &mut Tester<MIRRORED>,
    head: &[Comparator],
    tail: Vec<Comparator>,
    manner: Manner,
    rng: &mut Rng,
) -> Vec<Comparator> {
    dispatch!(V => steps::<V, MIRRORED>(tester, head, tail, manner, rng))
}

#[inline(always)]
fn steps<V: Lanes, const MIRRORED: bool>(
    tester: &mut Tester<MIRRORED>,
    head: &[Comparator],
    mut current: Vec<Comparator>,
    Manner { depth, inserts, work }: Manner,
    rng: &mut Rng,
) -> Vec<Comparator> {
    let width: usize = tester.width;
    if current.is_empty() && width > WIDEST_RANDOM {
        current = tester.descend::<V>(rng);
    }
    let gauge: Gauge = Gauge::after(head, width, depth);
    let (price, heat): (usize, usize) = match depth {
        Depth::Within(_) => PRICES[below(rng, PRICES.len())],
        Depth::Ignored | Depth::Second => (0, 0),
    };
    let (period, climb): (usize, usize) = match inserts {
        true => {
            (INSERTING_PERIODS[below(rng, INSERTING_PERIODS.len())], UNIT << u8::from(MIRRORED))
        }
        false => (CLIMB_PERIOD, CLIMB),
    };
    let (mut best, mut best_rank, mut trial) = (Vec::new(), (usize::MAX, 0, 0), current.clone());
    // The first tail is taken at any cost.
    let (mut cost, mut lowest, mut lateness) = (usize::MAX / 2, usize::MAX / 2, 0);
    let mut repair: Repair = Repair::Append;
    loop {
        let climbs: bool = cost < lowest + BAND && below(rng, period) == 0;
        let limit: usize = cost + if climbs { climb } else { rare(rng) * heat };
        if let Some(size) = tester.repair::<V>(&mut trial, repair, limit / UNIT, rng) {
            let (excess, late): (usize, usize) = gauge.read(&trial, width, MIRRORED);
            if depth != Depth::Ignored {
                tester.work += (trial.len() << usize::from(MIRRORED)) as u64;
            }
            if (excess, size, late) <= best_rank {
                best_rank = (excess, size, late);
                best.clone_from(&trial);
            }
            let new: usize = UNIT * size + excess * price;
            let is_later: bool =
                new >= cost && late > lateness && late > lateness + rare(rng) * LATENESS_HEAT;
            if new <= limit && !is_later {
                (cost, lowest, lateness) = (new, lowest.min(new), late);
                std::mem::swap(&mut current, &mut trial);
            }
        }
        repair = loop {
            if tester.work >= work || current.is_empty() {
                return best;
            }
            tester.work += WORK_PER_STEP;
            trial.clone_from(&current);
            match damage::<MIRRORED>(&mut trial, width, inserts, rng) {
                Some(repair) => break repair,
                None => std::mem::swap(&mut current, &mut trial),
            }
        };
    }
}

/// A random number, of which each is half as likely as the one before.
#[inline(always)]
fn rare(rng: &mut Rng) -> usize {
    rng.u32(..).trailing_zeros() as usize
}

/// Changes a tail a little, and says how to repair it. `None` if it is sure to compute what it did.
#[inline(always)]
fn damage<const MIRRORED: bool>(
    tail: &mut Vec<Comparator>,
    width: usize,
    inserts: bool,
    rng: &mut Rng,
) -> Option<Repair> {
    if inserts && below(rng, REMOVAL_PERIOD) == 0 {
        let place: usize = below(rng, tail.len());
        return Some(Repair::Insert(Some((place, tail.remove(place)))));
    }
    if !mutate::<MIRRORED>(tail, width, rng) {
        return None;
    }
    if inserts && below(rng, APPENDING_PERIOD) > 0 {
        return Some(Repair::Insert(None));
    }
    if !inserts && !tail.is_empty() && below(rng, DOUBLE_PERIOD) == 0 {
        mutate::<MIRRORED>(tail, width, rng);
    }
    Some(Repair::Append)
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
