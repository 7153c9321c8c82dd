//! A set, with the counts that a search for its subsets or supersets needs.

use super::features::Features;
use crate::sets::lanes::{Lanes, dispatch};
use crate::sets::matcher::embed;
use crate::sets::profile::Profile;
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
    pub(super) set: &'a Set,
    profile: Profile,
}

impl<'a> Query<'a> {
    pub fn of(set: &'a Set) -> Self {
        dispatch!(V => {
            let profile = Profile::of::<V>(set);
            Self { features: Features::of::<V>(set.width(), &profile), set, profile }
        })
    }

    /// The exact test, for a stored set that the features have let through. The permutation takes
    /// the smaller of the two sets into the larger.
    #[inline(never)]
    pub(super) fn test<V: Lanes>(&self, stored: &Set, relation: Relation) -> Option<Permutation> {
        V::run(
            #[inline(always)]
            || {
                let theirs = (stored, &Profile::of::<V>(stored));
                let (small, large) = relation.order(theirs, (self.set, &self.profile));
                embed::<V>(small.0, small.1, large.0, large.1)
            },
        )
    }
}
