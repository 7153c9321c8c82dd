//! Networks to test with.

use fastrand::Rng;

use crate::model::Network;

fn of(channels: usize, pairs: impl IntoIterator<Item = (usize, usize)>) -> Network {
    Network::of(channels, &Vec::from_iter(pairs.into_iter().map(|(i, j)| (i as u8, j as u8))))
}

/// Batcher's merge exchange.
pub fn batcher(channels: usize) -> Network {
    let top = channels.next_power_of_two() / 2;
    let mut pairs = Vec::new();
    for p in (0..=top.ilog2()).rev().map(|bit| 1 << bit) {
        let later = (p + 1..=top).rev().filter(|q| q.is_power_of_two()).map(|q| (q - p, p));
        for (distance, residue) in std::iter::once((p, 0)).chain(later) {
            let starts = (0..channels - distance).filter(|i| i & p == residue);
            pairs.extend(starts.map(|i| (i, i + distance)));
        }
    }
    of(channels, pairs)
}

/// The bitonic sorter with reversed comparators, on a power of two.
pub fn bitonic(channels: usize) -> Network {
    let mut pairs = Vec::new();
    for block in (1..=channels.ilog2()).map(|bit| 1 << bit) {
        for gap in (0..usize::ilog2(block)).rev().map(|bit| 1 << bit) {
            let pair = |i| if i & block == 0 { (i, i + gap) } else { (i + gap, i) };
            pairs.extend((0..channels).filter(|i| i & gap == 0).map(pair));
        }
    }
    of(channels, pairs)
}

pub fn insertion(channels: usize) -> Network {
    of(channels, (1..channels).flat_map(|newest| (0..newest).rev().map(|i| (i, i + 1))))
}

/// A random network, or a sorting one with up to two faults and some random comparators around it.
pub fn specimen(rng: &mut Rng) -> Network {
    let channels = rng.usize(2..=9);
    if rng.u8(..3) == 0 {
        let network = Network::random(channels, rng.usize(..80), rng);
        return if rng.bool() { network.standardized() } else { network };
    }
    let mut network = Network::random(channels, rng.usize(..4), rng);
    network.comparators.extend(batcher(channels).comparators);
    for _ in 0..rng.usize(..3).min(network.comparators.len()) {
        let position = rng.usize(..network.comparators.len());
        let replacement = Network::random(channels, rng.usize(..2), rng).comparators;
        network.comparators.splice(position..=position, replacement);
    }
    network.comparators.extend(Network::random(channels, rng.usize(..4) / 2, rng).comparators);
    network
}
