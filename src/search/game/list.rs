//! The tables so far, and finding one that lies below a given table.
//!
//! That is a search for a renaming, so nearly all of the list is ruled out first by measures that no
//! renaming changes and no higher cell lowers. To miss a table only makes the list longer.

use super::table::{Channels, Table, each, power};
use crate::certificate::{MAX_CHANNELS, Permutation, Reply};

/// How many channels one search for a renaming may try to place.
const PATIENCE: u32 = 2000;

#[derive(Default)]
pub struct List {
    outlines: Vec<Outline>,
    entries: Vec<Entry>,
}

struct Entry {
    table: Table,
    live: Channels,
    profiles: [Profile; MAX_CHANNELS],
}

/// How many cells of a channel's row are above 0, above 1, and so on to 7. Then its column's.
type Profile = [u8; 16];

/// The same counts for the whole table. Then the sums of 2^count in the rows and in the columns,
/// each in descending order.
struct Outline {
    counts: [u8; 16],
    sums: [u16; 2 * MAX_CHANNELS],
}

impl List {
    pub fn push(&mut self, table: &Table) {
        let (entry, outline) = measure(table);
        self.entries.push(entry);
        self.outlines.push(outline);
    }

    /// A listed table that is nowhere above this one: the `likely` one, or else the latest.
    pub fn below(&self, table: &Table, likely: usize) -> Option<Reply> {
        let (entry, outline) = measure(table);
        let numbers = std::iter::once(likely).chain((0..self.entries.len()).rev());
        numbers.filter(|&number| self.outlines[number].is_within(&outline)).find_map(|number| {
            let renaming = self.entries[number].renaming_below(&entry)?;
            Some(Reply { table: number as u32, renaming })
        })
    }
}

impl Outline {
    fn is_within(&self, other: &Self) -> bool {
        let sums = self.sums.iter().zip(&other.sums);
        is_within(&self.counts, &other.counts)
            && sums.fold(0, |above, (own, other)| above | own.saturating_sub(*other)) == 0
    }
}

impl Entry {
    /// A renaming under which this table is nowhere above the other.
    fn renaming_below(&self, other: &Self) -> Option<Permutation> {
        let mut places = [0; MAX_CHANNELS];
        for c in each(self.live) {
            places[c] = those(other.live, |d| is_within(&self.profiles[c], &other.profiles[d]));
        }
        let (low, high) = (&self.table, &other.table);
        let mut search = Placing { low, high, targets: [0; _], tries: 0 };
        search.place(self.live, places).then_some(())?;
        // The channels without a cell take the targets that are left.
        let mut targets = search.targets;
        let taken = each(self.live).fold(0, |all: Channels, c| all | 1 << targets[c]);
        each(!self.live).zip(each(!taken)).for_each(|(c, target)| targets[c] = target as u8);
        Permutation::from_targets(&targets)
    }
}

fn those(channels: Channels, has: impl Fn(usize) -> bool) -> Channels {
    each(channels).fold(0, |all, c| all | Channels::from(has(c)) << c)
}

fn is_within(low: &[u8; 16], high: &[u8; 16]) -> bool {
    low.iter().zip(high).fold(0, |above, (low, high)| above | low.saturating_sub(*high)) == 0
}

fn measure(table: &Table) -> (Entry, Outline) {
    let (mut profiles, mut sums, mut counts) = ([0u128; MAX_CHANNELS], [0; 2 * MAX_CHANNELS], 0);
    for p in each(table.rows()) {
        for (q, &cell) in table.0[p].iter().enumerate() {
            // A 1 in each of the lowest `cell` bytes.
            let ones = (u128::MAX / 0xff) & ((1 << (8 * cell)) - 1);
            counts += ones;
            profiles[p] += u128::from(ones as u64);
            profiles[q] += ones << 64;
            sums[p] += power(cell) as u16;
            sums[MAX_CHANNELS + q] += power(cell) as u16;
        }
    }
    sums.chunks_mut(MAX_CHANNELS).for_each(|half| half.sort_unstable_by(|a, b| b.cmp(a)));
    let entry =
        Entry { table: *table, live: table.live(), profiles: profiles.map(u128::to_le_bytes) };
    (entry, Outline { counts: counts.to_le_bytes(), sums })
}

/// A search for targets under which `low` is nowhere above `high`.
struct Placing<'a> {
    low: &'a Table,
    high: &'a Table,
    targets: [u8; MAX_CHANNELS],
    tries: u32,
}

impl Placing<'_> {
    /// Finds targets for the `open` channels among their `places`, the one with the fewest first.
    fn place(&mut self, open: Channels, places: [Channels; MAX_CHANNELS]) -> bool {
        let Some(p) = each(open).min_by_key(|&c| places[c].count_ones()) else { return true };
        if each(open).fold(0, |all, c| all | places[c]).count_ones() < open.count_ones() {
            return false;
        }
        let (Table(low), Table(high), open) = (self.low, self.high, open & !(1 << p));
        each(places[p]).any(|target| {
            self.tries += 1;
            self.targets[p] = target as u8;
            let mut left = places;
            let narrow = |q: usize| {
                let fits = |d: usize| low[p][q] <= high[target][d] && low[q][p] <= high[d][target];
                left[q] = those(places[q] & !(1 << target), fits);
                left[q] != 0
            };
            self.tries <= PATIENCE && each(open).all(narrow) && self.place(open, left)
        })
    }
}
