//! What checking has established.

use super::{Error, Fault};
use crate::certificate::{Certificate, Claim, Format, Kind, Place};
use crate::model::{Measure, Network, Problem};

/// The bounds hold whatever the verdict: each is entered only once it is proven.
#[derive(Debug)]
pub struct Report {
    pub format: Format,
    pub kind: Kind,
    pub problem: Problem,
    /// What the claim and `lower` count.
    pub measure: Measure,
    /// `None` if checking stopped before the end.
    pub claim: Option<Claim>,
    /// No fewer comparators, or layers, solve the problem.
    pub lower: u32,
    /// A network that solves the problem.
    pub network: Option<Network>,
    /// The set of a derivation's last step, as in a [`Step`](crate::certificate::Step).
    pub conclusion: Option<Vec<u64>>,
    /// The levels of a log, or the steps of a derivation, that were checked.
    pub length: u64,
    /// The witnesses of a log, or the premises of a derivation, that held.
    pub witnesses: u64,
    pub skipped: Skipped,
    /// Whether the bounds come from the checker that is extracted from Coq.
    pub verified: bool,
    /// Whether the whole claim is proven.
    pub verdict: Result<(), Error>,
}

/// The witnesses of a text log that failed.
#[derive(Debug, Default)]
pub struct Skipped {
    pub count: u64,
    /// The line and the fault of the first.
    pub first: Option<(u64, Fault)>,
}

impl Report {
    /// The report on a certificate of which nothing is proven yet.
    pub fn on(certificate: &Certificate) -> Self {
        Self {
            format: certificate.format,
            kind: certificate.kind(),
            problem: certificate.problem.clone(),
            measure: match certificate.kind() {
                Kind::WitnessLog => Measure::Size,
                Kind::Derivation => certificate.measure,
            },
            claim: None,
            lower: 0,
            network: None,
            conclusion: None,
            length: 0,
            witnesses: 0,
            skipped: Skipped::default(),
            verified: false,
            verdict: Err(Fault::Unchecked.at(Place::Claim)),
        }
    }

    /// The network's size or depth, whichever `lower` counts.
    pub fn upper_bound(&self) -> Option<usize> {
        self.network.as_ref().map(|network| self.measure.of(network))
    }

    /// The network's size.
    pub fn upper(&self) -> Option<usize> {
        self.network.as_ref().map(|network| network.comparators.len())
    }
}
