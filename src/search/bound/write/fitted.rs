//! A step, and how its set lies within a goal.

use super::directory::Written;
use crate::certificate::Premise;
use crate::search::way::Way;
use crate::sets::{Permutation, Set};

/// A step's name and bound, and the way of its set into a goal.
#[derive(Clone, Copy)]
pub struct Citation {
    pub step: u32,
    pub bound: u8,
    pub way: Way,
}

impl Citation {
    pub fn premise(self) -> Premise {
        self.way.premise(self.step)
    }
}

pub struct Fitted {
    pub citation: Citation,
    /// The part of the goal that the step's set becomes.
    pub image: Set,
}

impl Fitted {
    /// The step within its own set.
    pub fn of(Written { name, bound, set }: Written) -> Self {
        Self { citation: Citation { step: name, bound, way: Way::SAME }, image: set }
    }

    /// The same step, once the goal is complemented if asked and then permuted.
    pub fn moved(mut self, complement: bool, permutation: Permutation) -> Self {
        let by: Way = Way { complement, permutation };
        self.citation.way = self.citation.way.then(by);
        Self { image: by.of(&self.image), ..self }
    }

    /// The step with its own set.
    pub fn step(self) -> Written {
        let Citation { step, bound, way } = self.citation;
        Written { name: step, bound, set: way.inverse().of(&self.image) }
    }
}
