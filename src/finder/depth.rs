//! What a walk makes of depth: a ceiling to keep to, or a tie-break among tails of one size.

use super::edit::orbit;
use super::outputs::WIDEST_LISTED;
use super::tuning::*;
use crate::model::Comparator;

/// How depth counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Depth {
    #[default]
    Ignored,
    /// It breaks a tie in size.
    Second,
    /// At most so many layers, even at the price of more comparators.
    Within(usize),
}

/// Measures the depth of the tails of one head.
#[expect(clippy::large_enum_variant, reason = "a walk has one")]
pub enum Gauge {
    None,
    Paths(Paths),
    LayersLeft(LayersLeft),
}

impl Gauge {
    pub fn after(head: &[Comparator], width: usize, depth: Depth) -> Self {
        match depth {
            Depth::Ignored => Self::None,
            Depth::Second => {
                let mut paths: Paths = Paths([1.0; WIDEST_LISTED]);
                paths.place(head, width, false);
                Self::Paths(paths)
            }
            Depth::Within(most) => {
                let mut left: LayersLeft = LayersLeft([most.min(1 << 20) as i32; WIDEST_LISTED]);
                left.place(head, width, false);
                Self::LayersLeft(left)
            }
        }
    }

    /// How many comparators of a tail lie above the ceiling, and how late it is. Each is 0 unless it
    /// counts.
    #[inline(always)]
    pub fn read(&self, tail: &[Comparator], width: usize, mirrored: bool) -> (usize, usize) {
        match *self {
            Self::None => (0, 0),
            Self::Paths(mut paths) => (0, paths.place(tail, width, mirrored)),
            Self::LayersLeft(mut left) => (left.place(tail, width, mirrored), 0),
        }
    }
}

/// How many more layers each channel may take.
#[derive(Clone, Copy)]
pub struct LayersLeft([i32; WIDEST_LISTED]);

impl LayersLeft {
    /// Places comparators, or their orbits, and returns how many lie too deep.
    #[inline(always)]
    fn place(&mut self, network: &[Comparator], width: usize, mirrored: bool) -> usize {
        let mut excess: usize = 0;
        for &first in network {
            for comparator in orbit(first, width, mirrored) {
                let [min, max]: [usize; 2] = comparator.ends().map(|end| end % WIDEST_LISTED);
                let left: i32 = self.0[min].min(self.0[max]) - 1;
                (self.0[min], self.0[max]) = (left, left);
                excess += usize::from(left < 0);
            }
        }
        excess
    }
}

/// The paths from the inputs to each channel, weighted by [`PATH_GROWTH`] for each comparator on them.
///
/// A layer goes only when all the longest paths are broken, so depth itself shows a walk no way. This
/// weight falls with each path that is.
#[derive(Clone, Copy)]
pub struct Paths([f64; WIDEST_LISTED]);

impl Paths {
    /// Places comparators, or their orbits, and returns the *lateness*: the binary logarithm of the
    /// weight of all paths, in [`UNIT`]s.
    #[inline(always)]
    fn place(&mut self, network: &[Comparator], width: usize, mirrored: bool) -> usize {
        for &first in network {
            for comparator in orbit(first, width, mirrored) {
                let [min, max]: [usize; 2] = comparator.ends().map(|end| end % WIDEST_LISTED);
                let weight: f64 = (self.0[min] + self.0[max]) * PATH_GROWTH;
                (self.0[min], self.0[max]) = (weight, weight);
            }
        }
        // The leading bits of a float are near enough its logarithm, and the same on every machine.
        let total: f64 = self.0[..width].iter().sum();
        (total.to_bits() >> (f64::MANTISSA_DIGITS - 1 - UNIT.ilog2())) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::super::edit::{join, layers};
    use super::*;
    use crate::model::Network;

    #[test]
    fn the_excess_is_that_of_the_whole_network() {
        let mut rng = fastrand::Rng::with_seed(1);
        for most in 0..12 {
            let [head, tail] =
                [0; 2].map(|_| Network::random(8, 9, &mut rng).standardized().comparators);
            let whole =
                [head.clone(), tail.iter().flat_map(|&c| orbit(c, 8, true)).collect()].concat();
            let above = layers(&whole).skip(head.len()).filter(|&layer| layer > most).count();
            assert_eq!(
                Gauge::after(&head, 8, Depth::Within(most)).read(&tail, 8, true),
                (above, 0)
            );
        }
    }

    #[test]
    fn lateness_falls_with_the_longest_paths_and_further_with_a_layer() {
        let lateness = |pairs: [(u8, u8); 4]| {
            Gauge::after(&[], 8, Depth::Second).read(&pairs.map(|(a, b)| join(a, b)), 8, false).1
        };
        let two_long = lateness([(0, 1), (2, 3), (0, 2), (1, 3)]);
        let one_long = lateness([(0, 1), (2, 3), (0, 2), (4, 5)]);
        let flat = lateness([(0, 1), (2, 3), (6, 7), (4, 5)]);
        assert!(two_long > one_long && one_long > flat + 2 * (two_long - one_long));
    }
}
