//! Declarations, and the binding of parameters.

use super::Machine;
use super::call::{Argument, Use};
use super::value::{Place, Value};
use super::verilog;
use crate::read::quoted;
use crate::read::source::function::{self, Function};
use crate::read::source::token::{Dialect, Token, Tokens, cut, find, items, last_group};

impl<'a> Machine<'a> {
    /// Runs a declaration, whose first `=` or `:=` is at `operator`.
    pub(super) fn declaration(&mut self, tokens: Tokens<'a>, operator: Option<usize>) {
        let Some(at) = operator else { return self.declarators(tokens) };
        let (target, source) = (&tokens[..at], &tokens[at + 1..]);
        let keywords =
            target.iter().take_while(|word| word.is_any("let var const auto mut &")).count();
        let pattern = cut(&target[keywords..], ":").0;
        let is_pattern = match tokens[0].dialect {
            Dialect::Go => true,
            Dialect::Verilog => false,
            _ => pattern.first().is_some_and(|open| open.is_any("( [")),
        };
        if let Some(names) = self.targets(pattern).filter(|_| is_pattern) {
            let value = match find(source, ",") {
                None if names.len() == 2 => self.evaluate(source, Use::Pair),
                _ => self.values(source),
            };
            for (name, value) in names.iter().zip(self.elements(&value, names.len())) {
                self.declare(name, Some(value), None);
            }
        } else if tokens[at].is(":=") {
            let value = self.evaluate(source, Use::Assigned);
            self.declare(target, Some(value), None);
        } else {
            self.declarators(tokens);
        }
    }

    /// `int a = x, b, &c = y`.
    fn declarators(&mut self, tokens: Tokens<'a>) {
        for item in items(tokens) {
            self.memory.delays_read = None;
            match cut(item, "=") {
                (target, Some(source))
                    if function::is_reference(target) && item[0].dialect == Dialect::C =>
                {
                    let place = self.place(source);
                    if place.is_none() {
                        // A reference to what a call returns may be one to its argument.
                        self.value(source);
                    }
                    self.declare(target, place.is_none().then_some(Value::Unknown), place);
                }
                (target, Some(source)) => {
                    let value = self.evaluate(source, Use::Assigned);
                    self.declare(target, Some(value), None);
                }
                // A prototype, or a constructor.
                _ if matches!(last_group(item), Some((_, "(" | "{", _))) => self.pass_over(item),
                _ => self.declare(item, None, None),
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
        let Some(length) = function::length(declaration).and_then(|length| self.count(length))
        else {
            return;
        };
        // The bits of a Verilog vector are no elements, until a slice shows how wide these are.
        let is_bits = declaration[0].dialect == Dialect::Verilog
            && declaration.last().is_some_and(Token::is_word);
        if !(is_bits && self.memory.cells.contains_key(&place))
            && let Some(id) = self.memory.peek(place).id().filter(|&id| !self.memory.is_output(id))
        {
            let length = if is_bits { length.saturating_neg() } else { length };
            self.memory.symbols[id as usize].length = Some((length, declaration[0].line, is_firm));
        }
    }

    /// The number that `4`, `3:0` or `0:3` counts.
    fn count(&mut self, tokens: Tokens<'a>) -> Option<i64> {
        let (first, last) = cut(tokens, ":");
        match (self.value(first), last.map(|last| self.value(last))) {
            (Value::Number(count), None) => Some(count),
            (Value::Number(a), Some(Value::Number(b))) => {
                a.checked_sub(b)?.checked_abs()?.checked_add(1)
            }
            _ => None,
        }
    }

    pub(super) fn bind(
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
                _ if function::is_copy(parameter, self.program.is_shader)
                    && argument.value.target().is_some() =>
                {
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
        for parameter in items(function.generics).into_iter().chain(items(function.receiver)) {
            self.bind_symbol(parameter);
        }
        for parameter in items(function.parameters) {
            let Some((name, place)) = self.bind_symbol(parameter) else { continue };
            self.parameters.push((name, place));
            if parameter.iter().any(|token| token.is_any("* [ vector array list")) {
                self.foreign.arrays.push(place);
            }
        }
    }

    /// The parameter's name and place, if it holds a symbol.
    fn bind_symbol(&mut self, parameter: Tokens<'a>) -> Option<(&'a str, Place)> {
        let name = function::declared(parameter)?;
        let default = match cut(parameter, "=").1 {
            Some(default) if default.len() == 1 || name.dialect == Dialect::Verilog => {
                self.value(default)
            }
            _ => verilog::idle_level(name).map_or(Value::Unknown, Value::Number),
        };
        let place = self.memory.declare(name.text, 0, None);
        if let Value::Number(_) | Value::Function(_) = default {
            self.memory.store(place, default, self.line);
            return None;
        }
        self.measure(place, parameter, true);
        Some((name.text, place))
    }
}
