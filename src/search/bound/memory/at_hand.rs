//! The sets that a thread has used lately, of one width and bound. A depth-first search asks about
//! like sets in a row, so these spare it most looks into an index.

use crate::search::bound::tuning::{FEW, LARGE};
use crate::sets::{Aligned, Query, Recent, Relation};

/// How many sets of this width a cache of that `size` holds.
pub fn capacity(size: usize, width: usize) -> usize {
    if width < LARGE { size } else { size.min(FEW) }
}

/// Each set comes with a tag.
pub struct AtHand<T> {
    /// These are asked first, and only as they stand.
    pub aligned: Aligned<T>,
    pub recent: Recent<T>,
}

impl<T: Copy> AtHand<T> {
    /// It keeps so many sets of each kind.
    pub fn new(aligned: usize, recent: usize) -> Self {
        Self { aligned: Aligned::new(Relation::Subsets, aligned), recent: Recent::new(recent) }
    }

    /// Adds the query's set.
    pub fn add(&mut self, query: &Query, tag: T) {
        self.aligned.add(query.set(), tag);
        self.recent.add(query, tag);
    }
}
