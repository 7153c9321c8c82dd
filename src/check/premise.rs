//! What a premise grants to a goal.
//!
//! s(X) and d(X) do not change when the channels are rearranged or the vectors complemented, and do
//! not fall when vectors are added. So an earlier step's bound carries over to any goal that holds
//! its set in one of those forms. And a set that is not done needs a comparator, and so a layer.

use super::Fault;
use super::set::{self, Set};
use crate::certificate::{Premise, Step, Version};
use crate::model::Measure;

/// The set and the bound of each step so far.
pub struct Facts {
    version: Version,
    /// What every bound counts.
    pub measure: Measure,
    /// For each step: where its set starts in `words`, above a byte of width and a byte of bound.
    entries: Vec<u64>,
    words: Vec<u64>,
}

impl Facts {
    pub fn new(version: Version, measure: Measure) -> Self {
        Self { version, measure, entries: Vec::new(), words: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn bytes(&self) -> u64 {
        8 * (self.entries.len() + self.words.len()) as u64
    }

    pub fn push(&mut self, step: &Step) {
        let start = self.words.len() as u64;
        self.entries.push(start << 16 | u64::from(step.width) << 8 | u64::from(step.bound));
        self.words.extend(&step.set);
    }

    /// Warms the cache with the sets that some premises name.
    pub fn prefetch(&self, premises: &[Premise]) {
        let entries = premises.iter().filter_map(|premise| match *premise {
            Premise::Step { step, .. } => self.entries.get(step as usize),
            Premise::Trivial => None,
        });
        entries.for_each(|&entry| set::prefetch(self.set(entry).1));
    }

    /// Loads a step's set into `set`, and returns its bound.
    pub fn load(&self, number: usize, set: &mut Set) -> u8 {
        let (width, words) = self.set(self.entries[number]);
        set.load(width, words);
        self.entries[number] as u8
    }

    /// The width and the words of an entry's set.
    fn set(&self, entry: u64) -> (usize, &[u64]) {
        let (start, width) = ((entry >> 16) as usize, usize::from((entry >> 8) as u8));
        (width, &self.words[start..][..set::words_for(width)])
    }
}

/// The premises of one step, which its rule uses up in order.
pub struct Premises<'a> {
    list: &'a [Premise],
    used: usize,
    facts: &'a Facts,
    /// The step's own number.
    number: usize,
    goal: &'a mut Set,
    earlier: &'a mut Set,
}

impl<'a> Premises<'a> {
    pub fn new(
        list: &'a [Premise],
        facts: &'a Facts,
        number: usize,
        [goal, earlier]: [&'a mut Set; 2],
    ) -> Self {
        Self { list, used: 0, facts, number, goal, earlier }
    }

    /// Whether a set is taken to need a comparator. Version 1 sees that it is not done only when
    /// there are more vectors than weights.
    pub fn is_open(&self, set: &Set) -> bool {
        set.count() > set.width() + 1 || self.facts.version > Version::One && !set.is_done()
    }

    /// The bound that the next premise grants to the goal that `derive` makes of `set`.
    pub fn grant(&mut self, set: &Set, derive: impl FnOnce(&mut Set)) -> Result<u8, Fault> {
        let Self { goal, earlier, .. } = self;
        let Some(premise) = self.list.get(self.used) else {
            return Err(Fault::TooFewPremises(self.used));
        };
        self.used += 1;
        goal.load(set.width(), set.words());
        derive(goal);
        let &Premise::Step { step, complement, permutation } = premise else {
            return Ok(self.is_open(self.goal).into());
        };
        if step as usize >= self.number {
            return Err(Fault::NotEarlier(step));
        }
        let bound = self.facts.load(step as usize, earlier);
        if earlier.width() != goal.width() {
            return Err(Fault::WidthsDiffer { step, width: earlier.width(), goal: goal.width() });
        }
        if complement {
            earlier.complement();
        }
        if earlier.permute(permutation).is_none() {
            return Err(Fault::PremiseNotPermutation(goal.width()));
        }
        earlier.within(goal).map_err(|vector| Fault::NotWithinGoal { step, vector })?;
        Ok(bound)
    }

    pub fn finish(self) -> Result<(), Fault> {
        let (goals, premises) = (self.used, self.list.len());
        if premises == goals { Ok(()) } else { Err(Fault::TooManyPremises { goals, premises }) }
    }
}
