//! What stands in front of the comparators on a line: `net =`, `Layer 2:`, `3.` or a bullet.

use super::tokens::Token::{self, Mark, Number, Word};
use crate::read::names::{self, LAYER, is};

#[derive(Debug, PartialEq, Eq)]
pub enum Label {
    None,
    /// With its number, if it has one.
    Layer(Option<usize>),
    /// A layer, or an entry of a dictionary.
    Number(usize),
    Name(String),
}

/// Where the comparators begin on a line, if it has any or opens a list.
pub fn data_start(line: &[Token]) -> Option<usize> {
    let opens = |token: &Token| matches!(token, Mark('(' | '[' | '{'));
    let first = (0..line.len()).find(|&at| match line[at..] {
        [Mark('(' | '[' | '{'), Number(_), Mark(','), Number(_), ..]
        | [Mark('(' | '[' | '{'), Number(_), Number(_), Mark(')' | ']' | '}'), ..]
        | [Mark('(' | '[' | '{')]
        | [Mark('['), Mark(']'), Mark(','), ..]
        | [Mark('['), Mark(']')]
        | [Mark('[' | '('), Mark('{'), Word(_), ..] => true,
        [Number(_), Mark(':'), Number(_), ref after @ ..] => after.first() != Some(&Mark(':')),
        _ => false,
    })?;
    // Brackets and calls around it belong to it, as in `np.array([Swap(0, 1)`.
    let belongs = |&at: &usize| match line[at] {
        Word(word) => line[at + 1] == Mark('(') && names::layer(word).is_none(),
        ref token => opens(token),
    };
    Some((0..first).rev().take_while(belongs).last().unwrap_or(first))
}

/// `None` if the tokens are no label, but prose or a slip.
pub fn of(tokens: &[Token]) -> Option<Label> {
    let is_bullet = |token: &Token| matches!(token, Mark('-' | '*' | '•' | '>' | '|' | '+'));
    let start = tokens.iter().position(|token| !is_bullet(token)).unwrap_or(tokens.len());
    let is_padding = |token: &Token| matches!(token, Mark('*' | '&' | '!') | Word("vec"));
    let end = tokens.iter().rposition(|token| !is_padding(token)).map_or(0, |at| at + 1);
    let tokens = &tokens[start..end.max(start)];
    let layer: Option<Label> = layer(tokens).map(Label::Layer);
    match *tokens {
        [] => Some(Label::None),
        [Number(number), Mark(':' | '.' | ')' | '|')] => number.parse().ok().map(Label::Number),
        [.., Mark(':' | '=')] => layer.or_else(|| name(tokens).map(Label::Name)),
        _ => layer.filter(|_| tokens.len() <= 3),
    }
}

/// For `Layer 2`, `L2` or `second layer`, whatever follows them: the number, if there is one.
pub fn layer(tokens: &[Token]) -> Option<Option<usize>> {
    match *tokens {
        [Word(word), Number(own), ..] if is(word, LAYER) || is(word, "l") => Some(own.parse().ok()),
        [Word(word), ..] if names::layer(word).is_some() => names::layer(word),
        [Word(_), Word(word)] | [Word(_), Word(word), Mark(':'), ..] => {
            is(word, LAYER).then_some(None)
        }
        _ => None,
    }
}

fn name(tokens: &[Token]) -> Option<String> {
    let text = |token: &Token<'_>| match *token {
        Word(text) | Number(text) => Some(text.to_owned()),
        _ => None,
    };
    // `O:` in `O:1,2:3` is a slip.
    let is_slip =
        matches!(tokens, [.., Word("O" | "o" | "l" | "I"), Mark(':')] | [Number(_), Mark(':'), ..]);
    let has_word = tokens.iter().any(|token| matches!(token, Word(_)));
    (has_word && !is_slip).then(|| Vec::from_iter(tokens.iter().filter_map(text)).join(" "))
}
