//! The versions of the native format, which are also those of a derivation's rules.

use super::{Rule, Step};
use crate::model::Problem;

/// Each version allows all that the one before does. sortnetopt's format has the rules of the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    /// Every cut, by the successors and huffman rules. Only a set of more than width + 1 vectors
    /// is taken to need a comparator.
    One = 1,
    /// Any cuts, forests and games. Any set with two vectors of one weight needs a comparator.
    Two = 2,
    /// The touch rule, and depth.
    Three = 3,
}

impl Version {
    pub const ALL: [Self; 3] = [Self::One, Self::Two, Self::Three];

    /// The first that can state this problem.
    pub fn for_problem(problem: &Problem) -> Self {
        if problem.makes_every_cut() { Self::One } else { Self::Two }
    }

    /// The first that has this step's rule.
    pub fn for_step(step: &Step) -> Self {
        match step.rule {
            Rule::Successors | Rule::Forest { trees: 1, .. } => Self::One,
            Rule::Forest { .. } | Rule::TwoValue(_) => Self::Two,
            Rule::Touch { .. } | Rule::Layers | Rule::Narrowing { .. } | Rule::Clauses(_) => {
                Self::Three
            }
        }
    }
}
