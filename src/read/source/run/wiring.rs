//! Makes networks of the gates that lead to the outputs.
//!
//! A gate's two inputs are on two channels, and its lesser output may go on along either. That is
//! taken from where the code stores it, or else to be the lower channel. Any such choice gives a
//! network that computes what the code does, if no value enters two gates; where the code takes only
//! a minimum, the maximum stays on its channel unused. Each output must then be what a channel ends with.

use foldhash::{HashMap, HashSet};

use super::Machine;
use super::channels::Channels;
use super::outputs::Output;
use super::symbols::{Circuit, How, Origin};
use super::value::{Fault, Id, Place, Site, Value};
use crate::read::draft::{Draft, Notation, Width};
use crate::read::source::function::Function;
use crate::read::source::token::Dialect;
use crate::read::source::words;
use crate::read::{Code, Line, names};

/// The comparators, and what each channel ends with.
type Route = (Vec<[usize; 2]>, Vec<Option<Id>>);

impl<'a> Machine<'a> {
    pub(super) fn wire(
        &mut self,
        function: &Function<'a>,
        circuit: &Circuit,
        array: Option<(Id, i64)>,
        mut outputs: Vec<Output>,
        result: &Value,
        draft: &mut Draft,
    ) -> Result<(), Fault> {
        for output in &mut outputs {
            output.values.iter_mut().for_each(|value| value.1 = self.whole(value.1, circuit));
        }
        let is_element = |id: Id| {
            self.symbols
                .place_of(id)
                .is_some_and(|at| at.is_element() && array.is_some_and(|own| own.0 == at.base))
        };
        let counts = |own: &Output, id: Id| {
            circuit.is_related[id as usize]
                || own.verb == "returns" && own.array.is_none() && is_element(id)
        };
        outputs.retain(|own| own.values.iter().any(|value| counts(own, value.1)));
        let last: Site = self.symbols.gates[circuit.gates[circuit.gates.len() - 1]].site;
        let lost: &str = "the result of this comparator goes nowhere: the code works on a copy, and does not return, store or print it";
        let first: &Output = outputs
            .first()
            .ok_or((Site { written: last.line, fork: None, ..last }, lost.into()))?;
        let mut given: Vec<Id> = first.values.iter().map(|value| value.1).collect();
        let is_mean: bool = matches!(self.symbols.get(given[0]).origin, Origin::Made(How::Mean, _))
            && given.len() == 1;
        if is_mean {
            given = self.symbols.parts(given[0]);
        }
        self.check_way(circuit, &given, first.is_in_place)?;
        let channels: Channels = self.channels(&circuit.inputs, array, &given)?;
        let all: Vec<Id> = circuit.symbols.iter().copied().collect();
        self.judge_types(&circuit.inputs, &all, function.name.dialect == Dialect::Verilog)?;
        if given.windows(2).any(|two| {
            two.iter().all(|id| circuit.symbols.contains(id)) && !self.clock.agrees(two[0], two[1])
        }) {
            return Err((first.site, "the outputs come from different cycles of the clock".into()));
        }

        // An output is either some values, or else has a place for each channel.
        let count: usize = channels.all.len();
        let idle = |&(place, input): &(Place, Option<Id>)| {
            let held: Option<Id> = self.peek(place).id();
            let is_moved = |id: &Id| {
                self.symbols
                    .place_of(*id)
                    .is_some_and(|at| at.base == place.base && at.is_element() && at != place)
            };
            input.or(held.filter(|id| !is_moved(id) && !circuit.symbols.contains(id)))
        };
        let kept: Vec<Option<Id>> = channels.all.iter().map(idle).collect();
        given.retain(|id| circuit.symbols.contains(id) || kept.contains(&Some(*id)));
        given.dedup_by(|a, b| {
            a == b
                && first.values.iter().all(|own| own.1 == *a || !circuit.is_related[own.1 as usize])
        });
        let steps: Vec<i64> =
            first.values.windows(2).map(|two| two[1].0.saturating_sub(two[0].0)).collect();
        let is_regular: bool = steps.windows(2).all(|two| two[0] == two[1])
            && (first.values[0].0 == 0 || steps.first() != Some(&1));
        let is_list: bool = first.array.is_none_or(|base| {
            Some(base) != channels.array
                && self.symbols.place_of(circuit.inputs[0]).is_none_or(|at| at.base != base)
                && (is_regular || self.array_of(base) != base)
        });
        let is_picked: bool = is_mean || is_list && !first.is_in_place && given.len() < count;
        let whole: Option<&Output> =
            if is_picked { outputs.iter().find(|own| own.is_in_place) } else { Some(first) };
        let placed: Option<Vec<Option<Id>>> = whole.map(|output| match output.array {
            _ if !is_picked && is_list && given.len() >= count => {
                given.iter().copied().map(Some).collect()
            }
            Some(base) => (0..count)
                .map(|at| {
                    self.peek(if Some(base) == channels.array {
                        channels.all[at].0
                    } else {
                        Place::new(base, at as i64)
                    })
                    .id()
                    .map(|id| self.whole(id, circuit))
                })
                .collect(),
            None => channels
                .all
                .iter()
                .map(|own| self.is_shared(own.0).then(|| self.peek(own.0).id()).flatten())
                .collect(),
        });
        let wrong = |ends: &[Option<Id>]| {
            Vec::from_iter(
                placed
                    .iter()
                    .flatten()
                    .enumerate()
                    .filter(|(at, id)| ends.get(*at) != Some(id))
                    .map(|own| own.0),
            )
        };
        let routes: Vec<Route> = [None, Some(true), Some(false)]
            .into_iter()
            .map(|ascends| self.route(circuit, &kept, ascends))
            .collect::<Result<_, _>>()?;
        let Some((pairs, ends)) = routes.into_iter().min_by_key(|route| wrong(&route.1).len())
        else {
            return Ok(());
        };
        let channel = |id: &Id| {
            ends.iter().position(|end| *end == Some(*id)).ok_or((
                first.site,
                "this gives back a value from before the last comparator on it".to_owned(),
            ))
        };
        let picked: Vec<usize> = if is_picked {
            given.iter().map(channel).collect::<Result<_, _>>()?
        } else {
            Vec::new()
        };
        let spoiled: Vec<usize> = wrong(&ends);
        let why = |&at: &usize| {
            let site: Site =
                ends.get(at).copied().flatten().map_or(first.site, |id| self.symbols.get(id).site);
            let cause: String = format!(
                "what this leaves on channel {at} does not end there: a half of a comparator is missing, it works on a copy, or the values are moved without a comparison"
            );
            (site, cause)
        };
        let spoiled: Option<(Vec<usize>, Fault)> =
            spoiled.first().map(why).map(|fault| (spoiled.clone(), fault));
        if let Some((_, fault)) = spoiled
            .clone()
            .filter(|own| !is_picked && (own.0.len() >= count || own.0[own.0.len() - 1] >= count))
        {
            return Err(fault);
        } else if picked.iter().collect::<HashSet<_>>().len() < picked.len() {
            return Err((first.site, "this gives back the same value twice".into()));
        }

        pairs
            .into_iter()
            .zip(&circuit.gates)
            .for_each(|(ends, &at)| draft.push(ends, self.symbols.gates[at].site.line));
        draft.notation = if channels.array.is_some() && channels.array == self.foreign.implicit {
            Notation::Code
        } else {
            Notation::Elements
        };
        draft.notes.extend(
            channels.note.clone().into_iter().chain(self.foreign.turned.map(names::turning)),
        );
        let size: Option<Width> = self
            .size
            .filter(|own| {
                self.symbols
                    .place_of(own.0)
                    .is_none_or(|at| names::has(self.name_of(at), words::SIZES))
            })
            .and_then(|own| Width::loose(own.1, own.2));
        let size: Option<Width> =
            size.map(|own| if first.is_in_place && !is_picked { own.firm() } else { own });
        let used: Option<Width> = Width::loose(count as i64, first.site.line)
            .map(Width::firm)
            .filter(|_| draft.highest() < Some(count - 1));
        draft.stated.width = size
            .filter(Width::is_firm)
            .or(channels.width)
            .or(size)
            .or(used)
            .or_else(|| function.expected_length());
        self.state_assumptions(circuit, &outputs, result)?;
        let lines: [Line; 2] = [self.symbols.gates[circuit.gates[0]].site.line, last.line];
        let (verb, spoiled) = (
            first.verb.clone(),
            spoiled.map(|(all, (site, cause))| (all, self.error(site, cause))),
        );
        let code: Code = Code {
            name: function.name.text.into(),
            lines,
            verb,
            picked,
            is_mean,
            is_whole: placed.is_some(),
            spoiled,
            assumed: self.assumed.clone(),
        };
        draft.code = Some(Box::new(code));
        Ok(())
    }

    /// The value of the network that a symbol is a field of, or else the symbol itself.
    fn whole(&self, id: Id, circuit: &Circuit) -> Id {
        let owner: Option<Id> = self
            .symbols
            .place_of(id)
            .filter(|_| !circuit.symbols.contains(&id))
            .and_then(|_| self.symbols.keyed(id))
            .map(|own| own.0);
        owner.filter(|own| circuit.symbols.contains(own)).unwrap_or(id)
    }

    /// Gives the gates channels, so that they ascend, descend, or are as written.
    fn route(
        &self,
        circuit: &Circuit,
        inputs: &[Option<Id>],
        ascends: Option<bool>,
    ) -> Result<Route, Fault> {
        let mut ends: Vec<Option<Id>> = inputs.to_vec();
        let mut channels: HashMap<Id, usize> =
            inputs.iter().enumerate().filter_map(|(at, id)| Some(((*id)?, at))).collect();
        let mut pairs: Vec<[usize; 2]> = Vec::new();
        for gate in circuit.gates.iter().map(|&at| &self.symbols.gates[at]) {
            let [Some(a), Some(b)] = gate.inputs.map(|id| channels.remove(&id)) else {
                return Err((gate.site, "this takes a value that an earlier comparator has taken, so that one has kept only a half of its result, or none".into()));
            };
            // A name such as `c3_1` tells the channel too.
            let name: &str =
                self.symbols.get(gate.outputs[0]).seat.map_or("", |seat| self.name_of(seat));
            let named: Option<usize> = names::parts(name)
                .iter()
                .find_map(|part| part.parse().ok())
                .filter(|own| [a, b].contains(own) && name.contains('_'));
            let written: Option<bool> =
                gate.in_place.map(|own| own.0 == gate.inputs[0]).or(named.map(|own| own == a));
            let pair: [usize; 2] =
                if ascends.map_or(written.unwrap_or(a < b), |ascends| ascends == (a < b)) {
                    [a, b]
                } else {
                    [b, a]
                };
            for (output, channel) in gate.outputs.into_iter().zip(pair) {
                channels.insert(output, channel);
                ends[channel] = Some(output);
            }
            pairs.push(pair);
        }
        Ok((pairs, ends))
    }
}
