//! What follows from a network's wiring alone: its layers, its standard form, and running it.

use super::{Comparator, Network, counted};

impl Comparator {
    /// The channel that gets the smaller value, and the one that gets the larger.
    pub(crate) fn ends(self) -> [usize; 2] {
        [self.min, self.max].map(usize::from)
    }

    /// Puts the two channels' values in order.
    pub(crate) fn apply<T: PartialOrd>(self, values: &mut [T]) {
        let [min, max] = self.ends();
        if values[max] < values[min] {
            values.swap(min, max);
        }
    }
}

impl Network {
    /// Each comparator in the earliest layer that it can have. The layers, one after the other,
    /// compute what the network does, since comparators on different channels commute.
    pub(crate) fn layers(&self) -> Vec<Vec<Comparator>> {
        let mut layers: Vec<Vec<Comparator>> = Vec::new();
        let mut depths = vec![0; self.channels];
        for &comparator in &self.comparators {
            let ends = comparator.ends();
            let layer = depths[ends[0]].max(depths[ends[1]]);
            layers.resize(layers.len().max(layer + 1), Vec::new());
            layers[layer].push(comparator);
            ends.into_iter().for_each(|channel| depths[channel] = layer + 1);
        }
        layers.iter_mut().for_each(|layer| layer.sort_by_key(|c| c.min.min(c.max)));
        layers
    }

    /// How many layers it has, if each comparator acts as early as it can.
    pub fn depth(&self) -> usize {
        self.layers().len()
    }

    /// Such as `4 channels, 5 comparators, depth 3`.
    pub(crate) fn measures(&self) -> String {
        let size = counted(self.comparators.len(), "comparator");
        format!("{}, {size}, depth {}", counted(self.channels, "channel"), self.depth())
    }

    /// How many comparators put the smaller value on the higher channel.
    pub(crate) fn reversed(&self) -> usize {
        self.comparators.iter().filter(|comparator| !comparator.is_standard()).count()
    }

    /// The network of the same size and depth with no reversed comparator, whose outputs are this
    /// one's in one fixed other order. Turning a comparator round exchanges its two outputs, so its
    /// channels change places in all that follows. If this network sorts, so does the result.
    ///
    /// ```
    /// let tangled = snsearch::Network::new(3, [(1, 0), (0, 2)])?;
    /// assert_eq!(tangled.standardized().to_string(), "0:1,1:2");
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    #[must_use]
    pub fn standardized(&self) -> Self {
        let mut place: Vec<u8> = (0..=u8::MAX).collect();
        let untangle = |comparator: &Comparator| {
            let [min, max] = comparator.ends();
            if place[min] > place[max] {
                place.swap(min, max);
            }
            Comparator { min: place[min], max: place[max] }
        };
        Self {
            channels: self.channels,
            comparators: self.comparators.iter().map(untangle).collect(),
        }
    }

    /// The network upside down: channel c becomes channel n-1-c.
    pub(crate) fn mirrored(&self) -> Self {
        let turn = |channel: u8| (self.channels - 1) as u8 - channel;
        let mirror = |c: &Comparator| Comparator { min: turn(c.min), max: turn(c.max) };
        Self { channels: self.channels, comparators: self.comparators.iter().map(mirror).collect() }
    }

    /// Runs the network on a value for each channel.
    pub(crate) fn apply<T: PartialOrd>(&self, values: &mut [T]) {
        self.comparators.iter().for_each(|comparator| comparator.apply(values));
    }
}

#[cfg(test)]
impl Network {
    /// The network of a list of `(min, max)`.
    pub(crate) fn of(channels: usize, pairs: &[(u8, u8)]) -> Self {
        let comparators = pairs.iter().map(|&(min, max)| Comparator { min, max }).collect();
        Self { channels, comparators }
    }

    /// The output for a 0/1 input of up to 64 channels, with channel c at bit c.
    pub(crate) fn run(&self, input: u64) -> u64 {
        let mut values = Vec::from_iter((0..self.channels).map(|channel| input >> channel & 1));
        self.apply(&mut values);
        values.iter().rev().fold(0, |output, value| output << 1 | value)
    }

    /// Comparators of both directions on random channels, of which there are at least two.
    pub(crate) fn random(channels: usize, size: usize, rng: &mut fastrand::Rng) -> Self {
        let pair = |_| {
            let min = rng.usize(..channels);
            (min as u8, ((min + rng.usize(1..channels)) % channels) as u8)
        };
        Self::of(channels, &(0..size).map(pair).collect::<Vec<_>>())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layers_are_disjoint_and_compute_the_same() {
        let mut rng = fastrand::Rng::with_seed(1);
        for size in 0..60 {
            let network = Network::random(7, size, &mut rng);
            for layer in network.layers() {
                let used = layer.iter().flat_map(|c| c.ends()).fold(0_u8, |used, c| used | 1 << c);
                assert_eq!(used.count_ones() as usize, 2 * layer.len());
            }
            let layered = Network { channels: 7, comparators: network.layers().concat() };
            assert!((0..128).all(|input| layered.run(input) == network.run(input)));
        }
        assert_eq!(Network::of(4, &[(0, 1), (1, 2), (0, 3), (2, 3)]).depth(), 3);
    }

    #[test]
    fn standardizing_only_reorders_the_outputs() {
        let mut rng = fastrand::Rng::with_seed(2);
        let functions = |network: &Network| {
            let of = |c: usize| {
                (0..64).fold(0_u64, |table, input| table << 1 | network.run(input) >> c & 1)
            };
            let mut functions: Vec<_> = (0..6).map(of).collect();
            functions.sort_unstable();
            functions
        };
        for size in 0..60 {
            let network = Network::random(6, size, &mut rng);
            let standard = network.standardized();
            assert_eq!((standard.reversed(), standard.depth()), (0, network.depth()));
            assert_eq!(functions(&standard), functions(&network));
        }
    }
}
