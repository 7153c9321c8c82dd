//! How large the memo may be, and what is left for writing a certificate. The memo is the one table
//! that can give memory back, by forgetting.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::knowledge::Knowledge;
use super::memo::{Memo, SMALLEST_MEMO};
use crate::files::resident_memory;
use crate::search::bound::tuning::{
    AMPLE, AMPLE_BYTES, CROWDED, Caches, INDEXING_BYTES, LOOK, MEMO_GROWTH, SCANT, SMALL_MEMO,
    THREAD_RESERVE, WRITER_RESERVE, WRITING_BYTES,
};
use crate::search::{Control, Stop};
use crate::sets::release_freed_memory;

/// What writing a certificate may keep.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub caches: Caches,
    /// How many steps it may be able to find again.
    pub steps: u64,
}

pub struct Shares<'a> {
    control: &'a Control<'a>,
    pub caches: Caches,
    /// The memo never grows past this again.
    largest: usize,
}

impl<'a> Shares<'a> {
    pub fn new(control: &'a Control<'a>) -> Self {
        let largest = usize::try_from(control.memory() / 2).unwrap_or(usize::MAX);
        let is_ample: bool = control.memory() / rayon::current_num_threads() as u64 >= AMPLE_BYTES;
        Self { control, caches: if is_ample { AMPLE } else { SCANT }, largest }
    }

    /// The bytes that must stay free for the search to go on.
    fn margin(knowledge: &Knowledge) -> u64 {
        let largest = knowledge.lemma_counts().max().unwrap_or(0) as u64;
        INDEXING_BYTES * largest + THREAD_RESERVE * rayon::current_num_threads() as u64
    }

    /// Says yes to one caller each time that the count of answers has grown enough for another
    /// look.
    pub fn pace() -> impl Fn(u64) -> bool + Sync {
        let looked = AtomicU64::new(0);
        move |answers| {
            let due = |last: u64| (answers >= last + LOOK).then_some(answers);
            looked.fetch_update(Relaxed, Relaxed, due).is_ok()
        }
    }

    /// Whether the threads must leave the memo, so that it can grow or shrink.
    pub fn needs_a_pause(&self, knowledge: &Knowledge) -> bool {
        self.is_crowded(&knowledge.memo) || self.is_short(knowledge)
    }

    fn is_short(&self, knowledge: &Knowledge) -> bool {
        self.control.headroom() < Self::margin(knowledge)
    }

    /// Whether a certificate has too little memory to go on.
    pub fn is_spent(control: &Control) -> bool {
        let is_short = || control.headroom() < Self::writer_reserve(control) / 2;
        is_short() && {
            release_freed_memory();
            is_short()
        }
    }

    fn writer_reserve(control: &Control) -> u64 {
        WRITER_RESERVE.min(control.memory() / 16)
    }

    /// Shrinks the memo ahead of a certificate, which would otherwise have to start again. That has
    /// about as many steps as there are lemmas.
    pub fn prepare_to_write(&mut self, knowledge: &mut Knowledge) -> Allowance {
        let lemmas = knowledge.lemma_counts().sum::<usize>() as u64;
        let (caches, threads) = (self.caches, rayon::current_num_threads() as u64);
        let reserve = 3 * Self::writer_reserve(self.control) + caches.bytes_at_hand * threads;
        let needed = WRITING_BYTES * lemmas + reserve;
        let wanted = needed + caches.bytes_indexed * lemmas;
        release_freed_memory();
        let largest = self.largest;
        while self.control.headroom() < wanted && self.forget(knowledge) {}
        // The memo may grow back once the certificate is written.
        self.largest = largest;
        let steps = self.control.headroom().saturating_sub(needed) / caches.bytes_indexed;
        Allowance { caches, steps }
    }

    fn is_crowded(&self, memo: &Memo) -> bool {
        memo.bytes() < self.largest && memo.load() > CROWDED
    }

    /// Grows the memo to hold `entries`, or as far towards that as the memory allows.
    pub fn grow_to(&mut self, knowledge: &mut Knowledge, entries: u64) {
        let wanted = (entries as f64 / CROWDED) as usize * Memo::ENTRY_BYTES;
        let now = knowledge.memo.bytes();
        let spare = self.control.headroom().saturating_sub(2 * Self::margin(knowledge)) / 4 * 3;
        let bytes = wanted.min(self.largest).min(now.saturating_add(spare as usize));
        if bytes > now + now / 4 {
            knowledge.memo.resize(bytes);
        }
        if bytes < wanted {
            self.largest = knowledge.memo.bytes();
        }
    }

    /// Grows a crowded memo, or shrinks it until the rest fits. It may have to stop the search.
    pub fn adjust(&mut self, knowledge: &mut Knowledge) -> Result<(), Stop> {
        if self.is_crowded(&knowledge.memo) {
            let bytes = knowledge.memo.bytes();
            let factor = if bytes < SMALL_MEMO { MEMO_GROWTH.0 } else { MEMO_GROWTH.1 };
            self.grow_to(knowledge, (factor * CROWDED * (bytes / Memo::ENTRY_BYTES) as f64) as u64);
        }
        if self.is_short(knowledge) {
            release_freed_memory();
        }
        while self.is_short(knowledge) {
            self.shrink(knowledge)?;
        }
        Ok(())
    }

    /// Takes some memory from the memo, or stops the search if that has little left to give.
    pub fn shrink(&mut self, knowledge: &mut Knowledge) -> Result<(), Stop> {
        if self.forget(knowledge) {
            return Ok(());
        }
        let needed = resident_memory().saturating_add(Self::margin(knowledge));
        Err(self.control.stop(Stop::Memory { needed }))
    }

    /// Takes a third off the memo, if it can spare that.
    fn forget(&mut self, knowledge: &mut Knowledge) -> bool {
        let bytes = knowledge.memo.bytes() / 3 * 2;
        // With few entries for each lemma, the search would forget faster than it learns.
        let lemmas: usize = knowledge.lemma_counts().sum();
        let can_spare = bytes >= SMALLEST_MEMO.max(2 * Memo::ENTRY_BYTES * lemmas);
        if can_spare {
            knowledge.memo.resize(bytes);
            self.largest = knowledge.memo.bytes();
        }
        can_spare
    }
}
