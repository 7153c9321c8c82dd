//! Gives each input of the gates a channel.

use super::Machine;
use super::memory::REST;
use super::symbols::{Gate, Origin};
use super::value::{Fault, Id, Place};

use crate::model::MAX_CHANNELS;
use crate::read::draft::Width;
use crate::read::{Line, excerpt};

pub struct Channels {
    /// Where each channel lies in the code, and the input that is compared on it, if any.
    pub all: Vec<(Place, Option<Id>)>,
    /// The array whose elements they are.
    pub array: Option<Id>,
    pub width: Option<Width>,
    /// The names of the variables that they are otherwise.
    pub note: Option<String>,
}

impl<'a> Machine<'a> {
    /// Where a symbol is in an array: where it began, or where it was first put.
    fn index_in(&self, id: Id, base: Id) -> Option<i64> {
        let slot = |id: Id| self.memory.slots.get(&(id, base)).copied();
        let is_here =
            |at: &Place| at.is_element() && (at.base == base || slot(at.base) == Some(REST));
        let own: Option<Place> = self.symbols.place_of(id).filter(is_here);
        own.filter(|at| at.base == base)
            .map(|at| at.index)
            .or(slot(id))
            .or(own.map(|at| at.index))
            .filter(|&index| index != REST)
    }

    /// The array that has all inputs, and the index of channel 0 in it. The best is the one that the
    /// comparators work in, then the one that the inputs come from, and then one that they pass through.
    pub(super) fn array(&self, inputs: &[Id], gates: &[&Gate]) -> Option<(Id, i64)> {
        let mut worked: Vec<Id> =
            gates.iter().filter_map(|gate| Some(gate.in_place?.1.base)).collect();
        worked.dedup();
        worked.truncate(MAX_CHANNELS);
        let source: Option<Id> = self.symbols.place_of(inputs[0]).map(|at| at.base);
        let passed = self
            .memory
            .slots
            .range((inputs[0], 0)..=(inputs[0], Id::MAX))
            .map(|slot| slot.0.1)
            .filter(|_| inputs.len() > 2);
        let is_direct: bool = inputs.iter().any(|&id| {
            self.symbols.get(id).seat.is_none()
                && self.memory.slots.range((id, 0)..=(id, Id::MAX)).next().is_none()
        });
        worked.iter().copied().chain(source).chain(passed).find_map(|base| {
            let mut indices: Vec<i64> =
                inputs.iter().map(|&id| self.index_in(id, base)).collect::<Option<_>>()?;
            indices.sort_unstable();
            indices.dedup();
            let (first, last, count): (i64, i64, i64) =
                (indices[0], indices[indices.len() - 1], inputs.len() as i64);
            let (is_fixed, is_dense): (bool, bool) =
                (self.array_of(base) == base, last.saturating_sub(first) < count);
            // Evenly spaced elements are a colour's or a column's, unless the file states its width.
            let step: i64 = indices.get(1).map_or(1, |second| second.saturating_sub(first));
            let is_fixed: bool = is_fixed
                && (self.program.has_width
                    || is_dense
                    || count < 3
                    || indices.windows(2).any(|two| two[1].saturating_sub(two[0]) != step));
            let is_own: bool = worked.contains(&base)
                || self.symbols.get(base).length.is_some_and(|own| own.channels <= MAX_CHANNELS)
                || is_direct && is_fixed;
            let start: i64 = if first < 0 || !is_own && is_dense { first } else { 0 };
            let fits: bool = is_own || is_dense || is_fixed && first >= 0 && last < 2 * count;
            (fits && indices.len() == inputs.len()).then_some((base, start))
        })
    }

    /// `given` are the symbols that the code gives back, which may have met no comparator.
    pub(super) fn channels(
        &mut self,
        inputs: &[Id],
        array: Option<(Id, i64)>,
        given: &[Id],
    ) -> Result<Channels, Fault> {
        let Some((base, start)) = array else { return self.variables(inputs) };
        let mut all: Vec<(Place, Option<Id>)> = Vec::new();
        let others = given.iter().filter(|&&id| {
            self.symbols.place_of(id).is_some_and(|at| at.base == base && at.index >= start)
        });
        for (at, &id) in inputs.iter().chain(others).enumerate() {
            let Some(channel) =
                self.index_in(id, base).map(|index| index.saturating_sub(start) as usize)
            else {
                continue;
            };
            if channel >= MAX_CHANNELS {
                let cause: String = format!(
                    "channel {channel} is out of range: the limit is {MAX_CHANNELS} channels, counted from 0"
                );
                return Err((self.symbols.get(id).site, cause));
            }
            all.extend(
                (all.len()..=channel).map(|own| (Place::new(base, start + own as i64), None)),
            );
            all[channel].1 = all[channel].1.or((at < inputs.len()).then_some(id));
        }
        // A copy stands for the array that it was filled from, index by index.
        let is_same = |(at, input): &(Place, Option<Id>), from: Id| {
            input.is_none_or(|id| {
                self.symbols.place_of(id) == Some(Place::new(from, at.index - start))
            })
        };
        let source: Option<Id> = self
            .symbols
            .place_of(inputs[0])
            .map(|at| at.base)
            .filter(|&from| all.iter().all(|own| is_same(own, from)));
        let is_literal: bool = self.known(&super::Value::symbol(inputs[0])).id().is_none();
        if is_literal
            || source.is_none_or(|from| {
                from != base && self.array_of(from) != from || self.symbols.get(from).is_made()
            })
        {
            let (line, name): (Line, String) =
                (self.symbols.get(inputs[0]).site.written, self.shown(all[0].0));
            self.assume(format!("the inputs that line {line} takes or fills in, in {name}, are the ones that are meant"));
        }
        let lengths =
            [Some(base), source].into_iter().flatten().filter_map(|id| self.symbols.get(id).length);
        let fits = |own: &Width| {
            own.is_firm() && start == 0 || (all.len()..=MAX_CHANNELS).contains(&own.channels)
        };
        let width: Option<Width> =
            lengths.filter(fits).max_by_key(|own| (own.is_firm(), own.channels));
        Ok(Channels { all, array: Some(base), width, note: None })
    }

    /// Variables are channels in their order. One that is named like them is one too, if never compared.
    fn variables(&mut self, inputs: &[Id]) -> Result<Channels, Fault> {
        let home = |id: Id| {
            let own: Option<Place> = self.symbols.place_of(id);
            let is_kept = |at: &Place| {
                at.is_variable() || self.memory.cells.contains_key(at) && self.is_shared(*at)
            };
            own.filter(is_kept).or(self.symbols.get(id).seat).or(own).unwrap_or(Place::new(id, 0))
        };
        let homes: Vec<(Place, Id)> = inputs.iter().map(|&id| (home(id), id)).collect();
        if homes.len() > MAX_CHANNELS {
            return Err((
                self.symbols.get(inputs[MAX_CHANNELS]).site,
                format!("the limit is {MAX_CHANNELS} channels"),
            ));
        }
        let mut places: Vec<Place> = homes.iter().map(|own| own.0).collect();
        let names: Vec<&str> = places.iter().map(|&place| self.label(place).1).collect();
        let (first, last): (&str, &str) =
            (names.iter().min().unwrap_or(&""), names.iter().max().unwrap_or(&""));
        let seats = self
            .symbols
            .all
            .iter()
            .filter(|own| !own.is_compared && own.origin != Origin::Blank)
            .filter_map(|own| own.seat);
        for place in Vec::from_iter(
            self.parameters
                .iter()
                .map(|own| own.0)
                .take(2 * MAX_CHANNELS)
                .chain(seats.take(2 * MAX_CHANNELS)),
        ) {
            let name: &str = self.name_of(place);
            let is_next: bool = names.iter().chain([&name]).all(|own| own.len() == 1)
                && name > first
                && name.as_bytes()[0] <= last.as_bytes()[0] + 1;
            let is_parameter: bool = self.parameters.iter().any(|own| own.0 == place);
            let is_alike: bool = is_next && is_parameter
                || names.iter().all(|own| {
                    numbered(own).is_some()
                        && numbered(own).map(|n| n.0) == numbered(name).map(|n| n.0)
                });
            let place: Option<Place> =
                if places[0].is_variable() { Some(place) } else { self.peek(place).target() };
            let holds_result: bool = place
                .and_then(|at| self.memory.cells.get(&at)?.id())
                .is_some_and(|id| self.symbols.get(id).is_compared);
            places.extend(place.filter(|at| {
                is_alike && !holds_result && !names.contains(&name) && !places.contains(at)
            }));
        }
        self.put_in_order(&mut places);
        let mut left: Vec<(Place, Id)> = homes;
        let mut take =
            |place: Place| left.iter().position(|own| own.0 == place).map(|at| left.remove(at).1);
        let all: Vec<(Place, Option<Id>)> =
            places.into_iter().map(|place| (place, take(place))).collect();
        let name = |own: &(Place, Option<Id>)| match self.label(own.0).1 {
            name if own.0.is_element() && all.iter().any(|own| own.0.index != 0) => {
                format!("{name}[{}]", own.0.index)
            }
            name => name.into(),
        };
        let names: String = excerpt(&Vec::from_iter(all.iter().map(name)).join(", "));
        let is_given = |id: &Id| {
            self.symbols.place_of(*id).is_some_and(|at| {
                at.is_variable() || at.index == 0 && !self.symbols.get(at.base).is_made()
            })
        };
        if !inputs.iter().all(is_given)
            || self
                .parameters
                .iter()
                .any(|own| !self.frames[0].body.iter().any(|word| word.is(self.name_of(own.0))))
        {
            self.assume(format!("{names} are filled with just the inputs that are meant"));
        }
        let note: String = format!("taking {names} as channels 0 to {}", all.len() - 1);
        Ok(Channels { all, array: None, width: None, note: Some(note) })
    }

    /// The variable that tells a place from its neighbours, as `i` does `v[i]`, and its name.
    fn label(&self, place: Place) -> (Option<Place>, &'a str) {
        let index: Id =
            self.symbols.operands(place.base, "+").map_or(place.base, |terms| terms[1].0);
        let variable: Option<Place> = if place.is_element() {
            self.symbols.place_of(index).or(self.symbols.place_of(self.array_of(place.base)))
        } else {
            Some(place)
        };
        (variable, variable.map_or("", |own| self.name_of(own)))
    }

    /// By the numbers in their names, or else as they are declared, or else by the alphabet.
    pub(super) fn put_in_order(&self, places: &mut [Place]) {
        let stem = |place: &Place| numbered(self.label(*place).1).map(|own| own.0);
        let is_numbered: bool =
            places.windows(2).all(|two| stem(&two[0]).is_some() && stem(&two[0]) == stem(&two[1]));
        self.fuel.burn(places.len() * self.parameters.len());
        places.sort_by_cached_key(|&place| {
            let position =
                |own: Option<Place>| self.parameters.iter().position(|given| Some(given.0) == own);
            let (variable, name): (Option<Place>, &str) = self.label(place);
            let declared = (
                position(self.symbols.place_of(self.array_of(place.base))),
                position(variable),
                self.program.members.get(name).map(|own| own.0),
            );
            (
                numbered(name).filter(|_| is_numbered).map(|own| own.1),
                declared,
                name.to_owned(),
                place,
            )
        });
    }
}

/// The stem and the number of a name such as `v3`.
fn numbered(name: &str) -> Option<(&str, usize)> {
    let stem: &str = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse().ok()?))
}
