//! The goals of the forest rule and the touch rule, and the cheapest way to make them suffice.
//!
//! The forest of k trees proves the bound b once one goal is granted b, or the sum of 2^granted
//! over the goals passes k 2^(b-1). The touch rule needs one goal that is granted b-1, of a channel
//! that varies. Sorting has k = 1, which is the huffman rule, and there any second goal does as
//! much. A proof costs several times more for each comparator that its bound comes closer to the
//! truth, so a plan lifts the goals that the estimates leave the most slack for.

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
        (-(self.ease(target) + DOUBLING_EASE * i32::from(bound)) as f32 / DOUBLING_EASE as f32)
            .exp2()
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
}

/// A bound for each goal, which together prove the rule's bound.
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
    match bound.checked_sub(granted + 1) {
        Some(short) => HALF >> short.min(40),
        None => 2 * MAX_WIDTH as u64 * HALF,
    }
}

/// How many trees the forest rule needs for this set.
#[inline]
pub fn trees(set: &Set, end: End) -> usize {
    if set.has_ends() { 1 } else { set.nearest_layer(end).unwrap_or(1) }
}

impl Goals {
    pub const NONE: Self = Self { list: Vec::new(), trees: 1 };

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
        Self { list, trees }
    }

    /// Reads the memo, and returns the bound that the rule proves so far.
    #[inline]
    pub fn refresh(&mut self, knowledge: &Knowledge) -> u8 {
        for goal in &mut self.list {
            goal.known = goal.known.and(knowledge.known(&goal.position));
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
    pub fn outlast(&self, (i, j): Comparator, bound: u8) -> bool {
        let (mut others, mut own) = (0, 0);
        for Goal { channel, known, .. } in &self.list {
            match *channel == i || *channel == j {
                true => own = own.max(share(known.lower + 1, bound)),
                false => others += share(known.lower, bound),
            }
        }
        others + own > self.trees as u64 * HALF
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
    pub fn plan(&self, bound: u8) -> Option<Plan> {
        let plans = self.touch_plan(bound).into_iter().chain(self.forest_plan(bound));
        plans.min_by(|a, b| a.cost.total_cmp(&b.cost))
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
        // A goal that the touch rule takes would do alone if it came any closer.
        let upper = |goal: &Goal| {
            goal.known.upper.min(if goal.varies { bound.saturating_sub(2) } else { bound })
        };
        let (goals, short) = (&self.list, self.trees as u64 * HALF);
        let share = |target: u8| share(target, bound);
        if goals.iter().map(|goal| share(upper(goal))).sum::<u64>() <= short {
            return None;
        }
        let (mut targets, mut eases, mut sum) = ([0; MAX_WIDTH], [i32::MIN; MAX_WIDTH], 0);
        for (g, goal) in goals.iter().enumerate() {
            let (lower, upper): (u8, u8) = (goal.known.lower, upper(goal));
            targets[g] = bound.saturating_sub(PLAN_DEPTH).min(upper).max(lower);
            eases[g] = if targets[g] < upper { goal.ease(targets[g]) } else { i32::MIN };
            sum += share(targets[g]);
        }
        let step = |target: u8| share(target) - share(target - 1);
        while sum <= short {
            // The low bits say which goal it is.
            let keys = eases.iter().zip(0..).map(|(&ease, g)| ease.max(-1 << 20) << 4 | g);
            let easiest = keys.max().unwrap_or(0) as usize % MAX_WIDTH;
            targets[easiest] += 1;
            sum += step(targets[easiest]);
            let is_open = targets[easiest] < upper(&goals[easiest]);
            eases[easiest] = if is_open { eases[easiest] - 100 } else { i32::MIN };
        }
        // The last lift may have made earlier ones needless.
        while let Some(hardest) = (0..goals.len())
            .filter(|&g| targets[g] > goals[g].known.lower && sum - step(targets[g]) > short)
            .min_by_key(|&g| goals[g].ease(targets[g]))
        {
            sum -= step(targets[hardest]);
            targets[hardest] -= 1;
        }
        let mut plan = Plan { targets, cost: 0.0 };
        plan.cost = plan.open(self).map(|(g, target)| goals[g].cost(target, bound)).sum();
        Some(plan)
    }
}

impl Plan {
    /// The places of the goals that are still to be lifted, with their targets.
    fn open(&self, goals: &Goals) -> impl Iterator<Item = (usize, u8)> {
        let targets = self.targets.into_iter().enumerate();
        targets
            .zip(&goals.list)
            .filter(|((_, t), goal)| *t > goal.known.lower)
            .map(|(open, _)| open)
    }

    /// The goal to prove next: the likeliest to fail, of those that no other thread is at.
    pub fn next(&self, goals: &Goals, knowledge: &Knowledge) -> Option<(usize, u8)> {
        self.open(goals).min_by_key(|&(place, target)| {
            let goal = &goals.list[place];
            (knowledge.is_busy(goal.position.key), goal.ease(target))
        })
    }
}
