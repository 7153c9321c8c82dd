//! A set, with the counts that a search for its subsets or supersets needs.

use super::features::Features;
use crate::sets::lanes::dispatch;
use crate::sets::matcher::{Counted, embed};
use crate::sets::{Permutation, Set};

/// What a search looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Subsets,
    Supersets,
}

impl Relation {
    /// Of a stored thing and an asked one, the smaller and the larger.
    #[inline(always)]
    pub(super) fn order<T>(self, stored: T, asked: T) -> (T, T) {
        match self {
            Self::Subsets => (stored, asked),
            Self::Supersets => (asked, stored),
        }
    }
}

pub struct Query<'a> {
    pub(super) features: Features,
    pub(super) counted: Counted<'a>,
    is_strict: bool,
}

impl<'a> Query<'a> {
    pub fn of(set: &'a Set) -> Self {
        dispatch!(V => {
            let counted = Counted::of::<V>(set);
            Self { features: Features::of::<V>(set.width(), &counted.profile), counted, is_strict: false }
        })
    }

    /// A query that passes over the sets of its own size.
    pub fn strictly(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// The exact test, for a stored set that the features have let through. The permutation takes
    /// the smaller of the two sets into the larger.
    #[inline(never)]
    pub(super) fn test(&self, stored: &Set, relation: Relation) -> Option<Permutation> {
        dispatch!(V => {
            let stored = Counted::of::<V>(stored);
            if self.is_strict && stored.profile.weights == self.counted.profile.weights {
                return None;
            }
            let (small, large) = relation.order(&stored, &self.counted);
            embed::<V>(small, large, true)
        })
    }
}
