//! The steps of the forest rule and the touch rule: their goals, and what grants those their bounds.

use super::SecondPass;
use super::directory::Written;
use super::fitted::{Citation, Fitted};
use super::union::{self, Grant};
use crate::certificate::Premise;
use crate::search::bound::memory::Known;
use crate::search::bound::position::Position;
use crate::search::bound::prove::{Goal, Goals, Halt, combined};
use crate::search::way::Way;
use crate::sets::{End, Set};

impl SecondPass<'_> {
    /// A new step for a position that its goals prove, with as few of them as will do.
    pub(super) fn forest_step(&self, position: &Position, bound: u8) -> Result<Written, Halt> {
        let (set, mut ends) = (&position.set, [Goals::NONE; 2]);
        let place = self.with_prover(|prover| {
            ends[0] = prover.goals(set, End::Max);
            if ends[0].refresh(self.knowledge) < bound {
                ends[1] = prover.goals(set, End::Min);
                ends[1].refresh(self.knowledge);
            }
            prover.lift_goals(&mut ends, bound, i32::MIN)
        });
        let Some(place) = place? else {
            // Only the derivation that an earlier run built on can have put this in the memo.
            let known = self.with_prover(|prover| prover.decide(position, bound, None))?;
            let lemma = known.lemma.ok_or_else(|| self.contradiction())?;
            return self.lemma_step((set.width(), known.lower), lemma);
        };
        let (end, Goals { list: goals, trees, .. }) = (End::BOTH[place], &mut ends[place]);
        goals.sort_by_key(|goal| (std::cmp::Reverse(goal.known.lower), goal.position.estimate));
        let touching = goals.iter().filter(|goal| goal.touched() >= bound);
        if let Some(&Goal { channel, .. }) = touching.max_by_key(|goal| goal.position.estimate) {
            let grant: Grant = self.grant(&set.goal(end, channel), bound - 1)?;
            return self.write(union::touch(set, end, channel, grant));
        }
        let mut grants: Vec<(usize, Grant)> = Vec::new();
        for &Goal { channel, known: Known { lower, .. }, .. } in &*goals {
            let granted = || grants.iter().map(|(_, grant)| grant.bound);
            if !grants.is_empty() && combined(*trees, granted()) >= bound {
                break;
            }
            // Where the sum is just 2^(bound - 1), any goal at all tips it over.
            let tips = combined(*trees, granted().chain([0])) >= bound;
            let is_shared = goals.len() > 1 && (*trees == 1 || lower < bound);
            let wanted = if tips { 0 } else { lower.min(bound - u8::from(is_shared)) };
            grants.push((channel, self.grant(&set.goal(end, channel), wanted)?));
        }
        grants.sort_by_key(|&(channel, _)| channel);
        self.write(union::step(set, end, grants))
    }

    /// Grants at least `bound` to a goal of the forest rule.
    fn grant(&self, goal: &Set, bound: u8) -> Result<Grant, Halt> {
        // The two ends are in every goal of sorting, and the rule finds its channel by one of them.
        let mut needed = Set::empty(goal.width());
        if goal.has_ends() {
            End::BOTH.iter().for_each(|end| needed.insert(end.start(goal.width())));
        }
        if bound <= 1 {
            let needed = if bound == 0 { needed } else { goal.clone() };
            return Ok(Grant { premise: Premise::Trivial, bound, needed });
        }
        let fitted = self.step(goal, goal.reduced(), bound)?;
        needed.add(&fitted.image);
        Ok(Grant { premise: fitted.citation.premise(), bound: fitted.citation.bound, needed })
    }

    /// The forest step with a single goal, for a set that has a settled channel. It has the maximum
    /// on its top channel, and serves all the sets that rest on the same narrower step.
    pub(super) fn settled_step(&self, set: &Set, bound: u8) -> Result<Fitted, Halt> {
        let (end, channel) = set.settled_channel().ok_or_else(|| self.contradiction())?;
        let (top, is_minimum) = (set.width() - 1, end == End::Min);
        let narrower = if set.has_ends() { set.clone() } else { set.unfinished() };
        let narrower = narrower.restricted(end, channel);
        let inner = self.step(&narrower, narrower.reduced(), bound)?;
        let Citation { step: premise, way: Way { complement, permutation }, .. } = inner.citation;
        let key = (premise, complement != is_minimum, 0);
        let step = union::settled(inner.step(), key.1, set.has_ends());
        let (bound, set) = (step.bound, Set::from_words(top + 1, &step.set));
        let name = self.directory.widened(key, || self.file.lock().add_own(step))?;
        let fitted = Fitted::of(Written { name, bound, set });
        Ok(fitted.moved(is_minimum, permutation.then_exchange(channel, top)))
    }
}
