//! The bound search on a cluster.
//!
//! A lemma or an answer is true wherever it was found. So every rank searches from the root, as
//! every thread does, and a thread beside the search passes on what is new every few milliseconds,
//! with the positions that this rank is at. The leader so comes to hold all that a checkpoint
//! needs. All ranks write a certificate's steps in the same way, and the leader puts them in one
//! file.
//!
//! The leader orders each round, and all ranks end it at the same gathering.

mod follower;
mod news;
mod steps;

use std::sync::OnceLock;

use parking_lot::Mutex;

pub use self::follower::follow;
use self::news::Ledger;
use super::memory::{Ceilings, Knowledge};
use super::prove::{Outbox, Watch};
use super::tuning::{PAUSE_GROWTH, PAUSES};
use super::write::SecondPass;
use crate::search::Given;
use crate::search::{Cluster, Control};
use crate::sets::{MAX_WIDTH, Set};

/// How far a rank is with a round.
const WORKING: u64 = 0;
const WAITING: u64 = 1;
const ENDING: u64 = 2;

/// Carries one rank's orders and news.
pub struct Courier<'a> {
    cluster: &'a Cluster,
    pub outbox: Outbox,
    ledger: Mutex<Ledger>,
}

/// What a follower needs for a round: the question, and what is known without a search.
pub struct Order {
    /// Whether the question is answered, and the round is to write its steps.
    pub writes: bool,
    pub question: Given,
    pub ceilings: Ceilings,
    pub given: Option<Given>,
}

/// Where a round's news goes.
pub struct Round<'a, 'e> {
    pub knowledge: &'a Knowledge,
    pub watch: &'a Watch<'a>,
    pub control: &'a Control<'a>,
    /// In a round that writes.
    pub pass: Option<&'a SecondPass<'e>>,
    /// Whether another rank's news has made this one's work needless.
    pub is_overtaken: &'a (dyn Fn() -> bool + Sync),
}

impl<'a> Courier<'a> {
    /// A process that is alone has no courier.
    pub fn of(cluster: &'a Cluster) -> Option<Self> {
        let (rank, ranks) = (cluster.rank(), cluster.ranks());
        let ledger = || Mutex::new(Ledger::new(rank, ranks));
        (ranks > 1).then(|| Self { cluster, outbox: Outbox::new(rank, ranks), ledger: ledger() })
    }

    /// Has the followers begin a round.
    pub fn order(&self, Order { writes, question, ceilings, given }: Order, control: &Control) {
        let mut words = vec![u64::from(writes)];
        words.extend(ceilings.map(u64::from));
        for Given { set, bound } in [question].into_iter().chain(given) {
            words.extend([set.width() as u64, bound.into()].iter().chain(set.words()));
        }
        self.cluster.gather(words, control);
    }

    /// The leader's next order. `None` once its search is over.
    fn next_order(&self, control: &Control) -> Option<Order> {
        let words = self.cluster.gather(Vec::<u64>::new(), control).0;
        let (&writes, words) = words.split_first()?;
        let (ceilings, mut rest) = words.split_first_chunk::<{ MAX_WIDTH + 1 }>()?;
        let mut statement = || {
            let &[width, bound] = rest.split_off(..2)? else { return None };
            let words = rest.split_off(..Set::word_count(width as usize))?;
            Some(Given { set: Set::from_words(width as usize, words), bound: bound as u8 })
        };
        let ceilings = ceilings.map(|ceiling| ceiling as u8);
        Some(Order { writes: writes == 1, question: statement()?, ceilings, given: statement() })
    }

    /// Does this rank's `work` on a round, and exchanges news until all ranks have ended theirs.
    /// `must_end` says of the work's result whether the others should stop too.
    pub fn round<T>(
        &self,
        round: &Round,
        work: impl FnOnce() -> T,
        must_end: impl FnOnce(&T) -> bool,
    ) -> T {
        let (&Round { knowledge, watch, control, .. }, ending) = (round, OnceLock::new());
        let exchange = || {
            let (ledger, mut pause) = (&mut *self.ledger.lock(), PAUSES.0);
            loop {
                let state = ending.get().copied().unwrap_or(WORKING);
                let news = ledger.tell(state, knowledge, &self.outbox);
                let (all, stop) = self.cluster.gather(news, control);
                let states = ledger.hear(&all, round);
                if !states.contains(&WORKING) {
                    return ledger.end_round(knowledge);
                }
                // After a stop, the leader decides how long a certificate may still take.
                let is_stopped = stop.is_some() && round.pass.is_none();
                if is_stopped || states.contains(&ENDING) || (round.is_overtaken)() {
                    watch.halt();
                }
                std::thread::sleep(pause);
                pause = PAUSES.1.min(pause + pause / PAUSE_GROWTH);
            }
        };
        std::thread::scope(|scope| {
            scope.spawn(exchange);
            let _even_on_a_panic = Finally(|| _ = ending.set(ENDING));
            let result = work();
            _ = ending.set(if must_end(&result) { ENDING } else { WAITING });
            result
        })
    }
}

impl Drop for Courier<'_> {
    /// An empty order dismisses the followers.
    fn drop(&mut self) {
        if self.cluster.leads() {
            self.cluster.gather(Vec::<u64>::new(), &Control::new(u64::MAX));
        }
    }
}

struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}
