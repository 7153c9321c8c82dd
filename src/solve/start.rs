//! The derivation that a search builds on. It is read twice: to check it, and to copy its steps.

use std::fmt::Display;
use std::io;
use std::path::Path;

use super::checking::{Check, Proof};
use crate::certificate::{Certificate, Format, Kind, Step, Version};
use crate::check;
use crate::convert::{self, Item};
use crate::error::Error;
use crate::files::{Input, is_standard_stream};
use crate::model::Measure;
use crate::search::Given;
use crate::sets::Set;

impl Check<'_> {
    /// Like [`Check::file`], but a file that no search can build on is refused before it is read.
    pub(crate) fn start(&self, path: &Path) -> Result<Proof, Error> {
        rereadable(Some(path))?;
        let report = self.with_certificate(path, "checking", |certificate| {
            is_derivation(path, certificate.kind())?;
            Ok(check::check(certificate, &self.options()))
        })?;
        Proof::of(Some(path), report)
    }
}

/// The path, if it is that of a file that can be read again.
fn rereadable(path: Option<&Path>) -> Result<&Path, Error> {
    let refusal: Error = Error::new("--from reads it twice, so save it to a file");
    let Some(path) = path else { return Err(refusal.under("the proof is in memory")) };
    if is_standard_stream(path) || (path.exists() && !path.is_file() && !path.is_dir()) {
        return Err(refusal.in_file(path));
    }
    Ok(path)
}

fn is_derivation(path: &Path, kind: Kind) -> Result<(), Error> {
    let cause: &str = "--from needs a derivation, and this is a witness log; `snsearch convert` turns one \
                       into the other";
    if kind == Kind::Derivation { Ok(()) } else { Err(Error::new(cause).in_file(path)) }
}

/// The proof's last step, if it has any, and the version of the format that its steps need.
pub fn given(
    Proof { path, report }: &Proof,
    measure: Measure,
    memory: u64,
) -> Result<Option<(Given, Version)>, Error> {
    let path: &Path = rereadable(path.as_deref())?;
    is_derivation(path, report.kind)?;
    if report.measure != measure {
        let (own, asked) = (report.measure.name(), measure.name());
        let cause: String = format!("a search about {asked} cannot build on a proof about {own}");
        return Err(Error::new(cause).in_file(path));
    }
    if report.verified {
        return Err(Error::new("a search builds on a proof that was checked without `verified`"));
    }
    let Some(words) = &report.conclusion else { return Ok(None) };
    let given =
        Given { set: Set::from_words(report.problem.channels, words), bound: report.lower as u8 };
    let version = match report.format {
        Format::Native => reopen(path, memory).map_err(Error::new)?.version(),
        _ => Version::One,
    };
    Ok(Some((given, version)))
}

fn reopen(path: &Path, memory: u64) -> io::Result<Certificate> {
    let input = Input::open(path, memory).map_err(|error| unreadable(path, error))?;
    Certificate::open(input, memory).map_err(|error| unreadable(path, error))
}

fn unreadable(path: &Path, cause: impl Display) -> io::Error {
    io::Error::other(format!("cannot read {} again: {cause}", path.display()))
}

/// Gives all the proof's steps again, in order.
pub fn replay(
    Proof { path, .. }: &Proof,
    memory: u64,
    receive: &mut dyn FnMut(Step) -> io::Result<()>,
) -> io::Result<()> {
    let path: &Path = rereadable(path.as_deref()).map_err(io::Error::other)?;
    let replayed = convert::replay(reopen(path, memory)?, memory, &mut |item| match item {
        Item::Steps(steps) => steps.into_iter().try_for_each(&mut *receive),
        _ => Err(unreadable(path, "it has changed")),
    });
    replayed.map(drop).map_err(|error| match error {
        convert::Error::Output(error) => error,
        convert::Error::Input(error) => unreadable(path, error),
    })
}
