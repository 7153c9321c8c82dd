//! One stage of the lists: every pair of a vector of each of two groups, run through comparators.
//!
//! A batch pairs one vector of the shorter list with a block of 256 of the longer, one bit for each.
//! Most results are sorted, and were seen before. Those are told without taking the batch apart.

use std::collections::HashSet;

use super::bits::{BITS, Bits, transposed};
use crate::model::Comparator;

/// An output of a group, with bit c for channel c, and an input that gives it.
#[derive(Clone, Copy, Default)]
pub struct Vector {
    pub output: Bits,
    pub input: Bits,
}

#[derive(Default)]
pub struct Group {
    pub channels: Vec<usize>,
    pub vectors: Vec<Vector>,
}

pub struct Product {
    short: Group,
    long: Group,
    /// Each comparator, and whether it has swapped.
    pub comparators: Vec<(Comparator, bool)>,
    batches_done: usize,
    /// The block, and the results of the last batch, by channel. Spare bits repeat a vector.
    block: Box<[Bits; BITS]>,
    pub values: Box<[Bits; BITS]>,
    /// The different results that were kept, on the channels of both groups.
    pub kept: Group,
    seen: HashSet<Bits, foldhash::fast::FixedState>,
    /// Of the vectors that ascend along `kept.channels`, the numbers of zeros that none had so far.
    unseen_sorted: Vec<usize>,
}

impl Product {
    /// `channels` are those of both groups, best in the order in which the comparators sort them.
    pub fn new(mut groups: [Group; 2], channels: Vec<usize>, comparators: Vec<Comparator>) -> Self {
        groups.sort_by_key(|group| group.vectors.len());
        let [short, long] = groups;
        Self {
            short,
            long,
            comparators: comparators.into_iter().map(|comparator| (comparator, false)).collect(),
            batches_done: 0,
            block: Box::new([Bits::default(); BITS]),
            values: Box::new([Bits::default(); BITS]),
            unseen_sorted: (0..=channels.len()).collect(),
            kept: Group { channels, vectors: Vec::new() },
            seen: HashSet::default(),
        }
    }

    pub fn batches_left(&self) -> usize {
        let blocks = self.long.vectors.len().div_ceil(BITS);
        self.short.vectors.len().saturating_mul(blocks) - self.batches_done
    }

    pub fn pairs_per_batch(&self) -> usize {
        self.long.vectors.len().min(BITS)
    }

    /// The vector and the block of the last batch.
    fn batch(&self) -> (Vector, &[Vector]) {
        let (batch, turns) = (self.batches_done - 1, self.short.vectors.len());
        let rest = &self.long.vectors[batch / turns * BITS..];
        (self.short.vectors[batch % turns], &rest[..rest.len().min(BITS)])
    }

    /// The input that gave this bit of the values.
    pub fn input(&self, bit: usize) -> Bits {
        let (fixed, block) = self.batch();
        fixed.input | block[bit % block.len()].input
    }

    pub fn run_batch(&mut self) {
        let is_new_block = self.batches_done.is_multiple_of(self.short.vectors.len());
        self.batches_done += 1;
        let (fixed, block) = self.batch();
        if is_new_block {
            *self.block = transposed(&std::array::from_fn(|bit| block[bit % block.len()].output));
        }
        let values = &mut *self.values;
        self.long.channels.iter().for_each(|&channel| values[channel] = self.block[channel]);
        self.short.channels.iter().for_each(|&c| values[c] = Bits::all(fixed.output.contains(c)));
        for (comparator, swapped) in &mut self.comparators {
            let [min, max] = comparator.ends();
            let (a, b) = (values[min], values[max]);
            (values[min], values[max]) = (a & b, a | b);
            *swapped = *swapped || a & b != a;
        }
    }

    /// Keeps the new results of the last batch, and returns how many it had to look up. Of each set
    /// of channels that are `alike`, one gets the AND of them all, and the others get the OR.
    pub fn keep(&mut self, alike: &[Vec<usize>]) -> usize {
        let doubtful = self.doubtful();
        if doubtful.first().is_none() {
            return 0;
        }
        let values = &mut *self.values;
        for channels in alike {
            let all = channels.iter().fold(Bits::all(true), |all, &channel| all & values[channel]);
            let any = channels.iter().fold(Bits::all(false), |any, &channel| any | values[channel]);
            channels.iter().for_each(|&channel| values[channel] = any);
            values[channels[0]] = all;
        }
        let outputs = transposed(values);
        let mut looked_up = 0;
        for bit in (0..self.batch().1.len()).filter(|&bit| doubtful.contains(bit)) {
            looked_up += 1;
            if self.seen.insert(outputs[bit]) {
                self.kept.vectors.push(Vector { output: outputs[bit], input: self.input(bit) });
            }
        }
        looked_up
    }

    /// The results of the last batch that are not sorted, or are the first sorted ones of their kind.
    fn doubtful(&mut self) -> Bits {
        let channels = &self.kept.channels;
        let at =
            |k: usize| channels.get(k).map_or(Bits::all(true), |&channel| self.values[channel]);
        let unsorted =
            (1..channels.len()).fold(Bits::all(false), |any, k| any | at(k - 1) & !at(k));
        let mut doubtful = unsorted;
        self.unseen_sorted.retain(|&zeros| {
            let such = !unsorted & at(zeros) & !zeros.checked_sub(1).map_or(Bits::all(false), at);
            doubtful = doubtful | such;
            such.first().is_none()
        });
        doubtful
    }
}
