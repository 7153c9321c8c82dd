//! All that a file defines: its functions, types and globals, and the statements that may hold lists.

use foldhash::{HashMap, HashSet};

use super::function::{self, Function};
use super::literal::{self, Expression};
use super::statement::{self, Statement};
use super::token::{Dialect, Token, Tokens, cut, find, items, last_group};
use super::{Fuel, too_long, words};
use crate::read::tuning::MAX_DEPTH;
use crate::read::{Error, Line};

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub function: Function<'a>,
    /// The function that it lies in, and whose variables it sees.
    pub parent: Option<usize>,
    /// The type or the namespace that it lies in, if any.
    pub owner: &'a str,
}

impl Definition<'_> {
    pub fn is_method(&self) -> bool {
        !self.function.receiver.is_empty()
            || self.function.name.dialect == Dialect::C && !self.owner.is_empty()
    }
}

#[derive(Default)]
pub struct Program<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub named: HashMap<&'a str, Vec<usize>>,
    /// The declaration of each global, and its value if that stays. `None` if it has several.
    pub globals: HashMap<&'a str, Option<(Tokens<'a>, Option<Tokens<'a>>)>>,
    /// Each name outside functions that is set to a number.
    pub numbers: Vec<(&'a Token<'a>, i64)>,
    /// The fields of all types, with their numbers and declarations.
    pub members: HashMap<&'a str, (usize, Tokens<'a>)>,
    /// The types that hold their fields themselves, the aliases, and the parameters of templates.
    pub records: HashSet<&'a str>,
    pub aliases: HashMap<&'a str, Tokens<'a>>,
    pub generics: HashSet<&'a str>,
    pub expressions: Vec<Expression<'a>>,
    /// The names that a statement changes as it would a list, with the first such line.
    pub changed: HashMap<&'a str, Line>,
    /// The functions that a comment says give the minimum (0) or the maximum (1).
    pub operations: Vec<(String, usize)>,
    /// Whether a comment states the number of channels.
    pub has_width: bool,
    pub is_shader: bool,

    /// Whether it is C++, and whether `swap` is then `std::swap`.
    pub is_cpp: bool,
    pub uses_std: bool,
}

impl<'a> Program<'a> {
    pub fn of(tokens: Tokens<'a>, fuel: &Fuel) -> Result<Self, Error> {
        let has = |list: &str| {
            tokens.iter().any(|own| own.dialect == Dialect::C && own.is_word() && own.is_any(list))
        };
        let uses_std: bool = tokens
            .windows(4)
            .any(|own| own[0].is("using") && (own[2].is("std") || own[3].is("swap")));

        let mut program: Self = Self {
            is_shader: has(words::SHADERS),
            is_cpp: has("std"),
            uses_std,
            ..Self::default()
        };
        program.collect(tokens, (None, ""), 0, fuel)?;
        for name in program.changed.keys() {
            program.globals.get_mut(name).into_iter().flatten().for_each(|own| own.1 = None);
        }
        Ok(program)
    }

    /// `within` is the function and the type that the statements lie in.
    fn collect(
        &mut self,
        mut rest: Tokens<'a>,
        within: (Option<usize>, &'a str),
        depth: usize,
        fuel: &Fuel,
    ) -> Result<(), Error> {
        let (parent, owner): (Option<usize>, &str) = within;
        while let (start, Some(statement)) = (rest, statement::next(&mut rest, parent.is_some())) {
            if depth > MAX_DEPTH || !fuel.burn(start.len() - rest.len()) {
                return Err(too_long(start[0].line));
            }
            let (tokens, bodies, inner): (Tokens, [Tokens; 2], (Option<usize>, &str)) =
                match statement {
                    Statement::Block(body) => (&[], [body, &[]], within),
                    Statement::If { then, otherwise, .. } => (&[], [then, otherwise], within),
                    Statement::Loop(own) => (own.head, [own.body, &[]], within),
                    Statement::Switch { head, body } | Statement::Guarded { head, body, .. } => {
                        (head, [body, &[]], within)
                    }
                    Statement::Return(tokens) | Statement::Simple { tokens, .. } => {
                        (tokens, [&[]; 2], within)
                    }
                    Statement::Container { name, is_struct, body } => {
                        let shares = |two: &[Token]| {
                            two[0].is_any("* &") && two[1].is_word()
                                || two[0].is("[") && two[1].is("]")
                        };
                        let fields: Tokens = &body[..find(body, "(").unwrap_or(body.len())];
                        self.records
                            .extend((is_struct && !fields.windows(2).any(shares)).then_some(name));
                        (&[], [body, &[]], (parent, name))
                    }
                    Statement::Function(function) => {
                        self.named
                            .entry(function.name.text)
                            .or_default()
                            .push(self.definitions.len());
                        self.generics.extend(
                            items(function.generics)
                                .into_iter()
                                .filter_map(function::declared)
                                .map(|own| own.text),
                        );
                        self.definitions.push(Definition { function, parent, owner });
                        (&[], [function.body, &[]], (Some(self.definitions.len() - 1), ""))
                    }
                };
            self.declare(tokens, within);
            if let Some(name) = changed(tokens) {
                self.changed.entry(name.text).or_insert(name.line);
            }
            if literal::may_hold_list(tokens) {
                self.expressions.push(Expression {
                    tokens,
                    owner: parent.map_or("", |own| self.definitions[own].function.name.text),
                });
            }
            bodies.into_iter().try_for_each(|body| self.collect(body, inner, depth + 1, fuel))?;
        }
        Ok(())
    }

    fn declare(&mut self, tokens: Tokens<'a>, (parent, owner): (Option<usize>, &'a str)) {
        let braced = last_group(tokens).filter(|own| own.1 == "{" && find(tokens, "=").is_none());
        match (tokens, braced.map_or(cut(tokens, "="), |own| (own.0, Some(&tokens[own.0.len()..]))))
        {
            ([keyword, name, ..], (_, Some(kind))) if keyword.is_any("using type") => {
                _ = self.aliases.insert(name.text, kind)
            }
            ([keyword, _, kind @ ..], _) if keyword.is("type") => {
                _ = self.aliases.insert(tokens[1].text, kind)
            }
            ([keyword, kind @ ..], _) if keyword.is("typedef") => {
                self.aliases.extend(function::declared(kind).map(|name| (name.text, kind)))
            }
            ([_, _, ..], (declaration, value))
                if parent.is_none()
                    && (value.is_some()
                        || !owner.is_empty()
                        || function::is_declaration(tokens)) =>
            {
                if !owner.is_empty() && value.is_none() {
                    for item in items(tokens) {
                        self.members.extend(
                            function::declared(item)
                                .map(|name| (name.text, (self.members.len(), item))),
                        );
                    }
                }
                let Some(name) = function::declared(declaration).filter(|_| {
                    find(declaration, "(").is_none() && find(declaration, ",").is_none()
                }) else {
                    return;
                };
                let is_fixed: bool =
                    declaration.iter().any(|word| word.is_any("const constexpr final"))
                        || !name.text.contains(char::is_lowercase);
                self.numbers.extend(
                    value
                        .filter(|own| own.len() == 1)
                        .and_then(|own| Some((name, own[0].constant()?))),
                );
                let value: Option<Tokens> = value.filter(|own| {
                    find(own, ",").is_none()
                        && (is_fixed || own.len() > 3 && own.iter().any(|mark| mark.is(",")))
                });
                self.globals
                    .entry(name.text)
                    .and_modify(|known| *known = None)
                    .or_insert(Some((declaration, value)));
            }
            _ => {}
        }
    }

    pub fn is_array_member(&self, name: &str) -> bool {
        self.members.get(name).is_some_and(|own| own.1.iter().any(|mark| mark.is_any("[ <")))
    }

    /// The `operator()` of a type.
    pub fn functor(&self, name: &str) -> Option<usize> {
        self.named.get("operator")?.iter().copied().find(|&own| self.definitions[own].owner == name)
    }

    /// The comparisons that are defined for a type which this function names.
    pub fn operators(&self, function: &Function) -> Vec<usize> {
        let is_named =
            |name: &str| function.parameters.iter().chain(function.body).any(|word| word.is(name));
        let applies = |&own: &usize| {
            let Definition { function: operator, owner, .. } = self.definitions[own];
            is_named(owner)
                || operator
                    .parameters
                    .iter()
                    .any(|word| self.records.contains(word.text) && is_named(word.text))
        };
        "< <= > >="
            .split(' ')
            .filter_map(|name| self.named.get(name))
            .flatten()
            .copied()
            .filter(applies)
            .collect()
    }
}

/// The list in `net.pop()`, `net += ...`, `net[0] = ...` or `del net[0]`.
fn changed<'a>(statement: Tokens<'a>) -> Option<&'a Token<'a>> {
    match statement {
        [del, name, ..] if del.is("del") => Some(name),
        [name, dot, method, ..] if dot.is(".") && method.is_any(words::LIST_CHANGES) => Some(name),
        [name, next, inner, ..]
            if next.is("+=")
                || next.is("[") && !inner.is("]") && cut(statement, "=").1.is_some() =>
        {
            Some(name)
        }
        _ => None,
    }
}
