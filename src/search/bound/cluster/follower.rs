//! A rank other than the leader. It holds no result, and only does as each order says.

use parking_lot::Mutex;

use super::{Courier, Order, Round};
use crate::search::Given;
use crate::search::bound::memory::{Knowledge, Shares};
use crate::search::bound::position::Position;
use crate::search::bound::prove::{Notes, Watch, on_all_threads};
use crate::search::bound::write::{File, SecondPass};
use crate::search::{Cluster, Control};

struct Follower<'a> {
    courier: Courier<'a>,
    control: &'a Control<'a>,
    shares: Shares<'a>,
    notes: Vec<Mutex<Notes>>,
}

/// Takes part in each round that the leader orders, until its search is over.
pub fn follow(cluster: &Cluster, control: &Control) {
    let Some(courier) = Courier::of(cluster) else { return };
    let (shares, mut known) = (Shares::new(control), None);
    let mut follower = Follower { courier, control, notes: Notes::for_all(shares.caches), shares };
    while let Some(Order { writes, question, ceilings, given }) =
        follower.courier.next_order(control)
    {
        let knowledge =
            known.get_or_insert_with(|| Knowledge::new(ceilings, given, follower.shares.caches));
        if writes {
            follower.write(knowledge, &question)
        } else {
            follower.search(knowledge, &question)
        }
    }
}

impl Follower<'_> {
    fn search(&mut self, knowledge: &mut Knowledge, question: &Given) {
        // A rank that is short of memory stops `control`, and the round then tells the others.
        _ = self.shares.adjust(knowledge);
        let (Self { courier, control, shares, notes }, knowledge) = (&*self, &*knowledge);
        let (root, look) = (Position::new(&question.set), Shares::pace());
        let must_end = |answers| {
            control.stopped().is_some() || (look(answers) && shares.needs_a_pause(knowledge))
        };
        let watch = &Watch::new(knowledge, None, &must_end).with_outbox(Some(&courier.outbox));
        let work = || on_all_threads((knowledge, watch, notes), |p| p.prove(&root, question.bound));
        let round = Round { knowledge, watch, control, pass: None, is_overtaken: &|| false };
        courier.round(&round, work, Option::is_none);
    }

    /// The leader writes whatever this rank gives up on, so that never ends the round.
    fn write(&mut self, knowledge: &mut Knowledge, question: &Given) {
        let allowance = self.shares.prepare_to_write(knowledge);
        let (Self { courier, control, notes, .. }, knowledge) = (&*self, &*knowledge);
        let must_end = |_| Shares::is_spent(control);
        let watch = &Watch::new(knowledge, None, &must_end).with_outbox(Some(&courier.outbox));
        let file: File = File::new(watch, None, None, (question.set.width(), question.bound));
        let pass = &SecondPass::new((knowledge, watch, notes), allowance, file);
        let round = Round { knowledge, watch, control, pass: Some(pass), is_overtaken: &|| false };
        courier.round(&round, || _ = pass.walk(&question.set, question.bound), |()| false);
    }
}
