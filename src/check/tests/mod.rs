//! The checker against naive definitions, against each way of being false, and against mutations.

mod agreement;
mod clauses;
mod depth;
mod derivations;
mod games;
mod logs;
mod mutations;
mod naive;
mod readers;
mod selections;
mod sets;
mod touch;

use std::fs;
use std::io::Cursor;
use std::path::Path;

use super::premise::Facts;
use super::{Error, Fault, Options, Report, check, derivation};
use crate::certificate::{
    Certificate, Claim, DerivationWriter, Ending, Level, LogWriter, Place, Step, Version, Witness,
    sortnetopt,
};
use crate::convert::{self, Item};
use crate::files::Input;
use crate::model::{Comparator, Measure, Network, Problem};

const MEMORY: u64 = 64 << 20;

fn open(bytes: impl Into<Vec<u8>>) -> Result<Certificate, Error> {
    let input = Input::new("test", Cursor::new(bytes.into())).decompressed(MEMORY).unwrap();
    Ok(Certificate::open(input, MEMORY)?)
}

fn try_check(bytes: impl Into<Vec<u8>>, strict: bool) -> Result<Report, Error> {
    open(bytes).map(|certificate| check(certificate, &Options { memory: MEMORY, strict }))
}

fn strictly(bytes: impl Into<Vec<u8>>) -> Report {
    try_check(bytes, true).unwrap()
}

/// Where and why a certificate is false.
#[track_caller]
fn refusal(bytes: impl Into<Vec<u8>>) -> (Place, Fault) {
    match strictly(bytes).verdict {
        Err(Error::False(place, fault)) => (place, fault),
        other => panic!("{other:?}"),
    }
}

/// Why a step does not follow from earlier ones, which are taken on trust. No file is involved.
fn fault_of(earlier: &[Step], step: &Step) -> Option<Fault> {
    let mut facts = Facts::new(Version::Three, step.rule.measure());
    earlier.iter().for_each(|step| facts.push(step));
    match derivation::check_batch(vec![Ok(vec![step.clone()])], &mut facts) {
        Ok(_) => None,
        Err(Error::False(_, fault)) => Some(fault),
        Err(other) => panic!("{other}"),
    }
}

/// A certificate of the checkout: its problem, its argument and its ending.
fn stored(path: &str) -> (Problem, Vec<Item>, Ending) {
    let bytes = fs::read(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).unwrap();
    let (certificate, mut items) = (open(bytes).unwrap(), Vec::new());
    let problem = certificate.problem.clone();
    let ending = convert::replay(certificate, MEMORY, &mut |item| {
        items.push(item);
        Ok(())
    });
    (problem, items, ending.unwrap())
}

/// Level 1 of sorting, where the comparator 0:1 subsumes every other.
fn first_level(channels: usize) -> Log {
    let witness = |Comparator { min, max }| {
        let others = (0..channels as u8).filter(|&channel| channel != min && channel != max);
        let targets: Vec<u8> = [min, max].into_iter().chain(others.rev()).collect();
        let permutation = crate::certificate::Permutation::from_targets(&targets).unwrap();
        Witness { subsumer: 0, permutation }
    };
    let witnesses: Vec<_> = super::set::comparators(channels).skip(1).map(witness).collect();
    let level = Level { generated: witnesses.len() as u32 + 1, kept: vec![0] };
    let levels = vec![(level, witnesses)];
    Log { problem: Problem::sorting(channels), levels, claim: Claim::AtLeast(2) }
}

fn comparators(pairs: &[(u8, u8)]) -> Vec<Comparator> {
    pairs.iter().map(|&(min, max)| Comparator { min, max }).collect()
}

/// A small problem, most often with runs or a prefix.
fn random_problem(rng: &mut fastrand::Rng) -> Problem {
    let channels = rng.usize(2..=4);
    let first = rng.usize(1..channels);
    let runs = if rng.bool() { vec![first, channels - first] } else { Vec::new() };
    let all: Vec<_> = super::set::comparators(channels).collect();
    let prefix = (0..rng.usize(..3)).map(|_| all[rng.usize(..all.len())]).collect();
    Problem { runs, prefix, ..Problem::sorting(channels) }
}

/// The same, with any cuts or none.
fn random_selection(rng: &mut fastrand::Rng) -> Problem {
    let mut problem = random_problem(rng);
    problem.cuts.retain(|_| rng.u8(..3) > 0);
    problem
}

/// A whole witness log by position.
#[derive(Clone)]
struct Log {
    problem: Problem,
    levels: Vec<(Level, Vec<Witness>)>,
    claim: Claim,
}

impl Log {
    fn of(problem: &Problem) -> Self {
        let mut levels: Vec<(Level, Vec<Witness>)> = Vec::new();
        let ending = convert::replay(open(naive::log(problem)).unwrap(), MEMORY, &mut |item| {
            match item {
                Item::Level(level) => levels.push((level, Vec::new())),
                Item::Witnesses(more) => levels.last_mut().unwrap().1.extend(more),
                Item::Steps(_) => panic!("steps in a log"),
            }
            Ok(())
        });
        Self { problem: problem.clone(), levels, claim: ending.unwrap().claim }
    }

    fn native(&self) -> Vec<u8> {
        let mut writer = LogWriter::new(Vec::new(), &self.problem).unwrap();
        for (level, witnesses) in &self.levels {
            writer.level(level).unwrap();
            writer.witnesses(witnesses).unwrap();
        }
        writer.finish(self.claim).unwrap()
    }
}

/// A whole derivation.
#[derive(Clone)]
struct Derivation {
    problem: Problem,
    steps: Vec<Step>,
    ending: Ending,
}

impl Derivation {
    /// It proves the optimum, and has the network that the log finds.
    fn of(problem: &Problem) -> Self {
        Self::by_rules_of(Version::for_problem(problem), problem)
    }

    /// It claims the bound of the last step.
    fn ending_with(problem: Problem, steps: Vec<Step>) -> Self {
        let claim = Claim::AtLeast(steps.last().map_or(0, |step| step.bound.into()));
        Self { problem, steps, ending: Ending { claim, network: None } }
    }

    fn stored(path: &str) -> Self {
        let (problem, items, ending) = stored(path);
        let steps = items.into_iter().flat_map(|item| match item {
            Item::Steps(steps) => steps,
            _ => panic!("a level in a derivation"),
        });
        Self { problem, steps: steps.collect(), ending }
    }

    fn by_rules_of(version: Version, problem: &Problem) -> Self {
        let network: Network = strictly(naive::log(problem)).network.unwrap();
        let claim = Claim::Optimal(network.comparators.len() as u32);
        let ending = Ending { claim, network: Some(network) };
        let steps = naive::Prover::derivation(problem, version);
        Self { problem: problem.clone(), steps, ending }
    }

    fn native(&self) -> Vec<u8> {
        self.native_in(self.steps.iter().map(Version::for_step).max().unwrap_or(Version::One))
    }

    fn native_in(&self, version: Version) -> Vec<u8> {
        self.written(DerivationWriter::with_version(Vec::new(), &self.problem, version).unwrap())
    }

    /// As a file whose steps and claim count layers.
    fn about_depth(&self) -> Vec<u8> {
        self.written(DerivationWriter::of_depth(Vec::new(), &self.problem).unwrap())
    }

    fn written(&self, mut writer: DerivationWriter<Vec<u8>>) -> Vec<u8> {
        self.steps.iter().for_each(|step| writer.push(step.clone()).unwrap());
        writer.finish_as(&self.ending).unwrap()
    }

    fn sortnetopt(&self) -> Vec<u8> {
        let (mut table, mut steps, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
        for step in &self.steps {
            let start = steps.len();
            sortnetopt::encode(step, &mut steps);
            lengths.push((steps.len() - start) as u16);
        }
        sortnetopt::write_table(&mut table, &lengths).unwrap();
        [table, steps].concat()
    }
}
