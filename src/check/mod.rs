//! The trusted checker.
//!
//! It believes nothing in a file and searches for nothing. It computes the problem's set itself,
//! follows the argument with set operations of its own, and only then looks at the claim. It shares
//! no code with the searches, so that no single fault can both make a false proof and accept it.
//!
//! `set` holds the operations. `networks`, `log` and `text` check a witness log, and `derivation`,
//! `premise`, `successors`, `forest`, `touch` and `two_value` check a derivation. One about depth
//! takes `layers`, `narrowing`, `clauses` and `formula` in place of the last four.

#![forbid(unsafe_code)]

mod budget;
pub mod clauses;
mod derivation;
mod error;
mod forest;
mod formula;
mod layers;
mod log;
mod narrowing;
mod networks;
mod premise;
mod report;
mod set;
mod successors;
#[cfg(test)]
mod tests;
mod text;
mod touch;
mod two_value;

pub use budget::Budget;
pub use error::{Error, Fault};
pub use formula::Formula;
pub use networks::{Candidates, Networks};
pub use report::{Report, Skipped};
pub use set::Set;
pub use text::{Removal, prune};

use crate::certificate::{Body, Certificate, Claim, MAX_CHANNELS, Place};

pub struct Options {
    /// The most bytes to hold in memory.
    pub memory: u64,
    /// Whether a failing witness of a text log is refused, and not just skipped.
    pub strict: bool,
}

/// Finds out what a certificate proves, and whether that is all that it claims.
pub fn check(certificate: Certificate, options: &Options) -> Report {
    let mut report = Report::on(&certificate);
    if let Err(cause) = report.problem.validate(MAX_CHANNELS) {
        report.verdict = Err(Fault::BadProblem(cause).at(Place::Header));
        return report;
    }
    let budget = Budget::new(options.memory);
    let claim = match certificate.body {
        Body::Log(reader) => log::check(reader, budget, &mut report),
        Body::Text(reader) => text::check(reader, budget, options.strict, &mut report),
        Body::Derivation(reader) => derivation::check(reader, budget, &mut report),
    };
    report.verdict = claim.and_then(|claim| {
        report.claim = Some(claim);
        follows(claim, report.lower, report.upper_bound()).map_err(|fault| fault.at(Place::Claim))
    });
    report
}

/// Whether a claim follows from the bounds that were proven.
pub fn follows(claim: Claim, lower: u32, upper: Option<usize>) -> Result<(), Fault> {
    let size = claim.lower();
    match upper {
        Some(upper) if upper < size as usize => Err(Fault::SmallerNetwork { claim, upper }),
        _ if lower < size => Err(Fault::LowerBoundShort { claim, lower }),
        _ if claim == Claim::Optimal(size) && upper != Some(size as usize) => {
            Err(Fault::NoNetwork { claim })
        }
        _ => Ok(()),
    }
}
