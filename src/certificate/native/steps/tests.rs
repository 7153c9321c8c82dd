use fastrand::Rng;

use super::*;
use crate::certificate::native::bytes::Bytes;
use crate::certificate::{Game, Lemmas, Permutation, Reply, Table};

fn random_permutation(width: usize, rng: &mut Rng) -> Permutation {
    let mut targets: Vec<u8> = (0..width as u8).collect();
    rng.shuffle(&mut targets);
    Permutation::from_targets(&targets).unwrap()
}

fn random_rule(width: usize, version: Version, rng: &mut Rng) -> Rule {
    let reply =
        |rng: &mut Rng| Reply { table: rng.u32(..500), renaming: random_permutation(width, rng) };
    let table = |rng: &mut Rng| Table {
        cells: (0..width * width).map(|_| rng.u8(..)).collect(),
        replies: (0..rng.usize(..4)).map(|_| reply(rng)).collect(),
    };
    match rng.u8(..rules(version)) {
        5 => Rule::Layers,
        6 => Rule::Narrowing { channel: rng.u8(..=width as u8), value: rng.bool() },
        7 => {
            let mut lemmas = Lemmas::default();
            for _ in 0..rng.usize(..3) {
                let literals = Vec::from_iter((0..rng.usize(..4)).map(|_| rng.u32(..300)));
                lemmas.push(&literals, rng.u32(..200));
            }
            Rule::Clauses(lemmas.into())
        }
        4 => Rule::Touch { channel: rng.u8(..=width as u8), value: rng.bool() },
        3 => {
            let tables = (0..rng.usize(..3)).map(|_| table(rng)).collect();
            Rule::TwoValue(Game { limit: rng.u8(..), tables }.into())
        }
        0 | 1 if version >= Version::Two => {
            Rule::Forest { maximum: rng.bool(), trees: rng.u8(..5) }
        }
        code => Rule::from_code(code).unwrap(),
    }
}

/// Steps that mean nothing, whose sets often lie within their forecasts.
fn random_steps(
    count: usize,
    first: u32,
    widths: [u8; 2],
    version: Version,
    rng: &mut Rng,
) -> Vec<Step> {
    let step = |place| {
        let width = rng.u8(widths[0]..=widths[1]);
        let bytes: Vec<u8> = (0..Step::set_bytes(width).unwrap()).map(|_| rng.u8(..)).collect();
        let (set, rule) = (Step::read_set(&bytes), random_rule(width.into(), version, rng));
        let bound = if rng.u8(..20) == 0 { rng.u8(..) } else { rng.u8(10..12) };
        let mut step = Step { width, bound, set, rule, premises: Vec::new() };
        for _ in 0..rng.usize(..8) {
            let permutation = random_permutation(step.goal_width(), rng);
            let numbers = [first + rng.u32(..place as u32 + 2), rng.u32(..100), rng.u32(..)];
            step.premises.push(numbers.get(rng.usize(..4)).map_or(Premise::Trivial, |&step| {
                Premise::Step { step, complement: rng.bool(), permutation }
            }));
        }
        step
    };
    let mut steps: Vec<Step> = (0..count).map(step).collect();
    let (mut uses, mut goals) = (Uses::new(first, count), Vec::new());
    for place in (0..count).rev() {
        if let Some(set) = uses.forecast(&steps, place).filter(|_| rng.u8(..4) > 0) {
            let mut thin = |word| if rng.bool() { word } else { word & rng.u64(..) };
            steps[place].set = set.into_iter().map(&mut thin).collect();
        }
        forecast::list_goals(&steps[place], &mut goals);
        uses.note(&steps, place, &goals);
    }
    steps
}

#[test]
fn any_steps_come_back() {
    let mut rng = Rng::with_seed(1);
    for (count, first, widths) in
        [(1, 0, [0, 0]), (500, 0, [0, 8]), (BLOCK, 70_000, [4, 4]), (60, u32::MAX - 61, [15, 16])]
    {
        for version in Version::ALL {
            let steps = random_steps(count, first, widths, version, &mut rng);
            let payload = encode(&steps, first, version).concat();
            assert!(decode(Bytes(&payload), first, version) == Ok(steps));
        }
    }
}

#[test]
fn a_damaged_block_is_refused_or_gives_other_steps() {
    let mut rng = Rng::with_seed(2);
    for version in Version::ALL {
        let steps = random_steps(40, 0, [6, 7], version, &mut rng);
        let payload = encode(&steps, 0, version).concat();
        for at in 0..payload.len() {
            let mut damaged = payload.clone();
            damaged[at] ^= rng.u8(1..);
            assert!(decode(Bytes(&damaged), 0, version).as_ref() != Ok(&steps), "{at}");
        }
    }
}

#[test]
fn a_block_of_too_many_words_is_refused_before_it_is_decoded() {
    let set = vec![0; 1 << 10];
    let step = Step { width: 16, bound: 0, set, rule: Rule::HUFFMAN_MAX, premises: Vec::new() };
    let measure = |count| {
        let payload = encode(&vec![step.clone(); count], 0, Version::One).concat();
        size(Bytes(&payload), Version::One)
    };
    assert_eq!(measure(512).map(|size| size.words), Ok(2 * BLOCK_WORDS));
    assert!(measure(513).is_err_and(|cause| cause.contains("at most 524288 words")));
}
