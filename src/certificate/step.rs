//! One step of a derivation: "s(set) >= bound", by one rule.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    HuffmanMax,
    HuffmanMin,
    Successors,
}

/// What grants a bound to one goal of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Premise {
    /// Grants 1 to a goal with more than its width + 1 vectors, and 0 to any other.
    Trivial,
    /// Grants an earlier step's bound. That step's set, complemented if flagged and rearranged so
    /// that new channel k carries old channel `sources[k]`, lies within the goal.
    Step { step: u32, complement: bool, sources: [u8; 16] },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub width: u8,
    pub bound: u8,
    /// Bit `v % 64` of word `v / 64` says whether v is in the set. Bit i of v is channel i.
    pub set: Vec<u64>,
    pub rule: Rule,
    /// One for each of the rule's goals, in the rule's order.
    pub premises: Vec<Premise>,
}
