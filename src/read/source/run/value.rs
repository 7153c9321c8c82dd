//! What an expression may come to.

use super::*;

/// A symbol: a value of which only its origin is known.
pub type Id = usize;
/// A symbol plus a number. With the symbol [`NONE`], it is the number alone.
pub type Term = (Id, i64);

/// No symbol, and so the base of every variable's place.
pub const NONE: Id = 0;
/// The index of a record's first named field.
pub const FIELDS: i64 = 1 << 62;
/// The index of the cell that says where the elements come from that have no cell of their own.
pub const REST: i64 = i64::MIN;

/// Where a value is kept: at `index` in the array or record that the symbol `base` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub base: Id,
    pub index: i64,
}

impl Place {
    pub fn new(base: Id, index: i64) -> Self {
        Self { base, index }
    }

    pub fn is_variable(self) -> bool {
        self.base == NONE
    }

    /// Whether it has a number, where a variable or a field has a name.
    pub fn is_element(self) -> bool {
        !self.is_variable() && self.index < FIELDS
    }

    pub fn moved(self, by: i64) -> Self {
        Self::new(self.base, self.index.saturating_add(by))
    }
}

/// Where in the code something happens.
#[derive(Clone, Copy, Debug, Default)]
pub struct Site {
    /// The line of the entry's own statement.
    pub line: Line,
    /// The line of the helper or the macro that this statement has led to.
    pub written: Line,
    /// The number of the outermost undecided branch or loop that it lies in.
    pub fork: Option<usize>,
}

impl Site {
    pub fn on(line: Line) -> Self {
        Self { line, written: line, fork: None }
    }
}

/// Where and why code is no network.
pub type Fault = (Site, String);

/// The error is at the line where a slip is written, which may be a helper's.
impl From<Fault> for Error {
    fn from((Site { line, written, .. }, cause): Fault) -> Self {
        let reached: String = format!("{cause} (reached from line {line})");
        Self::at(written, if written == line { cause } else { reached })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Value {
    /// No value, or one that has nothing to do with any other.
    #[default]
    Nothing,
    Number(i64),
    /// A symbol plus a number. It may be an element, an array, a pointer or an index.
    Symbol(Id, i64),
    /// What is known to be a pointer.
    Address(Place),
    /// So many elements from a place on.
    Slice(Place, i64),
    Cases(Rc<Cases>),
    /// By the number of its definition.
    Function(usize),
    /// The library's comparison with this operator, such as `std::less`.
    Order(&'static str),
}

/// A value that depends on whether the first symbol is less than the second, equal, or greater.
#[derive(Debug)]
pub struct Cases {
    pub symbols: [Id; 2],
    pub values: [Value; 3],
    /// It came from `compare(a, b)`, which may give a sign, or else say whether a is less.
    pub is_vague: bool,
    pub site: Site,
}

impl PartialEq for Cases {
    fn eq(&self, other: &Self) -> bool {
        (self.symbols, &self.values) == (other.symbols, &other.values)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Condition {
    Known(bool),
    Cases([Id; 2], [bool; 3]),
    /// It holds if the symbol is not zero.
    Unknown(Id),
}

impl Condition {
    /// The symbols that it asks about.
    pub fn symbols(self) -> [Id; 2] {
        match self {
            Self::Known(_) => [NONE; 2],
            Self::Cases(symbols, _) => symbols,
            Self::Unknown(id) => [id; 2],
        }
    }
}

/// A value, and the place that it was taken from if the expression names one.
#[derive(Clone, Default)]
pub struct Operand {
    pub value: Value,
    pub place: Option<Place>,
}

impl From<Value> for Operand {
    fn from(value: Value) -> Self {
        Self { value, place: None }
    }
}

impl Value {
    pub fn symbol(id: Id) -> Self {
        Self::Symbol(id, 0)
    }

    pub fn id(&self) -> Option<Id> {
        if let Self::Symbol(id, 0) = *self { Some(id) } else { None }
    }

    pub fn number(&self) -> Option<i64> {
        if let Number(number) = *self { Some(number) } else { None }
    }

    /// What it points to, if it is used as a pointer.
    pub fn target(&self) -> Option<Place> {
        match *self {
            Self::Symbol(base, index) => Some(Place { base, index }),
            Self::Address(place) | Self::Slice(place, _) => Some(place),
            _ => None,
        }
    }

    /// The number of elements from where it points to where another does.
    pub fn distance(&self, last: &Self) -> Option<i64> {
        let (first, last): (Place, Place) = self.target().zip(last.target())?;
        last.index.checked_sub(first.index).filter(|_| first.base == last.base)
    }
}
