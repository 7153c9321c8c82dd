//! The search for the fewest layers.
//!
//! To fix the value on a channel makes no set deeper, and a narrower set is far cheaper to refute. So
//! the search climbs a ladder of widths, and raises its bound on each rung until it meets a network.
//! Each module uses only those above it:
//!
//! | module | job |
//! | --- | --- |
//! | [`tuning`] | every tuned number, with its reason |
//! | [`level`] | the prefixes that one more layer leaves |
//! | [`formula`], [`solver`], [`job`] | a network or a refutation, from the SAT solver |
//! | [`group`], [`cover`] | prefixes that share a refutation |
//! | [`words`], [`saved`], [`crew`] | the checkpoint, and the threads of all ranks |
//! | [`question`] | whether one set can be done in so many layers |

mod cover;
mod crew;
mod formula;
mod group;
mod job;
mod level;
mod question;
mod saved;
mod solver;
#[cfg(test)]
mod tests;
mod tuning;
mod words;

use std::io::{self, Write};

use self::crew::Crew;
pub use self::crew::follow;
use self::question::{Answer, Argument, Asker};
use self::tuning::{MOST_VECTORS, effort};
use super::way::Way;
use super::{Control, Error, Event, Halt, Journal, Outcome, Request, Source, Stop, Task};
use crate::certificate::{DerivationWriter, Rule, Step, Version};
use crate::finder::{self, Effort};
use crate::model::{Comparator, Network, Problem};
use crate::sets::Set;

/// The inputs, or the rung above with a 0 on its first channel or a 1 on its last, and without that
/// channel. Either keeps the sorted vectors.
struct Rung {
    set: Set,
    /// The value that was fixed to get here.
    value: bool,
}

/// Down to the last set that is not done, by the narrowing that keeps more vectors.
fn ladder(inputs: Set) -> Vec<Rung> {
    let narrower = |Rung { set: wider, .. }: &Rung| {
        let width: usize = wider.width().checked_sub(1)?;
        let fixing = |value: bool| {
            let mut set: Set = Set::empty(width);
            let whole = |&v: &usize| wider.contains(if value { v | 1 << width } else { v << 1 });
            (0..1 << width).filter(whole).for_each(|vector| set.insert(vector));
            Rung { set, value }
        };
        let open =
            [false, true].map(fixing).into_iter().filter(|rung| rung.set.pairs().count() > 0);
        open.max_by_key(|rung| rung.set.len())
    };
    std::iter::successors(Some(Rung { set: inputs, value: false }), narrower).collect()
}

/// Why a rung needs so many layers.
enum Reason<'a> {
    Own(Argument),
    /// An earlier certificate, and the way of its last step into the rung.
    Source(&'a Source<'a>, Way),
}

struct Climb<'a> {
    request: &'a Request,
    control: &'a Control<'a>,
    ladder: Vec<Rung>,
    lower: usize,
    /// The rung on which `lower` is proven.
    proof: Option<(usize, Reason<'a>)>,
    network: Network,
}

/// Whether the bounds may meet in practice. A wider sorter needs only the proof for 13 channels.
pub fn can_finish(problem: &Problem) -> bool {
    problem.is_sorting() || super::inputs(problem).len() <= MOST_VECTORS
}

/// Answers the request. With `open`, it also returns the steps that prove the outcome's lower bound.
pub fn search<W: Write + Send + 'static>(
    Task { request, source, open, cluster, .. }: Task<W>,
    journal: Option<&Journal>,
    control: &Control,
) -> Result<(Outcome, Option<DerivationWriter<W>>), Error> {
    let mut climb: Climb = Climb::new(request, source, control);
    let climbed: Result<(), Halt> = Crew::lead(cluster, control, |crew| {
        let saved = journal.map(saved::load).transpose().map_err(Error::from)?.unwrap_or_default();
        // A later run may want a certificate of what this one saves.
        let certifies: bool = open.is_some() || journal.is_some();
        climb.run(&mut Asker { crew, control, journal, saved, certifies })
    });
    let stopped: Option<Stop> = Halt::stop(climbed)?;
    let written = open.map(|open| {
        let mut writer: DerivationWriter<W> = open(Version::Three)?;
        climb.write(&mut writer).map(|()| writer)
    });
    let writer: Option<DerivationWriter<W>> = written.transpose().map_err(Error::Certificate)?;
    let network: Option<Vec<Comparator>> = Some(climb.network.comparators);
    Ok((Outcome { lower: climb.lower, network, levels: Vec::new(), stopped }, writer))
}

impl<'a> Climb<'a> {
    fn new(request: &'a Request, source: Option<&'a Source>, control: &'a Control) -> Self {
        let ladder: Vec<Rung> = ladder(super::inputs(&request.problem));
        let proof = source.and_then(|source| {
            let given: &Set = &source.given.set;
            let rung: usize = ladder.iter().position(|rung| rung.set.width() == given.width())?;
            let way: Option<Way> = match given.is_subset(&ladder[rung].set) {
                true => Some(Way::SAME),
                false => Way::between(given, &ladder[rung].set).filter(|_| rung > 0),
            };
            Some((rung, Reason::Source(source, way?)))
        });
        let lower: usize = source.filter(|_| proof.is_some()).map_or(0, |s| s.given.bound.into());
        let comparators: Vec<Comparator> = finder::shallow(
            (ladder[0].set.width(), ladder[0].set.words()),
            0,
            Effort::Quick,
            &|| true,
        );
        let network: Network = Network { channels: request.problem.channels, comparators };
        Self { request, control, ladder, lower, proof, network }
    }

    fn is_answered(&self) -> bool {
        let (lower, upper): (usize, usize) = (self.lower, self.network.depth());
        lower >= upper || self.request.at_least.is_some_and(|depth| lower >= depth || upper < depth)
    }

    /// The finder's network for a rung, if it has at most so many layers.
    fn find(&self, rung: usize, layers: usize, effort: Effort) -> Option<Vec<Comparator>> {
        let (set, stop) = (&self.ladder[rung].set, &|| self.control.stopped().is_some());
        let comparators: Vec<Comparator> =
            finder::shallow((set.width(), set.words()), layers, effort, stop);
        let network: Network = Network { channels: set.width(), comparators };
        (network.depth() <= layers).then_some(network.comparators)
    }

    fn take(&mut self, network: Vec<Comparator>) {
        self.control.report(Event::Network(&network));
        self.network.comparators = network;
    }

    fn run(&mut self, asker: &mut Asker) -> Result<(), Halt> {
        self.control.report(Event::Network(&self.network.comparators));
        // This ends with a try that fails, so it is kept short.
        let first: Effort = effort(&self.ladder[0].set).min(Effort::Normal);
        while !self.is_answered()
            && let Some(network) = self.find(0, self.network.depth() - 1, first)
        {
            self.take(network);
        }
        let mut rung: usize = self.proof.as_ref().map_or(self.ladder.len() - 1, |proof| proof.0);
        while !self.is_answered() {
            let set: &Set = &self.ladder[rung].set;
            let answer: Answer = match self.find(rung, self.lower, effort(set)) {
                Some(network) => Answer::Network(network),
                None => asker.ask(set, self.lower)?,
            };
            match answer {
                Answer::Network(_) if rung > 0 => rung -= 1,
                Answer::Network(network) => self.take(network),
                Answer::Refuted(argument) => {
                    (self.lower, self.proof) =
                        (self.lower + 1, Some((rung, Reason::Own(argument))));
                    self.control.report(Event::Lower(self.lower));
                }
            }
        }
        Ok(())
    }

    fn write<W: Write + Send + 'static>(&self, writer: &mut DerivationWriter<W>) -> io::Result<()> {
        let Some((foot, reason)) = &self.proof else { return Ok(()) };
        let mut count: u32 = 0;
        let mut push = |step: Step| {
            self.control.report(Event::Writing { bound: self.lower, steps: count.into() });
            count += 1;
            writer.push(step).map(|()| count - 1)
        };
        let (mut last, mut way): (u32, Way) = (0, Way::SAME);
        let mut keep = |step: Step| push(step).inspect(|&number| last = number);
        match reason {
            Reason::Own(argument) => argument.steps(&mut keep)?,
            &Reason::Source(source, into) => {
                (source.replay)(&mut |step| keep(step).map(drop))?;
                way = into;
            }
        }
        for (Rung { set, .. }, Rung { value, .. }) in
            self.ladder.iter().zip(&self.ladder[1..=*foot]).rev()
        {
            let width: u8 = set.width() as u8;
            let rule: Rule =
                Rule::Narrowing { channel: if *value { width - 1 } else { 0 }, value: *value };
            let (bound, set) = (self.lower as u8, set.words().to_vec());
            last = push(Step { width, bound, set, rule, premises: vec![way.premise(last)] })?;
            way = Way::SAME;
        }
        Ok(())
    }
}
