//! Cuts source code into tokens. Comments and sentences go, but for the facts that they state.

use super::token::*;
use super::{TOO_LONG, detect, words};
use crate::read::draft::{Fact, Found};
use crate::read::line::{self, ENDS, Line};
use crate::read::{Result, facts};

/// `>>` is not here, since it mostly closes two templates.
const MARKS: [&str; 26] = [
    "===", "!==", "...", "==", "!=", "<=", ">=", "&&", "||", "->", "=>", "::", ":=", "++", "--",
    "+=", "-=", "*=", "/=", "^=", "&=", "|=", "<<", "##", "..", "+:",
];
/// How the strings begin and end that may go on for lines.
const LONG_STRINGS: [(&str, &str); 5] =
    [("\"\"\"", "\"\"\""), ("'''", "'''"), ("R\"(", ")\""), ("r#\"", "\"#"), ("`", "`")];

#[derive(Default)]
struct Lexer<'a> {
    rest: &'a str,
    line: Line,
    dialect: Dialect,
    tokens: Vec<Token<'a>>,
    /// The indentation, while the line has had no token.
    indent: Option<u32>,
    depth: usize,
    in_directive: bool,
    /// Whether `# if` may be a directive, and a backslash continues a comment.
    has_preprocessor: bool,
    /// Whether no blank precedes what comes next.
    is_joined: bool,
    /// For `'` and `"`, how much text was left where a search for the closing one last gave up.
    unclosed: [Option<usize>; 2],
}

pub fn lex<'a>(text: &'a str, at: Line, most: usize, found: &mut Found) -> Result<Vec<Token<'a>>> {
    let mut lexer: Lexer = Lexer { rest: text, line: at, indent: Some(0), ..Lexer::default() };
    let directives: [&str; 4] = ["endif", "#define", "#include", "# define"];
    lexer.has_preprocessor = directives.iter().any(|word| text.contains(word));
    lexer.dialect = detect::dialect(text);
    while let Some(c) = lexer.rest.chars().next() {
        ensure!(lexer.tokens.len() <= most, lexer.line, "{TOO_LONG}");
        lexer.step(c, &mut found.facts)?;
        lexer.is_joined = !c.is_whitespace();
    }
    lexer.end_directive();
    Ok(lexer.tokens)
}

impl<'a> Lexer<'a> {
    fn step(&mut self, c: char, facts: &mut Vec<Fact>) -> Result<()> {
        let rest = self.rest;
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
        } else if let Some(length) = self.comment(c)? {
            facts::scan(&rest[..length], self.line, facts);
            self.advance(length);
        } else if let Some(length) = self.text(c)? {
            if rest.starts_with("\"\"\"") {
                facts::scan(&rest[..length], self.line, facts);
            }
            self.push(Kind::Text, length);
        } else {
            match (c, self.dialect, word(rest)) {
                ('0'..='9', ..) => self.push(Kind::Number, number(rest, self.dialect)),
                ('`', Verilog, _) => _ = self.advance(1),
                // A lifetime.
                ('\'', Rust, _) => _ = self.advance(1 + word(&rest[1..])),
                (.., length @ 1..) => self.push(Kind::Word, length),
                _ => self.mark(c),
            }
        }
        Ok(())
    }

    fn mark(&mut self, c: char) {
        self.depth = self.depth.saturating_add_signed(line::nesting(&self.rest[..c.len_utf8()]));
        let is_long = !"()[]{},;".contains(c);
        let mark = MARKS.iter().find(|&&mark| is_long && self.rest.starts_with(mark));
        self.push(Kind::Mark, mark.map_or(c.len_utf8(), |mark| mark.len()));
    }

    fn advance(&mut self, length: usize) -> &'a str {
        self.line.advance(&mut self.rest, length)
    }

    fn push(&mut self, kind: Kind, length: usize) {
        let (line, dialect, indent) = (self.line, self.dialect, self.indent.take());
        let (starts_line, span) = (indent.is_some(), indent.unwrap_or(0));
        let text = self.advance(length);
        self.tokens.push(Token { text, line, written: line, span, kind, dialect, starts_line });
    }

    fn end_directive(&mut self) {
        if std::mem::take(&mut self.in_directive) {
            self.push(Kind::End, 0);
        }
    }

    fn directive(&self, c: char) -> Option<&'a str> {
        let is_mark: bool = matches!((c, self.dialect), ('`', Verilog) | ('#', C | Rust));
        let after = self.rest.get(1..).filter(|_| is_mark && self.indent.is_some())?;
        let after = after.trim_start_matches(|c| self.has_preprocessor && " \t".contains(c));
        Some(&after[..word(after)]).filter(|name| is_in(name, words::DIRECTIVES))
    }

    /// The length of the comment or the sentence that begins here.
    fn comment(&self, c: char) -> Result<Option<usize>> {
        let (rest, is_first) = (self.rest, self.indent.is_some());
        let in_code: bool = self.dialect == C && !self.in_directive;
        let ends_line = match (c, self.dialect) {
            ('/', _) if rest.starts_with("/*") => return self.block_comment().map(Some),
            ('/', dialect) => rest.starts_with("//") && (dialect != Python || is_first),
            ('#', Python | Verilog) => self.dialect == Python,
            ('#', _) => !self.is_joined && !self.in_directive && !rest[1..].starts_with(['[', '!']),
            ('%', _) => self.depth == 0 && (is_first || in_code && ends(&self.tokens, "; , )")),
            ('`' | '~', _) => is_first && (rest.starts_with("```") || rest.starts_with("~~~")),
            // Within a module, a line such as `order #` has few marks.
            (_, Verilog) if !self.tokens.is_empty() && !ends(&self.tokens, "endmodule") => false,
            _ => self.indent == Some(0) && self.depth == 0 && detect::is_prose(line::first(rest)),
        };
        let Some(mut length) = ends_line.then(|| line::first(rest).len()) else { return Ok(None) };
        let may_go_on: bool = c == '/' && self.has_preprocessor;
        while may_go_on && rest[..length].ends_with('\\') && length < rest.len() {
            length += 1 + line::first(&rest[length + 1..]).len();
        }
        Ok(Some(length))
    }

    /// The length of the string that begins here.
    fn text(&mut self, c: char) -> Result<Option<usize>> {
        let rest = self.rest;
        let mut long = LONG_STRINGS.iter().filter(|_| self.dialect != Verilog);
        if let Some((open, close)) = long.find(|(open, _)| rest.starts_with(open)) {
            let end: Option<usize> = rest[open.len()..].find(close);
            ensure!(end.is_some(), self.line, "the string that begins here has no end");
            return Ok(end.map(|end| open.len() + end + close.len()));
        }
        let is_long_word = |last: &Token| self.is_joined && last.is_word() && last.text.len() > 2;
        let opens = match (c, self.dialect) {
            ('\'', Rust) => rest[1..].starts_with('\\') || rest.chars().nth(2) == Some('\''),
            ('\'', C | Go | Python) => !self.tokens.last().is_some_and(is_long_word),
            _ => c == '"',
        };
        let unclosed = &mut self.unclosed[usize::from(c == '"')];
        if !opens || unclosed.is_some_and(|left| rest.len() > left) {
            return Ok(None);
        }
        let stops = |&(_, next): &(usize, char)| next == c || next == '\n' && self.dialect != Rust;
        match line::unescaped(rest.char_indices().skip(1)).find(stops) {
            Some((at, next)) if next == c => return Ok(Some(at + 1)),
            end => *unclosed = Some(end.map_or(0, |(at, _)| rest.len() - at)),
        }
        Ok(None)
    }

    fn block_comment(&self) -> Result<usize> {
        let (bytes, mut at, mut depth) = (self.rest.as_bytes(), 2, 1);
        while depth > 0 {
            (at, depth) = match bytes.get(at..at + 2) {
                None => bail!(self.line, "the comment that begins here has no end"),
                Some(b"*/") => (at + 2, depth - 1),
                Some(b"/*") if self.dialect == Rust => (at + 2, depth + 1),
                Some(_) => (at + 1, depth),
            };
        }
        Ok(at)
    }
}

fn word(text: &str) -> usize {
    line::prefix(text, |c| c.is_alphanumeric() || c == '_' || c == '$').len()
}

fn number(text: &str, dialect: Dialect) -> usize {
    let whole = word(text);
    let after: &[u8] = &text.as_bytes()[whole..];
    let is_based: bool = dialect == Verilog && after.starts_with(b"'");
    let goes_on: bool = is_based || matches!(after, [b'.', b'0'..=b'9', ..]);
    if goes_on { whole + 1 + word(&text[whole + 1..]) } else { whole }
}
