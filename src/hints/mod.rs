//! Works out the hints of a refutation: for each lemma, the clauses that become unit, in order.
//!
//! Nothing here is trusted. A checker follows the hints, and refuses a clause that they do not prove.
//!
//! The literal `2v` says that variable `v` is true, and `2v + 1` that it is false.

#![forbid(unsafe_code)]

mod explain;
mod propagator;
#[cfg(test)]
mod tests;

pub use explain::{Failure, explain};
