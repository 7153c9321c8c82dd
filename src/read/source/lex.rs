//! Cuts source code into tokens. Comments and sentences go, but for the facts that they state.

use super::token::{Dialect, Kind, Token, is_in};
use super::{detect, too_long, words};
use crate::read::draft::Fact;
use crate::read::line::{self, ENDS, Line};
use crate::read::{Error, facts};

/// `>>` is not here, since it mostly closes two templates.
const MARKS: [&str; 26] = [
    "===", "!==", "...", "==", "!=", "<=", ">=", "&&", "||", "->", "=>", "::", ":=", "++", "--",
    "+=", "-=", "*=", "/=", "^=", "&=", "|=", "<<", "##", "..", "+:",
];

struct Lexer<'a, 'b> {
    rest: &'a str,
    line: Line,
    dialect: Dialect,
    tokens: Vec<Token<'a>>,
    facts: &'b mut Vec<Fact>,
    /// The indentation, while the line has had no token.
    indent: Option<u32>,
    depth: usize,
    in_directive: bool,
    /// Whether `# if` may be a directive, and a backslash continues a comment.
    has_preprocessor: bool,
    follows_blank: bool,
    /// For `"` and `'`, how much text is left where a search for the closing one last gave up.
    unclosed: [usize; 2],
}

pub fn lex<'a>(
    text: &'a str,
    line: Line,
    most: usize,
    facts: &mut Vec<Fact>,
) -> Result<Vec<Token<'a>>, Error> {
    let mut lexer = Lexer {
        rest: text,
        line,
        dialect: detect::dialect(text),
        tokens: Vec::new(),
        facts,
        indent: Some(0),
        depth: 0,
        in_directive: false,
        has_preprocessor: ["endif", "#define", "#include", "# define"]
            .iter()
            .any(|word| text.contains(word)),
        follows_blank: true,
        unclosed: [usize::MAX; 2],
    };
    while let Some(c) = lexer.rest.chars().next() {
        if lexer.tokens.len() > most {
            return Err(too_long(lexer.line));
        }
        lexer.step(c)?;
    }
    lexer.end_directive();
    Ok(lexer.tokens)
}

impl<'a> Lexer<'a, '_> {
    fn step(&mut self, c: char) -> Result<(), Error> {
        let rest = self.rest;
        let follows_blank = std::mem::replace(&mut self.follows_blank, c.is_whitespace());
        if ENDS.contains(&c) {
            self.end_directive();
            self.indent = Some(0);
            self.advance(1);
        } else if c.is_whitespace() {
            self.indent = self.indent.map(|indent| indent + if c == '\t' { 8 } else { 1 });
            self.advance(c.len_utf8());
        } else if c == '\\' && rest[1..].trim_start_matches([' ', '\t']).starts_with('\n') {
            self.advance(line::first(rest).len() + 1);
        } else if let Some(name) = self.directive(c) {
            self.advance(rest.find(name).unwrap_or(0));
            self.push(Kind::Directive, name.len());
            self.in_directive = true;
        } else if let Some(length) = self.comment(c, follows_blank)? {
            facts::scan(&rest[..length], self.line, self.facts);
            self.advance(length);
        } else if let Some(length) = self.text(c, follows_blank)? {
            if rest.starts_with("\"\"\"") {
                facts::scan(&rest[..length], self.line, self.facts);
            }
            self.push(Kind::Text, length);
        } else if c.is_ascii_digit() {
            self.push(Kind::Number, number(rest, self.dialect));
        } else if c == '`' && self.dialect == Dialect::Verilog {
            self.advance(1);
        } else if c == '\'' && self.dialect == Dialect::Rust {
            // A lifetime.
            self.advance(1 + word(&rest[1..]));
        } else if word(rest) > 0 {
            self.push(Kind::Word, word(rest));
        } else {
            self.depth = (self.depth + usize::from("([{".contains(c)))
                .saturating_sub(usize::from(")]}".contains(c)));
            let is_long = !"()[]{},;".contains(c);
            let mark = MARKS.iter().find(|&&mark| is_long && rest.starts_with(mark));
            self.push(Kind::Mark, mark.map_or(c.len_utf8(), |mark| mark.len()));
        }
        Ok(())
    }

    fn advance(&mut self, length: usize) -> &'a str {
        let (passed, rest) = self.rest.split_at(length);
        (self.rest, self.line) = (rest, self.line.after(passed));
        passed
    }

    fn push(&mut self, kind: Kind, length: usize) {
        let (line, indent) = (self.line, self.indent.take());
        let (starts_line, span) = (indent.is_some(), indent.unwrap_or(0));
        let text = self.advance(length);
        self.tokens.push(Token {
            text,
            line,
            written: line,
            span,
            kind,
            dialect: self.dialect,
            starts_line,
        });
    }

    fn end_directive(&mut self) {
        if std::mem::take(&mut self.in_directive) {
            self.push(Kind::End, 0);
        }
    }

    fn directive(&self, c: char) -> Option<&'a str> {
        let mark = match self.dialect {
            Dialect::Verilog => '`',
            Dialect::Python | Dialect::Go => return None,
            _ => '#',
        };
        let after = self.rest.get(1..).filter(|_| c == mark && self.indent.is_some())?;
        let after =
            if self.has_preprocessor { after.trim_start_matches([' ', '\t']) } else { after };
        Some(&after[..word(after)]).filter(|name| is_in(name, words::DIRECTIVES))
    }

    /// The length of the comment or the sentence that begins here.
    fn comment(&self, c: char, follows_blank: bool) -> Result<Option<usize>, Error> {
        let (rest, is_first) = (self.rest, self.indent.is_some());
        let is_python = self.dialect == Dialect::Python;
        let ends_line = match c {
            '/' if rest.starts_with("/*") => return self.block_comment().map(Some),
            '/' => rest.starts_with("//") && (!is_python || is_first),
            '#' if is_python => true,
            '#' => {
                let is_mark = self.in_directive || self.dialect == Dialect::Verilog;
                follows_blank && !is_mark && !rest[1..].starts_with(['[', '!'])
            }
            '%' => {
                let follows_call = self.dialect == Dialect::C
                    && !self.in_directive
                    && self.tokens.last().is_some_and(|last| last.is_any("; , )"));
                self.depth == 0 && (is_first || follows_call)
            }
            '`' | '~' => is_first && (rest.starts_with("```") || rest.starts_with("~~~")),
            // Within a module, a line such as `order #` has few marks.
            _ if self.dialect == Dialect::Verilog
                && self.tokens.last().is_some_and(|last| !last.is("endmodule")) =>
            {
                false
            }
            _ => self.indent == Some(0) && self.depth == 0 && detect::is_prose(line::first(rest)),
        };
        if !ends_line {
            return Ok(None);
        }
        let mut length = line::first(rest).len();
        while c == '/'
            && self.has_preprocessor
            && rest[..length].ends_with('\\')
            && length < rest.len()
        {
            length += 1 + line::first(&rest[length + 1..]).len();
        }
        Ok(Some(length))
    }

    /// The length of the string that begins here.
    fn text(&mut self, c: char, follows_blank: bool) -> Result<Option<usize>, Error> {
        const LONG: [(&str, &str); 5] =
            [("\"\"\"", "\"\"\""), ("'''", "'''"), ("R\"(", ")\""), ("r#\"", "\"#"), ("`", "`")];
        let rest = self.rest;
        if "\"'Rr`".contains(c)
            && self.dialect != Dialect::Verilog
            && let Some((open, close)) = LONG.iter().find(|(open, _)| rest.starts_with(open))
        {
            let endless = || Error::at(self.line, "the string that begins here has no end");
            return Ok(Some(
                open.len() + rest[open.len()..].find(close).ok_or_else(endless)? + close.len(),
            ));
        }
        let follows_word =
            self.tokens.last().is_some_and(|last| last.is_word() && last.text.len() > 2);
        let opens = match (c, self.dialect) {
            ('"', _) => true,
            ('\'', Dialect::Rust) => {
                rest[1..].starts_with('\\') || rest.chars().nth(2) == Some('\'')
            }
            ('\'', dialect) => dialect != Dialect::Verilog && (follows_blank || !follows_word),
            _ => false,
        };
        let unclosed = &mut self.unclosed[usize::from(c == '"')];
        if !opens || rest.len() > *unclosed {
            return Ok(None);
        }
        let mut is_escaped = false;
        let end = rest.char_indices().skip(1).find(|&(_, next)| {
            let ends = !is_escaped && (next == c || next == '\n' && self.dialect != Dialect::Rust);
            is_escaped = !is_escaped && next == '\\';
            ends
        });
        if end.is_none_or(|(_, next)| next != c) {
            *unclosed = end.map_or(0, |(at, _)| rest.len() - at);
        }
        Ok(end.filter(|&(_, next)| next == c).map(|(at, _)| at + 1))
    }

    fn block_comment(&self) -> Result<usize, Error> {
        let (bytes, mut at, mut depth) = (self.rest.as_bytes(), 2, 1);
        while depth > 0 {
            (at, depth) = match bytes.get(at..at + 2) {
                None => {
                    return Err(Error::at(self.line, "the comment that begins here has no end"));
                }
                Some(b"*/") => (at + 2, depth - 1),
                Some(b"/*") if self.dialect == Dialect::Rust => (at + 2, depth + 1),
                Some(_) => (at + 1, depth),
            };
        }
        Ok(at)
    }
}

fn word(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_' && c != '$').unwrap_or(text.len())
}

fn number(text: &str, dialect: Dialect) -> usize {
    let whole = word(text);
    match text.as_bytes()[whole..] {
        [b'.', b'0'..=b'9', ..] => whole + 1 + word(&text[whole + 1..]),
        [b'\'', ..] if dialect == Dialect::Verilog => whole + 1 + word(&text[whole + 1..]),
        _ => whole,
    }
}
