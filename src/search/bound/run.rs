//! The course of one search: rising bounds, better networks, and a certificate kept ready.
//!
//! A certificate of a long search takes too long to write once a signal has come. So a search that
//! has grown long writes one for each bound as soon as that is proven, and a stop only finishes it.

use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::budget::Budget;
use super::extract::Extractor;
use super::file::File;
use super::knowledge::{Ceilings, Given, Knowledge};
use super::ladder::{Ladder, Route};
use super::memo::{Memo, UNBOUNDED};
use super::position::Position;
use super::prover::{Notes, Prover, on_all_threads};
use super::saved::{Extent, Saver};
use super::team::{Order, Round, Team};
use super::watch::Watch;
use super::{Open, Source, Task, upper};
use crate::build::Effort;
use crate::certificate::{DerivationWriter, Version};
use crate::network::Comparator;
use crate::search::{self, Control, Error, Event, Journal, Outcome, Request};
use crate::sets::{Set, release_freed_memory};

/// After this many answers, a search is long.
const LONG: u64 = 1 << 17;
/// After how many answers the finder tries harder.
const EFFORTS: [(u64, Effort); 2] = [(1 << 22, Effort::Normal), (1 << 23, Effort::Thorough)];
/// From this width on, a quick look is not enough to find the best networks.
const WIDE: usize = 13;
/// How long a certificate may still take once the search is told to stop.
const GRACE: Duration = Duration::from_secs(2);

pub struct Run<'a, W> {
    request: &'a Request,
    source: Option<&'a Source<'a>>,
    open: Option<Open<'a, W>>,
    control: &'a Control<'a>,
    inputs: Set,
    ceilings: Ceilings,
    ladder: Option<Ladder>,
    team: Option<Team<'a>>,
    knowledge: Knowledge,
    budget: Budget<'a>,
    saver: Option<Saver<'a>>,
    /// One for each thread.
    notes: Vec<Mutex<Notes>>,
    answers: u64,
    /// Whether the memo holds answers from a checkpoint.
    resumed: bool,
    /// Whether there has been a round of search, so that other ranks know something.
    has_searched: bool,
    lower: u8,
    network: Vec<Comparator>,
    effort: Effort,
    /// The steps of the highest bound that has been written out.
    certificate: Option<(u8, DerivationWriter<W>)>,
}

impl<'a, W: Write + Send + 'static> Run<'a, W> {
    pub fn new(
        Task { request, source, open, plays, cluster }: Task<'a, W>,
        control: &'a Control<'a>,
    ) -> Self {
        let inputs = search::inputs(&request.problem);
        let effort = if inputs.width() < WIDE { Effort::Quick } else { Effort::Normal };
        let network = upper::network(&inputs, effort, 0, control);
        control.report(Event::Network(&network));
        let mut ceilings = upper::ceilings(inputs.width(), control);
        if inputs == Set::full(inputs.width()) {
            ceilings[inputs.width()] = network.len().min(UNBOUNDED.into()) as u8;
        }
        let ladder = (plays && request.problem.is_sorting())
            .then(|| Ladder::new(inputs.width(), ceilings, source.map(|source| &source.given)));
        let budget = Budget::new(control);
        Self {
            request,
            source,
            open,
            control,
            inputs,
            ceilings,
            ladder,
            team: Team::of(cluster),
            knowledge: Self::no_knowledge(ceilings, source),
            notes: Notes::for_all(budget.room()),
            budget,
            saver: None,
            answers: 0,
            resumed: false,
            has_searched: false,
            lower: 0,
            network,
            effort,
            certificate: None,
        }
    }

    fn no_knowledge(ceilings: Ceilings, source: Option<&Source>) -> Knowledge {
        Knowledge::new(ceilings, source.map(|source| source.given.clone()))
    }

    /// Searches until the request is answered or the control stops it.
    pub fn finish(
        mut self,
        journal: Option<&'a Journal>,
    ) -> Result<(Outcome, Option<DerivationWriter<W>>), Error> {
        let may_know = journal.map_or(Ok(true), |journal| self.resume(journal))?;
        while may_know && !self.is_answered() && self.control.stopped().is_none() {
            if self.answers >= LONG {
                self.certify()?;
            }
            self.find_harder();
            if !self.is_answered() && self.budget.adjust(&mut self.knowledge).is_ok() {
                self.round()?;
            }
        }
        if may_know {
            self.certify()?;
        }
        if let Some((certified, _)) = self.certificate {
            self.lower = certified;
        }
        let is_done = self.is_answered() && (self.open.is_none() || self.certificate.is_some());
        let outcome = Outcome {
            lower: self.lower.into(),
            stopped: if is_done { None } else { self.control.stopped() },
            network: Some(self.network),
            levels: Vec::new(),
        };
        Ok((outcome, self.certificate.map(|(_, writer)| writer)))
    }

    fn is_answered(&self) -> bool {
        let (lower, upper) = (usize::from(self.lower), self.network.len());
        lower >= upper || self.request.at_least.is_some_and(|size| lower >= size || upper < size)
    }

    /// Loads the journal, and says whether it could load all that it needed.
    fn resume(&mut self, journal: &'a Journal) -> Result<bool, Error> {
        let [proven, all] = Extent::of(journal)?;
        // What was learnt after the last bound would only lead its certificate the long way round.
        if self.open.is_some() && proven.records < all.records {
            if !self.load(journal, proven)? {
                return Ok(false);
            }
            self.certify()?;
            if self.is_answered() {
                return Ok(false);
            }
        }
        let loaded = self.load(journal, all)?;
        self.saver = Some(Saver::new(journal, &self.knowledge));
        Ok(loaded)
    }

    fn load(&mut self, journal: &Journal, extent: Extent) -> Result<bool, Error> {
        self.knowledge = Self::no_knowledge(self.ceilings, self.source);
        self.notes = Notes::for_all(self.budget.room());
        self.budget.make_room(&mut self.knowledge, extent.answers + extent.answers / 4);
        extent.load(journal, &self.knowledge, self.control)?;
        (self.answers, self.resumed) = (extent.answers, extent.answers > 0);
        self.raise(extent.lower)?;
        Ok(self.control.stopped().is_none())
    }

    /// A checkpoint that has lost a record of lemmas still holds only true bounds, but its answers
    /// name the wrong lemmas. The answers can be worked out again from the lemmas that are there.
    fn forget_answers(&mut self) {
        let bytes = self.knowledge.memo.bytes();
        self.knowledge.memo = Memo::new(bytes);
        self.notes = Notes::for_all(self.budget.room());
    }

    fn raise(&mut self, lower: u8) -> Result<(), Error> {
        if lower > self.lower {
            self.lower = lower;
            self.saver.as_ref().map_or(Ok(()), |saver| saver.proven(lower))?;
            self.control.report(Event::Lower(lower.into()));
        }
        Ok(())
    }

    fn offer(&mut self, network: Vec<Comparator>) {
        if network.len() < self.network.len() {
            self.control.report(Event::Network(&network));
            self.network = network;
        }
    }

    fn find_harder(&mut self) {
        let due = EFFORTS.into_iter().rfind(|&(answers, _)| answers <= self.answers);
        if let Some((_, effort)) = due.filter(|&(_, effort)| effort > self.effort) {
            self.effort = effort;
            self.offer(upper::network(&self.inputs, effort, self.lower.into(), self.control));
        }
    }

    /// How to prove a bound, unless the search is stopped before that is known.
    fn route(&mut self, bound: u8) -> Option<Route> {
        match &mut self.ladder {
            Some(ladder) => ladder.route(bound, self.control).ok(),
            None => Some(Route::direct(&self.inputs, bound)),
        }
    }

    /// The first version of the format that holds all that a certificate by this route may need.
    fn version(&self, route: &Route) -> Version {
        let source = self.source.filter(|source| source.given.set.width() <= route.set.width());
        match route.is_direct() && source.is_none_or(|source| source.version == Version::One) {
            true => Version::for_problem(&self.request.problem),
            false => Version::Two,
        }
    }

    /// Has all threads try for the next bound, until one has the answer or the watch halts them.
    fn round(&mut self) -> Result<(), Error> {
        let bound = self.lower + 1;
        let Some(route) = self.route(bound) else { return Ok(()) };
        let Self { knowledge, control, budget, notes, answers: before, .. } = &*self;
        let root = Position::new(&route.set);
        let pauses = [LONG].into_iter().chain(EFFORTS.map(|(answers, _)| answers));
        let pause = pauses.filter(|pause| pause > before).min().unwrap_or(u64::MAX);
        let look = Budget::pace();
        let must_end = |answers: u64| {
            if !look(answers) {
                return control.stopped().is_some();
            }
            let lemmas = knowledge.lemma_counts().sum::<usize>() as u64;
            let counters = &[("questions", before + answers), ("lemmas", lemmas)];
            control.report(Event::Proving { target: bound.into(), counters });
            before + answers >= pause || budget.needs_a_pause(knowledge)
        };
        let mates = self.team.as_ref().map(|team| &team.mates);
        let watch = Watch::new(knowledge, self.saver.as_ref(), &must_end).with_mates(mates);
        let answer = |prover: &mut Prover| match prover.prove(&root, route.bound)? {
            true => Ok(None),
            false => upper::follow(prover, &route.set, route.bound - 1).map(Some),
        };
        let work = || on_all_threads((knowledge, &watch, notes), answer);
        let is_answered = || knowledge.known(&root).answer(route.bound).is_some();
        // The next round finds another rank's answer to the root at once.
        let was_open = !is_answered();
        let is_overtaken = &|| was_open && is_answered();
        let round = Round { knowledge, watch: &watch, control, extractor: None, is_overtaken };
        let result = self.lead(&round, &route, work);
        let known = knowledge.known(&root).lower;
        self.answers += watch.finish()?;
        self.has_searched = true;
        match result {
            Some(None) => self.raise(bound + known.saturating_sub(route.bound))?,
            Some(Some(network)) if route.is_direct() => self.offer(network),
            Some(Some(_)) => self.ladder.iter_mut().for_each(|ladder| ladder.refute(&route)),
            None => {}
        }
        Ok(())
    }

    /// Does the `work` of a round, with the other ranks if its watch has any.
    fn lead<T>(&self, round: &Round, route: &Route, work: impl FnOnce() -> T) -> T {
        let Some(team) = self.team.as_ref().filter(|_| round.watch.mates().is_some()) else {
            return work();
        };
        let (writes, given) = (round.extractor.is_some(), self.knowledge.given.clone());
        let question = Given { set: route.set.clone(), bound: route.bound };
        team.order(Order { writes, question, ceilings: self.ceilings, given }, self.control);
        team.round(round, work, |_| true)
    }

    /// Writes out the lower bound, unless that is done already or cannot be done in time.
    fn certify(&mut self) -> Result<(), Error> {
        let is_written = self.certificate.as_ref().is_some_and(|&(bound, _)| bound == self.lower);
        let Some(open) = self.open.filter(|_| !is_written) else { return Ok(()) };
        let Some(route) = self.route(self.lower) else { return Ok(()) };
        let stopped_at = OnceLock::new();
        let is_late = || {
            let stopped = self.control.stopped().map(|_| stopped_at.get_or_init(Instant::now));
            stopped.is_some_and(|stopped| stopped.elapsed() > GRACE)
        };
        loop {
            let allowance = self.budget.prepare_to_write(&mut self.knowledge);
            let mut writer = open(self.version(&route)).map_err(Error::Certificate)?;
            let steps = AtomicU64::new(0);
            let must_end = |_| {
                let steps = steps.load(Relaxed);
                self.control.report(Event::Writing { bound: self.lower.into(), steps });
                is_late() || Budget::is_spent(self.control)
            };
            let Self { knowledge, control, .. } = &*self;
            let mates = self.team.as_ref().filter(|_| self.has_searched).map(|team| &team.mates);
            let watch = Watch::new(knowledge, self.saver.as_ref(), &must_end).with_mates(mates);
            let mut sink = |step| {
                steps.fetch_add(1, Relaxed);
                writer.push(step)
            };
            let file = File::new(&watch, &mut sink, self.source, (route.set.width(), route.bound));
            let extractor = Extractor::new((knowledge, &watch, &self.notes), allowance, Some(file));
            let (writing, is_overtaken) = (Some(&extractor), &|| false);
            let round =
                Round { knowledge, watch: &watch, control, extractor: writing, is_overtaken };
            let last = self.lead(&round, &route, || extractor.walk(&route.set, route.bound));
            let result = last.and_then(|last| extractor.finish(last));
            let finished = watch.finish();
            if matches!(finished, Err(Error::Contradiction)) && std::mem::take(&mut self.resumed) {
                self.forget_answers();
                continue;
            }
            finished?;
            release_freed_memory();
            if result.is_ok() {
                let mut games = route.steps(steps.into_inner() as u32);
                games.try_for_each(|step| writer.push(step)).map_err(Error::Certificate)?;
                self.certificate = Some((self.lower, writer));
                return Ok(());
            }
            if is_late() || self.budget.shrink(&mut self.knowledge).is_err() {
                return Ok(());
            }
        }
    }
}
