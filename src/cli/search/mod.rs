//! `snsearch find` and `snsearch certify`: one search for each width that the options name.

mod destination;
mod options;
mod report;

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use self::destination::Destination;
use self::options::Job;
pub use self::options::Options;
use self::report::Report;
use super::progress::Screen;
use super::{Error, Exit, Outcome, Shared, signals, terminal};
use crate::files::Input;
use crate::search::{Cluster, Stop};
use crate::solve::{self, Proof};

#[derive(clap::Args)]
pub struct CertifyArgs {
    #[command(flatten)]
    search: Options,
    #[command(flatten)]
    destination: Destination,
}

pub fn certify(CertifyArgs { search, destination }: &CertifyArgs, shared: &Shared) -> Outcome {
    run(search, Some(destination), &shared.sparing(destination.output.as_deref()))
}

/// Runs each search, and writes its certificate if there is a `destination`.
pub fn run(options: &Options, destination: Option<&Destination>, shared: &Shared) -> Outcome {
    let started = Instant::now();
    let cluster = &Cluster::join().map_err(Error::new)?;
    if !cluster.leads() {
        return solve::follow(cluster, shared.memory(), &*signals::catch()?).map(|()| Exit::Done);
    }
    let jobs = options.jobs(destination.map(|destination| destination.format), shared)?;
    let start = options.from.as_deref().map(|path| shared.checking(|check| check.start(path)));
    let start = start.transpose()?;
    if let Some((proof, path)) = start.as_ref().zip(options.from.as_deref()) {
        shared.note(format!("{} proves {proof}", Input::name_of(path)));
    }
    let (start, signal) = (start.as_ref(), &*signals::catch()?);
    let searches = Searches { options, cluster, start, started, signal, destination, shared };
    let mut exit = Exit::Done;
    for (index, job) in jobs.iter().enumerate() {
        exit = exit.max(searches.run(job, index == 0)?);
        if exit == Exit::Stopped || (terminal::is_closed() && destination.is_none()) {
            break;
        }
    }
    Ok(exit)
}

/// What the searches of one command share.
struct Searches<'a> {
    options: &'a Options,
    cluster: &'a Cluster,
    start: Option<&'a Proof>,
    started: Instant,
    signal: &'a AtomicBool,
    destination: Option<&'a Destination>,
    shared: &'a Shared,
}

impl Searches<'_> {
    fn run(&self, job: &Job, is_first: bool) -> Outcome {
        let path = self.destination.map(|to| to.path(job, self.options.measure())).transpose()?;
        let screen = Screen::new(self.shared.quiet);
        let mut search = (self.options.search(job.problem.clone(), self.started))
            .memory(self.shared.memory())
            .stop_when(self.signal)
            .cluster(self.cluster)
            .force(self.destination.is_some_and(|destination| destination.force))
            .on_progress(move |progress| screen.show(progress));
        if let Some(folder) = &job.checkpoint {
            search = search.checkpoint(folder);
        }
        if let Some(proof) = self.start {
            search = search.start_from(proof);
        }
        let answer = match path.as_ref().zip(self.destination) {
            Some((path, destination)) => search.certify_as(path, destination.format),
            None => search.find(),
        };
        drop(search);
        self.tell(&Report { job, answer: &answer?, certificate: path.as_deref() }, is_first)
    }

    fn tell(&self, report: &Report, is_first: bool) -> Outcome {
        let text = match self.shared.json {
            true => serde_json::to_string(&report.json()).map_err(Error::new)?,
            false => format!("{}{report}", if is_first { "" } else { "\n" }),
        };
        if !self.destination.is_some_and(Destination::is_standard_output) {
            terminal::print(text)?;
        } else if !self.shared.quiet {
            terminal::aside(text);
        }
        if let Some(kept) = report.kept() {
            self.shared.note(kept);
        }
        let explain = |stop| report.explain(stop, self.shared.memory());
        match report.answer.stopped() {
            _ if report.refuted().is_some() => Ok(Exit::No),
            None => Ok(Exit::Done),
            Some(stop @ (Stop::Signal | Stop::TimeLimit)) => {
                self.shared.note(explain(stop));
                Ok(Exit::Stopped)
            }
            Some(limit) => Err(Error::new(explain(limit))),
        }
    }
}
