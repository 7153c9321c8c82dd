//! The networks that a thread has found, each as the set of all the vectors that it sorts.
//!
//! Few networks are needed. One that sorts a set in canonical form mostly sorts many others as they
//! stand, so a question that has the answer no seldom needs a search.

use crate::search::bound::memory::{Shelves, capacity};
use crate::search::bound::position::Comparator;
use crate::search::bound::tuning::Caches;
use crate::sets::{Aligned, Reduced, Relation, Set};

/// For each width and bound, the latest sets that need fewer comparators.
pub struct Portfolio(Shelves<Aligned<()>>);

impl Portfolio {
    pub fn new(caches: Caches) -> Self {
        Self(Shelves::new(|width| {
            Aligned::new(Relation::Supersets, capacity(caches.networks, width))
        }))
    }

    /// Whether it shows that the set needs less than `bound`.
    pub fn refutes(&mut self, set: &Set, bound: u8) -> bool {
        self.0[(set.width(), bound)].find(set).is_some()
    }

    /// Notes that the set needs less than `bound`, by a network that begins with `i:j`.
    pub fn learn(&mut self, set: &Set, bound: u8, (i, j): Comparator) {
        let sorted = self.widened(set.compared(i, j), bound - 1).uncompared(i, j);
        self.0[(set.width(), bound)].add(&sorted, ());
    }

    /// For a set that needs less than `bound`, a superset that does too.
    fn widened(&mut self, mut set: Set, bound: u8) -> Set {
        let open = if set.has_ends() { set.clone() } else { set.unfinished() };
        let wide = if let Some((end, channel)) = set.settled_channel() {
            self.widened(open.restricted(end, channel), bound).extended(end, channel)
        } else {
            let Reduced { set: reduced, complemented, back, .. } = set.reduced();
            let is_whole = reduced.width() == set.width();
            let found = is_whole.then(|| self.0[(set.width(), bound)].find(&reduced));
            let Some((wide, ())) = found.flatten() else { return set };
            if complemented { wide.complemented() } else { wide }.permuted(back)
        };
        // The network may take a finished layer's one vector elsewhere than the rest of that
        // weight.
        for weight in (0..=open.width()).filter(|&weight| open.layer(weight).len() > 0) {
            set.add(&wide.layer(weight));
        }
        set
    }
}
