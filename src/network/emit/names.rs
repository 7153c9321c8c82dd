//! Names. The user's are the only text of theirs that goes into source code, so they are checked
//! to be nothing but names.

use super::{Format, Options, reserved, vectors};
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

/// The user's name, or else the usual one with a word for each option that changes the interface.
pub fn chosen(usual: String, options: &Options) -> String {
    let words: [(bool, &str); 3] = [
        (options.stable, "_stable"),
        (options.has_payload(), "_payload"),
        (options.indices, if options.value { "_index" } else { "_indices" }),
    ];
    let words = words.into_iter().filter_map(|(holds, word)| holds.then_some(word));
    options.name.clone().unwrap_or_else(|| usual + &String::from_iter(words))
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

/// Whether this is a name of the user's program, which in C++ and Rust may be a path.
fn is_foreign(text: &str, format: Format) -> bool {
    let is_name = |word: &str| is_identifier(word.trim_start_matches('_'));
    match format {
        Format::Cpp | Format::Rust => text.split("::").all(is_name),
        _ => is_name(text),
    }
}

/// Says which of the user's texts cannot stand in the code, and why.
pub fn check(options: &Options) -> Result<(), String> {
    type Check = fn(&str, &Options) -> Result<(), String>;
    let texts: [(&str, &Option<String>, Check); 5] = [
        ("--name", &options.name, check_name),
        ("--type", &options.element, check_key),
        ("--payload-type", &options.payload_type, |text, options| check_type(text, options, false)),
        ("--min", &options.min, check_operation),
        ("--max", &options.max, check_operation),
    ];
    texts.into_iter().try_for_each(|(flag, text, check)| match text {
        Some(text) => check(text, options).map_err(|cause| format!("{flag} {text:?}: {cause}")),
        None => Ok(()),
    })
}

fn check_name(name: &str, _: &Options) -> Result<(), String> {
    is_identifier(name)
        .then_some(())
        .ok_or("expected a letter, and then letters, digits or _".into())
}

fn check_key(element: &str, options: &Options) -> Result<(), String> {
    check_type(element, options, options.min.is_none())
}

/// Says why this cannot be the type of an element. If it is `compared`, that is by the code itself.
fn check_type(element: &str, options: &Options, compared: bool) -> Result<(), String> {
    let words: Vec<&str> = element.split_whitespace().collect();
    let are_names: bool = words.iter().all(|word| is_foreign(word, options.format))
        && !words.iter().all(|word| QUALIFIERS.contains(word))
        && (options.format != Format::Rust || words.len() == 1);
    if !are_names {
        return Err(
            "expected the name of a type, such as float; for any other, name an alias".into()
        );
    }
    let fits = |word: &str| match word {
        "float" | "double" | "enum" => true,
        "struct" | "union" | "_Complex" => !compared,
        _ if options.format == Format::Rust => true,
        _ if options.format == Format::Glsl && reserved::has_no_min_in_glsl(word) => false,
        _ => {
            INTEGER_WORDS.contains(&word)
                || QUALIFIERS.contains(&word)
                || !reserved::is_c_keyword(word)
        }
    };
    match words.iter().find(|word| !fits(word)) {
        Some(word) if compared => {
            Err(format!("the elements are compared and assigned, so `{word}` does not fit"))
        }
        Some(word) => Err(format!("the elements are assigned, so `{word}` does not fit")),
        None if compared && words.iter().any(|word| vectors::family(word).is_some()) => {
            Err("< does not compare vectors; name their operations with --min and --max".into())
        }
        None => Ok(()),
    }
}

fn check_operation(name: &str, options: &Options) -> Result<(), String> {
    let cause: &str = match name {
        _ if !is_foreign(name, options.format) => "expected the name of a function or macro",
        _ if reserved::is_keyword(name, options.format) => "that is a keyword",
        _ if options.min == options.max => "the minimum and the maximum need different names",
        _ if options.name.as_deref().is_some_and(|own| reserved::is_defined_with(name, own))
            || reserved::is_variable(name, options) =>
        {
            "the code itself has that name"
        }
        _ => return Ok(()),
    };
    Err(cause.into())
}

/// Whether the type is surely no floating-point type. Of a typedef of the user's, that is unknown.
pub fn is_integer(element: &str) -> bool {
    element.split(' ').all(|word| INTEGER_WORDS.contains(&word) || reserved::is_integer_name(word))
}
