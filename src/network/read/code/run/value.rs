//! What an expression may come to, and the operators.

use std::rc::Rc;

use super::Machine;
use super::memory::Origin;
use crate::network::read::code::token::Token;
use crate::network::read::quoted;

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
    fn case(&self, symbols: [Id; 2], case: usize) -> Self {
        match self {
            Self::Cases(cases) if cases.symbols == symbols => cases.values[case].clone(),
            Self::Cases(_) | Self::Tuple(_) => Self::Unknown,
            other => other.clone(),
        }
    }
}

/// The value of a number, or of a word such as `true`.
pub fn constant(token: &Token) -> Option<i64> {
    match token.text {
        "true" | "True" => Some(1),
        "false" | "False" => Some(0),
        _ => token.number(),
    }
}

pub fn on_numbers(operator: &str, a: i64, b: i64) -> Option<i64> {
    Some(match operator {
        "+" => a.checked_add(b)?,
        "-" => a.checked_sub(b)?,
        "*" => a.checked_mul(b)?,
        "/" | "//" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        "<<" => a.checked_mul(1_i64.checked_shl(b.try_into().ok()?)?)?,
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        ">=" => (a >= b).into(),
        "==" | "===" => (a == b).into(),
        "!=" | "!==" => (a != b).into(),
        "&&" => (a != 0 && b != 0).into(),
        "||" => (a != 0 || b != 0).into(),
        _ => return None,
    })
}

impl Machine<'_> {
    /// The value with these cases. This is where comparators are recognised.
    pub(super) fn cases(&mut self, symbols: [Id; 2], values: [Value; 3]) -> Value {
        let [a, b] = symbols;
        let [less, equal, greater] = values.each_ref().map(Value::id);
        let is_either = equal == Some(a) || equal == Some(b);
        match () {
            () if values[0] == values[1] && values[1] == values[2] => values[0].clone(),
            () if is_either && less == greater && less.is_some_and(|id| symbols.contains(&id)) => {
                values[0].clone()
            }
            () if is_either && [less, greater] == [Some(a), Some(b)] => self.gate(a, b)[0].clone(),
            () if is_either && [less, greater] == [Some(b), Some(a)] => self.gate(a, b)[1].clone(),
            () if values.contains(&Value::Unknown) => Value::Unknown,
            () => Value::Cases(Rc::new(Cases { symbols, values, is_vague: false })),
        }
    }

    /// The first value where the condition holds, and the second elsewhere.
    pub(super) fn select(&mut self, condition: Condition, yes: &Value, no: &Value) -> Value {
        match (condition, yes, no) {
            (Condition::Known(holds), ..) => if holds { yes } else { no }.clone(),
            _ if yes == no => yes.clone(),
            (_, Value::Tuple(yes), Value::Tuple(no)) if yes.len() == no.len() => {
                Value::tuple(Vec::from_iter(
                    yes.iter().zip(no.iter()).map(|(yes, no)| self.select(condition, yes, no)),
                ))
            }
            (Condition::Cases(symbols, holds), ..) => {
                let values =
                    [0, 1, 2].map(|case| if holds[case] { yes } else { no }.case(symbols, case));
                self.cases(symbols, values)
            }
            (Condition::Unknown, ..) => Value::Unknown,
        }
    }

    /// Applies an operation to each case of a value.
    pub(super) fn each(
        &mut self,
        value: &Value,
        mut operation: impl FnMut(&mut Self, &Value) -> Value,
    ) -> Value {
        let Value::Cases(cases) = value else { return operation(self, value) };
        let values =
            [0, 1, 2].map(|case| operation(self, &cases.values[case]).case(cases.symbols, case));
        self.cases(cases.symbols, values)
    }

    /// -1, 0 or 1, as the first value is less than the second, equal, or greater.
    pub(super) fn sign(&mut self, a: &Value, b: &Value, is_vague: bool) -> Value {
        let (Some(mut a), Some(mut b)) = (a.id(), b.id()) else { return Value::Unknown };
        // To compare `a.key` with `b.key` is to compare a with b.
        if let (Some((of_a, key)), Some((of_b, other))) =
            (self.memory.field_of(a), self.memory.field_of(b))
            && key == other
        {
            (a, b) = (of_a, of_b);
            if *self.memory.key.get_or_insert(key) != key {
                self.refuse(format!(
                    "this compares by {}, and other comparisons do not",
                    quoted(key)
                ));
            }
        }
        if a == b && self.memory.is_element(a) {
            self.refuse("a value is compared with itself".into());
        }
        let signs = if a < b { [-1, 0, 1] } else { [1, 0, -1] };
        let cases =
            Cases { symbols: [a.min(b), a.max(b)], values: signs.map(Value::Number), is_vague };
        if a == b { Value::Number(0) } else { Value::Cases(Rc::new(cases)) }
    }

    pub(super) fn binary(&mut self, operator: &str, a: &Value, b: &Value) -> Value {
        use Value::{Address, Number, Symbol, Unknown};
        let moved = |index: i64, by| on_numbers(operator, index, by);
        match (operator, a, b) {
            (_, Value::Cases(cases), _) | (_, _, Value::Cases(cases)) => {
                let symbols = cases.symbols;
                let values = [0, 1, 2].map(|case| {
                    self.binary(operator, &a.case(symbols, case), &b.case(symbols, case))
                        .case(symbols, case)
                });
                self.cases(symbols, values)
            }
            (_, &Number(a), &Number(b)) => on_numbers(operator, a, b).map_or(Unknown, Number),
            ("<" | "<=" | ">" | ">=" | "==" | "!=" | "===" | "!==", Symbol(..), Symbol(..)) => {
                let sign = self.sign(a, b, false);
                self.binary(operator, &sign, &Number(0))
            }
            ("+" | "-", &Symbol(id, offset), &Number(by)) => {
                moved(offset, by).map_or(Unknown, |sum| Symbol(id, sum))
            }
            ("+" | "-", &Address(place), &Number(by)) if by == 0 || !place.is_variable() => {
                moved(place.index, by).map_or(Unknown, |index| Address(Place { index, ..place }))
            }
            ("+" | "^" | "|" | "&" | "*", Number(_), Symbol(..)) => self.binary(operator, b, a),
            ("^" | "|", Symbol(..), Number(0))
            | ("&", Symbol(..), Number(-1))
            | ("*", Symbol(..), Number(1)) => a.clone(),
            ("&" | "*", Symbol(..), Number(0)) => Number(0),
            ("+", Symbol(..) | Address(_), &Symbol(other, more)) => match a.target() {
                Some(place) if !place.is_variable() => {
                    let sum = self.memory.derived(Origin::Sum(place.base, other), "");
                    moved(place.index, more).map_or(Unknown, |offset| Symbol(sum, offset))
                }
                _ => Unknown,
            },
            ("-" | "^", &Symbol(a, 0), &Symbol(b, 0)) => self.memory.cancel(operator == "^", a, b),
            ("*", &Symbol(id, offset), &Number(by)) => {
                let product = self.memory.derived(Origin::Product(id, by), "");
                moved(offset, by).map_or(Unknown, |offset| Symbol(product, offset))
            }
            _ => Unknown,
        }
    }

    pub(super) fn not(&mut self, value: &Value) -> Value {
        self.select(value.condition(), &Value::Number(0), &Value::Number(1))
    }
}
