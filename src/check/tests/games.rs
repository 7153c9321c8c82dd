//! The two-value rule, on the search's games and on false ones.

use std::sync::{Arc, LazyLock};

use fastrand::Rng;

use super::*;
use crate::certificate::{Game, Permutation, Premise, Rule, Table};

/// A step for each width from 2 to 11, with the highest limit that the search refutes, and one for 16.
static GAMES: LazyLock<Derivation> =
    LazyLock::new(|| Derivation::stored("tests/fixtures/games.cert"));

/// The step for a width, resting on the last of the `earlier` steps.
fn game_step(width: usize, earlier: &[Step]) -> Step {
    let mut step = GAMES.steps[width - 2].clone();
    let premise = (earlier.len() as u32).checked_sub(1).map_or(Premise::Trivial, |step| {
        Premise::Step { step, complement: false, permutation: Permutation::IDENTITY }
    });
    step.bound = earlier.last().map_or(0, |step| step.bound) + game_of(&mut step).limit + 1;
    Step { premises: vec![premise], ..step }
}

impl Derivation {
    /// A lower bound on S(n) by games alone, one for every second width. It is S(n) for n up to 7.
    pub(super) fn by_games(channels: usize) -> Self {
        let mut steps = Vec::new();
        for width in (2 + channels % 2..=channels).step_by(2) {
            steps.push(game_step(width, &steps));
        }
        Self::ending_with(Problem::sorting(channels), steps)
    }
}

pub fn game_of(step: &mut Step) -> &mut Game {
    let Rule::TwoValue(game) = &mut step.rule else { panic!("the step is no game") };
    Arc::make_mut(game)
}

/// Changes one field of a game's step, and leaves it such that it can be written.
pub fn mutate_game(step: &mut Step, rng: &mut Rng) {
    let n = usize::from(step.width);
    let game = game_of(step);
    let count = game.tables.len();
    let (number, other) = (rng.usize(..count), rng.usize(..count));
    let Table { cells, replies } = &mut game.tables[number];
    let (cell, at) = (&mut cells[rng.usize(..n * n)], rng.usize(..replies.len().max(1)));
    match (rng.u8(..12), replies.get_mut(at)) {
        (0, _) => *cell = cell.saturating_add(1),
        (1, _) => *cell = rng.choice([0, 1, 254, 255]).unwrap(),
        (2, Some(reply)) => reply.table = rng.u32(..=count as u32),
        (3..5, Some(reply)) => {
            let mut targets = reply.renaming.targets();
            targets.swap(rng.usize(..n), rng.usize(..n));
            reply.renaming = Permutation::from_targets(&targets).unwrap();
        }
        (5, Some(_)) => drop(replies.remove(at)),
        (6, Some(&mut reply)) => replies.push(reply),
        (7, _) if count > 1 => drop(game.tables.remove(number)),
        (8, _) => game.tables.swap(number, other),
        (9, _) => game.limit = game.limit.wrapping_add(rng.choice([1, 255]).unwrap()),
        (10, _) => step.bound += 1,
        _ => *cell = cell.saturating_sub(1),
    }
}

/// The rule for a game, as the manual states it. `None` is an empty cell.
fn is_refutation(game: &Game, n: usize) -> bool {
    type Cells = Vec<Vec<Option<u32>>>;
    let count = |&cell: &u8| u32::from(cell).checked_sub(1);
    let rows =
        |table: &Table| table.cells.chunks(n).map(|row| row.iter().map(count).collect()).collect();
    let tables: Vec<Cells> = game.tables.iter().map(rows).collect();
    let all = || (0..n).flat_map(|p| (0..n).map(move |q| (p, q)));
    // Follows each pair of values through the comparator.
    let after = |f: &Cells, a: usize, b: usize| {
        let mut next = vec![vec![None; n]; n];
        for (p, q) in all() {
            let (first, second) = ([a, b].contains(&p), [a, b].contains(&q));
            let to = (
                if first { b } else { p },
                if !second {
                    q
                } else if first {
                    a
                } else {
                    b
                },
            );
            next[to.0][to.1] =
                next[to.0][to.1].max(f[p][q].map(|f| f + u32::from(first || second)));
        }
        next
    };
    let is_lost = |f: &Cells| {
        let sum = |row: &Vec<Option<u32>>| row.iter().flatten().map(|&f| f64::from(f).exp2()).sum();
        let rounded = f.iter().map(sum).map(|sum: f64| sum.log2().ceil().exp2());
        rounded.sum::<f64>() > f64::from(game.limit).exp2()
    };
    let holds = |(f, table): (&Cells, &Table)| {
        let nexts = (0..n).flat_map(|b| (0..b).map(move |a| after(f, a, b)));
        let open: Vec<Cells> = nexts.filter(|next| next != f && !is_lost(next)).collect();
        all().all(|(p, q)| p != q || f[p][q].is_none())
            && f.iter().flatten().flatten().count() >= 2
            && open.len() == table.replies.len()
            && open.iter().zip(&table.replies).all(|(next, reply)| {
                let to = reply.renaming.targets().map(usize::from);
                let g = tables.get(reply.table as usize);
                g.is_some_and(|g| all().all(|(p, q)| g[p][q] <= next[to[p]][to[q]]))
            })
    };
    all().all(|(p, q)| tables[0][p][q] <= Some(0)) && tables.iter().zip(&game.tables).all(holds)
}

#[test]
fn the_searchs_games_prove_their_bounds() {
    for (channels, lower) in (2..=11).zip([1, 3, 5, 9, 11, 16, 18, 24, 26, 32]) {
        let report = strictly(Derivation::by_games(channels).native());
        assert_eq!(report.lower, lower);
        report.verdict.unwrap();
    }
    assert_eq!(strictly(GAMES.native()).lower, 10);
}

#[test]
fn each_false_game_is_refused() {
    let whole = Derivation::by_games(7);
    let altered = |alter: &dyn Fn(&mut Step)| {
        let mut step = whole.steps[2].clone();
        alter(&mut step);
        // Directly, since some of these cannot be written.
        fault_of(&whole.steps[..2], &step).unwrap()
    };
    let no_reply = |fault: Fault| assert!(matches!(fault, Fault::NoReply { .. }), "{fault}");
    let first = Fault::NoReply { table: 0, comparator: Comparator { min: 0, max: 1 } };

    // A missing table, a wrong renaming, a raised limit, a premise of the wrong width.
    no_reply(altered(&|step| drop(game_of(step).tables.pop())));
    let renamed =
        |renaming| altered(&|step| game_of(step).tables[0].replies[0].renaming = renaming);
    assert_eq!(renamed(Permutation::from_targets(&[1, 0]).unwrap()), first);
    no_reply(altered(&|step| game_of(step).limit += 1));
    let narrow = Premise::Step { step: 0, complement: false, permutation: Permutation::IDENTITY };
    let fault = Fault::WidthsDiffer { step: 0, width: 3, goal: 5 };
    assert_eq!(altered(&|step| step.premises[0] = narrow), fault);

    // Neither is a permutation of the 7 channels.
    assert_eq!(renamed(Permutation::from_nibbles(0x654_3211, 7)), first);
    assert_eq!(renamed(Permutation::from_nibbles(0xf54_3210, 7)), first);
    assert_eq!(altered(&|step| game_of(step).limit = 255), Fault::GameLimit(255));
    assert_eq!(altered(&|step| step.bound += 1), Fault::TwoValueShort { given: 16, bound: 17 });
    assert_eq!(altered(&|step| step.set[1] ^= 1), Fault::NotAllVectors);
    assert_eq!(altered(&|step| (step.width, step.set) = (1, vec![3])), Fault::NotAllVectors);
    assert_eq!(altered(&|step| step.premises.clear()), Fault::TooFewPremises(0));
    let fault = Fault::TooManyPremises { goals: 1, premises: 2 };
    assert_eq!(altered(&|step| step.premises.push(Premise::Trivial)), fault);
    assert_eq!(altered(&|step| game_of(step).tables.clear()), Fault::NoStart);
    assert_eq!(altered(&|step| game_of(step).tables[0].cells[1] = 2), Fault::NoStart);
    let table = |alter: &dyn Fn(&mut Table)| altered(&|step| alter(&mut game_of(step).tables[3]));
    assert_eq!(table(&|table| table.cells[8] = 1), Fault::NotATable(3));
    assert_eq!(table(&|table| table.cells.push(0)), Fault::NotATable(3));
    let lone = |table: &mut Table| table.cells = (0..49).map(|at| u8::from(at == 1)).collect();
    assert_eq!(table(&lone), Fault::NotATable(3));
    let reply = game_of(&mut whole.steps[2].clone()).tables[0].replies[0];
    assert_eq!(table(&|table| table.replies.push(reply)), Fault::RepliesLeft(3));
}

#[test]
fn a_small_file_cannot_unpack_to_a_game_beyond_the_memory_limit() {
    let mut derivation = Derivation::by_games(2);
    let tables = &mut game_of(&mut derivation.steps[0]).tables;
    tables.resize(500_000, tables[0].clone());
    let file = derivation.native();
    assert!(file.len() < 10_000);
    let error = strictly(file).verdict.unwrap_err();
    assert!(!error.is_refusal() && error.to_string().contains("memory limit"), "{error}");
}

/// The bounds are S(n), so a step that held with a higher one would be a false claim.
#[test]
fn each_field_of_a_game_mutated_gets_the_naive_verdict() {
    let (mut rng, mut verdicts) = (Rng::with_seed(1), [0, 0]);
    for (channels, mutations) in [(3, 300), (5, 2000), (7, 700)] {
        let whole = Derivation::by_games(channels);
        let (last, earlier) = whole.steps.split_last().unwrap();
        let granted = earlier.last().map_or(0, |step| u32::from(step.bound));
        for _ in 0..mutations {
            let mut step = last.clone();
            if rng.u8(..4) == 0 {
                step.bound += 1;
                game_of(&mut step).limit += 1;
            }
            (0..rng.usize(1..3)).for_each(|_| mutate_game(&mut step, &mut rng));
            let (holds, bound) = (fault_of(earlier, &step).is_none(), step.bound);
            let game = game_of(&mut step);
            let follows = u32::from(bound) <= granted + u32::from(game.limit) + 1;
            assert_eq!(holds, follows && is_refutation(game, channels), "{game:?}");
            assert!(!holds || bound <= last.bound);
            verdicts[usize::from(holds)] += 1;
        }
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}
