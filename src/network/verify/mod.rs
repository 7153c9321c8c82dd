//! Decides whether a network sorts, without listing its 2^n inputs.
//!
//! By the 0-1 principle it is enough to look at inputs of zeros and ones. Everything then comes down
//! to one question: is there an input on which this comparator swaps? A comparator is redundant if
//! there is none. And a network sorts exactly when the *probes* 0:1, 1:2, ..., put after it, are all
//! redundant; an input on which the first other probe swaps is a counterexample.
//!
//! Two methods answer that question exactly, both on decision diagrams: [`outputs`] follows the set of
//! outputs, and [`wires`] follows each channel as a function of the input. Each is much faster than the
//! other on some published networks, so they take turns, and the first to finish answers. The turns go
//! by work done and not by time, so the answer is always the same.

mod diagram;
mod outputs;
mod schedule;
#[cfg(test)]
mod tests;
mod wires;

use super::{Comparator, Network};
use crate::problem::Problem;
use diagram::Diagram;
pub use diagram::OutOfMemory;
use schedule::Schedule;

/// What the diagrams may take once only the redundant comparators are still to be found.
const MEMORY_AFTER_A_FAILURE: u64 = 256 << 20;
const SAMPLE_ROUNDS: usize = 512;

#[derive(Debug, PartialEq, Eq)]
pub struct Verdict {
    /// An input whose output is not sorted, if there is one.
    pub counterexample: Option<u64>,
    /// The positions of the comparators that never swap. `None` if the network does not sort, and
    /// finding them would have taken too much.
    pub redundant: Option<Vec<usize>>,
}

/// What deciding may cost.
pub struct Limits<'a> {
    /// The most bytes to hold.
    pub memory: u64,
    /// Asked between small units of work. Once it says yes, the question stays undecided.
    pub stop: &'a (dyn Fn() -> bool + Sync),
}

impl Limits<'_> {
    /// A limit on memory alone.
    pub fn new(memory: u64) -> Self {
        Self { memory, stop: &|| false }
    }
}

/// Why there is no verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undecided {
    OutOfMemory,
    Stopped,
}

/// Whether the network solves the problem.
pub fn verify(network: &Network, problem: &Problem, limits: &Limits) -> Result<Verdict, Undecided> {
    if (limits.stop)() {
        return Err(Undecided::Stopped);
    }
    sorts(network, &problem.runs, limits.memory).map_err(|OutOfMemory| Undecided::OutOfMemory)
}

/// Whether the network sorts every input that arrives as ascending `runs`, which add up to its
/// channels. With no runs, that is every input. The diagrams take at most `memory` bytes.
fn sorts(network: &Network, runs: &[usize], memory: u64) -> Result<Verdict, OutOfMemory> {
    // A network that first sorts each run turns all inputs into just those that are asked for.
    let presort = run_sorter(network.channels, runs);
    let comparators = [&presort.comparators[..], &network.comparators].concat();
    let whole = Network { channels: network.channels, comparators };

    let sampled = sampled_failure(&whole);
    let memory = if sampled.is_some() { memory.min(MEMORY_AFTER_A_FAILURE) } else { memory };
    let schedule = Schedule::of(&whole);
    let methods: [Box<dyn Method>; 2] = [
        Box::new(outputs::Outputs::new(&schedule.levels)),
        Box::new(wires::Wires::new(&schedule.levels)),
    ];
    let Verdict { counterexample, redundant } =
        match race(methods.into(), &whole, &schedule, memory) {
            Err(_) if sampled.is_some() => Verdict { counterexample: sampled, redundant: None },
            result => result?,
        };
    let own = |position: usize| position.checked_sub(presort.comparators.len());
    Ok(Verdict {
        counterexample: counterexample.map(|input| presort.run(input)),
        redundant: redundant.map(|positions| positions.into_iter().filter_map(own).collect()),
    })
}

/// A way to follow all inputs through a network, one comparator at a time.
trait Method {
    fn diagram(&mut self) -> &mut Diagram;

    /// Appends a comparator, and says whether it swaps on any input.
    fn apply(&mut self, comparator: Comparator) -> Result<bool, OutOfMemory>;

    /// An input on which the last comparator swaps, given that there is one.
    fn swapping_input(&self) -> u64;
}

/// A method, and how far it has come.
struct Runner {
    method: Box<dyn Method>,
    done: usize,
    redundant: Vec<usize>,
}

impl Runner {
    /// Takes the next comparator or probe. Returns the verdict once it is known.
    fn step(&mut self, network: &Network, order: &[usize]) -> Result<Option<Verdict>, OutOfMemory> {
        let step = self.done;
        self.done += 1;
        if let Some(&position) = order.get(step) {
            if !self.method.apply(network.comparators[position])? {
                self.redundant.push(position);
            }
            return Ok(None);
        }
        let probe = step - order.len();
        let counterexample = if probe + 1 >= network.channels {
            None
        } else if self.method.apply(Comparator { min: probe as u8, max: probe as u8 + 1 })? {
            Some(self.method.swapping_input())
        } else {
            return Ok(None);
        };
        self.redundant.sort_unstable();
        Ok(Some(Verdict { counterexample, redundant: Some(std::mem::take(&mut self.redundant)) }))
    }
}

/// Always advances the method that has worked least. One that runs out of memory drops out.
fn race(
    methods: Vec<Box<dyn Method>>,
    network: &Network,
    schedule: &Schedule,
    memory: u64,
) -> Result<Verdict, OutOfMemory> {
    let runner = |method| Runner { method, done: 0, redundant: Vec::new() };
    let mut runners: Vec<_> = methods.into_iter().map(runner).collect();
    loop {
        let works = runners.iter_mut().map(|runner| runner.method.diagram().work());
        let (_, turn) = works.zip(0..).min().ok_or(OutOfMemory)?;
        let used: u64 = runners.iter_mut().map(|runner| runner.method.diagram().bytes()).sum();
        runners[turn].method.diagram().allow(memory.saturating_sub(used));
        match runners[turn].step(network, &schedule.order) {
            Ok(Some(verdict)) => return Ok(verdict),
            Ok(None) => {}
            Err(OutOfMemory) => drop(runners.remove(turn)),
        }
    }
}

/// Insertion sort on each run.
fn run_sorter(channels: usize, runs: &[usize]) -> Network {
    let (mut comparators, mut start) = (Vec::new(), 0);
    for &run in runs {
        for newest in start..start + run as u8 {
            comparators.extend((start..newest).rev().map(|min| Comparator { min, max: min + 1 }));
        }
        start += run as u8;
    }
    Network { channels, comparators }
}

/// Tries seeded random inputs, 64 at a time. Networks that are far from sorting can have huge
/// diagrams, and they are the ones that this catches.
fn sampled_failure(network: &Network) -> Option<u64> {
    let mut rng = fastrand::Rng::with_seed(0);
    (0..SAMPLE_ROUNDS).find_map(|round| {
        let mut word = || rng.u64(..);
        let biased = |_| match round % 3 {
            0 => word(),
            1 => word() & word() & word(),
            _ => word() | word() | word(),
        };
        let inputs: Vec<u64> = (0..network.channels).map(biased).collect();
        let mut lanes = inputs.clone();
        for comparator in &network.comparators {
            let (min, max) = (usize::from(comparator.min), usize::from(comparator.max));
            (lanes[min], lanes[max]) = (lanes[min] & lanes[max], lanes[min] | lanes[max]);
        }
        let failed = lanes.windows(2).map(|pair| pair[0] & !pair[1]).find(|&failed| failed != 0)?;
        Some(inputs.iter().rev().fold(0, |input, word| input << 1 | word >> failed.ilog2() & 1))
    })
}
