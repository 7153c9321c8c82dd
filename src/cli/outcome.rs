//! How a command ends: an exit code, or an error that leads to one.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;

use super::terminal;
use crate::files::{Input, Output};

pub type Outcome = Result<Exit, Error>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// Done: the claim is proven, or the network sorts.
    Done = 0,
    /// The answer is no.
    No = 1,
    /// The job could not be done.
    Failed = 2,
    /// A search stopped early and reported what it had proven.
    Stopped = 3,
}

#[derive(Debug)]
pub enum Error {
    Message(Exit, String),
    /// The reader of an output wanted no more of it, as `head` does. That is no fault.
    ClosedPipe,
}

impl Error {
    /// The job could not be done.
    pub fn new(message: impl Display) -> Self {
        Self::Message(Exit::Failed, message.to_string())
    }

    /// The job ends because the answer is no.
    pub fn no(message: impl Display) -> Self {
        Self::Message(Exit::No, message.to_string())
    }

    pub fn reading(path: &Path, error: &io::Error) -> Self {
        Self::new(format!("cannot read {}: {}", Input::name_of(path), cause(error)))
    }

    pub fn writing(path: &Path, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write {}: {}", Output::name_of(path), cause(error))),
        }
    }

    /// Prints the error, and returns the exit code that goes with it.
    pub fn report(&self) -> Exit {
        match self {
            Self::Message(exit, message) => {
                terminal::label(console::style("error:").red(), message);
                *exit
            }
            Self::ClosedPipe => Exit::Done,
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Message(_, message) => f.write_str(message),
            Self::ClosedPipe => f.write_str("the output was closed"),
        }
    }
}

/// The system's words for an error, without its number or the name of a temporary file.
fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or(&text).to_owned()
}
