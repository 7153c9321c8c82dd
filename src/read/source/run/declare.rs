//! Declarations and parameters, and whether what they are given is shared or copied.

use super::Machine;
use super::assign::parts;
use super::call::{Argument, Use};
use super::symbols::{How, Origin, Symbol};
use super::value::{Id, NONE, Operand, Place, Site, Value};
use crate::read::draft::Width;
use crate::read::quoted;
use crate::read::source::function::{self, Function};
use crate::read::source::token::{Dialect, Token, Tokens, cut, items, last_group, outer};
use crate::read::source::{types, words};

impl<'a> Machine<'a> {
    /// Gives a name to a place, or to a new variable.
    pub(super) fn name(&mut self, name: &'a str, place: Option<Place>) -> Place {
        let place: Place = place.unwrap_or_else(|| self.new_variable(name, self.frames.len() == 1));
        self.frame().variables.entry(name).or_default().push(place);
        self.frame().declared.push(name);
        place
    }

    fn new_variable(&mut self, name: &'a str, is_named: bool) -> Place {
        self.memory.variables += 1;
        let place: Place = Place::new(NONE, self.memory.variables);
        self.memory.names.extend(is_named.then_some((place, name)));
        place
    }

    pub(super) fn own_variable(&self, name: &str) -> Option<Place> {
        self.frames.last()?.variables.get(name)?.last().copied()
    }

    pub(super) fn variable(&self, name: &Token) -> Option<Place> {
        let mut visible =
            std::iter::successors(self.frames.last(), |frame| self.frames.get(frame.outer?));
        visible.find_map(|frame| frame.variables.get(name.text)?.last().copied())
    }

    /// Runs something in a scope of its own.
    pub(super) fn scoped<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let (declared, older): (usize, i64) = (self.frame().declared.len(), self.memory.variables);
        let result: T = run(self);
        for name in self.frame().declared.split_off(declared) {
            let place: Option<Place> = self.frame().variables.get_mut(name).and_then(Vec::pop);
            if let Some(place) = place.filter(|at| {
                at.is_variable() && at.index > older && !self.memory.shared.contains(at)
            }) {
                self.memory.cells.remove(&place);
                self.memory.types.remove(&place);
            }
        }
        result
    }

    /// A member of the object whose method is running.
    pub(super) fn this_field(&mut self, name: &'a Token<'a>) -> Option<Operand> {
        let this: Id =
            self.frame().this.filter(|_| self.program.members.contains_key(name.text))?;
        let place: Place = self.field(this, name.text);
        Some(self.load(place))
    }

    /// A variable that no running function declares.
    pub(super) fn global(&mut self, name: &'a Token<'a>) -> Operand {
        if let Some(field) = self.this_field(name) {
            return field;
        } else if let Some(&place) = self.globals.get(name.text) {
            return self.load(place);
        } else if name.dialect == Dialect::Verilog {
            let wire: Tokens = std::slice::from_ref(name);
            return self
                .declare(wire, wire, None)
                .map_or_else(Operand::default, |place| self.load(place));
        }
        let (place, site): (Place, Site) = (self.new_variable(name.text, true), self.symbols.site);
        self.globals.insert(name.text, place);
        self.memory.shared.insert(place);
        self.uses.insert(name.text);
        if let Some(&Some((declaration, value))) = self.program.globals.get(name.text) {
            // It has had its value since before any branch.
            self.symbols.site.fork = None;
            let value: Option<Value> = value.map(|value| self.value(value));
            self.fill(place, declaration, declaration, value);
            self.symbols.site = site;
        }
        self.load(place)
    }

    /// `int a = x, b, &c = y`, or `let (a, b) = ...`.
    pub(super) fn declaration(&mut self, tokens: Tokens<'a>) {
        let is_go: bool = tokens[0].dialect == Dialect::Go;
        let all: Vec<Tokens> = if is_go { vec![&tokens[1..]] } else { items(tokens) };
        let kind: Tokens = cut(all[0], "=").0;
        for item in all {
            match (cut(item, "="), last_group(item)) {
                ((target, Some(source)), _) => {
                    let pattern: Tokens = cut(target, ":").0;
                    let mut source: Operand = self.source(pattern, source);
                    // A reference to what `min` returns is one to its argument, which may change.
                    let is_compared: bool =
                        source.value.id().is_some_and(|id| self.symbols.get(id).is_compared);
                    if is_compared
                        && source.place.is_none()
                        && target.iter().any(|mark| mark.is("&") && mark.dialect == Dialect::C)
                    {
                        source = self.made(How::Unread, &[source.value]).into();
                    }
                    match parts(pattern) {
                        Some(_) => _ = self.assign(pattern, &tokens[0].with(":="), source),
                        None => _ = self.declare(target, kind, Some(source)),
                    }
                }
                (_, Some((target @ [.., name], open @ ("(" | "{"), inner))) if name.is_word() => {
                    if inner.is_empty() && open == "("
                        || items(inner).iter().any(|own| function::is_declaration(own))
                    {
                        continue;
                    }
                    let values: Vec<Value> =
                        items(inner).iter().map(|own| self.value(own)).collect();
                    let value: Value = self.constructed(target, open == "{", values, item);
                    self.declare(target, kind, Some(value.into()));
                }
                _ => _ = self.declare(item, kind, None),
            }
        }
    }

    /// What `T name(a, b)` or `T name{a, b}` holds.
    fn constructed(
        &mut self,
        target: Tokens<'a>,
        is_list: bool,
        values: Vec<Value>,
        all: Tokens<'a>,
    ) -> Value {
        let is_container: bool = types::is_container(target, &self.program);
        match &values[..] {
            [] => self.functor(target).unwrap_or_else(|| Value::symbol(self.blank(None))),
            [one] if !is_container || self.length(one).is_some() => one.clone(),
            _ if is_list => self.list(values),
            [Value::Number(length), ..] if is_container => Value::symbol(self.blank(Some(*length))),
            [_] => self.copy(&values[0]),
            [first, last] if is_container => {
                let count: Option<i64> = self.distance(first, last);
                let slice: Value =
                    count.map_or(first.clone(), |count| Value::Slice(self.start(first), count));
                self.copy(&slice)
            }
            _ => self.unread(all),
        }
    }

    /// Declares a variable of the type in `kind`.
    pub(super) fn declare(
        &mut self,
        declaration: Tokens<'a>,
        kind: Tokens<'a>,
        given: Option<Operand>,
    ) -> Option<Place> {
        let name: &Token = function::declared(declaration)?;
        let is_reference: bool = types::is_reference(declaration, &self.program);
        let alias: Option<Place> =
            given.as_ref().and_then(|given| given.place).filter(|_| is_reference);
        // Verilog may declare a port twice.
        let port: Option<Place> =
            self.own_variable(name.text).filter(|_| name.dialect == Dialect::Verilog);
        let place: Place = port.unwrap_or_else(|| self.name(name.text, alias));
        if self.frames.len() == 1 && (self.is_loose || kind.iter().any(|word| word.is("output"))) {
            self.memory.shared.insert(place);
        }
        let value: Option<Value> = match given {
            Some(_) if alias.is_some() && declaration[0].is("out") => {
                self.slip(
                    name.line,
                    format!("{} is `out`, so it comes without a value", quoted(name.text)),
                );
                Some(Value::symbol(self.blank(None)))
            }
            Some(_) if alias.is_some() => return self.add_type(place, kind),
            None if port.is_some() => return self.add_type(place, kind),
            given => given.map(|given| self.passed(given, declaration)),
        };
        self.fill(place, declaration, kind, value);
        Some(place)
    }

    fn fill(
        &mut self,
        place: Place,
        declaration: Tokens<'a>,
        kind: Tokens<'a>,
        value: Option<Value>,
    ) {
        self.add_type(place, kind);
        let value: Value =
            value.or_else(|| self.functor(kind)).unwrap_or_else(|| Value::symbol(self.blank(None)));
        if let Some(id) = value.id().filter(|&id| self.symbols.get(id).origin == Origin::Blank) {
            let is_shared: bool = self.memory.shared.contains(&place);
            let symbol: &mut Symbol = self.symbols.get_mut(id);
            symbol.is_local &= !is_shared;
            if symbol.seat.is_none() {
                symbol.seat = Some(place);
                self.shape(declaration, &value, false);
            }
        }
        self.put(place, value, &declaration[0].with("="));
    }

    /// A value as a variable of this declaration gets it: a copy, if it is an array that is a value.
    pub(super) fn passed(&mut self, given: Operand, declaration: Tokens<'a>) -> Value {
        let is_slice: bool = matches!(given.value, Value::Slice(..) | Value::Address(_))
            && self.dialect == Some(Dialect::Python);
        let Some(id) = given
            .value
            .id()
            .filter(|_| given.place.is_some() && !types::is_pointer(declaration, &self.program))
        else {
            return if is_slice { self.copy(&given.value) } else { given.value };
        };
        let written: Vec<&Token> =
            types::written_fields(declaration, self.frame().body, &self.program);
        if !self.symbols.get(id).is_copied
            && !types::is_container(declaration, &self.program)
            && written.is_empty()
        {
            return given.value;
        }
        let (copy, program) = (self.copy(&given.value), self.program.clone());
        for name in written.into_iter().filter(|name| program.is_array_member(name.text)) {
            let place: Place = self.field(copy.id().unwrap_or(NONE), name.text);
            let array: Value = self.peek(place);
            let array: Value = self.copy(&array);
            self.memory.cells.insert(place, array);
        }
        copy
    }

    /// Notes the length that a declaration gives an array, and whether the array is a value.
    pub(super) fn shape(&mut self, declaration: Tokens<'a>, array: &Value, is_firm: bool) {
        let Some(id) = array.id() else { return };
        let length: Option<Width> = types::length(declaration, &self.program)
            .and_then(|tokens| Width::loose(self.count(tokens)?, declaration[0].line))
            .map(|width| if is_firm { width.firm() } else { width });
        let symbol: &mut Symbol = self.symbols.get_mut(id);
        symbol.length = length.or(symbol.length);
        symbol.is_copied |= types::is_container(declaration, &self.program);
    }

    /// The number that `4`, `3:0` or `0:3` counts.
    pub(super) fn count(&mut self, tokens: Tokens<'a>) -> Option<i64> {
        let (first, Some(last)) = cut(tokens, ":") else { return self.number(tokens) };
        self.number(first)?.checked_sub(self.number(last)?)?.checked_abs()?.checked_add(1)
    }

    /// The function that an object of this type is, if the type is one that can be called.
    pub(super) fn functor(&mut self, kind: Tokens<'a>) -> Option<Value> {
        let kind: Tokens = cut(kind, "=").0;
        outer(kind).filter(|&at| kind[at].is_word()).find_map(|at| {
            let order = words::ORDERS.iter().find(|order| kind[at].is(order.0));
            match self.variable(&kind[at]).and_then(|place| self.memory.cells.get(&place)) {
                Some(held @ (Value::Function(_) | Value::Order(_))) => Some(held.clone()),
                _ => self.program.functor(kind[at].text).map(Value::Function),
            }
            .or(order
                .filter(|_| kind.get(at + 1).is_some_and(|open| open.is("<")))
                .map(|order| Value::Order(order.1)))
        })
    }

    /// Gives each parameter its argument, or else its default.
    pub(super) fn bind(&mut self, parameters: Tokens<'a>, arguments: &[Argument<'a>]) {
        for (at, (parameter, kind)) in types::typed(parameters).into_iter().enumerate() {
            let Some(name) = function::declared(parameter) else { continue };
            self.fuel.burn(arguments.len());
            let named: Option<&Argument> = arguments.iter().find(|own| own.key == Some(name.text));
            let given: Option<Operand> =
                match named.or(arguments.get(at).filter(|own| own.key.is_none())) {
                    Some(argument) => {
                        Some(Operand { value: argument.value.clone(), place: argument.place })
                    }
                    None => self.default(parameter).map(Operand::from),
                };
            self.declare(cut(parameter, "=").0, kind, given);
        }
    }

    fn default(&mut self, parameter: Tokens<'a>) -> Option<Value> {
        let default: Tokens = cut(parameter, "=").1?;
        self.functor(default).or_else(|| Some(self.operand(default, Use::Operand).value))
    }

    /// Gives each parameter of the entry itself a symbol, or the constant that is its default.
    pub(super) fn bind_symbols(&mut self, function: &Function<'a>, is_macro: bool) {
        let lists: [Tokens; 3] = [function.generics, function.receiver, function.parameters];
        for (parameter, kind) in lists.into_iter().flat_map(types::typed) {
            let Some(name) = function::declared(parameter) else { continue };
            let default: Option<Value> =
                self.default(parameter).filter(|value| value.target().is_none());
            if default.as_ref().is_some_and(|value| *value != Value::Order("<"))
                && name.dialect != Dialect::Verilog
            {
                self.assume(format!("{} keeps its default", quoted(name.text)));
            }
            let fixed: Option<Value> =
                default.or_else(|| self.idle_level(name)).or_else(|| self.functor(kind));
            let place: Place = self.name(name.text, None);
            if let Some(value) = fixed {
                self.memory.cells.insert(place, value);
                continue;
            }
            let is_output: bool = kind.iter().any(|word| word.is("output"));
            let is_shared: bool = is_output
                || is_macro
                || name.dialect != Dialect::Verilog
                    && types::is_reference(parameter, &self.program);
            self.memory.shared.extend(is_shared.then_some(place));
            self.parameters.push((place, parameter));
            // A pointer to a whole array points to a variable of the caller's.
            let mut holder: Place = place;
            if types::is_container(parameter, &self.program)
                && types::is_pointer(parameter, &self.program)
            {
                holder = self.new_variable(name.text, true);
                self.memory.shared.insert(holder);
                self.memory.cells.insert(place, Value::Address(holder));
            }
            self.add_type(holder, kind);
            let value: Value = self.peek(holder);
            self.shape(parameter, &value, true);
            let symbol: &mut Symbol = self.symbols.get_mut(value.id().unwrap_or(NONE));
            let is_indexed = |two: &[Token]| two[0].is(name.text) && two[1].is("[");
            symbol.is_copied |= is_shared
                && !is_macro
                && !parameter.iter().any(|mark| mark.is_any("* ["))
                && function.body.windows(2).any(is_indexed);
            symbol.is_local = !is_shared && types::is_record(parameter, &self.program);
        }
    }
}
