//! What a verdict on source code rests on, beside its comparators.

use super::{Error, Line};

/// The code that a network was read from.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The function, macro or list. Empty for statements outside these.
    pub name: String,
    /// The lines of its first and its last comparator.
    pub lines: [Line; 2],
    /// How it gives its result back, such as `returns`. Empty for a list.
    pub verb: String,
    /// If it gives back only some values: their channels, in its order.
    pub picked: Vec<usize>,
    /// Whether it gives back the mean of those two.
    pub is_mean: bool,
    /// Whether it gives back, or also leaves behind, a place for each channel.
    pub is_whole: bool,
    /// The channels whose places do not hold their values, and why.
    pub spoiled: Option<(Vec<usize>, Error)>,
    pub assumed: Vec<String>,
}
