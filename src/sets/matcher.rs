//! The exact test: does any of the n! permutations take one set into another?
//!
//! A channel may map only to a channel whose profile is at or above its own. The search assigns
//! the channel with the fewest options, and narrows the others by pair counts: how many vectors
//! have 11, 10, 01 and 00 on two channels. Only necessary conditions ever remove an option, and
//! only a test of the permuted bitmap ever accepts, so the answer is exact.

use std::cell::Cell;

use super::lanes::{Lanes, dispatch};
use super::profile::{Profile, block_pairs, ones_beside, total};
use super::set::BLOCK_WIDTH;
use super::{MAX_WIDTH, Permutation, Set, channels};

/// For each channel of the small set, one bit for each channel of the large set that it may map to.
type Options = [u16; MAX_WIDTH];
/// A number of vectors for each channel.
type Counts = [u16; MAX_WIDTH];

/// A permutation that takes `small` into `large`, if there is one. Witness logs hold it, so which
/// one it is stays the same from release to release.
pub fn embedding(small: &Set, large: &Set) -> Option<Permutation> {
    dispatch!(V => embed::<V>(&Counted::of::<V>(small), &Counted::of::<V>(large), false))
}

/// Whether to complement `small`, and how to permute it then, to take it into `large`.
pub fn fitting(small: &Set, large: &Set) -> Option<(bool, Permutation)> {
    let plain = embedding(small, large).map(|permutation| (false, permutation));
    plain.or_else(|| Some((true, embedding(&small.complemented(), large)?)))
}

/// A set with its profile, and the pair counts that some test has needed so far.
pub(super) struct Counted<'a> {
    pub set: &'a Set,
    pub profile: Profile,
    /// For each channel, its [`ones_beside`], and one bit for each that has been counted.
    pairs: [Cell<Counts>; MAX_WIDTH],
    counted: Cell<u16>,
}

impl<'a> Counted<'a> {
    #[inline(always)]
    pub fn of<V: Lanes>(set: &'a Set) -> Self {
        let mut counted: Self = Self::uncounted(set);
        counted.profile.count::<V>(set);
        counted
    }

    /// Its profile is still to be counted.
    #[inline(always)]
    pub fn uncounted(set: &'a Set) -> Self {
        let pairs: [Cell<Counts>; MAX_WIDTH] = [const { Cell::new([0; _]) }; _];
        Self { set, profile: Profile::EMPTY, pairs, counted: Cell::new(0) }
    }

    /// For each channel, the vectors with a 1 there.
    #[inline(always)]
    pub fn ones<V: Lanes>(&self) -> Counts {
        if self.set.blocks().len() > 1 {
            return ones_beside::<V>(self.set, None);
        }
        let mut ones = [0; MAX_WIDTH];
        for (ones, &counts) in ones.iter_mut().zip(&self.profile.ones[..BLOCK_WIDTH]) {
            *ones = total(counts) as u16;
        }
        ones
    }

    #[inline(always)]
    pub fn beside<V: Lanes>(&self, channel: usize) -> Counts {
        if self.counted.get() >> channel & 1 == 1 {
            return self.pairs[channel].get();
        }
        let counts = ones_beside::<V>(self.set, Some(channel));
        self.pairs[channel].set(counts);
        self.counted.set(self.counted.get() | 1 << channel);
        counts
    }

    /// Counts for [`beside`](Self::beside) in advance, where that is quicker than one by one.
    #[inline(always)]
    pub fn count_all_pairs<V: Lanes>(&self) {
        if let [block] = self.set.blocks() {
            let pairs: [Counts; BLOCK_WIDTH] = block_pairs::<V>(block, self.set.width());
            self.pairs.iter().zip(pairs).for_each(|(cell, counts)| cell.set(counts));
            self.counted.set(u16::MAX);
        }
    }
}

/// If `any` permutation will do, the search begins with fewer options, and may find another.
#[inline(always)]
pub(super) fn embed<V: Lanes>(
    smaller: &Counted,
    larger: &Counted,
    any: bool,
) -> Option<Permutation> {
    let (small, small_profile) = (smaller.set, &smaller.profile);
    let (large, large_profile) = (larger.set, &larger.profile);
    let all = ((1u32 << small.width()) - 1) as u16;
    let (ones, zeros) = (large_profile.ones.as_chunks().0, large_profile.zeros.as_chunks().0);
    let (mut options, mut reached) = ([0; MAX_WIDTH], 0);
    for (channel, fitting) in options[..small.width()].iter_mut().enumerate() {
        for group in 0..small.width().div_ceil(8) {
            let ones = V::splat(small_profile.ones[channel]).excess_bytes(V::load(&ones[group]));
            let zeros = V::splat(small_profile.zeros[channel]).excess_bytes(V::load(&zeros[group]));
            *fitting |= (u16::from(ones.or(zeros).zero_words()) << (8 * group)) & all;
        }
        if *fitting == 0 {
            return None;
        }
        reached |= *fitting;
    }
    let mut fewer = options;
    if reached != all || !propagate(&mut fewer, small.width()) {
        return None;
    }
    let options = if any { fewer } else { options };
    if let Some(targets) = in_order(&options[..small.width()])
        && small.permuted_on::<V>(&targets).is_subset_on::<V>(large)
    {
        return Some(Permutation::from_sources(&targets).inverse());
    }
    if options.iter().all(|options| options & options.wrapping_sub(1) == 0) {
        return None;
    }
    let slack = match small.blocks() {
        [_] => total(large_profile.weights) as i32 - total(small_profile.weights) as i32,
        _ => large.len() as i32 - small.len() as i32,
    };
    let mut search = Search {
        small: smaller,
        large: larger,
        small_ones: smaller.ones::<V>(),
        large_ones: larger.ones::<V>(),
        slack,
        targets: Permutation::IDENTITY.sources(),
    };
    let found = search.complete(&options, all);
    found.then(|| Permutation::from_sources(&search.targets).inverse())
}

/// Draws the consequences of each channel that has one option, and of each target that one channel
/// alone can take. It fails if that leaves a channel or a target with none.
#[inline(always)]
fn propagate(options: &mut Options, width: usize) -> bool {
    loop {
        let (mut taken, mut singles, mut once, mut twice) = (0u16, 0, 0u16, 0u16);
        for &options in &options[..width] {
            let is_single = options & options.wrapping_sub(1) == 0;
            taken |= if is_single { options } else { 0 };
            singles += u32::from(is_single);
            (once, twice) = (once | options, twice | once & options);
        }
        if taken.count_ones() < singles || (once.count_ones() as usize) < width {
            return false;
        }
        let mut changed = 0;
        for options in options.iter_mut() {
            let is_single = *options & options.wrapping_sub(1) == 0;
            let free = if is_single { *options } else { *options & !taken };
            let narrowed = if free & !twice == 0 { free } else { free & !twice };
            changed |= narrowed ^ *options;
            *options = narrowed;
        }
        if changed == 0 {
            return true;
        }
    }
}

/// A guess that is often right, since most sets have their channels sorted by their counts: the
/// channels with one option take it, and then each of the others takes its lowest free one.
#[inline(always)]
fn in_order(options: &[u16]) -> Option<[u8; MAX_WIDTH]> {
    let only = |options: u16| if options.is_power_of_two() { options } else { 0 };
    let reserved = options.iter().fold(0, |reserved, &options| reserved | only(options));
    let (mut targets, mut taken) = (Permutation::IDENTITY.sources(), 0u16);
    for (target, &options) in targets.iter_mut().zip(options) {
        let free = options & !taken & (!reserved | only(options));
        *target = free.trailing_zeros() as u8;
        taken |= free & free.wrapping_neg();
    }
    (taken.count_ones() as usize == options.len()).then_some(targets)
}

struct Search<'a> {
    small: &'a Counted<'a>,
    large: &'a Counted<'a>,
    small_ones: Counts,
    large_ones: Counts,
    /// How many more vectors the large set has.
    slack: i32,
    targets: [u8; MAX_WIDTH],
}

impl Search<'_> {
    /// Assigns the `open` channels, whose options together cover exactly the free targets.
    #[inline(never)]
    fn complete(&mut self, options: &Options, open: u16) -> bool {
        dispatch!(V => self.branch::<V>(options, open))
    }

    #[inline(always)]
    fn branch<V: Lanes>(&mut self, options: &Options, open: u16) -> bool {
        let (mut tightest, mut choices) = (u32::MAX, 0);
        for channel in channels(open) {
            tightest = tightest.min(options[channel].count_ones() << 4 | channel as u32);
            choices += options[channel].count_ones();
            self.targets[channel] = options[channel].trailing_zeros() as u8;
        }
        if choices == open.count_ones() {
            return self
                .small
                .set
                .permuted_on::<V>(&self.targets)
                .is_subset_on::<V>(self.large.set);
        }
        let channel = tightest as usize % MAX_WIDTH;
        let open = open & !(1 << channel);
        let beside = self.small.beside::<V>(channel);
        let mut failed = None;
        for target in channels(options[channel]) {
            // Two targets that the large set cannot tell apart fail alike.
            if failed.is_some_and(|other| self.interchangeable(other, target)) {
                continue;
            }
            if let Some(narrowed) = self.narrow::<V>(options, open, channel, &beside, target) {
                self.targets[channel] = target as u8;
                if self.complete(&narrowed, open) {
                    return true;
                }
                failed = Some(target);
            }
        }
        false
    }

    fn interchangeable(&self, a: usize, b: usize) -> bool {
        self.large_ones[a] == self.large_ones[b]
            && self.large.set.exchanged(a, b) == *self.large.set
    }

    /// The options that remain once `channel` maps to `target`, unless they cannot suffice.
    #[inline(always)]
    fn narrow<V: Lanes>(
        &self,
        options: &Options,
        open: u16,
        channel: usize,
        small_beside: &Counts,
        target: usize,
    ) -> Option<Options> {
        // Each figure is the large set's count less the small set's, so none may be negative.
        let first = i32::from(self.large_ones[target]) - i32::from(self.small_ones[channel]);
        let (first, rest) = (V::splat_half(first), V::splat_half(self.slack - first));
        let large_ones = widen::<V>(&self.large_ones);
        let large_beside = widen::<V>(&self.large.beside::<V>(target));
        let (mut narrowed, mut reached) = ([0; MAX_WIDTH], 0u16);
        for other in channels(open) {
            let second = large_ones.sub_halves(V::splat_half(self.small_ones[other].into()));
            let both = large_beside.sub_halves(V::splat_half(small_beside[other].into()));
            let (first_only, second_only) = (first.sub_halves(both), second.sub_halves(both));
            let neither = rest.sub_halves(second_only);
            let unfit = both.or(first_only).or(second_only).or(neither).negative_halves();
            narrowed[other] = options[other] & !unfit & !(1 << target);
            if narrowed[other] == 0 {
                return None;
            }
            reached |= narrowed[other];
        }
        (reached.count_ones() == open.count_ones()).then_some(narrowed)
    }
}

#[inline(always)]
fn widen<V: Lanes>(counts: &Counts) -> V {
    let mut halves = [0u32; MAX_WIDTH];
    for (half, &count) in halves.iter_mut().zip(counts) {
        *half = count.into();
    }
    V::load(&bytemuck::cast(halves))
}
