//! Tells source code from data, and one language from another, by the shapes of lines.
//!
//! A wrong answer costs a refusal and no more: each reader refuses the other's comparators.

use super::token::{Dialect, is_in};
use super::words;
use crate::read::line::{ENDS, Line};
use crate::read::names;

/// A line that shows a language which is not read, and that language.
pub fn other_language(text: &str, start: Line) -> Option<(Line, &'static str)> {
    let is_ended: bool = text.contains("end")
        && !text.contains("endmodule")
        && text.lines().any(|line| line == "end");
    start.split(text).find_map(|(at, line)| {
        let line: &str = line.trim();
        let shows = |own: &&(&str, &str, &str)| {
            line.as_bytes().first() == own.1.as_bytes().first()
                && line.starts_with(own.1)
                && line.contains(own.2)
        };
        let defines: bool =
            is_ended && is_in(word(line), "function def") && !line.ends_with([':', '{']);
        Some((
            at,
            words::OTHER_LANGUAGES
                .iter()
                .find(shows)
                .map(|own| own.0)
                .or(defines.then_some(words::ENDED_LANGUAGES))?,
        ))
    })
}

pub fn is_code(text: &str) -> bool {
    let (mut depth, mut follows_comma) = (0_usize, false);
    other_language(text, Line::FIRST).is_some()
        || lines(text).any(|line| {
            // Within brackets and among commas, `Swap(0, 1),` is an item of a list.
            let is_item = depth > 0 && (follows_comma || line.ends_with([',', ']', '}']));
            if !line.starts_with(['#', '%', '/']) {
                let count = |marks: &[u8]| line.bytes().filter(|byte| marks.contains(byte)).count();
                depth = (depth + count(b"[{(")).saturating_sub(count(b"]})"));
                follows_comma = line.ends_with([',', '[']);
            }
            is_directive(line)
                || defines(line)
                || (!is_item || line.contains(';')) && is_statement(line)
        })
}

/// Whether a line at the left margin and outside all brackets is a sentence or a title.
pub fn is_prose(line: &str) -> bool {
    let (line, first) = (line.trim_end(), word(line));
    let has_three = |is: fn(&[u8]) -> bool| line.as_bytes().windows(3).any(is);
    let has_pair = has_three(|three| matches!(three, [b'0'..=b'9', b':' | b',', b'0'..=b'9']));
    let has_call = has_three(|three| three[1] == b'(' && three[0] != b' ');
    let second = line[first.len()..].strip_prefix(' ').map_or("", word);
    let is_sentence =
        first.starts_with(char::is_uppercase) && second.starts_with(char::is_lowercase);
    let is_words = !line.contains(['(', ')', '=', '*', '<', '/', '"'])
        && !line.ends_with(',')
        && (line.contains(' ') || line.ends_with([':', '.']))
        && !is_in(first, words::KEYWORDS);
    line.starts_with(char::is_alphabetic)
        && !(has_pair || has_call || line.contains(['[', ']', '{', '}', ';', '\\']))
        && (is_words || is_sentence && line.matches('(').count() == line.matches(')').count())
}

pub fn dialect(text: &str) -> Dialect {
    let begins = |line: &str, words: &[&str]| words.iter().any(|word| line.starts_with(word));
    let any = |is: &dyn Fn(&str) -> bool| lines(text).any(is);
    let is_header = |line: &str| {
        begins(line, &["if ", "for ", "while ", "class "])
            && line.contains(':')
            && !line.contains(['{', ';', '?'])
    };
    if any(&|line| line.starts_with("endmodule")) {
        Dialect::Verilog
    } else if any(&|line| line.starts_with("def ") && line.contains('(')) {
        Dialect::Python
    } else if any(&|line| {
        line.starts_with("func ")
            || line.starts_with("package ")
                && line.split(' ').count() == 2
                && !line.ends_with([';', '.'])
    }) {
        Dialect::Go
    } else if any(&|line| is_rust_function(line) || begins(line, &["macro_rules!", "let mut "])) {
        Dialect::Rust
    } else if any(&|line| is_header(line) || begins(line, &["import numpy", "\"\"\""]))
        && !any(&|line| line.ends_with([';', '{']))
    {
        Dialect::Python
    } else {
        Dialect::C
    }
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(ENDS).map(str::trim).filter(|line| !line.is_empty())
}

fn word(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len())]
}

fn is_directive(line: &str) -> bool {
    let Some(rest) = line.strip_prefix('#') else { return false };
    let name = word(rest.trim_start());
    let is_tight = !rest.starts_with(' ');
    let defines_call = || {
        let rest = rest.trim_start()[name.len()..].trim_start();
        rest[word(rest).len()..].starts_with('(')
    };
    name == "endif" || name == "define" && (is_tight || defines_call())
}

fn is_rust_function(line: &str) -> bool {
    let mut words = line.split(' ').skip_while(|word| {
        word.starts_with("pub")
            || ["const", "unsafe", "async"].contains(word)
            || word.starts_with('@')
    });
    words.next() == Some("fn") && words.next().is_some_and(|name| name.contains(['(', '<']))
}

/// Whether a function or a block begins here.
fn defines(line: &str) -> bool {
    let after = line[word(line).len()..].trim_start();
    match word(line) {
        "def" | "func" | "function" => after[word(after).len()..].starts_with(['(', '[', '<']),
        "endmodule" | "macro_rules" => true,
        _ => is_rust_function(line),
    }
}

fn is_statement(line: &str) -> bool {
    let line = line.split("//").next().unwrap_or(line).split(" #").next().unwrap_or(line);
    let line = line.split("/*").next().unwrap_or(line).trim_end();
    let first = word(line);
    if !line.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_') {
        // `(v[0], v[1]) = ...` and `[v[0], v[1]] = ...`
        return line.starts_with(['(', '[']) && has_element(line) && line.contains('=');
    }
    let is_declaration = is_in(first, words::DECLARATION_LINES)
        && line.contains(['[', '{'])
        && (line.contains('=') || first == "return");
    let opens_block = line.contains(") {") || line.contains("){");
    let is_control = ["for", "while", "if", "switch"].contains(&first)
        && line.contains(['(', '['])
        && line.ends_with([':', '{', ';']);
    // Go's `Net{` and `[]Pair{`.
    let has_type = line.split_once("= ").is_some_and(|(_, value)| {
        let value = value.trim_start_matches(|c: char| "[]&".contains(c) || c.is_ascii_digit());
        !word(value).is_empty() && value[word(value).len()..].starts_with('{')
    });
    is_declaration
        || has_type
        || words::PYTHON_CALLS.iter().any(|python| line.contains(python))
        || opens_block && line.ends_with(['{', '}', ';'])
        || is_control
        || has_element(line) && line.contains(['=', ';']) && !names::has(first, names::LAYER)
        || is_call(line)
}

/// Whether a line has something like `v[3]`.
fn has_element(line: &str) -> bool {
    line.as_bytes().windows(4).any(|four| {
        matches!(four, [name, b'[', b'0'..=b'9', b']' | b'0'..=b'9'] if name.is_ascii_alphabetic())
    })
}

/// Whether a line begins with a call on two things or more, as `net.order<0, 1>(v)` does.
fn is_call(line: &str) -> bool {
    let Some((callee, arguments)) = line.split_once('(') else { return false };
    let name = callee.split('<').next().unwrap_or(callee);
    let is_path = name.trim_end().chars().all(|c| c.is_alphanumeric() || "_.:!->".contains(c));
    let is_list = arguments.trim_start().starts_with(['(', '[', '{'])
        || name.trim_end().ends_with(':') && !callee.contains('<');
    let is_tight = !name.ends_with(' ') || line.ends_with(';') || names::is_comparator(name);
    let has_two = line.contains(',') || line.ends_with(';');
    let goes_on = arguments.contains(')') || line.ends_with(',');
    is_path
        && is_tight
        && has_two
        && goes_on
        && !is_list
        && !line.ends_with([':', '.'])
        && !matches!(name.trim_end(), "Layer" | "layer" | "List" | "Seq")
}
