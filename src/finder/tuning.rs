//! The finder's tuned numbers. None can make a network wrong, and `benches/build.py` measures them.
//!
//! *Work* counts about one for each comparator on a block of vectors. It stands in for time, so that
//! a search repeats. A *share* is so many of [`ALL`] trials. What has a *period* happens once in so many
//! times. The efforts are fitted to the numbers for narrow problems, and the networks of the shipped
//! certificates come of them.

use std::ops::{Range, RangeInclusive};

pub const ALL: u8 = 16;

/// What a second on one core buys. A slow core does it in half to three quarters of that.
pub const WORK_PER_SECOND: f64 = 9e7;
/// To place a comparator of a construction, to apply one to a listed vector, and to change a tail.
pub const WORK_PER_PLACED: u64 = 20;
pub const WORK_PER_READ: u64 = 4;
pub const WORK_PER_STEP: u64 = 100;
/// To look for mends, for each comparator, and to choose a thinning comparator, for each vector.
pub const WORK_PER_MENDED: u64 = 5;
pub const WORK_PER_THINNED: u64 = 30;
/// A trial that finds no head counts for a part of a walk, so that a quota ends even if all fail.
pub const FAILED_TRIALS_PER_WALK: u64 = 16;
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
/// Above [`WIDEST_OPENED`] more recipes are close, and their order shows only once the parts are searched.
pub const WIDE_PROMISING: usize = 5;
/// A wide sorter is dear to search and gains little, so its recipe may lag less.
pub const DEAR_HOPELESS_LAG: usize = 60;
/// Below this width the constructions are optimal or nearly so, and a part is not searched.
pub const NARROWEST_SEARCHED: usize = 9;
/// Up to this width, trials soon leave the constructions behind.
pub const NARROW: usize = 16;
/// Below this width, trials from random openings beat all that comes of a sorter's parts and neighbours.
/// From it on an odd sorter, with no symmetry to halve its search, *leans* on the next wider one.
pub const NARROWEST_LEANING: usize = 23;
/// Up to this width half the cores are the largest hypercube. Beyond, a grid of 24 is as good.
pub const WIDEST_CUBE_FAVOURED: usize = 24;
/// Up to this width, trials from random openings can beat a construction that sorts.
pub const WIDEST_OPENED: usize = 32;

/// Problems share the work by *weight*. This is that of the goal, and of an even part at first.
pub const FULL_WEIGHT: u64 = 256;
/// An odd part weighs less, since its trials gain less without symmetry. So does a sorter that must lose
/// two channels or more, since each costs some of its lead.
pub const ODD_DISCOUNT: u64 = 4;
pub const DISTANT_DISCOUNT: u64 = 4;
/// A part's weight has halved after so many trials without a gain.
pub const FADING: u64 = 8;
/// A goal above [`WIDEST_OPENED`] is mostly *composed*, and gains up to four times what a narrow part
/// does. Some of those take hundreds of short trials.
pub const COMPOSED_FADING: u64 = 128;
/// But a *neighbour* keeps its weight: a part at most this much smaller than the goal, as the even
/// median is than the odd.
pub const NEIGHBOUR_GAP: usize = 3;
/// The parts weigh at most so many times as much as the goal, a composed one, or a leaning one.
pub const PARTS_PER_GOAL: u64 = 2;
pub const PARTS_PER_COMPOSED: u64 = 4;
pub const LEANING_LAG: u64 = 8;
/// A goal between [`NARROW`] and [`NARROWEST_LEANING`] weighs so many times as much as its parts.
pub const MIDDLING_LEAD: u64 = 3;
/// Tiny walks must not crowd the others out of a round.
pub const MOST_TRIALS_PER_WEIGHT: u64 = 32;
/// The shares that mind depth, for the goal and for a part: few if it only breaks a tie, and under a
/// ceiling all but some, whose small networks may be flattened.
pub const TIE_BREAKING_SHARES: (u8, u8) = (3, 2);
pub const CEILING_SHARES: (u8, u8) = (15, 12);

/// The fewest and the most trials in a round. Rounds grow, to keep many cores busy.
pub const ROUND: RangeInclusive<u64> = 8..=256;
/// A round adds one part in so many to the trials so far, so its plan is never far out of date.
pub const ROUND_GROWTH: u64 = 6;
/// A walk takes so many times the cube of the size in work, and at most some hundredths of a second.
pub const WALK_FACTOR: u64 = 14;
pub const LONGEST_WALK: u64 = 16_000_000;
/// A walk under a limit on depth is so many times as long, since fewer of its steps succeed.
pub const LIMITED_WALK: u64 = 4;
/// A wide problem's walk is so many times as long again, and more on a new tail, which is judged by it.
pub const WIDE_WALK: (u64, u64) = (2, 3);
/// A problem's *patience* is this many trials, doubled for each so many comparators. The goal is given
/// up after so many times that without a gain: more if no network keeps to the depth yet.
pub const PATIENCE: (u64, usize) = (4, 4);
pub const GOAL_PATIENCE: u64 = 4;
pub const UNMET_PATIENCE: u64 = 64;
/// A part is given up so many times sooner, unless it is a narrow one of a composed goal.
pub const PART_IMPATIENCE: u64 = 16;
/// The share that begins with a random opening, on a narrow problem and on a wider one.
pub const OPENING_SHARES: (u8, u8) = (5, 6);
/// A new tail on an old head is so many times rarer than that. A good wide head is worth more tries.
pub const REGROWTH_RARITY: (u8, u8) = (3, 2);

/// How many lineages a problem keeps.
pub const MAX_LINEAGES: usize = 48;
/// What a comparator above the wanted depth counts for, in comparators.
pub const DEPTH_PRICE: usize = 2;
/// If depth only breaks a tie, a comparator counts for more layers than lineages differ by.
pub const SIZE_PRICE: usize = 16;
/// The larger a network is, in steps of this size, the sooner its lineage makes way for others.
pub const AGEING: usize = 36;
/// A lineage is drawn as if it were up to this much worse, in [`UNIT`]s of a comparator.
pub const DRAW_NOISE: usize = 24;
/// A wide construction is a deep local minimum, which would starve the lineages from openings. So it
/// begins as if it had had this many trials.
pub const CONSTRUCTION_AGE: u32 = 7;

/// A head leaves from 2^7 to 2^13 vectors: fewer leave nothing to change, and more slow each step.
pub const HEAD_BITS: RangeInclusive<u32> = 7..=13;
/// On a wide problem the last layers alone take hundreds, and a grid leaves thousands.
pub const WIDE_HEAD_BITS: RangeInclusive<u32> = 9..=14;
/// On its way a head first keeps each cluster to so many times its vectors, or to a size that costs
/// nothing. The comparators within the clusters then come before those that multiply them.
pub const CLUSTER_SLACK: usize = 4;
pub const CHEAP_CLUSTER: usize = 1 << 11;
/// The period of a tail that gives up its symmetry, which may save a single comparator.
pub const UNFOLDING_PERIOD: u8 = 6;
/// The period of an opening without symmetry: narrow optima often lack it, and wide walks need it.
pub const LOPSIDED_PERIODS: (u8, u8) = (2, 32);
/// The period of a sparse opening where one suits, and elsewhere. It suits selections, shallow networks,
/// and sorters up to this width, whose best do not begin with a hypercube.
pub const SPARSE_PERIODS: (u8, u8) = (2, 6);
pub const WIDEST_SPARSE: usize = 12;
/// The most vectors that an opening may leave, and those above which it goes on greedily.
pub const OPENING_VECTORS: usize = 40_000;
pub const GREEDY_VECTORS: usize = 1 << 11;
/// The widest level of an opening that may get greedy comparators, and the most pairs of one that stops.
pub const GREEDY_WIDTH: usize = 9;
pub const WIDEST_STOP: usize = 6;
/// Above this width a new tail that does not thin begins with greedy comparators, not with random ones.
pub const WIDEST_RANDOM: usize = 20;
/// A thinning tail takes a comparator that gains less than the best by at most one part in so many.
/// It only varies the choice among near equals: with more noise the tail loses the symmetries.
pub const THINNING_NOISE: u64 = 64;
/// How many random inputs tell which channels hold the larger values.
pub const SAMPLES: usize = 200;

/// The share of a wide sorter's openings that is nested, and of those the share with a twisted core.
pub const NESTED_SHARE: u8 = 13;
pub const TWISTED_SHARE: u8 = 11;
/// A wider satellite would leave too many vectors.
pub const WIDEST_SATELLITE: usize = 12;
/// So many draws nearly always hold one of the best satellites of a size.
pub const SATELLITE_DRAWS: usize = 16;
/// The satellites that are matched with the core, and the share of them. For others a walk does better.
pub const MATCHED: RangeInclusive<usize> = 3..=6;
pub const MATCHED_SHARE: u8 = 14;
/// A matching settles within so many steps for each comparator. New ones are tried until they have read
/// so many vectors, which takes a fraction of a walk.
pub const MATCHING_STEPS: usize = 24;
pub const MATCHING_READS: u64 = 2_000_000;

/// What a comparator costs in a walk.
pub const UNIT: usize = 16;
/// Once in so many steps the cost may rise by [`CLIMB`], until it is [`BAND`] above the lowest.
pub const CLIMB_PERIOD: usize = 300;
pub const CLIMB: usize = 2 * UNIT;
pub const BAND: usize = 4 * UNIT;
/// What a comparator costs on top if it lies too deep, and by how much the cost may rise in every other
/// step. Each walk draws one pair. At high prices a walk freezes before it is small.
pub const PRICES: [(usize, usize); 4] = [(2, 1), (4, 1), (8, 2), (16, 2)];
/// The vectors in a block of a narrow problem, which has few.
pub const NARROW_LANES: usize = 256;
/// The period of a step with two changes, in a walk that only appends.
pub const DOUBLE_PERIOD: usize = 6;
/// Above this width a walk inserts comparators. Up to it, the faster steps that append do as well.
pub const WIDEST_APPENDING: usize = 13;
/// Such a walk climbs by one orbit, with one of these periods: short tails like it hot, and long ones cold.
pub const INSERTING_PERIODS: [usize; 4] = [16, 32, 64, 128];
/// The period of a step that only moves one comparator, and of one that appends all the same.
pub const REMOVAL_PERIOD: usize = 2;
pub const APPENDING_PERIOD: usize = 2;
/// So many mends are tested. If they spoil other vectors, so do most of the rest.
pub const MENDS_TRIED: usize = 2;
/// By how much a path weighs more for each comparator: enough that a layer outweighs most changes in the
/// number of paths. With two ways into a comparator, a layer then adds about this lateness.
pub const PATH_GROWTH: f64 = 32.0;
pub const LATENESS_PER_LAYER: usize = 6 * UNIT;
/// By how much the lateness may rise in every other step.
pub const LATENESS_HEAT: usize = 4;
