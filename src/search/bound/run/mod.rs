//! The course of one search: rising bounds, better networks, and a certificate kept ready.

mod ladder;
mod resuming;
pub mod upper;
mod writing;

use std::io::Write;

use parking_lot::Mutex;

use self::ladder::{Ladder, Route};
use super::cluster::{Courier, Order, Round};
use super::memory::{Ceilings, Knowledge, Saver, Shares, UNBOUNDED};
use super::position::Position;
use super::prove::{Notes, Prover, Watch, on_all_threads};
use super::tuning::{Caches, EFFORTS, LONG, WIDE};
use crate::certificate::DerivationWriter;
use crate::finder::Effort;
use crate::model::Comparator;
use crate::search::Given;
use crate::search::{self, Control, Error, Event, Journal, Open, Outcome, Request, Source, Task};
use crate::sets::Set;

pub struct Run<'a, W> {
    request: &'a Request,
    source: Option<&'a Source<'a>>,
    open: Option<Open<'a, W>>,
    control: &'a Control<'a>,
    inputs: Set,
    ceilings: Ceilings,
    ladder: Option<Ladder>,
    courier: Option<Courier<'a>>,
    knowledge: Knowledge,
    shares: Shares<'a>,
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
        let shares = Shares::new(control);
        Self {
            request,
            source,
            open,
            control,
            inputs,
            ceilings,
            ladder,
            courier: Courier::of(cluster),
            knowledge: Self::no_knowledge(ceilings, source, shares.caches),
            notes: Notes::for_all(shares.caches),
            shares,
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

    /// Starts from this network, in place of the finder's.
    #[cfg(test)]
    pub fn with_network(mut self, network: Vec<Comparator>) -> Self {
        self.ceilings[self.inputs.width()] = UNBOUNDED;
        self.knowledge = Self::no_knowledge(self.ceilings, None, self.shares.caches);
        Self { network, ..self }
    }

    fn no_knowledge(ceilings: Ceilings, source: Option<&Source>, caches: Caches) -> Knowledge {
        Knowledge::new(ceilings, source.map(|source| source.given.clone()), caches)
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
            if !self.is_answered() && self.shares.adjust(&mut self.knowledge).is_ok() {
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

    /// Has all threads try for the next bound, until one has the answer or the watch halts them.
    fn round(&mut self) -> Result<(), Error> {
        let bound = self.lower + 1;
        let Some(route) = self.route(bound) else { return Ok(()) };
        let Self { knowledge, control, shares, notes, answers: before, .. } = &*self;
        let root = Position::new(&route.set);
        let pauses = [LONG].into_iter().chain(EFFORTS.map(|(answers, _)| answers));
        let pause = pauses.filter(|pause| pause > before).min().unwrap_or(u64::MAX);
        let look = Shares::pace();
        let must_end = |answers: u64| {
            if !look(answers) {
                return control.stopped().is_some();
            }
            let lemmas = knowledge.lemma_counts().sum::<usize>() as u64;
            let counters = &[("questions", before + answers), ("lemmas", lemmas)];
            control.report(Event::Proving { target: bound.into(), counters });
            before + answers >= pause || shares.needs_a_pause(knowledge)
        };
        let outbox = self.courier.as_ref().map(|courier| &courier.outbox);
        let watch = Watch::new(knowledge, self.saver.as_ref(), &must_end).with_outbox(outbox);
        let answer = |prover: &mut Prover| match prover.prove(&root, route.bound)? {
            true => Ok(None),
            false => upper::follow(prover, &route.set, route.bound - 1).map(Some),
        };
        let work = || on_all_threads((knowledge, &watch, notes), answer);
        let is_answered = || knowledge.known(&root).answer(route.bound).is_some();
        // The next round finds another rank's answer to the root at once.
        let was_open = !is_answered();
        let is_overtaken = &|| was_open && is_answered();
        let round = Round { knowledge, watch: &watch, control, pass: None, is_overtaken };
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
        let Some(courier) = self.courier.as_ref().filter(|_| round.watch.outbox().is_some()) else {
            return work();
        };
        let (writes, given) = (round.pass.is_some(), self.knowledge.given.clone());
        let question = Given { set: route.set.clone(), bound: route.bound };
        courier.order(Order { writes, question, ceilings: self.ceilings, given }, self.control);
        courier.round(round, work, |_| true)
    }
}
