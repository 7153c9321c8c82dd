//! The end of a run: which gates make up a network, and whether to run the code again under a plan.

use super::*;

/// The groups of gates that make up a network, and its outputs.
type Network = (HashSet<usize>, Vec<Output>);

impl<'a> Machine<'a> {
    pub fn finish(&mut self, function: &Function<'a>) -> Vec<Entry<'a>> {
        let has_gates: bool = !self.gates.is_empty();
        let outputs: Vec<Output> = if has_gates { self.outputs() } else { Vec::new() };
        let groups: Vec<Option<usize>> = self.groups();
        let networks: Vec<Network> = self.networks(&outputs, &groups);
        let entry = |(own, outputs): Network| {
            let is_own = |id: Id| groups[id].is_some_and(|group| own.contains(&group));
            let gates = self.gates.iter().filter(|gate| is_own(gate.outputs[0]));
            self.entry(function, &self.circuit(gates.copied().collect(), outputs))
        };
        networks.into_iter().map(entry).collect()
    }

    /// `groups` has the group of each symbol.
    fn networks(&self, outputs: &[Output], groups: &[Option<usize>]) -> Vec<Network> {
        let group = |&id: &Id| groups[id];
        let of = |own: &Output| own.values.iter().filter_map(group).collect_vec();
        let is_large = |&at: &usize| groups.iter().filter(|&&own| own == Some(at)).count() > 3;
        let (mut networks, mut done): (Vec<Network>, HashSet<usize>) = Default::default();
        for (at, output) in outputs.iter().enumerate() {
            let mut own: HashSet<usize> = of(output).into_iter().collect();
            if own.is_subset(&done) || !self.burn(groups.len() * own.len().min(8)) {
                continue;
            }
            // One value of each of several networks, such as the medians of red, green and blue.
            let are_apart: bool = own.len() > 1 && own.len() == of(output).len();
            if are_apart && !output.is_in_place && of(output).iter().take(8).all(is_large) {
                let values = output.values.iter().filter_map(|id| Some((*id, group(id)?)));
                for (id, group) in values.take(8) {
                    let part: Output = Output { values: vec![id], array: None, ..output.clone() };
                    networks.push((HashSet::from_iter([group]), vec![part]));
                }
            } else {
                let beside = outputs[at..].iter().filter(|other| other.is_in_place).map(of);
                let mut related = beside.filter(|all| all.iter().any(|at| own.contains(at)));
                own.extend(related.next().unwrap_or_default());
                networks.push((own.clone(), outputs.to_vec()));
            }
            done.extend(own);
        }
        let lost = || (groups.iter().flatten().copied().collect(), Vec::new());
        if networks.is_empty() { vec![lost()] } else { networks }
    }

    fn circuit(&self, gates: Vec<Gate<'a>>, outputs: Vec<Output>) -> Circuit<'a> {
        let symbols: HashSet<Id> =
            gates.iter().flat_map(|own| [own.inputs, own.outputs]).flatten().collect();
        let inputs = symbols.iter().copied().filter(|&id| self.maker(id).is_none());
        let inputs: Vec<Id> = inputs.sorted().collect();
        let related: HashSet<Id> = self.depending(symbols.iter().copied(), false);
        let circuit: Circuit = Circuit { gates, inputs, outputs, symbols, related, array: None };
        Circuit { array: self.array(&circuit), ..circuit }
    }

    fn entry(&mut self, function: &Function<'a>, circuit: &Circuit<'a>) -> Entry<'a> {
        let Circuit { gates, inputs, outputs, .. } = circuit;
        let mut draft: Draft = self.draft(function, gates);
        let is_tree: bool = inputs.len() == gates.len() + 1 && circuit.worked().next().is_none();
        let is_chain: bool = is_tree && outputs.iter().all(|own| own.values.len() == 1);
        let is_example: bool = inputs.iter().all(|&id| self.is_number(id));
        let is_lost: bool = is_example || outputs.iter().all(|own| own.verb == "hands on");
        let assumed: usize = self.assumed.len();
        let wired = (!gates.is_empty()).then(|| self.wire(function, circuit, &mut draft));
        let fault: Option<Fault> = wired.and_then(Result::err);
        self.assumed.truncate(assumed);

        let is_open: bool = fault.as_ref().is_some_and(|own| self.blame(circuit, own.0));
        let is_slip: bool = gates.is_empty() || fault.is_some() && !is_open;
        let stray = self.strays.first().filter(|own| gates.is_empty() && own.assumed.is_some());
        let fault: Option<Fault> = fault.or(stray.map(|own| (own.site, own.cause.clone())));
        let slip: Option<Error> = self.slip.clone().filter(|_| is_slip);
        draft.fault = self.fault.clone().or(slip).or(fault.map(Error::from));
        Entry {
            name: function.name.text,
            is_macro: self.is_macro,
            draft,
            sources: gates.iter().map(|gate| (gate.site.line, gate.callee)).collect(),
            uses: self.uses.clone(),
            is_array: circuit.array.is_some(),
            is_suspect: self.is_suspect,
            is_guess: self.foreign.taken.iter().any(|own| !foreign::is_plain(own.0)),
            is_open,
            is_chain,
            is_lost,
            has_loop: self.unrolled.is_some(),
        }
    }

    /// A draft with the entry's name and lines. Loose statements and cases have those of their gates.
    fn draft(&self, function: &Function, gates: &[Gate]) -> Draft {
        let (mut first, mut last): (Line, Line) = (function.first.line, function.last.line);
        if self.is_loose || self.size.is_some() {
            let refused: Option<Line> =
                self.fault.as_ref().or(self.slip.as_ref()).and_then(|own| own.line);
            first = gates.first().map(|gate| gate.site.line).or(refused).unwrap_or(first);
            last = gates.last().map_or(first, |gate| gate.site.line);
        }
        let arm: Option<String> = self.chosen.last().map(|own| own.2.clone());
        Draft { last, arm, ..Draft::new(function.name.text, first) }
    }

    /// Whether a fault comes of a fork that the values do not decide. If so, it may help to replan.
    fn blame(&mut self, circuit: &Circuit, site: Site) -> bool {
        // A branch on any element of the array is one on the values.
        let worked: Option<Id> = circuit.worked().next().and(circuit.base());
        let is_worked = |at: Id| worked.is_some_and(|own| self.array_of(own) == self.array_of(at));
        let is_element = |&id: &Id| self.element(id).is_some_and(|at| is_worked(at.base));
        let elements = (0..self.symbols.len()).filter(is_element);
        let decided: HashSet<Id> = self.depending(elements.chain(circuit.symbols.clone()), true);
        let is_open = |fork: &Fork| !fork.asks.iter().any(|id| decided.contains(id));
        let open = |number: Option<usize>| self.forks.get(number?).copied().filter(is_open);
        let is_apart =
            |fork: &Fork| circuit.gates.iter().map(|it| it.number < fork.gates).all_equal();
        let blamed: Option<(Fork, bool)> = open(site.fork).filter(is_apart).map(|own| (own, false));
        self.replan = self.replan.or(blamed).or(open(self.unrolled).map(|own| (own, true)));
        open(site.fork).is_some() || self.pass.is_some()
    }
}
