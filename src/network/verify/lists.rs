//! Lists the outputs of each group of channels. It suits networks that sort parts and merge them.
//!
//! Groups that no comparator has connected are independent, so the vectors of two together are all
//! pairs of a vector of each. A stage runs that [`Product`] through its comparators, and keeps the
//! different results. Two sorted halves of 256 channels make only 129 * 129 pairs. The last stage keeps
//! nothing, and tries the cuts.
//!
//! A selection network leaves many channels in disorder. Of the channels that are past their last
//! comparator and lie between the same two open cuts, it only matters whether any holds a 0 and whether
//! any holds a 1. Results that agree in that are kept as one.

use super::answers::Answers;
use super::bits::{BITS, Bits};
use super::circuit::Circuit;
use super::limits::Undecided;
use super::method::{Method, Standing};
use super::product::{Group, Product, Vector};
use super::schedule::{Schedule, Stage};

/// A vector in its list and in the set of those seen, with the room that both leave to grow.
const BYTES_PER_VECTOR: u64 = 256;
/// A stage that would take more work than this would not end within days.
const MAX_WORK: u64 = 1 << 42;
const BATCHES_PER_STEP: usize = 16;

pub struct Lists<'a> {
    circuit: &'a Circuit,
    schedule: &'a Schedule,
    groups: Vec<Group>,
    /// For each channel, how many steps of the order it takes to pass its last comparator.
    finish: Vec<usize>,
    /// What the stages so far make of the input 0, 1, 2, ...
    ranks: Vec<usize>,
    stages_done: usize,
    /// The stage under way, with its sets of channels whose order no longer matters.
    current: Option<(Product, Vec<Vec<usize>>)>,
    standing: Standing,
}

impl<'a> Lists<'a> {
    pub fn new(circuit: &'a Circuit, schedule: &'a Schedule) -> Self {
        let group = |run: &std::ops::Range<usize>| {
            let sorted = (run.start..=run.end).map(|first_one| Bits::from_iter(first_one..run.end));
            let vectors = sorted.map(|input| Vector { input, output: input }).collect();
            Group { channels: run.clone().collect(), vectors }
        };
        let mut finish = vec![0; circuit.channels()];
        for (&position, steps) in schedule.order.iter().zip(1..) {
            let ends = circuit.network.comparators[position].ends();
            ends.into_iter().for_each(|channel| finish[channel] = steps);
        }
        Self {
            circuit,
            schedule,
            groups: circuit.runs.iter().map(group).collect(),
            finish,
            ranks: (0..circuit.channels()).collect(),
            stages_done: 0,
            current: None,
            standing: Standing::default(),
        }
    }

    fn begin(&mut self, stage: &Stage, answers: &Answers) {
        let nothing = || Group { channels: Vec::new(), vectors: vec![Vector::default()] };
        let mut take = |group: usize| std::mem::take(&mut self.groups[group]);
        let groups = [take(stage.group), stage.joining.map_or_else(nothing, take)];
        let positions = self.schedule.order[stage.steps.clone()].iter();
        let comparators = Vec::from_iter(positions.map(|&p| self.circuit.network.comparators[p]));
        comparators.iter().for_each(|comparator| comparator.apply(&mut self.ranks));
        let mut channels = [&groups[0].channels[..], &groups[1].channels].concat();
        channels.sort_by_key(|&channel| self.ranks[channel]);

        let (mut alike, own) = (vec![Vec::new()], Bits::from_iter(channels.iter().copied()));
        for (rank, &channel) in self.circuit.places.iter().enumerate() {
            alike.extend(answers.is_open(rank).then(Vec::new));
            if own.contains(channel) && self.finish[channel] <= stage.steps.end {
                alike.last_mut().expect("it starts with one").push(channel);
            }
        }
        alike.retain(|channels| channels.len() > 1);

        // The batches are counted at once, so the others get their share before any is spent here.
        let per_batch = (comparators.len() + 2 * channels.len()) as u64 / 64 + 1;
        let product = Product::new(groups, channels, comparators);
        let work = per_batch.saturating_mul(product.batches_left() as u64);
        self.standing.work = self.standing.work.saturating_add(work);
        self.current = Some((product, alike));
    }

    fn end(&mut self, stage: &Stage, product: Product, answers: &mut Answers) {
        let positions = &self.schedule.order[stage.steps.clone()];
        for (&position, (_, swapped)) in positions.iter().zip(product.comparators) {
            answers.settle_swap(position, swapped);
        }
        self.groups[stage.group] = product.kept;
        self.stages_done += 1;
        if self.stages_done == self.schedule.stages.len() {
            (1..self.circuit.channels()).for_each(|cut| answers.settle_cut(cut, None));
        }
        let kept: usize = self.groups.iter().map(|group| group.vectors.capacity()).sum();
        self.standing.bytes = (kept * size_of::<Vector>()) as u64;
        self.standing.done = stage.steps.end;
    }
}

/// Settles the open cuts that a result of the last batch misses.
fn try_cuts(product: &Product, places: &[usize], answers: &mut Answers) {
    let mut all_from = [Bits::all(true); BITS + 1];
    for (rank, &channel) in places.iter().enumerate().rev() {
        all_from[rank] = all_from[rank + 1] & product.values[channel];
    }
    let mut any_below = Bits::all(false);
    for cut in 1..places.len() {
        any_below = any_below | product.values[places[cut - 1]];
        if let Some(bit) = (any_below & !all_from[cut]).first().filter(|_| answers.is_open(cut)) {
            let input = product.input(bit);
            let input = Vec::from_iter((0..places.len()).map(|channel| input.contains(channel)));
            answers.settle_cut(cut, Some(&input));
        }
    }
}

impl Method for Lists<'_> {
    fn step(&mut self, answers: &mut Answers, room: u64) -> Result<Option<Standing>, Undecided> {
        let stages = &self.schedule.stages[self.stages_done..];
        let Some((stage, later)) = stages.split_first() else { return Ok(None) };
        let Some((product, alike)) = &mut self.current else {
            self.begin(stage, answers);
            return Ok((self.standing.work <= MAX_WORK).then_some(self.standing));
        };
        let (batches, before) =
            (BATCHES_PER_STEP.min(product.batches_left()), product.kept.vectors.len());
        let most_kept = if later.is_empty() { 0 } else { batches * product.pairs_per_batch() };
        if most_kept as u64 * BYTES_PER_VECTOR > room {
            return Err(Undecided::OutOfMemory);
        }
        for _ in 0..batches {
            product.run_batch();
            if later.is_empty() {
                try_cuts(product, &self.circuit.places, answers);
            } else if let looked_up @ 1.. = product.keep(alike) {
                self.standing.work += 8 + looked_up as u64 / 4;
            }
        }
        let kept = (product.kept.vectors.len() - before) as u64;
        self.standing.work += kept;
        self.standing.bytes += kept * BYTES_PER_VECTOR;
        if let Some((product, _)) = self.current.take_if(|(product, _)| product.batches_left() == 0)
        {
            self.end(stage, product, answers);
        }
        Ok(Some(self.standing))
    }
}
