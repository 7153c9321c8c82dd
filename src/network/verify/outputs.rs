//! Follows the set of outputs, as one Boolean function of the channels.
//!
//! A comparator moves the vectors with (1, 0) on its channels to (0, 1), and leaves the others. No
//! vector has (1, 0) afterwards, so it swaps on some input exactly when it changes the set.

use super::circuit::Circuit;
use super::diagram::{Diagram, FALSE, Id, Level, TRUE, vector_of};
use super::follow::Follow;
use super::limits::{Stop, Undecided};
use crate::network::Comparator;

const UNION: u32 = 1;
const IMAGE: u32 = 2;
const BETWEEN: u32 = 3;

pub struct Outputs<'a> {
    diagram: Diagram<'a>,
    levels: &'a [Level],
    /// For each level, the rank of the value that belongs on its channel.
    ranks: Vec<usize>,
    set: Id,
    /// Each comparator so far, with the set that it was given.
    history: Vec<(Gate, Id)>,
}

/// A comparator, by the levels of its channels.
#[derive(Clone, Copy)]
struct Gate {
    min: Level,
    max: Level,
}

impl Gate {
    fn operation(self, kind: u32) -> u32 {
        kind << 16 | u32::from(self.min) << 8 | u32::from(self.max)
    }
}

impl<'a> Outputs<'a> {
    /// The channels of a run must have levels that follow one another.
    pub fn new(circuit: &Circuit, levels: &'a [Level], stop: Stop<'a>) -> Self {
        let mut diagram = Diagram::new(stop);
        let mut runs = circuit.runs.clone();
        runs.sort_by_key(|run| levels[run.start]);
        let mut set = TRUE;
        for run in runs.into_iter().rev() {
            // After a 1, the rest of the run is all ones.
            let mut ones = set;
            for &level in levels[run].iter().rev() {
                let joined = diagram.join_both(level, [set, FALSE], [ones, ones]);
                [set, ones] = joined.expect("there is no limit yet");
            }
        }
        let mut ranks = vec![0; levels.len()];
        for (rank, &channel) in circuit.places.iter().enumerate() {
            ranks[usize::from(levels[channel])] = rank;
        }
        Self { diagram, levels, ranks, set, history: Vec::new() }
    }

    /// The vectors that have no 1 below the cut, or no 0 above it.
    fn keeping(&mut self, cut: usize) -> Result<Id, Undecided> {
        let (mut no_one, mut no_zero, mut either) = (TRUE, TRUE, TRUE);
        for (level, &rank) in self.ranks.iter().enumerate().rev() {
            let level = level as Level;
            if rank < cut {
                [either, no_one] =
                    self.diagram.join_both(level, [either, no_one], [no_zero, FALSE])?;
            } else {
                [either, no_zero] =
                    self.diagram.join_both(level, [no_one, FALSE], [either, no_zero])?;
            }
        }
        Ok(either)
    }
}

impl<'a> Follow<'a> for Outputs<'a> {
    fn diagram(&mut self) -> &mut Diagram<'a> {
        &mut self.diagram
    }

    fn apply(&mut self, comparator: Comparator) -> Result<bool, Undecided> {
        let [min, max] = comparator.ends().map(|channel| self.levels[channel]);
        let (gate, before) = (Gate { min, max }, self.set);
        self.set = image(&mut self.diagram, before, gate)?;
        self.history.push((gate, before));
        Ok(self.set != before)
    }

    /// Takes an output that misses the cut back through the network: a vector that was not in the
    /// set before a comparator can only have come from a swap.
    fn missing(&mut self, cut: usize) -> Result<Option<Vec<bool>>, Undecided> {
        let keeping = self.keeping(cut)?;
        let both = union(&mut self.diagram, self.set, keeping)?;
        if both == keeping {
            return Ok(None);
        }
        let mut assignment = self.diagram.difference(both, keeping, self.levels.len());
        for &(gate, before) in self.history.iter().rev() {
            if !self.diagram.holds(before, &assignment) {
                assignment.swap(gate.min.into(), gate.max.into());
            }
        }
        Ok(Some(vector_of(&assignment, self.levels)))
    }
}

/// The set after the gate. This walks down to the upper of its two levels.
fn image(diagram: &mut Diagram, set: Id, gate: Gate) -> Result<Id, Undecided> {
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
fn between(diagram: &mut Diagram, sets: [Id; 2], gate: Gate) -> Result<[Id; 2], Undecided> {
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

fn union(diagram: &mut Diagram, a: Id, b: Id) -> Result<Id, Undecided> {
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
