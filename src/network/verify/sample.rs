//! Tries seeded random inputs. That proves nothing, but it shows at once that most comparators swap,
//! and it catches the networks that are far from their goal, which the exact methods find hardest.
//!
//! The values are bytes, so one input stands for a 0/1 input at each of its thresholds, and every cut
//! is tried with about the number of ones that concerns it.

use super::answers::{Answer, Answers};
use super::circuit::Circuit;
use super::limits::Undecided;
use super::method::{Method, Standing};

const LANES: usize = 64;
const ROUNDS: u64 = 1024;

/// A channel's value in each of several inputs.
pub type Lanes<const N: usize> = [u8; N];

pub struct Sample<'a> {
    circuit: &'a Circuit,
    rng: fastrand::Rng,
    rounds: u64,
}

impl<'a> Sample<'a> {
    pub fn new(circuit: &'a Circuit) -> Self {
        Self { circuit, rng: fastrand::Rng::with_seed(0), rounds: 0 }
    }
}

/// For each channel, its values in `N` inputs whose runs are sorted.
pub fn random_inputs<const N: usize>(circuit: &Circuit, rng: &mut fastrand::Rng) -> Vec<Lanes<N>> {
    let mut inputs = vec![[0; N]; circuit.channels()];
    rng.fill(inputs.as_flattened_mut());
    for run in circuit.runs.iter().filter(|run| run.len() > 1) {
        let channels = &mut inputs[run.clone()];
        for lane in 0..N {
            // Long runs from one range would always interleave evenly.
            let (a, b) = (rng.u8(..), rng.u8(..));
            let mut values = Vec::from_iter(run.clone().map(|_| rng.u8(a.min(b)..=a.max(b))));
            values.sort_unstable();
            channels.iter_mut().zip(values).for_each(|(lanes, value)| lanes[lane] = value);
        }
    }
    inputs
}

impl Method for Sample<'_> {
    fn step(&mut self, answers: &mut Answers, _: u64) -> Result<Option<Standing>, Undecided> {
        let Circuit { network, places, .. } = self.circuit;
        let inputs = random_inputs::<LANES>(self.circuit, &mut self.rng);
        let mut values = inputs.clone();
        for (position, comparator) in network.comparators.iter().enumerate() {
            let [min, max] = comparator.ends();
            let (a, b) = (values[min], values[max]);
            (values[min], values[max]) = (each(a, b, u8::min), each(a, b, u8::max));
            if answers.swaps()[position] == Answer::Open && values[min] != a {
                answers.settle_swap(position, true);
            }
        }

        let mut least_from = vec![[u8::MAX; LANES]; places.len() + 1];
        for (rank, &channel) in places.iter().enumerate().rev() {
            least_from[rank] = each(least_from[rank + 1], values[channel], u8::min);
        }
        let mut largest = [0; LANES];
        for cut in 1..places.len() {
            largest = each(largest, values[places[cut - 1]], u8::max);
            let excess = each(largest, least_from[cut], u8::saturating_sub);
            if excess != [0; LANES] && answers.is_open(cut) {
                let lane = excess.iter().take_while(|&&excess| excess == 0).count();
                answers.try_input(&Vec::from_iter(inputs.iter().map(|lanes| lanes[lane])));
            }
        }

        self.rounds += 1;
        let work = self.rounds * (network.comparators.len() / 8 + places.len()) as u64;
        Ok((self.rounds < ROUNDS).then_some(Standing { work, ..Standing::default() }))
    }
}

pub fn each<const N: usize>(
    a: Lanes<N>,
    b: Lanes<N>,
    operation: impl Fn(u8, u8) -> u8,
) -> Lanes<N> {
    std::array::from_fn(|lane| operation(a[lane], b[lane]))
}
