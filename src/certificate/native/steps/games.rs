//! The games of a block's two-value steps, as columns.

use super::decode::gather;
use super::encode::scatter;
use crate::certificate::native::bytes::{Bytes, Malformed, put_number};
use crate::certificate::native::digits::{self, PLANES};
use crate::certificate::{Game, Reply, Table};

/// For each game, its limit and its number of tables.
const HEADS: usize = 0;
/// For each table, all its cells.
const CELLS: usize = 1;
/// For each table, a byte for its number of replies.
const COUNTS: usize = 2;
/// For each reply, the number of its table, and the bytes of its renaming.
const TABLES: usize = 3;
const DIGITS: usize = 4;
pub const COLUMNS: usize = DIGITS + PLANES;

pub fn put(columns: &mut [Vec<u8>], game: &Game, width: usize) {
    columns[HEADS].push(game.limit);
    put_number(&mut columns[HEADS], game.tables.len() as u32);
    for Table { cells, replies } in &game.tables {
        assert_eq!(cells.len(), width * width, "a table has a cell for each pair of channels");
        columns[CELLS].extend(cells);
        columns[COUNTS].push(replies.len().try_into().expect("at most a reply for each pair"));
        for reply in replies {
            put_number(&mut columns[TABLES], reply.table);
            let packed = digits::pack(&reply.renaming.targets()[..width]);
            scatter(&mut columns[DIGITS..], &packed[..digits::planes(width)]);
        }
    }
}

/// The most bytes that all games of these columns can take in memory.
pub fn size(columns: &[Bytes]) -> u64 {
    // A table owns two allocations, and each can waste as much as the table itself takes.
    let table = |&count: &u8| 3 * size_of::<Table>() + usize::from(count) * size_of::<Reply>();
    columns[COUNTS].0.iter().map(table).chain([columns[CELLS].0.len()]).map(|n| n as u64).sum()
}

pub fn take(columns: &mut [Bytes], width: usize) -> Result<Game, Malformed> {
    let (limit, count) = (columns[HEADS].byte()?, columns[HEADS].number()?);
    let counts = columns[COUNTS].take(count as usize)?;
    let mut tables = Vec::with_capacity(counts.len());
    for &count in counts {
        let cells = columns[CELLS].take(width * width)?.to_vec();
        let mut replies = Vec::with_capacity(count.into());
        for _ in 0..count {
            let packed = gather(&mut columns[DIGITS..], digits::planes(width))?;
            let renaming = digits::unpack(packed, width)?;
            replies.push(Reply { table: columns[TABLES].number()?, renaming });
        }
        tables.push(Table { cells, replies });
    }
    Ok(Game { limit, tables })
}
