//! Calls that nothing defines. One in which two positions vary is a comparator, as in `SWAP(0, 1)`,
//! `order(&v[0], &v[1])` or `order<0, 1>(v)`. That is an assumption, so all else about such calls
//! must be the same, or else say a direction in plain words. Any other may change what it is given.

use super::Machine;
use super::call::{Argument, Call, Use};
use super::symbols::{How, Origin};
use super::value::{Condition, Id, NONE, Place, Value};
use crate::read::names::{self, Callees};
use crate::read::source::token::{Kind, Tokens, is_in, shown};
use crate::read::source::words;
use crate::read::tuning::MAX_ARGUMENTS;
use crate::read::{Line, quoted};

#[derive(Default)]
pub struct Foreign<'a> {
    /// The array of calls that name none.
    pub implicit: Option<Id>,
    callees: Callees,
    /// The names that were taken as comparators, each with its first line.
    pub taken: Vec<(&'a str, Line)>,
    pub count: usize,
    /// The other arguments of the first such call.
    extras: Option<Vec<&'a str>>,
    pub turned: Option<Line>,
}

/// Whether a name says that it compares.
pub fn is_plain(name: &str) -> bool {
    names::is_comparator(name)
        || names::has(name, words::COMPARISONS)
        || names::is_descending(name).is_some()
}

impl Argument<'_> {
    /// Whether its last word says a direction, or names a comparison.
    fn is_order(&self) -> bool {
        let word: &str =
            self.tokens.last().filter(|word| word.is_word()).map_or("", |word| word.text);
        names::is_descending(word).is_some() || names::has(word, words::COMPARISONS)
    }

    fn may_be_array(&self) -> bool {
        self.value.target().is_some() && !self.is_order()
    }
}

impl<'a> Machine<'a> {
    /// A call of a parameter, or of another value that is no known function.
    pub(super) fn given(&mut self, held: &Value, call: &Call<'a>) -> Value {
        let Some(place) = held.id().and_then(|id| self.symbols.place_of(id)) else {
            return self.opaque(call, How::Unread);
        };
        let name: &str = self.name_of(place);
        match &call.arguments[..] {
            [one] if call.usage == Use::Operand => {
                self.made(How::Call("key"), &[held.clone(), one.value.clone()])
            }
            _ => self.comparison(call, name).unwrap_or_else(|| self.foreign(call, name)),
        }
    }

    /// `less(a, b)`, `compare(a, b)`, `a.compareTo(b)`, and Go's `data.Less(i, j)`.
    fn comparison(&mut self, call: &Call<'a>, name: &str) -> Option<Value> {
        let is_value: bool = matches!(call.usage, Use::Operand | Use::Assigned)
            || call.usage == Use::Tail && self.frames.len() > 1;
        let operator: &str =
            words::comparison(name).filter(|_| is_value && !names::is_comparator(name))?;
        let [a, b]: [Value; 2] = match &Vec::from_iter(call.all().map(|own| &own.value))[..] {
            [.., Value::Number(_), Value::Number(_)] if call.usage != Use::Tail => {
                self.positions(call, false)?.0.map(|own| self.load(own).value)
            }
            [a, b] => [a, b].map(|own| self.referent(own)),
            [_, a, b] if call.receiver.is_some() => [a, b].map(|own| self.referent(own)),
            _ => return None,
        };
        let order: &str = if operator.starts_with('>') { "descending" } else { "ascending" };
        self.assume(format!(
            "{}, which is not defined here, compares in {order} order",
            quoted(name)
        ));
        let sign: Value = self.sign(&a, &b, operator);
        Some(if operator.is_empty() {
            sign
        } else {
            self.binary(operator, &sign, &Value::Number(0))
        })
    }

    pub(super) fn foreign(&mut self, call: &Call<'a>, name: &'a str) -> Value {
        let is_named: bool = names::is_comparator(name);
        if let Some(sign) =
            names::has(name, words::COMPARISONS).then(|| self.comparison(call, name)).flatten()
        {
            return sign;
        } else if let (Use::Pair, [a, b, others @ ..]) = (call.usage, &call.arguments[..])
            && let (true, Some(a), Some(b)) =
                (is_plain(name) || names::has(name, "sort"), a.value.id(), b.value.id())
        {
            let both: [Value; 2] = self.trusted(name, [a, b], others);
            return self.list(both.into());
        }
        let acts: bool = matches!(call.usage, Use::Statement | Use::Tail)
            || call.usage == Use::Assigned && is_named;
        let acts: bool = acts
            && !call.path.last().is_some_and(|last| last.is_any(words::LIBRARIES) && !is_named);
        let positions = acts
            .then(|| self.positions(call, is_named || names::has(name, words::COMPARISONS)))
            .flatten();
        let Some((places, others)) = positions else { return self.stray_call(call, name) };
        let [a, b]: [Id; 2] = places
            .map(|place| Some(self.load(place).value).map_or(0, |own| self.symbols.solid(&own)));
        for (place, value) in places.into_iter().zip(self.trusted(name, [a, b], &others)) {
            self.store(place, value);
        }
        // `v = order(v, 0, 1)` and `v.order(0, 1).order(2, 3)`.
        let first: Option<Value> = call.all().next().map(|first| first.value.clone());
        first
            .filter(|first| call.usage == Use::Assigned && first.id() == Some(places[0].base))
            .unwrap_or_default()
    }

    /// What a comparator of this name leaves in its first place and in its second.
    fn trusted(&mut self, name: &'a str, symbols: [Id; 2], others: &[Argument<'a>]) -> [Value; 2] {
        let (line, mut extras): (Line, Vec<&str>) = (self.symbols.site.line, Vec::new());
        if !self.foreign.taken.iter().any(|own| own.0 == name) && self.fault.is_none() {
            self.foreign.taken.push((name, line));
        }
        self.foreign.count += 1;
        let direction: Result<bool, _> = self.foreign.callees.direction(name, line);
        let mut descends: bool =
            direction.map_err(|error| self.fault.get_or_insert(error)).unwrap_or(false);
        for other in others {
            match self.direction(other) {
                Some(Some(is_descending)) => descends ^= is_descending,
                Some(None) => self.refuse(format!(
                    "{} may give a direction, but {} is not defined here to say which",
                    shown(other.tokens),
                    quoted(name)
                )),
                None => extras.extend(other.tokens.iter().map(|token| token.text)),
            }
        }
        if *self.foreign.extras.get_or_insert_with(|| extras.clone()) != extras {
            self.refuse(format!(
                "more than two positions vary between the calls of {}",
                quoted(name)
            ));
        }
        self.foreign.turned = self.foreign.turned.or(descends.then_some(line));
        let mut outputs: [Value; 2] = self.gate(symbols, Default::default());
        outputs.rotate_left(descends.into());
        outputs
    }

    /// If an argument may give a direction: whether it says descending, if that is plain.
    fn direction(&mut self, argument: &Argument<'a>) -> Option<Option<bool>> {
        let word: Option<&str> = argument
            .tokens
            .iter()
            .rfind(|own| matches!(own.kind, Kind::Word | Kind::Text))
            .map(|own| own.text);
        let place: Option<Place> = argument.value.id().and_then(|id| self.symbols.place_of(id));
        let name: &str = place
            .map(|place| self.name_of(place))
            .or(word.filter(|_| {
                argument.tokens.len() != 2
                    && !argument.tokens.iter().any(|own| own.kind == Kind::Open)
            }))
            .unwrap_or("");
        match (&argument.value, argument.key.and_then(names::is_descending)) {
            (&Value::Number(flag), Some(descends)) => Some(Some((flag != 0) == descends)),
            (held @ (Value::Function(_) | Value::Order(_)), _) => {
                let symbol =
                    |_| Argument { value: self.made(How::Unread, &[]), ..Argument::default() };
                let call: Call = Call::new("", [0, 1].map(symbol).into());
                let verdict: Value = self.apply(held, &call);
                let Condition::Cases(_, [less, _, greater]) = self.condition(&verdict) else {
                    return Some(None);
                };
                Some((less != greater).then_some(greater))
            }
            _ if self.parameters.iter().any(|own| Some(own.0) == place)
                && names::has(name, words::DIRECTION_FLAGS) =>
            {
                Some(None)
            }
            (Value::Address(_), _) => None,
            _ => names::is_descending(name).map(Some).or(place.is_none().then_some(None)),
        }
    }

    /// The two places that a call works on, and its other arguments. Variables count as positions
    /// only if the call's name `is_plain`.
    pub(super) fn positions(
        &mut self,
        call: &Call<'a>,
        is_plain: bool,
    ) -> Option<([Place; 2], Vec<Argument<'a>>)> {
        let receiver = call
            .receiver
            .iter()
            .filter(|own| !matches!(own.tokens, [name] if name.is_any(words::SELVES)));
        let generics = call.generics.iter().filter(|own| matches!(own.value, Value::Number(_)));
        let mut all: Vec<Argument> =
            receiver.chain(generics).chain(&call.arguments).cloned().collect();
        if all.len() > MAX_ARGUMENTS {
            return None;
        }
        // In a loop, the numbers of a table are positions.
        all.iter_mut()
            .filter(|_| self.fuel_floor.is_some())
            .for_each(|own| own.value = self.known(&own.value));
        let two = |is: &dyn Fn(&Argument<'a>) -> bool| {
            <[usize; 2]>::try_from(Vec::from_iter((0..all.len()).filter(|&at| is(&all[at])))).ok()
        };
        let base = |own: &Argument| own.value.target().map(|place| place.base);
        let has_twin = |own: &Argument| {
            base(own).is_some() && all.iter().filter(|other| base(other) == base(own)).count() == 2
        };
        let is_index = |own: &Argument| {
            matches!(own.value, Value::Number(_))
                && !own.is_order()
                && !matches!(own.tokens, [word] if word.is_word() && word.constant().is_some())
        };
        let is_element =
            |own: &Argument| own.tokens.len() > 1 && own.place.is_some_and(Place::is_element);
        let targets = |found: [usize; 2]| Some(found.map(|at| all[at].value.target()));
        let places = |found: [usize; 2]| Some(found.map(|at| all[at].place));
        let (found, places): ([usize; 2], Option<[Option<Place>; 2]>) =
            match (two(&is_index), two(&is_element), two(&has_twin)) {
                (Some(found), ..) => (found, None),
                (_, Some(found), _) => (found, places(found)),
                (.., Some(found)) => match all[found[0]].value {
                    // `order(v, at, at + 1)`
                    Value::Symbol(..) if found[0] > 0 && all[0].may_be_array() => (found, None),
                    Value::Address(place) if place.is_variable() && !is_plain => return None,
                    _ => (found, targets(found)),
                },
                _ if !is_plain || all.iter().any(is_index) => return None,
                _ if all.len() == 3 && all.iter().all(Argument::may_be_array) => ([1, 2], None),
                _ => two(&Argument::may_be_array).map(|found| {
                    (
                        found,
                        if self.is_pointer(&all[found[0]]) {
                            targets(found)
                        } else {
                            places(found)
                        },
                    )
                })?,
            };
        let array: Option<usize> = (0..all.len())
            .find(|at| places.is_none() && !found.contains(at) && all[*at].may_be_array());
        let [a, b]: [Option<Place>; 2] = places.unwrap_or_else(|| {
            let array: Value =
                array.map_or_else(|| self.implicit_array(), |at| all[at].value.clone());
            let start: Value = Value::Address(self.start(&array));
            found.map(|at| self.binary("+", &start, &all[at].value).target())
        });
        let others =
            all.into_iter().enumerate().filter(|(at, _)| !found.contains(at) && Some(*at) != array);
        Some(([a?, b?], others.map(|own| own.1).collect()))
    }

    fn is_pointer(&self, argument: &Argument) -> bool {
        let points = |own: &(Place, Tokens)| {
            Some(own.0) == argument.place && own.1.iter().any(|mark| mark.is("*") || mark.is("mut"))
        };
        matches!(argument.value, Value::Address(_)) || self.parameters.iter().any(points)
    }

    /// The array that `SWAP(0, 1)` works on: the entry's latest of a stated length, or its only one.
    fn implicit_array(&mut self) -> Value {
        if self.foreign.implicit.is_none() {
            let is_array = |own: &&(Place, Tokens)| {
                own.1.iter().any(|mark| mark.is_any(words::ARRAY_MARKS)) && !own.1[0].is("const")
            };
            let given: Vec<Place> =
                self.parameters.iter().filter(is_array).map(|own| own.0).collect();
            let is_own = |id: &Id| {
                self.fuel_floor.is_none()
                    && self.symbols.get(*id).origin == Origin::Blank
                    && self.symbols.get(*id).length.is_some()
                    && self.symbols.get(*id).seat.is_some()
            };
            let id: Id = match ((0..self.symbols.all.len() as Id).rfind(is_own), &given[..]) {
                (Some(id), _) => id,
                (_, &[only]) => Some(self.load(only).value).map_or(0, |own| self.start(&own).base),
                _ => self.symbols.of(Origin::Input(Place::new(NONE, 0))),
            };
            self.foreign.implicit = Some(id);
        }
        self.foreign.implicit.map_or(Value::Nothing, Value::symbol)
    }

    /// A call that is no comparator.
    fn stray_call(&mut self, call: &Call<'a>, name: &'a str) -> Value {
        if matches!(call.usage, Use::Statement | Use::Tail) {
            let arguments = call
                .arguments
                .iter()
                .take(MAX_ARGUMENTS)
                .map(|own| shown(own.tokens).replace('`', ""));
            let text: String = quoted(&format!("{name}({})", Vec::from_iter(arguments).join(", ")));
            let cause: String =
                format!("{text} is not defined here, and is no plain call on two positions");
            let has_number: bool =
                call.arguments.iter().any(|own| matches!(own.value, Value::Number(_)));
            let is_taken: bool = self.foreign.taken.iter().any(|own| own.0 == name);
            match names::is_comparator(name) || is_taken {
                true if has_number => self.suspect(cause),
                true => self.refuse(cause),
                false
                    if call.all().all(|own| own.value.target().is_none())
                        && !is_in(name, words::BARRIERS) =>
                {
                    self.stray(name, text, cause)
                }
                false => {}
            }
        }
        self.opaque(call, How::Call(name))
    }
}
