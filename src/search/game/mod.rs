//! The search of the two-value game, whose refutation of a limit L gives S(n) >= S(n-2) + L + 1.
//!
//! It goes depth first from the start, and lists each table as it enters it. A move needs no new
//! table if one that is listed lies below its result under some renaming. Any win ends the whole
//! search, so a table may serve as a reply before its own moves are answered, even to one of them.
//!
//! Moves are tried by ascending potential. That finds a win almost at once where there is one, and
//! otherwise lists the low tables first, which then answer the higher ones.

mod list;
mod table;
#[cfg(test)]
mod tests;

use super::{Control, Stop};
use crate::certificate::{self, Game, MAX_CHANNELS, Permutation, Reply};
use list::List;
use table::Table;

/// A higher limit is played as this one, which keeps the sums small. It wins on 16 channels, and so
/// does any higher: of two knockout tournaments, the two values meet at most 3 * 4 comparators.
const AMPLE_LIMIT: u8 = 12;

/// Memory is asked for once in so many tables, at a generous size for each with its replies.
const TABLES_PER_RESERVE: usize = 1024;
const TABLE_BYTES: u64 = 4096;

/// The tables which show that every network on these channels, at most 16, has a pair of inputs
/// whose two values meet more than `limit` comparators. `None` if some network has no such pair.
pub fn refute(channels: usize, limit: u8, control: &Control) -> Result<Option<Game>, Stop> {
    assert!(channels <= MAX_CHANNELS);
    let game = Game { limit: limit.min(AMPLE_LIMIT), tables: Vec::new() };
    let mut search = Search { channels, game, list: List::default(), control };
    Ok(search.enter(&Table::start(channels))?.map(|_| search.game))
}

struct Search<'a> {
    channels: usize,
    game: Game,
    /// The same tables as in the game, for looking up.
    list: List,
    control: &'a Control<'a>,
}

impl Search<'_> {
    /// Lists a table and answers its moves. `None` if a network wins from it.
    fn enter(&mut self, table: &Table) -> Result<Option<Reply>, Stop> {
        if !table.has_two_cells() {
            return Ok(None);
        }
        let number = self.game.tables.len();
        self.control.stopped().map_or(Ok(()), Err)?;
        if number.is_multiple_of(TABLES_PER_RESERVE) {
            self.control.reserve(TABLES_PER_RESERVE as u64 * TABLE_BYTES)?;
        }
        let cells = table.cells(self.channels);
        self.game.tables.push(certificate::Table { cells, replies: Vec::new() });
        self.list.push(table);

        let pairs = (0..self.channels).flat_map(|b| (0..b).map(move |a| (a, b)));
        let needs_reply = |next: &Table| next != table && next.potential() <= 1 << self.game.limit;
        let mut moves: Vec<_> =
            pairs.filter(|&pair| needs_reply(&table.after(pair))).enumerate().collect();
        moves.sort_by_cached_key(|&(_, pair)| table.after(pair).measures());

        let itself = Reply { table: number as u32, renaming: Permutation::IDENTITY };
        let mut replies = vec![itself; moves.len()];
        for (place, pair) in moves {
            let next = table.after(pair);
            replies[place] = match self.list.below(&next, number) {
                Some(reply) => reply,
                None => match self.enter(&next)? {
                    Some(reply) => reply,
                    None => return Ok(None),
                },
            };
        }
        self.game.tables[number].replies = replies;
        Ok(Some(itself))
    }
}
