//! What a bound counts: comparators or layers.

use crate::model::Network;

/// What a search minimizes, and a proof bounds. After a prefix, only what is added counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// The comparators of a network.
    Size,
    /// Its layers, each of which is a set of comparators on distinct channels.
    Depth,
}

impl Measure {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Size => "size",
            Self::Depth => "depth",
        }
    }

    /// What it counts, in the plural.
    pub(crate) fn units(self) -> &'static str {
        match self {
            Self::Size => "comparators",
            Self::Depth => "layers",
        }
    }

    /// The size or the depth of a network, whose comparators must be on its channels.
    pub(crate) fn of(self, network: &Network) -> usize {
        match self {
            Self::Size => network.comparators.len(),
            Self::Depth => network.depth(),
        }
    }
}
