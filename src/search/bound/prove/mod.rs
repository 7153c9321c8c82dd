//! One thread's search: is s(X) >= b?
//!
//! Each way to answer costs several times the one before, so they are tried in this order: the
//! memo, the networks and lemmas at hand that fit as they stand, the forest rule on goals that the
//! memo knows, the lemmas at hand in any order of channels, the forest rule on goals that look
//! easy, the index of lemmas, the forest rule on any goals, and last the successors rule. In a
//! selection the touch rule stands beside the forest rule throughout.
//!
//! All threads start at the root. They spread out by putting off what another thread is busy with,
//! and join it only when nothing else is left.

mod children;
mod forest;
mod outbox;
mod portfolio;
mod watch;

use parking_lot::Mutex;

pub use self::children::{Descent, Pairs};
pub use self::forest::{Goal, Goals, combined, trees};
pub use self::outbox::Outbox;
pub use self::portfolio::Portfolio;
pub use self::watch::{Halt, Watch};
use super::memory::{AtHand, Entry, Knowledge, Known, Shelves, capacity};
use super::position::Position;
use super::tuning::{
    BATCH, Caches, HARD, HOPELESS, MARKED, PATIENCE, PATIENCE_GROWTH, PATIENT_WIDTH,
};
use crate::sets::{End, Query, Reduced, Set};

/// What a thread keeps to itself.
pub struct Notes {
    /// Lemmas, with their numbers.
    proven: Shelves<AtHand<u32>>,
    portfolio: Portfolio,
    answers: Vec<Entry>,
    /// How many questions it has begun on, and at what count the attempt that it is in must give
    /// up.
    asked: u64,
    limit: u64,
    /// Empty between two uses.
    scratch: Vec<Reduced>,
}

impl Notes {
    /// One for each thread.
    pub fn for_all(caches: Caches) -> Vec<Mutex<Self>> {
        (0..rayon::current_num_threads()).map(|_| Mutex::new(Self::new(caches))).collect()
    }

    pub fn new(caches: Caches) -> Self {
        Self {
            proven: Shelves::new(|width| {
                AtHand::new(capacity(caches.aligned, width), caches.recent_lemmas)
            }),
            portfolio: Portfolio::new(caches),
            answers: Vec::with_capacity(BATCH),
            asked: 0,
            limit: u64::MAX,
            scratch: Vec::new(),
        }
    }
}

pub struct Prover<'a> {
    pub knowledge: &'a Knowledge,
    pub watch: &'a Watch<'a>,
    pub notes: &'a mut Notes,
}

/// Has every thread do the work, until one has a result or the watch halts them all.
pub fn on_all_threads<T: Send>(
    (knowledge, watch, notes): (&Knowledge, &Watch, &[Mutex<Notes>]),
    work: impl Fn(&mut Prover) -> Result<T, Halt> + Sync,
) -> Option<T> {
    let results = rayon::broadcast(|thread| {
        let mut prover = Prover { knowledge, watch, notes: &mut notes[thread.index()].lock() };
        let result = work(&mut prover);
        watch.halt();
        prover.report();
        result.ok()
    });
    results.into_iter().flatten().next()
}

impl Prover<'_> {
    pub fn prove(&mut self, position: &Position, bound: u8) -> Result<bool, Halt> {
        self.prove_from(position, bound, None)
    }

    fn prove_from(
        &mut self,
        position: &Position,
        bound: u8,
        descent: Option<&Descent>,
    ) -> Result<bool, Halt> {
        if let Some(answer) = self.knowledge.known(position).answer(bound) {
            return Ok(answer);
        }
        Ok(self.decide(position, bound, descent)?.lower >= bound)
    }

    /// Works the answer out, whatever the memo says of the position itself.
    pub fn decide(
        &mut self,
        position: &Position,
        bound: u8,
        descent: Option<&Descent>,
    ) -> Result<Known, Halt> {
        self.notes.asked += 1;
        self.go_on()?;
        let known: Known = self.work_out(position, bound, descent)?;
        self.learn(position, known);
        Ok(known)
    }

    fn learn(&mut self, position: &Position, known: Known) {
        let entry = Entry::new(position.key, known);
        self.knowledge.memo.learn(entry);
        if let Some(outbox) = self.watch.outbox() {
            outbox.share(entry, position.width());
        }
        self.notes.answers.push(entry);
        if self.notes.answers.len() == BATCH {
            self.report();
        }
    }

    /// Fails once the round is over, or the attempt that this question belongs to.
    fn go_on(&self) -> Result<(), Halt> {
        if self.notes.asked > self.notes.limit { Err(Halt) } else { self.watch.go_on() }
    }

    /// Hands the new answers to the watch.
    fn report(&mut self) {
        self.watch.hear(&self.notes.answers);
        self.notes.answers.clear();
    }

    fn work_out(
        &mut self,
        position: &Position,
        bound: u8,
        descent: Option<&Descent>,
    ) -> Result<Known, Halt> {
        let (knowledge, set) = (self.knowledge, &position.set);
        if let Some(given) = knowledge.given.as_ref().filter(|given| given.shows(set, bound)) {
            return Ok(Known::at_least(given.bound));
        }
        let is_hard = position.slack(bound) < HARD;
        if is_hard && self.notes.portfolio.refutes(set, bound) {
            return Ok(Known::below(bound));
        }
        if let Some(known) = self.by_aligned_lemma(set, bound) {
            return Ok(known);
        }
        let mut ends = [Goals::NONE; 2];
        for (goals, end) in ends.iter_mut().zip(End::BOTH) {
            *goals = self.goals(set, end);
            let lower = goals.refresh(knowledge);
            if lower >= bound {
                return Ok(Known::at_least(lower));
            }
        }
        let lower = ends[0].proven().max(ends[1].proven());
        let known = if !is_hard && self.notes.portfolio.refutes(set, bound) {
            Known::below(bound)
        } else if set.width() < MARKED {
            self.search(position, bound, &mut ends, descent)?
        } else {
            knowledge
                .busy_with(position.key, |_| self.search(position, bound, &mut ends, descent))?
        };
        Ok(Known::at_least(lower).and(known))
    }

    fn by_aligned_lemma(&mut self, set: &Set, bound: u8) -> Option<Known> {
        let (_, number): (Set, u32) = self.notes.proven[(set.width(), bound)].aligned.find(set)?;
        Some(Known::by_lemma(bound, number))
    }

    pub fn goals(&mut self, set: &Set, end: End) -> Goals {
        Goals::of(set, end, self.knowledge, &mut self.notes.scratch)
    }

    /// The ways to answer that take more than a glance.
    fn search(
        &mut self,
        position: &Position,
        bound: u8,
        ends: &mut [Goals; 2],
        descent: Option<&Descent>,
    ) -> Result<Known, Halt> {
        let (set, shelf) = (&position.set, (position.width(), bound));
        let (query, at_hand) = (&Query::of(set), &mut self.notes.proven[shelf]);
        if let Some((lemma, number, permutation)) = at_hand.recent.find(query) {
            at_hand.aligned.add(&lemma.permuted(permutation), number);
            return Ok(Known::by_lemma(bound, number));
        }
        let patience: u64 = patience(set, &ends[0]);
        let limit: u64 = self.notes.asked.saturating_add(patience);
        if let Some(lower) = self.attempt(ends, bound, HARD, limit)? {
            return Ok(Known::at_least(lower));
        }
        let index = &self.knowledge.lemmas[shelf];
        if let Some(((lemma, number, permutation), turn)) = index.find_either(0, query) {
            let image = lemma.turned(turn).permuted(permutation);
            self.notes.proven[shelf].add(&Query::of(&image), number);
            return Ok(Known::by_lemma(bound, number));
        }
        if let Some(lower) = self.attempt(ends, bound, i32::MIN, limit)? {
            return Ok(Known::at_least(lower));
        }
        self.lift_for_children(ends, bound, patience)?;
        let mut proven: Pairs = descent.map(|from| from.inherited(position)).unwrap_or_default();
        for (goals, end) in ends.iter().zip(End::BOTH) {
            proven.add_settled(set, end, goals, bound);
        }
        if let Some(comparator) = self.short_child(set, proven, bound)? {
            self.notes.portfolio.learn(set, bound, comparator);
            return Ok(Known::below(bound));
        }
        // Another thread may have finished first.
        let known = self.knowledge.known(position);
        let number = known.lemma.filter(|_| known.lower == bound);
        let number = number.unwrap_or_else(|| index.insert(query));
        self.notes.proven[shelf].add(query, number);
        Ok(Known::by_lemma(bound, number))
    }

    /// Tries each goal of the touch rule for `bound - 2`, which serves the children of nearly all
    /// comparators on its channel. A goal that only just has that would cost more than they do.
    fn lift_for_children(
        &mut self,
        ends: &mut [Goals; 2],
        bound: u8,
        patience: u64,
    ) -> Result<(), Halt> {
        let target: u8 = bound.saturating_sub(2);
        for Goal { varies, position, known, .. } in
            ends.iter_mut().flat_map(|goals| &mut goals.list)
        {
            if *varies && known.answer(target).is_none() && position.slack(target) > HOPELESS {
                let limit: u64 = self.notes.asked.saturating_add(patience);
                if self.within(limit, |prover| prover.prove(position, target))? == Some(true) {
                    *known = known.and(Known::at_least(target));
                }
            }
        }
        Ok(())
    }

    /// What [`lift_goals`](Self::lift_goals) proves [`within`](Self::within) the limit.
    fn attempt(
        &mut self,
        ends: &mut [Goals; 2],
        bound: u8,
        slack: i32,
        limit: u64,
    ) -> Result<Option<u8>, Halt> {
        let end = self.within(limit, |prover| prover.lift_goals(ends, bound, slack))?;
        Ok(end.flatten().map(|end| ends[end].proven()))
    }

    /// The result of the work, if it comes before the count of questions passes `limit`. What it has
    /// finished by then stays in the memo.
    #[inline]
    fn within<T>(
        &mut self,
        limit: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer: u64 = self.notes.limit;
        self.notes.limit = outer.min(limit);
        let result: Result<T, Halt> = work(self);
        self.notes.limit = outer;
        result.map(Some).or_else(|Halt| self.go_on().map(|()| None))
    }

    /// Lifts goals until those of one end prove the bound, and returns that end's place. It gives
    /// up at a goal that has less `slack`.
    pub fn lift_goals(
        &mut self,
        ends: &mut [Goals; 2],
        bound: u8,
        slack: i32,
    ) -> Result<Option<usize>, Halt> {
        loop {
            let proven = [ends[0].proven(), ends[1].proven()];
            if proven[0].max(proven[1]) >= bound {
                return Ok(Some(usize::from(proven[1] > proven[0])));
            }
            let plans = ends.iter_mut().filter_map(|goals| Some((goals.plan(bound)?, goals)));
            let Some((plan, goals)) = plans.min_by(|(a, _), (b, _)| a.cost.total_cmp(&b.cost))
            else {
                return Ok(None);
            };
            // The plan stands until one of its goals fails.
            while let Some((place, target)) = plan.next(goals, self.knowledge) {
                goals.learn(place, self.knowledge.known(&goals.list[place].position));
                let Goal { position, known, .. } = &goals.list[place];
                if known.answer(target).is_none() {
                    if position.slack(target) < slack {
                        return Ok(None);
                    }
                    goals.learn(place, self.decide(position, target, None)?);
                }
                if goals.list[place].known.lower != target {
                    break;
                }
            }
            if goals.proven() < bound {
                ends.iter_mut().for_each(|goals| _ = goals.refresh(self.knowledge));
            }
        }
    }
}

/// How many questions the forest rule may cost, before the successors rule takes over. The
/// children's goals are mostly the goals' children, so little is lost; and they ask less of them,
/// or have lemmas that fit. But where all channels of a set to sort have one goal, nothing is
/// cheaper than to prove that.
fn patience(set: &Set, goals: &Goals) -> u64 {
    let is_alike = |pair: &[Goal]| pair[0].position.key == pair[1].position.key;
    match set.has_ends() && goals.list.len() == set.width() && goals.list.windows(2).all(is_alike) {
        true => u64::MAX,
        false => PATIENCE * PATIENCE_GROWTH.pow(set.width().saturating_sub(PATIENT_WIDTH) as u32),
    }
}
