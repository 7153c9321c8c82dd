//! Decides whether a network sorts, or selects, without running its 2^n inputs.
//!
//! By the 0-1 principle it is enough to look at inputs of zeros and ones. A [`Goal`] then comes down
//! to questions of two kinds: does some input miss this cut, and does this comparator swap on some
//! input? Four methods [`race`] to answer them:
//!
//! - [`sample`] tries random inputs;
//! - [`lists`] lists the outputs of each group of channels;
//! - [`wires`] follows each channel in a decision diagram, as a function of the input;
//! - [`sat`] asks a SAT solver.
//!
//! All but the first are exact. A counterexample is run through the network before it is believed.

mod answers;
mod bits;
mod circuit;
mod diagram;
mod goal;
mod limits;
mod lists;
mod method;
mod product;
mod race;
mod report;
mod sample;
mod sat;
mod schedule;
mod solver;
#[cfg(test)]
mod tests;
mod verdict;
mod wires;

pub use goal::{Goal, Order};
pub use limits::{Limits, Progress, Undecided};
pub use report::{Report, Selects, examine};
pub use verdict::{Verdict, counterexample, verdict, verify};
