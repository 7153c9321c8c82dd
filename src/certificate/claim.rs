//! What a certificate says that it proves.

use std::fmt;

use crate::model::Network;

/// A statement about the fewest comparators, or layers, that solve the certificate's problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    AtLeast(u32),
    Optimal(u32),
}

/// What is known once a certificate has been read to its end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    pub claim: Claim,
    /// The network that a derivation offers as an upper bound. A log's is among its candidates.
    pub network: Option<Network>,
}

impl Claim {
    /// The strongest claim that a lower bound and perhaps an upper bound support.
    pub fn between(lower: u32, upper: Option<usize>) -> Self {
        if upper == Some(lower as usize) { Self::Optimal(lower) } else { Self::AtLeast(lower) }
    }

    pub fn lower(self) -> u32 {
        let (Self::AtLeast(size) | Self::Optimal(size)) = self;
        size
    }
}

impl fmt::Display for Claim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AtLeast(size) => write!(f, "at-least {size}"),
            Self::Optimal(size) => write!(f, "optimal {size}"),
        }
    }
}
