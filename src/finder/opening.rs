//! Random first layers for a network.
//!
//! Small networks begin with regular layers that no local measure favours: they pair the channels,
//! and then treat the smaller values of the pairs exactly as they treat the larger. So an opening is
//! one layer of pairs, with an opening of half the width on both sides of the pairs. All the way down
//! that gives a hypercube. By chance a level leaves channels out, adds greedy comparators, or stops.

use fastrand::Rng;

use super::edit::{join, orbit};
use super::outputs::{MAX_CLUSTER, Outputs};
use super::tuning::*;
use crate::model::{Comparator, Problem};

/// Standard comparators, whose outputs on an even width are mostly their own mirror image. A
/// `sparse` opening is more likely to leave channels out and to stop early.
pub fn opening(width: usize, sparse: bool, rng: &mut Rng) -> Vec<Comparator> {
    let (leaves_out, stops) = if sparse { (5, 3) } else { (16, 8) };
    let singles = width % 2 + if width > 4 && rng.u8(..leaves_out) == 0 { 2 } else { 0 };
    let pairs = (width - singles) / 2;
    // The channels that are left out lie in the middle.
    let channel = |pair: u8, side: u8| match 2 * pair + side {
        low if usize::from(low) < pairs => low,
        high => high + singles as u8,
    };
    let mut network: Vec<_> =
        (0..pairs as u8).map(|pair| join(channel(pair, 0), channel(pair, 1))).collect();
    if pairs > 1 && (pairs > WIDEST_STOP || rng.u8(..stops) > 0) {
        let mut inner = opening(pairs, sparse, rng);
        if pairs <= GREEDY_WIDTH && !pairs.is_power_of_two() && rng.bool() {
            let mut outputs = Outputs::of(&Problem::sorting(pairs)).expect("the level is narrow");
            inner.retain(|&comparator| outputs.apply(comparator));
            for _ in 0..rng.u8(1..=pairs as u8 / 2) {
                inner.extend(greedy(&mut outputs, true, rng));
            }
        }
        let both =
            |c: Comparator| [0, 1].map(|side| join(channel(c.min, side), channel(c.max, side)));
        network.extend(inner.into_iter().flat_map(both));
    }
    network
}

/// Applies the one of some random comparators, or orbits, that leaves the fewest vectors.
pub fn greedy(outputs: &mut Outputs, mirrored: bool, rng: &mut Rng) -> Vec<Comparator> {
    let (width, mut read) = (outputs.width, outputs.read);
    let tries = (0..2 * width).map(|_| {
        let first = rng.u8(..width as u8);
        let second = (first + rng.u8(1..width as u8)) % width as u8;
        let mut after = outputs.clone();
        let swaps = |&c: &Comparator| after.cost(c) <= MAX_CLUSTER && after.apply(c);
        let applied: Vec<_> = orbit(join(first, second), width, mirrored).filter(swaps).collect();
        read += after.read - outputs.read;
        (after, applied)
    });
    let (after, applied) = tries.min_by_key(|(after, _)| after.count()).expect("there are tries");
    *outputs = after;
    outputs.read = read;
    applied
}
