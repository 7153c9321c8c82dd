//! The error of every job that the library runs.

use std::fmt::Display;
use std::io;
use std::path::Path;

use crate::files::{Input, Output};

/// Why a job gave no result. Its text names the file, the place and the cause.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] means for the caller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The answer is no: a certificate is wrong, damaged or cut short.
    Refused,
    /// The job could not be done: a wrong request, a file that cannot be read or written, a limit.
    Failed,
    /// The reader of an output wanted no more of it, as `head` does.
    ClosedPipe,
}

impl Error {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The job could not be done.
    pub(crate) fn new(message: impl Display) -> Self {
        Self { kind: ErrorKind::Failed, message: message.to_string() }
    }

    /// The job ends because the answer is no.
    pub(crate) fn no(message: impl Display) -> Self {
        Self { kind: ErrorKind::Refused, message: message.to_string() }
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot read {}: {}", Input::name_of(path), cause(error)))
    }

    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => {
                Self { kind: ErrorKind::ClosedPipe, message: "the output was closed".into() }
            }
            _ => Self::new(format!("cannot write {}: {}", Output::name_of(path), cause(error))),
        }
    }
}

/// The system's words for an error, without its number or the name of a temporary file.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or(&text).to_owned()
}
