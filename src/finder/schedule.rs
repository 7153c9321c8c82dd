//! Which problems get trials, and of what kind. The *goal* is the problem that was asked for.

use super::depth::Depth;
use super::outputs::WIDEST_LISTED;
use super::recipe::Shape;
use super::tuning::*;
use super::walk::Manner;

/// What a search is for.
#[derive(Clone, Copy)]
pub enum Aim {
    /// The fewest comparators.
    Size,
    /// The fewest comparators, and then the fewest layers.
    SizeThenDepth,
    /// Fewer layers than the smallest network has, at its size.
    Shallower,
    /// The fewest comparators in so many layers.
    Depth(usize),
}

/// What the schedule knows of a problem.
#[derive(Clone, Copy)]
pub struct Status<'a> {
    pub shape: &'a Shape,
    /// The size of its smallest network.
    pub size: usize,
    /// The trials since it last improved.
    pub stale: u64,
}

impl Status<'_> {
    /// How many trials without a gain are a lot.
    pub fn patience(self) -> u64 {
        PATIENCE.0 << (self.size / PATIENCE.1).min(u32::BITS as usize)
    }
}

/// Whether a part is worth trials. A construction is hard to beat for a few channels, for two runs, and
/// for a wide merge.
pub fn is_searched(part: &Shape) -> bool {
    let widest: usize = if part.is_free() { WIDEST_LISTED } else { NARROW };
    part.runs.len() > 2 && (NARROWEST_SEARCHED..=widest).contains(&part.width())
}

/// The weight of a part in the work for a goal of this shape and size.
pub fn part_weight(part: Status, goal: &Shape, goal_size: usize) -> u64 {
    let width: usize = part.shape.width();
    let own: u64 = if width.is_multiple_of(2) { FULL_WEIGHT } else { FULL_WEIGHT / ODD_DISCOUNT };
    if part.size + NEIGHBOUR_GAP >= goal_size {
        let is_distant: bool =
            goal.width() > NARROW && (goal.width() + 2..WIDEST_OPENED).contains(&width);
        return if is_distant { own / DISTANT_DISCOUNT } else { own };
    }
    let (weight, fading): (u64, u64) = match goal.width() > WIDEST_OPENED && width <= NARROW {
        true => (FULL_WEIGHT, COMPOSED_FADING),
        false if part.stale > part.patience() / PART_IMPATIENCE => return 0,
        false => (own, FADING),
    };
    if part.stale > part.patience() { 0 } else { (weight * fading / (fading + part.stale)).max(1) }
}

/// The weight of the goal beside that of all its parts.
pub fn goal_weight(goal: &Shape, parts: u64) -> u64 {
    let width: usize = goal.width();
    if width > WIDEST_OPENED {
        FULL_WEIGHT.max(parts / PARTS_PER_COMPOSED)
    } else if width >= NARROWEST_LEANING && width % 2 == 1 && goal.is_sorting() {
        parts / LEANING_LAG + 1
    } else if (NARROW + 1..NARROWEST_LEANING).contains(&width) {
        FULL_WEIGHT.max(parts * MIDDLING_LEAD)
    } else {
        FULL_WEIGHT.max(parts / PARTS_PER_GOAL)
    }
}

/// How many trials a unit of weight buys: more for a small network, whose walks are short.
pub fn trials_per_weight(size: usize) -> u64 {
    (LONGEST_WALK / walk_work(size)).min(MOST_TRIALS_PER_WEIGHT)
}

/// The share of the trials that mind depth.
pub fn depth_share(aim: Aim, is_goal: bool) -> u8 {
    let (goal, part): (u8, u8) = match aim {
        Aim::Size => (0, 0),
        Aim::SizeThenDepth => TIE_BREAKING_SHARES,
        Aim::Depth(_) => CEILING_SHARES,
        Aim::Shallower => (ALL, ALL),
    };
    if is_goal { goal } else { part }
}

/// The share of the trials that start from a random opening.
pub fn opening_share(shape: &Shape, depth: Depth) -> u8 {
    match shape.width() {
        // A new network is seldom as small as the best, so its depth is of no use.
        _ if depth == Depth::Second => 0,
        ..=NARROW => OPENING_SHARES.0,
        width if width <= WIDEST_OPENED || !shape.makes_every_cut() => OPENING_SHARES.1,
        _ => 0,
    }
}

/// How to walk on a problem, from a tail that is new or has been walked on.
pub fn manner(problem: Status, aim: Aim, depth: Depth, is_new: bool) -> Manner {
    let width: usize = problem.shape.width();
    let limited: u64 = if matches!(depth, Depth::Within(_)) { LIMITED_WALK } else { 1 };
    let wide: u64 = match (width > NARROW, is_new) {
        (false, _) => 1,
        (true, false) => WIDE_WALK.0,
        (true, true) => WIDE_WALK.1,
    };
    // The efforts, which have the other aims, are fitted to walks that append.
    let appends: usize = if matches!(aim, Aim::SizeThenDepth) { WIDEST_APPENDING } else { NARROW };
    let work: u64 = (walk_work(problem.size) * limited).min(LONGEST_WALK) * wide;
    Manner { depth, inserts: width > appends, work }
}

/// The work of a plain walk among networks of about this size, which may be 0.
fn walk_work(size: usize) -> u64 {
    ((size as u64 + 2).pow(3) * WALK_FACTOR).min(LONGEST_WALK / 2)
}
