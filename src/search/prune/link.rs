//! Symmetries of output sets, and the links that they make between networks.
//!
//! Permuting the channels and complementing every vector both commute with comparators, up to the
//! comparator's direction: see [`Transform::carry`]. Every witness that the search derives without
//! looking at a set rests on that one fact.

use bytemuck::{Pod, Zeroable};

use crate::certificate::Permutation;
use crate::model::Comparator;
use crate::sets::MAX_WIDTH;

const LOW_BITS: u64 = 0x1111_1111_1111_1111;
/// Where each channel's four bits begin.
const SHIFTS: [u64; 16] = [0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60];

/// Moves the value on each channel to its target, and perhaps complements it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Transform {
    /// The target of channel `i` is in bits `4i..4i + 4`.
    targets: u64,
    pub complement: bool,
}

impl Transform {
    pub const IDENTITY: Self = Self { targets: 0xfedc_ba98_7654_3210, complement: false };

    /// Moves channel `i` to `targets[i]`, and leaves the channels beyond them alone.
    pub fn new(targets: &[u8], complement: bool) -> Self {
        let moves = (0..).zip(targets).map(|(i, &target)| (i ^ u64::from(target)) << (4 * i));
        Self { targets: Self::IDENTITY.targets ^ moves.sum::<u64>(), complement }
    }

    pub fn permutation(self) -> Permutation {
        Permutation::from_nibbles(self.targets, MAX_WIDTH)
    }

    /// Whether it rearranges the first `channels` channels among themselves, and no others.
    pub fn permutes(self, channels: usize) -> bool {
        let permutation = self.permutation();
        Permutation::from_targets(&permutation.targets()[..channels]) == Some(permutation)
    }

    #[inline(always)]
    fn target(self, channel: u8) -> u8 {
        (self.targets >> (4 * channel)) as u8 & 15
    }

    #[inline(always)]
    fn source(self, channel: u8) -> u8 {
        // The lowest nibble that is zero is the lowest one that borrows.
        let differences = self.targets ^ (LOW_BITS * u64::from(channel));
        let zeros = differences.wrapping_sub(LOW_BITS) & !differences & (LOW_BITS << 3);
        (zeros.trailing_zeros() / 4) as u8
    }

    /// First this one, then `next`.
    #[inline(always)]
    pub fn then(self, next: Self) -> Self {
        // Written in whole words, so that the compiler makes vector shifts of it.
        let mut targets = 0;
        for shift in SHIFTS {
            targets |= (next.targets >> (4 * (self.targets >> shift & 15)) & 15) << shift;
        }
        Self { targets, complement: self.complement != next.complement }
    }

    #[inline(always)]
    pub fn inverse(self) -> Self {
        let mut targets = 0;
        for shift in SHIFTS {
            targets |= (shift / 4) << (4 * (self.targets >> shift & 15));
        }
        Self { targets, ..self }
    }

    /// The standard comparator on the channels to which those of `comparator` move.
    #[inline(always)]
    pub fn image(self, comparator: Comparator) -> Comparator {
        standard(self.target(comparator.min), self.target(comparator.max))
    }

    /// The standard comparator whose [`image`](Self::image) is `comparator`.
    #[inline(always)]
    pub fn preimage(self, comparator: Comparator) -> Comparator {
        standard(self.source(comparator.min), self.source(comparator.max))
    }

    /// If this takes a set X to Y, the result takes X after `comparator` to Y after its image.
    ///
    /// Moving a comparator may turn it round, and complementing always does. A comparator that is
    /// turned round acts as the standard one followed by an exchange of its two channels.
    #[inline(always)]
    pub fn carry(self, comparator: Comparator) -> Self {
        let Comparator { min, max } = comparator;
        let (low, high) = (self.target(min), self.target(max));
        let turned = (low < high) == self.complement;
        let exchange = u64::from(turned) * u64::from(low ^ high);
        Self { targets: self.targets ^ (exchange << (4 * min)) ^ (exchange << (4 * max)), ..self }
    }
}

fn standard(a: u8, b: u8) -> Comparator {
    Comparator { min: a.min(b), max: a.max(b) }
}

/// Says of a candidate that the outputs of network number `source`, transformed, lie within its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, packed(4))]
pub struct Link {
    /// Twice the source, plus one for a complement.
    tagged: u32,
    targets: u64,
}

impl Link {
    /// No link yet. It names no permutation, so it differs from every real one.
    pub const OPEN: Self = Self { tagged: 0, targets: 0 };
    /// Every source is less than this.
    pub const SOURCES: u64 = 1 << 31;

    pub fn new(source: u32, transform: Transform) -> Self {
        Self { tagged: source << 1 | u32::from(transform.complement), targets: transform.targets }
    }

    pub fn source(self) -> u32 {
        self.tagged >> 1
    }

    pub fn transform(self) -> Transform {
        Transform { targets: self.targets, complement: self.tagged & 1 == 1 }
    }
}

/// The link that the search found for the candidate at `position`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct Answer {
    pub position: u32,
    pub link: Link,
}

impl Answer {
    /// The form that a checkpoint holds: position, tagged source and targets, little-endian.
    pub fn to_bytes(self) -> [u8; 16] {
        let Link { tagged, targets } = self.link;
        (u128::from(self.position) | u128::from(tagged) << 32 | u128::from(targets) << 64)
            .to_le_bytes()
    }

    pub fn from_bytes(bytes: [u8; 16]) -> Self {
        let bits = u128::from_le_bytes(bytes);
        let link = Link { tagged: (bits >> 32) as u32, targets: (bits >> 64) as u64 };
        Self { position: bits as u32, link }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn apply(transform: Transform, vector: u16) -> u16 {
        let moved: u16 = (0..16).map(|i| (vector >> i & 1) << transform.target(i)).sum();
        if transform.complement { !moved } else { moved }
    }

    fn compare(Comparator { min, max }: Comparator, vector: u16) -> u16 {
        let out_of_order = vector >> min & 1 > vector >> max & 1;
        if out_of_order { vector ^ 1 << min ^ 1 << max } else { vector }
    }

    #[test]
    fn transforms_compose_invert_and_commute_with_comparators() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let mut channels: Vec<u8> = (0..16).collect();
            let [first, second] = [(); 2].map(|()| {
                rng.shuffle(&mut channels);
                Transform::new(&channels, rng.bool())
            });
            let (vector, comparator) = (rng.u16(..), standard(channels[0], channels[1]));
            assert_eq!(apply(first.then(second), vector), apply(second, apply(first, vector)));
            assert_eq!(first.then(first.inverse()), Transform::IDENTITY);
            assert_eq!(first.preimage(first.image(comparator)), comparator);
            assert_eq!(
                apply(first.carry(comparator), compare(comparator, vector)),
                compare(first.image(comparator), apply(first, vector))
            );
        }
    }
}
