//! The declared types that the values pass through. They are not checked, but they are named.

use super::Machine;
use super::value::{Fault, Id, Place, Value};

use crate::read::source::token::{Dialect, Tokens, inside, outer};
use crate::read::source::{function, types, words};
use crate::read::{Line, quoted};

impl<'a> Machine<'a> {
    /// The bit that stands for a type. Those beyond the bits of a word share the last.
    pub(super) fn bit_of(&mut self, name: &str, bits: Option<i64>) -> u64 {
        let index: Option<usize> = self.types.iter().position(|own| own.0 == name && own.1 == bits);
        if index.is_none() && self.types.len() < u64::BITS as usize {
            self.types.push((name.into(), bits, self.symbols.site.written));
        }
        1 << index.unwrap_or(self.types.len() - 1)
    }

    /// The bit of the type in a declaration, if it names one.
    pub(super) fn type_bit(&mut self, kind: Tokens<'a>) -> u64 {
        if kind.first().is_some_and(|first| first.dialect == Dialect::Verilog) {
            let name: Option<&str> = function::declared(kind).map(|name| name.text);
            let range: Option<usize> = outer(kind)
                .take_while(|&at| Some(kind[at].text) != name)
                .find(|&at| kind[at].is("["));
            let is_whole: bool = kind.iter().any(|word| word.is_any(words::WHOLE_NUMBERS));
            let bits: Option<i64> =
                range.map_or((!is_whole).then_some(1), |at| self.count(inside(&kind[at..])));
            return self.bit_of(
                if kind.iter().any(|word| word.is("signed")) { "signed" } else { "" },
                bits,
            );
        }
        let name: Vec<&str> = types::name(kind, &self.program);
        let bits: Option<i64> =
            name.iter().filter_map(|word| words::bits(word)).max_by_key(|&bits| bits != 32);
        if name.is_empty() { 0 } else { self.bit_of(&name.join(" "), bits) }
    }

    pub(super) fn add_type(&mut self, place: Place, kind: Tokens<'a>) -> Option<Place> {
        let bit: u64 = self.type_bit(kind);
        self.memory.types.extend((bit != 0).then(|| (place, bit | self.types_of(place))));
        Some(place)
    }

    pub(super) fn cast(&mut self, value: Value, kind: Tokens<'a>) -> Value {
        let bit: u64 = if kind.iter().any(|word| words::bits(word.text).is_some()) {
            self.type_bit(kind)
        } else {
            0
        };
        value.id().inspect(|&id| self.symbols.get_mut(id).types |= bit);
        value
    }

    fn types_in(&self, mask: u64) -> impl Iterator<Item = &(String, Option<i64>, Line)> {
        self.types.iter().enumerate().filter(move |(at, _)| mask >> at & 1 == 1).map(|own| own.1)
    }

    /// The sizes of these types.
    pub(super) fn bits(&self, mask: u64) -> impl Iterator<Item = i64> {
        self.types_in(mask).filter_map(|own| own.1)
    }

    /// Says what is assumed of the types of these symbols, and refuses a wire that cuts them short.
    pub(super) fn judge_types(
        &mut self,
        inputs: &[Id],
        all: &[Id],
        is_verilog: bool,
    ) -> Result<(), Fault> {
        let mask: u64 = all.iter().fold(self.sized, |mask, &id| mask | self.symbols.get(id).types);
        let given = inputs
            .iter()
            .filter_map(|&id| self.bits(self.types_of(self.symbols.place_of(id)?)).min());
        let widest: i64 = given.max().filter(|_| is_verilog).unwrap_or(0);
        if let Some(&(_, Some(bits), line)) =
            self.types_in(mask).find(|own| own.1.is_some_and(|bits| bits < widest))
        {
            let site = super::value::Site { line, written: line, fork: None };
            return Err((
                site,
                format!("this signal holds only {bits} of the {widest} bits of a value"),
            ));
        }
        let mut names: Vec<String> = self
            .types_in(mask)
            .map(|own| quoted(if own.0.is_empty() { "unsigned" } else { &own.0 }))
            .collect();
        names.sort_unstable();
        names.dedup();
        let is_whole = |own: &(String, Option<i64>, Line)| {
            is_verilog || own.1.is_some() && !words::is_float(&own.0)
        };
        match &names[..] {
            [_] if self.types_in(mask).all(is_whole) => {}
            [] => self.assume("the values have a total order".into()),
            [name] => self.assume(format!("the values of the type {name} have a total order")),
            _ => self.assume(format!(
                "the values and their order are the same in the types {}",
                names.join(", ")
            )),
        }
        Ok(())
    }
}
