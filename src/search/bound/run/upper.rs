//! Upper bounds: networks from the finder, and from the search itself where that does better.

use crate::finder::{self, Effort};
use crate::model::Comparator;
use crate::search::bound::memory::{Ceilings, UNBOUNDED};
use crate::search::bound::prove::{Halt, Pairs, Prover};
use crate::search::bound::tuning::WIDEST_CEILING;
use crate::search::{Control, Error};
use crate::sets::Set;

/// The sizes of sorting networks for the widths that a search on `channels` comes down to.
pub fn ceilings(channels: usize, control: &Control) -> Ceilings {
    let mut ceilings: Ceilings = std::array::from_fn(|width| if width < 2 { 0 } else { UNBOUNDED });
    for width in 2..channels.min(WIDEST_CEILING + 1) {
        // One more channel costs at least log2 of the width, so the finder can stop there.
        let enough = usize::from(ceilings[width - 1]) + width.next_power_of_two().ilog2() as usize;
        let size = network(&Set::full(width), Effort::Quick, enough, control).len();
        ceilings[width] = size.min(UNBOUNDED.into()) as u8;
    }
    ceilings
}

/// The finder's network for the set. It looks no further once it has `enough`, or `control` stops.
pub fn network(set: &Set, effort: Effort, enough: usize, control: &Control) -> Vec<Comparator> {
    finder::find(set.width(), set.words(), effort, enough, &|| control.stopped().is_some())
}

/// A network of at most `size` comparators, which the search has shown to exist.
///
/// Standard comparators leave the sorted vectors as they are, so once no other vector is left the
/// network sorts on the caller's own channels.
pub fn follow(prover: &mut Prover, inputs: &Set, size: u8) -> Result<Vec<Comparator>, Halt> {
    let (mut set, mut network) = (inputs.clone(), Vec::new());
    while set.pairs().next().is_some() {
        let left = size.checked_sub(network.len() as u8).filter(|&left| left > 0);
        let next = left.map(|left| prover.short_child(&set, Pairs::default(), left + 1));
        let next = next.transpose()?.flatten();
        let (i, j) = next.ok_or_else(|| prover.watch.fail(Error::Contradiction))?;
        network.push(Comparator { min: i as u8, max: j as u8 });
        set = set.compared(i, j);
    }
    Ok(network)
}
