//! The line of JSON that the extracted program prints.

use serde::Deserialize;

use crate::certificate::{Kind, Place};
use crate::check::{Error, Fault};
use crate::model::{Comparator, Network, Problem};

/// A `problem` of `coq/Spec.v`, and the `answer` that was returned for it.
#[derive(Deserialize)]
pub struct Answer {
    channels: usize,
    runs: Vec<usize>,
    prefix: Vec<[u8; 2]>,
    cuts: Vec<usize>,
    /// What `lower` and `cost` count: `size` or `depth`.
    pub measure: String,
    pub lower: u32,
    upper: Option<Vec<[u8; 2]>>,
    /// That of the network `upper`.
    pub cost: Option<usize>,
    remark: Remark,
    /// Whether the program asked for more than it was sent.
    pub starved: bool,
}

/// Why the program stopped: `remark` of `coq/checker/Problem.v`.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "snake_case")]
enum Remark {
    Finished,
    IllPosed,
    Miscounted(u32),
    BadWitness(u32, u32),
    BadStep(u64),
    BadConclusion,
    BadNetwork,
}

impl Answer {
    pub fn parse(output: &[u8]) -> serde_json::Result<Self> {
        serde_json::from_slice(output)
    }

    pub fn problem(&self) -> Problem {
        let (runs, cuts) = (self.runs.clone(), self.cuts.clone());
        Problem { channels: self.channels, runs, prefix: comparators(&self.prefix), cuts }
    }

    pub fn network(&self) -> Option<Network> {
        let pairs = self.upper.as_ref()?;
        Some(Network { channels: self.channels, comparators: comparators(pairs) })
    }

    /// What the program would not take, of the `length` levels or steps that it was sent.
    pub fn refusal(&self, kind: Kind, length: u64) -> Option<Error> {
        let (place, what) = match self.remark {
            // A log ends at its first sorting network, and the program reads no further.
            Remark::Finished => {
                let goes_on = kind == Kind::WitnessLog && length > self.lower.into();
                return goes_on.then(|| Fault::PastTheEnd.at(Place::Level(self.lower + 1)));
            }
            Remark::IllPosed => (Place::Header, "the problem"),
            Remark::Miscounted(level) => (Place::Level(level), "its count of candidates"),
            Remark::BadWitness(level, position) => {
                (Place::Candidate { level, position }, "its witness")
            }
            Remark::BadStep(step) => (Place::Step(step), "this step"),
            Remark::BadConclusion => {
                (Place::Step(length.saturating_sub(1)), "it as a last step for this problem")
            }
            Remark::BadNetwork => (Place::Claim, "the network"),
        };
        Some(Fault::RefusedByVerified(what).at(place))
    }
}

fn comparators(pairs: &[[u8; 2]]) -> Vec<Comparator> {
    pairs.iter().map(|&[min, max]| Comparator { min, max }).collect()
}
