//! The ways in which a file can fail to be read as a certificate.

use std::io;

pub use crate::error::Place;
use crate::files::{format_size, is_damage};

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    /// The operating system could not deliver the bytes.
    #[error("{0}")]
    Io(io::Error),
    /// It is no certificate, or one of a version that this build does not know.
    #[error("{0}")]
    Unrecognised(String),
    /// It is a certificate, but malformed or cut short.
    #[error("{0}: {1}")]
    Damaged(Place, String),
    /// Going on would pass the limit that the message names.
    #[error("{0}: {1}")]
    Limit(Place, String),
}

impl ReadError {
    pub fn damaged(place: Place, cause: impl Into<String>) -> Self {
        Self::Damaged(place, cause.into())
    }

    /// Refuses to hold `needed` bytes if they are more than `memory`.
    pub fn unless_fits(place: Place, what: &str, needed: u64, memory: u64) -> Result<(), Self> {
        if needed <= memory {
            return Ok(());
        }
        let (needed, memory) = (format_size(needed), format_size(memory));
        let cause = format!("holding {what} takes {needed}, above the memory limit of {memory}");
        Err(Self::Limit(place, cause + " (--memory)"))
    }

    /// Sorts an error of the byte stream: all but the system's own come from the content.
    pub fn from_io(place: Place, error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::FileTooLarge => Self::Limit(place, error.to_string()),
            _ if !is_damage(&error) => Self::Io(error),
            io::ErrorKind::UnexpectedEof => Self::damaged(place, "the file is cut short"),
            _ => Self::damaged(place, format!("the data is damaged ({error})")),
        }
    }
}
