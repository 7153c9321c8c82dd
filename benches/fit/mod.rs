//! Fits the searches' tables and constants again. `make fit` prints each as it stands in the source.
//!
//! A fit needs the inside of the search, so these are ignored tests of the library. Each fails if
//! what it finds does much worse on its sample than what is shipped.

mod estimates;
mod features;

use super::memory::Knowledge;
use super::position::Position;
use super::prove::{Notes, Prover, Watch};
use super::run::upper;
use super::tuning::AMPLE;
use crate::model::{Problem, Selection};
use crate::search::{self, Control};
use crate::sets::Set;

/// The sets of the sample proofs, with their bounds: S(11) >= 34, and the median of 13.
fn jobs() -> [(Set, u8); 2] {
    let median: Problem = Problem::sorting(13).selecting(&[Selection::Median]).unwrap();
    [(Set::full(11), 34), (search::inputs(&median), 32)]
}

/// Does some `work` with a prover that has just proven the bound, on one thread.
fn after_proving<T>((set, bound): &(Set, u8), work: impl FnOnce(&mut Prover) -> T) -> T {
    const MEMO_BYTES: usize = 256 << 20;
    let ceilings = upper::ceilings(set.width(), &Control::new(u64::MAX));
    let mut knowledge: Knowledge = Knowledge::new(ceilings, None, AMPLE);
    knowledge.memo.resize(MEMO_BYTES);
    let watch: Watch = Watch::new(&knowledge, None, &|_| false);
    let mut prover = Prover { knowledge: &knowledge, watch: &watch, notes: &mut Notes::new(AMPLE) };
    for bound in 1..=*bound {
        assert_eq!(prover.prove(&Position::new(set), bound).ok(), Some(true));
    }
    work(&mut prover)
}

#[test]
#[ignore = "it takes minutes: `make fit`"]
fn the_bound_search() {
    let mut pairs: Vec<features::Pair> = Vec::new();
    for (job, name) in jobs().iter().zip(["SORTING", "SELECTION"]) {
        after_proving(job, |prover| {
            pairs.extend(features::of_lemmas(prover.knowledge));
            estimates::print(name, prover);
        });
    }
    features::print_for_the_index(&pairs);
}

#[test]
#[ignore = "it takes minutes: `make fit`"]
fn generate_and_prune() {
    features::print_for_the_sieve();
}
