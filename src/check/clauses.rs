//! The clauses rule: a set needs b layers if the formula for b - 1 layers has no solution.
//!
//! Take a network of b - 1 layers after which the set is done, and untangle it, which keeps the
//! layers. It now leaves the sorted vectors as they are. The set has one for each of its weights, so
//! every vector ends as one of those, and the network is a solution of the formula.
//!
//! There is none once the empty clause follows from the formula. [`hints`] turns the step's lemmas
//! into clauses with hints, and is not trusted: a clause is kept only if [`Proof::follows`] says so.

use super::formula::{Formula, Literal, not, sorted};
use super::{Fault, Set};
use crate::certificate::{Lemmas, Place, ReadError, Step};
use crate::hints::{self, Failure};

/// The most memory that a step may take to check. It keeps every literal, and every clause's number,
/// below 2^32.
const MOST_BYTES: u64 = 8 << 30;
/// What the checker and the hints together hold for a clause, and for a literal of a lemma.
const CLAUSE_BYTES: u64 = 100;
const LITERAL_BYTES: u64 = 16;

/// At most the memory that it takes to check a step with these lemmas, unless that passes the limit.
pub fn bytes(step: &Step, lemmas: &Lemmas, place: Place) -> Result<u64, ReadError> {
    let (width, layers) = (u64::from(step.width), u64::from(step.bound));
    let vectors: u64 = step.set.iter().map(|word| u64::from(word.count_ones())).sum();
    let clauses: u64 = (vectors + 2) * layers * 2 * width * (width + 1) + lemmas.len() as u64;
    match CLAUSE_BYTES * clauses + LITERAL_BYTES * lemmas.literals() as u64 {
        bytes @ ..=MOST_BYTES => Ok(bytes),
        _ => Err(ReadError::Limit(place, "its formula passes the limit of 8 GiB".into())),
    }
}

pub fn check(set: &Set, bound: u8, lemmas: &Lemmas) -> Result<(), Fault> {
    let layers: usize = usize::from(bound).checked_sub(1).ok_or(Fault::NoLayers)?;
    if let Some(vector) = set.vectors().find(|&v| !set.contains(sorted(v, set.width()))) {
        return Err(Fault::NoSortedVector(vector.count_ones()));
    }
    let formula: Formula = Formula { set, layers };
    let given: Clauses = Clauses::of(&formula);
    let (mut proof, mut is_refuted) = (Proof::new(&given, formula.variables()), false);
    let explained = hints::explain(formula.variables(), given.iter(), lemmas, |clause, hints| {
        proof.add(clause, hints).map(|()| is_refuted |= clause.is_empty()).ok_or(())
    });
    if is_refuted { Ok(()) } else { Err(fault(explained.err(), lemmas)) }
}

/// Why the hints did not lead to the empty clause.
pub fn fault<E>(failure: Option<Failure<E>>, lemmas: &Lemmas) -> Fault {
    match failure {
        Some(Failure::Unexplained(lemma)) if lemma < lemmas.len() => Fault::NotImplied(lemma),
        _ => Fault::NotRefuted,
    }
}

#[derive(Default)]
pub struct Clauses {
    literals: Vec<Literal>,
    ends: Vec<usize>,
}

impl Clauses {
    pub fn of(formula: &Formula) -> Self {
        let mut all: Self = Self::default();
        formula.clauses(&mut |clause| all.push(clause));
        all
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Literal]> {
        (0..).map_while(|number| self.get(number))
    }

    pub fn push(&mut self, clause: &[Literal]) {
        self.literals.extend_from_slice(clause);
        self.ends.push(self.literals.len());
    }

    fn get(&self, number: usize) -> Option<&[Literal]> {
        let end: usize = *self.ends.get(number)?;
        Some(&self.literals[number.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }
}

/// Clauses that every solution of the formula satisfies.
pub struct Proof<'a> {
    given: &'a Clauses,
    /// They are numbered on from the given ones.
    added: Clauses,
    /// For each literal, whether it is false in every solution that fails the clause in question.
    is_false: Vec<bool>,
    /// The literals for which that is set.
    set: Vec<Literal>,
}

impl<'a> Proof<'a> {
    pub fn new(given: &'a Clauses, variables: usize) -> Self {
        let is_false: Vec<bool> = vec![false; 2 * variables];
        Self { given, added: Clauses::default(), is_false, set: Vec::new() }
    }

    /// Gives the clause the next number, if the hints show that it follows.
    pub fn add(&mut self, clause: &[Literal], hints: &[u32]) -> Option<()> {
        self.follows(clause, hints).map(|()| self.added.push(clause))
    }

    /// Supposes that a solution fails `clause`. Each hinted clause must leave it at most one literal,
    /// which is then true, until one leaves none.
    fn follows(&mut self, clause: &[Literal], hints: &[u32]) -> Option<()> {
        let Self { given, added, is_false, set } = self;
        set.drain(..).for_each(|literal| is_false[literal as usize] = false);
        for &literal in clause {
            *is_false.get_mut(literal as usize)? = true;
            set.push(literal);
        }
        for number in hints.iter().map(|&hint| hint as usize) {
            let hinted: &[Literal] =
                given.get(number).or_else(|| added.get(number - given.ends.len()))?;
            let mut left = hinted.iter().filter(|&&literal| !is_false[literal as usize]);
            let Some(&only) = left.next() else { return Some(()) };
            if left.next().is_some() {
                return None;
            }
            is_false[not(only) as usize] = true;
            set.push(not(only));
        }
        None
    }
}
