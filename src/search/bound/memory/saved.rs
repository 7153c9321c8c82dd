//! The bound search's records in a checkpoint.
//!
//! ```text
//! 1, then for each lemma: u8 width, u8 bound, its bitmap as u64 words
//! 2, then for each answer: the two u64 words of its memo entry        (little-endian)
//! 3, u8 bound: the problem's own set is proven to need it
//! ```
//!
//! Lemmas are numbered by their order within a width and bound, and stand before every answer that
//! names them. So every prefix of the journal is a state to resume from. Answers are found by
//! fingerprint: a release that reduces sets differently would find none, and work them out again.

use parking_lot::Mutex;
use rayon::prelude::*;

use super::knowledge::{Knowledge, Shelves};
use super::memo::{Entry, Memo, UNBOUNDED};
use crate::search::bound::tuning::INDEXING_BYTES;
use crate::search::{Control, Journal, JournalError, MAX_RECORD_BYTES};
use crate::sets::{MAX_WIDTH, Set};

const LEMMAS: u8 = 1;
const ANSWERS: u8 = 2;
const PROVEN: u8 = 3;

pub struct Saver<'a> {
    journal: &'a Journal,
    /// How many lemmas of each shelf the journal holds.
    saved: Mutex<Shelves<usize>>,
}

impl<'a> Saver<'a> {
    /// For knowledge that is just what the journal holds.
    pub fn new(journal: &'a Journal, knowledge: &Knowledge) -> Self {
        let mut saved = Shelves::new(|_| 0);
        knowledge.lemmas.iter().for_each(|(shelf, index)| saved[shelf] = index.len());
        Self { journal, saved: Mutex::new(saved) }
    }

    /// Appends the new lemmas of all threads, and then one thread's answers.
    pub fn save(&self, knowledge: &Knowledge, answers: &[Entry]) -> Result<(), JournalError> {
        let mut saved = self.saved.lock();
        let mut record = vec![LEMMAS];
        for ((width, bound), index) in knowledge.lemmas.iter() {
            let new = saved[(width, bound)]..index.len();
            saved[(width, bound)] = new.end;
            for number in new {
                record.extend([width as u8, bound]);
                record
                    .extend(index.get(number as u32).words().iter().flat_map(|w| w.to_le_bytes()));
                if record.len() > MAX_RECORD_BYTES / 2 {
                    self.journal.append(&std::mem::replace(&mut record, vec![LEMMAS]))?;
                }
            }
        }
        self.append(&record)?;
        drop(saved);
        let words = answers.iter().flat_map(|entry| entry.0);
        self.append(
            &[ANSWERS].into_iter().chain(words.flat_map(u64::to_le_bytes)).collect::<Vec<_>>(),
        )
    }

    pub fn proven(&self, bound: u8) -> Result<(), JournalError> {
        self.append(&[PROVEN, bound])
    }

    fn append(&self, record: &[u8]) -> Result<(), JournalError> {
        if record.len() > 1 { self.journal.append(record).map(drop) } else { Ok(()) }
    }
}

/// What a first reading of the journal tells.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    /// How many records, from the first on.
    pub records: usize,
    pub answers: u64,
    /// The highest bound that they prove for the problem.
    pub lower: u8,
}

impl Extent {
    /// The records up to the last bound that was proven, and all of them.
    pub fn of(journal: &Journal) -> Result<[Self; 2], JournalError> {
        let (mut proven, mut all) = (Self::default(), Self::default());
        for &offset in journal.recovered() {
            all.records += 1;
            match journal.read(offset)?[..] {
                [LEMMAS, ..] => {}
                [ANSWERS, ref rest @ ..] if rest.len() % Memo::ENTRY_BYTES == 0 => {
                    all.answers += (rest.len() / Memo::ENTRY_BYTES) as u64;
                }
                [PROVEN, bound @ ..=UNBOUNDED] => {
                    all.lower = all.lower.max(bound);
                    proven = all;
                }
                _ => return Err(journal.unusable(offset, "it is no record of the bound search")),
            }
        }
        Ok([proven, all])
    }

    /// Adds the records to knowledge that is new. It gives up once `control` has stopped.
    pub fn load(
        self,
        journal: &Journal,
        knowledge: &Knowledge,
        control: &Control,
    ) -> Result<(), JournalError> {
        let mut lemmas: Shelves<Vec<u64>> = Shelves::new(|_| Vec::new());
        for offsets in journal.recovered()[..self.records].chunks(64) {
            let read = |&offset: &u64| {
                let record = journal.read(offset)?;
                if let [ANSWERS, rest @ ..] = &record[..] {
                    learn(rest, &knowledge.memo);
                }
                Ok((offset, record))
            };
            for (offset, record) in offsets.par_iter().map(read).collect::<Result<Vec<_>, _>>()? {
                if let [LEMMAS, rest @ ..] = &record[..] {
                    shelve(rest, &mut lemmas)
                        .ok_or_else(|| journal.unusable(offset, "a lemma is malformed"))?;
                }
            }
            if control.stopped().is_some() || control.reserve(0).is_err() {
                return Ok(());
            }
        }
        lemmas.iter().par_bridge().for_each(|((width, bound), words)| {
            for batch in words.chunks(Set::word_count(width) << 18) {
                let sets = batch.chunks(Set::word_count(width));
                // The sets and their features wait beside the tree that is built of them.
                let bytes: u64 = 2 * INDEXING_BYTES * sets.len() as u64;
                if control.stopped().is_none() && control.reserve(bytes).is_ok() {
                    let sets = sets.map(|words| Set::from_words(width, words));
                    knowledge.lemmas[(width, bound)].extend(sets);
                }
            }
        });
        Ok(())
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word))
}

fn learn(bytes: &[u8], memo: &Memo) {
    let words: Vec<u64> = words(bytes).collect();
    memo.learn_all(&Vec::from_iter(words.as_chunks().0.iter().copied().map(Entry)));
}

fn shelve(mut bytes: &[u8], lemmas: &mut Shelves<Vec<u64>>) -> Option<()> {
    while let [width, bound, rest @ ..] = bytes {
        let width = Some(usize::from(*width)).filter(|&w| w <= MAX_WIDTH && *bound <= UNBOUNDED)?;
        let bitmap;
        (bitmap, bytes) = rest.split_at_checked(8 * Set::word_count(width))?;
        lemmas[(width, *bound)].extend(words(bitmap));
    }
    bytes.is_empty().then_some(())
}
