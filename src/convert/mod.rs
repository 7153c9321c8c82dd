//! Turning a certificate of one format, or kind, into another.
//!
//! The native format holds every certificate, so everything passes through it: [`replay`] reads any
//! format in its terms, and [`translation`] writes the others from it. Nothing here is trusted.
//! It borrows the checker's sets, but the checker never calls it.

mod derive;
mod replay;
mod to_sortnetopt;
mod to_text;
mod translation;

use std::io::{self, Write};
use std::path::Path;

pub use replay::{Item, noting, replay};
pub use translation::translation;

use crate::certificate::{
    Body, Certificate, DerivationWriter, Export, Format, Kind, LogWriter, ReadError, Spool,
};
use crate::check::{self, Options, Report, Skipped};
use crate::model::{Measure, Network, Problem};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The certificate could not be read, or is false.
    #[error(transparent)]
    Input(#[from] check::Error),
    #[error(transparent)]
    Output(#[from] io::Error),
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::Input(error.into())
    }
}

/// Checks a certificate and writes it to `path` as one of this kind: its own, or a derivation.
/// Nothing is written unless its claim is proven, and it is for the caller to commit the export.
/// Failing witnesses of a text log are left out.
pub fn convert(
    certificate: Certificate,
    path: &Path,
    format: Format,
    kind: Kind,
    memory: u64,
) -> Result<(Report, Export), Error> {
    let translation = translation(path, format, kind, &certificate.problem, memory)?;
    let mut export = Export::create(path, translation)?;
    let (spool, from) = (Spool::beside(path)?, certificate.format);
    let skipped = transcribe(certificate, spool.writer()?, memory)?;
    let report = check::check(spool.open(memory)?, &Options { memory, strict: true });
    report.verdict?;
    if kind == report.kind || format == Format::Sortnetopt {
        spool.copy_to(&mut export)?;
    } else {
        export = derive::from_log(spool.open(memory)?, export, memory)?;
    }
    Ok((Report { format: from, skipped, verdict: Ok(()), ..report }, export))
}

/// The problem of a certificate, and the network that it offers as a solution. Only a witness log
/// is checked on the way, since that is how its network is found.
pub fn network_of(
    certificate: Certificate,
    memory: u64,
) -> Result<(Problem, Option<Network>), check::Error> {
    if let Body::Derivation(reader) = certificate.body {
        return Ok((certificate.problem, reader.finish()?.network));
    }
    let report = check::check(certificate, &Options { memory, strict: false });
    report.verdict.map(|()| (report.problem, report.network))
}

/// Writes any certificate in the native format, whether it is true or not.
fn transcribe(
    certificate: Certificate,
    out: impl Write + Send + 'static,
    memory: u64,
) -> Result<Skipped, Error> {
    let mut skipped = Skipped::default();
    if certificate.kind() == Kind::WitnessLog {
        let mut writer = LogWriter::new(out, &certificate.problem)?;
        let ending = replay::noting(certificate, memory, &mut skipped, &mut |item| match item {
            Item::Level(level) => writer.level(&level),
            Item::Witnesses(witnesses) => writer.witnesses(&witnesses),
            Item::Steps(_) => unreachable!("a witness log has no steps"),
        })?;
        writer.finish(ending.claim)?;
    } else {
        let problem = &certificate.problem;
        let mut writer = match certificate.measure {
            Measure::Size => DerivationWriter::with_version(out, problem, certificate.version()),
            Measure::Depth => DerivationWriter::of_depth(out, problem),
        }?;
        let ending = replay(certificate, memory, &mut |item| match item {
            Item::Steps(steps) => steps.into_iter().try_for_each(|step| writer.push(step)),
            _ => unreachable!("a derivation has only steps"),
        })?;
        writer.finish_as(&ending)?;
    }
    Ok(skipped)
}
