//! The sizes of many children of one set, none of which is built.

use super::Set;
use super::lanes::{Lanes, dispatch};
use super::set::{flipped, on_blocks, ones};

impl Set {
    /// For each comparator `(min, max)`, the number of vectors after it, modulo 2^16.
    #[inline(always)]
    pub fn sizes_after(
        &self,
        comparators: impl Iterator<Item = (usize, usize)>,
        sizes: &mut [u16],
    ) {
        dispatch!(V => on_blocks!(self, blocks => for ((min, max), size) in comparators.zip(sizes) {
            let mut counts: V = V::splat(0);
            for (block, vectors) in blocks.iter().enumerate() {
                let leaving: V = ones::<V>(block, min).without(ones(block, max));
                // A vector that the comparator moves counts only if its result is new.
                let merged: V = flipped::<V>(blocks, block, 1 << min | 1 << max).and(leaving);
                counts = counts.add_halves(V::load(vectors).without(merged).count_words());
            }
            *size = counts.sum_words() as u16;
        }))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn the_sizes_are_those_of_the_results_vector_by_vector() {
        let mut rng = fastrand::Rng::with_seed(6);
        for width in 2..=12 {
            let vectors: Vec<usize> = (0..1 << width).filter(|_| rng.bool()).collect();
            let mut set = Set::empty(width);
            vectors.iter().for_each(|&vector| set.insert(vector));
            let pairs = (0..width).flat_map(|max| (0..max).map(move |min| (min, max)));
            let mut sizes = vec![0; pairs.clone().count()];
            set.sizes_after(pairs.clone(), &mut sizes);
            for ((i, j), size) in pairs.zip(sizes) {
                let sort =
                    |&v: &usize| if v >> i & 1 > v >> j & 1 { v ^ 1 << i ^ 1 << j } else { v };
                assert_eq!(
                    vectors.iter().map(sort).collect::<BTreeSet<_>>().len(),
                    usize::from(size)
                );
            }
        }
    }
}
