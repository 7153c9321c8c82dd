//! Expands C's macros and Rust's `macro_rules!`, as their compilers do. What comes of a macro has
//! the line of its use.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use itertools::Itertools;
use typed_arena::Arena;

use super::arms::Arms;
use super::token::*;
use super::{Fuel, TOO_LONG};
use crate::read::tuning::MAX_MACRO_DEPTH;
use crate::read::{Error, Line, Result, line};

/// The macros that each line uses, and whether on two numbers or more.
pub type Uses<'a> = BTreeMap<Line, HashSet<(&'a str, bool)>>;

pub struct Macro<'a> {
    pub name: Token<'a>,
    /// Whether it is used with brackets.
    is_called: bool,
    pub parameters: Vec<Token<'a>>,
    pub body: Vec<Token<'a>>,
}

/// A file without its directives.
#[derive(Default)]
pub struct Expanded<'a> {
    pub tokens: Vec<Token<'a>>,
    /// Each macro, with its body expanded as it would be at the end of the file.
    pub macros: Vec<Macro<'a>>,
    pub uses: Uses<'a>,
    pub numbers: Vec<(Token<'a>, i64)>,
    /// Whether it is of the first build, in which all undecided conditions hold.
    pub is_first: bool,
}

pub struct Expander<'a> {
    /// A Rust macro has a definition for each of its rules.
    defined: HashMap<&'a str, Vec<Rc<Macro<'a>>>>,
    active: Vec<&'a str>,
    /// The words that `##` has made.
    pasted: &'a Arena<u8>,
    /// How many more tokens may be held at once, in the result and in all macros being expanded.
    room: usize,
    file: Expanded<'a>,
    fuel: Fuel,
    depth: usize,
}

/// The arguments of a macro, or the parts of any bracket between its commas.
type Parts<'a, 'b> = Vec<&'b [Token<'a>]>;

/// Passes the bracket that opens here, if it is closed. Brackets are not matched yet.
fn group<'a, 'b>(rest: &mut &'b [Token<'a>]) -> Option<(&'b [Token<'a>], Parts<'a, 'b>)> {
    let (mut depth, mut start, mut parts) = (0, 1, Vec::new());
    for (at, token) in rest.iter().enumerate() {
        depth += line::nesting(token.text);
        if depth == 1 && token.is(",") || depth == 0 && at > start {
            parts.push(&rest[std::mem::replace(&mut start, at + 1)..at]);
        }
        if depth <= 0 {
            return (at > 0).then(|| rest.split_off(..=at))?.map(|all| (&all[1..at], parts));
        }
    }
    None
}

impl<'a> Macro<'a> {
    fn new(name: Token<'a>, parts: Option<Parts<'a, '_>>, body: Vec<Token<'a>>) -> Rc<Self> {
        let parameters = parts.iter().flatten().filter_map(|own| own.first()).copied().collect();
        Rc::new(Self { name, is_called: parts.is_some(), parameters, body })
    }

    /// What follows `#define` and the name.
    fn of_c(name: Token<'a>, mut rest: &[Token<'a>]) -> Rc<Self> {
        // `#define PAIR (0, 1)` has no parameters, for its blank.
        let end: *const u8 = name.text.as_bytes().as_ptr_range().end;
        let touches: bool = starts(rest, "(") && rest[0].text.as_ptr() == end;
        let parts: Option<Parts> = touches.then(|| Some(group(&mut rest)?.1)).flatten();
        Self::new(name, parts, rest.to_vec())
    }

    /// Passes `! name { (pattern) => { body }; ... }`, and gives the rules.
    fn of_rust(rest: &mut &[Token<'a>]) -> Vec<Rc<Self>> {
        let Some(&[_, name]) = rest.split_off(..2) else { return Vec::new() };
        let mut block: &[Token] =
            group(rest).map_or_else(|| &std::mem::take(rest)[..0], |own| own.0);
        let rule = || {
            let (_, parts) = group(&mut block)?;
            block.split_off_first()?;
            let body: Vec<Token> =
                [&[name.with("{")], group(&mut block)?.0, &[name.with("}")]].concat();
            block.split_off_first();
            Some(Self::new(name, Some(parts), body))
        };
        std::iter::from_fn(rule).collect()
    }
}

impl<'a> Expander<'a> {
    pub fn new(room: usize, pasted: &'a Arena<u8>, fuel: &Fuel) -> Self {
        let (defined, active, file) = Default::default();
        Self { defined, active, pasted, room, file, fuel: fuel.clone(), depth: 0 }
    }

    /// Expands a file, in the build that `arms` is at.
    pub fn file(mut self, mut rest: &[Token<'a>], arms: &mut Arms<'a>) -> Result<Expanded<'a>> {
        let (mut tokens, mut all): (Vec<Token>, Vec<Rc<Macro>>) = Default::default();
        let stops = |token: &Token| token.kind == Kind::Directive || token.is("macro_rules");
        while let Some(code) = rest.split_off(..rest.iter().position(stops).unwrap_or(rest.len())) {
            self.expand(if arms.is_live() { code } else { &[] }, &mut tokens)?;
            let Some(name) = rest.split_off_first() else { break };
            if name.is_word() {
                let rules: Vec<Rc<Macro>> = Macro::of_rust(&mut rest);
                self.defined.extend(rules.first().map(|rule| (rule.name.text, rules.clone())));
                all.extend(rules);
                continue;
            }
            let end = rest.iter().position(|token| token.kind == Kind::End).unwrap_or(0);
            let line = &rest[..end];
            rest = rest.get(end + 1..).unwrap_or(&[]);
            arms.follow(name, line, rest)?;
            match (name.text, line) {
                _ if !arms.is_live() => {}
                ("define", &[name, ref after @ ..]) => {
                    let definition: Rc<Macro> = Macro::of_c(name, after);
                    let bare = definition.body.iter().filter(|own| !own.is_any("( )"));
                    let number: Option<i64> = bare.exactly_one().ok().and_then(Token::number);
                    self.file.numbers.extend(number.map(|number| (name, number)));
                    arms.known.insert(name.text, Some(number));
                    self.defined.insert(name.text, vec![definition.clone()]);
                    all.push(definition);
                }
                ("undef", [name]) => {
                    arms.known.insert(name.text, None);
                    self.defined.remove(name.text);
                }
                ("include", _) => tokens.extend([name.with("include"), name.with(";")]),
                _ => {}
            }
        }
        for definition in all.iter().rev() {
            self.defined.entry(definition.name.text).or_insert_with(|| vec![definition.clone()]);
        }
        for definition in all {
            let (mut body, parameters) = (Vec::new(), definition.parameters.clone());
            let hidden = parameters.iter().chain([&definition.name]).map(|token| token.text);
            (self.active, self.depth) = (hidden.take(MAX_MACRO_DEPTH).collect(), 0);
            match self.expand(&definition.body, &mut body) {
                Ok(()) => self.file.macros.push(Macro { body, parameters, ..*definition }),
                Err(error) if error.cause == TOO_LONG => return Err(error),
                // It uses a macro that means something else by the end of the file.
                Err(_) => {}
            }
        }
        arms.finish().map(|()| Expanded { tokens, is_first: arms.build.is_empty(), ..self.file })
    }

    fn expand(&mut self, mut rest: &[Token<'a>], out: &mut Vec<Token<'a>>) -> Result<()> {
        while let Some(token) = rest.split_off_first() {
            let has_room: bool = self.room > 0 && self.depth <= MAX_MACRO_DEPTH;
            ensure!(self.fuel.burn(1) && has_room, token.line, "{TOO_LONG}");
            let (start, mut next): (usize, Option<Token>) = (out.len(), Some(*token));
            while let Some(name) = next.take() {
                if self.call(name, &mut rest, out)? {
                    // What a macro ends with may be the name of the next, whose arguments follow.
                    let goes_on: bool = out.len() > start && starts(rest, "(");
                    let is_called =
                        |name: &str| self.defined.get(name).is_some_and(|own| own[0].is_called);
                    next = out.pop_if(|last| goes_on && is_called(last.text));
                } else {
                    self.spend(1);
                    out.push(name);
                }
            }
            if let Some(first) = out.get_mut(start) {
                first.starts_line = token.starts_line;
            }
        }
        Ok(())
    }

    fn spend(&mut self, tokens: usize) {
        self.room = self.room.saturating_sub(tokens);
    }

    /// Expands `name` and passes its arguments, if it is a macro.
    fn call(
        &mut self,
        name: Token<'a>,
        rest: &mut &[Token<'a>],
        out: &mut Vec<Token<'a>>,
    ) -> Result<bool> {
        let is_free = |_: &_| name.is_word() && !self.active.contains(&name.text);
        let Some(rules) = self.defined.get(name.text).filter(is_free) else { return Ok(false) };
        let (mut after, is_rust): (&[Token], bool) = (rest, rules[0].name.dialect == Rust);
        let arguments = match rules[0].is_called {
            false => Some((&[][..], Vec::new())),
            true if !starts(after, if is_rust { "!" } else { "(" }) => return Ok(false),
            true => after.split_off(..is_rust.into()).and_then(|_| group(&mut after)),
        };
        let unclosed = || Error::at(name.line, "this macro's arguments are not closed");
        let (inner, arguments) = arguments.ok_or_else(unclosed)?;
        self.fuel.burn(20 + inner.len() + rules.len());
        let fits = |all: Tokens| all.len() == arguments.len() || ends(all, "...");
        let Some(rule) = rules.iter().find(|rule| fits(&rule.parameters)).cloned() else {
            let line: Line = rules[0].name.line;
            ensure!(is_rust, name.line, "the macro of line {line} takes other arguments");
            return Ok(false);
        };
        let has_numbers: bool = runs(inner, &[NUMBER]).count() > 1;
        self.file.uses.entry(name.line).or_default().insert((name.text, has_numbers));
        (*rest, self.depth) = (after, self.depth + 1);
        let body = self.substitute(&rule, name, arguments)?;
        self.active.push(name.text);
        self.expand(&body, out)?;
        self.active.pop();
        self.room += if self.room > 0 { body.len() } else { 0 };
        self.depth -= 1;
        Ok(true)
    }

    fn substitute(
        &mut self,
        rule: &Macro<'a>,
        name: Token<'a>,
        arguments: Parts<'a, '_>,
    ) -> Result<Vec<Token<'a>>> {
        let mut body: Vec<Token> = Vec::new();
        // A constant is no place for a slip.
        let is_constant: bool = !rule.is_called && rule.body.len() < 4;
        for (at, token) in rule.body.iter().enumerate() {
            self.fuel.burn(rule.parameters.len());
            let start = body.len();
            let text = if token.is("__VA_ARGS__") { "..." } else { token.text };
            let index: Option<usize> = rule.parameters.iter().position(|own| own.is(text));
            let is_pasted: bool = ends(&rule.body[..at], "##");
            match index.map(|index| arguments.get(index..).unwrap_or(&[])) {
                Some(all) if text == "..." => self.expand(&all.join(&name.with(",")), &mut body)?,
                Some([]) => {}
                Some([argument, ..]) if is_pasted || is_at(&rule.body, at + 1, "##") => {
                    body.extend(*argument);
                    self.spend(argument.len());
                }
                Some([argument, ..]) => {
                    let is_wrapped = rule.name.dialect == Rust && argument.len() > 1;
                    body.extend(is_wrapped.then(|| name.with("(")));
                    self.expand(argument, &mut body)?;
                    body.extend(is_wrapped.then(|| name.with(")")));
                }
                None if is_constant => body.push(Token { written: name.written, ..*token }),
                None => body.push(*token),
            }
            self.spend(body.get(start).is_some_and(|own| own.is(token.text)).into());
            ensure!(self.room > 0, name.line, "{TOO_LONG}");
            if at > 1 && is_pasted && start > 1 && start < body.len() {
                let word: String = [body[start - 2].text, body[start].text].concat();
                self.spend(word.len() / 8);
                if !body[start - 2].is(",") {
                    body[start - 2].text = self.pasted.alloc_str(&word);
                    body.remove(start);
                }
                body.remove(start - 1);
            }
        }
        body.iter_mut().for_each(|token| (token.line, token.starts_line) = (name.line, false));
        Ok(body)
    }
}
