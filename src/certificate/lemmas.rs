//! The refutation of a formula, which `docs/depth.md` explains.

/// Clauses of which each follows by unit propagation from the formula and those before it. The
/// literal 2v says that variable v is true, and 2v + 1 that it is false.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lemmas {
    literals: Vec<u32>,
    ends: Vec<usize>,
    lives: Vec<u32>,
}

impl Lemmas {
    /// What a lemma takes in memory beside its literals.
    pub const BYTES: u64 = (size_of::<usize>() + size_of::<u32>()) as u64;

    /// Adds a lemma, whose literals should ascend. Its life is the number of lemmas after it, up to
    /// the last one that needs it.
    pub fn push(&mut self, literals: &[u32], life: u32) {
        self.literals.extend_from_slice(literals);
        self.ends.push(self.literals.len());
        self.lives.push(life);
    }

    /// Says that no lemma from now on needs this one.
    pub fn retire(&mut self, index: usize) {
        self.lives[index] = (self.len() - 1 - index) as u32;
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// How many literals all have together.
    pub fn literals(&self) -> usize {
        self.literals.len()
    }

    /// The literals and the life of a lemma.
    pub fn get(&self, index: usize) -> (&[u32], u32) {
        let start: usize = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        (&self.literals[start..self.ends[index]], self.lives[index])
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[u32], u32)> {
        (0..self.len()).map(|index| self.get(index))
    }
}
