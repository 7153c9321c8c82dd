//! The refutation of a formula, which `docs/depth.md` explains.

/// Clauses of which each follows by unit propagation from the formula and those before it. The
/// literal 2v says that variable v is true, and 2v + 1 that it is false.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lemmas {
    literals: Vec<u32>,
    /// For each lemma, how many literals it has, and its life.
    heads: Vec<(u32, u32)>,
}

impl Lemmas {
    /// Adds a lemma, which is stored best if its literals ascend. Its life is the number of lemmas
    /// after it, up to the last one that needs it.
    pub fn push(&mut self, literals: &[u32], life: u32) {
        self.literals.extend_from_slice(literals);
        self.heads.push((literals.len() as u32, life));
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    /// How many literals all have together.
    pub fn literals(&self) -> usize {
        self.literals.len()
    }

    /// The literals and the life of each.
    pub fn iter(&self) -> impl Iterator<Item = (&[u32], u32)> {
        self.heads.iter().scan(&self.literals[..], |rest, &(length, life)| {
            Some((rest.split_off(..length as usize)?, life))
        })
    }
}
