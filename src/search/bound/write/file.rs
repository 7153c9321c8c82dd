//! The steps of a certificate in the order of the file.
//!
//! Until it gets here, a step goes by a *name*: how many steps its rank wrote before it, times the
//! number of ranks, plus that rank. Here it gets its number, and its premises get theirs.

use std::io;

use crate::certificate::{Premise, Step};
use crate::search::Error;
use crate::search::Source;
use crate::search::bound::prove::{Halt, Watch};
use crate::search::bound::tuning::WATCHED;

/// The name of the source's last step. The source is copied once some step names it.
pub const SOURCE: u32 = u32::MAX - 1;

/// Takes the steps in order.
pub type Sink<'a> = &'a mut (dyn FnMut(Step) -> io::Result<()> + Send);

pub struct File<'a> {
    watch: &'a Watch<'a>,
    /// Only the leader of a cluster has one. The other ranks just name the steps.
    sink: Option<Sink<'a>>,
    source: Option<&'a Source<'a>>,
    /// The width and the bound that the last step must have.
    root: (usize, u8),
    /// For each rank, the numbers of its steps.
    numbers: Vec<Numbers>,
    copied: Option<u32>,
    count: u32,
    /// The latest step is held back, since the root's has to be relabelled.
    held: Option<Step>,
    /// Earlier steps that could be the root's, by number. Another rank's may come after that one.
    roots: Vec<(u32, Step)>,
}

/// Rising numbers, which mostly follow each other.
#[derive(Clone, Default)]
struct Numbers {
    count: u32,
    /// The place and the number at which each run begins.
    runs: Vec<(u32, u32)>,
}

impl Numbers {
    fn push(&mut self, number: u32) {
        if self.runs.last().is_none_or(|&(place, first)| number - first != self.count - place) {
            self.runs.push((self.count, number));
        }
        self.count += 1;
    }

    fn get(&self, place: u32) -> Option<u32> {
        let &(start, first) =
            self.runs[..self.runs.partition_point(|run| run.0 <= place)].last()?;
        (place < self.count).then(|| first + (place - start))
    }
}

impl<'a> File<'a> {
    pub fn new(
        watch: &'a Watch<'a>,
        sink: Option<Sink<'a>>,
        source: Option<&'a Source<'a>>,
        root: (usize, u8),
    ) -> Self {
        let (numbers, roots) = (vec![Numbers::default(); watch.ranks()], Vec::new());
        Self { watch, sink, source, root, numbers, copied: None, count: 0, held: None, roots }
    }

    /// Adds a step of this rank's, which the others are to hear of, and returns its name.
    pub fn add_own(&mut self, step: Step) -> Result<u32, Halt> {
        let outbox = self.watch.outbox().inspect(|outbox| outbox.share_step(&step));
        self.add(outbox.map_or(0, |outbox| outbox.rank), step)
    }

    /// Adds the next step of a rank, and returns its name.
    pub fn add(&mut self, rank: usize, mut step: Step) -> Result<u32, Halt> {
        let place: u32 = self.numbers[rank].count;
        if place.is_multiple_of(WATCHED) {
            self.watch.hear(&[]);
        }
        self.watch.go_on()?;
        let name: u64 = u64::from(place) * self.numbers.len() as u64 + rank as u64;
        if name >= SOURCE.into() {
            return Err(self.fail(too_many_steps()));
        }
        for premise in &mut step.premises {
            if let Premise::Step { step, .. } = premise {
                *step = self.number(*step)?;
            }
        }
        let number = self.push(step).map_err(|error| self.fail(error))?;
        self.numbers[rank].push(number);
        Ok(name as u32)
    }

    /// Ends with the step that has this name, as `change` makes it.
    pub fn finish(mut self, name: u32, change: impl FnOnce(&Step) -> Step) -> Result<(), Halt> {
        let number = self.number(name)?;
        if let Some(place) = self.roots.iter().position(|&(earlier, _)| earlier == number) {
            let (_, step) = self.roots.swap_remove(place);
            self.push(step).map_err(|error| self.fail(error))?;
        }
        let passed = self.held.take().map_or(Ok(()), |held| self.pass_on(change(&held)));
        passed.map_err(|error| self.fail(error))
    }

    /// The number of the step that has this name.
    pub fn number(&mut self, name: u32) -> Result<u32, Halt> {
        let (name, ranks) = match name {
            _ if self.sink.is_none() => return Ok(name),
            SOURCE => return self.copied.map_or_else(|| self.copy_source(), Ok),
            _ => (name as usize, self.numbers.len()),
        };
        // A step is missing only once the round has been halted.
        self.numbers[name % ranks].get((name / ranks) as u32).ok_or(Halt)
    }

    fn pass_on(&mut self, step: Step) -> io::Result<()> {
        self.sink.as_mut().map_or(Ok(()), |sink| sink(step))
    }

    fn push(&mut self, step: Step) -> io::Result<u32> {
        if let Some(held) = self.held.replace(step) {
            if usize::from(held.width) == self.root.0 && held.bound >= self.root.1 {
                self.roots.push((self.count - 1, held.clone()));
            }
            self.pass_on(held)?;
        }
        let number = self.count;
        self.count = number.checked_add(1).ok_or_else(too_many_steps)?;
        Ok(number)
    }

    /// Copies the source's steps, with the numbers that they now have, and returns that of the
    /// last.
    fn copy_source(&mut self) -> Result<u32, Halt> {
        let (source, first) = (self.source.ok_or(Halt)?, self.count);
        let copied = (source.replay)(&mut |mut step| {
            for premise in &mut step.premises {
                if let Premise::Step { step, .. } = premise {
                    *step = step.wrapping_add(first);
                }
            }
            if self.push(step)? % WATCHED == 0 {
                self.watch.hear(&[]);
            }
            self.watch.go_on().map_err(|Halt| io::ErrorKind::Interrupted.into())
        });
        copied.map_err(|error| self.fail(error))?;
        Ok(*self.copied.insert(self.count.wrapping_sub(1)))
    }

    /// An error that comes of a halt is none.
    fn fail(&self, error: io::Error) -> Halt {
        match self.watch.go_on() {
            Err(Halt) if error.kind() == io::ErrorKind::Interrupted => Halt,
            _ => self.watch.fail(Error::Certificate(error)),
        }
    }
}

fn too_many_steps() -> io::Error {
    io::Error::other("too many steps")
}
