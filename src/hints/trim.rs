//! Keeps only the lemmas that the empty clause needs, each for as long as it is needed.
//!
//! All lemmas are first added unchecked. Then they are taken out again from the last to the first,
//! and one is looked into only if a later one has used it.

use super::Lemmas;
use super::propagator::{Place, Propagator};

/// `None` if the lemmas do not refute the formula, or once `stop` says so.
pub fn trim<'a>(
    variables: usize,
    formula: impl Iterator<Item = &'a [u32]>,
    lemmas: &Lemmas,
    mut stop: impl FnMut() -> bool,
) -> Option<Lemmas> {
    let (mut propagator, mut conflict, mut clauses) = (Propagator::new(variables), None, 0);
    for clause in formula {
        if conflict.is_none() && !propagator.is_satisfied(clause) {
            conflict = propagator.add(clause, clauses as u32, false).1;
        }
        clauses += 1;
    }

    // For each lemma up to the conflict, its place unless it is idle, and the root's length before it.
    let mut added: Vec<(Option<Place>, usize)> = Vec::new();
    let (deaths, mut dead) = (super::deaths(lemmas), 0);
    while conflict.is_none() {
        let (index, root) = (added.len(), propagator.root().len());
        while let Some(&(_, lemma)) = deaths.get(dead).filter(|death| death.0 < index) {
            added[lemma].0.map(|place| propagator.unwatch(place));
            dead += 1;
        }
        if index == lemmas.len() || stop() {
            return None;
        }
        let (lemma, _) = lemmas.get(index);
        added.push((None, root));
        if !propagator.is_idle(lemma) {
            let (place, found) = propagator.add(lemma, (clauses + index) as u32, false);
            (added[index].0, conflict) = (Some(place), found);
        }
    }

    let mut uses = Uses { last: vec![None; clauses + added.len()], facts: vec![false; variables] };
    let conflict: Place = conflict?;
    let facts: Vec<u32> = propagator.literals(conflict).iter().map(|literal| literal / 2).collect();
    uses.note(&propagator, (&facts, &[conflict]), added.len());
    for (index, &(place, root)) in added.iter().enumerate().rev() {
        while let Some(&(_, lemma)) = deaths[..dead].last().filter(|death| death.0 >= index) {
            added[lemma].0.inspect(|&place| propagator.watch(place));
            dead -= 1;
        }
        place.map(|place| propagator.unwatch(place));
        propagator.truncate(root);
        if uses.last[clauses + index].is_some() {
            if stop() || !propagator.implies(lemmas.get(index).0) {
                return None;
            }
            uses.note(&propagator, propagator.evidence(), index);
        }
    }
    Some(kept(lemmas, &uses.last[clauses..]))
}

struct Uses {
    /// For each clause, the last lemma that uses it.
    last: Vec<Option<u32>>,
    /// For each variable, whether the clauses that put it in the root are noted.
    facts: Vec<bool>,
}

impl Uses {
    fn note(&mut self, propagator: &Propagator, (facts, chain): (&[u32], &[Place]), user: usize) {
        let mut pending: Vec<u32> = facts.to_vec();
        let mut note = |place: Place| {
            self.last[propagator.number(place) as usize].get_or_insert(user as u32);
        };
        chain.iter().for_each(|&place| note(place));
        while let Some(variable) = pending.pop() {
            if !std::mem::replace(&mut self.facts[variable as usize], true) {
                let reason: Place = propagator.reason(variable);
                note(reason);
                pending.extend(propagator.literals(reason).iter().map(|literal| literal / 2));
            }
        }
    }
}

/// The lemmas that have a last user, and then the empty clause.
fn kept(lemmas: &Lemmas, last_users: &[Option<u32>]) -> Lemmas {
    let is_kept = |&index: &usize| last_users[index].is_some();
    let indices: Vec<usize> = (0..last_users.len()).filter(is_kept).collect();
    let mut kept: Lemmas = Lemmas::default();
    for (place, &index) in indices.iter().enumerate() {
        let user: usize = last_users[index].unwrap_or_default() as usize;
        let life: usize = indices.partition_point(|&other| other < user) - place;
        kept.push(lemmas.get(index).0, life as u32);
    }
    kept.push(&[], 0);
    kept
}
