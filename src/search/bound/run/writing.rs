//! Writing out the bound that a search has reached.
//!
//! A certificate of a long search takes too long to write once a signal has come. So a search that
//! has grown long writes one for each bound as soon as that is proven, and a stop only finishes it.

use std::io::Write;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Instant;

use super::Run;
use super::ladder::Route;
use crate::certificate::Version;
use crate::search::bound::cluster::Round;
use crate::search::bound::memory::Shares;
use crate::search::bound::prove::Watch;
use crate::search::bound::tuning::GRACE;
use crate::search::bound::write::{File, SecondPass};
use crate::search::{Error, Event};
use crate::sets::release_freed_memory;

impl<W: Write + Send + 'static> Run<'_, W> {
    /// Writes out the lower bound, unless that is done already or cannot be done in time.
    pub(super) fn certify(&mut self) -> Result<(), Error> {
        let is_written = self.certificate.as_ref().is_some_and(|&(bound, _)| bound == self.lower);
        let Some(open) = self.open.filter(|_| !is_written) else { return Ok(()) };
        let Some(route) = self.route(self.lower) else { return Ok(()) };
        let stopped_at = OnceLock::new();
        let is_late = || {
            let stopped = self.control.stopped().map(|_| stopped_at.get_or_init(Instant::now));
            stopped.is_some_and(|stopped| stopped.elapsed() > GRACE)
        };
        loop {
            let allowance = self.shares.prepare_to_write(&mut self.knowledge);
            let mut writer = open(self.version(&route)).map_err(Error::Certificate)?;
            if !route.set.has_ends() {
                writer.allow_touch();
            }
            writer.shrink_blocks(allowance.caches.block_divisor);
            let steps = AtomicU64::new(0);
            let must_end = |_| {
                let steps = steps.load(Relaxed);
                self.control.report(Event::Writing { bound: self.lower.into(), steps });
                is_late() || Shares::is_spent(self.control)
            };
            let Self { knowledge, control, .. } = &*self;
            let outbox =
                self.courier.as_ref().filter(|_| self.has_searched).map(|courier| &courier.outbox);
            let watch = Watch::new(knowledge, self.saver.as_ref(), &must_end).with_outbox(outbox);
            let mut sink = |step| {
                steps.fetch_add(1, Relaxed);
                writer.push(step)
            };
            let file =
                File::new(&watch, Some(&mut sink), self.source, (route.set.width(), route.bound));
            let pass = SecondPass::new((knowledge, &watch, &self.notes), allowance, file);
            let (writing, is_overtaken) = (Some(&pass), &|| false);
            let round = Round { knowledge, watch: &watch, control, pass: writing, is_overtaken };
            let last = self.lead(&round, &route, || pass.walk(&route.set, route.bound));
            let result = last.and_then(|last| pass.finish(last));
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
            if is_late() || self.shares.shrink(&mut self.knowledge).is_err() {
                return Ok(());
            }
        }
    }

    /// The first version of the format that holds all that a certificate by this route may need.
    fn version(&self, route: &Route) -> Version {
        let source = self.source.filter(|source| source.given.set.width() <= route.set.width());
        let own: Version = match route.is_direct() {
            true => Version::for_problem(&self.request.problem),
            false => Version::Two,
        };
        source.map_or(own, |source| source.version.max(own))
    }
}
