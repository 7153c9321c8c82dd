//! One step of a derivation: "s(set) >= bound" or "d(set) >= bound", by one rule.

use std::sync::Arc;

use super::{Game, Lemmas, MAX_CHANNELS, Permutation};
use crate::model::Measure;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The forest of `trees`, which follows the ones for the `maximum` and otherwise the zeros.
    Forest {
        maximum: bool,
        trees: u8,
    },
    Successors,
    /// On the set of all vectors. Its one goal is that set of two channels fewer.
    TwoValue(Arc<Game>),
    /// Its one goal is the vectors that have `value` on `channel`, without that channel.
    Touch {
        channel: u8,
        value: bool,
    },
    /// This rule and those after it are about depth. It has a goal for each first layer.
    Layers,
    /// Its one goal is that of the touch rule.
    Narrowing {
        channel: u8,
        value: bool,
    },
    /// It has no goal.
    Clauses(Arc<Lemmas>),
}

/// What grants a bound to one goal of a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Premise {
    /// Grants 1 to a goal that has two vectors of one weight, and 0 to any other.
    Trivial,
    /// Grants an earlier step's bound. That step's set, complemented if flagged and then permuted,
    /// lies within the goal.
    Step { step: u32, complement: bool, permutation: Permutation },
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

impl Rule {
    /// The huffman rule is the forest of one tree.
    pub const HUFFMAN_MAX: Self = Self::Forest { maximum: true, trees: 1 };
    pub const HUFFMAN_MIN: Self = Self::Forest { maximum: false, trees: 1 };

    /// The rule's number in both binary formats.
    pub fn code(&self) -> u8 {
        match *self {
            Self::Forest { maximum, .. } => u8::from(!maximum),
            Self::Successors => 2,
            Self::TwoValue(_) => 3,
            Self::Touch { .. } => 4,
            Self::Layers => 5,
            Self::Narrowing { .. } => 6,
            Self::Clauses(_) => 7,
        }
    }

    /// What the bound of a step by this rule counts.
    pub fn measure(&self) -> Measure {
        match self {
            Self::Forest { .. } | Self::Successors | Self::TwoValue(_) | Self::Touch { .. } => {
                Measure::Size
            }
            Self::Layers | Self::Narrowing { .. } | Self::Clauses(_) => Measure::Depth,
        }
    }

    /// What a message calls the rule.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Forest { trees: 1, .. } => "the huffman rule",
            Self::Forest { .. } => "a forest",
            Self::Successors => "the successors rule",
            Self::TwoValue(_) => "the two-value rule",
            Self::Touch { .. } => "the touch rule",
            Self::Layers => "the layers rule",
            Self::Narrowing { .. } => "the narrowing rule",
            Self::Clauses(_) => "the clauses rule",
        }
    }

    /// The rule of version 1 that has this number.
    pub(super) fn from_code(code: u8) -> Result<Self, String> {
        let rules = [Self::HUFFMAN_MAX, Self::HUFFMAN_MIN, Self::Successors];
        rules.get(usize::from(code)).cloned().ok_or_else(|| format!("there is no rule {code}"))
    }
}

impl Step {
    /// The most goals that a rule about size can name: one for each pair of channels.
    pub(super) const MAX_PREMISES: usize = MAX_CHANNELS * (MAX_CHANNELS - 1) / 2;

    /// The width of the rule's goals.
    pub fn goal_width(&self) -> usize {
        usize::from(self.width).saturating_sub(match self.rule {
            Rule::Successors | Rule::Layers | Rule::Clauses(_) => 0,
            Rule::Forest { .. } | Rule::Touch { .. } | Rule::Narrowing { .. } => 1,
            Rule::TwoValue(_) => 2,
        })
    }

    /// The bytes that a set of this width takes in both binary formats.
    pub(super) fn set_bytes(width: u8) -> Result<usize, String> {
        match usize::from(width) {
            0..=MAX_CHANNELS => Ok(1 << width.saturating_sub(3)),
            _ => {
                Err(format!("width {width} is above the {MAX_CHANNELS} channels of a certificate"))
            }
        }
    }

    pub(super) fn write_set(&self, out: &mut Vec<u8>) {
        let end = out.len() + (1 << self.width.saturating_sub(3));
        out.extend(self.set.iter().flat_map(|word| word.to_le_bytes()));
        out.resize(end, 0);
    }

    pub(super) fn read_set(bytes: &[u8]) -> Vec<u64> {
        match bytes.as_chunks::<8>() {
            ([], short) => vec![short.iter().rev().fold(0, |word, &b| word << 8 | u64::from(b))],
            (words, _) => words.iter().map(|&word| u64::from_le_bytes(word)).collect(),
        }
    }
}
