//! The plain types that every other folder takes: a comparator, a network, and the problem that a
//! network solves. The checker relies on them, so they import nothing but the error type.

mod comparator;
mod measure;
mod network;
mod problem;
pub mod selection;
mod structure;
mod words;

pub use comparator::{Comparator, MAX_CHANNELS};
pub use measure::Measure;
pub use network::{MAX_COMPARATORS, Network};
pub use problem::Problem;
pub use selection::Selection;
pub use words::{counted, runs_in_words};
