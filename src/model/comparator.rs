//! The comparator, of which problems and networks are both made.

use std::fmt;

/// The most channels that a network may have: a channel is a byte.
pub const MAX_CHANNELS: usize = 256;

/// A comparator `min:max`. It puts the smaller value on channel `min` and the larger on `max`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Comparator {
    pub min: u8,
    pub max: u8,
}

impl Comparator {
    /// The comparator `min:max`, if a network of `channels` can have it.
    pub fn on(channels: usize, (min, max): (usize, usize)) -> Result<Self, String> {
        if min == max || min.max(max) >= channels.min(MAX_CHANNELS) {
            return Err(format!("{min}:{max} is no comparator on {channels} channels"));
        }
        Ok(Self { min: min as u8, max: max as u8 })
    }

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
