//! The tokens of source code. A bracket knows its partner, so a group is passed in one step, and
//! every later stage works on slices of tokens.

pub use super::words::is_in;
use crate::read::{Line, excerpt};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Number,
    /// A string or a character, with its quotes.
    Text,
    Mark,
    Open,
    Close,
    /// The name of a preprocessor's directive, whose line follows up to `End`.
    Directive,
    End,
    /// A fence between two blocks of a document.
    Fence,
}

/// Languages that are read alike are one dialect.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// Also C++, Java, JavaScript, GLSL and HLSL.
    C,
    /// Also WGSL.
    Rust,
    Go,
    Python,
    Verilog,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub text: &'a str,
    pub line: Line,
    /// Where it stands in the text. What comes of a macro has the `line` of the macro's use.
    pub written: Line,
    /// How far away a bracket's partner is. Until brackets are matched, the line's indentation.
    pub span: u32,
    pub kind: Kind,
    pub dialect: Dialect,
    pub starts_line: bool,
}

pub type Tokens<'a> = &'a [Token<'a>];

impl Token<'_> {
    pub fn is(&self, text: &str) -> bool {
        self.text == text
    }

    pub fn is_any(&self, list: &str) -> bool {
        is_in(self.text, list)
    }

    pub fn is_word(&self) -> bool {
        self.kind == Kind::Word
    }

    /// Whether an operand may end with it.
    pub fn ends_operand(&self) -> bool {
        match self.kind {
            Kind::Word => !self.is_any(super::words::NO_OPERANDS),
            Kind::Close => !self.is(">"),
            kind => matches!(kind, Kind::Number | Kind::Text),
        }
    }

    /// A mark or a word that the text does not have, in this one's place.
    pub fn with(&self, text: &'static str) -> Token<'static> {
        let kind = if text.starts_with(char::is_alphabetic) { Kind::Word } else { Kind::Mark };
        let Token { line, written, dialect, .. } = *self;
        Token { text, kind, span: 0, starts_line: false, line, written, dialect }
    }

    /// The value of a number, or of a word such as `true`.
    pub fn constant(&self) -> Option<i64> {
        match self.text {
            "true" | "True" => Some(1),
            "false" | "False" => Some(0),
            _ => self.number(),
        }
    }

    /// The value of `12`, `0x0c`, `12u` or `8'd12`.
    pub fn number(&self) -> Option<i64> {
        let text = Some(self.text).filter(|_| self.kind == Kind::Number)?;
        let (radix, digits) = match (text.split_once('\''), text.strip_prefix("0x")) {
            (Some((_, based)), _) => {
                let radix = [("b", 2), ("d", 10), ("h", 16)];
                radix.iter().find_map(|&(mark, radix)| Some((radix, based.strip_prefix(mark)?)))?
            }
            (_, Some(digits)) => (16, digits),
            // `010` is 8 in C, and 10 to whoever aligned the numbers.
            _ if text.starts_with('0')
                && text.bytes().take_while(u8::is_ascii_digit).count() > 2 =>
            {
                return None;
            }
            _ => (10, text),
        };
        let end = digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len());
        let suffix = digits[end..].trim_start_matches('_');
        let is_whole = suffix.is_empty()
            || suffix.starts_with(['u', 'U', 'i', 'l', 'L'])
            || is_in(suffix, ".0 .0f");
        i64::from_str_radix(&digits[..end], radix).ok().filter(|_| is_whole)
    }
}

/// How many tokens the first one takes, with all that it encloses.
pub fn extent(tokens: Tokens) -> usize {
    if tokens[0].kind == Kind::Open { (tokens[0].span as usize + 1).min(tokens.len()) } else { 1 }
}

/// The places of the tokens that no bracket encloses, with the opening brackets.
pub fn outer(tokens: Tokens) -> impl Iterator<Item = usize> {
    let first = (!tokens.is_empty()).then_some(0);
    std::iter::successors(first, |&at| {
        Some(at + extent(&tokens[at..])).filter(|&at| at < tokens.len())
    })
}

/// The first of these tokens that no bracket encloses.
pub fn find(tokens: Tokens, text: &str) -> Option<usize> {
    outer(tokens).find(|&at| tokens[at].is(text))
}

/// What lies before the first such token, and what after it if there is one.
pub fn cut<'a>(tokens: Tokens<'a>, text: &str) -> (Tokens<'a>, Option<Tokens<'a>>) {
    find(tokens, text).map_or((tokens, None), |at| (&tokens[..at], Some(&tokens[at + 1..])))
}

/// The parts between commas. A last comma parts nothing.
pub fn items(mut tokens: Tokens) -> Vec<Tokens> {
    let mut items = Vec::new();
    while !tokens.is_empty() {
        let (item, rest) = cut(tokens, ",");
        items.push(item);
        tokens = rest.unwrap_or(&[]);
    }
    items
}

/// If the tokens end with a group: what precedes it, its opening bracket, and what it holds.
pub fn last_group<'a>(tokens: Tokens<'a>) -> Option<(Tokens<'a>, &'a str, Tokens<'a>)> {
    let last = tokens.last().filter(|last| last.kind == Kind::Close)?;
    let open = (tokens.len() - 1).checked_sub(last.span as usize)?;
    Some((&tokens[..open], tokens[open].text, &tokens[open + 1..tokens.len() - 1]))
}

/// What the group holds that the tokens begin with.
pub fn inside(tokens: Tokens) -> Tokens {
    tokens.get(1..extent(tokens) - 1).unwrap_or(&[])
}

/// The tokens for a message.
pub fn shown(tokens: Tokens) -> String {
    let mut text = String::new();
    for (at, token) in tokens.iter().enumerate().take(40) {
        let is_solid = |token: &Token| matches!(token.kind, Kind::Word | Kind::Number);
        if at > 0 && (tokens[at - 1].is(",") || is_solid(&tokens[at - 1]) && is_solid(token)) {
            text.push(' ');
        }
        text += &excerpt(token.text);
    }
    format!("`{}`", excerpt(&text))
}

/// An operator on two numbers, with 1 for true.
pub fn on_numbers(operator: &str, a: i64, b: i64) -> Option<i64> {
    Some(match operator {
        "+" => a.checked_add(b)?,
        "-" => a.checked_sub(b)?,
        "*" => a.checked_mul(b)?,
        "/" | "//" => a.checked_div(b)?,
        "%" => a.checked_rem(b)?,
        "<<" => a.checked_mul(1_i64.checked_shl(b.try_into().ok()?)?)?,
        ">>" => a.checked_shr(b.try_into().ok()?)?,
        "&" => a & b,
        "|" => a | b,
        "^" => a ^ b,
        "<" => (a < b).into(),
        "<=" => (a <= b).into(),
        ">" => (a > b).into(),
        ">=" => (a >= b).into(),
        "==" | "===" => (a == b).into(),
        "!=" | "!==" => (a != b).into(),
        "&&" => (a != 0 && b != 0).into(),
        "||" => (a != 0 || b != 0).into(),
        _ => return None,
    })
}
