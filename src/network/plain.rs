//! The plain data of a comparator network, which the checker uses too.

use crate::comparator::Comparator;

/// Comparators in the order in which they act, on channels `0..channels`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub channels: usize,
    pub comparators: Vec<Comparator>,
}
