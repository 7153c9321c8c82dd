//! What prose, comments and settings state about a network: `n = 5`, "for 5 inputs", `runs: 2,3`.
//!
//! A statement belongs to the next network below it, and one after the last network to that.

use super::draft::{Claim, Draft, Fact, Weight, Width};
use super::line::{Line, word};
use super::names::{self, Quantity, is};
use crate::model::MAX_CHANNELS;
use crate::model::Selection::{self, Bottom, Median, Ranks, Top};

/// How many statements around a network are looked at.
const REACH: usize = 64;
const MAX_WORDS_OF_A_LINE: usize = 1000;
const CURE: &str = "(or use --channels)";
/// What makes "a 16-input network" another one than that below.
const ASIDES: &str = "from part half piece than unlike inside within into based used";
/// What makes "the first 4 inputs" a part of a network, and "sorts 4 values" a width.
const PARTS: &str = "first last other remaining upper lower top bottom left right middle largest \
    smallest to than all each per ^ + = twenty thirty sixty";
const VALUES: &str = "sorter element elements values keys items numbers integers lines";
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
    let is_blank = |c: char| c.is_whitespace() || "\"'`$*".contains(c);
    let (mut words, mut rest) = (Vec::new(), text.trim_start_matches(is_blank));
    while let Some(first) = rest.chars().next().filter(|_| words.len() < MAX_WORDS_OF_A_LINE) {
        let length = word(rest).len().max(first.len_utf8());
        words.push(&rest[..length]);
        rest = rest[length..].trim_start_matches(is_blank);
    }
    words
}

fn number(word: &str) -> Option<usize> {
    NUMERALS.split(' ').position(|own| own.eq_ignore_ascii_case(word)).or(word.parse().ok())
}

/// Such as `median, ranks 1..2, top 3`.
pub fn selections(text: &str) -> Option<Vec<Selection>> {
    let one = |item: &[&str]| match *item {
        ["median"] => Some(Median),
        ["top", k] => k.parse().ok().map(Top),
        ["bottom", k] => k.parse().ok().map(Bottom),
        ["ranks", first, ".", ".", last] | ["ranks", first @ last] => {
            Some(Ranks(first.parse().ok()?..=last.parse().ok()?))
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
        ["," | "." | ":" | "-", next, ..] | [next, ..] if is_number(next) => false,
        ref after => !matches!(after, ["^" | "+" | "/", ..] | [".", ".", ..]),
    };
    let before = match words[..at] {
        [ref before @ .., ":", "="] | [ref before @ .., ":" | "="] => before,
        [_, "," | ";" | "|"] | [_] if is_last => &words[..1],
        [.., key] if is(key, "size depth") => &words[..at],
        _ => return None,
    };
    // In `for 5 inputs: 10`, the noun has its number already.
    let is_counted = |count, noun| is_number(count) && names::has(noun, "inputs channels wires");
    let is_taken: bool = matches!(*before, [.., count, noun] if is_counted(count, noun));
    let phrase = (before.len() <= 3).then(|| names::quantity(&before.join(" "))).flatten();
    let key = *before.last().filter(|_| is_single && !is_taken)?;
    // A width may as well be the number of bits.
    let is_bits: bool = key == "WIDTH" || value.is_multiple_of(8);
    match (phrase.or_else(|| names::quantity(key))?, is(key, "width"), phrase) {
        (Quantity::Width, true, None) => None,
        (Quantity::Width, true, _) => loose_width(value, line, is_bits),
        (Quantity::Width, _, Some(_)) if is_last => Width::firmly(value, line).map(Claim::Width),
        (Quantity::Width, ..) => loose_width(value, line, false),
        (Quantity::Size, ..) => Some(Claim::Size(value)),
        (Quantity::Depth, ..) => Some(Claim::Depth(value)),
    }
}

fn is_number(word: &str) -> bool {
    word.parse::<usize>().is_ok()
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
        [.., digits, "," | "." | "-" | "…"] => is_number(digits),
        ref before => before.last().is_some_and(|last| is(last, PARTS)),
    };
    let is_sorted = at > 0 && is(words[at - 1], "sort sorts sorting for of");
    let is_width: bool = is(noun, "inputs input channels channel wires wire");
    let is_aside = |a, b, last| is(last, "a an the my our") && (is(a, ASIDES) || is(b, ASIDES));
    if is_part || after.first().is_some_and(|next| is_number(next)) {
        None
    } else if is_width || (is_joined || is_sorted) && is(noun, VALUES) {
        let is_trial = words[..at].iter().any(|word| is(word, "tested checked tried verified"));
        let is_aside: bool = matches!(words[..at], [.., a, b, article] if is_aside(a, b, article));
        loose_width(value, line, is_aside).filter(|_| !is_trial)
    } else if is(noun, "comparators comparator ces comparisons") {
        Some(Claim::Size(value))
    } else {
        is(noun, "layers").then_some(Claim::Depth(value))
    }
}

pub fn loose_width(channels: usize, line: Line, is_aside: bool) -> Option<Claim> {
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
        attach_rest(draft, &Vec::from_iter(above.iter().rev().chain(closing)));
        before = draft.last;
    }
}

fn attach_width(draft: &mut Draft, above: &[Fact], below: &[Fact], setting: Option<Width>) {
    let highest = draft.highest().unwrap_or(0);
    let fits = |width: &Width| width.channels >= highest && (width.channels > 2 || highest < 2);
    let widths = |facts: &[Fact]| Vec::from_iter(facts.iter().filter_map(Fact::width));
    let (mut above, mut below) = (widths(above), widths(below));
    let is_aside = |own: &mut Width| own.weight == Weight::Aside && own.channels > highest + 1;
    let asides = above.extract_if(.., is_aside).chain(below.extract_if(.., is_aside));
    if let Some(Width { line, channels, .. }) = asides.last() {
        let which: String = format!("the {channels} of line {line}");
        draft.notes.push(format!("taking {which} to be about something else {CURE}"));
    }
    let firm = above.iter().rev().chain(&below).find(|width| width.is_firm()).copied();
    // Of the nearest paragraph's, the largest: a network is built of smaller ones.
    let near = above.chunk_by(|a, b| !a.line.is_apart_from(b.line)).rev().find_map(|paragraph| {
        paragraph.iter().copied().filter(fits).max_by_key(|width| width.channels)
    });
    let own = draft.stated.width.filter(|own| own.is_firm() || fits(own));
    let named = names::width_in(&draft.name).filter(|&channels| channels <= MAX_CHANNELS);
    let named = named.and_then(|channels| Width::loose(channels, draft.first));
    let taken = (own.filter(|own| own.is_firm()).or(firm).or(own))
        .or([named.filter(fits), near].into_iter().flatten().max_by_key(|width| width.channels))
        .or(below.iter().copied().find(fits))
        .or(setting.map(|width| Width { weight: Weight::Loose, ..width }).filter(fits))
        .or(above.last().copied().filter(|width| width.channels > 2));
    let mut nearest = above.last().into_iter().chain(below.first());
    if let Some(Width { channels, line, .. }) = taken
        && let Some(other) = nearest.find(|other| other.channels > channels)
    {
        let not: String = format!("not {} from line {} {CURE}", other.channels, other.line);
        draft.notes.push(format!("taking {channels} channels from line {line}, and {not}"));
    }
    draft.stated.width = taken;
}

/// `facts` has the nearest first.
fn attach_rest(Draft { pairs, code, stated, .. }: &mut Draft, facts: &[&Fact]) {
    let gives_one: bool = pairs.is_empty() || code.as_ref().is_some_and(|it| it.picked.len() == 1);
    let (has_size, firm) = (stated.size.is_some(), stated.width.filter(Width::is_firm));
    // A lone number is more likely a count of experiments.
    let are_lengths =
        |runs: &[usize]| runs.len() > 1 || firm.is_some_and(|it| runs == [it.channels]);
    for fact in facts {
        let is_open: bool = stated.selections.is_empty();
        match fact.claim.clone() {
            // A text may name other networks' sizes too, so one that agrees is enough.
            Claim::Size(value) if !has_size && value == pairs.len() => stated.size = Some(value),
            Claim::Size(value) => stated.size = stated.size.or(Some(value)),
            Claim::Depth(value) => stated.depth = stated.depth.or(Some(value)),
            Claim::Runs(runs) if stated.runs.is_empty() && are_lengths(&runs) => stated.runs = runs,
            Claim::Cuts(cuts) if stated.cuts.is_none() => stated.cuts = Some(cuts),
            Claim::Selections(all) if is_open => stated.selections = all,
            Claim::Rank(at) if is_open && gives_one => stated.selections.push(Ranks(at..=at)),
            Claim::Descending => stated.is_descending = true,
            _ => {}
        }
    }
}
