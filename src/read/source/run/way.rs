//! The way from the inputs to the outputs: what is refused on it, and what is assumed beside it.

use super::*;

const ALWAYS: &str = "and a network always does the same";
const UNSET: &str = "this compares a variable or an element that has not been given a value";
const UNKNOWN: &str =
    "this may change the values, and is no comparator that this reader can follow";
const CONSTANT: &str = "this compares a constant, and no input";
const OTHER_KEY: &str = "this compares by another key or type than the first comparator does";

impl Machine<'_> {
    /// Refuses whatever is not followed on the way from the inputs to what is `given` back.
    pub fn check_way(&self, circuit: &Circuit, given: &[Id], is_in_place: bool) -> Result<()> {
        // The caller's array must still hold the caller's values.
        let worked: Option<Id> = circuit.worked().take(2).find(|&own| self.home_of(own).is_some());
        let of_array: HashSet<Id> = self.depending(worked, false);
        let is_result = |id: Id| self.symbols[id].is_compared;
        let is_touched = |id: Id| circuit.reaches(id) || is_result(id) || of_array.contains(&id);
        let has_part = |id: Id| self.parts(id).into_iter().any(is_touched);
        let is_mixed = |id: Id| self.is_unfollowed(id) && (is_result(id) || has_part(id));
        let is_moved = |id: Id| self.is_unfollowed(id) && is_touched(id) || self.is_made(id);
        let is_other = |id: Id| circuit.reaches(id) || is_in_place && is_moved(id);
        let others = given.iter().filter(|&&id| !circuit.has(id) && is_other(id));
        let mixed = circuit.inputs.iter().filter(|&&id| is_mixed(id));
        let culprit: Option<&Id> = others.chain(mixed).min();
        let Some(mut id) = culprit.copied().or_else(|| self.change(circuit, worked)) else {
            return self.check_inputs(circuit);
        };
        let is_stray = |id: Id| self.is_unfollowed(id) && is_touched(id) && !circuit.has(id);
        let is_cause = |&id: &Id| is_stray(id) || circuit.has(id) && is_mixed(id);
        while let Some(part) = self.parts(id).into_iter().filter(is_cause).min() {
            id = part;
        }
        let is_literal: bool = matches!(self.parts(id)[..], [] | [NONE]);
        let cause: String = match self.how(id) {
            Some(How::Call(name)) => {
                quoted(name) + " is not defined here, or is not followed, and may change the values"
            }
            Some(How::Operator(name)) if !is_literal => {
                format!("this makes another value of the values, with {}", quoted(name))
            }
            Some(How::Choice(_, asked)) if asked.into_iter().all(is_touched) => {
                "this moves values, but not just when the one is less than the other".into()
            }
            Some(How::Choice(what, _)) => {
                format!("a comparator or its result depends on {what} here, {ALWAYS}")
            }
            _ => UNKNOWN.into(),
        };
        Err((self.symbols[id].site, cause))
    }

    /// Whether a symbol comes of something that is not followed, or lies in what does.
    fn is_unfollowed(&self, id: Id) -> bool {
        let is_made = |base: Id| self.is_made(base) && self.is_fixed(base);
        let lies_in = |at: Place| is_made(at.base) || self.symbols[id].is_compared;
        self.is_made(id) || self.place_of(id).is_some_and(lies_in)
    }

    /// What is stored in a value changes it, and so may what is done to all that holds the array.
    fn change(&self, circuit: &Circuit, worked: Option<Id>) -> Option<Id> {
        let holder = |&id: &Id| match self.array_of(id) {
            own if own != id => Some(own),
            _ => self.place_of(id).map(|at| at.base).filter(|&own| own != NONE),
        };
        let holders = std::iter::successors(worked, holder).skip(1);
        let causes = holders.filter_map(|id| self.cell(Place::new(id, REST))?.id());
        let acts = |id: Id| matches!(self.how(id), Some(How::Call(_) | How::Unread));
        let cells = circuit.symbols.iter().filter_map(|&id| self.first_cell(id));
        let changed =
            cells.filter_map(|(at, own)| if at.index == REST { own.id() } else { Some(at.base) });
        changed.chain(causes.filter(|&id| id > circuit.inputs[0] && acts(id))).min()
    }

    /// Refuses inputs that are none, and gates that do not compare alike.
    fn check_inputs(&self, Circuit { gates, inputs, .. }: &Circuit) -> Result<()> {
        let is_literal = |&id: &Id| matches!(self.symbols[id].origin, Origin::Literal(..));
        let is_example: bool = inputs.iter().all(is_literal);
        for &id in inputs {
            let is_pure: bool = self.parts(id).iter().all(|&own| own == NONE);
            let holder: &Symbol = &self.symbols[self.holder(id)];
            let is_unset: bool = holder.origin == Origin::Blank && holder.is_local;
            let cause: &str = match &self.symbols[id].origin {
                Origin::Input(_) | Origin::Blank if is_unset => UNSET,
                Origin::Literal(..) if !is_example => CONSTANT,
                Origin::Made(How::Operator(_), _) if is_pure => CONSTANT,
                _ => continue,
            };
            let gate: Option<&Gate> = gates.iter().find(|gate| gate.inputs.contains(&id));
            bail!(gate.unwrap_or(&gates[0]).site, "{cause}");
        }
        for gate in gates {
            ensure!(gate.key == gates[0].key, gate.site, "{OTHER_KEY}");
        }
        // A pass that is judged by itself must have values of its own, and be more than a step.
        let last: Id = gates[gates.len() - 1].outputs[0];
        let Some((_, line)) = self.pass.filter(|pass| pass.0 < last) else { return Ok(()) };
        let is_new = |own: Id| self.is_made(own) || self.is_made(self.holder(own));
        let is_own: bool = gates.len() > 1 && inputs.iter().all(|&id| is_new(self.holder(id)));
        let site: Site = Site::on(gates[0].site.line);
        ensure!(is_own, site, "this comparator depends on a loop at line {line}, {ALWAYS}");
        Ok(())
    }

    /// Says what else the verdict rests on, and refuses what stands among the comparators.
    pub fn assumptions(&self, circuit: &Circuit, outputs: &[Output]) -> Result<Vec<String>> {
        let [first, last]: [&Gate; 2] = [0, circuit.gates.len() - 1].map(|at| &circuit.gates[at]);
        let mut all: Vec<String> = self.chosen.iter().map(|own| own.2.clone()).collect();
        for stray in &self.strays {
            let is_among: bool = (first.number + 1..=last.number).contains(&stray.gates);
            ensure!(!is_among, Site { fork: None, ..stray.site }, "{}", stray.cause);
            all.extend(stray.assumed.clone());
        }
        all.extend(self.foreign.assumptions(circuit.gates.len())?);
        all.extend(self.assumptions_of_outputs(&outputs[0], &outputs[1..]));
        let is_payload = |own: &Id| *own != NONE && !circuit.reaches(*own);
        let moves = |id: Id| match self.how(id) {
            Some(How::Choice(_, [a, b])) if circuit.has(a) && circuit.has(b) => {
                self.parts(id).iter().all(is_payload)
            }
            _ => false,
        };
        let payload: &str = "what moves along with the values, such as a payload, is moved rightly";
        all.extend((0..self.symbols.len()).any(moves).then(|| payload.into()));
        let key: &str = "the key by which it compares is the one that is meant";
        all.extend(first.key.2.starts_with(['.', '[', '(']).then(|| key.into()));
        if let Some(base) = outputs[0].array.filter(|_| outputs[0].verb != "returns") {
            let (name, home) = (self.shown(Place::new(base, 0)), self.home_of(base));
            if self.program.is_opaque(self.parameter(home)) {
                let refers: &str = "refers to the caller's values, and does not copy them";
                all.push(format!("the type of {name} {refers}"));
            } else if let Some(How::Call(_)) = self.how(self.array_of(base)) {
                all.push(format!("the caller sees {name}"));
            }
        }
        let names = self.program.definitions.iter().map(|own| own.function.name);
        let is_unrun =
            |it: &&Token| it.is_any(words::ORDER_METHODS) && !self.uses.contains(it.text);
        for Token { text, line, .. } in names.filter(is_unrun).take(3) {
            all.push(format!("{} at line {line} is not used, or is an order", quoted(text)));
        }
        Ok([all, self.assumed.clone()].concat())
    }

    /// What it means to judge one output, and not the others.
    fn assumptions_of_outputs(&self, output: &Output, others: &[Output]) -> Vec<String> {
        let is_apart = |own: &&Output| own.verb != "hands on" && own.site.line != output.site.line;
        let others = others.iter().filter(|own| !own.is_in_place).filter(is_apart).take(3);
        let unasked =
            |site: Site, verb: &str| format!("what line {} {verb} is not asked for", site.written);
        let mut all: Vec<String> = others.map(|own| unasked(own.site, "gives back")).collect();
        if output.is_vague {
            let just: &str = "just the elements that are asked for, in their order";
            all.push(format!("line {} gives back {just}", output.site.written));
        }
        let is_array: bool = self.has_cells(&self.result)
            || output.array.is_some_and(|own| self.result.id() == Some(own));
        let returns_other: bool = output.verb != "returns" && self.result != Nothing && !is_array;
        all.extend(returns_other.then(|| unasked(self.returned, "returns")));
        all
    }
}
