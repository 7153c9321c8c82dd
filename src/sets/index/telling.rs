//! The vectors that best tell the sets which fit a question from those which do not.
//!
//! A vector rules a stored set out if the smaller of the two should have it, and the larger lacks it.
//! So the best are those on which the most pairs of a stored set and a question part in that way.

use super::line::Line;
use crate::sets::Set;
use crate::sets::lanes::Lanes;

/// What a search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Subsets,
    Supersets,
}

/// 64 vectors, by where a bitmap holds them.
pub struct Telling {
    bytes: [u16; 64],
    /// The same, for a set of one block.
    near: Line,
    /// The one bit of each byte.
    bits: Line,
}

impl Telling {
    /// At most so many `groups`, the best first, from samples of the sets and the questions.
    pub fn choose(relation: Relation, stored: &[Set], asked: &[Set], groups: usize) -> Vec<Self> {
        let (small, large): (&[Set], &[Set]) =
            if relation == Relation::Subsets { (stored, asked) } else { (asked, stored) };
        let mut counts: Vec<[u32; 2]> = vec![[0, large.len() as u32]; 1 << stored[0].width()];
        small.iter().flat_map(Set::vectors).for_each(|vector| counts[vector][0] += 1);
        large.iter().flat_map(Set::vectors).for_each(|vector| counts[vector][1] -= 1);
        // A vector that the questions have yet to expose still ranks by the stored sets.
        let pairs = |[having, lacking]: [u32; 2]| match relation {
            Relation::Subsets => having * (2 * lacking + 1),
            Relation::Supersets => (2 * having + 1) * lacking,
        };
        let mut ranked: Vec<(u32, u16)> = counts.into_iter().map(pairs).zip(0..=u16::MAX).collect();
        ranked.retain(|&(pairs, _)| pairs > 0);
        ranked.sort_unstable_by(|a, b| b.cmp(a));
        let group =
            |some: &[(u32, u16)]| Self::new(std::array::from_fn(|k| some[k % some.len()].1));
        ranked.chunks(64).take(groups).map(group).collect()
    }

    fn new(vectors: [u16; 64]) -> Self {
        let bytes: [u16; 64] = vectors.map(|vector| vector / 8);
        let near: Line = bytemuck::cast(bytes.map(|byte| byte as u8));
        Self { bytes, near, bits: bytemuck::cast(vectors.map(|vector| 1u8 << (vector % 8))) }
    }

    /// One bit for each of the vectors that the set has.
    #[inline(always)]
    pub fn within<V: Lanes>(&self, set: &Set) -> u64 {
        let shuffled: Option<V> = match set.blocks() {
            [block] => V::load(block).shuffle_bytes(V::load(&self.near.0)),
            _ => None,
        };
        let bytes: V = match shuffled {
            Some(bytes) => bytes,
            None => V::load(&self.gathered(set).0),
        };
        V::splat(0).bytes_below(bytes.and(V::load(&self.bits.0)))
    }

    #[inline(always)]
    fn gathered(&self, set: &Set) -> Line {
        let (words, mut bytes): (&[u64], [u8; 64]) = (set.words(), [0; 64]);
        let all: &[u8] = bytemuck::cast_slice(words);
        for (byte, &place) in bytes.iter_mut().zip(&self.bytes) {
            *byte = all[usize::from(place) & (all.len() - 1)];
        }
        bytemuck::cast(bytes)
    }
}
