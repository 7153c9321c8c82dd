//! Simple statements: assignments, and expressions that stand alone.

use super::Machine;
use super::call::Use;
use super::symbols::How;
use super::value::{Operand, Place, Value};
use crate::read::draft::Width;
use crate::read::source::token::{
    Dialect, Kind, Token, Tokens, cut, find, items, last_group, outer,
};
use crate::read::source::{function, words};

impl<'a> Machine<'a> {
    /// Runs a simple statement. One that `is_open` may be the value of its block.
    pub(super) fn simple(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        self.deeper(4 * outer(tokens).count(), |machine| machine.simple_here(tokens, is_open))
    }

    fn simple_here(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let Some(first) = tokens.first().filter(|_| !is_idle(tokens)) else {
            return Value::Nothing;
        };
        let assigns = |&at: &usize| {
            tokens[at].is_any(words::ASSIGNMENTS)
                || first.dialect == Dialect::Verilog && tokens[at].is("<=")
        };
        let operator: Option<usize> = outer(tokens).find(assigns);
        let target: Tokens = &tokens[..operator.unwrap_or(tokens.len())];
        // In C, the comma of `a, b = b, a` parts three statements.
        let is_tuple: bool = first.dialect != Dialect::C
            && (first.dialect != Dialect::Verilog || operator.is_none());
        match (operator, tokens) {
            _ if function::is_declaration(target) => self.declaration(tokens),
            _ if !is_tuple && find(tokens, ",").is_some() => {
                return items(tokens)
                    .into_iter()
                    .fold(Value::Nothing, |_, item| self.simple(item, is_open));
            }
            (Some(at), _) => {
                let source: Operand = self.source(target, &tokens[at + 1..]);
                return self.assign(target, &tokens[at], source);
            }
            (None, [outer, names @ ..]) if outer.is_any(words::OUTER_VARIABLES) => {
                for name in names.iter().filter(|name| name.is_word()) {
                    let place: Option<Place> =
                        self.operand(std::slice::from_ref(name), Use::Operand).place;
                    self.name(name.text, place);
                }
            }
            _ if outer(tokens).take(4).any(|at| tokens[at].is_any(words::STREAMS)) => {
                let values: Vec<Value> =
                    tokens.split(|mark| mark.is("<<")).map(|part| self.value(part)).collect();
                self.print(&values);
            }
            _ if !self.instance(tokens) => return self.expression_statement(tokens, is_open),
            _ => {}
        }
        Value::Nothing
    }

    fn expression_statement(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let first: &Token = &tokens[0];
        let has_operator: bool = outer(tokens).any(|at| tokens[at].is_any("? && || and or ++ --"));
        let is_call: bool = matches!(last_group(tokens), Some((_, "(", _))) && !has_operator;
        let numbers: usize = tokens.iter().filter(|token| token.kind == Kind::Number).count();
        let is_value: bool =
            is_open && (self.frames.len() > 1 || first.dialect == Dialect::Rust || self.depth > 3);
        match first.kind {
            Kind::Text if tokens.get(1).is_some_and(|colon| colon.is(":")) => {
                self.suspect("this field stands among statements".into());
                Value::Nothing
            }
            // A lone pair, and a list, which is read as a literal.
            Kind::Open if tokens.len() == 5 && numbers == 2 && !is_open => self.unread(tokens),
            _ if first.is_any(words::ASSEMBLY) => self.unread(tokens),
            _ if is_call => {
                self.operand(tokens, if is_open { Use::Tail } else { Use::Statement }).value
            }
            Kind::Open if numbers > 2 => self.value(tokens),
            _ if has_operator || is_value => self.value(tokens),
            _ => self.unread(tokens),
        }
    }

    /// What is about to be assigned to `target`.
    pub(super) fn source(&mut self, target: Tokens<'a>, tokens: Tokens<'a>) -> Operand {
        let is_pair: bool = parts(target).is_some_and(|parts| parts.len() == 2);
        match find(tokens, "=").filter(|&at| at > 0 && !tokens[at - 1].is("..")) {
            Some(_) => self.simple(tokens, true).into(),
            None => self.operand(tokens, if is_pair { Use::Pair } else { Use::Assigned }),
        }
    }

    /// Assigns to a place or to each part of a pattern. The operator `:=` declares them.
    pub(super) fn assign(
        &mut self,
        target: Tokens<'a>,
        operator: &Token<'a>,
        source: Operand,
    ) -> Value {
        if let Some(parts) = parts(target) {
            let start: Place = self.start(&source.value);
            let length: &mut Option<Width> = &mut self.symbols.get_mut(start.base).length;
            *length = length.or(Width::loose(parts.len() as i64, operator.line));
            for (part, value) in parts.iter().zip(self.elements(&source.value, parts.len() as i64))
            {
                self.deeper(1, |machine| machine.assign(part, operator, value.into()));
            }
            return Value::Nothing;
        }
        // Python declares what it assigns to, and may say `a: int = 1`.
        let is_python: bool = operator.dialect == Dialect::Python;
        let target: Tokens = if is_python { cut(target, ":").0 } else { target };
        let is_new: bool =
            is_python && matches!(target, [name] if self.own_variable(name.text).is_none());
        if operator.is(":=") || is_new {
            self.declare(target, target, Some(source));
            return Value::Nothing;
        }
        let (mut value, old): (Value, Operand) =
            (self.passed(source, &[]), self.operand(target, Use::Operand));
        if !operator.is_any("= <=") {
            value = self.binary(&operator.text[..1], &old.value, &value);
        }
        match (old.place, &old.value) {
            (Some(place), _) => self.put(place, value.clone(), operator),
            (_, Value::Slice(..) | Value::Address(_)) => {
                self.copy_to(&old.value, &value, self.length(&value))
            }
            _ => _ = self.unread_with(target, vec![value.clone()]),
        }
        value
    }

    /// `i++`. Gives the old value and the new.
    pub(super) fn step(&mut self, tokens: Tokens<'a>, step: &Token<'a>) -> [Value; 2] {
        let old: Operand = self.operand(tokens, Use::Operand);
        let new: Value = self.binary(&step.text[..1], &old.value, &Value::Number(1));
        old.place.inspect(|&place| self.store(place, new.clone()));
        [old.value, new]
    }

    /// Notes what the code shows, or hands to a function that stores it.
    pub(super) fn print(&mut self, values: &[Value]) {
        for value in values {
            let is_array: bool = self.length(value).is_some()
                || value.id().is_some_and(|id| !self.cells_of(id).is_empty());
            let mut value: Value = if is_array { self.copy(value) } else { self.referent(value) };
            if self.symbols.site.fork.is_some() {
                value = self.made(How::Choice("a branch or a loop", [0; 2]), &[value]);
            }
            self.printed.push((value, self.symbols.site));
        }
    }
}

/// The parts of `a, b`, `(a, b)`, `[a, b]` or `std::tie(a, b)`.
pub fn parts(tokens: Tokens) -> Option<Vec<Tokens>> {
    let (mut parts, open): (Vec<Tokens>, &str) = match last_group(tokens) {
        _ if find(tokens, ",").is_some() => (items(tokens), ""),
        Some(([.., tie], "(", inner)) if tie.is("tie") => (items(inner), ""),
        Some((before, open, inner)) if before.iter().all(|word| word.is_any(words::BINDINGS)) => {
            (items(inner), open)
        }
        _ => return None,
    };
    if open == "{" && tokens[0].dialect == Dialect::Verilog {
        parts.reverse();
    }
    (parts.len() > 1).then_some(parts)
}

/// Whether a statement does nothing to any value.
fn is_idle(tokens: Tokens) -> bool {
    match (tokens, last_group(tokens)) {
        ([only], _) if only.kind == Kind::Text => true,
        ([_, void, _, _], _) if void.is("void") => true,
        ([assert, ..], Some(([_], "(", _))) if assert.is("assert") => false,
        // With no instruction, it only steers the optimiser.
        ([first, ..], Some((_, _, [code, ..]))) if first.is_any(words::ASSEMBLY) => code.is("\"\""),
        ([first, rest @ ..], _) => {
            first.is_any(words::IDLE_STATEMENTS)
                && !rest.first().is_some_and(|next| next.is_any("= [ . ,"))
        }
        _ => false,
    }
}
