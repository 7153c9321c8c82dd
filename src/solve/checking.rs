//! From a file to a verdict: opening a certificate, handing it to a checker, and naming the result.
//!
//! This is trusted, as far as it passes on what the checker says.

use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

use super::progress::{Listener, Progress};
use crate::certificate::{Certificate, Format, Kind};
use crate::check::{Options, Report};
use crate::error::Error;
use crate::files::{Input, default_memory_limit};
use crate::model::{Network, Problem};
use crate::verified::{self, Program};
use crate::{check, convert};

/// How to check certificates.
#[derive(Debug, Default)]
#[must_use]
pub struct Check<'a> {
    memory: Option<u64>,
    strict: bool,
    verified: bool,
    pub(super) listener: Listener<'a>,
}

/// A certificate whose whole claim has been proven. Its text is the statement, such as `S(9) = 25`.
#[derive(Debug)]
pub struct Proof {
    pub(crate) path: PathBuf,
    pub(crate) report: Report,
}

impl<'a> Check<'a> {
    /// The checker that is written in Rust, with 80% of the machine's memory.
    pub fn new() -> Self {
        Self::default()
    }

    /// Refuses a certificate that would take more bytes than this to check.
    pub fn memory(self, bytes: u64) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Refuses a text log in which a witness fails, where the usual way is to skip the witness.
    pub fn strict(self, strict: bool) -> Self {
        Self { strict, ..self }
    }

    /// Uses the checker that is extracted from Coq, which is a program of its own.
    pub fn verified(self, verified: bool) -> Self {
        Self { verified, ..self }
    }

    /// Calls `listener` with news of the job.
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'a) -> Self {
        Self { listener: Listener::new(listener), ..self }
    }

    /// Checks the certificate in a file of any format, or on standard input for `-`.
    ///
    /// # Errors
    ///
    /// [`Refused`](crate::ErrorKind::Refused) unless the file proves all that it claims, and
    /// [`Failed`](crate::ErrorKind::Failed) if it is no certificate or cannot be checked.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Proof, Error> {
        Proof::of(path.as_ref(), self.examine(path.as_ref())?)
    }

    /// What the file proves, even if that is less than it claims.
    pub(crate) fn examine(&self, path: &Path) -> Result<Report, Error> {
        let program = self.verified.then(Program::find).transpose().map_err(Error::new)?;
        self.with_certificate(path, "checking", |certificate| match &program {
            Some(program) => verified::check(program, certificate, &self.options())
                .map_err(|error| Error::new(format!("{}: {error}", Input::name_of(path)))),
            None => Ok(check::check(certificate, &self.options())),
        })
    }

    /// Checks a certificate and writes it in another format, and as a derivation if `derive`.
    pub(crate) fn convert(
        &self,
        from: &Path,
        to: &Path,
        format: Format,
        derive: bool,
    ) -> Result<Report, Error> {
        self.with_certificate(from, "converting", |certificate| {
            let derives = derive || format == Format::Sortnetopt;
            let kind = if derives { Kind::Derivation } else { certificate.kind() };
            if let Some(refusal) = format.refusal(kind, &certificate.problem) {
                return Err(Error::new(format!("{}: {refusal}", Input::name_of(from))));
            }
            let converted = convert::convert(certificate, to, format, kind, self.options().memory);
            converted.map_err(|error| match error {
                convert::Error::Input(error) => Error::checking(from, &error),
                convert::Error::Output(error) => Error::writing(to, &error),
            })
        })
    }

    pub(super) fn options(&self) -> Options {
        Options { memory: self.memory.unwrap_or_else(default_memory_limit), strict: self.strict }
    }

    /// Opens a certificate, and tells how far `work` has read it.
    pub(super) fn with_certificate<T>(
        &self,
        path: &Path,
        verb: &str,
        work: impl FnOnce(Certificate) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let memory = self.options().memory;
        let input = Input::open(path, memory).map_err(|error| Error::reading(path, &error))?;
        self.listener.while_reading(&format!("{verb} {}", input.name()), &input.meter(), || {
            let opened = Certificate::open(input, memory);
            work(opened.map_err(|error| Error::checking(path, &error.into()))?)
        })
    }
}

impl Proof {
    pub(super) fn of(path: &Path, report: Report) -> Result<Self, Error> {
        report.verdict.as_ref().map_err(|error| Error::checking(path, error))?;
        Ok(Self { path: path.into(), report })
    }

    /// The problem that the certificate is about.
    pub fn problem(&self) -> &Problem {
        &self.report.problem
    }

    /// No fewer comparators solve the problem.
    pub fn lower(&self) -> usize {
        self.report.lower as usize
    }

    /// A network that solves the problem after its prefix, if the certificate has one.
    pub fn network(&self) -> Option<&Network> {
        self.report.network.as_ref()
    }
}

impl Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&statement(self.problem(), self.lower(), self.report.upper()))
    }
}

/// Bounds on a problem, as `S(9) = 25`, `S(11) >= 34` or `34 <= S(11) <= 35`.
pub fn statement(problem: &Problem, lower: usize, upper: Option<usize>) -> String {
    match upper {
        Some(upper) if upper == lower => format!("{problem} = {lower}"),
        Some(upper) => format!("{lower} <= {problem} <= {upper}"),
        None => format!("{problem} >= {lower}"),
    }
}

impl Error {
    /// The error for a certificate that is false or could not be checked.
    pub(crate) fn checking(path: &Path, error: &check::Error) -> Self {
        let message = format!("{}: {error}", Input::name_of(path));
        if error.is_refusal() { Self::no(message) } else { Self::new(message) }
    }
}
