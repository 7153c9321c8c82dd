//! Loops. One whose passes are known is run pass by pass. After any other, all that it stores to
//! is unknown, unless the plan is to judge one pass by itself, as that of a loop over pixels.

use super::Machine;
use super::call::Use;
use super::flow::{Exit, Flow, Stores};
use super::symbols::How;
use super::value::{Condition, Id, NONE, Operand, Place, Site, Value};
use crate::read::source::statement::{Course, Loop};
use crate::read::source::token::{Dialect, Token, Tokens, cut};
use crate::read::source::words;
use crate::read::tuning::{MAX_FUEL_OF_A_LOOP, SHARE_OF_A_LOOP};

const WHAT: How = How::Choice("a loop", [NONE; 2]);

impl<'a> Machine<'a> {
    pub(super) fn repeat(&mut self, Loop { course, body, .. }: Loop<'a>) -> Flow {
        let site: Site = self.symbols.site;
        let array: Value = match course {
            Course::Each { array, .. } => self.value(array),
            Course::While { start, .. } => self.simple(start, false),
        };
        let (id, gates): (Id, usize) =
            (self.symbols.made(How::Unread, &[]), self.symbols.gates.len());
        self.asked = &[];
        if self.decided(Condition::Unknown(id), "a loop").is_some() {
            self.pass = Some((id, site.line));
            self.forget(course, body, &array);
            return match self.block(body) {
                Flow::Left(Exit::Return, value) => Flow::Left(Exit::Return, value),
                _ => Flow::default(),
            };
        }
        let number: Option<usize> = site.fork.or(self.forks.len().checked_sub(1));
        let outer: Option<usize> = self.fuel_floor;
        let share: usize = (self.fuel.left() / SHARE_OF_A_LOOP).min(MAX_FUEL_OF_A_LOOP);
        self.fuel_floor = outer.or(Some(self.fuel.left() - share));
        let unrolled: Result<Flow, Option<Flow>> = self.unroll(course, body, &array);
        self.fuel_floor = outer;
        if outer.is_none() && site.fork.is_none() && gates < self.symbols.gates.len() {
            self.unrolled = self.unrolled.or(number);
        }
        unrolled.unwrap_or_else(|last| {
            let inner: Site = Site { fork: number, ..site };
            let (flow, stores): (Flow, Stores) = self.attempt(inner, |machine| {
                machine.forget(course, body, &array);
                machine.block(body)
            });
            self.symbols.site = inner;
            let unknown = |(place, value): (Place, Value)| {
                let old: Option<Value> = self.memory.cells.get(&place).cloned();
                (place, self.made(WHAT, &Vec::from_iter([value].into_iter().chain(old))))
            };
            let stores: Vec<(Place, Value)> = stores.into_iter().map(unknown).collect();
            let returned = [Some(flow), last].into_iter().flatten().find_map(|flow| match flow {
                Flow::Left(Exit::Return, value) | Flow::Split(Exit::Return, _, _, [value, _]) => {
                    Some(value)
                }
                _ => None,
            });
            let returned: Option<Value> = returned.map(|value| self.made(WHAT, &[value]));
            stores.into_iter().for_each(|(place, value)| {
                self.symbols.site = site;
                self.store(place, value);
            });
            self.symbols.site = site;
            returned.map_or(Flow::default(), |value| {
                Flow::Split(Exit::Return, Condition::Unknown(id), true, [value, Value::Nothing])
            })
        })
    }

    /// Runs the passes that are known. If more may follow, gives how the last one ended.
    fn unroll(
        &mut self,
        course: Course<'a>,
        body: Tokens<'a>,
        array: &Value,
    ) -> Result<Flow, Option<Flow>> {
        let mut pass: i64 = 0;
        while self.fuel.burn(20) && Some(self.fuel.left()) > self.fuel_floor {
            match course {
                Course::While { test, is_late, .. } => match self.test(test) {
                    _ if is_late && pass == 0 => {}
                    Condition::Known(false) => return Ok(Flow::default()),
                    Condition::Known(true) if test.len() > 1 || test[0].constant().is_none() => {}
                    _ => break,
                },
                Course::Each { .. } => {
                    let start: Place = self.start(array);
                    match self.length(array).or(self.length(&Value::Address(start))) {
                        Some(length) if pass >= length => return Ok(Flow::default()),
                        Some(_) => {
                            let value: Value = self
                                .elements(&Value::Symbol(start.base, start.index + pass), 1)
                                .remove(0);
                            self.take_item(
                                course,
                                Value::Number(pass),
                                Operand { value, place: Some(start.moved(pass)) },
                            );
                        }
                        None => break,
                    }
                }
            }
            match self.block(body) {
                Flow::Left(Exit::Break, _) => return Ok(Flow::default()),
                left @ Flow::Left(Exit::Return, _) => return Ok(left),
                split @ Flow::Split(Exit::Break | Exit::Return, ..) => return Err(Some(split)),
                _ => pass += 1,
            }
            if let Course::While { step, .. } = course {
                self.simple(step, false);
            }
        }
        Err(None)
    }

    /// Gives the loop's variables an element, or its index.
    fn take_item(&mut self, course: Course<'a>, index: Value, mut element: Operand) {
        let Course::Each { pattern: pattern @ [first, ..], array, takes_index } = course else {
            return;
        };
        if first.dialect == Dialect::Rust
            && array.iter().any(|word| word.is_any(words::MUTABLE_ITEMS))
        {
            element = element.place.map_or(element.value, Value::Address).into();
        }
        let declares: Token = first.with(if first.dialect == Dialect::Python { "=" } else { ":=" });
        let (of_index, of_element): (Tokens, Option<Tokens>) =
            if takes_index { cut(pattern, ",") } else { (&[], Some(pattern)) };
        if takes_index {
            self.assign(of_index, &declares, index.into());
        }
        of_element.map(|pattern| self.assign(pattern, &declares, element));
    }

    /// Makes unknown what differs from pass to pass.
    fn forget(&mut self, course: Course<'a>, body: Tokens<'a>, array: &Value) {
        let step: Tokens = if let Course::While { step, .. } = course { step } else { &[] };
        self.fuel.burn(body.len());
        for name in assigned(step).chain(assigned(body)) {
            if let Operand { value, place: Some(place) } =
                self.operand(std::slice::from_ref(name), Use::Operand)
            {
                let unknown: Value = self.made(WHAT, &[value]);
                self.store(place, unknown);
            }
        }
        if let Course::Each { .. } = course {
            let (index, start): (Value, Place) = (self.made(WHAT, &[]), self.start(array));
            let pointer: Value = self.binary("+", &Value::Address(start), &index);
            let element: Operand = self.dereference(&pointer);
            self.take_item(course, index, element);
        }
    }
}

/// The variables that these statements assign to.
pub fn assigned<'a>(tokens: Tokens<'a>) -> impl Iterator<Item = &'a Token<'a>> {
    let is = move |at: usize, list: &str| tokens.get(at).is_some_and(|token| token.is_any(list));
    let changes = move |&at: &usize| {
        let is_set: bool = is(at + 1, words::ASSIGNMENTS) && !is(at.wrapping_sub(1), "*");
        tokens[at].is_word()
            && !is(at.wrapping_sub(1), ". ->")
            && (is_set || is(at + 1, "++ --") || is(at.wrapping_sub(1), "++ --"))
    };
    (0..tokens.len()).filter(changes).map(|at| &tokens[at])
}
