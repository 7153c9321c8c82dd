//! Operators and choices, case by case. Here the lesser and the greater of two symbols are recognised.

use std::rc::Rc;

use super::Machine;
use super::symbols::{How, Key, Origin};
use super::value::Value::{self, Address, Number, Slice, Symbol};
use super::value::{Cases, Condition, Id, NONE, Place, Term};
use crate::read::source::token::{is_in, on_numbers};
use crate::read::tuning::MAX_KEY_DEPTH;

impl<'a> Machine<'a> {
    /// The lesser and the greater of two symbols.
    pub(super) fn gate(&mut self, symbols: [Id; 2], key: Key<'a>) -> [Value; 2] {
        self.compare(symbols, true);
        let callee: &str = self.frames.get(1).map_or("", |frame| frame.name);
        let outputs: [Id; 2] = self.symbols.gate(symbols, key, callee);
        self.clock.pass_on(symbols[0], outputs);
        outputs.map(Value::symbol)
    }

    fn compare(&mut self, [a, b]: [Id; 2], orders: bool) {
        let is_element: bool = self.symbols.place_of(a).is_some_and(|place| !place.is_variable());
        if a == b && orders && (is_element || self.symbols.maker(a).is_some()) {
            self.suspect("a value is compared with itself".into());
        } else if !self.clock.agrees(a, b) {
            self.refuse("this compares values from different cycles of the clock".into());
        }
    }

    /// The value with these cases. This is where comparators are recognised.
    fn cases(&mut self, symbols: [Id; 2], values: [Value; 3]) -> Value {
        let [less, equal, greater]: [Option<Id>; 3] = values.each_ref().map(Value::id);
        if values[0] == values[2]
            && (values[0] == values[1]
                || [less, equal].iter().all(|id| id.is_some_and(|id| symbols.contains(&id))))
        {
            return values[0].clone();
        }
        // To compare `a.key` with `b.key` is to compare a with b.
        let (mut pair, mut key): ([Id; 2], Option<Key>) = (symbols, None);
        let is_either: bool = equal == less || equal == greater;
        for _ in (0..MAX_KEY_DEPTH).filter(|_| is_either) {
            if let Some(side) =
                (0..2).find(|&at| [less, greater] == [Some(pair[at]), Some(pair[1 - at])])
            {
                return self.gate(pair, key.unwrap_or_default())[side].clone();
            }
            match pair.map(|id| self.symbols.keyed(id)) {
                [Some(a), Some(b)] if a.1 == b.1 => (pair, key) = ([a.0, b.0], key.or(Some(a.1))),
                _ => break,
            }
        }
        Value::Cases(Rc::new(Cases { symbols, values, is_vague: false, site: self.symbols.site }))
    }

    /// A value in one case of a comparison.
    fn case(&mut self, value: &Value, symbols: [Id; 2], case: usize) -> Value {
        match value {
            Value::Cases(cases) if cases.symbols == symbols => cases.values[case].clone(),
            Value::Cases(_) => Value::symbol(self.symbols.solid(value)),
            _ => value.clone(),
        }
    }

    /// The first value where the condition holds, and the second elsewhere.
    pub(super) fn select(
        &mut self,
        condition: Condition,
        what: &'static str,
        arms: [&Value; 2],
    ) -> Value {
        let tuple = |value: &Value| {
            let id: Id = value.id().filter(|&id| self.symbols.get(id).seat.is_none())?;
            self.length(value).filter(|_| self.symbols.get(id).origin == Origin::Blank)
        };
        match (condition, arms.map(tuple)) {
            (Condition::Known(holds), _) => arms[usize::from(!holds)].clone(),
            _ if arms[0] == arms[1] => arms[0].clone(),
            (_, [Some(count), Some(other)]) if count == other => {
                let [yes, no]: [Vec<Value>; 2] = arms.map(|arm| self.elements(arm, count));
                let choose =
                    |(yes, no)| self.deeper(1, |own| own.select(condition, what, [yes, no]));
                let values: Vec<Value> = yes.iter().zip(&no).map(choose).collect();
                self.list(values)
            }
            (Condition::Cases(symbols, holds), _) => {
                let values: [Value; 3] =
                    [0, 1, 2].map(|at| self.case(arms[usize::from(!holds[at])], symbols, at));
                self.cases(symbols, values)
            }
            (Condition::Unknown(id), _) => {
                self.made(How::Choice(what, [id; 2]), &arms.map(Value::clone))
            }
        }
    }

    pub(super) fn made(&mut self, how: How<'a>, values: &[Value]) -> Value {
        Value::symbol(self.symbols.made(how, values))
    }

    /// Applies an operation to each case of a value.
    pub(super) fn each(
        &mut self,
        value: &Value,
        operation: impl Fn(&mut Self, &Value) -> Value,
    ) -> Value {
        let Value::Cases(cases) = value else { return operation(self, value) };
        let results: [Value; 3] = cases.values.each_ref().map(|own| operation(self, own));
        let values: [Value; 3] = [0, 1, 2].map(|at| self.case(&results[at], cases.symbols, at));
        self.cases(cases.symbols, values)
    }

    /// -1, 0 or 1, as the first value is less than the second, equal, or greater.
    pub(super) fn sign(&mut self, a: &Value, b: &Value, operator: &str) -> Value {
        let [a, b]: [Id; 2] = [a, b].map(|value| self.symbols.solid(value));
        self.compare([a, b], !is_in(operator, "== != === !=="));
        let values: [Value; 3] = if a < b { [-1, 0, 1] } else { [1, 0, -1] }.map(Number);
        let (symbols, is_vague): ([Id; 2], bool) = ([a.min(b), a.max(b)], operator.is_empty());
        let cases: Cases = Cases { symbols, values, is_vague, site: self.symbols.site };
        if a == b { Number(0) } else { Value::Cases(Rc::new(cases)) }
    }

    /// The number that a symbol is known to be, or else the value as it is.
    pub(super) fn known(&self, value: &Value) -> Value {
        let Symbol(id, more) = *value else { return value.clone() };
        let number: Option<i64> = match self.symbols.get(id).origin {
            Origin::Literal(_, number) => Some(number),
            _ => self.size.filter(|size| size.0 == id).map(|size| size.1),
        };
        number.and_then(|number| number.checked_add(more)).map_or(value.clone(), Number)
    }

    pub(super) fn condition(&mut self, value: &Value) -> Condition {
        match self.known(value) {
            Number(number) => Condition::Known(number != 0),
            Value::Address(_) | Value::Function(_) | Value::Order(_) => Condition::Known(true),
            Value::Cases(cases) if matches!(cases.values, [Number(_), Number(_), Number(_)]) => {
                let holds = |own: &Value| {
                    if cases.is_vague { *own == Number(-1) } else { *own != Number(0) }
                };
                Condition::Cases(cases.symbols, cases.values.each_ref().map(holds))
            }
            _ => Condition::Unknown(self.symbols.solid(value)),
        }
    }

    /// 1 where a value's truth is `truth`, and 0 elsewhere.
    pub(super) fn truth(&mut self, value: &Value, truth: bool) -> Value {
        match self.condition(value) {
            Condition::Unknown(_) if truth => value.clone(),
            Condition::Unknown(_) => self.made(How::Operator("=="), &[value.clone(), Number(0)]),
            known => self.select(known, "", [&Number(truth.into()), &Number((!truth).into())]),
        }
    }

    pub(super) fn binary(&mut self, operator: &'a str, a: &Value, b: &Value) -> Value {
        let compares: bool = is_in(operator, "< <= > >= == != === !==");
        // The numbers in an array are values to sort only where they meet other such values.
        let is_value = |id: Id| {
            compares
                || self.symbols.get(id).is_compared
                || self.symbols.place_of(id).is_some_and(|at| {
                    at.is_element() && self.known(&Value::symbol(id)).id().is_none()
                })
        };
        let are_values: bool = a.id().is_some_and(is_value) && b.id().is_some_and(is_value);
        let (a, b): (&Value, &Value) =
            if are_values { (a, b) } else { (&self.known(a), &self.known(b)) };
        let moved = |index: i64, by: i64| on_numbers(operator, index, by);
        let in_one = |(a, b): &(Place, Place)| compares && a.base == b.base && a.index != b.index;
        if let Some((a, b)) = a.target().zip(b.target()).filter(in_one) {
            return moved(a.index, b.index).map_or(Value::Nothing, Number);
        }
        let result: Option<Value> = match (operator, a, b) {
            (_, Symbol(..), Symbol(..))
            | (_, Value::Cases(_), Symbol(..))
            | (_, Symbol(..), Value::Cases(_))
                if compares =>
            {
                let sign: Value = self.sign(a, b, operator);
                Some(self.binary(operator, &sign, &Number(0)))
            }
            (_, Value::Cases(cases), _) | (_, _, Value::Cases(cases)) => {
                let values: [Value; 3] = [0, 1, 2].map(|at| {
                    let [a, b]: [Value; 2] = [a, b].map(|own| self.case(own, cases.symbols, at));
                    let value: Value = self.binary(operator, &a, &b);
                    self.case(&value, cases.symbols, at)
                });
                Some(self.cases(cases.symbols, values))
            }
            (_, &Number(a), &Number(b)) => moved(a, b).map(Number),
            ("+" | "-", &Symbol(id, more), &Number(by)) => {
                moved(more, by).map(|sum| Symbol(id, sum))
            }
            ("+" | "-", &Address(at) | &Slice(at, _), &Number(by))
                if by == 0 || at.is_element() =>
            {
                moved(0, by).map(|by| Address(at.moved(by)))
            }
            ("+" | "^" | "|" | "&" | "*", Number(_), Symbol(..)) => {
                Some(self.binary(operator, b, a))
            }
            ("^" | "|", Symbol(..), Number(0))
            | ("&", Symbol(..), Number(-1))
            | ("*", Symbol(..), Number(1)) => Some(a.clone()),
            ("&" | "*", Symbol(..), Number(0)) => Some(Number(0)),
            _ => {
                let terms: [Term; 2] = [a, b].map(|value| self.symbols.term(value));
                self.algebra(operator, terms)
            }
        };
        result.unwrap_or_else(|| self.made(How::Operator(operator), &[a.clone(), b.clone()]))
    }

    /// The little that is known of arithmetic: addresses, sizes, means, and exchanges.
    fn algebra(&mut self, operator: &'a str, [a, b]: [Term; 2]) -> Option<Value> {
        let factor = |id: Id| self.symbols.operands(id, "*").filter(|terms| terms[1].0 == NONE);
        let multiple = |id: Id| factor(id).map_or((id, 1), |[of, times]| (of.0, times.1));
        let is_half = |id: Id| matches!(self.symbols.get(id).origin, Origin::Made(How::Operator(text), _) if text.trim_end_matches(['f', 'F', '0']) == "0.5");
        let mean =
            |sum: Term| self.symbols.operands(sum.0, "+").filter(|_| (0..2).contains(&sum.1));
        let halved: Option<[Term; 2]> = match (operator, a, b) {
            ("/" | "//", _, (NONE, 2)) | (">>", _, (NONE, 1)) => mean(a),
            ("*", _, _) if is_half(a.0) || is_half(b.0) => mean(a).or(mean(b)),
            _ => None,
        };
        match (operator, a, b) {
            _ if halved.is_some() => {
                Some(self.made(How::Mean, &halved?.map(|term| Value::symbol(term.0))))
            }
            (_, (NONE, _), _) | (_, _, (NONE, _)) => None,
            ("+", ..) => {
                let sum: Id = self.symbols.made(How::Operator("+"), &[a.0, b.0].map(Value::symbol));
                Some(Symbol(sum, a.1.checked_add(b.1)?))
            }
            ("-", ..) if a.0 == b.0 => a.1.checked_sub(b.1).map(Number),
            ("/", (a, 0), (b, 0)) if multiple(a).0 == multiple(b).0 => {
                multiple(a).1.checked_div(multiple(b).1).map(Number)
            }
            ("-", (a, 0), (b, 0)) => self.other("+", a, b),
            ("^", (a, 0), (b, 0)) => {
                self.other("^", a, b).or_else(|| self.other("^", b, a)).or_else(|| {
                    Some(self.made(How::Operator("^"), &[a.min(b), a.max(b)].map(Value::symbol)))
                })
            }
            _ => None,
        }
    }

    /// What is left of the sum or the xor of two values, when `one` of them is taken out again.
    fn other(&self, operator: &str, both: Id, one: Id) -> Option<Value> {
        let [x, y]: [Id; 2] = self.symbols.operands(both, operator)?.map(|term| term.0);
        let outputs = |a: Id, b: Id| {
            Some(self.symbols.gates[*self.symbols.gate_of.get(&[a.min(b), a.max(b)])?].outputs)
        };
        let rest = |two: Option<[Id; 2]>, id: Id| {
            two.filter(|two| two.contains(&id)).map(|two| two[0] ^ two[1] ^ id)
        };
        // `b ^ (a ^ min(a, b))`
        let across =
            || rest(outputs(x, one), y).or(rest(outputs(y, one), x)).filter(|_| operator == "^");
        rest(Some([x, y]), one).or(rest(outputs(x, y), one)).or_else(across).map(Value::symbol)
    }
}
