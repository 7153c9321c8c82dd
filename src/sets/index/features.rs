//! Features: 64 bytes that can only grow with a set, and that ignore the order of its channels.
//!
//! A *count* is a number of vectors that belongs to one channel: those of some weights that have a
//! 1 there, say. If a permutation takes one set into another, the k-th smallest of a count over the
//! channels of the first is at most the k-th smallest in the second. The same goes for the counts
//! of a channel's pairs with all others, so those are sorted twice. A subset is thus at or below
//! its superset on every feature.

use super::line::{Line, transposed};
use crate::sets::lanes::{Block, Lanes};
use crate::sets::matcher::Counted;
use crate::sets::set::BLOCK_WIDTH;
use crate::sets::tuning::PICKS;
use crate::sets::{MAX_WIDTH, Profile, Set, dispatch};

pub const FEATURES: usize = 64;

/// How many ranks are kept of a count that is sorted across the channels.
const RANKS: usize = 9;

/// The features by weight, and then those by pairs.
type Ranks = [[Block; RANKS]; 2];

/// A choice of features, laid out for a shuffle of bytes.
pub struct Picks {
    picks: [u16; FEATURES],
    /// Where each pick stands in its row of ranks, and for each row, 255 at the picks that it has.
    places: [u8; FEATURES],
    wanted: [[u8; FEATURES]; 2 * RANKS],
}

impl Picks {
    pub const fn new(picks: [u16; FEATURES]) -> Self {
        let mut own: Self = Self { picks, places: [0; _], wanted: [[0; _]; _] };
        let mut feature: usize = 0;
        while feature < FEATURES {
            own.places[feature] = (picks[feature] % 64) as u8;
            own.wanted[picks[feature] as usize / 64][feature] = u8::MAX;
            feature += 1;
        }
        own
    }

    #[inline(always)]
    fn of<V: Lanes>(&self, ranks: &Ranks) -> Line {
        let (places, mut features): (V, V) = (V::load(&bytemuck::cast(self.places)), V::splat(0));
        for (row, wanted) in ranks.as_flattened().iter().zip(&self.wanted) {
            let Some(bytes) = V::load(row).shuffle_bytes(places) else {
                let (all, mut features): (&[u8], Line) =
                    (bytemuck::cast_slice(ranks), Line([0; 8]));
                for (feature, &pick) in features.bytes_mut().iter_mut().zip(&self.picks) {
                    *feature = all[usize::from(pick)];
                }
                return features;
            };
            features = features.or(bytes.and(V::load(&bytemuck::cast(*wanted))));
        }
        Line(features.block())
    }
}

#[inline(always)]
pub(super) fn of<V: Lanes>(counted: &Counted) -> Line {
    static OWN: Picks = Picks::new(PICKS);
    OWN.of::<V>(&ranks::<V>(counted))
}

#[inline(always)]
fn ranks<V: Lanes>(counted: &Counted) -> Ranks {
    [by_weight::<V>(counted.set.width(), &counted.profile), by_pairs::<V>(counted)]
}

/// Several lines of features, each with picks of its own.
#[inline(always)]
pub fn picked_lines<const N: usize>(set: &Set, picks: &[Picks; N]) -> [Line; N] {
    dispatch!(V => {
        let all: Ranks = ranks::<V>(&Counted::of::<V>(set));
        let mut lines: [Line; N] = [Line([0; 8]); N];
        for (line, picks) in lines.iter_mut().zip(picks) {
            *line = picks.of::<V>(&all);
        }
        lines
    })
}

/// All the features that there are to pick from: those by weight, and then those by pairs.
#[cfg(test)]
pub fn all(set: &Set) -> Vec<u8> {
    bytemuck::cast_slice(&dispatch!(V => ranks::<V>(&Counted::of::<V>(set)))).to_vec()
}

/// The ranks of the 64 counts of [`weighed`].
#[inline(always)]
fn by_weight<V: Lanes>(width: usize, profile: &Profile) -> [Block; RANKS] {
    // This brings the middle weights to the middle of a word.
    let centred = |by_weight: u64| by_weight.rotate_right(8 * (width.saturating_sub(7) as u32 / 2));
    ranked::<V>(
        width,
        #[inline(always)]
        |channel| weighed(centred(profile.ones[channel]), centred(profile.zeros[channel])),
    )
}

/// The 64 counts of one channel, capped at 255. Byte `k` of four words for the ones, and of four
/// more for the zeros, counts the weights up to `k`, from `k` on, `k - 1` and `k`, and `k` alone.
#[inline(always)]
fn weighed<V: Lanes>(ones: u64, zeros: u64) -> V {
    const ALL: u64 = u64::MAX;
    let mut sums = V::load(&[ones, ones, ones, ones, zeros, zeros, zeros, zeros]);
    for (bits, pairs) in [(8, ALL), (16, 0), (32, 0)] {
        let lower = sums.shl_words(bits).and(V::load(&[ALL, 0, pairs, 0, ALL, 0, pairs, 0]));
        let higher = sums.shr_words(bits).and(V::load(&[0, ALL, 0, 0, 0, ALL, 0, 0]));
        // A sum that stops at 255.
        sums = sums.xor(V::splat(ALL)).excess_bytes(lower.or(higher)).xor(V::splat(ALL));
    }
    sums
}

/// The ranks of 32 counts, capped at 255. A channel has a word each for the vectors with 11, 00, 10
/// and 01 on it and another channel, in which byte `k` is rank `k` over the other channels.
#[inline(always)]
fn by_pairs<V: Lanes>(counted: &Counted) -> [Block; RANKS] {
    let (width, ones, all) = (counted.set.width(), counted.ones::<V>(), counted.set.len() as u16);
    counted.count_all_pairs::<V>();
    // Each channel has a column, so this sorts the pairs of all channels at once.
    let columns = ranked::<V>(
        width,
        #[inline(always)]
        |other| {
            let (both, mut counts) = (counted.beside::<V>(other), [[0u8; MAX_WIDTH]; 4]);
            for channel in 0..MAX_WIDTH {
                let (both, own) = (both[channel], ones[channel].wrapping_sub(both[channel]));
                let others = ones[other].wrapping_sub(both);
                let neither = all.wrapping_sub(ones[channel]).wrapping_sub(others);
                for (counts, count) in counts.iter_mut().zip([both, neither, own, others]) {
                    counts[channel] = count.min(255) as u8;
                }
            }
            V::load(&bytemuck::cast(counts))
        },
    );
    let mut rows = [V::splat(0); 8];
    for (row, rank) in rows.iter_mut().zip([0, 1, 2, 3, 5, 6, 7, 8]) {
        *row = V::load(&columns[rank]);
    }
    // Row c now has channel c in its even words, and channel c + 8 in its odd ones.
    let rows = transposed(rows);
    ranked::<V>(
        width,
        #[inline(always)]
        |channel| if channel < 8 { rows[channel % 8] } else { rows[channel % 8].flip_words(1) },
    )
    .map(|[a, _, b, _, c, _, d, _]| [a, b, c, d, 0, 0, 0, 0])
}

/// Sorts each byte of the channels' rows across the channels, and keeps evenly spaced ranks.
#[inline(always)]
fn ranked<V: Lanes>(width: usize, row: impl Fn(usize) -> V) -> [Block; RANKS] {
    let mut sorted: [V; MAX_WIDTH] = [V::splat(u64::MAX); MAX_WIDTH];
    for (channel, sorted) in sorted[..width].iter_mut().enumerate() {
        *sorted = row(channel);
    }
    if let Some((first, _)) = sorted.split_first_chunk_mut::<BLOCK_WIDTH>() {
        let mut rows: [V; BLOCK_WIDTH] = *first;
        macro_rules! exchange {
            ($($i:literal:$j:literal)*) => {
                $((rows[$i], rows[$j]) = (rows[$i].min_bytes(rows[$j]), rows[$i].max_bytes(rows[$j]));)*
            };
        }
        // A sorting network, so that the rows stay in registers.
        exchange!(0:3 1:7 2:5 4:8 0:7 2:4 3:8 5:6 0:2 1:3 4:5 7:8 1:4 3:6 5:7);
        exchange!(0:1 2:4 3:5 6:8 2:3 4:5 6:7 1:2 3:4 5:6);
        *first = rows;
    }
    for channel in BLOCK_WIDTH..width {
        let mut row: V = sorted[channel];
        for earlier in &mut sorted[..channel] {
            (*earlier, row) = (earlier.min_bytes(row), earlier.max_bytes(row));
        }
        sorted[channel] = row;
    }
    let mut ranks = [[0; 8]; RANKS];
    for (rank, row) in ranks.iter_mut().enumerate() {
        *row = sorted[(rank * width.saturating_sub(1) + 4) / 8].block();
    }
    ranks
}
