//! The finder's tuned numbers. None can make a network wrong, and `benches/build.py` measures them.
//!
//! *Work* counts about one for each comparator on a block of vectors. It stands in for time, so that
//! a search repeats. A *share* is so many of [`ALL`] trials.

use std::ops::{Range, RangeInclusive};

pub const ALL: u8 = 16;

/// What a second on one core buys. A slow core does it in half to three quarters of that.
pub const WORK_PER_SECOND: f64 = 9e7;
/// To place a comparator of a construction, to apply one to a listed vector, and to change a tail.
pub const WORK_PER_PLACED: u64 = 20;
pub const WORK_PER_READ: u64 = 4;
pub const WORK_PER_STEP: u64 = 100;
/// The least that reaches what each [`Effort`](super::Effort) promises. The first is doubled for
/// each channel, and the second holds from 10 channels on.
pub const QUICK_WORK: (u64, u64) = (8_000, 20_000_000);
pub const NORMAL_WORK: u64 = 120_000_000;
pub const THOROUGH_WORK: u64 = 2_000_000_000;
/// To lower a proven network's depth: times the cube of its size, or from a size on a fixed amount,
/// which does not show beside such a proof.
pub const FLATTENING_WORK: (u64, usize, u64) = (500, 30, 150_000_000);

/// The sorters that are also tried as a wider one without a channel, up to a multiple of four.
pub const NARROWED: Range<usize> = 13..64;
/// What a layer may be worth, in comparators, when depth matters.
pub const LAYER_PRICES: [usize; 4] = [0, 1, 4, 1 << 12];
/// So many of the best recipes have their parts searched, unless they lag by one part in so many.
pub const PROMISING: usize = 3;
pub const HOPELESS_LAG: usize = 25;
/// Below this width the constructions are optimal or nearly so, and a part is not searched.
pub const NARROWEST_SEARCHED: usize = 9;
/// Up to this width, trials soon leave the constructions behind.
pub const NARROW: usize = 16;
/// Below this width, trials from random openings beat all that comes of a sorter's parts and neighbours.
pub const NARROWEST_LEANING: usize = 23;
/// Up to this width, trials from random openings can beat a construction that sorts.
pub const WIDEST_OPENED: usize = 32;

/// The fewest and the most trials in a round. Rounds grow, to keep many cores busy.
pub const ROUND: RangeInclusive<u64> = 8..=256;
/// A round adds one part in so many to the trials so far, so its plan is never far out of date.
pub const ROUND_GROWTH: u64 = 6;
/// A walk takes so many times the cube of the size in work, and at most about a twelfth of a second.
pub const WALK_FACTOR: u64 = 14;
pub const LONGEST_WALK: u64 = 16_000_000;
/// A walk under a limit on depth is so many times as long, since fewer of its steps succeed.
pub const LIMITED_WALK: u64 = 4;
/// A problem's *patience* is this many trials, doubled for each so many comparators. The goal is given
/// up after so many times that without a gain: more if no network keeps to the depth yet.
pub const PATIENCE: (u64, usize) = (4, 4);
pub const GOAL_PATIENCE: u64 = 4;
pub const UNMET_PATIENCE: u64 = 64;
/// The share that begins with a random opening, on a narrow problem and on a wider one.
pub const OPENING_SHARES: (u8, u8) = (5, 6);

/// How many lineages a problem keeps.
pub const MAX_LINEAGES: usize = 48;
/// What a comparator above the wanted depth counts for, in comparators.
pub const DEPTH_PRICE: usize = 2;
/// The larger a network is, in steps of this size, the sooner its lineage makes way for others.
pub const AGEING: usize = 36;
/// A lineage is drawn as if it were up to this much worse, in [`UNIT`]s of a comparator.
pub const DRAW_NOISE: usize = 24;
/// A wide construction is a deep local minimum, which would starve the lineages from openings. So it
/// begins as if it had had this many trials.
pub const CONSTRUCTION_AGE: u32 = 7;

/// A head leaves from 2^7 to 2^13 vectors: fewer leave nothing to change, and more slow each step.
pub const HEAD_BITS: RangeInclusive<u32> = 7..=13;
/// The most vectors that an opening may leave, and those above which it goes on greedily.
pub const OPENING_VECTORS: usize = 40_000;
pub const GREEDY_VECTORS: usize = 1 << 11;
/// The widest level of an opening that may get greedy comparators, and the most pairs of one that stops.
pub const GREEDY_WIDTH: usize = 9;
pub const WIDEST_STOP: usize = 6;
/// Above this width a new tail begins with greedy comparators, and not with random ones.
pub const WIDEST_RANDOM: usize = 20;
/// How many random inputs tell which channels hold the larger values.
pub const SAMPLES: usize = 200;

/// What a comparator costs in a walk.
pub const UNIT: usize = 16;
/// Once in so many steps the cost may rise by [`CLIMB`], until it is [`BAND`] above the lowest.
pub const CLIMB_PERIOD: usize = 300;
pub const CLIMB: usize = 2 * UNIT;
pub const BAND: usize = 4 * UNIT;
/// What a comparator costs on top if it lies too deep, and by how much the cost may rise in every other
/// step. Each walk draws one pair. At high prices a walk freezes before it is small.
pub const PRICES: [(usize, usize); 4] = [(2, 1), (4, 1), (8, 2), (16, 2)];
/// The vectors in a block of a narrow problem. The efforts are fitted to it, and the networks of the
/// shipped certificates come of it.
pub const NARROW_LANES: usize = 256;
/// One step in so many makes two changes.
pub const DOUBLE_PERIOD: usize = 6;
