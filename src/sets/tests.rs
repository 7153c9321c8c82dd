//! Holds the kernels to naive versions that work on one vector at a time.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::lanes::dispatch;
use super::profile::{Profile, block_pairs, ones_beside};
use super::*;

fn vectors(set: &Set) -> Vec<usize> {
    (0..1 << set.width()).filter(|&v| set.contains(v)).collect()
}

fn collect(width: usize, vectors: impl IntoIterator<Item = usize>) -> Set {
    let mut set = Set::empty(width);
    vectors.into_iter().for_each(|v| set.insert(v));
    set
}

fn bit(v: usize, channel: usize) -> usize {
    v >> channel & 1
}

fn compare(v: usize, min: usize, max: usize) -> usize {
    if bit(v, min) > bit(v, max) { v ^ 1 << min ^ 1 << max } else { v }
}

fn permute(set: &Set, sources: &[u8]) -> Set {
    let moved = |v| (0..set.width()).map(|k| bit(v, sources[k].into()) << k).sum();
    collect(set.width(), vectors(set).into_iter().map(moved))
}

fn two_channels(rng: &mut Rng, width: usize) -> (usize, usize) {
    let i = rng.usize(..width);
    (i, (i + rng.usize(1..width)) % width)
}

pub(super) fn shuffle(rng: &mut Rng, width: usize) -> Permutation {
    let mut sources: Vec<u8> = (0..width as u8).collect();
    rng.shuffle(&mut sources);
    Permutation::from_sources(&sources)
}

pub(super) fn outputs(rng: &mut Rng, width: usize, size: usize) -> Set {
    (0..size).fold(Set::full(width), |set, _| {
        let (i, j) = two_channels(rng, width);
        set.compared(i, j)
    })
}

/// Arbitrary sets of every width from 2 to 12, and one of 16.
fn arbitrary() -> impl Iterator<Item = (Rng, Set)> {
    (0..110).map(|seed| (seed, 2 + seed as usize % 11)).chain([(110, 16)]).map(|(seed, width)| {
        let mut rng = Rng::with_seed(seed);
        let density = rng.u8(..);
        let set = collect(width, (0..1 << width).filter(|_| rng.u8(..) <= density));
        (rng, set)
    })
}

fn all_permutations(width: u8) -> Vec<Vec<u8>> {
    (0..width).fold(vec![vec![]], |shorter, new| {
        let insert = |p: &Vec<u8>, at| [&p[..at], &[new], &p[at..]].concat();
        shorter.iter().flat_map(|p| (0..=p.len()).map(move |at| insert(p, at))).collect()
    })
}

#[test]
fn operations_match_their_definitions() {
    for (mut rng, set) in arbitrary() {
        let (width, all) = (set.width(), vectors(&set));
        let image = |f: &dyn Fn(usize) -> usize| collect(width, all.iter().map(|&v| f(v)));
        let (i, j) = two_channels(&mut rng, width);
        let p = shuffle(&mut rng, width);
        assert_eq!(set.len(), all.len());
        assert_eq!(Set::from_words(width, set.words()), set);
        assert_eq!(set.compared(i, j), image(&|v| compare(v, i, j)));
        let sources = (0..1 << width).filter(|&v| set.contains(compare(v, i, j)));
        assert_eq!(set.uncompared(i, j), collect(width, sources));
        assert_eq!(set.complemented(), image(&|v| v ^ ((1 << width) - 1)));
        assert_eq!(set.permuted(p), permute(&set, &p.sources()));
        assert_eq!(set.permuted(p).permuted(p.inverse()), set);
        let q = shuffle(&mut rng, width);
        assert_eq!(set.permuted(p).permuted(q), set.permuted(p.then(q)));
        assert_eq!(set.permuted(p).exchanged(i, j), set.permuted(p.then_exchange(i, j)));
        let sorted = set.compared(i, j);
        assert_eq!(sorted.is_subset(&set), vectors(&sorted).iter().all(|&v| set.contains(v)));
        assert_eq!(sorted.descents()[i] >> j & 1, 0);
        assert_eq!(set.descents()[i] >> j & 1 == 1, sorted != set);
    }
}

#[test]
fn counts_match_their_definitions() {
    for (mut rng, set) in arbitrary() {
        let all = vectors(&set);
        let count = |f: &dyn Fn(usize) -> bool| all.iter().filter(|&&v| f(v)).count();
        let by_weight = |f: &dyn Fn(usize) -> bool| {
            let at = |k| count(&|v| f(v) && v.count_ones() as usize % 8 == k).min(255) as u8;
            u64::from_le_bytes(std::array::from_fn(at))
        };
        let profile = dispatch!(V => Profile::of::<V>(&set));
        let other = rng.usize(..set.width());
        let beside = dispatch!(V => ones_beside::<V>(&set, Some(other)));
        if let [block] = set.blocks() {
            assert_eq!(dispatch!(V => block_pairs::<V>(block, set.width()))[other], beside);
        }
        assert_eq!(profile.weights, by_weight(&|_| true));
        for (c, &beside) in beside[..set.width()].iter().enumerate() {
            assert_eq!(profile.ones[c], by_weight(&|v| bit(v, c) == 1));
            assert_eq!(profile.zeros[c], by_weight(&|v| bit(v, c) == 0));
            assert_eq!(usize::from(beside), count(&|v| bit(v, c) & bit(v, other) == 1));
        }
    }
}

/// The vectors that both ends reach inside the set, a bit at a time.
fn interior(set: &Set) -> Set {
    let reached = |start: usize| {
        let mut reached = BTreeSet::new();
        for change in (0..1 << set.width()).filter(|change| set.contains(change ^ start)) {
            let from = |c: usize| reached.contains(&(change ^ start ^ 1 << c));
            if change == 0 || channels(change as u16).any(from) {
                reached.insert(change ^ start);
            }
        }
        reached
    };
    collect(set.width(), &reached(0) & &reached((1 << set.width()) - 1))
}

#[test]
fn a_goal_is_the_interior_of_the_restricted_set() {
    let mut rng = Rng::with_seed(2);
    for case in 0..200 {
        let (width, top) = (2 + case % 11, 1 + case % 11);
        let set = outputs(&mut rng, width, case / 8);
        for end in End::BOTH {
            for channel in channels(set.extremal(end)) {
                let value = usize::from(end == End::Max);
                let on_top = vectors(&set.exchanged(channel, top));
                let half = on_top.iter().filter(|&&v| bit(v, top) == value);
                let restricted = collect(top, half.map(|v| v & !(1 << top)));
                assert_eq!(set.restricted(end, channel), restricted);
                assert_eq!(set.goal(end, channel), interior(&restricted));
                let wide = restricted.extended(end, channel);
                assert!(wide.is_subset(&set) && wide.len() == restricted.len() + 1);
            }
        }
    }
}

/// Some layers of the outputs of a network.
fn layers(rng: &mut Rng, width: usize, size: usize) -> Set {
    let weights = rng.u32(..) & rng.u32(..) & ((1 << width) - 2);
    let all = vectors(&outputs(rng, width, size));
    collect(width, all.into_iter().filter(|v| weights >> v.count_ones() & 1 == 1))
}

#[test]
fn the_goal_of_a_selection_is_what_its_nearest_layer_reaches() {
    let mut rng = Rng::with_seed(9);
    for case in 0..150 {
        let width = 2 + case % 10;
        let set = layers(&mut rng, width, width + case / 10);
        assert!(set.vectors().eq(vectors(&set)));
        for end in End::BOTH {
            let leaning: Vec<_> = set.vectors().map(|v| v ^ end.start(width)).collect();
            let weights = BTreeSet::from_iter(leaning.iter().map(|v| v.count_ones() as usize));
            assert_eq!(set.nearest_layer(end), weights.first().copied());
            let Some(&times) = weights.first() else { continue };
            let layer = |weight| leaning.iter().filter(move |v| v.count_ones() as usize == weight);
            let holders = layer(times).fold(0, |all, v| all | *v as u16);
            assert_eq!(set.holders(end, times), holders);
            for channel in channels(holders) {
                let (mut front, mut reached) = (vec![1 << channel], vec![]);
                for &weight in &weights {
                    let above = layer(weight).filter(|&v| front.iter().any(|low| low & !v == 0));
                    front = above.copied().collect();
                    reached.extend(front.iter().filter(|_| weight > 1));
                }
                let reached = collect(width, reached.iter().map(|v: &usize| v ^ end.start(width)));
                assert_eq!(set.goal(end, channel), reached.restricted(end, channel));
            }
        }
    }
}

#[test]
fn a_selection_reduces_to_its_unfinished_layers_and_open_channels() {
    let mut rng = Rng::with_seed(10);
    for case in 0..400 {
        let (width, size) = (2 + case % 11, case / 4);
        let set = layers(&mut rng, width, size);
        let all = vectors(&set);
        let is_shared = |v: &usize| all.iter().any(|w| w != v && w.count_ones() == v.count_ones());
        let mut rest = collect(width, all.iter().copied().filter(is_shared));
        assert_eq!(set.unfinished(), rest);
        while let Some((end, channel)) = rest.settled_channel() {
            assert_eq!(rest.restricted(end, channel).len(), rest.len());
            rest = rest.restricted(end, channel);
        }
        let reduced = set.reduced().set;
        if rest.len() == 0 {
            assert_eq!(reduced.width(), 0);
        } else {
            assert_eq!((reduced.width(), reduced.len()), (rest.width(), rest.len()));
            let fits = |large: &Set| embedding(&reduced, large).is_some();
            assert!(fits(&rest) || fits(&rest.complemented()));
        }
    }
}

#[test]
fn canonical_forms_are_images_and_nearly_always_agree() {
    let mut rng = Rng::with_seed(3);
    let mut twins = 0;
    for case in 0..300 {
        let width = 2 + case % 10;
        let set = outputs(&mut rng, width, 2 * width);
        let other = set.permuted(shuffle(&mut rng, width));
        let (plain, leaning) =
            (set.permuted(set.canonical_order()), set.canonical_or_complement().0);
        assert_eq!(leaning.len(), set.len());
        assert!(embedding(&leaning, &set).or(embedding(&leaning.complemented(), &set)).is_some());
        twins += usize::from(other.permuted(other.canonical_order()) != plain);
        twins += usize::from(other.complemented().canonical_or_complement().0 != leaning);
    }
    assert!(twins < 60, "{twins} twins in 600");
}

#[test]
fn reducing_is_dropping_the_settled_channels() {
    let mut rng = Rng::with_seed(7);
    let assert_reduces = |mut set: Set, reduced: Reduced| {
        while let Some((end, channel)) = set.settled_channel() {
            set = set.restricted(end, channel);
        }
        assert_eq!((reduced.set.width(), reduced.set.len()), (set.width(), set.len()));
        assert!(
            embedding(&reduced.set, &set)
                .or(embedding(&reduced.set, &set.complemented()))
                .is_some()
        );
        let of_weight = |k| vectors(&set).iter().filter(|v| v.count_ones() as usize == k).count();
        let breadth: f32 = (0..=set.width()).map(|weight| of_weight(weight) as f32).product();
        assert!((reduced.breadth / breadth - 1.0).abs() < 1e-4);
    };
    for case in 0..400 {
        let set = outputs(&mut rng, 2 + case % 10, case / 10);
        assert_reduces(set.clone(), set.reduced());
        for end in End::BOTH {
            let mut goals = Vec::new();
            set.reduced_goals(end, set.extremal(end), &mut goals);
            for (channel, reduced) in channels(set.extremal(end)).zip(goals) {
                assert_reduces(set.goal(end, channel), reduced);
            }
        }
    }
}

#[test]
fn sets_reduce_together_as_they_do_alone_and_know_their_way_back() {
    let mut rng = Rng::with_seed(11);
    for case in 0..200 {
        let width = 3 + case % 9;
        let make = if case % 2 == 0 { outputs } else { layers };
        let set = make(&mut rng, width, case / 8);
        let pairs: Vec<_> = (0..7).map(|_| two_channels(&mut rng, width)).collect();
        let mut all = Vec::new();
        set.reduced_children(&pairs, &mut all);
        for (&(i, j), reduced) in pairs.iter().zip(&all) {
            let child = set.compared(i, j);
            assert_eq!(reduced.set, child.reduced().set);
            if reduced.set.width() == width {
                let whole = if set.has_ends() { child } else { child.unfinished() };
                let whole = if reduced.complemented { whole.complemented() } else { whole };
                assert_eq!(reduced.set.permuted(reduced.back), whole);
            }
        }
        for end in End::BOTH {
            let holders = set.nearest_layer(end).map_or(0, |times| set.holders(end, times));
            all.clear();
            set.reduced_goals(end, holders, &mut all);
            assert_eq!(all.len(), holders.count_ones() as usize);
            for (channel, together) in channels(holders).zip(&all) {
                let alone = set.goal(end, channel).reduced().set;
                assert_eq!(
                    (together.set.width(), together.set.len()),
                    (alone.width(), alone.len())
                );
                let fits = |large: &Set| embedding(&together.set, large).is_some();
                assert!(fits(&alone) || fits(&alone.complemented()));
            }
        }
    }
}

#[test]
fn the_matcher_agrees_with_listing_all_permutations() {
    let mut rng = Rng::with_seed(4);
    let mut found = 0;
    for width in 2..=6 {
        let permutations = all_permutations(width as u8);
        for case in 0..300 {
            let large = outputs(&mut rng, width, case % 9);
            let small = outputs(&mut rng, width, case % 9 + case % 4);
            let listed = permutations
                .iter()
                .any(|p| small.permuted(Permutation::from_sources(p)).is_subset(&large));
            let permutation = embedding(&small, &large);
            assert_eq!(permutation.is_some(), listed);
            assert!(permutation.is_none_or(|p| small.permuted(p).is_subset(&large)));
            found += usize::from(listed);
        }
    }
    assert!((300..1200).contains(&found), "{found} found");
}

#[test]
fn the_matcher_finds_a_planted_subset_of_any_width() {
    let mut rng = Rng::with_seed(5);
    for width in (7..=16).flat_map(|width| [width; 4]) {
        let large = outputs(&mut rng, width, 3 * width);
        let part = vectors(&large).into_iter().filter(|_| rng.u8(..) > 20);
        let small = collect(width, part).permuted(shuffle(&mut rng, width));
        assert!(small.permuted(embedding(&small, &large).unwrap()).is_subset(&large));
    }
}
