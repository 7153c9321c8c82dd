//! The places that expressions name: variables, elements and fields.

use super::Machine;
use super::memory::Origin;
use super::value::{Place, Value};
use crate::read::source::token::{Dialect, Kind, Tokens, cut, find, last_group, outer};

impl<'a> Machine<'a> {
    /// The value of `array[index]`, which is all of `tokens`.
    pub(super) fn subscript(
        &mut self,
        tokens: Tokens<'a>,
        array: Tokens<'a>,
        index: Tokens<'a>,
    ) -> Value {
        let (whole, at) = (self.value(array), self.index(array, index));
        if let Value::Tuple(values) = whole {
            return self.each(&at, |_, at| match *at {
                Value::Number(at) => values.get(at as usize).cloned().unwrap_or(Value::Unknown),
                _ => Value::Unknown,
            });
        }
        match self.element(whole, &at) {
            // A slice, which may be reversed or written to.
            Value::Unknown if index.iter().any(|token| token.is_any(": :: ..")) => {
                self.unread(tokens)
            }
            pointer => self.dereference(&pointer),
        }
    }

    fn index(&mut self, array: Tokens<'a>, index: Tokens<'a>) -> Value {
        let is_range =
            find(index, "?").is_none() && outer(index).any(|at| index[at].is_any(": +:"));
        match array[0].dialect {
            Dialect::Verilog if is_range => {
                self.slice(array, index).map_or(Value::Unknown, Value::Number)
            }
            _ if is_range || cut(index, "::").0.is_empty() => Value::Unknown,
            _ => self.value(index),
        }
    }

    /// A pointer to an element.
    pub(super) fn element(&mut self, array: Value, index: &Value) -> Value {
        // A reference to a variable that holds the array.
        let array = match array {
            Value::Address(place)
                if place.is_variable()
                    || matches!(self.memory.get(place.base).origin, Origin::Field(_)) =>
            {
                self.memory.load(place)
            }
            array => array,
        };
        let pointer = self.binary("+", &array, index);
        // It may be any element, so the array is in use from here on.
        if let (Value::Unknown, Some(first)) = (&pointer, array.target()) {
            self.memory.load(first);
        }
        pointer
    }

    /// The place that an expression names, if it is known for certain.
    pub(super) fn place(&mut self, tokens: Tokens<'a>) -> Option<Place> {
        self.deeper(outer(tokens).count(), None, |machine| machine.place_here(tokens))
    }

    fn place_here(&mut self, tokens: Tokens<'a>) -> Option<Place> {
        let is_operator =
            |at: usize| at > 0 && tokens[at].kind == Kind::Mark && !tokens[at].is_any(". -> ::");
        match (tokens, last_group(tokens)) {
            _ if outer(tokens).any(is_operator) => None,
            ([name], _)
                if name.is_word()
                    && name.constant().is_none()
                    && (self.variable(name).is_some()
                        || !self.constants.contains_key(name.text)) =>
            {
                Some(self.variable(name).unwrap_or_else(|| self.memory.global(name.text)))
            }
            ([star, pointer @ ..], _) if star.is("*") => self.value(pointer).target(),
            ([first, ..], _) if first.kind == Kind::Mark => None,
            (_, Some(([], "(", inner))) => self.place(inner),
            (_, Some((array @ [.., last], "[", index))) if !last.is("!") => {
                let (whole, index) = (self.value(array), self.index(array, index));
                self.element(whole, &index).target()
            }
            (_, Some((callee, "(", arguments))) => self.accessor(callee, arguments),
            ([whole @ .., dot, field], _) if dot.is_any(". ->") => {
                let whole = self.value(whole);
                let is_pointer = dot.is("->") && !tokens[0].is("this");
                let base = if is_pointer { self.dereference(&whole) } else { self.referent(whole) }
                    .id()?;
                let is_tuple = self.memory.get(base).origin == Origin::Other;
                Some(match field.number() {
                    Some(index) => Place { base, index },
                    None if is_tuple && field.is_any("first second") => {
                        Place { base, index: field.is("second").into() }
                    }
                    None => Place {
                        base: self.memory.derived(Origin::Field(base), field.text),
                        index: 0,
                    },
                })
            }
            _ => None,
        }
    }
}
