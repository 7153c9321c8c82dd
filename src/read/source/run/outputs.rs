//! What the code gives back: what it returns, stores where its caller can see it, or prints.

use super::channels::steps;
use super::*;

type Indexed = Vec<(i64, Value)>;

/// Values that are given back together.
#[derive(Clone, Default)]
pub struct Output {
    /// Such as `returns`.
    pub verb: String,
    pub site: Site,
    pub array: Option<Id>,
    pub values: Vec<Id>,
    pub indices: Vec<i64>,
    /// Whether the comparators work in these places.
    pub is_in_place: bool,
    /// Whether the code gives back elements at positions that are not known.
    pub is_vague: bool,
}

impl Output {
    fn new(verb: &str, site: Site) -> Self {
        Self { verb: verb.into(), site, ..Self::default() }
    }

    /// Whether its values are evenly spaced, and no mere part of a longer row.
    pub fn is_regular(&self) -> bool {
        let steps = || steps(&self.indices);
        steps().all_equal() && (self.indices[0] == 0 || !steps().contains(&1))
    }
}

impl Machine<'_> {
    /// The outputs, with those first that the code is likeliest to be there for.
    pub fn outputs(&mut self) -> Vec<Output> {
        let worked = self.gates.iter().filter_map(|gate| Some(gate.in_place?.1));
        let worked: HashSet<Place> = worked.collect();
        let arrays: HashSet<Id> = worked.iter().map(|place| place.base).collect();
        let returned: Vec<Output> =
            self.gather("returns", self.returned, vec![self.result.clone()]);
        let stored: Vec<Output> = self.stored(&worked, &arrays);
        // What is printed before the end is shown for the programmer's sake.
        let taken: HashSet<Id> = self.gates.iter().flat_map(|gate| gate.inputs).collect();
        self.printed.retain(|own| own.0.id().is_some_and(|id| !taken.contains(&id)));
        let (values, sites): (Vec<Value>, Vec<Site>) = self.printed.drain(..).unzip();
        let last: Site = sites.last().copied().unwrap_or_default();
        let printed: Vec<Output> = self.gather("hands on", last, values);

        let is_worked =
            |own: &Output| own.is_in_place || own.array.is_some_and(|own| arrays.contains(&own));
        let results = |all: &[Id]| all.iter().filter(|&&id| self.symbols[id].is_compared).count();
        let is_single = |own: &Output| own.array.is_none() && results(&own.values) == 1;
        let (left, stored): (Vec<Output>, Vec<Output>) = stored.into_iter().partition(is_worked);
        let (single, rest): (Vec<Output>, Vec<Output>) = printed.into_iter().partition(is_single);
        let all = itertools::chain!(returned, stored, single, left, rest.into_iter().rev());
        all.map(|own| Output { is_in_place: is_worked(&own), ..own }).collect()
    }

    /// What the code leaves where its caller can see it. The gates have `worked` in some places.
    fn stored(&mut self, worked: &HashSet<Place>, arrays: &HashSet<Id>) -> Vec<Output> {
        let inputs = self.gates.iter().flat_map(|gate| gate.inputs);
        let compared: HashSet<Place> = inputs.filter_map(|id| self.place_of(id)).collect();
        let is_own = |at: &Place| worked.contains(at) || compared.contains(at);
        let cells = self.memory.cells.keys().copied().filter(|at| at.index > REST);
        let shared: Vec<Place> = cells.filter(|&at| self.is_shared(at)).collect();
        let (mut all, mut scalars): (Vec<Output>, Vec<Place>) = Default::default();
        for places in shared.chunk_by(|a, b| a.base == b.base && a.is_element() && b.is_element()) {
            let (first, is_fixed): (Place, bool) = (places[0], self.is_fixed(places[0].base));
            let site: Option<&Site> = places.iter().find_map(|at| self.memory.unread.get(at));
            let is_beside =
                |&at: &Place| first.is_element() && at.base == first.base && at != first;
            // A variable that is read again, or set under a comparison, is the code's scratch.
            let is_scratch: bool =
                site.is_none() || matches!(self.cell(first), Some(Value::Cases(_)));
            let is_declared: bool =
                self.is_verilog || first.is_element() || self.parameter(Some(first)).len() > 1;
            if places.len() > 1 || is_fixed && compared.iter().any(is_beside) {
                let verb: String = format!("leaves in {}", self.shown(first));
                let site: Site = *site.unwrap_or(&self.site);
                all.extend(self.gather(&verb, site, vec![Value::symbol(first.base)]));
            } else if is_declared || !is_scratch || is_own(&first) {
                let is_within: bool = !is_fixed && arrays.contains(&self.array_of(first.base));
                scalars.extend((!is_within).then_some(first));
            }
        }
        self.put_in_order(&mut scalars, |&place| place);
        let has_own: bool = scalars.iter().filter(|at| is_own(at)).count() > 1;
        let (own, others): (Vec<Place>, Vec<Place>) =
            scalars.iter().partition(|at| has_own && is_own(at));
        for (places, is_in_place) in [(others, false), (own, true)] {
            let values: Vec<Value> = places.iter().map(|&place| self.peek(place)).collect();
            let is_set = |value: &Value| value.id().is_none_or(|id| !self.is_blank(id));
            let last: usize = values.iter().rposition(is_set).unwrap_or(places.len().max(1) - 1);
            let site: Option<&Site> = places.get(last).and_then(|at| self.memory.unread.get(at));
            let output: Output = Output::new("stores", *site.unwrap_or(&self.site));
            let output: Output = Output { is_in_place, ..output };
            all.extend(self.gather_from(output, zip(0.., values).collect(), 0));
        }
        all
    }

    fn gather(&mut self, verb: &str, site: Site, values: Vec<Value>) -> Vec<Output> {
        self.gather_from(Output::new(verb, site), zip(0.., values).collect(), 0)
    }

    /// An output for each array among the values, and then one for the rest.
    fn gather_from(&mut self, mut output: Output, values: Indexed, depth: usize) -> Vec<Output> {
        let mut all: Vec<Output> = Vec::new();
        for (index, value) in values {
            let value: Value = match value {
                Address(at) if !at.is_element() || at.index > 0 => self.peek(at),
                value => value,
            };
            let vague: Option<Id> = value.id().and_then(|id| self.vague_array(id));
            let target: Place = value.target().unwrap_or(Place::new(NONE, 0));
            let start: Place = vague.map_or(target, |base| Place::new(base, 0));
            let is_array: bool = !start.is_variable() && self.maker(start.base).is_none();
            let mut cells: Vec<(Place, Value)> =
                if is_array { self.cells_of(start.base) } else { Vec::new() };
            if let Some(record) = value.id().filter(|&id| self.symbols[id].is_local && depth == 0) {
                cells.extend(self.filled_members(record));
            }
            if cells.is_empty() || depth >= 3 || !self.burn(cells.len()) {
                output.values.extend((value != Nothing).then(|| self.solid(&value)));
                output.indices.extend((value != Nothing).then_some(index));
                continue;
            }
            let end: i64 =
                if let Slice(_, length) = value { start.moved(length).index } else { i64::MAX };
            let first: i64 = if start.index == 0 { i64::MIN } else { start.index };
            cells.retain(|(at, _)| !at.is_element() || (first..end).contains(&at.index));
            let member = |at: Place| self.program.members.get(self.name_of(at)).map(|own| own.0);
            cells.sort_by_cached_key(|&(at, _)| (!at.is_element()).then(|| member(at)));
            let is_whole: bool =
                start.index == 0 && end == i64::MAX && cells.iter().all(|own| own.0.is_element());
            let mut inner: Output = Output::new(&output.verb, output.site);
            (inner.array, inner.is_vague) = (is_whole.then_some(start.base), vague.is_some());
            let values = cells.into_iter().map(|(at, value)| (at.index, value)).collect();
            all.extend(self.gather_from(inner, values, depth + 1));
        }
        all.extend((!output.values.is_empty()).then_some(output));
        all
    }

    /// The arrays in a record that the code has stored to, without storing the fields themselves.
    fn filled_members(&mut self, record: Id) -> Vec<(Place, Value)> {
        let program: Rc<Program> = self.program.clone();
        let member = |name| {
            let at: Place = Some(self.field(record, name)).filter(|&at| self.cell(at).is_none())?;
            Some((at, self.peek(at))).filter(|own| self.has_cells(&own.1))
        };
        let names = program.members.keys().copied().filter(|name| program.is_array_member(name));
        names.take(8).filter_map(member).collect()
    }

    /// The array that a symbol is some element of, in whichever pass of a loop.
    fn vague_array(&self, mut id: Id) -> Option<Id> {
        while let Some(How::Choice(_, [NONE, _])) = self.how(id) {
            id = *self.parts(id).first()?;
        }
        (self.how(id) == Some(How::Element)).then(|| self.parts(id)[0])
    }
}
