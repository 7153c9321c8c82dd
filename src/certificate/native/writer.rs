//! Streaming writers. The caller only fills blocks; a second thread encodes, compresses and writes.
//!
//! Blocks are cut by their content alone, so the bytes do not depend on how the calls were batched.

use std::io::{self, Write};
use std::mem;
use std::thread::{self, JoinHandle};

use crossbeam_channel::{Sender, bounded};

use super::container::RecordWriter;
use super::witnesses::Shape;
use super::{records, steps, witnesses};
use crate::certificate::{Claim, Ending, Kind, Level, Problem, Step, Witness};
use crate::network::Network;

/// Makes the columns of a record's payload.
type Encode = Box<dyn FnOnce() -> Vec<Vec<u8>> + Send>;

/// The thread that owns the output. Dropping it joins the thread, and so drops the output.
struct Encoder<W> {
    running: Option<(Sender<(u8, Encode)>, JoinHandle<io::Result<W>>)>,
}

impl<W: Write + Send + 'static> Encoder<W> {
    fn new(out: W, kind: Kind, problem: &Problem) -> io::Result<Self> {
        let mut stream = RecordWriter::new(out)?;
        stream.write(records::HEADER, &[records::encode_header(kind, problem)])?;
        let (jobs, queue) = bounded::<(u8, Encode)>(4);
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
        let (encoder, channels) = (Encoder::new(out, Kind::WitnessLog, problem)?, problem.channels);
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

    /// Adds the witnesses of the next removed candidates, in batches of any size.
    pub fn witnesses(&mut self, mut batch: &[Witness]) -> io::Result<()> {
        assert!(batch.len() <= self.owed, "more witnesses than removed candidates");
        while !batch.is_empty() {
            let room = self.owed.min(witnesses::BLOCK - self.block.len());
            let (now, later) = batch.split_at(room.min(batch.len()));
            self.block.reserve_exact(room);
            self.block.extend_from_slice(now);
            (self.owed, batch) = (self.owed - now.len(), later);
            if now.len() == room {
                let (block, shape) = (mem::take(&mut self.block), self.shape);
                let encode = move || witnesses::encode(&block, shape);
                self.encoder.send(records::WITNESSES, Box::new(encode))?;
            }
        }
        Ok(())
    }

    /// Ends the log after a whole level, and gives the output back.
    pub fn finish(mut self, claim: Claim) -> io::Result<W> {
        assert_eq!(self.owed, 0, "the last level lacks witnesses");
        self.encoder.finish(claim, None)
    }
}

/// Writes a derivation. Steps are numbered from 0 in the order in which they are pushed.
pub struct DerivationWriter<W> {
    encoder: Encoder<W>,
    block: Vec<Step>,
    words: usize,
    /// The steps of the blocks before.
    sent: u32,
}

impl<W: Write + Send + 'static> DerivationWriter<W> {
    pub fn new(out: W, problem: &Problem) -> io::Result<Self> {
        let encoder = Encoder::new(out, Kind::Derivation, problem)?;
        Ok(Self { encoder, block: Vec::new(), words: 0, sent: 0 })
    }

    pub fn push(&mut self, step: Step) -> io::Result<()> {
        if self.block.len() == steps::BLOCK || self.words >= steps::BLOCK_WORDS {
            self.send_block()?;
        }
        self.words += step.set.len() + step.premises.len();
        self.block.push(step);
        Ok(())
    }

    /// Claims the bound `lower`, and the size of `network` as an upper bound, and gives the output
    /// back. Only the bound 0 needs no step.
    pub fn finish(self, lower: u32, network: Option<&Network>) -> io::Result<W> {
        let claim = Claim::between(lower, network.map(|network| network.comparators.len()));
        self.finish_as(&Ending { claim, network: network.cloned() })
    }

    /// Ends with any claim, and gives the output back.
    pub fn finish_as(mut self, ending: &Ending) -> io::Result<W> {
        if !self.block.is_empty() {
            self.send_block()?;
        }
        self.encoder.finish(ending.claim, ending.network.as_ref())
    }

    fn send_block(&mut self) -> io::Result<()> {
        let (block, first) = (mem::take(&mut self.block), self.sent);
        self.sent = u32::try_from(first as usize + block.len())
            .map_err(|_| io::Error::other("the derivation passes the step limit of 2^32 - 1"))?;
        self.words = 0;
        self.encoder.send(records::STEPS, Box::new(move || steps::encode(&block, first)))
    }
}
