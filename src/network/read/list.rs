//! Lists of comparators: `0:1,2:3`, `(1,2);(3,4)`, and pairs in brackets of any kind and nesting.
//!
//! Brackets around several comparators mark layers. They must match, but mean nothing more: the
//! comparators act in the order in which they are written.

use super::tokens::{Token, Tokens};
use super::{Draft, Error, Notation};
use Token::{LineEnd, Mark, Number, Word};

/// What may stand in front of each line of a list, as in `Layer 2: 0:2,1:3`.
const LAYER_WORDS: [&str; 6] = ["layer", "level", "stage", "step", "round", "l"];

/// Reads comparators to the end of the text.
pub fn read(mut tokens: Tokens, draft: &mut Draft) -> Result<(), Error> {
    // The bracket that will close each open list, and the line on which that list began.
    let mut open: Vec<(char, usize)> = Vec::new();
    let mut after_parenthesis = false;
    while let Some(token) = tokens.clone().next() {
        if let Number(_) = token {
            let first = tokens.number("a channel")?;
            tokens.expect(':', "`:`, since a comparator is i:j or two channels in brackets")?;
            draft.push([first, tokens.number("a channel")?], tokens.line())?;
            draft.notation = Notation::Colons;
            continue;
        }
        tokens.next();
        match token {
            Mark(opening @ ('(' | '[' | '{')) if starts_pair(tokens.clone()) => {
                let first = tokens.number("a channel")?;
                tokens.skip_mark(',');
                draft.push([first, tokens.number("a second channel")?], tokens.line())?;
                tokens.skip_mark(',');
                let closing = closing(opening);
                tokens
                    .expect(closing, &format!("`{closing}` after a comparator's two channels"))?;
                after_parenthesis = opening == '(';
            }
            Mark(opening @ ('(' | '[' | '{')) => open.push((closing(opening), tokens.line())),
            Mark(mark) if open.pop_if(|(closing, _)| *closing == mark).is_some() => {
                after_parenthesis = false;
            }
            Mark(';') if after_parenthesis => draft.notation = Notation::Paper,
            Mark(',' | ';' | '.' | '|') => {}
            LineEnd => tokens.pass(layer_label(&tokens.clone().take(4).collect::<Vec<_>>())),
            _ => return Err(tokens.expected("a comparator", Some(token))),
        }
    }
    match open.pop() {
        Some((closing, line)) => {
            Err(Error::at(line, format!("the list that begins here has no `{closing}`")))
        }
        None => Ok(()),
    }
}

fn closing(opening: char) -> char {
    match opening {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}

/// Whether a bracket that has just opened holds channels, and not comparators.
fn starts_pair(mut tokens: Tokens) -> bool {
    matches!(tokens.solid(), Some(Number(_))) && tokens.solid() != Some(Mark(':'))
}

/// How many tokens name a layer at the start of a line.
fn layer_label(line: &[Token]) -> usize {
    let names_layer = |word: &str| {
        let stem = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
        LAYER_WORDS.iter().any(|known| stem.eq_ignore_ascii_case(known))
    };
    match *line {
        [Word(word), Number(_), Mark(':'), ..] if names_layer(word) => 3,
        [Word(word), Mark(':'), ..] if names_layer(word) => 2,
        [Number(_), Mark(':'), Mark('(' | '[' | '{'), ..] => 2,
        _ => 0,
    }
}

/// How many tokens stand in front of the data on its first line. That line alone may also name the
/// whole network, as `net = [` does: a second name would start a second network.
pub fn first_label(line: &[Token]) -> usize {
    let starts_data = |at: &usize| {
        matches!(
            line[*at..],
            [Mark('(' | '[' | '{'), Number(_), Mark(',' | ':'), Number(_), ..]
                | [Mark('(' | '[' | '{'), Mark('(' | '[' | '{'), Number(_) | Mark(_), ..]
                | [Mark('(' | '[' | '{'), Mark('(' | '[' | '{')]
                | [Mark('(' | '[' | '{')]
                | [Number(_), Mark(':'), Number(_), Mark(','), Number(_), Mark(':'), ..]
        )
    };
    let names = |data: &usize| {
        let before =
            line[..*data].iter().rfind(|token| !matches!(token, Mark('&' | '!') | Word("vec")));
        matches!(line[0], Word(_)) && matches!(before, Some(Mark('=' | ':')))
    };
    match layer_label(line) {
        0 => (0..line.len()).find(starts_data).filter(names).unwrap_or(0),
        length => length,
    }
}
