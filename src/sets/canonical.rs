//! A near-canonical order of a set's channels.
//!
//! The channels are sorted by their profiles, fewest ones first. Equal forms prove that two sets
//! differ only by a permutation. The converse fails now and then, where two channels have the same
//! profile but different roles, so a search may meet a few twins.

use std::cmp::Ordering;

use super::lanes::{Block, Lanes, dispatch};
use super::profile::{Profile, mirrored, total};
use super::{MAX_WIDTH, Permutation, Set};

impl Set {
    /// The permutation that takes the set to its canonical form.
    pub fn canonical_order(&self) -> Permutation {
        let targets: [u8; MAX_WIDTH] =
            dispatch!(V => ranks::<V, MAX_WIDTH>(&Profile::of::<V>(self).ones, self.width()));
        Permutation::from_sources(&targets).inverse()
    }

    /// The canonical form of the set or of its complement, whichever leans towards ones; whether
    /// that is the complement; and the permutation that takes it back.
    pub fn canonical_or_complement(&self) -> (Self, bool, Permutation) {
        dispatch!(V => {
            let (profile, width) = (Profile::of::<V>(self), self.width());
            let (complemented, targets) = leaning_order::<V, MAX_WIDTH>(&profile, width);
            let all = (usize::from(complemented) << width).saturating_sub(1);
            let set = self.flipped_on::<V>(all).permuted_on::<V>(&targets);
            (set, complemented, Permutation::from_sources(&targets))
        })
    }
}

/// Whether the complement leans more towards ones, and where each channel of the one that does goes.
/// `N` is at least the width.
#[inline(always)]
pub(super) fn leaning_order<V: Lanes, const N: usize>(
    profile: &Profile,
    width: usize,
) -> (bool, [u8; MAX_WIDTH]) {
    let mut complement = [0; MAX_WIDTH];
    for (counts, &zeros) in complement[..N].iter_mut().zip(&profile.zeros) {
        *counts = mirrored(zeros, width);
    }
    let mut totals = [V::splat(0); 2];
    for group in 0..N.div_ceil(8) {
        let present = V::load(&PRESENT[width.saturating_sub(8 * group).min(8)]);
        for (total, counts) in totals.iter_mut().zip([&profile.ones, &profile.zeros]) {
            let counts = V::load(&counts.as_chunks().0[group]);
            *total = total.add_halves(counts.and(present).sum_bytes());
        }
    }
    let hashes = |counts: &[u64]| counts[..width].iter().map(|&c| key(c) & 0xffff).sum::<u32>();
    let complemented = match totals[1].sum_words().cmp(&totals[0].sum_words()) {
        Ordering::Equal => hashes(&complement) > hashes(&profile.ones),
        order => order.is_gt(),
    };
    (complemented, ranks::<V, N>(if complemented { &complement } else { &profile.ones }, width))
}

/// For each number of channels up to 8, their words.
static PRESENT: [Block; 9] = {
    let mut masks = [[0; 8]; 9];
    let mut entry = 0;
    while entry < 9 * 8 {
        masks[entry / 8][entry % 8] = if entry % 8 < entry / 8 { u64::MAX } else { 0 };
        entry += 1;
    }
    masks
};

/// The number of ones on a channel, and below it 16 bits of a hash of its counts.
#[inline(always)]
fn key(counts: u64) -> u32 {
    let hash = (counts ^ counts >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 48;
    total(counts) << 16 | hash as u32
}

#[inline(always)]
fn ranks<V: Lanes, const N: usize>(counts: &[u64; MAX_WIDTH], width: usize) -> [u8; MAX_WIDTH] {
    let mut keys: [u32; MAX_WIDTH] = [0; MAX_WIDTH];
    for (channel, slot) in keys.iter_mut().enumerate() {
        let key = if channel < N && channel < width { key(counts[channel]) } else { u32::MAX >> 5 };
        *slot = key << 4 | channel as u32;
    }
    let all: V = V::load(&bytemuck::cast(keys));
    let mut targets: [u8; MAX_WIDTH] = Permutation::IDENTITY.sources();
    for (target, &key) in targets[..N].iter_mut().zip(&keys) {
        *target = all.sub_halves(V::splat_half(key as i32)).negative_halves().count_ones() as u8;
    }
    targets
}
