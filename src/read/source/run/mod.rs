//! Runs code on symbols, and follows each value that it gives back to the minima and maxima that
//! make it.
//!
//! Comparing two [`symbols`] gives a value with three cases: less, equal and greater. Where code
//! branches on that, both arms are run and their effects merged case by case ([`flow`]). A value that
//! is the lesser or the greater of two symbols in every case is an output of a *gate* ([`operator`]).
//! So every way to write a comparator, or half of one, comes to the same thing.
//!
//! Whatever the machine does not follow makes a symbol too, which remembers its line and what went
//! into it. That does no harm unless it lies between the inputs and the [`outputs`]: then [`way`]
//! refuses the code, and names that line. If the line lies in a branch or a loop that the values do
//! not decide, the code is run again under a *plan* that takes each arm, or one pass, by itself.

mod assign;
mod call;
mod channels;
mod declare;
mod ending;
mod expression;
mod flow;
mod foreign;
mod library;
mod loops;
mod memory;
mod operator;
mod outputs;
mod symbols;
mod typing;
mod unread;
mod value;
mod verilog;
mod way;
mod wiring;

// The files of this module are parts of one machine, and share this vocabulary.
use std::collections::BTreeMap;
use std::iter::zip;
use std::rc::Rc;
use std::slice::from_ref;

use call::{Argument, Call, Use};
use flow::{Exit, Flow};
use foldhash::{HashMap, HashSet};
use itertools::Itertools;
use outputs::Output;
use symbols::{Gate, How, Key, Origin, Symbol};
use value::Value::{Address, Nothing, Number, Slice};
use value::{Condition, FIELDS, Fault, Id, NONE, Operand, Place, REST, Site, Term, Value};
use wiring::Circuit;

use super::function::{self, Function};
use super::program::{Definition, Program};
use super::token::*;
use super::words::{self, Builtin};
use super::{TOO_LONG, types};
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Draft, Width};
use crate::read::tuning::*;
use crate::read::{Error, Line, names, quoted};

type Result<T, E = Fault> = std::result::Result<T, E>;
/// The numbers of the forks that are taken one way, and which.
type Plan = [(usize, bool)];
type Run<'a> = (Vec<Entry<'a>>, Option<(Fork, bool)>);

/// What may be a network: a function, a macro, statements outside these, or an arm of one of them.
#[derive(Default)]
pub struct Entry<'a> {
    /// Empty for statements outside functions.
    pub name: &'a str,
    pub is_macro: bool,
    pub draft: Draft,
    /// For each comparator, its line and the function that was called there, if any.
    pub sources: Vec<(Line, &'a str)>,
    /// The functions, macros and globals that it has used.
    pub uses: HashSet<&'a str>,
    /// Whether it works on fixed positions in an array, and not on variables.
    pub is_array: bool,
    /// Whether it looks like a network, whatever comparators it has.
    pub is_suspect: bool,
    /// Whether its comparators are calls that neither a definition nor their name explains.
    pub is_guess: bool,
    /// Whether its fault is a branch or a loop that the values do not decide.
    pub is_open: bool,
    /// Whether it only takes minima and maxima one after the other, as a clamp does.
    pub is_chain: bool,
    /// Whether it gives nothing back, but for what it prints.
    pub is_lost: bool,
    /// Whether a loop with comparators was run pass by pass.
    pub has_loop: bool,
}

/// An outermost branch or loop that is not decided.
#[derive(Clone, Copy)]
struct Fork {
    number: usize,
    asks: [Id; 2],
    /// How many gates came before it.
    gates: usize,
    is_loop: bool,
}

/// A call that is running.
#[derive(Default)]
struct Frame<'a> {
    definition: Option<usize>,
    name: &'a str,
    body: Tokens<'a>,
    /// The frame whose variables it sees beside its own.
    outer: Option<usize>,
    this: Option<Id>,
    /// The places of each name, the innermost last, and the names in the order of their declarations.
    variables: HashMap<&'a str, Vec<Place>>,
    declared: Vec<&'a str>,
}

#[derive(Default)]
struct Machine<'a> {
    program: Rc<Program<'a>>,
    symbols: Vec<Symbol<'a>>,
    of_origin: HashMap<Origin<'a>, Id>,
    gates: Vec<Gate<'a>>,
    gate_of: HashMap<[Id; 2], usize>,
    /// Where the code is now.
    site: Site,
    memory: memory::Memory<'a>,
    foreign: foreign::Foreign<'a>,
    clock: verilog::Clock,
    frames: Vec<Frame<'a>>,
    depth: usize,
    /// Whether the entry is statements outside functions, a macro, or a module.
    is_loose: bool,
    is_macro: bool,
    is_verilog: bool,
    /// That of the present statement.
    dialect: Dialect,
    globals: HashMap<&'a str, Place>,
    closures: Vec<Definition<'a>>,
    /// The operators that the file defines for a type that the entry names.
    operators: Vec<usize>,
    /// The entry's parameters, with their declarations.
    parameters: Vec<(Place, Tokens<'a>)>,
    /// The declared types, with their bits, and those that `sizeof` has named.
    types: Vec<(String, Option<i64>, Line)>,
    sized: u64,
    /// The bits of a lane of each of Verilog's vectors.
    lanes: HashMap<Id, i64>,
    /// What the latest branch asks, and the symbols of the innermost one that is running.
    asked: Tokens<'a>,
    deciding: [Id; 2],
    forks: Vec<Fork>,
    plan: Vec<(usize, bool)>,
    /// A fork at which to run the code again, and whether its own passes were known.
    replan: Option<(Fork, bool)>,
    /// The conditions that the plan has settled, each in words too, and the size that it has.
    chosen: Vec<(Condition, bool, String)>,
    size: Option<(Id, i64, Line)>,
    /// The first symbol and the line of the pass that is judged by itself.
    pass: Option<(Id, Line)>,
    /// The first loop with comparators that was run pass by pass, and the fuel at which that ends.
    unrolled: Option<usize>,
    fuel_floor: Option<usize>,
    printed: Vec<(Value, Site)>,
    result: Value,
    returned: Site,
    uses: HashSet<&'a str>,
    assumed: Vec<String>,
    /// The first reason to refuse, and the likeliest cause should there be another.
    fault: Option<Error>,
    slip: Option<Error>,
    strays: Vec<unread::Stray>,
    /// The comparisons that led to no comparator.
    idle: HashSet<[Id; 2]>,
    is_suspect: bool,
}

/// Runs a function, a macro or loose statements. `definition` is a function's number.
pub fn entries<'a>(
    program: &Rc<Program<'a>>,
    function: &Function<'a>,
    definition: Option<usize>,
) -> Vec<Entry<'a>> {
    let run = |plan: &Plan| {
        let mut machine: Machine = Machine { program: program.clone(), ..Machine::default() };
        machine.frames.push(Frame { definition, body: function.body, ..Frame::default() });
        (machine.plan, machine.is_loose) = (plan.into(), function.name.is(""));
        machine.is_macro = definition.is_none() && !machine.is_loose;
        machine.is_verilog = function.name.dialect == Verilog;
        machine.operators = program.operators(function);
        machine.site = Site::on(function.name.line);
        machine.fresh(Origin::Nowhere);
        machine.bind_symbols(function);
        machine.result = machine.run_body(function);
        (machine.finish(function), machine.replan)
    };
    explore(&run, &[], &mut { MAX_PLANS })
}

fn explore<'a>(run: &impl Fn(&Plan) -> Run<'a>, plan: &Plan, plans: &mut usize) -> Vec<Entry<'a>> {
    let (whole, replan): Run = run(plan);
    let Some((fork, is_known)) = replan.filter(|_| *plans > 0) else { return whole };
    *plans -= 1;
    let mut parts: Vec<Entry> = Vec::new();
    for holds in [true, false].into_iter().take(2 - usize::from(fork.is_loop)) {
        let earlier = plan.iter().copied().filter(|step| step.0 < fork.number);
        parts.extend(explore(run, &Vec::from_iter(earlier.chain([(fork.number, holds)])), plans));
    }
    // A branch after the comparators may only say whether to give their result back.
    let is_late = |part: &Entry| fork.gates >= part.sources.len();
    let is_idle = |part: &Entry| part.is_lost && part.draft.fault.is_some() && is_late(part);
    parts.retain(|part| part.is_suspect || !(part.sources.is_empty() || is_idle(part)));
    let is_read: bool = parts.iter().any(|part| part.draft.fault.is_none());
    if parts.is_empty() || is_known && !is_read { whole } else { parts }
}

impl<'a> Machine<'a> {
    fn frame(&mut self) -> &mut Frame<'a> {
        self.frames.last_mut().expect("the entry has a frame")
    }

    /// Whether the code is in a branch or a loop that is not decided.
    fn is_forked(&self) -> bool {
        self.site.fork.is_some()
    }

    fn burn(&self, fuel: usize) -> bool {
        self.program.fuel.burn(fuel)
    }

    fn refuse(&mut self, cause: impl Into<String>) {
        self.fault.get_or_insert_with(|| (self.site, cause.into()).into());
    }

    /// Refuses even where there is no comparator.
    fn suspect(&mut self, cause: impl Into<String>) {
        self.is_suspect = true;
        self.refuse(cause);
    }

    /// Notes the likeliest cause, should the code turn out to be no network.
    fn slip(&mut self, written: Line, cause: impl Into<String>) {
        self.slip.get_or_insert((Site { written, ..self.site }, cause.into()).into());
    }

    fn assume(&mut self, assumption: String) {
        self.burn(self.assumed.len());
        self.assumed.extend(Some(assumption).filter(|own| !self.assumed.contains(own)));
    }

    /// Does a step one level deeper, unless the limits are reached.
    fn deeper<T: Default>(&mut self, cost: usize, step: impl FnOnce(&mut Self) -> T) -> T {
        let size: usize =
            self.symbols.len().max(self.memory.cells.len()).max(self.memory.names.len());
        if self.depth >= MAX_DEPTH || size > MAX_SYMBOLS || !self.burn(1 + cost) {
            self.suspect(TOO_LONG);
            return T::default();
        }
        self.depth += 1;
        let result: T = step(self);
        self.depth -= 1;
        result
    }
}
