//! The plain data of a comparator network, which the checker uses too.

use crate::model::Comparator;

/// The most comparators that a network may have.
pub const MAX_COMPARATORS: usize = 100_000;

/// A comparator network: a number of channels, and comparators in the order in which they act.
///
/// Channels count from 0. Comparator `i:j` puts the smaller of its two values on channel i, and the
/// larger on channel j. It is *reversed* if i is above j.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub(crate) channels: usize,
    pub(crate) comparators: Vec<Comparator>,
}
