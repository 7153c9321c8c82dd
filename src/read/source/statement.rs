//! Cuts tokens into statements. It knows the shapes that all the languages share, and leaves what
//! it does not know as a simple statement, which must then be understood or be harmless.

use Statement::{Block, Container, Guarded, If, Loop, Return, Simple, Switch};

use super::function::{self, Function};
use super::token::*;
use super::words;
use crate::read::tuning::{MAX_BARE_DEPTH, MAX_PLANS};

pub enum Statement<'a> {
    /// Statements that run once, in a scope of their own.
    Block(Tokens<'a>),
    /// Without an `else`, `otherwise` is empty.
    If { test: Tokens<'a>, then: Tokens<'a>, otherwise: Tokens<'a> },
    /// The body of a type or a namespace.
    Container { name: &'a str, is_struct: bool, body: Tokens<'a> },
    /// The `course` is what the `head` says.
    Loop { head: Tokens<'a>, course: Course<'a>, body: Tokens<'a> },
    /// A `switch` or a `match` whose body has [`arms`].
    Switch { head: Tokens<'a>, body: Tokens<'a> },
    /// Any other construct whose body may run or not: what it is, its head, and that body.
    Guarded(&'static str, Tokens<'a>, Tokens<'a>),
    /// What follows `return`.
    Return(Tokens<'a>),
    /// A definition, which does nothing where it stands.
    Function(Function<'a>),
    /// Without its semicolon. If it had none, it is the value of a block that it ends.
    Simple { tokens: Tokens<'a>, is_open: bool },
}

#[derive(Clone, Copy)]
pub enum Course<'a> {
    /// It `is_late` if it tests after each pass.
    While { start: Tokens<'a>, test: Tokens<'a>, step: Tokens<'a>, is_late: bool },
    /// It `takes_index` if the pattern gets the index first, as in Go.
    Each { pattern: Tokens<'a>, array: Tokens<'a>, takes_index: bool },
}

/// The label of an arm, unless it is the default, and its statements.
pub type Arm<'a> = (Option<Tokens<'a>>, Tokens<'a>);

fn repeated<'a>(keyword: &Token, head: Tokens<'a>, body: Tokens<'a>) -> Statement<'a> {
    let head: Tokens = unwrapped(head);
    let course: Course = match (cut(head, ";"), find(head, "in of : range")) {
        ((start, Some(rest)), _) => {
            let (test, step): (Tokens, Option<Tokens>) = cut(rest, ";");
            Course::While { start, test, step: step.unwrap_or(&[]), is_late: false }
        }
        (_, Some(at)) if keyword.is_any("for foreach") => {
            let is_javascript: bool = keyword.is("for") && keyword.dialect == C;
            let takes_index: bool = head[at].is("range") || head[at].is("in") && is_javascript;
            Course::Each { pattern: cut(&head[..at], ":=").0, array: &head[at + 1..], takes_index }
        }
        _ => {
            let test: Tokens = if keyword.is("repeat") { &[] } else { head };
            Course::While { start: &[], test, step: &[], is_late: keyword.is("do") }
        }
    };
    Loop { head, course, body }
}

/// The arms of a `switch` or a `match`, one for each label, and last the one that has none.
pub fn arms(mut body: Tokens) -> Vec<Arm> {
    let next = if is_dialect(body, Rust) { rust_arm } else { case };
    let mut arms: Vec<Arm> = Vec::new();
    for (labels, statements) in std::iter::from_fn(|| next(&mut body)).take(MAX_PLANS) {
        let each = labels.split(|mark| mark.is_any(", |"));
        for label in each.filter(|own| !own.is_empty() || labels.is_empty()).take(MAX_PLANS) {
            arms.push(((!label.is_empty() && !label[0].is("_")).then_some(label), statements));
        }
    }
    arms.sort_by_key(|arm| arm.0.is_none());
    arms
}

/// Passes the next `labels => statements`.
fn rust_arm<'a>(rest: &mut Tokens<'a>) -> Option<(Tokens<'a>, Tokens<'a>)> {
    let labels: Tokens = take(rest, find(rest, "=>")?);
    take(rest, 1);
    let length: usize = if starts(rest, "{") { extent(rest) } else { cut(rest, ",").0.len() };
    Some((labels, take(rest, length)))
}

/// Passes the next `case`, and gives its labels and statements. In C, it falls through to the others.
fn case<'a>(rest: &mut Tokens<'a>) -> Option<(Tokens<'a>, Tokens<'a>)> {
    *rest = cut(rest, "case default").1?;
    let own: Tokens = cut(rest, "case default").0;
    let labels: Tokens = cut(own, ": -> {").0;
    let falls: bool = is_at(own, labels.len(), ":") && is_dialect(own, C);
    let mut statements: Tokens = &(if falls { *rest } else { own })[labels.len()..];
    skip(&mut statements, ": ->");
    Some((labels, statements))
}

/// Passes the next statement.
pub fn next<'a>(rest: &mut Tokens<'a>, in_function: bool) -> Option<Statement<'a>> {
    nested(rest, in_function, 0)
}

/// The tokens of the next statement.
fn body<'a>(rest: &mut Tokens<'a>, depth: usize) -> Tokens<'a> {
    let start = *rest;
    if !skip(rest, ";") {
        nested(rest, true, depth + 1);
    }
    &start[..start.len() - rest.len()]
}

/// Passes a keyword, and gives what stands between it and its body.
fn head<'a>(rest: &mut Tokens<'a>) -> Tokens<'a> {
    if take(rest, 1)[0].is("if") {
        skip(rest, "constexpr");
    }
    if starts(rest, "(") && matches!(rest[0].dialect, C | Verilog) {
        return take_group(rest, "(");
    }
    // In Go, `range [][2]int{...} {` has two blocks.
    let is_value = |at: usize| rest[at].dialect == Go && is_at(rest, at + extent(&rest[at..]), "{");
    let length: Option<usize> = outer(rest).find(|&at| rest[at].is("{") && !is_value(at));
    take(rest, length.unwrap_or(usize::MAX))
}

fn nested<'a>(rest: &mut Tokens<'a>, in_function: bool, depth: usize) -> Option<Statement<'a>> {
    let is_conditional = pass_decorations(rest);
    let first = rest.first()?;
    Some(match texts(rest) {
        _ if depth > MAX_BARE_DEPTH => Simple { tokens: std::mem::take(rest), is_open: false },
        _ if is_conditional && in_function => Guarded("a `cfg` attribute", &[], body(rest, depth)),
        ["{", _] if !is_literal(rest) => Block(take_group(rest, "{")),
        ["unsafe" | "static" | "try" | "finally", "{"] => Block(after_keyword(rest)),
        ["var" | "const", "("] if first.dialect == Go => Block(after_keyword(rest)),
        ["if", _] => conditional(rest, depth),
        [word, next] if is_in(word, words::LOOPS) && next != "=" => {
            repeated(first, head(rest), body(rest, depth))
        }
        [word, next] if is_in(word, words::BRANCHES) && !is_in(next, "= . [") => {
            let head: Tokens = if skip(rest, "else") { &[] } else { head(rest) };
            let body: Tokens = body(rest, depth);
            let has_arms = |inner: Tokens| (1..MAX_PLANS).contains(&arms(inner).len());
            match last_group(body).filter(|own| first.is_any("switch match") && has_arms(own.2)) {
                Some((_, _, body)) => Switch { head, body },
                None => Guarded("a branch", head, body),
            }
        }
        ["do", _] => {
            take(rest, 1);
            let body = body(rest, depth);
            match if starts(rest, "while") { head(rest) } else { &[] } {
                [never] if never.is_any("0 false") && !has(body, "break") => Block(body),
                head => repeated(first, head, body),
            }
        }
        ["return", _] => Return(&take(rest, simple_length(rest))[1..]),
        _ => other(rest, in_function, depth),
    })
}

/// Passes a keyword and the group after it, and gives what that holds.
fn after_keyword<'a>(rest: &mut Tokens<'a>) -> Tokens<'a> {
    take(rest, 1);
    take_group(rest, "{ (")
}

/// `else if` is passed in a loop, so that a long chain is not a deep one.
fn conditional<'a>(rest: &mut Tokens<'a>, depth: usize) -> Statement<'a> {
    let (test, then): (Tokens, Tokens) = (head(rest), body(rest, depth));
    let (start, mut goes_on): (Tokens, bool) = (*rest, true);
    while goes_on && skip(rest, "else") {
        goes_on = starts(rest, "if");
        goes_on.then(|| head(rest));
        body(rest, depth);
    }
    If { test, then, otherwise: start.get(1..start.len() - rest.len()).unwrap_or(&[]) }
}

fn other<'a>(rest: &mut Tokens<'a>, in_function: bool, depth: usize) -> Statement<'a> {
    let length = simple_length(rest);
    if let Some((function, length)) = function::parse(rest, length, in_function) {
        take(rest, length);
        return Statement::Function(function);
    }
    let open: Option<usize> = find(&rest[..length], "{ =").filter(|&at| rest[at].is("{"));
    let header: Tokens = &rest[..open.unwrap_or(0)];
    if let Some(at) = find(header, words::CONTAINERS) {
        take(rest, header.len());
        let (body, is_struct): (Tokens, bool) = (take_group(rest, "{"), header[at].is("struct"));
        // Go has the name before `struct`, and a `typedef` after the body.
        let own: Tokens = &header[if at + 1 < header.len() { at + 1 } else { 1 }..];
        let [name]: [&str; 1] = texts(if header[0].is("typedef") { rest } else { own });
        Container { name, is_struct, body }
    } else if let Some(([_], "(", _)) = last_group(header) {
        // A macro from elsewhere that takes a block.
        Guarded("an unknown construct", take(rest, header.len()), body(rest, depth))
    } else {
        Simple { tokens: take(rest, length), is_open: !skip(rest, ";") }
    }
}

/// Passes semicolons, labels and attributes, and says whether one makes the statement conditional.
fn pass_decorations(rest: &mut Tokens) -> bool {
    let mut is_conditional = false;
    while let Some(first) = rest.first() {
        let group = |at: usize| at + extent(&rest[at..]);
        // `[unroll] for` and `[[nodiscard]] int`, but not the list `[[0, 1]]`.
        let is_attribute = |name: &str| {
            let is_list = || has(&rest[1..group(0).min(5)], ",");
            let is_named: bool = is_in(name, words::HINTS) || name == "[" && !is_list();
            first.dialect == C && is_named && begins(&rest[group(0)..], &[WORD])
        };
        let colon = || outer(rest).take(16).find(|&at| rest[at].is(":"));
        is_conditional |= texts(rest) == ["#", "[", "cfg"];
        let length = match texts(rest) {
            _ if first.is(";") || first.kind == Kind::Fence => 1,
            ["#", "["] => group(1),
            ["#", "!"] if rest.len() > 2 => group(2),
            ["@", _] if begins(rest, &["@", WORD, "("]) => group(2),
            ["@", _] if rest.len() > 1 => group(1),
            ["[", name] if is_attribute(name) => group(0),
            ["case", _] if first.dialect != Python => colon().map_or(1, |at| at + 1),
            _ if begins(rest, &[WORD, NUMBER, ":"]) => 3,
            [_, ":"] if first.is_word() && first.dialect == C => 2,
            _ => break,
        };
        take(rest, length);
    }
    is_conditional
}

/// Whether a brace holds data, as `{0, 1}` and `{{0, 1}, {2, 3}}` do.
fn is_literal(tokens: Tokens) -> bool {
    let first: Option<usize> = tokens.iter().take(7).position(|token| !token.is_any("{ [ ("));
    let is_item = |at: usize| matches!(tokens[at].kind, Kind::Number | Kind::Text);
    let is_data: bool = first.is_some_and(|at| is_item(at) && is_at(tokens, at + 1, ", :"));
    is_at(tokens, extent(tokens), "= <=") || is_data && !has_outer(inside(tokens), ";")
}

/// A simple statement ends at its semicolon, or where an operand follows a whole expression on a
/// new line or after a call. A definition ends with its block.
fn simple_length(tokens: Tokens) -> usize {
    let mut has_value = false;
    let ends_before = |&at: &usize| {
        let (token, Some(before)) = (&tokens[at], tokens[..at].last()) else { return false };
        has_value |= before.is_any("= <= return");
        let ends_block: bool = before.is("}") && !has_value && !token.is_any(", = <= . ) {");
        let is_end: bool = token.is(";") || token.kind == Kind::Fence;
        is_end || ends_block || begins_anew(&tokens[..at], token)
    };
    outer(tokens).find(ends_before).unwrap_or(tokens.len()).max(1)
}

/// Whether a token begins another statement, though no semicolon ends those before it.
fn begins_anew(before: Tokens, token: &Token) -> bool {
    let (Kind::Word | Kind::Number, C | Rust) = (token.kind, token.dialect) else { return false };
    let callee: Tokens = last_group(before).filter(|own| own.1 == "(").map_or(&[], |own| own.0);
    let is_keyword: bool = starts(callee, words::ATTRIBUTES) || starts(callee, "func return");
    let is_call: bool = matches!(callee, [name] if name.is_word()) && !is_keyword;
    let is_value: bool = before[before.len() - 1].ends_operand() && !ends(callee, "__attribute__");
    let is_whole: bool = token.starts_line && (is_value || ends(before, "++ --"));
    let may_begin: bool = token.starts_line && token.is_any("const final if for");
    (is_call || is_whole) && (may_begin || !token.is_any(words::CONTINUATIONS))
}
