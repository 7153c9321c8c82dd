//! The arms of `#if`. What the file decides is decided, so `#if 0` is dead. For each other condition
//! the file is read once more, with that condition false and the rest as before.

use std::collections::{HashMap, HashSet, VecDeque};

use itertools::Itertools;

use super::token::*;
use crate::read::{Line, Result};

/// One way to compile the file: the undecided conditions that fail, each with its line.
type Build = Vec<(String, Line)>;

/// Follows the conditional directives, in one build after the other.
#[derive(Default)]
pub struct Arms<'a> {
    pub build: Build,
    /// The builds that differ from an earlier one in one more condition, and all such conditions.
    pub waiting: VecDeque<Build>,
    tried: HashSet<String>,
    /// How many more builds there is fuel for.
    pub most: usize,
    /// For each open `#if`: its line, whether its present arm is live, and whether any was.
    open: Vec<(Line, bool, bool)>,
    /// What is known of each name: that it is defined, and then perhaps as a number, or that it is not.
    pub known: HashMap<&'a str, Option<Option<i64>>>,
}

impl Arms<'_> {
    pub fn is_live(&self) -> bool {
        self.open.last().is_none_or(|&(_, is_live, _)| is_live)
    }

    /// Takes any directive, with the rest of its line and the tokens after that.
    pub fn follow(&mut self, name: &Token, rest: Tokens, after: Tokens) -> Result<()> {
        let (line, mut was_taken) = (name.line, false);
        if name.is_any("elif elsif else endif") {
            ensure!(!self.open.is_empty(), line, "this #{} has no #if", name.text);
            was_taken = self.open.pop().is_some_and(|(.., was_taken)| was_taken);
        }
        // `#ifndef X` with `#define X` below guards a header, or gives a default.
        let guards = |own: &str| texts(after) == ["define", own] && !self.known.contains_key(own);
        let is_live = match name.text {
            _ if !name.is_any("if ifdef ifndef elif elsif else") => return Ok(()),
            _ if was_taken || !self.is_live() => false,
            "if" | "elif" => self.holds(rest, false, line),
            "ifdef" | "elsif" => self.holds(rest, true, line),
            "ifndef" => rest.len() == 1 && guards(rest[0].text) || !self.holds(rest, true, line),
            _ => true,
        };
        self.open.push((line, is_live, was_taken || is_live));
        let has_fuel: bool = self.waiting.len() <= self.most;
        ensure!(has_fuel, line, "there are too many conditions of #if to try each");
        Ok(())
    }

    fn holds(&mut self, condition: Tokens, asks_if_defined: bool, line: Line) -> bool {
        let all: Vec<Token> = condition.iter().filter(|own| !own.is_any("( )")).copied().collect();
        let mut words: Tokens = &all;
        let is_negated: bool = words.len() <= 3 && skip(&mut words, "!");
        let is_asked: bool = words.len() == 2 && skip(&mut words, "defined") || asks_if_defined;
        let value =
            |it: &Token| it.constant().or_else(|| self.known.get(it.text)?.unwrap_or(Some(0)));
        let decided: Option<i64> = match words {
            [name] if is_asked => self.known.get(name.text).map(|own| own.is_some().into()),
            [one] => value(one),
            [a, mark, b] => value(a).zip(value(b)).and_then(|(a, b)| on_numbers(mark.text, a, b)),
            _ => None,
        };
        let key: String = words.iter().map(|token| token.text).join(" ");
        let fails: bool = self.build.iter().any(|own| own.0 == key);
        if decided.is_none() && self.tried.insert(key.clone()) {
            self.waiting.push_back([&self.build[..], &[(key, line)]].concat());
        }
        is_negated != decided.map_or(!fails, |value| value != 0)
    }

    /// Ends a build.
    pub fn finish(&mut self) -> Result<()> {
        self.known.clear();
        let Some(&(line, ..)) = self.open.last() else { return Ok(()) };
        bail!(line, "this #if has no #endif")
    }
}
