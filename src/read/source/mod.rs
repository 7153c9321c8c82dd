//! Source code in C, C++, Rust, Go, Java, JavaScript, Python, shading languages and Verilog.
//!
//! Names prove nothing about code, so the reader [`run`]s it on symbols, and takes the comparators
//! from what it does to them. Before that, [`lex`] and [`layout`] make the languages look alike,
//! [`arms`] and [`macros`] do a preprocessor's work, and [`program`] finds the functions. Each
//! function and macro may be a network, and so may each [`literal`] list; [`roots`] tries
//! them, and [`census`] says which are.

mod arms;
mod census;
mod detect;
mod function;
mod layout;
mod lex;
mod literal;
mod macros;
mod program;
mod roots;
mod run;
mod statement;
mod token;

use std::cell::Cell;
use std::collections::{HashSet, VecDeque};

use arms::{Arms, Build};
pub use detect::is_code;
use token::{Kind, Token};

use super::draft::{Draft, Found};
use super::{Error, Line, markup};

/// The most tokens of a file, also when its macros are expanded.
const MAX_TOKENS: usize = 12_000_000;
/// How deep blocks, expressions and calls may lie in each other.
const MAX_DEPTH: usize = 128;

/// The work that is left. It keeps the time linear, whatever macros and calls multiply.
struct Fuel(Cell<usize>);

impl Fuel {
    fn for_tokens(count: usize) -> Self {
        Self(Cell::new((10_000 + count).min(2_000_000) * 2000))
    }

    /// Whether any is left.
    fn burn(&self, amount: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(amount));
        self.0.get() > 0
    }
}

fn too_long(line: Line) -> Error {
    Error::at(line, "the code is too long or too deeply nested here, with its macros and calls")
}

pub fn read(text: &str, found: &mut Found) -> Result<(), Error> {
    let (mut source, mut line) = (Vec::new(), Line::FIRST);
    // The blocks of a document may be in different languages.
    for block in markup::blocks(text) {
        let mut tokens = layout::braced(lex::lex(block, line, &mut found.facts)?);
        line = line.after(block);
        tokens.extend(tokens.last().map(|last| Token { kind: Kind::Fence, ..last.with("") }));
        if source.len() + tokens.len() > MAX_TOKENS {
            return Err(too_long(line));
        }
        if source.is_empty() { source = tokens } else { source.append(&mut tokens) }
    }
    let fuel = Fuel::for_tokens(source.len());
    let (mut builds, mut tried) = (VecDeque::from([Build::default()]), HashSet::new());
    let mut seen = HashSet::new();
    while let Some(build) = builds.pop_front().filter(|_| !source.is_empty()) {
        let mut arms = Arms::new(&build);
        if !fuel.burn(64 * source.len()) {
            return Err(Error::new("there are too many conditions of #if to try each"));
        }
        let file = macros::expand(&source, &mut arms, &fuel)?;
        builds.extend(arms.finish(&mut tried)?);
        let mut drafts = roots::read(file, found, build.label.is_empty(), &fuel)?;
        drafts.retain(|draft| seen.insert(identity(draft)));
        for draft in drafts.iter_mut().filter(|_| !build.label.is_empty()) {
            draft.name = format!("{} [{}]", draft.name, build.label).trim_start().into();
        }
        found.add(drafts)?;
    }
    Ok(())
}

/// What makes a network the same in two builds.
fn identity(draft: &Draft) -> (Line, String, Option<usize>, Vec<[usize; 2]>, Option<String>) {
    let (width, fault) = (draft.stated.width, draft.fault.as_ref());
    let fault = fault.map(Error::to_string);
    (
        draft.last,
        draft.name.clone(),
        width.map(|width| width.channels),
        draft.ends().collect(),
        fault,
    )
}
