//! What the checkpoint holds: each refutation with its ways into prefixes, and the solver's networks.
//!
//! An entry is a verdict and a list of ways, as [`words`](super::words) in little-endian bytes. It is
//! cut into records, of which each begins with a word that has the bits [`FIRST`] and [`LAST`].
//! Nothing names a prefix: a resumed run makes them again, and tries each entry on each.

use super::job::Verdict;
use super::words::Words;
use crate::search::way::Way;
use crate::search::{Journal, JournalError, MAX_RECORD_BYTES};

const FIRST: u32 = 1;
const LAST: u32 = 2;

pub type Entry = (Verdict, Vec<Way>);

pub fn save(journal: &Journal, (verdict, ways): &Entry) -> Result<(), JournalError> {
    let mut words: Vec<u32> = Vec::new();
    verdict.put(&mut words);
    ways.put(&mut words);
    let parts = words.chunks(MAX_RECORD_BYTES / size_of::<u32>() - 1);
    let last: usize = parts.len() - 1;
    for (place, part) in parts.enumerate() {
        let flags: u32 = if place == 0 { FIRST } else { 0 } | if place == last { LAST } else { 0 };
        let words = std::iter::once(&flags).chain(part);
        journal.append(&Vec::from_iter(words.flat_map(|word| word.to_le_bytes())))?;
    }
    Ok(())
}

/// The entries that earlier runs finished.
pub fn load(journal: &Journal) -> Result<Vec<Entry>, JournalError> {
    let (mut entries, mut words): (Vec<Entry>, Vec<u32>) = Default::default();
    for &offset in journal.recovered() {
        let unusable = || journal.unusable(offset, "it holds neither a refutation nor a network");
        let record: Vec<u8> = journal.read(offset)?;
        let ([flags, part @ ..], []) = record.as_chunks::<4>() else { return Err(unusable()) };
        if u32::from_le_bytes(*flags) & FIRST != 0 {
            words.clear();
        }
        words.extend(part.iter().map(|&word| u32::from_le_bytes(word)));
        if u32::from_le_bytes(*flags) & LAST != 0 {
            entries.push(entry(&words).ok_or_else(unusable)?);
        }
    }
    Ok(entries)
}

fn entry(mut words: &[u32]) -> Option<Entry> {
    let (verdict, ways): Entry = (Verdict::take(&mut words)?, Vec::take(&mut words)?);
    let width: usize =
        if let Verdict::Refuted(refuted) = &verdict { refuted.set.width() } else { 0 };
    let fits =
        |way: &Way| way.permutation.sources()[..width].iter().all(|&c| usize::from(c) < width);
    (words.is_empty() && ways.iter().all(fits)).then_some((verdict, ways))
}
