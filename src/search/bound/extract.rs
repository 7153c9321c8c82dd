//! From knowledge to a certificate: the steps that the root needs, and no others.
//!
//! The search keeps no premises. This walks down from the root, asks the memo why each bound holds,
//! and writes each step once its premises are written. Every premise is matched on the sets
//! themselves, and whatever the memo has forgotten is proven again.
//!
//! A lemma is written once, or not at all if a later lemma lies within it. A forest step is found
//! again only while it is recent, so the walk holds no set but the lemmas that the search holds.

mod forest;

use std::sync::OnceLock;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::Source;
use super::knowledge::{Given, Knowledge, Shelves};
use super::position::{Position, comparators, fitting};
use super::prover::{Notes, Prover, SMALL_INDEX};
use super::relabel::{certified, relabelled};
use super::watch::{Halt, Watch};
use super::written::{Directory, Sink, Steps, Written};
use crate::certificate::{Premise, Rule, Step};
use crate::search::Error;
use crate::sets::{Permutation, Query, Recent, Reduced, Relation, Set};

/// After this many steps, a thread lets the watch look at the clock and the memory.
const WATCHED: u32 = 1 << 9;
/// How many steps a thread keeps at hand, for each width and bound.
const RECENT: usize = 1536;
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
        _ => extractor.step(inputs, inputs.reduced(), bound),
    })?;
    let steps = extractor.steps.into_inner();
    let written = steps.finish(|step| relabelled(step, complement, permutation));
    written.map_err(|error| watch.fail(Error::Certificate(error)))
}

fn thread() -> usize {
    rayon::current_thread_index().unwrap_or(0)
}

fn turned(set: Set, turn: bool) -> Set {
    if turn { set.complemented() } else { set }
}

fn premise(&(ref step, complement, permutation): &Fitted) -> Premise {
    Premise::Step { step: step.number, complement, permutation: certified(permutation) }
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

    /// A step of at least `bound` whose set fits into this one, which has that reduced form.
    fn step(&self, set: &Set, reduced: Reduced, bound: u8) -> Result<Fitted, Halt> {
        if reduced.set.width() < set.width() {
            return self.settled_step(set, bound);
        }
        let (complemented, back) = (reduced.complemented, reduced.back);
        let (recent, shelf) = (|| self.recent[thread()].lock(), (set.width(), bound));
        let query = Query::of(&reduced.set);
        let found = recent()[shelf].find(&query);
        let (step, turn, permutation) = match found {
            Some((set, (number, bound, turn), permutation)) => {
                (Written { number, bound, set: turned(set, turn) }, turn, permutation)
            }
            None => {
                let step = self.step_for(&Position::of(reduced.clone()), &query, bound)?;
                let fitted = self.fit(step, &reduced.set)?;
                let (Written { number, bound, ref set }, turn, _) = fitted;
                recent()[shelf].add(&Query::of(&turned(set.clone(), turn)), (number, bound, turn));
                fitted
            }
        };
        Ok((step, turn != complemented, permutation.then(back)))
    }

    /// The step that answers the position: a lemma's, or a new forest step.
    fn step_for(&self, position: &Position, query: &Query, bound: u8) -> Result<Written, Halt> {
        self.watch.go_on()?;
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
        if let Some(lemma) = known.lemma {
            return self.lemma_step((set.width(), known.lower), lemma);
        }
        // A lemma that fits is likely to be written anyway, and then saves a step.
        let index = &self.knowledge.lemmas[(set.width(), bound)];
        match (index.len() <= SMALL_INDEX).then(|| index.find(query)).flatten() {
            Some((lemma, _)) => self.lemma_step((set.width(), bound), lemma),
            None => self.forest_step(position, bound),
        }
    }

    /// The step of a lemma, or of a later lemma within it, which then serves both.
    fn lemma_step(&self, shelf: (usize, u8), lemma: u32) -> Result<Written, Halt> {
        let (index, bound) = (&self.knowledge.lemmas[shelf], shelf.1);
        if let Some([written, number]) = self.directory.get(shelf, lemma) {
            return Ok(Written { number, bound, set: index.get(written) });
        }
        if lemma as usize >= index.len() {
            return Err(self.contradiction());
        }
        let set = index.get(lemma);
        if let Some((smaller, _)) = index.find_since(lemma, &Query::of(&set).strictly()) {
            let step = self.lemma_step(shelf, smaller)?;
            let entry = self.directory.get(shelf, smaller).expect("it has just been entered");
            self.directory.insert(shelf, lemma, entry);
            return Ok(step);
        }
        let write = |others| self.successors_step(&set, bound, others);
        let step = self.knowledge.busy_with(set.fingerprint(), write)?;
        self.directory.insert(shelf, lemma, [lemma, step.number]);
        Ok(step)
    }

    /// A thread that joins `others` at a step writes it too, but starts on other children. So they
    /// share all the work below it but one path.
    fn successors_step(&self, set: &Set, bound: u8, others: u8) -> Result<Written, Halt> {
        let comparators: Vec<_> = comparators(set).collect();
        let mut children = Vec::with_capacity(comparators.len());
        set.reduced_children(&comparators, &mut children);
        let mut order: Vec<usize> = (0..children.len()).collect();
        // The steps of small children are the likeliest to serve their siblings too.
        order.sort_by(|&a, &b| children[a].breadth.total_cmp(&children[b].breadth));
        if others > 0 {
            order.reverse();
            order.rotate_left(7 * usize::from(others - 1) % children.len().max(1));
        }
        let grant = |&place: &usize| {
            let ((i, j), reduced) = (comparators[place], children[place].clone());
            Ok(match bound {
                ..=2 => (place, Premise::Trivial),
                _ => (place, premise(&self.step(&set.compared(i, j), reduced, bound - 1)?)),
            })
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
