//! Follows each channel as a Boolean function of the input, in a decision diagram. It suits networks
//! whose parts interleave, such as the pairwise sorter and odd-even transposition.
//!
//! On zeros and ones, a comparator turns the functions a and b into their AND and their OR. It never
//! swaps exactly when a implies b, that is, when the AND is a again. An input of a run is the AND of
//! its own variable and those after it in the run, which gives every sorted run and no other.

use super::answers::{Answer, Answers};
use super::circuit::Circuit;
use super::diagram::{Diagram, FALSE, Id, TRUE};
use super::limits::{Stop, Undecided};
use super::method::{Method, Standing};
use super::schedule::Schedule;

pub struct Wires<'a> {
    circuit: &'a Circuit,
    order: &'a [usize],
    diagram: Diagram<'a>,
    inputs: Vec<Id>,
    /// Each channel after as much of the order as is `done`.
    functions: Vec<Id>,
    done: usize,
    /// The OR of the outputs on the first k places, and the AND of those on the last k, as far as
    /// they have been needed.
    any_of_first: Vec<Id>,
    all_of_last: Vec<Id>,
}

impl<'a> Wires<'a> {
    pub fn new(circuit: &'a Circuit, schedule: &'a Schedule, stop: Stop<'a>) -> Self {
        let mut diagram = Diagram::new(stop);
        let mut inputs = vec![FALSE; circuit.channels()];
        for run in &circuit.runs {
            let mut later = TRUE;
            for channel in run.clone().rev() {
                let level = schedule.levels[channel];
                later = diagram.join(level, [FALSE, later]).expect("there is no limit yet");
                inputs[channel] = later;
            }
        }
        Self {
            circuit,
            order: &schedule.order,
            diagram,
            functions: inputs.clone(),
            inputs,
            done: 0,
            any_of_first: vec![FALSE],
            all_of_last: vec![TRUE],
        }
    }

    /// After the last comparator: an input that misses the cut, if there is one.
    fn missing(&mut self, cut: usize) -> Result<Option<Vec<bool>>, Undecided> {
        let Self { circuit, diagram, inputs, functions, any_of_first, all_of_last, .. } = self;
        let (n, output) = (circuit.channels(), |rank: usize| functions[circuit.places[rank]]);
        for k in any_of_first.len() - 1..cut {
            any_of_first.push(diagram.and_or(any_of_first[k], output(k))?[1]);
        }
        for k in all_of_last.len() - 1..n - cut {
            all_of_last.push(diagram.and_or(all_of_last[k], output(n - 1 - k))?[0]);
        }
        let one_below = any_of_first[cut];
        let [harmless, _] = diagram.and_or(one_below, all_of_last[n - cut])?;
        Ok((harmless != one_below).then(|| {
            let assignment = diagram.difference(harmless, one_below, n);
            inputs.iter().map(|&input| diagram.holds(input, &assignment)).collect()
        }))
    }
}

impl Method for Wires<'_> {
    fn step(&mut self, answers: &mut Answers, room: u64) -> Result<Option<Standing>, Undecided> {
        self.diagram.allow(room);
        if let Some(&position) = self.order.get(self.done) {
            let [min, max] = self.circuit.network.comparators[position].ends();
            let [and, or] = self.diagram.and_or(self.functions[min], self.functions[max])?;
            answers.settle_swap(position, and != self.functions[min]);
            (self.functions[min], self.functions[max]) = (and, or);
            self.done += 1;
        } else {
            let Some(cut) = answers.cuts(Answer::Open).next() else { return Ok(None) };
            answers.settle_cut(cut, self.missing(cut)?.as_deref());
        }
        let (work, bytes) = (self.diagram.work(), self.diagram.bytes());
        Ok(Some(Standing { work, bytes, done: self.done }))
    }
}
