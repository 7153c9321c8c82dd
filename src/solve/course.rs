//! The course of one search: its checkpoint, its method, and its certificate.
//!
//! Whatever can be refused is refused before the search starts. Afterwards the checkpoint and the
//! certificate are safely on disk, however the search ended.

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use super::answer::Answer;
use super::checking::Proof;
use super::progress::{Listener, News};
use super::start;
use super::target::{Target, Written};
use crate::certificate::{Claim, DerivationWriter, Export, Format, LogWriter, Step, Version};
use crate::error::Error;
use crate::files::format_size;
use crate::finder::{self, Effort};
use crate::model::{Measure, Network};
use crate::search::{
    self, Cluster, Control, Event, Journal, Method, Outcome, Request, depth, prune,
};
use crate::search::{Open, Source, Task, bound};

pub struct Course<'a> {
    pub request: &'a Request,
    pub method: Method,
    pub start: Option<&'a Proof>,
    pub checkpoint: Option<&'a Path>,
    pub target: Option<Target<'a>>,
    pub deadline: Option<Instant>,
    pub memory: u64,
    pub stop: Option<&'a AtomicBool>,
    pub listener: &'a Listener<'a>,
    pub cluster: &'a Cluster,
}

/// An outcome, and its certificate, which is whole but not yet in place.
type Finished = (Outcome, Option<Export>);

impl Course<'_> {
    pub fn run(&self) -> Result<Answer, Error> {
        let (problem, memory) = (&self.request.problem, self.memory);
        let path = self.target.map_or(Path::new("-"), |target| target.path);
        let writing = |error| Error::writing(path, &error);
        let (measure, start) = (self.request.measure, self.start.and_then(|it| it.path.as_deref()));
        self.target.map_or(Ok(()), |target| target.admit(problem, measure, start))?;
        let given =
            self.start.map(|proof| start::given(proof, measure, memory)).transpose()?.flatten();
        let journal = self.checkpoint.map(|folder| self.resume(folder)).transpose()?;
        let export = self.target.map(|target| target.create(self.method.kind(), problem));
        let export = export.transpose().map_err(writing)?;
        self.warn_if_endless();

        let (listener, never) = (self.listener, AtomicBool::new(false));
        let tell = |event: Event| listener.tell(News::Search(self.request, event));
        let control = (Control::new(memory).with_deadline(self.deadline))
            .with_signal(self.stop.unwrap_or(&never))
            .with_listener(&tell);
        let finished = match self.method {
            Method::Prune => self.prune(journal.as_ref(), export, &control),
            Method::Bound => {
                // That export has shown that the file can be written. A pipe must stay open.
                let _pipe = export.filter(|export| !export.is_revocable());
                self.derive(given, journal.as_ref(), &control)
            }
        };
        let synced = journal.as_ref().map_or(Ok(()), Journal::sync);
        let (outcome, export) = finished.map_err(|error| match error {
            search::Error::Certificate(error) => writing(error),
            search::Error::Journal(error) => error.into(),
            error => Error::new(error),
        })?;
        let (network, is_stopped) = (self.network(&outcome), outcome.stopped.is_some());
        let claim = Claim::between(outcome.lower as u32, network.as_ref().map(|it| measure.of(it)));
        let written: Written = Written { problem, measure, claim, is_stopped };
        let kept = self.target.zip(export).map(|(target, export)| target.commit(export, written));
        let kept: Option<String> = kept.transpose()?.flatten();
        synced?;
        let Outcome { lower, levels, stopped, .. } = outcome;
        Ok(Answer { problem: problem.clone(), measure, lower, network, levels, stopped, kept })
    }

    fn resume(&self, folder: &Path) -> Result<Journal, Error> {
        let journal = Journal::open(folder, self.method, self.request)?;
        if journal.torn_bytes() > 0 {
            let torn = format_size(journal.torn_bytes());
            let text = format!("the checkpoint's last {torn} were torn, and are dropped");
            self.listener.tell(News::Warning(&text));
        }
        if !journal.recovered().is_empty() {
            self.listener.tell(News::Note(&format!("resuming from {}", folder.display())));
        }
        Ok(journal)
    }

    fn warn_if_endless(&self) {
        let Request { problem, measure, at_least } = self.request;
        let can_finish: bool = match measure {
            Measure::Size => self.method.can_finish(problem),
            Measure::Depth => depth::can_finish(problem),
        };
        if at_least.is_some() || self.deadline.is_some() || can_finish {
            return;
        }
        let other = match *measure == Measure::Size && Method::Bound.can_finish(problem) {
            true => ", or use --method bound",
            false => "",
        };
        self.listener.tell(News::Warning(&format!(
            "this search cannot be expected to end in practice. Bound it with --at-least K or \
             --time-limit DURATION{other}; Ctrl-C stops it with what it has proven, and `snsearch \
             network build` gives a good network without a proof"
        )));
    }

    /// Of the networks that are as good, takes the best by the other measure that a short search
    /// finds.
    fn polish(&self, outcome: &mut Outcome) {
        let stop = &|| self.stop.is_some_and(|flag| flag.load(Relaxed));
        let Request { problem, measure, .. } = self.request;
        outcome.network = self.network(outcome).map(|network| match measure {
            Measure::Size => finder::shallowest(problem, &network.comparators, stop),
            Measure::Depth => finder::smallest(problem, &network, stop),
        });
    }

    fn network(&self, outcome: &Outcome) -> Option<Network> {
        let channels = self.request.problem.channels;
        outcome.network.clone().map(|comparators| Network { channels, comparators })
    }

    fn prune(
        &self,
        journal: Option<&Journal>,
        export: Option<Export>,
        control: &Control,
    ) -> Result<Finished, search::Error> {
        let log = export.map(|export| LogWriter::new(export, &self.request.problem));
        let mut log = log.transpose().map_err(search::Error::Certificate)?;
        self.cluster.assign(self.request, Method::Prune);
        let mut outcome =
            prune::search(self.request, self.cluster, journal, log.as_mut(), control)?;
        let claim = Claim::between(outcome.lower as u32, outcome.network.as_ref().map(Vec::len));
        let export = log.map(|log| log.finish(claim)).transpose();
        if outcome.stopped.is_some() {
            // The levels give no upper bound before the last one, and the report needs an interval.
            let problem = &self.request.problem;
            outcome.network =
                Some(finder::find_for(problem, Effort::Quick, outcome.lower, &|| false));
        }
        self.polish(&mut outcome);
        Ok((outcome, export.map_err(search::Error::Certificate)?))
    }

    fn derive(
        &self,
        given: Option<(search::Given, Version)>,
        journal: Option<&Journal>,
        control: &Control,
    ) -> Result<Finished, search::Error> {
        let (problem, memory) = (&self.request.problem, self.memory);
        let replay = self.start.map(|proof| {
            move |receive: &mut dyn FnMut(Step) -> io::Result<()>| {
                start::replay(proof, memory, receive)
            }
        });
        let source = (given.zip(replay.as_ref())).map(|((given, version), replay)| Source {
            given,
            version,
            replay,
        });
        let open = self.target.map(|target| {
            move |version| {
                let draft = target.draft(problem)?;
                match self.request.measure {
                    Measure::Size => DerivationWriter::with_version(draft, problem, version),
                    Measure::Depth => DerivationWriter::of_depth(draft, problem),
                }
            }
        });
        let open = open.as_ref().map(|open| open as Open<Export>);
        let plays = self.target.is_none_or(|target| target.format != Format::Sortnetopt);
        let (request, cluster) = (self.request, self.cluster);
        cluster.assign(request, Method::Bound);
        let task = Task { request, source: source.as_ref(), open, plays, cluster };
        let (mut outcome, writer) = match request.measure {
            Measure::Size => bound::search(task, journal, control),
            Measure::Depth => depth::search(task, journal, control),
        }?;
        self.polish(&mut outcome);
        let network = self.network(&outcome);
        let export = writer.map(|writer| writer.finish(outcome.lower as u32, network.as_ref()));
        Ok((outcome, export.transpose().map_err(search::Error::Certificate)?))
    }
}

/// Works on whatever the cluster's leader assigns, until it leaves. The leader reports for all.
pub fn follow(cluster: &Cluster, memory: u64, stop: &AtomicBool) -> Result<(), Error> {
    let control = Control::new(memory).with_signal(stop);
    while let Some((request, method)) = cluster.assignment() {
        match method {
            _ if request.measure == Measure::Depth => depth::follow(cluster, &control),
            Method::Bound => bound::follow(cluster, &control),
            Method::Prune => {
                let searched = prune::search::<Export>(&request, cluster, None, None, &control);
                searched.map_err(Error::new)?;
            }
        }
    }
    Ok(())
}
