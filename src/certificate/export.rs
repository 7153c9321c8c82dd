//! Writing a certificate to a file, whole or not at all.
//!
//! The writers make native bytes. Both other formats begin with what a search knows only at its
//! end: the claim, or the table. For them the bytes wait in a [`Spool`] until [`Export::commit`].

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::Spool;
use crate::files::Output;

/// Writes a whole native certificate in another format.
pub type Translation = Box<dyn FnOnce(&Spool, &mut dyn Write) -> io::Result<()> + Send>;

pub struct Export {
    output: Output,
    pending: Option<(BufWriter<File>, Spool, Translation)>,
}

impl Export {
    /// Starts to write `path`, or standard output for `-`. Without a translation it is native.
    pub fn create(path: &Path, translation: Option<Translation>) -> io::Result<Self> {
        Self::of(Output::create(path)?, path, translation)
    }

    /// Starts a certificate that may be dropped unfinished. Even a pipe sees nothing of it then.
    pub fn draft(path: &Path, translation: Option<Translation>) -> io::Result<Self> {
        let output = Output::create(path)?;
        let held_back = (!output.is_revocable()).then(|| Box::new(Spool::copy_to) as Translation);
        Self::of(output, path, translation.or(held_back))
    }

    fn of(output: Output, path: &Path, translation: Option<Translation>) -> io::Result<Self> {
        let Some(translation) = translation else { return Ok(Self { output, pending: None }) };
        let spool = Spool::beside(path)?;
        Ok(Self { output, pending: Some((spool.writer()?, spool, translation)) })
    }

    /// Whether the output is a file, which nothing touches before [`Export::commit`].
    pub fn is_revocable(&self) -> bool {
        self.output.is_revocable()
    }

    /// Translates the certificate, which must be complete, and puts it in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        if let Some((_, spool, translation)) = self.pending {
            translation(&spool, &mut self.output)?;
        }
        self.output.commit()
    }

    fn sink(&mut self) -> &mut dyn Write {
        match &mut self.pending {
            Some((writer, ..)) => writer,
            None => &mut self.output,
        }
    }
}

impl Write for Export {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink().flush()
    }
}
