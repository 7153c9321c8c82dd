//! The sieve against a scan of all its members with the exact test.

use super::*;
use crate::sets::embedding;

/// The outputs of a random network, with the channels shuffled.
fn output_set(rng: &mut fastrand::Rng, width: usize, size: usize) -> Set {
    let mut channels: Vec<usize> = (0..width).collect();
    (0..size).fold(Set::full(width), |set, _| {
        rng.shuffle(&mut channels);
        set.compared(channels[0], channels[1])
    })
}

#[test]
fn a_subset_is_at_or_below_its_permuted_superset_on_every_feature() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (width, size) in (2..=16).flat_map(|width| (0..40).map(move |size| (width, size))) {
        let small = output_set(&mut rng, width, size);
        let mut large = (1..width).fold(small.clone(), |set, i| set.exchanged(rng.usize(..i), i));
        (0..rng.usize(..20)).for_each(|_| large.insert(rng.usize(..1 << width)));
        let (small, large) = (features::of(&small), features::of(&large));
        let [small, large]: [&[u8]; 2] = [&small, &large].map(|lines| bytemuck::cast_slice(lines));
        assert!(small.iter().zip(large).all(|(a, b)| a <= b), "{width}, {size}");
    }
}

#[test]
fn every_subsumed_set_gets_a_witness_in_any_company() {
    let mut rng = fastrand::Rng::with_seed(2);
    for width in [7, 9, 10] {
        // The narrowest sieve is told nothing.
        let expected: Vec<_> =
            (0..50 * (width - 7)).map(|_| output_set(&mut rng, width, width - 1)).collect();
        let (mut sieve, mut members) = (Sieve::expecting(expected.into_par_iter()), Vec::new());
        for count in [1, 0, 70, CAPACITY, 3 * CAPACITY + 1, 5] {
            let start = members.len();
            members.extend((0..count).map(|_| output_set(&mut rng, width, width)));
            let member = |at: usize| (members[at].clone(), (at as u32, false));
            sieve.add((start..members.len()).map(member).collect());
        }
        let queries: Vec<_> =
            (0..120).map(|i| output_set(&mut rng, width, width + i / 4)).collect();
        let answers = sieve.find(&queries);
        assert!(answers.iter().any(Option::is_some) && answers.iter().any(Option::is_none));
        for (query, answer) in queries.iter().zip(answers) {
            assert_eq!(sieve.find(std::slice::from_ref(query)), [answer]);
            match answer {
                Some(((at, _), fit)) => {
                    assert!(members[at as usize].permuted(fit).is_subset(query))
                }
                None => assert!(members.iter().all(|member| embedding(member, query).is_none())),
            }
        }
    }
}
