//! The goals of the huffman rule, and the cheapest way to make them add up.
//!
//! The rule proves the bound b once the sum of 2^granted over the goals passes 2^(b-1). A proof costs
//! several times more for each comparator that its bound comes closer to the truth, so a plan lifts
//! the goals that the estimates leave the most room for.

use super::knowledge::Knowledge;
use super::memo::Known;
use super::position::Position;
use crate::sets::{End, MAX_WIDTH, Set, channels};

pub struct Goal {
    pub channel: usize,
    pub position: Position,
    pub known: Known,
}

impl Goal {
    /// How easily the goal should reach `target`, in hundredths of a comparator and plus a constant.
    /// The estimate counts only by half: it is rough, and a higher target adds more to the sum.
    fn slack(&self, target: u8) -> i32 {
        self.position.estimate * 54 / 100 - 100 * i32::from(target)
    }
}

/// The goals for one end, in order of channel.
pub struct Goals(pub Vec<Goal>);

/// A bound for each goal, which together prove the rule's bound.
pub struct Plan {
    targets: [u8; MAX_WIDTH],
    /// In proportion to the work that the plan should take.
    pub cost: f64,
}

/// What the rule proves from these bounds.
pub fn combined(bounds: impl Iterator<Item = u8>) -> u8 {
    bounds.map(|bound| 1u128 << bound).sum::<u128>().next_power_of_two().ilog2() as u8
}

impl Goals {
    pub const NONE: Self = Self(Vec::new());

    /// The goals, of which nothing is known until [`refresh`](Self::refresh).
    #[inline]
    pub fn of(set: &Set, end: End, knowledge: &Knowledge) -> Self {
        let extremal = set.extremal(end);
        let mut goals = Vec::with_capacity(extremal.count_ones() as usize);
        for channel in channels(extremal) {
            let position = Position::goal(set, end, channel);
            knowledge.memo.prefetch(position.key);
            goals.push(Goal { channel, position, known: Known::NOTHING });
        }
        Self(goals)
    }

    /// Reads the memo, and returns the bound that the rule proves so far.
    #[inline]
    pub fn refresh(&mut self, knowledge: &Knowledge) -> u8 {
        for goal in &mut self.0 {
            goal.known = goal.known.and(knowledge.known(&goal.position));
        }
        self.proven()
    }

    pub fn proven(&self) -> u8 {
        combined(self.0.iter().map(|goal| goal.known.lower))
    }

    /// A plan to prove `bound`, unless even the goals' upper bounds fall short.
    pub fn plan(&self, bound: u8) -> Option<Plan> {
        let (goals, half) = (&self.0, 1u128 << (bound - 1));
        let mut targets = [0; MAX_WIDTH];
        let mut sum = 0u128;
        for (target, Goal { known, .. }) in targets.iter_mut().zip(goals) {
            *target = bound.saturating_sub(7).min(known.upper).max(known.lower);
            sum += 1 << *target;
        }
        while sum <= half {
            let open = (0..goals.len()).filter(|&g| targets[g] < goals[g].known.upper);
            let easiest = open.max_by_key(|&g| goals[g].slack(targets[g]))?;
            sum += 1 << targets[easiest];
            targets[easiest] += 1;
        }
        // The last lift may have made earlier ones needless.
        while let Some(hardest) = (0..goals.len())
            .filter(|&g| targets[g] > goals[g].known.lower && sum - (1 << (targets[g] - 1)) > half)
            .min_by_key(|&g| goals[g].slack(targets[g]))
        {
            targets[hardest] -= 1;
            sum -= 1 << targets[hardest];
        }
        let mut plan = Plan { targets, cost: 0.0 };
        // Half a comparator less slack doubles the work.
        let cost = |(g, target): (usize, u8)| (f64::from(-goals[g].slack(target)) / 50.0).exp2();
        plan.cost = plan.open(self).map(cost).sum();
        Some(plan)
    }
}

impl Plan {
    /// The places of the goals that are still to be lifted, with their targets.
    fn open(&self, goals: &Goals) -> impl Iterator<Item = (usize, u8)> {
        let targets = self.targets.into_iter().enumerate();
        targets.zip(&goals.0).filter(|((_, t), goal)| *t > goal.known.lower).map(|(open, _)| open)
    }

    /// The goal to prove next: the likeliest to fail, of those that no other thread is at.
    pub fn next(&self, goals: &Goals, knowledge: &Knowledge) -> Option<(usize, u8)> {
        self.open(goals).min_by_key(|&(place, target)| {
            let goal = &goals.0[place];
            (knowledge.is_busy(&goal.position), goal.slack(target))
        })
    }
}
