//! Tells source code from data, and one language from another, by the shapes of lines.
//!
//! A wrong answer costs a refusal and no more: each reader refuses the other's comparators.

use super::token::{Dialect, is_in};
use super::words;
use crate::read::line::{ENDS, Line, word};
use crate::read::names;

/// A line that shows a language which is not read, and that language.
pub fn other_language(text: &str, start: Line) -> Option<(Line, &'static str)> {
    let is_ended: bool = !text.contains("endmodule") && text.lines().any(|line| line == "end");
    let language = |line: &str| {
        let initial = |text: &str| text.bytes().next();
        let mut known = words::OTHER_LANGUAGES.iter().filter(|own| initial(own.1) == initial(line));
        let shown = known.find(|(_, first, more)| line.starts_with(first) && line.contains(more));
        let defines: bool = is_ended && is_in(word(line), "function def");
        let is_ours: bool = !defines || line.ends_with([':', '{']);
        shown.map(|own| own.0).or((!is_ours).then_some(words::ENDED_LANGUAGES))
    };
    start.split(text).find_map(|(at, line)| Some((at, language(line.trim())?)))
}

pub fn is_code(text: &str) -> bool {
    let (mut depth, mut follows_comma) = (0_usize, false);
    let shows_code = |line: &str| {
        // Within brackets and among commas, `Swap(0, 1),` is an item of a list.
        let is_item = depth > 0 && (follows_comma || line.ends_with([',', ']', '}']));
        if !line.starts_with(['#', '%', '/']) {
            let count = |marks: &[u8]| line.bytes().filter(|byte| marks.contains(byte)).count();
            depth = (depth + count(b"[{(")).saturating_sub(count(b"]})"));
            follows_comma = line.ends_with([',', '[']);
        }
        defines(line) || (!is_item || line.contains(';')) && is_statement(line)
    };
    lines(text).any(shows_code) || other_language(text, Line::FIRST).is_some()
}

/// Whether a line at the left margin and outside all brackets is a sentence or a title.
pub fn is_prose(line: &str) -> bool {
    let (line, first) = (line.trim_end(), word(line));
    let second = line[first.len()..].strip_prefix(' ').map_or("", word);
    let is_sentence: bool = first.starts_with(char::is_uppercase)
        && second.starts_with(char::is_lowercase)
        && line.matches('(').count() == line.matches(')').count();
    let is_words: bool = !line.contains(['(', ')', '=', '*', '<', '/', '"'])
        && (line.contains(' ') && !line.ends_with(',') || line.ends_with([':', '.']))
        && !is_in(first, words::KEYWORDS);
    let has_code = || found!(r"[\[\]{};\\]|\d[:,]\d|[^ ]\(.", line);
    line.starts_with(char::is_alphabetic) && (is_words || is_sentence) && !has_code()
}

pub fn dialect(text: &str) -> Dialect {
    let any = |is: fn(&str) -> bool| lines(text).any(is);
    let is_rust = |line: &str| is_rust_function(line) || found!("^(macro_rules!|let mut )", line);
    let is_python =
        |line: &str| found!(r#"^((if|for|while|class) [^{;?]*:[^{;?]*$|import numpy|""")"#, line);
    match () {
        () if any(|line| line.starts_with("endmodule")) => Dialect::Verilog,
        () if any(|line| line.starts_with("def ") && line.contains('(')) => Dialect::Python,
        () if any(|line| found!("^(func |package [^ ]*[^ ;.]$)", line)) => Dialect::Go,
        () if any(is_rust) => Dialect::Rust,
        () if !any(|line| line.ends_with([';', '{'])) && any(is_python) => Dialect::Python,
        () => Dialect::C,
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(ENDS).map(str::trim).filter(|line| !line.is_empty())
}

fn is_rust_function(line: &str) -> bool {
    line.contains("fn ") && found!(r"^((pub[^ ]*|const|unsafe|async|@[^ ]*) )*fn [^ ]*[(<]", line)
}

/// Whether a macro or a function begins here, or a block ends as only code's do.
fn defines(line: &str) -> bool {
    let after = line[word(line).len()..].trim_start();
    match word(line) {
        "" if line.starts_with('#') => found!(r"^#(\s*endif\b|define\b|\s*define\s+\w*\()", line),
        "def" | "func" | "function" => after[word(after).len()..].starts_with(['(', '[', '<']),
        "endmodule" | "macro_rules" => true,
        _ => is_rust_function(line),
    }
}

fn is_statement(line: &str) -> bool {
    let comments = ["//", " #", "/*"].into_iter().filter_map(|mark| line.find(mark));
    let line: &str = line[..comments.min().unwrap_or(line.len())].trim_end();
    let (first, has_element) = (word(line), || found!(r"[A-Za-z]\[\d[\]\d]", line));
    if !line.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        // `(v[0], v[1]) = ...` and `[v[0], v[1]] = ...`
        return line.starts_with(['(', '[']) && line.contains('=') && has_element();
    }
    let declares: bool = is_in(first, words::DECLARATION_LINES) && line.contains('=');
    (declares || first == "return") && line.contains(['[', '{'])
        || found!(r"^(for|while|if|switch)\b.*[(\[].*[:{;]$", line)
        // A block, a typed literal such as Go's `[]Pair{`, and what only Python does to a list.
        || line.ends_with(['{', '}', ';']) && (line.contains(") {") || line.contains("){"))
        || line.split_once("= ").is_some_and(|own| found!(r"^[\[\]&\d]*[A-Za-z_]\w*\{", own.1))
        || words::PYTHON_CALLS.iter().any(|python| line.contains(python))
        || line.contains(['=', ';']) && !names::has(first, names::LAYER) && has_element()
        || is_call(line)
}

/// Whether a line begins with a call on two things or more, as `net.order<0, 1>(v)` does.
fn is_call(line: &str) -> bool {
    let Some((callee, arguments)) = line.split_once('(') else { return false };
    let name = callee.split('<').next().unwrap_or(callee);
    let is_path = name.trim_end().chars().all(|c| c.is_alphanumeric() || "_.:!->".contains(c));
    let is_list = arguments.trim_start().starts_with(['(', '[', '{'])
        || is_in(name.trim_end(), "Layer layer List Seq")
        || name.trim_end().ends_with(':') && !callee.contains('<');
    let is_tight = !name.ends_with(' ') || line.ends_with(';') || names::is_comparator(name);
    let has_two = line.contains(',') || line.ends_with(';');
    let goes_on = arguments.contains(')') || line.ends_with(',');
    is_path && is_tight && has_two && goes_on && !is_list && !line.ends_with([':', '.'])
}
