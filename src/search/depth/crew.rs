//! The threads of all ranks, each of which takes one job at a time.
//!
//! The leader hands out the jobs and hears the verdicts. Both travel in gatherings, also in a process
//! that is alone, and each rank starts the jobs that name one of its own threads.

use std::mem;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::{self, Scope};

use crossbeam_channel::{Receiver, Sender};

use super::job::{Job, Verdict};
use super::tuning::PAUSE;
use super::words::Words;
use crate::search::{Cluster, Control, Stop};

/// The kinds of message. The first two go on with a thread's number, and a job or a verdict.
const JOB: u32 = 0;
const VERDICT: u32 = 1;
const CALL_OFF: u32 = 2;
const END: u32 = 3;

pub struct Crew<'scope, 'env> {
    scope: &'scope Scope<'scope, 'env>,
    cluster: &'env Cluster,
    control: &'env Control<'env>,
    /// For the jobs that are running on this rank.
    is_called_off: Arc<AtomicBool>,
    finished: (Sender<Vec<u32>>, Receiver<Vec<u32>>),
    outgoing: Vec<u32>,
    has_ended: bool,
}

impl Crew<'_, '_> {
    /// Does the leader's work, while the other ranks [`follow`].
    pub fn lead<T>(cluster: &Cluster, control: &Control, work: impl FnOnce(&mut Crew) -> T) -> T {
        with_crew(cluster, control, |crew| {
            let result: T = work(crew);
            if !crew.has_ended {
                crew.outgoing.push(END);
                crew.turn();
            }
            result
        })
    }

    pub fn threads(&self) -> usize {
        self.cluster.threads()
    }

    pub fn give(&mut self, thread: usize, job: &Job) {
        self.outgoing.extend([JOB, thread as u32]);
        job.put(&mut self.outgoing);
    }

    /// Has all jobs end soon. Each still gives a verdict.
    pub fn call_off(&mut self) {
        self.outgoing.push(CALL_OFF);
    }

    /// Waits a little, and gathers. Returns the verdicts with their threads, and any reason to stop.
    pub fn turn(&mut self) -> (Vec<(usize, Verdict)>, Option<Stop>) {
        if self.outgoing.is_empty() {
            self.outgoing = self.finished.1.recv_timeout(PAUSE).unwrap_or_default();
            // A refusal stops `control`.
            _ = self.control.reserve(0);
        }
        let (words, stop) = self.cluster.gather(mem::take(&mut self.outgoing), self.control);
        let (mut rest, mut verdicts): (&[u32], Vec<(usize, Verdict)>) = (&words, Vec::new());
        while !rest.is_empty() {
            self.hear(&mut rest, &mut verdicts).expect("all ranks run the same program");
        }
        self.has_ended |= stop.is_some();
        (verdicts, stop)
    }

    fn hear(&mut self, words: &mut &[u32], verdicts: &mut Vec<(usize, Verdict)>) -> Option<()> {
        match u32::take(words)? {
            JOB => self.start(u32::take(words)?, Job::take(words)?),
            VERDICT => verdicts.push((u32::take(words)? as usize, Verdict::take(words)?)),
            CALL_OFF => mem::take(&mut self.is_called_off).store(true, Relaxed),
            _ => self.has_ended = true,
        }
        Some(())
    }

    fn start(&self, thread: u32, job: Job) {
        if !self.cluster.part(self.threads()).contains(&(thread as usize)) {
            return;
        }
        let (control, finished) = (self.control, self.finished.0.clone());
        let is_called_off: Arc<AtomicBool> = Arc::clone(&self.is_called_off);
        let work = move || {
            let must_end = || is_called_off.load(Relaxed) || control.stopped().is_some();
            let mut words: Vec<u32> = vec![VERDICT, thread];
            job.run(&must_end).put(&mut words);
            _ = finished.send(words);
        };
        if thread::Builder::new().spawn_scoped(self.scope, work).is_err() {
            control.stop(Stop::Memory { needed: control.memory() });
        }
    }
}

fn with_crew<T>(cluster: &Cluster, control: &Control, work: impl FnOnce(&mut Crew) -> T) -> T {
    thread::scope(|scope| {
        let (is_called_off, outgoing) = Default::default();
        let (finished, has_ended) = (crossbeam_channel::unbounded(), false);
        let mut crew: Crew =
            Crew { scope, cluster, control, is_called_off, finished, outgoing, has_ended };
        let result: T = work(&mut crew);
        crew.is_called_off.store(true, Relaxed);
        result
    })
}

/// Takes the leader's jobs until its search ends.
pub fn follow(cluster: &Cluster, control: &Control) {
    with_crew(cluster, control, |crew| {
        while !crew.has_ended {
            crew.turn();
        }
    });
}
