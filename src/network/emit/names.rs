//! Names. The user's are the only text of theirs that goes into source code, so they are checked
//! to be nothing but names, and to be free in the language.

use super::format::Format;
use super::reserved;
use crate::model::Problem;
use crate::model::selection::{self, Selection};

/// Up to this many runs are written out one by one.
const FEW_RUNS: usize = 8;
/// The most characters that the runs may take in a name.
const RUNS_IN_A_NAME: usize = 32;

pub const QUALIFIERS: [&str; 2] = ["volatile", "_Atomic"];
const INTEGER_WORDS: [&str; 8] =
    ["signed", "unsigned", "char", "short", "int", "long", "bool", "_Bool"];

/// The lengths of the runs. Of many runs, the equal ones in a row get a count, as in `32,1x16`.
pub fn runs(runs: &[usize], separator: &str) -> String {
    let item = |equal: &[usize]| match equal.len() {
        1 => equal[0].to_string(),
        count => format!("{}x{count}", equal[0]),
    };
    let items = runs.chunk_by(|a, b| a == b && runs.len() > FEW_RUNS).map(item);
    Vec::from_iter(items).join(separator)
}

/// The name of code that solves the problem: `sort9`, `merge4_5`, `median9`, `top3_of8`...
/// The cuts of the top 3 of 8 are those of the bottom 5, so the user's own words come first.
pub fn usual(problem: &Problem, selections: &[Selection], descending: bool) -> String {
    let n = problem.channels;
    let mut lengths = runs(&problem.runs, "_");
    if lengths.len() > RUNS_IN_A_NAME {
        lengths = format!("{n}_in_{}_runs", problem.runs.len());
    }
    let selected = match selections {
        [Selection::Ranks(ranks)] if ranks.clone().count() == n && n > 1 => None,
        [selection] => Some(of_selection(selection, n)),
        [] if problem.makes_every_cut() => None,
        _ if problem.makes_every_cut() => Some(format!("select{n}")),
        _ => Some(selection_of(problem).map_or(format!("select{n}"), |s| of_selection(&s, n))),
    };
    let name = match (selected, problem.runs.is_empty()) {
        (None, true) => format!("sort{n}"),
        (None, false) => format!("merge{lengths}"),
        (Some(selected), true) => selected,
        (Some(selected), false) => format!("{selected}_from{lengths}"),
    };
    if descending { name + "_descending" } else { name }
}

fn of_selection(selection: &Selection, n: usize) -> String {
    match *selection {
        Selection::Median => format!("median{n}"),
        Selection::Top(1) => format!("max_of{n}"),
        Selection::Bottom(1) => format!("min_of{n}"),
        Selection::Top(k) => format!("top{k}_of{n}"),
        Selection::Bottom(k) => format!("bottom{k}_of{n}"),
        Selection::Ranks(ref ranks) => match (*ranks.start(), *ranks.end()) {
            (first, last) if first < last => format!("ranks{first}to{last}_of{n}"),
            (rank, _) if 2 * rank + 1 == n => format!("median{n}"),
            (0, _) => format!("min_of{n}"),
            (rank, _) if rank + 1 == n => format!("max_of{n}"),
            (rank, _) => format!("rank{rank}_of{n}"),
        },
    }
}

/// The one selection that has just the problem's cuts, if there is one.
fn selection_of(Problem { channels: n, cuts, .. }: &Problem) -> Option<Selection> {
    if selection::is_median(cuts, *n) {
        return Some(Selection::Median);
    }
    match cuts[..] {
        [cut] if n - cut <= cut => Some(Selection::Top(n - cut)),
        [cut] => Some(Selection::Bottom(cut)),
        [first, .., last] if last - first + 1 == cuts.len() => {
            // Once the second value is in its place, so is the first.
            let last = if last == n - 1 { last } else { last - 1 };
            Some(Selection::Ranks(if first == 1 { 0 } else { first }..=last))
        }
        _ => None,
    }
}

fn is_identifier(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Says why the function or module cannot have this name.
pub fn check(
    name: &str,
    format: Format,
    element: Option<&str>,
    inline: bool,
) -> Result<(), String> {
    if !is_identifier(name) {
        return Err("expected a letter, and then letters, digits or _".into());
    }
    let element = element.unwrap_or_default();
    let is_own = |word: &str| {
        word.strip_prefix(name)
            .is_some_and(|end| ["", "_order", "_hide", "_min", "_max"].contains(&end))
    };
    if element.split_whitespace().any(is_own) && reserved::cause(name, Format::C).is_none() {
        return Err("the type has that name; choose another".into());
    }
    // C++ may include a header in C.
    let from_cpp = || (inline && reserved::is_taken_in_cpp(name)).then_some("taken in C++");
    match reserved::cause(name, format).or_else(from_cpp) {
        Some(cause) => Err(format!("that is {cause}; choose another name")),
        None => Ok(()),
    }
}

/// Says why this cannot be the type of the elements in C.
pub fn check_type(element: &str) -> Result<(), String> {
    let words = Vec::from_iter(element.split_whitespace());
    let is_name = |word: &&str| is_identifier(word.trim_start_matches('_'));
    if !words.iter().all(is_name) || words.iter().all(|word| QUALIFIERS.contains(word)) {
        return Err("expected a type such as float, uint32_t or 'long long'".into());
    }
    for word in words {
        let allowed = [&INTEGER_WORDS[..], &QUALIFIERS, &["float", "double", "enum"]].concat();
        if word == "_Complex" || reserved::is_c_keyword(word) && !allowed.contains(&word) {
            return Err(format!(
                "the elements are compared with < and assigned, so `{word}` does not fit"
            ));
        }
        let is_temporary = word.strip_prefix('t').is_some_and(|rest| rest.parse::<u32>().is_ok());
        if is_temporary || ["a", "b", "v", "x", "min", "max"].contains(&word) {
            return Err(format!("the code has a variable `{word}`; give the type another name"));
        }
    }
    Ok(())
}

/// Whether the type is surely no floating-point type. Of a typedef of the user's, that is unknown.
pub fn is_integer(element: &str) -> bool {
    element.split(' ').all(|word| INTEGER_WORDS.contains(&word) || reserved::is_integer_name(word))
}
