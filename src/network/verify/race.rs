//! Lets the methods take turns until no question is open.
//!
//! Each method is far faster than the others on some networks. The one that has worked least goes
//! next, and when memory runs out, the one that holds most drops out. The turns go by work done and
//! not by time, so the answers are always the same.

use super::answers::Answers;
use super::circuit::Circuit;
use super::limits::{Limits, Progress, Stop, Undecided};
use super::lists::Lists;
use super::method::{Method, Standing};
use super::sample::Sample;
use super::sat::Sat;
use super::schedule::Schedule;
use super::wires::Wires;

/// What all methods may hold, and the work that each may do, once the verdict is known.
const MEMORY_FOR_EXTRAS: u64 = 256 << 20;
const WORK_FOR_EXTRAS: u64 = 1 << 22;

pub struct Race<'a> {
    pub limits: Limits<'a>,
    pub watch: &'a dyn Fn(Progress),
    /// Whether the verdict is known already. A missed cut is a verdict too.
    pub decided: bool,
}

pub fn methods<'a>(
    circuit: &'a Circuit,
    schedule: &'a Schedule,
    stop: Stop<'a>,
) -> Vec<Box<dyn Method + 'a>> {
    vec![
        Box::new(Sample::new(circuit)),
        Box::new(Lists::new(circuit, schedule)),
        Box::new(Wires::new(circuit, schedule, stop)),
        Box::new(Sat::new(circuit, stop)),
    ]
}

impl Race<'_> {
    /// After an error, the answers that were found still hold.
    pub fn run(&self, circuit: &Circuit, answers: &mut Answers) -> Result<(), Undecided> {
        let schedule = Schedule::of(circuit);
        self.between(methods(circuit, &schedule, self.limits.stop), answers)
    }

    pub fn between(
        &self,
        methods: Vec<Box<dyn Method + '_>>,
        answers: &mut Answers,
    ) -> Result<(), Undecided> {
        let mut runners = Vec::from_iter(methods.into_iter().map(|m| (m, Standing::default())));
        let cuts = answers.open_cuts();
        while !answers.are_complete() {
            if (self.limits.stop)() {
                return Err(Undecided::Stopped);
            }
            let decided = self.decided || answers.first_miss().is_some();
            let (mut memory, standings) = (self.limits.memory, runners.iter().map(|r| r.1));
            let least = standings.clone().map(|standing| standing.work).zip(0..).min();
            let (work, turn) = least.ok_or(Undecided::OutOfMemory)?;
            if decided {
                memory = memory.min(MEMORY_FOR_EXTRAS);
                if work > WORK_FOR_EXTRAS {
                    return Err(Undecided::Stopped);
                }
            }
            let bytes = standings.clone().map(|standing| standing.bytes).sum();
            let passed = standings.map(|standing| standing.done).max().unwrap_or(0);
            let (done, total) = (passed + cuts - answers.open_cuts(), answers.swaps().len() + cuts);
            (self.watch)(Progress { done, total, bytes, decided });

            match runners[turn].0.step(answers, memory.saturating_sub(bytes)) {
                Ok(Some(standing)) => runners[turn].1 = standing,
                Ok(None) => drop(runners.remove(turn)),
                Err(Undecided::OutOfMemory) => {
                    let largest =
                        (0..runners.len()).max_by_key(|&r| (runners[r].1.bytes, r == turn));
                    runners.remove(largest.unwrap_or(turn));
                }
                Err(Undecided::Stopped) => return Err(Undecided::Stopped),
            }
        }
        Ok(())
    }
}
