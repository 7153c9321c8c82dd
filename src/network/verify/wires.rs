//! Follows each channel as a Boolean function of the input.
//!
//! On zeros and ones, a comparator turns the functions a and b into their AND and their OR. It never
//! swaps exactly when a implies b, that is, when the AND is a again.

use super::Method;
use super::diagram::{Diagram, FALSE, Id, OutOfMemory, TRUE, vector_of};
use crate::network::Comparator;

const AND_OR: u32 = 1;

pub struct Wires {
    diagram: Diagram,
    levels: Vec<u8>,
    functions: Vec<Id>,
    /// The function on the last comparator's `min` channel, before it and after it.
    last: [Id; 2],
}

impl Wires {
    pub fn new(levels: &[u8]) -> Self {
        let mut diagram = Diagram::new();
        let variable = |&level| diagram.join(level, [FALSE, TRUE]).expect("there is no limit yet");
        let functions = levels.iter().map(variable).collect();
        Self { diagram, levels: levels.to_vec(), functions, last: [FALSE; 2] }
    }
}

impl Method for Wires {
    fn diagram(&mut self) -> &mut Diagram {
        &mut self.diagram
    }

    fn apply(&mut self, comparator: Comparator) -> Result<bool, OutOfMemory> {
        let (min, max) = (usize::from(comparator.min), usize::from(comparator.max));
        let [and, or] = and_or(&mut self.diagram, self.functions[min], self.functions[max])?;
        self.last = [self.functions[min], and];
        (self.functions[min], self.functions[max]) = (and, or);
        Ok(self.last[0] != and)
    }

    fn swapping_input(&self) -> u64 {
        vector_of(self.diagram.difference(self.last[0], self.last[1]), &self.levels)
    }
}

fn and_or(diagram: &mut Diagram, a: Id, b: Id) -> Result<[Id; 2], OutOfMemory> {
    match (a.min(b), a.max(b)) {
        (FALSE, other) => Ok([FALSE, other]),
        (TRUE, other) => Ok([other, TRUE]),
        (a, b) if a == b => Ok([a, a]),
        (a, b) => diagram.cached([AND_OR, a, b], |diagram| {
            let level = diagram.level(a).min(diagram.level(b));
            let (a, b) = (diagram.split(a, level), diagram.split(b, level));
            let (low, high) = (and_or(diagram, a[0], b[0])?, and_or(diagram, a[1], b[1])?);
            diagram.join_both(level, low, high)
        }),
    }
}
