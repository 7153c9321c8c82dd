//! The plain data of a comparator network, which every other module may use.

use std::fmt;

/// A comparator `min:max`. It puts the smaller value on channel `min` and the larger on `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Comparator {
    pub min: u8,
    pub max: u8,
}

impl Comparator {
    /// Whether the smaller value goes to the lower channel.
    pub fn is_standard(self) -> bool {
        self.min < self.max
    }
}

impl fmt::Display for Comparator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.min, self.max)
    }
}

/// Comparators in the order in which they act, on channels `0..channels`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    pub channels: usize,
    pub comparators: Vec<Comparator>,
}
