//! The variables and arrays that hold the symbols.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};

use super::Machine;
use super::symbols::{Gate, How, Origin, Symbol};
use super::value::{FIELDS, Id, NONE, Operand, Place, Site, Value};
use crate::read::draft::Width;
use crate::read::source::words;

/// The index of the cell that says where the elements come from that have no cell of their own.
pub const REST: i64 = i64::MIN;

#[derive(Default)]
pub struct Memory<'a> {
    /// What the code has stored.
    pub cells: BTreeMap<Place, Value>,
    /// The old values of what was stored since the outermost branch began.
    pub journal: Vec<(Place, Option<Value>)>,
    pub variables: i64,
    /// The names of the global variables and of the entry's own.
    pub names: HashMap<Place, &'a str>,
    fields: Vec<&'a str>,
    /// The variables that outlive the entry.
    pub shared: HashSet<Place>,
    /// The stores that nothing has read since.
    pub unread: HashMap<Place, Site>,
    /// The index at which an array first held a symbol that came from elsewhere. That is [`REST`] if
    /// it took all the symbol's elements.
    pub slots: BTreeMap<(Id, Id), i64>,
    /// A bit for each declared type of a variable.
    pub types: HashMap<Place, u64>,
}

impl<'a> Machine<'a> {
    /// The value in a place.
    pub(super) fn peek(&mut self, place: Place) -> Value {
        let cells: &BTreeMap<Place, Value> = &self.memory.cells;
        let origin: Origin = match cells.get(&place) {
            Some(&Value::Number(number)) if place.is_element() => Origin::Literal(place, number),
            Some(value) => return value.clone(),
            None => {
                let rest: Option<Place> =
                    cells.get(&Place::new(place.base, REST)).and_then(Value::target);
                Origin::Input(rest.map_or(place, |rest| rest.moved(place.index)))
            }
        };
        Value::symbol(self.symbols.of(origin))
    }

    /// The same, where the code reads it.
    pub(super) fn load(&mut self, place: Place) -> Operand {
        let value: Value = self.peek(place);
        self.memory.unread.remove(&place);
        if let Some(id) = value.id() {
            self.symbols.get_mut(id).types |= self.types_of(place);
            self.clock.read(id, place);
        }
        Operand { value, place: Some(place) }
    }

    pub(super) fn types_of(&self, place: Place) -> u64 {
        let whole: u64 =
            if place.is_element() { self.symbols.get(self.array_of(place.base)).types } else { 0 };
        whole | self.memory.types.get(&place).copied().unwrap_or(0)
    }

    /// The array that `array + index` points into, or a pointer that a loop moves.
    pub(super) fn array_of(&self, mut base: Id) -> Id {
        while let Origin::Made(How::Operator("+" | "-") | How::Choice(..), terms) =
            &self.symbols.get(base).origin
            && let [(array @ 1.., _), ..] = terms[..]
        {
            self.fuel.burn(1);
            base = array;
        }
        base
    }

    pub(super) fn store(&mut self, place: Place, value: Value) {
        // `v[i + j]` may be any element of v.
        if self.array_of(place.base) != place.base {
            self.disturb(self.array_of(place.base), How::Store, vec![value.clone()]);
        }
        if let Some(id) = value.id() {
            self.symbols.get_mut(id).types |= self.types_of(place);
            self.follow(id, place);
        }
        if !place.is_variable() || self.memory.shared.contains(&place) {
            self.memory.unread.insert(place, self.symbols.site);
        }
        self.set(place, value);
    }

    fn set(&mut self, place: Place, value: Value) {
        let old: Option<Value> = self.memory.cells.insert(place, value);
        self.memory.journal.extend(self.symbols.site.fork.map(|_| (place, old)));
    }

    /// Notes what tells the channel of a symbol that is about to be stored.
    fn follow(&mut self, id: Id, place: Place) {
        let is_certain: bool = self.symbols.site.fork.is_none();
        if is_certain && self.memory.names.contains_key(&place) {
            self.symbols.get_mut(id).seat.get_or_insert(place);
        }
        if let Origin::Gate(index, side) = self.symbols.get(id).origin {
            let (old, inputs): (Value, [Id; 2]) =
                (self.peek(place), self.symbols.gates[index].inputs);
            if let Some(at) = inputs.iter().position(|&input| Some(input) == old.id()) {
                // A temporary may hold an input by chance, before the two stores that count or after.
                let gate: &mut Gate = &mut self.symbols.gates[index];
                gate.stores += 1;
                gate.in_place =
                    gate.in_place.filter(|_| gate.stores > 2).or(Some((inputs[at ^ side], place)));
            }
        } else if is_certain && place.is_element() {
            self.memory.slots.entry((id, place.base)).or_insert(place.index);
        }
    }

    /// What the code has stored in an array or a record.
    pub(super) fn cells_of(&self, base: Id) -> Vec<(Place, Value)> {
        let cells =
            self.memory.cells.range(Place::new(base, REST + 1)..=Place::new(base, i64::MAX));
        cells
            .map(|(place, value)| (*place, value.clone()))
            .inspect(|_| _ = self.fuel.burn(4))
            .collect()
    }

    /// Something that is not followed happens to an array, with these values.
    pub(super) fn disturb(&mut self, base: Id, how: How<'a>, mut values: Vec<Value>) {
        let (rest, cells): (Place, Vec<(Place, Value)>) =
            (Place::new(base, REST), self.cells_of(base));
        values.extend(self.memory.cells.get(&rest).cloned());
        values.extend(cells.iter().map(|(_, value)| value.clone()));
        let cause: Id = self.symbols.made(how, &values);
        self.set(rest, Value::symbol(cause));
        self.memory.slots.insert((cause, base), REST);
        for (place, _) in cells {
            let changed: Id = self.symbols.of(Origin::Input(Place::new(cause, place.index)));
            self.set(place, Value::symbol(changed));
        }
    }

    /// A new array of the code's own, with nothing in it.
    pub(super) fn blank(&mut self, length: Option<i64>) -> Id {
        let id: Id = self.symbols.fresh(Origin::Blank);
        self.symbols.get_mut(id).length =
            length.and_then(|length| Width::loose(length, self.symbols.site.line));
        id
    }

    /// A new array or tuple. No other arm of a branch can reach it, so it needs no journal.
    pub(super) fn list(&mut self, values: Vec<Value>) -> Value {
        let base: Id = self.blank(Some(values.len() as i64));
        for (value, index) in values.into_iter().zip(0..) {
            self.memory.slots.extend(value.id().map(|id| ((id, base), index)));
            self.memory.cells.insert(Place { base, index }, value);
        }
        Value::symbol(base)
    }

    /// The number of elements from where a value points.
    pub(super) fn length(&self, value: &Value) -> Option<i64> {
        if let Value::Slice(_, length) = *value {
            return Some(length);
        }
        let start: Place = value.target()?;
        (self.symbols.get(start.base).length?.channels as i64).checked_sub(start.index)
    }

    /// The first values of a tuple or an array, with its numbers as numbers.
    pub(super) fn elements(&mut self, array: &Value, count: i64) -> Vec<Value> {
        let start: Place = self.start(array);
        self.fuel.burn(count.unsigned_abs() as usize);
        let element = |place: Place| {
            self.memory.cells.get(&place).cloned().unwrap_or_else(|| self.peek(place))
        };
        (0..count)
            .take(crate::read::tuning::MAX_SYMBOLS)
            .map(|by| start.moved(by))
            .map(element)
            .collect()
    }

    /// The first element of what is used as an array, or as a reference to one.
    pub(super) fn start(&mut self, array: &Value) -> Place {
        let array: Value = match *array {
            Value::Address(place) if !place.is_element() => self.load(place).value,
            _ => array.clone(),
        };
        let start: Option<Place> = array.target().filter(|start| !start.is_variable());
        start.unwrap_or_else(|| Place::new(self.symbols.made(How::Unread, &[array]), 0))
    }

    /// A new array with what another holds now.
    pub(super) fn copy(&mut self, array: &Value) -> Value {
        let start: Place = self.start(array);
        let base: Id = self.blank(self.length(array).or(self.length(&Value::Address(start))));
        let rest: Option<Place> =
            self.memory.cells.get(&Place::new(start.base, REST)).and_then(Value::target);
        let rest: Place = rest.map_or(start, |rest| rest.moved(start.index));
        self.memory.cells.insert(Place::new(base, REST), Value::Symbol(rest.base, rest.index));
        self.memory.slots.extend((rest.index == 0).then_some(((rest.base, base), REST)));
        for (place, value) in self.cells_of(start.base) {
            let index: i64 =
                place.index.saturating_sub(if place.is_element() { start.index } else { 0 });
            self.memory.slots.extend(value.id().map(|id| ((id, base), index)));
            self.memory.cells.insert(Place { base, index }, value);
        }
        let Symbol { is_copied, types, .. } = *self.symbols.get(start.base);
        (self.symbols.get_mut(base).is_copied, self.symbols.get_mut(base).types) =
            (is_copied, types);
        Value::symbol(base)
    }

    /// Some element of an array that holds the results of comparators.
    pub(super) fn some_element(&mut self, array: &Value) -> Option<Value> {
        let base: Id = self.start(array).base;
        let mut values: Vec<Value> = self.cells_of(base).into_iter().map(|cell| cell.1).collect();
        values.iter().filter_map(Value::id).find(|&id| self.symbols.get(id).is_compared)?;
        values.insert(0, self.copy(array));
        Some(Value::symbol(self.symbols.made(How::Element, &values)))
    }

    /// The place of a field. Those of a vector or a pair are its elements.
    pub(super) fn field(&mut self, base: Id, name: &'a str) -> Place {
        let numbered = |list: &&str| list.split(' ').position(|own| own == name);
        if let Some(index) = words::COMPONENTS.iter().find_map(numbered).or(name.parse().ok()) {
            return Place::new(base, index as i64);
        }
        let fields: &mut Vec<&str> = &mut self.memory.fields;
        self.fuel.burn(fields.len());
        let index: usize = fields.iter().position(|own| *own == name).unwrap_or(fields.len());
        fields.extend((index == fields.len()).then_some(name));
        Place::new(base, FIELDS + index as i64)
    }

    /// The name of a variable or a field, or that of the one through which an element is reached.
    pub(super) fn name_of(&self, mut place: Place) -> &'a str {
        while place.is_element() {
            let base: Id = self.array_of(place.base);
            let Some(whole) = self.symbols.place_of(base).or(self.symbols.get(base).seat) else {
                break;
            };
            place = whole;
        }
        let field: Option<&&str> =
            self.memory.fields.get(place.index.wrapping_sub(FIELDS) as usize);
        self.memory.names.get(&place).or(field).copied().unwrap_or("")
    }

    /// Whether the entry's caller can see what a place holds.
    pub(super) fn is_shared(&self, mut place: Place) -> bool {
        while place.base != NONE {
            let base: Id = self.array_of(place.base);
            let Symbol { is_local, is_copied, .. } = *self.symbols.get(base);
            match self.symbols.place_of(base) {
                // What a pass of a loop over pixels puts in an older array is taken to be given back.
                _ if is_local => {
                    return base != place.base && self.pass.is_some_and(|pass| base < pass.0);
                }
                Some(whole) if is_copied && self.memory.cells.contains_key(&whole) => return false,
                Some(whole) if is_copied || !whole.is_variable() => place = whole,
                _ => return true,
            }
        }
        self.memory.shared.contains(&place)
    }
}
