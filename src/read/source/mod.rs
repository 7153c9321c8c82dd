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
use std::collections::HashSet;
use std::rc::Rc;

use arms::Arms;
pub use detect::is_code;
use macros::{Expanded, Expander};
use token::{ANY, Kind, Token, Tokens, runs};
use typed_arena::Arena;
use words::Builtin;

use super::draft::{Draft, Found};
use super::tuning::{self, FUEL_TO_EXPAND, MAX_TOKENS};
use super::{Error, Line, Result, line, names, quoted};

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

/// Reads the code in a text that begins on `line`, within so many bytes of `memory`.
pub fn read(text: &str, mut line: Line, memory: u64, found: &mut Found) -> Result<()> {
    let mut source: Vec<Token> = Vec::new();
    // A list that grows by doubling may take twice its size, beside the one that it is made from.
    let most: usize = MAX_TOKENS.min((memory / 3) as usize / size_of::<Token>());
    // The blocks of a document may be in different languages.
    for block in line::blocks(text) {
        let (start, room): (Line, usize) = (line, most.saturating_sub(source.len()));
        line = line.after(block);
        if let Some((line, name)) = detect::other_language(block, start) {
            let cause: &str = "a language that is not read; give its comparators as a list";
            let fault: Error = Error::at(line, format!("this looks like {name}, {cause}"));
            found.add([Draft { fault: Some(fault), ..Draft::new("", line) }])?;
            continue;
        }
        let mut tokens: Vec<Token> = layout::braced(lex::lex(block, start, room, found)?);
        tokens.extend(tokens.last().map(|last| Token { kind: Kind::Fence, ..last.with("") }));
        if source.is_empty() { source = tokens } else { source.append(&mut tokens) }
    }
    let Some(first) = source.first() else { return Ok(()) };
    read_builds(&source, most.min(tuning::expanded(source.len())), found)?;
    // A program may keep its kernel or its shader in a string.
    let strings = source.iter().filter(|own| own.kind == Kind::Text && text.len() < 1 << 20);
    for string in strings.filter(|own| own.text.contains('\n') && is_code(own.text)) {
        let inner: &str = string.text.trim_start_matches(['R', 'r', '#']);
        let inner: &str = inner.trim_matches(['"', '\'', '`', '#']);
        let raw: Option<&str> = inner.strip_prefix('(').and_then(|own| own.strip_suffix(')'));
        if found.drafts.iter().all(|own| own.is_helper) {
            read(raw.unwrap_or(inner), string.line, memory, found)?;
        }
    }
    if found.drafts.is_empty() {
        found.excuse = found.excuse.take().or(excuse(&source));
        found.first_code = Some(first.line);
    }
    Ok(())
}

/// Reads the code under each of its conditions of `#if`, with room for so many tokens.
fn read_builds(source: Tokens, room: usize, found: &mut Found) -> Result<()> {
    let fuel: Fuel = Fuel(Rc::new(tuning::fuel(source.len()).into()));
    let (mut arms, mut seen, pasted) = (Arms::default(), HashSet::new(), Arena::<u8>::new());
    loop {
        arms.most = fuel.left() / (FUEL_TO_EXPAND * source.len());
        fuel.burn(FUEL_TO_EXPAND * source.len());
        let file: Expanded = Expander::new(room, &pasted, &fuel).file(source, &mut arms)?;
        let mut drafts: Vec<Draft> = entries::read(file, found, &fuel)?;
        let start = |draft: &Draft| draft.code.as_ref().map_or(draft.first, |code| code.lines[0]);
        drafts.retain(|draft| seen.insert((draft.name.clone(), start(draft), draft.identity())));
        for at in 0..drafts.len() {
            let is_arm = |own: &Draft| own.arm.is_some() && own.name.starts_with(&drafts[at].name);
            let beside = [at.wrapping_sub(1), at + 1].map(|at| drafts.get(at).is_some_and(is_arm));
            let arm: Option<String> = drafts[at].arm.clone().filter(|_| beside.contains(&true));
            let build: Option<String> =
                arms.build.last().map(|own| format!("other arm of line {}", own.1));
            for label in arm.into_iter().chain(build) {
                drafts[at].name = format!("{} [{label}]", drafts[at].name).trim_start().into();
            }
        }
        found.add(drafts)?;
        let Some(next) = arms.waiting.pop_front() else { return Ok(()) };
        arms.build = next;
    }
}

/// Names the first thing that looks like a part of a comparator, in code that has no network.
fn excuse(source: Tokens) -> Option<Error> {
    let is_extreme = |name: &str| matches!(words::builtin(name, true), Some(Builtin::Extreme(_)));
    let compares =
        |own: &&Token| own.is_word() && (names::is_comparator(own.text) || is_extreme(own.text));
    let comparison: Option<Tokens> = runs(source, &["]", "< > <= >=", ANY, "["]).next();
    let word: &Token = source.iter().find(compares).or(comparison.map(|run| &run[1]))?;
    let cause: &str = "may belong to a comparator, but no network comes of it";
    Some(Error::at(word.line, format!("{} {cause}", quoted(word.text))))
}
