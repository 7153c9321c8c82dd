//! The sets that a thread has used lately, of one width and bound. A depth-first search asks about
//! like sets in a row, so these spare it most looks into an index.

use crate::sets::{Aligned, Query, Recent, Relation};

/// Each set comes with a tag.
pub struct AtHand<T> {
    /// These are asked first, and only as they stand.
    pub aligned: Aligned<T>,
    pub recent: Recent<T>,
}

impl<T: Copy> AtHand<T> {
    /// It keeps so many sets of each kind.
    pub fn new((aligned, recent): (usize, usize)) -> Self {
        Self { aligned: Aligned::new(Relation::Subsets, aligned), recent: Recent::new(recent) }
    }

    /// Adds the query's set.
    pub fn add(&mut self, query: &Query, tag: T) {
        self.aligned.add(query.set(), tag);
        self.recent.add(query, tag);
    }
}
