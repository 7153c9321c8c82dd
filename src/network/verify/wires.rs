//! Follows each channel as a Boolean function of the input.
//!
//! On zeros and ones, a comparator turns the functions a and b into their AND and their OR. It never
//! swaps exactly when a implies b, that is, when the AND is a again. An input of a run is the AND of
//! its own variable and those after it in the run, which gives every sorted run and no other.

use super::circuit::Circuit;
use super::diagram::{Diagram, FALSE, Id, Level, TRUE};
use super::follow::Follow;
use super::limits::{Stop, Undecided};
use crate::network::Comparator;

const AND_OR: u32 = 1;

pub struct Wires<'a> {
    diagram: Diagram<'a>,
    places: &'a [usize],
    inputs: Vec<Id>,
    functions: Vec<Id>,
    /// The OR of the outputs on the first k places, and the AND of those on the last k, as far as
    /// they have been needed.
    any_of_first: Vec<Id>,
    all_of_last: Vec<Id>,
}

impl<'a> Wires<'a> {
    /// The channels of a run must have ascending levels.
    pub fn new(circuit: &'a Circuit, levels: &[Level], stop: Stop<'a>) -> Self {
        let mut diagram = Diagram::new(stop);
        let mut inputs = vec![FALSE; levels.len()];
        for run in &circuit.runs {
            let mut later = TRUE;
            for channel in run.clone().rev() {
                later =
                    diagram.join(levels[channel], [FALSE, later]).expect("there is no limit yet");
                inputs[channel] = later;
            }
        }
        let (places, functions) = (&circuit.places[..], inputs.clone());
        let (any_of_first, all_of_last) = (vec![FALSE], vec![TRUE]);
        Self { diagram, places, inputs, functions, any_of_first, all_of_last }
    }
}

impl<'a> Follow<'a> for Wires<'a> {
    fn diagram(&mut self) -> &mut Diagram<'a> {
        &mut self.diagram
    }

    fn apply(&mut self, comparator: Comparator) -> Result<bool, Undecided> {
        let [min, max] = comparator.ends();
        let before = self.functions[min];
        [self.functions[min], self.functions[max]] =
            and_or(&mut self.diagram, before, self.functions[max])?;
        Ok(self.functions[min] != before)
    }

    fn missing(&mut self, cut: usize) -> Result<Option<Vec<bool>>, Undecided> {
        let Self { diagram, places, inputs, functions, any_of_first, all_of_last } = self;
        let n = places.len();
        for k in any_of_first.len() - 1..cut {
            any_of_first.push(and_or(diagram, any_of_first[k], functions[places[k]])?[1]);
        }
        for k in all_of_last.len() - 1..n - cut {
            all_of_last.push(and_or(diagram, all_of_last[k], functions[places[n - 1 - k]])?[0]);
        }
        let one_below = any_of_first[cut];
        let [harmless, _] = and_or(diagram, one_below, all_of_last[n - cut])?;
        Ok((harmless != one_below).then(|| {
            let assignment = diagram.difference(harmless, one_below, n);
            inputs.iter().map(|&input| diagram.holds(input, &assignment)).collect()
        }))
    }
}

fn and_or(diagram: &mut Diagram, a: Id, b: Id) -> Result<[Id; 2], Undecided> {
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
