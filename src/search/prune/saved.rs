//! What generate-and-prune keeps in a checkpoint: the answers that it had to search for.
//!
//! ```text
//! record: u32 level, u32 fingerprint of the level's candidates, answers     (little-endian)
//! answer: u32 position, u32 2 * source + complement, u64 targets, four bits a channel
//! ```
//!
//! A resumed run goes through the levels again, and skips the search for every candidate that has
//! an answer. Everything else is quick to recompute, and an answer does not depend on when or where
//! it was found, so the run writes the same certificate as one that was never interrupted.

use super::candidates::Candidates;
use super::link::Answer;
use crate::search::{Journal, JournalError, MAX_RECORD_BYTES};

const ANSWER_BYTES: usize = 16;

pub struct Saved<'a> {
    journal: &'a Journal,
    channels: usize,
    /// The recovered records that no level has claimed yet. Their levels never fall.
    unread: &'a [u64],
    /// The start of each record of the current level.
    header: [[u8; 4]; 2],
}

impl<'a> Saved<'a> {
    pub fn new(journal: &'a Journal, channels: usize) -> Self {
        Self { journal, channels, unread: journal.recovered(), header: Default::default() }
    }

    /// Moves on to the level of networks with `size` comparators, and returns its saved answers.
    pub fn begin(&mut self, size: usize, level: &Candidates) -> Result<Vec<Answer>, JournalError> {
        self.header = [size as u32, fingerprint(level)].map(u32::to_le_bytes);
        let mut answers = Vec::new();
        while let [offset, later @ ..] = self.unread {
            let record = self.journal.read(*offset)?;
            if record.first_chunk().is_some_and(|&of| u32::from_le_bytes(of) as usize > size) {
                break;
            }
            let Some((saved, [])) =
                record.strip_prefix(self.header.as_flattened()).map(<[u8]>::as_chunks)
            else {
                return Err(self.journal.unusable(*offset, "it is about other candidates"));
            };
            for answer in saved.iter().map(|&bytes| Answer::from_bytes(bytes)) {
                if !self.is_well_formed(answer, level) {
                    return Err(self.journal.unusable(*offset, "it holds an impossible link"));
                }
                answers.push(answer);
            }
            self.unread = later;
        }
        Ok(answers)
    }

    pub fn append(&self, answers: &[Answer]) -> Result<(), JournalError> {
        for answers in answers.chunks(MAX_RECORD_BYTES / ANSWER_BYTES - 1) {
            let mut record = self.header.concat();
            record.extend(answers.iter().flat_map(|answer| answer.to_bytes()));
            self.journal.append(&record)?;
        }
        Ok(())
    }

    fn is_well_formed(&self, Answer { position, link }: Answer, level: &Candidates) -> bool {
        (position.max(link.source()) as usize) < level.sizes.len()
            && level.rank(link.source()) <= level.rank(position)
            && link.transform().permutes(self.channels)
    }
}

/// The CRC-32 of the candidates' sizes, which tells whether positions mean what they meant.
fn fingerprint(level: &Candidates) -> u32 {
    let mut checksum = crc32fast::Hasher::new();
    for sizes in level.sizes.chunks(1 << 12) {
        checksum.update(&sizes.iter().flat_map(|size| size.to_le_bytes()).collect::<Vec<_>>());
    }
    checksum.finalize()
}
