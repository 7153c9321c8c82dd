//! The variables and arrays that hold the symbols.

use super::*;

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
    pub fn peek(&mut self, place: Place) -> Value {
        let origin: Origin = match self.cell(place) {
            Some(Number(number)) if place.is_element() => Origin::Literal(place, number),
            Some(value) => return value,
            None => Origin::Input(self.source_of(place)),
        };
        Value::symbol(self.symbol_of(origin))
    }

    /// The same, where the code reads it.
    pub fn load(&mut self, place: Place) -> Operand {
        let value: Value = self.peek(place);
        self.memory.unread.remove(&place);
        if let Some(id) = value.id() {
            self.symbols[id].types |= self.types_of(place);
            self.clock.read(id, place);
        }
        Operand { value, place: Some(place) }
    }

    /// What the code has stored in a place.
    pub fn cell(&self, place: Place) -> Option<Value> {
        self.memory.cells.get(&place).cloned()
    }

    /// Where the value of a place comes from while nothing is stored in it.
    fn source_of(&self, place: Place) -> Place {
        let rest: Option<Value> = self.cell(Place::new(place.base, REST));
        rest.and_then(|own| own.target()).map_or(place, |rest| rest.moved(place.index))
    }

    pub fn types_of(&self, place: Place) -> u64 {
        let whole = place.is_element().then(|| self.symbols[self.array_of(place.base)].types);
        whole.unwrap_or(0) | self.memory.types.get(&place).unwrap_or(&0)
    }

    /// The array that `array + index` points into, or a pointer that a loop moves.
    pub fn array_of(&self, mut base: Id) -> Id {
        while let Origin::Made(How::Operator("+" | "-") | How::Choice(..), terms) =
            &self.symbols[base].origin
            && let [(array @ 1.., _), ..] = terms[..]
        {
            self.burn(1);
            base = array;
        }
        base
    }

    /// Whether the places from a base on are at known positions, as those from `v + i` are not.
    pub fn is_fixed(&self, base: Id) -> bool {
        self.array_of(base) == base
    }

    /// The place that held an array before the code ran, such as a parameter.
    pub fn home_of(&self, base: Id) -> Option<Place> {
        self.place_of(self.array_of(base))
    }

    pub fn store(&mut self, place: Place, value: Value) {
        // `v[i + j]` may be any element of v.
        if !self.is_fixed(place.base) {
            self.disturb(self.array_of(place.base), How::Store, vec![value.clone()]);
        }
        if let Some(id) = value.id() {
            self.symbols[id].types |= self.types_of(place);
            self.follow(id, place);
        }
        if !place.is_variable() || self.memory.shared.contains(&place) {
            self.memory.unread.insert(place, self.site);
        }
        self.set(place, value);
    }

    fn set(&mut self, place: Place, value: Value) {
        let old: Option<Value> = self.memory.cells.insert(place, value);
        self.memory.journal.extend(self.site.fork.map(|_| (place, old)));
    }

    /// Notes what tells the channel of a symbol that is about to be stored.
    fn follow(&mut self, id: Id, place: Place) {
        if !self.is_forked() && self.memory.names.contains_key(&place) {
            self.symbols[id].seat.get_or_insert(place);
        }
        if let Origin::Gate(number, side) = self.symbols[id].origin {
            let old: Option<Id> = self.peek(place).id();
            let Gate { inputs, stores, in_place, .. } = &mut self.gates[number];
            let Some(at) = inputs.iter().position(|&input| Some(input) == old) else { return };
            // A temporary may hold an input by chance, before the two stores that count or after.
            *stores += 1;
            *in_place = in_place.filter(|_| *stores > 2).or(Some((inputs[at ^ side], place)));
        } else if !self.is_forked() && place.is_element() {
            self.memory.slots.entry((id, place.base)).or_insert(place.index);
        }
    }

    /// What the code has stored in an array or a record.
    pub fn cells_of(&self, base: Id) -> Vec<(Place, Value)> {
        let all = self.memory.cells.range(Place::new(base, REST + 1)..=Place::new(base, i64::MAX));
        all.map(|(place, value)| (*place, value.clone())).inspect(|_| _ = self.burn(4)).collect()
    }

    pub fn has_cells(&self, value: &Value) -> bool {
        value.id().is_some_and(|id| !self.cells_of(id).is_empty())
    }

    /// The first of those cells, or that of [`REST`] if there is one.
    pub fn first_cell(&self, base: Id) -> Option<(&Place, &Value)> {
        self.memory.cells.range(Place::new(base, REST)..=Place::new(base, i64::MAX)).next()
    }

    /// Something that is not followed happens to an array, with these values. Gives its symbol.
    pub fn disturb(&mut self, base: Id, how: How<'a>, mut values: Vec<Value>) -> Value {
        let (places, held): (Vec<Place>, Vec<Value>) = self.cells_of(base).into_iter().unzip();
        values.extend(self.cell(Place::new(base, REST)).into_iter().chain(held));
        let cause: Id = self.derived(how, &values);
        self.set(Place::new(base, REST), Value::symbol(cause));
        self.memory.slots.insert((cause, base), REST);
        for place in places {
            let changed: Id = self.symbol_of(Origin::Input(Place::new(cause, place.index)));
            self.set(place, Value::symbol(changed));
        }
        Value::symbol(cause)
    }

    /// A new array of the code's own. No other arm of a branch can reach it, so it needs no journal.
    pub fn new_array(&mut self, length: Option<i64>, cells: Vec<(i64, Value)>) -> Id {
        let base: Id = self.fresh(Origin::Blank);
        self.symbols[base].length = length.and_then(|length| Width::loose(length, self.site.line));
        for (index, value) in cells {
            self.memory.slots.extend(value.id().map(|id| ((id, base), index)));
            self.memory.cells.insert(Place { base, index }, value);
        }
        base
    }

    /// One with nothing in it, which may as well be a variable's value before it is given one.
    pub fn blank(&mut self, length: Option<i64>) -> Value {
        Value::symbol(self.new_array(length, Vec::new()))
    }

    /// One with these elements, which may as well be a tuple.
    pub fn list(&mut self, values: Vec<Value>) -> Value {
        Value::symbol(self.new_array(Some(values.len() as i64), zip(0.., values).collect()))
    }

    /// One with what another holds now.
    pub fn copy(&mut self, array: &Value) -> Value {
        let (start, length): (Place, Option<i64>) = self.span(array);
        let index =
            |at: Place| at.index.saturating_sub(if at.is_element() { start.index } else { 0 });
        let cells = self.cells_of(start.base).into_iter().map(|(at, value)| (index(at), value));
        let base: Id = self.new_array(length, cells.collect());
        let rest: Place = self.source_of(start);
        self.memory.cells.insert(Place::new(base, REST), Value::Symbol(rest.base, rest.index));
        if rest.index == 0 {
            self.memory.slots.entry((rest.base, base)).or_insert(REST);
        }
        self.symbols[base].is_copied = self.symbols[start.base].is_copied;
        self.symbols[base].types = self.symbols[start.base].types;
        Value::symbol(base)
    }

    /// The number of elements from where a value points.
    pub fn length(&self, value: &Value) -> Option<i64> {
        let whole =
            |at: Place| (self.symbols[at.base].length?.channels as i64).checked_sub(at.index);
        if let Slice(_, length) = *value { Some(length) } else { whole(value.target()?) }
    }

    /// The first element of what is used as an array, or as a reference to one.
    pub fn start(&mut self, array: &Value) -> Place {
        let array: Value = match *array {
            Address(place) if !place.is_element() => self.load(place).value,
            _ => array.clone(),
        };
        let start: Option<Place> = array.target().filter(|start| !start.is_variable());
        start.unwrap_or_else(|| Place::new(self.derived(How::Unread, &[array]), 0))
    }

    /// The same, and the number of elements.
    pub fn span(&mut self, array: &Value) -> (Place, Option<i64>) {
        let start: Place = self.start(array);
        (start, self.length(array).or(self.length(&Address(start))))
    }

    /// The address of the element at an index.
    pub fn offset(&mut self, array: &Value, index: &Value) -> Value {
        let start: Value = Address(self.start(array));
        self.binary("+", &start, index)
    }

    /// The first values of a tuple or an array, with its numbers as numbers.
    pub fn elements(&mut self, array: &Value, count: i64) -> Vec<Value> {
        let start: Place = self.start(array);
        self.burn(count.unsigned_abs() as usize);
        let places = (0..count).take(MAX_SYMBOLS).map(|by| start.moved(by));
        places.map(|place| self.cell(place).unwrap_or_else(|| self.peek(place))).collect()
    }

    /// Some element of an array that holds the results of comparators.
    pub fn some_element(&mut self, base: Id) -> Option<Value> {
        let mut values: Vec<Value> = self.cells_of(base).into_iter().map(|cell| cell.1).collect();
        values.iter().find(|own| self.is_result(own))?;
        values.insert(0, self.copy(&Value::symbol(base)));
        Some(self.made(How::Element, &values))
    }

    /// The place of a field. Those of a vector or a pair are its elements.
    pub fn field(&mut self, base: Id, name: &'a str) -> Place {
        let numbered = |list: &&str| list.split(' ').position(|own| own == name);
        if let Some(index) = words::COMPONENTS.iter().find_map(numbered).or(name.parse().ok()) {
            return Place::new(base, index as i64);
        }
        self.burn(self.memory.fields.len());
        let fields: &mut Vec<&str> = &mut self.memory.fields;
        let index: usize = fields.iter().position(|own| *own == name).unwrap_or(fields.len());
        fields.extend((index == fields.len()).then_some(name));
        Place::new(base, FIELDS + index as i64)
    }

    /// The name of a variable or a field, or that of the one through which an element is reached.
    pub fn name_of(&self, mut place: Place) -> &'a str {
        let whole = |base: Id| self.home_of(base).or(self.symbols[self.array_of(base)].seat);
        while let Some(whole) = place.is_element().then(|| whole(place.base)).flatten() {
            place = whole;
        }
        let field = || self.memory.fields.get(place.index.wrapping_sub(FIELDS) as usize);
        self.memory.names.get(&place).or_else(field).copied().unwrap_or("")
    }

    /// The same for a message.
    pub fn shown(&self, place: Place) -> String {
        Some(self.name_of(place)).filter(|name| !name.is_empty()).map_or("the array".into(), quoted)
    }

    /// Whether the entry's caller can see what a place holds.
    pub fn is_shared(&self, mut place: Place) -> bool {
        while place.base != NONE {
            let base: Id = self.array_of(place.base);
            let Symbol { is_local, is_copied, .. } = self.symbols[base];
            match self.place_of(base) {
                // What a pass of a loop over pixels puts in an older array is taken to be given back.
                _ if is_local => {
                    return base != place.base && self.pass.is_some_and(|it| base < it.0);
                }
                Some(whole) if is_copied && self.cell(whole).is_some() => return false,
                Some(whole) if is_copied || !whole.is_variable() => place = whole,
                _ => return true,
            }
        }
        self.memory.shared.contains(&place)
    }
}
