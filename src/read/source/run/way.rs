//! The way from the inputs to the outputs: what is refused on it, and what is assumed beside it.

use super::Machine;

use super::outputs::Output;
use super::symbols::{Circuit, Gate, How, Origin};
use super::value::{Fault, Id, NONE, Place, Site, Value};
use crate::read::source::token::is_in;
use crate::read::source::{types, words};
use crate::read::{Line, names, quoted};

impl Machine<'_> {
    /// Refuses whatever is not followed on the way from the inputs to what is `given` back.
    pub(super) fn check_way(
        &self,
        circuit: &Circuit,
        given: &[Id],
        is_in_place: bool,
    ) -> Result<(), Fault> {
        // The caller's array must still hold the caller's values.
        let gates = || circuit.gates.iter().map(|&at| &self.symbols.gates[at]);
        let worked = gates().filter_map(|gate| Some(gate.in_place?.1.base));
        let worked: Option<Id> =
            worked.take(2).find(|&base| self.symbols.place_of(self.array_of(base)).is_some());
        let of_array: Vec<bool> = self.symbols.depending(worked, false);
        let is_made = |id: Id| {
            self.symbols.get(id).is_made()
                || self.symbols.place_of(id).is_some_and(|at| {
                    self.symbols.get(at.base).is_made() && self.array_of(at.base) == at.base
                        || self.symbols.get(id).is_compared
                })
        };
        let is_touched = |id: Id| {
            circuit.is_related[id as usize]
                || self.symbols.get(id).is_compared
                || of_array[id as usize]
        };
        let is_mixed = |id: &Id| {
            is_made(*id)
                && (self.symbols.get(*id).is_compared
                    || self.symbols.parts(*id).into_iter().any(is_touched))
        };
        let is_moved = |id: Id| {
            is_in_place && is_made(id) && (is_touched(id) || self.symbols.get(id).is_made())
        };
        let is_other = |id: &Id| {
            (circuit.is_related[*id as usize] || is_moved(*id)) && !circuit.symbols.contains(id)
        };
        // What is stored in a value changes it, and so may what is done to all that holds the array.
        let holders = std::iter::successors(worked, |&id| {
            Some(self.array_of(id)).filter(|&own| own != id).or(self
                .symbols
                .place_of(id)
                .map(|at| at.base)
                .filter(|&own| own != NONE))
        });
        let causes = holders
            .skip(1)
            .filter_map(|id| self.memory.cells.get(&Place::new(id, i64::MIN))?.id())
            .filter(|&id| {
                id > circuit.inputs[0]
                    && matches!(
                        self.symbols.get(id).origin,
                        Origin::Made(How::Call(_) | How::Unread, _)
                    )
            });
        let changed = circuit.symbols.iter().filter_map(|&id| {
            self.memory
                .cells
                .range(Place::new(id, i64::MIN)..)
                .next()
                .filter(|cell| cell.0.base == id)
        });
        let changed: Option<Id> = changed
            .filter_map(
                |cell| if cell.0.index == i64::MIN { cell.1.id() } else { Some(cell.0.base) },
            )
            .chain(causes)
            .min();
        if let Some(mut id) = given
            .iter()
            .copied()
            .filter(is_other)
            .chain(circuit.inputs.iter().copied().filter(is_mixed))
            .min()
            .or(changed)
        {
            while let Some(part) = self
                .symbols
                .parts(id)
                .into_iter()
                .filter(|&own| {
                    is_made(own)
                        && (!circuit.symbols.contains(&own) || is_mixed(&own))
                        && is_touched(own)
                })
                .min()
            {
                id = part;
            }
            return Err((self.symbols.get(id).site, match self.symbols.get(id).origin {
                Origin::Made(How::Call(name), _) => format!("{} is not defined here, or is not followed, and may change the values", quoted(name)),
                Origin::Made(How::Operator(name), ref terms) if terms.len() > 1 || terms.iter().any(|term| term.0 != NONE) => format!("this makes another value of the values, with {}", quoted(name)),
                Origin::Made(How::Choice(_, asked), _) if asked.iter().all(|&own| is_touched(own)) => "this moves values, but not just when the one is less than the other".into(),
                Origin::Made(How::Choice(what, _), _) => format!("a comparator or its result depends on {what} here, and a network always does the same"),
                _ => "this may change the values, and is no comparator that this reader can follow".into(),
            }));
        }
        let literals: usize = circuit
            .inputs
            .iter()
            .filter(|&&id| matches!(self.symbols.get(id).origin, Origin::Literal(..)))
            .count();
        for &id in &circuit.inputs {
            let whole = self.symbols.get(self.symbols.place_of(id).map_or(id, |at| at.base));
            let site: Site =
                gates().find(|gate| gate.inputs.contains(&id)).map_or(whole.site, |gate| gate.site);
            match &self.symbols.get(id).origin {
                Origin::Input(at) if at.is_variable() => {}
                Origin::Input(_) | Origin::Blank
                    if whole.origin == Origin::Blank && whole.is_local =>
                {
                    return Err((
                        site,
                        "this compares a variable or an element that has not been given a value"
                            .into(),
                    ));
                }
                Origin::Literal(..) if literals == circuit.inputs.len() => {}
                Origin::Literal(..) => {
                    return Err((site, "this compares a constant, and no input".into()));
                }
                Origin::Made(How::Operator(_), terms)
                    if terms.iter().all(|term| term.0 == NONE) =>
                {
                    return Err((site, "this compares a constant, and no input".into()));
                }
                _ => {}
            }
        }
        let first: &Gate = &self.symbols.gates[circuit.gates[0]];
        if let Some(gate) = gates().find(|gate| gate.key != first.key) {
            return Err((
                gate.site,
                "this compares by another key or type than the first comparator does".into(),
            ));
        }
        // A pass that is judged by itself must have values of its own, and be more than a step.
        let is_new = |id: &Id| {
            self.symbols.get(self.symbols.place_of(*id).map_or(*id, |at| at.base)).is_made()
                || self
                    .symbols
                    .place_of(*id)
                    .and_then(|at| self.symbols.place_of(at.base))
                    .is_some_and(|at| self.symbols.get(at.base).is_made())
        };
        match self
            .pass
            .filter(|pass| pass.0 < gates().next_back().map_or(0, |gate| gate.outputs[0]))
        {
            Some((_, line)) if circuit.gates.len() < 2 || !circuit.inputs.iter().all(is_new) => {
                Err((
                    Site { written: first.site.line, fork: None, ..first.site },
                    format!(
                        "this comparator depends on a loop at line {line}, and a network always does the same"
                    ),
                ))
            }
            _ => Ok(()),
        }
    }

    /// Says what else the verdict rests on, and refuses what stands among the comparators.
    pub(super) fn state_assumptions(
        &mut self,
        circuit: &Circuit,
        outputs: &[Output],
        result: &Value,
    ) -> Result<(), Fault> {
        let (first, last): (usize, usize) =
            (circuit.gates[0], circuit.gates[circuit.gates.len() - 1]);
        let mut all: Vec<String> = self.chosen.iter().map(|own| own.2.clone()).collect();
        for stray in &self.strays {
            if (first + 1..=last).contains(&stray.gates) {
                return Err((Site { fork: None, ..stray.site }, stray.cause.clone()));
            }
            all.extend(stray.assumed.clone());
        }
        for &(name, line) in &self.foreign.taken {
            if self.foreign.count < circuit.gates.len()
                && (names::is(name, words::PLAIN_SWAPS)
                    || !names::is_comparator(name) && !names::has(name, words::COMPARISONS))
            {
                return Err((
                    Site { line, written: line, fork: None },
                    format!(
                        "{} is not defined here, and may be something else than the other comparators",
                        quoted(name)
                    ),
                ));
            }
            all.push(format!(
                "{}, which is not defined here, is a comparator that puts the smaller value first",
                quoted(name)
            ));
        }
        let (output, line): (&Output, Line) = (&outputs[0], outputs[0].site.written);
        let others = outputs[1..].iter().filter(|own| {
            !own.is_in_place && own.verb != "hands on" && own.site.line != output.site.line
        });
        all.extend(
            others
                .take(3)
                .map(|own| format!("what line {} gives back is not asked for", own.site.written)),
        );
        all.extend(output.is_vague.then(|| {
            format!("line {line} gives back just the elements that are asked for, in their order")
        }));
        let returns_other: bool = output.verb != "returns"
            && *result != Value::Nothing
            && result
                .id()
                .is_none_or(|id| self.cells_of(id).is_empty() && Some(id) != output.array);
        all.extend(
            returns_other
                .then(|| format!("what line {} returns is not asked for", self.returned.written)),
        );
        let is_moved = |own: &super::symbols::Symbol| matches!(&own.origin, Origin::Made(How::Choice(_, asked), terms) if asked.iter().all(|id| circuit.symbols.contains(id)) && terms.iter().all(|term| term.0 != NONE && !circuit.is_related[term.0 as usize]));
        all.extend(self.symbols.all.iter().any(is_moved).then(|| {
            "what moves along with the values, such as a payload, is moved rightly".into()
        }));
        all.extend(
            (self.symbols.gates[first].key.2.starts_with(['.', '[', '(']))
                .then(|| "the key by which it compares is the one that is meant".into()),
        );
        let holder: Option<Place> =
            output.array.and_then(|base| self.symbols.place_of(self.array_of(base)));
        let is_opaque = |own: &&(Place, &[_])| {
            Some(own.0) == holder
                && output.verb != "returns"
                && types::is_opaque(own.1, &self.program)
        };
        all.extend(self.parameters.iter().filter(is_opaque).map(|own| {
            format!(
                "the type of {} refers to the caller's values, and does not copy them",
                self.shown(own.0)
            )
        }));
        let is_called = |base: &Id| {
            matches!(self.symbols.get(self.array_of(*base)).origin, Origin::Made(How::Call(_), _))
                && output.verb != "returns"
        };
        all.extend(
            output
                .array
                .filter(is_called)
                .map(|base| format!("the caller sees {}", self.shown(Place::new(base, 0)))),
        );
        let is_unrun = |own: &&super::Definition| {
            is_in(own.function.name.text, words::ORDER_METHODS)
                && !self.uses.contains(own.function.name.text)
        };
        all.extend(self.program.definitions.iter().filter(is_unrun).take(3).map(|own| {
            format!(
                "{} at line {} is not used, or is an order",
                quoted(own.function.name.text),
                own.function.name.line
            )
        }));
        self.assumed.splice(0..0, all);
        Ok(())
    }
}
