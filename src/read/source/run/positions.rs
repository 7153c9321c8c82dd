//! The two positions among the arguments of a call: numbers, elements, pointers or variables.

use super::Machine;
use super::call::{Argument, Call};
use super::memory::Origin;
use super::value::{Place, Value};
use crate::read::names;

/// No comparator has more arguments.
const MAX_ARGUMENTS: usize = 12;

/// The two places that a call works on, and its other arguments.
pub struct Positions<'a> {
    pub places: [Place; 2],
    pub others: Vec<Argument<'a>>,
}

impl Argument<'_> {
    /// Whether its last word says a direction, or names a comparison.
    fn is_order(&self) -> bool {
        let word = self.tokens.last().filter(|word| word.is_word()).map_or("", |word| word.text);
        names::is_descending(word).is_some() || names::has(word, names::COMPARISON)
    }

    fn is_index(&self) -> bool {
        let is_flag = matches!(self.tokens, [word] if word.is_any("true false True False"));
        matches!(self.value, Value::Number(_)) && !is_flag && !self.is_order()
    }

    fn may_be_array(&self) -> bool {
        self.value.target().is_some() && !self.is_order()
    }

    fn base(&self) -> Option<u32> {
        self.value.target().map(|place| place.base)
    }
}

impl<'a> Machine<'a> {
    /// Variables count as positions only if the call's name `is_plain`.
    pub(super) fn positions(&mut self, call: &Call<'a>, is_plain: bool) -> Option<Positions<'a>> {
        let receiver = call
            .receiver
            .iter()
            .filter(|own| !matches!(own.tokens, [name] if name.is_any("this self")));
        let generics = call.generics.iter().filter(|own| matches!(own.value, Value::Number(_)));
        let all: Vec<_> = receiver.chain(generics).chain(&call.arguments).collect();
        if all.len() > MAX_ARGUMENTS {
            return None;
        }
        let two = |is: &dyn Fn(&Argument<'a>) -> bool| -> Option<[usize; 2]> {
            Vec::from_iter((0..all.len()).filter(|&at| is(all[at]))).try_into().ok()
        };
        let has_twin = |own: &Argument| {
            own.base().is_some()
                && all.iter().filter(|other| other.base() == own.base()).count() == 2
        };
        let targets = |found: [usize; 2]| found.map(|at| all[at].value.target());
        let (found, places) = if let Some(found) = two(&Argument::is_index) {
            return self.indexed(&all, found);
        } else if let Some(found) = two(&|own| self.is_element(own)) {
            (found, found.map(|at| all[at].place))
        } else if let Some(found) = two(&has_twin) {
            match all[found[0]].value {
                // `order(v, at, at + 1)`
                Value::Symbol(..) if found[0] > 0 && all[0].may_be_array() => {
                    return self.indexed(&all, found);
                }
                Value::Address(place) if place.is_variable() && !is_plain => return None,
                _ => (found, targets(found)),
            }
        } else if !is_plain || all.iter().any(|own| own.is_index()) {
            return None;
        } else if all.len() == 3 && all.iter().all(|own| own.may_be_array()) {
            return self.indexed(&all, [1, 2]);
        } else {
            let found = two(&Argument::may_be_array)?;
            let are_pointers =
                call.name.is("iter_swap") || matches!(all[found[0]].value, Value::Address(_));
            (found, if are_pointers { targets(found) } else { found.map(|at| all[at].place) })
        };
        Some(Positions { places: [places[0]?, places[1]?], others: others(&all, &found) })
    }

    /// Whether an argument is one such as `v[0]` or `*a`.
    fn is_element(&self, argument: &Argument) -> bool {
        let is_field =
            |place: Place| matches!(self.memory.get(place.base).origin, Origin::Field(_));
        argument.tokens.len() > 1
            && argument.place.is_some_and(|place| !place.is_variable() && !is_field(place))
    }

    /// The elements at two indices, in the first argument that may be an array.
    fn indexed(&mut self, all: &[&Argument<'a>], found: [usize; 2]) -> Option<Positions<'a>> {
        let at = (0..all.len()).find(|&at| !found.contains(&at) && all[at].may_be_array());
        let array = at.map_or_else(|| self.implicit_array(), |at| all[at].value.clone());
        let [a, b] = found.map(|at| self.element(array.clone(), &all[at].value).target());
        let taken: Vec<_> = found.into_iter().chain(at).collect();
        Some(Positions { places: [a?, b?], others: others(all, &taken) })
    }

    fn implicit_array(&mut self) -> Value {
        let own = match self.foreign.arrays[..] {
            [only] => self.memory.peek(only).id(),
            _ => None,
        };
        let id =
            self.foreign.implicit.or(own).unwrap_or_else(|| self.memory.symbol(Origin::Other, ""));
        Value::symbol(*self.foreign.implicit.insert(id))
    }

    /// Whether a call has two numbers, or two fixed elements of one array.
    pub(super) fn has_fixed_positions(&mut self, call: &Call<'a>) -> bool {
        let implicit = self.foreign.implicit;
        let positions = self.positions(call, false);
        self.foreign.implicit = implicit;
        positions
            .is_some_and(|Positions { places: [a, b], .. }| a.base == b.base && self.is_fixed(a))
    }
}

fn others<'a>(all: &[&Argument<'a>], taken: &[usize]) -> Vec<Argument<'a>> {
    (0..all.len()).filter(|at| !taken.contains(at)).map(|at| all[at].clone()).collect()
}
