//! Expressions, cut at their loosest operator.

use super::Machine;
use super::call::Use;
use super::flow::Flow;
use super::value::Value;
use crate::read::source::token::{
    Dialect, Kind, Token, Tokens, cut, extent, find, items, last_group, outer,
};

/// Each cut goes through what is left of an expression, so a longer one is not followed.
const MAX_TERMS: usize = 200;

/// How loosely an operator binds.
fn looseness(operator: &str) -> Option<usize> {
    Some(match operator {
        "||" | "or" => 11,
        "&&" | "and" => 10,
        "|" => 8,
        "^" => 7,
        "&" => 6,
        "==" | "!=" | "===" | "!==" | "is" => 5,
        "<" | "<=" | ">" | ">=" => 4,
        "<<" | ".." => 3,
        "+" | "-" => 2,
        "*" | "/" | "%" => 1,
        "as" => 0,
        _ => return None,
    })
}

impl<'a> Machine<'a> {
    pub(super) fn value(&mut self, tokens: Tokens<'a>) -> Value {
        self.evaluate(tokens, Use::Operand)
    }

    /// One value, or a tuple where there are commas.
    pub(super) fn values(&mut self, tokens: Tokens<'a>) -> Value {
        match find(tokens, ",") {
            Some(_) => self.tuple(tokens),
            None => self.evaluate(tokens, Use::Assigned),
        }
    }

    fn tuple(&mut self, tokens: Tokens<'a>) -> Value {
        let is_keyed = |item: Tokens| {
            item.get(1).is_some_and(|mark| mark.is_any(": = =>"))
                || item.first().is_some_and(|dot| dot.is("."))
        };
        let value = |item| if is_keyed(item) { Value::Unknown } else { self.value(item) };
        Value::tuple(Vec::from_iter(items(tokens).into_iter().map(value)))
    }

    pub(super) fn evaluate(&mut self, tokens: Tokens<'a>, usage: Use) -> Value {
        match tokens {
            [] => Value::Unknown,
            [one] => self.atom(one),
            _ => self.deeper(2 * outer(tokens).count(), Value::Unknown, |machine| {
                machine.compound(tokens, usage)
            }),
        }
    }

    fn atom(&mut self, token: &'a Token<'a>) -> Value {
        if let Some(number) = token.constant() {
            return Value::Number(number);
        } else if !token.is_word() {
            return Value::Unknown;
        } else if let Some(place) = self.variable(token) {
            return self.memory.load(place);
        } else if let Some(&Some(number)) = self.constants.get(token.text) {
            return Value::Number(number);
        } else if let [definition] = self.definitions(token, None)[..] {
            return Value::Function(definition);
        }
        let place = self.memory.global(token.text);
        if let Some(declaration) =
            self.program.arrays.get(token.text).filter(|_| !self.memory.is_in_use(place))
        {
            self.memory.peek(place);
            self.measure(place, declaration, false);
        }
        self.memory.load(place)
    }

    fn compound(&mut self, tokens: Tokens<'a>, usage: Use) -> Value {
        let first = &tokens[0];
        if outer(tokens).nth(MAX_TERMS).is_some() {
            return self.unread(tokens);
        }
        if first.is_any("if unsafe") {
            return self.block_value(tokens);
        }
        if let Some((test, yes, no)) = conditional(tokens) {
            let condition = self.value(test).condition();
            let flow = self.fork(condition, "a branch", |machine, arm| {
                Flow::Next(machine.evaluate(if arm { yes } else { no }, usage))
            });
            return self.result_of(flow);
        }
        let operators = outer(tokens).filter_map(|at| Some((looseness(tokens[at].text)?, at)));
        let operators = operators.filter(|&(_, at)| {
            at > 0 && tokens[at].kind != Kind::Open && tokens[at - 1].ends_operand()
        });
        match operators.max() {
            Some((looseness, _)) if first.is("not") && looseness < 10 => self.prefixed(tokens),
            Some((_, at)) => self.infix(&tokens[..at], &tokens[at], &tokens[at + 1..]),
            None if first.kind == Kind::Mark && !first.is("::") || first.is_any("not mut") => {
                self.prefixed(tokens)
            }
            None => self.postfix(tokens, usage),
        }
    }

    fn block_value(&mut self, tokens: Tokens<'a>) -> Value {
        match self.block(tokens, tokens[0].dialect) {
            Flow::Next(value) => value,
            _ => self.unread(tokens),
        }
    }

    fn infix(&mut self, left: Tokens<'a>, operator: &Token, right: Tokens<'a>) -> Value {
        let a = self.value(left);
        match operator.text {
            "as" => a,
            "&&" | "and" | "||" | "or" => {
                let goes_on = operator.is_any("&& and");
                let flow = self.fork(a.condition(), "a branch", |machine, arm| {
                    let b = if arm == goes_on {
                        machine.evaluate(right, Use::Assigned)
                    } else {
                        Value::Number(arm.into())
                    };
                    Flow::Next(machine.select(b.condition(), &Value::Number(1), &Value::Number(0)))
                });
                self.result_of(flow)
            }
            // `>>` is two tokens.
            ">" if right.first().is_some_and(|next| next.is(">")) => Value::Unknown,
            text => {
                let b = self.value(right);
                // Rust compares what references refer to.
                let [a, b] = match operator.dialect == Dialect::Rust && operator.is_any("< <= > >=")
                {
                    true => [self.referent(a), self.referent(b)],
                    false => [a, b],
                };
                self.binary(text, &a, &b)
            }
        }
    }

    /// What a value points to, if it is known to be a pointer.
    pub(super) fn referent(&mut self, value: Value) -> Value {
        self.each(&value, |machine, value| match *value {
            Value::Address(place) => machine.memory.load(place),
            _ => value.clone(),
        })
    }

    pub(super) fn dereference(&mut self, pointer: &Value) -> Value {
        self.each(pointer, |machine, pointer| {
            pointer.target().map_or(Value::Unknown, |place| machine.memory.load(place))
        })
    }

    fn prefixed(&mut self, tokens: Tokens<'a>) -> Value {
        let (operator, operand) = (&tokens[0], &tokens[1..]);
        if operator.is("&") {
            let operand = &operand[usize::from(operand[0].is("mut"))..];
            return match self.place(operand) {
                Some(place) => Value::Address(place),
                None => self.value(operand),
            };
        } else if operator.is_any("++ --") {
            return self.step(operand, operator);
        } else if !operator.is_any("* ! not - + ~ mut") {
            return self.unread(tokens);
        }
        let value = self.value(operand);
        match operator.text {
            "*" => self.dereference(&value),
            "!" | "not" => self.not(&value),
            "-" => self.binary("-", &Value::Number(0), &value),
            "~" if operator.dialect == Dialect::Verilog => self.not(&value),
            "~" => self.binary("-", &Value::Number(-1), &value),
            _ => value,
        }
    }

    fn postfix(&mut self, tokens: Tokens<'a>, usage: Use) -> Value {
        let cast = extent(tokens);
        if tokens[0].is("(")
            && tokens
                .get(cast)
                .is_some_and(|next| next.kind != Kind::Mark && !next.is("[") || next.is_any("! ~"))
            && !tokens[1].is("*")
        {
            return self.evaluate(&tokens[cast..], usage);
        }
        match (last_group(tokens), tokens) {
            (Some(([], "(", inner)), _) => self.parenthesized(inner, usage),
            (Some(([], "{", inner)), _)
                if tokens[0].dialect == Dialect::Rust || find(inner, ";").is_some() =>
            {
                self.block_value(tokens)
            }
            (Some(([], "{", inner)), _) if tokens[0].dialect == Dialect::Verilog => {
                match self.tuple(inner) {
                    Value::Tuple(values) => Value::tuple(values.iter().rev().cloned()),
                    other => other,
                }
            }
            (Some((before, "[", inner)), _) if before.last().is_none_or(|last| last.is("!")) => {
                match () {
                    () if find(inner, "for").is_some() => self.unread(tokens),
                    () if find(inner, ";").is_some()
                        || inner.first().is_some_and(|first| first.is("...")) =>
                    {
                        Value::Unknown
                    }
                    () => self.tuple(inner),
                }
            }
            (Some((before, "[", _)), _) if before[0].is("new") => Value::Unknown,
            (Some((array, "[", index)), _) => self.subscript(tokens, array, index),
            (Some((callee, "(", arguments)), _) => self.call(callee, arguments, usage),
            (Some((before, "{", [])), _) => self.call(before, &[], Use::Operand),
            (Some((before, "{", inner)), _)
                if find(inner, ";").is_none()
                    && !before.iter().any(|token| token.is_any("=> -> ( match")) =>
            {
                self.tuple(inner)
            }
            (Some((before, "<", _)), _) => self.value(before),
            (_, [.., path, name]) if path.is("::") => match name.text {
                "Less" | "Equal" | "Greater" => {
                    Value::Number(i64::from(name.is("Greater")) - i64::from(name.is("Less")))
                }
                _ => self.atom(name),
            },
            (_, [place @ .., step]) if step.is_any("++ --") => self.step(place, step),
            (_, [prefix, text]) if prefix.is_word() && text.kind == Kind::Text => Value::Unknown,
            _ => match self.place(tokens) {
                Some(place) => self.memory.load(place),
                None if tokens.len() > 2 && tokens[tokens.len() - 2].is_any(". ->") => {
                    Value::Unknown
                }
                None => self.unread(tokens),
            },
        }
    }

    fn parenthesized(&mut self, inner: Tokens<'a>, usage: Use) -> Value {
        let is_sequence =
            usage == Use::Statement || outer(inner).any(|at| inner[at].is_any("= ^= += -="));
        match () {
            () if is_sequence => self.simple(inner, true),
            () if find(inner, ",").is_some() => self.tuple(inner),
            () => self.evaluate(inner, usage),
        }
    }
}

/// The test and the two values of `test ? yes : no` or `yes if test else no`.
fn conditional(tokens: Tokens) -> Option<(Tokens, Tokens, Tokens)> {
    if tokens[0].dialect == Dialect::Python {
        let (yes, rest) = cut(tokens, "if");
        let (test, no) = cut(rest?, "else");
        return Some((test, yes, no?));
    }
    let (test, rest) = cut(tokens, "?");
    let (rest, mut open) = (rest?, 1);
    let colon = outer(rest).find(|&at| {
        open += i32::from(rest[at].is("?")) - i32::from(rest[at].is(":"));
        open == 0
    })?;
    Some((test, &rest[..colon], &rest[colon + 1..]))
}
