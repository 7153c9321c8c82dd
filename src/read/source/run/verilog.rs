//! What only Verilog has: lanes of vectors, instances of modules, and registers.
//!
//! A module is run as a function, from top to bottom. That is right where each signal is driven once
//! and before it is used. One that is used earlier has no value, and is refused.

use foldhash::HashMap;

use super::Machine;
use super::call::{Argument, Call, Use};
use super::symbols::How;
use super::value::{Id, Place, Value};
use crate::read::draft::Width;
use crate::read::source::token::{Dialect, Token, Tokens, extent, inside, items, last_group};
use crate::read::source::words;
use crate::read::{names, quoted};

/// How many registers lie before each signal, and before each symbol where it was last seen.
#[derive(Default)]
pub struct Clock {
    delays: HashMap<Place, u32>,
    ages: HashMap<Id, u32>,
}

impl Clock {
    fn age(&self, id: Id) -> u32 {
        self.ages.get(&id).copied().unwrap_or(0)
    }

    pub fn read(&mut self, id: Id, place: Place) {
        if !self.delays.is_empty() {
            self.ages.insert(id, self.delays.get(&place).unwrap_or(&0) + self.age(place.base));
        }
    }

    pub fn agrees(&self, a: Id, b: Id) -> bool {
        self.age(a) == self.age(b)
    }

    pub fn pass_on(&mut self, input: Id, outputs: [Id; 2]) {
        let age: u32 = self.age(input);
        self.ages
            .extend(outputs.into_iter().filter(|_| !self.delays.is_empty()).map(|id| (id, age)));
    }
}

impl<'a> Machine<'a> {
    /// Stores a value as an assignment with this operator does: `<=` is a register.
    pub(super) fn put(&mut self, place: Place, value: Value, operator: &Token) {
        if let (Dialect::Verilog, Some(id)) = (operator.dialect, value.id()) {
            let is_set: bool = self.clock.delays.contains_key(&place)
                && self.peek(place).id().is_some_and(|old| self.symbols.get(old).is_compared);
            if is_set && operator.is("<=") {
                self.refuse(
                    "this register is also set above, so it is no stage of a pipeline".into(),
                );
            } else if let age @ 1.. = self.clock.age(id) + u32::from(operator.is("<=")) {
                self.clock.delays.insert(place, age);
                self.clock.ages.insert(id, age);
            }
        }
        self.store(place, value);
    }

    /// The element that a range of bits is, whose mark is at `at`: `[8 +: 4]` and `[11:8]` are element 2.
    pub(super) fn lane(&mut self, vector: &Value, range: Tokens<'a>, at: usize) -> Value {
        let ends: Option<(i64, i64)> = self.number(&range[..at]).zip(self.number(&range[at + 1..]));
        let lane = ends.map(|(a, b)| {
            if range[at].is("+:") { (a, b) } else { (b, a.saturating_sub(b).saturating_add(1)) }
        });
        let (Some(id), Some((low, bits))) =
            (vector.id(), lane.filter(|&(low, bits)| bits > 0 && low % bits == 0))
        else {
            return self.made(How::Unread, &[]);
        };
        let whole: Option<i64> = self.bits(self.symbols.get(id).types).max();
        let (bit, line) = (self.bit_of("", Some(bits)), self.symbols.site.line);
        if *self.lanes.entry(id).or_insert(bits) != bits {
            self.refuse("this takes another number of bits than other slices of the vector".into());
        }
        let symbol = self.symbols.get_mut(id);
        symbol.types |= bit;
        symbol.length = symbol
            .length
            .or(whole.and_then(|whole| Width::loose(whole / bits, line)).map(Width::firm));
        Value::Number(low / bits)
    }

    /// Runs `order #(8) first (.a(x), .b(y), ...)`, and says whether the tokens are such an instance.
    pub(super) fn instance(&mut self, tokens: Tokens<'a>) -> bool {
        let group = last_group(tokens).filter(|_| tokens[0].dialect == Dialect::Verilog);
        let Some(([name, between @ .., _], "(", ports)) = group else { return false };
        let generics: Tokens = if between.len() > 1 { inside(&between[1..]) } else { &[] };
        let [generics, arguments]: [Vec<Argument>; 2] = [generics, ports].map(|all| {
            items(all).into_iter().map(|own| self.argument(own, Use::Operand)).collect()
        });
        let definitions: Vec<usize> = self.definitions(name, &[], None);
        if definitions.is_empty() {
            self.refuse(format!("the module {} is not defined here", quoted(name.text)));
            self.is_suspect |=
                names::may_move_values(name.text) || names::has(name.text, words::COMPARISONS);
        } else {
            self.defined(&Call { generics, ..Call::new(name.text, arguments) }, &definitions);
        }
        true
    }

    /// Refuses a block `@(a or b) ...` that reads a signal on which it does not wake.
    pub(super) fn check_sensitivity(&mut self, statement: Tokens<'a>) {
        let (list, body): (Tokens, Tokens) =
            statement.split_at(statement.get(1).map_or(1, |_| 1 + extent(&statement[1..])));
        let is_set = |at: usize| {
            let index: usize =
                body.get(at + 1).filter(|open| open.is("[")).map_or(0, |_| extent(&body[at + 1..]));
            body.get(at + 1 + index).is_some_and(|mark| {
                mark.is("=") || mark.is("<=") && (at == 0 || !body[at - 1].is("("))
            })
        };
        let set: foldhash::HashSet<&str> = (0..body.len())
            .filter(|&at| is_set(at))
            .map(|at| body[at].text)
            .chain(list.iter().map(|own| own.text))
            .collect();
        let is_signal = |name: &&Token| {
            self.variable(name)
                .is_some_and(|own| !matches!(self.memory.cells.get(&own), Some(Value::Number(_))))
        };
        if let Some(missing) = body.iter().filter(is_signal).find(|name| !set.contains(name.text))
            && !list.iter().any(|word| word.is_any(words::EDGES))
        {
            self.refuse(format!(
                "this block reads {}, which is not in its sensitivity list",
                quoted(missing.text)
            ));
        }
    }

    /// The level at which a module's reset and enable let it work.
    pub(super) fn idle_level(&mut self, port: &Token) -> Option<Value> {
        let is_reset: bool = names::has(port.text, words::RESETS);
        if port.dialect != Dialect::Verilog || !is_reset && !names::has(port.text, words::ENABLES) {
            return None;
        }
        let level: i64 = (names::has(port.text, words::ACTIVE_LOW) == is_reset).into();
        self.assume(format!("{} stays {level}", quoted(port.text)));
        Some(Value::Number(level))
    }
}
