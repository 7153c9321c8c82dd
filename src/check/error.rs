//! The ways in which a certificate can be false.

use crate::certificate::{Claim, Place, ReadError};
use crate::model::{Comparator, Measure};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{0}: {1}")]
    False(Place, Fault),
}

impl Error {
    /// Whether the certificate is at fault. If not, the job of checking it could not be done.
    pub fn is_refusal(&self) -> bool {
        matches!(self, Self::False(..) | Self::Read(ReadError::Damaged(..)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Fault {
    #[error("{0}")]
    BadProblem(String),

    // A witness.
    #[error("the {0} network is not among this level's candidates")]
    NoCandidate(&'static str),
    #[error("the {0} network has already been removed")]
    AlreadyRemoved(&'static str),
    #[error("a network cannot remove itself")]
    SameNetwork,
    #[error("its witness names kept network {named}, but the level keeps {kept}")]
    NoSubsumer { named: usize, kept: usize },
    #[error("the witness's permutation does not hold each of the {0} channels once")]
    NotPermutation(usize),
    #[error("the witness does not hold: the subsumer's permuted output {0} is not an output here")]
    NotSubsumed(String),

    // A level.
    #[error("it says that there are {said} candidates, but there are {found}")]
    CandidateCount { said: u32, found: usize },
    #[error("the positions of its kept networks do not ascend among the {0} candidates")]
    KeptPositions(usize),
    #[error("a block says that it has {said} witnesses, but it has {found}")]
    BlockLength { said: usize, found: usize },
    #[error("it removes {removed} candidates, but has {witnesses} witnesses")]
    WitnessCount { removed: usize, witnesses: usize },
    #[error("the log goes on, though the level before holds a network that solves the problem")]
    PastTheEnd,

    // A step.
    #[error("its set is no set of vectors of width {0}")]
    NotASet(u8),
    #[error("the rule needs two vectors of one weight, and the set has none")]
    Done,
    #[error("the successors rule needs more than {} vectors, and the set has {vectors}", width + 1)]
    TooFewVectors { width: usize, vectors: usize },
    #[error("the rule has no goal for this set")]
    NoGoal,
    #[error("the rule names more goals than the step's {0} premises")]
    TooFewPremises(usize),
    #[error("the rule names {goals} goals, but the step has {premises} premises")]
    TooManyPremises { goals: usize, premises: usize },
    #[error("after comparator {comparator} only {granted} is granted, too little for {bound}")]
    SuccessorShort { comparator: Comparator, granted: u8, bound: u8 },
    #[error("the {} rule gives {given}, not {bound}", if *trees == 1 { "huffman" } else { "forest" })]
    ForestShort { trees: u8, given: u32, bound: u8 },
    #[error("the rule names channel {channel}, but the set has width {width}")]
    NoChannel { channel: u8, width: usize },
    #[error("the touch rule needs two vectors of one weight that differ on channel {0}")]
    NotVarying(u8),
    #[error("its goal is granted only {granted}, too little for {bound}")]
    GoalShort { granted: u8, bound: u8 },
    #[error("after the layer {layer} only {granted} is granted, too little for {bound}")]
    LayerShort { layer: String, granted: u8, bound: u8 },
    #[error("it uses {rule}, which says nothing about {}", measure.name())]
    OtherMeasure { rule: &'static str, measure: Measure },

    // A refutation.
    #[error("the clauses rule needs a bound of at least 1")]
    NoLayers,
    #[error("the clauses rule needs the sorted vector of weight {0}, which the set lacks")]
    NoSortedVector(u32),
    #[error("its lemma {0} does not follow by unit propagation")]
    NotImplied(usize),
    #[error("its lemmas do not end in the empty clause")]
    NotRefuted,

    // A game.
    #[error("the two-value rule needs the set of all vectors, of 2 or more channels")]
    NotAllVectors,
    #[error("its game has the limit {0}, which some network keeps to")]
    GameLimit(u8),
    #[error("the two-value rule gives {given}, not {bound}")]
    TwoValueShort { given: u32, bound: u8 },
    #[error("its game does not begin with a table that is nowhere above the start")]
    NoStart,
    #[error("table {0} of its game does not fit its width, or has fewer than two cells")]
    NotATable(usize),
    #[error("table {table} of its game has no reply to comparator {comparator} that holds")]
    NoReply { table: usize, comparator: Comparator },
    #[error("table {0} of its game has replies left over")]
    RepliesLeft(usize),

    // A premise.
    #[error("a premise names step {0}, which does not come earlier")]
    NotEarlier(u32),
    #[error("a premise names step {step} of width {width} for a goal of width {goal}")]
    WidthsDiffer { step: u32, width: usize, goal: usize },
    #[error("a premise's permutation does not hold each of the {0} channels once")]
    PremiseNotPermutation(usize),
    #[error("a premise does not hold: step {step}, rearranged, has {vector}, which its goal lacks")]
    NotWithinGoal { step: u32, vector: String },

    // The conclusion.
    #[error("the last step has width {width}, but the problem has {channels} channels")]
    LastWidth { width: usize, channels: usize },
    #[error("the last step's set has {0}, which is not an input of the problem")]
    OutsideProblem(String),
    #[error("the network holds {0}, but a comparator i:j needs i < j < {1}")]
    BadComparator(Comparator, usize),
    #[error("the network does not solve the problem: it has the output {0}")]
    NotSorting(String),
    #[error("`{claim}` is false: the network shown makes do with {upper}")]
    SmallerNetwork { claim: Claim, upper: usize },
    #[error("`{claim}` does not follow: the argument ends at the lower bound {lower}")]
    LowerBoundShort { claim: Claim, lower: u32 },
    #[error("`{claim}` does not follow: no network is shown that attains it")]
    NoNetwork { claim: Claim },
    #[error("the verified checker refuses {0}; `check` without --verified says why")]
    RefusedByVerified(&'static str),
    #[error("it has not been checked")]
    Unchecked,
}

impl Fault {
    pub fn at(self, place: Place) -> Error {
        Error::False(place, self)
    }
}
