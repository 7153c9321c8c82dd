//! A rank other than the leader. It holds no result, and only does as each order says.

use parking_lot::Mutex;

use super::{Order, Round, Team};
use crate::search::bound::budget::Budget;
use crate::search::bound::extract::Extractor;
use crate::search::bound::knowledge::{Given, Knowledge};
use crate::search::bound::position::Position;
use crate::search::bound::prover::{Notes, on_all_threads};
use crate::search::bound::watch::Watch;
use crate::search::{Cluster, Control};

struct Follower<'a> {
    team: Team<'a>,
    control: &'a Control<'a>,
    budget: Budget<'a>,
    notes: Vec<Mutex<Notes>>,
}

/// Takes part in each round that the leader orders, until its search is over.
pub fn follow(cluster: &Cluster, control: &Control) {
    let Some(team) = Team::of(cluster) else { return };
    let (budget, mut known) = (Budget::new(control), None);
    let mut follower = Follower { team, control, notes: Notes::for_all(budget.room), budget };
    while let Some(Order { writes, question, ceilings, given }) = follower.team.next_order(control)
    {
        let knowledge =
            known.get_or_insert_with(|| Knowledge::new(ceilings, given, follower.budget.room));
        if writes {
            follower.write(knowledge, &question)
        } else {
            follower.search(knowledge, &question)
        }
    }
}

impl Follower<'_> {
    fn search(&mut self, knowledge: &mut Knowledge, question: &Given) {
        // A rank that has no room stops `control`, and the round then tells the others.
        _ = self.budget.adjust(knowledge);
        let (Self { team, control, budget, notes }, knowledge) = (&*self, &*knowledge);
        let (root, look) = (Position::new(&question.set), Budget::pace());
        let must_end = |answers| {
            control.stopped().is_some() || (look(answers) && budget.needs_a_pause(knowledge))
        };
        let watch = &Watch::new(knowledge, None, &must_end).with_mates(Some(&team.mates));
        let work = || on_all_threads((knowledge, watch, notes), |p| p.prove(&root, question.bound));
        let round = Round { knowledge, watch, control, extractor: None, is_overtaken: &|| false };
        team.round(&round, work, Option::is_none);
    }

    /// The leader writes whatever this rank gives up on, so that never ends the round.
    fn write(&mut self, knowledge: &mut Knowledge, question: &Given) {
        let allowance = self.budget.prepare_to_write(knowledge);
        let (Self { team, control, notes, .. }, knowledge) = (&*self, &*knowledge);
        let must_end = |_| Budget::is_spent(control);
        let watch = &Watch::new(knowledge, None, &must_end).with_mates(Some(&team.mates));
        let extractor = &Extractor::new((knowledge, watch, notes), allowance, None);
        let round = Round {
            knowledge,
            watch,
            control,
            extractor: Some(extractor),
            is_overtaken: &|| false,
        };
        team.round(&round, || _ = extractor.walk(&question.set, question.bound), |()| false);
    }
}
