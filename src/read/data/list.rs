//! Lists of comparators: `0:1,2:3`, `(1,2);(3,4)`, and pairs in brackets of any kind and nesting,
//! which may be called (`Swap(0, 1)`) or have named fields (`{"i":0,"j":1}`).
//!
//! Brackets around several comparators mark layers, or else networks. They must match, and the
//! comparators act in the order in which they are written.

use super::columns::{Columns, Row};
use super::gather::Gather;
use super::label::{self, Label};
use super::tokens::{Token, Tokens};
use crate::read::draft::Notation;
use crate::read::{Error, Line, Result};
use Token::{LineEnd, Mark, Number, Word};

const MAX_FIELDS: usize = 16;
/// How far ahead the first comparator of a list is looked for.
const MAX_OPENINGS: usize = 200;

/// Reads comparators to the end of the text.
pub fn read(mut tokens: Tokens, gather: &mut Gather) -> Result<()> {
    while !tokens.rest.is_empty() {
        read_line(&mut tokens, gather)?;
    }
    Ok(())
}

/// Reads comparators to the end of a line on which no bracket is open.
pub fn read_line(tokens: &mut Tokens, gather: &mut Gather) -> Result<()> {
    // The bracket that will close each open list, and the line on which that list began.
    let mut open: Vec<(char, Line)> = Vec::new();
    let (mut after_parenthesis, mut callee) = (false, None);
    while let (before, Some(token)) = (tokens.clone(), tokens.next()) {
        let line = tokens.line;
        match token {
            Number(_) => {
                *tokens = before;
                let first = tokens.number("a channel")?;
                tokens.expect(':', "`:`, since a comparator is i:j or two channels in brackets")?;
                gather.push_called(Row::of([first, tokens.number("a channel")?]), None, line)?;
                gather.draft.notation = Notation::Colons;
            }
            Word(name) if tokens.rest.starts_with(['(', '{']) => callee = Some(name),
            Mark(opening @ ('(' | '[' | '{')) => {
                let name = callee.take();
                let Some(row) = pair(tokens, closing(opening))? else {
                    open.push((closing(opening), line));
                    continue;
                };
                gather.push_called(row, name, line)?;
                after_parenthesis = opening == '(' && name.is_none();
            }
            Mark(mark) if open.pop_if(|(closing, _)| *closing == mark).is_some() => {
                gather.seam(open.len() + 1);
                gather.draft.last = line;
                after_parenthesis = false;
            }
            Mark(';') if after_parenthesis => gather.draft.notation = Notation::Paper,
            Mark('.') if !tokens.rest.starts_with('.') => {}
            Mark('.' | '…') => bail!(line, "comparators are left out here"),
            Mark(',' | ';' | '|') => {}
            LineEnd if open.is_empty() => return Ok(()),
            LineEnd => pass_label(tokens),
            _ => return Err(tokens.expected("a comparator", Some(token))),
        }
    }
    let Some((closing, line)) = open.pop() else { return Ok(()) };
    bail!(line, "the list that begins here has no `{closing}`")
}

/// Passes the number of a layer, at the start of a line within a list.
fn pass_label(tokens: &mut Tokens) {
    let head: Vec<_> = tokens.clone().take(4).collect();
    let colon = head.iter().position(|&token| token == Mark(':')).map_or(0, |at| at + 1);
    let is_pair = matches!(head[..], [Number(_), Mark(':'), Number(_), ..]);
    if !is_pair && let Some(Label::Layer(_) | Label::Number(_)) = label::of(&head[..colon]) {
        *tokens = tokens.after(colon);
    }
}

fn closing(opening: char) -> char {
    match opening {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// Passes the rest of a bracket that has just opened, if it holds channels and not comparators.
fn pair(tokens: &mut Tokens, closing: char) -> Result<Option<Row>> {
    let (mut ahead, line): (Tokens, Line) = (tokens.clone(), tokens.line);
    match (ahead.solid(), ahead.solid()) {
        (Some(Number(_)), second) if second != Some(Mark(':')) => {
            let first = tokens.number("a channel")?;
            tokens.skip_mark(',');
            let ends = [first, tokens.number("a second channel")?];
            tokens.skip_mark(',');
            let what: &str = &format!("`{closing}` after a comparator's two channels");
            tokens.expect(closing, what).map(|()| Some(Row::of(ends)))
        }
        (Some(Word(_)), _) => object(tokens).transpose().map_err(|cause| Error::at(line, cause)),
        _ => Ok(None),
    }
}

/// Passes the rest of `{"i": 0, "j": 1}`, if that is what follows.
fn object(tokens: &mut Tokens) -> Option<Result<Row, String>> {
    let (mut ahead, mut names, mut cells) = (tokens.clone(), Vec::new(), Vec::new());
    while names.len() < MAX_FIELDS {
        match ahead.solid()? {
            Word(name) if ahead.skip_mark(':') || ahead.skip_mark('=') => names.push(name),
            Mark('}' | ')') => break,
            _ => return None,
        }
        let (Word(cell) | Number(cell)) = ahead.solid()? else { return None };
        cells.push(cell);
        ahead.skip_mark(',');
    }
    let row = Columns::of(&names)?.row(&cells)?;
    *tokens = ahead;
    Some(row)
}

/// How many brackets are open at the first comparator, its own too, if a list begins here.
pub fn depth(mut tokens: Tokens) -> Option<usize> {
    let mut depth: usize = 0;
    for _ in 0..MAX_OPENINGS {
        match tokens.solid() {
            Some(Mark('(' | '[' | '{')) if object(&mut tokens.clone()).is_none() => depth += 1,
            Some(Mark('(' | '[' | '{')) => return Some(depth + 1),
            Some(Mark(')' | ']' | '}')) if depth == 1 => return Some(0),
            Some(Mark(')' | ']' | '}')) => depth = depth.checked_sub(1)?,
            Some(Mark(',')) => {}
            Some(Word(_)) if tokens.rest.starts_with(['(', '{']) => {}
            // `{4: [...]}` is a dictionary.
            Some(Number(_)) if tokens.skip_mark(':') => {
                let is_key: bool = matches!(tokens.solid(), Some(Mark('(' | '[' | '{') | Word(_)));
                return (!is_key || depth == 0).then_some(depth + 1);
            }
            Some(Number(_)) | None => return Some(depth),
            Some(_) => return None,
        }
    }
    Some(depth)
}
