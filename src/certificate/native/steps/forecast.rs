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

/// Replaces `goals` by those that the step's rule names. Those of games and layers are left out.
pub fn list_goals(step: &Step, goals: &mut Vec<Goal>) {
    let width = usize::from(step.width);
    let both = |i, j| count_both(&step.set, i, j);
    let all: [u16; MAX_CHANNELS] = std::array::from_fn(|i| if i < width { both(i, i) } else { 0 });
    let restriction = |channel: usize, value: bool| {
        let mut ones = [0; MAX_CHANNELS];
        for (count, i) in ones.iter_mut().zip((0..width).filter(|&i| i != channel)) {
            *count = if value { both(i, channel) } else { all[i] - both(i, channel) };
        }
        Goal { origin: Origin::Restriction { channel, value }, ones }
    };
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
            let leaves = leaves(step, value, trees);
            let channels = (0..width).filter(|channel| leaves >> channel & 1 == 1);
            goals.extend(channels.map(|channel| restriction(channel, value)));
        }
        Rule::Touch { channel, value } | Rule::Narrowing { channel, value }
            if channel < step.width =>
        {
            goals.push(restriction(channel.into(), value));
        }
        _ => {}
    }
}

/// The channels that have `value` in a vector which has it `trees` times.
fn leaves(step: &Step, value: bool, trees: u8) -> usize {
    let (width, mut leaves) = (step.width, 0);
    let flip = if value { 0 } else { (1 << width) - 1 };
    if trees == 1 {
        let has = |v: usize| step.set[v / 64] >> (v % 64) & 1;
        return (0..width).map(|c| (has(1 << c ^ flip) as usize) << c).sum();
    }
    for_each_vector(&step.set, |vector| {
        if (vector ^ flip).count_ones() == u32::from(trees) && vector >> width == 0 {
            leaves |= vector ^ flip;
        }
    });
    leaves
}

/// How many vectors have 1 on both channels.
#[inline]
fn count_both(set: &[u64], i: usize, j: usize) -> u16 {
    // In a word, the values of channel c alternate in runs of 2^c bits.
    const LOW: [u64; 6] = [!0 / 3, !0 / 5, !0 / 17, !0 / 257, !0 / 65537, !0 >> 32];
    let bits = !(LOW.get(i).unwrap_or(&0) | LOW.get(j).unwrap_or(&0));
    // The other channels choose the words.
    let needed = (1 << i | 1 << j) / 64;
    let (mut at, mut count) = (needed, 0);
    while let Some(word) = set.get(at) {
        count += (word & bits).count_ones();
        at = (at + 1) | needed;
    }
    count as u16
}

/// For each channel of the goal, its place when they are sorted by ascending count of ones, or of
/// zeros if `complement`. Ties, and all channels of a premise that has no goal, keep their order.
/// It is not inlined, since the compiler then fails to vectorise it.
#[inline(never)]
pub fn ranks(goal: Option<&Goal>, width: usize, complement: bool) -> [u16; MAX_CHANNELS] {
    // Row c has 1 for the channels that come after c in a tie.
    const LATER: [[i16; MAX_CHANNELS]; MAX_CHANNELS] = {
        let (mut rows, mut at) = ([[0; MAX_CHANNELS]; MAX_CHANNELS], 0);
        while at < MAX_CHANNELS * MAX_CHANNELS {
            let (c, other) = (at / MAX_CHANNELS, at % MAX_CHANNELS);
            rows[c][other] = (other > c) as i16;
            at += 1;
        }
        rows
    };
    // No count is above 3 * 2^14, so the keys keep clear of both ends of their range.
    let (sign, middle) = (if complement { -1 } else { 1 }, 3 << 13);
    let key = |ones: u16| (ones.wrapping_sub(middle) as i16).wrapping_mul(sign);
    let keys = goal.map_or([0; _], |goal| goal.ones).map(key);
    let mut ranks = [0; MAX_CHANNELS];
    // Written without branches, so that all ranks advance at once.
    for (&its, later) in keys[..width].iter().zip(&LATER) {
        for channel in 0..MAX_CHANNELS {
            ranks[channel] += u16::from(its < keys[channel].wrapping_add(later[channel]));
        }
    }
    ranks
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
        let width = user.goal_width();
        let mut sources = [0u16; MAX_CHANNELS];
        (0..width).for_each(|old| sources[usize::from(self.permutation.target(old))] = 1 << old);
        // For each four channels of the goal and their values, where the ones come from.
        let mut moved = [[0u16; 16]; MAX_CHANNELS / 4];
        for (row, &[a, b, c, d]) in moved.iter_mut().zip(sources.as_chunks().0) {
            for (quarter, high) in row.chunks_mut(4).zip([0, c, d, c | d]) {
                quarter.copy_from_slice(&[high, high | a, high | b, high | a | b]);
            }
        }
        let flip = if self.complement { ((1u32 << width) - 1) as u16 } else { 0 };
        let mut set = vec![0; 1 << width.saturating_sub(6)];
        for_each_vector(&user.set, |vector| {
            let (vector, stays) = self.origin.image(vector);
            let old = (0..4).fold(flip, |old, k| old ^ moved[k][vector >> (4 * k) & 15]);
            set[usize::from(old / 64)] |= u64::from(stays) << (old % 64);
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
