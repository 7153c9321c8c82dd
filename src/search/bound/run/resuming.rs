//! Taking a search up again from its checkpoint.

use std::io::Write;

use super::Run;
use crate::search::bound::memory::{Extent, Memo, Saver};
use crate::search::bound::prove::Notes;
use crate::search::{Error, Journal};

impl<'a, W: Write + Send + 'static> Run<'a, W> {
    /// Loads the journal, and says whether it could load all that it needed.
    pub(super) fn resume(&mut self, journal: &'a Journal) -> Result<bool, Error> {
        let [proven, all] = Extent::of(journal)?;
        // What was learnt after the last bound would only lead its certificate the long way round.
        if self.open.is_some() && proven.records < all.records {
            if !self.load(journal, proven)? {
                return Ok(false);
            }
            self.certify()?;
            if self.is_answered() {
                return Ok(false);
            }
        }
        let loaded = self.load(journal, all)?;
        self.saver = Some(Saver::new(journal, &self.knowledge));
        Ok(loaded)
    }

    fn load(&mut self, journal: &Journal, extent: Extent) -> Result<bool, Error> {
        self.knowledge = Self::no_knowledge(self.ceilings, self.source, self.shares.caches);
        self.notes = Notes::for_all(self.shares.caches);
        self.shares.grow_to(&mut self.knowledge, extent.answers + extent.answers / 4);
        extent.load(journal, &self.knowledge, self.control)?;
        (self.answers, self.resumed) = (extent.answers, extent.answers > 0);
        self.raise(extent.lower)?;
        Ok(self.control.stopped().is_none())
    }

    /// A checkpoint that has lost a record of lemmas still holds only true bounds, but its answers
    /// name the wrong lemmas. The answers can be worked out again from the lemmas that are there.
    pub(super) fn forget_answers(&mut self) {
        let bytes = self.knowledge.memo.bytes();
        self.knowledge.memo = Memo::new(bytes);
        self.notes = Notes::for_all(self.shares.caches);
    }
}
