//! A hash that is equal for all sets that differ only by a permutation or by complementing.
//!
//! A permutation only reorders the channels' profiles, and a sum of their hashes ignores order.
//! Complementing exchanges two such sums, and the result adds both.

use super::Set;
use super::lanes::dispatch;
use super::profile::{Profile, mirrored};

impl Set {
    /// The same on every machine. Unlike a canonical form, it never tells equivalent sets apart.
    pub fn invariant(&self) -> u32 {
        dispatch!(V => {
            let width = self.width();
            let Profile { ones, zeros, .. } = Profile::of::<V>(self);
            let (mut own, mut complement) = (0u64, 0u64);
            for (&ones, &zeros) in ones.iter().zip(&zeros).take(width) {
                own = own.wrapping_add(mix(ones));
                complement = complement.wrapping_add(mix(mirrored(zeros, width)));
            }
            (mix(own).wrapping_add(mix(complement)) >> 32) as u32
        })
    }
}

#[inline(always)]
fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    product as u64 ^ (product >> 64) as u64
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sets::Permutation;

    #[test]
    fn only_the_shape_of_a_set_counts() {
        let mut rng = fastrand::Rng::with_seed(5);
        for width in 4..=16 {
            let mut set = Set::empty(width);
            (0..1 << (width - 1)).for_each(|_| set.insert(rng.usize(1..1 << width)));
            let mut sources: Vec<u8> = (0..width as u8).collect();
            rng.shuffle(&mut sources);
            let permuted = set.permuted(Permutation::from_sources(&sources));
            assert_eq!(permuted.invariant(), set.invariant());
            assert_eq!(permuted.complemented().invariant(), set.invariant());
            set.insert(0);
            // In wider sets a count may have reached its cap.
            assert!(width > 9 || permuted.invariant() != set.invariant());
        }
    }
}
