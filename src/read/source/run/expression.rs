//! Expressions, cut at their loosest operator.

use super::*;

impl<'a> Machine<'a> {
    pub fn value(&mut self, tokens: Tokens<'a>) -> Value {
        self.operand(tokens, Use::Operand).value
    }

    /// The value, if it is a known number.
    pub fn number(&mut self, tokens: Tokens<'a>) -> Option<i64> {
        let value: Value = self.value(tokens);
        self.known(&value).number()
    }

    /// Evaluates what a branch or a loop asks.
    pub fn test(&mut self, tokens: Tokens<'a>) -> Condition {
        let value: Value = self.value(tokens);
        self.asked = tokens;
        self.condition(&value)
    }

    pub fn operand(&mut self, tokens: Tokens<'a>, usage: Use) -> Operand {
        match tokens {
            [] => Operand::default(),
            [one] => self.atom(one),
            _ => self.deeper(2 * outer(tokens).count(), |machine| machine.compound(tokens, usage)),
        }
    }

    pub fn atom(&mut self, token: &'a Token<'a>) -> Operand {
        match (self.variable(token), token.constant()) {
            (Some(place), _) => self.load(place),
            (_, Some(number)) => Number(number).into(),
            _ if !token.is_word() => self.made(How::Operator(token.text), &[]).into(),
            _ => match self.definitions(token, &[], None)[..] {
                [definition, ..] => Value::Function(definition).into(),
                [] => self.global(token),
            },
        }
    }

    fn compound(&mut self, tokens: Tokens<'a>, usage: Use) -> Operand {
        let first: &Token = &tokens[0];
        if let Some(function) = function::closure(tokens, first) {
            return self.closure(function).into();
        } else if has_outer(tokens, ",") {
            return self.tuple(tokens).into();
        } else if outer(tokens).nth(MAX_TERMS).is_some() {
            return self.unread(tokens, &[]).into();
        } else if first.is_any(words::BLOCKS_WITH_A_VALUE) && first.dialect == Rust {
            return self.block_value(tokens).into();
        } else if let Some((test, [yes, no])) = conditional(tokens) {
            let condition: Condition = self.test(test);
            let arm = |holds: bool| if holds { yes } else { no };
            return self
                .choose(condition, |own, holds| own.operand(arm(holds), usage).value)
                .into();
        }
        let looseness = |at: usize| words::OPERATORS.iter().position(|own| tokens[at].is_any(own));
        let follows = |at: usize| tokens[at - 1].ends_operand() && !is_cast(&tokens[..at]);
        let infixes = outer(tokens).skip(1).filter(|&at| tokens[at].kind != Kind::Open);
        let is_mark: bool = first.kind == Kind::Mark && !first.is("::");
        let is_word: bool = first.is_any(words::PREFIXES) || begins(tokens, &["ref out", WORD]);
        match infixes.filter(|&at| follows(at)).filter_map(|at| Some((looseness(at)?, at))).max() {
            Some((_, at)) if !first.is("not") || tokens[at].is_any("and or") => {
                self.infix(&tokens[..at], &tokens[at], &tokens[at + 1..]).into()
            }
            _ if is_mark || is_word => self.prefixed(tokens),
            _ => self.postfix(tokens, usage),
        }
    }

    fn tuple(&mut self, tokens: Tokens<'a>) -> Value {
        let (mut values, mut fields): (Vec<Value>, Vec<(&str, Value)>) = Default::default();
        for item in items(tokens) {
            match texts(item) {
                [".", key, "="] => fields.push((key, self.value(&item[3..]))),
                [key, ":" | "=", _] => fields.push((key, self.value(&item[2..]))),
                ["...", ..] if item.len() == tokens.len() => {
                    let array: Value = self.value(&item[1..]);
                    return self.copy(&array);
                }
                _ => values.push(self.value(item)),
            }
        }
        let length: Option<i64> = fields.is_empty().then_some(values.len() as i64);
        let base: Id = self.new_array(length, zip(0.., values).collect());
        self.symbols[base].is_copied = self.program.is_shader || is_dialect(tokens, Rust);
        for (name, value) in fields {
            let place: Place = self.field(base, name);
            self.memory.cells.insert(place, value);
        }
        Value::symbol(base)
    }

    fn block_value(&mut self, tokens: Tokens<'a>) -> Value {
        if let Flow::Next(value) = self.block(tokens) { value } else { self.unread(tokens, &[]) }
    }

    fn infix(&mut self, left: Tokens<'a>, operator: &'a Token<'a>, mut right: Tokens<'a>) -> Value {
        let a: Value = self.value(left);
        match operator.text {
            "as" => self.cast(a, right),
            "&&" | "and" | "||" | "or" => {
                let is_and: bool = operator.is_any("&& and");
                let condition: Condition = self.condition(&a);
                self.choose(condition, |own, holds| {
                    let b = (holds == is_and).then(|| own.operand(right, Use::Assigned).value);
                    own.truth(&b.unwrap_or(Number(holds.into())), true)
                })
            }
            ".." => {
                let (is_closed, end): (bool, Value) = (skip(&mut right, "="), self.value(right));
                let end: Value = self.binary("+", &end, &Number(is_closed.into()));
                self.range([&a, &end, &Number(1)])
            }
            // Python's `[0] * 5`.
            "*" if starts(left, "[") => {
                let length: Option<i64> = self.number(right).filter(|_| self.length(&a) == Some(1));
                self.blank(length)
            }
            "+" if starts(right, "[") || starts(left, "[") => self.unread(right, &[a]),
            // `>>` and `//` are two tokens.
            ">" | "/" if starts(right, operator.text) => {
                let b: Value = self.value(&right[1..]);
                self.binary(if operator.is(">") { ">>" } else { "//" }, &a, &b)
            }
            _ => {
                let b: Value = self.value(right);
                // Rust compares what references refer to.
                let refers: bool = operator.dialect == Rust && operator.is_any("< <= > >=");
                let operand = |own: Value| if refers { self.referent(&own) } else { own };
                let [a, b]: [Value; 2] = [a, b].map(operand);
                self.operate(operator.text, a, b)
            }
        }
    }

    /// The numbers from a start up to an end, by a step.
    pub fn range(&mut self, bounds: [&Value; 3]) -> Value {
        match bounds.map(|own| self.known(own).number()) {
            [Some(from), Some(end), Some(by)] if from.abs_diff(end) <= MAX_RANGE && by != 0 => {
                let all = std::iter::successors(Some(from), |at| at.checked_add(by));
                self.burn(from.abs_diff(end) as usize);
                self.list(all.take_while(|at| end.cmp(at) == by.cmp(&0)).map(Number).collect())
            }
            _ => self.made(How::Operator(".."), &bounds.map(Value::clone)),
        }
    }

    /// What a value points to, if it is known to be a pointer.
    pub fn referent(&mut self, value: &Value) -> Value {
        self.each(value, |own, case| if let Address(at) = case { own.load(at).value } else { case })
    }

    pub fn dereference(&mut self, pointer: &Value) -> Operand {
        let Some(place) = pointer.target() else {
            let load = |machine: &mut Self, own: Value| match own.target() {
                Some(_) => machine.dereference(&own).value,
                None => machine.made(How::Unread, &[own]),
            };
            return self.each(pointer, load).into();
        };
        let array: Id = self.array_of(place.base);
        let some: Option<Value> = (array != place.base).then(|| self.some_element(array)).flatten();
        some.map_or_else(|| self.load(place), |value| Operand { value, place: Some(place) })
    }

    fn prefixed(&mut self, tokens: Tokens<'a>) -> Operand {
        let (operator, rest): (&Token, Tokens) = (&tokens[0], &tokens[1..]);
        let operand: Operand = match operator.text {
            "++" | "--" => return self.step(rest, operator).1.into(),
            "sizeof" => return self.size_of(rest).into(),
            "&" | "*" | "!" | "-" | "+" | "~" => self.operand(rest, Use::Operand),
            _ if operator.is_word() => self.operand(rest, Use::Operand),
            _ => return self.unread(tokens, &[]).into(),
        };
        Operand::from(match (operator.text, operator.dialect) {
            ("*", _) => return self.dereference(&operand.value),
            ("&", _) => operand.place.map_or(operand.value, Address),
            ("!" | "not", _) | ("~", Verilog) => self.truth(&operand.value, false),
            ("~", _) => self.binary("-", &Number(-1), &operand.value),
            ("-", _) => self.binary("-", &Number(0), &operand.value),
            _ => return operand,
        })
    }

    fn postfix(&mut self, tokens: Tokens<'a>, usage: Use) -> Operand {
        let (head, rest): (Tokens, Tokens) = tokens.split_at(extent(tokens));
        let is_solid = |own: &Token| own.kind != Kind::Mark && !own.is("[") || own.is_any("! ~");
        let has_operand: bool = rest.first().is_some_and(|next| is_solid(next) || is_cast(head));
        if starts(head, "(") && has_operand && !tokens[1].is("*") && is_dialect(tokens, C) {
            let value: Value = self.operand(rest, usage).value;
            return self.cast(value, inside(head)).into();
        }
        let is_literal = |own: Tokens| own.is_empty() || ends(own, "!") || starts(own, "new");
        let is_record = |kind: Tokens, own: Tokens| !has_outer(own, ";") && !has_outer(kind, "(");
        match (last_group(tokens), tokens) {
            (Some(([], "(", inner)), _) if acts(inner, usage) => self.simple(inner, true).into(),
            (Some(([], "(", inner)), _) => self.operand(inner, usage),
            (Some(([], "{", inner)), _) => self.braced(tokens, inner).into(),
            (Some((own, "[", inner)), _) if is_literal(own) => self.bracketed(tokens, inner).into(),
            (Some((array, "[", index)), _) => self.subscript(array, index),
            (Some((callee, "(", arguments)), _) => self.call(callee, arguments, usage),
            (Some((before, "{", inner)), _) if is_record(before, inner) => {
                let list: Value = self.functor(before).unwrap_or_else(|| self.tuple(inner));
                self.shape(before, &list, false);
                list.into()
            }
            (Some((name, "<", _)), _) => {
                self.functor(tokens).unwrap_or_else(|| self.value(name)).into()
            }
            (_, [.., path, name]) if path.is("::") => {
                let is_foreign: bool = starts(tokens, words::LIBRARIES) || tokens.len() > 3;
                match words::ORDERINGS.split(' ').position(|own| name.is(own)) {
                    Some(position) => Number(position as i64 - 1).into(),
                    None if is_foreign => self.made(How::Call(name.text), &[]).into(),
                    None => self.atom(name),
                }
            }
            (_, [place @ .., step]) if step.is_any("++ --") => self.step(place, step).0.into(),
            (_, [prefix, text]) if prefix.is_word() && text.kind == Kind::Text => Nothing.into(),
            (_, [this, dot, name]) if this.is("this") && dot.is_any(". ->") => self.global(name),
            (_, [whole @ .., dot, name]) if dot.is_any(". ->") => self.member(whole, dot, name),
            _ => self.unread(tokens, &[]).into(),
        }
    }

    /// What stands in braces alone: a block, or a list.
    fn braced(&mut self, tokens: Tokens<'a>, inner: Tokens<'a>) -> Value {
        match (tokens[0].dialect, last_group(inner)) {
            (dialect, _) if dialect == Rust || has_outer(inner, ";") => self.block_value(tokens),
            (Verilog, _) => {
                let all: Vec<Value> = items(inner).iter().rev().map(|it| self.value(it)).collect();
                self.list(all)
            }
            // C++ puts one more pair of braces around an array.
            (_, Some(([], "{", own))) if starts(own, "{") => self.value(inner),
            (Python, _) => self.made(How::Call("set"), &[]),
            _ => self.tuple(inner),
        }
    }

    /// `[a, b]`, `vec![0; 5]` and `new int[5]`.
    fn bracketed(&mut self, tokens: Tokens<'a>, inner: Tokens<'a>) -> Value {
        match cut(inner, ";").1.or(starts(tokens, "new").then_some(inner)) {
            _ if has_outer(inner, "for") => self.unread(tokens, &[]),
            Some(length) => {
                let length: Option<i64> = self.number(length);
                let id: Id = self.new_array(length, Vec::new());
                self.symbols[id].is_copied = is_dialect(tokens, Rust);
                Value::symbol(id)
            }
            None => self.tuple(inner),
        }
    }

    fn member(&mut self, whole: Tokens<'a>, dot: &Token, name: &'a Token<'a>) -> Operand {
        let whole: Value = self.value(whole);
        let whole: Value =
            if dot.is("->") { self.dereference(&whole).value } else { self.referent(&whole) };
        if let Some(length) = self.length(&whole).filter(|_| name.is_any(words::LENGTHS)) {
            return Number(length).into();
        }
        let base: Id = self.solid(&whole);
        let place: Place = self.field(base, name.text);
        self.load(place)
    }

    fn subscript(&mut self, array: Tokens<'a>, index: Tokens<'a>) -> Operand {
        let (mut whole, dialect): (Value, Dialect) = (self.value(array), array[0].dialect);
        if dialect != C && matches!(whole, Address(_)) {
            whole = Address(self.start(&whole));
        }
        let is_range = |own: &Token| !own.is("?") && (dialect == Python || !own.is("::"));
        let index: Value = match find(index, ": :: .. +: ?").filter(|&at| is_range(&index[at])) {
            Some(at) if dialect == Verilog => self.lane(&whole, index, at),
            Some(at) => return self.slice(&whole, index, at).into(),
            None => self.value(index),
        };
        if let (&Slice(_, length), Number(at)) = (&whole, self.known(&index))
            && at >= length
        {
            self.refuse(format!("element {at} lies beyond a slice of {length}"));
        }
        // Python counts a negative index from the end.
        let is_backward: bool = dialect == Python && matches!(index, Number(..0));
        let end: i64 = self.length(&whole).filter(|_| is_backward).unwrap_or(0);
        let start: Value = self.binary("+", &whole, &Number(end));
        let pointer: Value = self.binary("+", &start, &index);
        self.dereference(&pointer)
    }

    /// `v[1..3]` and `v[1:3]`, whose mark is at `at`.
    fn slice(&mut self, whole: &Value, range: Tokens<'a>, at: usize) -> Value {
        let mut last: Tokens = &range[at + 1..];
        let is_closed: bool = skip(&mut last, "=");
        let first: Option<i64> = if at == 0 { Some(0) } else { self.number(&range[..at]) };
        let is_plain: bool = !range[at].is("::") && !has_outer(last, ":");
        let end: Option<i64> =
            if last.is_empty() || !is_plain { self.length(whole) } else { self.number(last) };
        let start: Place = self.start(whole);
        match (first.filter(|&first| is_plain && first >= 0), end) {
            (Some(first), None) if last.is_empty() => Address(start.moved(first)),
            (Some(first), Some(end)) if end >= first => {
                Slice(start.moved(first), (end - first).saturating_add(is_closed.into()))
            }
            _ => {
                self.disturb(start.base, How::Unread, vec![whole.clone()]);
                self.made(How::Unread, &[Value::symbol(start.base)])
            }
        }
    }
}

/// Whether what stands in parentheses is a statement.
fn acts(tokens: Tokens, usage: Use) -> bool {
    let is_sequence: bool = is_dialect(tokens, C) && has_outer(tokens, ",");
    is_sequence || usage == Use::Statement || has_outer(tokens, "= ^= += -=")
}

/// Whether the tokens are a type in brackets, so that `*` or `-` after them is no infix operator.
fn is_cast(tokens: Tokens) -> bool {
    let Some(([], "(", [.., last])) = last_group(tokens) else { return false };
    last.is("*") || words::bits(last.text).is_some()
}

/// The test and the two values of `test ? yes : no` or `yes if test else no`.
fn conditional(tokens: Tokens) -> Option<(Tokens, [Tokens; 2])> {
    if is_dialect(tokens, Python) {
        let (yes, rest): (Tokens, Option<Tokens>) = cut(tokens, "if");
        let (test, no): (Tokens, Option<Tokens>) = cut(rest?, "else");
        return Some((test, [yes, no?]));
    }
    let (test, rest): (Tokens, Option<Tokens>) = cut(tokens, "?");
    let (rest, mut open): (Tokens, i32) = (rest?, 1);
    let colon: usize = outer(rest).find(|&at| {
        open += i32::from(rest[at].is("?")) - i32::from(rest[at].is(":"));
        open == 0
    })?;
    Some((test, [&rest[..colon], &rest[colon + 1..]]))
}
