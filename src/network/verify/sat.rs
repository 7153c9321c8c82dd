//! Gives the network to a SAT solver, gate by gate. It suits networks that have no parts to merge.
//!
//! Every question has the form "can this wire be 1 while that one is 0?", and every no stays in the
//! solver as a clause. Asked about the outputs alone, a solver must find the whole proof at once. So
//! it is asked small things on the way, each within a few conflicts: whether a comparator that no
//! sample made swap ever does, and whether two channels that were compared a moment ago are still in
//! order. That is how Shellsort is proven by hand. What stays unknown there is merely not used.

use super::answers::{Answer, Answers};
use super::circuit::Circuit;
use super::limits::{Stop, Undecided};
use super::method::{Method, Standing};
use super::sample::{Lanes, each, random_inputs};
use super::solver::{Found, Solver, Wire};

/// How many of a channel's last comparators are tried again after its next one.
const RECENT: usize = 3;
const CONFLICTS_FOR_AN_ORDER: u64 = 30;
const CONFLICTS_FOR_A_SWAP: u64 = 1000;
const SAMPLES: usize = 256;

#[derive(Clone, Copy)]
enum Question {
    /// Whether the two outputs beside the cut are ever out of order. Sorting needs no more.
    Neighbours(usize),
    Cut(usize),
    Swap(usize),
}

pub struct Sat<'a> {
    circuit: &'a Circuit,
    solver: Solver<'a>,
    inputs: Vec<Wire>,
    /// Each channel after the comparators that are `done`, as a wire and on random inputs.
    wires: Vec<Wire>,
    samples: Vec<Lanes<SAMPLES>>,
    recent: Vec<Vec<[usize; 2]>>,
    done: usize,
    /// What is left for after the last comparator, with the next question last.
    questions: Vec<(Question, [Wire; 2])>,
}

impl<'a> Sat<'a> {
    pub fn new(circuit: &'a Circuit, stop: Stop<'a>) -> Self {
        let mut solver = Solver::new(stop);
        let inputs = Vec::from_iter((0..circuit.channels()).map(|_| solver.input()));
        for run in &circuit.runs {
            inputs[run.clone()].windows(2).for_each(|pair| solver.implies(pair[0], pair[1]));
        }
        let (wires, recent) = (inputs.clone(), vec![Vec::new(); inputs.len()]);
        let samples = random_inputs(circuit, &mut fastrand::Rng::with_seed(1));
        Self { circuit, solver, inputs, wires, samples, recent, done: 0, questions: Vec::new() }
    }

    /// Asks the solver, and runs the input that it finds. Says whether the question is settled.
    fn ask(
        &mut self,
        question: Option<Question>,
        wires: [Wire; 2],
        conflicts: u64,
        answers: &mut Answers,
    ) -> Result<bool, Undecided> {
        match (self.solver.find(wires, conflicts)?, question) {
            (Found::Unknown, _) => return Ok(false),
            (Found::Values, _) => {
                answers
                    .try_input(&Vec::from_iter(self.inputs.iter().map(|&w| self.solver.value(w))));
            }
            (Found::Nothing, Some(Question::Cut(cut))) => answers.settle_cut(cut, None),
            (Found::Nothing, Some(Question::Swap(position))) => {
                answers.settle_swap(position, false)
            }
            (Found::Nothing, _) => {}
        }
        Ok(true)
    }

    fn add_comparator(&mut self, answers: &mut Answers) -> Result<(), Undecided> {
        let position = self.done;
        let ends @ [min, max] = self.circuit.network.comparators[position].ends();
        let (swap, given @ [a, b]) = (Question::Swap(position), ends.map(|end| self.wires[end]));
        if answers.swaps()[position] == Answer::Open
            && !self.ask(Some(swap), given, CONFLICTS_FOR_A_SWAP, answers)?
        {
            self.questions.push((swap, given));
        }
        self.done += 1;
        if answers.swaps()[position] == Answer::Never {
            return Ok(());
        }
        (self.wires[min], self.wires[max]) = (self.solver.and(a, b), self.solver.or(a, b));
        let [a, b] = ends.map(|end| self.samples[end]);
        (self.samples[min], self.samples[max]) = (each(a, b, u8::min), each(a, b, u8::max));

        for end in ends {
            let mut earlier = std::mem::replace(&mut self.recent[end], vec![ends]);
            earlier.retain(|&pair| pair != ends);
            self.recent[end].extend(earlier.iter().take(RECENT - 1));
            for pair in earlier {
                let [low, high] = pair.map(|channel| self.samples[channel]);
                if each(low, high, u8::min) == low {
                    let wires = pair.map(|channel| self.wires[channel]);
                    self.ask(None, wires, CONFLICTS_FOR_AN_ORDER, answers)?;
                }
            }
        }
        Ok(())
    }

    /// A cut is missed when the OR of the outputs below it is 1 and the AND of those above it is 0.
    fn add_cuts(&mut self) {
        let outputs = Vec::from_iter(self.circuit.places.iter().map(|&c| self.wires[c]));
        let (mut any_to, mut all_from, n) = (outputs.clone(), outputs.clone(), outputs.len());
        for k in 1..n {
            any_to[k] = self.solver.or(any_to[k - 1], any_to[k]);
            all_from[n - 1 - k] = self.solver.and(all_from[n - 1 - k], all_from[n - k]);
        }
        let cut = |cut| (Question::Cut(cut), [any_to[cut - 1], all_from[cut]]);
        let neighbours = |cut| (Question::Neighbours(cut), [outputs[cut - 1], outputs[cut]]);
        self.questions.reverse();
        self.questions.extend((1..n).rev().map(cut).chain((1..n).rev().map(neighbours)));
        self.done += 1;
    }
}

impl Method for Sat<'_> {
    fn step(&mut self, answers: &mut Answers, room: u64) -> Result<Option<Standing>, Undecided> {
        self.solver.allow(room)?;
        let size = self.circuit.network.comparators.len();
        if self.done < size {
            self.add_comparator(answers)?;
        } else if self.done == size {
            self.add_cuts();
        } else {
            let Some(&(question, wires)) = self.questions.last() else { return Ok(None) };
            let is_open = match question {
                Question::Neighbours(cut) | Question::Cut(cut) => answers.is_open(cut),
                Question::Swap(position) => answers.swaps()[position] == Answer::Open,
            };
            // Each call starts its schedule of restarts anew, so the calls must grow longer.
            let conflicts = CONFLICTS_FOR_A_SWAP + self.solver.conflicts() / 4;
            if !is_open || self.ask(Some(question), wires, conflicts, answers)? {
                self.questions.pop();
            }
        }
        let work = self.solver.propagations() / 4 + 8 * self.done as u64;
        Ok(Some(Standing { work, bytes: self.solver.bytes(), done: self.done.min(size) }))
    }
}
