//! Literal lists of pairs in source code. Each is written out again as plain data, without its
//! types and constructors and on the same lines, and the reader of data takes it from there.

use super::token::*;
use super::{function, words};
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Draft, Notation, Width};
use crate::read::tuning::MAX_LIST_DEPTH;
use crate::read::{Error, Line, data, names};

const QUOTES: [char; 3] = ['"', '\'', '`'];
/// Stands for an expression with a list in it. The reader of data sees a list, and refuses it.
const NO_LIST: &str = "((0,1)expression)";

/// A cheap test that most statements fail.
pub fn may_hold_list(tokens: Tokens) -> bool {
    let has_list = |token: &Token| token.kind == Kind::Text && token.text.contains([':', '(', '[']);
    !is_dialect(tokens, Verilog) && (tokens.iter().any(has_list) || has_run(tokens, &[NUMBER, ","]))
}

/// The networks that are written as lists in a statement of the function or macro `owner`.
pub fn read(tokens: Tokens, owner: &str) -> Vec<Draft> {
    let (target, value) = match (cut(tokens, "="), cut(tokens, ":="), last_group(tokens)) {
        ((target, Some(value)), ..) | (_, (target, Some(value)), _) => (target, value),
        (.., Some((own, "{", _))) if function::is_declaration(own) => tokens.split_at(own.len()),
        _ => (&[][..], tokens),
    };
    let name = function::declared(target).map_or(owner, |name| name.text);
    let mut drafts = Vec::new();
    // `(0, 1), (2, 3)` needs no brackets around it.
    match items(value).iter().filter(|item| is_pair(item) && item[0].kind == Kind::Open).count() {
        2.. => drafts.extend(list(value, name)),
        _ => search(value, name, 0, &mut drafts),
    }
    let rows: Option<i64> = find(target, "[").and_then(|at| target[at + 1].number());
    let listed: usize = last_group(value).map_or(0, |own| items(own.2).len());
    if is_dialect(target, C) && rows.is_some_and(|rows| (rows as usize) < listed) {
        refuse(&mut drafts, target[0].line, "the list is longer than it is declared to be");
    }
    for draft in &mut drafts {
        draft.notation = Notation::Code;
        draft.first = if draft.name == name { tokens[0].line } else { draft.first };
    }
    drafts
}

fn refuse(drafts: &mut [Draft], line: Line, cause: &str) {
    drafts.iter_mut().for_each(|draft| draft.fault = Some(Error::at(line, cause)));
}

fn search(tokens: Tokens, name: &str, depth: usize, drafts: &mut Vec<Draft>) {
    for at in outer(tokens).filter(|_| depth < MAX_LIST_DEPTH) {
        let (token, before, start) = (&tokens[at], &tokens[..at], drafts.len());
        let (own, after): (Tokens, Tokens) = tokens[at..].split_at(extent(&tokens[at..]));
        let callee: &str = before.last().filter(|_| token.is("(")).map_or("", |own| own.text);
        if token.kind == Kind::Text {
            let text = token.text.trim_matches(QUOTES);
            let is_data = |c: char| c.is_whitespace() || "0123456789:,;()[]".contains(c);
            let is_list: bool = text.contains(',') && text.matches([':', '(', '[']).count() > 1;
            if is_list && text.chars().all(is_data) {
                drafts.extend(data::literal(text, name, token.line));
            }
        } else if token.kind == Kind::Open && !token.is("<") {
            group(own, callee, name, depth, drafts);
        }
        let is_view = matches!(texts(after), [".", own] if names::has(own, words::LIST_VIEWS));
        let is_operand: bool = ends(before, "+ * +=") || starts(after, "+ * += [");
        if token.is("{") && token.dialect == Python && !has_outer(inside(own), ":") {
            refuse(&mut drafts[start..], token.line, "a set has no order");
        } else if is_view || is_operand || is_in(callee, words::LIST_VIEWS) {
            refuse(&mut drafts[start..], token.line, "this list is only a part of an expression");
        }
    }
}

/// `tokens` are one group.
fn group(tokens: Tokens, callee: &str, name: &str, depth: usize, drafts: &mut Vec<Draft>) {
    let (content, start) = (inside(tokens), drafts.len());
    let prints: bool = words::builtin(callee, true) == Some(words::Builtin::Print);
    if prints || has_outer(content, ";") || is_in(callee, words::CHECKS) {
        return;
    }
    let (all, is_call): (Vec<Tokens>, bool) = (items(content), tokens[0].is("("));
    let bare = || all.iter().filter(|item| keyed(item).is_none());
    let pairs: usize = bare().filter(|item| is_pair(item)).count();
    let is_added: bool = pairs == 1 && names::has(callee, words::LIST_ADDITIONS);
    let are_lists: bool = all.len() > is_call.into() && all.iter().all(|own| is_list(own, depth));
    if pairs > is_call.into() || is_added || are_lists && has_run(content, &[NUMBER]) {
        if !content.iter().any(is_no_channel) || names::has(name, names::NETWORK) {
            drafts.extend(list(content, name));
        }
    } else if all.iter().filter_map(|item| keyed(item)).any(|(_, value)| may_hold_list(value)) {
        let mut text = Plain { text: String::new(), line: tokens[0].line };
        text.group(tokens, 0);
        drafts.extend(data::literal(&text.text, name, tokens[0].line));
        bare().for_each(|item| search(item, name, depth + 1, drafts));
    } else if let Some(draft) = flat(&all, name) {
        drafts.push(draft);
    } else {
        all.iter().for_each(|item| search(item, name, depth + 1, drafts));
    }
    // `Network(5, [...])`, and `{5, 9, {...}}` with the size too.
    if let ([draft], Some([number]), ..=4) = (&mut drafts[start..], all.first(), all.len()) {
        let counts = |&own: &i64| own != draft.pairs.len() as i64 || all.len() > 2;
        let width = number.number().filter(counts).and_then(|own| Width::loose(own, number.line));
        draft.stated.width = draft.stated.width.or(width);
    }
}

/// The key and the value of `key: value`, `key = value` or `.key = value`.
fn keyed<'a>(item: Tokens<'a>) -> Option<(&'a Token<'a>, Tokens<'a>)> {
    match item {
        [dot, key, mark, value @ ..] if dot.is(".") && mark.is("=") => Some((key, value)),
        [_, key, _, mark, value @ ..] if item[0].is("[") && mark.is("=") => Some((key, value)),
        [key, mark, value @ ..] if mark.is_any(": = =>") => Some((key, value)),
        _ => None,
    }
}

/// What the group holds that an item ends with, if only a type or a constructor precedes it.
fn content(item: Tokens) -> Option<Tokens> {
    let (before, _, content) = last_group(item).filter(|&(_, open, _)| open != "<")?;
    let is_type = |at: usize| before[at].is_word() || before[at].is_any(". :: ! & < [");
    outer(before).all(is_type).then_some(content)
}

/// Two numbers in a group, or a few with names.
fn is_pair(item: Tokens) -> bool {
    let is_number = |item: Tokens| matches!(item, [last] | [_, last] if last.kind == Kind::Number);
    let Some(content) = content(item).filter(|content| content.len() < 40) else { return false };
    let is_flat = || content.len() <= 7 && content.iter().all(|own| own.kind != Kind::Open);
    match items(content)[..] {
        [a, b] if is_number(a) && is_number(b) => true,
        [a, b, [_, ..]] if is_number(a) && is_number(b) => {
            !item[0].is_word() && is_flat() && content[4].kind != Kind::Number
        }
        ref fields => {
            let keys = fields.iter().map(|own| keyed(own).filter(|(_, value)| value.len() == 1));
            let names = keys.map(|own| Some(own?.0.text.trim_matches(['"', '\''])));
            names.collect::<Option<Vec<&str>>>().and_then(|own| data::Columns::of(&own)).is_some()
        }
    }
}

fn is_list(item: Tokens, depth: usize) -> bool {
    let holds_pairs = |first: Tokens| is_pair(first) || is_list(first, depth + 1);
    let content: Option<Tokens> = content(item).filter(|_| depth < MAX_LIST_DEPTH);
    content.is_some_and(|own| own.is_empty() || holds_pairs(cut(own, ",").0))
}

/// Whether a token shows that a list is of something else than channels, such as offsets.
fn is_no_channel(token: &Token) -> bool {
    let is_channel: bool = token.number().is_some_and(|own| own <= MAX_CHANNELS as i64);
    token.is("-") || token.kind == Kind::Number && !is_channel
}

fn list(content: Tokens, name: &str) -> Vec<Draft> {
    let mut text = Plain { text: "[".into(), line: content[0].line };
    for item in items(content) {
        text.value(item, 0);
        text.text.push(',');
    }
    data::literal(&(text.text + "]"), name, content[0].line)
}

/// `{0,1, 2,3}` under a name such as `net`.
fn flat(all: &[Tokens], name: &str) -> Option<Draft> {
    let (pairs @ [_, _, ..], []) = all.as_chunks::<2>() else { return None };
    let mut draft = Draft::new(name, all[0].first()?.line);
    for pair in pairs {
        let [[min], [max]] = *pair else { return None };
        draft.push([min.number()? as usize, max.number()? as usize], min.line);
    }
    draft.notes.push(format!("taking the numbers of line {} two at a time", draft.first));
    let is_named = names::has(name, names::NETWORK) || names::has(name, "sort sorting");
    (is_named && !names::has(name, words::LIST_MEASURES)).then_some(draft)
}

/// A literal as plain data.
struct Plain {
    text: String,
    line: Line,
}

impl Plain {
    fn write(&mut self, token: &Token, text: &str) {
        self.text.extend(self.line.ends_up_to(token.line));
        self.line = self.line.max(token.line);
        self.text += text;
    }

    fn group(&mut self, tokens: Tokens, depth: usize) {
        let all = items(inside(tokens));
        let is_record = all.iter().any(|item| keyed(item).is_some());
        self.write(&tokens[0], if is_record { "{" } else { "(" });
        for item in all {
            match keyed(item) {
                Some((key, value)) => {
                    self.scalar(key);
                    self.text.push(':');
                    self.value(value, depth + 1);
                }
                None if is_record => continue,
                None => self.value(item, depth + 1),
            }
            self.text.push(',');
        }
        self.write(&tokens[tokens.len() - 1], if is_record { "}" } else { ")" });
    }

    fn value(&mut self, item: Tokens, depth: usize) {
        match (item, content(item)) {
            ([], _) => {}
            ([one], _) => self.scalar(one),
            (_, Some(content)) if depth < MAX_LIST_DEPTH => {
                let (before, group) = item.split_at(item.len() - content.len() - 2);
                // A constructor's name may give a direction.
                let path = outer(before).map(|at| &before[at]).filter(|own| own.is_word());
                let name: Option<&Token> = path.filter(|own| !own.is("new")).last();
                if let Some(name) = name.filter(|_| is_pair(item) && !group[0].is("[")) {
                    self.scalar(name);
                }
                self.group(group, depth);
            }
            // Whatever it is, it is no channel.
            _ if has(item, "[ {") && may_hold_list(item) => self.write(&item[0], NO_LIST),
            ([.., path, name], _) if path.is_any(":: .") && name.is_word() => self.scalar(name),
            _ => self.write(&item[0], "expression"),
        }
    }

    fn scalar(&mut self, token: &Token) {
        match (token.kind, token.constant()) {
            (Kind::Number, Some(number)) => self.write(token, &number.to_string()),
            (Kind::Text, _) => {
                let text = token.text.trim_matches(QUOTES).replace(['"', '\\', '\n'], " ");
                self.write(token, &format!("\"{text}\""));
            }
            (Kind::Word | Kind::Number, _) => self.write(token, token.text),
            _ => self.write(token, "expression"),
        }
    }
}
