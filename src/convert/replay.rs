//! Any certificate as one stream of levels and witnesses, or of steps.
//!
//! The binary formats pass through unchecked. A text log has to be followed to learn which of its
//! witnesses count. It may also remove a subsumer later on; a witness then goes on to that network's
//! own subsumer, with the permutations composed, until it names one that stays.

use std::io;

use super::Error;
use crate::certificate::{
    Body, Certificate, Ending, Level, Permutation, Place, Step, Witness, text,
};
use crate::check::{self, Budget, Networks, Removal, Skipped};
use crate::model::Problem;

/// The most witnesses of a text log in one item.
const BATCH: usize = 1 << 16;

pub enum Item {
    /// The next level. Exactly [`Level::removed`] witnesses follow it.
    Level(Level),
    Witnesses(Vec<Witness>),
    Steps(Vec<Step>),
}

type Receiver<'a> = &'a mut dyn FnMut(Item) -> io::Result<()>;

/// Gives the whole argument to `receive`, in order.
pub fn replay(certificate: Certificate, memory: u64, receive: Receiver) -> Result<Ending, Error> {
    noting(certificate, memory, &mut Skipped::default(), receive)
}

/// As [`replay`], and notes the witnesses of a text log that are left out.
pub fn noting(
    certificate: Certificate,
    memory: u64,
    skipped: &mut Skipped,
    receive: Receiver,
) -> Result<Ending, Error> {
    let budget = Budget::new(memory);
    match certificate.body {
        Body::Log(mut reader) => {
            while let Some(level) = reader.next_level()? {
                receive(Item::Level(level))?;
                while let Some(block) = reader.next_block()? {
                    receive(Item::Witnesses(block.decode()?))?;
                }
            }
            Ok(reader.finish()?)
        }
        Body::Derivation(mut reader) => {
            let mut count = 0;
            while let Some(block) = reader.next_block()? {
                budget.admit(Place::Step(count), "the steps", reader.held() + block.weight())?;
                let steps = block.decode()?;
                count += steps.len() as u64;
                receive(Item::Steps(steps))?;
            }
            Ok(reader.finish()?)
        }
        Body::Text(reader) => resolve(reader, &certificate.problem, budget, skipped, receive),
    }
}

fn resolve(
    mut reader: text::Reader,
    problem: &Problem,
    budget: Budget,
    skipped: &mut Skipped,
    receive: Receiver,
) -> Result<Ending, Error> {
    let mut networks = Networks::start(problem);
    while reader.next_level()? {
        let candidates = networks.candidates(budget)?;
        let records = candidates.count() * (size_of::<Removal>() + size_of::<Witness>());
        let place = Place::Level(candidates.level());
        budget.admit(place, "its witnesses", candidates.bytes() + records as u64)?;
        let mut removals = Vec::new();
        let record = &mut |removal| removals.push(removal);
        let level = check::prune(&mut reader, &candidates, budget, Some(skipped), record)?;
        let witnesses = to_kept(&level, removals);
        receive(Item::Level(level.clone()))?;
        witnesses.chunks(BATCH).try_for_each(|batch| receive(Item::Witnesses(batch.to_vec())))?;
        drop(witnesses);
        networks = candidates.keep(&level, budget)?;
    }
    Ok(reader.ending())
}

/// For each removed candidate in order, a witness whose subsumer stays.
fn to_kept(level: &Level, removals: Vec<Removal>) -> Vec<Witness> {
    let itself = |subsumer| Witness { subsumer, permutation: Permutation::IDENTITY };
    let mut witnesses = vec![itself(0); level.generated as usize];
    for (index, &position) in (0..).zip(&level.kept) {
        witnesses[position as usize] = itself(index);
    }
    // A subsumer stays or is removed later, so going backwards its own witness is ready.
    for removal in removals.into_iter().rev() {
        let Witness { subsumer, permutation } = witnesses[removal.subsumer as usize];
        let permutation = permutation.then(removal.permutation);
        witnesses[removal.subsumed as usize] = Witness { subsumer, permutation };
    }
    for (index, position) in level.removed_positions(0).enumerate() {
        witnesses[index] = witnesses[position as usize];
    }
    witnesses.truncate(level.removed());
    witnesses
}
