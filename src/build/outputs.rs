//! A network under construction, with the list of vectors that come out of it.
//!
//! After the first layers only a few hundred of the 2^width vectors are left, so a list is faster
//! here than a bitmap.

use crate::network::Comparator;

/// Standard comparators, none of them redundant, and their output set. Bit c is channel c.
#[derive(Clone)]
pub struct Partial {
    pub width: usize,
    pub network: Vec<Comparator>,
    /// Ascending, and without repeats.
    pub outputs: Vec<u16>,
}

impl Partial {
    /// No comparators yet, on the vectors of a bitmap.
    pub fn start(width: usize, set: &[u64]) -> Self {
        let members = (0..1_usize << width).filter(|v| set[v / 64] >> (v % 64) & 1 == 1);
        Self { width, network: Vec::new(), outputs: members.map(|v| v as u16).collect() }
    }

    pub fn is_sorted(&self) -> bool {
        self.outputs
            .iter()
            .all(|&vector| u32::from(vector) << 1 & !u32::from(vector) & !(1 << self.width) == 0)
    }

    /// This network with one more comparator, unless that would never swap.
    pub fn then(&self, comparator: Comparator) -> Self {
        let (low, both) = (1 << comparator.min, 1 << comparator.min | 1 << comparator.max);
        let mut outputs = Vec::with_capacity(self.outputs.len());
        // A swap adds the same amount to each vector that it moves, so the moved ones stay in order.
        let mut moved =
            self.outputs.iter().filter(|&v| v & both == low).map(|v| v ^ both).peekable();
        let swaps = moved.peek().is_some();
        for &vector in self.outputs.iter().filter(|&v| v & both != low) {
            while let Some(earlier) = moved.next_if(|&other| other <= vector) {
                if earlier != vector {
                    outputs.push(earlier);
                }
            }
            outputs.push(vector);
        }
        outputs.extend(moved);
        let network = self.network.iter().copied().chain(swaps.then_some(comparator)).collect();
        Self { width: self.width, network, outputs }
    }

    pub fn then_all(&self, comparators: impl Iterator<Item = Comparator>) -> Self {
        comparators.fold(self.clone(), |partial, comparator| partial.then(comparator))
    }

    /// Follows `network` until at most `limit` vectors are left. Returns that, and the rest of it.
    pub fn follow<'a>(&self, network: &'a [Comparator], limit: usize) -> (Self, &'a [Comparator]) {
        let (mut head, mut rest) = (self.clone(), network.iter());
        while head.outputs.len() > limit
            && let Some(&comparator) = rest.next()
        {
            head = head.then(comparator);
        }
        (head, rest.as_slice())
    }
}

/// The positions of the ones in `mask`, ascending.
pub fn ones(mut mask: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        position
    })
}
