//! Records: JSON objects, Python dictionaries, and the structures and maps of other languages.
//!
//! A record with a field such as `network` is one network, which its other fields describe. In any
//! other, each field that holds a list of pairs is a network, unless their names make them layers.
//! Records may be nested, and what an outer one states holds for the inner ones.

use super::columns::Row;
use super::gather::Gather;
use super::list;
use super::tokens::{ENDS_INSIDE, Token, Tokens};
use crate::read::draft::{Draft, Stated, Width};
use crate::read::names::{self, Quantity, is};
use crate::read::{Error, Line, facts, quoted, seams};
use Token::{Mark, Number, Word};

const NETWORK: &str = "network nw comparators layers";

struct Field<'a> {
    name: &'a str,
    value: Tokens<'a>,
}

impl<'a> Field<'a> {
    /// The value, if it is one token. `"layers": 3` is a count, and not a network.
    fn scalar(&self) -> Option<Token<'a>> {
        let mut value = self.value.clone();
        value.solid().filter(|_| value.solid().is_none())
    }

    fn number(&self) -> Option<usize> {
        self.scalar().and_then(|_| self.value.clone().number("").ok())
    }

    /// The numbers of a value such as `[4, 5]`.
    fn numbers(&self, what: &str) -> Result<Vec<usize>, Error> {
        let (mut value, mut numbers) = (self.value.clone(), Vec::new());
        while value.clone().any(|token| matches!(token, Number(_))) {
            _ = value.skip_mark('[') || value.skip_mark('(') || value.skip_mark(',');
            numbers.push(value.number(what)?);
        }
        Ok(numbers)
    }

    /// Whether the value is a list, as opposed to a count, a name or more records.
    fn is_list(&self) -> bool {
        match self.scalar() {
            Some(Word(text)) => {
                text.starts_with(|c: char| c.is_ascii_digit()) && text.contains(':')
            }
            Some(_) => false,
            None => list::depth(self.value.clone()).is_some(),
        }
    }

    /// Whether the value is a list of pairs, as opposed to one of numbers.
    fn has_pairs(&self) -> bool {
        let colons = || self.value.clone().filter(|&token| token == Mark(':')).count();
        list::depth(self.value.clone()).is_some_and(|depth| depth > 1 || depth == 1 && colons() > 1)
    }

    fn is_null(&self) -> bool {
        matches!(self.scalar(), Some(Word("null" | "None")))
    }

    fn is_network(&self) -> bool {
        is(self.name, NETWORK) && (self.is_list() || self.is_null())
    }

    fn read(&self, gather: &mut Gather) -> Result<(), Error> {
        if self.is_null() {
            return Err(Error::at(self.value.line(), "this result has no network, only a bound"));
        }
        // A JSON string may hold the lines of a list.
        if let Ok(text) = serde_json::from_str::<String>(self.value.rest()) {
            return list::read(Tokens::new(&text.replace('\n', " "), self.value.line()), gather);
        }
        if list::depth(self.value.clone()) == Some(1)
            && let Ok(numbers) = self.numbers("")
            && numbers.len() > 2
            && let (pairs, []) = numbers.as_chunks()
        {
            let line = self.value.line();
            pairs.iter().for_each(|&ends| gather.push(&Row { ends, ..Row::default() }, line));
            gather.draft.notes.push(format!("taking the numbers of line {line} two at a time"));
            return Ok(());
        }
        list::read(self.value.clone(), gather)
    }
}

/// Passes a record whose `{` has been passed, and returns its networks. `None` if the brace opens
/// something else.
pub fn read(tokens: &mut Tokens, name: &str) -> Result<Option<Vec<Draft>>, Error> {
    let mut drafts = Vec::new();
    Ok(record(tokens, name, None, &mut drafts)?.then_some(drafts))
}

/// Whether a record that could not be read is the last in its file, which ends too early.
pub fn is_cut_short(error: &Error, rest: &str) -> bool {
    let is_last = !rest.lines().skip(1).any(|line| line.contains('{'));
    is_last && (error.cause == ENDS_INSIDE || error.cause.ends_with("the end of the file"))
}

fn record(
    tokens: &mut Tokens,
    name: &str,
    outer: Option<Width>,
    drafts: &mut Vec<Draft>,
) -> Result<bool, Error> {
    let (mut inside, first) = (tokens.clone(), tokens.line());
    let Some(fields) = fields(&mut inside)? else { return Ok(false) };
    *tokens = inside;
    let title = fields.iter().filter(|field| is(field.name, "name title id label"));
    let name = match title.filter_map(Field::scalar).next() {
        Some(Word(title)) => title,
        _ => name,
    };
    let keyed = name.parse::<usize>().ok().and_then(|channels| Width::loose(channels, first));
    let stated = stated(&fields, keyed.or(outer));
    let width = stated.as_ref().ok().and_then(|stated| stated.width);
    let is_prefix = |field: &&Field| names::has(field.name, "prefix") && field.has_pairs();
    let prefix = fields.iter().find(is_prefix);
    let mut lists: Vec<_> = fields.iter().filter(|f| f.is_network() || f.has_pairs()).collect();
    if lists.len() > 1 {
        lists.retain(|field| !prefix.is_some_and(|prefix| std::ptr::eq(prefix, *field)));
    }
    let prefix = prefix.filter(|prefix| !lists.iter().any(|field| std::ptr::eq(*prefix, *field)));

    let mut own = Vec::new();
    for field in &lists {
        let is_whole = lists.len() == 1 && names::has(field.name, names::NETWORK);
        let line = if is_whole || field.is_network() { first } else { field.value.line() };
        let name = if is_whole || field.is_network() { name } else { field.name };
        let mut gather = Gather::new(name, line);
        let mut read = || {
            gather.draft.stated = stated.clone()?;
            if let (Ok(channels), None) = (field.name.parse::<usize>(), width) {
                gather.draft.stated.width = Width::loose(channels, line);
            }
            if let Some(prefix) = prefix.filter(|_| lists.len() <= 2) {
                prefix.read(&mut gather)?;
                gather.draft.prefix = gather.draft.pairs.len();
            }
            field.read(&mut gather)
        };
        let fault = read().err();
        gather.draft.fault = fault;
        own.push((*field, gather));
    }
    let own_start: usize = drafts.len();
    choose(own, name, first, drafts);
    let has_own = drafts.len() > own_start;
    for field in fields.iter().filter(|field| !field.is_list()) {
        let (mut value, start) = (field.value.clone(), drafts.len());
        let key = if names::has(field.name, names::NETWORK) { name } else { field.name };
        while value.any(|token| token == Mark('{')) {
            record(&mut value, key, width, drafts)?;
        }
        // Beside a field that says it is the network, a record within holds another only if it says so.
        if lists.iter().any(|own| own.is_network()) && !names::has(field.name, names::NETWORK) {
            let is_other = |own: &mut Draft| {
                own.name != key
                    && !names::has(&own.name, names::NETWORK)
                    && !names::may_move_values(&own.name)
            };
            let left: Option<Draft> = drafts.extract_if(start.., is_other).last();
            drafts[own_start].notes.extend(left.map(|own| {
                format!("taking the network, and not the pairs of {}", quoted(&own.name))
            }));
        }
        if is(field.name, "layers stages") && !has_own && are_layers(&drafts[start..]) {
            let layers = drafts.split_off(start);
            drafts.push(Draft { stated: stated.clone()?, ..joined(layers, name, first) });
        }
    }
    Ok(true)
}

/// Makes networks of the lists of one record.
fn choose(mut lists: Vec<(&Field, Gather)>, name: &str, first: Line, drafts: &mut Vec<Draft>) {
    if let Some(main) = lists.iter().position(|(field, _)| field.is_network()) {
        let (taken, gather) = lists.remove(main);
        let mut draft = gather.whole();
        let sorted = |draft: &Draft| {
            let mut ends: Vec<_> = draft.ends().collect();
            ends.sort_unstable();
            ends
        };
        let (ends, at) = (sorted(&draft), drafts.len());
        for (field, gather) in lists {
            let other =
                Draft { name: field.name.into(), first: field.value.line(), ..gather.whole() };
            let is_other =
                names::has(field.name, names::NETWORK) || names::may_move_values(field.name);
            if (is_other || names::has(field.name, "suffix rest"))
                && other.fault.is_none()
                && sorted(&other) != ends
            {
                drafts.push(other);
            } else if draft.notes.len() < 8 {
                let (taken, left) = (quoted(taken.name), quoted(field.name));
                draft.notes.push(format!("taking the field {taken}, and not {left}"));
            }
        }
        return drafts.insert(at, draft);
    }
    let number = |(field, gather): &(&Field, Gather)| match names::layer(field.name) {
        Some(number) => number,
        _ => field.name.parse().ok().filter(|_| seams::is_layer(&gather.draft.pairs)),
    };
    if lists.len() > 1 && lists.iter().all(|list| number(list).is_some()) {
        lists.sort_by_cached_key(number);
        let width = lists[0].1.draft.stated.width.filter(|width| width.is_firm());
        let mut draft = joined(lists.into_iter().map(|(_, list)| list.whole()), name, first);
        draft.stated.width = width;
        drafts.push(draft);
    } else {
        drafts.extend(lists.into_iter().flat_map(|(_, gather)| gather.parts()));
    }
}

fn are_layers(drafts: &[Draft]) -> bool {
    drafts.len() > 1 && drafts.iter().all(|draft| seams::is_layer(&draft.pairs))
}

fn joined(layers: impl IntoIterator<Item = Draft>, name: &str, first: Line) -> Draft {
    let mut whole = Draft::new(name, first);
    for layer in layers {
        layer.pairs.iter().for_each(|pair| whole.push(pair.ends, pair.line));
        (whole.fault, whole.stated) = (whole.fault.or(layer.fault), layer.stated);
    }
    whole
}

/// Passes a record whose `{` has been passed. `None` if the brace opens something else.
fn fields<'a>(tokens: &mut Tokens<'a>) -> Result<Option<Vec<Field<'a>>>, Error> {
    let mut fields = Vec::new();
    loop {
        let token = tokens.solid();
        let is_colon_pair = |tokens: &Tokens| matches!(tokens.clone().nth(1), Some(Number(_)));
        match token {
            Some(Number(_)) if fields.is_empty() && is_colon_pair(tokens) => return Ok(None),
            Some(Word(name) | Number(name)) if tokens.skip_mark(':') => {
                fields.push(Field { name, value: tokens.value()? });
                tokens.skip_mark(',');
            }
            _ if fields.is_empty() => return Ok(None),
            Some(Mark('}')) => return Ok(Some(fields)),
            _ => return Err(tokens.expected("the name of a field, or `}`", token)),
        }
    }
}

fn stated(fields: &[Field], outer: Option<Width>) -> Result<Stated, Error> {
    let mut stated = Stated::default();
    for field in fields {
        let (name, line) = (field.name, field.value.line());
        stated.is_descending |= match field.scalar() {
            Some(Word(value)) if is(name, "direction order dir") => names::is_descending(value),
            Some(Word("true" | "True")) => names::is_descending(name),
            _ => None,
        } == Some(true);
        match names::quantity(name) {
            Some(Quantity::Width) if is(name, "n") || field.number().is_some() => {
                let channels = field.value.clone().number("the number of channels")?;
                // Beside another name for it, `width` is the number of bits.
                if stated.width.is_none() || !is(name, "width") {
                    stated.width = Width::loose(channels, line).map(Width::firm);
                }
            }
            Some(Quantity::Size) => stated.size = stated.size.or(field.number()),
            Some(Quantity::Depth) => stated.depth = stated.depth.or(field.number()),
            _ if is(name, "runs") && field.is_list() => {
                stated.runs = field.numbers("the length of a run")?;
            }
            _ if is(name, "selection") => {
                stated.selections = facts::selections(field.value.rest()).unwrap_or_default()
            }
            _ if is(name, "cuts") && field.is_list() => stated.cuts = Some(field.numbers("a cut")?),
            _ => {}
        }
    }
    // A width may also lie in a record of its own, such as `meta`.
    let inner = || {
        let mut value =
            fields.iter().find(|f| is(f.name, "meta metadata info config"))?.value.clone();
        let fields = value.skip_mark('{').then(|| self::fields(&mut value))?.ok()??;
        self::stated(&fields, None).ok()?.width
    };
    Ok(Stated { width: stated.width.or_else(inner).or(outer), ..stated })
}
