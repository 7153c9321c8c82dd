//! The sets that a thread has used lately, of one width and bound. A depth-first search asks about like
//! sets in a row, so these spare it most looks into an index.

use crate::sets::{Aligned, Query, Recent, Relation};

/// How many sets a thread may keep at hand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Room {
    /// As many as pay.
    Ample,
    /// A quarter of that, where memory is short.
    Scant,
}

impl Room {
    /// How many sets of this width are kept as they stand. Wide sets are large, and few.
    pub fn aligned(self, width: usize) -> usize {
        if self == Self::Ample && width < 12 { 2048 } else { 512 }
    }

    /// About what a thread's sets take in a long search, over all widths and bounds.
    pub fn bytes(self) -> u64 {
        if self == Self::Ample { 12 << 20 } else { 4 << 20 }
    }
}

/// Each set comes with a tag.
pub struct AtHand<T> {
    /// These are asked first, and only as they stand.
    pub aligned: Aligned<T>,
    pub recent: Recent<T>,
}

impl<T: Copy> AtHand<T> {
    pub fn new(room: Room, width: usize) -> Self {
        let sets = room.aligned(width);
        Self { aligned: Aligned::new(Relation::Subsets, sets), recent: Recent::new(sets / 8) }
    }

    /// Adds the query's set.
    pub fn add(&mut self, query: &Query, tag: T) {
        self.aligned.add(query.set(), tag);
        self.recent.add(query, tag);
    }
}
