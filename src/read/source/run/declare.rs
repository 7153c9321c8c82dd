//! Declarations and parameters, and whether what they are given is shared or copied.

use super::assign::parts;
use super::*;

impl<'a> Machine<'a> {
    /// Gives a name to a place, or to a new variable.
    pub fn name(&mut self, name: &'a str, place: Option<Place>) -> Place {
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

    pub fn own_variable(&self, name: &str) -> Option<Place> {
        self.frames.last()?.variables.get(name)?.last().copied()
    }

    pub fn variable(&self, name: &Token) -> Option<Place> {
        let mut all = std::iter::successors(self.frames.last(), |own| self.frames.get(own.outer?));
        all.find_map(|frame| frame.variables.get(name.text)?.last().copied())
    }

    /// The declaration of the entry's parameter in this place. It is empty if there is none.
    pub fn parameter(&self, place: Option<Place>) -> Tokens<'a> {
        self.parameters.iter().find(|own| Some(own.0) == place).map_or(&[], |own| own.1)
    }

    /// Runs something in a scope of its own.
    pub fn scoped<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        let (declared, older): (usize, i64) = (self.frame().declared.len(), self.memory.variables);
        let result: T = run(self);
        for name in self.frame().declared.split_off(declared) {
            let places: &mut Vec<Place> = self.frame().variables.entry(name).or_default();
            let Some(at) = places.pop() else { continue };
            if at.is_variable() && at.index > older && !self.memory.shared.contains(&at) {
                self.memory.cells.remove(&at);
                self.memory.types.remove(&at);
            }
        }
        result
    }

    /// A variable that no running function declares, or a member of the object whose method is running.
    pub fn global(&mut self, name: &'a Token<'a>) -> Operand {
        let is_member: bool = self.program.members.contains_key(name.text);
        let place: Place = match (self.frame().this, self.globals.get(name.text)) {
            (Some(this), _) if is_member => self.field(this, name.text),
            (_, Some(&place)) => place,
            _ if name.dialect == Verilog => {
                self.declare(from_ref(name), from_ref(name), None);
                return self.atom(name);
            }
            _ => self.new_global(name.text),
        };
        self.load(place)
    }

    fn new_global(&mut self, name: &'a str) -> Place {
        let (place, site): (Place, Site) = (self.new_variable(name, true), self.site);
        self.globals.insert(name, place);
        self.memory.shared.insert(place);
        self.uses.insert(name);
        if let Some(&Some((declaration, value))) = self.program.globals.get(name) {
            // It has had its value since before any branch.
            self.site.fork = None;
            let value: Option<Value> = value.map(|value| self.value(value));
            self.fill(place, declaration, declaration, value);
            self.site = site;
        }
        place
    }

    /// `int a = x, b, &c = y`, or `let (a, b) = ...`.
    pub fn declaration(&mut self, tokens: Tokens<'a>) {
        let all: Vec<Tokens> =
            if is_dialect(tokens, Go) { vec![&tokens[1..]] } else { items(tokens) };
        let kind: Tokens = cut(all[0], "=").0;
        for item in all {
            match (cut(item, "="), last_group(item)) {
                ((target, Some(source)), _) => {
                    let pattern: Tokens = cut(target, ":").0;
                    let mut source: Operand = self.source(pattern, source);
                    // A reference to what `min` returns is one to its argument, which may change.
                    let refers: bool = is_dialect(target, C) && has(target, "&");
                    if refers && source.place.is_none() && self.is_result(&source.value) {
                        source = self.made(How::Unread, &[source.value]).into();
                    }
                    match parts(pattern) {
                        Some(_) => _ = self.assign(pattern, &tokens[0].with(":="), source),
                        None => self.declare(target, kind, Some(source)),
                    }
                }
                (_, Some((target @ [.., name], "(" | "{", _))) if name.is_word() => {
                    if let Some(value) = self.constructed(item) {
                        self.declare(target, kind, Some(value.into()));
                    }
                }
                _ => self.declare(item, kind, None),
            }
        }
    }

    /// What `T name(a, b)` or `T name{a, b}` holds, unless it declares a function.
    fn constructed(&mut self, declaration: Tokens<'a>) -> Option<Value> {
        let (target, open, inner): (Tokens, &str, Tokens) = last_group(declaration)?;
        let is_prototype: bool = open == "(" && inner.is_empty();
        let has_types: bool = items(inner).into_iter().any(function::is_declaration);
        let given: Vec<Tokens> = (!is_prototype && !has_types).then(|| items(inner))?;
        let values: Vec<Value> = given.iter().map(|own| self.value(own)).collect();
        let is_container: bool = self.program.is_container(target);
        Some(match &values[..] {
            [] => self.functor(target).unwrap_or_else(|| self.blank(None)),
            [one] if !is_container || self.length(one).is_some() => one.clone(),
            _ if open == "{" => self.list(values),
            [Number(length), ..] if is_container => self.blank(Some(*length)),
            [one] => self.copy(one),
            [first, last] if is_container => {
                let slice = |length: i64| Slice(self.start(first), length);
                let part: Value = first.distance(last).map_or(first.clone(), slice);
                self.copy(&part)
            }
            _ => self.unread(declaration, &[]),
        })
    }

    /// Declares the variable in `target`, of the type in `kind`.
    pub fn declare(&mut self, target: Tokens<'a>, kind: Tokens<'a>, given: Option<Operand>) {
        let Some(name) = function::declared(target) else { return };
        let refers: bool = self.program.is_reference(target);
        let alias: Option<Place> = given.as_ref().and_then(|own| own.place).filter(|_| refers);
        // Verilog may declare a port twice.
        let port: Option<Place> = self.own_variable(name.text).filter(|_| name.dialect == Verilog);
        let place: Place = port.unwrap_or_else(|| self.name(name.text, alias));
        let is_shared: bool = self.frames.len() == 1 && (self.is_loose || has(kind, "output"));
        self.memory.shared.extend(is_shared.then_some(place));
        let value: Option<Value> = match given {
            Some(_) if alias.is_some() && starts(target, "out") => {
                self.slip(name.line, quoted(name.text) + " is `out`, so it comes without a value");
                Some(self.blank(None))
            }
            Some(_) if alias.is_some() => return self.add_type(place, kind),
            None if port.is_some() => return self.add_type(place, kind),
            given => given.map(|given| self.passed(given, target)),
        };
        self.fill(place, target, kind, value);
    }

    /// Gives a variable, which is declared as `target`, its first value.
    fn fill(&mut self, place: Place, target: Tokens<'a>, kind: Tokens<'a>, value: Option<Value>) {
        self.add_type(place, kind);
        let value: Value = value.or_else(|| self.functor(kind)).unwrap_or_else(|| self.blank(None));
        if let Some(id) = value.id().filter(|&id| self.is_blank(id)) {
            self.symbols[id].is_local &= !self.memory.shared.contains(&place);
            if self.symbols[id].seat.is_none() {
                self.symbols[id].seat = Some(place);
                self.shape(target, &value, false);
            }
        }
        self.put(place, value, &target[0].with("="));
    }

    /// A value as a variable of this declaration gets it: a copy, if it is an array that is a value.
    pub fn passed(&mut self, Operand { value, place }: Operand, declaration: Tokens<'a>) -> Value {
        let (program, body): (Rc<Program>, Tokens) = (self.program.clone(), self.frame().body);
        let is_plain = |_: &Id| place.is_some() && !program.is_pointer(declaration);
        let is_slice: bool = matches!(value, Slice(..) | Address(_)) && self.dialect == Python;
        let Some(id) = value.id().filter(is_plain) else {
            return if is_slice { self.copy(&value) } else { value };
        };
        let written: Vec<&str> = program.written_fields(declaration, body);
        if !self.symbols[id].is_copied && !program.is_container(declaration) && written.is_empty() {
            return value;
        }
        let copy: Value = self.copy(&value);
        for name in written.into_iter().filter(|name| program.is_array_member(name)) {
            let place: Place = self.field(copy.id().unwrap_or(NONE), name);
            let array: Value = self.peek(place);
            let array: Value = self.copy(&array);
            self.memory.cells.insert(place, array);
        }
        copy
    }

    /// Notes the length that a declaration gives an array, and whether the array is a value.
    pub fn shape(&mut self, declaration: Tokens<'a>, array: &Value, is_firm: bool) {
        let Some(id) = array.id() else { return };
        let count: Option<i64> = self.program.length(declaration).and_then(|own| self.count(own));
        let width = if is_firm { Width::firmly } else { Width::loose };
        let symbol: &mut Symbol = &mut self.symbols[id];
        symbol.length = count.and_then(|own| width(own, declaration[0].line)).or(symbol.length);
        symbol.is_copied |= self.program.is_container(declaration);
    }

    /// The number that `4`, `3:0` or `0:3` counts.
    pub fn count(&mut self, tokens: Tokens<'a>) -> Option<i64> {
        let (first, Some(last)) = cut(tokens, ":") else { return self.number(tokens) };
        self.number(first)?.checked_sub(self.number(last)?)?.checked_abs()?.checked_add(1)
    }

    /// The function that an object of this type is, if the type is one that can be called.
    pub fn functor(&self, kind: Tokens<'a>) -> Option<Value> {
        let kind: Tokens = cut(kind, "=").0;
        outer(kind).filter(|&at| kind[at].is_word()).find_map(|at| {
            let order = words::ORDERS.iter().find(|own| texts(&kind[at..]) == [own.0, "<"]);
            let held: Option<Value> = self.variable(&kind[at]).and_then(|place| self.cell(place));
            let can_be_called = |own: &Value| matches!(own, Value::Function(_) | Value::Order(_));
            let defined: Option<Value> = self.program.functor(kind[at].text).map(Value::Function);
            held.filter(can_be_called).or(defined).or(order.map(|order| Value::Order(order.1)))
        })
    }

    /// Gives each parameter its argument, or else its default.
    pub fn bind(&mut self, parameters: Tokens<'a>, arguments: &[Argument<'a>]) {
        for (at, (parameter, kind)) in types::typed(parameters).enumerate() {
            let Some(name) = function::declared(parameter) else { continue };
            self.burn(arguments.len());
            let named: Option<&Argument> = arguments.iter().find(|own| own.key == Some(name.text));
            let placed: Option<&Argument> = arguments.get(at).filter(|own| own.key.is_none());
            let given: Option<Operand> = named.or(placed).map(Argument::operand);
            let given: Option<Operand> = given.or_else(|| Some(self.default(parameter)?.into()));
            self.declare(cut(parameter, "=").0, kind, given);
        }
    }

    fn default(&mut self, parameter: Tokens<'a>) -> Option<Value> {
        let default: Tokens = cut(parameter, "=").1?;
        self.functor(default).or_else(|| Some(self.value(default)))
    }

    /// Gives each parameter of the entry itself a symbol, or the constant that is its default.
    pub fn bind_symbols(&mut self, function: &Function<'a>) {
        let lists: [Tokens; 3] = [function.generics, function.receiver, function.parameters];
        for (parameter, kind) in lists.into_iter().flat_map(types::typed) {
            let Some(name) = function::declared(parameter) else { continue };
            let fixed: Option<Value> = self.default(parameter).filter(|own| own.target().is_none());
            if !self.is_verilog && !matches!(fixed, None | Some(Value::Order("<"))) {
                self.assume(quoted(name.text) + " keeps its default");
            }
            let fixed: Option<Value> =
                fixed.or_else(|| self.idle_level(name)).or(self.functor(kind));
            let mut place: Place = self.name(name.text, None);
            if let Some(value) = fixed {
                self.memory.cells.insert(place, value);
                continue;
            }
            let refers: bool =
                has(kind, "output") || !self.is_verilog && self.program.is_reference(parameter);
            self.memory.shared.extend((refers || self.is_macro).then_some(place));
            self.parameters.push((place, parameter));
            // A pointer to a whole array points to a variable of the caller's.
            if self.program.is_container(parameter) && self.program.is_pointer(parameter) {
                let holder: Place = self.new_variable(name.text, true);
                self.memory.shared.insert(holder);
                self.memory.cells.insert(std::mem::replace(&mut place, holder), Address(holder));
            }
            self.add_type(place, kind);
            let value: Value = self.peek(place);
            self.shape(parameter, &value, true);
            let is_array: bool =
                !has(parameter, "* [") && has_run(function.body, &[name.text, "["]);
            let symbol: &mut Symbol = &mut self.symbols[value.id().unwrap_or(NONE)];
            symbol.is_copied |= refers && is_array && !self.is_macro;
            symbol.is_local = !refers && !self.is_macro && self.program.is_record(parameter);
        }
    }
}
