//! Turning a witness log into a derivation.
//!
//! Say that the log proves the lower bound b. Each network that level k keeps becomes a step of the
//! successors rule: its outputs need b - k more comparators. The rule's goals are the network's
//! candidates, but for those that only exchange two channels, as can happen in a selection. One that
//! stays is a step itself, and one that is removed holds its subsumer's step, permuted. The levels
//! thus come out last to first.
//!
//! No network of level b - 1 is done, which is what a trivial premise grants, so steps start before it.

use std::io::Write;

use super::Error;
use crate::certificate::native::WitnessBlock;
use crate::certificate::{
    Certificate, DerivationWriter, Level, Permutation, Place, Premise, Rule, Step, Witness,
};
use crate::check::{Budget, Networks, Set};
use crate::model::Comparator;

/// The networks of one level, and what the next level says about their candidates.
struct Stage {
    parents: Networks,
    level: Level,
    blocks: Vec<WitnessBlock>,
}

/// Writes the derivation in the native format, and gives the output back.
pub fn from_log<W: Write + Send + 'static>(
    log: Certificate,
    out: W,
    memory: u64,
) -> Result<W, Error> {
    let (problem, mut reader) = log.into_log()?;
    let (mut budget, mut stages) = (Budget::new(memory), Vec::new());
    let mut networks = Networks::start(&problem);
    while let Some(level) = reader.next_level()? {
        let kept = networks.candidates(budget)?.keep(&level, budget)?;
        let (place, mut blocks) = (Place::Level(kept.size()), Vec::new());
        budget.reserve(networks.bytes() + size_of_val(&level.kept[..]) as u64);
        while let Some(block) = reader.next_block()? {
            budget.reserve(block.encoded_bytes());
            budget.admit(place, "all levels so far", kept.bytes())?;
            blocks.push(block);
        }
        stages.push(Stage { parents: networks, level, blocks });
        networks = kept;
    }
    let network = networks.sorter();
    let lower = networks.size() + u32::from(network.is_none());

    let mut writer = DerivationWriter::new(out, &problem)?;
    stages.truncate(lower.saturating_sub(1) as usize);
    if lower == 1 {
        let start = Networks::start(&problem);
        let candidates = start.candidates(budget)?;
        let trivial = |position| (candidates.origin(position).1, Premise::Trivial);
        let mut premises = (0..candidates.count() as u32).map(trivial).collect();
        writer.push(successors(&Set::inputs(&problem), 1, &mut premises))?;
    }
    // The number of the first step of the level after this one, and of this one.
    let (mut children, mut written) = (None, 0);
    while let Some(stage) = stages.pop() {
        let bound = (lower - stage.parents.size()) as u8;
        stage.write(bound, children, budget, &mut |step| Ok(writer.push(step)?))?;
        children = Some(written);
        written += stage.parents.count() as u32;
    }
    Ok(writer.finish(lower, network.as_ref())?)
}

impl Stage {
    /// Gives out one step for each parent. The steps of the kept candidates are numbered from
    /// `children`; without them, the premises are trivial.
    fn write(
        &self,
        bound: u8,
        children: Option<u32>,
        budget: Budget,
        push: &mut dyn FnMut(Step) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let candidates = self.parents.candidates(budget)?;
        let mut kept = (0..).zip(&self.level.kept).peekable();
        let (mut blocks, mut witnesses) = (self.blocks.iter(), Vec::new().into_iter());
        let (mut goals, mut set) = (Vec::new(), Set::default());
        for position in 0..self.level.generated {
            let witness = if let Some((subsumer, _)) = kept.next_if(|&(_, &at)| at == position) {
                Witness { subsumer, permutation: Permutation::IDENTITY }
            } else {
                if witnesses.len() == 0 {
                    witnesses = blocks.next().expect(ONE_EACH).decode()?.into_iter();
                }
                witnesses.next().expect(ONE_EACH)
            };
            let premise = children.map_or(Premise::Trivial, |first| Premise::Step {
                step: first + witness.subsumer,
                complement: false,
                permutation: witness.permutation,
            });
            let (parent, last) = candidates.origin(position);
            goals.push((last, premise));
            let next = position + 1;
            if next == self.level.generated || candidates.origin(next).0 != parent {
                self.parents.outputs(parent, &mut set);
                push(successors(&set, bound, &mut goals))?;
            }
        }
        Ok(())
    }
}

const ONE_EACH: &str = "the reader gives one witness for each removed candidate";

/// The step for a set, which uses up a premise for each comparator that changes it.
fn successors(set: &Set, bound: u8, candidates: &mut Vec<(Comparator, Premise)>) -> Step {
    candidates.retain(|(last, _)| set.has_pattern(last.max, last.min));
    // The rule takes its goals in another order than a level its candidates.
    candidates.sort_unstable_by_key(|(last, _)| (last.max, last.min));
    let premises = candidates.drain(..).map(|(_, premise)| premise).collect();
    let (width, set) = (set.width() as u8, set.words().to_vec());
    Step { width, bound, set, rule: Rule::Successors, premises }
}
