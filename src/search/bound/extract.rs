//! From knowledge to a certificate: the steps that the root needs, and no others.
//!
//! The search keeps no premises. This walks down from the root, asks the memo why each bound holds,
//! and writes each step once its premises are written. Every premise is matched on the sets
//! themselves, and whatever the memo has forgotten is proven again.

use std::sync::OnceLock;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::Source;
use super::huffman::{Goal, Goals, combined};
use super::knowledge::{Given, Knowledge, Shelves};
use super::memo::Known;
use super::position::{Position, comparators, fitting};
use super::prover::{Notes, Prover};
use super::relabel::{certified, relabelled};
use super::union::{self, Grant};
use super::watch::{Halt, Watch};
use super::written::{Directory, Sink, Steps, Written};
use crate::certificate::{Premise, Rule, Step};
use crate::search::Error;
use crate::sets::{End, Permutation, Query, Recent, Relation, Set};

/// After this many steps, a thread lets the watch look at the clock and the memory.
const WATCHED: u32 = 1 << 9;
/// How many steps a thread keeps at hand, for each width and bound.
const RECENT: usize = 640;
/// From this width on, other threads may take some of a step's children.
const SHARED: usize = 9;

/// A step, whether to complement its set, and how to permute it then, to take it into a goal.
type Fitted = (Written, bool, Permutation);

/// A recent step's number and bound, and whether its set is held complemented.
type Tag = (u32, u8, bool);

struct Extractor<'a, 's> {
    knowledge: &'a Knowledge,
    watch: &'a Watch<'a>,
    notes: &'a [Mutex<Notes>],
    source: Option<&'a Source<'a>>,
    steps: Mutex<Steps<'s>>,
    directory: Directory,
    /// For each thread, the steps that it used lately.
    recent: Vec<Mutex<Shelves<Recent<Tag>>>>,
    /// The last step of the source, once that is copied.
    copied: OnceLock<Option<Written>>,
}

/// Writes a derivation of s(`inputs`) >= `bound`, whose last step lies within `inputs`.
pub fn extract(
    (knowledge, watch, notes): (&Knowledge, &Watch, &[Mutex<Notes>]),
    source: Option<&Source>,
    inputs: &Set,
    bound: u8,
    sink: Sink,
) -> Result<(), Halt> {
    if bound == 0 {
        return Ok(());
    }
    let recent = |_| Mutex::new(Shelves::new(|_| Recent::new(Relation::Subsets, RECENT)));
    let extractor = Extractor {
        knowledge,
        watch,
        notes,
        source,
        steps: Mutex::new(Steps::new(sink)),
        directory: Directory::default(),
        recent: notes.iter().map(recent).collect(),
        copied: OnceLock::new(),
    };
    // The scope moves the work to a thread of the pool, which has notes of its own.
    let (_, complement, permutation) = rayon::scope(|_| match bound {
        1 => extractor.fit(extractor.successors_step(inputs, 1, 0)?, inputs),
        _ => extractor.step(inputs, &Position::new(inputs), bound),
    })?;
    let steps = extractor.steps.into_inner();
    let written = steps.finish(|step| relabelled(step, complement, permutation));
    written.map_err(|error| watch.fail(Error::Certificate(error)))
}

fn thread() -> usize {
    rayon::current_thread_index().unwrap_or(0)
}

impl Extractor<'_, '_> {
    fn contradiction(&self) -> Halt {
        self.watch.fail(Error::Contradiction)
    }

    /// Works out how a step's set goes into the goal.
    fn fit(&self, step: Written, goal: &Set) -> Result<Fitted, Halt> {
        let fit = fitting(&step.set, goal);
        let (complement, permutation) = fit.ok_or_else(|| self.contradiction())?;
        Ok((step, complement, permutation))
    }

    fn with_prover<T>(&self, work: impl FnOnce(&mut Prover) -> T) -> T {
        let notes = &mut self.notes[thread()].lock();
        work(&mut Prover { knowledge: self.knowledge, watch: self.watch, notes })
    }

    fn write(&self, step: Step) -> Result<Written, Halt> {
        let (bound, set) = (step.bound, Set::from_words(step.width.into(), &step.set));
        let number = self.steps.lock().push(step);
        let number = number.map_err(|error| self.watch.fail(Error::Certificate(error)))?;
        if number % WATCHED == 0 {
            self.watch.hear(&[]);
        }
        Ok(Written { number, bound, set })
    }

    /// Grants at least `bound` to a union of chains, which has this position.
    fn grant(&self, goal: &Set, position: &Position, bound: u8) -> Result<Grant, Halt> {
        // The two ends are in every goal of sorting, and the rule finds its channel by one of them.
        let mut needed = Set::empty(goal.width());
        if goal.has_ends() {
            End::BOTH.iter().for_each(|end| needed.insert(end.start(goal.width())));
        }
        if bound <= 1 {
            let needed = if bound == 0 { needed } else { goal.clone() };
            return Ok(Grant { premise: Premise::Trivial, bound, needed });
        }
        let (Written { number, bound, set }, complement, permutation) =
            self.step(goal, position, bound)?;
        needed.add(&if complement { set.complemented() } else { set }.permuted(permutation));
        let premise =
            Premise::Step { step: number, complement, permutation: certified(permutation) };
        Ok(Grant { premise, bound, needed })
    }

    /// A step of at least `bound` whose set fits into this one.
    fn step(&self, set: &Set, position: &Position, bound: u8) -> Result<Fitted, Halt> {
        if position.width() < set.width() {
            return self.fit(self.settled_step(set, bound)?, set);
        }
        let turned = |set: &Set, turn: bool| if turn { set.complemented() } else { set.clone() };
        let leaning = turned(set, position.complemented);
        let (recent, shelf) = (|| self.recent[thread()].lock(), (set.width(), bound));
        let found = recent()[shelf].find(&Query::of(&leaning)).map(|(set, tag, permutation)| {
            let (number, bound, turn) = tag;
            (Written { number, bound, set: turned(set, turn) }, turn, permutation)
        });
        let (step, turn, permutation) = match found {
            Some(fitted) => fitted,
            None => {
                let fitted = self.fit(self.step_for(position, bound)?, &leaning)?;
                let (Written { number, bound, ref set }, turn, _) = fitted;
                recent()[shelf].add(&Query::of(&turned(set, turn)), (number, bound, turn));
                fitted
            }
        };
        Ok((step, turn != position.complemented, permutation))
    }

    /// The huffman step with a single goal, for a set that has a settled channel.
    fn settled_step(&self, set: &Set, bound: u8) -> Result<Written, Halt> {
        let (end, channel) = set.settled_channel().ok_or_else(|| self.contradiction())?;
        let set = if set.has_ends() { set.clone() } else { set.unfinished() };
        let narrower = set.restricted(end, channel);
        let grant = self.grant(&narrower, &Position::new(&narrower), bound)?;
        let Premise::Step { step, complement, .. } = grant.premise else {
            return Err(self.contradiction());
        };
        // One step with a settled channel serves all that rest on the same narrower step.
        let name = u64::from(step) << 1 | u64::from(complement != (end == End::Max));
        let key = Set::from_words(6, &[name]).fingerprint() ^ 1;
        if let Some(written) = self.directory.get(key) {
            return Ok(written);
        }
        let asked = grant.needed.extended(end, channel);
        let written = self.write(union::step(&asked, end, vec![(channel, grant)]))?;
        self.directory.insert(key, &written);
        Ok(written)
    }

    /// The step that answers the position: one that is written already, or a new one.
    fn step_for(&self, position: &Position, bound: u8) -> Result<Written, Halt> {
        self.watch.go_on()?;
        self.knowledge.memo.prefetch(position.key);
        let written = |key| self.directory.get(key).filter(|written| written.bound >= bound);
        if let Some(written) = written(position.key) {
            return Ok(written);
        }
        let set = &position.set;
        if self.knowledge.given.as_ref().is_some_and(|given| given.shows(set, bound)) {
            return self.copied.get_or_init(|| self.copy_source()).clone().ok_or(Halt);
        }
        let mut known = self.knowledge.known(position);
        if known.lower < bound {
            known = self.with_prover(|prover| prover.decide(position, bound))?;
        }
        if known.lower < bound {
            return Err(self.contradiction());
        }
        let Some(number) = known.lemma else {
            let step = self.huffman_step(position, bound)?;
            self.directory.insert(position.key, &step);
            return Ok(step);
        };
        let index = &self.knowledge.lemmas[(set.width(), known.lower)];
        if number as usize >= index.len() {
            return Err(self.contradiction());
        }
        let lemma = index.get(number);
        let key = lemma.fingerprint();
        if let Some(written) = written(key) {
            return Ok(written);
        }
        let write = |others| self.successors_step(&lemma, known.lower, others);
        self.knowledge.busy_with(key, write).inspect(|step| self.directory.insert(key, step))
    }

    /// A thread that joins `others` at a step writes it too, but starts on other children. So they
    /// share all the work below it but one path.
    fn successors_step(&self, set: &Set, bound: u8, others: u8) -> Result<Written, Halt> {
        let child = |(i, j)| {
            let child = set.compared(i, j);
            let position = Position::new(&child);
            (child, position)
        };
        let children: Vec<_> = comparators(set).map(child).collect();
        let mut order: Vec<usize> = (0..children.len()).collect();
        // The steps of small children are the likeliest to serve their siblings too.
        order.sort_by_key(|&place| children[place].1.estimate);
        if others > 0 {
            order.reverse();
            order.rotate_left(7 * usize::from(others - 1) % children.len().max(1));
        }
        let grant = |&place: &usize| {
            let (child, position) = &children[place];
            Ok((place, self.grant(child, position, bound - 1)?.premise))
        };
        let granted: Result<Vec<_>, Halt> = match set.width() >= SHARED {
            true => order.par_iter().map(grant).collect(),
            false => order.iter().map(grant).collect(),
        };
        let mut premises = vec![Premise::Trivial; children.len()];
        granted?.into_iter().for_each(|(place, premise)| premises[place] = premise);
        let (width, set) = (set.width() as u8, set.words().to_vec());
        self.write(Step { width, bound, set, rule: Rule::Successors, premises })
    }

    fn huffman_step(&self, position: &Position, bound: u8) -> Result<Written, Halt> {
        let set = &position.set;
        let mut ends = [Goals::of(set, End::Max, self.knowledge), Goals::NONE];
        if ends[0].refresh(self.knowledge) < bound {
            ends[1] = Goals::of(set, End::Min, self.knowledge);
        }
        let Some(place) = self.with_prover(|prover| prover.huffman(&mut ends, bound, i32::MIN))?
        else {
            // Only the derivation that an earlier run built on can have put this in the memo.
            let known = self.with_prover(|prover| prover.decide(position, bound))?;
            let number = known.lemma.ok_or_else(|| self.contradiction())?;
            let lemma = self.knowledge.lemmas[(set.width(), bound)].get(number);
            return self.successors_step(&lemma, bound, 0);
        };
        let (end, Goals { list: goals, trees }) = (End::BOTH[place], &mut ends[place]);
        goals.sort_by_key(|goal| (std::cmp::Reverse(goal.known.lower), goal.position.estimate));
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
            let goal = set.goal(end, channel);
            grants.push((channel, self.grant(&goal, &Position::new(&goal), wanted)?));
        }
        grants.sort_by_key(|&(channel, _)| channel);
        self.write(union::step(set, end, grants))
    }

    /// Copies the source's steps, with the numbers that they now have.
    fn copy_source(&self) -> Option<Written> {
        let (source, mut steps) = (self.source?, self.steps.lock());
        let first = steps.count();
        let copied = (source.replay)(&mut |mut step| {
            for premise in &mut step.premises {
                if let Premise::Step { step, .. } = premise {
                    *step = step.wrapping_add(first);
                }
            }
            if steps.push(step)? % WATCHED == 0 {
                self.watch.hear(&[]);
            }
            self.watch.go_on().map_err(|Halt| std::io::ErrorKind::Interrupted.into())
        });
        if let Err(error) = copied {
            if self.watch.go_on().is_ok() {
                self.watch.fail(Error::Certificate(error));
            }
            return None;
        }
        let Given { set, bound } = source.given.clone();
        Some(Written { number: steps.count().wrapping_sub(1), bound, set })
    }
}
