//! A certificate as the bytes that the extracted program's oracles read.
//!
//! Integers are little-endian, and a list is a `u32` count followed by its items.
//!
//! | part | bytes |
//! | --- | --- |
//! | header | [`GREETING`], `u8` kind, `u8` channels, the runs, the prefix, the cuts |
//! | kind | 0 for a log, 1 for a derivation, 2 for one about depth |
//! | runs, cuts | list of `u8` |
//! | network | list of two `u8` |
//! | level | `u32` candidates, list of `u32` kept positions, a witness for *every* candidate |
//! | witness | `u32` index among the kept, `u64` code of [`exchanges`] |
//! | step | see [`steps`], and for what follows a clauses step [`refutation`] |
//! | end of steps | `u8` 254 and the network, or `u8` 255 |
//!
//! The stream is private to the two programs, which are built together.

use std::{io, mem};

use super::program::Sink;
use super::wire::Wire;
use super::{exchanges, refutation, steps};
use crate::certificate::{Certificate, Ending, Kind, Level, Place, Rule, Step, Version, Witness};
use crate::check::{self, Budget, Fault, Skipped};
use crate::convert::{self, Item};
use crate::model::{Measure, Problem};

const GREETING: &[u8] = b"snsearch oracle 4\n";

/// What the program holds beside the set for each kept network: a record, and a cell in three lists.
const NETWORK_BYTES: u64 = 96;

pub struct Stream {
    channels: usize,
    version: Version,
    memory: u64,
    budget: Budget,
    wire: Wire,
    /// The levels or steps so far, and their witnesses or premises.
    length: u64,
    witnesses: u64,
    /// What the program holds for all steps so far, or for the current level.
    held: u64,
    level: Level,
    /// How many of the level's candidates have their witness, and how many of those are kept.
    position: u32,
    kept: usize,
}

pub fn header(kind: Kind, measure: Measure, problem: &Problem) -> Wire {
    let mut wire: Wire = Wire::default();
    let kind: u8 = if measure == Measure::Depth { 2 } else { (kind == Kind::Derivation).into() };
    wire.bytes(GREETING);
    wire.bytes(&[kind, problem.channels as u8]);
    wire.channels(&problem.runs);
    wire.network(&problem.prefix);
    wire.channels(&problem.cuts);
    wire
}

impl Stream {
    pub fn new(certificate: &Certificate, memory: u64) -> Self {
        let problem: &Problem = &certificate.problem;
        Self {
            channels: problem.channels,
            version: certificate.version(),
            memory,
            budget: Budget::new(memory),
            wire: header(certificate.kind(), certificate.measure, problem),
            length: 0,
            witnesses: 0,
            held: 0,
            level: Level { generated: 0, kept: Vec::new() },
            position: 0,
            kept: 0,
        }
    }

    pub fn length(&self) -> u64 {
        self.length
    }

    pub fn witnesses(&self) -> u64 {
        self.witnesses
    }

    /// Sends the certificate, up to the first thing in it that cannot be read or put into bytes.
    pub fn feed(
        &mut self,
        certificate: Certificate,
        skipped: &mut Skipped,
        send: Sink,
    ) -> Result<Ending, convert::Error> {
        send(self.wire.take())?;
        let (kind, mut fault) = (certificate.kind(), None);
        let replayed = convert::noting(certificate, self.memory, skipped, &mut |item| {
            fault = self.item(item, send).err();
            send(self.wire.take())?;
            if fault.is_some() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
        });
        let ending = fault.map_or(replayed, Err)?;
        match (kind, &ending.network) {
            (Kind::WitnessLog, _) => return Ok(self.end_level().map(|()| ending)?),
            (Kind::Derivation, None) => self.wire.bytes(&[255]),
            (Kind::Derivation, Some(network)) => {
                self.wire.bytes(&[254]);
                self.wire.network(&network.comparators);
            }
        }
        send(self.wire.take())?;
        Ok(ending)
    }

    fn item(&mut self, item: Item, send: Sink) -> Result<(), convert::Error> {
        match item {
            Item::Level(level) => Ok(self.begin_level(level)?),
            Item::Witnesses(witnesses) => Ok(witnesses.iter().try_for_each(|w| self.witness(w))?),
            Item::Steps(steps) => steps.iter().try_for_each(|step| self.step(step, send)),
        }
    }

    fn begin_level(&mut self, level: Level) -> Result<(), check::Error> {
        self.end_level()?;
        self.length += 1;
        // The garbage collector lets the levels before linger, so each network counts three times.
        let each: u64 = NETWORK_BYTES + steps::stored_bytes(self.channels as u8);
        let held: u64 = 3 * level.kept.len() as u64 * each;
        let both = mem::replace(&mut self.held, held) + held;
        self.budget.admit(Place::Level(self.length as u32), "its networks", both)?;
        self.wire.count(level.generated as usize);
        self.wire.words(&level.kept);
        (self.level, self.position, self.kept) = (level, 0, 0);
        self.kept_witnesses();
        Ok(())
    }

    fn end_level(&self) -> Result<(), check::Error> {
        if self.position == self.level.generated {
            return Ok(());
        }
        let (removed, witnesses) = (self.level.removed(), self.position as usize - self.kept);
        Err(Fault::WitnessCount { removed, witnesses }.at(Place::Level(self.length as u32)))
    }

    fn witness(&mut self, witness: &Witness) -> Result<(), check::Error> {
        let place = Place::Candidate { level: self.length as u32, position: self.position };
        let code = exchanges::code(witness.permutation.targets(), self.channels)
            .ok_or_else(|| Fault::NotPermutation(self.channels).at(place))?;
        self.wire.reference(witness.subsumer, code);
        self.position += 1;
        self.witnesses += 1;
        self.kept_witnesses();
        Ok(())
    }

    /// Each kept candidate that comes next is subsumed by itself.
    fn kept_witnesses(&mut self) {
        while self.level.kept.get(self.kept) == Some(&self.position) {
            self.wire.reference(self.kept as u32, 0);
            self.kept += 1;
            self.position += 1;
        }
    }

    fn step(&mut self, step: &Step, send: Sink) -> Result<(), convert::Error> {
        let place = Place::Step(self.length);
        self.held += steps::stored_bytes(step.width);
        let passing: u64 = steps::passing_bytes(step, place)?;
        self.budget.admit(place, "the steps so far", self.held + passing)?;
        // A step that is left unfinished is never looked at.
        steps::put(&mut self.wire, step, self.version).map_err(|fault| fault.at(place))?;
        if let Rule::Clauses(lemmas) = &step.rule {
            refutation::send(&mut self.wire, (step, lemmas), place, send)?;
        }
        self.length += 1;
        self.witnesses += step.premises.len() as u64;
        Ok(self.wire.send_if_full(send)?)
    }
}
