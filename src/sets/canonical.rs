//! A near-canonical order of a set's channels.
//!
//! The channels are sorted by their profiles, fewest ones first. Equal forms prove that two sets
//! differ only by a permutation. The converse fails now and then, where two channels have the same
//! profile but different roles, so a search may meet a few twins.

use super::lanes::{Lanes, dispatch};
use super::profile::{Profile, mirrored, total};
use super::set::BLOCK_WIDTH;
use super::{MAX_WIDTH, Permutation, Set};

impl Set {
    /// The permutation that takes the set to its canonical form.
    pub fn canonical_order(&self) -> Permutation {
        let ones = dispatch!(V => Profile::of::<V>(self).ones);
        Permutation::from_sources(&ranks::<MAX_WIDTH>(&ones, self.width())).inverse()
    }

    /// The canonical form of the set or of its complement, whichever leans towards ones, and
    /// whether that is the complement.
    pub fn canonical_or_complement(&self) -> (Self, bool) {
        dispatch!(V => self.canonical_or_complement_on::<V>())
    }

    #[inline(always)]
    pub(super) fn canonical_or_complement_on<V: Lanes>(&self) -> (Self, bool) {
        let (profile, width) = (Profile::of::<V>(self), self.width());
        let (complemented, targets) = match self.blocks() {
            [_] => leaning_order::<BLOCK_WIDTH>(&profile, width),
            _ => leaning_order::<MAX_WIDTH>(&profile, width),
        };
        let all = (usize::from(complemented) << width).saturating_sub(1);
        (self.flipped_on::<V>(all).permuted_on::<V>(&targets), complemented)
    }
}

/// How many vectors have each weight.
pub(super) fn weight_counts(set: &Set) -> [u32; MAX_WIDTH + 1] {
    let mut counts = [0; MAX_WIDTH + 1];
    for (number, &word) in set.words().iter().enumerate().filter(|(_, word)| **word != 0) {
        let mut rest = word;
        while rest != 0 {
            counts[(number.count_ones() + rest.trailing_zeros().count_ones()) as usize] += 1;
            rest &= rest - 1;
        }
    }
    counts
}

/// Whether the complement leans more towards ones, and where each channel of the one that does goes.
/// `N` is at least the width.
#[inline(always)]
pub(super) fn leaning_order<const N: usize>(
    profile: &Profile,
    width: usize,
) -> (bool, [u8; MAX_WIDTH]) {
    let (mut complement, mut leanings) = ([0; MAX_WIDTH], [0u64; 2]);
    for (channel, counts) in complement[..N].iter_mut().enumerate() {
        *counts = mirrored(profile.zeros[channel], width);
        let present = u64::from(channel < width).wrapping_neg();
        for (leaning, counts) in leanings.iter_mut().zip([profile.ones[channel], *counts]) {
            let key = u64::from(key(counts)) & present;
            *leaning += (key >> 16) << 32 | key & 0xffff;
        }
    }
    let complemented = leanings[1] > leanings[0];
    (complemented, ranks::<N>(if complemented { &complement } else { &profile.ones }, width))
}

/// The number of ones on a channel, and below it 16 bits of a hash of its counts.
#[inline(always)]
fn key(counts: u64) -> u32 {
    let hash = (counts ^ counts >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
    total(counts) << 16 | hash as u32
}

#[inline(always)]
fn ranks<const N: usize>(counts: &[u64; MAX_WIDTH], width: usize) -> [u8; MAX_WIDTH] {
    let mut keys = [0; MAX_WIDTH];
    for (channel, slot) in keys.iter_mut().enumerate() {
        let key = if channel < N && channel < width { key(counts[channel]) } else { u32::MAX >> 5 };
        *slot = (key << 4 | channel as u32) as i32;
    }
    let mut ranks = [0i32; MAX_WIDTH];
    for &other in &keys[..N] {
        for (rank, key) in ranks.iter_mut().zip(keys) {
            *rank += i32::from(other < key);
        }
    }
    let mut targets = Permutation::IDENTITY.sources();
    for (target, rank) in targets[..N].iter_mut().zip(ranks) {
        *target = rank as u8;
    }
    targets
}
