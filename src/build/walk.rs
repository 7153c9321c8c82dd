//! Local search: a random walk among the networks that finish a fixed head.
//!
//! A step damages the current tail a little, drops the comparators that no longer swap, and appends
//! comparators until every vector is sorted again. The walk moves there unless the tail has grown.
//! Every tail that it keeps has been run on all the vectors, so every one sorts. The idea of repairing
//! at the end is from Bert Dobbelaere's SorterHunter.

use fastrand::Rng;

use super::Hurry;
use super::outputs::{Partial, ones};
use crate::network::Comparator;

/// The most vectors that a head may leave.
pub const MAX_VECTORS: usize = 512;
/// The size from which a network deserves a walk of full length.
pub const LONG_NETWORK: usize = 29;
/// Once in so many steps the tail may grow by [`CLIMB`], to leave a local minimum.
const CLIMB_PERIOD: u32 = 500;
const CLIMB: usize = 2;

#[derive(Clone, Copy)]
pub struct Plan {
    pub seed: u64,
    pub steps: usize,
    /// The walk ends at a whole network of this size.
    pub enough: usize,
}

/// The smallest whole network met on a walk that starts from `head` and `tail`, which need not sort.
pub fn complete(head: Partial, tail: &[Comparator], plan: Plan, hurry: Hurry) -> Vec<Comparator> {
    let tail = match head.outputs.len() {
        0..=128 => walk::<2>(&head, tail, plan, hurry),
        129..=256 => walk::<4>(&head, tail, plan, hurry),
        _ => walk::<{ MAX_VECTORS / 64 }>(&head, tail, plan, hurry),
    };
    [head.network, tail].concat()
}

fn walk<const WORDS: usize>(
    head: &Partial,
    tail: &[Comparator],
    plan: Plan,
    hurry: Hurry,
) -> Vec<Comparator> {
    let columns = Columns::<WORDS>::of(head);
    let mut rng = Rng::with_seed(plan.seed);
    let mut current = tail.to_vec();
    columns.repair(&mut current, usize::MAX, &mut rng);
    let (mut best, mut trial) = (current.clone(), Vec::new());
    for _ in 0..plan.steps {
        if best.is_empty() || head.network.len() + best.len() <= plan.enough || hurry() {
            break;
        }
        trial.clone_from(&current);
        for _ in 0..rng.u32(1..=2) {
            mutate(&mut trial, head.width as u8, &mut rng);
        }
        let limit = current.len() + if rng.u32(..CLIMB_PERIOD) == 0 { CLIMB } else { 0 };
        if columns.repair(&mut trial, limit, &mut rng) {
            std::mem::swap(&mut current, &mut trial);
            if current.len() < best.len() {
                best.clone_from(&current);
            }
        }
    }
    best
}

/// Makes one small random change. Two equal ends make a comparator that never swaps, and is dropped.
fn mutate(tail: &mut Vec<Comparator>, width: u8, rng: &mut Rng) {
    if tail.is_empty() {
        return;
    }
    let join = |a: u8, b: u8| Comparator { min: a.min(b), max: a.max(b) };
    let mut position = || rng.u32(..tail.len() as u32) as usize;
    let (here, there) = (position(), position());
    let (this, that) = (tail[here], tail[there]);
    let (kept, freed) = if rng.bool() { (this.min, this.max) } else { (this.max, this.min) };
    match rng.u8(..5) {
        0 => drop(tail.remove(here)),
        1 => tail[here] = join(kept, rng.u8(..width)),
        2 => (tail[here], tail[there]) = (join(kept, that.min), join(freed, that.max)),
        kind => {
            tail.remove(here);
            let moved = if kind == 3 { this } else { join(rng.u8(..width), rng.u8(..width)) };
            tail.insert(there, moved);
        }
    }
}

/// Vectors side by side: bit k of `bits[c]` is channel c of vector k. Spare lanes hold all zeros.
#[derive(Clone)]
struct Columns<const WORDS: usize> {
    width: usize,
    bits: [[u64; WORDS]; 16],
}

impl<const WORDS: usize> Columns<WORDS> {
    fn of(head: &Partial) -> Self {
        let mut bits = [[0; WORDS]; 16];
        for (lane, &vector) in head.outputs.iter().enumerate() {
            ones(vector.into()).for_each(|channel| bits[channel][lane / 64] |= 1 << (lane % 64));
        }
        Self { width: head.width, bits }
    }

    /// Makes `tail` sort these vectors, unless that takes more than `limit` comparators.
    fn repair(&self, tail: &mut Vec<Comparator>, limit: usize, rng: &mut Rng) -> bool {
        let mut columns = self.clone();
        tail.retain(|&comparator| columns.apply(comparator));
        while let Some(vector) = columns.unsorted() {
            if tail.len() >= limit {
                return false;
            }
            let zeros = self.width as u32 - vector.count_ones();
            let sorted = (1 << self.width) - (1 << zeros);
            let mut pick = |mask: u32| ones(mask).nth(rng.u32(..mask.count_ones()) as usize);
            let mut end = |mask| pick(mask).expect("an unsorted vector has a stray 0 and 1") as u8;
            let comparator = Comparator { min: end(vector & !sorted), max: end(sorted & !vector) };
            columns.apply(comparator);
            tail.push(comparator);
        }
        true
    }

    /// Returns whether the comparator swapped in any vector.
    fn apply(&mut self, comparator: Comparator) -> bool {
        let (min, max) = (usize::from(comparator.min), usize::from(comparator.max));
        let (low, high) = (self.bits[min], self.bits[max]);
        let mut swapped = 0;
        for word in 0..WORDS {
            swapped |= low[word] & !high[word];
            self.bits[min][word] = low[word] & high[word];
            self.bits[max][word] = low[word] | high[word];
        }
        swapped != 0
    }

    fn unsorted(&self) -> Option<u32> {
        let channels = &self.bits[..self.width];
        (0..WORDS).find_map(|word| {
            let lanes = channels.windows(2).fold(0, |any, c| any | c[0][word] & !c[1][word]);
            let bit = |c: &[u64; WORDS]| (c[word] >> lanes.trailing_zeros() & 1) as u32;
            (lanes != 0).then(|| channels.iter().rev().fold(0, |vector, c| vector << 1 | bit(c)))
        })
    }
}
