//! The tokens of source code. A bracket knows its partner, so a group is passed in one step, and
//! every later stage works on slices of tokens.

pub use Dialect::{C, Go, Python, Rust, Verilog};

pub use crate::read::names::is_in;
use crate::read::{Line, excerpt, quoted};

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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dialect {
    /// Also C++, Java, JavaScript, GLSL and HLSL.
    #[default]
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
        let text: &str = Some(self.text).filter(|_| self.kind == Kind::Number)?;
        let (radix, digits): (u32, &str) = match text.split_once('\'').map(|(_, based)| based) {
            Some(based) => ([2, 10, 16]["bdh".find(based.chars().next()?)?], &based[1..]),
            None if text.starts_with("0x") => (16, &text[2..]),
            // `010` is 8 in C, and 10 to whoever aligned the numbers.
            None if matches!(text.as_bytes(), [b'0', b'0'..=b'9', b'0'..=b'9', ..]) => return None,
            None => (10, text),
        };
        let end = digits.find(|c: char| !c.is_digit(radix)).unwrap_or(digits.len());
        let suffix = digits[end..].trim_start_matches('_');
        let is_typed: bool = suffix.starts_with(['u', 'U', 'i', 'l', 'L']);
        let is_whole: bool = is_typed || matches!(suffix, "" | ".0" | ".0f");
        i64::from_str_radix(&digits[..end], radix).ok().filter(|_| is_whole)
    }
}

// A `list` below is words or marks parted by blanks, of which a token may be any.

pub fn is_at(tokens: Tokens, at: usize, list: &str) -> bool {
    tokens.get(at).is_some_and(|token| token.is_any(list))
}

pub fn starts(tokens: Tokens, list: &str) -> bool {
    is_at(tokens, 0, list)
}

pub fn ends(tokens: Tokens, list: &str) -> bool {
    tokens.last().is_some_and(|last| last.is_any(list))
}

pub fn has(tokens: Tokens, list: &str) -> bool {
    tokens.iter().any(|token| token.is_any(list))
}

pub fn is_dialect(tokens: Tokens, dialect: Dialect) -> bool {
    tokens.first().is_some_and(|first| first.dialect == dialect)
}

/// The texts of the first tokens, to match on. Those past the end are empty.
pub fn texts<'a, const N: usize>(tokens: Tokens<'a>) -> [&'a str; N] {
    std::array::from_fn(|at| tokens.get(at).map_or("", |token| token.text))
}

/// In a pattern, these stand for any word, any number and any token.
pub const WORD: &str = "<word>";
pub const NUMBER: &str = "<number>";
pub const ANY: &str = "<any>";

/// Whether the tokens begin with one of each list in the pattern.
pub fn begins(tokens: Tokens, pattern: &[&str]) -> bool {
    let fits = |(token, &list): (&Token, &&str)| match list {
        WORD => token.is_word(),
        NUMBER => token.kind == Kind::Number,
        _ => list == ANY || token.is_any(list),
    };
    tokens.len() >= pattern.len() && tokens.iter().zip(pattern).all(fits)
}

/// Each run of tokens that fits the pattern.
pub fn runs<'a>(tokens: Tokens<'a>, pattern: &[&str]) -> impl Iterator<Item = Tokens<'a>> {
    tokens.windows(pattern.len()).filter(|run| begins(run, pattern))
}

pub fn has_run(tokens: Tokens, pattern: &[&str]) -> bool {
    runs(tokens, pattern).next().is_some()
}

/// How many tokens the first one takes, with all that it encloses.
pub fn extent(tokens: Tokens) -> usize {
    if tokens[0].kind == Kind::Open { (tokens[0].span as usize + 1).min(tokens.len()) } else { 1 }
}

/// The places of the tokens that no bracket encloses, with the opening brackets.
pub fn outer(tokens: Tokens) -> impl Iterator<Item = usize> {
    let next = |&at: &usize| (at < tokens.len()).then(|| at + extent(&tokens[at..]));
    std::iter::successors(Some(0), next).take_while(|&at| at < tokens.len())
}

/// The first token of the list that no bracket encloses.
pub fn find(tokens: Tokens, list: &str) -> Option<usize> {
    outer(tokens).find(|&at| tokens[at].is_any(list))
}

pub fn has_outer(tokens: Tokens, list: &str) -> bool {
    find(tokens, list).is_some()
}

/// What lies before the first such token, and what after it if there is one.
pub fn cut<'a>(tokens: Tokens<'a>, list: &str) -> (Tokens<'a>, Option<Tokens<'a>>) {
    find(tokens, list).map_or((tokens, None), |at| (&tokens[..at], Some(&tokens[at + 1..])))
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

/// The tokens without the parentheses around them all, if they have such.
pub fn unwrapped(tokens: Tokens) -> Tokens {
    if let Some(([], "(", inner)) = last_group(tokens) { inner } else { tokens }
}

/// Passes so many tokens, and gives them.
pub fn take<'a>(rest: &mut Tokens<'a>, count: usize) -> Tokens<'a> {
    rest.split_off(..count.min(rest.len())).unwrap_or_default()
}

/// Passes the next token if it is in the list.
pub fn skip(rest: &mut Tokens, list: &str) -> bool {
    starts(rest, list) && rest.split_off_first().is_some()
}

/// Passes the group that opens here with one of these brackets, and gives what it holds.
pub fn take_group<'a>(rest: &mut Tokens<'a>, list: &str) -> Tokens<'a> {
    let opens: bool = starts(rest, list) && rest[0].kind == Kind::Open;
    if opens { inside(take(rest, extent(rest))) } else { &[] }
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
    quoted(&text)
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
