//! The transport over MPI: two collective operations on the world communicator.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::request::{Request, Scope};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};

use super::{Header, Transport};

/// What a rank announces when it leaves, at whichever gathering the others have come to.
const LEAVING: Header = [u64::MAX; 3];
/// MPI counts in 32 bits.
const MESSAGE_BYTES: usize = 1 << 30;
/// A longer message goes in many pieces, and would wait for a nap after each.
const SHORT_BYTES: usize = 1 << 16;

/// How long a rank looks for the others without a break, and how long it then sleeps between looks.
const SPIN: Duration = Duration::from_micros(20);
const NAP: Duration = Duration::from_micros(100);

pub struct World {
    dissolved: AtomicBool,
    _universe: Universe,
}

impl World {
    /// Starts MPI, and returns this process's rank.
    pub fn join() -> Result<(usize, Self), &'static str> {
        // The search calls MPI from one thread at a time, but not always from the main one.
        match mpi::initialize_with_threading(Threading::Serialized) {
            Some((universe, threading)) if threading >= Threading::Serialized => {
                let rank = universe.world().rank() as usize;
                Ok((rank, Self { dissolved: AtomicBool::new(false), _universe: universe }))
            }
            _ => Err("this MPI library does not offer MPI_THREAD_SERIALIZED"),
        }
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("World").finish_non_exhaustive()
    }
}

impl Transport for World {
    fn announce(&self, header: Header) -> Option<Vec<Header>> {
        if self.dissolved.load(Ordering::Relaxed) {
            return None;
        }
        let world = SimpleCommunicator::world();
        let mut headers = vec![header; world.size() as usize];
        mpi::request::scope(|scope| {
            let (mine, all) = (&header[..], headers.as_flattened_mut());
            wait_for(world.immediate_all_gather_into(scope, mine, all));
        });
        let dissolved = headers.contains(&LEAVING);
        self.dissolved.store(dissolved, Ordering::Relaxed);
        (!dissolved).then_some(headers)
    }

    fn broadcast(&self, from: usize, bytes: &mut [u8]) {
        let world = SimpleCommunicator::world();
        for message in bytes.chunks_mut(MESSAGE_BYTES) {
            let root = world.process_at_rank(from as i32);
            match message.len() <= SHORT_BYTES {
                true => {
                    mpi::request::scope(|s| wait_for(root.immediate_broadcast_into(s, message)))
                }
                false => root.broadcast_into(message),
            }
        }
    }
}

/// MPI's own waiting would take a core from the search.
fn wait_for<'a, D: ?Sized>(mut request: Request<'a, D, impl Scope<'a>>) {
    let began = Instant::now();
    while let Err(pending) = request.test() {
        request = pending;
        if began.elapsed() > SPIN {
            std::thread::sleep(NAP);
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        if std::thread::panicking() {
            SimpleCommunicator::world().abort(2);
        }
        self.announce(LEAVING);
    }
}
