//! What prose, comments and settings state about a network: `n = 5`, "for 5 inputs", `runs: 2,3`.
//!
//! A statement belongs to the next network below it, and one after the last network to that.

use super::Line;
use super::draft::{Claim, Draft, Fact, Weight, Width};
use super::names::{self, Quantity, is};
use crate::model::{MAX_CHANNELS, Selection};

/// How many statements around a network are looked at.
const REACH: usize = 64;
const MAX_WORDS_OF_A_LINE: usize = 1000;
/// What makes "a 16-input network" another one than that below.
const ASIDES: &str = "from part half piece than unlike inside within into based used";
const NUMERALS: &str = "zero one two three four five six seven eight nine ten eleven twelve \
    thirteen fourteen fifteen sixteen";

/// Adds the statements of a text that begins on `line`.
pub fn scan(text: &str, line: Line, facts: &mut Vec<Fact>) {
    for (line, text) in line.split(text) {
        let words = words(text);
        let start = words.iter().position(|word| word.starts_with(char::is_alphanumeric));
        let words = &words[start.unwrap_or(words.len())..];
        if words.first().is_none_or(|first| is(first, names::LAYER)) {
            continue;
        }
        let claim = |at| setting(words, at, line).or_else(|| count(words, at, line));
        let claims = demand(words).into_iter().chain((0..words.len()).filter_map(claim));
        facts.extend(claims.take(8).map(|claim| Fact { line, claim }));
    }
}

/// Words, numbers and marks, without quotes and emphasis.
fn words(text: &str) -> Vec<&str> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_blank = |c: char| c.is_whitespace() || "\"'`$*".contains(c);
    let (mut words, mut rest) = (Vec::new(), text.trim_start_matches(is_blank));
    while let Some(first) = rest.chars().next().filter(|_| words.len() < MAX_WORDS_OF_A_LINE) {
        let length = rest.find(|c| !is_letter(c)).unwrap_or(rest.len()).max(first.len_utf8());
        words.push(&rest[..length]);
        rest = rest[length..].trim_start_matches(is_blank);
    }
    words
}

fn number(word: &str) -> Option<usize> {
    match is(word, NUMERALS) {
        true => NUMERALS.split(' ').position(|numeral| numeral.eq_ignore_ascii_case(word)),
        false => word.parse().ok(),
    }
}

/// Such as `median, ranks 1..2, top 3`.
pub fn selections(text: &str) -> Option<Vec<Selection>> {
    let one = |item: &[&str]| match *item {
        ["median"] => Some(Selection::Median),
        ["top", k] => k.parse().ok().map(Selection::Top),
        ["bottom", k] => k.parse().ok().map(Selection::Bottom),
        ["ranks", first, ".", ".", last] | ["ranks", first @ last] => {
            Some(Selection::Ranks(first.parse().ok()?..=last.parse().ok()?))
        }
        _ => None,
    };
    words(text).split(|word| *word == ",").map(one).collect()
}

/// A whole line such as `runs: 32,1x16`, `cuts: 4,5` or `order: descending`.
fn demand(words: &[&str]) -> Option<Claim> {
    let [key, ":" | "=", list @ ..] = words else { return None };
    match (*key, list) {
        ("order", ["descending"]) => return Some(Claim::Descending),
        ("rank", [rank]) => return rank.parse().ok().map(Claim::Rank),
        ("selection", _) => return selections(&list.join(" ")).map(Claim::Selections),
        ("minimum" | "maximum", [name] | [.., ":", name]) => {
            return Some(Claim::Operation((*name).into(), (*key == "maximum").into()));
        }
        _ => {}
    }
    let mut numbers = is(key, "runs cuts").then(Vec::new)?;
    let items = list.iter().filter(|word| !is(word, ", + [ ] . / none"));
    for item in items {
        let (value, times) = item.split_once('x').unwrap_or((item, "1"));
        let times = times.parse().ok().filter(|&times| times <= MAX_CHANNELS)?;
        numbers.extend(std::iter::repeat_n(value.parse::<usize>().ok()?, times));
    }
    match key.to_lowercase().as_str() {
        "runs" => Some(Claim::Runs(numbers)),
        "cuts" if !numbers.is_empty() || list.contains(&"none") => Some(Claim::Cuts(numbers)),
        _ => None,
    }
}

/// `n = 5`, `Number of inputs: 5` or `depth 3`, with the number at `at`.
fn setting(words: &[&str], at: usize, line: Line) -> Option<Claim> {
    let value: usize = words[at].parse().ok()?;
    let is_last = words[at + 1..].iter().all(|word| is(word, ", ; . |"));
    let is_single = match words[at + 1..] {
        ["," | "." | ":" | "-", next, ..] | [next, ..] if next.parse::<usize>().is_ok() => false,
        ["^" | "+" | "/", ..] | [".", ".", ..] => false,
        _ => true,
    };
    let before = match words[..at] {
        [ref before @ .., ":", "="] | [ref before @ .., ":" | "="] => before,
        [_, "," | ";" | "|"] | [_] if is_last => &words[..1],
        [.., key] if is(key, "size depth") => &words[..at],
        _ => return None,
    };
    // In `for 5 inputs: 10`, the noun has its number already.
    if matches!(before, [.., count, _] if count.parse::<usize>().is_ok())
        && names::has(before[before.len() - 1], "inputs channels wires")
    {
        return None;
    }
    let phrase = (before.len() <= 3).then(|| names::quantity(&before.join(" "))).flatten();
    let key = *before.last().filter(|_| is_single)?;
    Some(match phrase.or_else(|| names::quantity(key))? {
        // A width may as well be the number of bits.
        Quantity::Width if phrase.is_some() && is_last && !is(key, "width") => {
            Claim::Width(Width::loose(value, line)?.firm())
        }
        Quantity::Width if is(key, "width") && phrase.is_none() => return None,
        Quantity::Width => {
            loose_width(value, line, key == "WIDTH" || is(key, "width") && value.is_multiple_of(8))?
        }
        Quantity::Size => Claim::Size(value),
        Quantity::Depth => Claim::Depth(value),
    })
}

/// `5 inputs`, `4-sorter` or `three layers`, with the number at `at`.
fn count(words: &[&str], at: usize, line: Line) -> Option<Claim> {
    let value = number(words[at])?;
    let (noun, is_joined, after) = match words[at + 1..] {
        ["-", noun, ref after @ ..] => (noun, true, after),
        [noun, ref after @ ..] => (noun, false, after),
        [] => return None,
    };
    let is_part = match words[..at] {
        [.., digits, "," | "." | "-" | "…"] if digits.parse::<usize>().is_ok() => true,
        [.., before] => is(
            before,
            "first last other remaining upper lower top bottom left right middle largest smallest \
             to than all each per ^ + = twenty thirty sixty",
        ),
        [] => false,
    };
    if is_part || after.first().is_some_and(|next| next.parse::<usize>().is_ok()) {
        return None;
    }
    let is_sorted = at > 0 && is(words[at - 1], "sort sorts sorting for of");
    let is_width = is(noun, "inputs input channels channel wires wire")
        || (is_joined || is_sorted)
            && is(noun, "sorter element elements values keys items numbers integers lines");
    if is_width {
        let is_trial = words[..at].iter().any(|word| is(word, "tested checked tried verified"));
        let is_aside: bool = matches!(words[..at], [.., a, b, article] if is(article, "a an the my our") && (is(b, ASIDES) || is(a, ASIDES)));
        loose_width(value, line, is_aside).filter(|_| !is_trial)
    } else if is(noun, "comparators comparator ces comparisons") {
        Some(Claim::Size(value))
    } else {
        is(noun, "layers").then_some(Claim::Depth(value))
    }
}

fn loose_width(channels: usize, line: Line, is_aside: bool) -> Option<Claim> {
    let weight: Weight = if is_aside { Weight::Aside } else { Weight::Loose };
    (1..=MAX_CHANNELS).contains(&channels).then_some(Claim::Width(Width { channels, line, weight }))
}

/// Whether a statement of a width begins a network. Two inputs are those of a comparator.
pub fn is_heading(fact: &Fact) -> bool {
    fact.width().is_some_and(|width| width.is_firm() || width.channels > 2)
}

/// Gives each draft what the facts say about it and it does not say itself. Both are in order.
pub fn attach(facts: &[Fact], drafts: &mut [Draft]) {
    let after = |line: Line| facts.partition_point(|fact| fact.line <= line);
    let (count, mut start, mut before, mut setting) = (drafts.len(), 0, Line::default(), None);
    for (index, draft) in drafts.iter_mut().enumerate() {
        if before < draft.first {
            start = after(before);
        }
        let (middle, end) = (after(draft.first), after(draft.last));
        let above = &facts[start.max(middle.saturating_sub(REACH))..middle];
        let below = &facts[middle..if index + 1 == count { facts.len() } else { end }];
        let below = &below[..below.len().min(REACH)];
        // A setting such as `n = 5` holds until the next.
        setting = above.iter().filter_map(Fact::width).rfind(|width| width.is_firm()).or(setting);
        attach_width(draft, above, below, setting);
        let closing = below.iter().filter(|fact| fact.line > draft.last);
        let around: Vec<_> = above.iter().rev().chain(closing).collect();
        attach_rest(draft, &around);
        before = draft.last;
    }
}

fn attach_width(draft: &mut Draft, above: &[Fact], below: &[Fact], setting: Option<Width>) {
    let highest = draft.highest().unwrap_or(0);
    let fits = |width: &Width| width.channels >= highest && (width.channels > 2 || highest < 2);
    let widths = |facts: &[Fact]| Vec::from_iter(facts.iter().filter_map(Fact::width));
    let (mut above, mut below) = (widths(above), widths(below));
    let is_aside =
        |width: &mut Width| width.weight == Weight::Aside && width.channels > highest + 1;
    if let Some(Width { line, channels, .. }) =
        above.extract_if(.., is_aside).chain(below.extract_if(.., is_aside)).last()
    {
        draft.notes.push(format!(
            "taking the {channels} of line {line} to be about something else (or use --channels)"
        ));
    }
    let firm = above.iter().rev().chain(&below).find(|width| width.is_firm()).copied();
    // Of the nearest paragraph's, the largest: a network is built of smaller ones.
    let near = above.chunk_by(|a, b| !a.line.is_apart_from(b.line)).rev().find_map(|paragraph| {
        paragraph.iter().copied().filter(fits).max_by_key(|width| width.channels)
    });
    let own = draft.stated.width.filter(|own| own.is_firm() || fits(own));
    let named = names::width_in(&draft.name)
        .filter(|&channels| channels <= MAX_CHANNELS)
        .and_then(|channels| Width::loose(channels, draft.first));
    let taken = (own.filter(|own| own.is_firm()).or(firm).or(own))
        .or([named.filter(fits), near].into_iter().flatten().max_by_key(|width| width.channels))
        .or(below.iter().copied().find(fits))
        .or(setting.map(|width| Width { weight: Weight::Loose, ..width }).filter(fits))
        .or(above.last().copied().filter(|width| width.channels > 2));
    let nearest = above.last().into_iter().chain(below.first());
    if let Some(taken) = taken
        && let Some(other) = nearest.into_iter().find(|other| other.channels > taken.channels)
    {
        draft.notes.push(format!(
            "taking {} channels from line {}, and not {} from line {} (or use --channels)",
            taken.channels, taken.line, other.channels, other.line
        ));
    }
    draft.stated.width = taken;
}

/// `facts` has the nearest first.
fn attach_rest(draft: &mut Draft, facts: &[&Fact]) {
    let size = draft.pairs.len();
    let gives_one: bool =
        size == 0 || draft.code.as_ref().is_some_and(|code| code.picked.len() == 1);
    let stated = &mut draft.stated;
    let (has_size, width) = (stated.size.is_some(), stated.width);
    // A lone number is more likely a count of experiments.
    let are_lengths = |runs: &[usize]| {
        runs.len() > 1 || width.is_some_and(|w| w.is_firm() && runs == [w.channels])
    };
    for fact in facts {
        match &fact.claim {
            // A text may name other networks' sizes too, so one that agrees is enough.
            &Claim::Size(value) if !has_size && (stated.size.is_none() || value == size) => {
                stated.size = Some(value);
            }
            &Claim::Depth(value) => stated.depth = stated.depth.or(Some(value)),
            Claim::Runs(runs) if stated.runs.is_empty() && are_lengths(runs) => {
                stated.runs.clone_from(runs)
            }
            Claim::Cuts(cuts) if stated.cuts.is_none() => stated.cuts = Some(cuts.clone()),
            Claim::Selections(all) if stated.selections.is_empty() => {
                stated.selections.clone_from(all)
            }
            &Claim::Rank(rank) if stated.selections.is_empty() && gives_one => {
                stated.selections.push(Selection::Ranks(rank..=rank))
            }
            Claim::Descending => stated.is_descending = true,
            _ => {}
        }
    }
}
