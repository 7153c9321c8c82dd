//! All that a file defines: its functions, types and globals, and the statements that may hold lists.

use foldhash::{HashMap, HashSet};

use super::function::{Function, declared, is_declaration};
use super::statement::{self, Statement};
use super::token::*;
use super::{Fuel, TOO_LONG, literal, words};
use crate::read::tuning::MAX_DEPTH;
use crate::read::{Line, Result};

/// The function and the type that statements lie in.
type Within<'a> = (Option<usize>, &'a str);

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
        let is_member: bool = self.function.name.dialect == C && !self.owner.is_empty();
        is_member || !self.function.receiver.is_empty()
    }
}

#[derive(Default)]
pub struct Program<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub named: HashMap<&'a str, Vec<usize>>,
    /// The declaration of each global, and its value if that stays. `None` if it has several.
    pub globals: HashMap<&'a str, Option<(Tokens<'a>, Option<Tokens<'a>>)>>,
    /// Each name outside functions that is set to a number.
    pub numbers: Vec<(Token<'a>, i64)>,
    /// The fields of all types, with their numbers and declarations.
    pub members: HashMap<&'a str, (usize, Tokens<'a>)>,
    /// The types that hold their fields themselves, the aliases, and the parameters of templates.
    pub records: HashSet<&'a str>,
    pub aliases: HashMap<&'a str, Tokens<'a>>,
    pub generics: HashSet<&'a str>,
    /// The statements and heads of loops that may hold lists, each with the function it lies in.
    pub expressions: Vec<(Tokens<'a>, &'a str)>,
    /// The names that a statement changes as it would a list, with the first such line.
    pub changed: HashMap<&'a str, Line>,
    /// The functions that a comment says give the minimum (0) or the maximum (1).
    pub operations: HashMap<String, usize>,
    /// Whether a comment states the number of channels.
    pub has_width: bool,
    pub is_shader: bool,
    /// Whether it is C++, and whether `swap` is then `std::swap`.
    pub is_cpp: bool,
    pub uses_std: bool,
    pub fuel: Fuel,
}

impl<'a> Program<'a> {
    pub fn of(tokens: Tokens<'a>, fuel: &Fuel) -> Result<Self> {
        let has = |list: &str| tokens.iter().any(|own| own.dialect == C && own.is_any(list));
        let (is_shader, is_cpp): (bool, bool) = (has(words::SHADERS), has("std"));
        let mut program: Self = Self { is_shader, is_cpp, fuel: fuel.clone(), ..Self::default() };
        let mut usings = runs(tokens, &["using", ANY, ANY, ANY]);
        program.uses_std = usings.any(|own| own[2].is("std") || own[3].is("swap"));
        program.collect(tokens, (None, ""), 0)?;
        for name in program.changed.keys() {
            program.globals.get_mut(name).into_iter().flatten().for_each(|own| own.1 = None);
        }
        Ok(program)
    }

    fn collect(&mut self, mut rest: Tokens<'a>, within: Within<'a>, depth: usize) -> Result<()> {
        use Statement::{Block, Container, Guarded, If, Loop, Return, Simple, Switch};
        let (parent, owner): Within = within;
        while let (start, Some(statement)) = (rest, statement::next(&mut rest, parent.is_some())) {
            let has_fuel: bool = self.fuel.burn(start.len() - rest.len());
            ensure!(depth <= MAX_DEPTH && has_fuel, start[0].line, "{TOO_LONG}");
            match statement {
                Block(body) => self.collect(body, within, depth + 1)?,
                If { then, otherwise, .. } => {
                    self.collect(then, within, depth + 1)?;
                    self.collect(otherwise, within, depth + 1)?;
                }
                Loop { head, body, .. } | Switch { head, body } | Guarded(_, head, body) => {
                    self.note(head, within);
                    self.collect(body, within, depth + 1)?;
                }
                Return(tokens) | Simple { tokens, .. } => self.note(tokens, within),
                Container { name, is_struct, body } => {
                    let own: Tokens = cut(body, "(").0;
                    let shares: bool = has_run(own, &["* &", WORD]) || has_run(own, &["[", "]"]);
                    self.records.extend((is_struct && !shares).then_some(name));
                    self.collect(body, (parent, name), depth + 1)?;
                }
                Statement::Function(function) => {
                    let index: usize = self.definitions.len();
                    let generics = items(function.generics).into_iter().filter_map(declared);
                    self.generics.extend(generics.map(|own| own.text));
                    self.named.entry(function.name.text).or_default().push(index);
                    self.definitions.push(Definition { function, parent, owner });
                    self.collect(function.body, (Some(index), ""), depth + 1)?;
                }
            }
        }
        Ok(())
    }

    /// Notes what a simple statement declares, changes and may hold.
    fn note(&mut self, tokens: Tokens<'a>, (parent, owner): Within<'a>) {
        let (declaration, value): (Tokens, Option<Tokens>) = match last_group(tokens) {
            Some((own, "{", _)) if !has_outer(tokens, "=") => (own, tokens.get(own.len()..)),
            _ => cut(tokens, "="),
        };
        let declares = || value.is_some() || !owner.is_empty() || is_declaration(tokens);
        match (texts(tokens), value) {
            _ if tokens.len() < 2 => {}
            (["using" | "type", name], Some(kind)) => _ = self.aliases.insert(name, kind),
            (["type", name], None) => _ = self.aliases.insert(name, &tokens[2..]),
            (["typedef", _], _) => {
                self.aliases.extend(declared(&tokens[1..]).map(|name| (name.text, &tokens[1..])));
            }
            _ if parent.is_none() && declares() => self.declare(declaration, value, owner),
            _ => {}
        }
        if let Some(name) = changed(tokens) {
            self.changed.entry(name.text).or_insert(name.line);
        }
        let owner: &str = parent.map_or("", |own| self.definitions[own].function.name.text);
        self.expressions.extend(literal::may_hold_list(tokens).then_some((tokens, owner)));
    }

    /// Notes a global, or the fields of the type `owner`.
    fn declare(&mut self, declaration: Tokens<'a>, value: Option<Tokens<'a>>, owner: &str) {
        let fields: Tokens = if !owner.is_empty() && value.is_none() { declaration } else { &[] };
        for item in items(fields) {
            self.members.extend(declared(item).map(|name| (name.text, (self.members.len(), item))));
        }
        let (Some(name), None) = (declared(declaration), find(declaration, "( ,")) else { return };
        if let Some([one]) = value {
            self.numbers.extend(one.constant().map(|number| (*name, number)));
        }
        let is_fixed: bool =
            has(declaration, words::CONSTANTS) || !name.text.contains(char::is_lowercase);
        let stays =
            |own: &Tokens| !has_outer(own, ",") && (is_fixed || own.len() > 3 && has(own, ","));
        let known = self.globals.entry(name.text).and_modify(|known| *known = None);
        known.or_insert(Some((declaration, value.filter(stays))));
    }

    pub fn is_array_member(&self, name: &str) -> bool {
        self.members.get(name).is_some_and(|own| has(own.1, "[ <"))
    }

    /// The `operator()` of a type.
    pub fn functor(&self, name: &str) -> Option<usize> {
        self.named.get("operator")?.iter().copied().find(|&own| self.definitions[own].owner == name)
    }

    /// The comparisons that are defined for a type which this function names.
    pub fn operators(&self, function: &Function) -> Vec<usize> {
        let is_named = |name: &str| has(function.parameters, name) || has(function.body, name);
        let is_record = |word: &Token| self.records.contains(word.text) && is_named(word.text);
        let applies =
            |own: &Definition| is_named(own.owner) || own.function.parameters.iter().any(is_record);
        let all = ["<", "<=", ">", ">="].into_iter().filter_map(|name| self.named.get(name));
        all.flatten().copied().filter(|&own| applies(&self.definitions[own])).collect()
    }
}

/// The list in `net.pop()`, `net += ...`, `net[0] = ...` or `del net[0]`.
fn changed<'a>(statement: Tokens<'a>) -> Option<&'a Token<'a>> {
    match texts::<3>(statement) {
        ["del", ..] => statement.get(1),
        [_, ".", method] if is_in(method, words::LIST_CHANGES) => statement.first(),
        [_, "+=", _] if statement.len() > 2 => statement.first(),
        [_, "[", index] if index != "]" && has_outer(statement, "=") => statement.first(),
        _ => None,
    }
}
