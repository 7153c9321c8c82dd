//! First layers for a sorter of more than 16 channels.
//!
//! Most of the best known ones begin alike. A *core* of channels goes through a hypercube or another
//! grid, and the others, the *satellite*, through comparators that leave few outputs for their number.
//! If the satellite is small, the next layer matches it with the core so as to leave the fewest outputs.
//! The satellite lies in the middle of the core, so that the whole can be its own mirror image.

use std::ops::Range;

use fastrand::Rng;

use super::edit::{join, orbit};
use super::opening::{greedy, opening};
use super::outputs::{Outputs, flipped};
use super::tuning::*;
use crate::model::{Comparator, Problem};

/// Standard comparators for a width from 17 to [`WIDEST_OPENED`]. Adds the vectors read to `read`.
pub fn nested(width: usize, read: &mut u64, rng: &mut Rng) -> Vec<Comparator> {
    let is_grid = |size: &usize| size >> size.trailing_zeros() <= 3;
    let cores: Vec<usize> = (width - WIDEST_SATELLITE..=width).filter(is_grid).collect();
    let core: usize = match cores.iter().rfind(|core| core.is_power_of_two()) {
        Some(&cube) if width <= WIDEST_CUBE_FAVOURED && rng.bool() => cube,
        _ => cores[rng.usize(..cores.len())],
    };
    let middle: Range<u8> = (core / 2) as u8..(width - core / 2) as u8;
    let outer: Vec<u8> = (0..width as u8).filter(|channel| !middle.contains(channel)).collect();
    let inner: Vec<u8> = middle.collect();

    let twists: bool = core.is_multiple_of(8) && rng.u8(..ALL) < TWISTED_SHARE;
    let groups: [(Vec<Comparator>, &[u8]); 2] = [
        (if twists { twisted(core) } else { grid(core) }, &outer),
        (satellite(inner.len(), read, rng), &inner),
    ];
    let mut network: Vec<Comparator> = Vec::new();
    for (group, wires) in groups {
        network.extend(group.iter().map(|c| join(wires[c.ends()[0]], wires[c.ends()[1]])));
    }
    if MATCHED.contains(&inner.len()) && rng.u8(..ALL) < MATCHED_SHARE {
        let problem: Problem = Problem { prefix: network.clone(), ..Problem::sorting(width) };
        if let Some(outputs) = Outputs::of(&problem) {
            let outputs: Outputs = Outputs::listed(width, outputs.vectors());
            network.extend(matching(&outputs, outer, inner, read, rng));
        }
    }
    network
}

/// Sorts along each axis of a grid whose sides are 2, but for at most one of 3.
fn grid(width: usize) -> Vec<Comparator> {
    match width {
        1 => Vec::new(),
        3 => vec![join(0, 1), join(1, 2), join(0, 1)],
        _ => {
            let both = |c: Comparator| [0, 1].map(|side| join(2 * c.min + side, 2 * c.max + side));
            let pairs = (0..width as u8 / 2).map(|pair| join(2 * pair, 2 * pair + 1));
            pairs.chain(grid(width / 2).into_iter().flat_map(both)).collect()
        }
    }
}

/// A grid whose upper half has two axes exchanged. It is its own mirror image in another way, and so
/// has other mirrored tails.
fn twisted(width: usize) -> Vec<Comparator> {
    let half: u8 = (width / 2) as u8;
    let halves = grid(width / 2).into_iter().flat_map(|c| orbit(c, width, true));
    let across = |low: u8| join(low, half + (low & !3 | (low & 1) << 1 | low >> 1 & 1));
    halves.chain((0..half).map(across)).collect()
}

/// Of some random beginnings of one size, the one that leaves the fewest outputs. The size lies between
/// that of a hypercube and about that of a sorter.
fn satellite(width: usize, read: &mut u64, rng: &mut Rng) -> Vec<Comparator> {
    let Some(layers) = width.checked_ilog2().filter(|&layers| layers > 0) else { return vec![] };
    let size: usize = width * layers as usize / 2 + rng.usize(..=2 * width / 3);
    let draw = |_| {
        let mut outputs: Outputs = Outputs::of(&Problem::sorting(width)).expect("it is narrow");
        let mut network: Vec<Comparator> = opening(width, true, rng);
        network.truncate(width / 2 * rng.usize(1..=layers as usize + 1));
        network.retain(|&comparator| outputs.apply(comparator));
        for _ in 0..size {
            if network.len() < size {
                network.extend(greedy(&mut outputs, true, rng));
            }
        }
        *read += outputs.read;
        let vectors: Vec<u64> = outputs.vectors();
        let lacks_twin = |&vector: &u64| vectors.binary_search(&flipped(width, vector)).is_err();
        let is_lopsided: bool = width.is_multiple_of(2) && vectors.iter().any(lacks_twin);
        ((is_lopsided, network.len() > size, vectors.len()), network)
    };
    (0..SATELLITE_DRAWS).map(draw).min().expect("there are draws").1
}

/// A layer that joins each channel of the satellite to one of the core, and leaves about the fewest
/// outputs. It is the best of some descents that exchange two channels of the core at each step.
fn matching(
    outputs: &Outputs,
    mut core: Vec<u8>,
    mut satellite: Vec<u8>,
    read: &mut u64,
    rng: &mut Rng,
) -> Vec<Comparator> {
    let (width, end): (usize, u64) = (outputs.width, *read + MATCHING_READS);
    let mirrored: bool = width.is_multiple_of(2);
    if mirrored {
        core.truncate(core.len() / 2);
        satellite.truncate(satellite.len() / 2);
    }
    let layer = |core: &[u8]| -> Vec<Comparator> {
        satellite.iter().zip(core).flat_map(|(&a, &b)| orbit(join(a, b), width, mirrored)).collect()
    };
    let mut best: (usize, Vec<Comparator>) = (usize::MAX, Vec::new());
    while *read < end {
        let mut fewest: usize = usize::MAX;
        rng.shuffle(&mut core);
        for _ in 0..MATCHING_STEPS * satellite.len() {
            let mut other: Vec<u8> = core.clone();
            let places: [usize; 2] = [rng.usize(..satellite.len()), rng.usize(..core.len())];
            other.swap(places[0], places[1]);
            for place in places.into_iter().filter(|_| mirrored && rng.bool()) {
                other[place] = (width - 1) as u8 - other[place];
            }
            let mut after: Outputs = outputs.clone();
            for comparator in layer(&other) {
                after.apply(comparator);
            }
            *read += after.read;
            let count: usize = after.count();
            if count <= fewest {
                (fewest, core) = (count, other);
            }
        }
        best = best.min((fewest, layer(&core)));
    }
    best.1
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outputs(width: usize, prefix: Vec<Comparator>) -> Vec<u64> {
        Outputs::of(&Problem { prefix, ..Problem::sorting(width) }).unwrap().vectors()
    }

    #[test]
    fn a_grid_leaves_the_monotone_functions_twisted_or_not() {
        // The Dedekind numbers, and the plane partitions in a box of 2 by 2 by 3, but for the constants.
        for (width, count) in [(4, 6), (8, 20), (16, 168), (12, 50)] {
            assert_eq!(outputs(width, grid(width)).len(), count - 2);
        }
        for width in [8, 16, 24] {
            let (plain, other) = (outputs(width, grid(width)), outputs(width, twisted(width)));
            assert!(plain != other && plain.len() == other.len());
            assert!(other.iter().all(|&vector| other.contains(&flipped(width, vector))));
        }
    }

    #[test]
    fn the_matching_leaves_the_fewest_outputs_of_all() {
        let sorter = [(0, 1), (1, 2), (0, 1)].map(|(a, b)| join(8 + a, 8 + b));
        let head = [grid(8), sorter.to_vec()].concat();
        let count = |layer: &[Comparator]| outputs(11, [&head, layer].concat()).len();
        let all = (0..512_u16).map(|code| [code % 8, code / 8 % 8, code / 64].map(|c| c as u8));
        let fewest = (all.filter(|[a, b, c]| a != b && b != c && a != c))
            .map(|[a, b, c]| count(&[join(a, 8), join(b, 9), join(c, 10)]))
            .min();
        let (before, rng) =
            (Outputs::listed(11, outputs(11, head.clone())), &mut Rng::with_seed(1));
        let layer = matching(&before, (0..8).collect(), vec![8, 9, 10], &mut 0, rng);
        assert_eq!(Some(count(&layer)), fewest);
    }

    #[test]
    fn every_width_has_an_opening_of_standard_comparators() {
        for width in NARROW + 1..=WIDEST_OPENED {
            let network = nested(width, &mut 0, &mut Rng::with_seed(width as u64));
            assert!(network.len() > width);
            assert!(network.iter().all(|c| c.is_standard() && usize::from(c.max) < width));
        }
    }
}
