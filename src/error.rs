//! The error of every job that the library runs, and the places in a file that it can name.

use std::fmt::{self, Display};
use std::io;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::files::{Input, Output};

/// Why a job gave no result. Its text names the file, the place and the cause.
///
/// ```
/// use std::error::Error as _;
/// use std::io;
/// use snsearch::{Check, Place, Reader};
///
/// let error = Reader::new().text("0:1\n2:2\n").unwrap_err();
/// assert_eq!(error.place(), Some(Place::Line(2)));
///
/// let error = Check::new().file("missing.cert").unwrap_err();
/// assert_eq!(error.path(), Some("missing.cert".as_ref()));
/// let source = error.source().and_then(|source| source.downcast_ref::<io::Error>());
/// assert_eq!(source.map(io::Error::kind), Some(io::ErrorKind::NotFound));
/// ```
#[derive(Clone)]
pub struct Error {
    kind: ErrorKind,
    /// What names the file in front of the cause, as `cannot read n9.cert: ` does.
    heading: String,
    /// It names an option by its flag.
    cause: String,
    path: Option<PathBuf>,
    place: Option<Place>,
    source: Option<Arc<AssertUnwindSafe<io::Error>>>,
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
    /// The caller's flag or time limit ended a [`Verify`](crate::Verify) before its verdict.
    Stopped,
}

/// Where in a file something is. [`Error`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A line of a text, from 1.
    Line(u64),
    /// An offset into the uncompressed content.
    Byte(u64),
    /// A level of a witness log, from 1.
    Level(u32),
    /// A candidate in a witness log.
    Candidate {
        /// Its level, from 1.
        level: u32,
        /// Its position in the level, from 0.
        position: u32,
    },
    /// A step of a derivation, from 0, as premises count them.
    Step(u64),
    /// Where a certificate states its problem.
    Header,
    /// Where a certificate states what it proves.
    Claim,
}

impl Error {
    /// What it means for the caller.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file that is at fault, or that could not be read or written.
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    /// Where in the file, the text or the bytes the fault is.
    pub fn place(&self) -> Option<Place> {
        self.place
    }

    /// The job could not be done.
    pub(crate) fn new(cause: impl Display) -> Self {
        let (heading, path, place, source) = Default::default();
        Self { kind: ErrorKind::Failed, heading, cause: cause.to_string(), path, place, source }
    }

    /// The job ends because the answer is no.
    pub(crate) fn no(cause: impl Display) -> Self {
        Self::new(cause).of_kind(ErrorKind::Refused)
    }

    pub(crate) fn reading(path: &Path, error: &io::Error) -> Self {
        Self::system(format!("cannot read {}: ", Input::name_of(path)), path, error)
    }

    pub(crate) fn writing(path: &Path, error: &io::Error) -> Self {
        let failed: Self =
            Self::system(format!("cannot write {}: ", Output::name_of(path)), path, error);
        let is_closed: bool = error.kind() == io::ErrorKind::BrokenPipe;
        if is_closed { failed.of_kind(ErrorKind::ClosedPipe) } else { failed }
    }

    /// An output is left as it is, for this reason.
    pub(crate) fn not_replacing(path: &Path, reason: &str) -> Self {
        let refusal: Self = Self::new(format!("{reason}; name another file, or use --force"));
        Self { path: Some(path.into()), ..refusal }
            .under(format!("will not replace {}", path.display()))
    }

    /// In the system's words, without its number or the name of a temporary file.
    fn system(heading: String, path: &Path, error: &io::Error) -> Self {
        let text: String = error.to_string();
        let cause: &str = text.split(" (os error ").next().unwrap_or(&text);
        Self { heading, path: Some(path.into()), ..Self::new(cause).caused_by(error) }
    }

    pub(crate) fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    /// The same error, with the name of an input in front.
    pub(crate) fn in_file(self, path: &Path) -> Self {
        Self { path: Some(path.into()), ..self.under(Input::name_of(path)) }
    }

    /// The same error, with what it is about in front.
    pub(crate) fn under(self, name: impl Display) -> Self {
        Self { heading: format!("{name}: {}", self.heading), ..self }
    }

    /// The same error, whose cause names this place.
    pub(crate) fn at(self, place: Option<Place>) -> Self {
        Self { place, ..self }
    }

    /// The same error, with this as its source.
    pub(crate) fn caused_by(self, error: &io::Error) -> Self {
        let copy: io::Error = match error.raw_os_error() {
            Some(number) => io::Error::from_raw_os_error(number),
            None => io::Error::new(error.kind(), without_flags(&error.to_string())),
        };
        Self { source: Some(Arc::new(AssertUnwindSafe(copy))), ..self }
    }

    /// The text for a user of the command, with each option named by its flag.
    pub(crate) fn with_flags(&self) -> String {
        format!("{}{}", self.heading, self.cause)
    }
}

/// The flags that the library does not spell as the same words.
const OTHER_NAMES: [(&str, &str); 12] = [
    ("--base 0", "counts_from_one(false)"),
    ("--base 1", "counts_from_one(true)"),
    ("--base", "counts_from_one"),
    ("--format native", "Format::Native"),
    ("--format text", "Format::Text"),
    ("--format sortnetopt", "Format::Sortnetopt"),
    ("--method prune", "Method::Prune"),
    ("--method bound", "Method::Bound"),
    ("--median", "Selection::Median"),
    ("--ranks", "Selection::Ranks"),
    ("--from", "start_from"),
    ("--type", "element"),
];

/// The text with each flag spelt as the library's method or field: `--time-limit` is `time_limit`.
/// What stands between backticks or quotes is the user's own text, and stays.
fn without_flags(mut text: &str) -> String {
    let (mut spelt, mut quote): (String, Option<char>) = (String::new(), None);
    while let Some(next) = text.chars().next() {
        let starts_word: bool = spelt.is_empty() || spelt.ends_with([' ', '(']);
        let name: &str = text.strip_prefix("--").filter(|_| starts_word).unwrap_or_default();
        let mut length: usize = next.len_utf8();
        if quote.is_none() && name.starts_with(|c: char| c.is_ascii_lowercase()) {
            let name: &str =
                name.split(|c: char| !c.is_alphabetic() && c != '-').next().unwrap_or(name);
            let own: (&str, &str) = (&text[..2 + name.len()], &name.replace('-', "_"));
            let is_meant =
                |(flag, _): &(&str, &str)| text.starts_with(flag) && flag.starts_with(own.0);
            let (flag, spelling) = OTHER_NAMES.into_iter().find(is_meant).unwrap_or(own);
            spelt += &format!("`{spelling}`");
            length = flag.len();
        } else {
            quote = match quote {
                None => Some(next).filter(|next| "`\"".contains(*next)),
                open => open.filter(|&open| open != next),
            };
            spelt.push(next);
        }
        text = &text[length..];
    }
    spelt
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.heading, without_flags(&self.cause))
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let message: String = self.to_string();
        f.debug_struct("Error").field("kind", &self.kind).field("message", &message).finish()
    }
}

/// The source is the [`io::Error`] behind a file that could not be read or written.
impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.source.as_deref().map(|source| &source.0 as _)
    }
}

impl Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Line(line) => write!(f, "line {line}"),
            Self::Byte(offset) => write!(f, "byte {offset} of the content"),
            Self::Level(level) => write!(f, "level {level}"),
            Self::Candidate { level, position } => write!(f, "level {level}, candidate {position}"),
            Self::Step(step) => write!(f, "step {step}"),
            Self::Header => f.write_str("header"),
            Self::Claim => f.write_str("claim"),
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn flags_are_spelt_as_the_library_does_and_the_users_text_stays() {
        for (text, spelt) in [
            ("over --time-limit (--memory)", "over `time_limit` (`memory`)"),
            ("--base 1 or --format text.", "`counts_from_one(true)` or `Format::Text`."),
            (r#"--type "a --b": é `x --i` a--b --"#, r#"`element` "a --b": é `x --i` a--b --"#),
        ] {
            assert_eq!(super::without_flags(text), spelt);
        }
    }
}
