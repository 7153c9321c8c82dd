//! The arms of `#if`. What the file decides is decided, so `#if 0` is dead. For each other condition
//! the file is read once more, with that condition false and the rest as before.

use std::collections::{HashMap, HashSet};

use super::token::{Kind, Token, Tokens, on_numbers};
use crate::read::{Error, Line};

/// One way to compile the file: the undecided conditions that fail. All others hold.
#[derive(Clone, Default)]
pub struct Build {
    failing: Vec<String>,
    /// What sets it apart, such as `other arm of line 3`.
    pub label: String,
}

/// Follows the conditional directives of one build.
pub struct Arms<'b> {
    build: &'b Build,
    /// For each open `#if`: its line, whether its present arm is live, and whether any was.
    open: Vec<(Line, bool, bool)>,
    /// The undecided conditions that were taken to hold.
    assumed: Vec<(String, Line)>,
    seen: HashSet<String>,
    /// How many builds there is fuel for.
    most: usize,
}

/// What is known of each name: that it is defined, and then perhaps as a number, or that it is not.
pub type Known<'a> = HashMap<&'a str, Option<Option<i64>>>;

impl<'b> Arms<'b> {
    pub fn new(build: &'b Build, most: usize) -> Self {
        Self { build, open: Vec::new(), assumed: Vec::new(), seen: HashSet::new(), most }
    }

    pub fn is_live(&self) -> bool {
        self.open.last().is_none_or(|&(_, is_live, _)| is_live)
    }

    /// Takes any directive, with the rest of its line and the tokens after that.
    pub fn follow(
        &mut self,
        name: &Token,
        rest: Tokens,
        after: Tokens,
        known: &Known,
    ) -> Result<(), Error> {
        let mut was_taken = false;
        if name.is_any("elif elsif else endif") {
            let unopened = || Error::at(name.line, format!("this #{} has no #if", name.text));
            was_taken = self.open.pop().ok_or_else(unopened)?.2;
        }
        // `#ifndef X` with `#define X` below guards a header, or gives a default.
        let guards = matches!((rest, after), ([guard], [define, defined, ..])
            if name.is("ifndef") && define.is("define") && defined.is(guard.text)
                && !known.contains_key(guard.text));
        let is_live = match name.text {
            "if" | "ifdef" | "ifndef" | "elif" | "elsif" | "else"
                if was_taken || !self.is_live() =>
            {
                false
            }
            "else" => true,
            "ifndef" if guards => true,
            "if" | "elif" => self.holds(rest, false, name.line, known),
            "ifdef" | "elsif" => self.holds(rest, true, name.line, known),
            "ifndef" => !self.holds(rest, true, name.line, known),
            _ => return Ok(()),
        };
        self.open.push((name.line, is_live, was_taken || is_live));
        if self.assumed.len() > self.most && self.build.failing.is_empty() {
            Err(too_many(name.line))
        } else {
            Ok(())
        }
    }

    fn holds(
        &mut self,
        condition: Tokens,
        asks_if_defined: bool,
        line: Line,
        known: &Known,
    ) -> bool {
        let words: Vec<_> =
            condition.iter().filter(|token| !token.is_any("( )")).copied().collect();
        let (is_negated, words) = match &words[..] {
            [not, rest @ ..] if not.is("!") && rest.len() <= 2 => (true, rest),
            words => (false, words),
        };
        let (asks_if_defined, words) = match words {
            [defined, _] if defined.is("defined") => (true, &words[1..]),
            _ => (asks_if_defined, words),
        };
        let value =
            |token: &Token| token.constant().or_else(|| known.get(token.text)?.unwrap_or(Some(0)));
        let decided = match words {
            [name] if asks_if_defined => known.get(name.text).map(Option::is_some),
            [one] => value(one).map(|value| value != 0),
            [a, mark, b] if mark.kind == Kind::Mark => value(a)
                .zip(value(b))
                .and_then(|(a, b)| on_numbers(mark.text, a, b).map(|value| value != 0)),
            _ => None,
        };
        is_negated
            != decided.unwrap_or_else(|| {
                let key = Vec::from_iter(words.iter().map(|token| token.text)).join(" ");
                let fails = self.build.failing.contains(&key);
                if !fails && self.seen.insert(key.clone()) {
                    self.assumed.push((key, line));
                }
                !fails
            })
    }

    /// The builds that differ from this one in one more condition, which `tried` does not have yet.
    pub fn finish(self, tried: &mut HashSet<String>, waiting: usize) -> Result<Vec<Build>, Error> {
        if let Some(&(line, ..)) = self.open.last() {
            return Err(Error::at(line, "this #if has no #endif"));
        }
        let last: Line = self.assumed.last().map_or(Line::FIRST, |own| own.1);
        let fresh = self.assumed.into_iter().filter(|(key, _)| tried.insert(key.clone()));
        let build = |(key, line): (String, Line)| Build {
            label: format!("other arm of line {line}"),
            failing: self.build.failing.iter().cloned().chain([key]).collect(),
        };
        Some(Vec::from_iter(fresh.map(build)))
            .filter(|own| own.len() + waiting <= self.most)
            .ok_or(too_many(last))
    }
}

fn too_many(line: Line) -> Error {
    Error::at(line, "there are too many conditions of #if to try each")
}
