//! How a command ends: an exit code, or an error that leads to one.

use super::terminal;
use crate::error::{Error, ErrorKind};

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

impl Error {
    /// Prints the error, and returns the exit code that goes with it.
    pub(super) fn report(&self) -> Exit {
        let exit = match self.kind() {
            ErrorKind::ClosedPipe => return Exit::Done,
            ErrorKind::Refused => Exit::No,
            ErrorKind::Failed => Exit::Failed,
            ErrorKind::Stopped => Exit::Stopped,
        };
        terminal::label(console::style("error:").red(), self.with_flags());
        exit
    }
}
