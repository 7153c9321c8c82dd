//! One thread's search: is s(X) >= b?
//!
//! Each way to answer costs several times the one before, so they are tried in this order: the
//! memo, the sets that answered lately, the forest rule on goals that the memo knows, the forest
//! rule on goals that look easy, the index of lemmas, the forest rule on any goals, and last the
//! successors rule.
//!
//! All threads start at the root. They spread out by putting off what another thread is busy with,
//! and join it only when nothing else is left.

use std::collections::VecDeque;

use super::huffman::Goals;
use super::knowledge::{Knowledge, Shelves};
use super::memo::{Entry, Known};
use super::position::{Position, comparators};
use super::watch::{Halt, Watch};
use crate::sets::{End, Query, Recent, Reduced, Relation, Set};

/// How many answers a thread gathers before it reports to the [`Watch`].
const BATCH: usize = 2048;
/// How many proven and how many refuted sets a thread keeps at hand, for each width and bound.
const RECENT: (usize, usize) = (256, 256);
/// With less [`room`](Position::room) than this, a question is hard, and likely to be refuted.
const HARD: i32 = -80;
/// Up to this many lemmas, a look into their index costs no more than a set's children do.
pub const SMALL_INDEX: usize = 1 << 14;

/// The channels of the minimum and of the maximum.
type Comparator = (usize, usize);
type Child = (Position, Comparator);

/// What a thread keeps to itself.
pub struct Notes {
    /// Lemmas, with their numbers.
    proven: Shelves<Recent<u32>>,
    /// Sets that need less than their bounds. These are kept nowhere else: to find a network again
    /// is cheaper than to index them all.
    refuted: Shelves<Recent<()>>,
    answers: Vec<Entry>,
    /// Empty between two uses.
    scratch: Vec<Reduced>,
}

impl Default for Notes {
    fn default() -> Self {
        Self {
            proven: Shelves::new(|_| Recent::new(Relation::Subsets, RECENT.0)),
            refuted: Shelves::new(|_| Recent::new(Relation::Supersets, RECENT.1)),
            answers: Vec::with_capacity(BATCH),
            scratch: Vec::new(),
        }
    }
}

pub struct Prover<'a> {
    pub knowledge: &'a Knowledge,
    pub watch: &'a Watch<'a>,
    pub notes: &'a mut Notes,
}

impl Prover<'_> {
    pub fn prove(&mut self, position: &Position, bound: u8) -> Result<bool, Halt> {
        if let Some(answer) = self.knowledge.known(position).answer(bound) {
            return Ok(answer);
        }
        Ok(self.decide(position, bound)?.lower >= bound)
    }

    /// Works the answer out, whatever the memo says of the position itself.
    pub fn decide(&mut self, position: &Position, bound: u8) -> Result<Known, Halt> {
        self.watch.go_on()?;
        let known = self.work_out(position, bound)?;
        let entry = Entry::new(position.key, known);
        self.knowledge.memo.learn(entry);
        self.watch.share(entry, position.width());
        self.notes.answers.push(entry);
        if self.notes.answers.len() == BATCH {
            self.report();
        }
        Ok(known)
    }

    /// Hands the new answers to the watch.
    pub fn report(&mut self) {
        self.watch.hear(&self.notes.answers);
        self.notes.answers.clear();
    }

    fn work_out(&mut self, position: &Position, bound: u8) -> Result<Known, Halt> {
        let (knowledge, set) = (self.knowledge, &position.set);
        let shelf = (set.width(), bound);
        if let Some(given) = knowledge.given.as_ref().filter(|given| given.shows(set, bound)) {
            return Ok(Known::at_least(given.bound));
        }
        let (query, is_hard) = (Query::of(set), position.room(bound) < HARD);
        if is_hard && self.notes.refuted[shelf].find(&query).is_some() {
            return Ok(Known::below(bound));
        }
        if let Some((_, number, _)) = self.notes.proven[shelf].find(&query) {
            return Ok(Known::by_lemma(bound, number));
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
        let known = if !is_hard && self.notes.refuted[shelf].find(&query).is_some() {
            Known::below(bound)
        } else {
            knowledge.busy_with(position.key, |_| self.search(position, bound, &query, ends))?
        };
        Ok(Known::at_least(lower).and(known))
    }

    pub fn goals(&mut self, set: &Set, end: End) -> Goals {
        Goals::of(set, end, self.knowledge, &mut self.notes.scratch)
    }

    /// The ways to answer that take more than a glance.
    fn search(
        &mut self,
        position: &Position,
        bound: u8,
        query: &Query,
        mut ends: [Goals; 2],
    ) -> Result<Known, Halt> {
        let (set, shelf) = (&position.set, (position.width(), bound));
        if let Some(end) = self.huffman(&mut ends, bound, HARD)? {
            return Ok(Known::at_least(ends[end].proven()));
        }
        // Most sets that fall short have a child that is known to, which saves a look in vain.
        let is_due =
            position.room(bound) < HARD || self.knowledge.lemmas[shelf].len() > SMALL_INDEX;
        let children = is_due.then(|| self.children(set));
        if let Some(comparator) = children.as_ref().and_then(|all| self.known_short(all, bound)) {
            return Ok(self.refute(set, bound, comparator));
        }
        if let Some(number) = self.look_up(query, set, bound) {
            return Ok(Known::by_lemma(bound, number));
        }
        if let Some(end) = self.huffman(&mut ends, bound, i32::MIN)? {
            return Ok(Known::at_least(ends[end].proven()));
        }
        let children = children.unwrap_or_else(|| self.children(set));
        if let Some(comparator) = self.short_child(set, &children, bound)? {
            return Ok(self.refute(set, bound, comparator));
        }
        // Another thread may have finished first.
        let known = self.knowledge.known(position);
        let number = known.lemma.filter(|_| known.lower == bound);
        let number = number.unwrap_or_else(|| self.knowledge.lemmas[shelf].insert(set.clone()));
        self.notes.proven[shelf].add(query, number);
        Ok(Known::by_lemma(bound, number))
    }

    /// Notes that the set needs less than `bound`, by a network that begins with `i:j`.
    fn refute(&mut self, set: &Set, bound: u8, (i, j): Comparator) -> Known {
        // The same network does for all that its first comparator takes to the same place.
        let wider = set.compared(i, j).uncompared(i, j);
        let wider = if set.has_ends() { wider.interior() } else { wider };
        let (wider, ..) = wider.canonical_or_complement();
        self.notes.refuted[(set.width(), bound)].add(&Query::of(&wider), ());
        Known::below(bound)
    }

    /// The number of a lemma within the set or its complement.
    fn look_up(&mut self, query: &Query, set: &Set, bound: u8) -> Option<u32> {
        let index = &self.knowledge.lemmas[(set.width(), bound)];
        let (number, lemma) = index.find(query).or_else(|| {
            let (number, lemma) = index.find(&Query::of(&set.complemented()))?;
            Some((number, lemma.complemented()))
        })?;
        self.notes.proven[(set.width(), bound)].add(&Query::of(&lemma), number);
        Some(number)
    }

    /// Lifts goals until those of one end prove the bound, and returns that end's place. It gives up
    /// at a goal that has less `room`.
    pub fn huffman(
        &mut self,
        ends: &mut [Goals; 2],
        bound: u8,
        room: i32,
    ) -> Result<Option<usize>, Halt> {
        loop {
            let proven = [ends[0].refresh(self.knowledge), ends[1].refresh(self.knowledge)];
            if proven[0].max(proven[1]) >= bound {
                return Ok(Some(usize::from(proven[1] > proven[0])));
            }
            let plans = ends.iter_mut().filter_map(|goals| Some((goals.plan(bound)?, goals)));
            let Some((plan, goals)) = plans.min_by(|(a, _), (b, _)| a.cost.total_cmp(&b.cost))
            else {
                return Ok(None);
            };
            let (place, target) = plan.next(goals, self.knowledge).expect("some goal falls short");
            let goal = &mut goals.list[place];
            if goal.position.room(target) < room {
                return Ok(None);
            }
            goal.known = goal.known.and(self.decide(&goal.position, target)?);
        }
    }

    /// A comparator after which fewer than `bound - 1` will do, if there is one.
    pub fn successors(&mut self, set: &Set, bound: u8) -> Result<Option<Comparator>, Halt> {
        let children = self.children(set);
        self.short_child(set, &children, bound)
    }

    fn children(&mut self, set: &Set) -> Vec<Child> {
        let comparators: Vec<_> = comparators(set).collect();
        set.reduced_children(&comparators, &mut self.notes.scratch);
        let child = |(reduced, comparator)| {
            let position = Position::of(reduced);
            self.knowledge.memo.prefetch(position.key);
            (position, comparator)
        };
        self.notes.scratch.drain(..).zip(comparators).map(child).collect()
    }

    /// The comparator of the smallest child that the memo knows to need less than `bound - 1`.
    fn known_short(&self, children: &[Child], bound: u8) -> Option<Comparator> {
        let is_short = |(child, _): &&Child| self.knowledge.known(child).upper < bound - 1;
        let short = children.iter().filter(is_short);
        short.min_by_key(|(child, _)| child.estimate).map(|&(_, comparator)| comparator)
    }

    /// The comparator of a child that needs less than `bound - 1`, if there is one.
    fn short_child(
        &mut self,
        set: &Set,
        children: &[Child],
        bound: u8,
    ) -> Result<Option<Comparator>, Halt> {
        if let Some(comparator) = self.known_short(children, bound) {
            return Ok(Some(comparator));
        }
        let mut open: Vec<_> = children.iter().collect();
        // A small child is the likeliest to fail, and its lemma may cover its siblings.
        open.sort_by_key(|(position, _)| position.estimate);
        // A child may be put off twice: for another rank to begin on, and for whoever is at it.
        let (mut open, mut turn) = (VecDeque::from(open), 0);
        let mut left_in_turn = open.len();
        while let Some(child @ (position, comparator)) = open.pop_front() {
            let is_theirs = turn == 0 && self.watch.leaves_to_a_mate(set, position.key);
            if is_theirs || (turn < self.watch.turns() && self.knowledge.is_busy(position)) {
                open.push_back(child);
            } else if !self.prove(position, bound - 1)? {
                return Ok(Some(*comparator));
            }
            left_in_turn -= 1;
            if left_in_turn == 0 {
                (turn, left_in_turn) = (turn + 1, open.len());
            }
        }
        Ok(None)
    }
}
