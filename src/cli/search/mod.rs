//! What `find` and `certify` share: running the searches that the options ask for.
//!
//! Everything that can be refused is refused before a search starts: the options, the checkpoint,
//! and the certificate's file. A search that is stopped ends like any other, with a report and a
//! certificate of what it has proven.

mod bound;
mod options;
mod progress;
mod report;

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

use self::bound::Start;
use self::options::Job;
pub use self::options::Options;
use self::progress::Progress;
use self::report::Report;
use super::certify::Destination;
use super::{Error, Exit, Outcome, Shared, signals, terminal};
use crate::build::{self, Effort};
use crate::certificate::{Claim, LogWriter};
use crate::convert::Export;
use crate::files::format_size;
use crate::search::{self, Cluster, Control, Event, Journal, Method, Stop, prune};

/// Runs each search, and writes its certificate if there is a `destination`.
pub fn run(options: &Options, destination: Option<&Destination>, shared: &Shared) -> Outcome {
    let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let cluster = Cluster::join().map_err(Error::new)?;
    if !cluster.leads() {
        return follow(&cluster, shared);
    }
    let jobs = options.jobs(destination.map(|destination| destination.format), shared)?;
    if cluster.ranks() > 1 && jobs.iter().any(|job| job.method == Method::Bound) {
        shared
            .warn("only generate-and-prune uses a cluster; the bound search runs on rank 0 alone");
    }
    let start =
        options.from.as_deref().map(|path| Start::check(path, shared)).transpose()?.flatten();
    let signal = signals::catch()?;
    let searches = Searches { cluster, start, deadline, signal, destination, shared };
    let mut exit = Exit::Done;
    for (index, job) in jobs.iter().enumerate() {
        exit = exit.max(searches.run(job, index == 0)?);
        if exit == Exit::Stopped || (terminal::is_closed() && destination.is_none()) {
            break;
        }
    }
    Ok(exit)
}

/// Works on whatever the cluster's leader assigns. The leader reports for all ranks.
fn follow(cluster: &Cluster, shared: &Shared) -> Outcome {
    let signal = signals::catch()?;
    let control = Control::new(shared.memory()).with_signal(&signal);
    while let Some(request) = cluster.assignment() {
        prune::search::<Export>(&request, cluster, None, None, &control).map_err(Error::new)?;
    }
    Ok(Exit::Done)
}

/// What the searches of one command share.
struct Searches<'a> {
    cluster: Cluster,
    start: Option<Start>,
    deadline: Option<Instant>,
    signal: Arc<AtomicBool>,
    destination: Option<&'a Destination>,
    shared: &'a Shared,
}

impl Searches<'_> {
    fn run(&self, job: &Job, is_first: bool) -> Outcome {
        let path = self.destination.map(|to| to.path(&job.request.problem, job.in_range));
        let path = path.transpose()?;
        let outcome = self.search(job, path.as_deref())?;
        let report = Report { job, outcome: &outcome, certificate: path.as_deref() };
        let text = match self.shared.json {
            true => serde_json::to_string(&report.json()).map_err(Error::new)?,
            false => format!("{}{report}", if is_first { "" } else { "\n" }),
        };
        if !self.destination.is_some_and(Destination::is_standard_output) {
            terminal::print(text)?;
        } else if !self.shared.quiet {
            terminal::aside(text);
        }
        let explain = |stop| report.explain(stop, self.shared.memory());
        match outcome.stopped {
            _ if report.refuted().is_some() => Ok(Exit::No),
            None => Ok(Exit::Done),
            Some(stop @ (Stop::Signal | Stop::TimeLimit)) => {
                self.shared.note(explain(stop));
                Ok(Exit::Stopped)
            }
            Some(limit) => Err(Error::new(explain(limit))),
        }
    }

    /// Runs one search, and leaves its checkpoint and its certificate safely on disk.
    fn search(&self, job: &Job, path: Option<&Path>) -> Result<search::Outcome, Error> {
        let writing = |error| Error::writing(path.unwrap_or(Path::new("-")), &error);
        let (problem, memory) = (&job.request.problem, self.shared.memory());
        let journal = job.checkpoint.as_ref().map(|folder| self.resume(folder, job)).transpose()?;
        let export = (path.zip(self.destination))
            .map(|(path, to)| Export::create(path, to.format, job.method.kind(), problem, memory));
        let export = export.transpose().map_err(writing)?;

        let progress = (!self.shared.quiet).then(|| Progress::new(problem));
        let listener = |event: Event| progress.iter().for_each(|progress| progress.show(event));
        let control = (Control::new(memory).with_deadline(self.deadline))
            .with_signal(&self.signal)
            .with_listener(&listener);
        let result = match job.method {
            Method::Prune => self.prune(job, journal.as_ref(), export, &control),
            Method::Bound => {
                let draft = (path.zip(self.destination))
                    .map(|(path, to)| move || Export::draft(path, to.format, problem, memory));
                let draft = draft.as_ref().map(|draft| draft as _);
                // That export has shown that the file can be written. A pipe must stay open.
                let _pipe = export.filter(|export| !export.is_revocable());
                bound::run(&job.request, self.start.as_ref(), journal.as_ref(), draft, &control)
            }
        };
        let synced = journal.as_ref().map_or(Ok(()), Journal::sync);
        match result.and_then(|outcome| Ok(synced.map(|()| outcome)?)) {
            Ok(outcome) => Ok(outcome),
            Err(search::Error::Certificate(error)) => Err(writing(error)),
            Err(error) => Err(Error::new(error)),
        }
    }

    fn resume(&self, folder: &Path, job: &Job) -> Result<Journal, Error> {
        let journal =
            Journal::open(folder, job.method, &job.request.problem).map_err(Error::new)?;
        if journal.torn_bytes() > 0 {
            let torn = format_size(journal.torn_bytes());
            self.shared.warn(format!("the checkpoint's last {torn} were torn, and are dropped"));
        }
        if !journal.recovered().is_empty() {
            self.shared.note(format!("resuming from {}", folder.display()));
        }
        Ok(journal)
    }

    fn prune(
        &self,
        job: &Job,
        journal: Option<&Journal>,
        export: Option<Export>,
        control: &Control,
    ) -> Result<search::Outcome, search::Error> {
        let log = export.map(|export| LogWriter::new(export, &job.request.problem));
        let mut log = log.transpose().map_err(search::Error::Certificate)?;
        self.cluster.assign(&job.request);
        let mut outcome =
            prune::search(&job.request, &self.cluster, journal, log.as_mut(), control)?;
        if let Some(log) = log {
            let claim =
                Claim::between(outcome.lower as u32, outcome.network.as_ref().map(Vec::len));
            log.finish(claim).and_then(Export::commit).map_err(search::Error::Certificate)?;
        }
        if outcome.stopped.is_some() {
            // The levels give no upper bound before the last one, and the report needs an interval.
            let (inputs, go_on) = (search::inputs(&job.request.problem), AtomicBool::new(false));
            let (width, words) = (inputs.width(), inputs.words());
            outcome.network = Some(build::find(width, words, Effort::Quick, outcome.lower, &go_on));
        }
        Ok(outcome)
    }
}
