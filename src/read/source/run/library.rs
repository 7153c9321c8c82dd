//! What the languages' own libraries do. Their names are in [`words`].

use super::foreign::{is_self, undefined};
use super::*;

impl<'a> Machine<'a> {
    pub fn library(&mut self, call: &Call<'a>) -> Option<Operand> {
        use Builtin::*;
        let numbers = call.generics.iter().filter(|own| matches!(own.value, Number(_)));
        let values: Vec<Value> = call.all().chain(numbers).map(|own| own.value.clone()).collect();
        let (name, is_method): (&str, bool) = (call.name, call.receiver.is_some());
        let is_qualified: bool = is_method || !call.path.is_empty();
        let stated: Option<usize> = self.program.operations.get(name).copied();
        let listed: Option<Builtin> = words::builtin(name, is_qualified);
        let is_value: bool = call.usage != Use::Statement;
        let kind: Tokens = call.generics.first().map_or(&[], |own| own.tokens);
        let builtin: Builtin = stated.map(Extreme).or(listed)?;
        Some(Operand::from(match (builtin, &values[..]) {
            (Extreme(side), [_, ..]) if is_value && call.all().all(|own| own.key.is_none()) => {
                if listed.is_none() || name.contains(char::is_uppercase) && !is_qualified {
                    let effect: &str = ["gives the lesser value", "gives the greater value"][side];
                    self.assume(undefined(name, effect));
                }
                self.extreme(name, side, &values)?
            }
            (Clamp, [_, _, high]) => {
                let raised: Value = self.extreme("max", 1, &values[..2])?;
                self.extreme("min", 0, &[raised, high.clone()])?
            }
            (Sorted, [two]) if self.length(two) == Some(2) => {
                let two: Vec<Value> = self.elements(two, 2);
                let both: [Value; 2] = self.gate([two[0].id()?, two[1].id()?], Key::default());
                self.list(both.into())
            }
            (Same, [_] | [_, Number(_)]) => return call.all().next().map(Argument::operand),
            (Convert, [value]) => self.cast(value.clone(), kind),
            (Convert | Tuple, _) => self.list(values),
            (Copy, [value]) => {
                let value: Value = self.referent(value);
                let is_element: bool = value.id().and_then(|id| self.element(id)).is_some();
                if is_element || self.is_result(&value) { value } else { self.copy(&value) }
            }
            (Array, _) if is_in(name, words::SIZED_ARRAYS) => {
                self.blank(values.iter().find_map(Value::number))
            }
            (Boxed, [value]) if call.path.last()?.is_any(words::BOXES) => {
                let place: Place = self.name("", None);
                self.store(place, value.clone());
                Address(place)
            }
            (Array, _) | (Boxed, []) => self.blank(None),
            (Begin, [array]) => Address(self.start(array)),
            (Items, [array]) => array.clone(),
            (Length | End, [array]) => {
                let (start, length): (Place, Option<i64>) = self.span(array);
                let unknown = || self.made(How::Operator("len"), &[Address(start)]);
                let length: Value = length.map_or_else(unknown, Number);
                if builtin == End { self.binary("+", &Address(start), &length) } else { length }
            }
            (Range, [end]) => self.range([&Number(0), end, &Number(1)]),
            (Range, [start, end]) => self.range([start, end, &Number(1)]),
            (Range, [start, end, step, ..]) => self.range([start, end, step]),
            (Enumerate, [array]) if self.length(array).is_some() => {
                let all: Vec<Value> = self.elements(array, self.length(array)?);
                let pairs = zip(0.., all).map(|(at, own)| self.list(vec![Number(at), own]));
                let pairs: Vec<Value> = pairs.collect();
                self.list(pairs)
            }
            (Enumerate, [_]) => self.made(How::Operator("enumerate"), &values),
            (Element, [array, index]) => {
                let pointer: Value = self.offset(array, index);
                return Some(self.dereference(&pointer));
            }
            (Pointer, [array, index]) => Address(self.offset(array, index).target()?),
            (Read, [pointer]) => self.dereference(pointer).value,
            (Choose(0), [test, yes, no]) | (Choose(2), [no, yes, test]) => {
                let condition: Condition = self.condition(test);
                self.select(condition, "a choice", [yes, no])
            }
            (Sign(operator), [sign]) => self.binary(operator, sign, &Number(0)),
            (Compare, [a, b]) if is_value => {
                let [a, b]: [Value; 2] = [a, b].map(|own| self.referent(own));
                self.sign(&a, &b, "<")
            }
            (Pure, _) => self.made(How::Call(name), &values),
            _ => self.effect(builtin, call, &values).map(|()| Nothing)?,
        }))
    }

    /// Does what a function does that gives nothing back, if this is one.
    fn effect(&mut self, builtin: Builtin, call: &Call<'a>, values: &[Value]) -> Option<()> {
        match (builtin, values) {
            (Builtin::Sorted, [_, _]) if !call.path.is_empty() && call.receiver.is_none() => {
                self.suspect("`minmax(a, b)` returns references, which storing them back spoils");
            }
            (Builtin::Set, [array, index, value]) => {
                let place: Place = self.offset(array, index).target()?;
                self.store(place, value.clone());
            }
            (Builtin::Write, [pointer, value]) => self.store(pointer.target()?, value.clone()),
            (Builtin::Swap, _) => self.swap(call)?,
            (Builtin::Move | Builtin::Copy, _) => self.moved(call.name, values)?,
            (Builtin::Push, [array, value]) if call.receiver.is_some() => self.push(array, value),
            (Builtin::Print, _) => values.iter().for_each(|value| self.print(value)),
            _ => return None,
        }
        Some(())
    }

    /// The least or the greatest of several values, or of a list.
    fn extreme(&mut self, name: &'a str, side: usize, values: &[Value]) -> Option<Value> {
        let (values, side): (Vec<Value>, usize) = match values {
            [list] => (self.elements(list, self.length(list)?), side),
            [two @ .., Value::Order(own)] => (two.into(), side ^ usize::from(own.starts_with('>'))),
            [_, _, _] if self.program.is_cpp => return None,
            _ => (values.iter().map(|own| self.referent(own)).collect(), side),
        };
        // Intrinsics of two kinds, such as signed and unsigned, order by two keys.
        let key: Key = (NONE, 0, words::intrinsic(name).1);
        values.into_iter().reduce(|a, b| match (&a, &b) {
            (&Value::Symbol(a, 0), &Value::Symbol(b, 0)) => self.gate([a, b], key)[side].clone(),
            (&Number(a), &Number(b)) => Number([a.min(b), a.max(b)][side]),
            _ => self.made(How::Operator(name), &[a, b]),
        })
    }

    /// A library's `swap` always swaps, and so does any under a comparison of the values. Elsewhere,
    /// `SWAP` is the customary name of a comparator.
    fn swap(&mut self, call @ &Call { name, path, .. }: &Call<'a>) -> Option<()> {
        let in_std: bool =
            starts(path, "std") && is_dialect(path, C) || path.is_empty() && self.program.uses_std;
        let is_std: bool = name == "swap" && call.receiver.is_none() && in_std;
        let is_library: bool = !path.is_empty() && !is_self(path) || name == "iter_swap";
        let places: [Place; 2] = match &call.arguments[..] {
            [a, b] if is_std => [a.place?, b.place?],
            [a, b] if is_library && call.receiver.is_none() => {
                [a.value.target()?, b.value.target()?]
            }
            _ => self.positions(call, true)?.0,
        };
        let [a, b]: [Value; 2] = places.map(|place| self.load(place).value);
        let is_value = |id: Id| self.maker(id).is_some() || self.keyed(id).is_some();
        let is_compared = |&id: &Id| [a.id(), b.id()].contains(&Some(id)) || is_value(id);
        if !is_library && !self.deciding.iter().any(is_compared) {
            return None;
        } else if !is_library && !is_std {
            self.assume(undefined(name, "exchanges two values"));
        } else if matches!(a, Address(_)) && is_std {
            self.slip(self.site.written, "this exchanges two pointers, and not the values");
        }
        self.store(places[0], b);
        self.store(places[1], a);
        Some(())
    }

    /// `memcpy` and its kin.
    fn moved(&mut self, name: &str, values: &[Value]) -> Option<()> {
        let (to, from, count): (&Value, &Value, Option<i64>) = match (name, values) {
            ("memcpy" | "memmove", [to, from, size]) => (to, from, self.count_of_bytes(from, size)),
            ("arraycopy", [.., from, start, to, at, count]) => {
                (&self.binary("+", to, at), &self.binary("+", from, start), count.number())
            }
            ("copy", [from, end, to]) if self.program.is_cpp => (to, from, from.distance(end)),
            ("copy_n", [from, count, to]) | (_, [from, to, count]) => (to, from, count.number()),
            (_, [to, from]) => (to, from, values.iter().filter_map(|own| self.span(own).1).min()),
            _ => return None,
        };
        if count == Some(1) {
            let value: Value = self.dereference(from).value;
            self.store(to.target()?, value);
        } else {
            self.copy_to(to, from, count);
        }
        Some(())
    }

    /// Copies so many elements, or else some number of them.
    pub fn copy_to(&mut self, to: &Value, from: &Value, count: Option<i64>) {
        let (start, source): (Place, Place) = (self.start(to), self.start(from));
        if let Some(count) = count {
            self.symbols[start.base].types |= self.types_of(source);
            for (value, by) in self.elements(from, count).into_iter().zip(0..) {
                self.store(start.moved(by), value);
            }
        } else {
            let index: Value = self.made(How::Unread, &[]);
            let [to, from] = [start, source].map(|own| self.binary("+", &Address(own), &index));
            let some: Value = self.dereference(&from).value;
            to.target().inspect(|&place| self.store(place, some));
        }
    }

    /// How many elements a count of bytes covers.
    fn count_of_bytes(&mut self, array: &Value, bytes: &Value) -> Option<i64> {
        let (unit, start): (Value, Place) = (self.size_of(&[]), self.start(array));
        let bits: i64 = self.bits(self.types_of(start)).min().unwrap_or(i64::MAX);
        let counted = |bytes: i64| bytes.saturating_mul(8).checked_div(bits);
        self.binary("/", bytes, &unit).number().or(bytes.number().and_then(counted))
    }

    /// A multiple of the size of an element. An array that is a parameter has that of a pointer.
    pub fn size_of(&mut self, tokens: Tokens<'a>) -> Value {
        let unit: Value = self.made(How::Operator("sizeof"), &[]);
        let tokens: Tokens = unwrapped(tokens);
        let is_known =
            |name| self.variable(name).is_some() || self.program.globals.contains_key(name.text);
        if !tokens.iter().any(is_known) || items(tokens).len() > 1 {
            self.sized |= self.type_bit(tokens);
            return unit;
        }
        let Operand { value, place } = self.operand(tokens, Use::Operand);
        let length: i64 = self.length(&value).filter(|_| tokens.len() == 1).unwrap_or(1);
        match self.parameter(place) {
            own if has(own, "* [") && !has(own, "&") => Number(size_of::<usize>() as i64),
            _ => self.binary("*", &unit, &Number(length)),
        }
    }

    /// Adds a value at the end of a list.
    fn push(&mut self, array: &Value, value: &Value) {
        let start @ Place { base, .. } = self.start(array);
        let is_own: bool = self.is_blank(base) && self.pass.is_none_or(|pass| base > pass.0);
        let empty: Option<i64> = self.first_cell(base).is_none().then_some(0);
        let length: Option<i64> = self.length(&Address(start)).or(empty);
        if let Some(length) = length.filter(|_| is_own && !self.is_forked()) {
            self.store(start.moved(length), value.clone());
            self.symbols[base].length = Width::loose(length + 1, self.site.line);
        } else {
            self.print(value);
            self.symbols[base].length = None;
            self.disturb(base, How::Store, Vec::new());
        }
    }
}
