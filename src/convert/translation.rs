//! From a whole native certificate to text or to sortnetopt's format.

use std::io::{self, Write};
use std::path::Path;

use super::{Error, derive, to_sortnetopt, to_text};
use crate::certificate::{Format, Kind, Spool, Translation, Version};
use crate::model::{Measure, Problem};

const ZSTD_LEVEL: i32 = 3;

/// What an export to `path` needs to be in this format, or why it cannot be. Text and sortnetopt's
/// format are compressed if the name ends in `.zst`.
pub fn translation(
    path: &Path,
    format: Format,
    kind: Kind,
    problem: &Problem,
    memory: u64,
) -> io::Result<Option<Translation>> {
    if let Some(refusal) = format.refusal(kind, problem, Measure::Size) {
        return Err(io::Error::new(io::ErrorKind::InvalidInput, refusal));
    } else if format == Format::Native {
        return Ok(None);
    }
    let path = path.to_owned();
    Ok(Some(Box::new(move |spool, out| {
        let write = |out: &mut dyn Write| match translate(spool, out, &path, format, memory) {
            Ok(()) => Ok(()),
            Err(Error::Output(error)) => Err(error),
            Err(Error::Input(error)) => Err(io::Error::other(error)),
        };
        if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("zst")) {
            return write(out);
        }
        let mut compressed = zstd::Encoder::new(out, ZSTD_LEVEL)?;
        compressed.include_checksum(true)?;
        write(&mut compressed)?;
        compressed.finish().map(drop)
    })))
}

fn translate(
    spool: &Spool,
    out: &mut dyn Write,
    path: &Path,
    format: Format,
    memory: u64,
) -> Result<(), Error> {
    if format == Format::Text {
        return to_text::write(spool, out, memory);
    }
    // sortnetopt's format holds a derivation by the rules of version 1.
    let certificate = spool.open(memory)?;
    if (certificate.kind(), certificate.version()) == (Kind::Derivation, Version::One) {
        return to_sortnetopt::write(spool, out, memory);
    }
    let derived = Spool::beside(path)?;
    match certificate.kind() {
        Kind::WitnessLog => drop(derive::from_log(certificate, derived.writer()?, memory)?),
        Kind::Derivation => to_sortnetopt::fit(certificate, &derived, memory)?,
    }
    to_sortnetopt::write(&derived, out, memory)
}
