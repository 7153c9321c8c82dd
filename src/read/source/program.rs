//! All that a file defines: its functions, its constants, and the statements that may hold lists.

use std::collections::HashMap;

use super::function::{self, Function};
use super::literal::{self, Expression};
use super::statement::{self, Statement};
use super::token::{Token, Tokens, cut};
use super::{Fuel, MAX_DEPTH, too_long};
use crate::read::{Error, Line};

pub struct Definition<'a> {
    pub function: Function<'a>,
    /// The function that it lies in, and whose variables it sees.
    pub parent: Option<usize>,
}

#[derive(Default)]
pub struct Program<'a> {
    pub definitions: Vec<Definition<'a>>,
    pub named: HashMap<&'a str, Vec<usize>>,
    /// Names outside functions that are set to one number, with whether they cannot change.
    pub numbers: Vec<(&'a Token<'a>, i64, bool)>,
    /// The declarations of arrays outside functions.
    pub arrays: HashMap<&'a str, Tokens<'a>>,
    pub expressions: Vec<Expression<'a>>,
    /// The names that a statement changes as it would a list, with the first such line.
    pub changed: HashMap<&'a str, Line>,
    /// Whether arrays are passed as copies.
    pub is_shader: bool,
}

impl<'a> Program<'a> {
    pub fn of(tokens: Tokens<'a>, fuel: &Fuel) -> Result<Self, Error> {
        let is_shader =
            tokens.iter().any(|token| matches!(token.text, "inout" | "gl_FragCoord" | "sampler2D"));
        let mut program = Self { is_shader, ..Self::default() };
        program.collect(tokens, None, 0, fuel)?;
        Ok(program)
    }

    fn collect(
        &mut self,
        mut rest: Tokens<'a>,
        parent: Option<usize>,
        depth: usize,
        fuel: &Fuel,
    ) -> Result<(), Error> {
        let owner = parent.map_or("", |parent| self.definitions[parent].function.name.text);
        while let (start, Some(statement)) = (rest, statement::next(&mut rest, parent.is_some())) {
            if depth > MAX_DEPTH || !fuel.burn(start.len() - rest.len()) {
                return Err(too_long(start[0].line));
            }
            let (tokens, bodies): (Tokens, [Tokens; 2]) = match statement {
                Statement::Block(body) => (&[], [body, &[]]),
                Statement::If { then, otherwise, .. } => (&[], [then, otherwise]),
                Statement::Guarded { head, body, .. } => (head, [body, &[]]),
                Statement::Return(tokens) | Statement::Simple { tokens, .. } => (tokens, [&[]; 2]),
                Statement::Function(function) => {
                    let index = self.definitions.len();
                    self.definitions.push(Definition { function, parent });
                    self.named.entry(function.name.text).or_default().push(index);
                    self.collect(function.body, Some(index), depth + 1, fuel)?;
                    continue;
                }
            };
            if parent.is_none() {
                self.declare(tokens);
            }
            if let Some(name) = changed(tokens) {
                self.changed.entry(name.text).or_insert(name.line);
            }
            if literal::may_hold_list(tokens) {
                self.expressions.push(Expression { tokens, owner });
            }
            for body in bodies {
                self.collect(body, parent, depth + 1, fuel)?;
            }
        }
        Ok(())
    }

    fn declare(&mut self, tokens: Tokens<'a>) {
        let (declaration, value) = cut(tokens, "=");
        let Some(name) = function::declared(declaration) else { return };
        if let Some([value]) = value
            && let Some(number) = value.constant()
        {
            let is_fixed = declaration.iter().any(|word| word.is_any("const constexpr final"))
                || !name.text.contains(char::is_lowercase);
            self.numbers.push((name, number, is_fixed));
        } else if declaration[0].is_word() && !declaration[0].is(name.text) {
            self.arrays.insert(name.text, declaration);
        }
    }
}

/// The list in `net.pop()`, `net += ...`, `net[0] = ...` or `del net[0]`.
fn changed<'a>(statement: Tokens<'a>) -> Option<&'a Token<'a>> {
    const METHODS: &str = "pop pop_back remove erase reverse insert append push push_back extend \
        splice shift clear truncate sort";
    match statement {
        [del, name, ..] if del.is("del") => Some(name),
        [name, dot, method, ..] if dot.is(".") && method.is_any(METHODS) => Some(name),
        [name, next, ..] if next.is("+=") || next.is("[") && cut(statement, "=").1.is_some() => {
            Some(name)
        }
        _ => None,
    }
}
