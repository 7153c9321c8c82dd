//! The two-value rule: S(n) >= S(n - 2) + limit + 1, if no network wins the game with that limit.
//!
//! Follow the largest and the second largest input. Deleting the comparators that either meets
//! leaves a network that sorts the other n - 2. A table holds, for each two channels, the most
//! comparators met by any such pair that is now there. A sorting network ends with one cell, and
//! *wins* if that is at most the limit.
//!
//! No network wins from a listed table, by induction on its length. The empty one does not, since
//! the table has two cells. After a first comparator the table is the same, or has a potential above
//! 2^limit, which no comparator lowers, or is at least a listed table with its channels renamed.

use rayon::prelude::*;

use super::premise::Premises;
use super::{Fault, Set};
use crate::certificate::{Game, Reply, Table};
use crate::model::Comparator;

/// A cell that is not empty holds 1 more than its count, so the empty one is the lowest.
const EMPTY: u8 = 0;
const START: u8 = 1;

/// Far above any limit that can be refuted on 16 channels. It keeps the potential in range.
const MAX_LIMIT: u8 = 50;

pub fn check(set: &Set, game: &Game, bound: u8, premises: &mut Premises) -> Result<(), Fault> {
    let n = set.width();
    if n < 2 || set.count() != 1 << n {
        return Err(Fault::NotAllVectors);
    } else if game.limit > MAX_LIMIT {
        return Err(Fault::GameLimit(game.limit));
    }
    let granted = premises.grant(set, |goal| *goal = Set::of(n - 2, |_| true))?;
    let given = u32::from(granted) + u32::from(game.limit) + 1;
    if given < bound.into() {
        return Err(Fault::TwoValueShort { given, bound });
    }
    if !game.tables.first().is_some_and(|first| first.cells.iter().all(|&cell| cell <= START)) {
        return Err(Fault::NoStart);
    }
    if let Some(table) = game.tables.iter().position(|table| !is_table(&table.cells, n)) {
        return Err(Fault::NotATable(table));
    }
    let tables = (0..game.tables.len()).into_par_iter();
    tables.find_map_first(|table| check_replies(game, table, n).err()).map_or(Ok(()), Err)
}

/// Whether these are n by n cells, with none on the diagonal and at least two elsewhere.
fn is_table(cells: &[u8], n: usize) -> bool {
    cells.len() == n * n
        && (0..n).all(|p| cells[p * n + p] == EMPTY)
        && cells.iter().filter(|&&cell| cell != EMPTY).count() >= 2
}

fn check_replies(game: &Game, table: usize, n: usize) -> Result<(), Fault> {
    let Table { cells, replies } = &game.tables[table];
    let mut replies = replies.iter();
    for (min, max) in (0..n as u8).flat_map(|max| (0..max).map(move |min| (min, max))) {
        let next = after(cells, n, min.into(), max.into());
        let holds = next == *cells
            || potential(&next, n, game.limit) > 1 << game.limit
            || replies.next().is_some_and(|reply| is_below(game, reply, &next, n));
        if !holds {
            return Err(Fault::NoReply { table, comparator: Comparator { min, max } });
        }
    }
    if replies.next().is_none() { Ok(()) } else { Err(Fault::RepliesLeft(table)) }
}

/// The table after a comparator with its minimum on a and its maximum on b.
fn after(f: &[u8], n: usize, a: usize, b: usize) -> Vec<u8> {
    let mut next = f.to_vec();
    let mut merge = |from: usize, to: usize| {
        let most = f[from].max(f[to]);
        (next[from], next[to]) =
            (EMPTY, if most == EMPTY { EMPTY } else { most.saturating_add(1) });
    };
    merge(a * n + b, b * n + a);
    for c in (0..n).filter(|&c| c != a && c != b) {
        merge(a * n + c, b * n + c);
        merge(c * n + a, c * n + b);
    }
    next
}

/// Each row's sum of 2^count, rounded up to a power of two, summed. Any count above the limit is
/// taken as 1 above it, which decides the same.
fn potential(f: &[u8], n: usize, limit: u8) -> u64 {
    let power = |&cell: &u8| 1u64 << cell.min(limit + 2) >> 1;
    let sums = f.chunks(n).map(|row| row.iter().map(power).sum::<u64>());
    sums.filter(|&sum| sum > 0).map(u64::next_power_of_two).sum()
}

/// Whether a reply names a listed table that, renamed, is nowhere above `next`.
fn is_below(game: &Game, reply: &Reply, next: &[u8], n: usize) -> bool {
    let targets = reply.renaming.targets();
    let renamed = |p: usize, q: usize| next[usize::from(targets[p]) * n + usize::from(targets[q])];
    (0..n as u8).all(|channel| targets[..n].contains(&channel))
        && game.tables.get(reply.table as usize).is_some_and(|listed| {
            (0..n).all(|p| (0..n).all(|q| listed.cells[p * n + q] <= renamed(p, q)))
        })
}
