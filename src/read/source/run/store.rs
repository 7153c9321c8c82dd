//! Loads and stores, and what they tell: which places are in use or disturbed, and where values go.

use super::memory::{Memory, Origin};
use super::value::{Id, Place, Value};
use crate::read::Line;

impl<'a> Memory<'a> {
    pub fn load(&mut self, place: Place) -> Value {
        self.read.insert(place.owner());
        let value = self.peek(place);
        if !self.delays.is_empty()
            && value.id().is_some_and(|id| self.is_element(id) || self.delays.contains_key(&place))
        {
            let delay = self.delays.get(&place).copied().unwrap_or(0);
            let (least, most) = self.delays_read.unwrap_or((delay, delay));
            self.delays_read = Some((least.min(delay), most.max(delay)));
        }
        value
    }

    /// The value in a place, which is not thereby in use.
    pub fn peek(&mut self, place: Place) -> Value {
        self.cells.get(&place).cloned().unwrap_or_else(|| {
            let name = self.names.get(&place).copied().unwrap_or("");
            Value::symbol(self.derived(Origin::Input(place), name))
        })
    }

    pub fn is_in_use(&self, place: Place) -> bool {
        let name = self.names.get(&place).copied().unwrap_or("");
        self.cells.contains_key(&place) || self.derived.contains_key(&(Origin::Input(place), name))
    }

    /// Whether the code has read a place or stored to it.
    pub fn was_touched(&self, place: Place) -> bool {
        match place.is_variable() {
            true => self.cells.contains_key(&place) || self.read.contains(&place),
            false => self.is_in_use(place),
        }
    }

    /// Something unknown happens to a place. To an array that is not yet in use, that only fills it.
    pub fn disturb(&mut self, place: Place, line: Line, is_certain: bool) {
        let mut owner = Some(place.owner());
        // `v[i + j]` may be any element of v.
        for _ in 0..8 {
            let Some(place) = owner.take() else { break };
            if is_certain || self.read.contains(&place) {
                self.disturbed.entry(place).or_insert(line);
            }
            if let Origin::Sum(base, _) = self.get(place.base).origin {
                owner = Some(Place { base, index: 0 });
            }
        }
    }

    pub fn store(&mut self, place: Place, value: Value, line: Line) {
        let name = self.names.get(&place).copied();
        // What follows may use this variable for the array that it held.
        if value.target().is_none()
            && place.is_variable()
            && self.is_in_use(place)
            && let Some(array) = self.peek(place).target().filter(|array| !array.is_variable())
        {
            self.disturb(array, line, false);
        }
        let value = match value {
            Value::Tuple(values) => {
                let base = self.symbol(Origin::Other, name.unwrap_or(""));
                self.symbols[base as usize].length = Some((values.len() as i64, line, false));
                for (value, index) in
                    values.iter().zip(0..).filter(|(value, _)| value.id().is_some())
                {
                    self.store(Place { base, index }, value.clone(), line);
                }
                Value::symbol(base)
            }
            Value::Number(_) if place.is_variable() => value,
            Value::Unknown | Value::Number(_) => {
                self.disturb(place, line, false);
                Value::symbol(self.symbol(Origin::Made(place), name.unwrap_or("")))
            }
            value => value,
        };
        if let Origin::Sum(base, _) = self.get(place.base).origin {
            self.disturb(Place { base, index: 0 }, line, false);
        }
        if let Some(id) = value.id().filter(|_| self.branches == 0) {
            self.remember(id, place, name);
        }
        let old = self.cells.insert(place, value);
        if self.branches > 0 {
            self.journal.push((place, old));
        }
    }

    /// Notes what tells the channel of a symbol that is about to be stored.
    pub fn remember(&mut self, id: Id, place: Place, name: Option<&'a str>) {
        let symbol = &mut self.symbols[id as usize];
        if let (Some(name), None) = (name, symbol.seat) {
            symbol.seat = Some(place);
            symbol.name = if symbol.name.is_empty() { name } else { symbol.name };
        }
        let Origin::Gate(index, side) = symbol.origin else {
            if !place.is_variable() {
                self.loaded.entry((id, place.base)).or_insert(place.index);
            }
            return;
        };
        let old = self.is_in_use(place).then(|| self.peek(place).id()).flatten();
        let gate = &mut self.gates[index];
        if let Some(at) = gate.inputs.iter().position(|&input| Some(input) == old) {
            gate.lesser_follows = Some(gate.inputs[at ^ side]);
        }
    }
}
