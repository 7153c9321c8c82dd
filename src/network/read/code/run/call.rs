//! Calls of the functions that the file defines, which are run on their arguments.

use super::flow::Flow;
use super::memory::Origin;
use super::value::{Condition, Place, Value};
use super::{Frame, Machine, no_comparator};
use crate::network::read::code::function::{self, Function};
use crate::network::read::code::token::{
    Dialect, Token, Tokens, cut, inside, items, last_group, outer,
};
use crate::network::read::{names, quoted};

const LIBRARIES: &str =
    "std Math math np numpy mem ptr cmp hint ManuallyDrop Collections Integer Double Float";
const MAX_OVERLOADS: usize = 32;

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

#[derive(Clone)]
pub struct Argument<'a> {
    /// The parameter that it names.
    pub key: Option<&'a str>,
    pub tokens: Tokens<'a>,
    pub value: Value,
    pub place: Option<Place>,
}

pub struct Call<'a> {
    pub name: &'a Token<'a>,
    /// What stands before `.` or `::`.
    pub path: Tokens<'a>,
    pub receiver: Option<Argument<'a>>,
    pub generics: Vec<Argument<'a>>,
    pub arguments: Vec<Argument<'a>>,
    pub usage: Use,
}

/// A callee's path, whether that is a receiver, its name, and its template's arguments.
pub fn callee<'a>(tokens: Tokens<'a>) -> Option<(Tokens<'a>, bool, &'a Token<'a>, Tokens<'a>)> {
    let (mut tokens, generics) = match last_group(tokens) {
        Some((before, "<", generics)) => (before, generics),
        // GLSL's `float[4](...)`.
        Some((before @ [kind], "[", _))
            if kind.is_any("float int uint vec2 vec3 vec4 ivec2 uvec2") =>
        {
            (before, &[][..])
        }
        _ => (tokens, &[][..]),
    };
    if let [before @ .., mark] = tokens
        && mark.is_any("! ::")
    {
        tokens = before;
    }
    match tokens {
        [path @ .., mark, name] if mark.is_any(". -> ::") && name.is_word() => {
            Some((path, !mark.is("::"), name, generics))
        }
        [name] if name.is_word() => Some((&[], false, name, generics)),
        [new, name] if new.is("new") => Some((&[], false, name, generics)),
        _ => None,
    }
}

impl<'a> Machine<'a> {
    pub(super) fn call(&mut self, tokens: Tokens<'a>, arguments: Tokens<'a>, usage: Use) -> Value {
        let Some((path, is_method, name, generics)) = callee(tokens) else {
            self.unread(tokens);
            return self.unread(arguments);
        };
        let count = items(arguments).len();
        let held =
            self.variable(name).filter(|_| path.is_empty()).map(|place| self.memory.load(place));
        let is_library = path.last().is_some_and(|library| library.is_any(LIBRARIES));
        let mut definitions = match held {
            Some(Value::Function(definition)) => vec![definition],
            None if !is_library => self.definitions(name, Some(count)),
            _ => Vec::new(),
        };
        // `a.min(b)` and `v.swap(0, 1)` are not the file's functions of those names.
        let takes_receiver =
            |&index: &usize| !self.program.definitions[index].function.receiver.is_empty();
        if is_method && matches!(name.dialect, Dialect::Rust) {
            definitions.retain(takes_receiver);
        }
        // `is_less(a, b)` and `order.is_gt()` have values that count.
        let is_harmless =
            names::is_harmless(name.text) && !names::has(name.text, "less lt le gt ge greater");
        if definitions.is_empty() && held.is_none() && is_harmless {
            return Value::Unknown;
        }
        let chain = if usage == Use::Operand { usage } else { Use::Assigned };
        let receiver = (is_method && !is_library).then(|| self.argument(path, chain));
        let generics = items(generics)
            .into_iter()
            .filter(|item| item.len() == 1)
            .map(|item| self.argument(item, Use::Operand))
            .collect();
        let arguments =
            items(arguments).into_iter().map(|item| self.argument(item, Use::Operand)).collect();
        let call = Call { name, path, receiver, generics, arguments, usage };
        match definitions.is_empty() {
            true => self.undefined(&call, held),
            false => self.defined(&call, &definitions),
        }
    }

    /// Verilog's `order #(8) first (.a(x), .b(y), ...)`.
    pub(super) fn instance(&mut self, tokens: Tokens<'a>) -> Option<Value> {
        let ([name, between @ .., _], "(", ports) =
            last_group(tokens).filter(|_| tokens[0].dialect == Dialect::Verilog)?
        else {
            return None;
        };
        let definitions = self.definitions(name, None);
        if definitions.is_empty() {
            self.suspect(super::Error::at(
                self.line,
                format!("the module {} is not defined here", quoted(name.text)),
            ));
            self.is_suspect =
                names::may_move_values(name.text) || names::has(name.text, names::COMPARISON);
            return Some(Value::Unknown);
        }
        let mut connect = |tokens: Tokens<'a>| -> Vec<_> {
            let one = |item: Tokens<'a>| {
                let (key, tokens) = match item {
                    [dot, key, group @ ..] if dot.is(".") && !group.is_empty() => {
                        (Some(key.text), inside(group))
                    }
                    _ => (None, item),
                };
                // An output must not be read before it is driven.
                let place = self.place(tokens).filter(|place| {
                    !matches!(self.memory.cells.get(place), Some(Value::Number(_)))
                });
                Argument {
                    key,
                    tokens,
                    place,
                    value: if place.is_some() { Value::Unknown } else { self.value(tokens) },
                }
            };
            items(tokens).into_iter().map(one).collect()
        };
        let generics =
            connect(between.get(1..).filter(|group| !group.is_empty()).map_or(&[][..], inside));
        let call = Call {
            name,
            path: &[],
            receiver: None,
            generics,
            arguments: connect(ports),
            usage: Use::Operand,
        };
        Some(self.defined(&call, &definitions))
    }

    fn argument(&mut self, tokens: Tokens<'a>, usage: Use) -> Argument<'a> {
        let (key, tokens) = match tokens {
            [key, mark, rest @ ..] if mark.is("=") && key.dialect == Dialect::Python => {
                (Some(key.text), rest)
            }
            [mode, rest @ ..]
                if mode.is_any("ref out") && rest.first().is_some_and(Token::is_word) =>
            {
                (None, rest)
            }
            _ => (None, tokens),
        };
        // Only what cannot have effects is looked at twice.
        let is_plain = tokens.len() < 32
            && !tokens.iter().any(|token| token.is_any("++ -- ="))
            && outer(tokens)
                .all(|at| !tokens[at].is("(") || at == 0 || tokens[at - 1].is_any("at * >"));
        let value = self.evaluate(tokens, usage);
        let place = (is_plain && value.target().is_some()
            || matches!(tokens, [name] if self.variable(name).is_some()))
        .then(|| self.place(tokens))
        .flatten();
        Argument { key, tokens, value, place }
    }

    /// The definitions that a name may mean: the latest one in a running function, or else all
    /// outside functions that take so many arguments.
    pub(super) fn definitions(&self, name: &Token, count: Option<usize>) -> Vec<usize> {
        let Some(all) = self.program.named.get(name.text) else { return Vec::new() };
        self.fuel.burn(all.len());
        let is_running = |parent| self.frames.iter().any(|frame| frame.definition == Some(parent));
        let of = |index: &usize| &self.program.definitions[*index];
        let mut nested = all.iter().filter(|index| of(index).parent.is_some_and(is_running));
        if let Some(&index) = nested
            .clone()
            .rfind(|index| of(index).function.name.line <= name.line)
            .or(nested.next())
        {
            return vec![index];
        }
        let fits = |index: &&usize| {
            let parameters = items(of(index).function.parameters);
            let needed = parameters
                .iter()
                .filter(|own| {
                    cut(own, "=").1.is_none() && !matches!(own, [void] if void.is("void"))
                })
                .count();
            count.is_none_or(|count| (needed..=parameters.len()).contains(&count))
        };
        let global = all.iter().filter(|index| {
            of(index).parent.is_none() && of(index).function.name.dialect == name.dialect
        });
        let fitting: Vec<_> = global.clone().filter(fits).copied().collect();
        match (name.dialect, fitting.last()) {
            (Dialect::Python, Some(&last))
                if of(&last).function.receiver.is_empty() && fitting.len() == 1 =>
            {
                vec![last]
            }
            (_, None) => global.copied().collect(),
            _ => fitting,
        }
    }

    /// Types are not known, so every overload is run, and they must all do the same.
    pub(super) fn defined(&mut self, call: &Call<'a>, definitions: &[usize]) -> Value {
        self.called.insert(call.name.text);
        let gates = self.memory.gates.len();
        let is_running =
            |index: &usize| self.frames.iter().any(|frame| frame.definition == Some(*index));
        let others: Vec<_> =
            definitions.iter().copied().filter(|index| !is_running(index)).collect();
        let result = match others[..] {
            [only] => self.enter(call, only),
            [first, ref rest @ ..] if rest.len() < MAX_OVERLOADS => {
                let (mut result, stores) = self.attempt(|machine| machine.enter(call, first));
                for &other in rest {
                    let (other_result, other_stores) =
                        self.attempt(|machine| machine.enter(call, other));
                    let lasting = |stores: &[(Place, Value)]| {
                        Vec::from_iter(
                            stores
                                .iter()
                                .filter(|(place, _)| {
                                    self.memory.get(place.base).origin != Origin::Other
                                        || place.is_variable()
                                })
                                .cloned(),
                        )
                    };
                    if lasting(&stores) != lasting(&other_stores) || other_result != result {
                        self.refuse(format!(
                            "{} has several definitions, which differ",
                            quoted(call.name.text)
                        ));
                        result = Value::Unknown;
                    }
                }
                self.merge(Condition::Known(true), stores, Vec::new());
                result
            }
            _ => self.opaque(call, true),
        };
        let is_called_as_comparator = matches!(call.usage, Use::Statement | Use::Tail | Use::Pair)
            && self.frames.len() == 1
            && self.guards.is_empty()
            && (names::is_comparator(call.name.text)
                || names::has(call.name.text, names::COMPARISON));
        if gates == self.memory.gates.len()
            && is_called_as_comparator
            && self.has_fixed_positions(call)
        {
            self.suspect(no_comparator(call.name.text, self.line));
        }
        result
    }

    fn enter(&mut self, call: &Call<'a>, index: usize) -> Value {
        let definition = &self.program.definitions[index];
        let (function, scope) = (&definition.function, self.memory.enter());
        self.fuel.burn(function.parameters.len() + function.generics.len() + 20);
        let outer = definition.parent.and_then(|parent| {
            self.frames.iter().rposition(|frame| frame.definition == Some(parent))
        });
        // What is defined outside functions sees the variables of the statements around it.
        let outer = outer.or(self.frames[0].definition.is_none().then_some(0));
        self.frames.push(Frame { definition: Some(index), name: function.name.text, outer });
        self.bind(function.generics, &call.generics, function);
        self.bind(function.receiver, call.receiver.as_slice(), function);
        self.bind(function.parameters, &call.arguments, function);
        let result = self.run_body(function);
        self.frames.pop();
        self.memory.leave(scope);
        result
    }

    /// Only in Rust, and in a closure without braces, is the last expression the result.
    pub(super) fn run_body(&mut self, function: &Function<'a>) -> Value {
        let has_tail = function.name.dialect == Dialect::Rust || !function.last.is("}");
        match self.run(function.body) {
            Flow::Next(_) if !has_tail => Value::Unknown,
            flow => self.result_of(flow),
        }
    }

    fn bind(
        &mut self,
        parameters: Tokens<'a>,
        arguments: &[Argument<'a>],
        function: &Function<'a>,
    ) {
        for (at, parameter) in items(parameters).into_iter().enumerate() {
            let Some(name) = function::declared(parameter) else { continue };
            self.fuel.burn(arguments.len());
            let named = arguments.iter().find(|argument| argument.key == Some(name.text));
            let Some(argument) =
                named.or(arguments.get(at).filter(|argument| argument.key.is_none()))
            else {
                let default = cut(parameter, "=").1.map(|default| self.value(default));
                self.declare(parameter, default, None);
                continue;
            };
            match argument.place {
                Some(place) if function::is_reference(parameter) => {
                    self.declare(parameter, None, Some(place))
                }
                _ if function::is_copy(parameter) && argument.value.target().is_some() => {
                    let (name, function) = (quoted(name.text), quoted(function.name.text));
                    self.doubt(format!(
                        "{function} works on {name}, which is only a copy of the array"
                    ));
                    self.declare(parameter, Some(argument.value.clone()), None);
                }
                _ => self.declare(parameter, Some(argument.value.clone()), None),
            }
        }
    }

    /// Gives each parameter of the outermost function a symbol, or the number that is its default.
    pub(super) fn bind_symbols(&mut self, function: &Function<'a>) {
        let all = [function.generics, function.receiver, function.parameters];
        for (part, parameter) in all
            .into_iter()
            .enumerate()
            .flat_map(|(part, tokens)| items(tokens).into_iter().map(move |item| (part, item)))
        {
            let Some(name) = function::declared(parameter) else { continue };
            let default = match cut(parameter, "=").1 {
                Some(default)
                    if part == 0 && name.dialect != Dialect::Verilog && default.len() > 1 =>
                {
                    None
                }
                Some(default) => Some(self.value(default)),
                None => idle_level(name).map(Value::Number),
            };
            let place = self.memory.declare(name.text, 0, None);
            match default {
                Some(known @ (Value::Number(_) | Value::Function(_))) => {
                    self.memory.store(place, known, self.line)
                }
                _ if part == 2 => self.parameters.push((name.text, place)),
                _ => {}
            }
            self.measure(place, parameter, true);
            if part == 2 && parameter.iter().any(|token| token.is_any("* [ vector array list")) {
                self.foreign.arrays.push(place);
            }
        }
    }
}

/// The level at which a module's reset and enable let it work.
fn idle_level(port: &Token) -> Option<i64> {
    let is_low = names::has(port.text, "n rstn resetn nrst aresetn");
    match () {
        () if port.dialect != Dialect::Verilog => None,
        () if names::has(port.text, "rst reset rstn resetn nrst aresetn") => Some(is_low.into()),
        () => names::has(port.text, "en ena enable").then_some((!is_low).into()),
    }
}
