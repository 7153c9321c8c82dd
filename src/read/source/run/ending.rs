//! The end of a run: which gates make up a network, and whether to run the code again under a plan.

use foldhash::HashSet;

use super::foreign::is_plain;
use super::outputs::Output;
use super::symbols::{Circuit, Gate};
use super::value::{Fault, Id, Value};
use super::{Entry, Fork, Machine, Replan};
use crate::read::draft::Draft;
use crate::read::source::function::Function;
use crate::read::source::token::Dialect;
use crate::read::{Code, Error, Line};

impl<'a> Machine<'a> {
    pub(super) fn finish(
        mut self,
        function: &Function<'a>,
        is_macro: bool,
        result: &Value,
    ) -> (Vec<Entry<'a>>, Option<Replan>) {
        let has_gates: bool = !self.symbols.gates.is_empty();
        let outputs: Vec<Output> = if has_gates {
            self.outputs(result, function.name.dialect == Dialect::Verilog)
        } else {
            Vec::new()
        };
        let groups: Vec<Option<usize>> = self.symbols.groups();
        let of = |own: &Output| {
            Vec::from_iter(own.values.iter().filter_map(|value| groups[value.1 as usize]))
        };
        let mut networks: Vec<(HashSet<usize>, Vec<Output>)> = Vec::new();
        let mut done: HashSet<usize> = HashSet::default();
        for (at, output) in outputs.iter().enumerate().filter(|own| !of(own.1).is_empty()) {
            let mut own: HashSet<usize> = of(output).into_iter().collect();
            let size = |group: &usize| groups.iter().filter(|own| **own == Some(*group)).count();
            if own.is_subset(&done) || !self.fuel.burn(groups.len() * own.len().min(8)) {
                continue;
            } else if own.len() > 1
                && own.len() == of(output).len()
                && !output.is_in_place
                && own.iter().take(8).all(|own| size(own) > 3)
            {
                // One value of each of several networks, such as the medians of red, green and blue.
                let part = |&(_, id): &(i64, Id)| {
                    Some((
                        groups[id as usize].into_iter().collect(),
                        vec![Output { values: vec![(0, id)], array: None, ..output.clone() }],
                    ))
                };
                networks.extend(
                    output
                        .values
                        .iter()
                        .filter(|own| groups[own.1 as usize].is_some())
                        .take(8)
                        .filter_map(part),
                );
            } else {
                let beside = outputs[at..]
                    .iter()
                    .filter(|other| other.is_in_place)
                    .map(of)
                    .find(|other| other.iter().any(|group| own.contains(group)));
                own.extend(beside.into_iter().flatten());
                networks.push((own.clone(), outputs.clone()));
            }
            done.extend(own);
        }
        if networks.is_empty() {
            networks.push((groups.iter().flatten().copied().collect(), Vec::new()));
        }
        let (mut entries, mut replan): (Vec<Entry>, Option<Replan>) = (Vec::new(), None);
        for (own, outputs) in networks {
            let is_own = |&at: &usize| {
                groups[self.symbols.gates[at].outputs[0] as usize]
                    .is_some_and(|group| own.contains(&group))
            };
            let gates: Vec<usize> = (0..self.symbols.gates.len()).filter(is_own).collect();
            let (entry, again): (Entry, Option<Replan>) =
                self.entry(function, gates, outputs, result);
            replan = replan.or(again);
            entries.push(Entry { is_macro, ..entry });
        }
        (entries, replan)
    }

    fn entry(
        &mut self,
        function: &Function<'a>,
        gates: Vec<usize>,
        outputs: Vec<Output>,
        result: &Value,
    ) -> (Entry<'a>, Option<Replan>) {
        let own: Vec<&Gate> = gates.iter().map(|&at| &self.symbols.gates[at]).collect();
        let symbols: HashSet<Id> =
            own.iter().flat_map(|gate| [gate.inputs, gate.outputs]).flatten().collect();
        let mut inputs: Vec<Id> =
            symbols.iter().copied().filter(|&id| self.symbols.maker(id).is_none()).collect();
        inputs.sort_unstable();
        let array: Option<(Id, i64)> = inputs.first().and_then(|_| self.array(&inputs, &own));
        let sources: Vec<(Line, &str)> =
            own.iter().map(|gate| (gate.site.line, gate.callee)).collect();
        let stated: Option<Line> = sources.first().map(|own| own.0).or(self
            .fault
            .as_ref()
            .or(self.slip.as_ref())
            .and_then(|own| own.line));
        let mut draft: Draft = Draft::new(
            function.name.text,
            stated.filter(|_| self.is_loose || self.size.is_some()).unwrap_or(function.first.line),
        );
        draft.last = if self.is_loose || self.size.is_some() {
            sources.last().map_or(draft.first, |own| own.0)
        } else {
            function.last.line
        };
        draft.arm = self.chosen.last().map(|own| own.2.clone());
        let is_worked: bool = own.iter().any(|gate| gate.in_place.is_some());
        let is_chain: bool = inputs.len() == gates.len() + 1
            && !is_worked
            && outputs.iter().all(|own| own.values.len() == 1);
        let is_lost: bool = outputs.iter().all(|own| own.verb == "hands on")
            || inputs.iter().all(|&id| self.known(&Value::symbol(id)).id().is_none());
        let is_related: Vec<bool> = self.symbols.depending(symbols.iter().copied(), false);
        let (circuit, assumed): (Circuit, Vec<String>) =
            (Circuit { gates, inputs, symbols, is_related }, self.assumed.clone());
        let fault: Option<Fault> = (!sources.is_empty())
            .then(|| self.wire(function, &circuit, array, outputs, result, &mut draft).err())
            .flatten();
        self.assumed = assumed;

        // A branch on any element of the array is one on the values.
        let is_element = |id: &Id| {
            self.symbols.place_of(*id).is_some_and(|at| {
                at.is_element()
                    && is_worked
                    && array.is_some_and(|own| self.array_of(own.0) == self.array_of(at.base))
            })
        };
        let elements = (0..self.symbols.all.len() as Id).filter(is_element);
        let decides: Vec<bool> =
            self.symbols.depending(circuit.symbols.iter().copied().chain(elements), true);
        let open = |number: usize| {
            Some((number, *self.forks.get(number)?))
                .filter(|own| !own.1.asks.iter().any(|&id| decides[id as usize]))
        };
        let is_apart = |own: &(usize, Fork)| {
            circuit.gates.iter().all(|&at| at >= own.1.gates)
                || circuit.gates.iter().all(|&at| at < own.1.gates)
        };
        let blamed: Option<(usize, Fork)> = fault.as_ref().and_then(|own| open(own.0.fork?));
        let unrolled: Option<Replan> = self
            .unrolled
            .filter(|_| fault.is_some())
            .and_then(open)
            .map(|own| (own.0, own.1, true));
        let replan: Option<Replan> =
            blamed.filter(is_apart).map(|own| (own.0, own.1, false)).or(unrolled);
        let is_open: bool = blamed.is_some() || fault.is_some() && self.pass.is_some();
        let slip: Option<Error> =
            self.slip.clone().filter(|_| sources.is_empty() || fault.is_some() && !is_open);
        draft.fault =
            self.fault.clone().or(slip.clone()).or(fault.map(|own| self.error(own.0, own.1)));
        if let Some(Code { spoiled: Some((_, error)), .. }) = draft.code.as_deref_mut() {
            *error = self.slip.clone().unwrap_or(error.clone());
        }
        if let (None, true, Some(stray)) = (
            &draft.fault,
            sources.is_empty(),
            self.strays.first().filter(|own| own.assumed.is_some()),
        ) {
            draft.fault = Some(self.error(stray.site, stray.cause.clone()));
        }
        let is_guess: bool = self.foreign.taken.iter().any(|own| !is_plain(own.0));
        let (name, uses, is_suspect, is_array) =
            (function.name.text, self.uses.clone(), self.is_suspect, array.is_some());
        (
            Entry {
                name,
                is_macro: false,
                draft,
                sources,
                uses,
                is_array,
                is_suspect,
                is_guess,
                is_open,
                is_chain,
                is_lost,
                has_loop: self.unrolled.is_some(),
            },
            replan,
        )
    }
}
