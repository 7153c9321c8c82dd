//! What the languages' own libraries do. Their names are in [`words`].

use super::Machine;
use super::call::{Call, Use};
use super::symbols::{How, Origin};
use super::value::Value::{self, Address, Number};
use super::value::{Id, NONE, Operand, Place};
use crate::read::draft::Width;
use crate::read::quoted;
use crate::read::source::token::{Dialect, Tokens, is_in, items, last_group};
use crate::read::source::words::{self, Builtin};

impl<'a> Machine<'a> {
    pub(super) fn library(&mut self, call: &Call<'a>) -> Option<Operand> {
        let numbers = call.generics.iter().filter(|own| matches!(own.value, Number(_)));
        let values: Vec<Value> = call.all().chain(numbers).map(|own| own.value.clone()).collect();
        let (name, is_method): (&str, bool) = (call.name, call.receiver.is_some());
        let is_qualified: bool = is_method || !call.path.is_empty();
        let stated: Option<usize> =
            self.program.operations.iter().find(|own| own.0 == name).map(|own| own.1);
        let builtin: Builtin =
            stated.map(Builtin::Extreme).or_else(|| words::builtin(name, is_qualified))?;
        Some(Operand::from(match (builtin, &values[..]) {
            (Builtin::Extreme(side), [_, ..])
                if call.usage != Use::Statement && call.all().all(|own| own.key.is_none()) =>
            {
                if words::builtin(name, is_qualified).is_none()
                    || name.contains(char::is_uppercase) && !is_qualified
                {
                    self.assume(format!(
                        "{}, which is not defined here, gives the {} value",
                        quoted(name),
                        ["lesser", "greater"][side]
                    ));
                }
                self.extreme(name, side, &values)?
            }
            (Builtin::Clamp, [value, low, high]) => {
                let raised: Value = self.extreme("max", 1, &[value.clone(), low.clone()])?;
                self.extreme("min", 0, &[raised, high.clone()])?
            }
            (Builtin::Sorted, [two]) if self.length(two) == Some(2) => {
                let [a, b]: [Value; 2] = self.elements(two, 2).try_into().ok()?;
                let both: [Value; 2] = self.gate([a.id()?, b.id()?], Default::default());
                self.list(both.into())
            }
            (Builtin::Sorted, [_, _]) if is_qualified && !is_method => {
                self.suspect(
                    "`minmax(a, b)` returns references, which storing them back spoils".into(),
                );
                Value::Nothing
            }
            (Builtin::Same, [_] | [_, Number(_)]) => {
                return call
                    .all()
                    .next()
                    .map(|own| Operand { value: own.value.clone(), place: own.place });
            }
            (Builtin::Convert, [value]) => {
                self.cast(value.clone(), call.generics.first().map_or(&[], |own| own.tokens))
            }
            (Builtin::Convert | Builtin::Tuple, _) => self.list(values),
            (Builtin::Copy, [value]) => {
                let value: Value = self.referent(value);
                let is_element = |id: Id| {
                    self.symbols.get(id).is_compared
                        || self.symbols.place_of(id).is_some_and(Place::is_element)
                };
                if value.id().is_some_and(is_element) { value } else { self.copy(&value) }
            }
            (Builtin::Array, _) => {
                let length: Option<i64> = values
                    .iter()
                    .find_map(|own| if let Number(length) = *own { Some(length) } else { None });
                let start: Id = self.blank(length.filter(|_| is_in(name, words::SIZED_ARRAYS)));
                Value::symbol(start)
            }
            (Builtin::Boxed, [value]) if call.path.last()?.is_any(words::BOXES) => {
                let place: Place = self.name("", None);
                self.store(place, value.clone());
                Address(place)
            }
            (Builtin::Boxed, []) => Value::symbol(self.blank(None)),
            (Builtin::Begin, [array]) => Address(self.start(array)),
            (Builtin::Items, [array]) => array.clone(),
            (Builtin::Length | Builtin::End, [array]) => {
                let start: Value = Address(self.start(array));
                let length: Option<i64> = self.length(array).or(self.length(&start));
                let length: Value = length.map_or_else(
                    || self.made(How::Operator("len"), std::slice::from_ref(&start)),
                    Number,
                );
                if builtin == Builtin::End { self.binary("+", &start, &length) } else { length }
            }
            (Builtin::Range, [end]) => self.range(&[Number(0), end.clone(), Number(1)]),
            (Builtin::Range, [start, end, step @ ..]) => self.range(&[
                start.clone(),
                end.clone(),
                step.first().cloned().unwrap_or(Number(1)),
            ]),
            (Builtin::Enumerate, [array]) => {
                let Some(length) = self.length(array) else {
                    return Some(self.made(How::Operator("enumerate"), &values).into());
                };
                let pairs = self.elements(array, length).into_iter().zip(0..);
                let pairs: Vec<Value> =
                    pairs.map(|(value, index)| self.list(vec![Number(index), value])).collect();
                self.list(pairs)
            }
            (Builtin::Element | Builtin::Pointer | Builtin::Set, [array, index, value @ ..])
                if value.len() == usize::from(builtin == Builtin::Set) =>
            {
                let is_moved: bool =
                    builtin == Builtin::Pointer && matches!(array, Address(at) if at.is_element());
                let start: Value =
                    if is_moved { array.clone() } else { Address(self.start(array)) };
                let pointer: Value = self.binary("+", &start, index);
                match builtin {
                    Builtin::Element => return Some(self.dereference(&pointer)),
                    Builtin::Pointer => Address(pointer.target()?),
                    _ => (Value::Nothing, self.store(pointer.target()?, value[0].clone())).0,
                }
            }
            (Builtin::Read, [pointer]) => self.dereference(pointer).value,
            (Builtin::Write, [pointer, value]) => {
                (Value::Nothing, self.store(pointer.target()?, value.clone())).0
            }
            (Builtin::Choose(at), [_, _, _]) => {
                let arms: [&Value; 2] =
                    if at == 0 { [&values[1], &values[2]] } else { [&values[1], &values[0]] };
                let condition = self.condition(&values[at]);
                self.select(condition, "a choice", arms)
            }
            (Builtin::Sign(operator), [sign]) => self.binary(operator, sign, &Number(0)),
            (Builtin::Compare(operator), [a, b]) if call.usage != Use::Statement => {
                let [a, b]: [Value; 2] = [a, b].map(|own| self.referent(own));
                if operator.is_empty() {
                    self.sign(&a, &b, "<")
                } else {
                    self.binary(operator, &a, &b)
                }
            }
            (Builtin::Swap, _) => return self.swap(call).map(Operand::from),
            (Builtin::Move | Builtin::Copy, _) => self.moved(call, &values)?,
            (Builtin::Push, [array, value]) if is_method => self.push(array, value),
            (Builtin::Print, _) => (Value::Nothing, self.print(&values)).0,
            (Builtin::Pure, _) => self.made(How::Call(name), &values),
            _ => return None,
        }))
    }

    /// The least or the greatest of several values, or of a list.
    fn extreme(&mut self, name: &'a str, side: usize, values: &[Value]) -> Option<Value> {
        let (values, side): (Vec<Value>, usize) = match values {
            [list] => (self.elements(list, self.length(list)?), side),
            [two @ .., Value::Order(operator)] => {
                (two.into(), side ^ usize::from(operator.starts_with('>')))
            }
            [_, _, _] if self.program.is_cpp => return None,
            _ => (values.iter().map(|own| self.referent(own)).collect(), side),
        };
        // Intrinsics of two kinds, such as signed and unsigned, order by two keys.
        let kind: &str =
            name.rsplit_once('_').filter(|_| words::is_intrinsic(name)).map_or("", |parts| parts.1);
        values.into_iter().reduce(|a, b| match (a.id().zip(b.id()), &a, &b) {
            (Some((a, b)), ..) => self.gate([a, b], (NONE, 0, kind))[side].clone(),
            (_, &Number(a), &Number(b)) => Number([a.min(b), a.max(b)][side]),
            _ => self.made(How::Operator(name), &[a, b]),
        })
    }

    /// A library's `swap` always swaps, and so does any under a comparison of the values. Elsewhere,
    /// `SWAP` is the customary name of a comparator.
    fn swap(&mut self, call: &Call<'a>) -> Option<Value> {
        let is_std: bool = call.name == "swap"
            && call.receiver.is_none()
            && (call.path.first().is_some_and(|own| own.is("std") && own.dialect == Dialect::C)
                || call.path.is_empty() && self.program.uses_std);
        let is_library: bool = !call.path.is_empty()
            && !matches!(call.path, [this] if this.is_any(words::SELVES))
            || call.name == "iter_swap";
        let places: [Place; 2] = match &call.arguments[..] {
            [a, b] if is_std => [a.place?, b.place?],
            [a, b] if is_library && call.receiver.is_none() => {
                [a.value.target()?, b.value.target()?]
            }
            _ => self.positions(call, true)?.0,
        };
        let [a, b]: [Value; 2] = places.map(|place| self.load(place).value);
        let is_compared = |id: &Id| {
            [a.id(), b.id()].contains(&Some(*id))
                || self.symbols.maker(*id).is_some()
                || self.symbols.keyed(*id).is_some()
        };
        if !is_library && !self.deciding.iter().any(is_compared) {
            return None;
        } else if !is_library && !is_std {
            self.assume(format!(
                "{}, which is not defined here, exchanges two values",
                quoted(call.name)
            ));
        }
        if matches!(a, Address(_)) && is_std {
            self.slip(
                self.symbols.site.written,
                "this exchanges two pointers, and not the values".into(),
            );
        }
        self.store(places[0], b);
        self.store(places[1], a);
        Some(Value::Nothing)
    }

    /// `memcpy` and its kin.
    fn moved(&mut self, call: &Call<'a>, values: &[Value]) -> Option<Value> {
        let number = |value: &Value| if let Number(number) = *value { Some(number) } else { None };
        let (to, from, count): (Value, Value, Option<i64>) = match (call.name, values) {
            ("memcpy" | "memmove", [to, from, bytes]) => {
                (to.clone(), from.clone(), self.count_of_bytes(from, bytes))
            }
            ("arraycopy", [.., from, start, to, at, count]) => {
                (self.binary("+", to, at), self.binary("+", from, start), number(count))
            }
            ("copy_n", [from, count, to]) => (to.clone(), from.clone(), number(count)),
            ("copy", [from, end, to]) if self.program.is_cpp => {
                (to.clone(), from.clone(), self.distance(from, end))
            }
            (_, [from, to, count]) => (to.clone(), from.clone(), number(count)),
            (_, [to, from]) => {
                let lengths = [to, from].map(|own| {
                    self.length(own).or_else(|| {
                        Some(Address(self.start(own))).and_then(|start| self.length(&start))
                    })
                });
                (to.clone(), from.clone(), lengths.into_iter().flatten().min())
            }
            _ => return None,
        };
        if count == Some(1) {
            let value: Value = self.dereference(&from).value;
            self.store(to.target()?, value);
        } else {
            self.copy_to(&to, &from, count);
        }
        Some(Value::Nothing)
    }

    pub(super) fn distance(&self, first: &Value, last: &Value) -> Option<i64> {
        let (first, last): (Place, Place) = first.target().zip(last.target())?;
        last.index.checked_sub(first.index).filter(|_| first.base == last.base)
    }

    /// Copies so many elements, or else some number of them.
    pub(super) fn copy_to(&mut self, to: &Value, from: &Value, count: Option<i64>) {
        let (start, source): (Place, Place) = (self.start(to), self.start(from));
        if let Some(count) = count {
            self.symbols.get_mut(start.base).types |= self.types_of(source);
            for (value, by) in self.elements(from, count).into_iter().zip(0..) {
                self.store(start.moved(by), value);
            }
        } else {
            let index: Value = self.made(How::Unread, &[]);
            let [to, from]: [Value; 2] =
                [start, source].map(|own| self.binary("+", &Address(own), &index));
            let some: Value = self.dereference(&from).value;
            to.target().inspect(|&place| self.store(place, some));
        }
    }

    /// How many elements a count of bytes covers.
    fn count_of_bytes(&mut self, array: &Value, bytes: &Value) -> Option<i64> {
        let (unit, start): (Value, Place) = (self.size_of(&[]), self.start(array));
        match self.binary("/", bytes, &unit) {
            Number(count) => Some(count),
            _ => {
                let Number(bytes) = *bytes else { return None };
                Some(
                    bytes.saturating_mul(8)
                        / self.bits(self.types_of(start)).min().unwrap_or(i64::MAX),
                )
            }
        }
    }

    /// A multiple of the size of an element. An array that is a parameter has that of a pointer.
    pub(super) fn size_of(&mut self, tokens: Tokens<'a>) -> Value {
        let unit: Value = self.made(How::Operator("sizeof"), &[]);
        let tokens: Tokens =
            last_group(tokens).filter(|group| group.0.is_empty()).map_or(tokens, |group| group.2);
        let is_known =
            |name| self.variable(name).is_some() || self.program.globals.contains_key(name.text);
        if !tokens.iter().any(is_known) || items(tokens).len() > 1 {
            self.sized |= self.type_bit(tokens);
            return unit;
        }
        let Operand { value, place } = self.operand(tokens, Use::Operand);
        let is_pointer = |own: &(Place, Tokens)| {
            Some(own.0) == place
                && own.1.iter().any(|mark| mark.is_any("* ["))
                && !own.1.iter().any(|mark| mark.is("&"))
        };
        match self.length(&value).filter(|_| tokens.len() == 1) {
            _ if self.parameters.iter().any(is_pointer) => Number(size_of::<usize>() as i64),
            length => self.binary("*", &unit, &Number(length.unwrap_or(1))),
        }
    }

    /// Adds a value at the end of a list.
    fn push(&mut self, array: &Value, value: &Value) -> Value {
        let start: Place = self.start(array);
        let is_own: bool = self.symbols.get(start.base).origin == Origin::Blank
            && self.pass.is_none_or(|pass| start.base > pass.0);
        let is_empty: bool = self
            .memory
            .cells
            .range(Place::new(start.base, i64::MIN)..)
            .next()
            .is_none_or(|cell| cell.0.base != start.base);
        match self
            .length(&Address(start))
            .or(is_empty.then_some(0))
            .filter(|_| is_own && self.symbols.site.fork.is_none())
        {
            Some(length) => {
                self.store(start.moved(length), value.clone());
                self.symbols.get_mut(start.base).length =
                    Width::loose(length + 1, self.symbols.site.line);
            }
            None => {
                self.print(std::slice::from_ref(value));
                self.symbols.get_mut(start.base).length = None;
                self.disturb(start.base, How::Store, Vec::new());
            }
        }
        Value::Nothing
    }
}
