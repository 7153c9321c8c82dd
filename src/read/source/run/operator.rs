//! Operators and choices, case by case. Here the lesser and the greater of two symbols are recognised.

use super::value::Value::{Cases, Symbol};
use super::*;

impl<'a> Machine<'a> {
    /// The lesser and the greater of two symbols.
    pub fn gate(&mut self, [a, b]: [Id; 2], key: Key<'a>) -> [Value; 2] {
        self.compare([a, b], true);
        let (inputs, site): ([Id; 2], Site) = ([a.min(b), a.max(b)], self.site);
        let number: usize = *self.gate_of.entry(inputs).or_insert(self.gates.len());
        if number == self.gates.len() {
            let callee: &str = self.frames.get(1).map_or("", |frame| frame.name);
            let outputs: [Id; 2] = [0, 1].map(|side| self.fresh(Origin::Gate(number, side)));
            self.gates.push(Gate { number, inputs, outputs, key, site, callee, ..Gate::default() });
        }
        let Gate { outputs, key: first, .. } = self.gates[number];
        let other = |_| self.derived(How::Unread, &outputs.map(Value::symbol));
        let outputs: [Id; 2] = if key == first { outputs } else { outputs.map(other) };
        self.clock.pass_on(a, outputs);
        outputs.map(Value::symbol)
    }

    fn compare(&mut self, [a, b]: [Id; 2], orders: bool) {
        let is_element: bool = self.place_of(a).is_some_and(|place| !place.is_variable());
        if a == b && orders && (is_element || self.maker(a).is_some()) {
            self.suspect("a value is compared with itself");
        } else if !self.clock.agrees(a, b) {
            self.refuse("this compares values from different cycles of the clock");
        }
    }

    /// The value with these cases. This is where comparators are recognised.
    fn cases(&mut self, symbols: [Id; 2], values: [Value; 3]) -> Value {
        let [less, equal, greater]: [Option<Id>; 3] = values.each_ref().map(Value::id);
        let is_compared = |id: Option<Id>| id.is_some_and(|id| symbols.contains(&id));
        let is_tie: bool = values[0] == values[1] || is_compared(less) && is_compared(equal);
        if values[0] == values[2] && is_tie {
            return values[0].clone();
        }
        // To compare `a.key` with `b.key` is to compare a with b.
        let (mut pair, mut key): ([Id; 2], Option<Key>) = (symbols, None);
        let is_either: bool = equal == less || equal == greater;
        for _ in (0..MAX_KEY_DEPTH).filter(|_| is_either) {
            let gives = |&side: &usize| [less, greater] == [pair[side], pair[1 - side]].map(Some);
            if let Some(side) = (0..2).find(gives) {
                return self.gate(pair, key.unwrap_or_default())[side].clone();
            }
            match pair.map(|id| self.keyed(id)) {
                [Some(a), Some(b)] if a.1 == b.1 => (pair, key) = ([a.0, b.0], key.or(Some(a.1))),
                _ => break,
            }
        }
        Cases(Rc::new(value::Cases { symbols, values, is_vague: false, site: self.site }))
    }

    /// A value in one case of a comparison.
    fn case(&mut self, value: &Value, symbols: [Id; 2], case: usize) -> Value {
        match value {
            Cases(cases) if cases.symbols == symbols => cases.values[case].clone(),
            Cases(_) => Value::symbol(self.solid(value)),
            _ => value.clone(),
        }
    }

    /// The first value where the condition holds, and the second elsewhere.
    pub fn select(&mut self, condition: Condition, what: &'static str, arms: [&Value; 2]) -> Value {
        let is_new = |id: Id| self.symbols[id].seat.is_none() && self.is_blank(id);
        let tuple = |value: &Value| self.length(value).filter(|_| value.id().is_some_and(is_new));
        let arm = |holds: bool| arms[usize::from(!holds)].clone();
        match (condition, arms.map(tuple)) {
            (Condition::Known(holds), _) => arm(holds),
            _ if arms[0] == arms[1] => arm(true),
            (_, [Some(count), Some(other)]) if count == other => {
                let [yes, no]: [Vec<Value>; 2] = arms.map(|arm| self.elements(arm, count));
                let choose = |(a, b)| self.deeper(1, |own| own.select(condition, what, [a, b]));
                let values: Vec<Value> = yes.iter().zip(&no).map(choose).collect();
                self.list(values)
            }
            (Condition::Cases(symbols, holds), _) => self.by_case(symbols, |_, at| arm(holds[at])),
            (Condition::Unknown(id), _) => {
                self.made(How::Choice(what, [id; 2]), &[true, false].map(arm))
            }
        }
    }

    /// The value that is `value(case)` in each case of a comparison.
    fn by_case(&mut self, symbols: [Id; 2], value: impl Fn(&mut Self, usize) -> Value) -> Value {
        let values: [Value; 3] = [0, 1, 2].map(|at| {
            let own: Value = value(self, at);
            self.case(&own, symbols, at)
        });
        self.cases(symbols, values)
    }

    /// Applies an operation to each case of a value.
    pub fn each(&mut self, value: &Value, operation: impl Fn(&mut Self, Value) -> Value) -> Value {
        let Cases(cases) = value else { return operation(self, value.clone()) };
        self.by_case(cases.symbols, |machine, at| operation(machine, cases.values[at].clone()))
    }

    /// -1, 0 or 1, as the first value is less than the second, equal, or greater.
    pub fn sign(&mut self, a: &Value, b: &Value, operator: &str) -> Value {
        let [a, b]: [Id; 2] = [a, b].map(|value| self.solid(value));
        self.compare([a, b], !is_in(operator, "== != === !=="));
        let values: [Value; 3] = if a < b { [-1, 0, 1] } else { [1, 0, -1] }.map(Number);
        let (symbols, is_vague): ([Id; 2], bool) = ([a.min(b), a.max(b)], operator.is_empty());
        let cases = value::Cases { symbols, values, is_vague, site: self.site };
        if a == b { Number(0) } else { Cases(Rc::new(cases)) }
    }

    /// The number that a symbol is known to be, or else the value as it is.
    pub fn known(&self, value: &Value) -> Value {
        let Symbol(id, more) = *value else { return value.clone() };
        let number: Option<i64> = match self.symbols[id].origin {
            Origin::Literal(_, number) => Some(number),
            _ => self.size.filter(|size| size.0 == id).map(|size| size.1),
        };
        number.and_then(|number| number.checked_add(more)).map_or(value.clone(), Number)
    }

    pub fn is_number(&self, id: Id) -> bool {
        self.known(&Value::symbol(id)).number().is_some()
    }

    pub fn condition(&mut self, value: &Value) -> Condition {
        match self.known(value) {
            Number(number) => Condition::Known(number != 0),
            Address(_) | Value::Function(_) | Value::Order(_) => Condition::Known(true),
            Cases(cases) if matches!(cases.values, [Number(_), Number(_), Number(_)]) => {
                let holds = |own| if cases.is_vague { own == Number(-1) } else { own != Number(0) };
                Condition::Cases(cases.symbols, cases.values.clone().map(holds))
            }
            _ => Condition::Unknown(self.solid(value)),
        }
    }

    /// 1 where a value's truth is `truth`, and 0 elsewhere.
    pub fn truth(&mut self, value: &Value, truth: bool) -> Value {
        match self.condition(value) {
            Condition::Unknown(_) if truth => value.clone(),
            Condition::Unknown(_) => self.made(How::Operator("=="), &[value.clone(), Number(0)]),
            known => self.select(known, "", [&Number(truth.into()), &Number((!truth).into())]),
        }
    }

    pub fn binary(&mut self, operator: &'a str, a: &Value, b: &Value) -> Value {
        let compares: bool = is_in(operator, "< <= > >= == != === !==");
        // The numbers in an array are values to sort only where they meet other such values.
        let is_example = |id: Id| self.element(id).is_some() && self.is_number(id);
        let is_value = |id: Id| compares || self.symbols[id].is_compared || is_example(id);
        let are_values: bool = a.id().is_some_and(is_value) && b.id().is_some_and(is_value);
        let operand = |own: &Value| if are_values { own.clone() } else { self.known(own) };
        let (a, b): (&Value, &Value) = (&operand(a), &operand(b));
        let moved = |index: i64, by: i64| on_numbers(operator, index, by);
        let in_one = |(a, b): &(Place, Place)| compares && a.base == b.base && a.index != b.index;
        if let Some((a, b)) = a.target().zip(b.target()).filter(in_one) {
            return moved(a.index, b.index).map_or(Nothing, Number);
        }
        let commutes: bool = matches!(operator, "+" | "^" | "|" | "&" | "*");
        let result: Option<Value> = match (operator, a, b) {
            (_, Symbol(..), Symbol(..) | Cases(_)) | (_, Cases(_), Symbol(..)) if compares => {
                let sign: Value = self.sign(a, b, operator);
                Some(self.binary(operator, &sign, &Number(0)))
            }
            (_, Cases(own), _) | (_, _, Cases(own)) => Some(self.by_case(own.symbols, |it, at| {
                let [a, b]: [Value; 2] = [a, b].map(|side| it.case(side, own.symbols, at));
                it.binary(operator, &a, &b)
            })),
            (_, &Number(a), &Number(b)) => moved(a, b).map(Number),
            ("+" | "-", &Symbol(id, at), &Number(by)) => moved(at, by).map(|sum| Symbol(id, sum)),
            ("+" | "-", &Address(at) | &Slice(at, _), &Number(0)) => Some(Address(at)),
            ("+" | "-", &Address(at) | &Slice(at, _), &Number(by)) if at.is_element() => {
                moved(0, by).map(|by| Address(at.moved(by)))
            }
            (_, Number(_), Symbol(..)) if commutes => Some(self.binary(operator, b, a)),
            ("^" | "|", Symbol(..), Number(0)) => Some(a.clone()),
            ("&", Symbol(..), Number(-1)) | ("*", Symbol(..), Number(1)) => Some(a.clone()),
            ("&" | "*", Symbol(..), Number(0)) => Some(Number(0)),
            _ => self.algebra(operator, [a, b]),
        };
        result.unwrap_or_else(|| self.made(How::Operator(operator), &[a.clone(), b.clone()]))
    }

    /// The little that is known of arithmetic: addresses, sizes, means, and exchanges.
    fn algebra(&mut self, operator: &'a str, operands: [&Value; 2]) -> Option<Value> {
        let [a, b]: [Term; 2] = operands.map(|value| self.term(value));
        let factor = |id: Id| self.operands(id, "*").filter(|terms| terms[1].0 == NONE);
        let multiple = |id: Id| factor(id).map_or((id, 1), |[of, times]| (of.0, times.1));
        let is_half = |text: &str| text.trim_end_matches(['f', 'F', '0']) == "0.5";
        let is_half = |id: Id| matches!(self.how(id), Some(How::Operator(text)) if is_half(text));
        let mean = |(sum, more): Term| self.operands(sum, "+").filter(|_| (0..2).contains(&more));
        let halved: Option<[Term; 2]> = match (operator, b) {
            ("/" | "//", (NONE, 2)) | (">>", (NONE, 1)) => mean(a),
            ("*", _) if is_half(a.0) || is_half(b.0) => mean(a).or(mean(b)),
            _ => None,
        };
        match (operator, a, b) {
            _ if halved.is_some() => Some(self.made(How::Mean, &halved?.map(|it| Symbol(it.0, 0)))),
            (_, (NONE, _), _) | (_, _, (NONE, _)) => None,
            ("+", ..) => {
                let sum: Id = self.derived(How::Operator("+"), &[a.0, b.0].map(Value::symbol));
                Some(Symbol(sum, a.1.checked_add(b.1)?))
            }
            ("-", ..) if a.0 == b.0 => a.1.checked_sub(b.1).map(Number),
            ("/", (a, 0), (b, 0)) if multiple(a).0 == multiple(b).0 => {
                multiple(a).1.checked_div(multiple(b).1).map(Number)
            }
            ("-", (a, 0), (b, 0)) => self.other("+", a, b),
            ("^", (a, 0), (b, 0)) => {
                let left: Option<Value> = self.other("^", a, b).or(self.other("^", b, a));
                let both: [Value; 2] = [a.min(b), a.max(b)].map(Value::symbol);
                Some(left.unwrap_or_else(|| self.made(How::Operator("^"), &both)))
            }
            _ => None,
        }
    }

    /// What is left of the sum or the xor of two values, when `one` of them is taken out again.
    fn other(&self, operator: &str, both: Id, one: Id) -> Option<Value> {
        let [x, y]: [Id; 2] = self.operands(both, operator)?.map(|term| term.0);
        let gate = |a: Id, b: Id| self.gate_of.get(&[a.min(b), a.max(b)]);
        let outputs = |a: Id, b: Id| gate(a, b).map(|&at| self.gates[at].outputs);
        let rest =
            |two: Option<[Id; 2]>, id: Id| two?.contains(&id).then_some(two?[0] ^ two?[1] ^ id);
        // `b ^ (a ^ min(a, b))`
        let across: Option<Id> = rest(outputs(x, one), y).or(rest(outputs(y, one), x));
        let direct: Option<Id> = rest(Some([x, y]), one).or(rest(outputs(x, y), one));
        direct.or(across.filter(|_| operator == "^")).map(Value::symbol)
    }
}
