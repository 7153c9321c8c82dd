//! The symbols, and where each comes from. A symbol is younger than all that it is made of.

use super::*;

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

/// What two values are compared by: a table, and a field or a function. All is empty for `a < b`.
pub type Key<'a> = (Id, i64, &'a str);

/// The minimum and the maximum of two symbols: a comparator that has no channels yet.
#[derive(Clone, Copy, Default)]
pub struct Gate<'a> {
    pub number: usize,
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

impl<'a> Machine<'a> {
    /// A symbol that differs from every other.
    pub fn fresh(&mut self, origin: Origin<'a>) -> Id {
        let is_compared: bool = match &origin {
            Origin::Input(at) => self.is_made(at.base) && self.symbols[at.base].is_compared,
            Origin::Made(How::Operator(_) | How::Call(_), _) => false,
            Origin::Made(_, terms) => terms.iter().any(|term| self.symbols[term.0].is_compared),
            other => matches!(other, Origin::Gate(..)),
        };
        let is_local: bool = matches!(origin, Origin::Blank | Origin::Made(How::Unread, _));
        let site: Site = self.site;
        self.symbols.push(Symbol { origin, site, is_compared, is_local, ..Symbol::default() });
        self.symbols.len() - 1
    }

    /// The one symbol of this origin.
    pub fn symbol_of(&mut self, origin: Origin<'a>) -> Id {
        self.of_origin.get(&origin).copied().unwrap_or_else(|| {
            let id: Id = self.fresh(origin.clone());
            *self.of_origin.entry(origin).or_insert(id)
        })
    }

    /// What comes of these values. An operator gives the same each time, and a call need not.
    pub fn derived(&mut self, how: How<'a>, values: &[Value]) -> Id {
        let origin: Origin = Origin::Made(how, values.iter().map(|own| self.term(own)).collect());
        let repeats: bool = matches!(how, How::Operator(_) | How::Mean);
        if repeats { self.symbol_of(origin) } else { self.fresh(origin) }
    }

    /// The same symbol, as a value.
    pub fn made(&mut self, how: How<'a>, values: &[Value]) -> Value {
        Value::symbol(self.derived(how, values))
    }

    pub fn term(&mut self, value: &Value) -> Term {
        let number: Term = (NONE, value.number().unwrap_or(0));
        let Value::Cases(cases) = value else {
            return value.target().map_or(number, |at| (at.base, at.index));
        };
        let terms: Rc<[Term]> = cases.values.iter().map(|own| self.term(own)).collect();
        let moves: bool = terms.iter().any(|term| cases.symbols.contains(&term.0));
        let id: Id = self.symbol_of(Origin::Made(How::Choice("a branch", cases.symbols), terms));
        self.symbols[id].site = cases.site;
        self.symbols[id].is_compared |= moves;
        (id, 0)
    }

    /// A symbol for any value.
    pub fn solid(&mut self, value: &Value) -> Id {
        match self.term(value) {
            (id @ 1.., 0) => id,
            _ => self.derived(How::Operator("+"), from_ref(value)),
        }
    }

    /// The gate whose output a symbol is.
    pub fn maker(&self, id: Id) -> Option<usize> {
        if let Origin::Gate(number, _) = self.symbols[id].origin { Some(number) } else { None }
    }

    pub fn how(&self, id: Id) -> Option<How<'a>> {
        if let Origin::Made(how, _) = self.symbols[id].origin { Some(how) } else { None }
    }

    pub fn is_made(&self, id: Id) -> bool {
        self.how(id).is_some()
    }

    pub fn is_blank(&self, id: Id) -> bool {
        matches!(self.symbols[id].origin, Origin::Blank)
    }

    /// Whether a comparison of values has decided what a value is.
    pub fn is_result(&self, value: &Value) -> bool {
        value.id().is_some_and(|id| self.symbols[id].is_compared)
    }

    /// Where a symbol first was.
    pub fn place_of(&self, id: Id) -> Option<Place> {
        let origin: &Origin = &self.symbols[id].origin;
        if let Origin::Input(at) | Origin::Literal(at, _) = *origin { Some(at) } else { None }
    }

    /// The same, if that was in an array.
    pub fn element(&self, id: Id) -> Option<Place> {
        self.place_of(id).filter(|at| at.is_element())
    }

    /// What a symbol first was in, or else the symbol itself.
    pub fn holder(&self, id: Id) -> Id {
        self.place_of(id).map_or(id, |at| at.base)
    }

    /// The two symbols that this operator has made one of.
    pub fn operands(&self, id: Id, operator: &str) -> Option<[Term; 2]> {
        let Origin::Made(How::Operator(own), terms) = &self.symbols[id].origin else { return None };
        terms[..].try_into().ok().filter(|_| *own == operator)
    }

    /// What a symbol is made of, or lies in, unless it is a gate's output.
    pub fn parts(&self, id: Id) -> Vec<Id> {
        match &self.symbols[id].origin {
            Origin::Input(place) => vec![place.base],
            Origin::Made(_, terms) => terms.iter().map(|term| term.0).collect(),
            _ => Vec::new(),
        }
    }

    /// The seeds, and the symbols that are made of one, or else `chosen` by one.
    pub fn depending(&self, seeds: impl IntoIterator<Item = Id>, chosen: bool) -> HashSet<Id> {
        let mut all: HashSet<Id> = seeds.into_iter().collect();
        for id in 0..self.symbols.len() {
            let mut parts: Vec<Id> = self.parts(id);
            if let (Some(How::Choice(_, asked)), true) = (self.how(id), chosen) {
                parts.extend(asked);
            }
            all.extend(parts.iter().any(|own| all.contains(own)).then_some(id));
        }
        all
    }

    /// For each symbol, the group of connected gates that it comes from, if any.
    pub fn groups(&self) -> Vec<Option<usize>> {
        // Each gate links to a later one of its group, and the last to itself.
        let mut links: Vec<usize> = (0..self.gates.len()).collect();
        let mut takers: HashMap<Id, usize> = HashMap::default();
        for &Gate { number, inputs, .. } in &self.gates {
            let neighbours = inputs.map(|id| [self.maker(id), takers.insert(id, number)]);
            for mut at in neighbours.into_iter().flatten().flatten() {
                while links[at] != number {
                    at = std::mem::replace(&mut links[at], number);
                }
            }
        }
        (0..links.len()).rev().for_each(|at| links[at] = links[links[at]]);
        let mut groups: Vec<Option<usize>> = Vec::new();
        for id in 0..self.symbols.len() {
            let of_parts = self.parts(id).into_iter().filter_map(|part| groups[part]);
            groups.push(self.maker(id).map(|at| links[at]).or(of_parts.max()));
        }
        groups
    }

    /// The symbol that this one is the key of, as `a.key`, `table[a]` and `key(a)` are of `a`.
    pub fn keyed(&self, id: Id) -> Option<(Id, Key<'a>)> {
        match &self.symbols[id].origin {
            Origin::Input(place) if !place.is_variable() => match self.operands(place.base, "+") {
                Some([table, at]) => Some((at.0, (table.0, place.index, "[]"))),
                None => Some((place.base, (NONE, place.index, "."))),
            },
            Origin::Made(How::Call("key"), terms) if terms.len() == 2 => {
                Some((terms[1].0, (terms[0].0, 0, "()")))
            }
            _ => None,
        }
    }
}
