//! One more layer of prefixes: all that a layer can make of some sets, and the few that subsume them.
//!
//! 13 channels have 568,503 first layers, but only a few kinds of them. So no layer's set is ever
//! computed. Sets that differ by a [`Way`] form a *class*, and a graph says which class each
//! comparator takes each class to, and by what way. A layer is a path in that graph.

use std::collections::hash_map::Entry;
use std::ops::ControlFlow::{self, Break, Continue};

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;

use super::tuning::SYMMETRIC;
use crate::certificate::Premise;
use crate::model::Comparator;
use crate::search::way::Way;
use crate::search::{Control, Stop};
use crate::sets::{MAX_WIDTH, Set, channels};

/// A class, and the way from its set to the set in question.
type Member = (usize, Way);

#[derive(Default)]
struct Graph {
    /// One set of each class, as standard comparators leave it. So it has its sorted vectors.
    sets: Vec<Set>,
    alike: HashMap<(usize, u32), Vec<usize>>,
    /// What a standard comparator makes of a class's set.
    edges: HashMap<(usize, (usize, usize)), Member>,
}

impl Graph {
    fn member(&mut self, set: Set) -> Member {
        let alike: &mut Vec<usize> = self.alike.entry((set.len(), set.invariant())).or_default();
        let is_of = |&class: &usize| Some((class, Way::between(&self.sets[class], &set)?));
        alike.iter().find_map(is_of).unwrap_or_else(|| {
            alike.push(self.sets.len());
            self.sets.push(set);
            (self.sets.len() - 1, Way::SAME)
        })
    }

    fn edge(&mut self, class: usize, (i, j): (usize, usize)) -> Member {
        if let Some(&member) = self.edges.get(&(class, (i, j))) {
            return member;
        }
        let member: Member = self.member(self.sets[class].compared(i, j));
        self.edges.insert((class, (i, j)), member);
        member
    }

    /// What the comparator `i:j` makes of a member, if its edge has been made.
    fn compared(&self, (class, way): Member, (i, j): (usize, usize)) -> Member {
        let sources: [u8; MAX_WIDTH] = way.permutation.sources();
        let (a, b): (usize, usize) = (sources[i].into(), sources[j].into());
        let (next, into): Member = self.edges[&(class, (a.min(b), a.max(b)))];
        let is_standard: bool = (a < b) != way.complement;
        (next, if is_standard { into } else { into.then_exchange(a, b) }.then(way))
    }

    /// Visits the layers that add some of `pairs` to `layer`, in the order of the layers rule.
    fn each_layer<T>(
        &self,
        layer: &mut Vec<(usize, usize)>,
        (member, pairs): (Member, &[(usize, usize)]),
        visit: &mut impl FnMut(&[(usize, usize)], Member) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let mut later: Vec<(usize, usize)> = Vec::new();
        for (place, &(i, j)) in pairs.iter().enumerate() {
            let next: Member = self.compared(member, (i, j));
            layer.push((i, j));
            visit(layer, next)?;
            later.clear();
            later.extend(pairs[place + 1..].iter().filter(|&&pair| bits(pair) & bits((i, j)) == 0));
            self.each_layer(layer, (next, &later), visit)?;
            layer.pop();
        }
        Continue(())
    }
}

fn bits((i, j): (usize, usize)) -> u16 {
    1 << i | 1 << j
}

/// Whether so many of the set's comparators do the same that its layers will leave few prefixes.
pub fn is_symmetric(set: &Set) -> bool {
    let mut graph: Graph = Graph::default();
    let pairs: usize = set.pairs().map(|(i, j)| graph.member(set.compared(i, j))).count();
    pairs > 0 && graph.sets.len() * SYMMETRIC <= pairs
}

/// How many goals the layers rule has for this set.
pub fn layers(set: &Set) -> u64 {
    let mut below: [u16; MAX_WIDTH] = [0; MAX_WIDTH];
    set.pairs().for_each(|(i, j)| below[j] |= 1 << i);
    // For each choice of channels, the layers on them, with the empty one.
    let mut counts: Vec<u64> = vec![1];
    for chosen in 1..1usize << set.width() {
        let top: usize = chosen.ilog2() as usize;
        let rest: usize = chosen ^ 1 << top;
        let paired: u64 = channels(below[top] & rest as u16).map(|i| counts[rest ^ 1 << i]).sum();
        counts.push(counts[rest] + paired);
    }
    counts[counts.len() - 1] - 1
}

pub struct Level {
    graph: Graph,
    pub parents: Vec<Set>,
    starts: Vec<Member>,
    /// The classes that no other subsumes, each with a parent that leads to it.
    kept: Vec<(usize, usize)>,
    /// For each class that a layer leads to, a place in `kept`, and that set's way into the class's.
    subsumers: HashMap<usize, (usize, Way)>,
}

impl Level {
    pub fn after(parents: Vec<Set>, control: &Control) -> Result<Self, Stop> {
        let mut graph: Graph = Graph::default();
        let starts: Vec<Member> = parents.iter().map(|set| graph.member(set.clone())).collect();
        let mut origins: HashMap<usize, usize> = HashMap::default();
        // A class, and the channels of its set that the layer has used so far.
        let mut seen: HashSet<(usize, u16)> = HashSet::default();
        for (parent, &(start, _)) in starts.iter().enumerate() {
            let mut pending: Vec<(usize, u16)> = vec![(start, 0)];
            while let Some((class, used)) = pending.pop() {
                control.stopped().map_or(Ok(()), Err)?;
                for pair in graph.sets[class].pairs().filter(|&pair| bits(pair) & used == 0) {
                    let (next, way): Member = graph.edge(class, pair);
                    let sources: [u8; MAX_WIDTH] = way.permutation.sources();
                    let used: u16 = channels(used | bits(pair)).map(|c| 1 << sources[c]).sum();
                    if let Entry::Vacant(origin) = origins.entry(next) {
                        origin.insert(parent);
                        control.reserve(0)?;
                    }
                    if seen.insert((next, used)) {
                        pending.push((next, used));
                    }
                }
            }
        }
        let (kept, subsumers) = Default::default();
        let mut level: Self = Self { graph, parents, starts, kept, subsumers };
        level.prune(origins.into_iter().collect(), control)?;
        Ok(level)
    }

    /// Keeps the smallest of the classes that are left, and drops those that it subsumes.
    fn prune(&mut self, mut left: Vec<(usize, usize)>, control: &Control) -> Result<(), Stop> {
        let sets: &[Set] = &self.graph.sets;
        left.sort_by_cached_key(|&(class, _)| (sets[class].len(), class));
        while let Some(&(smallest, parent)) = left.first() {
            control.stopped().map_or(Ok(()), Err)?;
            let into = |&(class, _): &(usize, usize)| {
                Some((class, (self.kept.len(), Way::between(&sets[smallest], &sets[class])?)))
            };
            self.subsumers.extend(left.par_iter().filter_map(into).collect::<Vec<_>>());
            self.kept.push((smallest, parent));
            left.retain(|(class, _)| !self.subsumers.contains_key(class));
        }
        Ok(())
    }

    /// The kept sets, from the smallest.
    pub fn prefixes(&self) -> Vec<Set> {
        self.kept.iter().map(|&(class, _)| self.graph.sets[class].clone()).collect()
    }

    fn each_layer<T>(
        &self,
        parent: usize,
        mut visit: impl FnMut(&[(usize, usize)], Member) -> ControlFlow<T>,
    ) -> Option<T> {
        let pairs: Vec<(usize, usize)> = self.parents[parent].pairs().collect();
        let start: (Member, &[(usize, usize)]) = (self.starts[parent], &pairs);
        self.graph.each_layer(&mut Vec::new(), start, &mut visit).break_value()
    }

    /// The premises of a parent's step, given a step and its way into each prefix.
    pub fn premises(&self, parent: usize, steps: &[(u32, Way)]) -> Vec<Premise> {
        let mut premises: Vec<Premise> = Vec::with_capacity(layers(&self.parents[parent]) as usize);
        self.each_layer(parent, |_, (class, way)| {
            let (prefix, within): (usize, Way) = self.subsumers[&class];
            let (step, into): (u32, Way) = steps[prefix];
            premises.push(into.then(within).then(way).premise(step));
            Continue::<()>(())
        });
        premises
    }

    /// From a network after which a prefix is done, one for a parent, with one more layer.
    pub fn lead_to(&self, prefix: usize, network: &[Comparator]) -> (usize, Vec<Comparator>) {
        let (kept, parent): (usize, usize) = self.kept[prefix];
        let longer = self.each_layer(parent, |layer, (class, way)| {
            if class != kept {
                return Continue(());
            }
            let first = layer.iter().map(|&(i, j)| Comparator { min: i as u8, max: j as u8 });
            Break(first.chain(network.iter().map(|&later| way.comparator(later))).collect())
        });
        (parent, longer.expect("the prefix was found among this parent's layers"))
    }
}
