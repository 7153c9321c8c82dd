//! Writing the witness log, with both networks of every mirror pair.
//!
//! The search keeps one network of each pair, and the log must hold the paper's whole level. So each
//! kept network gets a *twin*, whose outputs are its own under a complementing transform. The twin
//! of `P;c` is the twin of `P` followed by the image of `c`, so it is a candidate of the log, and
//! the witness of a twin is the witness of the original under the same transform. A network that is
//! its own mirror image is its own twin.

use std::io::{self, Write};

use rayon::prelude::*;

use super::candidates::{FAMILIES_PER_TASK, Family, Pairs};
use super::level::{Kept, Level};
use super::link::{Link, Transform};
use crate::certificate::{self, LogWriter, Witness};

/// The families of this many tasks get their witnesses together, and are then written.
const TASKS_PER_ROUND: usize = 64;

/// The most memory that writing a level takes for each network that the search kept.
pub const KEPT_BYTES: usize = 160;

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

    pub fn write(&mut self, level: &Level) -> io::Result<()> {
        let comparators = self.parents.members.par_iter().map(|&m| self.comparators(level, m));
        let (families, generated) = Family::line_up(comparators.collect());
        let (roster, kept) = self.roster(level, &families);
        let header = certificate::Level { generated: generated as u32, kept };
        self.writer.level(&header)?;
        let round = TASKS_PER_ROUND * FAMILIES_PER_TASK;
        for (members, families) in self.parents.members.chunks(round).zip(families.chunks(round)) {
            let tasks = (members.par_chunks(FAMILIES_PER_TASK))
                .zip(families.par_chunks(FAMILIES_PER_TASK))
                .map(|task| witnesses(level, &self.parents, &roster, &header.kept, task));
            for batch in tasks.collect::<Vec<_>>() {
                self.writer.witnesses(&batch)?;
            }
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
        let mut entries: Vec<Entry> = level.kept.par_iter().map(locate).collect();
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

impl Roster {
    /// Turns a link from a kept network into one that complements nothing.
    fn witness(&self, source: u32, transform: Transform) -> Witness {
        let Entry { places, from_twin } = self.entries[source as usize];
        let plain = if transform.complement { from_twin.then(transform) } else { transform };
        let subsumer = places[usize::from(transform.complement)];
        Witness { subsumer, permutation: plain.permutation() }
    }
}

/// The witnesses for the removed children of some consecutive members of `parents`.
fn witnesses(
    level: &Level,
    parents: &Roster,
    roster: &Roster,
    kept: &[u32],
    (members, families): (&[Member], &[Family]),
) -> Vec<Witness> {
    let mut kept = kept[kept.partition_point(|&position| position < families[0].first)..].iter();
    let mut next_kept = kept.next();
    let mut witnesses = Vec::new();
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
            witnesses.push(roster.witness(fate.source(), transform));
        }
    }
    witnesses
}
