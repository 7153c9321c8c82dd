//! A near-canonical order of a set's channels.
//!
//! The channels are sorted by their profiles, fewest ones first. Equal forms prove that two sets
//! differ only by a permutation. The converse fails now and then, where two channels have the same
//! profile but different roles, so a search may meet a few twins.

use super::lanes::dispatch;
use super::profile::{Profile, total};
use super::{MAX_WIDTH, Permutation, Set};

/// A set in canonical form, and how it got there.
pub struct Canonical {
    pub set: Set,
    pub complemented: bool,
    /// Old channel `c` moved to `targets[c]`.
    targets: [u8; MAX_WIDTH],
}

impl Canonical {
    /// The permutation that took the set, or its complement, to this form.
    pub fn permutation(&self) -> Permutation {
        Permutation::from_sources(&self.targets).inverse()
    }
}

impl Set {
    pub fn canonical(&self) -> Canonical {
        dispatch!(V => {
            let targets = ranks(&Profile::of::<V>(self).ones, self.width());
            Canonical { set: self.permuted_on::<V>(&targets), complemented: false, targets }
        })
    }

    /// The canonical form of the set or of its complement, whichever leans towards ones.
    pub fn canonical_or_complement(&self) -> Canonical {
        dispatch!(V => {
            let width = self.width();
            let Profile { ones, zeros, .. } = Profile::of::<V>(self);
            let mut complement = [0; MAX_WIDTH];
            for (counts, zeros) in complement.iter_mut().zip(zeros) {
                // Weight k becomes width - k.
                *counts = zeros.swap_bytes().rotate_left(8 * (width as u32 + 1));
            }
            let complemented = leaning(&complement, width) > leaning(&ones, width);
            let targets = ranks(if complemented { &complement } else { &ones }, width);
            let set = self.flipped_on::<V>((usize::from(complemented) << width).saturating_sub(1));
            Canonical { set: set.permuted_on::<V>(&targets), complemented, targets }
        })
    }
}

/// The number of ones on a channel, and below it 16 bits of a hash of its counts.
#[inline(always)]
fn key(counts: u64) -> u32 {
    let hash = (counts ^ counts >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
    total(counts) << 16 | hash as u32
}

/// The number of ones in the whole set, with hashes to break a tie.
#[inline(always)]
fn leaning(counts: &[u64; MAX_WIDTH], width: usize) -> u64 {
    let mut sum = 0;
    for (channel, &counts) in counts.iter().enumerate() {
        let key = if channel < width { u64::from(key(counts)) } else { 0 };
        sum += (key >> 16) << 32 | key & 0xffff;
    }
    sum
}

#[inline(always)]
fn ranks(counts: &[u64; MAX_WIDTH], width: usize) -> [u8; MAX_WIDTH] {
    let mut keys = [0; MAX_WIDTH];
    for (channel, slot) in keys.iter_mut().enumerate() {
        let key = if channel < width { key(counts[channel]) } else { u32::MAX >> 5 };
        *slot = (key << 4 | channel as u32) as i32;
    }
    let mut ranks = [0i32; MAX_WIDTH];
    for other in keys {
        for (rank, key) in ranks.iter_mut().zip(keys) {
            *rank += i32::from(other < key);
        }
    }
    let mut bytes = [0; MAX_WIDTH];
    for (byte, rank) in bytes.iter_mut().zip(ranks) {
        *byte = rank as u8;
    }
    bytes
}
