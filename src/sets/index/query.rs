//! A set, with the counts that a search for its subsets needs.

use super::features;
use super::line::Line;
use crate::sets::lanes::dispatch;
use crate::sets::matcher::{Counted, embed};
use crate::sets::{Permutation, Set};

pub struct Query<'a> {
    pub(super) features: Line,
    pub(super) counted: Counted<'a>,
    is_strict: bool,
}

impl<'a> Query<'a> {
    pub fn of(set: &'a Set) -> Self {
        let (features, counted): (Line, Counted) = (Line([0; 8]), Counted::uncounted(set));
        let mut query: Self = Self { features, counted, is_strict: false };
        dispatch!(V => {
            query.counted.profile.count::<V>(set);
            query.features = features::of::<V>(&query.counted);
        });
        query
    }

    /// A query that passes over the sets of its own size.
    pub fn strictly(self) -> Self {
        Self { is_strict: true, ..self }
    }

    /// The same kind of query about another set.
    pub(super) fn about<'b>(&self, set: &'b Set) -> Query<'b> {
        let mut query = Query::of(set);
        query.is_strict = self.is_strict;
        query
    }

    pub fn set(&self) -> &'a Set {
        self.counted.set
    }

    /// The exact test, for a stored set that the features have let through. The permutation takes
    /// that set into the query's.
    #[inline(never)]
    pub(super) fn test(&self, stored: &Set) -> Option<Permutation> {
        dispatch!(V => {
            let mut stored: Counted = Counted::uncounted(stored);
            stored.profile.count::<V>(stored.set);
            if self.is_strict && stored.profile.weights == self.counted.profile.weights {
                return None;
            }
            embed::<V>(&stored, &self.counted, true)
        })
    }
}
