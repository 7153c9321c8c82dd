//! Statements. Both arms of a branch are run, and each place then holds a choice of the two results.

use std::collections::BTreeMap;

use super::memory::REST;
use super::symbols::How;
use super::value::{Condition, Id, NONE, Place, Site, Value};
use super::{Fork, Machine};
use crate::read::source::statement::{self, Statement};
use crate::read::source::token::{Dialect, Token, Tokens, shown};
use crate::read::source::words;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Continue,
    Break,
    Return,
}

#[derive(Clone)]
pub enum Flow {
    /// With the value of a block's last expression.
    Next(Value),
    Left(Exit, Value),
    /// The code has left, with the first value, just where the condition is as the flag says.
    Split(Exit, Condition, bool, [Value; 2]),
}

impl Default for Flow {
    fn default() -> Self {
        Self::Next(Value::Nothing)
    }
}

/// What an arm has stored.
pub type Stores = BTreeMap<Place, Value>;

impl<'a> Machine<'a> {
    /// Runs statements in the present scope.
    pub(super) fn run(&mut self, mut rest: Tokens<'a>) -> Flow {
        self.deeper(0, |machine| {
            let mut flow: Flow = Flow::default();
            let in_function: bool =
                !machine.is_loose || machine.depth > 1 && !machine.symbols.gates.is_empty();
            while let (start, Some(statement)) = (rest, statement::next(&mut rest, in_function)) {
                let tokens: Tokens = &start[..start.len() - rest.len()];
                machine.arrive(tokens);
                flow = match machine.statement(statement, tokens) {
                    Flow::Split(exit, condition, when, [value, _])
                        if rest.iter().any(|own| !own.is(";")) =>
                    {
                        return machine.fork(condition, "an early exit", |machine, holds| {
                            if holds == when {
                                Flow::Left(exit, value.clone())
                            } else {
                                machine.run(rest)
                            }
                        });
                    }
                    left @ Flow::Left(..) => return left,
                    next => next,
                };
            }
            flow
        })
    }

    fn arrive(&mut self, statement: Tokens<'a>) {
        let start: usize =
            statement.iter().position(|own| !own.is_any(";") && !own.is("")).unwrap_or(0);
        let first: &Token = &statement[start];
        let mut head = statement[start..]
            .iter()
            .take_while(|own| own.line == first.line && !own.is_any("; {"));
        self.symbols.site.written =
            head.find(|own| own.written != own.line).unwrap_or(first).written;
        self.dialect = Some(first.dialect);
        if self.frames.len() == 1 {
            self.symbols.site.line = first.line;
        }
        if first.is("@") && first.dialect == Dialect::Verilog {
            self.check_sensitivity(&statement[start..]);
        }
    }

    /// Python and Verilog have no scopes within a function.
    pub(super) fn block(&mut self, body: Tokens<'a>) -> Flow {
        match body.first().map(|first| first.dialect) {
            Some(Dialect::Python | Dialect::Verilog) | None => self.run(body),
            _ => self.scoped(|machine| machine.run(body)),
        }
    }

    fn statement(&mut self, statement: Statement<'a>, all: Tokens<'a>) -> Flow {
        let is_guarded: bool = self.symbols.site.fork.is_some();
        match statement {
            Statement::Block(body) | Statement::Container { body, .. } => self.block(body),
            Statement::Function(_) => Flow::default(),
            Statement::Return(tokens) => {
                let value: Value = self.source(&[], tokens).value;
                self.returned = self.symbols.site;
                Flow::Left(Exit::Return, value)
            }
            Statement::If { condition: test, then, otherwise } => {
                let (condition, gates): (Condition, usize) =
                    (self.test(test), self.symbols.gates.len());
                let flow: Flow = self.fork(condition, "a branch", |machine, holds| {
                    machine.block(if holds { then } else { otherwise })
                });
                if let (Condition::Cases(symbols, _), Flow::Next(_)) = (condition, &flow)
                    && gates == self.symbols.gates.len()
                {
                    self.note_idle(symbols, test, then);
                }
                flow
            }
            Statement::Loop(repeated) => self.scoped_as(all, |machine| machine.repeat(repeated)),
            Statement::Switch { head, body } => {
                let subject: Value =
                    if head.is_empty() { Value::Number(1) } else { self.value(head) };
                match self.switch(&subject, &statement::arms(body)) {
                    Flow::Left(Exit::Break, _) | Flow::Split(Exit::Break, ..) => Flow::default(),
                    flow => flow,
                }
            }
            Statement::Guarded { what, body, .. } => {
                let condition: Condition = Condition::Unknown(self.symbols.made(How::Unread, &[]));
                self.asked = &[];
                self.fork(condition, what, |machine, holds| {
                    machine.block(if holds { body } else { &[] })
                })
            }
            Statement::Simple { tokens: [word, ..], .. } if word.is_any(words::JUMPS) => {
                if !word.is_any("break continue") && !is_guarded {
                    self.refuse(format!("this `{}` may skip or repeat comparators", word.text));
                }
                let exits: [(&str, Exit); 2] =
                    [("break", Exit::Break), ("continue", Exit::Continue)];
                Flow::Left(
                    exits.iter().find(|exit| word.is(exit.0)).map_or(Exit::Return, |exit| exit.1),
                    Value::Nothing,
                )
            }
            Statement::Simple { tokens: tokens @ ([word, ..] | [_, _, word, ..]), .. }
                if word.is_any(words::FAILURES)
                    && (tokens[0].is(word.text) || tokens[0].is_any("std sys")) =>
            {
                self.assume(format!("line {} does not stop the code", tokens[0].line));
                if is_guarded { Flow::default() } else { Flow::Left(Exit::Return, Value::Nothing) }
            }
            Statement::Simple { tokens, is_open } => {
                self.check_for_data(tokens);
                let value: Value = self.simple(tokens, is_open);
                if is_open { Flow::Next(value) } else { Flow::default() }
            }
        }
    }

    fn scoped_as(&mut self, tokens: Tokens, run: impl FnOnce(&mut Self) -> Flow) -> Flow {
        if tokens[0].dialect == Dialect::Python { run(self) } else { self.scoped(run) }
    }

    /// Runs the first of the arms whose label is the subject. The default comes last.
    fn switch(&mut self, subject: &Value, arms: &[(Option<Tokens<'a>>, Tokens<'a>)]) -> Flow {
        let [(Some(label), body), others @ ..] = arms else {
            return self.block(arms.first().map_or(&[], |arm| arm.1));
        };
        let label_value: Value = self.value(label);
        let is_equal: Value = self.binary("==", subject, &label_value);
        let condition: Condition = self.condition(&is_equal);
        self.asked = label;
        self.fork(condition, "a `switch`", |machine, holds| {
            if holds { machine.block(body) } else { machine.switch(subject, others) }
        })
    }

    /// The value of `arm(true)` where the condition holds, and that of `arm(false)` elsewhere.
    pub(super) fn choose(
        &mut self,
        condition: Condition,
        mut arm: impl FnMut(&mut Self, bool) -> Value,
    ) -> Value {
        let flow: Flow =
            self.fork(condition, "a branch", |machine, holds| Flow::Next(arm(machine, holds)));
        self.result_of(flow)
    }

    /// Runs `arm(true)` where the condition holds, and `arm(false)` elsewhere.
    pub(super) fn fork(
        &mut self,
        condition: Condition,
        what: &'static str,
        mut arm: impl FnMut(&mut Self, bool) -> Flow,
    ) -> Flow {
        let (site, asked): (Site, Tokens) = (self.symbols.site, self.asked);
        if let Some(holds) = self.decided(condition, what) {
            return arm(self, holds);
        }
        let inner: Site = Site { fork: site.fork.or(self.forks.len().checked_sub(1)), ..site };
        let outer: [Id; 2] = std::mem::replace(&mut self.deciding, condition.symbols());
        let [(yes, yes_stores), (no, no_stores)] =
            [true, false].map(|holds| self.attempt(inner, |machine| arm(machine, holds)));
        (self.symbols.site, self.asked, self.deciding) = (inner, asked, outer);
        let mut merged: Stores = Stores::new();
        for &place in
            yes_stores.keys().chain(no_stores.keys().filter(|own| !yes_stores.contains_key(own)))
        {
            let mut values: Vec<Value> = Vec::new();
            for stores in [&yes_stores, &no_stores] {
                let old: Option<Value> = self.memory.cells.get(&place).cloned();
                let known: Option<Value> = stores
                    .get(&place)
                    .cloned()
                    .or(old.filter(|_| !place.is_element() || place.index == REST));
                values.extend(known.or_else(|| (place.index != REST).then(|| self.peek(place))));
            }
            let value: Value =
                self.select(condition, what, [&values[0], &values[values.len() - 1]]);
            merged.insert(
                place,
                if place.index == REST { Value::symbol(self.symbols.solid(&value)) } else { value },
            );
        }
        let flow: Flow = self.joined(condition, what, [yes, no]);
        self.symbols.site = site;
        merged.into_iter().for_each(|(place, value)| self.store(place, value));
        flow
    }

    fn joined(&mut self, condition: Condition, what: &'static str, arms: [Flow; 2]) -> Flow {
        match arms {
            [Flow::Next(yes), Flow::Next(no)] => {
                Flow::Next(self.select(condition, what, [&yes, &no]))
            }
            [Flow::Left(exit, yes), Flow::Left(other, no)] if exit == other => {
                Flow::Left(exit, self.select(condition, what, [&yes, &no]))
            }
            [Flow::Left(exit, left), Flow::Next(next)] => {
                Flow::Split(exit, condition, true, [left, next])
            }
            [Flow::Next(next), Flow::Left(exit, left)] => {
                Flow::Split(exit, condition, false, [left, next])
            }
            _ => {
                let (mut exit, mut asked, mut values): (Exit, Vec<Id>, Vec<Value>) =
                    (Exit::Continue, condition.symbols().into(), Vec::new());
                for arm in arms {
                    match arm {
                        Flow::Next(value) => values.push(value),
                        Flow::Left(own, value) => (exit, _) = (exit.max(own), values.push(value)),
                        Flow::Split(own, inner, _, both) => {
                            (exit, _, _) =
                                (exit.max(own), asked.extend(inner.symbols()), values.extend(both))
                        }
                    }
                }
                let asked: Vec<Value> = asked.into_iter().map(Value::symbol).collect();
                let id: Id = self.symbols.made(How::Operator("&&"), &asked);
                let value: Value = self.made(How::Choice(what, [id; 2]), &values);
                Flow::Split(exit, Condition::Unknown(id), true, [value.clone(), value])
            }
        }
    }

    /// Counts an outermost fork, and says which way it goes if that is known or the plan says.
    pub(super) fn decided(&mut self, condition: Condition, what: &'static str) -> Option<bool> {
        let earlier: Option<bool> =
            self.chosen.iter().find(|own| own.0 == condition).map(|own| own.1);
        match condition {
            Condition::Known(holds) => return Some(holds),
            _ if earlier.is_some() || self.symbols.site.fork.is_some() => return earlier,
            _ => self.forks.push(Fork {
                asks: condition.symbols(),
                gates: self.symbols.gates.len(),
                is_loop: what == "a loop",
            }),
        }
        let holds: bool = self.plan.iter().find(|step| step.0 + 1 == self.forks.len())?.1;
        let subject: String = if self.asked.is_empty() { what.into() } else { shown(self.asked) };
        let verb: &str = match (what, holds) {
            ("a loop", _) => "is judged by one pass",
            ("a `switch`", true) => "is the case",
            ("a `switch`", false) => "is not the case",
            (_, true) => "holds",
            (_, false) => "does not hold",
        };
        let mut words: String = format!("{subject} at line {} {verb}", self.symbols.site.written);
        // `n == 4` settles n, and so makes needless what was said of its other values.
        let id: Id = condition.symbols()[0];
        if let Some([(size, 0), (NONE, number)]) =
            self.symbols.operands(id, if holds { "==" } else { "!=" })
        {
            self.size = Some((size, number, self.symbols.site.written));
            self.chosen.retain(|own| !self.symbols.parts(own.0.symbols()[0]).contains(&size));
            let name: &str = self.symbols.place_of(size).map_or("", |place| self.name_of(place));
            words = format!(
                "{} is {number} at line {}",
                if name.is_empty() { "the size".into() } else { format!("`{name}`") },
                self.symbols.site.written
            );
        }
        self.chosen.push((condition, holds, words));
        Some(holds)
    }

    /// Runs something at a site, and takes back what it has stored.
    pub(super) fn attempt(
        &mut self,
        site: Site,
        run: impl FnOnce(&mut Self) -> Flow,
    ) -> (Flow, Stores) {
        self.symbols.site = site;
        let start: usize = self.memory.journal.len();
        let (flow, mut stores): (Flow, Stores) = (run(self), Stores::new());
        self.fuel.burn(self.memory.journal.len() - start);
        for (place, old) in self.memory.journal.split_off(start).into_iter().rev() {
            // The latest store to a place comes first. A variable whose scope has ended has no cell.
            let Some(new) = self.memory.cells.remove(&place) else { continue };
            stores.entry(place).or_insert(new);
            self.memory.cells.extend(old.map(|old| (place, old)));
        }
        (flow, stores)
    }

    /// What a function gives.
    pub(super) fn result_of(&mut self, flow: Flow) -> Value {
        match flow {
            Flow::Next(value) | Flow::Left(_, value) => value,
            Flow::Split(_, condition, when, values) => {
                self.choose(condition, |_, holds| values[usize::from(holds != when)].clone())
            }
        }
    }
}
