//! The tuned numbers of the search for depth. Any other values give the same answers, more slowly.

use std::time::Duration;

use crate::finder::Effort;
use crate::sets::Set;

// Prefixes.

/// A set is worth a layer of prefixes if, on average, so many of its comparators do the same. A
/// merge has at most 4, and would keep thousands of prefixes.
pub const SYMMETRIC: usize = 5;
/// A third layer would make thousands of prefixes of each.
pub const PREFIX_LAYERS: usize = 2;
/// Before it lists so many layers, the search gives the solver one conflict to do without them.
/// That takes about as long.
pub const GOALS_PER_CONFLICT: u64 = 512;
/// What a goal of the layers rule takes while its step is written.
pub const BYTES_PER_GOAL: u64 = 64;

// Groups.

/// A group keeps in common at least this share of the smallest prefix. For 13 channels a refutation
/// then takes twice as long as that prefix's own. At 71 it takes over six times as long, or there is a
/// network.
pub const COMMON_PERCENT: usize = 75;
/// How often a renaming starts again from a random change: for a group's first prefix, for another
/// one, and for that again each time that the group has grown. Three times as many gain 2%.
pub const FIRST_KICKS: usize = 30;
pub const KICKS: usize = 12;
pub const LATER_KICKS: usize = 2;
/// Fewer seldom get past a pair of channels that belong together.
pub const EXCHANGES_PER_KICK: usize = 3;
/// A vector in common counts once more for each so many channels that its window lacks.
pub const WINDOW_STEP: usize = 3;

// The solver.

/// How many vectors it gets when its network fails. Fewer leave a smaller set, which serves more
/// prefixes, and take more rounds.
pub const VECTORS_AT_ONCE: usize = 2;
/// What a conflict leaves of each variable's activity. MiniSat's 0.95 takes a sixth more conflicts.
pub const DECAY: f64 = 0.99;
/// After this many conflicts, some hundredths of a second, it looks whether to stop.
pub const WATCHED: u32 = 256;

// A run.

/// The longest wait for a verdict, after which the ranks gather, and look at the clock and the memory.
pub const PAUSE: Duration = Duration::from_millis(20);
/// With more inputs than this a selection may not end. The median of 12 has 1,584, and that of 13
/// has 3,432.
pub const MOST_VECTORS: usize = 2048;

/// How hard the finder looks before the solver does: the more inputs, the more a miss costs.
pub fn effort(set: &Set) -> Effort {
    match set.len() {
        ..=2048 => Effort::Quick,
        2049..=8192 => Effort::Normal,
        _ => Effort::Thorough,
    }
}
