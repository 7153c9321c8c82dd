//! What the ranks tell each other at a gathering. Each sends these words, in the order of the
//! ranks:
//!
//! ```text
//! its state
//! a count, and as many hashes of the positions that it is at
//! a count of batches, each of: width, bound, count, and the bitmaps of as many new lemmas
//! a count of answers, each of: the two words of its memo entry, and the name of its lemma
//! a count of steps of a certificate, each as [`steps`](super::steps) lays it out
//! ```
//!
//! Each rank numbers the lemmas of a shelf in the order in which it came by them. So on the way a
//! lemma goes by a *name*: the rank that found it, and how many of that shelf the rank found
//! before.

use std::collections::{BTreeSet, VecDeque};

use super::{Round, steps};
use crate::search::bound::memory::{Entry, Knowledge, Known, Shelves};
use crate::search::bound::prove::Outbox;
use crate::search::bound::tuning::BATCH;
use crate::sets::Set;

/// The most lemmas of a shelf in one message. Only a leader that has resumed has more to tell.
const MOST_LEMMAS: usize = 1 << 16;

/// A rank, and a count.
type Name = (u16, u32);

/// The lemmas of one width and bound.
#[derive(Default)]
struct Shelf {
    /// By their numbers here.
    names: Vec<Name>,
    /// For each rank, the numbers here of those that it found.
    numbers: Vec<Vec<u32>>,
    /// This rank's own, that the others have yet to hear of.
    untold: VecDeque<u32>,
}

impl Shelf {
    /// The others have heard of all lemmas below this number.
    fn told(&self) -> usize {
        self.untold.front().map_or(self.names.len(), |&number| number as usize)
    }

    /// Takes note that `rank` found all lemmas that have no name yet, up to the number `end`.
    fn credit(&mut self, rank: usize, end: usize, is_own: bool) {
        self.numbers.resize(self.numbers.len().max(rank + 1), Vec::new());
        for number in self.names.len() as u32..end as u32 {
            self.names.push((rank as u16, self.numbers[rank].len() as u32));
            self.numbers[rank].push(number);
            self.untold.extend(is_own.then_some(number));
        }
    }
}

pub struct Ledger {
    rank: usize,
    ranks: usize,
    shelves: Shelves<Shelf>,
    /// The positions that other ranks were at.
    elsewhere: Vec<u16>,
    /// Whether there may be untold lemmas that no new answer names, as after a resume.
    is_behind: bool,
}

impl Ledger {
    pub fn new(rank: usize, ranks: usize) -> Self {
        let shelves = Shelves::new(|_| Shelf::default());
        Self { rank, ranks, shelves, elsewhere: Vec::new(), is_behind: true }
    }

    /// This rank's message.
    pub fn tell(&mut self, state: u64, knowledge: &Knowledge, outbox: &Outbox) -> Vec<u64> {
        // An answer comes after its lemma, so taking the answers first leaves none without a name.
        let answers = outbox.take_answers();
        let busy = knowledge.busy_here();
        let mut words = vec![state, busy.len() as u64];
        words.extend(busy.into_iter().map(u64::from));

        let batches = words.len();
        words.push(0);
        for (width, bound) in self.shelves_with_news(&answers) {
            let index = &knowledge.lemmas[(width, bound)];
            let (shelf, end) = (&mut self.shelves[(width, bound)], index.len());
            if end > shelf.names.len() {
                shelf.credit(self.rank, end, true);
            }
            let count = shelf.untold.len().min(MOST_LEMMAS);
            if count > 0 {
                words[batches] += 1;
                words.extend([width as u64, bound.into(), count as u64]);
                shelf.untold.drain(..count).for_each(|n| words.extend(index.get(n).words()));
            }
            self.is_behind |= !shelf.untold.is_empty();
        }

        words.push(answers.len() as u64);
        for (entry, width) in answers {
            let Known { lower, lemma, .. } = entry.known();
            let names = &self.shelves[(width.into(), lower)].names;
            let name = lemma.and_then(|number| names.get(number as usize));
            let name = name.map_or(u64::MAX, |&(rank, count)| {
                u64::from(width) << 48 | u64::from(rank) << 32 | u64::from(count)
            });
            words.extend([entry.0[0], entry.0[1], name]);
        }

        let steps = outbox.take_steps();
        words.push(steps.len() as u64);
        steps.iter().for_each(|step| steps::put(step, &mut words));
        words
    }

    /// To look at every shelf each time would push the search's own data out of the cache.
    fn shelves_with_news(&mut self, answers: &[(Entry, u8)]) -> Vec<(usize, u8)> {
        if std::mem::take(&mut self.is_behind) {
            return self.shelves.iter().map(|(shelf, _)| shelf).collect();
        }
        let named = answers.iter().filter_map(|&(entry, width)| {
            let Known { lower, lemma, .. } = entry.known();
            let shelf = (usize::from(width), lower);
            (lemma? as usize >= self.shelves[shelf].told()).then_some(shelf)
        });
        BTreeSet::from_iter(named).into_iter().collect()
    }

    /// Learns from all ranks' messages, and returns their states.
    pub fn hear(&mut self, mut words: &[u64], round: &Round) -> Vec<u64> {
        let &Round { knowledge, watch, .. } = round;
        self.end_round(knowledge);
        let ranks = 0..self.ranks;
        let mut take = |count: usize| words.split_off(..count);
        let mut message = |rank: usize| {
            let is_other = rank != self.rank;
            let &[state, count] = take(2)? else { return None };
            let busy = take(count as usize)?.iter().filter(|_| is_other);
            self.elsewhere.extend(busy.map(|&hash| hash as u16));
            for _ in 0..take(1)?[0] {
                let &[width, bound, count] = take(3)? else { return None };
                let bitmaps = take(Set::word_count(width as usize) * count as usize)?;
                if is_other {
                    self.shelve(rank, (width as usize, bound as u8), bitmaps, knowledge);
                }
            }
            let count = take(1)?[0] as usize;
            for answers in take(3 * count)?.as_chunks().0.chunks(BATCH).filter(|_| is_other) {
                let entries: Vec<_> = answers.iter().filter_map(|&a| self.translate(a)).collect();
                knowledge.memo.learn_all(&entries);
                watch.hear(&entries);
            }
            for _ in 0..take(1)?[0] {
                let step = steps::take(&mut take)?;
                if let Some(pass) = round.pass.filter(|_| is_other) {
                    pass.hear(rank, step);
                }
            }
            Some(state)
        };
        // There are no messages at all once a rank has left.
        let states = ranks.map_while(&mut message).collect();
        self.elsewhere.iter().for_each(|&hash| knowledge.mark_elsewhere(hash, true));
        states
    }

    /// Forgets where the other ranks were.
    pub fn end_round(&mut self, knowledge: &Knowledge) {
        self.elsewhere.drain(..).for_each(|hash| knowledge.mark_elsewhere(hash, false));
    }

    fn shelve(&mut self, rank: usize, shelf: (usize, u8), bitmaps: &[u64], knowledge: &Knowledge) {
        let sets = bitmaps.chunks(Set::word_count(shelf.0));
        let count = sets.len();
        let first = knowledge.lemmas[shelf].extend(sets.map(|set| Set::from_words(shelf.0, set)));
        self.shelves[shelf].credit(self.rank, first as usize, true);
        self.shelves[shelf].credit(rank, first as usize + count, false);
    }

    /// An answer with its lemma's number here. `None` if that lemma has not arrived.
    fn translate(&self, [tag, value, name]: [u64; 3]) -> Option<Entry> {
        let (entry, known) = (Entry([tag, value]), Entry([tag, value]).known());
        if known.lemma.is_none() {
            return Some(entry);
        }
        let (width, rank, count) = ((name >> 48) as usize, name >> 32 & 0xffff, name as u32);
        let shelf = (name != u64::MAX).then(|| &self.shelves[(width, known.lower)])?;
        let number = *shelf.numbers.get(rank as usize)?.get(count as usize)?;
        Some(entry.saying(Known { lemma: Some(number), ..known }))
    }
}
