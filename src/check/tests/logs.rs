use super::*;
use crate::certificate::{Permutation, ReadError};

/// A log for 3 channels with these lines, from line 5, as its first level.
fn three(claim: &str, lines: &str) -> String {
    format!(
        "snsearch witness-log 1\nchannels 3\nclaim {claim}\nlevel 1\n{lines}\nlevel 2\nlevel 3\n"
    )
}

#[test]
fn logs_prove_what_brute_force_finds() {
    let mut rng = fastrand::Rng::with_seed(1);
    for problem in (1..=4).map(Problem::sorting).chain((0..100).map(|_| random_selection(&mut rng)))
    {
        let (channels, inputs) = (problem.channels, naive::inputs(&problem));
        for report in [strictly(naive::log(&problem)), strictly(Log::of(&problem).native())] {
            report.verdict.unwrap();
            assert_eq!(
                (&report.problem, report.lower),
                (&problem, naive::fewest(channels, &inputs))
            );
            let network = report.network.unwrap().comparators;
            assert_eq!(network.len(), report.lower as usize);
            assert!(naive::is_sorted(channels, &naive::run(&inputs, &network)));
        }
    }
}

#[test]
fn each_false_witness_is_skipped_or_under_strict_refused() {
    let holds = "0:1 | 0:2 | 0 2 1";
    for (line, fault) in [
        ("0:1 | 0:1 | 0 1 2", Fault::SameNetwork),
        ("0:1,0:2 | 1:2 | 1 2 0", Fault::NoCandidate("first")),
        ("1:0 | 1:2 | 2 1 0", Fault::NoCandidate("first")),
        ("[] | 1:2 | 0 1 2", Fault::NoCandidate("first")),
        ("0:1 | 1:3 | 1 2 0", Fault::NoCandidate("second")),
        ("0:1 | 1:258 | 1 2 0", Fault::NoCandidate("second")),
        ("0:1 | 1:2 | 1 2 2", Fault::NotPermutation(3)),
        ("0:1 | 1:2 | 1 2 3", Fault::NotPermutation(3)),
        ("0:1 | 1:2 | 1 0", Fault::NotPermutation(3)),
        ("0:1 | 1:2 | 1 2 0 3", Fault::NotPermutation(3)),
        ("0:1 | 1:2 | 0 1 2", Fault::NotSubsumed("010".into())),
        // The inverse of the permutation that holds.
        ("0:1 | 1:2 | 2 0 1", Fault::NotSubsumed("010".into())),
        ("0:2 | 0:1 | 0 2 1", Fault::AlreadyRemoved("first")),
        (holds, Fault::AlreadyRemoved("second")),
    ] {
        let log = three("optimal 3", &format!("{holds}\n{line}\n{line}"));
        assert_eq!(refusal(&*log), (Place::Line(6), fault.clone()), "{line}");
        let report = try_check(log, false).unwrap();
        report.verdict.unwrap();
        assert_eq!((report.witnesses, report.skipped.count), (1, 2));
        assert_eq!(report.skipped.first, Some((6, fault)));
    }
}

#[test]
fn a_comparator_that_changes_nothing_makes_no_candidate() {
    let log = three("optimal 3", "").replace("level 3", "0:1,0:2 | 0:1,0:1 | 0 1 2\nlevel 3");
    assert_eq!(refusal(log), (Place::Line(7), Fault::NoCandidate("second")));
}

#[test]
fn each_false_claim_is_refused_with_what_is_proven() {
    use Claim::{AtLeast, Optimal};
    for (claim, levels, lower, fault) in [
        (Optimal(2), 3, 3, Fault::NoNetwork { claim: Optimal(2) }),
        (Optimal(4), 3, 3, Fault::SmallerNetwork { claim: Optimal(4), upper: 3 }),
        (AtLeast(4), 3, 3, Fault::SmallerNetwork { claim: AtLeast(4), upper: 3 }),
        (Optimal(3), 2, 3, Fault::NoNetwork { claim: Optimal(3) }),
        (AtLeast(3), 1, 2, Fault::LowerBoundShort { claim: AtLeast(3), lower: 2 }),
        (AtLeast(2), 0, 1, Fault::LowerBoundShort { claim: AtLeast(2), lower: 1 }),
    ] {
        let text = three(&claim.to_string(), "");
        let text = text.split(&format!("level {}", levels + 1)).next().unwrap();
        let mut log = Log { claim, ..Log::of(&Problem::sorting(3)) };
        log.levels.truncate(levels);
        for bytes in [text.into(), log.native()] {
            assert_eq!(strictly(bytes.clone()).lower, lower);
            assert_eq!(refusal(bytes), (Place::Claim, fault.clone()));
        }
    }
}

#[test]
fn at_least_k_needs_one_level_fewer() {
    let report = strictly(three("at-least 3", "").replace("level 3\n", ""));
    assert_eq!((report.verdict.is_ok(), report.lower, report.upper()), (true, 3, None));
}

#[test]
fn a_log_ends_with_its_sorting_network() {
    assert_eq!(refusal(three("at-least 5", "") + "level 4"), (Place::Level(4), Fault::PastTheEnd));
}

#[test]
fn each_fault_of_a_native_level_is_refused() {
    let whole = Log::of(&Problem::sorting(4));
    let altered = |alter: &dyn Fn(&mut Level, &mut Vec<Witness>)| {
        let mut log = whole.clone();
        let (level, witnesses) = &mut log.levels[1];
        alter(level, witnesses);
        assert_eq!(strictly(log.native()).lower, 2);
        refusal(log.native())
    };
    let position = whole.levels[1].0.removed_positions(0).next().unwrap();
    let place = Place::Candidate { level: 2, position };

    let fault = Fault::NoSubsumer { named: 3, kept: 3 };
    assert_eq!(altered(&|_, witnesses| witnesses[0].subsumer = 3), (place, fault));
    let found = altered(&|_, witnesses| witnesses[0].permutation = Permutation::IDENTITY);
    assert!(matches!(found, (at, Fault::NotSubsumed(_)) if at == place), "{found:?}");
    let found = altered(&|level, witnesses| {
        level.generated += 1;
        witnesses.push(witnesses[0]);
    });
    assert_eq!(found, (Place::Level(2), Fault::CandidateCount { said: 6, found: 5 }));
    // A level cannot hide a candidate, nor keep none.
    let found = altered(&|level, witnesses| {
        *level = Level { generated: 4, kept: vec![0, 1, 2, 3] };
        witnesses.clear();
    });
    assert_eq!(found, (Place::Level(2), Fault::CandidateCount { said: 4, found: 5 }));
    let found = altered(&|level, witnesses| {
        level.kept.clear();
        witnesses.resize(5, witnesses[0]);
    });
    assert_eq!(found.1, Fault::NoSubsumer { named: 0, kept: 0 });
}

#[test]
fn a_false_witness_is_refused_at_its_place_on_any_width() {
    for channels in 3..=11 {
        let log = first_level(channels);
        assert!(strictly(log.native()).verdict.is_ok());
        for (index, position) in (0..log.levels[0].1.len()).zip(1..) {
            let mut log = log.clone();
            log.levels[0].1[index].permutation = Permutation::IDENTITY;
            let (place, fault) = refusal(log.native());
            assert_eq!(place, Place::Candidate { level: 1, position });
            assert!(matches!(fault, Fault::NotSubsumed(_)));
        }
    }
}

#[test]
fn a_log_for_one_problem_proves_nothing_false_about_another() {
    let merge = Problem { runs: vec![2, 2], ..Problem::sorting(4) };
    let finish = Problem { prefix: comparators(&[(0, 1)]), ..Problem::sorting(4) };
    let problems = [Problem::sorting(4), merge, finish];
    for (own, other) in [(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)] {
        let log = Log { problem: problems[other].clone(), ..Log::of(&problems[own]) };
        assert!(strictly(log.native()).verdict.unwrap_err().is_refusal());
    }
    let text = naive::log(&problems[1]).replace("runs 2,2\n", "");
    let report = try_check(text, false).unwrap();
    assert!(matches!(report.verdict, Err(Error::False(_, Fault::NoNetwork { .. }))));
}

#[test]
fn a_malformed_text_log_is_refused_at_its_line() {
    let log = three("optimal 3", "0:1 | 0:2 | 0 2 1");
    for (from, to, message) in [
        ("level 2", "level 3", "line 6: expected `level 2` at \"level 3\""),
        ("level 1\n", "", "line 4: expected `channels`, `runs`, `prefix`, `cuts`, `claim` or"),
        ("| 0 2 1", "", "line 5: the line is cut short: expected `|` and a permutation"),
        ("channels 3", "channels 3\nchannels 4", "line 3: this is the second `channels` line"),
        ("channels 3", "channels 0", "header: 0 channels"),
        ("channels 3", "", "header: it has no `channels` line"),
        ("optimal 3", "optimal -3", "line 3: expected a number"),
        ("optimal 3", "best 3", "line 3: expected `optimal K` or `at-least K`"),
        ("claim", "runs 1,1\nclaim", "header: the runs must be positive and add up to 3"),
        ("claim", "cuts 2,1\nclaim", "header: the cuts must ascend"),
        ("claim", "cuts 1,257\nclaim", "header: the cuts must ascend"),
        ("claim", "cuts 0\nclaim", "header: the cuts must ascend"),
        ("claim", "cuts\nclaim", "line 3: the line is cut short: expected a number"),
        ("claim", "cuts 1..2\nclaim", "line 3: expected the end of the line"),
        ("claim", "cuts none\ncuts 1\nclaim", "line 4: this is the second `cuts` line"),
        ("level 1", "level 1\ncuts 1", "line 5: expected `|` and a second network"),
        ("claim", "prefix 1:0\nclaim", "header: the prefix holds 1:0"),
        ("level 3", "level 3\nclaim optimal 2", "line 8: expected `|` and a second network"),
    ] {
        let error = try_check(log.replace(from, to), false).and_then(|r| r.verdict).unwrap_err();
        assert!(matches!(error, Error::Read(ReadError::Damaged(..))), "{error:?}");
        assert!(error.to_string().starts_with(message), "{error}");
    }
}

#[test]
fn removed_positions_leave_out_the_kept_and_the_skipped() {
    let mut rng = fastrand::Rng::with_seed(3);
    for generated in 0..40 {
        let (kept, removed): (Vec<u32>, Vec<u32>) = (0..generated).partition(|_| rng.bool());
        let level = Level { generated, kept };
        for skip in 0..=removed.len() {
            assert_eq!(level.removed_positions(skip).collect::<Vec<_>>(), removed[skip..]);
        }
    }
}
