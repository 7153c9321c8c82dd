//! What no reader hands out today, handed to the checker directly: it relies on none of them.

use super::*;
use crate::certificate::Rule;
use crate::check::{Budget, Networks, log};

fn fault<T>(result: Result<T, Error>) -> (Place, Fault) {
    match result.map(drop) {
        Err(Error::False(place, fault)) => (place, fault),
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_problem_must_be_valid() {
    let sorting = Problem::sorting(3);
    let files = [
        naive::log(&sorting).into(),
        Log::of(&sorting).native(),
        Derivation::of(&sorting).native(),
    ];
    for problem in [
        Problem::sorting(0),
        Problem::sorting(17),
        Problem { runs: vec![3, 0], ..sorting.clone() },
        Problem { runs: vec![2, 2], ..sorting.clone() },
        Problem { prefix: comparators(&[(1, 0)]), ..sorting.clone() },
        Problem { prefix: comparators(&[(0, 3)]), ..sorting.clone() },
        Problem { cuts: vec![2, 1], ..sorting.clone() },
        Problem { cuts: vec![1, 3], ..sorting.clone() },
    ] {
        for file in &files {
            let certificate = Certificate { problem: problem.clone(), ..open(&file[..]).unwrap() };
            let report = check(certificate, &Options { memory: MEMORY, strict: true });
            assert_eq!((report.lower, report.upper()), (0, None));
            assert!(matches!(fault(report.verdict), (Place::Header, Fault::BadProblem(_))));
        }
    }
}

#[test]
fn kept_positions_must_ascend_among_the_candidates() {
    let (start, budget) = (Networks::start(&Problem::sorting(3)), Budget::new(MEMORY));
    let candidates = start.candidates(budget).unwrap();
    let keep = |kept: &[u32]| candidates.keep(&Level { generated: 3, kept: kept.into() }, budget);
    assert_eq!(keep(&[0, 2]).unwrap().count(), 2);
    for kept in [&[0, 0, 0][..], &[1, 0], &[0, 3], &[0, 1, 2, 2], &[u32::MAX]] {
        assert_eq!(fault(keep(kept)), (Place::Level(1), Fault::KeptPositions(3)));
    }
}

#[test]
fn a_level_must_get_as_many_witnesses_as_it_and_its_blocks_say() {
    let (problem, budget) = (Problem::sorting(4), Budget::new(MEMORY));
    let (start, whole) = (Networks::start(&problem), Log::of(&problem));
    let (candidates, (level, witnesses)) = (start.candidates(budget).unwrap(), &whole.levels[0]);
    let kept = candidates.keep(level, budget).unwrap();
    // Blocks that hold the first witnesses of the level, by their true and their stated lengths.
    let given = |lengths: &[(usize, usize)]| {
        let mut blocks = lengths.iter().map(|&(length, said)| {
            let level = Level { generated: length as u32 + 1, kept: vec![0] };
            let log = Log { levels: vec![(level, witnesses[..length].into())], ..whole.clone() };
            let (_, mut reader) = open(log.native()).unwrap().into_log().unwrap();
            reader.next_level().unwrap();
            reader.next_block().unwrap().unwrap().miscounted(said)
        });
        log::check_witnesses(|| Ok(blocks.next()), level, &candidates, &kept, budget)
    };
    given(&[(5, 5)]).unwrap();
    for (lengths, expected) in [
        (&[(4, 5)][..], Fault::BlockLength { said: 5, found: 4 }),
        (&[(5, 4), (1, 1)], Fault::BlockLength { said: 4, found: 5 }),
        (&[(4, 4)], Fault::WitnessCount { removed: 5, witnesses: 4 }),
        (&[(5, 5), (1, 1)], Fault::WitnessCount { removed: 5, witnesses: 6 }),
        (&[], Fault::WitnessCount { removed: 5, witnesses: 0 }),
    ] {
        assert_eq!(fault(given(lengths)), (Place::Level(1), expected));
    }
}

#[test]
fn a_set_must_have_the_words_of_its_width() {
    for (width, words) in [(7, 1), (7, 3), (3, 0), (3, 2), (17, 1 << 11), (255, 1)] {
        let (set, premises) = (vec![0; words], Vec::new());
        let step = Step { width, bound: 0, set, rule: Rule::Successors, premises };
        assert_eq!(fault_of(&[], &step), Some(Fault::NotASet(width)));
    }
}

#[test]
fn the_network_takes_its_width_from_the_problem() {
    let mut wide = Derivation::of(&Problem::sorting(3));
    wide.problem = Problem::sorting(9);
    let certificate = Certificate { problem: Problem::sorting(3), ..open(wide.native()).unwrap() };
    let report = check(certificate, &Options { memory: MEMORY, strict: true });
    assert_eq!(report.network.unwrap().channels, 3);
}
