//! The little that is read of a declaration's type: whether it shares or copies, and its length.

use super::function::declared;
use super::program::Program;
use super::token::{Dialect, Token, Tokens, cut, find, inside, items, outer};
use super::words;

/// A declaration without its value, and what the aliases in it stand for.
fn spelled<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> Vec<Tokens<'a>> {
    let mut all: Vec<Tokens> = vec![cut(declaration, "=").0];
    for at in 0..3 {
        let aliases = all
            .get(at)
            .into_iter()
            .flat_map(|own| own.iter().filter_map(|word| program.aliases.get(word.text)));
        all.extend(Vec::from_iter(aliases.take(2).copied()));
    }
    all
}

fn has<'a>(
    declaration: Tokens<'a>,
    program: &Program<'a>,
    is: impl Fn(Tokens, usize) -> bool,
) -> bool {
    spelled(declaration, program).into_iter().any(|own| outer(own).any(|at| is(own, at)))
}

/// Each parameter, with the one whose type it has: in Verilog, that may be an earlier one.
pub fn typed(parameters: Tokens) -> Vec<(Tokens, Tokens)> {
    let mut kind: Tokens = &[];
    let typed = items(parameters).into_iter().map(|own| {
        let is_bare: bool = matches!(own, [name] if name.dialect == Dialect::Verilog);
        kind = if is_bare && kind.len() > 1 { kind } else { own };
        (own, kind)
    });
    typed.collect()
}

/// Whether a parameter or a variable is another name for what it is given.
pub fn is_reference<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> bool {
    let refers = |own: Tokens, at: usize| {
        own[at].is_any(words::REFERENCES) && (at + 1 < own.len() || !own[at].is_word())
            || own[at].is("(") && own[at + 1].is("&")
    };
    match declaration.first().map(|first| first.dialect) {
        Some(Dialect::Verilog) => {
            !declaration.iter().any(|word| word.is_any("wire reg parameter localparam"))
                || declaration[0].is_any("input output")
        }
        Some(Dialect::C) => has(cut(declaration, ":").0, program, refers),
        _ => false,
    }
}

pub fn is_pointer<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> bool {
    has(declaration, program, |own, at| {
        own[at].is_any("* ptr") || own[at].is("&") && own[at].dialect != Dialect::C
    })
}

/// Whether it is of an array that is a value, or of a pointer to one.
pub fn is_container<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> bool {
    has(declaration, program, |own, at| match own[at].dialect {
        Dialect::Python | Dialect::Verilog => false,
        _ if own[at].is_any(words::VALUE_ARRAYS) => {
            own.get(at + 1).is_some_and(|open| open.is("<"))
        }
        Dialect::C => program.is_shader && own[at].is("["),
        Dialect::Rust => {
            own[at].is("[") && find(inside(&own[at..]), ";").is_some()
                || own[at].is("<") && own[at..].iter().any(|word| word.is("array"))
        }
        Dialect::Go => {
            own[at].is("[") && !inside(&own[at..]).is_empty() && find(own, "[") == Some(at)
        }
    })
}

/// Whether it is of a record or a shader's vector, which holds its fields itself.
pub fn is_record<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> bool {
    let is_named: bool = has(declaration, program, |own, at| {
        program.records.contains(own[at].text) || words::is_vector(own[at].text)
    });
    is_named && !is_pointer(declaration, program) && find(declaration, "[").is_none()
}

/// The fields of a record that these statements may write to.
pub fn written_fields<'a>(
    declaration: Tokens<'a>,
    body: Tokens<'a>,
    program: &Program<'a>,
) -> Vec<&'a Token<'a>> {
    let Some(name) = declared(declaration).filter(|_| is_record(declaration, program)) else {
        return Vec::new();
    };
    let writes =
        |four: &&[Token]| four[0].is(name.text) && four[1].is(".") && four[3].is_any("= [ ,");
    body.windows(4).filter(writes).map(|four| &four[2]).collect()
}

/// Whether only a type that the file does not explain can make a parameter share its elements.
pub fn is_opaque<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> bool {
    let shares: bool =
        has(declaration, program, |own, at| own[at].is_any("* & && [ ( span inout out"));
    declaration.len() > 1
        && declaration[0].dialect == Dialect::C
        && find(declaration, ":").is_none()
        && !shares
}

/// The words of the elements' type, unless it is a template's parameter or not written.
pub fn name<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> Vec<&'a str> {
    let own: Option<&str> =
        declared(declaration).map(|name| name.text).filter(|name| words::bits(name).is_none());
    let all: Vec<&str> = spelled(declaration, program)
        .into_iter()
        .flatten()
        .filter(|word| word.is_word())
        .map(|word| word.text)
        .collect();
    let numbers: Vec<&str> =
        all.iter().copied().filter(|word| words::bits(word).is_some()).collect();
    let is_type = |word: &&str| Some(*word) != own && !super::token::is_in(word, words::QUALIFIERS);
    let named: Option<&str> = all
        .iter()
        .copied()
        .filter(|_| !all.contains(&"typename"))
        .rfind(is_type)
        .filter(|word| word.len() > 1 && !program.generics.contains(word));
    if numbers.is_empty() { Vec::from_iter(named) } else { numbers }
}

/// The expression for an array's length: in `v[4]`, `[T; 4]` or `array<T, 4>`.
pub fn length<'a>(declaration: Tokens<'a>, program: &Program<'a>) -> Option<Tokens<'a>> {
    spelled(declaration, program).into_iter().find_map(|own| {
        let is_verilog: bool = own.first()?.dialect == Dialect::Verilog;
        if let Some(at) = outer(own).find(|&at| {
            own[at].is("[") && (!is_verilog || at + own[at].span as usize + 1 == own.len())
        }) {
            let (whole, after): (Tokens, Option<Tokens>) = cut(inside(&own[at..]), ";");
            return Some(cut(whole, "static").1.or(after).unwrap_or(whole))
                .filter(|_| own[0].dialect != Dialect::Python);
        }
        let at: usize =
            own.windows(2).position(|two| two[0].is_any("array span") && two[1].is("<"))?;
        items(inside(&own[at + 1..])).get(1).copied()
    })
}
