//! Source code in C, C++, Rust, Go, Java, JavaScript, Python, shading languages and Verilog.
//!
//! Names prove nothing about code, so the reader [`run`]s it on symbols, and follows what it gives
//! back. Before that, [`lex`] and [`layout`] make the languages look alike, [`arms`] and [`macros`] do
//! a preprocessor's work, and [`program`] finds the functions. Each of the [`entries`] may be a
//! network, and so may each [`literal`] list; [`census`] says which are. All that is assumed of a
//! word stands in [`words`].

mod arms;
mod census;
mod detect;
mod entries;
mod function;
mod layout;
mod lex;
mod literal;
mod macros;
mod program;
mod run;
mod statement;
mod token;
mod types;
mod words;

use std::cell::Cell;
use std::collections::{HashSet, VecDeque};
use std::rc::Rc;

use arms::{Arms, Build};
pub use detect::is_code;
use token::{Kind, Token};
use typed_arena::Arena;

use super::draft::{Draft, Found};
use super::tuning::{self, FUEL_TO_EXPAND, MAX_TOKENS};
use super::{Error, Line, markup, names, quoted};

const TOO_LONG: &str = "the code is too long or too deeply nested here, with its macros and calls";

/// The work that is left. It keeps the time linear, whatever macros and calls multiply.
#[derive(Clone, Default)]
struct Fuel(Rc<Cell<usize>>);

impl Fuel {
    fn left(&self) -> usize {
        self.0.get()
    }

    /// Whether any is left.
    fn burn(&self, amount: usize) -> bool {
        self.0.set(self.left().saturating_sub(amount));
        self.left() > 0
    }
}

fn too_long(line: Line) -> Error {
    Error::at(line, TOO_LONG)
}

/// Reads the code in a text that begins on `line`, within so many bytes of `memory`.
pub fn read(text: &str, mut line: Line, memory: u64, found: &mut Found) -> Result<(), Error> {
    let mut source: Vec<Token> = Vec::new();
    // A list that grows by doubling may take twice its size, beside the one that it is made from.
    let most: usize = MAX_TOKENS.min((memory / 3) as usize / size_of::<Token>());
    // The blocks of a document may be in different languages.
    for block in markup::blocks(text) {
        let (start, rest): (Line, usize) = (line, most.saturating_sub(source.len()));
        line = line.after(block);
        if let Some((line, language)) = detect::other_language(block, start) {
            let fault: Error = Error::at(
                line,
                format!(
                    "this looks like {language}, a language that is not read; give its comparators as a list"
                ),
            );
            found.add([Draft { fault: Some(fault), ..Draft::new("", line) }])?;
            continue;
        }
        let mut tokens: Vec<Token> =
            layout::braced(lex::lex(block, start, rest, &mut found.facts)?);
        tokens.extend(tokens.last().map(|last| Token { kind: Kind::Fence, ..last.with("") }));
        if source.is_empty() { source = tokens } else { source.append(&mut tokens) }
    }
    let (fuel, pasted): (Fuel, Arena<u8>) =
        (Fuel(Rc::new(tuning::fuel(source.len()).into())), Arena::new());
    let (mut builds, mut tried, mut seen) =
        (VecDeque::from([Build::default()]), HashSet::new(), HashSet::new());
    while let Some(build) = builds.pop_front().filter(|_| !source.is_empty()) {
        let mut arms: Arms = Arms::new(&build, fuel.left() / (FUEL_TO_EXPAND * source.len()));
        fuel.burn(FUEL_TO_EXPAND * source.len());
        let file = macros::expand(
            &source,
            &mut arms,
            most.min(tuning::expanded(source.len())),
            &pasted,
            &fuel,
        )?;
        builds.extend(arms.finish(&mut tried, builds.len())?);
        let mut drafts: Vec<Draft> = entries::read(file, found, build.label.is_empty(), &fuel)?;
        let function = |draft: &Draft| {
            (draft.name.clone(), draft.code.as_ref().map_or(draft.first, |code| code.lines[0]))
        };
        drafts.retain(|draft| seen.insert((function(draft), draft.identity())));
        for at in 0..drafts.len() {
            let has_sibling = |other: Option<&Draft>| {
                other.is_some_and(|own| own.arm.is_some() && own.name.starts_with(&drafts[at].name))
            };
            let is_one_of_several: bool =
                has_sibling(drafts.get(at.wrapping_sub(1))) || has_sibling(drafts.get(at + 1));
            let labels = drafts[at]
                .arm
                .clone()
                .filter(|_| is_one_of_several)
                .into_iter()
                .chain((!build.label.is_empty()).then(|| build.label.clone()));
            labels.for_each(|label| {
                drafts[at].name = format!("{} [{label}]", drafts[at].name).trim_start().into()
            });
        }
        found.add(drafts)?;
    }
    // A program may keep its kernel or its shader in a string.
    let is_program =
        |own: &&Token| own.kind == Kind::Text && own.text.contains('\n') && is_code(own.text);
    for string in
        source.iter().filter(is_program).filter(|_| text.len() < 1 << 20).collect::<Vec<_>>()
    {
        if found.drafts.iter().all(|own| own.is_helper) {
            let inner: &str =
                string.text.trim_start_matches(['R', 'r', '#']).trim_matches(['"', '\'', '`', '#']);
            read(
                inner.strip_prefix('(').and_then(|own| own.strip_suffix(')')).unwrap_or(inner),
                string.line,
                memory,
                found,
            )?;
        }
    }
    let compares = |own: &&Token| {
        own.is_word()
            && (names::is_comparator(own.text)
                || matches!(words::builtin(own.text, true), Some(words::Builtin::Extreme(_))))
    };
    let is_element =
        |four: &&[Token]| four[0].is("]") && four[1].is_any("< > <= >=") && four[3].is("[");
    if found.drafts.is_empty()
        && let Some(first) = source.first()
    {
        let word: Option<&Token> = source
            .iter()
            .find(compares)
            .or(source.windows(4).find(is_element).map(|four| &four[1]));
        let cause = |word: &Token| {
            format!("{} may belong to a comparator, but no network comes of it", quoted(word.text))
        };
        found.excuse = found.excuse.take().or(word.map(|word| Error::at(word.line, cause(word))));
        found.first_code = Some(first.line);
    }
    Ok(())
}
