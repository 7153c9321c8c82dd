//! A finished level: the networks that stay, and for every candidate one of them that subsumes it.
//!
//! The search links each candidate to one of lower rank, or to itself if it stays. Ranks fall along
//! a chain of links, so every chain ends at a kept network, and subsumption is transitive, so the
//! composed transform is a witness.

use rayon::prelude::*;

use super::candidates::{Candidate, Candidates, table};
use super::link::{Link, Transform};
use super::tuning::CHAINS;
use crate::sets::{dispatch, prefetch};

/// A network that stays. It also stands for its mirror image, if the problem is symmetric.
#[derive(Clone, Copy, Debug)]
pub struct Kept {
    pub candidate: Candidate,
    /// A complementing transform that takes its set onto itself, if it is its own mirror image.
    pub symmetry: Option<Transform>,
}

#[derive(Default)]
pub struct Level {
    pub candidates: Candidates,
    /// In the order of their positions.
    pub kept: Vec<Kept>,
    /// For each candidate, a link whose source is an index into `kept`.
    pub fates: Vec<Link>,
}

impl Level {
    /// Follows every chain of `links`, whose sources are positions, to its end.
    pub fn resolve(candidates: Candidates, links: &[Link]) -> Self {
        let kept = candidates.select(0..candidates.families.len(), |candidate| {
            let link = links[candidate.position as usize];
            let symmetry = Some(link.transform()).filter(|transform| transform.complement);
            (link.source() == candidate.position).then_some(Kept { candidate, symmetry })
        });
        let numbering = Numbering::new(&kept, links.len());
        let mut fates = table(links.len());
        fates.par_chunks_mut(CHAINS).enumerate().for_each(|(chunk, fates)| {
            dispatch!(V => follow(links, &numbering, chunk * CHAINS, fates));
        });
        Self { candidates, kept, fates }
    }
}

/// Finds the `fates` from position `first` on. All chains take one step before any takes the next,
/// which gives the next links time to reach the cache.
#[inline(always)]
fn follow(links: &[Link], numbering: &Numbering, first: usize, fates: &mut [Link]) {
    for (position, fate) in (first as u32..).zip(&mut *fates) {
        let link = links[position as usize];
        let stays = link.source() == position;
        *fate = if stays { Link::new(position, Transform::IDENTITY) } else { link };
    }
    let mut open: Vec<usize> = (0..fates.len()).collect();
    while !open.is_empty() {
        let mut count = 0;
        for next in 0..open.len() {
            let source = fates[open[next]].source();
            open[count] = open[next];
            count += usize::from(!numbering.is_kept(source));
        }
        open.truncate(count);
        for &chain in &open {
            prefetch(&links[fates[chain].source() as usize]);
        }
        for &chain in &open {
            let (so_far, next) = (fates[chain], links[fates[chain].source() as usize]);
            fates[chain] = Link::new(next.source(), next.transform().then(so_far.transform()));
        }
    }
    for fate in fates {
        *fate = Link::new(numbering.index(fate.source()), fate.transform());
    }
}

/// The index of each kept position, small enough to stay in the cache.
struct Numbering {
    /// For each 32 positions: which are kept, and how many are kept before them.
    words: Vec<(u32, u32)>,
}

impl Numbering {
    fn new(kept: &[Kept], positions: usize) -> Self {
        let mut words = vec![(0, 0); positions.div_ceil(32)];
        for (index, kept) in kept.iter().enumerate().rev() {
            let position = kept.candidate.position;
            let word = &mut words[position as usize / 32];
            *word = (word.0 | 1 << (position % 32), index as u32);
        }
        Self { words }
    }

    #[inline(always)]
    fn is_kept(&self, position: u32) -> bool {
        self.words[position as usize / 32].0 >> (position % 32) & 1 == 1
    }

    #[inline(always)]
    fn index(&self, kept: u32) -> u32 {
        let (bits, before) = self.words[kept as usize / 32];
        before + (bits & ((1 << (kept % 32)) - 1)).count_ones()
    }
}
