//! What only Verilog has: lanes of vectors, instances of modules, and registers.
//!
//! A module is run as a function, from top to bottom. That is right where each signal is driven once
//! and before it is used. One that is used earlier has no value, and is refused.

use super::*;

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
        let ages: [(Id, u32); 2] = outputs.map(|id| (id, self.age(input)));
        self.ages.extend(ages.into_iter().filter(|_| !self.delays.is_empty()));
    }
}

impl<'a> Machine<'a> {
    /// Stores a value as an assignment with this operator does: `<=` is a register.
    pub fn put(&mut self, place: Place, value: Value, operator: &Token) {
        if let (Verilog, Some(id)) = (operator.dialect, value.id()) {
            let old: Option<Value> =
                self.cell(place).filter(|_| self.clock.delays.contains_key(&place));
            if operator.is("<=") && old.is_some_and(|old| self.is_result(&old)) {
                self.refuse("this register is also set above, so it is no stage of a pipeline");
            } else if let age @ 1.. = self.clock.age(id) + u32::from(operator.is("<=")) {
                self.clock.delays.insert(place, age);
                self.clock.ages.insert(id, age);
            }
        }
        self.store(place, value);
    }

    /// The element that a range of bits is, whose mark is at `at`: `[8 +: 4]` and `[11:8]` are element 2.
    pub fn lane(&mut self, vector: &Value, range: Tokens<'a>, at: usize) -> Value {
        let ends: [Option<i64>; 2] = [&range[..at], &range[at + 1..]].map(|own| self.number(own));
        let (low, bits): (i64, i64) = match ends {
            [Some(low), Some(bits)] if range[at].is("+:") => (low, bits),
            [Some(high), Some(low)] => (low, high.saturating_sub(low).saturating_add(1)),
            _ => (0, 0),
        };
        let Some(id) = vector.id().filter(|_| bits > 0 && low % bits == 0) else {
            return self.made(How::Unread, &[]);
        };
        let whole: Option<i64> = self.bits(self.symbols[id].types).max();
        if *self.lanes.entry(id).or_insert(bits) != bits {
            self.refuse("this takes another number of bits than other slices of the vector");
        }
        let lanes: Option<Width> = whole.and_then(|all| Width::firmly(all / bits, self.site.line));
        self.symbols[id].types |= self.bit_of("", Some(bits));
        self.symbols[id].length = self.symbols[id].length.or(lanes);
        Number(low / bits)
    }

    /// Runs `order #(8) first (.a(x), .b(y), ...)`, and says whether the tokens are such an instance.
    pub fn instance(&mut self, tokens: Tokens<'a>) -> bool {
        let group = last_group(tokens).filter(|_| is_dialect(tokens, Verilog));
        let Some(([module, between @ .., _], "(", ports)) = group else { return false };
        let generics: Tokens = if between.len() > 1 { inside(&between[1..]) } else { &[] };
        let generics: Vec<Argument> = self.arguments(generics);
        let (name, arguments): (&str, Vec<Argument>) = (module.text, self.arguments(ports));
        let definitions: Vec<usize> = self.definitions(module, &[], None);
        if definitions.is_empty() {
            self.refuse(format!("the module {} is not defined here", quoted(name)));
            self.is_suspect |= names::may_move_values(name) || names::has(name, words::COMPARISONS);
        } else {
            self.defined(&Call { name, generics, arguments, ..Call::default() }, &definitions);
        }
        true
    }

    /// Refuses a block `@(a or b) ...` that reads a signal on which it does not wake.
    pub fn check_sensitivity(&mut self, mut body: Tokens<'a>) {
        let length: usize = body.get(1).map_or(1, |_| 1 + extent(&body[1..]));
        let list: Tokens = take(&mut body, length);
        let is_set = |&at: &usize| {
            let mut after: Tokens = &body[at + 1..];
            take_group(&mut after, "[");
            starts(after, "=") || starts(after, "<=") && !ends(&body[..at], "(")
        };
        let set = (0..body.len()).filter(is_set).map(|at| &body[at]);
        let known: HashSet<&str> = set.chain(list).map(|own| own.text).collect();
        let is_signal = |at: Place| !matches!(self.cell(at), Some(Number(_)));
        let is_missing =
            |own: &&Token| self.variable(own).is_some_and(is_signal) && !known.contains(own.text);
        if let Some(missing) = body.iter().find(is_missing).filter(|_| !has(list, words::EDGES)) {
            let name: String = quoted(missing.text);
            self.refuse(format!("this block reads {name}, which is not in its sensitivity list"));
        }
    }

    /// The level at which a module's reset and enable let it work.
    pub fn idle_level(&mut self, port: &Token) -> Option<Value> {
        let is_reset: bool = names::has(port.text, words::RESETS);
        if port.dialect != Verilog || !is_reset && !names::has(port.text, words::ENABLES) {
            return None;
        }
        let level: i64 = (names::has(port.text, words::ACTIVE_LOW) == is_reset).into();
        self.assume(format!("{} stays {level}", quoted(port.text)));
        Some(Number(level))
    }
}
