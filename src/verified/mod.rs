//! Feeding a certificate to the checker that is extracted from the Coq proofs.
//!
//! The extracted program's answer is right whatever it is fed, so the translation is untrusted: a
//! fault in it can only get a true certificate refused. What must be right is little, and it is all
//! in this file: the answer is taken only for the certificate's own problem, cuts and measure
//! included, and its bounds are copied into the report and compared with the claim.

#![forbid(unsafe_code)]

mod answer;
mod exchanges;
mod program;
mod refutation;
mod steps;
mod stream;
mod wire;

use std::io;
use std::path::PathBuf;

pub use program::Program;

use crate::certificate::{Certificate, Ending, Place};
use crate::check::{self, Fault, Options, Report};
use crate::convert;
use answer::Answer;
use stream::Stream;

/// The extracted program gave no answer. That says nothing about the certificate.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(
        "the verified checker is not built: run `make verified` in a checkout of snsearch (it \
         needs Coq 8.16), then `make -C coq install` to use it from anywhere, or set {} to its path",
        program::VARIABLE
    )]
    NotBuilt,
    #[error(
        "cannot run the verified checker {}: {cause}; `make verified` builds it",
        program.display()
    )]
    Start { program: PathBuf, cause: io::Error },
    #[error("the verified checker {} gave no answer: {cause}", program.display())]
    NoAnswer { program: PathBuf, cause: String },
}

/// Finds out what the extracted checker proves from a certificate, and whether that is all that the
/// certificate claims.
pub fn check(
    program: &Program,
    certificate: Certificate,
    options: &Options,
) -> Result<Report, Error> {
    let mut report = Report { verified: true, ..Report::on(&certificate) };
    let mut stream = Stream::new(&certificate, options.memory);
    let (fed, output) = program.run(|send| stream.feed(certificate, &mut report.skipped, send))?;
    let answer = Answer::parse(&output).map_err(|cause| program.no_answer(cause))?;
    if answer.problem() != report.problem || answer.measure != report.measure.name() {
        return Err(program.no_answer("it answered for another problem"));
    }
    (report.lower, report.network) = (answer.lower, answer.network());
    if report.upper_bound() != answer.cost {
        return Err(program.no_answer("it measured the network otherwise"));
    }
    (report.length, report.witnesses) = (stream.length(), stream.witnesses());
    report.verdict = verdict(&answer, fed, options, &mut report);
    Ok(report)
}

/// Of several faults, the one that comes first in the certificate is reported.
fn verdict(
    answer: &Answer,
    fed: Result<Ending, convert::Error>,
    options: &Options,
    report: &mut Report,
) -> Result<(), check::Error> {
    if let Some((line, fault)) = report.skipped.first.clone().filter(|_| options.strict) {
        report.skipped = check::Skipped::default();
        return Err(fault.at(Place::Line(line)));
    }
    let refusal = answer.refusal(report.kind, report.length);
    let ending = match (fed, refusal) {
        // Left without input, the program refuses whatever it was waiting for.
        (Err(convert::Error::Input(error)), refusal) if answer.starved || refusal.is_none() => {
            return Err(error);
        }
        (_, Some(refusal)) => return Err(refusal),
        (Err(_), None) => return Err(Fault::Unchecked.at(Place::Claim)),
        (Ok(ending), None) => ending,
    };
    report.claim = Some(ending.claim);
    check::follows(ending.claim, report.lower, report.upper_bound())
        .map_err(|fault| fault.at(Place::Claim))
}
