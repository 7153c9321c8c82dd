//! The definition of a function, a method or a named closure, and the shape of a declaration.

use super::token::*;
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
    /// The ends of the whole definition.
    pub first: &'a Token<'a>,
    pub last: &'a Token<'a>,
}

impl<'a> Function<'a> {
    pub fn new(name: &'a Token<'a>, parameters: Tokens<'a>, body: Tokens<'a>) -> Self {
        let (first, last): (&Token, &Token) = (name, body.last().unwrap_or(name));
        Self { name, receiver: &[], generics: &[], parameters, captures: &[], body, first, last }
    }

    /// The same, where these are the tokens of the whole definition.
    pub fn spanning(self, all: Tokens<'a>) -> Self {
        Self { first: &all[0], last: &all[all.len() - 1], ..self }
    }

    /// Whether a closure takes a copy of a variable.
    pub fn copies(&self, name: &Token) -> bool {
        let own: Option<Tokens> = items(self.captures).into_iter().find(|own| ends(own, name.text));
        name.is_word() && own.map_or(starts(self.captures, "= move"), |own| own.len() == 1)
    }

    /// The length that it checks its array to have, as in `assert len(v) == 5`.
    pub fn expected_length(&self) -> Option<Width> {
        let start = &self.body[..self.body.len().min(64)];
        (0..start.len()).filter(|&at| start[at].is_any("len length size")).find_map(|at| {
            let mut after: Tokens = &start[at + 1..];
            take_group(&mut after, "(");
            let number: &Token = after.get(1).filter(|_| starts(after, "== != === !== ,"))?;
            Width::loose(number.number()?, number.line).filter(|own| own.channels <= MAX_CHANNELS)
        })
    }

    /// Whether it may be called with so many arguments.
    pub fn takes(&self, count: usize) -> bool {
        let parameters = items(self.parameters);
        let is_needed = |own: &&Tokens| !has_outer(own, "=") && texts(own) != ["void", ""];
        (parameters.iter().filter(is_needed).count()..=parameters.len()).contains(&count)
    }
}

/// The definition that `tokens` begin with, and its length. As a simple statement it would end
/// after `simple` tokens.
pub fn parse(tokens: Tokens, simple: usize, in_function: bool) -> Option<(Function, usize)> {
    let start = &tokens[..simple];
    let (head, mut rest) = tokens.split_at(find(start, "= := { def fn func function")?);
    let mut function: Function = if skip(&mut rest, "= :=") {
        let name: &Token = declared(head).filter(|_| !has_outer(head, "("))?;
        closure(take(&mut rest, simple - head.len() - 1), name)?
    } else if starts(rest, "{") {
        let (name, parameters) = c_header(head, in_function)?;
        let generics = find(start, "template").map_or(&[][..], |at| inside(&start[at + 1..]));
        Function { generics, ..Function::new(name, parameters, take_group(&mut rest, "{")) }
    } else {
        after_keyword(&mut rest)?
    };
    let (first, others) = cut(function.parameters, ",");
    if ends(cut(first, ":").0, "self cls") {
        (function.receiver, function.parameters) = (first, others.unwrap_or(&[]));
    }
    let length: usize = tokens.len() - rest.len();
    Some((function.spanning(&tokens[..length]), length))
}

/// Passes a definition that begins with a keyword such as `def`.
fn after_keyword<'a>(rest: &mut Tokens<'a>) -> Option<Function<'a>> {
    take(rest, 1);
    let receiver: Tokens = take_group(rest, "(");
    let name: &Token = rest.split_off_first().filter(|name| name.is_word())?;
    let is_module: bool = skip(rest, "#");
    let generics: Tokens = take_group(rest, if is_module { "(" } else { "< [" });
    let parameters: Tokens = take_group(rest, "(");
    let open: usize = outer(rest).take(MAX_TERMS).find(|&at| rest[at].is_any("{ ;"))?;
    take(rest, open);
    let body: Tokens = starts(rest, "{").then(|| take_group(rest, "{"))?;
    Some(Function { receiver, generics, ..Function::new(name, parameters, body) })
}

/// The name and the parameters in `static void order(int *a, int *b) const`.
fn c_header<'a>(header: Tokens<'a>, in_function: bool) -> Option<(&'a Token<'a>, Tokens<'a>)> {
    let plain = |name: &&Token| name.is_word() && !name.is_any(words::ATTRIBUTES);
    let named = |at: usize| match last_group(&header[..at]) {
        Some((before, "<", _)) => before.last().filter(plain),
        Some((before, "(", [])) => before.last().filter(|name| name.is("operator")),
        _ if at > 1 && header[at - 2].is("operator") => Some(&header[at - 1]),
        _ => header[..at].last().filter(plain),
    };
    let mut opens = outer(header).filter(|&at| header[at].is("("));
    let (at, name) = opens.find_map(|at| Some((at, named(at)?)))?;
    let is_type = |own: &Token| match own.kind {
        Kind::Word => !own.is_any("class new if else for while switch"),
        kind => kind == Kind::Text || own.is_any("* & && :: < > <= >= == != [ ( ~ . ,"),
    };
    let is_typed: bool = outer(&header[..at]).all(|at| is_type(&header[at]));
    let parameters = inside(&header[at..]);
    let is_call: bool = begins(parameters, &[NUMBER]) || at <= 1 && in_function;
    (is_typed && !is_call).then_some((name, parameters))
}

/// `|a, b| ...`, `[&](int a) {...}`, `(a, b) => ...` and their kin, under a name.
pub fn closure<'a>(tokens: Tokens<'a>, name: &'a Token<'a>) -> Option<Function<'a>> {
    let (parameters, body): (Tokens, Tokens) = closure_parts(tokens)?;
    let moves: Tokens = &tokens[..tokens[0].is("move").into()];
    let captures: Tokens = if tokens[0].is("[") { inside(tokens) } else { moves };
    Some(Function { captures, ..Function::new(name, parameters, body).spanning(tokens) })
}

fn closure_parts(tokens: Tokens) -> Option<(Tokens, Tokens)> {
    let block = |rest| last_group(rest).filter(|own| own.1 == "{").map(|own| own.2);
    let (first, rest) = tokens.split_first()?;
    let after = &tokens[extent(tokens)..];
    match first.text {
        "move" if rest.first()?.is("|") => closure_parts(rest),
        "||" => Some((&[], rest)),
        "|" => {
            let (parameters, body) = cut(rest, "|");
            Some((parameters, if body?.first()?.is("->") { block(body?)? } else { body? }))
        }
        "lambda" => Some((cut(rest, ":").0, cut(rest, ":").1?)),
        "function" | "func" => Some((inside(&rest[find(rest, "(")?..]), block(rest)?)),
        "[" if starts(after, "(") && first.dialect == C => Some((inside(after), block(after)?)),
        _ => {
            let parameters: Tokens = if first.is("(") { inside(tokens) } else { &tokens[..1] };
            let has_arrow: bool = begins(after, &["->", ANY, ANY]) && !after[2].is("[");
            let is_java: bool = has_arrow && has_outer(parameters, ",");
            let arrow: usize = outer(after).take(6).find(|&at| is_java || after[at].is("=>"))?;
            Some((parameters, &after[arrow + 1..]))
        }
    }
}

/// The name that a parameter or a variable is declared with.
pub fn declared<'a>(tokens: Tokens<'a>) -> Option<&'a Token<'a>> {
    let tokens = cut(tokens, "= :").0;
    if is_dialect(tokens, Go) {
        return tokens.iter().find(|token| !token.is_any("var const"));
    }
    // `int (&v)[4]`
    let name = outer(tokens).filter(|&at| tokens[at].is_word() || tokens[at].is("(")).last()?;
    tokens[name..name + extent(&tokens[name..])].iter().rfind(|token| token.is_word())
}

/// Whether what stands before `=` declares a variable: it has a keyword, or a type before its name.
pub fn is_declaration(target: Tokens) -> bool {
    let target @ [first, _, ..] = cut(target, ",").0 else { return false };
    let is_type = |at: usize| target[at].is_word() || target[at].is_any("* & && :: < [ ( . {");
    let name = outer(target).skip(1).filter(|&at| target[at].is_word()).last();
    let follows_type = name.is_some_and(|at| !target[at - 1].is_any(":: . ->"));
    let is_product = has_run(target, &["] )", "*"]);
    let is_typed = first.is_word() && follows_type && outer(target).all(is_type) && !is_product;
    first.is_any(words::DECLARATIONS)
        || first.dialect == C && is_typed && !first.is_any("new delete await yield")
}
