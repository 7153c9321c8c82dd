//! This checker beside the one extracted from Coq: on true certificates and on seeded mutations of
//! them, both give the same verdict. The tests need that program, so `make verified` runs them.

mod depth;
mod games;
mod selections;
mod touch;

use fastrand::Rng;

use super::mutations::{BINARY, exchange_two, forge, mutate, mutate_step};
use super::*;
use crate::certificate::{Permutation, Premise, Rule};
use crate::verified::{self, Program};

/// Gives files to both checkers, and counts the verdicts.
struct Panel {
    program: Program,
    proven: usize,
    refused: usize,
}

impl Panel {
    fn new() -> Self {
        Self { program: Program::find().unwrap(), proven: 0, refused: 0 }
    }

    /// Whether both prove the file. `None` if not even its header can be read.
    fn sees(&mut self, bytes: &[u8], strict: bool) -> Option<bool> {
        let options = Options { memory: MEMORY, strict };
        let plain = check(open(bytes).ok()?, &options);
        let extracted = verified::check(&self.program, open(bytes).ok()?, &options).unwrap();
        let findings = |report: &Report| {
            let counts = (report.length, report.witnesses, report.skipped.count);
            (report.claim, report.lower, report.network.clone(), counts)
        };
        let agree = match (&plain.verdict, &extracted.verdict) {
            (Ok(()), Ok(())) => findings(&plain) == findings(&extracted),
            (Err(Error::False(one @ Place::Step(_), _)), Err(Error::False(other, _))) => {
                one == other
            }
            (Err(one), Err(other)) => one.is_refusal() == other.is_refusal(),
            _ => false,
        };
        assert!(agree, "{plain:?}\n{extracted:?}");
        *(if plain.verdict.is_ok() { &mut self.proven } else { &mut self.refused }) += 1;
        Some(plain.verdict.is_ok())
    }

    fn proves(&mut self, bytes: &[u8]) -> bool {
        self.sees(bytes, false).expect("the header is whole")
    }

    /// The mutations must have reached both verdicts, or they showed little.
    fn saw_both(&self) {
        assert!(self.proven >= 5 && self.refused >= 50, "{} and {}", self.proven, self.refused);
    }
}

fn mutate_level((level, witnesses): &mut (Level, Vec<Witness>), channels: usize, rng: &mut Rng) {
    let (at, kept) = (rng.usize(..witnesses.len().max(1)), level.kept.len());
    match (rng.u8(..8), witnesses.get_mut(at)) {
        (0..3, Some(witness)) => exchange_two(&mut witness.permutation, channels, rng),
        (3..5, Some(witness)) => witness.subsumer = rng.u32(..kept as u32),
        (5, Some(&mut witness)) => {
            level.generated += 1;
            witnesses.push(witness);
        }
        _ => {
            // The next candidate stays in place of a kept one.
            let index = rng.usize(..kept);
            let next = level.kept.get(index + 1).unwrap_or(&level.generated);
            level.kept[index] = (level.kept[index] + 1).min(next - 1);
        }
    }
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_mutated_fields_of_small_problems() {
    let (mut rng, mut panel) = (Rng::with_seed(11), Panel::new());
    for draw in [random_problem, random_selection].into_iter().cycle().take(30) {
        let problem = draw(&mut rng);
        let (log, derivation) = (Log::of(&problem), Derivation::of(&problem));
        assert!(panel.proves(&log.native()) && panel.proves(&derivation.native()));
        for _ in 0..20 {
            let (mut log, mut derivation) = (log.clone(), derivation.clone());
            if let Some(level) = rng.choice(&mut log.levels) {
                mutate_level(level, problem.channels, &mut rng);
                panel.proves(&log.native());
            }
            if let Some((number, step)) = rng.choice(derivation.steps.iter_mut().enumerate()) {
                mutate_step(step, number as u32, &mut rng);
                panel.proves(&derivation.native());
            }
        }
    }
    panel.saw_both();
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_mutated_bytes_of_every_format() {
    let (mut rng, mut panel) = (Rng::with_seed(12), Panel::new());
    let problem = Problem::sorting(4);
    let (text, derivation) = (naive::log(&problem), Derivation::of(&problem));
    let (natives, foreign) =
        ([Log::of(&problem).native(), derivation.native()], derivation.sortnetopt());
    for _ in 0..300 {
        let (mut text, mut foreign) = (text.clone().into_bytes(), foreign.clone());
        mutate(&mut text, b"0123:,| \n#", &mut rng);
        mutate(&mut foreign, BINARY, &mut rng);
        for bytes in [text, foreign, forge(&natives[0], &mut rng), forge(&natives[1], &mut rng)] {
            panel.sees(&bytes, rng.bool());
        }
    }
    panel.saw_both();
}

/// The extracted checker has code of its own for each width from 7 to 9, and trees above that.
#[test]
#[ignore = "needs the extracted checker"]
fn on_mutations_of_the_first_level_on_any_width() {
    let (mut rng, mut panel) = (Rng::with_seed(15), Panel::new());
    for channels in 6..=11 {
        assert!(panel.proves(&first_level(channels).native()));
        for _ in 0..20 {
            let mut log = first_level(channels);
            mutate_level(&mut log.levels[0], channels, &mut rng);
            panel.proves(&log.native());
        }
    }
    panel.saw_both();
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_mutations_of_a_wide_log() {
    let (mut rng, mut panel) = (Rng::with_seed(13), Panel::new());
    let (problem, items, _) = stored("certs/n8.cert");
    let mut whole = Log { problem, levels: Vec::new(), claim: Claim::AtLeast(6) };
    for item in items {
        match item {
            Item::Level(_) if whole.levels.len() == 5 => break,
            Item::Level(level) => whole.levels.push((level, Vec::new())),
            Item::Witnesses(more) => whole.levels.last_mut().unwrap().1.extend(more),
            Item::Steps(_) => panic!("steps in a log"),
        }
    }
    for _ in 0..200 {
        let mut log = whole.clone();
        mutate_level(rng.choice(&mut log.levels).unwrap(), 8, &mut rng);
        panel.proves(&log.native());
    }
    panel.saw_both();
}

#[test]
#[ignore = "needs the extracted checker"]
fn on_mutations_of_a_wide_derivation() {
    let (mut rng, mut panel) = (Rng::with_seed(14), Panel::new());
    let Derivation { problem, steps, ending } = Derivation::stored("certs/n9.cert");
    for width in (6..=9).cycle().take(120) {
        // In sortnetopt's format any step may be the last, and it gives the claim.
        let numbers: Vec<_> = (0..steps.len()).filter(|&k| steps[k].width == width).collect();
        let number = rng.choice(numbers).unwrap();
        let mut steps = steps[..=number].to_vec();
        mutate_step(&mut steps[number], number as u32, &mut rng);
        let derivation = Derivation { problem: problem.clone(), steps, ending: ending.clone() };
        panel.proves(&derivation.sortnetopt());
    }
    panel.saw_both();
}

#[test]
#[ignore = "needs the extracted checker"]
fn both_refuse_an_altered_problem_claim_or_network() {
    let mut panel = Panel::new();
    let problem =
        Problem { runs: vec![2, 1, 2], prefix: comparators(&[(0, 2)]), ..Problem::sorting(5) };
    let (log, derivation) = (Log::of(&problem), Derivation::of(&problem));
    assert!(panel.proves(&log.native()) && panel.proves(&derivation.native()));
    for problem in [
        Problem::sorting(5),
        Problem { runs: vec![2, 3], ..problem.clone() },
        Problem { runs: Vec::new(), ..problem.clone() },
        Problem { prefix: Vec::new(), ..problem.clone() },
        Problem { prefix: comparators(&[(0, 2), (1, 4)]), ..problem.clone() },
        Problem { channels: 6, runs: vec![2, 1, 3], ..problem.clone() },
    ] {
        assert!(!panel.proves(&Log { problem: problem.clone(), ..log.clone() }.native()));
        assert!(!panel.proves(&Derivation { problem, ..derivation.clone() }.native()));
    }
    let size = log.claim.lower();
    for claim in [Claim::Optimal(size - 1), Claim::Optimal(size + 1), Claim::AtLeast(size + 1)] {
        assert!(!panel.proves(&Log { claim, ..log.clone() }.native()));
        let ending = Ending { claim, ..derivation.ending.clone() };
        assert!(!panel.proves(&Derivation { ending, ..derivation.clone() }.native()));
    }
    // The network is optimal, so it cannot spare a comparator.
    for position in 0..size as usize {
        let mut derivation = derivation.clone();
        derivation.ending.claim = Claim::AtLeast(0);
        derivation.ending.network.as_mut().unwrap().comparators.remove(position);
        assert!(!panel.proves(&derivation.native()));
    }
}
