//! Literal lists of pairs in source code. Each is written out again as plain data, without its
//! types and constructors and on the same lines, and the reader of data takes it from there.

use super::token::{
    Dialect, Kind, Token, Tokens, cut, extent, find, inside, is_in, items, last_group, outer,
};
use super::{function, words};
use crate::model::MAX_CHANNELS;
use crate::read::draft::{Draft, Notation, Width};
use crate::read::tuning::MAX_LIST_DEPTH;
use crate::read::{Error, Line, data, names};

/// A statement, or the head of a loop.
pub struct Expression<'a> {
    pub tokens: Tokens<'a>,
    /// The function or macro that it lies in.
    pub owner: &'a str,
}

/// A cheap test that most statements fail.
pub fn may_hold_list(tokens: Tokens) -> bool {
    let has_list = |token: &Token| token.kind == Kind::Text && token.text.contains([':', '(', '[']);
    let has_item = |two: &[Token]| two[0].kind == Kind::Number && two[1].is(",");
    tokens.first().is_some_and(|first| first.dialect != Dialect::Verilog)
        && (tokens.iter().any(has_list) || tokens.windows(2).any(has_item))
}

/// The networks that are written as lists in a statement.
pub fn read(expression: &Expression) -> Vec<Draft> {
    let (target, value) = match (cut(expression.tokens, "="), cut(expression.tokens, ":=")) {
        ((target, Some(value)), _) | (_, (target, Some(value))) => (target, value),
        _ => match last_group(expression.tokens) {
            Some((target, "{", _)) if function::is_declaration(target) => {
                expression.tokens.split_at(target.len())
            }
            _ => (&[][..], expression.tokens),
        },
    };
    let name = function::declared(target).map_or(expression.owner, |name| name.text);
    let mut drafts = Vec::new();
    // `(0, 1), (2, 3)` needs no brackets around it.
    match items(value).iter().filter(|item| is_pair(item) && item[0].kind == Kind::Open).count() {
        2.. => drafts.extend(list(value, name)),
        _ => search(value, name, 0, &mut drafts),
    }
    let rows: Option<i64> = find(target, "[")
        .filter(|_| target[0].dialect == Dialect::C)
        .and_then(|at| target[at + 1].number());
    let is_cut =
        |own: (_, _, Tokens)| rows.is_some_and(|rows| (rows as usize) < items(own.2).len());
    for draft in &mut drafts {
        if last_group(value).is_some_and(is_cut) {
            draft.fault =
                Some(Error::at(target[0].line, "the list is longer than it is declared to be"));
        }
        draft.notation = Notation::Code;
        if draft.name == name {
            draft.first = expression.tokens[0].line;
        }
    }
    drafts
}

fn search(tokens: Tokens, name: &str, depth: usize, drafts: &mut Vec<Draft>) {
    for at in outer(tokens).filter(|_| depth < MAX_LIST_DEPTH) {
        let (token, start) = (&tokens[at], drafts.len());
        let after = &tokens[at + extent(&tokens[at..])..];
        if token.kind == Kind::Text {
            let text = token.text.trim_matches(['"', '\'', '`']);
            let is_data = text
                .chars()
                .all(|c| c.is_ascii_digit() || c.is_whitespace() || ":,;()[]".contains(c));
            if is_data && text.contains(',') && text.matches([':', '(', '[']).count() > 1 {
                drafts.extend(data::literal(text, name, token.line));
            }
        } else if token.kind == Kind::Open && !token.is("<") {
            let callee =
                tokens[..at].last().filter(|_| token.is("(")).map_or("", |callee| callee.text);
            group(&tokens[at..tokens.len() - after.len()], callee, name, depth, drafts);
        }
        let is_operator = |token: &Token| token.is_any("+ * +=");
        let is_changed = tokens[..at].last().is_some_and(is_operator)
            || after.first().is_some_and(|next| is_operator(next) || next.is("["))
            || after.get(1).is_some_and(|method| {
                after[0].is(".") && names::has(method.text, words::LIST_VIEWS)
            });
        let is_set: bool = token.is("{")
            && token.dialect == Dialect::Python
            && find(inside(&tokens[at..]), ":").is_none();
        if is_changed
            || is_set
            || tokens[..at].last().is_some_and(|own| own.is_any(words::LIST_VIEWS) && token.is("("))
        {
            let cause: &str = if is_set {
                "a set has no order"
            } else {
                "this list is only a part of an expression"
            };
            drafts[start..]
                .iter_mut()
                .for_each(|draft| draft.fault = Some(Error::at(token.line, cause)));
        }
    }
}

/// `tokens` are one group.
fn group(tokens: Tokens, callee: &str, name: &str, depth: usize, drafts: &mut Vec<Draft>) {
    let (content, start) = (inside(tokens), drafts.len());
    let all = items(content);
    if find(content, ";").is_some()
        || is_in(callee, words::CHECKS)
        || words::builtin(callee, true) == Some(words::Builtin::Print)
    {
        return;
    }
    let pairs = all.iter().filter(|item| keyed(item).is_none() && is_pair(item)).count();
    let is_call = tokens[0].is("(");
    let has_list =
        pairs > usize::from(is_call) || pairs == 1 && names::has(callee, words::LIST_ADDITIONS);
    let are_lists = !all.is_empty()
        && all.iter().all(|item| is_list(item, depth))
        && !(is_call && all.len() == 1);
    if has_list || are_lists && content.iter().any(|token| token.kind == Kind::Number) {
        if !is_other_data(content) || names::has(name, names::NETWORK) {
            drafts.extend(list(content, name));
        }
    } else if all.iter().filter_map(|item| keyed(item)).any(|(_, value)| may_hold_list(value)) {
        let mut text = Plain { text: String::new(), line: tokens[0].line };
        text.group(tokens, 0);
        if text.text.starts_with('{') {
            drafts.extend(data::literal(&text.text, name, tokens[0].line));
        }
        all.iter()
            .filter(|item| keyed(item).is_none())
            .for_each(|item| search(item, name, depth + 1, drafts));
    } else if let Some(draft) = flat(&all, name) {
        drafts.push(draft);
    } else {
        all.iter().for_each(|item| search(item, name, depth + 1, drafts));
    }
    // `Network(5, [...])`, and `{5, 9, {...}}` with the size too.
    if let ([draft], Some([number])) = (&mut drafts[start..], all.first())
        && let Some(width) =
            number.number().and_then(|channels| Width::loose(channels, number.line))
        && all.len() <= 4
        && draft.stated.width.is_none()
        && (width.channels != draft.pairs.len() || all.len() > 2)
    {
        draft.stated.width = Some(width);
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
    let is_number =
        |item: Tokens| matches!(item, [number] | [_, number] if number.kind == Kind::Number);
    let Some(content) = content(item).filter(|content| content.len() < 40) else { return false };
    match items(content)[..] {
        [a, b] if is_number(a) && is_number(b) => true,
        [a, b, [_, ..]] if is_number(a) && is_number(b) => {
            !item[0].is_word()
                && content.len() <= 7
                && !content.iter().any(|t| t.kind == Kind::Open)
                && content[4].kind != Kind::Number
        }
        ref fields => {
            let names: Option<Vec<_>> = fields
                .iter()
                .map(|field| {
                    keyed(field)
                        .filter(|(_, value)| value.len() == 1)
                        .map(|(key, _)| key.text.trim_matches(['"', '\'']))
                })
                .collect();
            names.is_some_and(|names| data::names_channels(&names))
        }
    }
}

fn is_list(item: Tokens, depth: usize) -> bool {
    let holds_pairs = |content| {
        items(content).first().is_none_or(|first| is_pair(first) || is_list(first, depth + 1))
    };
    depth < MAX_LIST_DEPTH && content(item).is_some_and(holds_pairs)
}

/// Whether the numbers cannot be channels, as in a table of offsets.
fn is_other_data(content: Tokens) -> bool {
    let is_odd = |token: &Token| {
        token.is("-")
            || token.kind == Kind::Number && token.number().is_none_or(|n| n > MAX_CHANNELS as i64)
    };
    content.iter().any(is_odd)
}

fn list(content: Tokens, name: &str) -> Vec<Draft> {
    let mut text = Plain { text: "[".into(), line: content[0].line };
    text.items(content, 0);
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

    fn items(&mut self, content: Tokens, depth: usize) {
        for item in items(content) {
            self.value(item, depth);
            self.text.push(',');
        }
    }

    fn value(&mut self, item: Tokens, depth: usize) {
        match (item, content(item)) {
            ([], _) => {}
            ([one], _) => self.scalar(one),
            (_, Some(content)) if depth < MAX_LIST_DEPTH => {
                let (before, group) = item.split_at(item.len() - content.len() - 2);
                // A constructor's name may give a direction.
                let path =
                    outer(before).filter(|&at| before[at].is_word() && !before[at].is("new"));
                if let Some(at) = path.last().filter(|_| is_pair(item) && !group[0].is("[")) {
                    self.scalar(&before[at]);
                }
                self.group(group, depth);
            }
            // Whatever it is, it is no channel. A list in it must not go unseen.
            _ if item.iter().any(|token| token.is_any("[ {")) && may_hold_list(item) => {
                self.write(&item[0], "((0,1)expression)")
            }
            ([.., path, name], _) if path.is_any(":: .") && name.is_word() => self.scalar(name),
            _ => self.write(&item[0], "expression"),
        }
    }

    fn scalar(&mut self, token: &Token) {
        match (token.kind, token.constant()) {
            (Kind::Number, Some(number)) => self.write(token, &number.to_string()),
            (Kind::Text, _) => {
                let text =
                    token.text.trim_matches(['"', '\'', '`']).replace(['"', '\\', '\n'], " ");
                self.write(token, &format!("\"{text}\""));
            }
            (Kind::Word | Kind::Number, _) => self.write(token, token.text),
            _ => self.write(token, "expression"),
        }
    }
}
