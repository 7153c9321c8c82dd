//! The refutation of a clauses step, as bytes of the stream.
//!
//! It follows its step: for each clause up to the empty one, a list of its literals and a list of its
//! hints, all `u32`. The hints are worked out here and sent as they come, since they would take
//! gigabytes. The program builds the formula itself, and numbers its clauses as `check` does.

use std::io;

use super::program::Sink;
use super::wire::Wire;
use crate::certificate::{Lemmas, Place, ReadError, Step};
use crate::check::clauses::{self, Clauses};
use crate::check::{Formula, Set};
use crate::convert::Error;
use crate::hints::{self, Failure};

/// The program keeps a flag for each literal in one of Coq's arrays, which have under 2^22 entries.
const MOST_VARIABLES: usize = (1 << 21) - 1;
/// The program's lists and their garbage take up to three times what `check` holds for a formula
/// and its lemmas, and the hints take that once more.
const TIMES_CHECK: u64 = 4;

/// What both programs hold while they check the step.
pub fn bytes(step: &Step, lemmas: &Lemmas, place: Place) -> Result<u64, ReadError> {
    Ok(TIMES_CHECK * clauses::bytes(step, lemmas, place)?)
}

pub fn send(
    wire: &mut Wire,
    (step, lemmas): (&Step, &Lemmas),
    place: Place,
    send: Sink,
) -> Result<(), Error> {
    // The program refuses the bound 0 without asking.
    let Some(layers) = usize::from(step.bound).checked_sub(1) else { return Ok(()) };
    let mut set: Set = Set::default();
    set.load(step.width.into(), &step.set);
    let formula: Formula = Formula { set: &set, layers };
    if formula.variables() > MOST_VARIABLES {
        let cause: &str = "its formula passes the verified checker's limit of 2^21 - 1 variables";
        return Err(ReadError::Limit(place, cause.into()).into());
    }
    let given: Clauses = Clauses::of(&formula);
    let put = |clause: &[u32], hints: &[u32]| -> io::Result<()> {
        wire.words(clause);
        wire.words(hints);
        wire.send_if_full(send)
    };
    hints::explain(formula.variables(), given.iter(), lemmas, put).map_err(
        |failure| match failure {
            Failure::Refused(stopped) => stopped.into(),
            failure => clauses::fault(Some(failure), lemmas).at(place).into(),
        },
    )
}

#[cfg(test)]
mod tests {
    use super::super::answer::Answer;
    use super::super::stream::header;
    use super::super::{Program, steps};
    use super::*;
    use crate::certificate::{Kind, Rule, Version};
    use crate::model::{Measure, Problem};

    /// The formula for 2 channels and no layer is the four clauses 4, 5, 7 and 6.
    #[test]
    #[ignore = "needs the extracted checker"]
    fn the_program_believes_no_hint() {
        let lower = |additions: &[(&[u32], &[u32])]| {
            let mut wire = header(Kind::Derivation, Measure::Depth, &Problem::sorting(2));
            let rule = Rule::Clauses(Default::default());
            let step = Step { width: 2, bound: 1, set: vec![0xf], rule, premises: Vec::new() };
            steps::put(&mut wire, &step, Version::Three).unwrap();
            additions.iter().flat_map(|both| [both.0, both.1]).for_each(|list| wire.words(list));
            wire.bytes(&[255]);
            let (_, output) = Program::find().unwrap().run(|send| send(wire.take())).unwrap();
            Answer::parse(&output).unwrap().lower
        };
        assert_eq!(lower(&[(&[], &[0, 1])]), 1);
        assert_eq!(lower(&[(&[4, 6], &[0]), (&[], &[1, 4, 2])]), 1);
        for wrong in [&[][..], &[0], &[0, 0], &[0, 2], &[0, 4], &[0, u32::MAX]] {
            assert_eq!(lower(&[(&[], wrong)]), 0, "{wrong:?}");
        }
        // No empty clause; a hint with two literals left; what only the clause before made false.
        assert_eq!(lower(&[(&[4], &[0])]), 0);
        assert_eq!(lower(&[(&[4, 6], &[0]), (&[], &[4, 1, 2])]), 0);
        assert_eq!(lower(&[(&[4], &[0]), (&[], &[0])]), 0);
        assert_eq!(lower(&[(&[6], &[0]), (&[], &[4, 2])]), 0);
    }
}
