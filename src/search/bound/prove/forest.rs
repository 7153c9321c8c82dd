//! The goals of the forest rule and the touch rule, and the cheapest way to make them suffice.
//!
//! The forest of k trees proves the bound b once one goal is granted b, or the sum of 2^granted
//! over the goals passes k 2^(b-1). The touch rule needs one goal that is granted b-1, of a channel
//! that varies. Sorting has k = 1, which is the huffman rule, and there any second goal does as
//! much. A proof costs several times more for each comparator that its bound comes closer to the
//! truth, so a plan lifts the goals that the estimates leave the most slack for.

use std::hint::select_unpredictable;

use crate::search::bound::memory::{Knowledge, Known};
use crate::search::bound::position::{Comparator, Position};
use crate::search::bound::tuning::{DOUBLING_EASE, ESTIMATE_WEIGHT, PLAN_DEPTH};
use crate::sets::{End, MAX_WIDTH, Reduced, Set, channels};

pub struct Goal {
    pub channel: usize,
    /// Whether the touch rule takes it.
    pub varies: bool,
    pub position: Position,
    pub known: Known,
}

impl Goal {
    /// How easily the goal should reach `target`, in hundredths of a comparator and plus a
    /// constant.
    fn ease(&self, target: u8) -> i32 {
        self.position.estimate * ESTIMATE_WEIGHT / 100 - 100 * i32::from(target)
    }

    /// In proportion to the work that `target` should take. The `bound` keeps the power in range.
    fn cost(&self, target: u8, bound: u8) -> f32 {
        let doublings: i32 = -(self.ease(target) + DOUBLING_EASE * i32::from(bound));
        // The bits of a float are its logarithm, near enough.
        let logarithm: i32 = (doublings * 128 / DOUBLING_EASE).clamp(-100 << 7, 100 << 7);
        f32::from_bits(((logarithm + (127 << 7)) as u32) << 16)
    }

    /// What the touch rule proves with it.
    pub fn touched(&self) -> u8 {
        if self.varies { self.known.lower + 1 } else { 0 }
    }
}

/// The goals for one end.
pub struct Goals {
    /// In order of channel.
    pub list: Vec<Goal>,
    /// The fewest that the set allows, which asks the least of the goals.
    pub trees: usize,
    /// The latest plan, and whether nothing has been learnt since.
    plan: Option<Plan>,
    is_planned: bool,
}

/// A bound for each goal, which together prove the rule's bound.
#[derive(Clone, Copy)]
pub struct Plan {
    targets: [u8; MAX_WIDTH],
    /// In proportion to the work that the plan should take.
    pub cost: f32,
}

/// What the forest of so many `trees` proves from these bounds.
#[inline]
pub fn combined(trees: usize, bounds: impl Iterator<Item = u8>) -> u8 {
    let (mut sum, mut all) = (0u128, 1u64);
    for bound in bounds {
        (sum, all) = (sum + u128::from(1u64 << bound), all | 1 << bound);
    }
    let Some(below) = sum.checked_sub(1) else { return 0 };
    // The least b for which trees << b reaches the sum is one of two.
    let least = below.max(1).ilog2().saturating_sub(trees.ilog2());
    (least + u32::from((trees as u128) << least < sum)).max(all.ilog2()) as u8
}

/// The share of a goal that is one short of the bound. The shares must pass this for each tree.
const HALF: u64 = 1 << 40;

/// What a goal that is granted so much adds towards `bound`. One that reaches it does alone. A
/// share that would be below 1 counts as 1, which changes no sum's verdict: at most 16 goals cannot
/// close a gap of 40 binary places.
#[inline]
fn share(granted: u8, bound: u8) -> u64 {
    static SHARES: [u64; 256] = {
        let (mut shares, mut short): ([u64; 256], usize) = ([2 * MAX_WIDTH as u64 * HALF; _], 0);
        while short < 128 {
            shares[short] = if short < 40 { HALF >> short } else { 1 };
            short += 1;
        }
        shares
    };
    SHARES[usize::from(bound.wrapping_sub(granted + 1))]
}

/// How many trees the forest rule needs for this set.
#[inline]
pub fn trees(set: &Set, end: End) -> usize {
    if set.has_ends() { 1 } else { set.nearest_layer(end).unwrap_or(1) }
}

impl Goals {
    pub const NONE: Self = Self { list: Vec::new(), trees: 1, plan: None, is_planned: false };

    /// The goals, of which nothing is known until [`refresh`](Self::refresh).
    #[inline]
    pub fn of(set: &Set, end: End, knowledge: &Knowledge, scratch: &mut Vec<Reduced>) -> Self {
        let trees = trees(set, end);
        let (holders, varying): (u16, u16) = match trees {
            1 => (set.extremal(end), 0),
            _ => {
                let values: [u16; 2] = set.layer(end.weight(set.width(), trees)).values();
                (values[end as usize], values[0] & values[1])
            }
        };
        set.reduced_goals(end, holders, scratch);
        let mut list = Vec::with_capacity(scratch.len());
        for (reduced, channel) in scratch.drain(..).zip(channels(holders)) {
            let position = Position::of(reduced);
            knowledge.memo.prefetch(position.key);
            list.push(Goal {
                channel,
                varies: varying >> channel & 1 == 1,
                position,
                known: Known::NOTHING,
            });
        }
        Self { list, trees, ..Self::NONE }
    }

    /// Reads the memo, and returns the bound that the rule proves so far.
    #[inline]
    pub fn refresh(&mut self, knowledge: &Knowledge) -> u8 {
        for place in 0..self.list.len() {
            self.learn(place, knowledge.known(&self.list[place].position));
        }
        self.proven()
    }

    pub fn proven(&self) -> u8 {
        let forest: u8 = combined(self.trees, self.list.iter().map(|goal| goal.known.lower));
        match self.trees {
            1 => forest,
            _ => self.list.iter().map(Goal::touched).fold(forest, u8::max),
        }
    }

    /// Whether what is known of the goals shows that the set needs `bound - 1` after a comparator.
    ///
    /// The comparator takes at most one off the goal of another channel. Of its own two channels,
    /// the one that gets the end's value has a goal that holds both of theirs.
    pub fn outlast(&self, bound: u8) -> impl Fn(Comparator) -> bool + use<> {
        let (mut as_other, mut as_own): ([u64; MAX_WIDTH], [u64; MAX_WIDTH]) = Default::default();
        for &Goal { channel, known, .. } in &self.list {
            as_other[channel] = share(known.lower, bound);
            as_own[channel] = share(known.lower + 1, bound);
        }
        let (all, short): (u64, u64) = (as_other.iter().sum(), self.trees as u64 * HALF);
        move |(i, j)| all - as_other[i] - as_other[j] + as_own[i].max(as_own[j]) > short
    }

    /// For each channel, the others with which the touch rule shows that a comparator leaves
    /// `bound - 1`. The one that gets the end's value holds its goal, and must still vary.
    pub fn touching(&self, set: &Set, end: End, bound: u8) -> [u16; MAX_WIDTH] {
        let mut partners: [u16; MAX_WIDTH] = [0; MAX_WIDTH];
        for goal in self.list.iter().filter(|goal| goal.varies && goal.touched() + 1 >= bound) {
            let nearest: Set = set.layer(end.weight(set.width(), self.trees));
            partners[goal.channel] =
                nearest.with(end.other(), goal.channel).values()[end.other() as usize];
        }
        partners
    }

    /// The cheaper plan to prove `bound`, unless even the goals' upper bounds fall short.
    pub fn plan(&mut self, bound: u8) -> Option<Plan> {
        if !std::mem::replace(&mut self.is_planned, true) {
            let touch: Option<Plan> = (self.trees > 1).then(|| self.touch_plan(bound)).flatten();
            self.plan = match (touch, self.forest_plan(bound)) {
                (Some(touch), Some(forest)) if touch.cost <= forest.cost => Some(touch),
                (touch, forest) => forest.or(touch),
            };
        }
        self.plan
    }

    /// Adds to what is known of the goal at this place.
    #[inline]
    pub fn learn(&mut self, place: usize, news: Known) {
        let known: &mut Known = &mut self.list[place].known;
        self.is_planned &= (news.lower <= known.lower) & (news.upper >= known.upper);
        *known = known.and(news);
    }

    fn touch_plan(&self, bound: u8) -> Option<Plan> {
        let open = self
            .list
            .iter()
            .enumerate()
            .filter(|(_, goal)| goal.varies && goal.known.upper + 1 >= bound);
        let (place, goal) = open.max_by_key(|(_, goal)| goal.position.estimate)?;
        let mut targets: [u8; MAX_WIDTH] = [0; MAX_WIDTH];
        targets[place] = bound - 1;
        Some(Plan { targets, cost: goal.cost(bound - 1, bound) })
    }

    fn forest_plan(&self, bound: u8) -> Option<Plan> {
        let (goals, short): (&[Goal], u64) = (&self.list, self.trees as u64 * HALF);
        let share = |target: u8| share(target, bound);
        // For each goal: its least and its greatest target, and the ease of the target 0.
        let mut ranges: [(u8, u8, i32); MAX_WIDTH] = [(0, 0, 0); MAX_WIDTH];
        let (mut most, mut easiest): (u64, i32) = (0, i32::MIN);
        for (range, goal @ Goal { known, varies, .. }) in ranges.iter_mut().zip(goals) {
            // A goal that the touch rule takes would do alone if it came any closer.
            let upper: u8 = known.upper.min(bound.saturating_sub(2 * u8::from(*varies)));
            let least: u8 = bound.saturating_sub(PLAN_DEPTH).min(upper).max(known.lower);
            *range = (least, upper.max(least), goal.ease(0));
            (most, easiest) = (most + share(upper), easiest.max(goal.ease(0)));
        }
        if most <= short {
            return None;
        }
        let ranges: &[(u8, u8, i32)] = &ranges[..goals.len()];
        // The easiest lift comes first. Whole rounds of those take the easiest goal to `top`.
        let target = |&(least, upper, ease): &(u8, u8, i32), top: i32| {
            let behind: i32 = ((easiest - ease) as u32).div_ceil(100) as i32;
            (top - behind).max(least.into()).min(upper.into()) as u8
        };
        let sum_at = |top: i32| ranges.iter().map(|range| share(target(range, top))).sum::<u64>();
        let mut top: i32 = i32::from(bound) - 3;
        let mut sum: u64 = sum_at(top);
        while sum > short && top > 0 {
            top -= 1;
            sum = sum_at(top);
        }
        while let next = sum_at(top + 1)
            && next <= short
        {
            (top, sum) = (top + 1, next);
        }
        let mut targets: [u8; MAX_WIDTH] = [0; MAX_WIDTH];
        targets.iter_mut().zip(ranges).for_each(|(own, range)| *own = target(range, top));
        let step = |target: u8| share(target) - share(target.saturating_sub(1));
        // The low bits say which goal it is.
        let key = |g: usize, target: u8| (ranges[g].2 - 100 * i32::from(target)) << 4 | g as i32;
        while sum <= short {
            let open = |g: usize| {
                select_unpredictable(targets[g] < ranges[g].1, key(g, targets[g]), i32::MIN)
            };
            let g: usize =
                (0..ranges.len()).map(open).fold(i32::MIN, i32::max) as usize % MAX_WIDTH;
            targets[g] += 1;
            sum += step(targets[g]);
        }
        // The last lift may have made earlier ones needless.
        loop {
            let needless = |g: usize| {
                let is_needless: bool =
                    (targets[g] > goals[g].known.lower) & (sum - step(targets[g]) > short);
                select_unpredictable(is_needless, key(g, targets[g]), i32::MAX)
            };
            let hardest: i32 = (0..ranges.len()).map(needless).fold(i32::MAX, i32::min);
            if hardest == i32::MAX {
                break;
            }
            let g: usize = hardest as usize % MAX_WIDTH;
            sum -= step(targets[g]);
            targets[g] -= 1;
        }
        let cost = |(goal, target): (&Goal, u8)| {
            select_unpredictable(target > goal.known.lower, goal.cost(target, bound), 0.0)
        };
        Some(Plan { targets, cost: goals.iter().zip(targets).map(cost).sum() })
    }
}

impl Plan {
    /// The goal to prove next: the likeliest to fail, of those that no other thread is at.
    pub fn next(&self, goals: &Goals, knowledge: &Knowledge) -> Option<(usize, u8)> {
        let places = goals.list.iter().zip(self.targets).enumerate();
        let open = places.filter(|(_, (goal, target))| *target > goal.known.lower);
        let next = open.min_by_key(|&(_, (goal, target))| {
            (knowledge.is_busy(&goal.position), goal.ease(target))
        });
        next.map(|(place, (_, target))| (place, target))
    }
}
