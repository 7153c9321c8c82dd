//! Loops. One whose passes are known is run pass by pass. After any other, all that it stores to
//! is unknown, unless the plan is to judge one pass by itself, as that of a loop over pixels.

use super::*;
use crate::read::source::statement::Course;

/// What differs from pass to pass.
const VARYING: How = How::Choice("a loop", [NONE; 2]);

impl<'a> Machine<'a> {
    pub fn repeat(&mut self, course: Course<'a>, body: Tokens<'a>) -> Flow {
        let site: Site = self.site;
        let array: Value = match course {
            Course::Each { array, .. } => self.value(array),
            Course::While { start, .. } => self.simple(start, false),
        };
        let goes_on: Condition = self.unknown_condition(How::Unread, &[]);
        if self.decided(goes_on, "a loop").is_some() {
            self.pass = Some((goes_on.symbols()[0], site.line));
            let flow: Flow = self.any_pass(course, body, &array);
            return if let Flow::Left(Exit::Return, _) = flow { flow } else { Flow::default() };
        }
        let inner: Site = Site { fork: self.in_fork().fork, ..site };
        let (outer, gates): (Option<usize>, usize) = (self.fuel_floor, self.gates.len());
        let fuel: usize = self.program.fuel.left();
        self.fuel_floor = outer.or(Some(fuel - (fuel / SHARE_OF_A_LOOP).min(MAX_FUEL_OF_A_LOOP)));
        let unrolled: Result<Flow, Flow> = self.unroll(course, body, &array);
        self.fuel_floor = outer;
        if outer.is_none() && site.fork.is_none() && gates < self.gates.len() {
            self.unrolled = self.unrolled.or(inner.fork);
        }
        let Err(last) = unrolled else { return unrolled.unwrap_or_default() };
        let (flow, mut stores) = self.attempt(inner, |own| own.any_pass(course, body, &array));
        self.site = inner;
        for (&place, value) in &mut stores {
            let both: Vec<Value> = [value.clone()].into_iter().chain(self.cell(place)).collect();
            *value = self.made(VARYING, &both);
        }
        let returned: Option<Value> = [flow, last].into_iter().find_map(|flow| match flow {
            Flow::Left(Exit::Return, value) | Flow::Split(Exit::Return, _, _, [value, _]) => {
                Some(self.made(VARYING, &[value]))
            }
            _ => None,
        });
        self.site = site;
        stores.into_iter().for_each(|(place, value)| self.store(place, value));
        let Some(value) = returned else { return Flow::default() };
        Flow::Split(Exit::Return, goes_on, true, [value, Nothing])
    }

    /// Runs the passes that are known. If more may follow, gives how the last one ended.
    fn unroll(&mut self, course: Course<'a>, body: Tokens<'a>, all: &Value) -> Result<Flow, Flow> {
        let mut pass: i64 = 0;
        while self.burn(20) && Some(self.program.fuel.left()) > self.fuel_floor {
            match course {
                Course::While { test, is_late, .. } => match self.test(test) {
                    _ if is_late && pass == 0 => {}
                    Condition::Known(false) => return Ok(Flow::default()),
                    Condition::Known(true) if test.len() > 1 || test[0].constant().is_none() => {}
                    _ => break,
                },
                Course::Each { .. } => match self.span(all) {
                    (_, Some(length)) if pass >= length => return Ok(Flow::default()),
                    (start, Some(_)) => {
                        let place: Place = start.moved(pass);
                        let value: Value = self.cell(place).unwrap_or_else(|| self.peek(place));
                        self.take_item(course, Number(pass), Operand { value, place: Some(place) });
                    }
                    _ => break,
                },
            }
            match self.block(body) {
                Flow::Left(Exit::Break, _) => return Ok(Flow::default()),
                left @ Flow::Left(Exit::Return, _) => return Ok(left),
                split @ Flow::Split(Exit::Break | Exit::Return, ..) => return Err(split),
                _ => pass += 1,
            }
            if let Course::While { step, .. } = course {
                self.simple(step, false);
            }
        }
        Err(Flow::default())
    }

    /// Gives the loop's variables an element, or its index.
    fn take_item(&mut self, course: Course<'a>, index: Value, mut element: Operand) {
        let Course::Each { pattern, array, takes_index } = course else { return };
        let all @ [first, ..] = pattern else { return };
        if first.dialect == Rust && has(array, words::MUTABLE_ITEMS) {
            element = element.place.map_or(element.value, Address).into();
        }
        let declares: Token = first.with(if first.dialect == Python { "=" } else { ":=" });
        takes_index.then(|| self.assign(cut(all, ",").0, &declares, index.into()));
        let pattern: Option<Tokens> = if takes_index { cut(all, ",").1 } else { Some(all) };
        pattern.map(|pattern| self.assign(pattern, &declares, element));
    }

    /// Runs a pass in which all is unknown that differs from pass to pass.
    fn any_pass(&mut self, course: Course<'a>, body: Tokens<'a>, array: &Value) -> Flow {
        let step: Tokens = if let Course::While { step, .. } = course { step } else { &[] };
        self.burn(body.len());
        for name in assigned(step).chain(assigned(body)) {
            let Operand { value, place: Some(place) } = self.atom(name) else { continue };
            let unknown: Value = self.made(VARYING, &[value]);
            self.store(place, unknown);
        }
        if let Course::Each { .. } = course {
            let index: Value = self.made(VARYING, &[]);
            let pointer: Value = self.offset(array, &index);
            let element: Operand = self.dereference(&pointer);
            self.take_item(course, index, element);
        }
        self.block(body)
    }
}

/// The variables that these statements assign to.
fn assigned<'a>(tokens: Tokens<'a>) -> impl Iterator<Item = &'a Token<'a>> {
    (0..tokens.len()).filter_map(move |at| {
        let (before, after): (Tokens, Tokens) = (&tokens[..at], &tokens[at + 1..]);
        let is_set: bool = starts(after, words::ASSIGNMENTS) && !ends(before, "*");
        let changes: bool = is_set || starts(after, "++ --") || ends(before, "++ --");
        (tokens[at].is_word() && changes && !ends(before, ". ->")).then_some(&tokens[at])
    })
}
