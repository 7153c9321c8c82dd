//! What an expression may come to.

use std::rc::Rc;

/// A symbol: a value of which only its origin is known.
pub type Id = u32;

/// Where a value is kept: at `index` in the array that the symbol `base` stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub base: Id,
    pub index: i64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Unknown,
    Number(i64),
    /// A symbol plus a number. It may be an element, an array, a pointer or an index.
    Symbol(Id, i64),
    /// What is known to be a pointer.
    Address(Place),
    /// Of values that are no tuples.
    Tuple(Rc<[Value]>),
    Cases(Rc<Cases>),
    /// By its place in the program.
    Function(usize),
}

/// A value that depends on whether the first symbol is less than the second, equal, or greater.
#[derive(Debug, PartialEq, Eq)]
pub struct Cases {
    pub symbols: [Id; 2],
    pub values: [Value; 3],
    /// It came from `compare(a, b)`, which may give a sign, or else say whether a is less.
    pub is_vague: bool,
}

#[derive(Clone, Copy)]
pub enum Condition {
    Known(bool),
    Cases([Id; 2], [bool; 3]),
    Unknown,
}

impl Value {
    pub fn symbol(id: Id) -> Self {
        Self::Symbol(id, 0)
    }

    pub fn id(&self) -> Option<Id> {
        if let Self::Symbol(id, 0) = *self { Some(id) } else { None }
    }

    pub fn tuple(values: impl IntoIterator<Item = Self>) -> Self {
        let flat = |value| if matches!(value, Self::Tuple(_)) { Self::Unknown } else { value };
        Self::Tuple(values.into_iter().map(flat).collect())
    }

    /// What it points to, if it is used as a pointer.
    pub fn target(&self) -> Option<Place> {
        match *self {
            Self::Symbol(base, index) => Some(Place { base, index }),
            Self::Address(place) => Some(place),
            _ => None,
        }
    }

    pub fn condition(&self) -> Condition {
        match self {
            &Self::Number(number) => Condition::Known(number != 0),
            Self::Cases(cases) => match cases.values {
                [Self::Number(a), Self::Number(b), Self::Number(c)] => Condition::Cases(
                    cases.symbols,
                    [a, b, c].map(|n| if cases.is_vague { n < 0 } else { n != 0 }),
                ),
                _ => Condition::Unknown,
            },
            _ => Condition::Unknown,
        }
    }

    /// Its value in one case of a comparison.
    pub fn case(&self, symbols: [Id; 2], case: usize) -> Self {
        match self {
            Self::Cases(cases) if cases.symbols == symbols => cases.values[case].clone(),
            Self::Cases(_) | Self::Tuple(_) => Self::Unknown,
            other => other.clone(),
        }
    }
}
