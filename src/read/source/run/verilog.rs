//! What only Verilog has: slices of vectors, instances of modules, and registers.
//!
//! A module is run as a function, from top to bottom. That is right where each signal is driven once
//! and before it is used. A signal that is used earlier becomes an input, which no channel explains.

use super::Machine;
use super::call::{Argument, Call, Use};
use super::value::{Id, Place, Value};
use crate::read::source::token::{Dialect, Token, Tokens, cut, inside, items, last_group};
use crate::read::{names, quoted};

impl<'a> Machine<'a> {
    /// The element that a slice is: `[8 +: 4]` and `[11:8]` are element 2.
    pub(super) fn slice(&mut self, vector: Tokens<'a>, range: Tokens<'a>) -> Option<i64> {
        let mut number = |tokens| match self.value(tokens) {
            Value::Number(number @ 0..1_000_000_000) => Some(number),
            _ => None,
        };
        let (low, width) = match (cut(range, "+:"), cut(range, ":")) {
            ((low, Some(width)), _) => (number(low)?, number(width)?),
            (_, (high, low)) => {
                let low = number(low?)?;
                (low, number(high)? - low + 1)
            }
        };
        let id = self.value(vector).id().filter(|_| width > 0 && low % width == 0)?;
        if let Some((bits @ ..0, ..)) = &mut self.memory.symbols[id as usize].length {
            *bits /= -width;
        }
        Some(low / width)
    }

    /// Runs `order #(8) first (.a(x), .b(y), ...)`, and says whether the tokens are such an instance.
    pub(super) fn instance(&mut self, tokens: Tokens<'a>) -> bool {
        let group = last_group(tokens).filter(|_| tokens[0].dialect == Dialect::Verilog);
        let Some(([name, between @ .., _], "(", ports)) = group else { return false };
        let definitions = self.definitions(name, None);
        if definitions.is_empty() {
            self.refuse(format!("the module {} is not defined here", quoted(name.text)));
            self.is_suspect |=
                names::may_move_values(name.text) || names::has(name.text, names::COMPARISON);
            return true;
        }
        let generics =
            self.connections(if between.len() > 1 { inside(&between[1..]) } else { &[] });
        let arguments = self.connections(ports);
        let usage = Use::Operand;
        self.defined(
            &Call { name, path: &[], receiver: None, generics, arguments, usage },
            &definitions,
        );
        true
    }

    fn connections(&mut self, tokens: Tokens<'a>) -> Vec<Argument<'a>> {
        let connect = |item: Tokens<'a>| {
            let (key, tokens) = match item {
                [dot, key, _, ..] if dot.is(".") => (Some(key.text), inside(&item[2..])),
                _ => (None, item),
            };
            // An output must not be read before it is driven.
            let mut place = self.place(tokens);
            place.take_if(|place| matches!(self.memory.cells.get(place), Some(Value::Number(_))));
            let value = if place.is_some() { Value::Unknown } else { self.value(tokens) };
            Argument { key, tokens, place, value }
        };
        items(tokens).into_iter().map(connect).collect()
    }

    /// Follows how many registers lie before the signal that is about to be driven.
    pub(super) fn count_registers(&mut self, place: Place, id: Id, is_register: bool) {
        let (least, most) = self.memory.delays_read.unwrap_or((0, 0));
        if least != most && self.memory.is_output(id) {
            self.refuse("this compares values from different cycles of the clock".into());
        }
        if is_register && self.memory.was_touched(place) && self.memory.is_element(id) {
            let cause = "this register is also set or read above, so it is no stage of a pipeline";
            self.refuse(cause.into());
        }
        if is_register || most > 0 {
            self.memory.delays.insert(place, most + u32::from(is_register));
        }
    }
}

/// The level at which a module's reset and enable let it work.
pub fn idle_level(port: &Token) -> Option<i64> {
    let is_low = names::has(port.text, "n rstn resetn nrst aresetn");
    match () {
        () if port.dialect != Dialect::Verilog => None,
        () if names::has(port.text, "rst reset rstn resetn nrst aresetn") => Some(is_low.into()),
        () => names::has(port.text, "en ena enable").then_some((!is_low).into()),
    }
}
