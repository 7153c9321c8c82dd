//! The formula of the clauses rule: a standard network of so many layers sorts every vector of a set.
//!
//! It is sound if each such network satisfies every clause, with these meanings:
//!
//! | variable | true if |
//! | --- | --- |
//! | `pair(l, i, j)` | layer l has the comparator `i:j` |
//! | `reach(l, c, d)` | layer l compares c with d, or with a channel between the two |
//! | `value(k, l, c)` | the set's vector number k has 1 on channel c after l layers |
//!
//! A vector's *window* runs from its first 1 to its last 0. A standard comparator changes nothing
//! unless both its channels are inside, so the zeros below and the ones above stay for good.

use super::Set;

/// A clause is a list of literals: 2v says that variable v is true, and 2v + 1 that it is false.
pub type Literal = u32;

pub fn not(literal: Literal) -> Literal {
    literal ^ 1
}

/// The vector that has `vector`'s ones on the last channels.
pub fn sorted(vector: usize, width: usize) -> usize {
    (1 << width) - (1 << (width - vector.count_ones() as usize))
}

pub struct Formula<'a> {
    pub set: &'a Set,
    pub layers: usize,
}

impl Formula<'_> {
    pub fn variables(&self) -> usize {
        self.value(self.set.count(), 0, 0) as usize / 2
    }

    fn pair(&self, layer: usize, i: usize, j: usize) -> Literal {
        let width: usize = self.set.width();
        2 * ((2 * layer * width + i) * width + j) as Literal
    }

    fn reach(&self, layer: usize, c: usize, d: usize) -> Literal {
        let width: usize = self.set.width();
        2 * (((2 * layer + 1) * width + c) * width + d) as Literal
    }

    fn value(&self, number: usize, layer: usize, channel: usize) -> Literal {
        let place: usize = (number * (self.layers + 1) + layer) * self.set.width() + channel;
        self.pair(self.layers, 0, 0) + 2 * place as Literal
    }

    /// Gives all the clauses, in the order of their numbers.
    pub fn clauses(&self, add: &mut impl FnMut(&[Literal])) {
        for layer in 0..self.layers {
            (0..self.set.width()).for_each(|channel| self.of_channel(layer, channel, add));
        }
        for (number, vector) in self.set.vectors().enumerate() {
            self.of_vector(number, vector, add);
        }
    }

    /// A channel is in at most one comparator of a layer, and `reach` says where that leads.
    fn of_channel(&self, layer: usize, c: usize, add: &mut impl FnMut(&[Literal])) {
        let (last, reach) = (self.set.width() - 1, |d: usize| self.reach(layer, c, d));
        add(&[not(reach(c))]);
        add(&[not(reach(0)), not(reach(last))]);
        for d in (0..=last).filter(|&d| d != c) {
            let nearer: Literal = reach(if d < c { d + 1 } else { d - 1 });
            let pair: Literal = self.pair(layer, c.min(d), c.max(d));
            add(&[not(pair), reach(d)]);
            add(&[not(pair), not(nearer)]);
            add(&[not(nearer), reach(d)]);
            add(&[not(reach(d)), nearer, pair]);
        }
    }

    /// The vector goes in, each layer acts on it, and it comes out sorted.
    fn of_vector(&self, number: usize, vector: usize, add: &mut impl FnMut(&[Literal])) {
        let width: usize = self.set.width();
        let first: Option<usize> = (0..width).find(|channel| vector >> channel & 1 == 1);
        let last: Option<usize> = (0..width).rfind(|channel| vector >> channel & 1 == 0);
        let (Some(first), Some(last)) = (first, last) else { return };
        for channel in first..=last {
            for (layer, bits) in [(0, vector), (self.layers, sorted(vector, width))] {
                let one: Literal = self.value(number, layer, channel);
                add(&[if bits >> channel & 1 == 1 { one } else { not(one) }]);
            }
        }
        for layer in 0..self.layers {
            let x = |channel: usize| self.value(number, layer, channel);
            let y = |channel: usize| self.value(number, layer + 1, channel);
            for j in first..=last {
                add(&[not(x(j)), self.reach(layer, j, last), y(j)]);
                add(&[x(j), self.reach(layer, j, first), not(y(j))]);
                for i in first..j {
                    let apart: Literal = not(self.pair(layer, i, j));
                    add(&[apart, not(x(i)), y(j)]);
                    add(&[apart, x(j), not(y(i))]);
                    add(&[apart, not(x(i)), not(x(j)), y(i)]);
                    add(&[apart, x(i), x(j), not(y(j))]);
                }
            }
        }
    }
}
