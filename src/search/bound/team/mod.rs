//! The bound search on a cluster.
//!
//! A lemma or an answer is true wherever it was found. So every rank searches from the root, as
//! every thread does, and a thread beside the search passes on what is new every few milliseconds,
//! with the positions that this rank is at. The leader so comes to hold all that a certificate or a
//! checkpoint needs, and writes both as it would alone.
//!
//! The leader orders each round, and all ranks end it at the same gathering.

mod news;

use std::sync::OnceLock;
use std::time::Duration;

use parking_lot::Mutex;

use self::news::Ledger;
use super::budget::Budget;
use super::knowledge::{Ceilings, Given, Knowledge};
use super::position::Position;
use super::prover::{Notes, Prover};
use super::watch::{Mates, Watch};
use crate::search::{Cluster, Control};
use crate::sets::{MAX_WIDTH, Set};

/// The pause between two gatherings. Work that takes less may be done twice.
const PAUSE: Duration = Duration::from_millis(2);

/// How far a rank is with a round.
const WORKING: u64 = 0;
const WAITING: u64 = 1;
const ENDING: u64 = 2;

/// One rank's part in a search.
pub struct Team<'a> {
    cluster: &'a Cluster,
    pub mates: Mates,
    ledger: Mutex<Ledger>,
}

/// What a follower needs for a round: the question, and what is known without a search.
struct Order {
    question: Given,
    ceilings: Ceilings,
    given: Option<Given>,
}

impl<'a> Team<'a> {
    /// A process that is alone has no team.
    pub fn of(cluster: &'a Cluster) -> Option<Self> {
        let (rank, ranks) = (cluster.rank(), cluster.ranks());
        let ledger = || Mutex::new(Ledger::new(rank, ranks));
        (ranks > 1).then(|| Self { cluster, mates: Mates::new(rank, ranks), ledger: ledger() })
    }

    /// Has the followers begin a round on the question whether `set` needs `bound`.
    pub fn order(
        &self,
        set: &Set,
        bound: u8,
        ceilings: &Ceilings,
        given: Option<&Given>,
        control: &Control,
    ) {
        let mut words: Vec<u64> = ceilings.iter().map(|&ceiling| ceiling.into()).collect();
        for (set, bound) in [(set, bound)].into_iter().chain(given.map(|g| (&g.set, g.bound))) {
            words.extend([set.width() as u64, bound.into()].iter().chain(set.words()));
        }
        self.cluster.gather(words, control);
    }

    /// The leader's next order. `None` once its search is over.
    fn next_order(&self, control: &Control) -> Option<Order> {
        let words = self.cluster.gather(Vec::<u64>::new(), control).0;
        let (ceilings, mut rest) = words.split_first_chunk::<{ MAX_WIDTH + 1 }>()?;
        let mut statement = || {
            let &[width, bound] = rest.split_off(..2)? else { return None };
            let words = rest.split_off(..Set::word_count(width as usize))?;
            Some(Given { set: Set::from_words(width as usize, words), bound: bound as u8 })
        };
        let ceilings = ceilings.map(|ceiling| ceiling as u8);
        Some(Order { question: statement()?, ceilings, given: statement() })
    }

    /// Does this rank's `work` on a round, and exchanges news until all ranks have ended theirs.
    /// `must_end` says of the work's result whether the others should stop too.
    pub fn round<T>(
        &self,
        (knowledge, watch, control): (&Knowledge, &Watch, &Control),
        (root, bound): (&Position, u8),
        work: impl FnOnce() -> T,
        must_end: impl FnOnce(&T) -> bool,
    ) -> T {
        let is_answered = || knowledge.known(root).answer(bound).is_some();
        let (was_open, ending) = (!is_answered(), OnceLock::new());
        let exchange = || {
            let ledger = &mut *self.ledger.lock();
            loop {
                let state = ending.get().copied().unwrap_or(WORKING);
                let news = ledger.tell(state, knowledge, &self.mates);
                let (all, stop) = self.cluster.gather(news, control);
                let states = ledger.hear(&all, knowledge, watch);
                if !states.contains(&WORKING) {
                    return ledger.end_round(knowledge);
                }
                // The next round finds another rank's answer to the root at once.
                let is_overtaken = self.cluster.leads() && was_open && is_answered();
                if stop.is_some() || states.contains(&ENDING) || is_overtaken {
                    watch.halt();
                }
                std::thread::sleep(PAUSE);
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

impl Drop for Team<'_> {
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

/// Takes part in each round that the leader orders, until its search is over.
pub fn follow(cluster: &Cluster, control: &Control) {
    let Some(team) = Team::of(cluster) else { return };
    let notes: Vec<Mutex<Notes>> =
        (0..rayon::current_num_threads()).map(|_| Mutex::default()).collect();
    let (mut budget, mut known) = (Budget::new(control), None);
    while let Some(Order { question, ceilings, given }) = team.next_order(control) {
        let knowledge = known.get_or_insert_with(|| Knowledge::new(ceilings, given));
        // A rank that has no room stops `control`, and the round then tells the others.
        _ = budget.adjust(knowledge);
        let (knowledge, budget, root) = (&*knowledge, &budget, &Position::new(&question.set));
        let look = Budget::pace();
        let must_end = |answers| {
            control.stopped().is_some() || (look(answers) && budget.needs_a_pause(knowledge))
        };
        let watch = &Watch::new(knowledge, None, &must_end).with_mates(Some(&team.mates));
        let work = || {
            rayon::broadcast(|thread| {
                let notes = &mut notes[thread.index()].lock();
                let mut prover = Prover { knowledge, watch, notes };
                let is_answered = prover.prove(root, question.bound).is_ok();
                watch.halt();
                prover.report();
                is_answered
            })
        };
        let was_halted = |answered: &Vec<bool>| !answered.contains(&true);
        team.round((knowledge, watch, control), (root, question.bound), work, was_halted);
    }
}
