//! Finds the channels: which symbol enters on each, and which the code leaves at its end.

use foldhash::HashMap;

use super::memory::Origin;
use super::value::{Id, Place, Value};
use super::{Machine, Shape};
use crate::model::MAX_CHANNELS;
use crate::read::{Error, excerpt};

pub struct Channels {
    /// The channel of each input that is compared.
    pub of: HashMap<Id, usize>,
    /// What each channel must hold at the end if no comparator is on it.
    pub inputs: Vec<Option<Value>>,
    pub outputs: Vec<Value>,
    /// The variables and arrays that must not have been disturbed.
    pub owners: Vec<Place>,
    /// The array that the inputs are in.
    pub array: Option<Id>,
}

impl Machine<'_> {
    /// The symbols that are compared and come from no gate.
    fn inputs(&self) -> Vec<Id> {
        let mut inputs: Vec<_> = self.memory.gates.iter().flat_map(|gate| gate.inputs).collect();
        inputs.retain(|&id| !self.memory.is_output(id));
        inputs.sort_unstable();
        inputs.dedup();
        inputs
    }

    /// Whether a place is an element at a fixed position.
    pub(super) fn is_fixed(&self, place: Place) -> bool {
        !place.is_variable()
            && !matches!(self.memory.get(place.base).origin, Origin::Sum(..) | Origin::Field(_))
    }

    pub(super) fn shape(&self) -> Shape {
        let inputs = self.inputs();
        let places: Vec<_> = inputs.iter().filter_map(|&id| self.memory.place_of(id)).collect();
        let is_one_array =
            places.windows(2).any(|two| two[0].base == two[1].base && self.is_fixed(two[0]));
        match () {
            () if inputs.is_empty() => Shape::Nothing,
            () if is_one_array
                || places.len() == 1 && inputs.len() == 1 && self.is_fixed(places[0]) =>
            {
                Shape::Array
            }
            () => Shape::Variables,
        }
    }

    /// Where a symbol is in an array: where it began, or where it was first put.
    fn index_in(&self, id: Id, base: Id) -> Option<i64> {
        let own = self.memory.place_of(id).filter(|place| place.base == base);
        own.map(|place| place.index).or_else(|| self.memory.loaded.get(&(id, base)).copied())
    }

    /// The array that the results are in: the one returned, or the newest that has two or more.
    fn output_array(&self, result: &Value, finals: &[Id], inputs: &[Id]) -> Option<Id> {
        let mut counts: HashMap<Id, usize> = HashMap::default();
        for (place, value) in &self.memory.cells {
            if !place.is_variable()
                && value.id().is_some_and(|id| finals.binary_search(&id).is_ok())
            {
                *counts.entry(place.base).or_default() += 1;
            }
        }
        counts.retain(|_, count| *count > 1);
        let is_home = |base: Id| inputs.iter().all(|&id| self.index_in(id, base).is_some());
        // A helper's or a stage's own array has fewer.
        let most = counts.values().copied().max()?;
        let rank = |(&base, &count): (&Id, &usize)| {
            let is_given = matches!(self.memory.get(base).origin, Origin::Input(place) if self.parameters.iter().any(|own| own.1 == place));
            (result.id() == Some(base), is_given && !is_home(base), is_given, count == most, base)
        };
        counts.iter().map(rank).max().map(|(.., base)| base)
    }

    /// `finals` are the gates' outputs that no gate takes, in order.
    pub(super) fn channels(&mut self, result: &Value, finals: &[Id]) -> Result<Channels, Error> {
        let inputs = self.inputs();
        let line = self.memory.gates[0].line;
        let tuple = match result {
            Value::Tuple(values)
                if values
                    .iter()
                    .filter_map(Value::id)
                    .filter(|&id| self.memory.is_output(id))
                    .count()
                    > 1 =>
            {
                Some(values.to_vec())
            }
            _ => None,
        };
        let output = self.output_array(result, finals, &inputs);
        let first = self.memory.place_of(inputs[0]).filter(|place| !place.is_variable());
        let holds_all = |&base: &Id| inputs.iter().all(|&id| self.index_in(id, base).is_some());
        let is_array = |&base: &Id| {
            inputs.len() > 1 && holds_all(&base)
                || first.is_some_and(|place| inputs.len() == 1 && place.base == base)
        };
        let array = [output, first.map(|place| place.base)].into_iter().flatten().find(is_array);
        let mut channels = match array {
            Some(base) => self.elements_as_channels(&inputs, base)?,
            None if self.shape() == Shape::Array
                && inputs.iter().any(|&id| self.memory.get(id).seat.is_none()) =>
            {
                let base = first.map(|place| place.base);
                let is_foreign = |id: &Id| {
                    !self.memory.is_output(*id)
                        && self.memory.place_of(*id).map(|place| place.base) != base
                };
                let gate = self.memory.gates.iter().find(|gate| gate.inputs.iter().any(is_foreign));
                return Err(Error::at(
                    gate.map_or(line, |gate| gate.line),
                    "this comparator works on another array than the first one does",
                ));
            }
            None => self.variables_as_channels(&inputs)?,
        };
        if let Some(values) = tuple {
            channels.outputs = values;
        } else if let Some(base) = output {
            let stored = self
                .memory
                .cells
                .keys()
                .filter(|place| place.base == base)
                .map(|place| place.index);
            let used = channels.inputs.len();
            // What lies beside the channels in their own array is none of the network's business.
            let count = if array == Some(base) {
                0
            } else {
                stored.max().unwrap_or(0).clamp(0, MAX_CHANNELS as i64) + 1
            };
            channels.outputs = (0..count.max(used as i64))
                .map(|index| self.memory.peek(Place { base, index }))
                .collect();
            channels.owners.push(Place { base, index: 0 });
        }
        if let Some(base) = array {
            let more = channels.inputs.len() as i64..channels.outputs.len() as i64;
            let idle: Vec<_> =
                more.map(|index| Some(self.memory.peek(Place { base, index }))).collect();
            channels.inputs.extend(idle);
        }
        Ok(channels)
    }

    fn elements_as_channels(&mut self, inputs: &[Id], base: Id) -> Result<Channels, Error> {
        let mut of = HashMap::default();
        for &id in inputs {
            let index = self.index_in(id, base).unwrap_or(0);
            let Some(channel) =
                usize::try_from(index).ok().filter(|&channel| channel < MAX_CHANNELS)
            else {
                let gate = self.memory.gates.iter().find(|gate| gate.inputs.contains(&id));
                let cause = format!(
                    "channel {index} is out of range: the limit is {MAX_CHANNELS} channels, counted from 0"
                );
                return Err(Error::at(gate.map_or(self.line, |gate| gate.line), cause));
            };
            of.insert(id, channel);
        }
        let count = of.values().max().map_or(0, |highest| highest + 1);
        let outputs: Vec<_> =
            (0..count as i64).map(|index| self.memory.peek(Place { base, index })).collect();
        let is_at_home = |(value, index): (&Value, i64)| {
            Some(value.clone())
                .filter(|value| value.id().is_some_and(|id| self.index_in(id, base) == Some(index)))
        };
        let inputs = outputs.iter().zip(0..).map(is_at_home).collect();
        Ok(Channels {
            of,
            inputs,
            outputs,
            owners: vec![Place { base, index: 0 }],
            array: Some(base),
        })
    }

    /// The variable, or the one that points to the place, and its name.
    fn variable_of(&self, place: Place) -> (Option<Place>, &str) {
        let mut base = self.memory.get(place.base);
        if let Origin::Sum(_, index) = base.origin {
            base = self.memory.get(index);
        }
        match base.origin {
            _ if place.is_variable() => {
                (Some(place), self.memory.names.get(&place).copied().unwrap_or(""))
            }
            Origin::Input(pointer) if place.index == 0 => (Some(pointer), base.name),
            Origin::Field(_) => (None, base.name),
            _ => (None, ""),
        }
    }

    /// Variables are channels in the order of the numbers in their names, or else of the parameters,
    /// or else of the alphabet. A parameter that is named like them is one too, if never compared.
    fn variables_as_channels(&mut self, inputs: &[Id]) -> Result<Channels, Error> {
        let line = self.memory.gates[0].line;
        let holds_output = |machine: &Self, place: Place| {
            machine
                .memory
                .cells
                .get(&place)
                .and_then(Value::id)
                .is_some_and(|id| machine.memory.is_output(id))
        };
        let unnamed =
            || Error::at(line, "the comparators work on neither one array nor named variables");
        let mut homes = Vec::new();
        for &id in inputs.iter().take(MAX_CHANNELS + 1) {
            let (own, seat) = (self.memory.place_of(id), self.memory.get(id).seat);
            let home =
                own.filter(|&own| own.is_variable() || holds_output(self, own)).or(seat).or(own);
            homes.push((home.ok_or_else(unnamed)?, Some(id)));
        }
        let names: Vec<_> =
            homes.iter().map(|&(home, _)| self.variable_of(home).1.to_owned()).collect();
        let (sample, last) = (homes[0].0, names.iter().max().cloned().unwrap_or_default());
        for (name, place) in self.parameters.clone().into_iter().take(2 * MAX_CHANNELS) {
            let is_next = |name: &str| {
                name.len() == 1
                    && last.len() == 1
                    && name.as_bytes()[0] <= last.as_bytes()[0] + 1
                    && names.iter().all(|own| own.len() == 1)
                    && Some(name) > names.iter().map(String::as_str).min()
            };
            let is_alike = numbered(name).zip(numbered(&last)).is_some_and(|(a, b)| a.0 == b.0)
                || is_next(name);
            let home =
                if sample.is_variable() { Some(place) } else { self.memory.peek(place).target() };
            if let Some(home) = home.filter(|&home| {
                is_alike && !names.iter().any(|own| own == name) && !holds_output(self, home)
            }) {
                homes.push((home, None));
            }
        }
        let stem = numbered(&last).map(|(stem, _)| stem);
        let is_numbered =
            names.iter().all(|name| stem.is_some() && numbered(name).map(|(stem, _)| stem) == stem);
        let is_vector = names.iter().all(|name| name.len() == 1 && "xyzw".contains(name.as_str()));
        let key = |&(home, _): &(Place, Option<Id>)| {
            let (variable, name) = self.variable_of(home);
            let position = self.parameters.iter().position(|own| Some(own.1) == variable);
            let number = numbered(name).filter(|_| is_numbered).map(|(_, number)| number);
            (number, position, is_vector && name == "w", name.to_owned())
        };
        homes.sort_by_cached_key(key);
        let names: Vec<_> = homes.iter().map(|&(home, _)| self.variable_of(home).1).collect();
        if homes.len() > MAX_CHANNELS
            || names.contains(&"")
            || names.windows(2).any(|two| two[0] == two[1])
        {
            return Err(unnamed());
        }
        let note =
            format!("taking {} as channels 0 to {}", excerpt(&names.join(", ")), names.len() - 1);
        self.notes.push(note);

        let mut places: Vec<_> = homes.iter().map(|&(home, _)| home).collect();
        let inputs = places.iter().map(|&home| Some(self.memory.peek(home))).collect();
        if !places.iter().any(|&home| holds_output(self, home)) {
            // The results go to other parameters.
            let given: Vec<_> = self.parameters.iter().map(|own| own.1).collect();
            let pointed: Vec<_> =
                given.iter().filter_map(|&place| self.memory.peek(place).target()).collect();
            places = given
                .into_iter()
                .chain(pointed)
                .filter(|&place| holds_output(self, place))
                .collect();
        }
        Ok(Channels {
            of: homes
                .iter()
                .enumerate()
                .filter_map(|(channel, &(_, id))| Some((id?, channel)))
                .collect(),
            inputs,
            outputs: places.iter().map(|&place| self.memory.peek(place)).collect(),
            owners: homes.iter().map(|&(home, _)| home.owner()).collect(),
            array: None,
        })
    }
}

/// The stem and the number of a name such as `v3`.
fn numbered(name: &str) -> Option<(&str, usize)> {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}
