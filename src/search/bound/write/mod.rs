//! The second pass, from knowledge to a certificate: the steps that the root needs, and no others.
//!
//! The search keeps no premises. This walks down from the root, and gives each goal a step that is
//! written already if one fits. Only otherwise does it ask the memo why the bound holds, and write
//! a new step after that step's premises. Every premise is matched on the sets themselves, and
//! whatever the memo lacks is proven again.
//!
//! Threads share the children of wide steps. The ranks of a cluster each walk from the root, and
//! put off what another is busy with, as they do in the search.

mod directory;
mod file;
mod fitted;
mod forest;
mod relabel;
mod touch;
mod union;

use parking_lot::Mutex;
use rayon::prelude::*;

use self::directory::{Directory, Written};
pub use self::file::File;
use self::file::SOURCE;
use self::fitted::{Citation, Fitted};
pub use self::relabel::relabelled;
use super::memory::{Allowance, AtHand, Knowledge, Known, Shelves, capacity};
use super::position::{Comparator, Position};
use super::prove::{Halt, Notes, Prover, Watch};
use super::tuning::{Caches, SHARED, STRIDE};
use crate::certificate::{Premise, Rule, Step};
use crate::search::Error;
use crate::search::Given;
use crate::search::way::Way;
use crate::sets::{Query, Reduced, Set};

pub struct SecondPass<'a> {
    knowledge: &'a Knowledge,
    watch: &'a Watch<'a>,
    notes: &'a [Mutex<Notes>],
    file: Mutex<File<'a>>,
    directory: Directory,
    /// For each thread, the steps that it used lately.
    at_hand: Vec<Mutex<Shelves<AtHand<Citation>>>>,
}

fn thread() -> usize {
    rayon::current_thread_index().unwrap_or(0)
}

impl<'a> SecondPass<'a> {
    pub fn new(
        (knowledge, watch, notes): (&'a Knowledge, &'a Watch<'a>, &'a [Mutex<Notes>]),
        allowance: Allowance,
        file: File<'a>,
    ) -> Self {
        let Caches { aligned, recent_steps, .. } = allowance.caches;
        let at_hand = |_| {
            Mutex::new(Shelves::new(|width| AtHand::new(capacity(aligned, width), recent_steps)))
        };
        Self {
            knowledge,
            watch,
            notes,
            file: Mutex::new(file),
            directory: Directory::new(allowance),
            at_hand: notes.iter().map(at_hand).collect(),
        }
    }

    /// Writes the steps for s(`inputs`) >= `bound`, and cites the last for `inputs`.
    /// The bound 0 takes no step.
    pub fn walk(&self, inputs: &Set, bound: u8) -> Result<Option<Citation>, Halt> {
        // The scope moves the work to a thread of the pool, which has notes of its own.
        let last = rayon::scope(|_| match bound {
            0 => Ok(None),
            1 => self.fit(self.successors_step(inputs, 1, 0)?, inputs).map(Some),
            _ => self.step(inputs, inputs.reduced(), bound).map(Some),
        })?;
        let last = last.map(|fitted| fitted.citation);
        // The source alone may answer, and must then be copied while the round lasts.
        if let Some(last) = last {
            self.file.lock().number(last.step)?;
        }
        Ok(last)
    }

    /// Takes a step that another rank has written.
    pub fn hear(&self, rank: usize, step: Step) {
        // A failure has halted the round, and the walk learns of that.
        _ = self.enter(step, |file, step| file.add(rank, step));
    }

    /// Ends the file with the walk's last step, in the order of the inputs' own channels.
    pub fn finish(self, last: Option<Citation>) -> Result<(), Halt> {
        let Some(Citation { step, way, .. }) = last else { return Ok(()) };
        self.file
            .into_inner()
            .finish(step, |step| relabelled(step, way.complement, way.permutation))
    }

    fn contradiction(&self) -> Halt {
        self.watch.fail(Error::Contradiction)
    }

    /// Works out how a step's set goes into the goal.
    fn fit(&self, step: Written, goal: &Set) -> Result<Fitted, Halt> {
        let Way { complement, permutation } =
            Way::between(&step.set, goal).ok_or_else(|| self.contradiction())?;
        Ok(Fitted::of(step).moved(complement, permutation))
    }

    fn with_prover<T>(&self, work: impl FnOnce(&mut Prover) -> T) -> T {
        let notes = &mut self.notes[thread()].lock();
        work(&mut Prover { knowledge: self.knowledge, watch: self.watch, notes })
    }

    /// Adds a step by `push`, which names it, and lets later goals find it.
    fn enter(
        &self,
        step: Step,
        push: impl FnOnce(&mut File<'a>, Step) -> Result<u32, Halt>,
    ) -> Result<Written, Halt> {
        let (bound, set) = (step.bound, Set::from_words(step.width.into(), &step.set));
        let name = push(&mut self.file.lock(), step)?;
        let written = Written { name, bound, set };
        self.directory.enter(&written);
        Ok(written)
    }

    fn write(&self, step: Step) -> Result<Written, Halt> {
        self.enter(step, File::add_own)
    }

    /// A step of at least `bound` whose set fits into this one, which has that reduced form.
    fn step(&self, set: &Set, reduced: Reduced, bound: u8) -> Result<Fitted, Halt> {
        if reduced.set.width() < set.width() {
            return self.settled_step(set, bound);
        }
        let (complemented, back) = (reduced.complemented, reduced.back);
        let (at_hand, shelf) = (|| self.at_hand[thread()].lock(), (set.width(), bound));
        if let Some((image, citation)) = at_hand()[shelf].aligned.find(&reduced.set) {
            return Ok(Fitted { citation, image }.moved(complemented, back));
        }
        let position = Position::of(reduced);
        self.knowledge.memo.prefetch(position.key);
        let query = Query::of(&position.set);
        let found = at_hand()[shelf].recent.find(&query);
        if let Some((image, citation, permutation)) = found {
            let fitted = Fitted { citation, image }.moved(false, permutation);
            at_hand()[shelf].aligned.add(&fitted.image, fitted.citation);
            return Ok(fitted.moved(complemented, back));
        }
        let find = |_| self.step_for(&position, &query, bound);
        let fitted = self.knowledge.busy_with(!position.key, find)?;
        at_hand()[shelf].add(&Query::of(&fitted.image), fitted.citation);
        Ok(fitted.moved(complemented, back))
    }

    /// The step that answers the position: one that is written, a lemma's, or a new forest step.
    fn step_for(&self, position: &Position, query: &Query, bound: u8) -> Result<Fitted, Halt> {
        self.watch.go_on()?;
        let set: &Set = &position.set;
        if let Some(given) = self.knowledge.given.as_ref().filter(|given| given.shows(set, bound)) {
            let Given { set: own, bound } = given.clone();
            return self.fit(Written { name: SOURCE, bound, set: own }, set);
        }
        let named = |known: Known| {
            Some(((set.width(), known.lower), known.lemma.filter(|_| known.lower >= bound)?))
        };
        let mut known = self.knowledge.known(position);
        if named(known).is_none_or(|(shelf, lemma)| self.directory.lemma(shelf, lemma).is_none())
            && let Some((step, complement, permutation)) = self.directory.find(query, bound)
        {
            return Ok(Fitted::of(step).moved(complement, permutation));
        }
        if known.lower < bound {
            known = self.with_prover(|prover| prover.decide(position, bound, None))?;
        }
        if known.lower < bound {
            return Err(self.contradiction());
        }
        let step = match named(known) {
            Some((shelf, lemma)) => self.lemma_step(shelf, lemma)?,
            None => self.forest_step(position, bound)?,
        };
        self.fit(step, set)
    }

    /// The step of a lemma, or of a later lemma within it, which then serves both.
    fn lemma_step(&self, shelf: (usize, u8), lemma: u32) -> Result<Written, Halt> {
        let (index, bound) = (&self.knowledge.lemmas[shelf], shelf.1);
        if let Some([written, name]) = self.directory.lemma(shelf, lemma) {
            return Ok(Written { name, bound, set: index.get(written) });
        }
        if lemma as usize >= index.len() {
            return Err(self.contradiction());
        }
        let set = index.get(lemma);
        if let Some(((_, smaller, _), _)) = index.find_either(lemma, &Query::of(&set).strictly()) {
            let step = self.lemma_step(shelf, smaller)?;
            let entry = self.directory.lemma(shelf, smaller).expect("it has just been entered");
            self.directory.enter_lemma(shelf, lemma, entry);
            return Ok(step);
        }
        let write = |others| self.successors_step(&set, bound, others);
        let step = self.knowledge.busy_with(set.fingerprint(), write)?;
        self.directory.enter_lemma(shelf, lemma, [lemma, step.name]);
        Ok(step)
    }

    /// A thread that joins `others` at a step writes it too, but starts on other children. So they
    /// share all the work below it but one path.
    fn successors_step(&self, set: &Set, bound: u8, others: u8) -> Result<Written, Halt> {
        let comparators: Vec<_> = set.pairs().collect();
        let mut premises: Vec<Premise> = vec![Premise::Trivial; comparators.len()];
        let touched: Vec<(usize, Premise)> = self.touched_children(set, &comparators, bound)?;
        touched.into_iter().for_each(|(place, premise)| premises[place] = premise);
        let is_open = |&place: &usize| bound > 2 && premises[place] == Premise::Trivial;
        let (places, comparators): (Vec<usize>, Vec<Comparator>) =
            comparators.into_iter().enumerate().filter(|(place, _)| is_open(place)).unzip();
        let mut children: Vec<Reduced> = Vec::with_capacity(comparators.len());
        set.reduced_children(&comparators, &mut children);
        let mut open: Vec<usize> = (0..children.len()).collect();
        // The steps of small children are the likeliest to serve their siblings too.
        open.sort_by(|&a, &b| children[a].breadth.total_cmp(&children[b].breadth));
        if others > 0 && !open.is_empty() {
            open.reverse();
            open.rotate_left(STRIDE * usize::from(others - 1) % children.len());
        }
        // Only other ranks put a child off, so a process that is alone needs no keys.
        let key = |place: usize| self.watch.outbox().map_or(0, |_| mark(&children[place].set));
        let is_busy = |place: usize| self.knowledge.is_busy_elsewhere(key(place));
        let turns = self.watch.in_turns(set, open, key, is_busy);
        let grant = |place: usize| {
            let ((i, j), child) = (comparators[place], children[place].clone());
            Ok((place, self.step(&set.compared(i, j), child, bound - 1)?.citation.premise()))
        };
        let granted: Result<Vec<(usize, Premise)>, Halt> = match set.width() >= SHARED {
            true => turns.par_bridge().map(grant).collect(),
            false => turns.map(grant).collect(),
        };
        granted?.into_iter().for_each(|(place, premise)| premises[places[place]] = premise);
        let (width, set) = (set.width() as u8, set.words().to_vec());
        self.write(Step { width, bound, set, rule: Rule::Successors, premises })
    }
}

/// The key under which a set is busy while it gets a step. Its fingerprint marks it as a lemma.
fn mark(set: &Set) -> u128 {
    !set.fingerprint()
}
