//! Statements. Both arms of a branch are run, and each place then holds a choice of the two results.

use super::memory::Origin;
use super::value::{Condition, Place, Value};
use super::{Guard, Machine};
use crate::read::source::statement::{self, Statement};
use crate::read::source::token::{Dialect, Tokens};
use crate::read::{Error, Line, names};

pub enum Flow {
    /// With the value of a block's last expression.
    Next(Value),
    Returned(Value),
    /// The function has returned just where the condition is `when`.
    Split {
        condition: Condition,
        when: bool,
        returned: Value,
        next: Value,
    },
}

const NOTHING: Flow = Flow::Next(Value::Unknown);

/// What an arm has stored, in the order of its places.
type Stores = Vec<(Place, Value)>;

impl<'a> Machine<'a> {
    /// Runs statements in the present scope.
    pub(super) fn run(&mut self, mut rest: Tokens<'a>) -> Flow {
        self.deeper(0, NOTHING, |machine| {
            let mut flow = NOTHING;
            let in_function = machine.frames.len() > 1
                || machine.frames[0].definition.is_some()
                || machine.depth > 1 && machine.has_comparators();
            while let (start, Some(statement)) = (rest, statement::next(&mut rest, in_function)) {
                let first =
                    start.iter().find(|token| !token.is(";") && !token.is("")).unwrap_or(&start[0]);
                if machine.frames.len() == 1 {
                    machine.line = first.line;
                }
                match machine.statement(statement, first.dialect) {
                    Flow::Split { condition, when, returned, .. }
                        if rest.iter().any(|token| !token.is(";")) =>
                    {
                        return machine.after_return(condition, when, returned, rest);
                    }
                    returned @ Flow::Returned(_) => return returned,
                    next => flow = next,
                }
            }
            flow
        })
    }

    fn after_return(
        &mut self,
        condition: Condition,
        when: bool,
        returned: Value,
        rest: Tokens<'a>,
    ) -> Flow {
        let mut returned = Some(returned);
        self.fork(condition, "an early return", |machine, arm| match arm == when {
            true => Flow::Returned(returned.take().unwrap_or(Value::Unknown)),
            false => machine.run(rest),
        })
    }

    pub(super) fn block(&mut self, body: Tokens<'a>, dialect: Dialect) -> Flow {
        let scope = self.memory.enter();
        let flow = self.run(body);
        if !matches!(dialect, Dialect::Python | Dialect::Verilog) {
            self.memory.leave(scope);
        }
        flow
    }

    fn statement(&mut self, statement: Statement<'a>, dialect: Dialect) -> Flow {
        match statement {
            Statement::Block(body) => self.block(body, dialect),
            Statement::Function(_) => NOTHING,
            Statement::Return(tokens) => Flow::Returned(self.values(tokens)),
            Statement::If { condition: test, then, otherwise } => {
                let (condition, line) = (self.value(test).condition(), self.line);
                let flow = self.fork(condition, "a branch", |machine, arm| {
                    machine.block(if arm { then } else { otherwise }, dialect)
                });
                self.unless_entry_check(flow, test, line)
            }
            Statement::Guarded { what, head, body } => {
                self.fuel.burn(head.len());
                self.fork(Condition::Unknown, what, |machine, arm| match arm {
                    true => {
                        machine.pass_head(head);
                        machine.block(body, dialect)
                    }
                    false => NOTHING,
                })
            }
            Statement::Simple { tokens, .. } if tokens[0].is_any("throw raise") => {
                if self.guards.is_empty() { Flow::Returned(Value::Unknown) } else { NOTHING }
            }
            Statement::Simple { tokens, .. } if tokens[0].is_any("goto break continue") => {
                let leaves_loop = self.guards.iter().any(|guard| guard.what == "a loop");
                if tokens[0].is("goto") || !leaves_loop {
                    self.doubt(format!("this `{}` may skip or repeat comparators", tokens[0].text));
                }
                if tokens[0].is("goto") && self.has_comparators() {
                    self.fault = self.fault.take().or(self.doubt.take());
                }
                NOTHING
            }
            Statement::Simple { tokens, is_open } => {
                let value = self.simple(tokens, is_open);
                if is_open { Flow::Next(value) } else { NOTHING }
            }
        }
    }

    /// A function may begin by returning if its array is missing or has another length.
    fn unless_entry_check(&mut self, flow: Flow, test: Tokens, line: Line) -> Flow {
        let is_about_array = test
            .iter()
            .any(|token| names::has(token.text, "len length size n count null nullptr nil none"))
            || matches!(test, [not, name] if not.is("!") && self.parameters.first().is_some_and(|first| name.is(first.0)));
        match flow {
            Flow::Split { condition: Condition::Unknown, when: true, .. }
                if is_about_array
                    && self.frames.len() == 1
                    && self.guards.is_empty()
                    && !self.has_comparators() =>
            {
                if self.notes.is_empty() {
                    self.notes
                        .push(format!("taking it that the check at line {line} does not return"));
                }
                NOTHING
            }
            flow => flow,
        }
    }

    /// Runs `arm(true)` where the condition holds, and `arm(false)` elsewhere.
    pub(super) fn fork(
        &mut self,
        condition: Condition,
        what: &'static str,
        mut arm: impl FnMut(&mut Self, bool) -> Flow,
    ) -> Flow {
        if let Condition::Known(holds) = condition {
            return arm(self, holds);
        }
        let line = self.line;
        self.guards.push(Guard {
            what,
            line,
            is_comparison: matches!(condition, Condition::Cases(..)),
        });
        let [(yes, yes_stores), (no, no_stores)] =
            [true, false].map(|holds| self.attempt(|machine| arm(machine, holds)));
        self.guards.pop();
        self.line = line;
        self.merge(condition, yes_stores, no_stores);
        match (yes, no) {
            (Flow::Next(yes), Flow::Next(no)) => Flow::Next(self.select(condition, &yes, &no)),
            (Flow::Returned(yes), Flow::Returned(no)) => {
                Flow::Returned(self.select(condition, &yes, &no))
            }
            (Flow::Returned(returned), Flow::Next(next)) => {
                Flow::Split { condition, when: true, returned, next }
            }
            (Flow::Next(next), Flow::Returned(returned)) => {
                Flow::Split { condition, when: false, returned, next }
            }
            _ => Flow::Split {
                condition: Condition::Unknown,
                when: false,
                returned: Value::Unknown,
                next: Value::Unknown,
            },
        }
    }

    /// Runs something, and takes back what it has stored outside its own variables.
    pub(super) fn attempt<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> (T, Stores) {
        let (start, variables) = (self.memory.journal.len(), self.memory.variables);
        self.memory.branches += 1;
        let result = run(self);
        self.memory.branches -= 1;
        let mut stores = Stores::new();
        self.fuel.burn(self.memory.journal.len() - start);
        for (place, old) in self.memory.journal.drain(start..).rev() {
            let new = match old {
                Some(old) => self.memory.cells.insert(place, old),
                None => self.memory.cells.remove(&place),
            };
            let is_own = place.is_variable()
                && place.index > variables
                && !self.memory.names.contains_key(&place);
            stores.extend(new.filter(|_| !is_own).map(|new| (place, new)));
        }
        // The latest store to each place comes first, and stays.
        stores.sort_by_key(|(place, _)| *place);
        stores.dedup_by_key(|(place, _)| *place);
        (result, stores)
    }

    pub(super) fn merge(&mut self, condition: Condition, yes: Stores, no: Stores) {
        let mut places: Vec<_> = yes.iter().chain(&no).map(|(place, _)| *place).collect();
        places.sort_unstable();
        places.dedup();
        let mut merged = Stores::new();
        let mut moves = 0;
        for place in places {
            let [yes, no] = [&yes, &no].map(|stores| {
                match stores.binary_search_by_key(&place, |(place, _)| *place) {
                    Ok(at) => stores[at].1.clone(),
                    Err(_) => self.memory.peek(place),
                }
            });
            let value = self.select(condition, &yes, &no);
            let is_element = |value: &Value| {
                let origin = value.id().map(|id| self.memory.get(id).origin);
                matches!(origin, Some(Origin::Input(from)) if from.base == place.base)
                    || matches!(origin, Some(Origin::Gate(..)))
            };
            moves += usize::from(
                value.id().is_none() && is_element(&yes) && is_element(&no) && self.is_fixed(place),
            );
            merged.push((place, value));
        }
        // Beside a comparator, other arrays may move along.
        let is_output =
            |(_, value): &(Place, Value)| value.id().is_some_and(|id| self.memory.is_output(id));
        if moves > 1 && !merged.iter().any(is_output) {
            let cause = "this moves elements, but not just when the one is less than the other";
            self.suspect(Error::at(self.line, cause));
        }
        merged.into_iter().for_each(|(place, value)| self.memory.store(place, value, self.line));
    }

    /// What a function gives.
    pub(super) fn result_of(&mut self, flow: Flow) -> Value {
        match flow {
            Flow::Next(value) | Flow::Returned(value) => value,
            Flow::Split { condition, when: true, returned, next } => {
                self.select(condition, &returned, &next)
            }
            Flow::Split { condition, returned, next, .. } => {
                self.select(condition, &next, &returned)
            }
        }
    }
}
