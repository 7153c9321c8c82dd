//! Groups of prefixes that may share a refutation.
//!
//! A refutation uses mostly the vectors with narrow windows, and those are much the same in all
//! prefixes once the channels are named to suit. So the first prefix of a group is renamed to have
//! narrow windows, and each further one to overlap with what the group has in common.

use fastrand::Rng;

use super::formula::window;
use super::tuning::{
    COMMON_PERCENT, EXCHANGES_PER_KICK, FIRST_KICKS, KICKS, LATER_KICKS, WINDOW_STEP,
};
use crate::search::way::Way;
use crate::sets::Set;

/// What a renaming aims at: to have many vectors in each of some sets, which have weights.
struct Aim(Vec<(Set, usize)>);

/// More than all other vectors together. A set without its sorted vectors is of no use.
const SORTED: usize = 1 << 24;

impl Aim {
    /// The vectors of `pool`, and the more so the narrower they are, in steps of so many channels.
    fn narrow(pool: &Set, step: usize) -> Self {
        let width: usize = pool.width();
        let within = |most: usize| {
            let mut set: Set = Set::empty(width);
            pool.vectors().filter(|&v| window(v, width).len() <= most).for_each(|v| set.insert(v));
            set
        };
        let graded = (2..=width).rev().step_by(step).map(|most| (within(most), 1));
        Self(graded.chain([(within(0), SORTED)]).collect())
    }

    fn score(&self, set: &Set) -> usize {
        self.0.iter().map(|(wanted, weight)| weight * set.shared(wanted)).sum()
    }

    /// Exchanges two channels for as long as that gains.
    fn climb(&self, mut way: Way, mut set: Set) -> (usize, Way, Set) {
        let (mut score, width) = (self.score(&set), set.width());
        let (all, mut futile) = ((0..width).flat_map(|j| (0..j).map(move |i| (i, j))), 0);
        for (i, j) in all.cycle() {
            let other: Set = set.exchanged(i, j);
            futile += 1;
            if let better = self.score(&other)
                && better > score
            {
                (score, way, set, futile) = (better, way.then_exchange(i, j), other, 0);
            } else if futile >= width * (width - 1) / 2 {
                break;
            }
        }
        (score, way, set)
    }

    /// A good way to rename the set, from `way` and so many random changes of the best one so far.
    fn rename(&self, set: &Set, way: Way, kicks: usize, rng: &mut Rng) -> (usize, Way) {
        let (mut best, mut way, _) = self.climb(way, way.of(set));
        for _ in 0..kicks {
            let mut channel = || rng.usize(..set.width());
            let kicked: Way =
                (0..EXCHANGES_PER_KICK).fold(way, |way, _| way.then_exchange(channel(), channel()));
            let (score, other, _) = self.climb(kicked, kicked.of(set));
            if score >= best {
                (best, way) = (score, other);
            }
        }
        (best, way)
    }
}

/// A prefix as it is, and upside down. Both have their sorted vectors.
fn starts(width: usize) -> [Way; 2] {
    let mirror = |way: Way, channel: usize| way.then_exchange(channel, width - 1 - channel);
    [Way::SAME, (0..width / 2).fold(Way { complement: true, ..Way::SAME }, mirror)]
}

pub struct Group {
    /// The numbers of the prefixes, and the way from each into the group's naming.
    pub members: Vec<(usize, Way)>,
    /// What the first so many have in common.
    pub pools: Vec<Set>,
}

impl Group {
    pub fn alone(number: usize, way: Way, prefix: &Set) -> Self {
        Self { members: vec![(number, way)], pools: vec![way.of(prefix)] }
    }

    /// The first of the `open` prefixes, and those that leave it the most. The prefixes ascend in size.
    pub fn of(prefixes: &[Set], open: &[usize], stop: &dyn Fn() -> bool) -> Self {
        let (first, rng): (&Set, &mut Rng) = (&prefixes[open[0]], &mut Rng::with_seed(0));
        let width: usize = first.width();
        let (_, way) = Aim::narrow(&Set::full(width), 1).rename(first, Way::SAME, FIRST_KICKS, rng);
        let mut group: Self = Self::alone(open[0], way, first);
        let mut others: Vec<(usize, usize, Way)> = open[1..]
            .iter()
            .flat_map(|&number| starts(width).map(|way| (0, number, way)))
            .collect();
        while let Some(common) = group.pools.last().filter(|_| !stop()) {
            let aim: Aim = Aim::narrow(common, WINDOW_STEP);
            let kicks: usize = if group.pools.len() == 1 { KICKS } else { LATER_KICKS };
            for (score, number, way) in &mut others {
                (*score, *way) = aim.rename(&prefixes[*number], *way, kicks, rng);
            }
            let Some(&(score, number, way)) = others.iter().max_by_key(|other| other.0) else {
                break;
            };
            let pool: Set = way.of(&prefixes[number]).intersection(common);
            if score / SORTED < aim.score(common) / SORTED
                || 100 * pool.len() < COMMON_PERCENT * prefixes[0].len()
            {
                break;
            }
            others.retain(|other| other.1 != number);
            group.members.push((number, way));
            group.pools.push(pool);
        }
        group
    }
}

/// A way from a refuted set into a prefix, if a short search finds one.
pub fn way_into(refuted: &Set, prefix: &Set) -> Option<Way> {
    let (aim, rng) = (Aim(vec![(refuted.clone(), 1)]), &mut Rng::with_seed(0));
    let renamed = starts(prefix.width()).map(|way| aim.rename(prefix, way, KICKS, rng));
    renamed.into_iter().find(|&(score, _)| score == refuted.len()).map(|(_, way)| way.inverse())
}
