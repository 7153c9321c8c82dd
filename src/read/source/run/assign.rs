//! Simple statements: assignments, and expressions that stand alone.

use super::Machine;
use super::call::Use;
use super::value::{Place, Value};
use crate::read::Error;
use crate::read::source::function;
use crate::read::source::token::{
    Dialect, Kind, Token, Tokens, cut, find, items, last_group, outer,
};

impl<'a> Machine<'a> {
    /// Runs a simple statement. One that `is_open` may be the value of its block.
    pub(super) fn simple(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let cost = outer(tokens).count();
        self.deeper(4 * cost, Value::Unknown, |machine| machine.simple_here(tokens, is_open))
    }

    fn simple_here(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let Some(first) = tokens.first().filter(|_| !is_idle(tokens)) else {
            return Value::Unknown;
        };
        let assigns = |&at: &usize| {
            tokens[at].is_any("= := += -= *= /= ^= &= |=")
                || first.dialect == Dialect::Verilog && tokens[at].is("<=")
        };
        let operator = outer(tokens).find(assigns);
        let target = &tokens[..operator.unwrap_or(tokens.len())];
        if function::is_declaration(target) || operator.is_some_and(|at| tokens[at].is(":=")) {
            self.declaration(tokens, operator);
            return Value::Unknown;
        }
        // In `a = x, b = y` the comma parts statements, and in `a, b = x, y` it does not.
        let (head, more) = cut(target, ",");
        let is_parallel = match first.dialect {
            Dialect::Python | Dialect::Go => true,
            _ => more.is_some() && !matches!(last_group(head), Some((_, "(", _))),
        };
        match (operator, tokens) {
            (None, _) if more.is_some() && is_open && first.dialect != Dialect::C => {
                self.values(tokens)
            }
            _ if find(tokens, ",").is_some() && !(is_parallel && operator.is_some()) => {
                items(tokens).into_iter().fold(Value::Unknown, |_, item| self.simple(item, is_open))
            }
            (Some(at), _) => self.assignment(target, &tokens[at], &tokens[at + 1..]),
            (None, [step, place @ ..] | [place @ .., step]) if step.is_any("++ --") => {
                self.step(place, step)
            }
            (None, _) => self.expression_statement(tokens, is_open),
        }
    }

    fn expression_statement(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let first = &tokens[0];
        let has_operator = outer(tokens).any(|at| tokens[at].is_any("? && || and or"));
        let is_call = matches!(last_group(tokens), Some((_, "(", _))) && !has_operator;
        let numbers = tokens.iter().filter(|token| token.kind == Kind::Number).count();
        let is_value =
            is_open && (self.frames.len() > 1 || first.dialect == Dialect::Rust || self.depth > 3);
        match first.kind {
            _ if self.instance(tokens) => Value::Unknown,
            Kind::Text if tokens.get(1).is_some_and(|colon| colon.is(":")) => {
                self.suspect(Error::at(self.line, "this field stands among statements"));
                Value::Unknown
            }
            _ if first.is_any("asm __asm __asm__") => self.unread(tokens),
            // A lone pair, and a list, which is read as a literal.
            Kind::Open if tokens.len() == 5 && numbers == 2 && !is_open => self.unread(tokens),
            _ if is_call => self.evaluate(tokens, if is_open { Use::Tail } else { Use::Statement }),
            Kind::Open if numbers > 2 => self.value(tokens),
            _ if has_operator || is_value => self.value(tokens),
            _ => self.unread(tokens),
        }
    }

    /// The place that is assigned to. If it is not understood, all that it names is disturbed.
    fn target(&mut self, tokens: Tokens<'a>) -> Option<Place> {
        let frame = self.frames.len() - 1;
        if let [name] = tokens
            && name.dialect == Dialect::Python
            && name.is_word()
        {
            let own = self.memory.lookup(name.text, frame);
            return Some(own.unwrap_or_else(|| self.memory.declare(name.text, frame, None)));
        }
        let place = self.place(tokens);
        if place.is_none() {
            self.disturb_names(tokens);
        }
        place
    }

    /// Stores a value as an assignment with this operator does.
    pub(super) fn put(&mut self, place: Place, value: Value, operator: &Token) {
        if let (Dialect::Verilog, Some(id)) = (operator.dialect, value.id()) {
            self.count_registers(place, id, operator.is("<="));
        }
        self.memory.store(place, value, self.line);
    }

    /// `i++`, whose value is not followed.
    pub(super) fn step(&mut self, tokens: Tokens<'a>, step: &Token) -> Value {
        if let Some(place) = self.place(tokens) {
            let old = self.memory.load(place);
            let new = self.binary(&step.text[..1], &old, &Value::Number(1));
            self.memory.store(place, new, self.line);
        }
        Value::Unknown
    }

    fn assignment(&mut self, target: Tokens<'a>, operator: &Token, source: Tokens<'a>) -> Value {
        // Python's `a: int = 1`.
        let target = if operator.dialect == Dialect::Python { cut(target, ":").0 } else { target };
        let targets = self.targets(target);
        self.memory.delays_read = None;
        let mut value = match (&targets, find(source, "=")) {
            (_, Some(_)) => self.simple(source, true),
            (Some(two), _) if two.len() == 2 && find(source, ",").is_none() => {
                self.evaluate(source, Use::Pair)
            }
            _ if find(source, ",").is_none() => self.evaluate(source, Use::Assigned),
            _ => self.values(source),
        };
        if let Some(targets) = targets {
            let values = self.elements(&value, targets.len());
            let places: Vec<_> = targets.iter().map(|target| self.target(target)).collect();
            for (place, value) in places.into_iter().zip(values) {
                place.inspect(|&place| self.put(place, value, operator));
            }
        } else if let Some(place) = self.target(target) {
            if !operator.is_any("= <=") {
                let old = self.memory.load(place);
                value = self.binary(&operator.text[..1], &old, &value);
            }
            self.put(place, value.clone(), operator);
        }
        value
    }

    /// The parts of `a, b`, `(a, b)`, `[a, b]` or `std::tie(a, b)`.
    pub(super) fn targets(&mut self, tokens: Tokens<'a>) -> Option<Vec<Tokens<'a>>> {
        let (mut parts, open) = match last_group(tokens) {
            _ if find(tokens, ",").is_some() => (items(tokens), ""),
            Some(([], open, inner)) => (items(inner), open),
            Some(([.., tie], "(", inner)) if tie.is("tie") => (items(inner), ""),
            _ => return None,
        };
        if open == "{" {
            parts.reverse();
        }
        (parts.len() > 1).then_some(parts)
    }

    /// The first `count` values of a tuple or an array.
    pub(super) fn elements(&mut self, value: &Value, count: usize) -> Vec<Value> {
        match (value, value.target()) {
            (Value::Tuple(values), _) if values.len() == count => values.to_vec(),
            (_, Some(start)) if !start.is_variable() && start.index == 0 => {
                let length = &mut self.memory.symbols[start.base as usize].length;
                length.get_or_insert((count as i64, self.line, false));
                (0..count as i64).map(|index| self.memory.load(Place { index, ..start })).collect()
            }
            _ => vec![Value::Unknown; count],
        }
    }
}

/// Whether a statement does nothing to any value.
fn is_idle(tokens: Tokens) -> bool {
    const KEYWORDS: &str = "use using typedef import from package type pass global nonlocal assert \
        precision static_assert genvar";
    match (tokens, last_group(tokens)) {
        ([only], _) if only.kind == Kind::Text => true,
        ([_, void, _, _], _) if void.is("void") => true,
        ([assert, ..], Some(([_], "(", _))) if assert.is("assert") => false,
        // With no instruction, it only steers the optimiser.
        ([first, ..], Some((_, _, [code, ..]))) if first.is_any("asm __asm __asm__") => {
            code.is("\"\"")
        }
        ([first, rest @ ..], _) if first.is_any(KEYWORDS) => {
            !rest.first().is_some_and(|next| next.is_any("= [ . ,"))
        }
        _ => outer(tokens).take(4).any(|at| tokens[at].is_any("cout cerr clog")),
    }
}
