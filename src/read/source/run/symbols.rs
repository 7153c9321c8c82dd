//! The symbols, and where each comes from. A symbol is younger than all that it is made of.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::value::{Id, NONE, Place, Site, Term, Value};
use crate::read::draft::Width;

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub enum Origin<'a> {
    /// That of [`NONE`].
    #[default]
    Nowhere,
    /// What a place held before the code ran.
    Input(Place),
    /// A number that the code has put in an array, as a table or as an example of an input.
    Literal(Place, i64),
    /// The lesser (0) or the greater (1) output of a gate.
    Gate(usize, usize),
    /// A variable or an array that the code has declared, before it is given a value.
    Blank,
    /// The result of something that the reader does not follow, with all that went into it.
    Made(How<'a>, Rc<[Term]>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum How<'a> {
    Operator(&'a str),
    /// A function that the file does not define.
    Call(&'a str),
    /// One of the operands, as a branch or a loop on these symbols decides.
    Choice(&'static str, [Id; 2]),
    /// Some element of the array, at a position that is not known.
    Element,
    /// What an array holds after a store at a position that is not known.
    Store,
    Mean,
    Unread,
}

#[derive(Default)]
pub struct Symbol<'a> {
    pub origin: Origin<'a>,
    pub site: Site,
    /// The first of the entry's own variables that held it.
    pub seat: Option<Place>,
    /// How many elements it has as an array.
    pub length: Option<Width>,
    /// A bit for each declared type that it has had.
    pub types: u64,
    /// Whether a comparison of values has decided what it is.
    pub is_compared: bool,
    /// Whether it is an array that the language copies where it is passed or assigned.
    pub is_copied: bool,
    /// Whether what it holds is lost when the entry returns.
    pub is_local: bool,
}

impl Symbol<'_> {
    pub fn is_made(&self) -> bool {
        matches!(self.origin, Origin::Made(..))
    }
}

/// What two values are compared by: a table, and a field or a function. All is empty for `a < b`.
pub type Key<'a> = (Id, i64, &'a str);

/// The minimum and the maximum of two symbols: a comparator that has no channels yet.
pub struct Gate<'a> {
    pub inputs: [Id; 2],
    pub outputs: [Id; 2],
    pub key: Key<'a>,
    pub site: Site,
    /// The function that the entry had called, if any.
    pub callee: &'a str,
    /// If the code works in place: the input whose place the lesser output took, and a place.
    pub in_place: Option<(Id, Place)>,
    /// How often an output has taken the place of an input.
    pub stores: usize,
}

/// The gates of one network, and their symbols.
pub struct Circuit {
    pub gates: Vec<usize>,
    pub inputs: Vec<Id>,
    pub symbols: HashSet<Id>,
    /// For each symbol, whether it is one of those or made of one.
    pub is_related: Vec<bool>,
}

#[derive(Default)]
pub struct Symbols<'a> {
    pub all: Vec<Symbol<'a>>,
    pub gates: Vec<Gate<'a>>,
    pub gate_of: HashMap<[Id; 2], usize>,
    of_origin: HashMap<Origin<'a>, Id>,
    /// Where the code is now.
    pub site: Site,
}

impl<'a> Symbols<'a> {
    pub fn get(&self, id: Id) -> &Symbol<'a> {
        &self.all[id as usize]
    }

    pub fn get_mut(&mut self, id: Id) -> &mut Symbol<'a> {
        &mut self.all[id as usize]
    }

    /// A symbol that differs from every other.
    pub fn fresh(&mut self, origin: Origin<'a>) -> Id {
        let is_compared: bool = match &origin {
            Origin::Gate(..) => true,
            Origin::Input(place) => {
                self.get(place.base).is_made() && self.get(place.base).is_compared
            }
            Origin::Made(How::Operator(_) | How::Call(_), _) => false,
            Origin::Made(_, terms) => terms.iter().any(|term| self.get(term.0).is_compared),
            _ => false,
        };
        let is_local: bool = matches!(origin, Origin::Blank | Origin::Made(How::Unread, _));
        let site: Site = self.site;
        self.all.push(Symbol { origin, site, is_compared, is_local, ..Symbol::default() });
        (self.all.len() - 1) as Id
    }

    /// The one symbol of this origin.
    pub fn of(&mut self, origin: Origin<'a>) -> Id {
        self.of_origin.get(&origin).copied().unwrap_or_else(|| {
            let id: Id = self.fresh(origin.clone());
            *self.of_origin.entry(origin).or_insert(id)
        })
    }

    /// What comes of these values. An operator gives the same each time, and a call need not.
    pub fn made(&mut self, how: How<'a>, values: &[Value]) -> Id {
        let origin: Origin = Origin::Made(how, values.iter().map(|own| self.term(own)).collect());
        let repeats: bool = matches!(how, How::Operator(_) | How::Mean);
        if repeats { self.of(origin) } else { self.fresh(origin) }
    }

    pub fn term(&mut self, value: &Value) -> Term {
        let Value::Cases(cases) = value else {
            let number: i64 = if let Value::Number(number) = *value { number } else { 0 };
            return value.target().map_or((NONE, number), |place| (place.base, place.index));
        };
        let terms: Rc<[Term]> = cases.values.iter().map(|own| self.term(own)).collect();
        let moves: bool = terms.iter().any(|term| cases.symbols.contains(&term.0));
        let id: Id = self.of(Origin::Made(How::Choice("a branch", cases.symbols), terms));
        self.get_mut(id).site = cases.site;
        self.get_mut(id).is_compared |= moves;
        (id, 0)
    }

    /// A symbol for any value.
    pub fn solid(&mut self, value: &Value) -> Id {
        match self.term(value) {
            (id @ 1.., 0) => id,
            _ => self.made(How::Operator("+"), std::slice::from_ref(value)),
        }
    }

    /// The lesser and the greater of two symbols.
    pub fn gate(&mut self, [a, b]: [Id; 2], key: Key<'a>, callee: &'a str) -> [Id; 2] {
        let (inputs, next): ([Id; 2], usize) = ([a.min(b), a.max(b)], self.gates.len());
        let index: usize = *self.gate_of.entry(inputs).or_insert(next);
        if index == next {
            let outputs: [Id; 2] = [0, 1].map(|side| self.fresh(Origin::Gate(index, side)));
            let (site, in_place, stores) = (self.site, None, 0);
            self.gates.push(Gate { inputs, outputs, key, site, callee, in_place, stores });
        } else if self.gates[index].key != key {
            return [0, 1]
                .map(|_| self.made(How::Unread, &self.gates[index].outputs.map(Value::symbol)));
        }
        self.gates[index].outputs
    }

    /// The gate whose output a symbol is.
    pub fn maker(&self, id: Id) -> Option<usize> {
        if let Origin::Gate(index, _) = self.get(id).origin { Some(index) } else { None }
    }

    /// Where a symbol first was.
    pub fn place_of(&self, id: Id) -> Option<Place> {
        let (Origin::Input(at) | Origin::Literal(at, _)) = self.get(id).origin else { return None };
        Some(at)
    }

    /// The two symbols that this operator has made one of.
    pub fn operands(&self, id: Id, operator: &str) -> Option<[Term; 2]> {
        let Origin::Made(How::Operator(own), terms) = &self.get(id).origin else { return None };
        terms[..].try_into().ok().filter(|_| *own == operator)
    }

    /// What a symbol is made of, or lies in, unless it is a gate's output.
    pub fn parts(&self, id: Id) -> Vec<Id> {
        match &self.get(id).origin {
            Origin::Input(place) => vec![place.base],
            Origin::Made(_, terms) => terms.iter().map(|term| term.0).collect(),
            _ => Vec::new(),
        }
    }

    /// For each symbol, whether it is a seed or made of one, or else `chosen` by one.
    pub fn depending(&self, seeds: impl IntoIterator<Item = Id>, chosen: bool) -> Vec<bool> {
        let mut depends: Vec<bool> = vec![false; self.all.len()];
        seeds.into_iter().for_each(|id| depends[id as usize] = true);
        for id in 1..self.all.len() {
            let mut parts: Vec<Id> = self.parts(id as Id);
            if let (Origin::Made(How::Choice(_, asked), _), true) = (&self.all[id].origin, chosen) {
                parts.extend(asked);
            }
            depends[id] |= parts.iter().any(|&part| depends[part as usize]);
        }
        depends
    }

    /// For each symbol, the group of connected gates that it comes from, if any.
    pub fn groups(&self) -> Vec<Option<usize>> {
        // Each gate links to a later one of its group, and the last to itself.
        let mut links: Vec<usize> = (0..self.gates.len()).collect();
        let mut takers: HashMap<Id, usize> = HashMap::default();
        for (index, gate) in self.gates.iter().enumerate() {
            for mut at in gate
                .inputs
                .into_iter()
                .flat_map(|id| [self.maker(id), takers.insert(id, index)])
                .flatten()
            {
                while at != index {
                    at = Some(std::mem::replace(&mut links[at], index))
                        .filter(|&next| next != at)
                        .unwrap_or(index);
                }
            }
        }
        (0..links.len()).rev().for_each(|at| links[at] = links[links[at]]);
        let mut groups: Vec<Option<usize>> = Vec::new();
        for id in 0..self.all.len() as Id {
            let of_parts: Option<usize> =
                self.parts(id).into_iter().filter_map(|part| groups[part as usize]).max();
            groups.push(self.maker(id).map(|at| links[at]).or(of_parts));
        }
        groups
    }

    /// The symbol that this one is the key of, as `a.key`, `table[a]` and `key(a)` are of `a`.
    pub fn keyed(&self, id: Id) -> Option<(Id, Key<'a>)> {
        match &self.get(id).origin {
            Origin::Input(place) if !place.is_variable() => match self.operands(place.base, "+") {
                Some([table, at]) => Some((at.0, (table.0, place.index, "[]"))),
                None => Some((place.base, (NONE, place.index, "."))),
            },
            Origin::Made(How::Call(name), terms) if *name == "key" && terms.len() == 2 => {
                Some((terms[1].0, (terms[0].0, 0, "()")))
            }
            _ => None,
        }
    }
}
