//! Gives each input of the gates a channel.

use super::*;
use crate::read::excerpt;

/// Where a channel lies in the code, and the input that is compared on it, if any.
pub type Channel = (Place, Option<Id>);

/// All of them, and the width that their array is declared with.
type Channels = (Vec<Channel>, Option<Width>);

impl<'a> Machine<'a> {
    /// Where a symbol is in an array: where it began, or where it was first put.
    fn index_in(&self, id: Id, base: Id) -> Option<i64> {
        let slot = |id: Id| self.memory.slots.get(&(id, base)).copied();
        let index: Option<i64> = match self.element(id) {
            Some(at) if at.base == base => Some(at.index),
            Some(at) if slot(at.base) == Some(REST) => slot(id).or(Some(at.index)),
            _ => slot(id),
        };
        index.filter(|&index| index != REST)
    }

    /// The place of channel 0 in the array that has all inputs. The best is the one that the
    /// comparators work in, then the one that the inputs come from, and then one that they pass through.
    pub fn array(&self, circuit: &Circuit) -> Option<Place> {
        let (inputs, count): (&[Id], i64) = (&circuit.inputs, circuit.inputs.len() as i64);
        let worked: Vec<Id> = circuit.worked().dedup().take(MAX_CHANNELS).collect();
        let source: Option<Id> = self.place_of(*inputs.first()?).map(|at| at.base);
        let arrays = |id: Id| self.memory.slots.range((id, 0)..=(id, Id::MAX)).map(|slot| slot.0.1);
        let is_held = |&id: &Id| self.symbols[id].seat.is_some() || arrays(id).next().is_some();
        let is_direct: bool = !inputs.iter().all(is_held);
        let passed = arrays(inputs[0]).filter(|_| count > 2);
        worked.iter().copied().chain(source).chain(passed).find_map(|base| {
            let indices = inputs.iter().map(|&id| self.index_in(id, base));
            let mut indices: Vec<i64> = indices.collect::<Option<_>>()?;
            indices.sort_unstable();
            let (first, last): (i64, i64) = (indices[0], indices[indices.len() - 1]);
            let is_dense: bool = last.saturating_sub(first) < count;
            // Evenly spaced elements are a colour's or a column's, unless the file states its width.
            let is_strided: bool = !is_dense && count > 2 && steps(&indices).all_equal();
            let is_fixed: bool = self.is_fixed(base) && (self.program.has_width || !is_strided);
            let is_short: bool =
                self.symbols[base].length.is_some_and(|own| own.channels <= MAX_CHANNELS);
            let is_own: bool = worked.contains(&base) || is_short || is_fixed && is_direct;
            let index: i64 = if first < 0 || !is_own && is_dense { first } else { 0 };
            let fits: bool = is_own || is_dense || is_fixed && first >= 0 && last < 2 * count;
            (fits && !steps(&indices).contains(&0)).then_some(Place { base, index })
        })
    }

    /// The channels in the array whose channel 0 is at `start`. `given` are the symbols that the
    /// code gives back, which may have met no comparator.
    pub fn in_array(&mut self, start: Place, inputs: &[Id], given: &[Id]) -> Result<Channels> {
        let limit: String = format!("the limit is {MAX_CHANNELS} channels, counted from 0");
        let (base, mut all): (Id, Vec<Channel>) = (start.base, Vec::new());
        let is_within = |at: Place| at.base == base && at.index >= start.index;
        let others = given.iter().filter(|&&id| self.place_of(id).is_some_and(is_within));
        for (at, &id) in inputs.iter().chain(others).enumerate() {
            let Some(index) = self.index_in(id, base) else { continue };
            let channel: usize = index.saturating_sub(start.index) as usize;
            let (fits, site): (bool, Site) = (channel < MAX_CHANNELS, self.symbols[id].site);
            ensure!(fits, site, "channel {channel} is out of range: {limit}");
            all.extend((all.len()..=channel).map(|own| (start.moved(own as i64), None)));
            all[channel].1 = all[channel].1.or((at < inputs.len()).then_some(id));
        }
        // A copy stands for the array that it was filled from, index by index.
        let from: Id = self.holder(inputs[0]);
        let came = |id: Id, index: i64| self.place_of(id) == Some(Place::new(from, index));
        let has_source: bool = zip(&all, 0..).all(|(own, at)| own.1.is_none_or(|id| came(id, at)));
        let is_plain: bool = has_source && !self.is_made(from);
        if !is_plain || self.is_number(inputs[0]) {
            let line: Line = self.symbols[inputs[0]].site.written;
            let which: String = format!("line {line} takes or fills in, in {}", self.shown(start));
            self.assume(format!("the inputs that {which}, are the ones that are meant"));
        }
        let arrays = [base].into_iter().chain(has_source.then_some(from));
        let is_firm = |own: &Width| own.is_firm() && start.index == 0;
        let fits = |own: &Width| is_firm(own) || (all.len()..=MAX_CHANNELS).contains(&own.channels);
        let lengths = arrays.filter_map(|id| self.symbols[id].length).filter(fits);
        let width: Option<Width> = lengths.max_by_key(|own| (own.is_firm(), own.channels));
        Ok((all, width))
    }

    /// Variables are channels in their order, which a note tells.
    pub fn in_variables(&mut self, inputs: &[Id], notes: &mut Vec<String>) -> Result<Channels> {
        if let Some(&id) = inputs.get(MAX_CHANNELS) {
            bail!(self.symbols[id].site, "the limit is {MAX_CHANNELS} channels");
        }
        let is_kept =
            |&at: &Place| at.is_variable() || self.cell(at).is_some() && self.is_shared(at);
        let home = |id: Id| {
            let own: Option<Place> = self.place_of(id);
            own.filter(is_kept).or(self.symbols[id].seat).or(own).unwrap_or(Place::new(id, 0))
        };
        let mut all: Vec<Channel> = inputs.iter().map(|&id| (home(id), Some(id))).collect();
        self.add_namesakes(&mut all);
        self.put_in_order(&mut all, |own| own.0);
        let has_indices: bool = all.iter().any(|own| own.0.index != 0);
        let name = |at: Place| match self.label(at).1 {
            name if at.is_element() && has_indices => format!("{name}[{}]", at.index),
            name => name.into(),
        };
        let names: String = excerpt(&all.iter().map(|own| name(own.0)).join(", "));
        let is_first = |at: Place| at.index == 0 && !self.is_made(at.base);
        let is_given = |at: Place| at.is_variable() || is_first(at);
        let is_filled = |&id: &Id| !self.place_of(id).is_some_and(is_given);
        let is_unused = |own: &(Place, Tokens)| !has(self.frames[0].body, self.name_of(own.0));
        if inputs.iter().any(is_filled) || self.parameters.iter().any(is_unused) {
            self.assume(format!("{names} are filled with just the inputs that are meant"));
        }
        notes.push(format!("taking {names} as channels 0 to {}", all.len() - 1));
        Ok((all, None))
    }

    /// A variable that is named like the channels is one too, if it is never compared.
    fn add_namesakes(&mut self, all: &mut Vec<Channel>) {
        let names: Vec<&str> = all.iter().map(|own| self.label(own.0).1).sorted().collect();
        let (first, last): (&str, &str) = (names[0], names[names.len() - 1]);
        let plain =
            self.symbols.iter().filter(|own| !own.is_compared && own.origin != Origin::Blank);
        let seats = plain.filter_map(|own| own.seat).take(2 * MAX_CHANNELS);
        let parameters = self.parameters.iter().map(|own| own.0).take(2 * MAX_CHANNELS);
        for place in Vec::from_iter(parameters.chain(seats)) {
            let name: &str = self.name_of(place);
            let are_letters: bool = names.iter().chain([&name]).all(|own| own.len() == 1);
            let is_next = || name > first && name.as_bytes()[0] <= last.as_bytes()[0] + 1;
            let follows: bool = are_letters && is_next() && !self.parameter(Some(place)).is_empty();
            let is_numbered: bool = are_numbered(names.iter().copied().chain([name]));
            let is_alike: bool = (follows || is_numbered) && !names.contains(&name);
            let target =
                if all[0].0.is_variable() { Some(place) } else { self.peek(place).target() };
            let is_free = |at: Place| self.cell(at).is_none_or(|own| !self.is_result(&own));
            let is_new = |&at: &Place| is_alike && is_free(at) && all.iter().all(|own| own.0 != at);
            all.extend(target.filter(is_new).map(|at| (at, None)));
        }
    }

    /// The variable that tells a place from its neighbours, as `i` does `v[i]`, and its name.
    fn label(&self, place: Place) -> (Option<Place>, &'a str) {
        let index: Id = self.operands(place.base, "+").map_or(place.base, |own| own[1].0);
        let holder: Option<Place> = self.place_of(index).or(self.home_of(place.base));
        let variable: Option<Place> = if place.is_element() { holder } else { Some(place) };
        (variable, variable.map_or("", |own| self.name_of(own)))
    }

    /// By the numbers in the names of their places, or else as they are declared, or else by the alphabet.
    pub fn put_in_order<T>(&self, all: &mut [T], place: fn(&T) -> Place) {
        let is_numbered: bool = are_numbered(all.iter().map(|own| self.label(place(own)).1));
        let position = |at: Option<Place>| self.parameters.iter().position(|own| Some(own.0) == at);
        self.burn(all.len() * self.parameters.len());
        all.sort_by_cached_key(|own| {
            let (variable, name): (Option<Place>, &str) = self.label(place(own));
            let number: Option<usize> = names::numbered(name).map(|own| own.1);
            let member: Option<usize> = self.program.members.get(name).map(|own| own.0);
            let holders: [Option<Place>; 2] = [self.home_of(place(own).base), variable];
            (number.filter(|_| is_numbered), holders.map(position), member, name, place(own))
        });
    }
}

/// Whether the names differ only in the numbers that they end with, as `v1` and `v2` do.
fn are_numbered<'a>(names: impl Iterator<Item = &'a str>) -> bool {
    matches!(names.map(|name| Some(names::numbered(name)?.0)).all_equal_value(), Ok(Some(_)))
}

/// How far each index lies from the one before.
pub fn steps(indices: &[i64]) -> impl Iterator<Item = i64> {
    indices.windows(2).map(|two| two[1].saturating_sub(two[0]))
}
