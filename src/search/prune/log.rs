//! Writing the witness log, with both networks of every mirror pair.
//!
//! The search keeps one network of each pair, and the log must hold the paper's whole level. So each
//! kept network gets a *twin*, whose outputs are its own under a complementing transform. The twin
//! of `P;c` is the twin of `P` followed by the image of `c`, so it is a candidate of the log, and
//! the witness of a twin is the witness of the original under the same transform. A network that is
//! its own mirror image is its own twin.

use std::hint::select_unpredictable;
use std::io::{self, Write};
use std::ops::Range;

use rayon::prelude::*;

use super::candidates::{Family, Pairs};
use super::level::{Kept, Level};
use super::link::{Link, Transform};
use super::tuning::{FAMILIES_PER_ROUND, FAMILIES_PER_TASK};
use crate::certificate::{self, LogWriter, Permutation, Witness};
use crate::sets::{dispatch, prefetch, with_huge_pages};

/// The most memory that writing a level takes for each network that the search kept.
const KEPT_BYTES: usize = 160;

/// And for each candidate of a round: its witness, and that again while it is being encoded.
const WITNESS_BYTES: usize = 32;

/// What the log knows about a network that the search kept.
#[derive(Clone, Copy)]
struct Entry {
    /// The indexes of the network and of its twin among the log's kept networks.
    places: [u32; 2],
    /// Takes the twin's outputs to the network's.
    from_twin: Transform,
}

/// A kept network of the log: the search's number `kept`, or its twin.
#[derive(Clone, Copy)]
struct Member {
    kept: u32,
    twin: bool,
}

/// The kept networks of one level of the log.
struct Roster {
    entries: Vec<Entry>,
    members: Vec<Member>,
}

pub struct Log<'a, W> {
    writer: &'a mut LogWriter<W>,
    mirrored: bool,
    parents: Roster,
}

impl<'a, W: Write + Send + 'static> Log<'a, W> {
    /// Starts from the empty network. `symmetry` takes the problem's set to itself, complementing.
    pub fn new(writer: &'a mut LogWriter<W>, symmetry: Option<Transform>) -> Self {
        let entry = Entry { places: [0, 0], from_twin: symmetry.unwrap_or(Transform::IDENTITY) };
        let members = vec![Member { kept: 0, twin: false }];
        Self {
            writer,
            mirrored: symmetry.is_some(),
            parents: Roster { entries: vec![entry], members },
        }
    }

    /// Writes the next level. The default one, which keeps nothing, stands for none.
    pub fn write(&mut self, level: &Level) -> io::Result<()> {
        if level.kept.is_empty() {
            return Ok(());
        }
        let comparators = self.parents.members.par_iter().map(|&m| self.comparators(level, m));
        let (families, generated) = Family::line_up(comparators.collect());
        let (roster, kept) = self.roster(level, &families);
        let header = certificate::Level { generated: generated as u32, kept };
        self.writer.level(&header)?;
        let (round, mut batch) = (FAMILIES_PER_ROUND * rayon::current_num_threads(), Vec::new());
        for (members, families) in self.parents.members.chunks(round).zip(families.chunks(round)) {
            let blank = Witness { subsumer: 0, permutation: Permutation::IDENTITY };
            batch.resize(removed(families, &header.kept), blank);
            let mut rest = &mut batch[..];
            let tasks = members.chunks(FAMILIES_PER_TASK).zip(families.chunks(FAMILIES_PER_TASK));
            let tasks = tasks.map(|task| {
                let slots = rest.split_off_mut(..removed(task.1, &header.kept));
                (task, slots.expect("the tasks add up to the round"))
            });
            tasks.collect::<Vec<_>>().into_par_iter().for_each(|(task, slots)| {
                let kept = kept_among(task.1, &header.kept);
                dispatch!(V => witnesses(level, &self.parents, &roster, kept, task, slots));
            });
            self.writer.witnesses(&batch)?;
        }
        self.parents = roster;
        Ok(())
    }

    /// The comparators that change an output of `member`.
    fn comparators(&self, level: &Level, member: Member) -> Pairs {
        let own = level.candidates.families[member.kept as usize].comparators;
        let from_twin = self.parents.entries[member.kept as usize].from_twin;
        if member.twin { own.iter().map(|c| from_twin.preimage(c)).collect() } else { own }
    }

    /// The level's kept networks and their twins, and their positions among the log's candidates.
    fn roster(&self, level: &Level, families: &[Family]) -> (Roster, Vec<u32>) {
        let locate = |&Kept { candidate, symmetry }: &Kept| {
            let parent = &self.parents.entries[candidate.parent as usize];
            let position = |side: usize, comparator| {
                let family = &families[parent.places[side] as usize];
                family.child(comparator).expect("twins have matching children")
            };
            let own = position(0, candidate.comparator);
            if !self.mirrored || symmetry.is_some() {
                return Entry {
                    places: [own, own],
                    from_twin: symmetry.unwrap_or(parent.from_twin),
                };
            }
            let mirrored = parent.from_twin.preimage(candidate.comparator);
            Entry {
                places: [own, position(1, mirrored)],
                from_twin: parent.from_twin.carry(mirrored),
            }
        };
        // Until the members are sorted, `places` holds positions.
        let mut entries = with_huge_pages(level.kept.len());
        entries.par_extend(level.kept.par_iter().map(locate));
        let mut members = Vec::with_capacity(2 * entries.len());
        for (kept, &Entry { places: [own, twin], .. }) in (0..).zip(&entries) {
            members.push((own, Member { kept, twin: false }));
            members.extend((twin != own).then_some((twin, Member { kept, twin: true })));
        }
        members.par_sort_unstable_by_key(|&(position, _)| position);
        for (index, &(position, member)) in (0..).zip(&members) {
            let places = &mut entries[member.kept as usize].places;
            let own_twin = !member.twin && places == &[position; 2];
            places[usize::from(member.twin)] = index;
            if own_twin {
                places[1] = index;
            }
        }
        let (positions, members) = members.into_iter().unzip();
        (Roster { entries, members }, positions)
    }
}

/// The most memory that writing `level` takes.
pub fn bytes(level: &Level) -> usize {
    let families = level.candidates.families.len().max(1);
    let round = (FAMILIES_PER_ROUND * rayon::current_num_threads()).min(2 * families);
    level.kept.len() * KEPT_BYTES + level.fates.len().div_ceil(families) * round * WITNESS_BYTES
}

impl Roster {
    /// Turns a link from a kept network into one that complements nothing.
    #[inline(always)]
    fn witness(&self, link: Link) -> Witness {
        let (Entry { places, from_twin }, transform) =
            (self.entries[link.source() as usize], link.transform());
        let plain =
            select_unpredictable(transform.complement, from_twin.then(transform), transform);
        let subsumer = places[usize::from(transform.complement)];
        Witness { subsumer, permutation: plain.permutation() }
    }
}

/// Those of the `kept` positions that are children of these consecutive families.
fn kept_among<'a>(families: &[Family], kept: &'a [u32]) -> &'a [u32] {
    let before = |end: usize| kept.partition_point(|&position| (position as usize) < end);
    let Range { start, end } = Family::span(families);
    &kept[before(start)..before(end)]
}

/// How many children of these consecutive families are not kept.
fn removed(families: &[Family], kept: &[u32]) -> usize {
    Family::span(families).len() - kept_among(families, kept).len()
}

/// Finds the witnesses for the removed children of some consecutive members of `parents`.
#[inline(always)]
fn witnesses(
    level: &Level,
    parents: &Roster,
    roster: &Roster,
    kept: &[u32],
    (members, families): (&[Member], &[Family]),
    witnesses: &mut [Witness],
) {
    // A twin's original may be anywhere in the level.
    for member in members {
        prefetch(&level.candidates.families[member.kept as usize]);
        prefetch(&parents.entries[member.kept as usize]);
    }
    for member in members {
        let originals: Range<usize> =
            level.candidates.span(&(member.kept as usize..member.kept as usize + 1));
        level.fates[originals].iter().step_by(64 / size_of::<Link>()).for_each(prefetch);
    }
    let mut kept = kept.iter();
    let mut next_kept = kept.next();
    let mut links = Vec::with_capacity(witnesses.len());
    for (member, family) in members.iter().zip(families) {
        let originals = &level.candidates.families[member.kept as usize];
        let from_twin = parents.entries[member.kept as usize].from_twin;
        let to_twin = from_twin.inverse();
        for (position, comparator) in family.children() {
            if next_kept == Some(&position) {
                next_kept = kept.next();
                continue;
            }
            let original = if member.twin { from_twin.image(comparator) } else { comparator };
            let child = originals.child(original).expect("twins have matching children");
            let fate: Link = level.fates[child as usize];
            let mut transform = fate.transform();
            if member.twin {
                transform = transform.then(to_twin.carry(original));
            }
            prefetch(&roster.entries[fate.source() as usize]);
            links.push(Link::new(fate.source(), transform));
        }
    }
    for (witness, link) in witnesses.iter_mut().zip(links) {
        *witness = roster.witness(link);
    }
}
