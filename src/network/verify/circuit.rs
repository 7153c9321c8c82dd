//! A network together with its inputs, as the methods see it.

use std::ops::Range;

use crate::model::Network;

pub struct Circuit {
    /// The problem's prefix, and then the network to verify.
    pub network: Network,
    /// The stretches of channels that arrive sorted. Every channel is in one, if only alone.
    pub runs: Vec<Range<usize>>,
    /// The channel on which the value of each rank ends when the input is sorted. If the c smallest
    /// values always end on the same channels, these can only be the first c places. So the methods
    /// ask about cuts of the places, which without reversed comparators are the channels in order.
    pub places: Vec<usize>,
}

impl Circuit {
    /// The lengths of the `runs` add up to the channels, or there are none.
    pub fn new(network: Network, runs: &[usize]) -> Self {
        let n = network.channels;
        let mut end = 0;
        let stretch = |length| {
            end += length;
            end - length..end
        };
        let lengths = if runs.is_empty() { vec![1; n] } else { runs.to_vec() };
        let runs = lengths.into_iter().map(stretch).collect();

        let mut ranks = Vec::from_iter(0..n);
        network.apply(&mut ranks);
        let mut places = Vec::from_iter(0..n);
        places.sort_by_key(|&channel| ranks[channel]);
        Self { network, runs, places }
    }

    pub fn channels(&self) -> usize {
        self.network.channels
    }

    /// The cuts that an output misses: a value below the cut is larger than one above it.
    pub fn missed<T: Copy + Ord>(&self, output: &[T]) -> Vec<usize> {
        let mut least_from = Vec::from_iter(self.places.iter().map(|&channel| output[channel]));
        for rank in (1..least_from.len()).rev() {
            least_from[rank - 1] = least_from[rank - 1].min(least_from[rank]);
        }
        let mut largest = output[self.places[0]];
        let misses = |&cut: &usize| {
            largest = largest.max(output[self.places[cut - 1]]);
            largest > least_from[cut]
        };
        (1..self.channels()).filter(misses).collect()
    }
}
