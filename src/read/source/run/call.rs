//! Calls of what the file defines: functions, methods, closures, functors and operators.

use super::*;

/// What is done with the value of a call.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Use {
    Statement,
    /// It ends a block without a semicolon, so it may be either a statement or a value.
    Tail,
    Assigned,
    /// It is assigned to two places.
    Pair,
    #[default]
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

#[derive(Default)]
pub struct Call<'a> {
    pub name: &'a str,
    /// What stands before `.` or `::`.
    pub path: Tokens<'a>,
    pub receiver: Option<Argument<'a>>,
    pub generics: Vec<Argument<'a>>,
    pub arguments: Vec<Argument<'a>>,
    pub usage: Use,
}

impl Argument<'_> {
    pub fn operand(&self) -> Operand {
        Operand { value: self.value.clone(), place: self.place }
    }
}

impl<'a> Call<'a> {
    pub fn on(values: [Value; 2]) -> Self {
        let arguments = values.map(|value| Argument { value, ..Argument::default() });
        Self { arguments: arguments.into(), ..Self::default() }
    }
    /// The receiver and the arguments.
    pub fn all(&self) -> impl Iterator<Item = &Argument<'a>> {
        self.receiver.iter().chain(&self.arguments)
    }

    /// Whether it may be made for its effect, and not for its value.
    pub fn may_act(&self) -> bool {
        matches!(self.usage, Use::Statement | Use::Tail)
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
    let (name, before) = tokens[..tokens.len() - usize::from(ends(tokens, "! ::"))].split_last()?;
    match before {
        _ if !name.is_word() => None,
        [path @ .., mark] if mark.is_any(". -> ::") => Some((path, !mark.is("::"), name, generics)),
        _ => before.iter().all(|new| new.is("new")).then_some((&[], false, name, generics)),
    }
}

impl<'a> Machine<'a> {
    pub fn call(&mut self, tokens: Tokens<'a>, given: Tokens<'a>, usage: Use) -> Operand {
        let mut call: Call = Call { usage, ..Call::default() };
        let constructs: bool = given.is_empty() && !call.may_act();
        if constructs && let Some(functor) = self.functor(tokens) {
            return functor.into();
        }
        let named = callee(tokens);
        let (path, is_method, name, generics) = named.unwrap_or((&[], false, &tokens[0], &[]));
        if named.is_none() && !matches!(last_group(tokens), Some((_, "(" | "{", _))) {
            self.check_for_comparators(given, false);
        }
        let is_held: bool = named.is_none() || path.is_empty() && self.variable(name).is_some();
        let called: Tokens = if named.is_some() { from_ref(name) } else { tokens };
        let held: Option<Value> = is_held.then(|| self.value(called));
        let mut definitions: Vec<usize> = self.definitions(name, path, Some(items(given).len()));
        // `a.min(b)` and `v.swap(0, 1)` are not the file's functions of those names.
        let takes_any: bool = !is_method || name.dialect == Python;
        definitions.retain(|&own| takes_any || self.definition(own).is_method());
        if definitions.is_empty() && !is_held && name.is_any(words::CHECKS) {
            self.check_for_comparators(given, true);
            return Operand::default();
        }
        (call.name, call.path) = (name.text, path);
        let chained: Use = if usage == Use::Operand { usage } else { Use::Assigned };
        let has_receiver: bool = is_method && !ends(path, words::LIBRARIES);
        call.receiver = has_receiver.then(|| self.argument(path, chained));
        for tokens in items(generics) {
            let atom: Tokens = if tokens.len() == 1 { tokens } else { &[] };
            let functor: Option<Operand> = self.functor(tokens).map(Operand::from);
            let plain = || self.operand(atom, Use::Operand);
            let Operand { value, place } = functor.unwrap_or_else(plain);
            call.generics.push(Argument { key: None, tokens, value, place });
        }
        call.arguments = self.arguments(given);
        // A member or a global may be a functor too.
        let is_global: bool = path.is_empty() && self.program.globals.contains_key(name.text);
        let global = || (is_global && definitions.is_empty()).then(|| self.global(name).value);
        match held.or_else(global) {
            Some(held) => self.apply(&held, &call).into(),
            None if !definitions.is_empty() => self.defined(&call, &definitions).into(),
            None => self.library(&call).unwrap_or_else(|| self.foreign(&call, call.name).into()),
        }
    }

    /// Calls a value.
    pub fn apply(&mut self, held: &Value, call: &Call<'a>) -> Value {
        match (held, &call.arguments[..]) {
            (&Value::Function(index), all) => self.defined(call, &self.overloads(index, all.len())),
            (&Value::Order(order), [a, b]) => self.operate(order, a.value.clone(), b.value.clone()),
            _ => self.given(held, call),
        }
    }

    /// An infix operator, which the file may define for a type that the entry names.
    pub fn operate(&mut self, name: &'a str, a: Value, b: Value) -> Value {
        let is_field = |at: Place| !at.is_variable() && !at.is_element();
        let is_whole = |id: Id| !self.place_of(id).is_some_and(is_field);
        let are_whole: bool = a.id().is_some_and(is_whole) && b.id().is_some_and(is_whole);
        let mut all = self.operators.iter().copied().filter(|&own| !self.is_running(own));
        let applies = |&own: &usize| are_whole && self.definition(own).function.name.is(name);
        let Some(index) = all.find(applies) else { return self.binary(name, &a, &b) };
        let mut call: Call = Call { name, ..Call::on([a, b]) };
        call.receiver = self.definition(index).function.takes(1).then(|| call.arguments.remove(0));
        self.defined(&call, &[index])
    }

    pub fn arguments(&mut self, tokens: Tokens<'a>) -> Vec<Argument<'a>> {
        items(tokens).into_iter().map(|item| self.argument(item, Use::Operand)).collect()
    }

    fn argument(&mut self, tokens: Tokens<'a>, usage: Use) -> Argument<'a> {
        let (key, tokens): (Option<&str>, Tokens) = match (texts(tokens), tokens) {
            ([key, "="], _) if is_dialect(tokens, Python) => (Some(key), &tokens[2..]),
            ([".", key], [_, _, _, port @ .., _]) if self.dialect == Verilog => (Some(key), port),
            _ => (None, tokens),
        };
        let Operand { value, place } = self.operand(tokens, usage);
        Argument { key, tokens, value, place }
    }

    pub fn closure(&mut self, function: Function<'a>) -> Value {
        let parent: Option<usize> = self.frame().definition;
        self.closures.push(Definition { function, parent, owner: "" });
        Value::Function(self.program.definitions.len() + self.closures.len() - 1)
    }

    fn definition(&self, index: usize) -> &Definition<'a> {
        let all: &[Definition] = &self.program.definitions;
        all.get(index).unwrap_or_else(|| &self.closures[index - all.len()])
    }

    /// The definitions that a name may mean: the latest one in a running function, or else all
    /// outside functions that fit the path and take so many arguments.
    pub fn definitions(&self, name: &Token, path: Tokens, count: Option<usize>) -> Vec<usize> {
        let mut all: Vec<usize> = self.program.named.get(name.text).cloned().unwrap_or_default();
        self.burn(8 * all.len());
        let of = |index: &usize| self.definition(*index);
        let is_nested = |own: &&usize| of(own).parent.is_some_and(|at| self.is_running(at));
        let is_above = |own: &&usize| is_nested(own) && of(own).function.name.line <= name.line;
        if let Some(&index) = all.iter().rfind(is_above).or(all.iter().find(is_nested)) {
            return vec![index];
        }
        let is_named = |own: &usize| has(path, of(own).owner);
        all.retain(|own| of(own).parent.is_none() && of(own).function.name.dialect == name.dialect);
        if ends(path, words::LIBRARIES) || all.iter().any(is_named) {
            all.retain(is_named);
        }
        let fits = |own: &usize| count.is_none_or(|count| of(own).function.takes(count));
        if all.iter().any(fits) { all.into_iter().filter(fits).collect() } else { all }
    }

    /// The definitions of the same name as this one, in the same type, that take so many arguments.
    fn overloads(&self, index: usize, count: usize) -> Vec<usize> {
        let &Definition { function, parent, owner } = self.definition(index);
        let mut all: Vec<usize> = self.definitions(function.name, &[], Some(count));
        all.retain(|&own| self.definition(own).owner == owner);
        let is_local: bool = parent.is_some() || index >= self.program.definitions.len();
        if is_local || all.is_empty() { vec![index] } else { all }
    }

    fn is_running(&self, definition: usize) -> bool {
        self.frames.iter().any(|frame| frame.definition == Some(definition))
    }

    /// Types are not known, so every overload is run, as an arm of a branch.
    pub fn defined(&mut self, call: &Call<'a>, definitions: &[usize]) -> Value {
        self.uses.insert(call.name);
        match Vec::from_iter(definitions.iter().copied().filter(|&own| !self.is_running(own)))[..] {
            [only] => self.enter(call, only),
            [first, ref rest @ ..] if rest.len() < MAX_OVERLOADS => {
                let how: How = How::Operator(call.name);
                let is_first: Condition = self.unknown_condition(how, &[Number(first as i64)]);
                let flow: Flow = self.fork(is_first, "one of several definitions", &|it, holds| {
                    Flow::Next(if holds { it.enter(call, first) } else { it.defined(call, rest) })
                });
                self.result_of(flow)
            }
            _ => self.opaque(call, How::Unread),
        }
    }

    fn enter(&mut self, call: &Call<'a>, index: usize) -> Value {
        let (&Definition { function, parent, .. }, site) = (self.definition(index), self.site);
        self.burn(function.parameters.len() + function.generics.len() + 20);
        // What is defined outside functions sees the variables of the statements around it.
        let outer: Option<usize> = self.frames.iter().rposition(|frame| frame.definition == parent);
        let receiver = call.receiver.iter().find(|own| !starts(own.tokens, "this"));
        let object: Option<Id> = receiver.and_then(|own| self.referent(&own.value).id());
        let has_this: bool = self.definition(index).is_method() || parent.is_some();
        let this: Option<Id> = object.or(self.frame().this).filter(|_| has_this);
        let (definition, name, body) = (Some(index), function.name.text, function.body);
        self.frames.push(Frame { definition, name, body, outer, this, ..Frame::default() });
        let result: Value = self.scoped(|machine| machine.run_call(&function, call));
        self.frames.pop();
        self.site = site;
        result
    }

    fn run_call(&mut self, function: &Function<'a>, call: &Call<'a>) -> Value {
        for name in function.body.iter().filter(|name| function.copies(name)) {
            if let (Some(place), None) = (self.variable(name), self.own_variable(name.text)) {
                let copied: Operand = self.load(place);
                self.declare(from_ref(name), &[], Some(copied));
            }
        }
        self.bind(function.generics, &call.generics);
        self.bind(function.receiver, call.receiver.as_slice());
        self.bind(function.parameters, &call.arguments);
        let result: Value = self.run_body(function);
        if result == Nothing {
            self.note_lost_work(function, call);
        }
        result
    }

    /// Notes a helper that gives nothing back, though it has changed its own copies of two arguments,
    /// or that of an array.
    fn note_lost_work(&mut self, function: &Function<'a>, call: &Call<'a>) {
        let (mut changed, mut has_array): (Vec<String>, bool) = Default::default();
        for (parameter, argument) in items(function.parameters).into_iter().zip(&call.arguments) {
            let name: &str = function::declared(parameter).map_or("", |name| name.text);
            let Some(place) = self.own_variable(name) else { continue };
            let value: Value = self.peek(place);
            if Some(place) != argument.place && value != argument.value {
                let is_copied: bool = value.id().is_some_and(|id| self.symbols[id].is_copied);
                has_array |= is_copied && self.has_cells(&value);
                changed.push(quoted(name));
            }
        }
        if changed.len() > 1 || has_array {
            let (name, changed): (String, String) = (quoted(call.name), changed.join(" and "));
            self.slip(function.name.line, format!("{name} changes only a copy of {changed}"));
        }
    }

    /// Only in Rust, and in a closure without braces, is the last expression the result.
    pub fn run_body(&mut self, function: &Function<'a>) -> Value {
        let is_rust: bool = !self.is_loose && function.name.dialect == Rust;
        let flow: Flow = self.run(function.body);
        match flow {
            Flow::Next(_) if !is_rust && function.last.is("}") => return Nothing,
            Flow::Next(_) => self.returned = self.site,
            _ => {}
        }
        self.result_of(flow)
    }
}
