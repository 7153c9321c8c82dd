//! What every method offers to the race.

use super::answers::Answers;
use super::limits::Undecided;

/// How far a method has come, and at what cost.
#[derive(Clone, Copy, Default)]
pub struct Standing {
    /// In units that take about as long as one node of a diagram.
    pub work: u64,
    pub bytes: u64,
    /// The comparators that it has passed.
    pub done: usize,
}

pub trait Method {
    /// Does a little more, while a question is open. It may take `room` more bytes than it holds.
    /// `None` means that it has no more to give. A step that ran out of memory can be taken again.
    fn step(&mut self, answers: &mut Answers, room: u64) -> Result<Option<Standing>, Undecided>;
}
