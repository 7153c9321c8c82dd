//! Running the bound search: the derivation that it builds on, and the one that it writes.

use std::io;
use std::path::{Path, PathBuf};

use crate::certificate::{Certificate, DerivationWriter, Kind, Step};
use crate::check;
use crate::cli::check::{failure, statement, with_certificate};
use crate::cli::{Error, Shared};
use crate::convert::{self, Export, Item};
use crate::files::{Input, is_standard_stream};
use crate::network::Network;
use crate::search::bound::{self, Given, Source};
use crate::search::{self, Control, Journal, Request};
use crate::sets::Set;

/// The derivation of `--from`, which the checker has accepted.
pub struct Start {
    path: PathBuf,
    memory: u64,
    given: Given,
}

impl Start {
    /// Checks the file. One that proves no more than the bound 0 is nothing to start from.
    pub fn check(path: &Path, shared: &Shared) -> Result<Option<Self>, Error> {
        let (name, memory) = (Input::name_of(path), shared.memory());
        if is_standard_stream(path) || (path.exists() && !path.is_file() && !path.is_dir()) {
            return Err(Error::new(format!("{name}: --from reads it twice, so save it to a file")));
        }
        let report = with_certificate(path, "checking", shared, |certificate| {
            if certificate.kind() != Kind::Derivation {
                return Err(Error::new(format!(
                    "{name}: --from needs a derivation, and this is a witness log; \
                     `snsearch convert` turns one into the other"
                )));
            }
            Ok(check::check(certificate, &check::Options { memory, strict: true }))
        })?;
        report.verdict.as_ref().map_err(|error| failure(&name, error))?;
        shared.note(format!("{name} proves {}", statement(&report)));
        let given = |words: Vec<u64>| Given {
            set: Set::from_words(report.problem.channels, &words),
            bound: report.lower as u8,
        };
        let given = report.conclusion.clone().map(given);
        Ok(given.map(|given| Self { path: path.into(), memory, given }))
    }

    fn replay(&self, receive: &mut dyn FnMut(Step) -> io::Result<()>) -> io::Result<()> {
        let unreadable = |error: &dyn std::fmt::Display| {
            io::Error::other(format!("cannot read {} again: {error}", self.path.display()))
        };
        let input = Input::open(&self.path, self.memory).map_err(|error| unreadable(&error))?;
        let certificate =
            Certificate::open(input, self.memory).map_err(|error| unreadable(&error))?;
        let replayed = convert::replay(certificate, self.memory, &mut |item| match item {
            Item::Steps(steps) => steps.into_iter().try_for_each(&mut *receive),
            _ => Err(unreadable(&"it has changed")),
        });
        replayed.map(drop).map_err(|error| match error {
            convert::Error::Output(error) => error,
            convert::Error::Input(error) => unreadable(&error),
        })
    }
}

/// Runs the search. If there is a way to `draft` certificates, it puts the best one in place.
pub fn run(
    request: &Request,
    start: Option<&Start>,
    journal: Option<&Journal>,
    draft: Option<&dyn Fn() -> io::Result<Export>>,
    control: &Control,
) -> Result<search::Outcome, search::Error> {
    let replay = start
        .map(|start| move |receive: &mut dyn FnMut(Step) -> io::Result<()>| start.replay(receive));
    let source = (start.zip(replay.as_ref()))
        .map(|(start, replay)| Source { given: start.given.clone(), replay });
    let open = draft.map(|draft| move || DerivationWriter::new(draft()?, &request.problem));
    let open = open.as_ref().map(|open| open as bound::Open<Export>);
    let (outcome, writer) = bound::search(request, source.as_ref(), journal, open, control)?;
    if let Some(writer) = writer {
        let channels = request.problem.channels;
        let network = outcome.network.clone().map(|comparators| Network { channels, comparators });
        let export = writer.finish(outcome.lower as u32, network.as_ref());
        export.and_then(Export::commit).map_err(search::Error::Certificate)?;
    }
    Ok(outcome)
}
