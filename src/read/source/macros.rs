//! Expands C's macros and Rust's `macro_rules!`, as their compilers do. What comes of a macro has
//! the line of its use.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::rc::Rc;

use typed_arena::Arena;

use super::arms::{Arms, Known};
use super::token::{Dialect, Kind, Token};
use super::{Fuel, too_long};
use crate::read::tuning::MAX_MACRO_DEPTH;
use crate::read::{Error, Line};

/// The macros that each line uses, and whether on two numbers or more.
pub type Uses<'a> = BTreeMap<Line, HashSet<(&'a str, bool)>>;

pub struct Macro<'a> {
    pub name: Token<'a>,
    /// `None` if it is used without brackets.
    pub parameters: Option<Vec<Token<'a>>>,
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
}

struct Expander<'a, 'b> {
    /// A Rust macro has a definition for each of its rules.
    defined: HashMap<&'a str, Vec<Rc<Macro<'a>>>>,
    active: Vec<&'a str>,
    /// The words that `##` has made.
    pasted: &'a Arena<u8>,
    /// How many more tokens may be held at once, in the result and in all macros being expanded.
    room: usize,
    uses: Uses<'a>,
    fuel: &'b Fuel,
    depth: usize,
}

pub fn expand<'a>(
    source: &[Token<'a>],
    arms: &mut Arms,
    room: usize,
    pasted: &'a Arena<u8>,
    fuel: &Fuel,
) -> Result<Expanded<'a>, Error> {
    let (defined, active, uses) = Default::default();
    let mut expander = Expander { defined, active, pasted, room, uses, fuel, depth: 0 };
    let (mut file, mut known, mut all) = (Expanded::default(), Known::new(), Vec::new());
    let mut rest = source;
    while !rest.is_empty() {
        let stops = |token: &Token| token.kind == Kind::Directive || token.is("macro_rules");
        let (code, after) = rest.split_at(rest.iter().position(stops).unwrap_or(rest.len()));
        if arms.is_live() {
            expander.expand(code, &mut file.tokens)?;
        }
        let Some((name, after)) = after.split_first() else { break };
        if name.kind == Kind::Word {
            let (rules, length) = rust_rules(after);
            let rules: Vec<_> = rules.into_iter().map(Rc::new).collect();
            all.extend(rules.iter().cloned());
            expander.defined.extend(rules.first().map(|rule| (rule.name.text, rules.clone())));
            rest = &after[length..];
            continue;
        }
        let end = after.iter().position(|token| token.kind == Kind::End).unwrap_or(0);
        let line = &after[..end];
        rest = after.get(end + 1..).unwrap_or(&[]);
        arms.follow(name, line, rest, &known)?;
        match (name.text, line) {
            ("define", [name, ..]) if arms.is_live() => {
                let definition = Rc::new(c_definition(line));
                let bare: Vec<_> = definition.body.iter().filter(|t| !t.is_any("( )")).collect();
                let number = if let [only] = bare[..] { only.number() } else { None };
                file.numbers.extend(number.map(|number| (*name, number)));
                known.insert(name.text, Some(number));
                expander.defined.insert(name.text, vec![definition.clone()]);
                all.push(definition);
            }
            ("undef", [name]) if arms.is_live() => {
                known.insert(name.text, None);
                expander.defined.remove(name.text);
            }
            ("include", _) if arms.is_live() => {
                file.tokens.extend([name.with("include"), name.with(";")])
            }
            _ => {}
        }
    }
    for definition in all.iter().rev() {
        expander.defined.entry(definition.name.text).or_insert_with(|| vec![definition.clone()]);
    }
    for definition in all {
        let (mut body, parameters) = (Vec::new(), definition.parameters.clone());
        let hidden = parameters.iter().flatten().chain([&definition.name]);
        expander.active = hidden.map(|token| token.text).take(MAX_MACRO_DEPTH).collect();
        expander.depth = 0;
        match expander.expand(&definition.body, &mut body) {
            Ok(()) => file.macros.push(Macro { body, parameters, ..*definition }),
            Err(error) if error.cause == super::TOO_LONG => return Err(error),
            // It uses a macro that means something else by the end of the file.
            Err(_) => {}
        }
    }
    Ok(Expanded { uses: expander.uses, ..file })
}

/// How many tokens the bracket takes that `tokens` begin with, and the parts between its commas.
fn group<'a, 'b>(tokens: &'b [Token<'a>]) -> Option<(usize, Vec<&'b [Token<'a>]>)> {
    let (mut depth, mut start, mut parts) = (0, 1, Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        depth += i32::from(matches!(token.text, "(" | "[" | "{"));
        depth -= i32::from(matches!(token.text, ")" | "]" | "}"));
        if depth == 1 && token.is(",") || depth == 0 && at > start {
            parts.push(&tokens[start..at]);
            start = at + 1;
        }
        if depth <= 0 {
            return (at > 0).then_some((at + 1, parts));
        }
    }
    None
}

fn c_definition<'a>(line: &[Token<'a>]) -> Macro<'a> {
    let (name, rest) = (line[0], &line[1..]);
    // `#define PAIR (0, 1)` has no parameters, for its blank.
    let touches = |open: &Token| {
        open.is("(") && open.text.as_ptr() == name.text.as_bytes().as_ptr_range().end
    };
    let (length, parts) =
        rest.first().filter(|open| touches(open)).and_then(|_| group(rest)).unzip();
    Macro {
        name,
        parameters: parts
            .map(|parts| parts.iter().filter_map(|part| part.first()).copied().collect()),
        body: rest[length.unwrap_or(0)..].to_vec(),
    }
}

/// The rules of `! name { (pattern) => { body }; ... }`, and how many tokens that takes.
fn rust_rules<'a>(tokens: &[Token<'a>]) -> (Vec<Macro<'a>>, usize) {
    let [_, name, block @ ..] = tokens else { return (Vec::new(), 0) };
    let Some((length, _)) = group(block) else { return (Vec::new(), tokens.len()) };
    let (mut rest, mut rules) = (&block[1..length - 1], Vec::new());
    while let Some((pattern, parts)) = group(rest)
        && let Some((size, _)) = rest.get(pattern + 1..).and_then(group)
    {
        let inner = &rest[pattern + 2..pattern + size];
        let parameters = Some(parts.iter().filter_map(|part| part.first()).copied().collect());
        let body = [&[name.with("{")], inner, &[name.with("}")]].concat();
        rules.push(Macro { name: *name, parameters, body });
        rest = rest.get(pattern + size + 2..).unwrap_or(&[]);
    }
    (rules, 2 + length)
}

impl<'a> Expander<'a, '_> {
    fn expand(&mut self, mut tokens: &[Token<'a>], out: &mut Vec<Token<'a>>) -> Result<(), Error> {
        while let Some((token, rest)) = tokens.split_first() {
            if !self.fuel.burn(1) || self.room == 0 || self.depth > MAX_MACRO_DEPTH {
                return Err(too_long(token.line));
            }
            tokens = rest;
            let (start, mut name) = (out.len(), *token);
            // What a macro ends with may be the name of the next, whose arguments follow.
            loop {
                let Some(length) = self.call(name, tokens, out)? else {
                    self.room = self.room.saturating_sub(1);
                    break out.push(name);
                };
                tokens = &tokens[length..];
                match out.last() {
                    Some(&last)
                        if out.len() > start
                            && tokens.first().is_some_and(|t| t.is("("))
                            && self
                                .defined
                                .get(last.text)
                                .is_some_and(|m| m[0].parameters.is_some()) =>
                    {
                        name = last;
                        out.pop();
                    }
                    _ => break,
                }
            }
            if let Some(first) = out.get_mut(start) {
                first.starts_line = token.starts_line;
            }
        }
        Ok(())
    }

    /// Expands `name` if it is a macro, and says how many of the tokens after it that took.
    fn call(
        &mut self,
        name: Token<'a>,
        after: &[Token<'a>],
        out: &mut Vec<Token<'a>>,
    ) -> Result<Option<usize>, Error> {
        let Some(rules) = self
            .defined
            .get(name.text)
            .filter(|_| name.is_word() && !self.active.contains(&name.text))
        else {
            return Ok(None);
        };
        let is_rust =
            rules[0].name.dialect == Dialect::Rust && after.first().is_some_and(|t| t.is("!"));
        let (length, arguments) = match (&rules[0].parameters, after.first()) {
            (None, _) => (0, Vec::new()),
            (Some(_), Some(open))
                if is_rust || open.is("(") && rules[0].name.dialect != Dialect::Rust =>
            {
                let unclosed = || Error::at(name.line, "this macro's arguments are not closed");
                let (length, parts) = group(&after[usize::from(is_rust)..]).ok_or_else(unclosed)?;
                (length + usize::from(is_rust), parts)
            }
            _ => return Ok(None),
        };
        self.fuel.burn(20 + length + rules.len());
        let fits = |rule: &&Rc<Macro>| {
            let parameters = rule.parameters.as_deref().unwrap_or(&[]);
            parameters.len() == arguments.len()
                || parameters.last().is_some_and(|last| last.is("..."))
        };
        let Some(rule) = rules.iter().find(fits).cloned() else {
            if is_rust {
                return Ok(None);
            }
            let cause = format!("the macro of line {} takes other arguments", rules[0].name.line);
            return Err(Error::at(name.line, cause));
        };
        let numbers = after[..length].iter().filter(|token| token.kind == Kind::Number).count();
        self.uses.entry(name.line).or_default().insert((name.text, numbers > 1));
        self.depth += 1;
        let body = self.substitute(&rule, name, &arguments, is_rust)?;
        self.active.push(name.text);
        self.expand(&body, out)?;
        self.active.pop();
        self.room += if self.room > 0 { body.len() } else { 0 };
        self.depth -= 1;
        Ok(Some(length))
    }

    fn substitute(
        &mut self,
        rule: &Macro<'a>,
        name: Token<'a>,
        arguments: &[&[Token<'a>]],
        is_rust: bool,
    ) -> Result<Vec<Token<'a>>, Error> {
        let parameters = rule.parameters.as_deref().unwrap_or(&[]);
        let mut body: Vec<Token> = Vec::new();
        for (at, token) in rule.body.iter().enumerate() {
            self.fuel.burn(parameters.len());
            let start = body.len();
            let text = if token.is("__VA_ARGS__") { "..." } else { token.text };
            match parameters.iter().position(|parameter| parameter.is(text)) {
                Some(index) if text == "..." => {
                    self.expand(
                        &arguments.get(index..).unwrap_or(&[]).join(&name.with(",")),
                        &mut body,
                    )?;
                }
                Some(index)
                    if rule.body[at.saturating_sub(1)..]
                        .iter()
                        .take(2 + at.min(1))
                        .any(|own| own.is("##")) =>
                {
                    body.extend(arguments.get(index).copied().unwrap_or(&[]));
                    self.room = self.room.saturating_sub(body.len() - start);
                }
                Some(index) => {
                    let argument = arguments.get(index).copied().unwrap_or(&[]);
                    let is_wrapped = is_rust && argument.len() > 1;
                    body.extend(is_wrapped.then(|| name.with("(")));
                    self.expand(argument, &mut body)?;
                    body.extend(is_wrapped.then(|| name.with(")")));
                }
                // A constant is no place for a slip.
                None if rule.parameters.is_none() && rule.body.len() < 4 => {
                    body.push(Token { written: name.written, ..*token })
                }
                None => body.push(*token),
            }
            self.room =
                self.room.saturating_sub((body.len() > start && body[start].is(token.text)).into());
            if self.room == 0 {
                return Err(too_long(name.line));
            }
            if at > 1 && rule.body[at - 1].is("##") && start > 1 && start < body.len() {
                let word: String = [body[start - 2].text, body[start].text].concat();
                self.room = self.room.saturating_sub(word.len() / 8);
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
