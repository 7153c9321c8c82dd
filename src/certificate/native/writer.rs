//! Streaming writers. A second thread compresses and writes, and also encodes blocks of steps.
//!
//! Blocks are cut by their content alone, so the bytes do not depend on how the calls were batched.

use std::io::{self, Write};
use std::mem;
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Sender, bounded};
use rayon::prelude::*;

use super::container::RecordWriter;
use super::records::Argument;
use super::witnesses::Shape;
use super::{records, steps, witnesses};
use crate::certificate::{Claim, Ending, Kind, Level, Rule, Step, Version, Witness};
use crate::model::{Measure, Network, Problem};

/// Makes the columns of a record's payload.
type Encode = Box<dyn FnOnce() -> Vec<Vec<u8>> + Send>;
/// A record to be written, by its tag.
type Job = (u8, Encode);

/// The thread that owns the output. Dropping it joins the thread, and so drops the output.
struct Encoder<W> {
    running: Option<(Sender<Job>, JoinHandle<io::Result<W>>)>,
}

impl<W: Write + Send + 'static> Encoder<W> {
    fn new(out: W, argument: Argument, problem: &Problem, version: Version) -> io::Result<Self> {
        let mut stream = RecordWriter::new(out, version)?;
        stream.write(records::HEADER, &[records::encode_header(argument, problem, version)])?;
        let (jobs, queue) = bounded::<Job>(4);
        let thread = thread::Builder::new().name("encoder".into()).spawn(move || {
            queue.iter().try_for_each(|(tag, encode)| stream.write(tag, &encode()))?;
            stream.finish()
        })?;
        Ok(Self { running: Some((jobs, thread)) })
    }
}

impl<W> Encoder<W> {
    fn send(&mut self, tag: u8, encode: Encode) -> io::Result<()> {
        match &self.running {
            Some((jobs, _)) if jobs.send((tag, encode)).is_ok() => Ok(()),
            // The thread hangs up only when it has failed.
            _ => self.join().map(drop),
        }
    }

    fn finish(&mut self, claim: Claim, network: Option<&Network>) -> io::Result<W> {
        let end = records::encode_end(claim, network.map(|network| &network.comparators[..]));
        self.send(records::END, Box::new(|| vec![end]))?;
        self.join()
    }

    fn join(&mut self) -> io::Result<W> {
        let (jobs, thread) =
            self.running.take().ok_or_else(|| io::Error::other("an earlier write failed"))?;
        drop(jobs);
        thread.join().unwrap_or_else(|_| Err(io::Error::other("the encoder failed")))
    }
}

impl<W> Drop for Encoder<W> {
    fn drop(&mut self) {
        drop(self.join());
    }
}

/// Writes a witness log: for each level, [`level`](Self::level) and then all its witnesses.
pub struct LogWriter<W> {
    encoder: Encoder<W>,
    channels: usize,
    shape: Shape,
    block: Vec<Witness>,
    /// The witnesses that the current level still needs.
    owed: usize,
}

impl<W: Write + Send + 'static> LogWriter<W> {
    pub fn new(out: W, problem: &Problem) -> io::Result<Self> {
        let argument = (Kind::WitnessLog, Measure::Size);
        let encoder = Encoder::new(out, argument, problem, Version::for_problem(problem))?;
        let channels = problem.channels;
        Ok(Self { encoder, channels, shape: Shape::new(channels, 0), block: Vec::new(), owed: 0 })
    }

    /// Begins the next level.
    pub fn level(&mut self, level: &Level) -> io::Result<()> {
        assert_eq!(self.owed, 0, "the level before lacks witnesses");
        self.shape = Shape::new(self.channels, level.kept.len());
        self.owed = level.removed();
        let payload = records::encode_level(level);
        self.encoder.send(records::LEVEL, Box::new(|| vec![payload]))
    }

    /// Adds the witnesses of the next removed candidates, in batches of any size. The blocks that
    /// a batch completes are encoded in parallel.
    pub fn witnesses(&mut self, batch: &[Witness]) -> io::Result<()> {
        assert!(batch.len() <= self.owed, "more witnesses than removed candidates");
        self.owed -= batch.len();
        let (head, rest) = batch.split_at(batch.len().min(witnesses::BLOCK - self.block.len()));
        self.block.extend_from_slice(head);
        if self.block.is_empty() || self.block.len() < witnesses::BLOCK && self.owed > 0 {
            return Ok(());
        }
        let waiting = if self.owed > 0 { rest.len() % witnesses::BLOCK } else { 0 };
        let (whole, tail) = rest.split_at(rest.len() - waiting);
        let blocks = rayon::iter::once(&self.block[..]).chain(whole.par_chunks(witnesses::BLOCK));
        let shape = self.shape;
        let encoded: Vec<_> = blocks.map(|block| witnesses::encode(block, shape)).collect();
        self.block.clear();
        self.block.extend_from_slice(tail);
        let send = |columns| self.encoder.send(records::WITNESSES, Box::new(|| columns));
        encoded.into_iter().try_for_each(send)
    }

    /// Ends the log after a whole level, and gives the output back.
    pub fn finish(mut self, claim: Claim) -> io::Result<W> {
        assert_eq!(self.owed, 0, "the last level lacks witnesses");
        self.encoder.finish(claim, None)
    }
}

/// Writes a derivation. Steps are numbered from 0 in the order in which they are pushed.
pub struct DerivationWriter<W> {
    /// The output and the problem, until the first block settles the version.
    unopened: Option<(W, Problem)>,
    encoder: Encoder<W>,
    /// The version that is enough so far, and the latest that a step may need.
    version: Version,
    latest: Version,
    measure: Measure,
    block: Vec<Step>,
    words: usize,
    /// A block ends once it has so many words, premises, lemmas and literals.
    full: usize,
    /// The steps of the blocks before.
    sent: u32,
}

impl<W: Write + Send + 'static> DerivationWriter<W> {
    /// Starts in the first version that can state the problem.
    pub fn new(out: W, problem: &Problem) -> io::Result<Self> {
        Self::with_version(out, problem, Version::One)
    }

    /// Starts in the version that the steps will need, or a later one if the problem needs that.
    pub fn with_version(out: W, problem: &Problem, version: Version) -> io::Result<Self> {
        let version = version.max(Version::for_problem(problem));
        Ok(Self {
            unopened: Some((out, problem.clone())),
            encoder: Encoder { running: None },
            version,
            latest: version,
            measure: Measure::Size,
            block: Vec::new(),
            words: 0,
            full: steps::BLOCK_WORDS,
            sent: 0,
        })
    }

    /// Starts a derivation whose steps and claim count layers.
    pub fn of_depth(out: W, problem: &Problem) -> io::Result<Self> {
        Ok(Self { measure: Measure::Depth, ..Self::with_version(out, problem, Version::Three)? })
    }

    /// Takes steps by the touch rule too. A derivation that has none keeps its version, unless it
    /// is longer than a block: the version is written before the first one.
    pub fn allow_touch(&mut self) {
        self.latest = Version::Three;
    }

    /// Makes the blocks so many times smaller, which takes less memory and compresses a little
    /// worse.
    pub fn shrink_blocks(&mut self, divisor: usize) {
        self.full = steps::BLOCK_WORDS / divisor;
    }

    pub fn push(&mut self, step: Step) -> io::Result<()> {
        let needed = Version::for_step(&step);
        if needed > self.latest {
            let (version, rule) = (self.latest as u8, step.rule.name());
            let cause = format!("version {version} of the native format lacks {rule}");
            return Err(io::Error::other(cause));
        }
        self.version = self.version.max(needed);
        if self.block.len() == steps::BLOCK || self.words >= self.full {
            self.version = self.latest;
            self.send_block()?;
        }
        self.words += step.set.len() + step.premises.len();
        self.words += match &step.rule {
            // A game can be as large as a whole block, so it ends one.
            Rule::TwoValue(_) => steps::BLOCK_WORDS,
            Rule::Clauses(lemmas) => lemmas.len() + lemmas.literals(),
            _ => 0,
        };
        self.block.push(step);
        Ok(())
    }

    /// Claims the bound `lower`, and the size or depth of `network` as an upper bound, and gives the output
    /// back. Only the bound 0 needs no step.
    pub fn finish(self, lower: u32, network: Option<&Network>) -> io::Result<W> {
        let claim = Claim::between(lower, network.map(|network| self.measure.of(network)));
        self.finish_as(&Ending { claim, network: network.cloned() })
    }

    /// Ends with any claim, and gives the output back.
    pub fn finish_as(mut self, ending: &Ending) -> io::Result<W> {
        self.send_block()?;
        self.encoder.finish(ending.claim, ending.network.as_ref())
    }

    fn send_block(&mut self) -> io::Result<()> {
        if let Some((out, problem)) = self.unopened.take() {
            let argument = (Kind::Derivation, self.measure);
            self.encoder = Encoder::new(out, argument, &problem, self.version)?;
        }
        if self.block.is_empty() {
            return Ok(());
        }
        let (block, first, version) = (mem::take(&mut self.block), self.sent, self.version);
        self.sent = u32::try_from(first as usize + block.len())
            .map_err(|_| io::Error::other("the derivation passes the step limit of 2^32 - 1"))?;
        self.words = 0;
        // The blocks in the queue are encoded side by side, so that many threads can feed it.
        let encoding =
            thread::Builder::new().spawn(move || steps::encode(&block, first, version))?;
        let columns =
            move || encoding.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        self.encoder.send(records::STEPS, Box::new(columns))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::certificate::{Certificate, Permutation};
    use crate::files::Input;

    #[test]
    fn a_log_is_the_same_however_its_witnesses_are_batched() {
        let witness = |subsumer| Witness { subsumer, permutation: Permutation::IDENTITY };
        for count in [2 * witnesses::BLOCK, 3 * witnesses::BLOCK + 5] {
            let level = Level { generated: count as u32 + 251, kept: (0..251).collect() };
            let all: Vec<_> = (0..count as u32).map(|index| witness(index % 251)).collect();
            let written = |size| {
                let mut writer = LogWriter::new(Vec::new(), &Problem::sorting(5)).unwrap();
                writer.level(&level).unwrap();
                all.chunks(size).chain([&[][..]]).for_each(|some| writer.witnesses(some).unwrap());
                writer.finish(Claim::AtLeast(0)).unwrap()
            };
            let file = written(count);
            assert!([1000, witnesses::BLOCK, 150_000].iter().all(|&size| written(size) == file));

            let input = Input::new("test", io::Cursor::new(file));
            let (_, mut reader) = Certificate::open(input, 1 << 30).unwrap().into_log().unwrap();
            assert_eq!(reader.next_level().unwrap(), Some(level));
            let blocks = std::iter::from_fn(|| reader.next_block().unwrap());
            assert!(blocks.flat_map(|block| block.decode().unwrap()).eq(all));
        }
    }
}
