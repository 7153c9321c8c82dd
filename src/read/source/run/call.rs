//! Calls of what the file defines: functions, methods, closures, functors and operators.

use super::flow::Flow;
use super::symbols::How;
use super::value::{Condition, Id, Operand, Place, Site, Value};
use super::{Frame, Machine};
use crate::read::quoted;
use crate::read::source::function::{self, Function};
use crate::read::source::program::Definition;
use crate::read::source::token::{Dialect, Token, Tokens, items, last_group};
use crate::read::source::words;
use crate::read::tuning::MAX_OVERLOADS;

/// What is done with the value of a call.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Statement,
    /// It ends a block without a semicolon, so it may be either a statement or a value.
    Tail,
    Assigned,
    /// It is assigned to two places.
    Pair,
    Operand,
}

#[derive(Clone, Default)]
pub struct Argument<'a> {
    /// The parameter that it names.
    pub key: Option<&'a str>,
    pub tokens: Tokens<'a>,
    pub value: Value,
    pub place: Option<Place>,
}

pub struct Call<'a> {
    pub name: &'a str,
    /// What stands before `.` or `::`.
    pub path: Tokens<'a>,
    pub receiver: Option<Argument<'a>>,
    pub generics: Vec<Argument<'a>>,
    pub arguments: Vec<Argument<'a>>,
    pub usage: Use,
}

impl<'a> Call<'a> {
    pub fn new(name: &'a str, arguments: Vec<Argument<'a>>) -> Self {
        Self {
            name,
            path: &[],
            receiver: None,
            generics: Vec::new(),
            arguments,
            usage: Use::Operand,
        }
    }

    /// The receiver and the arguments.
    pub fn all(&self) -> impl Iterator<Item = &Argument<'a>> {
        self.receiver.iter().chain(&self.arguments)
    }
}

/// A callee's path, whether that is a receiver, its name, and its template's arguments.
fn callee<'a>(tokens: Tokens<'a>) -> Option<(Tokens<'a>, bool, &'a Token<'a>, Tokens<'a>)> {
    let (tokens, generics): (Tokens, Tokens) = match last_group(tokens) {
        Some((before, "<", generics)) => (before, generics),
        // GLSL's `float[4](...)`.
        Some((before @ [kind], "[", _)) if words::is_conversion(kind.text) => (before, &[]),
        _ => (tokens, &[]),
    };
    match &tokens[..tokens.len() - usize::from(tokens.last()?.is_any("! ::"))] {
        [path @ .., mark, name] if mark.is_any(". -> ::") && name.is_word() => {
            Some((path, !mark.is("::"), name, generics))
        }
        [new @ .., name] if name.is_word() && new.iter().all(|new| new.is("new")) => {
            Some((&[], false, name, generics))
        }
        _ => None,
    }
}

impl<'a> Machine<'a> {
    pub(super) fn call(
        &mut self,
        tokens: Tokens<'a>,
        arguments: Tokens<'a>,
        usage: Use,
    ) -> Operand {
        if let Some(functor) = arguments
            .is_empty()
            .then(|| self.functor(tokens))
            .flatten()
            .filter(|_| usage != Use::Statement && usage != Use::Tail)
        {
            return functor.into();
        }
        let named = callee(tokens);
        let (path, is_method, name, generics) = named.unwrap_or((&[], false, &tokens[0], &[]));
        if named.is_none() && !matches!(last_group(tokens), Some((_, "(" | "{", _))) {
            self.check_for_comparators(arguments, false);
        }
        let is_held: bool = named.is_none() || path.is_empty() && self.variable(name).is_some();
        let held: Option<Value> = is_held
            .then(|| self.value(if named.is_none() { tokens } else { std::slice::from_ref(name) }));
        let mut definitions: Vec<usize> = if is_held {
            Vec::new()
        } else {
            self.definitions(name, path, Some(items(arguments).len()))
        };
        // `a.min(b)` and `v.swap(0, 1)` are not the file's functions of those names.
        definitions.retain(|&own| {
            !is_method || self.definition(own).is_method() || name.dialect == Dialect::Python
        });
        if definitions.is_empty() && !is_held && name.is_any(words::CHECKS) {
            self.check_for_comparators(arguments, true);
            return Operand::default();
        }
        let has_receiver: bool =
            is_method && !path.last().is_some_and(|last| last.is_any(words::LIBRARIES));
        let receiver: Option<Argument> = has_receiver.then(|| {
            self.argument(path, if usage == Use::Operand { usage } else { Use::Assigned })
        });
        let mut generic = |item: Tokens<'a>| match self.functor(item) {
            Some(value) => Argument { value, tokens: item, ..Argument::default() },
            None => Argument {
                tokens: item,
                ..self.argument(if item.len() == 1 { item } else { &[] }, Use::Operand)
            },
        };
        let generics: Vec<Argument> = items(generics).into_iter().map(&mut generic).collect();
        let arguments: Vec<Argument> =
            items(arguments).into_iter().map(|item| self.argument(item, Use::Operand)).collect();
        let call: Call = Call { name: name.text, path, receiver, generics, arguments, usage };
        // A member or a global may be a functor too.
        let is_global: bool = definitions.is_empty()
            && path.is_empty()
            && self.program.globals.contains_key(name.text);
        match held.or_else(|| is_global.then(|| self.global(name).value)) {
            Some(held) => self.apply(&held, &call).into(),
            None if definitions.is_empty() => {
                self.library(&call).unwrap_or_else(|| self.foreign(&call, call.name).into())
            }
            None => self.defined(&call, &definitions).into(),
        }
    }

    /// Calls a value.
    pub(super) fn apply(&mut self, held: &Value, call: &Call<'a>) -> Value {
        match (held, &call.arguments[..]) {
            (&Value::Function(index), _) => {
                self.defined(call, &self.overloads(index, call.arguments.len()))
            }
            (&Value::Order(operator), [a, b]) => {
                self.operate(operator, a.value.clone(), b.value.clone())
            }
            _ => self.given(held, call),
        }
    }

    /// An infix operator, which the file may define for a type that the entry names.
    pub(super) fn operate(&mut self, operator: &'a str, a: Value, b: Value) -> Value {
        let is_whole = |value: &Value| {
            value.id().is_some_and(|id| {
                self.symbols.place_of(id).is_none_or(|at| at.is_variable() || at.is_element())
            })
        };
        let applies = |&&index: &&usize| {
            self.operators.contains(&index)
                && !self.is_running(index)
                && is_whole(&a)
                && is_whole(&b)
        };
        let Some(&index) = self.program.named.get(operator).into_iter().flatten().find(applies)
        else {
            return self.binary(operator, &a, &b);
        };
        let mut call: Call = Call::new(
            operator,
            [a, b].map(|value| Argument { value, ..Argument::default() }).into(),
        );
        call.receiver = self.definition(index).function.takes(1).then(|| call.arguments.remove(0));
        self.defined(&call, &[index])
    }

    pub(super) fn argument(&mut self, tokens: Tokens<'a>, usage: Use) -> Argument<'a> {
        let (key, tokens): (Option<&str>, Tokens) = match tokens {
            [key, mark, rest @ ..] if mark.is("=") && key.dialect == Dialect::Python => {
                (Some(key.text), rest)
            }
            [dot, key, _, port @ .., _] if dot.is(".") && dot.dialect == Dialect::Verilog => {
                (Some(key.text), port)
            }
            _ => (None, tokens),
        };
        let Operand { value, place } = self.operand(tokens, usage);
        Argument { key, tokens, value, place }
    }

    pub(super) fn closure(&mut self, function: Function<'a>) -> Value {
        let parent: Option<usize> = self.frame().definition;
        self.closures.push(Definition { function, parent, owner: "" });
        Value::Function(self.program.definitions.len() + self.closures.len() - 1)
    }

    pub(super) fn definition(&self, index: usize) -> Definition<'a> {
        let all: &[Definition] = &self.program.definitions;
        all.get(index).copied().unwrap_or_else(|| self.closures[index - all.len()])
    }

    /// The definitions that a name may mean: the latest one in a running function, or else all
    /// outside functions that fit the path and take so many arguments.
    pub(super) fn definitions(
        &self,
        name: &Token,
        path: Tokens,
        count: Option<usize>,
    ) -> Vec<usize> {
        let mut all: Vec<usize> = self.program.named.get(name.text).cloned().unwrap_or_default();
        self.fuel.burn(8 * all.len());
        let of = |index: &usize| &self.program.definitions[*index];
        let mut nested =
            all.iter().filter(|own| of(own).parent.is_some_and(|own| self.is_running(own)));
        if let Some(&index) =
            nested.clone().rfind(|own| of(own).function.name.line <= name.line).or(nested.next())
        {
            return vec![index];
        }
        let is_named = |own: &usize| path.iter().any(|word| word.is(of(own).owner));
        let is_library: bool = path.last().is_some_and(|last| last.is_any(words::LIBRARIES));
        all.retain(|own| {
            of(own).parent.is_none()
                && of(own).function.name.dialect == name.dialect
                && (!is_library || is_named(own))
        });
        let fits = |own: &usize| count.is_none_or(|count| of(own).function.takes(count));
        for is_better in [&is_named as &dyn Fn(&usize) -> bool, &fits] {
            if all.iter().any(is_better) {
                all.retain(is_better);
            }
        }
        all
    }

    /// The definitions of the same name as this one, in the same type, that take so many arguments.
    fn overloads(&self, index: usize, count: usize) -> Vec<usize> {
        let Definition { function, parent, owner } = self.definition(index);
        let mut all: Vec<usize> = self.definitions(function.name, &[], Some(count));
        all.retain(|&own| self.definition(own).owner == owner);
        if parent.is_some() || index >= self.program.definitions.len() || all.is_empty() {
            vec![index]
        } else {
            all
        }
    }

    fn is_running(&self, definition: usize) -> bool {
        self.frames.iter().any(|frame| frame.definition == Some(definition))
    }

    /// Types are not known, so every overload is run, as an arm of a branch.
    pub(super) fn defined(&mut self, call: &Call<'a>, definitions: &[usize]) -> Value {
        self.uses.insert(call.name);
        let others: Vec<usize> =
            definitions.iter().copied().filter(|&own| !self.is_running(own)).collect();
        match others[..] {
            [only] => self.enter(call, only),
            [first, ref rest @ ..] if rest.len() < MAX_OVERLOADS => {
                let condition: Condition = Condition::Unknown(
                    self.symbols.made(How::Operator(call.name), &[Value::Number(first as i64)]),
                );
                self.asked = &[];
                let flow: Flow =
                    self.fork(condition, "one of several definitions", |machine, is_first| {
                        Flow::Next(if is_first {
                            machine.enter(call, first)
                        } else {
                            machine.defined(call, rest)
                        })
                    });
                self.result_of(flow)
            }
            _ => self.opaque(call, How::Unread),
        }
    }

    fn enter(&mut self, call: &Call<'a>, index: usize) -> Value {
        let (definition, site): (Definition, Site) = (self.definition(index), self.symbols.site);
        let Definition { function, parent, .. } = definition;
        self.fuel.burn(function.parameters.len() + function.generics.len() + 20);
        // What is defined outside functions sees the variables of the statements around it.
        let outer: Option<usize> = self.frames.iter().rposition(|frame| frame.definition == parent);
        let receiver: Option<Value> = call
            .receiver
            .as_ref()
            .filter(|own| !own.tokens.first().is_some_and(|this| this.is("this")))
            .map(|own| self.referent(&own.value));
        let this: Option<Id> = receiver
            .and_then(|own| own.id())
            .or(self.frame().this)
            .filter(|_| definition.is_method() || parent.is_some());
        self.frames.push(Frame {
            definition: Some(index),
            name: function.name.text,
            body: function.body,
            outer,
            this,
            ..Frame::default()
        });
        let result: Value = self.scoped(|machine| {
            for name in function.body.iter().filter(|name| function.copies(name)) {
                if let Some(place) =
                    machine.variable(name).filter(|_| machine.own_variable(name.text).is_none())
                {
                    let (copied, name): (Operand, Tokens) =
                        (machine.load(place), std::slice::from_ref(name));
                    machine.declare(name, &[], Some(copied));
                }
            }
            machine.bind(function.generics, &call.generics);
            machine.bind(function.receiver, call.receiver.as_slice());
            machine.bind(function.parameters, &call.arguments);
            let result: Value = machine.run_body(&function);
            if result == Value::Nothing {
                machine.note_lost_work(&function, call);
            }
            result
        });
        self.frames.pop();
        self.symbols.site = site;
        result
    }

    /// Notes a helper that gives nothing back, though it has changed its own copies of two arguments.
    fn note_lost_work(&mut self, function: &Function<'a>, call: &Call<'a>) {
        let mut changed: Vec<String> = Vec::new();
        for (parameter, argument) in items(function.parameters).into_iter().zip(&call.arguments) {
            let Some(name) = function::declared(parameter) else { continue };
            let Some(place) =
                self.own_variable(name.text).filter(|&own| Some(own) != argument.place)
            else {
                continue;
            };
            let value: Value = self.peek(place);
            let is_copy: bool = value
                .id()
                .is_some_and(|id| self.symbols.get(id).is_copied && !self.cells_of(id).is_empty());
            changed.extend(std::iter::repeat_n(
                quoted(name.text),
                (1 + usize::from(is_copy)) * usize::from(value != argument.value),
            ));
        }
        if changed.len() > 1 {
            changed.dedup();
            self.slip(
                function.name.line,
                format!("{} changes only a copy of {}", quoted(call.name), changed.join(" and ")),
            );
        }
    }

    /// Only in Rust, and in a closure without braces, is the last expression the result.
    pub(super) fn run_body(&mut self, function: &Function<'a>) -> Value {
        let has_tail: bool =
            !self.is_loose && function.name.dialect == Dialect::Rust || !function.last.is("}");
        match self.run(function.body) {
            Flow::Next(_) if !has_tail => Value::Nothing,
            Flow::Next(value) => (value, self.returned = self.symbols.site).0,
            flow => self.result_of(flow),
        }
    }
}
