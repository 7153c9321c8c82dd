//! A finished level: the networks that stay, and for every candidate one of them that subsumes it.
//!
//! The search links each candidate to one of lower rank, or to itself if it stays. Ranks fall along
//! a chain of links, so every chain ends at a kept network, and subsumption is transitive, so the
//! composed transform is a witness.

use rayon::prelude::*;

use super::candidates::{Candidate, Candidates};
use super::link::{Link, Transform};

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
        let fate = |(position, &first): (usize, &Link)| {
            if let Some(index) = numbering.index(position as u32) {
                return Link::new(index, Transform::IDENTITY);
            }
            let (mut source, mut transform) = (first.source(), first.transform());
            loop {
                if let Some(index) = numbering.index(source) {
                    return Link::new(index, transform);
                }
                let next = links[source as usize];
                (source, transform) = (next.source(), next.transform().then(transform));
            }
        };
        let fates = links.par_iter().enumerate().with_min_len(1024).map(fate).collect();
        Self { candidates, kept, fates }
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

    fn index(&self, position: u32) -> Option<u32> {
        let ((kept, before), bit) = (self.words[position as usize / 32], 1 << (position % 32));
        (kept & bit != 0).then(|| before + (kept & (bit - 1)).count_ones())
    }
}
