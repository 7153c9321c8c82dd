//! The networks that one level of a witness log keeps, and the candidates that they lead to.
//!
//! Call a set of networks of size k *complete* if, when some network of size m >= k sorts the problem's
//! set, one of at most that size starts with a member. The set that holds the empty network is complete. So are
//! the candidates of a complete set without a sorting network, since a comparator that changes no
//! output can be left out. And a complete set stays so when a network is removed that another member
//! subsumes: what finishes the one, permuted and untangled, finishes the other.

use rayon::prelude::*;

use super::set::{self, Nine, Set, Words};
use super::{Budget, Error, Fault};
use crate::certificate::{Level, Place, ReadError, Witness};
use crate::files::format_size;
use crate::model::{Comparator, Network, Problem};

/// The growth limit: a level may keep networks worth this many bytes, and [`KEPT_PER_WITNESS`] more
/// for each witness of the levels before. A log that is too short for what it makes the checker
/// build is thus refused long before the memory is full. A pruned log stays far below.
const FREE_BYTES: u64 = 256 << 20;
const KEPT_PER_WITNESS: u64 = 4;

/// The work that a thread takes at a time, in networks.
const CHUNK: usize = 256;

/// Networks of one size in ascending order, with their outputs.
pub struct Networks {
    channels: usize,
    size: u32,
    /// `size` comparators for each network.
    comparators: Vec<Comparator>,
    /// The words of one set for each network.
    outputs: Vec<u64>,
    /// The candidates that all levels so far have removed.
    removed: u64,
}

/// Each network followed by each comparator that changes one of its outputs, in ascending order.
pub struct Candidates<'a> {
    parents: &'a Networks,
    list: Vec<(u32, Comparator)>,
}

impl Networks {
    /// Level 0: the empty network.
    pub fn start(problem: &Problem) -> Self {
        let outputs = Set::inputs(problem).words().to_vec();
        Self { channels: problem.channels, size: 0, comparators: Vec::new(), outputs, removed: 0 }
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    pub fn count(&self) -> usize {
        self.outputs.len() >> self.words().trailing_zeros()
    }

    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.comparators[..]) + size_of_val(&self.outputs[..])) as u64
    }

    pub fn comparators(&self, index: usize) -> &[Comparator] {
        let size = self.size as usize;
        &self.comparators[index * size..][..size]
    }

    /// The index of the network that a witness names.
    #[inline]
    pub fn subsumer(&self, witness: &Witness) -> Result<usize, Fault> {
        let (named, kept) = (witness.subsumer as usize, self.count());
        if named < kept { Ok(named) } else { Err(Fault::NoSubsumer { named, kept }) }
    }

    /// Warms the cache with the outputs of the network that a witness names.
    #[inline]
    pub(super) fn prefetch(&self, witness: &Witness) {
        let start: usize = witness.subsumer as usize * self.words();
        set::prefetch(self.outputs.get(start..start + self.words()).unwrap_or_default());
    }

    /// Loads the outputs of a network into `set`.
    #[inline]
    pub fn outputs<W: Words>(&self, index: usize, set: &mut Set<W>) {
        set.load(self.channels, &self.outputs[index * self.words()..][..self.words()]);
    }

    /// The first network whose outputs are done, and so sorted: a valid problem has the sorted input
    /// of each of its weights, and no comparator of a log moves it.
    pub fn sorter(&self) -> Option<Network> {
        let is_done = |set: &mut Set, index: usize| {
            self.outputs(index, set);
            (index, set.is_done())
        };
        let indices = (0..self.count()).into_par_iter().with_min_len(CHUNK);
        let (index, _) = indices.map_init(<Set>::default, is_done).find_first(|&(_, done)| done)?;
        Some(Network { channels: self.channels, comparators: self.comparators(index).to_vec() })
    }

    pub fn candidates(&self, budget: Budget) -> Result<Candidates<'_>, Error> {
        let place = Place::Level(self.size + 1);
        if self.sorter().is_some() {
            return Err(Fault::PastTheEnd.at(place));
        }
        let all: Vec<Comparator> = set::comparators(self.channels).collect();
        let held = self.bytes() + (self.count() * size_of::<u128>()) as u64;
        budget.admit(place, "the networks", held)?;
        let changing: Vec<u128> = match self.channels {
            9 => self.changing::<Nine>(&all),
            _ => self.changing::<Vec<u64>>(&all),
        };

        let count: u64 = changing.iter().map(|bits| u64::from(bits.count_ones())).sum();
        if count > u32::MAX.into() {
            let cause = format!("its {count} candidates pass the candidate limit of 2^32 - 1");
            return Err(ReadError::Limit(place, cause).into());
        }
        budget.admit(place, &format!("{count} candidates"), held + count * Candidates::BYTES)?;
        let mut list = Vec::with_capacity(count as usize);
        for (parent, mut bits) in (0..).zip(changing) {
            while bits != 0 {
                list.push((parent, all[bits.trailing_zeros() as usize]));
                bits &= bits - 1;
            }
        }
        Ok(Candidates { parents: self, list })
    }

    /// For each network, bit k says whether comparator `all[k]` changes one of its outputs. The
    /// vectors that a comparator leaves alone are those that it makes of all vectors.
    fn changing<W: Words>(&self, all: &[Comparator]) -> Vec<u128> {
        let mut full: Set<W> = Set::default();
        full.load(self.channels, Set::of(self.channels, |_| true).words());
        let mut unmoved: Vec<Set<W>> = vec![full; all.len()];
        unmoved.iter_mut().zip(all).for_each(|(set, &comparator)| set.apply(comparator));
        let changing = |set: &mut Set<W>, index: usize| {
            self.outputs(index, set);
            unmoved.iter().rfold(0, |bits, unmoved| bits << 1 | u128::from(!set.is_within(unmoved)))
        };
        let indices = (0..self.count()).into_par_iter().with_min_len(CHUNK);
        indices.map_init(Set::default, changing).collect()
    }

    fn words(&self) -> usize {
        set::words_for(self.channels)
    }

    /// The index of a network, by bisection.
    fn find(&self, network: &[Comparator]) -> Option<usize> {
        let (mut start, mut end) = (0, self.count());
        while end - start > 1 {
            let middle = (start + end) / 2;
            if self.comparators(middle) <= network { start = middle } else { end = middle }
        }
        (start < end && self.comparators(start) == network).then_some(start)
    }
}

impl Candidates<'_> {
    /// What a candidate takes: its entry, and a text log's mark of whether it stays.
    const BYTES: u64 = size_of::<(u32, Comparator)>() as u64 + 1;

    pub fn channels(&self) -> usize {
        self.parents.channels
    }

    pub fn level(&self) -> u32 {
        self.parents.size + 1
    }

    pub fn count(&self) -> usize {
        self.list.len()
    }

    /// The bytes held, with the parents.
    pub fn bytes(&self) -> u64 {
        self.parents.bytes() + self.count() as u64 * Self::BYTES
    }

    /// The index of a candidate's parent, and its last comparator.
    pub fn origin(&self, position: u32) -> (usize, Comparator) {
        let (parent, last) = self.list[position as usize];
        (parent as usize, last)
    }

    /// Appends the comparators of a candidate.
    pub fn spell(&self, position: u32, comparators: &mut Vec<Comparator>) {
        let (parent, last) = self.origin(position);
        comparators.extend(self.parents.comparators(parent));
        comparators.push(last);
    }

    /// The position of a network, if it is a candidate.
    pub fn find(&self, network: &[Comparator]) -> Option<u32> {
        let (&last, parent) = network.split_last()?;
        let entry = (self.parents.find(parent)? as u32, last);
        self.list.binary_search(&entry).ok().map(|position| position as u32)
    }

    /// Loads the outputs of a candidate into `set`.
    #[inline]
    pub fn outputs<W: Words>(&self, position: u32, set: &mut Set<W>) {
        let (parent, last) = self.origin(position);
        self.parents.outputs(parent, set);
        set.apply(last);
    }

    /// The candidates that a level keeps, as the next level's networks.
    pub fn keep(
        &self,
        Level { generated, kept }: &Level,
        budget: Budget,
    ) -> Result<Networks, Error> {
        let (channels, size, words) = (self.channels(), self.level(), self.parents.words());
        if *generated as usize != self.count() {
            let fault = Fault::CandidateCount { said: *generated, found: self.count() };
            return Err(fault.at(Place::Level(size)));
        }
        if !kept.iter().chain([generated]).is_sorted_by(|a, b| a < b) {
            return Err(Fault::KeptPositions(self.count()).at(Place::Level(size)));
        }
        self.admit(kept.len() as u64, budget)?;
        let mut comparators = Vec::with_capacity(kept.len() * size as usize);
        let spell = || kept.iter().for_each(|&position| self.spell(position, &mut comparators));
        let mut outputs = vec![0; kept.len() * words];
        let slots = outputs.par_chunks_mut(words).zip(kept).with_min_len(CHUNK);
        let fill = |set: &mut Set, (slot, &position): (&mut [u64], &u32)| {
            self.outputs(position, set);
            slot.copy_from_slice(set.words());
        };
        rayon::join(spell, || slots.for_each_init(Set::default, fill));
        let removed = self.parents.removed + (self.count() - kept.len()) as u64;
        Ok(Networks { channels, size, comparators, outputs, removed })
    }

    /// Holds a level that keeps `kept` networks to the growth limit and the memory limit.
    pub(super) fn admit(&self, kept: u64, budget: Budget) -> Result<(), ReadError> {
        let place = Place::Level(self.level());
        let each = 8 * self.parents.words() as u64 + 2 * u64::from(self.level()) + 4;
        let children = set::comparators(self.channels()).count() as u64 * Self::BYTES;
        let allowed = FREE_BYTES / (each + children) + KEPT_PER_WITNESS * self.parents.removed;
        if kept > allowed {
            let (free, witnesses) = (format_size(FREE_BYTES), self.parents.removed);
            let cause = format!(
                "it keeps {kept} networks, above the growth limit of {allowed} ({free} of them, and \
                 {KEPT_PER_WITNESS} for each of the {witnesses} earlier witnesses)"
            );
            return Err(ReadError::Limit(place, cause));
        }
        budget.admit(place, &format!("{kept} networks"), self.bytes() + kept * each)
    }
}
