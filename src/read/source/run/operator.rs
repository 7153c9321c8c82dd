//! Operators and choices, case by case. Here the lesser and the greater of two symbols are recognised.

use std::rc::Rc;

use super::Machine;
use super::memory::{Memory, Origin};
use super::value::{Cases, Condition, Id, Place, Value};
use crate::read::quoted;
use crate::read::source::token::on_numbers;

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

impl Memory<'_> {
    /// `a ^ b`, or else `a - b`: with these, code exchanges two values or finds one from the other.
    fn cancel(&mut self, is_xor: bool, a: Id, b: Id) -> Value {
        for (both, one) in [(a, b), (b, a)].into_iter().take(1 + usize::from(is_xor)) {
            let ((Origin::Xor(x, y), true) | (Origin::Sum(x, y), false)) =
                (self.get(both).origin, is_xor)
            else {
                continue;
            };
            // `b ^ (a ^ min(a, b))`
            for (input, output) in [(x, y), (y, x)].into_iter().filter(|_| is_xor) {
                if let Origin::Gate(at, side) = self.get(output).origin
                    && self.gates[at].inputs == [input.min(one), input.max(one)]
                {
                    return Value::symbol(self.gates[at].outputs[1 - side]);
                }
            }
            let outputs = self.gate_of.get(&[x.min(y), x.max(y)]).map(|&at| self.gates[at].outputs);
            if let Some([x, y]) =
                [Some([x, y]), outputs].into_iter().flatten().find(|two| two.contains(&one))
            {
                return Value::symbol(if one == x { y } else { x });
            }
        }
        if is_xor {
            Value::symbol(self.derived(Origin::Xor(a.min(b), a.max(b)), ""))
        } else {
            Value::Unknown
        }
    }
}
