//! What the machine does not understand. It may do anything to what it names, and it must not look
//! like a comparator.

use super::Machine;
use super::call::{Call, Use};
use super::value::Value;
use crate::read::source::function;
use crate::read::source::token::{Dialect, Kind, Token, Tokens, find, inside, items, outer, shown};
use crate::read::{Error, names};

impl<'a> Machine<'a> {
    /// Passes a statement or an expression that is not understood.
    pub(super) fn unread(&mut self, tokens: Tokens<'a>) -> Value {
        self.pass_over(tokens);
        self.disturb_names(tokens);
        let cause =
            || format!("{} is not understood, and may be a part of the network", shown(tokens));
        // A macro from elsewhere, such as `MERGE_HALVES`.
        let is_included =
            matches!(tokens, [word] if word.is("include")) && self.frames[0].definition.is_some();
        if is_included
            || tokens.len() <= 3
                && tokens.first().is_some_and(|name| names::may_move_values(name.text))
        {
            self.refuse(cause());
        } else if self.has_comparators() && self.doubt.is_none() {
            self.doubt(cause());
        }
        Value::Unknown
    }

    /// Refuses what looks like a comparator.
    pub(super) fn pass_over(&mut self, tokens: Tokens<'a>) {
        self.fuel.burn(4 * tokens.len());
        let is_constructor = || {
            function::is_declaration(tokens)
                && !tokens.iter().any(|token| names::is_comparator(token.text))
        };
        if !self.is_suspect
            && looks_like_comparator(tokens)
            && (self.has_comparators() || !is_constructor())
        {
            let cause = format!("{} looks like a comparator, but is not understood", shown(tokens));
            self.suspect(Error::at(self.line, cause));
        }
    }

    /// The variables in the head of a loop may be anything within it.
    pub(super) fn pass_head(&mut self, head: Tokens<'a>) {
        if has_call_on_positions(head) && head.iter().any(|token| names::is_comparator(token.text))
        {
            self.unread(head);
        }
        for name in head.iter().filter(|token| token.is_word()) {
            if let Some(place) = self.variable(name)
                && matches!(self.memory.cells.get(&place), Some(Value::Number(_)))
            {
                self.memory.store(place, Value::Unknown, self.line);
            }
        }
    }

    /// A call that may do anything with what it is given.
    pub(super) fn opaque(&mut self, call: &Call<'a>, is_certain: bool) -> Value {
        for argument in call.receiver.iter().chain(&call.arguments) {
            self.disturb_through(&argument.value, is_certain);
            if let Some(place) = argument.place.filter(|_| call.usage == Use::Statement) {
                self.memory.disturb(place, self.line, is_certain);
            }
        }
        Value::Unknown
    }

    pub(super) fn disturb_names(&mut self, tokens: Tokens<'a>) {
        for name in tokens.iter().filter(|token| token.is_word()) {
            let place = self.variable(name).unwrap_or_else(|| self.memory.global(name.text));
            self.memory.disturb(place, self.line, false);
            if self.memory.is_in_use(place) {
                let value = self.memory.peek(place);
                self.disturb_through(&value, false);
            }
        }
    }

    /// Disturbs what a value may point to, and the array that this may hold.
    pub(super) fn disturb_through(&mut self, value: &Value, is_certain: bool) {
        let Some(place) = value.target() else { return };
        self.memory.disturb(place, self.line, is_certain);
        if place.is_variable()
            && self.memory.is_in_use(place)
            && let Some(inner) = self.memory.peek(place).target()
        {
            self.memory.disturb(inner, self.line, is_certain);
        }
    }
}

fn looks_like_comparator(tokens: Tokens) -> bool {
    let is_number = |token: &Token| token.kind == Kind::Number;
    let is_pair = |three: &[Token]| {
        let marks = if three[1].dialect == Dialect::Verilog { "," } else { ", :" };
        is_number(&three[0]) && three[1].is_any(marks) && is_number(&three[2])
    };
    let is_element =
        |three: &&[Token]| three[0].is("[") && is_number(&three[1]) && three[2].is("]");
    tokens.windows(3).any(is_pair)
        || tokens.windows(3).filter(is_element).count() > 1
        || has_call_on_positions(tokens)
}

/// Whether tokens hold something like `name(0, 1)` or `name(v[0], v[1])`.
fn has_call_on_positions(tokens: Tokens) -> bool {
    (1..tokens.len()).any(|at| {
        let has_number =
            |item: &&Tokens| item.len() < 8 && item.iter().any(|token| token.kind == Kind::Number);
        tokens[at].is("(")
            && tokens[at].kind == Kind::Open
            && tokens[at].span < 64
            && tokens[at - 1].is_word()
            && !tokens[at - 1].is_any("range for")
            && items(inside(&tokens[at..])).iter().filter(has_number).count() == 2
    })
}

/// Whether a statement is rather a table's row, or a layer such as `L1 = {0:1}`.
pub fn is_data(tokens: Tokens) -> bool {
    let is_number = |token: &Token| {
        token.text.trim_start_matches('"').starts_with(|c: char| c.is_ascii_digit())
    };
    match find(tokens, "=") {
        Some(_) => names::layer(tokens[0].text).is_some() && tokens.iter().any(|t| t.is(":")),
        None => {
            is_number(&tokens[0]) || outer(tokens).filter(|&at| is_number(&tokens[at])).count() > 1
        }
    }
}
