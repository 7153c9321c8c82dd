//! Cuts tokens into statements. It knows the shapes that all the languages share, and leaves what
//! it does not know as a simple statement, which must then be understood or be harmless.

use super::function::{self, Function};
use super::token::{Dialect, Kind, Tokens, extent, find, inside, last_group, outer};

/// How deep statements without braces may lie in each other.
const MAX_NESTING: usize = 32;

pub enum Statement<'a> {
    Block(Tokens<'a>),
    If {
        condition: Tokens<'a>,
        then: Tokens<'a>,
        otherwise: Tokens<'a>,
    },
    /// A loop, a switch or the like, whose body runs some number of times.
    Guarded {
        what: &'static str,
        head: Tokens<'a>,
        body: Tokens<'a>,
    },
    Return(Tokens<'a>),
    Function(Function<'a>),
    /// Without its semicolon. If it had none, it is the value of a block that it ends.
    Simple {
        tokens: Tokens<'a>,
        is_open: bool,
    },
}

/// Passes the next statement.
pub fn next<'a>(rest: &mut Tokens<'a>, in_function: bool) -> Option<Statement<'a>> {
    nested(rest, in_function, 0)
}

fn take<'a>(rest: &mut Tokens<'a>, count: usize) -> Tokens<'a> {
    let (taken, left) = rest.split_at(count.min(rest.len()));
    *rest = left;
    taken
}

/// The tokens of the next statement.
fn body<'a>(rest: &mut Tokens<'a>, depth: usize) -> Tokens<'a> {
    let start = *rest;
    if rest.first().is_some_and(|first| first.is(";")) {
        return take(rest, 1);
    }
    nested(rest, true, depth + 1);
    &start[..start.len() - rest.len()]
}

/// What stands between a keyword and its body.
fn head<'a>(rest: &mut Tokens<'a>) -> Tokens<'a> {
    match rest.first() {
        Some(open) if open.is("(") && matches!(open.dialect, Dialect::C | Dialect::Verilog) => {
            inside(take(rest, extent(rest)))
        }
        // In Go, `range [][2]int{...} {` has two blocks.
        _ => {
            let is_body = |&at: &usize| {
                let next = rest.get(at + extent(&rest[at..]));
                rest[at].is("{")
                    && !(rest[at].dialect == Dialect::Go && next.is_some_and(|next| next.is("{")))
            };
            let length = outer(rest).find(is_body).unwrap_or(rest.len());
            take(rest, length)
        }
    }
}

fn nested<'a>(rest: &mut Tokens<'a>, in_function: bool, depth: usize) -> Option<Statement<'a>> {
    let is_conditional = pass_decorations(rest);
    let first = rest.first()?;
    let second = rest.get(1).map_or("", |second| second.text);
    let guarded = |what, head, rest: &mut Tokens<'a>| Statement::Guarded {
        what,
        head,
        body: body(rest, depth),
    };
    Some(match first.text {
        _ if depth > MAX_NESTING => {
            Statement::Simple { tokens: take(rest, usize::MAX), is_open: false }
        }
        _ if is_conditional && in_function => guarded("a `cfg` attribute", &[], rest),
        "{" if !is_literal(rest) => Statement::Block(inside(take(rest, extent(rest)))),
        "unsafe" | "static" | "try" | "finally" if second == "{" => {
            take(rest, 1);
            Statement::Block(inside(take(rest, extent(rest))))
        }
        "if" => conditional(rest, depth),
        "for" | "while" | "foreach" | "loop" | "repeat" if second != "=" => {
            take(rest, 1);
            guarded("a loop", head(rest), rest)
        }
        "switch" | "match" | "catch" | "except" | "with" | "else"
            if !matches!(second, "=" | "." | "[") =>
        {
            take(rest, 1);
            guarded("a branch", if first.is("else") { &[] } else { head(rest) }, rest)
        }
        "do" => {
            take(rest, 1);
            let body = body(rest, depth);
            let has_end = rest.first().is_some_and(|word| word.is("while"));
            take(rest, usize::from(has_end));
            match if has_end { head(rest) } else { &[] } {
                [never] if never.is_any("0 false") => Statement::Block(body),
                head => Statement::Guarded { what: "a loop", head, body },
            }
        }
        "return" => {
            let tokens = take(rest, simple_length(rest));
            Statement::Return(&tokens[1..])
        }
        _ => other(rest, in_function, depth),
    })
}

/// `else if` is passed in a loop, so that a long chain is not a deep one.
fn conditional<'a>(rest: &mut Tokens<'a>, depth: usize) -> Statement<'a> {
    let arm = |rest: &mut Tokens<'a>| {
        take(rest, 1 + usize::from(rest.get(1).is_some_and(|word| word.is("constexpr"))));
        (head(rest), body(rest, depth))
    };
    let (condition, then) = arm(rest);
    let start = *rest;
    while rest.first().is_some_and(|word| word.is("else")) {
        take(rest, 1);
        if !rest.first().is_some_and(|word| word.is("if")) {
            body(rest, depth);
            break;
        }
        arm(rest);
    }
    Statement::If {
        condition,
        then,
        otherwise: start.get(1..start.len() - rest.len()).unwrap_or(&[]),
    }
}

fn other<'a>(rest: &mut Tokens<'a>, in_function: bool, depth: usize) -> Statement<'a> {
    const CONTAINERS: &str = "class struct namespace impl mod trait interface union extern enum";
    let length = simple_length(rest);
    let start = &rest[..length];
    if let Some((function, length)) = function::parse(rest, length, in_function) {
        take(rest, length);
        return Statement::Function(function);
    }
    if let Some(open) = find(start, "{").filter(|&open| find(&start[..open], "=").is_none()) {
        let header = &start[..open];
        if outer(header).any(|at| header[at].is_any(CONTAINERS)) {
            take(rest, open);
            return Statement::Block(inside(take(rest, extent(rest))));
        }
        // A macro from elsewhere that takes a block.
        if matches!(last_group(header), Some(([_], "(", _))) {
            let head = take(rest, open);
            return Statement::Guarded {
                what: "an unknown construct",
                head,
                body: body(rest, depth),
            };
        }
    }
    let tokens = take(rest, length);
    let is_closed = rest.first().is_some_and(|end| end.is(";"));
    take(rest, usize::from(is_closed));
    Statement::Simple { tokens, is_open: !is_closed }
}

/// Passes semicolons, labels and attributes, and says whether one makes the statement conditional.
fn pass_decorations(rest: &mut Tokens) -> bool {
    let mut is_conditional = false;
    loop {
        let group = |at: usize| at + extent(&rest[at..]);
        let length = match **rest {
            [end, ..] if end.is(";") || end.kind == Kind::Fence => 1,
            [hash, open, ..] if hash.is("#") && open.is("[") => {
                is_conditional |= inside(&rest[1..]).first().is_some_and(|name| name.is("cfg"));
                group(1)
            }
            [hash, bang, _, ..] if hash.is("#") && bang.is("!") => group(2),
            [at, name, open, ..] if at.is("@") && name.is_word() && open.is("(") => group(2),
            [at, _, ..] if at.is("@") => group(1),
            [open, name, ..]
                if open.is("[")
                    && name.is_any("[ unroll loop branch flatten numthreads")
                    && rest
                        .get(group(0))
                        .is_some_and(|next| next.is_word() && open.dialect == Dialect::C)
                    && !inside(rest).iter().take(4).any(|token| token.is(",") && name.is("[")) =>
            {
                group(0)
            }
            [case, _, colon, ..]
                if case.is_word()
                    && colon.is(":")
                    && (case.is("case") || rest[1].kind == Kind::Number) =>
            {
                3
            }
            [label, colon, ..]
                if label.is_word() && colon.is(":") && label.dialect == Dialect::C =>
            {
                2
            }
            _ => return is_conditional,
        };
        take(rest, length);
    }
}

/// Whether a brace holds data, as `{0, 1}` and `{{0, 1}, {2, 3}}` do.
fn is_literal(tokens: Tokens) -> bool {
    if tokens.get(extent(tokens)).is_some_and(|next| next.is_any("= <=")) {
        return true;
    }
    let mut inner = tokens.iter().take(8).skip_while(|token| token.is_any("{ [ ("));
    let is_data = inner.next().is_some_and(|first| matches!(first.kind, Kind::Number | Kind::Text));
    is_data
        && inner.next().is_some_and(|mark| mark.is_any(", :"))
        && find(inside(tokens), ";").is_none()
}

/// A simple statement ends at its semicolon, or where an operand follows a whole expression on a
/// new line or after a call. A definition ends with its block.
fn simple_length(tokens: Tokens) -> usize {
    const GOES_ON: &str =
        "where const noexcept throws override final as and or if else for in is requires";
    const TYPES: &str = "typeof __typeof__ __typeof decltype __attribute__ __declspec layout pub";
    let mut has_value = false;
    let ends_before = |&at: &usize| {
        let (token, Some(before)) = (&tokens[at], tokens[..at].last()) else { return false };
        has_value |= before.is_any("= <= return");
        if token.is(";") || token.kind == Kind::Fence {
            return true;
        }
        if before.is("}") && !has_value && !token.is_any(", = <= . ) {") {
            return true;
        }
        let begins = matches!(token.kind, Kind::Word | Kind::Number);
        if token.dialect == Dialect::Verilog || !begins {
            return false;
        }
        let is_call = before.is(")")
            && at == before.span as usize + 2
            && tokens[0].is_word()
            && !tokens[0].is_any(TYPES)
            && !tokens[0].is_any("func return");
        let is_whole = before.ends_operand() || before.is_any("++ --");
        let goes_on =
            token.is_any(GOES_ON) && !(token.starts_line && token.is_any("const final if for"));
        let is_ended = matches!(token.dialect, Dialect::Python | Dialect::Go);
        !goes_on && !is_ended && (is_call || token.starts_line && is_whole)
    };
    outer(tokens).find(ends_before).unwrap_or(tokens.len()).max(1)
}
