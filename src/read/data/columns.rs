//! What the names of a table's columns mean, and so those of an object's fields in `{"i":0,"j":1}`.

use itertools::Itertools;

use crate::read::names::{self, Quantity, is};
use crate::read::{quoted, whole_number};

/// The names of the column that gets the smaller value, and of the one that gets the larger.
const ENDS: [&str; 2] = [
    "i a x min lo low lower from top first left src source smaller",
    "j b y max hi high upper to bottom second right dst target larger",
];
const SENSE: &str = "direction; use up or down";
const TURNED: &str = "down desc descending decreasing reverse reversed flipped ↓";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Layer,
    Direction,
    /// True means descending if this is, and else ascending.
    Flag(bool),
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
    pub fn of(names: &[&str]) -> Option<Self> {
        let ends = named_ends(names).or_else(|| numbered_ends(names))?;
        let role = |at| if ends.contains(&at) { Role::Other } else { role(names[at]) };
        Some(Self { ends, roles: (0..names.len()).map(role).collect() })
    }

    /// The cells that should hold the channels.
    pub fn ends<'a>(&self, cells: &[&'a str]) -> [&'a str; 2] {
        self.ends.map(|column| cells.get(column).copied().unwrap_or(""))
    }

    /// `None` if the cells do not hold two channels, and an error if the others are not understood.
    pub fn row(&self, cells: &[&str]) -> Option<Result<Row, String>> {
        let [min, max] = self.ends(cells).map(whole_number);
        let mut row = Row::of([min?, max?]);
        let mut cells = self.roles.iter().zip(cells);
        Some(cells.try_for_each(|(&role, cell)| row.obey(role, cell)).map(|()| row))
    }
}

impl Row {
    pub fn of(ends: [usize; 2]) -> Self {
        Self { ends, ..Self::default() }
    }

    /// Lets the larger value go first, unless something has said so already.
    pub fn turn(&mut self, descends: bool) {
        if descends && !std::mem::replace(&mut self.is_turned, true) {
            self.ends.reverse();
        }
    }

    fn obey(&mut self, role: Role, cell: &str) -> Result<(), String> {
        let is_true: bool = is(cell, "1 true yes y t");
        let truth = || (is_true || is(cell, "0 false no n f")).then_some(is_true);
        let number = || whole_number(cell.trim_start_matches(|c: char| !c.is_ascii_digit()));
        let unclear = |what| format!("{} is no clear {what}", quoted(cell));
        match role {
            _ if cell.is_empty() => {}
            Role::Layer => self.layer = self.layer.or(number()),
            Role::Direction if is(cell, "↑ < + ↓ > -") => self.turn(is(cell, "↓ > -")),
            Role::Direction => self.turn(names::is_descending(cell).ok_or_else(|| unclear(SENSE))?),
            Role::Flag(down) => self.turn(truth().ok_or_else(|| unclear("yes or no"))? == down),
            Role::Switch if is_true => {}
            Role::Switch => return Err("this comparator is switched off; delete it".into()),
            Role::Width => self.width = whole_number(cell),
            Role::Network => self.network += cell,
            // Whatever its column is called.
            Role::Other => self.turn(is(cell, TURNED)),
        }
        Ok(())
    }
}

fn role(name: &str) -> Role {
    let parts = names::parts(name);
    let nouns = parts.iter().filter(|part| !is(part, "id no nr number index name is"));
    let is_just = |list| nouns.clone().exactly_one().is_ok_and(|noun| is(noun, list));
    match names::is_descending(name) {
        _ if is_just(names::LAYER) || is_just("depth") => Role::Layer,
        _ if names::has(name, "dir direction sense orientation polarity") => Role::Direction,
        Some(descends) if parts.len() <= 2 => Role::Flag(descends),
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
    let [min, max] =
        ENDS.map(|list| names.iter().positions(|own| is_named(own, list)).exactly_one().ok());
    Some([min?, max?]).filter(|_| min != max)
}

/// The channels among names such as `wire 1,wire 2`: two that differ in a last digit alone.
fn numbered_ends(names: &[&str]) -> Option<[usize; 2]> {
    let stem = |at: usize| {
        let stem = names[at].strip_suffix(['0', '1', '2'])?;
        stem.chars().all(|c| c.is_alphabetic() || " _".contains(c)).then_some(stem)
    };
    let numbered = (0..names.len()).filter(|&at| stem(at).is_some_and(|stem| !stem.is_empty()));
    let mut ends: [usize; 2] = numbered.collect_array()?;
    ends.sort_by_key(|&at| names[at]);
    (stem(ends[0]) == stem(ends[1])).then_some(ends)
}
