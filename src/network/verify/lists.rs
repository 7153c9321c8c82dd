//! Lists the outputs of each group of channels. It suits networks that sort parts and merge them.
//!
//! Groups that no comparator has connected are independent, so the vectors of two together are all
//! pairs of a vector of each. A stage runs these pairs through its comparators, 256 at a time with one
//! bit for each, and keeps the different results, each with an input that leads to it. Two sorted
//! halves of 256 channels make only 129 * 129 pairs. The last stage keeps nothing, and tries the cuts.
//!
//! A selection network leaves many channels in disorder. Of the channels that are *finished*, that is,
//! past their last comparator, and that lie between the same two open cuts, it only matters whether
//! any holds a 0 and whether any holds a 1. So one of them gets the AND of them all, and the rest the OR.

use std::collections::HashSet;

use super::answers::{Answer, Answers};
use super::bits::{BITS, Bits, transposed};
use super::circuit::Circuit;
use super::limits::Undecided;
use super::method::{Method, Standing};
use super::schedule::{Schedule, Stage};

/// A vector in its list and in the set of those seen, with the room that both leave to grow.
const BYTES_PER_VECTOR: u64 = 256;
/// A stage that would take more work than this would not end within days.
const MAX_WORK: u64 = 1 << 42;
const BATCHES_PER_STEP: usize = 16;

/// An output of a group, with bit c for channel c, and an input that gives it.
#[derive(Clone, Copy, Default)]
struct Vector {
    output: Bits,
    input: Bits,
}

#[derive(Default)]
struct Group {
    channels: Vec<usize>,
    vectors: Vec<Vector>,
}

pub struct Lists<'a> {
    circuit: &'a Circuit,
    schedule: &'a Schedule,
    groups: Vec<Group>,
    /// For each channel, how many steps of the order it takes to finish it.
    finish: Vec<usize>,
    stages_begun: usize,
    product: Option<Product<'a>>,
    standing: Standing,
}

/// A stage under way. A batch pairs one vector of `short` with a block of those of `long`.
struct Product<'a> {
    stage: &'a Stage,
    short: Group,
    long: Group,
    batches_done: usize,
    /// The block, with a bit for each of its vectors on each channel.
    block: Box<[Bits; BITS]>,
    /// The finished channels between each two open cuts.
    finished: Vec<Vec<usize>>,
    swapped: Vec<bool>,
    seen: HashSet<Bits, foldhash::fast::FixedState>,
    results: Vec<Vector>,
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
        let groups = circuit.runs.iter().map(group).collect();
        let standing = Standing::default();
        Self { circuit, schedule, groups, finish, stages_begun: 0, product: None, standing }
    }

    fn is_last_stage(&self) -> bool {
        self.stages_begun == self.schedule.stages.len()
    }

    /// The whole work of a stage is known beforehand. It is counted at once, so that the other
    /// methods get their share before any is spent here.
    fn begin(&mut self, stage: &'a Stage, answers: &Answers) -> Product<'a> {
        self.stages_begun += 1;
        let nothing = || Group { channels: Vec::new(), vectors: vec![Vector::default()] };
        let mut take = |group: usize| std::mem::take(&mut self.groups[group]);
        let mut pair = [take(stage.group), stage.joining.map_or_else(nothing, take)];
        pair.sort_by_key(|group| group.vectors.len());
        let [short, long] = pair;

        let channels = [&short.channels[..], &long.channels].concat();
        let mut finished = vec![Vec::new()];
        let mut cuts = answers.cuts(Answer::Open).peekable();
        for (rank, channel) in self.circuit.places.iter().enumerate() {
            finished.extend(cuts.next_if_eq(&rank).map(|_| Vec::new()));
            if self.finish[*channel] <= stage.steps.end && channels.contains(channel) {
                finished.last_mut().expect("it starts with one").push(*channel);
            }
        }
        finished.retain(|alike| alike.len() > 1);

        let keeping = if self.is_last_stage() { 0 } else { long.vectors.len().min(BITS) / 2 };
        let per_batch = (stage.steps.len() + 2 * channels.len()) / 32 + 1 + keeping;
        let product = Product {
            stage,
            short,
            long,
            batches_done: 0,
            block: Box::new([Bits::default(); BITS]),
            finished,
            swapped: vec![false; stage.steps.len()],
            seen: HashSet::default(),
            results: Vec::new(),
        };
        self.standing.work +=
            product.batches().saturating_mul(per_batch).min(usize::MAX / 2) as u64;
        product
    }

    fn run_batch(&self, product: &mut Product, values: &mut [Bits; BITS], answers: &mut Answers) {
        let Product { stage, short, long, block, .. } = product;
        let (index, turn) = (
            product.batches_done / short.vectors.len(),
            product.batches_done % short.vectors.len(),
        );
        let lanes = long.vectors.chunks(BITS).nth(index).expect("a batch is left");
        let fixed = short.vectors[turn];
        product.batches_done += 1;
        if turn == 0 {
            // Spare lanes repeat a vector.
            **block = transposed(&std::array::from_fn(|lane| lanes[lane % lanes.len()].output));
        }
        long.channels.iter().for_each(|&channel| values[channel] = block[channel]);
        short.channels.iter().for_each(|&c| values[c] = Bits::all(fixed.output.contains(c)));

        let positions = &self.schedule.order[stage.steps.clone()];
        for (&position, swapped) in positions.iter().zip(&mut product.swapped) {
            let [min, max] = self.circuit.network.comparators[position].ends();
            let (a, b) = (values[min], values[max]);
            (values[min], values[max]) = (a & b, a | b);
            *swapped = *swapped || a & b != a;
        }

        if self.is_last_stage() {
            let input_of = |lane: usize| fixed.input | lanes[lane % lanes.len()].input;
            return self.try_cuts(values, input_of, answers);
        }
        for alike in &product.finished {
            let all = alike.iter().fold(Bits::all(true), |all, &channel| all & values[channel]);
            let any = alike.iter().fold(Bits::all(false), |any, &channel| any | values[channel]);
            alike.iter().for_each(|&channel| values[channel] = any);
            values[alike[0]] = all;
        }
        for (output, lane) in transposed(values).into_iter().zip(lanes) {
            if product.seen.insert(output) {
                product.results.push(Vector { output, input: fixed.input | lane.input });
            }
        }
    }

    fn try_cuts(&self, values: &[Bits], input_of: impl Fn(usize) -> Bits, answers: &mut Answers) {
        let places = &self.circuit.places;
        let mut all_from = vec![Bits::all(true); places.len() + 1];
        for (rank, &channel) in places.iter().enumerate().rev() {
            all_from[rank] = all_from[rank + 1] & values[channel];
        }
        let mut any_below = Bits::all(false);
        for cut in 1..places.len() {
            any_below = any_below | values[places[cut - 1]];
            if answers.is_open(cut)
                && let Some(lane) = (any_below & !all_from[cut]).first()
            {
                let input = input_of(lane);
                let input =
                    Vec::from_iter((0..places.len()).map(|channel| input.contains(channel)));
                answers.settle_cut(cut, Some(&input));
            }
        }
    }

    fn end(&mut self, product: Product, answers: &mut Answers) {
        let Product { stage, short, long, swapped, results, .. } = product;
        for (&position, swapped) in self.schedule.order[stage.steps.clone()].iter().zip(swapped) {
            answers.settle_swap(position, swapped);
        }
        if self.is_last_stage() {
            (1..self.circuit.channels()).for_each(|cut| answers.settle_cut(cut, None));
        }
        let channels = [short.channels, long.channels].concat();
        self.groups[stage.group] = Group { channels, vectors: results };
        self.standing.done = stage.steps.end;
    }
}

impl Product<'_> {
    fn batches(&self) -> usize {
        self.short.vectors.len().saturating_mul(self.long.vectors.len().div_ceil(BITS))
    }
}

impl Method for Lists<'_> {
    fn step(&mut self, answers: &mut Answers, room: u64) -> Result<Option<Standing>, Undecided> {
        let Some(mut product) = self.product.take() else {
            let Some(stage) = self.schedule.stages.get(self.stages_begun) else { return Ok(None) };
            self.product = Some(self.begin(stage, answers));
            return Ok((self.standing.work <= MAX_WORK).then_some(self.standing));
        };
        let (before, mut values) = (product.results.len(), [Bits::default(); BITS]);
        for _ in 0..BATCHES_PER_STEP.min(product.batches() - product.batches_done) {
            self.run_batch(&mut product, &mut values, answers);
        }
        let bytes = (product.results.len() - before) as u64 * BYTES_PER_VECTOR;
        if bytes > room {
            return Err(Undecided::OutOfMemory);
        }
        self.standing.bytes += bytes;
        if product.batches_done < product.batches() {
            self.product = Some(product);
        } else {
            self.end(product, answers);
            let kept: usize = self.groups.iter().map(|group| group.vectors.capacity()).sum();
            self.standing.bytes = (kept * size_of::<Vector>()) as u64;
        }
        Ok(Some(self.standing))
    }
}
