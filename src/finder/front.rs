//! The networks for one problem that no other beats in both size and depth.

use super::edit::layers;
use crate::model::Comparator;

/// A network that solves its problem.
#[derive(Clone)]
pub struct Solution {
    pub network: Vec<Comparator>,
    pub depth: usize,
}

impl Solution {
    pub fn new(network: Vec<Comparator>) -> Self {
        let depth = layers(&network).max().unwrap_or(0);
        Self { network, depth }
    }

    pub fn size(&self) -> usize {
        self.network.len()
    }

    fn is_as_good_as(&self, other: &Self) -> bool {
        self.size() <= other.size() && self.depth <= other.depth
    }
}

/// Ascending in size, and so descending in depth.
#[derive(Clone, Default)]
pub struct Front(Vec<Solution>);

impl Front {
    /// Returns whether the solution was kept. Of two equal ones the first stays.
    pub fn offer(&mut self, solution: &Solution) -> bool {
        let better = !self.0.iter().any(|own| own.is_as_good_as(solution));
        if better {
            self.0.retain(|own| !solution.is_as_good_as(own));
            let place = self.0.partition_point(|own| own.size() < solution.size());
            self.0.insert(place, solution.clone());
        }
        better
    }

    /// Offers a solution that wins a tie.
    pub fn prefer(&mut self, solution: &Solution) {
        self.0.retain(|own| !solution.is_as_good_as(own));
        self.offer(solution);
    }

    /// The smallest solution of at most this depth, or else the shallowest.
    pub fn within(&self, depth: Option<usize>) -> &Solution {
        let fitting =
            self.0.iter().find(|solution| depth.is_none_or(|most| solution.depth <= most));
        fitting.or(self.0.last()).expect("every problem has a construction")
    }

    /// The cheapest solution, if a layer costs as much as `price` comparators.
    pub fn cheapest(&self, price: usize) -> &Solution {
        let cheapest =
            self.0.iter().min_by_key(|solution| solution.size() + price * solution.depth);
        cheapest.expect("every problem has a construction")
    }
}
