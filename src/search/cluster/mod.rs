//! Several processes that run one search in step.
//!
//! Rank 0 leads: it alone talks to the user and touches files, and it [`assign`](Cluster::assign)s
//! each search. In generate-and-prune each rank then works on its [`part`](Cluster::part) and all
//! [`gather`](Cluster::gather) the results, so the state stays the same everywhere, and the same as
//! in a single process. In the bound search they gather what each has learnt.
//!
//! Gathering is the only way in which ranks talk, and each gathering also tells every rank whether
//! any of them has stopped. So all stop at the same point, and none waits for one that has left.

#[cfg(feature = "mpi")]
mod world;

use std::fmt::Debug;
use std::ops::Range;

use bytemuck::Pod;

use super::{Control, Method, Request, Stop};
use crate::model::{Comparator, Measure, Problem};
use crate::sets::with_huge_pages;

/// What carries data between the ranks.
trait Transport: Debug + Sync {
    /// Takes each rank's `header`, and returns them all in the order of the ranks.
    /// `None` once a rank has left.
    fn announce(&self, header: Header) -> Option<Vec<Header>>;
    /// Overwrites `bytes` on every rank with those of rank `from`.
    fn broadcast(&self, from: usize, bytes: &mut [u8]);
}

/// How many items a rank is about to send, and why it has stopped if it has.
type Header = [u64; 3];

#[derive(Debug)]
pub struct Cluster {
    rank: usize,
    /// How many threads each rank has.
    threads: Vec<usize>,
    transport: Option<Box<dyn Transport>>,
}

impl Cluster {
    /// This process on its own.
    pub fn alone() -> Self {
        Self { rank: 0, threads: vec![rayon::current_num_threads()], transport: None }
    }

    /// Joins the other ranks, if an MPI launcher started this process.
    pub fn join() -> Result<Self, &'static str> {
        #[cfg(feature = "mpi")]
        if ["OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"].map(std::env::var_os)
            != [None, None, None]
        {
            let (rank, world) = world::World::join()?;
            let mut cluster = Self { rank, transport: Some(Box::new(world)), ..Self::alone() };
            cluster.threads = cluster.gather(cluster.threads.clone(), &Control::new(u64::MAX)).0;
            return Ok(cluster);
        }
        // Each rank would do the whole search, and all would write the same files.
        if is_one_of_several(|name| std::env::var(name).ok()?.trim().parse().ok()) {
            return Err("this snsearch has no MPI support; build it with `--features mpi`");
        }
        Ok(Self::alone())
    }

    pub fn leads(&self) -> bool {
        self.rank == 0
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn ranks(&self) -> usize {
        self.threads.len()
    }

    /// How many threads all ranks have together.
    pub fn threads(&self) -> usize {
        self.threads.iter().sum()
    }

    /// This rank's share of `0..count`, in proportion to its threads.
    pub fn part(&self, count: usize) -> Range<usize> {
        share(&self.threads, self.rank, count)
    }

    /// The same while the leader has other work, and takes a share only if it is alone.
    pub fn part_sparing_the_leader(&self, count: usize) -> Range<usize> {
        match self.rank {
            0 if self.ranks() == 1 => 0..count,
            0 => 0..0,
            rank => share(&self.threads[1..], rank - 1, count),
        }
    }

    /// The items of all ranks, in the order of the ranks, and the reason to stop if any rank has
    /// one.
    pub fn gather<T: Pod>(&self, mine: Vec<T>, control: &Control) -> (Vec<T>, Option<Stop>) {
        let stop = control.stopped();
        let Some(transport) = &self.transport else { return (mine, stop) };
        let Some(headers) = transport.announce(header(mine.len(), stop)) else {
            return (Vec::new(), Some(control.stop(Stop::Signal)));
        };
        let count = headers.iter().map(|header| header[0] as usize).sum();
        let mut all = with_huge_pages(count);
        all.resize(count, T::zeroed());
        let mut rest = &mut all[..];
        for (rank, header) in headers.iter().enumerate() {
            let part = rest.split_off_mut(..header[0] as usize).expect("the parts add up");
            if rank == self.rank {
                part.copy_from_slice(&mine);
            }
            transport.broadcast(rank, bytemuck::cast_slice_mut(part));
        }
        (all, headers.into_iter().find_map(stop_in).map(|stop| control.stop(stop)))
    }

    /// The items of all ranks, unless one of them has stopped, and its items may be incomplete.
    pub fn gather_all<T: Pod>(&self, mine: Vec<T>, control: &Control) -> Result<Vec<T>, Stop> {
        let (all, stop) = self.gather(mine, control);
        stop.map_or(Ok(all), Err)
    }

    /// Asks on every rank before allocating `bytes`, and stops them all if one is short of memory.
    pub fn reserve(&self, bytes: usize, control: &Control) -> Result<(), Stop> {
        // A refusal stops `control`, which the gathering then reports.
        let _ = control.reserve(bytes as u64);
        self.gather_all(Vec::<u8>::new(), control).map(drop)
    }

    /// Tells the other ranks what to search for. Only the leader calls it.
    pub fn assign(&self, request: &Request, method: Method) {
        let Request { problem: Problem { channels, runs, prefix, cuts }, measure, at_least } =
            request;
        let mut words = vec![
            usize::from(method == Method::Bound),
            usize::from(*measure == Measure::Depth),
            *channels,
            at_least.unwrap_or(usize::MAX),
            runs.len(),
            cuts.len(),
        ];
        words.extend(runs.iter().chain(cuts));
        words.extend(prefix.iter().flat_map(|c| [c.min, c.max]).map(usize::from));
        self.gather(words, &Control::new(u64::MAX));
    }

    /// Waits for what the leader assigns next. `None` once it has left.
    pub fn assignment(&self) -> Option<(Request, Method)> {
        let words = self.gather_all(Vec::<usize>::new(), &Control::new(u64::MAX)).ok()?;
        let (&[is_bound, is_depth, channels, at_least, runs, cuts], lists) =
            words.split_first_chunk()?;
        let (runs, lists) = lists.split_at(runs);
        let (cuts, prefix) = lists.split_at(cuts);
        let comparator = |pair: &[usize]| Comparator { min: pair[0] as u8, max: pair[1] as u8 };
        let prefix = prefix.chunks(2).map(comparator).collect();
        let problem = Problem { channels, runs: runs.to_vec(), prefix, cuts: cuts.to_vec() };
        let measure = if is_depth == 1 { Measure::Depth } else { Measure::Size };
        let request =
            Request { problem, measure, at_least: (at_least != usize::MAX).then_some(at_least) };
        Some((request, if is_bound == 1 { Method::Bound } else { Method::Prune }))
    }
}

/// Whether a launcher's variables tell of other ranks. `srun` sets a rank for a lone task too.
fn is_one_of_several(variable: impl Fn(&str) -> Option<u64>) -> bool {
    let rank = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK"].into_iter().find_map(&variable);
    let tasks = rank.and(variable("SLURM_STEP_NUM_TASKS"));
    let size = variable("OMPI_COMM_WORLD_SIZE").or(variable("PMI_SIZE")).or(tasks);
    rank.is_some_and(|rank| rank > 0) || size.is_some_and(|size| size > 1)
}

fn share(weights: &[usize], number: usize, count: usize) -> Range<usize> {
    let cut = |end| count * weights[..end].iter().sum::<usize>() / weights.iter().sum::<usize>();
    cut(number)..cut(number + 1)
}

fn header(items: usize, stop: Option<Stop>) -> Header {
    match stop {
        None => [items as u64, 0, 0],
        Some(Stop::Signal) => [items as u64, 1, 0],
        Some(Stop::TimeLimit) => [items as u64, 2, 0],
        Some(Stop::Memory { needed }) => [items as u64, 3, needed],
        Some(Stop::Candidates { count }) => [items as u64, 4, count],
    }
}

fn stop_in(header: Header) -> Option<Stop> {
    match header {
        [_, 0, _] => None,
        [_, 1, _] => Some(Stop::Signal),
        [_, 2, _] => Some(Stop::TimeLimit),
        [_, 3, needed] => Some(Stop::Memory { needed }),
        [_, _, count] => Some(Stop::Candidates { count }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rank_or_a_size_tells_of_others() {
        let with = |variables: &[(&str, u64)]| {
            is_one_of_several(|name| {
                variables.iter().find(|(known, _)| *known == name).map(|v| v.1)
            })
        };
        assert!(with(&[("PMIX_RANK", 1)]) && with(&[("OMPI_COMM_WORLD_SIZE", 2)]));
        assert!(with(&[("PMI_RANK", 0), ("PMI_SIZE", 2)]));
        assert!(with(&[("PMIX_RANK", 0), ("SLURM_STEP_NUM_TASKS", 4)]));
        assert!(!with(&[("PMIX_RANK", 0), ("SLURM_STEP_NUM_TASKS", 1)]));
        assert!(!with(&[("SLURM_STEP_NUM_TASKS", 4)]) && !with(&[]));
    }
}
