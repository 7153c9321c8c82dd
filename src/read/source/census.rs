//! Decides which of a file's entries and lists are its networks.
//!
//! What compares and exchanges is a network, readable or not, unless it only repeats or tries out one
//! that is listed. A helper of a network is not listed, but can be picked by its name.

use foldhash::{HashMap, HashSet};
use itertools::Itertools;

use super::macros::Uses;
use super::run::Entry;
use super::words;
use crate::read::draft::{Draft, Found};
use crate::read::{Code, Error, Line, names, quoted, seams};

const APPLIED: &str = "the code applies each pair of the list as a comparator, in its order";

type Ends = Vec<[usize; 2]>;

impl Entry<'_> {
    fn is_driver(&self) -> bool {
        self.name.is_empty() || names::has(self.name, words::DRIVERS)
    }

    fn is_read(&self) -> bool {
        let (None, Some(code)) = (&self.draft.fault, &self.draft.code) else { return false };
        code.spoiled.is_none() || !code.picked.is_empty()
    }

    /// Whether it has more than one comparator, or looks as if it were meant to.
    fn is_large(&self) -> bool {
        self.sources.len() > 1 || self.is_suspect
    }

    /// Whether it is a loop that applies the comparators of this list.
    fn applies(&self, list: &Draft) -> bool {
        let lies_within: bool = (self.draft.first..=self.draft.last).contains(&list.first);
        let is_own: bool = if self.name.is_empty() { !list.name.is_empty() } else { lies_within };
        let mut firsts = self.draft.ends().zip(list.ends()).take(1);
        let starts_alike: bool = firsts.any(|(a, b)| b.iter().all(|end| a.contains(end)));
        let runs: bool = self.is_large() && !self.is_open && self.has_loop;
        let uses: bool = is_own || self.uses.contains(&*list.name);
        runs && uses && (self.draft.fault.is_some() || starts_alike)
    }

    /// Why the file has no network, if this lone comparator or this fault is all that it has.
    fn excuse(self) -> Option<Error> {
        let cause: &str = "is a single comparator, and nothing here makes a network of it";
        let single: Error = Error::at(self.draft.first, format!("{} {cause}", quoted(self.name)));
        let is_telling: bool = self.sources.is_empty() && !self.is_macro || self.name.is_empty();
        self.draft.fault.filter(|_| is_telling).or((!self.sources.is_empty()).then_some(single))
    }
}

pub fn networks(
    mut entries: Vec<Entry>,
    mut lists: Vec<Draft>,
    uses: &Uses,
    found: &mut Found,
) -> Vec<Draft> {
    let passed: Vec<String> = pass_over_callers(&mut entries, !lists.is_empty(), uses);
    // What each name is used for: `None` by code that cannot be read, or else for these comparators.
    let mut used: HashMap<&str, Vec<Option<Ends>>> = HashMap::default();
    for entry in entries.iter().filter(|own| own.is_large() || own.is_open) {
        let ends = || entry.draft.fault.is_none().then(|| entry.draft.ends().collect());
        for &name in entry.uses.iter().filter(|&&name| name != entry.name) {
            used.entry(name).or_default().push(ends());
        }
    }
    for list in lists.iter_mut().filter(|list| list.fault.is_none()) {
        list.is_helper = entries.iter().take(1000).any(|entry| entry.applies(list));
        let (name, lines): (String, [Line; 2]) = (list.name.clone(), [list.first, list.last]);
        let assumed: Vec<String> = vec![APPLIED.into()];
        list.code = Some(Code { name, lines, assumed, is_whole: true, ..Code::default() }.into());
    }
    let is_network = |own: &Entry| own.is_large() && (own.is_array || !own.is_chain);
    let has_network: bool = !lists.is_empty() || entries.iter().any(is_network);
    let mut drafts: Vec<Draft> = lists;
    for mut entry in entries {
        let users: &[Option<Ends>] = used.get(entry.name).map_or(&[], |own| own);
        let stands_alone: bool = (entry.is_array || entry.is_open) && users.is_empty();
        if !entry.is_large() && (entry.sources.is_empty() || !stands_alone) {
            found.excuse = found.excuse.take().or(entry.excuse());
            continue;
        }
        let is_part = |user: &Option<Ends>| match user {
            Some(own) => !entry.is_array || !entry.is_read() || entry.draft.ends().eq(own.clone()),
            None => entry.is_macro,
        };
        let is_step: bool = entry.is_chain && !entry.is_array && has_network;
        entry.draft.is_helper = is_step || users.iter().any(is_part);
        if let Some(code) = &mut entry.draft.code {
            code.assumed.extend(passed.iter().take(3).cloned());
        }
        drafts.extend(parts(entry));
    }
    drafts
}

/// Takes out the entries that only call or try out a network, and says what that assumes.
fn pass_over_callers(entries: &mut Vec<Entry>, has_lists: bool, uses: &Uses) -> Vec<String> {
    // The names of the large entries, and whether any of each name is read.
    let mut large: HashMap<&str, bool> = HashMap::default();
    for entry in entries.iter().filter(|own| own.is_large() && !own.name.is_empty()) {
        *large.entry(entry.name).or_insert(false) |= entry.is_read();
    }
    // Whether all its comparators are those of the networks that it calls.
    let only_calls = |entry: &Entry| {
        let is_other = |own: &(&str, bool)| own.0 != entry.name && large.contains_key(own.0);
        let is_macro = |line: &Line| uses.get(line).is_some_and(|used| used.iter().any(is_other));
        entry.uses.iter().any(|own| large.contains_key(own))
            && entry.sources.iter().all(|(line, name)| large.contains_key(name) || is_macro(line))
    };
    let originals = entries.iter().filter(|own| own.is_read() && own.is_array && !own.is_macro);
    let originals: HashSet<_> =
        originals.filter(|own| !only_calls(own)).map(|own| own.draft.identity()).collect();
    let has_other: bool = !large.is_empty() || has_lists;
    let has_array: bool = entries.iter().any(|own| own.is_large() && own.is_array && !own.is_open);
    let mut passed: Vec<String> = Vec::new();
    entries.retain(|entry| {
        let (is_caller, is_read): (bool, bool) = (only_calls(entry), entry.is_read());
        let (is_driver, is_named): (bool, bool) = (entry.is_driver(), !entry.name.is_empty());
        let mut callees = entry.sources.iter().map(|own| own.1);
        let blames_callee: bool = callees.clone().any(|own| large.get(own) == Some(&false));
        let adds_nothing: bool =
            if is_read { originals.contains(&entry.draft.identity()) } else { blames_callee };
        let is_passed: bool = match entry.sources.len() {
            _ if is_caller && (adds_nothing || is_driver && entry.is_lost) => return false,
            0 => is_caller || entry.is_suspect && has_other && is_driver && is_named,
            _ if is_caller => !is_read && (entry.is_open || is_driver) && !callees.contains(&""),
            // It applies a list, or is some call that happens to have two numbers.
            1 => entry.is_open && has_lists && !has_array || entry.is_guess && has_other,
            _ => false,
        };
        let subject: String = if is_named { quoted(entry.name) } else { "the code".into() };
        let line: Line = entry.draft.first;
        let words = || format!("{subject} at line {line}, which is not judged, uses it rightly");
        passed.extend(is_passed.then(words));
        !is_passed
    });
    passed
}

/// Loose statements may be several networks with blank lines between them.
fn parts(Entry { draft, name, .. }: Entry) -> Vec<Draft> {
    let is_whole = |code: &Code| code.picked.is_empty() && code.spoiled.is_none();
    let may_part: bool = name.is_empty() && draft.code.as_deref().is_some_and(is_whole);
    let is_gap = |&at: &usize| draft.pairs[at - 1].line.is_apart_from(draft.pairs[at].line);
    let gaps = (1..draft.pairs.len()).filter(|at| may_part && is_gap(at)).map(|at| (at, 0));
    let seams: seams::Seams = gaps.collect();
    seams::split(draft, &seams)
}
