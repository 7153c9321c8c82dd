//! Simple statements: assignments, and expressions that stand alone.

use super::*;

impl<'a> Machine<'a> {
    /// Runs a simple statement. One that `is_open` may be the value of its block.
    pub fn simple(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        self.deeper(4 * outer(tokens).count(), |machine| machine.simple_here(tokens, is_open))
    }

    fn simple_here(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let Some(first) = tokens.first().filter(|_| !is_idle(tokens)) else { return Nothing };
        let is_register = |own: &Token| first.dialect == Verilog && own.is("<=");
        let assigns = |own: &Token| own.is_any(words::ASSIGNMENTS) || is_register(own);
        let operator: Option<usize> = outer(tokens).find(|&at| assigns(&tokens[at]));
        let target: Tokens = &tokens[..operator.unwrap_or(tokens.len())];
        // In C, the comma of `a, b = b, a` parts three statements.
        let is_sequence: bool = matches!((first.dialect, operator), (C, _) | (Verilog, Some(_)));
        if function::is_declaration(target) {
            self.declaration(tokens);
        } else if is_sequence && has_outer(tokens, ",") {
            return items(tokens).into_iter().fold(Nothing, |_, item| self.simple(item, is_open));
        } else if let Some(at) = operator {
            let source: Operand = self.source(target, &tokens[at + 1..]);
            return self.assign(target, &tokens[at], source);
        } else if first.is_any(words::OUTER_VARIABLES) {
            for name in tokens[1..].iter().filter(|name| name.is_word()) {
                let place: Option<Place> = self.atom(name).place;
                self.name(name.text, place);
            }
        } else if outer(tokens).take(4).any(|at| tokens[at].is_any(words::STREAMS)) {
            let values = tokens.split(|mark| mark.is("<<")).map(|part| self.value(part));
            values.collect_vec().iter().for_each(|value| self.print(value));
        } else if !self.instance(tokens) {
            return self.expression_statement(tokens, is_open);
        }
        Nothing
    }

    fn expression_statement(&mut self, tokens: Tokens<'a>, is_open: bool) -> Value {
        let has_operator: bool = has_outer(tokens, "? && || and or ++ --");
        let is_call: bool = matches!(last_group(tokens), Some((_, "(", _))) && !has_operator;
        let numbers: usize = runs(tokens, &[NUMBER]).count();
        let may_be_tail: bool = self.frames.len() > 1 || is_dialect(tokens, Rust) || self.depth > 3;
        match tokens[0].kind {
            Kind::Text if is_at(tokens, 1, ":") => {
                self.suspect("this field stands among statements");
                Nothing
            }
            // A lone pair, and a list, which is read as a literal.
            Kind::Open if tokens.len() == 5 && numbers == 2 && !is_open => self.unread(tokens, &[]),
            _ if starts(tokens, words::ASSEMBLY) => self.unread(tokens, &[]),
            _ if is_call && is_open => self.operand(tokens, Use::Tail).value,
            _ if is_call => self.operand(tokens, Use::Statement).value,
            Kind::Open if numbers > 2 => self.value(tokens),
            _ if has_operator || is_open && may_be_tail => self.value(tokens),
            _ => self.unread(tokens, &[]),
        }
    }

    /// What is about to be assigned to `target`.
    pub fn source(&mut self, target: Tokens<'a>, tokens: Tokens<'a>) -> Operand {
        let is_pair: bool = parts(target).is_some_and(|parts| parts.len() == 2);
        match find(tokens, "=").filter(|&at| at > 0 && !tokens[at - 1].is("..")) {
            Some(_) => self.simple(tokens, true).into(),
            None => self.operand(tokens, if is_pair { Use::Pair } else { Use::Assigned }),
        }
    }

    /// Assigns to a place or to each part of a pattern. The operator `:=` declares them.
    pub fn assign(&mut self, target: Tokens<'a>, operator: &Token<'a>, source: Operand) -> Value {
        if let Some(parts) = parts(target) {
            let (base, count): (Id, i64) = (self.start(&source.value).base, parts.len() as i64);
            let length: Option<Width> = self.symbols[base].length;
            self.symbols[base].length = length.or(Width::loose(count, operator.line));
            for (part, value) in parts.iter().zip(self.elements(&source.value, count)) {
                self.deeper(1, |machine| machine.assign(part, operator, value.into()));
            }
            return Nothing;
        }
        // Python declares what it assigns to, and may say `a: int = 1`.
        let target: Tokens = if operator.dialect == Python { cut(target, ":").0 } else { target };
        let is_new: bool = matches!(target, [name] if self.own_variable(name.text).is_none());
        if operator.is(":=") || operator.dialect == Python && is_new {
            self.declare(target, target, Some(source));
            return Nothing;
        }
        let mut value: Value = self.passed(source, &[]);
        let old: Operand = self.operand(target, Use::Operand);
        if !operator.is_any("= <=") {
            value = self.binary(&operator.text[..1], &old.value, &value);
        }
        match (old.place, &old.value) {
            (Some(place), _) => self.put(place, value.clone(), operator),
            (_, Slice(..) | Address(_)) => self.copy_to(&old.value, &value, self.length(&value)),
            _ => _ = self.unread(target, from_ref(&value)),
        }
        value
    }

    /// `i++`. Gives the old value and the new.
    pub fn step(&mut self, tokens: Tokens<'a>, step: &Token<'a>) -> (Value, Value) {
        let old: Operand = self.operand(tokens, Use::Operand);
        let new: Value = self.binary(&step.text[..1], &old.value, &Number(1));
        old.place.inspect(|&place| self.store(place, new.clone()));
        (old.value, new)
    }

    /// Notes what the code shows, or hands to a function that stores it.
    pub fn print(&mut self, value: &Value) {
        let is_array: bool = self.length(value).is_some() || self.has_cells(value);
        let mut value: Value = if is_array { self.copy(value) } else { self.referent(value) };
        if self.is_forked() {
            value = self.made(How::Choice("a branch or a loop", [NONE; 2]), &[value]);
        }
        self.printed.push((value, self.site));
    }
}

/// The parts of `a, b`, `(a, b)`, `[a, b]` or `std::tie(a, b)`.
pub fn parts(tokens: Tokens) -> Option<Vec<Tokens>> {
    let binds = |before: Tokens| before.iter().all(|word| word.is_any(words::BINDINGS));
    let (inner, open): (Tokens, &str) = match last_group(tokens) {
        _ if has_outer(tokens, ",") => (tokens, ""),
        Some((before, "(", inner)) if ends(before, "tie") => (inner, ""),
        group => group.filter(|own| binds(own.0)).map(|own| (own.2, own.1))?,
    };
    let parts: Vec<Tokens> = Some(items(inner)).filter(|parts| parts.len() > 1)?;
    let is_reversed: bool = open == "{" && is_dialect(tokens, Verilog);
    Some(if is_reversed { parts.into_iter().rev().collect() } else { parts })
}

/// Whether a statement does nothing to any value.
fn is_idle(tokens: Tokens) -> bool {
    match (tokens, last_group(tokens)) {
        ([only], _) if only.kind == Kind::Text => true,
        ([_, void, _, _], _) if void.is("void") => true,
        (_, Some(([assert], "(", _))) if assert.is("assert") => false,
        // With no instruction, it only steers the optimiser.
        (_, Some((_, _, [code, ..]))) if starts(tokens, words::ASSEMBLY) => code.is("\"\""),
        _ => starts(tokens, words::IDLE_STATEMENTS) && !is_at(tokens, 1, "= [ . ,"),
    }
}
