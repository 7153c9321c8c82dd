use super::naive::{self, Vectors, bitmap};
use crate::certificate::Permutation;
use crate::check::set::{self, Set};
use crate::model::{Comparator, Problem};

#[test]
fn every_operation_agrees_with_its_definition() {
    let mut rng = fastrand::Rng::with_seed(1);
    for width in (2..=9).flat_map(|width| [width; 60]).chain([12, 12, 16]) {
        let density = [0.02, 0.5, 0.98][rng.usize(..3)];
        let vectors: Vectors = (0..1 << width).filter(|_| rng.f64() < density).collect();
        let set = bitmap(width, &vectors);
        let changed = |change: &dyn Fn(&mut Set)| {
            let mut set = set.clone();
            change(&mut set);
            assert!(set::is_set(set.width(), set.words()));
            naive::vectors(set.words())
        };
        let mut targets: Vec<u8> = (0..width as u8).collect();
        rng.shuffle(&mut targets);
        let permutation = Permutation::from_targets(&targets).unwrap();
        let (comparator, value) = (Comparator { min: targets[0], max: targets[1] }, rng.bool());
        let after = naive::run(&vectors, &[comparator]);

        assert_eq!(set.count(), vectors.len());
        assert!(set.vectors().eq(vectors.iter().copied()));
        assert_eq!(set.is_done(), naive::is_done(&vectors));
        assert_eq!(changed(&|set| set.apply(comparator)), after);
        assert_eq!(set.has_pattern(comparator.min, comparator.max), after != vectors);
        assert_eq!(bitmap(width, &after).within(&set).is_ok(), after.is_subset(&vectors));
        assert_eq!(changed(&Set::complement), naive::complemented(width, &vectors));
        let permuted = changed(&|set| set.permute(permutation).unwrap());
        assert_eq!(permuted, naive::permuted(&vectors, &targets));
        let restricted = changed(&|set| set.restrict(targets[0], value));
        assert_eq!(restricted, naive::restricted(&vectors, targets[0].into(), value.into()));
    }
}

#[test]
fn a_set_in_a_fixed_array_agrees_with_the_definitions() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..300 {
        let vectors: Vectors = (0..512).filter(|_| rng.f64() < 0.1).collect();
        let mut targets: Vec<u8> = (0..9).collect();
        rng.shuffle(&mut targets);
        let comparator = Comparator { min: targets[0], max: targets[1] };
        let mut set = Set::<set::Nine>::default();
        set.load(9, bitmap(9, &vectors).words());
        let (mut permuted, mut after) = (set.clone(), set.clone());
        permuted.permute(Permutation::from_targets(&targets).unwrap()).unwrap();
        after.apply(comparator);
        assert_eq!(naive::vectors(permuted.words()), naive::permuted(&vectors, &targets));
        assert_eq!(naive::vectors(after.words()), naive::run(&vectors, &[comparator]));
        assert_eq!(after.is_within(&set), naive::vectors(after.words()).is_subset(&vectors));
    }
}

#[test]
fn a_list_with_one_wrong_target_is_no_permutation() {
    let mut rng = fastrand::Rng::with_seed(4);
    for width in (1..=12).flat_map(|width| [width; 100]) {
        let mut targets: Vec<u64> = (0..width as u64).collect();
        rng.shuffle(&mut targets);
        targets[rng.usize(..width)] ^= rng.u64(1..16);
        let nibbles = targets.iter().rev().fold(0, |all, target| all << 4 | target);
        let permutation = Permutation::from_nibbles(nibbles, width);
        assert_eq!(Set::of(width, |v| v % 3 == 0).permute(permutation), None, "{targets:?}");
    }
}

#[test]
fn only_a_permutation_of_the_sets_own_channels_is_taken() {
    let takes = |nibbles| Set::of(3, |_| true).permute(Permutation::from_nibbles(nibbles, 3));
    assert_eq!((0..0x1000).filter_map(takes).count(), 6);
}

#[test]
fn a_problems_inputs_agree_with_the_definition() {
    let mut rng = fastrand::Rng::with_seed(2);
    let wide = Problem {
        runs: vec![1, 4, 2, 2],
        prefix: super::comparators(&[(2, 8)]),
        ..Problem::sorting(9)
    };
    for problem in (0..100).map(|_| super::random_selection(&mut rng)).chain([wide]) {
        assert_eq!(naive::vectors(Set::inputs(&problem).words()), naive::inputs(&problem));
    }
}

#[test]
fn the_vectors_of_a_weight_are_all_listed() {
    for (width, ones) in (0..=10).chain([16]).flat_map(|width| (0..18).map(move |k| (width, k))) {
        let all = (1..1usize << width).filter(|v| v.count_ones() == u32::from(ones));
        assert!(set::of_weight(width, ones).eq(all), "{width} {ones}");
    }
}

#[test]
fn a_stray_vector_is_spelt_from_channel_0() {
    assert_eq!(Set::of(3, |v| v < 2).within(&Set::of(3, |v| v == 0)), Err("100".into()));
}
