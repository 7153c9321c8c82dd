//! The comparator, of which problems and networks are both made.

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
