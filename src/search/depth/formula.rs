//! The formula of `docs/depth.md`, a vector at a time. The checkers have their own.

use std::ops::Range;

/// 2v says that variable v is true, and 2v + 1 that it is false.
pub type Literal = u32;

/// The channels from the vector's first 1 to its last 0.
pub fn window(vector: usize, width: usize) -> Range<usize> {
    let zeros: usize = !vector & ((1 << width) - 1);
    (vector.trailing_zeros() as usize).min(width)
        ..zeros.checked_ilog2().map_or(0, |c| c as usize + 1)
}

pub fn sorted(vector: usize, width: usize) -> usize {
    ((1 << vector.count_ones()) - 1) << (width - vector.count_ones() as usize)
}

#[derive(Clone, Copy)]
pub struct Formula {
    pub width: usize,
    pub layers: usize,
}

impl Formula {
    /// How many variables there are with so many vectors.
    pub fn variables(self, vectors: usize) -> usize {
        self.width * (2 * self.layers * self.width + vectors * (self.layers + 1))
    }

    /// That the layer has the comparator `i:j`.
    pub fn pair(self, layer: usize, i: usize, j: usize) -> Literal {
        2 * (j + self.width * (i + self.width * 2 * layer)) as Literal
    }

    fn reach(self, layer: usize, from: usize, to: usize) -> Literal {
        self.pair(layer, self.width + from, to)
    }

    /// The clauses that all vectors share.
    pub fn of_network(self, add: &mut impl FnMut(&[Literal])) {
        for (layer, c) in (0..self.layers).flat_map(|l| (0..self.width).map(move |c| (l, c))) {
            let reach = |to: usize| self.reach(layer, c, to);
            add(&[reach(c) ^ 1]);
            add(&[reach(0) ^ 1, reach(self.width - 1) ^ 1]);
            for (d, e) in (0..c).map(|d| (d, d + 1)).chain((c + 1..self.width).map(|d| (d, d - 1)))
            {
                let pair: Literal = self.pair(layer, c.min(d), c.max(d));
                add(&[pair ^ 1, reach(d)]);
                add(&[pair ^ 1, reach(e) ^ 1]);
                add(&[reach(e) ^ 1, reach(d)]);
                add(&[reach(d) ^ 1, reach(e), pair]);
            }
        }
    }

    /// The clauses of a vector that comes after `number` others.
    pub fn of_vector(self, number: usize, vector: usize, add: &mut impl FnMut(&[Literal])) {
        let (window, first) = (window(vector, self.width), self.variables(number));
        let one = |layer: usize, c: usize| 2 * (first + layer * self.width + c) as Literal;
        for c in window.clone() {
            add(&[one(0, c) | (!vector >> c & 1) as Literal]);
            add(&[one(self.layers, c) | (!sorted(vector, self.width) >> c & 1) as Literal]);
        }
        for (layer, j) in (0..self.layers).flat_map(|l| window.clone().map(move |j| (l, j))) {
            let (xj, yj): (Literal, Literal) = (one(layer, j), one(layer + 1, j));
            add(&[xj ^ 1, self.reach(layer, j, window.end - 1), yj]);
            add(&[xj, self.reach(layer, j, window.start), yj ^ 1]);
            for i in window.start..j {
                let (xi, yi): (Literal, Literal) = (one(layer, i), one(layer + 1, i));
                let absent: Literal = self.pair(layer, i, j) ^ 1;
                add(&[absent, xi ^ 1, yj]);
                add(&[absent, xj, yi ^ 1]);
                add(&[absent, xi ^ 1, xj ^ 1, yi]);
                add(&[absent, xi, xj, yj ^ 1]);
            }
        }
    }
}
