//! Each way to find a subset, against testing every set.

use fastrand::Rng;

use super::*;
use crate::sets::embedding;
use crate::sets::tests::{outputs, shuffle};

/// Sets of about one size, and sets to ask about that are now larger and now smaller.
fn stored_and_asked(rng: &mut Rng, width: usize, count: usize) -> (Vec<Set>, Vec<Set>) {
    let band = 3 * width * width / 5..4 * width * width / 5;
    let stored = std::iter::repeat_with(|| outputs(rng, width, 2 * width));
    let stored = stored.filter(|set| band.contains(&set.len())).take(count).collect();
    (stored, (0..60).map(|case| outputs(rng, width, width + case / 2)).collect())
}

#[test]
fn a_subset_is_at_or_below_its_permuted_superset_on_every_feature() {
    let (mut rng, mut grown) = (Rng::with_seed(1), 0);
    for (width, size) in (2..=16).flat_map(|width| (0..40).map(move |size| (width, size))) {
        let small = outputs(&mut rng, width, size);
        let mut large = small.permuted(shuffle(&mut rng, width));
        let all = features::all(&large);
        let picked = crate::sets::tuning::PICKS.map(|pick| all[usize::from(pick)]);
        assert_eq!(*Query::of(&small).features.bytes(), picked);
        (0..rng.usize(..20)).for_each(|_| large.insert(rng.usize(..1 << width)));
        let (small, large) = (Query::of(&small).features, Query::of(&large).features);
        assert!(small.bytes().iter().zip(large.bytes()).all(|(a, b)| a <= b), "{width}, {size}");
        grown += usize::from(small.0 != large.0);
    }
    assert!(grown > 300, "{grown}");
}

#[test]
fn the_index_finds_what_testing_every_set_finds() {
    let mut rng = Rng::with_seed(6);
    for (width, count, is_lean) in [(7, 4500, false), (8, 1500, true), (10, 300, false)] {
        let (stored, asked) = stored_and_asked(&mut rng, width, count);
        let (index, (single, batch)) = (Index::new(width, is_lean), stored.split_at(count - 140));
        for (number, set) in (0..).zip(single) {
            assert_eq!(index.insert(&Query::of(set)), number);
        }
        assert_eq!(index.extend(batch[..130].to_vec()) as usize, single.len());
        assert_eq!(index.extend(batch[130..].to_vec()) as usize, count - 10);
        assert!((0..).zip(&stored).all(|(number, set)| index.get(number) == *set));
        let mut found = 0;
        for set in &asked {
            let holds_one = |set: &Set| stored.iter().any(|small| embedding(small, set).is_some());
            let answer = index.find_either(0, &Query::of(set));
            assert_eq!(answer.is_some(), holds_one(set) || holds_one(&set.complemented()));
            if let Some(((subset, number, permutation), is_turned)) = answer {
                assert!(subset == stored[number as usize] && is_turned != holds_one(set));
                let set = if is_turned { set.complemented() } else { set.clone() };
                assert!(subset.permuted(permutation).is_subset(&set));
                found += 1;
            }
        }
        assert!((1..asked.len()).contains(&found));
        assert!(stored.iter().all(|set| index.find(0, &Query::of(set)).is_some()));
        for (first, set) in (0..).zip(&stored).step_by(197) {
            let is_within = |other: &Set| {
                let fits = |set: &Set| embedding(other, set).is_some();
                other.len() < set.len() && (fits(set) || fits(&set.complemented()))
            };
            match index.find_either(first, &Query::of(set).strictly()) {
                Some(((subset, ..), _)) => assert!(is_within(&subset)),
                None => assert!(!stored[first as usize..].iter().any(is_within)),
            }
        }
    }
}

#[test]
fn an_index_of_one_set_many_times_over_still_answers() {
    let (index, set) = (Index::new(6, false), Set::full(6).compared(0, 1));
    index.extend(vec![set.clone(); 3000]);
    assert!(index.find(0, &Query::of(&set)).is_some());
    assert!(index.find(0, &Query::of(&set).strictly()).is_none());
}

#[test]
fn recent_sets_are_searched_exactly_until_they_give_way() {
    let (stored, asked) = stored_and_asked(&mut Rng::with_seed(8), 8, 250);
    let filled = |count: usize| {
        let mut recent = Recent::new(128);
        (0..count).for_each(|tag| recent.add(&Query::of(&stored[tag]), tag));
        recent
    };
    let mut found = 0;
    for (set, (count, oldest)) in asked.iter().zip([(250, 128), (192, 64), (70, 0)].repeat(20)) {
        let newest = (oldest..count).rfind(|&tag| embedding(&stored[tag], set).is_some());
        let mut recent = filled(count);
        // The second time, a set from far back has been entered again.
        for _ in 0..2 {
            assert_eq!(
                recent.find(&Query::of(set)).map(|(set, tag, _)| (set, tag)),
                newest.map(|tag| (stored[tag].clone(), tag))
            );
        }
        found += usize::from(newest.is_some());
    }
    assert!((1..asked.len()).contains(&found));
    assert!(filled(0).find(&Query::of(&asked[0])).is_none());
}

#[test]
fn aligned_sets_are_searched_exactly_until_they_give_way() {
    let mut rng = Rng::with_seed(9);
    for (relation, width) in [Relation::Subsets, Relation::Supersets]
        .into_iter()
        .flat_map(|relation| [5, 8, 9, 11].map(|width| (relation, width)))
    {
        let mut random = || {
            let mut set = Set::empty(width);
            (0..12).for_each(|_| set.insert(rng.usize(..1 << width)));
            set
        };
        let stored: Vec<_> = (0..1700).map(|_| random()).collect();
        let fits = |stored: &Set, asked: &Set| match relation {
            Relation::Subsets => stored.is_subset(asked),
            Relation::Supersets => asked.is_subset(stored),
        };
        // Of two pages, the older is whole.
        let (mut aligned, kept) = (Aligned::new(relation, 1024), &stored[1024..]);
        for (tag, set) in stored.iter().enumerate() {
            aligned.add(set, tag);
            // It is found at once, and through each new choice of the telling vectors.
            assert!(
                aligned.find(set).is_some() && aligned.find(&stored[tag - tag % 512]).is_some()
            );
        }
        let mut found = 0;
        for near in stored.iter().step_by(17) {
            let mut asked = near.clone();
            match relation {
                Relation::Subsets => asked.add(&random()),
                Relation::Supersets => {
                    asked = Set::empty(width);
                    near.vectors().skip(2).for_each(|vector| asked.insert(vector));
                }
            }
            let answer = aligned.find(&asked);
            assert_eq!(answer.is_some(), kept.iter().any(|set| fits(set, &asked)));
            assert!(answer.iter().all(|(set, tag)| *set == stored[*tag] && fits(set, &asked)));
            found += usize::from(answer.is_some());
        }
        assert!((39..100).contains(&found), "{found}");
    }
}

#[test]
fn an_aligned_set_that_answers_from_far_back_stays() {
    let lone = |vector: usize| {
        let mut set = Set::empty(7);
        set.insert(vector);
        set
    };
    let mut aligned = Aligned::new(Relation::Subsets, 2048);
    (1..3).for_each(|tag| aligned.add(&lone(tag), tag));
    for _ in 0..3 {
        (0..1024).for_each(|_| aligned.add(&lone(0), 0));
        assert_eq!(aligned.find(&lone(1)), Some((lone(1), 1)));
    }
    assert_eq!(aligned.find(&lone(2)), None);
}
