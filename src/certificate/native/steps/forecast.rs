//! What a step's own set lets one guess about its premises, so that only the surprise is stored.
//!
//! A premise tends to match the channels that hold the most ones with each other. And the first
//! premise to name a step is mostly about the very goal that the step was proven for.
//!
//! This is compression only. The checker works out the goals again, with its own operations.

use crate::certificate::{MAX_CHANNELS, Permutation, Rule, Step};

/// How a goal comes from the step's set.
#[derive(Clone, Copy)]
pub enum Origin {
    Comparator { min: usize, max: usize },
    Restriction { channel: usize, value: bool },
}

pub struct Goal {
    pub origin: Origin,
    /// For each channel, how many vectors have 1 there. For a comparator, they are counted before
    /// those that become equal are merged.
    ones: [u16; MAX_CHANNELS],
}

/// Replaces `goals` by those that the step's rule names. That of a game is left out.
pub fn list_goals(step: &Step, goals: &mut Vec<Goal>) {
    let width = usize::from(step.width);
    let both = |i, j| -> u16 {
        let words = step.set.iter().enumerate();
        words.map(|(at, word)| (word & ones(i, at) & ones(j, at)).count_ones() as u16).sum()
    };
    let all: [u16; MAX_CHANNELS] = std::array::from_fn(|i| if i < width { both(i, i) } else { 0 });
    goals.clear();
    match step.rule {
        Rule::Successors => {
            for (min, max) in (0..width).flat_map(|max| (0..max).map(move |min| (min, max))) {
                let (shared, mut ones) = (both(min, max), all);
                if shared < all[min].min(all[max]) {
                    (ones[min], ones[max]) = (shared, all[min] - shared + all[max]);
                    goals.push(Goal { origin: Origin::Comparator { min, max }, ones });
                }
            }
        }
        Rule::Forest { maximum: value, trees } => {
            let (flip, mut leaves) = (if value { 0 } else { (1 << width) - 1 }, 0);
            for_each_vector(&step.set, |vector| {
                if (vector ^ flip).count_ones() == u32::from(trees) && vector >> width == 0 {
                    leaves |= vector ^ flip;
                }
            });
            for channel in (0..width).filter(|channel| leaves >> channel & 1 == 1) {
                let mut ones = [0; MAX_CHANNELS];
                for (count, i) in ones.iter_mut().zip((0..width).filter(|&i| i != channel)) {
                    *count = if value { both(i, channel) } else { all[i] - both(i, channel) };
                }
                goals.push(Goal { origin: Origin::Restriction { channel, value }, ones });
            }
        }
        Rule::TwoValue(_) => {}
    }
}

/// The bits of word number `at` whose vectors have 1 on this channel.
#[inline]
fn ones(channel: usize, at: usize) -> u64 {
    // In a word, the values of channel c alternate in runs of 2^c bits.
    const LOW: [u64; 6] = [!0 / 3, !0 / 5, !0 / 17, !0 / 257, !0 / 65537, !0 >> 32];
    match channel {
        0..6 => !LOW[channel],
        _ => ((at >> (channel - 6) & 1) as u64).wrapping_neg(),
    }
}

/// For each channel of the goal, its place when they are sorted by ascending count of ones, or of
/// zeros if `complement`. Ties, and all channels of a premise that has no goal, keep their order.
#[inline]
pub fn ranks(goal: Option<&Goal>, width: usize, complement: bool) -> [u8; MAX_CHANNELS] {
    let flip = if complement { u16::MAX } else { 0 };
    let keys = goal.map_or([0; _], |goal| goal.ones).map(|ones| ones ^ flip);
    let mut ranks = [0u16; MAX_CHANNELS];
    // Written without branches, so that all ranks advance at once.
    for (other, &its) in (0u16..).zip(&keys[..width]) {
        for channel in 0..MAX_CHANNELS {
            let own = keys[channel];
            ranks[channel] += u16::from((its < own) | (its == own) & (other < channel as u16));
        }
    }
    std::array::from_fn(|channel| ranks[channel] as u8)
}

/// A premise that names a step, and so says what that step's set lies within.
#[derive(Clone, Copy)]
pub struct Use {
    /// The place in the block of the step that has the premise.
    pub user: usize,
    pub origin: Origin,
    pub complement: bool,
    pub permutation: Permutation,
}

impl Use {
    /// The largest set for which the premise holds: its goal, with the premise's changes undone.
    pub fn largest_set(&self, user: &Step) -> Vec<u64> {
        let (width, sources) = (user.goal_width(), self.permutation.inverse());
        // For each four channels of the goal and their values, where the ones come from.
        let mut moved = [[0usize; 16]; MAX_CHANNELS / 4];
        for (group, row) in moved.iter_mut().enumerate().take(width.div_ceil(4)) {
            for values in 1..16usize {
                let channel = 4 * group + values.trailing_zeros() as usize;
                row[values] = row[values & (values - 1)] | 1 << sources.target(channel);
            }
        }
        let all = (1 << width) - 1;
        let flip = if self.complement { all } else { 0 };
        let mut set = vec![0; 1 << width.saturating_sub(6)];
        for_each_vector(&user.set, |vector| {
            let (vector, stays) = self.origin.image(vector);
            let old = (0..4).fold(flip, |old, k| old ^ moved[k][vector >> (4 * k) & 15]) & all;
            set[old / 64] |= u64::from(stays) << (old % 64);
        });
        set
    }
}

impl Origin {
    /// What becomes of a vector, and whether that is in the goal.
    #[inline]
    fn image(self, v: usize) -> (usize, bool) {
        match self {
            Self::Comparator { min, max } => {
                let exchanged = v >> min & !v >> max & 1;
                (v ^ exchanged << min ^ exchanged << max, true)
            }
            Self::Restriction { channel, value } => {
                let below = (1 << channel) - 1;
                (v & below | v >> 1 & !below, (v >> channel & 1 == 1) == value)
            }
        }
    }
}

/// Visits the vectors of a set in ascending order.
#[inline]
pub fn for_each_vector(set: &[u64], mut visit: impl FnMut(usize)) {
    for (at, mut word) in set.iter().copied().enumerate() {
        while word != 0 {
            visit(64 * at + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}
