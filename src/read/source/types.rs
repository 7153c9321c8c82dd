//! The little that is read of a declaration's type: whether it shares or copies, and its length.

use super::function::declared;
use super::program::Program;
use super::token::*;
use super::words;

/// Each parameter, with the one whose type it has: in Verilog, that may be an earlier one.
pub fn typed(parameters: Tokens) -> impl Iterator<Item = (Tokens, Tokens)> {
    items(parameters).into_iter().scan(&[][..], |kind, own| {
        let is_bare: bool = matches!(own, [name] if name.dialect == Verilog);
        *kind = if is_bare && kind.len() > 1 { kind } else { own };
        Some((own, *kind))
    })
}

impl<'a> Program<'a> {
    /// A declaration without its value, and what the aliases in it stand for.
    fn spelled(&self, declaration: Tokens<'a>) -> Vec<Tokens<'a>> {
        let mut all: Vec<Tokens> = vec![cut(declaration, "=").0];
        for at in 0..3 {
            let words: Tokens = all.get(at).copied().unwrap_or_default();
            all.extend(words.iter().filter_map(|word| self.aliases.get(word.text)).take(2));
        }
        all
    }

    /// Whether the type, from one of its outer tokens on, is of this shape.
    fn has_shape(&self, declaration: Tokens<'a>, is: impl Fn(Tokens) -> bool) -> bool {
        self.spelled(declaration).into_iter().any(|own| outer(own).any(|at| is(&own[at..])))
    }

    /// Whether a parameter or a variable is another name for what it is given.
    pub fn is_reference(&self, declaration: Tokens<'a>) -> bool {
        if is_dialect(declaration, Verilog) {
            return starts(declaration, "input output") || !has(declaration, words::SIGNALS);
        }
        let is_mark = |own: Tokens| own.len() > 1 || !own[0].is_word();
        let is_plain = |own: Tokens| starts(own, words::REFERENCES) && is_mark(own);
        let refers = |own: Tokens| is_plain(own) || texts(own) == ["(", "&"];
        is_dialect(declaration, C) && self.has_shape(cut(declaration, ":").0, refers)
    }

    pub fn is_pointer(&self, declaration: Tokens<'a>) -> bool {
        let points = |own: Tokens| starts(own, "* ptr") || starts(own, "&") && own[0].dialect != C;
        self.has_shape(declaration, points)
    }

    /// Whether it is of an array that is a value, or of a pointer to one.
    pub fn is_container(&self, declaration: Tokens<'a>) -> bool {
        let is_array = |all: Tokens, at: usize| match (all[at].dialect, all[at].text, &all[at..]) {
            (Python | Verilog, ..) => false,
            (_, name, own) if is_in(name, words::VALUE_ARRAYS) => is_at(own, 1, "<"),
            (C, "[", _) => self.is_shader,
            (Rust, "[", own) => has_outer(inside(own), ";"),
            (Rust, "<", own) => has(own, "array"),
            (Go, "[", own) => !inside(own).is_empty() && find(all, "[") == Some(at),
            _ => false,
        };
        self.spelled(declaration).into_iter().any(|all| outer(all).any(|at| is_array(all, at)))
    }

    /// Whether it is of a record or a shader's vector, which holds its fields itself.
    pub fn is_record(&self, declaration: Tokens<'a>) -> bool {
        let is_one = |name: &str| self.records.contains(name) || words::is_vector(name);
        let is_named: bool = self.has_shape(declaration, |own| is_one(own[0].text));
        is_named && !self.is_pointer(declaration) && !has_outer(declaration, "[")
    }

    /// The fields of a record that these statements may write to.
    pub fn written_fields(&self, declaration: Tokens<'a>, body: Tokens<'a>) -> Vec<&'a str> {
        let name: Option<&Token> = declared(declaration).filter(|_| self.is_record(declaration));
        let Some(name) = name else { return Vec::new() };
        runs(body, &[name.text, ".", ANY, "= [ ,"]).map(|run| run[2].text).collect()
    }

    /// Whether only a type that the file does not explain can make a parameter share its elements.
    pub fn is_opaque(&self, declaration: Tokens<'a>) -> bool {
        let shares: bool = self.has_shape(declaration, |own| starts(own, words::SHARING));
        let is_typed: bool = declaration.len() > 1 && !has_outer(declaration, ":");
        is_typed && is_dialect(declaration, C) && !shares
    }

    /// The words of the elements' type, unless it is a template's parameter or not written.
    pub fn type_name(&self, declaration: Tokens<'a>) -> Vec<&'a str> {
        let own: &str = declared(declaration).map_or("", |name| name.text);
        let tokens = self.spelled(declaration).into_iter().flatten();
        let all: Vec<&str> = tokens.filter(|word| word.is_word()).map(|word| word.text).collect();
        let (numbers, others): (Vec<&str>, Vec<&str>) =
            all.iter().partition(|own| words::bits(own).is_some());
        let named = others.into_iter().rfind(|&it| it != own && !is_in(it, words::QUALIFIERS));
        let is_fixed = |word: &&str| word.len() > 1 && !self.generics.contains(word);
        let named: Option<&str> = named.filter(|own| is_fixed(own) && !all.contains(&"typename"));
        if numbers.is_empty() { Vec::from_iter(named) } else { numbers }
    }

    /// The expression for an array's length: in `v[4]`, `[T; 4]` or `array<T, 4>`.
    pub fn length(&self, declaration: Tokens<'a>) -> Option<Tokens<'a>> {
        self.spelled(declaration).into_iter().find_map(|own| {
            let is_last = |at: usize| at + extent(&own[at..]) == own.len();
            let counts =
                |&at: &usize| own[at].is("[") && (own[0].dialect != Verilog || is_last(at));
            if let Some(at) = outer(own).find(counts) {
                let (whole, after): (Tokens, Option<Tokens>) = cut(inside(&own[at..]), ";");
                let length: Tokens = cut(whole, "static").1.or(after).unwrap_or(whole);
                return (own[0].dialect != Python).then_some(length);
            }
            let at: usize = (0..own.len()).find(|&at| begins(&own[at..], &["array span", "<"]))?;
            items(inside(&own[at + 1..])).get(1).copied()
        })
    }
}
