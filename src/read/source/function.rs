//! The definition of a function, a method or a named closure, and the shape of a declaration.

use super::token::{
    Dialect, Kind, Token, Tokens, cut, extent, find, inside, items, last_group, outer,
};
use crate::model::MAX_CHANNELS;
use crate::read::draft::Width;

#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub name: &'a Token<'a>,
    /// Go's, or a first parameter `self`.
    pub receiver: Tokens<'a>,
    /// The parameters of a template or a module.
    pub generics: Tokens<'a>,
    pub parameters: Tokens<'a>,
    pub body: Tokens<'a>,
    pub first: &'a Token<'a>,
    pub last: &'a Token<'a>,
}

impl Function<'_> {
    /// The length that it checks its array to have, as in `assert len(v) == 5`.
    pub fn expected_length(&self) -> Option<Width> {
        let start = &self.body[..self.body.len().min(64)];
        start.iter().enumerate().filter(|(_, word)| word.is_any("len length size")).find_map(
            |(at, _)| {
                let after = start.get(at + 1..).filter(|after| !after.is_empty())?;
                let after = if after[0].is("(") { &after[extent(after)..] } else { after };
                let [mark, number, ..] = after else { return None };
                let channels = number.number().filter(|_| mark.is_any("== != === !== ,"))? as usize;
                Some(Width { channels, line: number.line, is_firm: false })
                    .filter(|_| channels <= MAX_CHANNELS)
            },
        )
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
        let (first, last) = (&tokens[0], &tokens[length - 1]);
        Function { name, receiver: &[], generics: &[], parameters, body, first, last }
    };
    let (mut function, length) = match start[stop].text {
        "=" | ":=" => {
            let (parameters, body) = closure(&start[stop + 1..])?;
            (whole(declared(&start[..stop])?, parameters, body, simple), simple)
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
            let open = at + outer(after).take(200).find(|&at| after[at].is_any("{ ;"))?;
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
    const OTHERS: &str = "__attribute__ __declspec decltype noexcept layout requires operator";
    let named = |at: usize| {
        let name = match last_group(&header[..at]) {
            Some((before, "<", _)) => before,
            Some((before, "(", [])) => return before.last().filter(|name| name.is("operator")),
            _ => &header[..at],
        };
        name.last().filter(|name| name.is_word() && !name.is_any(OTHERS))
    };
    let (at, name) =
        outer(header).filter(|&at| header[at].is("(")).find_map(|at| Some((at, named(at)?)))?;
    let parameters = inside(&header[at..]);
    let is_type = |at: usize| {
        header[at].is_any("* & && :: < [ ( ~ . ,")
            || header[at].kind == Kind::Text
            || header[at].is_word() && !header[at].is_any("class new if else for while switch")
    };
    if !outer(&header[..at]).all(is_type) {
        return None;
    }
    let is_call = parameters.first().is_some_and(|first| first.kind == Kind::Number);
    ((at > 1 || !in_function) && !is_call).then_some((name, parameters))
}

/// The parameters and the body of `|a, b| ...`, `[&](int a) {...}`, `(a, b) => ...` and their kin.
fn closure(tokens: Tokens) -> Option<(Tokens, Tokens)> {
    let block = |rest| match last_group(rest) {
        Some((_, "{", body)) => Some(body),
        _ => None,
    };
    let (first, rest) = tokens.split_first()?;
    let after = &tokens[extent(tokens)..];
    match first.text {
        "move" if rest.first()?.is("|") => closure(rest),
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
    first.is_any("let var const auto wire reg logic input output parameter localparam")
        || first.dialect == Dialect::C && is_typed && !first.is_any("new delete await yield")
}

/// Whether a parameter or a variable is another name for what it is given.
pub fn is_reference(declaration: Tokens) -> bool {
    let declaration = cut(declaration, "=").0;
    match declaration.first().map(|first| first.dialect) {
        Some(Dialect::Verilog) => true,
        Some(Dialect::C) => {
            let (name, kind) = cut(declaration, ":");
            let words = &name[..name.len().saturating_sub(1)];
            kind.is_none() && words.iter().any(|token| token.is_any("& && inout out ref"))
        }
        _ => false,
    }
}

/// Whether a parameter is a copy of a whole array, so that the caller's stays as it is.
pub fn is_copy(declaration: Tokens, is_shader: bool) -> bool {
    let has = |list| outer(declaration).any(|at| declaration[at].is_any(list));
    let is_sized = find(declaration, "[").is_some_and(|at| !inside(&declaration[at..]).is_empty());
    match declaration.first().map(|first| first.dialect) {
        Some(Dialect::Go | Dialect::Rust) => (is_sized || has("array")) && !has("* &"),
        Some(Dialect::C) => {
            (has("vector array") && has("<") || is_shader && is_sized) && !has("* & && inout out")
        }
        _ => false,
    }
}

/// The expression for an array's length in its declaration: in `v[4]`, `[T; 4]` or `array<T, 4>`.
pub fn length(declaration: Tokens) -> Option<Tokens> {
    let declaration = cut(declaration, "=").0;
    let mut brackets = outer(declaration).filter(|&at| declaration[at].is("["));
    let is_verilog = declaration.first()?.dialect == Dialect::Verilog;
    if let Some(at) = if is_verilog { brackets.last() } else { brackets.next() } {
        let (whole, after) = cut(inside(&declaration[at..]), ";");
        return Some(cut(after.unwrap_or(whole), "static").1.or(after).unwrap_or(whole));
    }
    let at = declaration
        .windows(2)
        .position(|two| two[0].is_any("array span") && two[1].kind == Kind::Open)?;
    items(inside(&declaration[at + 1..])).get(1).copied()
}
