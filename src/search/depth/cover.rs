//! Which refutation serves each prefix.

use super::group::{Group, way_into};
use super::solver::Refutation;
use crate::search::way::Way;
use crate::sets::Set;

pub struct Covered {
    pub refutations: Vec<Refutation>,
    /// For each prefix, the place of a refutation, and that one's way into it.
    pub covers: Vec<(u32, Way)>,
}

/// Which prefixes have a refutation so far.
pub struct Cover<'a> {
    prefixes: &'a [Set],
    refutations: Vec<Refutation>,
    covers: Vec<Option<(u32, Way)>>,
}

impl<'a> Cover<'a> {
    pub fn of(prefixes: &'a [Set]) -> Self {
        Self { prefixes, refutations: Vec::new(), covers: vec![None; prefixes.len()] }
    }

    /// The prefixes that have neither a refutation nor a place in one of these groups.
    pub fn open(&self, groups: &[Option<Group>]) -> Vec<usize> {
        let members = || groups.iter().flatten().flat_map(|group| &group.members);
        let is_open =
            |&prefix: &usize| self.covers[prefix].is_none() && members().all(|m| m.0 != prefix);
        (0..self.prefixes.len()).filter(is_open).collect()
    }

    /// Lets a refutation serve each prefix that it goes into by one of these ways.
    pub fn take(&mut self, refutation: &Refutation, ways: &[Way]) {
        let (place, mut serves): (u32, bool) = (self.refutations.len() as u32, false);
        for &way in ways {
            let image: Set = way.of(&refutation.set);
            for (prefix, cover) in self.prefixes.iter().zip(&mut self.covers) {
                if cover.is_none() && image.is_subset(prefix) {
                    (*cover, serves) = (Some((place, way)), true);
                }
            }
        }
        self.refutations.extend(serves.then(|| refutation.clone()));
    }

    /// Lets a new refutation serve its group and what else it can. Returns the ways to save.
    pub fn share(
        &mut self,
        refutation: &Refutation,
        members: &[(usize, Way)],
        others: &[Option<Group>],
    ) -> Vec<Way> {
        let serves = |&&(prefix, way): &&(usize, Way)| {
            refutation.set.is_subset(&way.of(&self.prefixes[prefix]))
        };
        let served: Vec<(usize, Way)> = members.iter().filter(serves).copied().collect();
        let left =
            self.open(others).into_iter().filter(|&prefix| served.iter().all(|s| s.0 != prefix));
        let mut ways: Vec<Way> = served.iter().map(|(_, way)| way.inverse()).collect();
        ways.extend(left.filter_map(|prefix| way_into(&refutation.set, &self.prefixes[prefix])));
        self.take(refutation, &ways);
        ways
    }

    pub fn refuted(&self) -> usize {
        self.covers.iter().flatten().count()
    }

    /// `None` unless every prefix has one.
    pub fn finish(self) -> Option<Covered> {
        let covers: Vec<(u32, Way)> = self.covers.into_iter().collect::<Option<_>>()?;
        Some(Covered { refutations: self.refutations, covers })
    }
}
