//! Printing. Results go to standard output, and everything else to standard error.
//!
//! `println!` panics on a closed pipe, so commands print through this module. A closed pipe does
//! not end a command that prints a verdict, since the exit code must still be that verdict.
//! `console` styles text only for a terminal, and honours `NO_COLOR`.

use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Error;
use crate::files::Output;

static CLOSED: AtomicBool = AtomicBool::new(false);

/// Prints a result and a line end.
pub fn print(text: impl Display) -> Result<(), Error> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(format!("{text}\n").as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        result => result.map_err(|error| Error::writing(Path::new("-"), &error)),
    }
}

/// Prints a result as one line of JSON.
pub fn print_json(value: &impl serde::Serialize) -> Result<(), Error> {
    print(serde_json::to_string(value).map_err(Error::new)?)
}

/// Whether a result has been printed that nobody was left to read.
pub fn is_closed() -> bool {
    CLOSED.load(Ordering::Relaxed)
}

/// Writes a whole file, or standard output for `-`.
pub fn save(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    Output::create(path)
        .and_then(|mut output| output.write_all(bytes).and_then(|()| output.commit()))
        .map_err(|error| Error::writing(path, &error))
}

/// Prints a line to standard error. If that fails, there is nowhere left to say so.
pub fn aside(text: impl Display) {
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Prints a labelled message to standard error.
pub fn label(label: console::StyledObject<&str>, message: impl Display) {
    aside(format_args!("{} {message}", label.bold().for_stderr()));
}

pub fn note(message: impl Display) {
    label(console::style("note:").cyan(), message);
}

pub fn warn(message: impl Display) {
    label(console::style("warning:").yellow(), message);
}
