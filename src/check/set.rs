//! Sets of 0/1 vectors, as bitmaps.
//!
//! Channel i of a vector v is bit i of v, and v is in the set if bit `v % 64` of word `v / 64` is
//! set. Channels 0 to 5 thus choose the bit, and the others choose the word.
//!
//! A comparator and an exchange of two channels both concern only the vectors that have 1 on one
//! channel and 0 on the other, and their partners, which have 0 and 1. [`Pair`] finds both, a word
//! at a time. The tests hold every operation to a version that goes vector by vector.

use std::hint::select_unpredictable;
use std::ops::BitOr;

use crate::certificate::Permutation;
use crate::files;
use crate::model::{Comparator, Problem};

/// For channels 0 to 5, the bits of a word whose vectors have 1 there.
const ONES: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Set<W = Vec<u64>> {
    width: usize,
    words: W,
}

/// Where a set keeps its words.
pub trait Words: AsRef<[u64]> + AsMut<[u64]> + Clone + Default + Sync {
    fn load(&mut self, words: &[u64]);
}

impl Words for Vec<u64> {
    fn load(&mut self, words: &[u64]) {
        self.clear();
        self.extend_from_slice(words);
    }
}

/// Those of 9 channels, the width of the largest logs. The compiler unrolls every loop over them.
pub type Nine = [u64; 8];

impl Words for Nine {
    #[inline]
    fn load(&mut self, words: &[u64]) {
        self.copy_from_slice(words);
    }
}

/// The words that a set of this width takes.
pub fn words_for(width: usize) -> usize {
    1 << width.saturating_sub(6)
}

/// Whether these words hold a set of this width, and no bit beyond it.
pub fn is_set(width: usize, words: &[u64]) -> bool {
    words.len() == words_for(width) && (width >= 6 || words[0] >> (1 << width) == 0)
}

/// Starts to fetch both ends of a set into the cache.
#[inline]
pub fn prefetch(words: &[u64]) {
    words.first().into_iter().chain(words.last()).for_each(files::prefetch);
}

impl Set {
    /// The vectors of this width that have a property.
    pub fn of(width: usize, has: impl Fn(usize) -> bool) -> Self {
        let mut words = vec![0; words_for(width)];
        (0..1 << width).filter(|&v| has(v)).for_each(|v| words[v / 64] |= 1 << (v % 64));
        Self { width, words }
    }

    /// The vectors that ascend within each of these consecutive runs of channels.
    pub fn ascending(width: usize, runs: &[usize]) -> Self {
        let (mut start, mut followed) = (0, 0);
        for run in runs {
            followed |= ((1 << (run - 1)) - 1) << start;
            start += run;
        }
        // No channel that its run goes on from may have a 1 before a 0.
        Self::of(width, |v| v & !(v >> 1) & followed == 0)
    }

    /// What a network for a valid problem has to sort. To make cut c is to sort the inputs with c
    /// zeros. Sorting also keeps the two vectors that no comparator changes.
    pub fn inputs(problem: &Problem) -> Self {
        let (n, sorts) = (problem.channels, problem.makes_every_cut());
        let all = Self::ascending(n, &problem.runs);
        let is_asked = |v: usize| sorts || problem.cuts.contains(&(n - v.count_ones() as usize));
        let mut set = Self::of(n, |v| all.contains(v) && is_asked(v));
        problem.prefix.iter().for_each(|&comparator| set.apply(comparator));
        set
    }

    /// Exchanges 0 and 1 in each vector, which reverses the bitmap.
    pub fn complement(&mut self) {
        let unused = 64 - (1 << self.width.min(6));
        self.words.reverse();
        self.words.iter_mut().for_each(|word| *word = word.reverse_bits() >> unused);
    }

    /// Keeps the vectors with `value` on `channel`, deletes it, and moves the higher channels down.
    pub fn restrict(&mut self, channel: u8, value: bool) {
        self.width -= 1;
        // With the channel moved to the top, the result is one half of the bitmap.
        (channel..self.width as u8).for_each(|lower| exchange(&mut self.words, lower, lower + 1));
        if self.width < 6 {
            let half = 1 << self.width;
            self.words[0] = self.words[0] >> (if value { half } else { 0 }) & ((1 << half) - 1);
        } else {
            let half = words_for(self.width);
            self.words.drain(if value { 0..half } else { half..2 * half });
        }
    }
}

impl<W: Words> Set<W> {
    /// Becomes a copy of another set, without allocating anew.
    #[inline]
    pub fn load(&mut self, width: usize, words: &[u64]) {
        self.width = width;
        self.words.load(words);
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn words(&self) -> &[u64] {
        self.words.as_ref()
    }

    pub fn count(&self) -> usize {
        self.words().iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn contains(&self, vector: usize) -> bool {
        self.words()[vector / 64] >> (vector % 64) & 1 == 1
    }

    /// The vectors in ascending order.
    pub fn vectors(&self) -> impl Iterator<Item = usize> {
        self.words().iter().enumerate().flat_map(|(at, &word)| {
            let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
            let rests = rests.take_while(|&rest| rest != 0);
            rests.map(move |rest| 64 * at + rest.trailing_zeros() as usize)
        })
    }

    /// Whether no two vectors have the same weight. Sorted vectors never do, in whatever order the
    /// channels are.
    pub fn is_done(&self) -> bool {
        let mut seen = [false; usize::BITS as usize];
        self.vectors().all(|v| !std::mem::replace(&mut seen[v.count_ones() as usize], true))
    }

    /// Whether every vector is also in `other`.
    #[inline]
    pub fn is_within(&self, other: &Self) -> bool {
        assert_eq!(self.width, other.width);
        let strays = self.words().iter().zip(other.words()).map(|(own, others)| own & !others);
        strays.fold(0, BitOr::bitor) == 0
    }

    /// The same. If not, it spells a vector that is not, from channel 0.
    #[inline]
    pub fn within(&self, other: &Self) -> Result<(), String> {
        if self.is_within(other) { Ok(()) } else { Err(self.stray(other)) }
    }

    #[cold]
    fn stray(&self, other: &Self) -> String {
        let stray = (0..1 << self.width).find(|&v| self.contains(v) && !other.contains(v));
        (0..self.width).map(|i| (stray.unwrap_or(0) >> i & 1).to_string()).collect()
    }

    /// Whether some vector has 1 on channel `one` and 0 on channel `zero`.
    pub fn has_pattern(&self, one: u8, zero: u8) -> bool {
        let pair = Pair::new(one, zero);
        pair.words(self.words().len()).fold(0, |all, at| all | self.words()[at]) & pair.bits != 0
    }

    /// Replaces each vector by what the comparator makes of it.
    #[inline]
    pub fn apply(&mut self, comparator: Comparator) {
        let pair = Pair::new(comparator.min, comparator.max);
        toggle(self.words.as_mut(), pair, |own, partners| (own, own & !partners));
    }

    /// Moves the value on each channel to its target. `None` if that is no permutation of the set's
    /// channels.
    #[must_use]
    #[inline]
    pub fn permute(&mut self, permutation: Permutation) -> Option<()> {
        // With a constant width the compiler unrolls the loops. The large proofs have these two.
        match self.words().len() {
            4 => self.permute_as(8, permutation),
            8 => self.permute_as(9, permutation),
            _ if self.width == 0 => Some(()),
            _ => self.permute_as(self.width, permutation),
        }
    }

    /// Each channel has its target as a label of four bits, which goes along in every exchange. The
    /// top channel sends its value home, or takes one that is astray if its own is at home.
    #[inline(always)]
    fn permute_as(&mut self, width: usize, permutation: Permutation) -> Option<()> {
        let (top, mut labels): (u32, u64) = (width as u32 - 1, permutation.nibbles());
        let words: &mut [u64] = &mut self.words.as_mut()[..words_for(width)];
        // A permutation takes one exchange for each channel that it moves, and one for each cycle.
        for _ in 0..2 * width {
            let astray: u64 =
                (labels ^ Permutation::IDENTITY.nibbles()) & u64::MAX >> (60 - 4 * top);
            if astray == 0 {
                return Some(());
            }
            let label: u64 = labels >> (4 * top) & 15;
            let other: u32 =
                if label < top.into() { label as u32 } else { astray.trailing_zeros() / 4 };
            if other == top {
                break;
            }
            exchange_with_top(words, other, top);
            let change: u64 = (label ^ labels >> (4 * other)) & 15;
            labels ^= change << (4 * other) | change << (4 * top);
        }
        None
    }
}

/// Exchanges two channels in each vector.
fn exchange(words: &mut [u64], one: u8, other: u8) {
    toggle(words, Pair::new(one, other), |own, partners| (own ^ partners, own ^ partners));
}

/// The same, where `top` is the set's highest channel. From 6 on, that parts the words in two halves.
#[inline(always)]
fn exchange_with_top(words: &mut [u64], other: u32, top: u32) {
    if top < 6 {
        return exchange(words, other as u8, top as u8);
    }
    let (low, high) = words.split_at_mut(words.len() / 2);
    match other {
        0..6 => {
            let (zeros, distance): (u64, u32) = (!ONES[other as usize], 1 << other);
            for (low, high) in low.iter_mut().zip(high) {
                let differ: u64 = (*low >> distance ^ *high) & zeros;
                (*low, *high) = (*low ^ differ << distance, *high ^ differ);
            }
        }
        6 => exchange_runs(low, high, 1),
        7 => exchange_runs(low, high, 2),
        _ => exchange_runs(low, high, 1 << (other - 6)),
    }
}

/// Exchanges every second run of words in `low` with the run before that place in `high`.
#[inline(always)]
fn exchange_runs(low: &mut [u64], high: &mut [u64], run: usize) {
    for (low, high) in low.chunks_exact_mut(2 * run).zip(high.chunks_exact_mut(2 * run)) {
        low[run..].swap_with_slice(&mut high[..run]);
    }
}

/// Shows `which` the bits of a pair's vectors and, in the same places, those of their partners.
/// It answers with those of each that are to change.
#[inline(always)]
fn toggle(words: &mut [u64], pair: Pair, which: impl Fn(u64, u64) -> (u64, u64)) {
    let changes = |own: u64, partners: u64| {
        let (own, partners) = which(own, partners.rotate_right(pair.turn));
        (own & pair.bits, (partners & pair.bits).rotate_left(pair.turn))
    };
    if pair.flip == 0 {
        // The same as below, in a form that the compiler vectorises.
        for word in words {
            let (own, partners) = changes(*word, *word);
            *word ^= own ^ partners;
        }
        return;
    }
    for at in pair.words(words.len()) {
        let (own, partners) = changes(words[at], words[at ^ pair.flip]);
        words[at] ^= own;
        words[at ^ pair.flip] ^= partners;
    }
}

/// The vectors with 1 on channel `one` and 0 on channel `zero`. The partner of such a vector v is
/// `v - 2^one + 2^zero`: it lies in word `at ^ flip`, `turn` bits further round.
#[derive(Clone, Copy)]
struct Pair {
    /// Their bits, in each word that has any.
    bits: u64,
    turn: u32,
    /// The bit of a word's number that must be set, and that one with the bit that must be clear.
    set: usize,
    flip: usize,
}

impl Pair {
    #[inline]
    fn new(one: u8, zero: u8) -> Self {
        let ones = |channel: u8, beyond: u64| {
            select_unpredictable(channel < 6, ONES[usize::from(channel.min(5))], beyond)
        };
        Self {
            bits: ones(one, u64::MAX) & !ones(zero, 0),
            turn: (1u32 << zero).wrapping_sub(1 << one) % 64,
            set: (1 << one) / 64,
            flip: (1 << one | 1 << zero) / 64,
        }
    }

    /// The numbers below `count` of the words that have such vectors: `at & flip == set`.
    fn words(self, count: usize) -> impl Iterator<Item = usize> {
        let next = move |at: &usize| Some(((at | self.flip) + 1) & !self.flip | self.set);
        std::iter::successors(Some(self.set), next).take_while(move |&at| at < count)
    }
}

/// The vectors of this width that have `ones` ones, ascending. None if that is 0.
pub fn of_weight(width: usize, ones: u8) -> impl Iterator<Item = usize> {
    let first = (1..=width).contains(&ones.into()).then(|| (1usize << ones) - 1);
    // The lowest run of ones moves its top one up, and its others to the bottom.
    let next = |&v: &usize| {
        let carried = v + (1 << v.trailing_zeros());
        Some(carried | (v ^ carried) >> (v.trailing_zeros() + 2))
    };
    std::iter::successors(first, next).take_while(move |v| v >> width == 0)
}

/// The comparators `i:j` with `i < j < width`, in ascending order of `(i, j)`.
pub fn comparators(width: usize) -> impl Iterator<Item = Comparator> {
    let width = width as u8;
    (0..width).flat_map(move |min| (min + 1..width).map(move |max| Comparator { min, max }))
}
