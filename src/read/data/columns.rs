//! What the names of a table's columns mean, and so those of an object's fields in `{"i":0,"j":1}`.

use crate::read::names::{self, Quantity, is};
use crate::read::{quoted, whole_number};

/// The names of the column that gets the smaller value, and of the one that gets the larger.
const ENDS: [&str; 2] = [
    "i a x min lo low lower from top first left src source smaller",
    "j b y max hi high upper to bottom second right dst target larger",
];

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Layer,
    Direction,
    /// True means this: descending, or else ascending.
    Flag {
        descends: bool,
    },
    /// True means that the comparator is there.
    Switch,
    Width,
    /// Which network the row belongs to.
    Network,
    Other,
}

/// Names among which those of both channels are.
#[derive(Clone)]
pub struct Columns {
    ends: [usize; 2],
    roles: Vec<Role>,
}

/// What a row says.
#[derive(Default)]
pub struct Row {
    pub ends: [usize; 2],
    pub is_turned: bool,
    pub layer: Option<usize>,
    pub width: Option<usize>,
    pub network: String,
}

impl Columns {
    pub fn of<S: AsRef<str>>(names: &[S]) -> Option<Self> {
        let names: Vec<_> = names.iter().map(AsRef::as_ref).collect();
        let ends = named_ends(&names).or_else(|| numbered_ends(&names))?;
        let role = |at| if ends.contains(&at) { Role::Other } else { role(names[at]) };
        Some(Self { ends, roles: (0..names.len()).map(role).collect() })
    }

    /// The cells that should hold the channels.
    pub fn ends<'a, S: AsRef<str>>(&self, cells: &'a [S]) -> [&'a str; 2] {
        self.ends.map(|column| cells.get(column).map_or("", AsRef::as_ref))
    }

    /// `None` if the cells do not hold two channels, and an error if the others are not understood.
    pub fn row<S: AsRef<str>>(&self, cells: &[S]) -> Option<Result<Row, String>> {
        let [min, max] = self.ends(cells).map(whole_number);
        let mut row = Row { ends: [min?, max?], ..Row::default() };
        let mut cells = self.roles.iter().zip(cells.iter().map(AsRef::as_ref));
        Some(cells.try_for_each(|(&role, cell)| row.obey(role, cell)).map(|()| row))
    }
}

impl Row {
    fn obey(&mut self, role: Role, cell: &str) -> Result<(), String> {
        let truth = || match cell {
            _ if is(cell, "1 true yes y t") => Some(true),
            _ => is(cell, "0 false no n f").then_some(false),
        };
        let unclear = |what| format!("{} is no clear {what}", quoted(cell));
        let descends = match role {
            _ if cell.is_empty() => false,
            Role::Layer => {
                let number = whole_number(cell.trim_start_matches(|c: char| !c.is_ascii_digit()));
                self.layer = self.layer.or(number);
                false
            }
            Role::Direction => {
                direction(cell).ok_or_else(|| unclear("direction; use up or down"))?
            }
            Role::Flag { descends } => truth().ok_or_else(|| unclear("yes or no"))? == descends,
            Role::Switch if truth() == Some(true) => false,
            Role::Switch => return Err("this comparator is switched off; delete it".into()),
            Role::Width => {
                self.width = whole_number(cell);
                false
            }
            Role::Network => {
                self.network += cell;
                false
            }
            // Whatever its column is called.
            Role::Other => is(cell, "down desc descending decreasing reverse reversed flipped ↓"),
        };
        if descends && !std::mem::replace(&mut self.is_turned, true) {
            self.ends.reverse();
        }
        Ok(())
    }
}

/// Whether a cell says descending.
fn direction(cell: &str) -> Option<bool> {
    match cell {
        "↑" | "<" | "+" => Some(false),
        "↓" | ">" | "-" => Some(true),
        _ => names::is_descending(cell),
    }
}

fn role(name: &str) -> Role {
    let parts = names::parts(name);
    let is_just = |list| {
        let mut nouns = parts.iter().filter(|part| !is(part, "id no nr number index name is"));
        nouns.next().is_some_and(|noun| is(noun, list)) && nouns.next().is_none()
    };
    match names::is_descending(name) {
        _ if is_just(names::LAYER) || is_just("depth") => Role::Layer,
        _ if names::has(name, "dir direction sense orientation polarity") => Role::Direction,
        Some(descends) if parts.len() <= 2 => Role::Flag { descends },
        _ if is_just("enabled active used") => Role::Switch,
        _ if is_just("network net") => Role::Network,
        _ if names::quantity(name) == Some(Quantity::Width) && !is(name, "width") => Role::Width,
        _ => Role::Other,
    }
}

/// The channels among names such as `layer,from,to` or `max channel,min channel`.
fn named_ends(names: &[&str]) -> Option<[usize; 2]> {
    let is_named = |name: &str, list| {
        let mut words = name.split([' ', '_', '-']);
        words.clone().nth(2).is_none() && words.any(|word| is(word, list))
    };
    let [min, max] = ENDS.map(|list| {
        let mut named = (0..names.len()).filter(|&at| is_named(names[at], list));
        named.next().filter(|_| named.next().is_none())
    });
    Some([min?, max?]).filter(|_| min != max)
}

/// The channels among names such as `wire 1,wire 2`: two that differ in a last digit alone.
fn numbered_ends(names: &[&str]) -> Option<[usize; 2]> {
    let stem = |at: usize| {
        let stem = names[at].strip_suffix(['0', '1', '2'])?;
        stem.chars().all(|c| c.is_alphabetic() || " _".contains(c)).then_some(stem)
    };
    let numbered = (0..names.len()).filter(|&at| stem(at).is_some_and(|stem| !stem.is_empty()));
    let mut ends: [usize; 2] = numbered.collect::<Vec<_>>().try_into().ok()?;
    ends.sort_by_key(|&at| names[at]);
    (stem(ends[0]) == stem(ends[1])).then_some(ends)
}
