//! Makes networks of the gates that lead to the outputs.
//!
//! A gate's two inputs are on two channels, and its lesser output may go on along either. That is
//! taken from where the code stores it, or else to be the lower channel. Any such choice gives a
//! network that computes what the code does, if no value enters two gates; where the code takes only
//! a minimum, the maximum stays on its channel unused. Each output must then be what a channel ends with.

use super::channels::Channel;
use super::*;
use crate::read::Code;
use crate::read::draft::Notation;

const LOST: &str = "the result of this comparator goes nowhere: the code works on a copy, and does \
    not return, store or print it";
const TAKEN: &str = "this takes a value that an earlier comparator has taken, so that one has kept \
    only a half of its result, or none";
const SPOILED: &str = "does not end there: a half of a comparator is missing, it works on a copy, \
    or the values are moved without a comparison";
const EARLY: &str = "this gives back a value from before the last comparator on it";

/// The gates of one network, in their order, and their symbols.
pub struct Circuit<'a> {
    pub gates: Vec<Gate<'a>>,
    pub inputs: Vec<Id>,
    pub outputs: Vec<Output>,
    pub symbols: HashSet<Id>,
    /// Those, and all that is made of one.
    pub related: HashSet<Id>,
    /// The array that has all inputs, as the place of channel 0.
    pub array: Option<Place>,
}

/// A value for each channel, where there is one.
type Row = Vec<Option<Id>>;
/// The comparators, and what each channel ends with.
type Route = (Vec<[usize; 2]>, Row);

impl Circuit<'_> {
    pub fn has(&self, id: Id) -> bool {
        self.symbols.contains(&id)
    }

    pub fn reaches(&self, id: Id) -> bool {
        self.related.contains(&id)
    }

    pub fn base(&self) -> Option<Id> {
        self.array.map(|start| start.base)
    }

    /// The arrays that the gates work in.
    pub fn worked(&self) -> impl Iterator<Item = Id> {
        self.gates.iter().filter_map(|gate| Some(gate.in_place?.1.base))
    }
}

impl<'a> Machine<'a> {
    /// Gives a draft the comparators of a circuit, which has some, and says what they rest on.
    pub fn wire(&mut self, entry: &Function, circuit: &Circuit, draft: &mut Draft) -> Result<()> {
        let mut outputs: Vec<Output> = circuit.outputs.clone();
        let values = outputs.iter_mut().flat_map(|own| &mut own.values);
        values.for_each(|id| *id = self.whole(*id, circuit));
        outputs.retain(|own| self.gives_back(own, circuit));
        let lines: [Line; 2] = [0, circuit.gates.len() - 1].map(|at| circuit.gates[at].site.line);
        let first: &Output = outputs.first().ok_or((Site::on(lines[1]), LOST.into()))?;
        let (site, mut given): (Site, Vec<Id>) = (first.site, first.values.clone());
        let is_mean: bool = given.len() == 1 && self.how(given[0]) == Some(How::Mean);
        given = if is_mean { self.parts(given[0]) } else { given };
        self.check_way(circuit, &given, first.is_in_place)?;
        let (channels, width): (Vec<Channel>, Option<Width>) = match circuit.array {
            Some(start) => self.in_array(start, &circuit.inputs, &given)?,
            None => self.in_variables(&circuit.inputs, &mut draft.notes)?,
        };
        self.judge_types(circuit)?;
        let agree = |a: Id, b: Id| !circuit.has(a) || !circuit.has(b) || self.clock.agrees(a, b);
        let is_timely: bool = given.windows(2).all(|two| agree(two[0], two[1]));
        ensure!(is_timely, site, "the outputs come from different cycles of the clock");

        // An output is either some values, or else has a place for each channel.
        let inputs: Row = channels.iter().map(|own| own.1.or(self.idle(own.0, circuit))).collect();
        let count: usize = inputs.len();
        let is_only = |id: Id| first.values.iter().all(|&own| own == id || !circuit.reaches(own));
        given.retain(|&id| circuit.has(id) || inputs.contains(&Some(id)));
        given.dedup_by(|a, b| a == b && is_only(*a));
        let is_list: bool = self.is_list(first, circuit);
        let is_picked: bool = is_mean || is_list && !first.is_in_place && given.len() < count;
        let whole: Option<&Output> = outputs.iter().find(|own| !is_picked || own.is_in_place);
        let is_listed: bool = !is_picked && is_list && given.len() >= count;
        let placed: Row = match whole {
            _ if is_listed => given.iter().copied().map(Some).collect(),
            Some(output) => self.placed(output, &channels, circuit),
            None => Row::new(),
        };

        let is_wrong = |ends: &Row, at: usize| ends.get(at) != placed.get(at);
        let wrong = |ends: &Row| Vec::from_iter((0..placed.len()).filter(|&at| is_wrong(ends, at)));
        let routes = [None, Some(true), Some(false)].map(|own| self.route(circuit, &inputs, own));
        let routes: Vec<Route> = routes.into_iter().try_collect()?;
        let best: Option<&Route> = routes.iter().min_by_key(|own| wrong(&own.1).len());
        let (pairs, ends): &Route = best.unwrap_or(&routes[0]);
        given.retain(|_| is_picked);
        let picked = given.iter().map(|&id| ends.iter().position(|&end| end == Some(id)));
        let Some(picked) = picked.collect::<Option<Vec<usize>>>() else { bail!(site, "{EARLY}") };
        let (wrong, mut spoiled): (Vec<usize>, Option<(Vec<usize>, Error)>) = (wrong(ends), None);
        if let (Some(&at), Some(&last)) = (wrong.first(), wrong.last()) {
            let end: Option<Id> = ends.get(at).copied().flatten();
            let site: Site = end.map_or(site, |id| self.symbols[id].site);
            let cause: String = format!("what this leaves on channel {at} {SPOILED}");
            ensure!(is_picked || wrong.len() < count && last < count, site, "{cause}");
            spoiled = Some((wrong, self.slip.clone().unwrap_or((site, cause).into())));
        }
        ensure!(picked.iter().all_unique(), site, "this gives back the same value twice");

        pairs.iter().zip(&circuit.gates).for_each(|(&ends, gate)| draft.push(ends, gate.site.line));
        let is_implicit: bool = circuit.array.is_some() && circuit.base() == self.foreign.implicit;
        draft.notation = if is_implicit { Notation::Code } else { Notation::Elements };
        draft.notes.extend(self.foreign.turned.map(names::turning));
        let size: Option<Width> = self.planned_width(first.is_in_place && !is_picked);
        let has_idle: bool = draft.highest() < Some(count - 1);
        let used: Option<Width> = Width::firmly(count, site.line).filter(|_| has_idle);
        let stated: Option<Width> = size.filter(Width::is_firm).or(width).or(size);
        draft.stated.width = stated.or(used).or(entry.expected_length());
        let assumed: Vec<String> = self.assumptions(circuit, &outputs)?;
        let (name, verb, is_whole) = (entry.name.text.into(), first.verb.clone(), whole.is_some());
        let code: Code = Code { name, lines, verb, picked, is_mean, is_whole, spoiled, assumed };
        draft.code = Some(Box::new(code));
        Ok(())
    }

    /// The value of the network that a symbol is a field of, or else the symbol itself.
    fn whole(&self, id: Id, circuit: &Circuit) -> Id {
        let is_field: bool = self.place_of(id).is_some() && !circuit.has(id);
        self.keyed(id).filter(|own| is_field && circuit.has(own.0)).map_or(id, |own| own.0)
    }

    /// Whether an output has something of the network, or returns an element of its array.
    fn gives_back(&self, output: &Output, circuit: &Circuit) -> bool {
        let is_scalar: bool = output.verb == "returns" && output.array.is_none();
        let is_element =
            |id: Id| self.element(id).is_some_and(|at| Some(at.base) == circuit.base());
        output.values.iter().any(|&id| circuit.reaches(id) || is_scalar && is_element(id))
    }

    /// What the place of a channel holds that no comparator touches, unless it was moved there.
    fn idle(&mut self, place: Place, circuit: &Circuit) -> Option<Id> {
        let id: Id = self.peek(place).id().filter(|&id| !circuit.has(id))?;
        self.element(id).is_none_or(|at| at.base != place.base || at == place).then_some(id)
    }

    /// Whether only the order of an output's values counts, and not their places.
    fn is_list(&self, output: &Output, circuit: &Circuit) -> bool {
        let source: Option<Id> = self.place_of(circuit.inputs[0]).map(|at| at.base);
        let is_other = |base: Id| ![circuit.base(), source].contains(&Some(base));
        output.array.is_none_or(|own| is_other(own) && (output.is_regular() || !self.is_fixed(own)))
    }

    /// What an output has in the place of each channel.
    fn placed(&mut self, output: &Output, channels: &[Channel], circuit: &Circuit) -> Row {
        let held = |(&(home, _), index): (&Channel, i64)| {
            let Some(base) = output.array else {
                return self.is_shared(home).then(|| self.peek(home))?.id();
            };
            let at: Place = if Some(base) == circuit.base() { home } else { Place { base, index } };
            self.peek(at).id().map(|id| self.whole(id, circuit))
        };
        channels.iter().zip(0..).map(held).collect()
    }

    /// The size that the plan has settled, if that is one of the array.
    fn planned_width(&self, is_firm: bool) -> Option<Width> {
        let (id, size, line): (Id, i64, Line) = self.size?;
        let is_size = |at: Place| names::has(self.name_of(at), words::SIZES);
        let width = if is_firm { Width::firmly } else { Width::loose };
        width(size, line).filter(|_| self.place_of(id).is_none_or(is_size))
    }

    /// Gives the gates channels, so that they ascend, descend, or are as written.
    fn route(&self, circuit: &Circuit, inputs: &Row, ascends: Option<bool>) -> Result<Route> {
        let (mut pairs, mut ends): Route = (Vec::new(), inputs.clone());
        for &Gate { inputs, outputs, site, in_place, .. } in &circuit.gates {
            let channel = |id: Id| ends.iter().rposition(|&end| end == Some(id));
            let [Some(a), Some(b)] = inputs.map(channel) else { bail!(site, "{TAKEN}") };
            ensure!(a != b, site, "{TAKEN}");
            // A name such as `c3_1` tells the channel too.
            let name: &str = self.symbols[outputs[0]].seat.map_or("", |seat| self.name_of(seat));
            let number: Option<usize> = names::parts(name).iter().find_map(|own| own.parse().ok());
            let named = number.filter(|&own| name.contains('_') && (own == a || own == b));
            let stored: Option<bool> = in_place.map(|own| own.0 == inputs[0]);
            let written: Option<bool> = stored.or(named.map(|own| own == a));
            let is_straight: bool = ascends.map_or(written.unwrap_or(a < b), |own| own == (a < b));
            let [min, max]: [usize; 2] = if is_straight { [a, b] } else { [b, a] };
            [ends[min], ends[max]] = outputs.map(Some);
            pairs.push([min, max]);
        }
        Ok((pairs, ends))
    }
}
