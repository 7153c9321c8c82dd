//! What the two methods on decision diagrams have in common: they follow all inputs through the
//! network, one comparator at a time, and then look at the cuts.

use super::answers::{Answer, Answers};
use super::circuit::Circuit;
use super::diagram::Diagram;
use super::limits::Undecided;
use super::method::{Method, Standing};
use super::schedule::Schedule;
use crate::network::Comparator;

pub trait Follow<'a> {
    fn diagram(&mut self) -> &mut Diagram<'a>;

    /// Appends a comparator, and says whether it swaps on any input.
    fn apply(&mut self, comparator: Comparator) -> Result<bool, Undecided>;

    /// After the last comparator: an input that misses the cut, if there is one.
    fn missing(&mut self, cut: usize) -> Result<Option<Vec<bool>>, Undecided>;
}

pub struct Follower<'a, F> {
    follow: F,
    comparators: &'a [Comparator],
    order: &'a [usize],
    done: usize,
}

impl<'a, F> Follower<'a, F> {
    pub fn new(follow: F, circuit: &'a Circuit, schedule: &'a Schedule) -> Self {
        Self { follow, comparators: &circuit.network.comparators, order: &schedule.order, done: 0 }
    }
}

impl<'a, F: Follow<'a>> Method for Follower<'a, F> {
    fn step(&mut self, answers: &mut Answers, room: u64) -> Result<Option<Standing>, Undecided> {
        self.follow.diagram().allow(room);
        if let Some(&position) = self.order.get(self.done) {
            answers.settle_swap(position, self.follow.apply(self.comparators[position])?);
            self.done += 1;
        } else {
            let Some(cut) = answers.cuts(Answer::Open).next() else { return Ok(None) };
            answers.settle_cut(cut, self.follow.missing(cut)?.as_deref());
        }
        let diagram = self.follow.diagram();
        Ok(Some(Standing { work: diagram.work(), bytes: diagram.bytes(), done: self.done }))
    }
}
