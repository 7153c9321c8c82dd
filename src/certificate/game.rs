//! The refutation of a limit in the two-value game, which `docs/two-value.md` explains.

use super::Permutation;

/// Tables from none of which a network can keep every pair of ways to `limit` comparators.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Game {
    pub limit: u8,
    /// The first one stands for the start.
    pub tables: Vec<Table>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// On n channels, the cell for the largest value on p and the second on q is at `p * n + q`. It
    /// holds 0 if it is empty, and otherwise 1 more than the comparators that were met.
    pub cells: Vec<u8>,
    /// One for each comparator `a:b`, by ascending b and then a, that changes the table and leaves
    /// its potential within the limit.
    pub replies: Vec<Reply>,
}

/// A listed table g with `g(p, q) <= next(renaming[p], renaming[q])` in all cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reply {
    pub table: u32,
    pub renaming: Permutation,
}
