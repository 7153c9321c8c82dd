//! Calls of the functions that the file defines, which are run on their arguments.

use super::flow::Flow;
use super::memory::Origin;
use super::value::{Condition, Place, Value};
use super::{Frame, Machine, no_comparator};
use crate::read::source::function::Function;
use crate::read::source::token::{Dialect, Token, Tokens, items, last_group, outer};
use crate::read::{names, quoted};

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
            if arguments.windows(2).any(|two| two[1].is("(") && names::is_comparator(two[0].text)) {
                self.pass_over(arguments);
            }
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
        self.fuel.burn(8 * all.len());
        let of = |index: &usize| &self.program.definitions[*index];
        let mut nested =
            all.iter().filter(|index| of(index).parent.is_some_and(|own| self.is_running(own)));
        let latest = nested.clone().rfind(|index| of(index).function.name.line <= name.line);
        if let Some(&index) = latest.or(nested.next()) {
            return vec![index];
        }
        let is_global = |index: &usize| {
            of(index).parent.is_none() && of(index).function.name.dialect == name.dialect
        };
        let fits = |index: &usize| count.is_none_or(|count| of(index).function.takes(count));
        let global = all.iter().copied().filter(is_global);
        let fitting: Vec<_> = global.clone().filter(fits).collect();
        if fitting.is_empty() { global.collect() } else { fitting }
    }

    fn is_running(&self, definition: usize) -> bool {
        self.frames.iter().any(|frame| frame.definition == Some(definition))
    }

    pub(super) fn defined(&mut self, call: &Call<'a>, definitions: &[usize]) -> Value {
        self.called.insert(call.name.text);
        let gates = self.memory.gates.len();
        let others: Vec<_> =
            definitions.iter().copied().filter(|&own| !self.is_running(own)).collect();
        let result = match others[..] {
            [only] => self.enter(call, only),
            [first, ref rest @ ..] if rest.len() < MAX_OVERLOADS => {
                self.overloaded(call, first, rest)
            }
            _ => self.opaque(call, true),
        };
        let name = call.name.text;
        if gates == self.memory.gates.len()
            && matches!(call.usage, Use::Statement | Use::Tail | Use::Pair)
            && self.frames.len() == 1
            && self.guards.is_empty()
            && (names::is_comparator(name) || names::has(name, names::COMPARISON))
            && self.has_fixed_positions(call)
        {
            self.suspect(no_comparator(name, self.line));
        }
        result
    }

    /// Types are not known, so every overload is run, and they must all do the same.
    fn overloaded(&mut self, call: &Call<'a>, first: usize, rest: &[usize]) -> Value {
        let older = self.memory.symbols.len();
        let effect = |machine: &mut Self, index| {
            let (result, mut stores) = machine.attempt(|machine| machine.enter(call, index));
            // An array that it has made is its own.
            let is_own = |place: &Place| {
                place.base as usize >= older
                    && machine.memory.get(place.base).origin == Origin::Other
            };
            stores.retain(|(place, _)| !is_own(place));
            (result, stores)
        };
        let expected = effect(self, first);
        if rest.iter().any(|&other| effect(self, other) != expected) {
            self.refuse(format!(
                "{} has several definitions, which differ",
                quoted(call.name.text)
            ));
        }
        self.merge(Condition::Known(true), expected.1, Vec::new());
        expected.0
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
}
