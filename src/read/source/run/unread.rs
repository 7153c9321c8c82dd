//! What the machine does not understand. It may do anything to what it names, and it must not look
//! like a comparator.

use super::*;

/// A statement that is not followed, and may be a macro that works on the values.
pub struct Stray {
    /// How many gates came before it.
    pub gates: usize,
    pub site: Site,
    /// What it is assumed to do, and why it is refused among comparators.
    pub assumed: Option<String>,
    pub cause: String,
}

impl<'a> Machine<'a> {
    /// Passes a statement or an expression that is not understood, and these values go into it.
    pub fn unread(&mut self, tokens: Tokens<'a>, values: &[Value]) -> Value {
        self.check_for_comparators(tokens, false);
        let is_known =
            |name: &&Token| self.variable(name).is_some() || self.globals.contains_key(name.text);
        let names: Vec<&Token> = tokens.iter().filter(is_known).collect();
        if let ([], [first, ..]) = (&names[..], tokens) {
            let (text, is_short): (String, bool) = (shown(tokens), tokens.len() <= 3);
            let cause: String =
                format!("{text} is not understood, and may be a part of the network");
            let name: &str = if is_short { first.text } else { "" };
            self.stray(name, (is_short && !self.is_loose).then_some(text), cause);
        }
        let operands: Vec<Operand> = names.into_iter().map(|name| self.atom(name)).collect();
        self.touch(&operands, How::Unread, values.to_vec())
    }

    /// A call that may do anything with what it is given.
    pub fn opaque(&mut self, call: &Call<'a>, how: How<'a>) -> Value {
        let mut operands: Vec<Operand> = call.all().map(Argument::operand).collect();
        operands.iter_mut().filter(|_| !call.may_act()).for_each(|own| own.place = None);
        self.touch(&operands, how, Vec::new())
    }

    /// Disturbs the operands and what they point to, and gives what may come of them and the values.
    fn touch(&mut self, operands: &[Operand], how: How<'a>, mut values: Vec<Value>) -> Value {
        values.extend(operands.iter().map(|own| own.value.clone()));
        for Operand { value, place } in operands {
            let (value, place): (Value, Option<Place>) = match *value {
                Address(at) if !at.is_element() => (self.peek(at), Some(at)),
                _ => (value.clone(), *place),
            };
            let is_blank = |id: Id| self.is_blank(self.holder(id));
            let is_new: bool = value.id().is_some_and(is_blank) && self.length(&value).is_none();
            let is_unset: bool = place.is_some() && is_new;
            let is_later: bool = operands[0].place.is_some_and(|own| Some(own) != place);
            if let Some(target) = value.target().filter(|_| !is_unset) {
                values.push(self.disturb(self.array_of(target.base), how, vec![value]));
            } else if let Some(at) = place.filter(|_| how == How::Unread || is_unset || is_later) {
                let cells = value.id().into_iter().flat_map(|id| self.cells_of(id));
                let filled: Id = self.derived(how, &cells.map(|own| own.1).collect_vec());
                self.symbols[filled].is_local = self.symbols[value.id().unwrap_or(NONE)].is_local;
                self.store(at, Value::symbol(filled));
            }
        }
        self.made(how, &values)
    }

    /// Notes a statement that names no variable, as a macro from elsewhere need not. One that is
    /// given as `text` is assumed to be harmless.
    pub fn stray(&mut self, name: &str, text: Option<String>, cause: String) {
        let (site, gates): (Site, usize) = (self.site, self.gates.len());
        let harmless =
            |own: String| format!("{own} at line {} leaves the values alone", site.written);
        if names::may_move_values(name) || name == "include" && !self.is_loose {
            self.refuse(cause);
        } else if self.strays.last().is_none_or(|last| last.site.line != site.line) {
            self.strays.push(Stray { gates, site, assumed: text.map(harmless), cause });
        }
    }

    /// Refuses what looks like a comparator, or in a check like the call of one.
    pub fn check_for_comparators(&mut self, tokens: Tokens<'a>, is_check: bool) {
        self.burn(4 * tokens.len());
        let calls = || runs(tokens, &[ANY, "("]).any(|run| names::is_comparator(run[0].text));
        if (!is_check || calls()) && looks_like_comparator(tokens) {
            self.suspect(shown(tokens) + " looks like a comparator, but is not understood");
        }
    }

    /// Outside functions, a statement may rather be a table's row, or a layer such as `L1 = {0:1}`.
    pub fn check_for_data(&mut self, tokens: Tokens<'a>) {
        let is_number = |&at: &usize| found!(r#"^"*\d"#, tokens[at].text);
        let is_layer = || names::layer(tokens[0].text).is_some() && has(tokens, ":");
        let is_row = || is_number(&0) || outer(tokens).filter(is_number).count() > 1;
        let is_data = || if has_outer(tokens, "=") { is_layer() } else { is_row() };
        if self.is_loose && self.depth == 1 && is_data() {
            self.suspect(shown(tokens) + " looks like data, but stands among code");
        }
    }

    /// Notes an `if` that compares two values and acts on them, but is no comparator.
    pub fn note_idle(&mut self, symbols: [Id; 2], test: Tokens<'a>, then: Tokens<'a>) {
        let is_empty: bool = then.iter().all(|own| own.is(";"));
        let is_named = |word: &Token| word.is_word() && has(test, word.text);
        let prints = |word: &Token| words::builtin(word.text, true) == Some(Builtin::Print);
        let shows = || then.iter().any(prints) || has(then, words::STREAMS);
        self.burn(then.len() * test.len().min(16));
        let acts: bool = is_empty || then.iter().any(is_named) && !shows();
        if self.gate_of.contains_key(&symbols) || !acts {
            return;
        }
        let array = |id: Id| self.element(id).map(|at| at.base).filter(|&own| self.is_fixed(own));
        let [a, b]: [Option<Id>; 2] = symbols.map(array);
        self.idle.insert(symbols);
        self.is_suspect |= a.is_some() && a == b || self.idle.len() > 2;
        let cause: &str = match self.how(symbols[0]) {
            Some(How::Call(name)) if self.symbols[symbols[0]].seat.is_none() => {
                &format!("this compares by {}, which is not followed", quoted(name))
            }
            _ if is_empty => {
                "this `if` ends at its semicolon, so what follows does not depend on it"
            }
            _ if has_outer(then, ",") && is_dialect(then, C) => {
                "a comma makes no tuple in this language, so this exchanges nothing"
            }
            _ if !starts(then, "{") && has_outer(then, "=") => {
                "without braces, only one assignment depends on this `if`"
            }
            _ => "this compares two values, but does not exchange just those",
        };
        self.slip(self.site.written, cause);
    }
}

fn looks_like_comparator(tokens: Tokens) -> bool {
    let marks: &str = if is_dialect(tokens, Verilog) { "," } else { ", :" };
    let has_number = |item: &&Tokens| item.len() < 8 && has_run(item, &[NUMBER]);
    // Such as `name(0, 1)` or `name(v[0], v[1])`.
    let is_short = |own: &Token| own.kind == Kind::Open && own.span < 64;
    let has_two = |own: Tokens| items(inside(own)).iter().filter(has_number).count() == 2;
    let is_call = |it: Tokens| begins(it, &[WORD, "("]) && is_short(&it[1]) && has_two(&it[1..]);
    // A comprehension has ranges and offsets.
    !(is_dialect(tokens, Python) && has(tokens, "for"))
        && (has_run(tokens, &[NUMBER, marks, NUMBER])
            || runs(tokens, &["[", NUMBER, "]"]).count() > 1
            || (0..tokens.len()).any(|at| is_call(&tokens[at..])))
}
