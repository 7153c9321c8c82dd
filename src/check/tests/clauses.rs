//! The clauses rule: its formula against networks and brute force, and its hints against truth tables.

use fastrand::Rng;

use super::*;
use crate::certificate::{Lemmas, Rule};
use crate::check::Formula;
use crate::check::clauses::{Clauses, Proof};

fn sorted(width: usize, vector: usize) -> usize {
    (0..vector.count_ones() as usize).map(|k| 1 << (width - 1 - k)).sum()
}

pub fn with_sorted(width: usize, set: &naive::Vectors) -> naive::Vectors {
    set.iter().flat_map(|&v| [v, sorted(width, v)]).collect()
}

fn clauses_of(width: usize, set: &naive::Vectors, layers: usize) -> Vec<Vec<u32>> {
    let all = Clauses::of(&Formula { set: &naive::bitmap(width, set), layers });
    all.iter().map(<[u32]>::to_vec).collect()
}

/// Adds to `trues` all that unit propagation gives. False if that meets a conflict.
fn propagates(clauses: &[Vec<u32>], trues: &mut [bool]) -> bool {
    let mut goes_on = true;
    while std::mem::take(&mut goes_on) {
        for clause in clauses {
            let mut left = clause.iter().map(|&l| l as usize).filter(|l| !trues[l ^ 1]);
            match (left.next(), left.next()) {
                (None, _) => return false,
                (Some(only), None) => goes_on |= !std::mem::replace(&mut trues[only], true),
                _ => {}
            }
        }
    }
    true
}

/// The step that says d(set) >= bound, if plain backtracking refutes its formula. Each dead end is
/// a lemma.
pub fn by_clauses(width: usize, set: &naive::Vectors, bound: u8) -> Option<Step> {
    fn refute(
        all: &[Vec<u32>],
        mut trues: Vec<bool>,
        lemma: &[u32],
        to: &mut Lemmas,
    ) -> Option<()> {
        if propagates(all, &mut trues) {
            let is_open = |&&l: &&u32| !trues[l as usize] && !trues[l as usize ^ 1];
            let variable = all.iter().flatten().filter(is_open).min()? / 2;
            for literal in [2 * variable, 2 * variable + 1] {
                let mut trues = trues.clone();
                trues[literal as usize] = true;
                refute(all, trues, &[lemma, &[literal ^ 1]].concat(), to)?;
            }
        }
        to.push(lemma, u32::MAX);
        Some(())
    }
    let (layers, mut lemmas) = (usize::from(bound) - 1, Lemmas::default());
    let variables = 2 * layers * width * width + set.len() * (layers + 1) * width;
    refute(&clauses_of(width, set, layers), vec![false; 2 * variables], &[], &mut lemmas)?;
    let (set, rule) = (naive::bitmap(width, set).words().to_vec(), Rule::Clauses(lemmas.into()));
    Some(Step { width: width as u8, bound, set, rule, premises: Vec::new() })
}

#[test]
fn a_network_satisfies_every_clause_about_the_vectors_that_it_sorts() {
    let (mut rng, mut unsorted) = (Rng::with_seed(1), 0);
    for width in (1..=9).cycle().take(90) {
        let mut layer = || {
            let mut channels = Vec::from_iter(0..width as u8);
            rng.shuffle(&mut channels);
            let pairs = channels.chunks_exact(2).filter(|_| rng.u8(..5) > 0);
            comparators(&Vec::from_iter(pairs.map(|c| (c[0].min(c[1]), c[0].max(c[1])))))
        };
        let network: Vec<Vec<Comparator>> = (0..1 + width * width % 7).map(|_| layer()).collect();
        let after = |v, l: usize| *naive::run(&[v].into(), &network[..l].concat()).first().unwrap();
        let is_sorted = |&v: &usize| after(v, network.len()) == sorted(width, v);
        let set: naive::Vectors = (0..1 << width).filter(is_sorted).collect();
        unsorted += set.len() - (width + 1);

        // The variables in the order of the manual.
        let (mut truths, channels) = (Vec::new(), 0..width as u8);
        let square = || channels.clone().flat_map(|c| channels.clone().map(move |d| (c, d)));
        for layer in &network {
            let joins = |c: u8, d: u8| layer.contains(&Comparator { min: c.min(d), max: c.max(d) });
            truths.extend(square().map(|(i, j)| joins(i, j)));
            truths.extend(square().map(|(c, d)| (c.min(d)..=c.max(d)).any(|e| joins(c, e))));
        }
        for (&v, l) in set.iter().flat_map(|v| (0..=network.len()).map(move |l| (v, l))) {
            let values = after(v, l);
            truths.extend(channels.clone().map(|c| values >> c & 1 == 1));
        }
        let formula = Formula { set: &naive::bitmap(width, &set), layers: network.len() };
        assert_eq!(formula.variables(), truths.len());
        for clause in Clauses::of(&formula).iter() {
            let holds = clause.iter().any(|&l| truths[l as usize / 2] == (l % 2 == 0));
            assert!(holds, "{network:?} fails {clause:?}");
        }
    }
    assert!(unsorted > 500, "{unsorted}");
}

#[test]
fn the_formula_is_refuted_exactly_where_brute_force_finds_no_network() {
    let (mut rng, mut depths) = (Rng::with_seed(2), [0; 4]);
    for width in (1..=4).cycle().take(120) {
        let set = with_sorted(width, &(0..1 << width).filter(|_| rng.bool()).collect());
        let depth = naive::shallowest(width, &set) as u8;
        depths[usize::from(depth)] += 1;
        assert_eq!(by_clauses(width, &set, depth + 1), None, "{set:?}");
        for bound in 1..=depth {
            let step = by_clauses(width, &set, bound).unwrap();
            assert_eq!(fault_of(&[], &step), None, "{set:?}");
            assert_ne!(fault_of(&[], &Step { bound: depth + 1, ..step }), None, "{set:?}");
        }
    }
    assert!(depths.iter().all(|&count| count > 5), "{depths:?}");
}

#[test]
fn each_wrong_hint_is_refused() {
    let mut given = Clauses::default();
    [&[0, 2][..], &[1, 2], &[3, 4], &[3, 5], &[0, 2, 4]].iter().for_each(|c| given.push(c));
    let mut proof = Proof::new(&given, 3);
    for (clause, hints) in [
        (&[2][..], &[][..]),
        // No conflict, a satisfied clause, and two literals left.
        (&[2], &[0]),
        (&[2], &[0, 0]),
        (&[2], &[2]),
        (&[2], &[4, 1]),
        (&[], &[0, 1]),
        // No such clause, which would be the one in question, and no such literal.
        (&[2], &[5]),
        (&[2], &[0, u32::MAX]),
        (&[2, 6], &[0, 1]),
        (&[2, u32::MAX], &[0, 1]),
        // What the attempts before made false is forgotten.
        (&[], &[1]),
    ] {
        assert_eq!(proof.add(clause, hints), None, "{clause:?} by {hints:?}");
    }
    assert_eq!(proof.add(&[2], &[0, 1]), Some(()));
    assert_eq!(proof.add(&[], &[2, 5, 3]), None);
    assert_eq!(proof.add(&[], &[5, 2, 3]), Some(()));
}

#[test]
fn no_hints_prove_a_clause_that_some_solution_fails() {
    let (mut rng, mut passed) = (Rng::with_seed(3), 0);
    let clause = |rng: &mut Rng, least| Vec::from_iter((0..rng.u8(least..4)).map(|_| rng.u32(..8)));
    let holds = |c: &[u32], values: u32| c.iter().any(|l| values >> (l / 2) & 1 != l % 2);
    for _ in 0..100 {
        let mut given = Clauses::default();
        (0..6).for_each(|_| given.push(&clause(&mut rng, 2)));
        let solutions = Vec::from_iter((0..16).filter(|&s| given.iter().all(|c| holds(c, s))));
        let (mut proof, mut count) = (Proof::new(&given, 4), 6);
        for _ in 0..100 {
            let next = clause(&mut rng, 0);
            let hints = Vec::from_iter((0..rng.u8(..5)).map(|_| rng.u32(..=count)));
            if proof.add(&next, &hints).is_some() {
                assert!(solutions.iter().all(|&s| holds(&next, s)), "{next:?} by {hints:?}");
                (count, passed) = (count + 1, passed + 1);
            }
        }
    }
    assert!(passed > 200, "{passed}");
}

#[test]
fn a_formula_beyond_a_limit_is_not_built() {
    for (width, limit) in [(12, "memory limit"), (16, "limit of 8 GiB")] {
        let (set, rule) = (vec![u64::MAX; 1 << (width - 6)], Rule::Clauses(Default::default()));
        let steps = vec![Step { width, bound: 9, set, rule, premises: Vec::new() }];
        let ending = Ending { claim: Claim::AtLeast(9), network: None };
        let derivation = Derivation { problem: Problem::sorting(width.into()), steps, ending };
        let error = strictly(derivation.about_depth()).verdict.unwrap_err();
        assert!(!error.is_refusal() && error.to_string().contains(limit), "{error}");
    }
}
