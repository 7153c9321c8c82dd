//! Seeded mutations. Whatever a file has become, nothing may panic, and every bound in the report
//! must be true of the problem that the report names.

use std::collections::HashMap;

use fastrand::Rng;

use super::*;
use crate::certificate::{Permutation, Premise, Rule};

/// Knows the true answer to each small problem, and counts the verdicts.
#[derive(Default)]
struct Judge {
    answers: HashMap<String, u32>,
    proven: usize,
    refused: usize,
}

impl Judge {
    /// Whether the file is proven.
    fn sees(&mut self, bytes: Vec<u8>) -> bool {
        let report = try_check(bytes, false).ok();
        let proven = report.as_ref().is_some_and(|report| report.verdict.is_ok());
        *(if proven { &mut self.proven } else { &mut self.refused }) += 1;
        let Some(report) = report else { return false };
        let problem = &report.problem;
        if problem.channels > 5 {
            // Too wide for brute force, and far more than these small files can settle.
            assert!(report.lower < 12 && report.network.is_none(), "{report:?}");
            return proven;
        }
        let answer = self.answers.entry(problem.to_string());
        let answer =
            *answer.or_insert_with(|| naive::fewest(problem.channels, &naive::inputs(problem)));
        assert!(report.lower <= answer, "{report:?}");
        assert!(report.upper().is_none_or(|upper| upper >= answer as usize), "{report:?}");
        match report.claim.filter(|_| proven) {
            Some(Claim::Optimal(size)) => assert_eq!(size, answer, "{report:?}"),
            Some(Claim::AtLeast(size)) => assert!(size <= answer, "{report:?}"),
            None => assert!(!proven),
        }
        proven
    }

    /// The mutations must have reached both verdicts, or they showed little.
    fn saw_both(&self) {
        assert!(self.proven > 10 && self.refused > 500, "{} and {}", self.proven, self.refused);
    }
}

fn problems() -> [Problem; 4] {
    let prefix = comparators(&[(0, 2)]);
    let finish = Problem { runs: vec![2, 1, 2], prefix, ..Problem::sorting(5) };
    let median = Problem { cuts: vec![2, 3], ..finish.clone() };
    [Problem::sorting(4), finish, Problem { cuts: vec![2], ..Problem::sorting(4) }, median]
}

pub fn mutate(bytes: &mut Vec<u8>, alphabet: &[u8], rng: &mut Rng) {
    for _ in 0..rng.usize(1..=2) {
        if bytes.is_empty() {
            return;
        }
        let (at, byte) = (rng.usize(..bytes.len()), alphabet[rng.usize(..alphabet.len())]);
        let end = bytes.len().min(at + rng.usize(1..40));
        match rng.u8(..12) {
            0 => bytes.truncate(at),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            3 => bytes.insert(at, byte),
            4..8 => bytes[at] ^= 1 << rng.u8(..8),
            _ => bytes[at] = byte,
        }
    }
}

pub fn exchange_two(permutation: &mut Permutation, width: usize, rng: &mut Rng) {
    let mut targets = permutation.targets();
    targets.swap(rng.usize(..width.max(1)), rng.usize(..width.max(1)));
    *permutation = Permutation::from_targets(&targets).unwrap();
}

pub fn mutate_step(step: &mut Step, number: u32, rng: &mut Rng) {
    let (at, goal_width) = (rng.usize(..step.premises.len().max(1)), step.goal_width());
    let vector = rng.usize(..1 << step.width);
    match (rng.u8(..12), step.premises.get_mut(at)) {
        (0, _) => step.bound += 1,
        (1, _) => step.bound = step.bound.saturating_sub(1),
        (2..4, _) => step.set[vector / 64] ^= 1 << (vector % 64),
        (4, _) => match &mut step.rule {
            Rule::Forest { maximum, .. } => *maximum ^= true,
            Rule::Touch { channel, value } | Rule::Narrowing { channel, value } => {
                (*channel, *value) = (rng.u8(..=step.width), rng.bool());
            }
            _ => {}
        },
        (5, _) => step.premises.push(Premise::Trivial),
        (6, Some(_)) => drop(step.premises.remove(at)),
        (7, Some(Premise::Step { step, .. })) => *step = rng.u32(..=number),
        (8, Some(Premise::Step { complement, .. })) => *complement ^= true,
        (9..11, Some(Premise::Step { permutation, .. })) => {
            exchange_two(permutation, goal_width, rng);
        }
        (_, premise) => premise.into_iter().for_each(|premise| *premise = Premise::Trivial),
    }
}

pub const BINARY: &[u8] = &[0, 1, 2, 3, 4, 5, 16, 17, 127, 128, 255];

#[test]
fn mutated_text_logs() {
    let (mut rng, mut judge) = (Rng::with_seed(1), Judge::default());
    for problem in problems() {
        let log = naive::log(&problem);
        let size = strictly(&*log).lower;
        // Also from a claim that is one too high, and from a last level that is missing.
        let higher = log.replace(&format!("optimal {size}"), &format!("at-least {}", size + 1));
        let shorter = higher.split(&format!("level {size}")).next().unwrap();
        for log in [&*log, &higher, shorter].into_iter().cycle().take(800) {
            let mut bytes = log.as_bytes().to_vec();
            mutate(&mut bytes, b"0123450123459:,| \n\r#l[(\xff", &mut rng);
            judge.sees(bytes);
        }
    }
    judge.saw_both();
}

#[test]
fn any_damage_to_a_native_file_is_noticed() {
    let (mut rng, mut judge) = (Rng::with_seed(2), Judge::default());
    for file in [Log::of(&problems()[0]).native(), Derivation::of(&problems()[0]).native()] {
        assert!((0..file.len()).all(|length| !judge.sees(file[..length].to_vec())));
        let content = zstd::decode_all(&file[..]).unwrap();
        assert!(judge.sees(content.clone()));
        for _ in 0..500 {
            let (mut packed, mut plain) = (file.clone(), content.clone());
            mutate(&mut packed, BINARY, &mut rng);
            // zstd has a few bits that do not bear on the content.
            assert!(
                !judge.sees(packed.clone()) || zstd::decode_all(&packed[..]).unwrap() == content
            );
            mutate(&mut plain, BINARY, &mut rng);
            assert_eq!(judge.sees(plain.clone()), plain == content);
        }
    }
}

/// Changes one record of a native file, or their order, and makes the checksums fit.
pub fn forge(file: &[u8], rng: &mut Rng) -> Vec<u8> {
    let content = zstd::decode_all(file).unwrap();
    let (mut forged, mut rest, mut records) = (content[..9].to_vec(), &content[9..], Vec::new());
    while let [tag, a, b, c, d, after @ ..] = rest {
        let length = u32::from_le_bytes([*a, *b, *c, *d]) as usize;
        records.push((*tag, after[..length].to_vec()));
        rest = &after[length + 4..];
    }
    let (one, other) = (rng.usize(..records.len()), rng.usize(..records.len()));
    match rng.u8(..12) {
        0 => drop(records.remove(one)),
        1 => records.insert(other, records[one].clone()),
        2 => records.swap(one, other),
        _ => mutate(&mut records[one].1, BINARY, rng),
    }
    let mut checksum = crc32fast::Hasher::new();
    for (tag, payload) in records {
        let record = [&[tag][..], &(payload.len() as u32).to_le_bytes(), &payload].concat();
        checksum.update(&record);
        forged.extend(record.into_iter().chain(checksum.clone().finalize().to_le_bytes()));
    }
    forged
}

#[test]
fn forged_native_files() {
    let (mut rng, mut judge) = (Rng::with_seed(3), Judge::default());
    for problem in problems() {
        for file in [Log::of(&problem).native(), Derivation::of(&problem).native()] {
            (0..800).for_each(|_| _ = judge.sees(forge(&file, &mut rng)));
        }
    }
    let touching = Derivation::by_rules_of(Version::Three, &problems()[2]).native();
    (0..800).for_each(|_| _ = judge.sees(forge(&touching, &mut rng)));
    let games = Derivation::by_games(5).native();
    (0..1500).for_each(|_| _ = judge.sees(forge(&games, &mut rng)));
    judge.saw_both();
}

#[test]
fn mutated_sortnetopt_files() {
    let (mut rng, mut judge) = (Rng::with_seed(4), Judge::default());
    let mut derivation = Derivation::of(&problems()[0]);
    for _ in 0..2 {
        let file = derivation.sortnetopt();
        for _ in 0..2000 {
            let mut bytes = file.clone();
            mutate(&mut bytes, BINARY, &mut rng);
            judge.sees(bytes);
        }
        derivation.steps.last_mut().unwrap().bound += 1;
    }
    judge.saw_both();
}

fn mutate_field(step: &mut Step, steps: u32, version: Version, rng: &mut Rng) {
    let (field, at) = (rng.u8(..11), rng.usize(..step.premises.len().max(1)));
    let goal_width = step.goal_width();
    match (field, step.premises.get_mut(at)) {
        (0, _) => step.bound += 1,
        (1, _) => step.bound = step.bound.saturating_sub(1).max(1),
        (2, _) => step.set[0] ^= 1 << rng.u8(..1 << step.width),
        (3, _) if version == Version::Three && rng.bool() => {
            step.rule = Rule::Touch { channel: rng.u8(..=step.width), value: rng.bool() };
        }
        (3, _) if version >= Version::Two && rng.bool() => {
            step.rule = Rule::Forest { maximum: rng.bool(), trees: rng.u8(..6) };
        }
        (3, _) => {
            step.rule =
                rng.choice([Rule::HUFFMAN_MAX, Rule::HUFFMAN_MIN, Rule::Successors]).unwrap()
        }
        (4, _) => step.width = (step.width + 1).min(5),
        (5, _) => step.premises.push(Premise::Trivial),
        (6, Some(_)) => drop(step.premises.remove(at)),
        (7, Some(Premise::Step { step, .. })) => *step = rng.u32(..=steps),
        (8, Some(Premise::Step { complement, .. })) => *complement ^= true,
        (9, Some(Premise::Step { permutation, .. })) => {
            let targets = rng.choice(naive::permutations(goal_width)).unwrap();
            *permutation = Permutation::from_targets(&targets).unwrap();
        }
        (_, premise) => premise.into_iter().for_each(|premise| *premise = Premise::Trivial),
    }
    // A narrower goal has no room for the old permutations.
    for premise in step.premises.iter_mut().filter(|_| field == 3) {
        if let Premise::Step { permutation, .. } = premise {
            *permutation = Permutation::IDENTITY;
        }
    }
}

#[test]
fn each_field_of_a_step_mutated_gets_the_naive_verdict() {
    let (mut rng, mut judge) = (Rng::with_seed(5), Judge::default());
    let earliest = problems().map(|problem| (Version::for_problem(&problem), problem));
    for (version, problem) in earliest.into_iter().chain([(Version::Three, problems()[2].clone())])
    {
        let mut whole = Derivation::by_rules_of(version, &problem);
        whole.ending = Ending { claim: Claim::AtLeast(0), network: None };
        for _ in 0..400 {
            let mut derivation = whole.clone();
            let (count, steps) = (whole.steps.len(), &mut derivation.steps);
            mutate_field(&mut steps[rng.usize(..count)], count as u32, version, &mut rng);
            let follows =
                |k| naive::given(&steps[..k], &steps[k], version) >= Some(steps[k].bound.into());
            let valid = (0..count).all(follows);
            let last = &steps[count - 1];
            let concludes = usize::from(last.width) == problem.channels
                && naive::vectors(&last.set).is_subset(&naive::inputs(&problem));
            assert_eq!(judge.sees(derivation.native()), valid && concludes);
            if version == Version::One {
                assert_eq!(judge.sees(derivation.sortnetopt()), valid);
            }
        }
    }
    judge.saw_both();
}
