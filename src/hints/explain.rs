//! The hints of each lemma, for a checker.
//!
//! Each literal of the root becomes a unit clause of its own, so that it takes one hint from then on.

use super::propagator::{Place, Propagator};
use crate::certificate::Lemmas;

#[derive(Debug, PartialEq, Eq)]
pub enum Failure<E> {
    /// The lemma in this place does not follow. One past the end is the missing empty clause.
    Unexplained(usize),
    /// The checker refused a clause.
    Refused(E),
}

/// Hands `sink` the clauses that lead from the formula, whose own count from 0, to the empty one. Each
/// gets the next number, and comes with its hints: once its literals are false, each hinted clause
/// has one literal left, and the last has none.
pub fn explain<'a, E>(
    variables: usize,
    formula: impl Iterator<Item = &'a [u32]>,
    lemmas: &Lemmas,
    sink: impl FnMut(&[u32], &[u32]) -> Result<(), E>,
) -> Result<(), Failure<E>> {
    let (mut propagator, mut conflict, mut next) = (Propagator::new(variables), None, 0);
    for clause in formula {
        if conflict.is_none() && !propagator.is_satisfied(clause) {
            conflict = propagator.add(clause, next, false).1;
        }
        next += 1;
    }
    let units: Vec<u32> = vec![0; variables];
    let mut explainer = Explainer { propagator, units, stated: 0, next, hints: Vec::new(), sink };
    explainer.state_the_root()?;
    let mut places: Vec<Option<Place>> = Vec::with_capacity(lemmas.len());
    let mut deaths = deaths(lemmas).into_iter().peekable();
    for (index, (lemma, _)) in lemmas.iter().enumerate() {
        if !explainer.propagator.takes(lemma) {
            return Err(Failure::Unexplained(index));
        }
        if let Some(conflict) = conflict {
            if lemma.is_empty() {
                return explainer.state(&[], conflict);
            }
            continue;
        }
        places.push(None);
        if !explainer.propagator.is_idle(lemma) {
            let number: u32 = explainer.prove(lemma, index)?;
            let (place, found) = explainer.propagator.add(lemma, number, true);
            (places[index], conflict) = (Some(place), found);
            explainer.state_the_root()?;
        }
        while let Some((_, dead)) = deaths.next_if(|death| death.0 <= index && conflict.is_none()) {
            places[dead].map(|place| explainer.propagator.unwatch(place));
        }
    }
    Err(Failure::Unexplained(lemmas.len()))
}

/// The pairs of a lemma's last possible user and that lemma, ascending.
fn deaths(lemmas: &Lemmas) -> Vec<(usize, usize)> {
    let last_user = |index: usize| (index.saturating_add(lemmas.get(index).1 as usize), index);
    let mut deaths: Vec<(usize, usize)> = (0..lemmas.len()).map(last_user).collect();
    deaths.sort_unstable();
    deaths
}

struct Explainer<S> {
    propagator: Propagator,
    /// For each variable of the root, the number of its unit clause.
    units: Vec<u32>,
    /// How many literals of the root have one.
    stated: usize,
    /// The number of the next clause.
    next: u32,
    hints: Vec<u32>,
    sink: S,
}

impl<E, S: FnMut(&[u32], &[u32]) -> Result<(), E>> Explainer<S> {
    fn prove(&mut self, lemma: &[u32], index: usize) -> Result<u32, Failure<E>> {
        if !self.propagator.implies(lemma) {
            return Err(Failure::Unexplained(index));
        }
        let (facts, chain) = self.propagator.evidence();
        // The checker has made the lemma's own literals false already.
        let is_new = |&&variable: &&u32| lemma.binary_search_by_key(&variable, |l| l / 2).is_err();
        self.hints.extend(facts.iter().filter(is_new).map(|&v| self.units[v as usize]));
        self.hints.extend(chain.iter().map(|&place| self.propagator.number(place)));
        self.add(lemma).map(|()| self.next - 1)
    }

    fn state_the_root(&mut self) -> Result<(), Failure<E>> {
        while let Some(&literal) = self.propagator.root().get(self.stated) {
            self.units[literal as usize / 2] = self.next;
            self.state(&[literal], self.propagator.reason(literal / 2))?;
            self.stated += 1;
        }
        Ok(())
    }

    /// Adds what the root leaves of the clause in `place`.
    fn state(&mut self, left: &[u32], place: Place) -> Result<(), Failure<E>> {
        let others = self.propagator.literals(place).iter().filter(|l| !left.contains(l));
        self.hints.extend(others.map(|&literal| self.units[literal as usize / 2]));
        self.hints.push(self.propagator.number(place));
        self.add(left)
    }

    fn add(&mut self, clause: &[u32]) -> Result<(), Failure<E>> {
        (self.sink)(clause, &self.hints).map_err(Failure::Refused)?;
        self.hints.clear();
        self.next += 1;
        Ok(())
    }
}
