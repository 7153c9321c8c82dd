//! Records: JSON objects, and the Python dictionaries that SorterHunter prints among other lines.
//!
//! A record counts if it has a field that holds a network. Fields with other names are passed over.

use std::num::NonZeroUsize;

use super::tokens::{Token, Tokens};
use super::{Draft, Error, Pick, list, prefix_note};
use crate::network::counted;
use Token::{Mark, Number, Word};

const NETWORK: [&str; 4] = ["network", "nw", "comparators", "layers"];
const CHANNELS: [&str; 4] = ["n", "channels", "inputs", "width"];
const SIZE: [&str; 2] = ["l", "size"];

struct Field<'a> {
    name: &'a str,
    value: Tokens<'a>,
}

impl Field<'_> {
    fn is(&self, names: &[&str]) -> bool {
        names.iter().any(|name| name.eq_ignore_ascii_case(self.name))
    }

    /// The value, if it is one number. `"layers": 3` is a count, and not a network.
    fn number(&self) -> Option<usize> {
        let mut value = self.value.clone();
        value.number("").ok().filter(|_| value.solid().is_none())
    }

    /// Whether the value is a list or null, as opposed to a count, a name or another record.
    fn is_list(&self) -> bool {
        let mut value = self.value.clone();
        match value.solid() {
            Some(Word(word)) => word == "null",
            Some(Mark('{' | '[')) => !value.take(3).any(|token| matches!(token, Word(_))),
            _ => self.number().is_none(),
        }
    }
}

/// The network of the record that `pick` selects. `None` if the text has no records at all.
pub fn read(text: &str, pick: Option<Pick>) -> Result<Option<Draft>, Error> {
    let mut tokens = Tokens::new(text);
    let (mut any, mut count, mut last) = (false, 0, None);
    while tokens.any(|token| token == Mark('{')) {
        let mut inside = tokens.clone();
        let Some(fields) = fields(&mut inside)? else { continue };
        any = true;
        // Otherwise the search goes on inside it, since it may wrap the records that count.
        if fields.iter().any(|field| field.is(&NETWORK) && field.is_list()) {
            (tokens, count, last) = (inside, count + 1, Some(fields));
            if matches!(pick, Some(Pick::Number(number)) if number.get() == count) {
                break;
            }
        }
    }
    match (last, pick) {
        (None, _) if !any => Ok(None),
        (None, _) => Err(Error::new(format!(
            "no record has a list of comparators in a field named {}",
            NETWORK.join(" or ")
        ))),
        (_, None) if count > 1 => Err(Error::new(format!(
            "there are {count} networks; choose with --pick 1 to {count}, or --pick last"
        ))),
        (_, Some(Pick::Number(number))) if number.get() > count => Err(too_few(count, number)),
        (Some(fields), _) => draft(&fields).map(Some),
    }
}

pub fn too_few(count: usize, number: NonZeroUsize) -> Error {
    Error::new(format!("--pick {number} asks for too much: it holds {}", counted(count, "network")))
}

/// Passes a record whose `{` has been passed. `None` if the brace opens something else.
fn fields<'a>(tokens: &mut Tokens<'a>) -> Result<Option<Vec<Field<'a>>>, Error> {
    let mut fields = Vec::new();
    loop {
        let token = tokens.solid();
        match token {
            Some(Word(name)) if tokens.skip_mark(':') => {
                fields.push(Field { name, value: tokens.value()? });
                tokens.skip_mark(',');
            }
            _ if fields.is_empty() => return Ok(None),
            Some(Mark('}')) => return Ok(Some(fields)),
            _ => return Err(tokens.expected("the name of a field, or `}`", token)),
        }
    }
}

fn draft(fields: &[Field]) -> Result<Draft, Error> {
    let named = |names| fields.iter().filter(move |field| field.is(names));
    let lists = |names| named(names).filter(|field| field.is_list());
    let mut draft = Draft::default();
    if let Some(field) = named(&CHANNELS).next() {
        draft.channels = Some(field.value.clone().number("the number of channels")?);
    }
    if let Some(runs) = lists(&["runs"]).next() {
        let mut value = runs.value.clone();
        while value.clone().any(|token| matches!(token, Number(_))) {
            _ = value.skip_mark('[') || value.skip_mark(',');
            draft.runs.push(value.number("the length of a run")?);
        }
    }
    if let Some(prefix) = lists(&["prefix"]).find(|field| !is_null(field)) {
        list::read(prefix.value.clone(), &mut draft)?;
    }
    let prefix = draft.pairs.len();

    let mut networks = lists(&NETWORK);
    let network = networks.next().expect("only a record with a network counts");
    if is_null(network) {
        return Err(Error::at(network.value.line(), "this result has no network, only a bound"));
    }
    list::read(network.value.clone(), &mut draft)?;
    let size = draft.pairs.len() - prefix;

    draft.notes.extend(prefix_note(prefix, size));
    if let Some(other) = networks.next() {
        let (taken, left) = (network.name, other.name);
        draft.notes.push(format!("taking the field `{taken}`, and not the later `{left}`"));
    }
    if let Some(stated) = named(&SIZE).find_map(Field::number).filter(|&stated| stated != size) {
        draft.notes.push(format!("it states a size of {stated}, but lists {size}"));
    }
    Ok(draft)
}

fn is_null(field: &Field) -> bool {
    field.value.clone().solid() == Some(Word("null"))
}
