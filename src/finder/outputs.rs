//! The 0/1 vectors that come out of the first comparators of a network, for up to 64 channels.
//!
//! Channels that no comparator has joined vary independently. So the set is held as a product of
//! clusters, each a list of the vectors on its own channels, and 64 channels cost no more than the
//! largest cluster does. A cluster drops the vectors that can be part of no wanted weight.

use crate::model::{Comparator, Problem};

/// The most channels that a vector holds.
pub const WIDEST_LISTED: usize = 64;
/// The most vectors that a cluster may grow to.
pub const MAX_CLUSTER: usize = 1 << 17;

/// A set of vectors, with channel c at bit c.
#[derive(Clone)]
pub struct Outputs {
    pub width: usize,
    /// Bit w is set if the vectors with w ones matter.
    weights: u128,
    clusters: Vec<Cluster>,
    /// How many vectors have been read on the way here.
    pub read: u64,
}

#[derive(Clone)]
struct Cluster {
    channels: u64,
    /// Ascending, and without repeats.
    vectors: Vec<u64>,
}

impl Outputs {
    /// The inputs of a problem, unless it is too wide or its prefix leaves too many.
    pub fn of(problem: &Problem) -> Option<Self> {
        let width = Some(problem.channels).filter(|&width| width <= WIDEST_LISTED)?;
        let singles = vec![1; width];
        let mut end = 0;
        let run = |&length: &usize| {
            end += length;
            let vectors: Vec<_> = (0..=length).map(|ones| sorted(end, ones)).collect();
            Cluster { channels: vectors[length], vectors }
        };
        let clusters = if problem.runs.is_empty() { &singles } else { &problem.runs }
            .iter()
            .map(run)
            .collect();
        let weights = problem.cuts.iter().fold(0, |weights, cut| weights | 1 << (width - cut));
        let mut outputs = Self { width, weights, clusters, read: 0 };
        for &comparator in &problem.prefix {
            if outputs.cost(comparator) > MAX_CLUSTER {
                return None;
            }
            outputs.apply(comparator);
        }
        Some(outputs)
    }

    /// Just these vectors, which ascend.
    pub fn listed(width: usize, vectors: Vec<u64>) -> Self {
        let weights = vectors.iter().fold(0, |weights, vector| weights | 1 << vector.count_ones());
        Self {
            width,
            weights,
            clusters: vec![Cluster { channels: sorted(width, width), vectors }],
            read: 0,
        }
    }

    fn cluster_of(&self, channel: u8) -> usize {
        let holds = |cluster: &Cluster| cluster.channels >> channel & 1 == 1;
        self.clusters.iter().position(holds).expect("the clusters hold every channel")
    }

    /// How many vectors it takes, at most, to apply this comparator.
    pub fn cost(&self, comparator: Comparator) -> usize {
        let (a, b) = (self.cluster_of(comparator.min), self.cluster_of(comparator.max));
        self.clusters[a].vectors.len() * if a == b { 1 } else { self.clusters[b].vectors.len() }
    }

    /// Returns false if the comparator never swaps.
    pub fn apply(&mut self, comparator: Comparator) -> bool {
        let (a, b) = (self.cluster_of(comparator.min), self.cluster_of(comparator.max));
        if a != b {
            let other = self.clusters.swap_remove(a.max(b));
            self.clusters[a.min(b)] = self.joined(&self.clusters[a.min(b)], &other);
        }
        let vectors = &mut self.clusters[a.min(b)].vectors;
        self.read += vectors.len() as u64;
        compared(vectors, comparator).map(|after| *vectors = after).is_some()
    }

    fn joined(&self, a: &Cluster, b: &Cluster) -> Cluster {
        let channels = a.channels | b.channels;
        let others = self.width - channels.count_ones() as usize;
        let useful = (0..=others).fold(0, |useful, ones| useful | self.weights >> ones);
        let mut by_weight = vec![Vec::new(); b.channels.count_ones() as usize + 1];
        b.vectors.iter().for_each(|&v| by_weight[v.count_ones() as usize].push(v));
        let mut vectors = Vec::new();
        for &v in &a.vectors {
            let fitting =
                by_weight.iter().zip(v.count_ones()..).filter(|(_, ones)| useful >> ones & 1 == 1);
            fitting.for_each(|(others, _)| vectors.extend(others.iter().map(|w| v | w)));
        }
        vectors.sort_unstable();
        Cluster { channels, vectors }
    }

    /// How many vectors there are. The count saturates.
    pub fn count(&self) -> usize {
        let mut counts = vec![1_usize];
        for cluster in &self.clusters {
            let mut own = vec![0; cluster.channels.count_ones() as usize + 1];
            cluster.vectors.iter().for_each(|v| own[v.count_ones() as usize] += 1);
            let mut sums = vec![0_usize; counts.len() + own.len() - 1];
            for (i, count) in counts.iter().enumerate() {
                for (j, &own) in own.iter().enumerate() {
                    sums[i + j] = sums[i + j].saturating_add(count.saturating_mul(own));
                }
            }
            counts = sums;
        }
        let wanted = counts.iter().enumerate().filter(|(ones, _)| self.weights >> ones & 1 == 1);
        wanted.fold(0, |sum, (_, &count)| sum.saturating_add(count))
    }

    /// All the vectors, ascending.
    pub fn vectors(&self) -> Vec<u64> {
        let none = Cluster { channels: 0, vectors: vec![0] };
        self.clusters.iter().fold(none, |all, cluster| self.joined(&all, cluster)).vectors
    }
}

/// Ascending vectors after a comparator, and ascending again. `None` if it swaps in none.
pub fn compared(vectors: &[u64], comparator: Comparator) -> Option<Vec<u64>> {
    let (low, both) = (1 << comparator.min, 1 << comparator.min | 1 << comparator.max);
    let (mut stay, mut moved) = (vec![0; vectors.len()], vec![0; vectors.len()]);
    let (mut stays, mut moves) = (0, 0);
    for &vector in vectors {
        (stay[stays], moved[moves]) = (vector, vector ^ both);
        moves += usize::from(vector & both == low);
        stays += usize::from(vector & both != low);
    }
    if moves == 0 {
        return None;
    }
    // A swap adds the same amount to each vector that it moves, so the moved ones stay in order.
    let (mut after, mut i, mut j) = (Vec::with_capacity(vectors.len()), 0, 0);
    while i < stays && j < moves {
        let (a, b) = (stay[i], moved[j]);
        after.push(a.min(b));
        i += usize::from(a <= b);
        j += usize::from(b <= a);
    }
    after.extend(&stay[i..stays]);
    after.extend(&moved[j..moves]);
    Some(after)
}

/// The sorted vector of `width` channels that has so many ones.
pub fn sorted(width: usize, ones: usize) -> u64 {
    ((1_u128 << width) - (1 << (width - ones))) as u64
}

/// The mirror image of a vector: its complement, upside down.
pub fn flipped(width: usize, vector: u64) -> u64 {
    (!vector).reverse_bits() >> (WIDEST_LISTED - width)
}

/// The positions of the ones in `mask`, ascending.
pub fn ones(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
