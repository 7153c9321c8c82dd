//! Statements. Both arms of a branch are run, and each place then holds a choice of the two results.

use super::*;
use crate::read::source::statement::{self, Arm, Statement};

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

/// Runs the arm in which a condition holds, or the one in which it does not.
type Arms<'a, 'b> = &'b dyn Fn(&mut Machine<'a>, bool) -> Flow;
/// What an arm has stored.
pub type Stores = BTreeMap<Place, Value>;

impl<'a> Machine<'a> {
    /// Runs statements in the present scope.
    pub fn run(&mut self, tokens: Tokens<'a>) -> Flow {
        self.deeper(0, |machine| machine.run_here(tokens))
    }

    fn run_here(&mut self, mut rest: Tokens<'a>) -> Flow {
        let mut flow: Flow = Flow::default();
        let in_function: bool = !self.is_loose || self.depth > 1 && !self.gates.is_empty();
        while let (start, Some(statement)) = (rest, statement::next(&mut rest, in_function)) {
            self.arrive(&start[..start.len() - rest.len()]);
            flow = self.statement(statement, start[0].dialect);
            let goes_on: bool = rest.iter().any(|own| !own.is(";"));
            if let (Flow::Split(exit, condition, when, [value, _]), true) = (&flow, goes_on) {
                return self.fork(*condition, "an early exit", &|own, holds| {
                    if holds == *when { Flow::Left(*exit, value.clone()) } else { own.run(rest) }
                });
            } else if let Flow::Left(..) = flow {
                break;
            }
        }
        flow
    }

    fn arrive(&mut self, statement: Tokens<'a>) {
        let start: Option<usize> = statement.iter().position(|own| !own.is(";") && !own.is(""));
        let own @ [first, ..] = &statement[start.unwrap_or(0)..] else { return };
        let mut head = own.iter().take_while(|own| own.line == first.line && !own.is_any("; {"));
        self.site.written = head.find(|own| own.written != own.line).unwrap_or(first).written;
        self.site.line = if self.frames.len() == 1 { first.line } else { self.site.line };
        self.dialect = first.dialect;
        if first.is("@") && first.dialect == Verilog {
            self.check_sensitivity(own);
        }
    }

    /// Python and Verilog have no scopes within a function.
    pub fn block(&mut self, body: Tokens<'a>) -> Flow {
        let is_flat: bool = is_dialect(body, Python) || is_dialect(body, Verilog);
        if is_flat { self.run(body) } else { self.scoped(|machine| machine.run(body)) }
    }

    fn statement(&mut self, statement: Statement<'a>, dialect: Dialect) -> Flow {
        match statement {
            Statement::Block(body) | Statement::Container { body, .. } => self.block(body),
            Statement::Function(_) => Flow::default(),
            Statement::Return(tokens) => {
                let value: Value = self.source(&[], tokens).value;
                self.returned = self.site;
                Flow::Left(Exit::Return, value)
            }
            Statement::If { test, then, otherwise } => {
                let (condition, gates): (Condition, usize) = (self.test(test), self.gates.len());
                let flow: Flow = self.branch(condition, "a branch", [then, otherwise]);
                let is_idle: bool = matches!(flow, Flow::Next(_)) && gates == self.gates.len();
                if let (Condition::Cases(symbols, _), true) = (condition, is_idle) {
                    self.note_idle(symbols, test, then);
                }
                flow
            }
            Statement::Loop { course, body, .. } if dialect == Python => self.repeat(course, body),
            Statement::Loop { course, body, .. } => self.scoped(|own| own.repeat(course, body)),
            Statement::Switch { head, body } => {
                let subject: Value = if head.is_empty() { Number(1) } else { self.value(head) };
                match self.switch(&subject, &statement::arms(body)) {
                    Flow::Left(Exit::Break, _) | Flow::Split(Exit::Break, ..) => Flow::default(),
                    flow => flow,
                }
            }
            Statement::Guarded(what, _, body) => {
                let condition: Condition = self.unknown_condition(How::Unread, &[]);
                self.branch(condition, what, [body, &[]])
            }
            Statement::Simple { tokens, is_open } => self.jump(tokens).unwrap_or_else(|| {
                self.check_for_data(tokens);
                let value: Value = self.simple(tokens, is_open);
                Flow::Next(if is_open { value } else { Nothing })
            }),
        }
    }

    /// Runs a statement that jumps or fails, if this is one.
    fn jump(&mut self, tokens: Tokens<'a>) -> Option<Flow> {
        let exit: Exit = match texts::<3>(tokens) {
            ["break", ..] => Exit::Break,
            ["continue", ..] => Exit::Continue,
            [word, ..] if is_in(word, words::JUMPS) => {
                if !self.is_forked() {
                    self.refuse(format!("this `{word}` may skip or repeat comparators"));
                }
                Exit::Return
            }
            ["std" | "sys", _, word] | [word, ..] if is_in(word, words::FAILURES) => {
                self.assume(format!("line {} does not stop the code", tokens[0].line));
                let left: Flow = Flow::Left(Exit::Return, Nothing);
                return Some(if self.is_forked() { Flow::default() } else { left });
            }
            _ => return None,
        };
        Some(Flow::Left(exit, Nothing))
    }

    /// A condition that the code does not spell out.
    pub fn unknown_condition(&mut self, how: How<'a>, values: &[Value]) -> Condition {
        self.asked = &[];
        Condition::Unknown(self.derived(how, values))
    }

    /// Runs the first block where the condition holds, and the second elsewhere.
    fn branch(&mut self, condition: Condition, what: &'static str, arms: [Tokens<'a>; 2]) -> Flow {
        self.fork(condition, what, &|machine, holds| machine.block(arms[usize::from(!holds)]))
    }

    /// Runs the first of the arms whose label is the subject. The default comes last.
    fn switch(&mut self, subject: &Value, arms: &[Arm<'a>]) -> Flow {
        let [(Some(label), body), others @ ..] = arms else {
            return self.block(arms.first().map_or(&[], |arm| arm.1));
        };
        let label_value: Value = self.value(label);
        let is_equal: Value = self.binary("==", subject, &label_value);
        let condition: Condition = self.condition(&is_equal);
        self.asked = label;
        self.fork(condition, "a `switch`", &|machine, holds| {
            if holds { machine.block(body) } else { machine.switch(subject, others) }
        })
    }

    /// The value of `arm(true)` where the test holds, and that of `arm(false)` elsewhere.
    pub fn choose(&mut self, test: Condition, arm: impl Fn(&mut Self, bool) -> Value) -> Value {
        let flow: Flow = self.fork(test, "a branch", &|own, holds| Flow::Next(arm(own, holds)));
        self.result_of(flow)
    }

    /// Runs `arm(true)` where the condition holds, and `arm(false)` elsewhere.
    pub fn fork(&mut self, condition: Condition, what: &'static str, arm: Arms<'a, '_>) -> Flow {
        let (site, asked): (Site, Tokens) = (self.site, self.asked);
        if let Some(holds) = self.decided(condition, what) {
            return arm(self, holds);
        }
        let inner: Site = self.in_fork();
        let outer: [Id; 2] = std::mem::replace(&mut self.deciding, condition.symbols());
        let [yes, no] = [true, false].map(|holds| self.attempt(inner, |own| arm(own, holds)));
        (self.site, self.asked, self.deciding) = (inner, asked, outer);
        let mut merged: Stores = Stores::new();
        for (&place, stored) in yes.1.iter().chain(&no.1).unique_by(|own| own.0) {
            let is_new_rest: bool = place.index == REST && self.cell(place).is_none();
            let mut old = || if is_new_rest { stored.clone() } else { self.peek(place) };
            let [a, b]: [Value; 2] =
                [&yes.1, &no.1].map(|own| own.get(&place).cloned().unwrap_or_else(&mut old));
            let value: Value = self.select(condition, what, [&a, &b]);
            let solid: Option<Id> = (place.index == REST).then(|| self.solid(&value));
            merged.insert(place, solid.map_or(value, Value::symbol));
        }
        let flow: Flow = self.joined(condition, what, [yes.0, no.0]);
        self.site = site;
        merged.into_iter().for_each(|(place, value)| self.store(place, value));
        flow
    }

    /// The present site, as one within the fork that was counted last.
    pub fn in_fork(&self) -> Site {
        let site: Site = self.site;
        Site { fork: site.fork.or(self.forks.len().checked_sub(1)), ..site }
    }

    fn joined(&mut self, condition: Condition, what: &'static str, arms: [Flow; 2]) -> Flow {
        use Flow::{Left, Next, Split};
        let mut select = |yes: Value, no: Value| self.select(condition, what, [&yes, &no]);
        match arms {
            [Next(yes), Next(no)] => Next(select(yes, no)),
            [Left(a, yes), Left(b, no)] if a == b => Left(a, select(yes, no)),
            [Left(exit, left), Next(next)] => Split(exit, condition, true, [left, next]),
            [Next(next), Left(exit, left)] => Split(exit, condition, false, [left, next]),
            _ => {
                let [yes, no]: [(Exit, Vec<Id>, Vec<Value>); 2] = arms.map(|arm| match arm {
                    Next(value) => (Exit::Continue, vec![], vec![value]),
                    Left(exit, value) => (exit, vec![], vec![value]),
                    Split(exit, inner, _, both) => (exit, inner.symbols().into(), both.into()),
                });
                let asked = itertools::chain!(condition.symbols(), yes.1, no.1).map(Value::symbol);
                let id: Id = self.derived(How::Operator("&&"), &asked.collect_vec());
                let value: Value = self.made(How::Choice(what, [id; 2]), &[yes.2, no.2].concat());
                Split(yes.0.max(no.0), Condition::Unknown(id), true, [value.clone(), value])
            }
        }
    }

    /// Counts an outermost fork, and says which way it goes if that is known or the plan says.
    pub fn decided(&mut self, condition: Condition, what: &'static str) -> Option<bool> {
        let earlier: Option<bool> = self.chosen.iter().find(|it| it.0 == condition).map(|it| it.1);
        let (number, gates): (usize, usize) = (self.forks.len(), self.gates.len());
        let (asks, line): ([Id; 2], Line) = (condition.symbols(), self.site.written);
        match condition {
            Condition::Known(holds) => return Some(holds),
            _ if earlier.is_some() || self.is_forked() => return earlier,
            _ => self.forks.push(Fork { number, asks, gates, is_loop: what == "a loop" }),
        }
        let holds: bool = self.plan.iter().find(|step| step.0 == number)?.1;
        let subject: String = if self.asked.is_empty() { what.into() } else { shown(self.asked) };
        let verbs: [&str; 2] = match what {
            "a loop" => ["is judged by one pass"; 2],
            "a `switch`" => ["is not the case", "is the case"],
            _ => ["does not hold", "holds"],
        };
        let mut words: String = format!("{subject} at line {line} {}", verbs[usize::from(holds)]);
        // `n == 4` settles n, and so makes needless what was said of its other values.
        let equation: &str = if holds { "==" } else { "!=" };
        if let Some([(size, 0), (NONE, value)]) = self.operands(asks[0], equation) {
            self.size = Some((size, value, line));
            let is_other = |own: Condition| !self.parts(own.symbols()[0]).contains(&size);
            self.chosen = self.chosen.iter().filter(|own| is_other(own.0)).cloned().collect();
            let name: &str = self.place_of(size).map_or("", |place| self.name_of(place));
            let name: &str = if name.is_empty() { "the size" } else { &format!("`{name}`") };
            words = format!("{name} is {value} at line {line}");
        }
        self.chosen.push((condition, holds, words));
        Some(holds)
    }

    /// Runs something at a site, and takes back what it has stored.
    pub fn attempt(&mut self, site: Site, run: impl FnOnce(&mut Self) -> Flow) -> (Flow, Stores) {
        self.site = site;
        let start: usize = self.memory.journal.len();
        let (flow, mut stores): (Flow, Stores) = (run(self), Stores::new());
        self.burn(self.memory.journal.len() - start);
        for (place, old) in self.memory.journal.split_off(start).into_iter().rev() {
            // The latest store to a place comes first. A variable whose scope has ended has no cell.
            let Some(new) = self.memory.cells.remove(&place) else { continue };
            stores.entry(place).or_insert(new);
            self.memory.cells.extend(old.map(|old| (place, old)));
        }
        (flow, stores)
    }

    /// What a function gives.
    pub fn result_of(&mut self, flow: Flow) -> Value {
        match flow {
            Flow::Next(value) | Flow::Left(_, value) => value,
            Flow::Split(_, condition, when, values) => {
                self.choose(condition, |_, holds| values[usize::from(holds != when)].clone())
            }
        }
    }
}
