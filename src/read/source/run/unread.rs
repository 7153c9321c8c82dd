//! What the machine does not understand. It may do anything to what it names, and it must not look
//! like a comparator.

use super::Machine;
use super::call::{Call, Use};
use super::symbols::{How, Origin};
use super::value::{Id, Operand, Place, Site, Value};
use crate::read::source::token::{Dialect, Kind, Token, Tokens, find, inside, items, outer, shown};
use crate::read::source::words;
use crate::read::{Error, Line, names, quoted};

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
    /// Passes a statement or an expression that is not understood.
    pub(super) fn unread(&mut self, tokens: Tokens<'a>) -> Value {
        self.unread_with(tokens, Vec::new())
    }

    pub(super) fn unread_with(&mut self, tokens: Tokens<'a>, mut values: Vec<Value>) -> Value {
        self.check_for_comparators(tokens, false);
        let is_known =
            |name: &&Token| self.variable(name).is_some() || self.globals.contains_key(name.text);
        let names: Vec<&Token> = tokens.iter().filter(is_known).collect();
        if let (true, [first, ..]) = (names.is_empty(), tokens) {
            let cause: String =
                format!("{} is not understood, and may be a part of the network", shown(tokens));
            let is_bare: bool = tokens.len() <= 3 && !self.is_loose;
            self.stray(
                if tokens.len() <= 3 { first.text } else { "" },
                if is_bare { shown(tokens) } else { String::new() },
                cause,
            );
        }
        let operands: Vec<Operand> = names
            .into_iter()
            .map(|name| self.operand(std::slice::from_ref(name), Use::Operand))
            .collect();
        values.extend(operands.iter().map(|own| own.value.clone()));
        self.touch(&operands, How::Unread, values)
    }

    /// A call that may do anything with what it is given.
    pub(super) fn opaque(&mut self, call: &Call<'a>, how: How<'a>) -> Value {
        let is_statement: bool = matches!(call.usage, Use::Statement | Use::Tail);
        let operands: Vec<Operand> = call
            .all()
            .map(|own| Operand {
                value: own.value.clone(),
                place: own.place.filter(|_| is_statement),
            })
            .collect();
        self.touch(&operands, how, call.all().map(|own| own.value.clone()).collect())
    }

    /// Disturbs the operands and what they point to, and gives what may come of them.
    fn touch(&mut self, operands: &[Operand], how: How<'a>, mut values: Vec<Value>) -> Value {
        for Operand { value, place } in operands {
            let (value, place): (Value, Option<Place>) = match *value {
                Value::Address(at) if !at.is_element() => (self.peek(at), Some(at)),
                _ => (value.clone(), *place),
            };
            let is_blank = |id: Id| {
                let whole: Id = self.symbols.place_of(id).map_or(id, |own| own.base);
                self.symbols.get(whole).origin == Origin::Blank
                    && self.symbols.get(id).length.is_none()
            };
            match (value.target(), place) {
                (Some(target), _) if !value.id().is_some_and(is_blank) || place.is_none() => {
                    let array: Id = self.array_of(target.base);
                    self.disturb(array, how, vec![value]);
                    values.extend(
                        self.memory.cells.get(&Place::new(array, super::memory::REST)).cloned(),
                    );
                }
                (_, Some(place))
                    if how == How::Unread
                        || value.id().is_some()
                        || place != operands[0].place.unwrap_or(place) =>
                {
                    let cells: Vec<Value> = value
                        .id()
                        .map(|id| self.cells_of(id))
                        .into_iter()
                        .flatten()
                        .map(|own| own.1)
                        .collect();
                    let filled: Id = self.symbols.made(how, &cells);
                    self.symbols.get_mut(filled).is_local =
                        value.id().is_some_and(|id| self.symbols.get(id).is_local);
                    self.store(place, Value::symbol(filled));
                }
                _ => {}
            }
        }
        self.made(how, &values)
    }

    /// Notes a statement that names no variable, as a macro from elsewhere need not.
    pub(super) fn stray(&mut self, name: &str, text: String, cause: String) {
        let site: Site = self.symbols.site;
        let assumed: Option<String> = (!text.is_empty())
            .then(|| format!("{text} at line {} leaves the values alone", site.written));
        if names::may_move_values(name) || name == "include" && !self.is_loose {
            self.refuse(cause);
        } else if self.strays.last().is_none_or(|last| last.site.line != site.line) {
            self.strays.push(Stray { gates: self.symbols.gates.len(), site, assumed, cause });
        }
    }

    /// Refuses what looks like a comparator, or in a check like the call of one.
    pub(super) fn check_for_comparators(&mut self, tokens: Tokens<'a>, is_check: bool) {
        self.fuel.burn(4 * tokens.len());
        let calls = |two: &[Token]| two[1].is("(") && names::is_comparator(two[0].text);
        if (!is_check || tokens.windows(2).any(calls)) && looks_like_comparator(tokens) {
            self.suspect(format!(
                "{} looks like a comparator, but is not understood",
                shown(tokens)
            ));
        }
    }

    /// Outside functions, a statement may rather be a table's row, or a layer such as `L1 = {0:1}`.
    pub(super) fn check_for_data(&mut self, tokens: Tokens<'a>) {
        let is_number = |token: &Token| {
            token.text.trim_start_matches('"').starts_with(|c: char| c.is_ascii_digit())
        };
        let is_data = || match find(tokens, "=") {
            Some(_) => {
                names::layer(tokens[0].text).is_some() && tokens.iter().any(|own| own.is(":"))
            }
            None => {
                is_number(&tokens[0])
                    || outer(tokens).filter(|&at| is_number(&tokens[at])).count() > 1
            }
        };
        if self.is_loose && self.depth == 1 && is_data() {
            self.suspect(format!("{} looks like data, but stands among code", shown(tokens)));
        }
    }

    /// Notes an `if` that compares two values and acts on them, but is no comparator.
    pub(super) fn note_idle(&mut self, symbols: [Id; 2], test: Tokens<'a>, then: Tokens<'a>) {
        let is_empty: bool = then.iter().all(|own| own.is(";"));
        let is_named = |word: &Token| word.is_word() && test.iter().any(|own| own.is(word.text));
        let shows = |word: &Token| {
            words::builtin(word.text, true) == Some(words::Builtin::Print)
                || word.is_any(words::STREAMS)
        };
        self.fuel.burn(then.len() * test.len().min(16));
        if self.symbols.gate_of.contains_key(&symbols)
            || !is_empty && (!then.iter().any(is_named) || then.iter().any(shows))
        {
            return;
        }
        let is_fixed = |at: &Place| at.is_element() && self.array_of(at.base) == at.base;
        let [a, b]: [Option<Place>; 2] =
            symbols.map(|id| self.symbols.place_of(id).filter(is_fixed));
        self.idle.insert(symbols);
        self.is_suspect |= a.zip(b).is_some_and(|(a, b)| a.base == b.base) || self.idle.len() > 2;
        if let Origin::Made(How::Call(name), _) = self.symbols.get(symbols[0]).origin
            && a.is_none()
            && self.symbols.get(symbols[0]).seat.is_none()
        {
            return self.slip(
                self.symbols.site.written,
                format!("this compares by {}, which is not followed", quoted(name)),
            );
        }
        let cause: &str = match () {
            () if is_empty => {
                "this `if` ends at its semicolon, so what follows does not depend on it"
            }
            () if find(then, ",").is_some() && then[0].dialect == Dialect::C => {
                "a comma makes no tuple in this language, so this exchanges nothing"
            }
            () if !then[0].is("{") && find(then, "=").is_some() => {
                "without braces, only one assignment depends on this `if`"
            }
            () => "this compares two values, but does not exchange just those",
        };
        self.slip(self.symbols.site.written, cause.into());
    }

    /// Notes the likeliest cause, should the code turn out to be no network.
    pub(super) fn slip(&mut self, line: Line, cause: String) {
        let error: Error = self.error(Site { written: line, ..self.symbols.site }, cause);
        self.slip.get_or_insert(error);
    }
}

fn looks_like_comparator(tokens: Tokens) -> bool {
    let is_number = |token: &Token| token.kind == Kind::Number;
    let marks = |token: &Token| if token.dialect == Dialect::Verilog { "," } else { ", :" };
    let is_pair = |three: &[Token]| {
        is_number(&three[0]) && three[1].is_any(marks(&three[1])) && is_number(&three[2])
    };
    let is_element =
        |three: &&[Token]| three[0].is("[") && is_number(&three[1]) && three[2].is("]");
    // Such as `name(0, 1)` or `name(v[0], v[1])`.
    let is_call = |at: usize| {
        let has_number = |item: &&Tokens| item.len() < 8 && item.iter().any(is_number);
        let is_short: bool =
            tokens[at].is("(") && tokens[at].kind == Kind::Open && tokens[at].span < 64;
        is_short
            && tokens[at - 1].is_word()
            && items(inside(&tokens[at..])).iter().filter(has_number).count() == 2
    };
    // A comprehension has ranges and offsets.
    !tokens.iter().any(|word| word.is("for") && word.dialect == Dialect::Python)
        && (tokens.windows(3).any(is_pair)
            || tokens.windows(3).filter(is_element).count() > 1
            || (1..tokens.len()).any(is_call))
}
