//! Expressions, cut at their loosest operator.

use super::Machine;
use super::call::Use;
use super::flow::Flow;
use super::symbols::How;
use super::value::{Condition, Id, Operand, Place, Value};
use crate::read::source::token::{
    Dialect, Kind, Token, Tokens, cut, extent, find, inside, is_in, items, last_group, outer,
};
use crate::read::source::{function, words};
use crate::read::tuning::{MAX_RANGE, MAX_TERMS};

impl<'a> Machine<'a> {
    pub(super) fn value(&mut self, tokens: Tokens<'a>) -> Value {
        self.operand(tokens, Use::Operand).value
    }

    /// The value, if it is a known number.
    pub(super) fn number(&mut self, tokens: Tokens<'a>) -> Option<i64> {
        let value: Value = self.value(tokens);
        if let Value::Number(number) = self.known(&value) { Some(number) } else { None }
    }

    /// Evaluates what a branch or a loop asks.
    pub(super) fn test(&mut self, tokens: Tokens<'a>) -> Condition {
        let value: Value = self.value(tokens);
        self.asked = tokens;
        self.condition(&value)
    }

    pub(super) fn operand(&mut self, tokens: Tokens<'a>, usage: Use) -> Operand {
        match tokens {
            [] => Operand::default(),
            [one] => self.atom(one),
            _ => self.deeper(2 * outer(tokens).count(), |machine| machine.compound(tokens, usage)),
        }
    }

    fn atom(&mut self, token: &'a Token<'a>) -> Operand {
        if let Some(place) = self.variable(token) {
            return self.load(place);
        }
        Operand::from(match token.constant() {
            Some(number) => Value::Number(number),
            None if !token.is_word() => self.made(How::Operator(token.text), &[]),
            None => match self.definitions(token, &[], None)[..] {
                [definition, ..] => Value::Function(definition),
                [] => return self.global(token),
            },
        })
    }

    fn compound(&mut self, tokens: Tokens<'a>, usage: Use) -> Operand {
        let first: &Token = &tokens[0];
        if let Some(function) = function::closure(tokens, first) {
            return self.closure(function).into();
        } else if find(tokens, ",").is_some() {
            return self.tuple(tokens).into();
        } else if outer(tokens).nth(MAX_TERMS).is_some() {
            return self.unread(tokens).into();
        } else if first.is_any(words::BLOCKS_WITH_A_VALUE) && first.dialect == Dialect::Rust {
            return self.block_value(tokens).into();
        } else if let Some((test, arms)) = conditional(tokens) {
            let condition: Condition = self.test(test);
            return self
                .choose(condition, |machine, holds| {
                    machine.operand(arms[usize::from(!holds)], usage).value
                })
                .into();
        }
        let looseness =
            |at: usize| Some((words::OPERATORS.iter().position(|own| tokens[at].is_any(own))?, at));
        let is_infix = |&at: &usize| {
            at > 0
                && tokens[at].kind != Kind::Open
                && tokens[at - 1].ends_operand()
                && !is_cast(&tokens[..at])
        };
        match outer(tokens).filter(is_infix).filter_map(looseness).max() {
            Some((_, at)) if first.is("not") && !tokens[at].is_any("and or") => {
                self.prefixed(tokens)
            }
            Some((_, at)) => self.infix(&tokens[..at], &tokens[at], &tokens[at + 1..]).into(),
            None if first.kind == Kind::Mark && !first.is("::")
                || first.is_any(words::PREFIXES)
                || first.is_any("ref out") && tokens[1].is_word() =>
            {
                self.prefixed(tokens)
            }
            None => self.postfix(tokens, usage),
        }
    }

    fn tuple(&mut self, tokens: Tokens<'a>) -> Value {
        let (mut values, mut fields): (Vec<Value>, Vec<(&str, Value)>) = Default::default();
        for item in items(tokens) {
            match item {
                [_, key, mark, value @ ..] if item[0].is(".") && mark.is("=") => {
                    fields.push((key.text, self.value(value)))
                }
                [key, mark, value @ ..] if mark.is_any(": =") => {
                    fields.push((key.text, self.value(value)))
                }
                [spread, array @ ..] if spread.is("...") && item.len() == tokens.len() => {
                    let array: Value = self.value(array);
                    return self.copy(&array);
                }
                _ => values.push(self.value(item)),
            }
        }
        let list: Value = self.list(values);
        let base: Id = self.symbols.solid(&list);
        self.symbols.get_mut(base).length.take_if(|_| !fields.is_empty());
        self.symbols.get_mut(base).is_copied = self.program.is_shader
            || tokens.first().is_some_and(|first| first.dialect == Dialect::Rust);
        for (name, value) in fields {
            let place: Place = self.field(base, name);
            self.memory.cells.insert(place, value);
        }
        list
    }

    fn block_value(&mut self, tokens: Tokens<'a>) -> Value {
        if let Flow::Next(value) = self.block(tokens) { value } else { self.unread(tokens) }
    }

    fn infix(&mut self, left: Tokens<'a>, operator: &'a Token<'a>, right: Tokens<'a>) -> Value {
        let a: Value = self.value(left);
        match (operator.text, right) {
            ("as", _) => self.cast(a, right),
            ("&&" | "and" | "||" | "or", _) => {
                let (condition, goes_on): (Condition, bool) =
                    (self.condition(&a), operator.is_any("&& and"));
                self.choose(condition, |machine, holds| {
                    let b: Value = if holds == goes_on {
                        machine.operand(right, Use::Assigned).value
                    } else {
                        Value::Number(holds.into())
                    };
                    machine.truth(&b, true)
                })
            }
            ("..", _) => {
                let is_closed: bool = right.first().is_some_and(|mark| mark.is("="));
                let end: Value = self.value(&right[usize::from(is_closed)..]);
                let end: Value = self.binary("+", &end, &Value::Number(is_closed.into()));
                self.range(&[a, end, Value::Number(1)])
            }
            // Python's `[0] * 5`.
            ("*", _) if left[0].is("[") => {
                let length: Option<i64> = self.number(right).filter(|_| self.length(&a) == Some(1));
                Value::symbol(self.blank(length))
            }
            ("+", [open, ..]) if open.is("[") || left[0].is("[") => {
                self.unread_with(right, vec![a])
            }
            // `>>` and `//` are two tokens.
            (">" | "/", [twin, right @ ..]) if twin.is(operator.text) => {
                let b: Value = self.value(right);
                self.binary(if twin.is(">") { ">>" } else { "//" }, &a, &b)
            }
            _ => {
                let b: Value = self.value(right);
                // Rust compares what references refer to.
                let refers: bool =
                    operator.dialect == Dialect::Rust && operator.is_any("< <= > >=");
                let [a, b]: [Value; 2] =
                    [a, b].map(|own| if refers { self.referent(&own) } else { own });
                self.operate(operator.text, a, b)
            }
        }
    }

    /// The numbers from a start up to an end, by a step.
    pub(super) fn range(&mut self, bounds: &[Value; 3]) -> Value {
        if let [Value::Number(start), Value::Number(end), Value::Number(step)] =
            bounds.each_ref().map(|own| self.known(own))
            && start.abs_diff(end) <= MAX_RANGE
            && step != 0
        {
            let all = std::iter::successors(Some(start), |at| at.checked_add(step));
            self.fuel.burn(start.abs_diff(end) as usize);
            return self.list(
                all.take_while(|at| end.cmp(at) == step.cmp(&0)).map(Value::Number).collect(),
            );
        }
        self.made(How::Operator(".."), bounds)
    }

    /// What a value points to, if it is known to be a pointer.
    pub(super) fn referent(&mut self, value: &Value) -> Value {
        self.each(value, |machine, own| {
            if let Value::Address(at) = *own { machine.load(at).value } else { own.clone() }
        })
    }

    pub(super) fn dereference(&mut self, pointer: &Value) -> Operand {
        let Some(place) = pointer.target() else {
            let load = |machine: &mut Self, own: &Value| match own.target() {
                Some(_) => machine.dereference(own).value,
                None => machine.made(How::Unread, std::slice::from_ref(own)),
            };
            return self.each(pointer, load).into();
        };
        let array: Id = self.array_of(place.base);
        let some: Option<Value> =
            (array != place.base).then(|| self.some_element(&Value::symbol(array))).flatten();
        some.map_or_else(|| self.load(place), |value| Operand { value, place: Some(place) })
    }

    fn prefixed(&mut self, tokens: Tokens<'a>) -> Operand {
        let (operator, rest): (&Token, Tokens) = (&tokens[0], &tokens[1..]);
        let operand: Operand = match operator.text {
            "++" | "--" => return self.step(rest, operator)[1].clone().into(),
            "sizeof" => return self.size_of(rest).into(),
            "&" | "*" | "!" | "-" | "+" | "~" => self.operand(rest, Use::Operand),
            _ if operator.is_word() => self.operand(rest, Use::Operand),
            _ => return self.unread(tokens).into(),
        };
        Operand::from(match operator.text {
            "*" => return self.dereference(&operand.value),
            "&" => operand.place.map_or(operand.value, Value::Address),
            "!" | "not" => self.truth(&operand.value, false),
            "~" if operator.dialect == Dialect::Verilog => self.truth(&operand.value, false),
            "~" | "-" => {
                self.binary("-", &Value::Number(-i64::from(operator.is("~"))), &operand.value)
            }
            _ => return operand,
        })
    }

    fn postfix(&mut self, tokens: Tokens<'a>, usage: Use) -> Operand {
        let (dialect, (head, rest)): (Dialect, (Tokens, Tokens)) =
            (tokens[0].dialect, tokens.split_at(extent(tokens)));
        let begins_operand = |next: &Token| {
            next.kind != Kind::Mark && !next.is("[") || next.is_any("! ~") || is_cast(head)
        };
        if head[0].is("(")
            && rest.first().is_some_and(begins_operand)
            && !tokens[1].is("*")
            && dialect == Dialect::C
        {
            let value: Value = self.operand(rest, usage).value;
            return self.cast(value, inside(head)).into();
        }
        Operand::from(match (last_group(tokens), tokens) {
            (Some(([], "(", inner)), _) => {
                let is_sequence: bool = dialect == Dialect::C && find(inner, ",").is_some();
                let acts: bool = usage == Use::Statement
                    || outer(inner).any(|at| inner[at].is_any("= ^= += -="));
                return if acts || is_sequence {
                    self.simple(inner, true).into()
                } else {
                    self.operand(inner, usage)
                };
            }
            (Some(([], "{", inner)), _)
                if dialect == Dialect::Rust || find(inner, ";").is_some() =>
            {
                self.block_value(tokens)
            }
            (Some(([], "{", inner)), _) if dialect == Dialect::Verilog => {
                let values: Vec<Value> =
                    items(inner).into_iter().rev().map(|item| self.value(item)).collect();
                self.list(values)
            }
            // C++ puts one more pair of braces around an array.
            (Some(([], "{", inner)), _) if matches!(last_group(inner), Some(([], "{", [open, ..])) if open.is("{")) => {
                self.value(inner)
            }
            (Some(([], "{", _)), _) if dialect == Dialect::Python => {
                self.made(How::Call("set"), &[])
            }
            (Some((before, "[", inner)), _)
                if before.last().is_none_or(|last| last.is("!")) || before[0].is("new") =>
            {
                match cut(inner, ";")
                    .1
                    .or(before.first().filter(|new| new.is("new")).map(|_| inner))
                {
                    _ if find(inner, "for").is_some() => self.unread(tokens),
                    Some(length) => {
                        let length: Option<i64> = self.number(length);
                        let id: Id = self.blank(length);
                        self.symbols.get_mut(id).is_copied = dialect == Dialect::Rust;
                        Value::symbol(id)
                    }
                    None => self.tuple(inner),
                }
            }
            (Some((array, "[", index)), _) => return self.subscript(array, index),
            (Some((callee, "(", arguments)), _) => return self.call(callee, arguments, usage),
            (Some((before, "{", inner)), _)
                if find(inner, ";").is_none() && find(before, "(").is_none() =>
            {
                let list: Value = self.functor(before).unwrap_or_else(|| self.tuple(inner));
                self.shape(before, &list, false);
                list
            }
            (Some((before, "<", _)), _) => {
                self.functor(tokens).unwrap_or_else(|| self.value(before))
            }
            (_, [.., path, name]) if path.is("::") => {
                match words::ORDERINGS.split(' ').position(|own| name.is(own)) {
                    Some(position) => Value::Number(position as i64 - 1),
                    None if tokens[0].is_any(words::LIBRARIES) || tokens.len() > 3 => {
                        self.made(How::Call(name.text), &[])
                    }
                    None => return self.atom(name),
                }
            }
            (_, [place @ .., step]) if step.is_any("++ --") => self.step(place, step)[0].clone(),
            (_, [prefix, text]) if prefix.is_word() && text.kind == Kind::Text => Value::Nothing,
            (_, [whole @ .., dot, name]) if dot.is_any(". ->") => {
                return self.member(whole, dot.is("->"), name);
            }
            _ => self.unread(tokens),
        })
    }

    fn member(&mut self, whole: Tokens<'a>, is_pointer: bool, name: &'a Token<'a>) -> Operand {
        if matches!(whole, [this] if this.is("this")) {
            return self.this_field(name).unwrap_or_else(|| self.global(name));
        }
        let whole: Value = self.value(whole);
        let whole: Value =
            if is_pointer { self.dereference(&whole).value } else { self.referent(&whole) };
        if is_in(name.text, words::LENGTHS)
            && let Some(length) = self.length(&whole)
        {
            return Value::Number(length).into();
        }
        let base: Id = self.symbols.solid(&whole);
        let place: Place = self.field(base, name.text);
        self.load(place)
    }

    fn subscript(&mut self, array: Tokens<'a>, index: Tokens<'a>) -> Operand {
        let mut whole: Value = self.value(array);
        if array[0].dialect != Dialect::C && matches!(whole, Value::Address(_)) {
            whole = Value::Address(self.start(&whole));
        }
        let colon: Option<usize> = outer(index).find(|&at| index[at].is_any(": :: .. +: ?"));
        let index: Value = match colon.filter(|&at| {
            !index[at].is("?") && (!index[at].is("::") || array[0].dialect == Dialect::Python)
        }) {
            Some(at) if array[0].dialect == Dialect::Verilog => self.lane(&whole, index, at),
            Some(at) => return self.slice(&whole, index, at),
            None => self.value(index),
        };
        if let (&Value::Slice(_, length), Value::Number(at)) = (&whole, self.known(&index))
            && at >= length
        {
            self.refuse(format!("element {at} lies beyond a slice of {length}"));
        }
        // Python counts a negative index from the end.
        let is_backward: bool =
            array[0].dialect == Dialect::Python && matches!(index, Value::Number(..0));
        let end: i64 = self.length(&whole).filter(|_| is_backward).unwrap_or(0);
        let start: Value = self.binary("+", &whole, &Value::Number(end));
        let pointer: Value = self.binary("+", &start, &index);
        self.dereference(&pointer)
    }

    /// `v[1..3]` and `v[1:3]`, whose mark is at `at`.
    fn slice(&mut self, whole: &Value, range: Tokens<'a>, at: usize) -> Operand {
        let (last, is_closed): (Tokens, bool) =
            cut(&range[at + 1..], "=").1.map_or((&range[at + 1..], false), |last| (last, true));
        let first: Option<i64> = if at == 0 { Some(0) } else { self.number(&range[..at]) };
        let is_plain: bool = !range[at].is("::") && find(last, ":").is_none();
        let end: Option<i64> =
            if last.is_empty() || !is_plain { self.length(whole) } else { self.number(last) };
        let Some(first) = first.filter(|&first| {
            is_plain && first >= 0 && end.map_or(last.is_empty(), |end| end >= first)
        }) else {
            let start: Place = self.start(whole);
            self.disturb(start.base, How::Unread, vec![whole.clone()]);
            return self.made(How::Unread, &[Value::symbol(start.base)]).into();
        };
        let start: Place = self.start(whole).moved(first);
        end.map_or(Value::Address(start), |end| {
            Value::Slice(start, (end - first).saturating_add(is_closed.into()))
        })
        .into()
    }
}

/// Whether the tokens are a type in brackets, so that `*` or `-` after them is no infix operator.
fn is_cast(tokens: Tokens) -> bool {
    let Some(([], "(", [.., last])) = last_group(tokens) else { return false };
    last.is("*") || words::bits(last.text).is_some()
}

/// The test and the two values of `test ? yes : no` or `yes if test else no`.
fn conditional(tokens: Tokens) -> Option<(Tokens, [Tokens; 2])> {
    if tokens[0].dialect == Dialect::Python {
        let (yes, rest): (Tokens, Option<Tokens>) = cut(tokens, "if");
        let (test, no): (Tokens, Option<Tokens>) = cut(rest?, "else");
        return Some((test, [yes, no?]));
    }
    let (test, rest): (Tokens, Option<Tokens>) = cut(tokens, "?");
    let (rest, mut open): (Tokens, i32) = (rest?, 1);
    let colon: usize = outer(rest).find(|&at| {
        open += i32::from(rest[at].is("?")) - i32::from(rest[at].is(":"));
        open == 0
    })?;
    Some((test, [&rest[..colon], &rest[colon + 1..]]))
}
