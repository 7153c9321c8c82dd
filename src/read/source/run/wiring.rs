//! Makes a network of the gates.
//!
//! A gate's two inputs are on two channels, and its lesser output may go on along either. That is
//! taken from where the code stores it, or else from its name, or else to be the lower channel. No
//! such hint is trusted: the network is accepted only if each gate takes what its channels hold at
//! that point, and the channels end with just the symbols that the code leaves in its outputs. It
//! then computes what the code does.

use foldhash::{HashMap, HashSet};

use super::Machine;
use super::channels::Channels;
use super::memory::{Gate, Origin};
use super::value::{Id, Place, Value};
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Draft, Notation, Width};
use crate::read::{Error, Line, names};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Routing {
    AsWritten,
    Ascending,
    Descending,
}

pub fn disturbance(line: Line) -> Error {
    Error::at(line, "this may change the values, and is no comparator that this reader can follow")
}

impl Machine<'_> {
    pub(super) fn wire(&mut self, result: &Value, draft: &mut Draft) -> Result<(), Error> {
        let taken: HashSet<_> = self.memory.gates.iter().flat_map(|gate| gate.inputs).collect();
        let outputs = self.memory.gates.iter().flat_map(|gate| gate.outputs);
        let finals: Vec<_> = outputs.filter(|id| !taken.contains(id)).collect();
        let channels = self.channels(result, &finals);
        self.check_undisturbed(channels.as_ref().ok())?;
        let channels = channels?;
        let mut first_error = None;
        for routing in [Routing::AsWritten, Routing::Ascending, Routing::Descending] {
            draft.pairs.clear();
            match self
                .route(&channels, routing, draft)
                .and_then(|ends| self.check_outputs(&channels, &ends))
            {
                Ok(()) => return self.describe(&channels, result, draft),
                Err(error) => _ = first_error.get_or_insert(error),
            }
        }
        first_error.map_or(Ok(()), Err)
    }

    fn check_undisturbed(&self, channels: Option<&Channels>) -> Result<(), Error> {
        let inputs = self
            .memory
            .gates
            .iter()
            .flat_map(|gate| gate.inputs)
            .filter_map(|id| self.memory.place_of(id));
        let owners: Vec<_> = match channels {
            Some(channels) => channels.owners.clone(),
            None => inputs.map(|place| place.owner()).collect(),
        };
        let disturbed = owners.iter().filter_map(|owner| self.memory.disturbed.get(owner)).min();
        disturbed.map_or(Ok(()), |&line| Err(disturbance(line)))
    }

    /// Lists the comparators, and returns what ends on each channel that has any.
    fn route(
        &self,
        channels: &Channels,
        routing: Routing,
        draft: &mut Draft,
    ) -> Result<HashMap<usize, Id>, Error> {
        let mut live = channels.of.clone();
        if live.values().collect::<HashSet<_>>().len() < live.len() {
            return Err(Error::at(
                self.memory.gates[0].line,
                "a channel is given a new value on the way",
            ));
        }
        for gate in &self.memory.gates {
            let [Some(a), Some(b)] = gate.inputs.map(|id| live.remove(&id)) else {
                let cause = "this takes a value that an earlier comparator has taken, so that one \
                             has kept only a half of its result, or none";
                return Err(Error::at(gate.line, cause));
            };
            let is_first_lesser = match routing {
                Routing::AsWritten => self.hint(gate, [a, b]).unwrap_or(a < b),
                Routing::Ascending => a < b,
                Routing::Descending => a > b,
            };
            let ends = if is_first_lesser { [a, b] } else { [b, a] };
            live.extend(gate.outputs.into_iter().zip(ends));
            draft.push(ends, gate.line);
        }
        Ok(live.into_iter().map(|(id, channel)| (channel, id)).collect())
    }

    /// Whether the code says that the lesser output goes on along the first input's channel.
    fn hint(&self, gate: &Gate, channels: [usize; 2]) -> Option<bool> {
        let named = || {
            let parts = names::parts(self.memory.get(gate.outputs[0]).name);
            let number = parts.iter().find_map(|part| part.parse::<usize>().ok())?;
            channels.contains(&number).then_some(number == channels[0])
        };
        gate.lesser_follows.map(|input| input == gate.inputs[0]).or_else(named)
    }

    fn check_outputs(&self, channels: &Channels, ends: &HashMap<usize, Id>) -> Result<(), Error> {
        let expected = |channel| {
            ends.get(&channel)
                .map(|&id| Value::symbol(id))
                .or_else(|| channels.inputs.get(channel)?.clone())
        };
        let count = channels.outputs.len().max(channels.inputs.len());
        let is_wrong = |&channel: &usize| {
            let output = channels.outputs.get(channel);
            output.is_none() || expected(channel).as_ref() != output
        };
        let Some(channel) = (0..count).find(is_wrong) else { return Ok(()) };
        let line = match ends.get(&channel).map(|&id| self.memory.get(id).origin) {
            Some(Origin::Gate(index, _)) => self.memory.gates[index].line,
            _ => self.line,
        };
        let is_output = |value: &Value| value.id().is_some_and(|id| self.memory.is_output(id));
        Err(Error::at(
            line,
            match channels.outputs.iter().any(is_output) {
                false => {
                    "the results are not all stored, so this is no whole network; it may compute \
                      one value with min and max"
                        .into()
                }
                true => format!(
                    "what the comparators leave on channel {channel} does not end there: a half of \
                 one is missing, or the values are moved without a comparison"
                ),
            },
        ))
    }

    /// Adds what the code says about the width and the numbering.
    fn describe(
        &mut self,
        channels: &Channels,
        result: &Value,
        draft: &mut Draft,
    ) -> Result<(), Error> {
        let delays: HashSet<_> = match channels.owners.last() {
            Some(owner) => self
                .memory
                .cells
                .keys()
                .filter(|place| place.base == owner.base && !place.is_variable())
                .map(|place| self.memory.delays.get(place))
                .collect(),
            None => HashSet::default(),
        };
        if delays.len() > 1 {
            return Err(Error::at(
                self.line,
                "the outputs come from different cycles of the clock",
            ));
        }
        let origin = |id| self.memory.get(id).origin;
        let is_given = |id| matches!(origin(id), Origin::Input(place) if self.parameters.iter().any(|own| own.1 == place));
        let is_copy = |owner: &Place| {
            !owner.is_variable() && matches!(origin(owner.base), Origin::Made(_) | Origin::Other)
        };
        let is_implicit = channels.array.is_some() && channels.array == self.foreign.implicit;
        if !is_implicit
            && result.id().is_some_and(is_given)
            && channels.owners.last().is_some_and(is_copy)
        {
            return Err(Error::at(
                self.line,
                "this returns an argument, and the comparators work on a copy",
            ));
        }
        draft.notation = if is_implicit { Notation::Code } else { Notation::Elements };
        let mut declared = channels.array.and_then(|base| self.memory.get(base).length);
        if is_implicit && declared.is_none() {
            let lengths = self.memory.symbols.iter().filter_map(|symbol| symbol.length);
            declared = if let [(length, line, _)] = lengths.collect::<Vec<_>>()[..] {
                Some((length, line, false))
            } else {
                None
            };
        }
        let count = channels.outputs.len();
        draft.stated.width = match declared {
            Some((length @ 1.., line, is_firm))
                if is_firm || (count as i64..=MAX_CHANNELS as i64).contains(&length) =>
            {
                Some(Width { channels: length as usize, line, is_firm })
            }
            _ if draft.highest() < Some(count - 1) => {
                Some(Width { channels: count, line: self.line, is_firm: true })
            }
            _ => None,
        };
        if let Some(channel) = channels.outputs.iter().position(|output| output == result) {
            self.notes.push(format!(
                "taking the whole network, though the code returns only channel {channel}"
            ));
        }
        Ok(())
    }
}
