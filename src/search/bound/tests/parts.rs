//! Single parts of the search, against their definitions.

use super::*;
use crate::search::bound::prove::{Descent, Outbox, Pairs, Portfolio, combined};
use crate::sets::End;

/// Sets of sorting and of selections, of 3 to 5 channels.
fn small_sets(rng: &mut Rng, count: usize) -> Vec<Position> {
    let one = |case: usize| {
        let (width, whole) = (3 + case % 3, chains(rng, 3 + case % 3, case % 11));
        let vectors = if case.is_multiple_of(2) { whole } else { selection(rng, width, whole) };
        Position::new(&set_of(width, &vectors))
    };
    (0..count).map(one).filter(|position| position.width() > 0).collect()
}

fn true_size(set: &Set) -> u8 {
    brute_force(set.width(), &set.vectors().collect())
}

#[test]
fn a_portfolio_refutes_only_what_is_false_and_more_than_it_was_told() {
    let sets = small_sets(&mut Rng::with_seed(7), 160);
    let (taught, asked) = sets.split_at(sets.len() / 2);
    let mut portfolio = Portfolio::new(SCANT);
    for Position { set, .. } in taught {
        // A smallest network, entered from its last comparator back.
        let (mut way, mut set) = (Vec::new(), set.clone());
        while let size @ 1.. = true_size(&set) {
            let helps = |&(i, j): &(usize, usize)| true_size(&set.compared(i, j)) < size;
            let (i, j) = set.pairs().find(helps).unwrap();
            way.push((set.clone(), size + 1, (i, j)));
            set = set.compared(i, j).reduced().set;
        }
        way.iter().rev().for_each(|(set, bound, first)| portfolio.learn(set, *bound, *first));
        assert!(way.iter().all(|(set, bound, _)| portfolio.refutes(set, *bound)));
    }
    let mut new = 0;
    for Position { set, key, .. } in asked {
        let size = true_size(set);
        assert!((1..=size).all(|bound| !portfolio.refutes(set, bound)), "{set:?}");
        let is_new = taught.iter().all(|other| other.key != *key);
        new += usize::from(is_new && portfolio.refutes(set, size + 1));
    }
    assert!(new >= 5, "{new}");
}

#[test]
fn goals_outlast_a_comparator_only_if_its_child_needs_the_rest() {
    let (knowledge, mut outlasted, mut touched) = (no_knowledge(), 0, 0);
    for Position { set, .. } in small_sets(&mut Rng::with_seed(8), 80) {
        for end in End::BOTH {
            let mut goals = with_prover(&knowledge, |prover| prover.goals(&set, end));
            for goal in &mut goals.list {
                goal.known = Known::at_least(true_size(&goal.position.set));
            }
            for (i, j) in set.pairs() {
                let child = true_size(&set.compared(i, j));
                assert!((child + 2..16).all(|bound| !goals.outlast(bound)((i, j))), "{set:?}");
                for bound in 0..16 {
                    let partners = goals.touching(&set, end, bound);
                    let touches = (partners[i] >> j | partners[j] >> i) & 1 == 1;
                    assert!(!touches || bound <= child + 1, "{set:?}");
                    touched += usize::from(touches && bound == child + 1);
                }
                outlasted +=
                    usize::from(goals.proven() <= child && goals.outlast(child + 1)((i, j)));
            }
        }
    }
    assert!(outlasted >= 20 && touched >= 10, "{outlasted}, {touched}");
}

#[test]
fn a_child_inherits_just_the_comparators_that_commute_with_its_own() {
    let (mut rng, mut inherited, mut narrower) = (Rng::with_seed(9), 0, 0);
    for case in 0..600 {
        let width = 4 + case % 7;
        let whole = chains(&mut rng, width, 1 + case % 5);
        let vectors = if case % 2 == 0 { whole } else { selection(&mut rng, width, whole) };
        let parent = set_of(width, &vectors).reduced().set;
        let pairs: Vec<_> = parent.pairs().collect();
        let (Some(&(a, b)), Some(&(i, j))) = (rng.choice(&pairs), rng.choice(&pairs)) else {
            continue;
        };
        let (child, mut proven) = (Position::new(&parent.compared(a, b)), Pairs::default());
        proven.insert((i, j));
        let own =
            Descent { parent: &parent, comparator: (a, b), proven: &proven }.inherited(&child);
        for (k, l) in child.set.pairs().filter(|&pair| own.contains(pair)) {
            assert!([a, b].iter().all(|channel| ![i, j].contains(channel)));
            let one = child.set.compared(k, l).reduced().set;
            let other = parent.compared(i, j).compared(a, b).reduced().set;
            assert_eq!((one.width(), one.len()), (other.width(), other.len()), "{parent:?}");
            assert!(crate::sets::fitting(&one, &other).is_some(), "{parent:?}");
            inherited += 1;
            narrower += usize::from(child.width() < parent.width());
        }
    }
    assert!(inherited >= 100 && narrower >= 10, "{inherited}, {narrower}");
}

#[test]
fn the_steps_of_several_ranks_get_their_numbers_and_the_root_comes_last() {
    let (knowledge, outbox) = (no_knowledge(), Outbox::new(0, 3));
    let watch = Watch::new(&knowledge, None, &|_| false).with_outbox(Some(&outbox));
    let step = |bound: u8, premises: &[u32]| {
        let permutation = crate::certificate::Permutation::IDENTITY;
        let premises =
            premises.iter().map(|&step| Premise::Step { step, complement: false, permutation });
        Step { width: 4, bound, set: vec![1], rule: Rule::Successors, premises: premises.collect() }
    };
    let mut steps = Vec::new();
    let mut sink = |step| {
        steps.push(step);
        Ok(())
    };
    let mut file = File::new(&watch, Some(&mut sink), None, (4, 5));
    // The names are 2, 0, 5, 3 and 1.
    for (rank, bound, premises) in
        [(2, 1, &[][..]), (0, 2, &[2]), (2, 3, &[0, 2]), (0, 5, &[5]), (1, 4, &[5])]
    {
        assert!(file.add(rank, step(bound, premises)).is_ok());
    }
    assert!(file.finish(3, |root| Step { set: vec![9], ..root.clone() }).is_ok());
    let root = Step { set: vec![9], ..step(5, &[2]) };
    assert_eq!(
        steps,
        [step(1, &[]), step(2, &[0]), step(3, &[1, 0]), step(5, &[2]), step(4, &[2]), root]
    );
}

#[test]
fn a_forest_proves_what_its_definition_says() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..2000 {
        let (trees, top) = (rng.usize(1..16), rng.u8(..=UNBOUNDED));
        let bounds: Vec<u8> =
            (0..rng.usize(1..=16)).map(|_| top.saturating_sub(rng.u8(..4))).collect();
        let sum: u128 = bounds.iter().map(|&bound| 1 << bound).sum();
        let holds =
            |&b: &u8| bounds.iter().any(|&own| own >= b) || sum > (trees as u128) << (b - 1);
        assert_eq!(Some(combined(trees, bounds.iter().copied())), (0..80).rfind(holds));
    }
}
