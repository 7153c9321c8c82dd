//! Gives every language C's braces and semicolons, and matches the brackets.

use super::token::{Dialect, Kind, Token, extent};
use super::words;
use crate::read::Error;
use crate::read::tuning::MAX_TERMS;

pub fn braced(tokens: Vec<Token>) -> Vec<Token> {
    match tokens.first().map(|first| first.dialect) {
        Some(Dialect::Python) => python(&tokens),
        Some(Dialect::Go) => go(&tokens),
        Some(Dialect::Verilog) => verilog(&tokens),
        _ => tokens,
    }
}

fn python<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut braced: Vec<Token> = Vec::new();
    // The indentation of each header whose block is open, and of the one that awaits its colon.
    let (mut blocks, mut header, mut depth) = (Vec::new(), None, 0_usize);
    for token in tokens {
        if token.starts_line && depth == 0 {
            if let Some(&last) = braced.last() {
                braced.push(last.with(";"));
                while blocks.pop_if(|indent| *indent >= token.span).is_some() {
                    braced.push(last.with("}"));
                }
            }
            header = token.is_any(words::PYTHON_BLOCKS).then_some(token.span);
        }
        match token.text {
            ":" if depth == 0 && header.is_some() => {
                blocks.extend(header.take());
                braced.push(token.with("{"));
            }
            "elif" => braced.extend([token.with("else"), token.with("if")]),
            text => {
                depth += usize::from(matches!(text, "(" | "[" | "{"));
                depth = depth.saturating_sub(usize::from(matches!(text, ")" | "]" | "}")));
                braced.push(*token);
            }
        }
    }
    if let Some(&last) = braced.last() {
        braced.extend([last.with(";")].into_iter().chain(blocks.iter().map(|_| last.with("}"))));
    }
    braced
}

fn go<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let mut braced: Vec<Token> = Vec::new();
    for token in tokens {
        if let Some(&last) = braced.last()
            && token.starts_line
            && (last.kind != Kind::Mark || last.is_any(") ] } ++ --"))
            && !token.is_any(") ] }")
        {
            braced.push(last.with(";"));
        }
        braced.push(*token);
    }
    braced
}

/// A module becomes a function.
fn verilog<'a>(tokens: &[Token<'a>]) -> Vec<Token<'a>> {
    let (mut braced, mut in_header, mut skip) = (Vec::new(), false, 0);
    for (at, token) in tokens.iter().enumerate() {
        if skip > 0 {
            skip -= 1;
            continue;
        }
        match token.text {
            "module" => {
                braced.push(token.with("def"));
                in_header = true;
            }
            ";" if std::mem::take(&mut in_header) => braced.push(token.with("{")),
            "begin" | "end" | "endmodule" | "endcase" | "endfunction" | "endtask" => {
                braced.push(token.with(if token.is("begin") { "{" } else { "}" }));
                // The block's name.
                skip = if tokens.get(at + 1).is_some_and(|next| next.is(":")) { 2 } else { 0 };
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
pub fn match_brackets(tokens: &mut [Token]) -> Result<(), Error> {
    let mut open: Vec<usize> = Vec::new();
    for at in 0..tokens.len() {
        let opening = match tokens[at].text {
            "(" | "[" | "{" => {
                open.push(at);
                continue;
            }
            ")" => "(",
            "]" => "[",
            "}" => "{",
            _ => continue,
        };
        match open.pop_if(|start| tokens[*start].is(opening)) {
            Some(start) => pair(tokens, start, at),
            None if open.is_empty() => {}
            None => break,
        }
    }
    if let Some(&start) = open.last() {
        let cause = format!("the `{}` here is not closed", tokens[start].text);
        return Err(Error::at(tokens[start].line, cause));
    }
    // From the end, so that inner templates are groups by the time that the outer ones are met.
    for at in (1..tokens.len()).rev() {
        if tokens[at].is("<")
            && let Some(end) = template_end(tokens, at)
        {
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
    let before = &tokens[start - 1];
    let declares = before.is_any("template impl")
        || start > 1 && tokens[start - 2].is_any("fn struct function");
    let has_templates = matches!(before.dialect, Dialect::C | Dialect::Rust);
    if !has_templates || !before.is_word() && !before.is("::") {
        return None;
    }
    let mut at = start + 1;
    for _ in 0..MAX_TERMS {
        let token = tokens.get(at)?;
        match token.kind {
            Kind::Mark if token.is(">") => {
                let next = tokens.get(at + 1)?;
                let follows = next.is_word() || next.is_any("( { :: & && * > , ) = ; [");
                return (declares || follows).then_some(at);
            }
            Kind::Word | Kind::Number => {}
            Kind::Open
                if token.is_any("< [") || token.is("(") && (declares || before.is("function")) => {}
            Kind::Mark if token.is_any(", :: * &") || declares && !token.is_any("; <") => {}
            _ => return None,
        }
        at += extent(&tokens[at..]);
    }
    None
}
