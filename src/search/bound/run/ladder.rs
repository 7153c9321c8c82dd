//! The two-value rule in the bound search: a ladder of games from a narrower sorting problem.
//!
//! Two huffman steps from S(n-2) to S(n) add the two widths' logarithms, rounded up. A game that
//! refutes that sum as its limit adds one comparator more. So for each bound there is a choice of how
//! many games to play, from the top width down, and each leaves an easier question at the foot.

use std::sync::Arc;

use crate::certificate::{Game, Permutation, Premise, Rule, Step};
use crate::search::Given;
use crate::search::bound::memory::Ceilings;
use crate::search::bound::tuning::CHEAP;
use crate::search::{Control, Stop, game};
use crate::sets::{MAX_WIDTH, Set};

/// A way to prove a bound: the question at the foot, and the games that lead up from it.
pub struct Route {
    pub set: Set,
    pub bound: u8,
    /// Narrowest first.
    games: Vec<Arc<Game>>,
}

impl Route {
    /// The question itself, with no games.
    pub fn direct(set: &Set, bound: u8) -> Self {
        Self { set: set.clone(), bound, games: Vec::new() }
    }

    pub fn is_direct(&self) -> bool {
        self.games.is_empty()
    }

    /// The games' steps, to follow the `count` steps that answer the question at the foot.
    pub fn steps(&self, count: u32) -> impl Iterator<Item = Step> {
        let (mut width, mut bound) = (self.set.width(), self.bound);
        self.games.iter().zip(count.saturating_sub(1)..).map(move |(game, step)| {
            (width, bound) = (width + 2, bound + game.limit + 1);
            let permutation = Permutation::IDENTITY;
            Step {
                width: width as u8,
                bound,
                set: Set::full(width).words().to_vec(),
                rule: Rule::TwoValue(Arc::clone(game)),
                premises: vec![Premise::Step { step, complement: false, permutation }],
            }
        })
    }
}

pub struct Ladder {
    channels: usize,
    /// No question above these can be answered with yes.
    ceilings: Ceilings,
    /// The widths and bounds that cost next to nothing.
    footholds: Vec<(usize, u8)>,
    /// For each width that has been played: the refutation, if its limit has one.
    games: [Option<Option<Arc<Game>>>; MAX_WIDTH + 1],
}

/// What huffman steps add between two widths.
fn huffman_gain(from: usize, to: usize) -> u8 {
    (from + 1..=to).map(|width| width.next_power_of_two().ilog2() as u8).sum()
}

impl Ladder {
    pub fn new(channels: usize, ceilings: Ceilings, given: Option<&Given>) -> Self {
        let given = given.map(|given| (given.set.width(), given.bound));
        let footholds = given.into_iter().chain([(CHEAP, ceilings[CHEAP])]).collect();
        Self { channels, ceilings, footholds, games: Default::default() }
    }

    /// The cheapest way to S(n) >= `bound`. It has no more games than it needs, and they are played.
    pub fn route(&mut self, bound: u8, control: &Control) -> Result<Route, Stop> {
        loop {
            let (foot, bound) = self.cheapest_foot(bound);
            let widths = (foot + 2..=self.channels).step_by(2);
            let games = widths.map(|width| self.play(width, control));
            if let Some(games) = games.collect::<Result<_, _>>()? {
                return Ok(Route { set: Set::full(foot), bound, games });
            }
        }
    }

    /// Takes note that the question at a route's foot was answered with no.
    pub fn refute(&mut self, route: &Route) {
        self.ceilings[route.set.width()] = route.bound - 1;
    }

    fn cheapest_foot(&self, bound: u8) -> (usize, u8) {
        let down = |&(width, bound): &(usize, u8)| {
            let may_play = width >= CHEAP + 2 && !matches!(self.games[width], Some(None));
            let foot = may_play.then(|| width - 2)?;
            Some((foot, bound.checked_sub(huffman_gain(foot, width) + 1)?))
        };
        let top = (self.channels, bound);
        let feet = std::iter::successors(Some(top), down);
        let open = feet.filter(|&foot| foot == top || foot.1 <= self.ceilings[foot.0]);
        open.min_by_key(|&foot| self.shortfall(foot)).unwrap_or(top)
    }

    /// By how many comparators the question passes what huffman steps make of the footholds.
    fn shortfall(&self, (width, bound): (usize, u8)) -> u8 {
        let below = self.footholds.iter().filter(|&&(from, _)| from <= width);
        let reached = below.map(|&(from, known)| known.saturating_add(huffman_gain(from, width)));
        bound.saturating_sub(reached.max().unwrap_or(0))
    }

    fn play(&mut self, width: usize, control: &Control) -> Result<Option<Arc<Game>>, Stop> {
        if self.games[width].is_none() {
            let game = game::refute(width, huffman_gain(width - 2, width), control)?;
            self.games[width] = Some(game.map(Arc::new));
        }
        Ok(self.games[width].clone().flatten())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_game_is_played_only_where_it_leaves_an_easier_question() {
        let mut ceilings: Ceilings = [63; MAX_WIDTH + 1];
        ceilings[10..=12].copy_from_slice(&[29, 35, 39]);
        let eleven = Given { set: Set::full(11), bound: 35 };
        for (given, top, foot) in [
            (None, (11, 34), (11, 34)),
            (None, (12, 37), (12, 37)),
            (None, (12, 38), (10, 29)),
            (None, (12, 39), (12, 39)),
            (None, (13, 41), (13, 41)),
            (None, (13, 42), (11, 33)),
            (None, (13, 44), (11, 35)),
            (None, (13, 45), (13, 45)),
            (None, (15, 51), (11, 33)),
            (Some(&eleven), (13, 43), (13, 43)),
            (Some(&eleven), (13, 44), (11, 35)),
            (Some(&eleven), (14, 48), (12, 39)),
            (Some(&eleven), (15, 53), (11, 35)),
            (Some(&eleven), (16, 57), (12, 39)),
        ] {
            assert_eq!(Ladder::new(top.0, ceilings, given).cheapest_foot(top.1), foot, "{top:?}");
        }
    }
}
