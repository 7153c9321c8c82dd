//! A block of steps, as columns that decode without the blocks before.
//!
//! There are two passes. The first goes forwards, over the small fields and the steps that premises
//! name (`names`). The second goes backwards, over the sets and the permutations, so that a step is
//! known before those that it rests on and can `forecast` them.

mod decode;
mod encode;
mod forecast;
mod games;
mod lemmas;
mod names;
#[cfg(test)]
mod tests;

pub use decode::{Size, decode, size};
pub use encode::encode;

use super::digits::PLANES;
use crate::certificate::{Premise, Rule, Step, Version};
use forecast::{Goal, Use};

/// The most steps in a block.
pub const BLOCK: usize = 1 << 15;
/// A block ends once its sets' words and its premises are this many, and may not have twice that
/// beside the premises of layers steps.
pub const BLOCK_WORDS: usize = 1 << 18;

/// One byte a step each: the width times [`rules`] plus the rule, the bound, the number of premises.
const SHAPES: usize = 0;
const BOUNDS: usize = 1;
const COUNTS: usize = 2;
/// One number a step: 0 if its set is in `BITMAPS`, or else 1 more than the vectors that it lacks
/// of its forecast. For each of those, `GAPS` says how many it has since the one before.
const LACKS: usize = 3;
const GAPS: usize = 4;
const BITMAPS: usize = 5;
/// Four columns: the bytes of a step's number.
const NUMBERS: usize = 6;
/// The low bytes of ranks of [`SHORT_RANKS`] or more.
const LOW_RANKS: usize = 10;
/// The columns for the premises of the other rules, and then the same for successors and layers.
const GROUPS: usize = 11;
/// From version 2: one byte for each forest, and then the columns of `games`.
const TREES: usize = GROUPS + 2 * GROUP;
const GAMES: usize = TREES + 1;
/// From version 3: a number for each step that names a channel, twice the channel plus the value.
const CHANNELS: usize = GAMES + games::COLUMNS;
/// A number for each layers step: its premises, in place of its byte of `COUNTS`.
const LAYERS: usize = CHANNELS + 1;
const LEMMAS: usize = LAYERS + 1;
const COLUMNS: usize = LEMMAS + lemmas::COLUMNS;

/// One byte a premise: twice its source, plus its complement flag.
const KINDS: usize = 0;
const RANKS: usize = 1;
/// The bytes of the permutation.
const DIGITS: usize = 2;
const GROUP: usize = DIGITS + PLANES;

/// The sources of a premise. Any other is `SAME_BOUND`, plus the step's bound, minus the bound of a
/// step in the block.
const TRIVIAL: u8 = 0;
const NUMBER: u8 = 1;
const AGAIN: u8 = 2;
const SAME_BOUND: u8 = 64;

/// A rank below this is one byte. For any other, the byte is this plus its high byte.
const SHORT_RANKS: usize = 128;

/// How many rules a version numbers.
fn rules(version: Version) -> u8 {
    match version {
        Version::One => 3,
        Version::Two => 4,
        Version::Three => 8,
    }
}

/// How many of the columns a version stores.
fn stored(version: Version) -> usize {
    match version {
        Version::One => TREES,
        Version::Two => CHANNELS,
        Version::Three => COLUMNS,
    }
}

/// The first of the columns for a rule's premises.
fn group(rule: &Rule) -> usize {
    GROUPS + GROUP * usize::from(matches!(rule, Rule::Successors | Rule::Layers))
}

/// For each step of a block, the first premise that names it for a goal of its width.
struct Uses {
    first: u32,
    uses: Vec<Option<Use>>,
}

impl Uses {
    fn new(first: u32, steps: usize) -> Self {
        Self { first, uses: vec![None; steps] }
    }

    /// Notes the premises of the step at this place. Steps are noted from the last to the first.
    fn note(&mut self, steps: &[Step], user: usize, goals: &[Goal]) {
        for (premise, goal) in steps[user].premises.iter().zip(goals).rev() {
            if let &Premise::Step { step, complement, permutation } = premise
                && let place = step.wrapping_sub(self.first) as usize
                && place < user
                && usize::from(steps[place].width) == steps[user].goal_width()
            {
                self.uses[place] = Some(Use { user, origin: goal.origin, complement, permutation });
            }
        }
    }

    /// What the set at this place lies within, once all later steps are noted and if they are true.
    fn forecast(&self, steps: &[Step], place: usize) -> Option<Vec<u64>> {
        self.uses[place].map(|first| first.largest_set(&steps[first.user]))
    }
}
