//! The definition of a function, a method or a named closure, and the shape of a declaration.

use super::token::{
    Dialect, Kind, Token, Tokens, cut, extent, find, inside, items, last_group, outer,
};
use super::words;
use crate::model::MAX_CHANNELS;
use crate::read::draft::Width;
use crate::read::tuning::MAX_TERMS;

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub name: &'a Token<'a>,
    /// Go's, or a first parameter `self`.
    pub receiver: Tokens<'a>,
    /// The parameters of a template or a module.
    pub generics: Tokens<'a>,
    pub parameters: Tokens<'a>,
    /// What stands between the brackets of a C++ closure, or Rust's `move`.
    pub captures: Tokens<'a>,
    pub body: Tokens<'a>,
    pub first: &'a Token<'a>,
    pub last: &'a Token<'a>,
}

impl<'a> Function<'a> {
    /// `all` are the tokens of the whole definition.
    pub fn new(
        name: &'a Token<'a>,
        parameters: Tokens<'a>,
        body: Tokens<'a>,
        all: Tokens<'a>,
    ) -> Self {
        let (first, last): (&Token, &Token) =
            (all.first().unwrap_or(name), all.last().unwrap_or(name));
        Self { name, receiver: &[], generics: &[], parameters, captures: &[], body, first, last }
    }

    /// Whether a closure takes a copy of a variable.
    pub fn copies(&self, name: &Token) -> bool {
        let own: Option<Tokens> = items(self.captures)
            .into_iter()
            .find(|own| own.last().is_some_and(|last| last.is(name.text)));
        name.is_word()
            && own.map_or(self.captures.first().is_some_and(|all| all.is_any("= move")), |own| {
                own.len() == 1
            })
    }

    /// The length that it checks its array to have, as in `assert len(v) == 5`.
    pub fn expected_length(&self) -> Option<Width> {
        let start = &self.body[..self.body.len().min(64)];
        (0..start.len()).filter(|&at| start[at].is_any("len length size")).find_map(|at| {
            let after: Tokens = start.get(at + 1..).filter(|after| !after.is_empty())?;
            let [mark, number, ..] =
                (if after[0].is("(") { &after[extent(after)..] } else { after })
            else {
                return None;
            };
            let width: Option<Width> = Width::loose(
                number.number().filter(|_| mark.is_any("== != === !== ,"))?,
                number.line,
            );
            width.filter(|own| own.channels <= MAX_CHANNELS)
        })
    }

    /// Whether it may be called with so many arguments.
    pub fn takes(&self, count: usize) -> bool {
        let parameters = items(self.parameters);
        let is_needed =
            |own: &&Tokens| find(own, "=").is_none() && !matches!(own, [void] if void.is("void"));
        (parameters.iter().filter(is_needed).count()..=parameters.len()).contains(&count)
    }
}

/// The definition that `tokens` begin with, and its length. As a simple statement it would end
/// after `simple` tokens.
pub fn parse(tokens: Tokens, simple: usize, in_function: bool) -> Option<(Function, usize)> {
    let start = &tokens[..simple];
    let stop = outer(start).find(|&at| start[at].is_any("= := { def fn func function"))?;
    let whole = |name, parameters, body, length: usize| {
        Function::new(name, parameters, body, &tokens[..length])
    };
    let (mut function, length) = match start[stop].text {
        "=" | ":=" => {
            let name: &Token =
                declared(&start[..stop]).filter(|_| find(&start[..stop], "(").is_none())?;
            (Function { first: &tokens[0], ..closure(&start[stop + 1..], name)? }, simple)
        }
        "{" => {
            let (name, parameters) = c_header(&start[..stop], in_function)?;
            let length = stop + extent(&tokens[stop..]);
            let generics = find(start, "template").map_or(&[][..], |at| inside(&start[at + 1..]));
            (
                Function { generics, ..whole(name, parameters, inside(&tokens[stop..]), length) },
                length,
            )
        }
        _ => {
            let mut at = stop + 1;
            let group = |at: &mut usize, opens: &str| match tokens.get(*at) {
                Some(open) if open.kind == Kind::Open && open.is_any(opens) => {
                    let group = inside(&tokens[*at..]);
                    *at += extent(&tokens[*at..]);
                    group
                }
                _ => &[],
            };
            let receiver = group(&mut at, "(");
            let name = tokens.get(at).filter(|name| name.is_word())?;
            at += 1;
            let is_module = tokens.get(at).is_some_and(|hash| hash.is("#"));
            at += usize::from(is_module);
            let generics = group(&mut at, if is_module { "(" } else { "< [" });
            let parameters = group(&mut at, "(");
            let after = &tokens[at..];
            let open = at + outer(after).take(MAX_TERMS).find(|&at| after[at].is_any("{ ;"))?;
            let length = open + extent(&tokens[open..]);
            let body = Some(inside(&tokens[open..])).filter(|_| tokens[open].is("{"))?;
            (Function { receiver, generics, ..whole(name, parameters, body, length) }, length)
        }
    };
    let (first, rest) = cut(function.parameters, ",");
    if cut(first, ":").0.last().is_some_and(|name| name.is_any("self cls")) {
        (function.receiver, function.parameters) = (first, rest.unwrap_or(&[]));
    }
    Some((function, length))
}

/// The name and the parameters in `static void order(int *a, int *b) const`.
fn c_header<'a>(header: Tokens<'a>, in_function: bool) -> Option<(&'a Token<'a>, Tokens<'a>)> {
    let named = |at: usize| {
        let name = match last_group(&header[..at]) {
            Some((before, "<", _)) => before,
            Some((before, "(", [])) => return before.last().filter(|name| name.is("operator")),
            _ if at > 1 && header[at - 2].is("operator") => return Some(&header[at - 1]),
            _ => &header[..at],
        };
        name.last().filter(|name| name.is_word() && !name.is_any(words::ATTRIBUTES))
    };
    let (at, name) =
        outer(header).filter(|&at| header[at].is("(")).find_map(|at| Some((at, named(at)?)))?;
    let parameters = inside(&header[at..]);
    let is_type = |at: usize| {
        header[at].is_any("* & && :: < > <= >= == != [ ( ~ . ,")
            || header[at].kind == Kind::Text
            || header[at].is_word() && !header[at].is_any("class new if else for while switch")
    };
    if !outer(&header[..at]).all(is_type) {
        return None;
    }
    let is_call = parameters.first().is_some_and(|first| first.kind == Kind::Number);
    ((at > 1 || !in_function) && !is_call).then_some((name, parameters))
}

/// `|a, b| ...`, `[&](int a) {...}`, `(a, b) => ...` and their kin, under a name.
pub fn closure<'a>(tokens: Tokens<'a>, name: &'a Token<'a>) -> Option<Function<'a>> {
    let (parameters, body): (Tokens, Tokens) = closure_parts(tokens)?;
    let captures: Tokens =
        if tokens[0].is("[") { inside(tokens) } else { &tokens[..tokens[0].is("move").into()] };
    Some(Function { captures, ..Function::new(name, parameters, body, tokens) })
}

fn closure_parts(tokens: Tokens) -> Option<(Tokens, Tokens)> {
    let block = |rest| match last_group(rest) {
        Some((_, "{", body)) => Some(body),
        _ => None,
    };
    let (first, rest) = tokens.split_first()?;
    let after = &tokens[extent(tokens)..];
    match first.text {
        "move" if rest.first()?.is("|") => closure_parts(rest),
        "||" => Some((&[], rest)),
        "|" => {
            let (parameters, body) = cut(rest, "|");
            let is_typed = body?.first()?.is("->");
            Some((parameters, if is_typed { block(body?)? } else { body? }))
        }
        "lambda" => Some((cut(rest, ":").0, cut(rest, ":").1?)),
        "function" | "func" => Some((inside(&rest[find(rest, "(")?..]), block(rest)?)),
        "[" if after.first()?.is("(") && first.dialect == Dialect::C => {
            Some((inside(after), block(after)?))
        }
        _ => {
            let arrow = outer(after).take(6).find(|&at| {
                after[at].is("=>")
                    || after[at].is("->")
                        && at == 0
                        && first.is("(")
                        && !after.get(2).is_none_or(|t| t.is("["))
                        && find(inside(tokens), ",").is_some()
            })?;
            Some((if first.is("(") { inside(tokens) } else { &tokens[..1] }, &after[arrow + 1..]))
        }
    }
}

/// The name that a parameter or a variable is declared with.
pub fn declared<'a>(tokens: Tokens<'a>) -> Option<&'a Token<'a>> {
    let tokens = cut(cut(tokens, "=").0, ":").0;
    if tokens.first()?.dialect == Dialect::Go {
        return tokens.iter().find(|token| !token.is_any("var const"));
    }
    // `int (&v)[4]`
    let name = outer(tokens).filter(|&at| tokens[at].is_word() || tokens[at].is("(")).last()?;
    match tokens[name].is_word() {
        true => Some(&tokens[name]),
        false => inside(&tokens[name..]).iter().rfind(|token| token.is_word()),
    }
}

/// Whether what stands before `=` declares a variable: it has a keyword, or a type before its name.
pub fn is_declaration(target: Tokens) -> bool {
    let target @ [first, _, ..] = cut(target, ",").0 else { return false };
    let is_type = |at: usize| target[at].is_word() || target[at].is_any("* & && :: < [ ( . {");
    let name = outer(target).skip(1).filter(|&at| target[at].is_word()).last();
    let follows_type = name.is_some_and(|at| !target[at - 1].is_any(":: . ->"));
    let is_product = target.windows(2).any(|two| two[0].is_any("] )") && two[1].is("*"));
    let is_typed = first.is_word() && follows_type && outer(target).all(is_type) && !is_product;
    first.is_any(words::DECLARATIONS)
        || first.dialect == Dialect::C && is_typed && !first.is_any("new delete await yield")
}
