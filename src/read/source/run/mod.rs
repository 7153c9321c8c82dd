//! Runs straight-line code on symbols, and so learns which comparators it is made of.
//!
//! An element of the array is a symbol. Comparing two symbols gives a value with three cases: less,
//! equal and greater. Where code branches on that, both branches are run and their effects merged
//! case by case ([`flow`]). A value that turns out to be the lesser of two symbols in every case is
//! an output of a *gate*, and a new symbol ([`memory`]). So every way to write a comparator, in either
//! direction and through any helper, comes to the same thing, and no name is trusted.
//!
//! What the machine cannot follow becomes an unknown value, or marks the array as disturbed.
//! [`wiring`] accepts the gates as a network only if running that network gives exactly the symbols
//! that the code leaves in its outputs. Only a call that the file does not define is taken on trust
//! ([`foreign`]).

mod assign;
mod builtin;
mod call;
mod channels;
mod declare;
mod expression;
mod flow;
mod foreign;
mod memory;
mod operator;
mod place;
mod positions;
mod store;
mod unread;
mod value;
mod verilog;
mod wiring;

use std::collections::{HashMap, HashSet};

use foreign::Foreign;
use memory::Memory;
use value::{Id, Place, Value};

use super::function::Function;
use super::macros::Uses;
use super::program::Program;
use super::statement::{self, Statement};
use super::token::{Token, Tokens, shown};
use super::{Fuel, MAX_DEPTH, too_long};
use crate::read::draft::Draft;
use crate::read::{Error, Line, names, quoted};

/// What the comparators work on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// There are none.
    Nothing,
    /// Fixed positions in an array.
    Array,
    /// Variables, or positions that the caller gives.
    Variables,
}

/// What came of running a function, a macro or loose statements.
pub struct Outcome<'a> {
    pub draft: Draft,
    pub shape: Shape,
    /// For each comparator, its line and the function that was called there, if any.
    pub sources: Vec<(Line, &'a str)>,
    pub called: HashSet<&'a str>,
    /// Whether it looks like a network though it has no comparator.
    pub is_suspect: bool,
    /// Whether its comparators are calls that neither a definition nor their name explains.
    pub is_guess: bool,
    /// Whether a comparator lies in a loop, and whether in a loop or a branch.
    pub has_loop: bool,
    pub has_branch: bool,
}

impl Outcome<'_> {
    /// Code without comparators is suspect if it uses a macro as one would a comparator.
    pub fn suspect_macros(&mut self, uses: &Uses) {
        let lines = uses.range(self.draft.first..=self.draft.last.max(self.draft.first));
        let named = lines.take(1000).flat_map(|(&line, used)| {
            used.iter().map(move |&(name, numbers)| (line, name, numbers))
        });
        if let Some((line, name, _)) =
            named.filter(|&(_, name, numbers)| numbers && names::is_comparator(name)).min()
        {
            self.is_suspect = true;
            self.draft.fault = Some(no_comparator(name, line));
        }
    }
}

fn no_comparator(name: &str, line: Line) -> Error {
    let cause = "as it is defined, is no comparator, or none that this reader can follow";
    Error::at(line, format!("{}, {cause}", quoted(name)))
}

/// A branch or a loop that the present statement lies in.
#[derive(Clone, Copy)]
struct Guard {
    what: &'static str,
    line: Line,
    /// Whether it depends on a comparison of two symbols alone.
    is_comparison: bool,
}

/// A call that is running.
struct Frame<'a> {
    definition: Option<usize>,
    name: &'a str,
    /// The frame whose variables it sees beside its own.
    outer: Option<usize>,
}

pub struct Machine<'a> {
    program: &'a Program<'a>,
    constants: &'a HashMap<&'a str, Option<i64>>,
    fuel: &'a Fuel,
    memory: Memory<'a>,
    foreign: Foreign<'a>,
    frames: Vec<Frame<'a>>,
    guards: Vec<Guard>,
    depth: usize,
    /// The line of the outermost frame's present statement.
    line: Line,
    /// The outermost frame's parameters.
    parameters: Vec<(&'a str, Place)>,
    /// The first reason to refuse.
    fault: Option<Error>,
    /// A reason to refuse if another comparator follows.
    doubt: Option<Error>,
    notes: Vec<String>,
    called: HashSet<&'a str>,
    is_suspect: bool,
    has_loop: bool,
    has_branch: bool,
}

impl<'a> Machine<'a> {
    pub fn new(
        program: &'a Program<'a>,
        constants: &'a HashMap<&'a str, Option<i64>>,
        fuel: &'a Fuel,
    ) -> Self {
        Self {
            program,
            constants,
            fuel,
            memory: Memory::new(),
            foreign: Foreign::default(),
            frames: vec![Frame { definition: None, name: "", outer: None }],
            guards: Vec::new(),
            depth: 0,
            line: Line::FIRST,
            parameters: Vec::new(),
            fault: None,
            doubt: None,
            notes: Vec::new(),
            called: HashSet::new(),
            is_suspect: false,
            has_loop: false,
            has_branch: false,
        }
    }

    /// Runs a function on symbols. `definition` is its place in the program, which a macro has not.
    pub fn run_function(
        mut self,
        function: &Function<'a>,
        definition: Option<usize>,
    ) -> Outcome<'a> {
        (self.frames[0].definition, self.line) = (definition, function.name.line);
        self.bind_symbols(function);
        let result = self.run_body(function);
        let mut outcome = self.finish(&result, function.name.text);
        (outcome.draft.first, outcome.draft.last) = (function.first.line, function.last.line);
        let width = &mut outcome.draft.stated.width;
        *width = width.or_else(|| function.expected_length());
        outcome
    }

    /// Runs a statement that lies in no function. It may as well be a line of data.
    pub fn run_loose(&mut self, statement: Tokens<'a>) {
        if let Some(Statement::Simple { tokens, .. }) = statement::next(&mut { statement }, false)
            && unread::is_data(tokens)
        {
            let cause = format!("{} looks like data, but stands among code", shown(tokens));
            self.suspect(Error::at(tokens[0].line, cause));
        }
        if !matches!(self.run(statement), flow::Flow::Next(_)) {
            self.doubt("this `return` may skip the comparators below it".into());
        }
    }

    pub fn finish_loose(self) -> Outcome<'a> {
        self.finish(&Value::Unknown, "")
    }

    pub fn has_comparators(&self) -> bool {
        !self.memory.gates.is_empty()
    }

    fn finish(mut self, result: &Value, name: &str) -> Outcome<'a> {
        let sources: Vec<_> =
            self.memory.gates.iter().map(|gate| (gate.line, gate.callee)).collect();
        let first = sources
            .first()
            .map(|source| source.0)
            .or(self.fault.as_ref().and_then(|fault| fault.line));
        let mut draft = Draft::new(name, first.unwrap_or(self.line));
        let shape = self.shape();
        if shape != Shape::Nothing {
            self.judge_foreign_calls();
            let wired = self.wire(result, &mut draft);
            self.fault = self.fault.or(wired.err());
        } else {
            let arrays = self.memory.disturbed.iter().filter(|(place, _)| !place.is_variable());
            self.fault =
                self.fault.or(arrays.map(|(_, &line)| line).min().map(wiring::disturbance));
        }
        draft.notes.append(&mut self.notes);
        draft.fault = self.fault;
        let Self { called, is_suspect, has_loop, has_branch, .. } = self;
        let is_guess = self.foreign.is_guess();
        Outcome { draft, shape, sources, called, is_suspect, is_guess, has_loop, has_branch }
    }

    fn refuse(&mut self, cause: String) {
        self.fault.get_or_insert(Error::at(self.line, cause));
    }

    /// Refuses even where there is no comparator.
    fn suspect(&mut self, error: Error) {
        self.is_suspect = true;
        self.fault.get_or_insert(error);
    }

    fn doubt(&mut self, cause: String) {
        self.doubt.get_or_insert(Error::at(self.line, cause));
    }

    /// Does a step one level deeper, unless the limits are reached.
    fn deeper<T>(&mut self, cost: usize, instead: T, step: impl FnOnce(&mut Self) -> T) -> T {
        if self.depth >= MAX_DEPTH || self.memory.is_full() || !self.fuel.burn(1 + cost) {
            self.suspect(too_long(self.line));
            return instead;
        }
        self.depth += 1;
        let result = step(self);
        self.depth -= 1;
        result
    }

    /// The lesser and the greater of two symbols.
    fn gate(&mut self, a: Id, b: Id) -> [Value; 2] {
        if let Some(guard) = self.guards.first().copied() {
            self.has_branch = true;
            self.has_loop |= self.guards.iter().any(|guard| guard.what == "a loop");
            let (what, line) = (guard.what, guard.line);
            self.refuse(format!(
                "this comparator depends on {what} at line {line}, and a network always does the same"
            ));
        }
        if a == b {
            self.refuse("a value is compared with itself".into());
        }
        self.fault = self.fault.take().or(self.doubt.take());
        let callee = self.frames.get(1).map_or("", |frame| frame.name);
        self.memory.gate(a, b, self.line, callee).map(Value::symbol)
    }

    fn variable(&self, name: &Token) -> Option<Place> {
        let mut visible =
            std::iter::successors(Some(self.frames.len() - 1), |&at| self.frames[at].outer);
        visible.find_map(|frame| self.memory.lookup(name.text, frame))
    }
}
