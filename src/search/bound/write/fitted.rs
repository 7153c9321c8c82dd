//! A step, and how its set lies within a goal.

use super::directory::Written;
use crate::certificate::Premise;
use crate::search::certified;
use crate::sets::{Permutation, Set};

/// A step, whether to complement its set, and how to permute it then.
#[derive(Clone, Copy)]
pub struct Way {
    pub step: u32,
    pub bound: u8,
    pub complement: bool,
    pub permutation: Permutation,
}

pub struct Fitted {
    pub way: Way,
    /// The part of the goal that the step's set becomes.
    pub image: Set,
}

impl Fitted {
    /// The step within its own set.
    pub fn of(Written { name, bound, set }: Written) -> Self {
        let way = Way { step: name, bound, complement: false, permutation: Permutation::IDENTITY };
        Self { way, image: set }
    }

    /// The same step, once the goal is complemented if asked and then permuted.
    pub fn moved(self, complement: bool, by: Permutation) -> Self {
        let Self { way, image } = self;
        let (complement, image) = (way.complement != complement, image.turned(complement));
        let way = Way { complement, permutation: way.permutation.then(by), ..way };
        Self { way, image: image.permuted(by) }
    }

    /// The step with its own set.
    pub fn step(self) -> Written {
        let Way { step, bound, complement, permutation } = self.way;
        let set = self.image.permuted(permutation.inverse()).turned(complement);
        Written { name: step, bound, set }
    }

    pub fn premise(&self) -> Premise {
        let Way { step, complement, permutation, .. } = self.way;
        Premise::Step { step, complement, permutation: certified(permutation) }
    }
}
