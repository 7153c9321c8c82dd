//! Beam search: add one comparator at a time, and keep only the most promising output sets.
//!
//! Counting a child's vectors is much cheaper than building it, so the children are ranked twice: all
//! of them by size, and then the smallest by [`disorder`]. Sets that differ only in the order of their
//! channels are equally hard to sort, so the beam keeps one of each.
//!
//! The search ends, because an unsorted set always has a standard comparator that swaps, and a swap
//! moves a one towards the last channel.

use foldhash::HashSet;

use super::Hurry;
use super::outputs::{Partial, ones};
use crate::network::Comparator;

/// How many children are built for each one that is kept.
const BUILT_PER_KEPT: usize = 3;
/// How many vectors a level may read for each place in the beam. Huge sets get a narrower beam.
const VECTORS_PER_PLACE: usize = 2000;

/// A whole network that begins with `start`, from a beam of `places` sets.
pub fn complete(start: Partial, places: usize, hurry: Hurry) -> Vec<Comparator> {
    let mut beam = vec![start];
    loop {
        if let Some(done) = beam.iter().find(|partial| partial.is_sorted()) {
            return done.network.clone();
        }
        beam = advance(&beam, if hurry() { 1 } else { places });
    }
}

/// Adds comparators greedily until at most `limit` vectors are left.
pub fn shrink(mut partial: Partial, limit: usize) -> Partial {
    while partial.outputs.len() > limit {
        partial = advance(&[partial], 1).remove(0);
    }
    partial
}

fn advance(beam: &[Partial], places: usize) -> Vec<Partial> {
    let mut member = vec![false; 1 << beam[0].width];
    let mut children = Vec::new();
    for (index, parent) in beam.iter().enumerate() {
        for_each_child(parent, &mut member, |comparator, size| {
            // Ties are broken by a hash, so that no parent and no channel is always favoured.
            let tie = mix((index << 8) as u64 + u64::from(comparator.min << 4 | comparator.max));
            children.push((size, tie, parent, comparator));
        });
    }
    children.sort_unstable_by_key(|&(size, tie, ..)| (size, tie));

    let (mut built, mut seen, mut read) = (Vec::new(), HashSet::default(), 0);
    for (_, _, parent, comparator) in children {
        let child = parent.then(comparator);
        if seen.insert(fingerprint(&child.outputs)) {
            built.push(child);
        }
        read += parent.outputs.len();
        if built.len() >= places * BUILT_PER_KEPT || read > places * VECTORS_PER_PLACE {
            break;
        }
    }
    built.sort_by_cached_key(disorder);
    built.truncate(places);
    built
}

/// Visits each standard comparator that swaps, with the number of vectors that it would leave.
/// `member` is scratch space: all false before and after.
fn for_each_child(parent: &Partial, member: &mut [bool], mut visit: impl FnMut(Comparator, usize)) {
    let all = (1_u32 << parent.width) - 1;
    let (mut swaps, mut merged) = ([0; 16], [[0; 16]; 16]);
    parent.outputs.iter().for_each(|&vector| member[usize::from(vector)] = true);
    for &vector in &parent.outputs {
        for min in ones(vector.into()) {
            let later_zeros = (all & !u32::from(vector)) >> min << min;
            swaps[min] |= later_zeros;
            for max in ones(later_zeros) {
                merged[min][max] += usize::from(member[usize::from(vector) ^ 1 << min ^ 1 << max]);
            }
        }
    }
    parent.outputs.iter().for_each(|&vector| member[usize::from(vector)] = false);
    for min in 0..parent.width {
        for max in ones(swaps[min]) {
            let size = parent.outputs.len() - merged[min][max];
            visit(Comparator { min: min as u8, max: max as u8 }, size);
        }
    }
}

/// How far a set is from sorted. Beside its size, this counts for each number of ones the channels
/// whose value is still open. The power was chosen by trial.
fn disorder(partial: &Partial) -> u64 {
    let (mut some, mut every) = ([0; 17], [u16::MAX; 17]);
    for &vector in &partial.outputs {
        some[vector.count_ones() as usize] |= vector;
        every[vector.count_ones() as usize] &= vector;
    }
    let open: u32 = some.iter().zip(every).map(|(some, every)| (some & !every).count_ones()).sum();
    partial.outputs.len() as u64 * u64::from(open + 1).pow(4)
}

/// A hash that does not depend on the order of the channels. A collision only loses a candidate.
fn fingerprint(outputs: &[u16]) -> u64 {
    let on = |vector: u16, channel: usize, value: u32| value * u32::from(vector >> channel & 1);
    let mut colours = [0_u32; 16];
    for &vector in outputs {
        let weight = mix(vector.count_ones().into()) as u32;
        for (channel, colour) in colours.iter_mut().enumerate() {
            *colour = colour.wrapping_add(on(vector, channel, weight));
        }
    }
    let colours = colours.map(|colour| mix(colour.into()) as u32 >> 4);
    let colour_of = |vector| (0..16).map(|c| on(vector, c, colours[c])).sum::<u32>();
    outputs.iter().map(|&vector| mix(colour_of(vector).into())).fold(0, u64::wrapping_add)
}

fn mix(value: u64) -> u64 {
    let value = (value + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    (value ^ value >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9).rotate_left(32)
}
