//! The symbols, the gates between them, and the variables and arrays that hold them.

use foldhash::{HashMap, HashSet};

use super::value::{Id, Place, Value};
use crate::read::Line;

/// The base of every variable's place.
const VARIABLES: Id = 0;
const MAX_SYMBOLS: usize = 2_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Origin {
    /// What a place held before the code ran.
    Input(Place),
    /// Something unknown that the code put in a place.
    Made(Place),
    /// The lesser (0) or the greater (1) output of a gate.
    Gate(usize, usize),
    /// The base of a symbol's field, whose name it has.
    Field(Id),
    Sum(Id, Id),
    Xor(Id, Id),
    Product(Id, i64),
    /// An array that the code made, or a thing known by its name alone.
    Other,
}

pub struct Symbol<'a> {
    pub origin: Origin,
    pub name: &'a str,
    /// How many elements it has as an array, the line that says so, and whether in a signature.
    pub length: Option<(i64, Line, bool)>,
    /// The first variable of the outermost frame that held it.
    pub seat: Option<Place>,
}

pub struct Gate<'a> {
    pub inputs: [Id; 2],
    pub outputs: [Id; 2],
    pub line: Line,
    pub callee: &'a str,
    /// The input whose place the lesser output took, if the code works in place.
    pub lesser_follows: Option<Id>,
}

impl Place {
    pub fn is_variable(self) -> bool {
        self.base == VARIABLES
    }

    /// The variable, or else the array as a whole.
    pub fn owner(self) -> Self {
        if self.is_variable() { self } else { Self { index: 0, ..self } }
    }
}

#[derive(Default)]
pub struct Memory<'a> {
    pub symbols: Vec<Symbol<'a>>,
    pub gates: Vec<Gate<'a>>,
    pub gate_of: HashMap<[Id; 2], usize>,
    pub derived: HashMap<(Origin, &'a str), Id>,
    /// What the code has stored.
    pub cells: HashMap<Place, Value>,
    /// The old values of what was stored since the outermost branch began.
    pub journal: Vec<(Place, Option<Value>)>,
    pub branches: usize,
    /// For each name, its variables and their frames, the innermost last.
    scopes: HashMap<&'a str, Vec<(usize, Place)>>,
    /// The names in scope, in the order of their declarations.
    declared: Vec<&'a str>,
    globals: HashMap<&'a str, Place>,
    pub variables: i64,
    /// The names of the global variables and of those in the outermost frame.
    pub names: HashMap<Place, &'a str>,
    pub read: HashSet<Place>,
    /// Where something unknown first happened to a variable or an array that was in use.
    pub disturbed: HashMap<Place, Line>,
    /// The index at which an array first held a symbol that came from elsewhere.
    pub loaded: HashMap<(Id, Id), i64>,
    /// The field by which elements are compared.
    pub key: Option<&'a str>,
    /// For each of Verilog's signals, how many registers lie before it.
    pub delays: HashMap<Place, u32>,
    /// The least and the most of those among the signals read lately.
    pub delays_read: Option<(u32, u32)>,
}

impl<'a> Memory<'a> {
    pub fn new() -> Self {
        let mut memory = Self::default();
        memory.symbol(Origin::Other, "");
        memory
    }

    pub fn is_full(&self) -> bool {
        self.symbols.len().max(self.cells.len()).max(self.names.len()) > MAX_SYMBOLS
    }

    pub fn symbol(&mut self, origin: Origin, name: &'a str) -> Id {
        self.symbols.push(Symbol { origin, name, length: None, seat: None });
        (self.symbols.len() - 1) as Id
    }

    pub fn get(&self, id: Id) -> &Symbol<'a> {
        &self.symbols[id as usize]
    }

    /// The one symbol of this origin and name.
    pub fn derived(&mut self, origin: Origin, name: &'a str) -> Id {
        if let Some(&id) = self.derived.get(&(origin, name)) {
            return id;
        }
        let id = self.symbol(origin, name);
        self.derived.insert((origin, name), id);
        id
    }

    pub fn gate(&mut self, a: Id, b: Id, line: Line, callee: &'a str) -> [Id; 2] {
        let (inputs, next) = ([a.min(b), a.max(b)], self.gates.len());
        let index = *self.gate_of.entry(inputs).or_insert(next);
        if index == next {
            let outputs = [0, 1].map(|side| self.symbol(Origin::Gate(index, side), ""));
            self.gates.push(Gate { inputs, outputs, line, callee, lesser_follows: None });
        }
        self.gates[index].outputs
    }

    pub fn is_output(&self, id: Id) -> bool {
        matches!(self.get(id).origin, Origin::Gate(..))
    }

    /// Whether it is an array's element or a gate's output.
    pub fn is_element(&self, id: Id) -> bool {
        self.is_output(id) || self.place_of(id).is_some_and(|place| !place.is_variable())
    }

    /// Where a symbol first was.
    pub fn place_of(&self, id: Id) -> Option<Place> {
        match self.get(id).origin {
            Origin::Input(place) | Origin::Made(place) => Some(place),
            _ => None,
        }
    }

    /// The symbol that this one is a field of, and the field's name.
    pub fn field_of(&self, id: Id) -> Option<(Id, &'a str)> {
        let Origin::Input(place) = self.get(id).origin else { return None };
        let base = self.get(place.base);
        if let Origin::Field(whole) = base.origin { Some((whole, base.name)) } else { None }
    }

    fn new_variable(&mut self, name: &'a str, is_named: bool) -> Place {
        self.variables += 1;
        let place = Place { base: VARIABLES, index: self.variables };
        if is_named {
            self.names.insert(place, name);
        }
        place
    }

    /// A variable without a name that holds a value.
    pub fn temporary(&mut self, value: Value, line: Line) -> Place {
        let place = self.new_variable("", false);
        self.store(place, value, line);
        place
    }

    /// Declares a variable, or another name for `place`.
    pub fn declare(&mut self, name: &'a str, frame: usize, place: Option<Place>) -> Place {
        let place = place.unwrap_or_else(|| self.new_variable(name, frame == 0));
        self.scopes.entry(name).or_default().push((frame, place));
        self.declared.push(name);
        place
    }

    pub fn lookup(&self, name: &str, frame: usize) -> Option<Place> {
        let found = self.scopes.get(name)?.iter().rev().take(200).find(|(own, _)| *own <= frame);
        found.filter(|(own, _)| *own == frame).map(|&(_, place)| place)
    }

    /// A variable that the code uses and does not declare.
    pub fn global(&mut self, name: &'a str) -> Place {
        let place =
            self.globals.get(name).copied().unwrap_or_else(|| self.new_variable(name, true));
        *self.globals.entry(name).or_insert(place)
    }

    /// A mark to which `leave` returns.
    pub fn enter(&self) -> (usize, i64) {
        (self.declared.len(), self.variables)
    }

    pub fn leave(&mut self, (declared, variables): (usize, i64)) {
        for name in self.declared.drain(declared..) {
            if let Some((_, place)) = self.scopes.get_mut(name).and_then(Vec::pop)
                && place.is_variable()
                && place.index > variables
                && !self.names.contains_key(&place)
            {
                self.cells.remove(&place);
                self.read.remove(&place);
                self.disturbed.remove(&place);
            }
        }
    }
}
