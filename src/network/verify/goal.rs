//! What a network is held to: a problem as its user means it.
//!
//! Who asks for the median on channel 4 says nothing of the other channels. A network of standard
//! comparators can only do that by making cuts 4 and 5. One with reversed comparators must still keep
//! the four smallest values apart, but on any four channels. So a goal is met exactly when the cuts of
//! the [places](Circuit::places) are made, and the places of the ranks that it names are their channels.
//! Code may give a rank back from any channel, which is then that rank's *seat*.

use std::ops::Range;

use super::answers::Miss;
use super::circuit::Circuit;
use crate::model::selection::{self, Selection};
use crate::model::{Network, Problem};

/// How values lie on the channels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Order {
    /// The smallest value belongs on channel 0.
    #[default]
    Ascending,
    /// The largest value belongs on channel 0: runs descend, and rank r ends on channel n-1-r.
    Descending,
}

/// A problem, the order of its values, and the channels that it speaks of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Goal {
    problem: Problem,
    order: Order,
    /// The values of each of these stretches of ranks must fill its channels, in any order.
    /// Each cut is the end of one.
    named: Vec<Range<usize>>,
    /// What names them, unless the cuts alone do.
    selections: Vec<Selection>,
    /// If code gives back only some values: their channels, in its order.
    picked: Vec<usize>,
    is_mean: bool,
    /// Whether it leaves all channels to its caller too.
    is_whole: bool,
}

impl Goal {
    /// The problem in ascending order, with its cuts meant as [`selection::describe`] words them.
    pub fn of(problem: Problem) -> Self {
        let (n, cuts) = (problem.channels, &problem.cuts);
        let edges = [&[0], &cuts[..], &[n]].concat();
        let named = |stretch: &[usize]| match *stretch {
            [cut] if n - cut <= cut => Vec::from_iter((cut < n).then_some(cut..n)),
            [cut] => Vec::from_iter((cut > 0).then_some(0..cut)),
            _ => stretch.windows(2).map(|pair| pair[0]..pair[1]).collect(),
        };
        let named = match **cuts {
            [low, high] if selection::is_median(cuts, n) && n > 3 => {
                Vec::from_iter(Some(low..high))
            }
            _ => edges.chunk_by(|a, b| a + 1 == *b).flat_map(named).collect(),
        };
        let (order, selections, picked, is_mean) = Default::default();
        Self { problem, order, named, selections, picked, is_mean, is_whole: true }
    }

    /// Asks for these selections in place of the problem's cuts, if there are any.
    pub fn selecting(mut self, selections: &[Selection]) -> Result<Self, String> {
        let n = self.problem.channels;
        let named = |selection: &Selection| match *selection {
            Selection::Median => Vec::from_iter(Some((n - 1) / 2..n / 2 + 1)),
            Selection::Ranks(ref ranks) => ranks.clone().map(|rank| rank..rank + 1).collect(),
            Selection::Top(k) => Vec::from_iter(Some(n - k..n)),
            Selection::Bottom(k) => Vec::from_iter(Some(0..k)),
        };
        if !selections.is_empty() {
            self.problem.cuts = selection::cuts(selections, n)?;
            self.named = selections.iter().flat_map(named).collect();
            self.selections = selections.to_vec();
        }
        Ok(self)
    }

    /// The same goal with its values in this order.
    pub fn in_order(self, order: Order) -> Self {
        Self { order, ..self }
    }

    /// The same goal for code that gives back the `picked` channels, or their mean. If it `is_whole`,
    /// it leaves all channels to its caller too, and those count where more is asked than is picked.
    pub fn picking(self, picked: &[usize], is_mean: bool, is_whole: bool) -> Self {
        Self { picked: picked.to_vec(), is_mean, is_whole, ..self }
    }

    /// Whether it asks for each rank on that rank's own channel.
    pub fn is_in_place(&self) -> bool {
        self.picked.is_empty() || self.is_whole && self.ranks().len() > self.picked.len()
    }

    /// The ranks that it names.
    pub fn ranks(&self) -> Vec<usize> {
        (0..self.problem.channels)
            .filter(|rank| self.named.iter().any(|own| own.contains(rank)))
            .collect()
    }

    /// The channel on which each named rank must end, as the methods see it. `None` if the code
    /// gives back more values than are asked for, or fewer, or others.
    fn seats(&self) -> Option<Vec<usize>> {
        let (n, ranks): (usize, Vec<usize>) = (self.problem.channels, self.ranks());
        let turn = |&channel: &usize| {
            if self.order == Order::Descending { n - 1 - channel } else { channel }
        };
        let picked: Vec<usize> = self.turned(self.picked.iter().map(turn).collect());
        let mut seats: Vec<usize> = (0..n).collect();
        if self.is_in_place() {
            return picked.iter().all(|channel| ranks.contains(channel)).then_some(seats);
        }
        ranks.iter().zip(&picked).for_each(|(&rank, &channel)| seats[rank] = channel);
        (ranks.len() == picked.len() && (!self.is_mean || self.named.len() == 1)).then_some(seats)
    }

    /// Whether code gives back as many values as it asks for.
    pub fn is_answered(&self) -> bool {
        self.seats().is_some()
    }

    /// Whether the network leaves a sorted input's values where they are asked for.
    pub fn is_placed_by(&self, network: &Network) -> bool {
        self.misplacing(&self.circuit(network)).is_none()
    }

    /// Whether the cuts alone would ask for other channels.
    pub fn differs_from_cuts(&self) -> bool {
        self.named != Self::of(self.problem.clone()).named
    }

    /// The channels, the runs, the prefix and the cuts.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// What the user asked for, unless only the cuts are known.
    pub fn selections(&self) -> &[Selection] {
        &self.selections
    }

    /// How the values lie, in the runs and in the outputs.
    pub fn order(&self) -> Order {
        self.order
    }

    /// Whether it asks for the whole order. The median of three makes every cut, and does not.
    pub fn is_sorting(&self) -> bool {
        let n = self.problem.channels;
        let tells_apart =
            |a, b| self.named.iter().any(|ranks| ranks.contains(&a) != ranks.contains(&b));
        self.problem.makes_every_cut() && (0..n).all(|a| (0..a).all(|b| tells_apart(a, b)))
    }

    /// For each channel, whether the goal says what it must hold.
    pub fn named_channels(&self) -> Vec<bool> {
        let mut named: Vec<bool> = vec![false; self.problem.channels];
        let seats: Option<Vec<usize>> = self.seats();
        self.ranks()
            .into_iter()
            .for_each(|rank| named[seats.as_ref().map_or(rank, |own| own[rank])] = true);
        self.turned(named)
    }

    /// What it asks for and no more, to follow "put": such as `the median on channel 4`.
    pub fn describe(&self) -> String {
        let n = self.problem.channels;
        let channels: Vec<usize> = self.turned(Vec::from_iter(0..n));
        let seated = |seats: Vec<usize>| seats.into_iter().map(|seat| channels[seat]).collect();
        let places: Vec<usize> = self.seats().map_or(channels.clone(), seated);
        let phrase = |selection: &Selection| {
            let asked: &[Selection] = std::slice::from_ref(selection);
            let cuts = selection::cuts(asked, n).unwrap_or_default();
            match selection {
                // In the words for these cuts, an end that was not asked for would be promised too.
                Selection::Ranks(ranks) if *ranks.start() == 1 || ranks.end() + 2 == n => {
                    let (first, last) = (*ranks.start(), *ranks.end());
                    let (from, to) = (places[first], places[last]);
                    Some(match last - first {
                        0 => format!("the value of rank {first} on channel {from}"),
                        _ => format!("ranks {first} to {last} on channels {from} to {to}"),
                    })
                }
                _ => (!cuts.is_empty()).then(|| selection::describe_on(&cuts, &places, asked)),
            }
        };
        match &Vec::from_iter(self.selections.iter().filter_map(phrase))[..] {
            [] => selection::describe_on(&self.problem.cuts, &places, &[]),
            phrases => phrases.join(", and "),
        }
    }

    /// A list with an entry for each channel, as the methods see it, or back. They know only the
    /// ascending order, so a descending goal turns everything upside down.
    pub(super) fn turned<T>(&self, mut list: Vec<T>) -> Vec<T> {
        if self.order == Order::Descending {
            list.reverse();
        }
        list
    }

    pub(super) fn circuit(&self, network: &Network) -> Circuit {
        assert_eq!(network.channels, self.problem.channels, "the goal is for another width");
        let comparators = [&self.problem.prefix[..], &network.comparators].concat();
        let whole = Network { channels: network.channels, comparators };
        let whole = if self.order == Order::Descending { whole.mirrored() } else { whole };
        Circuit::new(whole, &self.turned(self.problem.runs.clone()))
    }

    /// A sorted input that leaves a wrong value on a named channel, if there is one.
    pub(super) fn misplacing(&self, circuit: &Circuit) -> Option<Vec<bool>> {
        let n = circuit.channels();
        let sorted = |zeros| Vec::from_iter((0..n).map(|channel| channel >= zeros));
        let Some(seats) = self.seats() else { return Some(sorted(n / 2)) };
        let in_place = |ranks: &Range<usize>| {
            circuit.places[ranks.clone()].iter().all(|c| seats[ranks.clone()].contains(c))
        };
        if self.named.iter().all(in_place) {
            return None;
        }
        (1..n).map(sorted).find(|input| self.fails_on(circuit, input))
    }

    /// From an input that misses a cut, one that leaves a wrong value on a named channel.
    ///
    /// Setting the last 0 or clearing the first 1 keeps the runs sorted. By monotonicity the cut is
    /// still missed once that has led to n-cut ones. Doing both in turn then leads to the sorted input,
    /// which keeps the cut, so some move changes the output. But if the named channels were right
    /// before and after a move, and with either half of it, they would pin the output down.
    pub(super) fn showing(&self, circuit: &Circuit, Miss { cut, input }: &Miss) -> Vec<bool> {
        let with = |input: &[bool], value: bool| {
            let mut others = (0..input.len()).filter(|&channel| input[channel] != value);
            let channel = if value { others.next_back() } else { others.next() };
            Vec::from_iter((0..input.len()).map(|c| input[c] ^ (Some(c) == channel)))
        };
        let mut input = input.clone();
        for _ in 0..2 * circuit.channels() {
            let (more, fewer) = (with(&input, true), with(&input, false));
            if let Some(found) = [&input, &more, &fewer].iter().find(|v| self.fails_on(circuit, v))
            {
                return found.to_vec();
            }
            input = match input.iter().filter(|&&one| !one).count().cmp(cut) {
                std::cmp::Ordering::Less => fewer,
                std::cmp::Ordering::Greater => more,
                std::cmp::Ordering::Equal => with(&more, false),
            };
        }
        unreachable!("a network that misses cut {cut} fails its goal")
    }

    fn fails_on(&self, circuit: &Circuit, input: &[bool]) -> bool {
        let (mut output, mut sorted) = (input.to_vec(), input.to_vec());
        circuit.network.apply(&mut output);
        sorted.sort_unstable();
        let output: Vec<bool> =
            self.seats().into_iter().flatten().map(|seat| output[seat]).collect();
        let ones = |values: &[bool]| values.iter().filter(|&&one| one).count();
        self.named.iter().any(|ranks| ones(&output[ranks.clone()]) != ones(&sorted[ranks.clone()]))
    }

    /// The positions of the comparators that the goal can do without, all at once: those that never
    /// swap, and those whose two values go on, past no other that is needed, to outputs between the
    /// same two cuts. For sorting there are none of the second kind.
    pub(super) fn spare(&self, circuit: &Circuit, swaps: impl Fn(usize) -> bool) -> Vec<usize> {
        // A channel's block, or `None` once a comparator that is needed comes later on it.
        let mut blocks = vec![None; circuit.channels()];
        let block_of = |rank| self.problem.cuts.partition_point(|&cut| cut <= rank);
        for (rank, &channel) in circuit.places.iter().enumerate() {
            blocks[channel] = Some(block_of(rank));
        }
        let (first, mut spare) = (self.problem.prefix.len(), Vec::new());
        for (position, comparator) in
            circuit.network.comparators.iter().enumerate().skip(first).rev()
        {
            let [a, b] = comparator.ends();
            if !swaps(position) || blocks[a].is_some() && blocks[a] == blocks[b] {
                spare.push(position - first);
            } else {
                (blocks[a], blocks[b]) = (None, None);
            }
        }
        spare.reverse();
        spare
    }
}
