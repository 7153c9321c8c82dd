//! A certificate as the bytes that the extracted program's oracles read.
//!
//! Integers are little-endian, and a list is a `u32` count followed by its items.
//!
//! | part | bytes |
//! | --- | --- |
//! | header | [`GREETING`], `u8` 0 for a log or 1, `u8` channels, list of `u8` runs, the prefix |
//! | network | list of two `u8` |
//! | level | `u32` candidates, list of `u32` kept positions, a witness for *every* candidate |
//! | witness | `u32` index among the kept, `u64` code of [`exchanges`] |
//! | step | `u8` rule, width and bound, the set in at least 128 bits, list of premises |
//! | premise | `u32` step, `u64` code with the flags [`NEGATED`] and [`TRIVIAL`] |
//! | end of steps | `u8` 3 and the network, or `u8` 4 |
//!
//! The stream is private to the two programs, which are built together.

use std::{io, mem};

use super::exchanges;
use super::program::Sink;
use crate::certificate::{
    Certificate, Ending, Kind, Level, MAX_CHANNELS, Place, Premise, Rule, Step, Witness,
};
use crate::check::{self, Budget, Fault, Skipped};
use crate::convert::{self, Item};
use crate::network::Comparator;
use crate::problem::Problem;

const GREETING: &[u8] = b"snsearch oracle 1\n";
const NEGATED: u64 = 1 << 60;
const TRIVIAL: u64 = 1 << 61;

/// No rule has more goals. One premise more is enough to get a step refused.
const MAX_GOALS: usize = MAX_CHANNELS * (MAX_CHANNELS - 1) / 2;

/// What the program holds beside the set for each step and each kept network, garbage included.
const STEP_BYTES: u64 = 128;
const NETWORK_BYTES: u64 = 200;

pub struct Stream {
    channels: usize,
    memory: u64,
    budget: Budget,
    /// What has not been sent yet.
    bytes: Vec<u8>,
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

impl Stream {
    pub fn new(kind: Kind, problem: &Problem, memory: u64) -> Self {
        let mut stream = Self {
            channels: problem.channels,
            memory,
            budget: Budget::new(memory),
            bytes: GREETING.to_vec(),
            length: 0,
            witnesses: 0,
            held: 0,
            level: Level { generated: 0, kept: Vec::new() },
            position: 0,
            kept: 0,
        };
        stream.bytes.extend([(kind == Kind::Derivation).into(), problem.channels as u8]);
        stream.count(problem.runs.len());
        stream.bytes.extend(problem.runs.iter().map(|&run| run as u8));
        stream.network(&problem.prefix);
        stream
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
        send(mem::take(&mut self.bytes))?;
        let (kind, mut fault) = (certificate.kind(), None);
        let replayed = convert::noting(certificate, self.memory, skipped, &mut |item| {
            fault = self.item(item).err();
            let room = Vec::with_capacity(self.bytes.len());
            send(mem::replace(&mut self.bytes, room))?;
            if fault.is_some() { Err(io::ErrorKind::InvalidData.into()) } else { Ok(()) }
        });
        let ending = fault.map_or(replayed, |fault| Err(fault.into()))?;
        match (kind, &ending.network) {
            (Kind::WitnessLog, _) => return Ok(self.end_level().map(|()| ending)?),
            (Kind::Derivation, None) => self.bytes.push(4),
            (Kind::Derivation, Some(network)) => {
                self.bytes.push(3);
                self.network(&network.comparators);
            }
        }
        send(mem::take(&mut self.bytes))?;
        Ok(ending)
    }

    fn item(&mut self, item: Item) -> Result<(), check::Error> {
        match item {
            Item::Level(level) => self.begin_level(level),
            Item::Witnesses(witnesses) => witnesses.iter().try_for_each(|w| self.witness(w)),
            Item::Steps(steps) => steps.iter().try_for_each(|step| self.step(step)),
        }
    }

    fn begin_level(&mut self, level: Level) -> Result<(), check::Error> {
        self.end_level()?;
        self.length += 1;
        // The garbage collector lets the levels before linger, so each network is counted twice.
        let held = 2 * level.kept.len() as u64 * (NETWORK_BYTES + bitmap_bytes(self.channels));
        let both = mem::replace(&mut self.held, held) + held;
        self.budget.admit(Place::Level(self.length as u32), "its networks", both)?;
        self.count(level.generated as usize);
        self.count(level.kept.len());
        self.bytes.extend(level.kept.iter().flat_map(|position| position.to_le_bytes()));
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
        self.reference(witness.subsumer, code);
        self.position += 1;
        self.witnesses += 1;
        self.kept_witnesses();
        Ok(())
    }

    /// Each kept candidate that comes next is subsumed by itself.
    fn kept_witnesses(&mut self) {
        while self.level.kept.get(self.kept) == Some(&self.position) {
            self.reference(self.kept as u32, 0);
            self.kept += 1;
            self.position += 1;
        }
    }

    fn step(&mut self, step: &Step) -> Result<(), check::Error> {
        let place = Place::Step(self.length);
        self.held += STEP_BYTES + bitmap_bytes(step.width.into());
        self.budget.admit(place, "the steps so far", self.held)?;
        self.bytes.extend([step.rule.code(), step.width, step.bound]);
        // A step that is left unfinished is never looked at.
        self.set(step).and_then(|()| self.premises(step)).map_err(|fault| fault.at(place))?;
        self.length += 1;
        self.witnesses += step.premises.len() as u64;
        Ok(())
    }

    fn set(&mut self, step: &Step) -> Result<(), Fault> {
        if let [word] = step.set[..] {
            // Copies fill the 7 channels of a leaf, so that the set does not depend on the others.
            let mut copies = u128::from(word);
            if copies >> (1 << step.width) != 0 {
                return Err(Fault::NotASet(step.width));
            }
            (step.width..7).for_each(|channel| copies |= copies << (1 << channel));
            self.bytes.extend(copies.to_le_bytes());
        } else {
            step.set.iter().for_each(|word| self.bytes.extend(word.to_le_bytes()));
        }
        Ok(())
    }

    fn premises(&mut self, step: &Step) -> Result<(), Fault> {
        let premises = &step.premises[..step.premises.len().min(MAX_GOALS + 1)];
        self.count(premises.len());
        // The program takes the rule for the minimum as that for the maximum on the negated set.
        let (width, minimum) = (step.goal_width(), step.rule == Rule::HUFFMAN_MIN);
        let others = if minimum { (1usize << step.width) - 1 } else { 0 };
        let has = |vector: usize| step.set[vector / 64] >> (vector % 64) & 1 == 1;
        let mut deleted =
            (0..step.width).filter(|c| step.rule != Rule::Successors && has(others ^ 1 << c));
        for premise in premises {
            let deleted = deleted.next();
            let &Premise::Step { step: earlier, complement, permutation } = premise else {
                self.reference(0, TRIVIAL);
                continue;
            };
            let targets = permutation.targets();
            let targets =
                deleted.map_or(targets, |c| exchanges::close_gap(targets, c, width as u8));
            let code =
                exchanges::code(targets, width).ok_or(Fault::PremiseNotPermutation(width))?;
            self.reference(earlier, if complement == minimum { code } else { code | NEGATED });
        }
        Ok(())
    }

    fn reference(&mut self, number: u32, code: u64) {
        self.bytes.extend(number.to_le_bytes());
        self.bytes.extend(code.to_le_bytes());
    }

    fn network(&mut self, comparators: &[Comparator]) {
        self.count(comparators.len());
        self.bytes.extend(comparators.iter().flat_map(|c| [c.min, c.max]));
    }

    fn count(&mut self, count: usize) {
        self.bytes.extend((count as u32).to_le_bytes());
    }
}

/// The program's tree for a set: 40 bytes for each leaf of 7 channels, and 24 for each node.
fn bitmap_bytes(width: usize) -> u64 {
    (64 << width.saturating_sub(7)) - 24
}
