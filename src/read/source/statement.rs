//! Cuts tokens into statements. It knows the shapes that all the languages share, and leaves what
//! it does not know as a simple statement, which must then be understood or be harmless.

use super::function::{self, Function};
use super::token::{Dialect, Kind, Token, Tokens, cut, extent, find, inside, last_group, outer};
use super::words;
use crate::read::tuning::{MAX_BARE_DEPTH, MAX_PLANS};

pub enum Statement<'a> {
    Block(Tokens<'a>),
    If {
        condition: Tokens<'a>,
        then: Tokens<'a>,
        otherwise: Tokens<'a>,
    },
    /// The body of a type or a namespace.
    Container {
        name: &'a str,
        is_struct: bool,
        body: Tokens<'a>,
    },
    Loop(Loop<'a>),
    Switch {
        head: Tokens<'a>,
        body: Tokens<'a>,
    },
    /// Any other construct whose body may run or not.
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

pub struct Loop<'a> {
    pub head: Tokens<'a>,
    pub course: Course<'a>,
    pub body: Tokens<'a>,
}

#[derive(Clone, Copy)]
pub enum Course<'a> {
    /// It `is_late` if it tests after each pass.
    While {
        start: Tokens<'a>,
        test: Tokens<'a>,
        step: Tokens<'a>,
        is_late: bool,
    },
    Each {
        pattern: Tokens<'a>,
        array: Tokens<'a>,
        takes_index: bool,
    },
}

impl<'a> Loop<'a> {
    fn statement(keyword: &Token, head: Tokens<'a>, body: Tokens<'a>) -> Statement<'a> {
        let head: Tokens = last_group(head)
            .filter(|own| own.0.is_empty() && own.1 == "(")
            .map_or(head, |own| own.2);
        let each: Option<usize> = outer(head)
            .find(|&at| head[at].is_any("in of : range"))
            .filter(|_| keyword.is_any("for foreach"));
        let course: Course = match (cut(head, ";"), each) {
            ((start, Some(rest)), _) => Course::While {
                start,
                test: cut(rest, ";").0,
                step: cut(rest, ";").1.unwrap_or(&[]),
                is_late: false,
            },
            (_, Some(at)) => {
                let takes_index: bool = head[at].is("range")
                    || head[at].is("in") && keyword.is("for") && keyword.dialect == Dialect::C;
                Course::Each {
                    pattern: cut(&head[..at], ":=").0,
                    array: &head[at + 1..],
                    takes_index,
                }
            }
            _ => Course::While {
                start: &[],
                test: if keyword.is("repeat") { &[] } else { head },
                step: &[],
                is_late: keyword.is("do"),
            },
        };
        Statement::Loop(Self { head, course, body })
    }
}

/// The arms of a `switch` or a `match`, one for each label, and last the one that has none.
pub fn arms(body: Tokens) -> Vec<(Option<Tokens>, Tokens)> {
    let is_rust: bool = body.first().is_some_and(|first| first.dialect == Dialect::Rust);
    let marks: Vec<usize> = outer(body)
        .filter(|&at| body[at].is_any(if is_rust { "=>" } else { "case default" }))
        .collect();
    let (mut arms, mut start): (Vec<(Option<Tokens>, Tokens)>, usize) = (Vec::new(), 0);
    for (index, &at) in marks.iter().enumerate().take(MAX_PLANS) {
        let (rest, next): (Tokens, usize) =
            (&body[at + 1..], marks.get(index + 1).map_or(body.len(), |&next| next) - at - 1);
        let (labels, statements): (Tokens, Tokens) = if is_rust {
            let length: usize = if rest.first().is_some_and(|open| open.is("{")) {
                extent(rest)
            } else {
                cut(rest, ",").0.len()
            };
            (&body[std::mem::replace(&mut start, at + 1 + length).min(at)..at], &rest[..length])
        } else {
            let end: usize =
                outer(&rest[..next]).find(|&at| rest[at].is_any(": -> {")).unwrap_or(next);
            let falls: bool =
                rest.get(end).is_some_and(|mark| mark.is(":") && mark.dialect == Dialect::C);
            (
                &rest[..end],
                &rest[next.min(end + usize::from(rest.get(end).is_some_and(|mark| !mark.is("{"))))
                    ..if falls { rest.len() } else { next }],
            )
        };
        let labels = labels
            .split(|mark| mark.is_any(", |"))
            .filter(|own| !own.is_empty() || labels.is_empty());
        arms.extend(
            labels
                .take(MAX_PLANS)
                .map(|own| (own.first().filter(|first| !first.is("_")).map(|_| own), statements)),
        );
    }
    arms.sort_by_key(|arm| arm.0.is_none());
    arms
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
        _ if depth > MAX_BARE_DEPTH => {
            Statement::Simple { tokens: take(rest, usize::MAX), is_open: false }
        }
        _ if is_conditional && in_function => guarded("a `cfg` attribute", &[], rest),
        "{" if !is_literal(rest) => Statement::Block(inside(take(rest, extent(rest)))),
        "unsafe" | "static" | "try" | "finally" if second == "{" => {
            take(rest, 1);
            Statement::Block(inside(take(rest, extent(rest))))
        }
        "if" => conditional(rest, depth),
        "var" | "const" if second == "(" && first.dialect == Dialect::Go => {
            take(rest, 1);
            Statement::Block(inside(take(rest, extent(rest))))
        }
        "for" | "while" | "foreach" | "loop" | "repeat" if second != "=" => {
            Loop::statement(&take(rest, 1)[0], head(rest), body(rest, depth))
        }
        "switch" | "match" | "catch" | "except" | "with" | "else"
            if !matches!(second, "=" | "." | "[") =>
        {
            take(rest, 1);
            let (head, body): (Tokens, Tokens) =
                (if first.is("else") { &[] } else { head(rest) }, body(rest, depth));
            match last_group(body).filter(|own| {
                first.is_any("switch match") && (1..MAX_PLANS).contains(&arms(own.2).len())
            }) {
                Some((_, _, body)) => Statement::Switch { head, body },
                None => Statement::Guarded { what: "a branch", head, body },
            }
        }
        "do" => {
            take(rest, 1);
            let body = body(rest, depth);
            let has_end = rest.first().is_some_and(|word| word.is("while"));
            take(rest, usize::from(has_end));
            match if has_end { head(rest) } else { &[] } {
                [never] if never.is_any("0 false") && !body.iter().any(|word| word.is("break")) => {
                    Statement::Block(body)
                }
                head => Loop::statement(first, head, body),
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
    let length = simple_length(rest);
    let start = &rest[..length];
    if let Some((function, length)) = function::parse(rest, length, in_function) {
        take(rest, length);
        return Statement::Function(function);
    }
    if let Some(open) = find(start, "{").filter(|&open| find(&start[..open], "=").is_none()) {
        let header = &start[..open];
        if let Some(at) = outer(header).find(|&at| header[at].is_any(words::CONTAINERS)) {
            take(rest, open);
            let body: Tokens = inside(take(rest, extent(rest)));
            // Go has the name before `struct`, and a `typedef` after the body.
            let name: Option<&Token> = if header[0].is("typedef") {
                rest.first()
            } else {
                header.get(at + 1).or(header.get(1))
            };
            return Statement::Container {
                name: name.map_or("", |name| name.text),
                is_struct: header[at].is("struct"),
                body,
            };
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
            [case, ..] if case.is("case") && case.dialect != Dialect::Python => {
                outer(rest).take(16).find(|&at| rest[at].is(":")).map_or(1, |at| at + 1)
            }
            [word, number, colon, ..]
                if word.is_word() && number.kind == Kind::Number && colon.is(":") =>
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
            && !tokens[0].is_any(words::ATTRIBUTES)
            && !tokens[0].is_any("func return");
        let is_attribute: bool = before.is(")")
            && at
                .checked_sub(before.span as usize + 2)
                .is_some_and(|own| tokens[own].is("__attribute__"));
        let is_whole = before.ends_operand() && !is_attribute || before.is_any("++ --");
        let goes_on = token.is_any(words::CONTINUATIONS)
            && !(token.starts_line && token.is_any("const final if for"));
        let is_ended = matches!(token.dialect, Dialect::Python | Dialect::Go);
        !goes_on && !is_ended && (is_call || token.starts_line && is_whole)
    };
    outer(tokens).find(ends_before).unwrap_or(tokens.len()).max(1)
}
