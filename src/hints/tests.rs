use super::*;
use crate::certificate::Lemmas;

const VARIABLES: u32 = 9;

fn random_clause(rng: &mut fastrand::Rng, length: usize) -> Vec<u32> {
    let mut variables = rng.choose_multiple(0..VARIABLES, length);
    variables.sort_unstable();
    variables.into_iter().map(|variable| 2 * variable + rng.u32(0..2)).collect()
}

/// Whether plain unit propagation leads from the negated lemma to a false clause.
fn follows(clauses: &[Vec<u32>], lemma: &[u32]) -> bool {
    let mut falsified = lemma.to_vec();
    loop {
        let open = clauses.iter().filter(|c| !c.iter().any(|l| falsified.contains(&(l ^ 1))));
        let left = open.map(|c| c.iter().filter(|l| !falsified.contains(l)).collect::<Vec<_>>());
        match left.min_by_key(Vec::len).as_deref() {
            Some([]) => return true,
            Some(&[&unit]) => falsified.push(unit ^ 1),
            _ => return false,
        }
    }
}

/// Follows the hints strictly, and says whether the last clause is empty.
fn replay(formula: &[Vec<u32>], lemmas: &Lemmas) -> Result<bool, Failure<()>> {
    let mut clauses = formula.to_vec();
    explain(VARIABLES as usize, formula.iter().map(Vec::as_slice), lemmas, |clause, hints| {
        let mut falsified = clause.to_vec();
        for (index, &hint) in hints.iter().enumerate() {
            let hinted = clauses[hint as usize].iter();
            let left: Vec<_> = hinted.filter(|l| !falsified.contains(l)).collect();
            assert_eq!(left.len(), usize::from(index + 1 < hints.len()));
            falsified.extend(left.first().map(|&&unit| unit ^ 1));
        }
        assert!(!hints.is_empty());
        clauses.push(clause.to_vec());
        Ok(())
    })?;
    Ok(clauses.last().is_some_and(Vec::is_empty))
}

/// A random formula, and random lemmas that follow, with random lives, until the empty one does.
fn refutation(rng: &mut fastrand::Rng) -> Option<(Vec<Vec<u32>>, Lemmas)> {
    let mut formula: Vec<_> = (0..75).map(|_| random_clause(rng, 3)).collect();
    formula.extend((0..rng.usize(0..2)).map(|_| random_clause(rng, 1)));
    let (mut lemmas, mut alive) = (Lemmas::default(), Vec::<(Vec<u32>, usize)>::new());
    for _ in 0..400 {
        alive.retain(|(_, last_user)| *last_user >= lemmas.len());
        let known: Vec<_> = formula.iter().chain(alive.iter().map(|a| &a.0)).cloned().collect();
        if follows(&known, &[]) {
            lemmas.push(&[], 0);
            return Some((formula, lemmas));
        }
        let length = rng.usize(1..4);
        let lemma = random_clause(rng, length);
        if follows(&known, &lemma) {
            let life = if length == 1 { 1000 } else { rng.usize(0..30) };
            alive.push((lemma.clone(), lemmas.len() + life));
            lemmas.push(&lemma, life as u32);
        }
    }
    None
}

#[test]
fn refutations_are_explained() {
    let (rng, mut count) = (&mut fastrand::Rng::with_seed(1), 0);
    for (formula, lemmas) in (0..60).filter_map(|_| refutation(rng)) {
        assert_eq!(replay(&formula, &lemmas), Ok(true));
        count += lemmas.len();
    }
    assert!(count > 200, "{count}");
}

#[test]
fn a_lemma_that_does_not_follow_is_named() {
    let formula = [vec![0, 2], vec![0, 3], vec![1, 2], vec![1, 3]];
    let outcome = |list: &[&[u32]]| {
        let mut lemmas = Lemmas::default();
        list.iter().for_each(|lemma| lemmas.push(lemma, u32::MAX));
        replay(&formula, &lemmas)
    };
    assert_eq!(outcome(&[&[4, 5], &[0], &[]]), Ok(true));
    for wrong in [&[][..], &[4], &[2, 0], &[0, 0], &[0, 2 * VARIABLES], &[u32::MAX]] {
        assert_eq!(outcome(&[&[0, 2], wrong, &[0], &[]]), Err(Failure::Unexplained(1)));
    }
    assert_eq!(outcome(&[&[0]]), Err(Failure::Unexplained(1)));
}
