//! From a file to a verdict: opening a certificate, handing it to a checker, and naming the result.
//!
//! This is trusted, as far as it passes on what the checker says.

use std::fmt::{self, Display};
use std::io::Cursor;
use std::path::{Path, PathBuf};

use super::progress::{Listener, Progress};
use crate::certificate::{Certificate, ReadError};
use crate::check::{self, Options, Report};
use crate::error::{Error, ErrorKind};
use crate::files::{Input, default_memory_limit};
use crate::model::{Measure, Network, Problem};
use crate::verified::{self, Program};

/// How to check certificates, and to convert them.
#[derive(Debug, Default)]
#[must_use]
pub struct Check<'a> {
    memory: Option<u64>,
    strict: bool,
    verified: bool,
    pub(super) force: bool,
    pub(super) listener: Listener<'a>,
}

/// A certificate whose whole claim has been proven. Its text is the statement, such as `S(9) = 25`.
#[derive(Debug)]
pub struct Proof {
    /// `None` if it was checked in memory.
    pub(crate) path: Option<PathBuf>,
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
        Proof::of(Some(path.as_ref()), self.examine(path.as_ref())?)
    }

    /// Checks a certificate that is in memory.
    ///
    /// ```
    /// use snsearch::{Check, ErrorKind, Place};
    ///
    /// let log = "snsearch witness-log 1\nchannels 2\nclaim optimal 1\nlevel 1\n";
    /// assert_eq!(Check::new().bytes(log)?.to_string(), "S(2) = 1");
    ///
    /// let error = Check::new().bytes(log.replace("optimal 1", "optimal 2")).unwrap_err();
    /// assert_eq!((error.kind(), error.place()), (ErrorKind::Refused, Some(Place::Claim)));
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Check::file`].
    pub fn bytes(&self, bytes: impl Into<Vec<u8>>) -> Result<Proof, Error> {
        let program: Option<Program> = self.program()?;
        let input: Input = Input::new("the bytes", Cursor::new(bytes.into()));
        let input: Input = input.decompressed(self.options().memory).map_err(Error::new)?;
        Proof::of(None, self.read(input, "checking", |file| self.run(program.as_ref(), file))??)
    }

    /// What the file proves, even if that is less than it claims.
    pub(crate) fn examine(&self, path: &Path) -> Result<Report, Error> {
        let program: Option<Program> = self.program()?;
        self.with_certificate(path, "checking", |certificate| {
            self.run(program.as_ref(), certificate).map_err(|error| error.in_file(path))
        })
    }

    fn program(&self) -> Result<Option<Program>, Error> {
        self.verified.then(Program::find).transpose().map_err(Error::new)
    }

    fn run(&self, program: Option<&Program>, certificate: Certificate) -> Result<Report, Error> {
        match program {
            Some(it) => verified::check(it, certificate, &self.options()).map_err(Error::new),
            None => Ok(check::check(certificate, &self.options())),
        }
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
        let input = Input::open(path, self.options().memory);
        let input: Input = input.map_err(|error| Error::reading(path, &error))?;
        self.read(input, verb, work).map_err(|error| error.in_file(path))?
    }

    fn read<T>(
        &self,
        input: Input,
        verb: &str,
        work: impl FnOnce(Certificate) -> T,
    ) -> Result<T, Error> {
        self.listener.while_reading(&format!("{verb} {}", input.name()), &input.meter(), || {
            let opened = Certificate::open(input, self.options().memory);
            opened.map(work).map_err(|error| Error::checking(&error.into()))
        })
    }
}

impl Proof {
    pub(super) fn of(path: Option<&Path>, report: Report) -> Result<Self, Error> {
        match &report.verdict {
            Ok(()) => Ok(Self { path: path.map(Path::to_owned), report }),
            Err(error) => Err(path.into_iter().fold(Error::checking(error), Error::in_file)),
        }
    }

    /// The problem that the certificate is about.
    pub fn problem(&self) -> &Problem {
        &self.report.problem
    }

    /// No fewer comparators solve the problem.
    pub fn lower(&self) -> usize {
        self.report.lower as usize
    }

    /// No fewer layers solve the problem, if the certificate is about depth.
    ///
    /// ```
    /// let proof = snsearch::Check::new().file("certs/n8-depth.cert")?;
    /// assert_eq!((proof.to_string(), proof.depth_lower()), ("D(8) = 6".into(), Some(6)));
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    pub fn depth_lower(&self) -> Option<usize> {
        (self.report.measure == Measure::Depth).then_some(self.lower())
    }

    /// A network that solves the problem after its prefix, if the certificate has one.
    pub fn network(&self) -> Option<&Network> {
        self.report.network.as_ref()
    }
}

impl Display for Proof {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&statement(
            (self.problem(), self.report.measure),
            self.lower(),
            self.report.upper_bound(),
        ))
    }
}

/// Bounds on a problem, as `S(9) = 25`, `D(11) >= 7` or `34 <= S(11) <= 35`.
pub fn statement(
    (problem, measure): (&Problem, Measure),
    lower: usize,
    upper: Option<usize>,
) -> String {
    let problem: String = problem.name(measure);
    match upper {
        Some(upper) if upper == lower => format!("{problem} = {lower}"),
        Some(upper) => format!("{lower} <= {problem} <= {upper}"),
        None => format!("{problem} >= {lower}"),
    }
}

impl Error {
    /// The error for a certificate that is false or could not be checked.
    pub(crate) fn checking(error: &check::Error) -> Self {
        let kind = if error.is_refusal() { ErrorKind::Refused } else { ErrorKind::Failed };
        let own: Self = Self::new(error).of_kind(kind);
        match error {
            check::Error::Read(ReadError::Io(source)) => own.caused_by(source),
            check::Error::Read(ReadError::Unrecognised(_)) => own,
            check::Error::Read(ReadError::Damaged(place, _) | ReadError::Limit(place, _))
            | check::Error::False(place, _) => own.at(Some(*place)),
        }
    }
}
