//! Works out the hints of a refutation: for each lemma, the clauses that become unit, in order.
//!
//! Nothing here is trusted. A checker follows the hints, and refuses a clause that they do not prove.
//! [`explain`] goes forwards through the lemmas, for a checker. [`trim`] goes backwards, for the search,
//! and keeps only what the empty clause needs.
//!
//! The literal `2v` says that variable `v` is true, and `2v + 1` that it is false.

#![forbid(unsafe_code)]

mod explain;
mod propagator;
#[cfg(test)]
mod tests;
mod trim;

pub use explain::{Failure, Move, explain};
pub use trim::trim;

use crate::certificate::Lemmas;

/// The pairs of a lemma's last possible user and that lemma, ascending.
fn deaths(lemmas: &Lemmas) -> Vec<(usize, usize)> {
    let last_user = |index: usize| (index.saturating_add(lemmas.get(index).1 as usize), index);
    let mut deaths: Vec<(usize, usize)> = (0..lemmas.len()).map(last_user).collect();
    deaths.sort_unstable();
    deaths
}
