//! Calls that nothing defines. One in which two positions vary is a comparator, as in `SWAP(0, 1)`,
//! `order(&v[0], &v[1])` or `order<0, 1>(v)`. It is taken on trust, so all else about such calls must
//! be the same, or else say a direction in plain words.

use std::collections::BTreeMap;

use super::Machine;
use super::call::{Argument, Call, Use};
use super::memory::Origin;
use super::positions::Positions;
use super::value::{Condition, Id, Place, Value};
use crate::read::names::{self, Callees};
use crate::read::source::token::{Kind, Tokens, shown};
use crate::read::{Error, Line, quoted};

#[derive(Default)]
pub struct Foreign<'a> {
    /// The parameters that are arrays. `SWAP(0, 1)` works on one, if there is just one.
    pub arrays: Vec<Place>,
    /// The array of calls that name none.
    pub implicit: Option<Id>,
    callees: Callees,
    /// The names that were taken as comparators, with their first lines.
    taken: BTreeMap<&'a str, Line>,
    count: usize,
    /// The other arguments of the first such call.
    extras: Option<Vec<&'a str>>,
    /// The names of the calls that were not, with the first of each.
    strays: BTreeMap<&'a str, Error>,
    turned: Option<Line>,
}

impl Foreign<'_> {
    pub fn is_guess(&self) -> bool {
        self.taken.keys().any(|name| !is_plain(name))
    }
}

fn is_plain(name: &str) -> bool {
    names::is_comparator(name)
        || names::has(name, names::COMPARISON)
        || names::is_descending(name).is_some()
}

impl<'a> Machine<'a> {
    pub(super) fn foreign(&mut self, call: &Call<'a>, name: &'a str) -> Value {
        let is_named = names::is_comparator(name);
        if call.usage == Use::Pair
            && (is_plain(name) || names::has(name, "sort"))
            && let [a, b, others @ ..] = &call.arguments[..]
            && let (Some(a), Some(b)) = (a.value.id(), b.value.id())
        {
            return Value::tuple(self.trusted(name, [a, b], others));
        }
        let acts = matches!(call.usage, Use::Statement | Use::Tail)
            || call.usage == Use::Assigned && is_named;
        let positions = acts
            .then(|| self.positions(call, is_named || names::has(name, names::COMPARISON)))
            .flatten();
        let Some(Positions { places, others }) = positions else { return self.stray(call, name) };
        let (Some(a), Some(b)) =
            (self.memory.load(places[0]).id(), self.memory.load(places[1]).id())
        else {
            return self.stray(call, name);
        };
        for (place, value) in places.into_iter().zip(self.trusted(name, [a, b], &others)) {
            self.memory.store(place, value, self.line);
        }
        // `v = order(v, 0, 1)` and `v.order(0, 1).order(2, 3)`.
        let first =
            call.receiver.iter().chain(&call.arguments).next().map(|first| first.value.clone());
        first
            .filter(|first| call.usage == Use::Assigned && first.id() == Some(places[0].base))
            .unwrap_or(Value::Unknown)
    }

    /// What a comparator of this name leaves in its first place and in its second.
    fn trusted(&mut self, name: &'a str, [a, b]: [Id; 2], others: &[Argument<'a>]) -> [Value; 2] {
        let line = self.line;
        self.foreign.taken.entry(name).or_insert(line);
        self.foreign.count += 1;
        let mut descends = self.foreign.callees.direction(name, line).unwrap_or_else(|error| {
            self.fault.get_or_insert(error);
            false
        });
        let mut extras = Vec::new();
        for other in others {
            match self.direction(other) {
                Some(Ok(is_descending)) => descends ^= is_descending,
                None => extras.extend(other.tokens.iter().map(|token| token.text)),
                Some(Err(())) => self.refuse(format!(
                    "{} may give a direction, but {} is not defined here to say which",
                    shown(other.tokens),
                    quoted(name)
                )),
            }
        }
        if *self.foreign.extras.get_or_insert_with(|| extras.clone()) != extras {
            self.refuse(format!(
                "more than two positions vary between the calls of {}",
                quoted(name)
            ));
        }
        self.foreign.turned = self.foreign.turned.or(descends.then_some(line));
        let mut outputs = self.gate(a, b);
        outputs.rotate_left(descends.into());
        outputs
    }

    /// Whether an argument says descending. An error if it may, and `None` if it is something else.
    fn direction(&mut self, argument: &Argument<'a>) -> Option<Result<bool, ()>> {
        let word =
            argument.tokens.iter().rfind(|token| matches!(token.kind, Kind::Word | Kind::Text));
        match (&argument.value, argument.key.and_then(names::is_descending)) {
            (&Value::Number(flag), Some(descends)) => Some(Ok((flag != 0) == descends)),
            (&Value::Function(definition), _) => {
                Some(self.probe(definition, argument.tokens).ok_or(()))
            }
            (value, _) => {
                let name =
                    value.id().map(|id| self.memory.get(id).name).filter(|name| !name.is_empty());
                let is_flag = argument.tokens.len() == 1
                    && argument
                        .place
                        .is_some_and(|place| self.parameters.iter().any(|own| own.1 == place))
                    && name.is_some_and(|name| {
                        names::has(name, "dir direction asc ascending desc descending reverse up")
                    });
                let is_made = value
                    .id()
                    .is_none_or(|id| matches!(self.memory.get(id).origin, Origin::Made(_)));
                match name.or(word.map(|word| word.text)).and_then(names::is_descending) {
                    _ if is_flag => Some(Err(())),
                    Some(descends) if !is_made || argument.tokens.len() == 1 && name.is_none() => {
                        Some(Ok(descends))
                    }
                    _ if is_made && !matches!(value, Value::Address(_)) => Some(Err(())),
                    _ => None,
                }
            }
        }
    }

    /// Whether a predicate that the file defines says that its first argument is the greater.
    fn probe(&mut self, definition: usize, tokens: Tokens<'a>) -> Option<bool> {
        let symbol = |_| Argument {
            key: None,
            tokens,
            value: Value::symbol(self.memory.symbol(Origin::Other, "")),
            place: None,
        };
        let (arguments, name) = (Vec::from([0, 1].map(symbol)), tokens.last()?);
        let call = Call {
            name,
            path: &[],
            receiver: None,
            generics: Vec::new(),
            arguments,
            usage: Use::Operand,
        };
        match self.defined(&call, &[definition]).condition() {
            Condition::Cases(_, [less, _, greater]) if less != greater => Some(greater),
            _ => None,
        }
    }

    /// A call that is no comparator.
    fn stray(&mut self, call: &Call<'a>, name: &'a str) -> Value {
        let is_statement = matches!(call.usage, Use::Statement | Use::Tail);
        let arguments = Vec::from_iter(
            call.arguments.iter().take(8).map(|own| shown(own.tokens).replace('`', "")),
        )
        .join(", ");
        let text = quoted(&format!("{name}({arguments})"));
        let error = Error::at(
            self.line,
            format!("{text} is not defined here, and is no plain call on two positions"),
        );
        let has_number = call.arguments.iter().any(|own| matches!(own.value, Value::Number(_)));
        if is_statement && names::is_comparator(name) && has_number {
            self.suspect(error.clone());
        } else if is_statement && names::may_move_values(name) {
            self.fault.get_or_insert(error.clone());
        } else if call.usage == Use::Statement && self.has_comparators() {
            self.doubt.get_or_insert(error.clone());
        }
        if self.foreign.strays.len() < 1000 {
            self.foreign.strays.entry(name).or_insert(error);
        }
        self.opaque(call, names::may_move_values(name))
    }

    /// What can be said only once all the calls are known.
    pub(super) fn judge_foreign_calls(&mut self) {
        let Foreign { taken, strays, count, turned, .. } = &self.foreign;
        let odd = strays
            .iter()
            .filter(|(name, _)| taken.contains_key(*name) || names::is_comparator(name));
        if let Some(error) = odd.map(|(_, error)| error).min_by_key(|error| error.line) {
            self.fault.get_or_insert(error.clone());
        }
        for (&name, &line) in taken {
            let may_just_swap = names::is(name, "swap exchange");
            if *count < self.memory.gates.len() && (may_just_swap || !is_plain(name)) {
                let cause =
                    "is not defined here, and may be something else than the other comparators";
                self.fault.get_or_insert(Error::at(line, format!("{} {cause}", quoted(name))));
            } else if !is_plain(name) {
                let name = quoted(name);
                self.notes.push(format!("taking {name}, from line {line} on, as a comparator that puts the smaller value first; its definition would settle it"));
            }
        }
        if let Some(line) = turned {
            self.notes.push(format!(
                "turning round the comparators that are called descending, from line {line} on"
            ));
        }
    }
}
