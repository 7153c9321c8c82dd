//! Decides which of a file's entries and lists are its networks.
//!
//! What compares and exchanges is a network, readable or not, unless it only repeats or tries out one
//! that is listed. A helper of a network is not listed, but can be picked by its name.

use foldhash::{HashMap, HashSet};

use super::macros::Uses;
use super::run::Entry;
use super::words;
use crate::read::draft::{Draft, Found};
use crate::read::seams::{self, Seam};
use crate::read::{Code, Error, names, quoted};

type Ends = Vec<[usize; 2]>;

impl Entry<'_> {
    fn is_driver(&self) -> bool {
        self.name.is_empty() || names::has(self.name, words::DRIVERS)
    }

    fn is_read(&self) -> bool {
        self.draft.fault.is_none()
            && self
                .draft
                .code
                .as_ref()
                .is_some_and(|code| code.spoiled.is_none() || !code.picked.is_empty())
    }

    /// Whether it has more than one comparator, or looks as if it were meant to.
    fn is_large(&self) -> bool {
        self.sources.len() > 1 || self.is_suspect
    }
}

pub fn networks(
    mut entries: Vec<Entry>,
    mut lists: Vec<Draft>,
    uses: &Uses,
    found: &mut Found,
) -> Vec<Draft> {
    let mut large: HashMap<&str, bool> = HashMap::default();
    for entry in entries.iter().filter(|own| own.is_large() && !own.name.is_empty()) {
        *large.entry(entry.name).or_insert(false) |= entry.is_read();
    }
    // Whether all its comparators are those of the networks that it calls.
    let only_calls = |entry: &Entry| {
        let is_macro = |line| {
            uses.get(line).is_some_and(|used| {
                used.iter().any(|own| own.0 != entry.name && large.contains_key(own.0))
            })
        };
        let calls: bool = entry.uses.iter().any(|own| large.contains_key(own));
        calls
            && entry
                .sources
                .iter()
                .all(|(line, callee)| large.contains_key(callee) || is_macro(line))
    };
    let is_original =
        |own: &&Entry| own.is_read() && own.is_array && !own.is_macro && !only_calls(own);
    let originals: HashSet<_> =
        entries.iter().filter(is_original).map(|own| own.draft.identity()).collect();
    let has_other: bool = !large.is_empty() || !lists.is_empty();
    let has_array: bool = entries.iter().any(|own| own.is_large() && own.is_array && !own.is_open);
    let mut passed: Vec<String> = Vec::new();
    entries.retain(|entry| {
        let (is_caller, is_read): (bool, bool) = (only_calls(entry), entry.is_read());
        let blames_callee: bool =
            !is_read && entry.sources.iter().any(|own| large.get(own.1) == Some(&false));
        if is_caller
            && (blames_callee
                || entry.is_driver() && entry.is_lost
                || is_read && originals.contains(&entry.draft.identity()))
        {
            return false;
        }
        let is_passed: bool = match entry.sources.len() {
            0 => {
                is_caller
                    || entry.is_suspect && has_other && entry.is_driver() && !entry.name.is_empty()
            }
            _ if is_caller => {
                !is_read
                    && (entry.is_open || entry.is_driver())
                    && entry.sources.iter().all(|own| !own.1.is_empty())
            }
            // It applies a list, or is some call that happens to have two numbers.
            1 => entry.is_open && !lists.is_empty() && !has_array || entry.is_guess && has_other,
            _ => false,
        };
        let subject: String =
            if entry.name.is_empty() { "the code".into() } else { quoted(entry.name) };
        passed.extend(is_passed.then(|| {
            format!("{subject} at line {}, which is not judged, uses it rightly", entry.draft.first)
        }));
        !is_passed
    });

    // What each name is used for: `None` by code that cannot be read, or else for these comparators.
    let mut used: HashMap<&str, Vec<Option<Ends>>> = HashMap::default();
    for entry in entries.iter().filter(|own| own.is_large() || own.is_open) {
        for &name in entry.uses.iter().filter(|&&name| name != entry.name) {
            used.entry(name)
                .or_default()
                .push(entry.draft.fault.is_none().then(|| entry.draft.ends().collect()));
        }
    }
    for list in lists.iter_mut().filter(|list| list.fault.is_none()) {
        let starts_alike = |entry: &Entry| {
            entry.draft.fault.is_some()
                || entry.draft.ends().next().is_some_and(|ends| {
                    list.ends().next().is_some_and(|own| own.iter().all(|end| ends.contains(end)))
                })
        };
        let is_within = |entry: &Entry| {
            !entry.name.is_empty() && (entry.draft.first..=entry.draft.last).contains(&list.first)
                || entry.name.is_empty() && !list.name.is_empty()
        };
        let applies = |entry: &&Entry| {
            entry.is_large()
                && !entry.is_open
                && entry.has_loop
                && (entry.uses.contains(&*list.name) || is_within(entry))
        };
        list.is_helper = entries.iter().take(1000).filter(applies).any(starts_alike);
        let assumed: Vec<String> =
            vec!["the code applies each pair of the list as a comparator, in its order".into()];
        list.code = Some(Box::new(Code {
            name: list.name.clone(),
            lines: [list.first, list.last],
            is_whole: true,
            assumed,
            ..Code::default()
        }));
    }
    let has_network: bool = !lists.is_empty()
        || entries.iter().any(|own| own.is_large() && (own.is_array || !own.is_chain));
    let mut drafts: Vec<Draft> = lists;
    for mut entry in entries {
        let users: &[Option<Ends>] = used.get(entry.name).map_or(&[], |own| own);
        let ends: Ends = entry.draft.ends().collect();
        let is_lone: bool = !entry.is_large()
            && (entry.sources.is_empty() || !entry.is_array && !entry.is_open || !users.is_empty());
        if is_lone {
            let cause: String = format!(
                "{} is a single comparator, and nothing here makes a network of it",
                quoted(entry.name)
            );
            let own: Option<Error> =
                (!entry.sources.is_empty()).then(|| Error::at(entry.draft.first, cause));
            found.excuse = found
                .excuse
                .take()
                .or(entry.draft.fault.filter(|_| {
                    entry.sources.is_empty() && !entry.is_macro || entry.name.is_empty()
                }))
                .or(own);
            continue;
        }
        let is_part = |user: &Option<Ends>| {
            user.as_ref()
                .map_or(entry.is_macro, |own| !entry.is_array || !entry.is_read() || *own == ends)
        };
        entry.draft.is_helper =
            users.iter().any(is_part) || entry.is_chain && !entry.is_array && has_network;
        if let Some(code) = &mut entry.draft.code {
            code.assumed.extend(passed.iter().take(3).cloned());
        }
        drafts.extend(parts(entry));
    }
    drafts
}

/// Loose statements may be several networks with blank lines between them.
fn parts(Entry { draft, name, .. }: Entry) -> Vec<Draft> {
    let is_gap = |&at: &usize| draft.pairs[at - 1].line.is_apart_from(draft.pairs[at].line);
    let seams: Vec<Seam> =
        (1..draft.pairs.len()).filter(is_gap).map(|at| Seam { at, level: 0 }).collect();
    let is_whole: bool =
        draft.code.as_ref().is_some_and(|code| code.picked.is_empty() && code.spoiled.is_none());
    if seams.is_empty() || !name.is_empty() || !is_whole {
        vec![draft]
    } else {
        seams::split(draft, &seams)
    }
}
