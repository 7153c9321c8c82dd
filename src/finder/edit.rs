//! Changes to a whole network that need no test, because of how it is wired.
//!
//! Several of them rename channels and then untangle. That leaves the outputs in one fixed other
//! order. But a standard network leaves a sorted input as it is, so the order can only differ between
//! channels that no cut separates.

use fastrand::Rng;

use super::tuning::*;
use crate::model::{Comparator, Network};

/// The standard comparator on two channels.
#[inline(always)]
pub fn join(a: u8, b: u8) -> Comparator {
    Comparator { min: a.min(b), max: a.max(b) }
}

/// The comparator as it looks with the network upside down.
#[inline(always)]
pub fn mirror(comparator: Comparator, width: usize) -> Comparator {
    let last = (width - 1) as u8;
    Comparator { min: last - comparator.max, max: last - comparator.min }
}

/// The comparator, and its mirror image if that is wanted and is another.
pub fn orbit(
    comparator: Comparator,
    width: usize,
    mirrored: bool,
) -> impl Iterator<Item = Comparator> {
    let image = Some(mirror(comparator, width)).filter(|&image| mirrored && image != comparator);
    std::iter::once(comparator).chain(image)
}

/// The two channels as bits, if they are below 64.
#[inline(always)]
pub fn channels(comparator: Comparator) -> u64 {
    1 << comparator.min | 1 << comparator.max
}

pub fn untangled(channels: usize, comparators: Vec<Comparator>) -> Vec<Comparator> {
    Network { channels, comparators }.standardized().comparators
}

/// The layer of each comparator, from 1.
pub fn layers(network: &[Comparator]) -> impl Iterator<Item = usize> {
    let mut depths = [0; 256];
    network.iter().map(move |c| {
        let [min, max] = c.ends();
        let layer = depths[min].max(depths[max]) + 1;
        (depths[min], depths[max]) = (layer, layer);
        layer
    })
}

/// Drops the comparators that only reorder values between the same two cuts, at the very end.
pub fn trimmed(mut network: Vec<Comparator>, cuts: &[usize]) -> Vec<Comparator> {
    let stretch = |channel: u8| cuts.partition_point(|&cut| cut <= channel.into());
    let mut read = [false; 256];
    network.reverse();
    network.retain(|c| {
        let [min, max] = c.ends();
        let needed = read[min] || read[max] || stretch(c.min) != stretch(c.max);
        (read[min], read[max]) = (needed, needed);
        needed
    });
    network.reverse();
    network
}

/// The smallest sorter for one channel less that comes of fixing one input as the largest or the
/// smallest value. The comparators on that value's way do nothing but pass the other value on.
pub fn narrowed(sorter: &[Comparator], width: usize) -> Vec<Comparator> {
    let without = |(input, largest): (usize, bool)| {
        let mut wires: Vec<_> = (0..width - 1).map(|wire| Some(wire as u8)).collect();
        wires.insert(input, None);
        let pairs = sorter.iter().map(|c| c.ends().into());
        untangled(width - 1, around_extremes(pairs, &mut wires, largest))
    };
    let all = (0..width).flat_map(|input| [(input, true), (input, false)]).map(without);
    all.min_by_key(|network| (network.len(), layers(network).max())).unwrap_or_default()
}

/// The comparators between these positions of `wires`, where `None` is a value that is the `largest`, or else the smallest.
pub fn around_extremes(
    pairs: impl Iterator<Item = (usize, usize)>,
    wires: &mut [Option<u8>],
    largest: bool,
) -> Vec<Comparator> {
    let placed = pairs.filter_map(|(min, max)| {
        if wires[if largest { min } else { max }].is_none() {
            wires.swap(min, max);
        }
        wires[min].zip(wires[max]).map(|(min, max)| Comparator { min, max })
    });
    placed.collect()
}

/// The network with its inputs renamed, so that after `depth` layers the channels ascend by their
/// mean value. What remains to be done is then local, which suits the walk. A `mirrored` network
/// stays so. This holds only for a problem that takes all inputs.
pub fn reordered(
    network: &[Comparator],
    width: usize,
    depth: usize,
    mirrored: bool,
    rng: &mut Rng,
) -> Vec<Comparator> {
    let head: Vec<_> =
        network.iter().zip(layers(network)).filter(|&(_, layer)| layer <= depth).collect();
    let mut sums = vec![0; width];
    for _ in 0..SAMPLES {
        let mut values: Vec<i32> = (0..width).map(|_| rng.u16(..).into()).collect();
        for (comparator, _) in &head {
            let [min, max] = comparator.ends();
            (values[min], values[max]) =
                (values[min].min(values[max]), values[min].max(values[max]));
        }
        sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
    }
    let mut order: Vec<usize> = (0..width).collect();
    order.sort_by_key(|&c| sums[c] - if mirrored { sums[width - 1 - c] } else { 0 });
    let mut name = vec![0; width];
    order.iter().enumerate().for_each(|(place, &channel)| name[channel] = place as u8);
    let rename = |c: &Comparator| Comparator {
        min: name[usize::from(c.min)],
        max: name[usize::from(c.max)],
    };
    untangled(width, network.iter().map(rename).collect())
}

/// Cuts a network of an even width into a head and the longest mirrored tail, which holds one
/// comparator of each orbit.
pub fn folded(network: &[Comparator], width: usize) -> (Vec<Comparator>, Vec<Comparator>) {
    let (mut rest, mut head, mut tail) = (network.to_vec(), Vec::new(), Vec::new());
    let mut held = 0;
    while let Some(last) = rest.pop() {
        let image = mirror(last, width);
        let free = (channels(last) | channels(image)) & held == 0;
        let other = rest.iter().rposition(|&c| channels(c) & channels(image) != 0);
        let twin = other.filter(|&at| image != last && rest[at] == image);
        if free && (image == last || twin.is_some()) {
            twin.map(|at| rest.remove(at));
            tail.push(last);
        } else {
            held |= channels(last);
            head.push(last);
        }
    }
    head.reverse();
    tail.reverse();
    (head, tail)
}
