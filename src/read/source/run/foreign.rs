//! Calls that nothing defines. One in which two positions vary is a comparator, as in `SWAP(0, 1)`,
//! `order(&v[0], &v[1])` or `order<0, 1>(v)`. That is an assumption, so all else about such calls
//! must be the same, or else say a direction in plain words. Any other may change what it is given.

use super::*;
use crate::read::names::Callees;

const MIXED: &str = "is not defined here, and may be something else than the other comparators";
const STRAY: &str = "is not defined here, and is no plain call on two positions";
const ASSUMED: &str = "is a comparator that puts the smaller value first";

#[derive(Default)]
pub struct Foreign<'a> {
    /// The array of calls that name none.
    pub implicit: Option<Id>,
    callees: Callees,
    /// The names that were taken as comparators, each with its first line.
    pub taken: Vec<(&'a str, Line)>,
    count: usize,
    /// The other arguments of the first such call.
    extras: Option<Vec<&'a str>>,
    pub turned: Option<Line>,
}

impl Foreign<'_> {
    /// What is assumed of a network of so many gates. If not all are such calls, the names must be plain.
    pub fn assumptions(&self, gates: usize) -> Result<Vec<String>> {
        for &(name, line) in self.taken.iter().filter(|_| self.count < gates) {
            let is_plain: bool = compares(name) && !names::is(name, words::PLAIN_SWAPS);
            ensure!(is_plain, Site::on(line), "{} {MIXED}", quoted(name));
        }
        Ok(self.taken.iter().map(|own| undefined(own.0, ASSUMED)).collect())
    }
}

/// The assumption that a function has this effect.
pub fn undefined(name: &str, effect: &str) -> String {
    format!("{}, which is not defined here, {effect}", quoted(name))
}

/// Whether a name says that it compares.
fn compares(name: &str) -> bool {
    names::is_comparator(name) || names::has(name, words::COMPARISONS)
}

/// Whether it says so, or says a direction.
pub fn is_plain(name: &str) -> bool {
    compares(name) || names::is_descending(name).is_some()
}

impl Argument<'_> {
    /// Whether its last word says a direction, or names a comparison.
    fn is_order(&self) -> bool {
        let word: &str = self.tokens.last().filter(|own| own.is_word()).map_or("", |own| own.text);
        names::is_descending(word).is_some() || names::has(word, words::COMPARISONS)
    }

    fn may_be_array(&self) -> bool {
        self.value.target().is_some() && !self.is_order()
    }

    fn is_index(&self) -> bool {
        let is_flag: bool = matches!(self.tokens, [it] if it.is_word() && it.constant().is_some());
        matches!(self.value, Number(_)) && !self.is_order() && !is_flag
    }

    fn is_element(&self) -> bool {
        self.tokens.len() > 1 && self.place.is_some_and(Place::is_element)
    }
}

type Positions<'a> = ([Place; 2], Vec<Argument<'a>>);

/// How the two arguments of a comparator name their places.
enum Position {
    Index,
    Pointer,
    Itself,
}

impl<'a> Machine<'a> {
    /// A call of a parameter, or of another value that is no known function.
    pub fn given(&mut self, held: &Value, call: &Call<'a>) -> Value {
        let place: Option<Place> = held.id().and_then(|id| self.place_of(id));
        let Some(place) = place else { return self.opaque(call, How::Unread) };
        let name: &str = self.name_of(place);
        if let ([one], Use::Operand) = (&call.arguments[..], call.usage) {
            return self.made(How::Call("key"), &[held.clone(), one.value.clone()]);
        }
        self.comparison(call, name).unwrap_or_else(|| self.foreign(call, name))
    }

    /// `less(a, b)`, `compare(a, b)`, `a.compareTo(b)`, and Go's `data.Less(i, j)`.
    fn comparison(&mut self, call: &Call<'a>, name: &str) -> Option<Value> {
        let is_tail: bool = call.usage == Use::Tail && self.frames.len() > 1;
        let is_value: bool = is_tail || matches!(call.usage, Use::Operand | Use::Assigned);
        let operator: &str =
            words::comparison(name).filter(|_| is_value && !names::is_comparator(name))?;
        let [a, b]: [Value; 2] = match &Vec::from_iter(call.all().map(|own| &own.value))[..] {
            [.., Number(_), Number(_)] if !is_tail => {
                self.positions(call, false)?.0.map(|at| self.load(at).value)
            }
            [a, b] => [a, b].map(|own| self.referent(own)),
            [_, a, b] if call.receiver.is_some() => [a, b].map(|own| self.referent(own)),
            _ => return None,
        };
        let order: &str = if operator.starts_with('>') { "descending" } else { "ascending" };
        self.assume(undefined(name, &format!("compares in {order} order")));
        let sign: Value = self.sign(&a, &b, operator);
        Some(if operator.is_empty() { sign } else { self.binary(operator, &sign, &Number(0)) })
    }

    pub fn foreign(&mut self, call: &Call<'a>, name: &'a str) -> Value {
        let is_named: bool = names::is_comparator(name);
        let asks: bool = names::has(name, words::COMPARISONS);
        if let Some(sign) = asks.then(|| self.comparison(call, name)).flatten() {
            return sign;
        } else if let (Use::Pair, [a, b, others @ ..]) = (call.usage, &call.arguments[..])
            && let (Some(a), Some(b)) = (a.value.id(), b.value.id())
            && (is_plain(name) || names::has(name, "sort"))
        {
            let both: [Value; 2] = self.trusted(name, [a, b], others);
            return self.list(both.into());
        }
        let is_statement: bool = call.may_act() && (is_named || !ends(call.path, words::LIBRARIES));
        let acts: bool = is_statement || call.usage == Use::Assigned && is_named;
        let positions = acts.then(|| self.positions(call, is_named || asks)).flatten();
        let Some((places, others)) = positions else { return self.stray_call(call, name) };
        let values: [Value; 2] = places.map(|place| self.load(place).value);
        let symbols: [Id; 2] = values.map(|value| self.solid(&value));
        for (place, value) in places.into_iter().zip(self.trusted(name, symbols, &others)) {
            self.store(place, value);
        }
        // `v = order(v, 0, 1)` and `v.order(0, 1).order(2, 3)`.
        let first: Value = call.all().next().map_or(Nothing, |first| first.value.clone());
        let is_chained: bool = call.usage == Use::Assigned && first.id() == Some(places[0].base);
        if is_chained { first } else { Nothing }
    }

    /// What a comparator of this name leaves in its first place and in its second.
    fn trusted(&mut self, name: &'a str, symbols: [Id; 2], others: &[Argument<'a>]) -> [Value; 2] {
        let called: String = quoted(name);
        let unclear: String =
            format!("may give a direction, but {called} is not defined here to say which");
        let (line, mut extras): (Line, Vec<&str>) = (self.site.line, Vec::new());
        if !self.foreign.taken.iter().any(|own| own.0 == name) && self.fault.is_none() {
            self.foreign.taken.push((name, line));
        }
        self.foreign.count += 1;
        let direction: Result<bool, Error> = self.foreign.callees.direction(name, line);
        let mut descends: bool =
            direction.map_err(|own| self.fault.get_or_insert(own)).unwrap_or(false);
        for other in others {
            match self.direction(other) {
                Some(Some(is_descending)) => descends ^= is_descending,
                Some(None) => self.refuse(format!("{} {unclear}", shown(other.tokens))),
                None => extras.extend(other.tokens.iter().map(|token| token.text)),
            }
        }
        if *self.foreign.extras.get_or_insert_with(|| extras.clone()) != extras {
            self.refuse(format!("more than two positions vary between the calls of {called}"));
        }
        self.foreign.turned = self.foreign.turned.or(descends.then_some(line));
        let [min, max]: [Value; 2] = self.gate(symbols, Key::default());
        if descends { [max, min] } else { [min, max] }
    }

    /// If an argument may give a direction: whether it says descending, if that is plain.
    fn direction(&mut self, argument: &Argument<'a>) -> Option<Option<bool>> {
        let Argument { key, tokens, value, .. } = argument;
        let is_path: bool = tokens.len() != 2 && tokens.iter().all(|own| own.kind != Kind::Open);
        let word = tokens.iter().rfind(|own| is_path && (own.is_word() || own.kind == Kind::Text));
        let place: Option<Place> = value.id().and_then(|id| self.place_of(id));
        let name: &str = place.map_or(word.map_or("", |own| own.text), |at| self.name_of(at));
        let is_flag: bool =
            !self.parameter(place).is_empty() && names::has(name, words::DIRECTION_FLAGS);
        match (value, key.and_then(names::is_descending)) {
            (&Number(flag), Some(descends)) => Some(Some((flag != 0) == descends)),
            (Value::Function(_) | Value::Order(_), _) => {
                let call: Call = Call::on([(); 2].map(|()| self.made(How::Unread, &[])));
                let says: Value = self.apply(value, &call);
                let Condition::Cases(_, holds) = self.condition(&says) else { return Some(None) };
                Some((holds[0] != holds[2]).then_some(holds[2]))
            }
            (Address(_), _) => None,
            _ if is_flag => Some(None),
            _ => names::is_descending(name).map(Some).or(place.is_none().then_some(None)),
        }
    }

    /// The two places that a call works on, and its other arguments. Variables count as positions
    /// only if the call's name `is_plain`.
    pub fn positions(&mut self, call: &Call<'a>, is_plain: bool) -> Option<Positions<'a>> {
        use Position::{Index, Itself, Pointer};
        let receiver = call.receiver.iter().filter(|own| !is_self(own.tokens));
        let generics = call.generics.iter().filter(|own| matches!(own.value, Number(_)));
        let all: Vec<Argument> = receiver.chain(generics).chain(&call.arguments).cloned().collect();
        let mut all: Vec<Argument> = Some(all).filter(|all| all.len() <= MAX_ARGUMENTS)?;
        // In a loop, the numbers of a table are positions.
        if self.fuel_floor.is_some() {
            all.iter_mut().for_each(|own| own.value = self.known(&own.value));
        }
        let two = |is: &dyn Fn(&Argument<'a>) -> bool| all.iter().positions(is).collect_array();
        let base = |own: &Argument| own.value.target().map(|place| place.base);
        let alike = |own: &Argument| all.iter().filter(|other| base(other) == base(own)).count();
        let twins: Option<[usize; 2]> = two(&|own| base(own).is_some() && alike(own) == 2);
        let (indices, elements) = (two(&Argument::is_index), two(&Argument::is_element));
        let ([first, second], position) = match (indices, elements, twins) {
            (Some(found), ..) => (found, Index),
            (_, Some(found), _) => (found, Itself),
            (.., Some(found)) => match all[found[0]].value {
                // `order(v, at, at + 1)`
                Value::Symbol(..) if found[0] > 0 && all[0].may_be_array() => (found, Index),
                Address(place) if place.is_variable() && !is_plain => return None,
                _ => (found, Pointer),
            },
            _ if !is_plain || all.iter().any(Argument::is_index) => return None,
            _ if all.len() == 3 && all.iter().all(Argument::may_be_array) => ([1, 2], Index),
            _ => {
                let found: [usize; 2] = two(&Argument::may_be_array)?;
                let is_typed: bool = has(self.parameter(all[found[0]].place), "* mut");
                let points: bool = is_typed || matches!(all[found[0]].value, Address(_));
                (found, if points { Pointer } else { Itself })
            }
        };
        let (second, first): (Argument, Argument) = (all.remove(second), all.remove(first));
        let [a, b]: [Option<Place>; 2] = match position {
            Itself => [first.place, second.place],
            Pointer => [first.value.target(), second.value.target()],
            Index => {
                let array: Value = match all.iter().position(Argument::may_be_array) {
                    Some(at) => all.remove(at).value,
                    None => Value::symbol(self.implicit_array()),
                };
                [first, second].map(|own| self.offset(&array, &own.value).target())
            }
        };
        Some(([a?, b?], all))
    }

    /// The array that `SWAP(0, 1)` works on: the entry's latest of a stated length, or its only one.
    fn implicit_array(&mut self) -> Id {
        if let Some(id) = self.foreign.implicit {
            return id;
        }
        let is_array = |own: Tokens| has(own, words::ARRAY_MARKS) && !starts(own, "const");
        let given = self.parameters.iter().filter(|own| is_array(own.1)).map(|own| own.0);
        let is_declared = |own: &Symbol| own.length.is_some() && own.seat.is_some();
        let is_own = |&id: &Id| self.is_blank(id) && is_declared(&self.symbols[id]);
        let latest: Option<Id> = (0..self.symbols.len()).rfind(is_own);
        let id: Id = match (latest, self.fuel_floor, given.collect_array()) {
            (Some(id), None, _) => id,
            (.., Some([only])) => {
                let array: Value = self.load(only).value;
                self.start(&array).base
            }
            _ => self.symbol_of(Origin::Input(Place::new(NONE, 0))),
        };
        *self.foreign.implicit.insert(id)
    }

    /// A call that is no comparator.
    fn stray_call(&mut self, call: &Call<'a>, name: &'a str) -> Value {
        let arguments = call.arguments.iter().take(MAX_ARGUMENTS).map(|own| shown(own.tokens));
        let text: String = quoted(&format!("{name}({})", arguments.format(", ")).replace('`', ""));
        let cause: String = format!("{text} {STRAY}");
        let has_number: bool = call.arguments.iter().any(|own| matches!(own.value, Number(_)));
        let is_bare: bool = call.all().all(|own| own.value.target().is_none());
        let is_barrier: bool = is_in(name, words::BARRIERS);
        match names::is_comparator(name) || self.foreign.taken.iter().any(|own| own.0 == name) {
            _ if !call.may_act() => {}
            true if has_number => self.suspect(cause),
            true => self.refuse(cause),
            false if is_bare && !is_barrier => self.stray(name, Some(text), cause),
            false => {}
        }
        self.opaque(call, How::Call(name))
    }
}

pub fn is_self(tokens: Tokens) -> bool {
    matches!(tokens, [name] if name.is_any(words::SELVES))
}
