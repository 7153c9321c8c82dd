//! How one set is laid into another.

use crate::certificate::Premise;
use crate::model::Comparator;
use crate::search::certified;
use crate::sets::{MAX_WIDTH, Permutation, Set};

/// Whether to complement a set, and how to permute it then.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Way {
    pub complement: bool,
    pub permutation: Permutation,
}

impl Way {
    pub const SAME: Self = Self { complement: false, permutation: Permutation::IDENTITY };

    /// One that takes `small` into `large`, if there is any.
    pub fn between(small: &Set, large: &Set) -> Option<Self> {
        let (complement, permutation) = crate::sets::fitting(small, large)?;
        Some(Self { complement, permutation })
    }

    pub fn of(self, set: &Set) -> Set {
        set.permuted(self.permutation).turned(self.complement)
    }

    pub fn then(self, next: Self) -> Self {
        let permutation: Permutation = self.permutation.then(next.permutation);
        Self { complement: self.complement != next.complement, permutation }
    }

    pub fn then_exchange(self, i: usize, j: usize) -> Self {
        Self { permutation: self.permutation.then_exchange(i, j), ..self }
    }

    pub fn inverse(self) -> Self {
        Self { permutation: self.permutation.inverse(), ..self }
    }

    /// The comparator that does to the moved set what this one does to the set.
    pub fn comparator(self, Comparator { min, max }: Comparator) -> Comparator {
        let targets: [u8; MAX_WIDTH] = self.permutation.targets();
        let (min, max): (u8, u8) = (targets[usize::from(min)], targets[usize::from(max)]);
        if self.complement { Comparator { min: max, max: min } } else { Comparator { min, max } }
    }

    pub fn premise(self, step: u32) -> Premise {
        let Self { complement, permutation } = self;
        Premise::Step { step, complement, permutation: certified(permutation) }
    }
}
