//! Simple statements: declarations, assignments and calls.

use super::Machine;
use super::call::Use;
use super::memory::Origin;
use super::value::{Place, Value};
use crate::network::read::code::function;
use crate::network::read::code::token::{
    Dialect, Kind, Token, Tokens, cut, find, items, last_group, outer, shown,
};
use crate::network::read::{Error, names};

impl<'a> Machine<'a> {
    /// Runs a simple statement. One that `is_open` may be the value of its block.
    pub(super) fn simple(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let cost = outer(tokens).count();
        self.deeper(4 * cost, Value::Unknown, |machine| machine.simple_here(tokens, is_open))
    }

    fn simple_here(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        const IDLE: &str = "use using typedef import from package type pass global nonlocal assert \
            precision static_assert genvar";
        let Some(first) = tokens.first() else { return Value::Unknown };
        let is_keyword = tokens.get(1).is_none_or(|next| !next.is_any("= [ . ,"));
        let prints = outer(tokens).take(4).any(|at| tokens[at].is_any("cout cerr clog"));
        if first.is_any(IDLE) && is_keyword
            || prints
            || first.kind == Kind::Text && tokens.len() == 1
        {
            return Value::Unknown;
        }
        if first.is_any("asm __asm __asm__") {
            // With no instruction, it only steers the optimiser.
            let is_empty = last_group(tokens)
                .and_then(|(_, _, inner)| inner.first())
                .is_some_and(|code| code.is("\"\""));
            return if is_empty { Value::Unknown } else { self.unread(tokens) };
        }
        let is_verilog = first.dialect == Dialect::Verilog;
        let assigns = |&at: &usize| {
            tokens[at].is_any("= := += -= *= /= ^= &= |=") || is_verilog && tokens[at].is("<=")
        };
        let operator = outer(tokens).find(assigns);
        let target = &tokens[..operator.unwrap_or(tokens.len())];
        if is_declaration(target) || operator.is_some_and(|at| tokens[at].is(":=")) {
            self.declaration(tokens, operator);
            return Value::Unknown;
        }
        // In `a = x, b = y` the comma parts statements, and in `a, b = x, y` it does not.
        let is_parallel =
            matches!(first.dialect, Dialect::Python | Dialect::Go) && operator.is_some();
        if !is_parallel
            && find(tokens, ",").is_some()
            && !(operator.is_some()
                && items(target).len() > 1
                && outer(tokens).filter(assigns).count() == 1
                && last_group(items(target)[0]).is_none_or(|(_, open, _)| open == "["))
        {
            if is_open && operator.is_none() && first.dialect != Dialect::C {
                return self.values(tokens);
            }
            return items(tokens)
                .into_iter()
                .fold(Value::Unknown, |_, item| self.simple(item, is_open));
        }
        match (operator, tokens) {
            (Some(at), _) => self.assignment(target, &tokens[at], &tokens[at + 1..]),
            (None, [step, place @ ..] | [place @ .., step]) if step.is_any("++ --") => {
                self.step(place, step)
            }
            (None, [place @ .., step]) if step.is_any("++ --") => self.step(place, step),
            (None, _) => self.expression_statement(tokens, is_open),
        }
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

    fn expression_statement(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        if let Some(value) = self.instance(tokens) {
            return value;
        }
        let has_operator = outer(tokens).any(|at| tokens[at].is_any("? && || and or"));
        let is_call = matches!(last_group(tokens), Some((_, "(", _))) && !has_operator;
        let is_list = tokens[0].kind == Kind::Open
            && tokens.iter().filter(|token| token.kind == Kind::Number).count() > 2;
        let is_value = is_open
            && (self.frames.len() > 1 || tokens[0].dialect == Dialect::Rust || self.depth > 3);
        match tokens {
            [open, void, ..] if open.is("(") && void.is("void") && tokens.len() == 4 => {
                Value::Unknown
            }
            [_, number, _, _, _]
                if tokens[0].kind == Kind::Open && number.kind == Kind::Number && !is_open =>
            {
                self.unread(tokens)
            }
            _ if is_call => self.evaluate(tokens, if is_open { Use::Tail } else { Use::Statement }),
            _ if has_operator || is_list || is_value => self.value(tokens),
            _ => self.unread(tokens),
        }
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

    /// Stores a value. In Verilog, `<=` puts a register before it, and a pipeline must be even.
    fn put(&mut self, place: Place, value: Value, operator: &Token) {
        if operator.dialect == Dialect::Verilog
            && let Some(id) = value.id()
        {
            let (least, most) = self.memory.delays_read.unwrap_or((0, 0));
            if least != most && self.memory.is_output(id) {
                self.refuse("this compares values from different cycles of the clock".into());
            }
            if operator.is("<=") && self.memory.was_touched(place) && self.memory.is_element(id) {
                self.refuse(
                    "this register is also set or read above, so it is no stage of a pipeline"
                        .into(),
                );
            }
            if operator.is("<=") || most > 0 {
                self.memory.delays.insert(place, most + u32::from(operator.is("<=")));
            }
        }
        self.memory.store(place, value, self.line);
    }

    /// The parts of `a, b`, `(a, b)`, `[a, b]` or `std::tie(a, b)`.
    fn targets(&mut self, tokens: Tokens<'a>) -> Option<Vec<Tokens<'a>>> {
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

    /// The place that is assigned to. If it is not understood, all that it names is disturbed.
    fn target(&mut self, tokens: Tokens<'a>) -> Option<Place> {
        if let [name] = tokens
            && name.dialect == Dialect::Python
            && name.is_word()
        {
            let frame = self.frames.len() - 1;
            return Some(
                self.memory
                    .lookup(name.text, frame)
                    .unwrap_or_else(|| self.memory.declare(name.text, frame, None)),
            );
        }
        self.place(tokens).or_else(|| {
            self.disturb_names(tokens);
            None
        })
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

    fn declaration(&mut self, tokens: Tokens<'a>, operator: Option<usize>) {
        let target = &tokens[..operator.unwrap_or(tokens.len())];
        let source = operator.map(|at| &tokens[at + 1..]);
        let pattern = &target[target
            .iter()
            .position(|word| !word.is_any("let var const auto mut &"))
            .unwrap_or(0)..];
        let pattern = cut(pattern, ":").0;
        let is_parallel = tokens[0].dialect == Dialect::Go
            || pattern
                .first()
                .is_some_and(|open| open.is_any("( [") && open.dialect != Dialect::Verilog);
        if let (true, Some(names), Some(source)) = (is_parallel, self.targets(pattern), source) {
            let value = match find(source, ",") {
                None if names.len() == 2 => self.evaluate(source, Use::Pair),
                _ => self.values(source),
            };
            for (name, value) in names.iter().zip(self.elements(&value, names.len())) {
                self.declare(name, Some(value), None);
            }
            return;
        }
        if operator.is_some_and(|at| tokens[at].is(":=")) {
            let value = source.map(|source| self.evaluate(source, Use::Assigned));
            return self.declare(target, value, None);
        }
        for item in items(tokens) {
            let (declaration, source) = cut(item, "=");
            self.memory.delays_read = None;
            match source {
                Some(source)
                    if function::is_reference(declaration) && item[0].dialect == Dialect::C =>
                {
                    // A reference to what a call returns may be one to its argument.
                    let place = self.place(source);
                    let value = place.is_none().then(|| self.value(source)).map(|_| Value::Unknown);
                    self.declare(declaration, value, place);
                }
                Some(source) => {
                    let value = self.evaluate(source, Use::Assigned);
                    self.declare(declaration, Some(value), None);
                }
                None if matches!(last_group(item), Some((_, "(" | "{", _))) => self.pass_over(item),
                None => self.declare(declaration, None, None),
            }
        }
    }

    /// Declares a variable with a value, or as another name for a place.
    pub(super) fn declare(
        &mut self,
        declaration: Tokens<'a>,
        value: Option<Value>,
        alias: Option<Place>,
    ) {
        let Some(name) = function::declared(declaration) else { return };
        let frame = self.frames.len() - 1;
        // Verilog declares a port twice, and a module's parameter may have been given.
        let port =
            self.memory.lookup(name.text, frame).filter(|_| name.dialect == Dialect::Verilog);
        let place = port.unwrap_or_else(|| self.memory.declare(name.text, frame, alias));
        if let Some(value) = value {
            self.put(place, value, &name.with("="));
        }
        if frame == 0 {
            self.measure(place, declaration, false);
        }
    }

    /// Notes the length that a declaration gives an array.
    pub(super) fn measure(&mut self, place: Place, declaration: Tokens<'a>, is_firm: bool) {
        let Some(length) = function::length(declaration).filter(|length| !length.is_empty()) else {
            return;
        };
        let length = match cut(length, ":") {
            (high, Some(low)) => match (self.value(high), self.value(low)) {
                (Value::Number(a), Value::Number(b)) => {
                    a.checked_sub(b).and_then(i64::checked_abs).and_then(|span| span.checked_add(1))
                }
                _ => None,
            },
            (length, None) => {
                if let Value::Number(length) = self.value(length) {
                    Some(length)
                } else {
                    None
                }
            }
        };
        // The bits of a Verilog vector count as elements until a slice shows how wide these are.
        let is_bits = declaration[0].dialect == Dialect::Verilog
            && declaration.last().is_some_and(Token::is_word);
        if let Some(length) = length.filter(|_| !is_bits || !self.memory.cells.contains_key(&place))
            && let Some(id) = self.memory.peek(place).id().filter(|&id| !self.memory.is_output(id))
        {
            let length = if is_bits { -length } else { length };
            self.memory.symbols[id as usize].length = Some((length, declaration[0].line, is_firm));
        }
    }

    /// A statement or an expression that is not understood. It may do anything to what it names.
    pub(super) fn unread(&mut self, tokens: Tokens<'a>) -> Value {
        self.pass_over(tokens);
        self.disturb_names(tokens);
        let cause =
            format!("{} is not understood, and may be a part of the network", shown(tokens));
        if tokens.len() <= 3
            && tokens.first().is_some_and(|name| {
                names::has(name.text, names::LAYER) || names::may_move_values(name.text)
            })
        {
            self.refuse(cause);
        } else if self.has_comparators() {
            self.doubt(cause);
        }
        Value::Unknown
    }

    /// Refuses what looks like a comparator.
    fn pass_over(&mut self, tokens: Tokens<'a>) {
        self.fuel.burn(tokens.len());
        let is_number = |token: &Token| token.kind == Kind::Number;
        let is_pair = |three: &[Token]| {
            is_number(&three[0]) && three[1].is_any(", :") && is_number(&three[2])
        };
        let is_range = tokens.first().is_some_and(|first| first.dialect == Dialect::Verilog);
        let is_element =
            |three: &&[Token]| three[0].is("[") && is_number(&three[1]) && three[2].is("]");
        let has_elements = tokens.windows(3).filter(is_element).count() > 1;
        let is_built = is_declaration(tokens)
            && !tokens.iter().any(|token| names::is_comparator(token.text))
            && !self.has_comparators();
        if !is_built
            && (has_elements
                || super::foreign::has_call_on_positions(tokens)
                || !is_range && tokens.windows(3).any(is_pair))
        {
            let cause = format!("{} looks like a comparator, but is not understood", shown(tokens));
            self.suspect(Error::at(self.line, cause));
        }
    }

    pub(super) fn disturb_names(&mut self, tokens: Tokens<'a>) {
        for name in tokens.iter().filter(|token| token.is_word()) {
            let place = self.variable(name).unwrap_or_else(|| self.memory.global(name.text));
            self.memory.disturb(place, self.line, false);
            if self.memory.is_in_use(place) {
                let value = self.memory.peek(place);
                self.disturb_through(&value, false);
            }
        }
    }

    /// Disturbs what a value may point to, and the arrays in its fields.
    pub(super) fn disturb_through(&mut self, value: &Value, is_certain: bool) {
        let Some(place) = value.target() else { return };
        self.memory.disturb(place, self.line, is_certain);
        if place.is_variable()
            && self.memory.is_in_use(place)
            && let Some(inner) = self
                .memory
                .peek(place)
                .target()
                .filter(|inner| !matches!(self.memory.get(inner.base).origin, Origin::Gate(..)))
        {
            self.memory.disturb(inner, self.line, is_certain);
        }
    }
}

/// Whether what stands before `=` declares a variable: it has a keyword, or a type before its name.
fn is_declaration(target: Tokens) -> bool {
    let target = cut(target, ",").0;
    let [first, _, ..] = target else { return false };
    if first.is_any("let var const auto wire reg logic input output parameter localparam") {
        return true;
    }
    let is_type = |at: usize| target[at].is_word() || target[at].is_any("* & && :: < [ ( . {");
    let names = outer(target).skip(1).filter(|&at| target[at].is_word());
    let follows_type = names.last().is_some_and(|name| !target[name - 1].is_any(":: . ->"));
    let is_product =
        find(target, "*").is_some_and(|at| target[at - usize::from(at > 0)].is_any("] )"));
    first.is_word()
        && first.dialect == Dialect::C
        && follows_type
        && outer(target).all(is_type)
        && !is_product
        && !first.is_any("new delete await yield")
}
