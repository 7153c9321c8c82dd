//! The steps that a certificate has so far, and which positions each of them answers.

use std::collections::HashMap;
use std::io;

use foldhash::fast::FixedState;
use parking_lot::Mutex;

use crate::certificate::Step;
use crate::sets::Set;

/// So many that threads rarely want the same one.
const SHARDS: usize = 256;

/// Takes the steps in order.
pub type Sink<'a> = &'a mut (dyn FnMut(Step) -> io::Result<()> + Send);

/// A step that is in the certificate.
#[derive(Clone)]
pub struct Written {
    pub number: u32,
    pub bound: u8,
    pub set: Set,
}

/// Numbers the steps. The last one is held back, since the root's has to be relabelled.
pub struct Steps<'a> {
    sink: Sink<'a>,
    count: u32,
    last: Option<Step>,
}

impl<'a> Steps<'a> {
    pub fn new(sink: Sink<'a>) -> Self {
        Self { sink, count: 0, last: None }
    }

    pub fn count(&self) -> u32 {
        self.count
    }

    /// Adds a step, and returns its number.
    pub fn push(&mut self, step: Step) -> io::Result<u32> {
        self.last.replace(step).map_or(Ok(()), &mut self.sink)?;
        let number = self.count;
        self.count = number.checked_add(1).ok_or_else(|| io::Error::other("too many steps"))?;
        Ok(number)
    }

    /// Passes on the last step, as `change` makes it.
    pub fn finish(self, change: impl FnOnce(&Step) -> Step) -> io::Result<()> {
        self.last.as_ref().map(change).map_or(Ok(()), self.sink)
    }
}

/// Written steps by key. Keys may collide, so whoever gets a step must see that it fits.
pub struct Directory {
    shards: Vec<Mutex<Shard>>,
}

#[derive(Default)]
#[repr(align(128))]
struct Shard {
    /// Where each record begins.
    places: HashMap<[u32; 2], u32, FixedState>,
    /// Records: a word of number, bound and width, and then the set.
    words: Vec<u64>,
}

impl Default for Directory {
    fn default() -> Self {
        Self { shards: (0..SHARDS).map(|_| Mutex::default()).collect() }
    }
}

impl Directory {
    fn shard(&self, key: u128) -> (&Mutex<Shard>, [u32; 2]) {
        (&self.shards[(key >> 64) as usize % SHARDS], [key as u32, (key >> 32) as u32])
    }

    pub fn get(&self, key: u128) -> Option<Written> {
        let (shard, key) = self.shard(key);
        let shard = shard.lock();
        let (&head, rest) = shard.words[*shard.places.get(&key)? as usize..].split_first()?;
        let (number, bound, width) = (head as u32, (head >> 32) as u8, (head >> 40) as usize);
        Some(Written {
            number,
            bound,
            set: Set::from_words(width, &rest[..Set::word_count(width)]),
        })
    }

    pub fn insert(&self, key: u128, step: &Written) {
        let (shard, key) = self.shard(key);
        let Shard { places, words } = &mut *shard.lock();
        places.insert(key, words.len() as u32);
        let width = step.set.width() as u64;
        words.push(u64::from(step.number) | u64::from(step.bound) << 32 | width << 40);
        words.extend_from_slice(step.set.words());
    }
}
