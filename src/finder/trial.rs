//! One trial: cut a network into a head and a tail, and walk on the tail.
//!
//! The shorter the head, the more the walk may change and the more vectors it must test, so each
//! trial draws how many vectors its head may leave. What a trial returns depends on its fields alone.

use fastrand::Rng;

use super::depth::Depth;
use super::edit::{self, channels, folded, layers, orbit};
use super::nested::nested;
use super::opening::{greedy, opening};
use super::outputs::{MAX_CLUSTER, Outputs};
use super::tester::Tester;
use super::thinning::thinning;
use super::tuning::*;
use super::walk::{Manner, walk};
use crate::model::Comparator;

/// A problem as the trials see it.
pub struct Ground {
    pub inputs: Outputs,
    pub cuts: Vec<usize>,
    /// Whether every order of the inputs may come, so that channels can be renamed.
    pub free: bool,
    /// Whether the width is even, and the problem the same upside down.
    pub symmetric: bool,
}

impl Ground {
    /// Whether enough of a solution is its own mirror image to walk on with a mirrored tail.
    pub fn is_mirrored(&self, network: &[Comparator]) -> bool {
        self.symmetric && folded(network, self.inputs.width).0.len() < network.len() * 2 / 3
    }
}

pub enum Start {
    /// A random opening.
    Opening,
    /// The head of a solution, with a new tail.
    Head(Vec<Comparator>),
    /// A solution.
    Whole(Vec<Comparator>),
}

pub struct Trial {
    pub start: Start,
    pub manner: Manner,
    pub seed: u64,
}

/// Comparators that all swap, and what they leave.
struct Head {
    network: Vec<Comparator>,
    outputs: Outputs,
}

impl Trial {
    /// A solution, unless no head with few enough vectors was found; and the work that it took.
    pub fn run(&self, ground: &Ground) -> (Option<Vec<Comparator>>, u64) {
        let rng = &mut Rng::with_seed(self.seed);
        let mut head = Head { network: Vec::new(), outputs: ground.inputs.clone() };
        let cut = match &self.start {
            Start::Opening => {
                let limited: bool = self.manner.depth != Depth::Ignored;
                head.open(ground, limited, rng).map(|mirrored| (Vec::new(), mirrored))
            }
            Start::Head(network) => {
                head.cut(network, ground, rng).map(|(_, mirrored)| (Vec::new(), mirrored))
            }
            Start::Whole(network) => head.cut(network, ground, rng),
        };
        let preparing = head.outputs.read * WORK_PER_READ;
        let (network, walking) = match cut {
            None => return (None, preparing + self.manner.work / FAILED_TRIALS_PER_WALK),
            Some((tail, true)) => self.finish::<true>(head, tail, rng),
            Some((tail, false)) => self.finish::<false>(head, tail, rng),
        };
        (Some(edit::trimmed(network, &ground.cuts)), preparing + walking)
    }

    fn finish<const MIRRORED: bool>(
        &self,
        head: Head,
        mut tail: Vec<Comparator>,
        rng: &mut Rng,
    ) -> (Vec<Comparator>, u64) {
        let (width, mut network) = (head.outputs.width, head.network);
        let (vectors, mut work): (Vec<u64>, u64) = (head.outputs.vectors(), 0);
        let mut tester: Tester<MIRRORED> = Tester::new(width, &vectors, rng);
        if tail.is_empty() && width > NARROW && rng.bool() {
            (tail, work) = thinning(width, vectors, MIRRORED, rng);
        }
        let tail: Vec<Comparator> = walk(&mut tester, &network, tail, self.manner, rng);
        network.extend(tail.into_iter().flat_map(|c| orbit(c, width, MIRRORED)));
        (network, work + tester.work)
    }
}

impl Head {
    /// Takes a random opening, and returns whether its tail should be mirrored. The depth may be
    /// `limited`.
    fn open(&mut self, ground: &Ground, limited: bool, rng: &mut Rng) -> Option<bool> {
        let width = self.outputs.width;
        let sorts: bool = ground.cuts.len() + 1 >= width;
        let lopsided: u8 = if width > NARROW { LOPSIDED_PERIODS.1 } else { LOPSIDED_PERIODS.0 };
        let mirrored: bool = ground.symmetric && rng.u8(..lopsided) > 0;
        let suits_sparse: bool = !sorts || limited || width <= WIDEST_SPARSE;
        let sparse: bool =
            rng.u8(..if suits_sparse { SPARSE_PERIODS.0 } else { SPARSE_PERIODS.1 }) == 0;
        if ground.free {
            let opening: Vec<Comparator> =
                match sorts && width > NARROW && rng.u8(..ALL) < NESTED_SHARE {
                    true => nested(width, &mut self.outputs.read, rng),
                    false => opening(width, sparse, rng),
                };
            let opening: Vec<Comparator> =
                edit::reordered(&opening, width, usize::MAX, mirrored, rng);
            self.follow(opening, false, 0)?;
        } else if rng.bool() {
            self.follow(opening(width, sparse, rng), false, 0)?;
        }
        if self.outputs.count() > OPENING_VECTORS {
            return None;
        }
        // Only a narrow problem can afford a greedy head.
        for _ in 0..if width <= NARROW { width } else { 0 } {
            if self.outputs.count() > GREEDY_VECTORS {
                self.network.extend(greedy(&mut self.outputs, mirrored, rng));
            }
        }
        Some(mirrored)
    }

    /// Takes the beginning of a solution. Returns its tail, and whether that is mirrored.
    fn cut(
        &mut self,
        network: &[Comparator],
        ground: &Ground,
        rng: &mut Rng,
    ) -> Option<(Vec<Comparator>, bool)> {
        let width = self.outputs.width;
        let mirrored = ground.is_mirrored(network) && rng.u8(..UNFOLDING_PERIOD) > 0;
        let network = match ground.free && rng.bool() {
            true => {
                // A head ends after a quarter to a half of the layers.
                let depth = layers(network).max().unwrap_or(0);
                edit::reordered(network, width, rng.usize(depth / 4..=depth / 2), mirrored, rng)
            }
            false => network.to_vec(),
        };
        let (fixed, tail) = if mirrored { folded(&network, width) } else { (Vec::new(), network) };
        self.follow(fixed, false, 0)?;
        let bits: u32 = rng.u32(if width > NARROW { WIDE_HEAD_BITS } else { HEAD_BITS });
        Some((self.follow(tail, mirrored, 1 << bits)?, mirrored))
    }

    /// Takes comparators, or orbits, until at most `limit` vectors are left, and returns the others.
    /// It goes by layers, but puts off those that would join large clusters.
    fn follow(
        &mut self,
        network: Vec<Comparator>,
        mirrored: bool,
        limit: usize,
    ) -> Option<Vec<Comparator>> {
        let width = self.outputs.width;
        let whole: Vec<_> = network.iter().flat_map(|&c| orbit(c, width, mirrored)).collect();
        let mut layers = layers(&whole);
        let layer =
            |&c: &Comparator| (orbit(c, width, mirrored).filter_map(|_| layers.next()).max(), c);
        let mut rest: Vec<_> = network.iter().map(layer).collect();
        rest.sort_by_key(|&(layer, _)| layer);

        let (mut affordable, mut done) = (
            (CLUSTER_SLACK * limit).max(CHEAP_CLUSTER),
            limit > 0 && self.outputs.count() <= limit,
        );
        while !done && !rest.is_empty() {
            let (before, mut waiting) = (rest.len(), 0);
            rest.retain(|&(_, comparator)| {
                let orbit = || orbit(comparator, width, mirrored);
                let touched = orbit().fold(0, |touched, c| touched | channels(c));
                if done
                    || touched & waiting != 0
                    || orbit().any(|c| self.outputs.cost(c) > affordable)
                {
                    waiting |= touched;
                    return true;
                }
                self.network.extend(orbit().filter(|&c| self.outputs.apply(c)));
                done = limit > 0 && self.outputs.count() <= limit;
                false
            });
            if rest.len() == before {
                affordable = Some(2 * affordable).filter(|&more| more <= MAX_CLUSTER)?;
            }
        }
        Some(rest.into_iter().map(|(_, comparator)| comparator).collect())
    }
}
