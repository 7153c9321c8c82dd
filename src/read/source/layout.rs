//! Gives every language C's braces and semicolons, and matches the brackets.

use super::token::*;
use super::words;
use crate::read::tuning::MAX_TERMS;
use crate::read::{Result, line};

pub fn braced(tokens: Vec<Token>) -> Vec<Token> {
    match tokens.first().map(|first| first.dialect) {
        Some(Python) => python(&tokens),
        Some(Go) => go(&tokens),
        Some(Verilog) => verilog(&tokens),
        _ => tokens,
    }
}

fn python<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut braced: Vec<Token> = Vec::new();
    // The indentation of each header whose block is open, and of the one that awaits its colon.
    let (mut blocks, mut header, mut depth) = (Vec::new(), None, 0_usize);
    let end_line = |braced: &mut Vec<Token<'a>>, blocks: &mut Vec<u32>, indent: u32| {
        let Some(&last) = braced.last() else { return };
        braced.push(last.with(";"));
        while blocks.pop_if(|own| *own >= indent).is_some() {
            braced.push(last.with("}"));
        }
    };
    for token in tokens {
        if token.starts_line && depth == 0 {
            end_line(&mut braced, &mut blocks, token.span);
            header = token.is_any(words::PYTHON_BLOCKS).then_some(token.span);
        }
        depth = depth.saturating_add_signed(line::nesting(token.text));
        match token.text {
            ":" if depth == 0 && header.is_some() => {
                blocks.extend(header.take());
                braced.push(token.with("{"));
            }
            "elif" => braced.extend([token.with("else"), token.with("if")]),
            _ => braced.push(*token),
        }
    }
    end_line(&mut braced, &mut blocks, 0);
    braced
}

fn go<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut braced: Vec<Token> = tokens[..1].to_vec();
    for (last, token) in tokens.iter().zip(&tokens[1..]) {
        let is_whole: bool = last.kind != Kind::Mark || last.is_any(") ] } ++ --");
        let is_ended: bool = token.starts_line && is_whole && !token.is_any(") ] }");
        braced.extend(is_ended.then(|| last.with(";")).into_iter().chain([*token]));
    }
    braced
}

/// A module becomes a function.
fn verilog<'a>(mut rest: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut braced, mut in_header) = (Vec::new(), false);
    while let Some(token) = rest.split_off_first() {
        in_header |= token.is("module");
        match token.text {
            "module" => braced.push(token.with("def")),
            ";" if std::mem::take(&mut in_header) => braced.push(token.with("{")),
            "begin" | "end" | "endmodule" | "endcase" | "endfunction" | "endtask" => {
                braced.push(token.with(if token.is("begin") { "{" } else { "}" }));
                // The block's name.
                rest = if starts(rest, ":") { rest.get(2..).unwrap_or(&[]) } else { rest };
            }
            "case" | "casez" | "casex" | "function" | "task" => {
                braced.extend([token.with("with"), token.with("{")]);
            }
            "generate" | "endgenerate" | "assign" | "always" | "always_ff" | "always_comb" => {}
            _ => braced.push(*token),
        }
    }
    braced
}

/// A bracket that closes nothing stays a mark, as in prose. One that is not closed is an error,
/// since the file may have been cut.
pub fn match_brackets(tokens: &mut [Token]) -> Result<()> {
    let mut open: Vec<usize> = Vec::new();
    for at in 0..tokens.len() {
        let last: &str = open.last().map_or("", |&start| tokens[start].text);
        match (last, tokens[at].text) {
            (_, "(" | "[" | "{") => open.push(at),
            ("(", ")") | ("[", "]") | ("{", "}") => pair(tokens, open.remove(open.len() - 1), at),
            ("(" | "[" | "{", ")" | "]" | "}") => break,
            _ => {}
        }
    }
    if let Some(&start) = open.last() {
        bail!(tokens[start].line, "the `{}` here is not closed", tokens[start].text);
    }
    // From the end, so that inner templates are groups by the time that the outer ones are met.
    for at in (1..tokens.len()).rev() {
        if let Some(end) = template_end(tokens, at) {
            pair(tokens, at, end);
        }
    }
    Ok(())
}

fn pair(tokens: &mut [Token], start: usize, end: usize) {
    (tokens[start].kind, tokens[end].kind) = (Kind::Open, Kind::Close);
    (tokens[start].span, tokens[end].span) = ((end - start) as u32, (end - start) as u32);
}

/// The `>` of `order<0, 1>(v)` or `array<int, 4> v`, unless the `<` compares.
fn template_end(tokens: &[Token], start: usize) -> Option<usize> {
    let before: &Token = Some(&tokens[start - 1]).filter(|_| tokens[start].is("<"))?;
    let declares: bool =
        before.is_any("template impl") || ends(&tokens[..start - 1], "fn struct function");
    let is_named: bool =
        matches!(before.dialect, C | Rust) && (before.is_word() || before.is("::"));
    let belongs = |token: &Token| match token.kind {
        Kind::Word | Kind::Number => true,
        Kind::Open => token.is_any("< [") || token.is("(") && (declares || before.is("function")),
        Kind::Mark => token.is_any(", :: * &") || declares && !token.is_any("; < >"),
        _ => false,
    };
    let rest: Tokens = is_named.then(|| &tokens[start + 1..])?;
    let end: usize = outer(rest).take(MAX_TERMS).find(|&at| !belongs(&rest[at]))?;
    let closes: bool = rest[end].kind == Kind::Mark && rest[end].is(">");
    let follows =
        |next: &Token| declares || next.is_word() || next.is_any("( { :: & && * > , ) = ; [");
    (closes && follows(rest.get(end + 1)?)).then_some(start + 1 + end)
}
