//! The best networks so far for a problem and for all that its recipes are made of.

use std::collections::BTreeMap;

use super::front::{Front, Solution};
use super::recipe::{Recipe, Shape, recipes};
use super::tuning::*;

pub struct Entry {
    pub shape: Shape,
    pub front: Front,
    /// Constructions that no population has taken yet.
    pub news: Vec<Solution>,
    /// Whether the front has improved since the last [`Stock::compose`].
    pub changed: bool,
    /// Networks since then that tie with the smallest. One of them may lose more with a channel.
    pub ties: Vec<Solution>,
    ways: Vec<Way>,
}

struct Way {
    recipe: Recipe,
    /// The entries of the recipe's parts.
    parts: Vec<usize>,
    /// The size of the smallest network that it has given.
    size: usize,
}

/// An entry comes after its parts, so the problem itself is the last.
pub struct Stock {
    pub entries: Vec<Entry>,
    prices: &'static [usize],
}

impl Stock {
    pub fn new(shape: &Shape, depth_matters: bool) -> Self {
        let prices = if depth_matters { &LAYER_PRICES } else { &LAYER_PRICES[..1] };
        let mut stock = Self { entries: Vec::new(), prices };
        stock.enter(shape, &mut BTreeMap::new());
        stock.compose();
        stock
    }

    fn enter(&mut self, shape: &Shape, known: &mut BTreeMap<Shape, usize>) -> usize {
        if let Some(&index) = known.get(shape) {
            return index;
        }
        let way = |recipe: Recipe| {
            let parts = recipe.parts().map(|part| self.enter(part, known)).collect();
            Way { recipe, parts, size: usize::MAX }
        };
        let ways = recipes(shape).into_iter().map(way).collect();
        let (front, news, ties) = Default::default();
        self.entries.push(Entry { shape: shape.clone(), front, news, changed: false, ties, ways });
        known.insert(shape.clone(), self.entries.len() - 1);
        self.entries.len() - 1
    }

    /// Follows each recipe that is new or has a better part. Returns how many comparators it placed.
    pub fn compose(&mut self) -> usize {
        let mut placed = 0;
        for index in 0..self.entries.len() {
            let (parts, [entry, ..]) = self.entries.split_at_mut(index) else { break };
            for way in &mut entry.ways {
                if let (true, &[wider]) = (way.recipe.from_neighbour, &way.parts[..]) {
                    for tie in &parts[wider].ties {
                        let part = std::iter::once(&tie.network[..]);
                        let solution: Solution =
                            Solution::new(way.recipe.follow(&entry.shape, part));
                        placed += solution.size() * entry.shape.width();
                        if entry.front.offer(&solution) {
                            entry.changed = true;
                            entry.news.push(solution);
                        } else if solution.size() == entry.front.within(None).size() {
                            entry.ties.push(solution);
                        }
                    }
                }
                if way.size != usize::MAX && !way.parts.iter().any(|&part| parts[part].changed) {
                    continue;
                }
                for &price in self.prices {
                    let chosen = way
                        .parts
                        .iter()
                        .map(|&part| &parts[part].front.cheapest(price).network[..]);
                    let solution = Solution::new(way.recipe.follow(&entry.shape, chosen));
                    placed += solution.size();
                    way.size = way.size.min(solution.size());
                    entry.changed |= entry.front.offer(&solution);
                    entry.news.push(solution);
                }
            }
            entry.news.sort_by_key(|solution| (solution.size(), solution.depth));
            entry.news.dedup_by(|a, b| a.network == b.network);
            entry.news.truncate(PROMISING * self.prices.len());
        }
        self.entries.iter_mut().for_each(|entry| (entry.changed, entry.ties) = (false, Vec::new()));
        placed
    }

    /// For each entry, whether a better network for it is likely to give a better one for the last.
    pub fn promising(&self) -> Vec<bool> {
        let mut wanted = vec![false; self.entries.len()];
        wanted[self.entries.len() - 1] = true;
        for (index, entry) in self.entries.iter().enumerate().rev() {
            if !wanted[index] {
                continue;
            }
            // A recipe that is far behind the searched networks will not catch up.
            let best = entry.front.within(None).size();
            let mut ways: Vec<_> = entry.ways.iter().collect();
            ways.sort_by_key(|way| way.size);
            let most: usize =
                if entry.shape.width() > WIDEST_OPENED { WIDE_PROMISING } else { PROMISING };
            for (place, way) in ways.into_iter().enumerate() {
                for &part in &way.parts {
                    let shape: &Shape = &self.entries[part].shape;
                    let is_dear: bool = shape.width() > NARROW && shape.is_sorting();
                    let lag: usize = best / if is_dear { DEAR_HOPELESS_LAG } else { HOPELESS_LAG };
                    wanted[part] |=
                        way.recipe.from_neighbour || place < most && way.size <= best + lag;
                }
            }
        }
        wanted
    }
}
