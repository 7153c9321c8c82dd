//! What the code gives back: what it returns, stores where its caller can see it, or prints.

use foldhash::HashSet;

use super::Machine;
use super::symbols::{How, Origin};
use super::value::{Id, NONE, Place, Site, Value};
use crate::read::quoted;

/// Values that are given back together.
#[derive(Clone)]
pub struct Output {
    /// Such as `returns`.
    pub verb: String,
    pub site: Site,
    pub array: Option<Id>,
    /// The values, each with its index.
    pub values: Vec<(i64, Id)>,
    /// Whether the comparators work in these places.
    pub is_in_place: bool,
    /// Whether the code gives back elements at positions that are not known.
    pub is_vague: bool,
}

impl Output {
    fn new(verb: &str, site: Site) -> Self {
        Self {
            verb: verb.into(),
            site,
            array: None,
            values: Vec::new(),
            is_in_place: false,
            is_vague: false,
        }
    }
}

impl Machine<'_> {
    /// The outputs, with those first that the code is likeliest to be there for.
    pub(super) fn outputs(&mut self, result: &Value, is_verilog: bool) -> Vec<Output> {
        let worked: HashSet<Place> =
            self.symbols.gates.iter().filter_map(|gate| Some(gate.in_place?.1)).collect();
        let compared: HashSet<Place> = self
            .symbols
            .gates
            .iter()
            .flat_map(|gate| gate.inputs)
            .filter_map(|id| self.symbols.place_of(id))
            .collect();
        let arrays: HashSet<Id> = worked.iter().map(|place| place.base).collect();
        let mut all: Vec<Output> = Vec::new();
        self.gather(Output::new("returns", self.returned), vec![result.clone()], &mut all);
        let returned: usize = all.len();

        let shared: Vec<Place> = self
            .memory
            .cells
            .keys()
            .copied()
            .filter(|&at| at.index > i64::MIN && self.is_shared(at))
            .collect();
        let mut scalars: Vec<Place> = Vec::new();
        for places in shared.chunk_by(|a, b| a.base == b.base && a.is_element() && b.is_element()) {
            let (first, site): (Place, Option<Site>) =
                (places[0], places.iter().find_map(|at| self.memory.unread.get(at).copied()));
            // A variable that is read again, or set under a comparison, is the code's scratch.
            let is_declared: bool = is_verilog
                || first.is_element()
                || self.parameters.iter().any(|own| own.0 == first && own.1.len() > 1);
            let is_scratch: bool = !is_declared
                && (site.is_none() || matches!(self.memory.cells[&first], Value::Cases(_)));
            let is_source =
                |at: &Place| first.is_element() && at.base == first.base && at.index != first.index;
            if places.len() > 1
                || self.array_of(first.base) == first.base && compared.iter().any(is_source)
            {
                let verb: String = format!("leaves in {}", self.shown(first));
                self.gather(
                    Output::new(&verb, site.unwrap_or(self.symbols.site)),
                    vec![Value::symbol(first.base)],
                    &mut all,
                );
            } else if !is_scratch || worked.contains(&first) || compared.contains(&first) {
                let is_moved_within: bool = self.array_of(first.base) != first.base
                    && arrays.contains(&self.array_of(first.base));
                scalars.extend((!is_moved_within).then_some(first));
            }
        }
        self.put_in_order(&mut scalars);
        let (mut own, mut others): (Vec<Place>, Vec<Place>) =
            scalars.iter().partition(|at| worked.contains(at) || compared.contains(at));
        if own.len() < 2 {
            (own, others) = (Vec::new(), scalars);
        }
        for (places, is_in_place) in [(others, false), (own, true)] {
            let values: Vec<Value> = places.iter().map(|&place| self.peek(place)).collect();
            let is_result = |(_, value): &(&Place, &Value)| {
                value.id().is_none_or(|id| self.symbols.get(id).origin != Origin::Blank)
            };
            let Some((last, _)) = places
                .iter()
                .zip(&values)
                .rfind(is_result)
                .or(places.iter().zip(&values).next_back())
            else {
                continue;
            };
            let site: Site = self.memory.unread.get(last).copied().unwrap_or(self.symbols.site);
            self.gather(Output { is_in_place, ..Output::new("stores", site) }, values, &mut all);
        }
        let stored: usize = all.len();

        // What is printed before the end is shown for the programmer's sake.
        let taken: HashSet<Id> = self.symbols.gates.iter().flat_map(|gate| gate.inputs).collect();
        self.printed.retain(|own| own.0.id().is_some_and(|id| !taken.contains(&id)));
        if let Some(&(_, site)) = self.printed.last() {
            let values: Vec<Value> =
                std::mem::take(&mut self.printed).into_iter().map(|own| own.0).collect();
            self.gather(Output::new("hands on", site), values, &mut all);
        }
        all.iter_mut().for_each(|own| {
            own.is_in_place |= own.array.is_some_and(|base| arrays.contains(&base))
        });
        let is_single = |own: &Output| {
            own.values.iter().filter(|value| self.symbols.get(value.1).is_compared).count() == 1
        };
        let rank = |(at, own): &(usize, Output)| match *at {
            at if at < returned => 0,
            at if at < stored => 1 + 2 * usize::from(own.is_in_place),
            _ => {
                if own.array.is_none() && is_single(own) {
                    2
                } else {
                    4 + all.len() - at
                }
            }
        };
        let mut ranked: Vec<(usize, Output)> = all.iter().cloned().enumerate().collect();
        ranked.sort_by_key(rank);
        ranked.into_iter().map(|own| own.1).collect()
    }

    /// Adds an output for each array among the values, and then one for the rest.
    fn gather(&mut self, output: Output, values: Vec<Value>, all: &mut Vec<Output>) {
        let indexed: Vec<(i64, Value)> = (0..).zip(values).collect();
        self.deeper(indexed.len(), |machine| machine.gather_indexed(output, indexed, all, 0));
    }

    fn gather_indexed(
        &mut self,
        mut output: Output,
        values: Vec<(i64, Value)>,
        all: &mut Vec<Output>,
        depth: usize,
    ) {
        for (index, value) in values {
            let value: Value = match value {
                Value::Address(at) if !at.is_element() || at.index > 0 => self.peek(at),
                value => value,
            };
            let vague: Option<Id> = value.id().and_then(|id| self.vague_array(id));
            let start: Option<Place> = vague.map(|base| Place::new(base, 0)).or(value.target());
            let mut cells: Vec<(Place, Value)> = start
                .filter(|at| !at.is_variable() && self.symbols.maker(at.base).is_none())
                .map(|at| self.cells_of(at.base))
                .unwrap_or_default();
            if let Some(record) =
                value.id().filter(|&id| self.symbols.get(id).is_local && depth == 0)
            {
                let program = self.program.clone();
                for name in
                    program.members.keys().filter(|name| program.is_array_member(name)).take(8)
                {
                    let place: Place = self.field(record, name);
                    cells.extend(
                        (!self.memory.cells.contains_key(&place))
                            .then(|| (place, self.peek(place)))
                            .filter(|own| {
                                own.1.id().is_some_and(|id| !self.cells_of(id).is_empty())
                            }),
                    );
                }
            }
            let Some(start) =
                start.filter(|_| !cells.is_empty() && depth < 3 && self.fuel.burn(cells.len()))
            else {
                output
                    .values
                    .extend((value != Value::Nothing).then(|| (index, self.symbols.solid(&value))));
                continue;
            };
            let end: i64 = if let Value::Slice(_, length) = value {
                start.moved(length).index
            } else {
                i64::MAX
            };
            cells.retain(|(at, _)| {
                !at.is_element() || (start.index == 0 || at.index >= start.index) && at.index < end
            });
            cells.sort_by_cached_key(|(at, _)| {
                (!at.is_element())
                    .then(|| self.program.members.get(self.name_of(*at)).map(|own| own.0))
            });
            let index = |(position, (at, value)): (i64, (Place, Value))| {
                (
                    if at.is_element() { at.index.saturating_sub(start.index) } else { position },
                    value,
                )
            };
            let is_whole: bool =
                start.index == 0 && end == i64::MAX && cells.iter().all(|own| own.0.is_element());
            let inner: Output = Output {
                array: is_whole.then_some(start.base),
                is_vague: vague.is_some(),
                ..Output::new(&output.verb, output.site)
            };
            self.gather_indexed(inner, (0..).zip(cells).map(index).collect(), all, depth + 1);
        }
        all.extend((!output.values.is_empty()).then_some(output));
    }

    /// The array that a symbol is some element of, in whichever pass of a loop.
    fn vague_array(&self, mut id: Id) -> Option<Id> {
        loop {
            match &self.symbols.get(id).origin {
                Origin::Made(How::Element, terms) => return Some(terms.first()?.0),
                Origin::Made(How::Choice(_, [NONE, _]), terms) => id = terms.first()?.0,
                _ => return None,
            }
        }
    }

    /// The name of a place, for a message.
    pub(super) fn shown(&self, place: Place) -> String {
        Some(self.name_of(place)).filter(|name| !name.is_empty()).map_or("the array".into(), quoted)
    }
}
