//! Picks features greedily: each is the one that rules out the most pairs of sets among those that
//! pass all before it.

use fastrand::Rng;

use crate::search::bound::memory::Knowledge;
use crate::sets::features::{FEATURES, all};
use crate::sets::{Index, Query, Set, tuning};

/// How many questions a sample has, and how many stored sets each is held against.
const QUESTIONS: usize = 4000;
const STORED: usize = 4000;
/// Nearly all pairs fail on most features, and tell nothing. So only one in this many is kept
/// whatever it is, and the others only if few features rule them out: at most [`CLOSE`].
const ANY: usize = 200;
const CLOSE: u32 = 40;

/// A stored set and a question that it does not answer.
pub struct Pair {
    /// One bit for each feature that shows it.
    shown_by: Vec<u64>,
    /// How many pairs it stands for.
    weight: usize,
}

impl Pair {
    fn is_shown_by(&self, feature: usize) -> bool {
        self.shown_by[feature / 64] >> (feature % 64) & 1 == 1
    }
}

/// Pairs from these sets, in which each is a question to those before it.
fn pairs(sets: &[Set], questions: usize, rng: &mut Rng) -> Vec<Pair> {
    let features: Vec<Vec<u8>> = sets.iter().map(all).collect();
    let mut pairs: Vec<Pair> = Vec::new();
    for _ in 0..questions {
        let place: usize = rng.usize(1..sets.len());
        for stored in rng.choose_multiple(&features[..place], STORED.min(place)) {
            let above = || stored.iter().zip(&features[place]).map(|(own, other)| own > other);
            let count: u32 = above().map(u32::from).sum();
            let weight: usize = if count <= CLOSE { 1 } else { ANY };
            if count > 0 && rng.usize(..weight) == 0 {
                let mut shown_by: Vec<u64> = vec![0; stored.len().div_ceil(64)];
                above()
                    .enumerate()
                    .for_each(|(f, is)| shown_by[f / 64] |= u64::from(is) << (f % 64));
                pairs.push(Pair { shown_by, weight });
            }
        }
    }
    pairs
}

/// Each lemma was a question that no earlier lemma of its width and bound answered.
pub fn of_lemmas(knowledge: &Knowledge) -> Vec<Pair> {
    let (mut rng, total): (Rng, usize) = (Rng::with_seed(1), knowledge.lemma_counts().sum());
    let shelves = knowledge.lemmas.iter().filter(|(_, index)| index.len() > 1);
    let of_shelf = |(_, index): (_, &Index)| {
        let sets: Vec<Set> = (0..index.len() as u32).map(|number| index.get(number)).collect();
        pairs(&sets, QUESTIONS * sets.len() / total, &mut rng)
    };
    shelves.flat_map(of_shelf).collect()
}

fn greedy(pairs: &[Pair], count: usize) -> Vec<u16> {
    let choice: usize = all(&Set::full(2)).len();
    let (mut left, mut picks): (Vec<&Pair>, Vec<u16>) = (pairs.iter().collect(), Vec::new());
    while picks.len() < count {
        let mut gains: Vec<usize> = vec![0; choice];
        for pair in &left {
            for (feature, gain) in gains.iter_mut().enumerate() {
                *gain += usize::from(pair.is_shown_by(feature)) * pair.weight;
            }
        }
        let open = (0..choice).filter(|&feature| !picks.contains(&(feature as u16)));
        let best: usize = open.max_by_key(|&feature| gains[feature]).unwrap();
        left.retain(|pair| !pair.is_shown_by(best));
        picks.push(best as u16);
    }
    picks
}

/// Prints the picks, and how many pairs they and the `shipped` ones let through.
fn print(name: &str, pairs: &[Pair], shipped: &[u16]) {
    let passing = |picks: &[u16]| -> usize {
        let passes = |pair: &&Pair| !picks.iter().any(|&pick| pair.is_shown_by(pick.into()));
        pairs.iter().filter(passes).map(|pair| pair.weight).sum()
    };
    let picks: Vec<u16> = greedy(pairs, shipped.len());
    let (new, old, all): (usize, usize, usize) = (passing(&picks), passing(shipped), passing(&[]));
    println!(
        "// src/sets/tuning.rs: of {all} pairs, these let {new} through, and the shipped ones {old}."
    );
    match picks.as_chunks::<FEATURES>().0 {
        [line] => println!("pub const {name}: [u16; {FEATURES}] = {line:?};"),
        lines => println!("pub const {name}: [[u16; {FEATURES}]; {}] = {lines:?};", lines.len()),
    }
    assert!(new <= 2 * old);
}

pub fn print_for_the_index(pairs: &[Pair]) {
    print("PICKS", pairs, &tuning::PICKS);
}

/// The sieve's sample is from the largest levels for 9 channels, of a search that extends only so
/// many networks of each level.
pub fn print_for_the_sieve() {
    const BEAM: usize = 2000;
    const LEVELS: [usize; 2] = [12, 14];
    let (mut rng, mut sample): (Rng, Vec<Pair>) = (Rng::with_seed(2), Vec::new());
    let mut kept: Vec<Set> = vec![Set::full(9)];
    for size in 1..=LEVELS[1] {
        let children = |set: Set| set.pairs().map(move |(i, j)| set.compared(i, j));
        kept = rng.choose_multiple(kept, BEAM).into_iter().flat_map(children).collect();
        kept.sort_by_key(Set::len);
        let index: Index = Index::new(9, false);
        kept.retain(|set| {
            let query: Query = Query::of(set);
            index.find_either(0, &query).is_none().then(|| index.insert(&query)).is_some()
        });
        if LEVELS.contains(&size) {
            sample.extend(pairs(&kept, QUESTIONS, &mut rng));
        }
    }
    print("SIEVE_PICKS", &sample, tuning::SIEVE_PICKS.as_flattened());
}
