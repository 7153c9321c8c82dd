//! An output that takes a native certificate and stores it in any format, whole or not at all.
//!
//! Both other formats begin with what a search knows only at its end: the claim, or the table. For
//! them the native bytes wait in a temporary file until [`Export::commit`].

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::{Error, Spool, derive, to_sortnetopt, to_text};
use crate::certificate::{Format, Kind};
use crate::files::Output;
use crate::problem::Problem;

const ZSTD_LEVEL: i32 = 3;

pub struct Export {
    output: Output,
    pending: Option<Pending>,
}

struct Pending {
    spool: Spool,
    writer: BufWriter<File>,
    path: PathBuf,
    format: Format,
    memory: u64,
}

impl Export {
    /// Starts to write `path`, or standard output for `-`. Text and sortnetopt's format are
    /// compressed if the name ends in `.zst`. A log in sortnetopt's format becomes a derivation.
    pub fn create(
        path: &Path,
        format: Format,
        kind: Kind,
        problem: &Problem,
        memory: u64,
    ) -> io::Result<Self> {
        if let Some(refusal) = format.refusal(kind, problem) {
            return Err(io::Error::new(io::ErrorKind::InvalidInput, refusal));
        }
        let mut export = Self { output: Output::create(path)?, pending: None };
        if format != Format::Native {
            export.pending = Some(Pending::new(path, format, memory)?);
        }
        Ok(export)
    }

    /// Starts a derivation that may be dropped unfinished. Even a pipe sees nothing of it then.
    pub fn draft(path: &Path, format: Format, problem: &Problem, memory: u64) -> io::Result<Self> {
        let mut export = Self::create(path, format, Kind::Derivation, problem, memory)?;
        if export.pending.is_none() && !export.is_revocable() {
            export.pending = Some(Pending::new(path, format, memory)?);
        }
        Ok(export)
    }

    /// Whether the output is a file, which nothing touches before [`Export::commit`].
    pub fn is_revocable(&self) -> bool {
        self.output.is_revocable()
    }

    /// Converts the certificate, which must be complete, and puts it in place.
    pub fn commit(mut self) -> io::Result<()> {
        self.flush()?;
        if let Some(pending) = self.pending {
            pending.store(&mut self.output).map_err(|error| match error {
                Error::Output(error) => error,
                Error::Input(error) => io::Error::other(error),
            })?;
        }
        self.output.commit()
    }

    fn sink(&mut self) -> &mut dyn Write {
        match &mut self.pending {
            Some(pending) => &mut pending.writer,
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

impl Pending {
    fn new(path: &Path, format: Format, memory: u64) -> io::Result<Self> {
        let spool = Spool::beside(path)?;
        Ok(Self { writer: spool.writer()?, spool, path: path.into(), format, memory })
    }

    fn store(&self, output: &mut Output) -> Result<(), Error> {
        if self.format == Format::Native {
            return Ok(self.spool.copy_to(output)?);
        }
        if !self.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zst")) {
            return self.convert(output);
        }
        let mut compressed = zstd::Encoder::new(output, ZSTD_LEVEL)?;
        compressed.include_checksum(true)?;
        self.convert(&mut compressed)?;
        Ok(compressed.finish().map(drop)?)
    }

    fn convert(&self, out: &mut dyn Write) -> Result<(), Error> {
        let Self { spool, memory, .. } = self;
        if self.format == Format::Text {
            return to_text::write(spool, out, *memory);
        }
        let certificate = spool.open(*memory)?;
        if certificate.kind() == Kind::Derivation {
            return to_sortnetopt::write(spool, out, *memory);
        }
        let derived = Spool::beside(&self.path)?;
        derive::from_log(certificate, derived.writer()?, *memory)?;
        to_sortnetopt::write(&derived, out, *memory)
    }
}
