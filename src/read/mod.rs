//! One reader for the notations in which people keep networks. It gives the network that the file's
//! author meant, or it refuses and says where and why.
//!
//! [`markup`] takes off HTML, LaTeX and Markdown. What is left is [`source`] code, which is run on
//! symbols, or [`data`]: lists, tables and records among prose. Either yields a [`Draft`] for each
//! network, with the numbers as they are written, and neither passes over anything that looks like a
//! comparator. [`facts`] adds what the text says about each, [`pick`] chooses, and [`numbering`]
//! decides what the channels count from and how many there are.

/// Refuses at a line or a site, for a cause that is written as for `format!`.
macro_rules! bail {
    ($at:expr, $($cause:tt)+) => {
        return Err(($at, format!($($cause)+)).into())
    };
}

/// Refuses as `bail!` does, unless the condition holds.
macro_rules! ensure {
    ($holds:expr, $($refusal:tt)+) => {
        let true = ($holds) else { bail!($($refusal)+) };
    };
}

/// Whether a regular expression is found in a text.
macro_rules! found {
    ($pattern:literal, $text:expr) => {{
        static REGEX: std::sync::OnceLock<regex_lite::Regex> = std::sync::OnceLock::new();
        REGEX.get_or_init(|| $pattern.parse().expect("the pattern is valid")).is_match($text)
    }};
}

mod data;
mod draft;
mod facts;
mod line;
mod markup;
mod names;
mod numbering;
mod pick;
mod seams;
mod source;
#[cfg(test)]
mod tests;
mod tuning;

pub use draft::Code;
use draft::Draft;
use line::Line;
pub use pick::Pick;

use crate::model::{Comparator, Network, Problem, Selection};

/// What the user has said about the file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The number of the first channel: 0 or 1.
    pub base: Option<usize>,
    pub channels: Option<usize>,
    /// Which of several networks to take.
    pub pick: Option<Pick>,
    /// Whether only some ranks will be asked for, so that code need not give all back.
    pub selects: bool,
    pub memory: Option<u64>,
}

/// A network, and what its file says about it.
#[derive(Debug)]
#[non_exhaustive]
pub struct Parsed {
    /// The comparators, with those of a stated prefix in front.
    pub network: Network,
    /// What it is for: sorting, unless the file names runs or cuts. The prefix is empty.
    pub problem: Problem,
    /// The decisions that the user should know of.
    pub notes: Vec<String>,
    /// Whether the file says that the largest value belongs on channel 0.
    pub descending: bool,
    /// What the file asks for, if it says more than the cuts.
    pub(crate) selections: Vec<Selection>,
    pub(crate) code: Option<Code>,
}

impl Parsed {
    /// What was assumed of source code, which is read and not run.
    ///
    /// ```
    /// let read = snsearch::Reader::new().text("void two(int *v) { SWAP(0, 1); }")?;
    /// assert!(read.assumed()[0].starts_with("`SWAP`, which is not defined here"));
    /// # Ok::<(), snsearch::Error>(())
    /// ```
    pub fn assumed(&self) -> &[String] {
        self.code.as_ref().map_or(&[], |code| &code.assumed)
    }

    /// A search's result. It is of use only together with its prefix, so that goes in front.
    pub(crate) fn of_search(problem: Problem, added: &[Comparator]) -> Self {
        let Problem { channels, ref prefix, .. } = problem;
        let network = Network { channels, comparators: [prefix, added].concat() };
        let notes = Vec::from_iter(prefix_note(prefix.len(), added.len()));
        let problem: Problem = Problem { prefix: Vec::new(), ..problem };
        Self { network, problem, notes, descending: false, selections: Vec::new(), code: None }
    }
}

fn prefix_note(prefix: usize, added: usize) -> Option<String> {
    let parts: String = format!("a prefix of size {prefix}, and the {added} added to it");
    (prefix > 0).then(|| format!("taking the whole network: {parts}"))
}

/// Why a text was refused, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{cause}", line.map_or(String::new(), |line| format!("line {line}: ")))]
pub struct Error {
    line: Option<Line>,
    cause: String,
}

type Result<T, E = Error> = std::result::Result<T, E>;

impl<L: Into<Option<Line>>> From<(L, String)> for Error {
    fn from((line, cause): (L, String)) -> Self {
        Self { line: line.into(), cause }
    }
}

impl From<Error> for crate::error::Error {
    fn from(error: Error) -> Self {
        Self::new(&error).at(error.line.map(|line| crate::error::Place::Line(line.number().into())))
    }
}

impl Error {
    fn at(line: Line, cause: impl Into<String>) -> Self {
        Self { line: Some(line), cause: cause.into() }
    }
}

/// The text's only network, or the one that the options pick.
pub fn parse(text: &str, options: &Options) -> Result<Parsed> {
    numbering::resolve(pick::one(drafts(text, options)?, options.pick.as_ref())?, options)
}

/// A network with a label such as `network 2 (sort4, line 12)`, or why it cannot be read.
pub type Listed = (String, Result<Parsed>);

/// Every network of the text, whatever the options pick.
pub fn parse_all(text: &str, options: &Options) -> Result<Vec<Listed>> {
    let resolve = |(draft, number): (Draft, usize)| {
        (format!("network {number} ({})", draft.label()), numbering::resolve(draft, options))
    };
    let listed = drafts(text, options)?.into_iter().filter(|draft| !draft.is_helper);
    Ok(listed.zip(1..).map(resolve).collect())
}

/// The networks in the order of their first lines, and then the helpers. There is at least one.
fn drafts(text: &str, options: &Options) -> Result<Vec<Draft>> {
    // Joined files keep byte-order marks, web pages add invisible blanks, and DOS a control-Z.
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace(['\u{feff}', '\u{200b}', '\u{1a}'], "");
    ensure!(!text.contains('\0'), None, "this is neither text nor a certificate");
    let (code, data): (String, String) = markup::views(text);
    let mut found = draft::Found::default();
    data::read(&data, &mut found)?;
    source::read(&code, Line::FIRST, options.memory.unwrap_or(u64::MAX), &mut found)?;
    let (mut drafts, facts): (Vec<Draft>, Vec<draft::Fact>) = found.finish()?;
    for drafts in drafts.chunk_by_mut(|a, b| a.is_helper == b.is_helper) {
        facts::attach(&facts, drafts);
    }
    Ok(drafts)
}

/// A whole number, which a spreadsheet or NumPy may have written as `3.0`, `3,00` or `3.0e+00`.
fn whole_number(text: &str) -> Option<usize> {
    if let Ok(number) = text.parse::<u32>() {
        return Some(number as usize);
    }
    let number: f64 = text.replace(',', ".").parse().ok()?;
    (number.fract() == 0.0 && (0.0..1e15).contains(&number)).then_some(number as usize)
}

/// The user's text for a message: short, and with nothing that a terminal would act on.
fn excerpt(text: &str) -> String {
    const MAX_CHARACTERS: usize = 40;
    let shown = text.chars().take(MAX_CHARACTERS).map(|c| if c.is_control() { ' ' } else { c });
    let cut = if text.chars().nth(MAX_CHARACTERS).is_some() { "..." } else { "" };
    shown.chain(cut.chars()).collect()
}

fn quoted(text: &str) -> String {
    format!("`{}`", excerpt(text))
}
