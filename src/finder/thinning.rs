//! A first tail for a wide head, of the comparators that thin its outputs out fastest.
//!
//! It is some ten comparators too long, but it follows the symmetries of a grid, which a walk from a
//! random tail does not find.

use fastrand::Rng;
use foldhash::HashMap;

use super::edit::{join, mirror, orbit};
use super::outputs::{WIDEST_LISTED, compared, ones};
use super::tuning::*;
use crate::model::Comparator;

/// All the vectors of one weight, as a share.
const WHOLE: u64 = 1 << 32;

/// Comparators, or orbits, until none makes two of the ascending vectors equal; and the work that took.
pub fn thinning(
    width: usize,
    mut vectors: Vec<u64>,
    mirrored: bool,
    rng: &mut Rng,
) -> (Vec<Comparator>, u64) {
    // The heavier vectors are the mirror images of the lighter.
    vectors.retain(|vector| !mirrored || 2 * vector.count_ones() as usize <= width);
    let (mut tail, mut work): (Vec<Comparator>, u64) = (Vec::new(), 0);
    loop {
        let shares: Vec<[u64; WIDEST_LISTED]> = merged_shares(width, &vectors, mirrored);
        work += WORK_PER_THINNED * vectors.len() as u64;
        let share = |comparator: Comparator| shares[comparator.ends()[1]][comparator.ends()[0]];
        let gain = |c: Comparator| share(c) + if mirrored { share(mirror(c, width)) } else { 0 };
        let all = (0..width as u8).flat_map(|max| (0..max).map(move |min| join(min, max)));
        let noisy = |&c: &Comparator| gain(c) * (THINNING_NOISE + u64::from(rng.bool()));
        let Some(best) = all.filter(|&c| gain(c) > 0).max_by_key(noisy) else {
            return (tail, work);
        };
        for comparator in orbit(best, width, mirrored) {
            vectors = compared(&vectors, comparator).unwrap_or(vectors);
        }
        tail.push(best);
    }
}

/// For each comparator, by its upper and its lower channel, the share of the vectors of each weight
/// that it makes equal to another, summed over the weights. So the few light vectors count as much as
/// the many of middle weight.
fn merged_shares(width: usize, vectors: &[u64], mirrored: bool) -> Vec<[u64; WIDEST_LISTED]> {
    // For each weight, how many vectors have it, and the ones that they all have.
    let mut weights: Vec<(u64, u64)> = vec![(0, u64::MAX); width + 1];
    for vector in vectors {
        let (count, common) = &mut weights[vector.count_ones() as usize];
        (*count, *common) = (*count + 1, *common & vector);
    }
    // Two vectors differ by one swap if they are equal without a 1 each. So each such remainder is
    // kept with the channels that have completed it.
    let mut remainders: HashMap<u64, u64> = HashMap::default();
    remainders.reserve(vectors.len() * width / 8);
    let mut shares: Vec<[u64; WIDEST_LISTED]> = vec![[0; WIDEST_LISTED]; width];
    for &vector in vectors {
        let weight: usize = vector.count_ones() as usize;
        let (count, common): (u64, u64) = weights[weight];
        // The middle weight holds its own mirror images.
        let share: u64 = (WHOLE / count) >> u8::from(mirrored && 2 * weight == width);
        for max in ones(vector & !common) {
            let lower: &mut u64 = remainders.entry(vector ^ 1 << max).or_default();
            ones(*lower).for_each(|min| shares[max][min] += share);
            *lower |= 1 << max;
        }
    }
    shares
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_shares_are_those_that_each_comparator_takes_away() {
        let mut rng = Rng::with_seed(1);
        let vectors: Vec<u64> = (0..256).filter(|_| rng.bool()).collect();
        let count = |all: &[u64], k: u32| all.iter().filter(|v| v.count_ones() == k).count() as u64;
        let shares = merged_shares(8, &vectors, false);
        for (min, max) in (0..8).flat_map(|max| (0..max).map(move |min| (min, max))) {
            let after = compared(&vectors, join(min, max)).unwrap();
            let share = |k| {
                let before = count(&vectors, k);
                (before - count(&after, k)) * (WHOLE / before.max(1))
            };
            assert_eq!(shares[usize::from(max)][usize::from(min)], (0..=8).map(share).sum::<u64>());
        }
    }
}
