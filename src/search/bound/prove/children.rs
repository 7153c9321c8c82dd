//! The children of the successors rule, and those among them that need no question.
//!
//! Two comparators on four different channels commute. So once X is known to need b-1 after i:j,
//! it needs b-2 after a:b and i:j, and the child of a:b need not ask about i:j. The second pass
//! finds a premise for such a child, but only where the lemma is written.

use super::{Goals, Halt, Prover};
use crate::search::bound::position::{Comparator, Position};
use crate::sets::{End, MAX_WIDTH, Permutation, Reduced, Set, channels};

/// Some pairs of channels: for each channel, one bit for each partner.
#[derive(Clone, Copy, Default)]
pub struct Pairs([u16; MAX_WIDTH]);

impl Pairs {
    pub fn insert(&mut self, (i, j): Comparator) {
        self.0[i] |= 1 << j;
    }

    pub fn contains(&self, (i, j): Comparator) -> bool {
        (self.0[i] >> j | self.0[j] >> i) & 1 == 1
    }

    /// Adds the comparators after which the goals of this end still show `bound - 1`.
    pub(super) fn add_settled(&mut self, set: &Set, end: End, goals: &Goals, bound: u8) {
        let (touching, outlast) = (goals.touching(set, end, bound), goals.outlast(bound));
        for (j, touching) in touching.into_iter().enumerate().take(set.width()) {
            self.0[j] |= (0..j).fold(touching, |row, i| row | u16::from(outlast((i, j))) << i);
        }
    }
}

/// The way from a set to one of its children.
pub struct Descent<'a> {
    pub parent: &'a Set,
    pub comparator: Comparator,
    /// The comparators whose children have their bound already.
    pub proven: &'a Pairs,
}

impl Descent<'_> {
    /// The child's comparators that need no question, on the channels of its position.
    pub fn inherited(&self, child: &Position) -> Pairs {
        let (a, b): Comparator = self.comparator;
        let (mut set, mut order): (Set, Permutation) =
            (self.parent.compared(a, b), Permutation::IDENTITY);
        while set.width() > child.width() {
            let Some((end, channel)) = set.settled_channel() else { return Pairs::default() };
            order = order.then_exchange(channel, set.width() - 1);
            set = if set.has_ends() { set } else { set.unfinished() }.restricted(end, channel);
        }
        let Reduced { set, back, .. } = set.reduced();
        let mut inherited: Pairs = Pairs::default();
        // Two ways to drop the channels may end in twins.
        if set == child.set {
            let places: [u8; MAX_WIDTH] = order.then(back.inverse()).targets();
            let others: u16 = !(1 << a | 1 << b);
            for i in channels(others) {
                for j in channels(self.proven.0[i] & others) {
                    inherited.insert((places[i].into(), places[j].into()));
                }
            }
        }
        inherited
    }
}

impl Prover<'_> {
    /// A comparator after which fewer than `bound - 1` will do, if there is one. None of those
    /// that are `proven` is.
    pub fn short_child(
        &mut self,
        set: &Set,
        mut proven: Pairs,
        bound: u8,
    ) -> Result<Option<Comparator>, Halt> {
        let comparators: Vec<Comparator> =
            set.pairs().filter(|&pair| !proven.contains(pair)).collect();
        set.reduced_children(&comparators, &mut self.notes.scratch);
        let children: Vec<Position> = self.notes.scratch.drain(..).map(Position::of).collect();
        children.iter().for_each(|child| self.knowledge.memo.prefetch(child.key));
        // A small child is the likeliest to fail, and its lemma may cover its siblings. But a child
        // that is known to fail comes first.
        let mut open: Vec<(bool, i32, usize)> = Vec::with_capacity(children.len());
        for (place, child) in children.iter().enumerate() {
            match self.glance(child, bound - 1) {
                Some(true) => proven.insert(comparators[place]),
                answer => open.push((answer.is_none(), child.estimate, place)),
            }
        }
        open.sort_unstable();
        let (knowledge, places) = (self.knowledge, open.into_iter().map(|(.., place)| place));
        let is_busy = |place: usize| knowledge.is_busy(&children[place]);
        for place in self.watch.in_turns(set, places, |place| children[place].key, is_busy) {
            let comparator: Comparator = comparators[place];
            let descent: Descent = Descent { parent: set, comparator, proven: &proven };
            if !self.prove_from(&children[place], bound - 1, Some(&descent))? {
                return Ok(Some(comparator));
            }
            proven.insert(comparator);
        }
        Ok(None)
    }

    /// An answer that costs next to nothing. The sooner it is known, the more siblings inherit it.
    fn glance(&mut self, child: &Position, bound: u8) -> Option<bool> {
        self.knowledge.known(child).answer(bound).or_else(|| {
            let known = self.by_aligned_lemma(&child.set, bound)?;
            self.learn(child, known);
            Some(true)
        })
    }
}
