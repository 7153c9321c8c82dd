//! Follows the set of outputs, as one Boolean function of the channels.
//!
//! A comparator moves the vectors with (1, 0) on its channels to (0, 1), and leaves the others. No
//! vector has (1, 0) afterwards, so it swaps on some input exactly when it changes the set.

use super::Method;
use super::diagram::{Diagram, FALSE, Id, OutOfMemory, TRUE, vector_of};
use crate::network::Comparator;

const UNION: u32 = 1;
const IMAGE: u32 = 2;
const BETWEEN: u32 = 3;

pub struct Outputs {
    diagram: Diagram,
    levels: Vec<u8>,
    set: Id,
    /// Each comparator so far, with the set that it was given.
    history: Vec<(Gate, Id)>,
}

/// A comparator, by the levels of its channels.
#[derive(Clone, Copy)]
struct Gate {
    min: u8,
    max: u8,
}

impl Gate {
    fn operation(self, kind: u32) -> u32 {
        kind << 16 | u32::from(self.min) << 8 | u32::from(self.max)
    }

    /// The assignment with (1, 0) on these channels.
    fn descending(self, assignment: u64) -> u64 {
        (assignment | 1 << self.min) & !(1 << self.max)
    }
}

impl Outputs {
    pub fn new(levels: &[u8]) -> Self {
        Self { diagram: Diagram::new(), levels: levels.to_vec(), set: TRUE, history: Vec::new() }
    }
}

impl Method for Outputs {
    fn diagram(&mut self) -> &mut Diagram {
        &mut self.diagram
    }

    fn apply(&mut self, comparator: Comparator) -> Result<bool, OutOfMemory> {
        let [min, max] = [comparator.min, comparator.max].map(|c| self.levels[usize::from(c)]);
        let (gate, before) = (Gate { min, max }, self.set);
        self.set = image(&mut self.diagram, before, gate)?;
        self.history.push((gate, before));
        Ok(self.set != before)
    }

    /// A vector that the last comparator removed or added shows one that it swapped. From there back,
    /// a vector that was not in the set before a comparator can only have come from a swap.
    fn swapping_input(&self) -> u64 {
        let &(last, before) = self.history.last().expect("a comparator has swapped");
        let mut assignment = last.descending(self.diagram.difference(before, self.set));
        for &(gate, before) in self.history.iter().rev() {
            if !self.diagram.holds(before, assignment) {
                assignment = gate.descending(assignment);
            }
        }
        vector_of(assignment, &self.levels)
    }
}

/// The set after the gate. This walks down to the upper of its two levels.
fn image(diagram: &mut Diagram, set: Id, gate: Gate) -> Result<Id, OutOfMemory> {
    if set == FALSE {
        return Ok(FALSE);
    }
    let [result, _] = diagram.cached([gate.operation(IMAGE), set, set], |diagram| {
        let upper = gate.min.min(gate.max);
        let level = diagram.level(set).min(upper);
        let [low, high] = diagram.split(set, level);
        let children = if level == upper {
            between(diagram, [low, high], gate)?
        } else {
            [image(diagram, low, gate)?, image(diagram, high, gate)?]
        };
        Ok([diagram.join(level, children)?; 2])
    })?;
    Ok(result)
}

/// Takes the vectors with 0 and with 1 on the gate's upper level, and gives those after the gate.
/// This walks both down to its lower level, where the vectors change sides.
fn between(diagram: &mut Diagram, sets: [Id; 2], gate: Gate) -> Result<[Id; 2], OutOfMemory> {
    if sets == [FALSE; 2] {
        return Ok(sets);
    }
    diagram.cached([gate.operation(BETWEEN), sets[0], sets[1]], |diagram| {
        let lower = gate.min.max(gate.max);
        let level = diagram.level(sets[0]).min(diagram.level(sets[1])).min(lower);
        let [[s00, s01], [s10, s11]] = sets.map(|set| diagram.split(set, level));
        let (low, high) = if level < lower {
            (between(diagram, [s00, s10], gate)?, between(diagram, [s01, s11], gate)?)
        } else if gate.max == lower {
            ([s00, FALSE], [union(diagram, s01, s10)?, s11])
        } else {
            ([s00, union(diagram, s01, s10)?], [FALSE, s11])
        };
        diagram.join_both(level, low, high)
    })
}

fn union(diagram: &mut Diagram, a: Id, b: Id) -> Result<Id, OutOfMemory> {
    let [result, _] = match (a.min(b), a.max(b)) {
        (FALSE, other) => return Ok(other),
        (a, b) if a == TRUE || a == b => return Ok(a),
        (a, b) => diagram.cached([UNION, a, b], |diagram| {
            let level = diagram.level(a).min(diagram.level(b));
            let (a, b) = (diagram.split(a, level), diagram.split(b, level));
            let children = [union(diagram, a[0], b[0])?, union(diagram, a[1], b[1])?];
            Ok([diagram.join(level, children)?; 2])
        })?,
    };
    Ok(result)
}
