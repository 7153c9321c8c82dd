//! Records: JSON objects, Python dictionaries, and the structures and maps of other languages.
//!
//! A record with a field such as `network` is one network, which its other fields describe. In any
//! other, each field that holds a list of pairs is a network, unless their names make them layers.
//! Records may be nested, and what an outer one states holds for the inner ones.

use itertools::Itertools;

use super::columns::Row;
use super::gather::Gather;
use super::list;
use super::tokens::{ENDS_INSIDE, Token, Tokens};
use crate::read::draft::{Draft, Stated, Width};
use crate::read::names::{self, Quantity, is};
use crate::read::{Error, Line, Result, facts, quoted, seams};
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
    fn numbers(&self, what: &str) -> Result<Vec<usize>> {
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
            Some(Word(own)) => own.starts_with(|c: char| c.is_ascii_digit()) && own.contains(':'),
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

    fn read(&self, gather: &mut Gather) -> Result<()> {
        let (value, line): (Tokens, Line) = (self.value.clone(), self.value.line);
        ensure!(!self.is_null(), line, "this result has no network, only a bound");
        // A JSON string may hold the lines of a list.
        if let Ok(text) = serde_json::from_str::<String>(value.rest) {
            return list::read(Tokens::new(&text.replace('\n', " "), line), gather);
        }
        let is_flat: bool = list::depth(value.clone()) == Some(1);
        let numbers: Option<Vec<usize>> = is_flat.then(|| self.numbers("").ok()).flatten();
        let Some((pairs @ [_, _, ..], [])) = numbers.as_deref().map(<[usize]>::as_chunks) else {
            return list::read(value, gather);
        };
        pairs.iter().for_each(|&ends| gather.push(&Row::of(ends), line));
        gather.draft.notes.push(format!("taking the numbers of line {line} two at a time"));
        Ok(())
    }
}

/// Whether a record that could not be read is the last in its file, which ends too early.
pub fn is_cut_short(error: &Error, rest: &str) -> bool {
    let is_last = !rest.lines().skip(1).any(|line| line.contains('{'));
    is_last && (error.cause == ENDS_INSIDE || error.cause.ends_with("the end of the file"))
}

/// Passes a record whose `{` has been passed, and returns its networks. `None` if the brace opens
/// something else. `outer` is the width that the records around it state.
pub fn read(tokens: &mut Tokens, name: &str, outer: Option<Width>) -> Result<Option<Vec<Draft>>> {
    let (mut inside, first) = (tokens.clone(), tokens.line);
    let Some(fields) = fields(&mut inside)? else { return Ok(None) };
    *tokens = inside;
    let mut titles = fields.iter().filter(|field| is(field.name, "name title id label"));
    let name = if let Some(Word(title)) = titles.find_map(Field::scalar) { title } else { name };
    let keyed = name.parse::<usize>().ok().and_then(|channels| Width::loose(channels, first));
    let stated = stated(&fields, keyed.or(outer));
    let width = stated.as_ref().ok().and_then(|stated| stated.width);
    let mut lists: Vec<_> = fields.iter().filter(|f| f.is_network() || f.has_pairs()).collect();
    let prefix = lists.iter().position(|own| names::has(own.name, "prefix") && own.has_pairs());
    let prefix: Option<&Field> = prefix.filter(|_| lists.len() > 1).map(|at| lists.remove(at));

    let read_list = |field: &Field, gather: &mut Gather| {
        gather.draft.stated = stated.clone()?;
        if let (Ok(channels), None) = (field.name.parse::<usize>(), width) {
            gather.draft.stated.width = Width::loose(channels, gather.draft.first);
        }
        prefix.filter(|_| lists.len() <= 2).map_or(Ok(()), |prefix| prefix.read(gather))?;
        gather.draft.prefix = gather.draft.pairs.len();
        field.read(gather)
    };
    let mut own = Vec::new();
    for &field in &lists {
        let is_only: bool = lists.len() == 1 && names::has(field.name, names::NETWORK);
        let is_whole: bool = field.is_network() || is_only;
        let (name, line) = if is_whole { (name, first) } else { (field.name, field.value.line) };
        let mut gather = Gather::new(name, line);
        gather.draft.fault = read_list(field, &mut gather).err();
        own.push((field, gather));
    }
    let mut drafts: Vec<Draft> = choose(own, name, first);
    let (has_own, has_main) = (!drafts.is_empty(), lists.iter().any(|own| own.is_network()));
    for field in fields.iter().filter(|field| !field.is_list()) {
        let (mut value, mut inner): (Tokens, Vec<Draft>) = (field.value.clone(), Vec::new());
        let is_named: bool = names::has(field.name, names::NETWORK);
        let key = if is_named { name } else { field.name };
        while value.any(|token| token == Mark('{')) {
            inner.extend(read(&mut value, key, width)?.unwrap_or_default());
        }
        // Beside a field that says it is the network, a record within holds another only if it says so.
        let is_other =
            |own: &mut Draft| has_main && !is_named && own.name != key && !says_network(&own.name);
        if let Some(other) = inner.extract_if(.., is_other).last().map(|own| quoted(&own.name)) {
            drafts[0].notes.push(format!("taking the network, and not the pairs of {other}"));
        }
        let are_layers = || inner.len() > 1 && inner.iter().all(|own| seams::is_layer(&own.pairs));
        if is(field.name, "layers stages") && !has_own && are_layers() {
            inner = vec![Draft { stated: stated.clone()?, ..joined(inner, name, first) }];
        }
        drafts.extend(inner);
    }
    Ok(Some(drafts))
}

fn says_network(name: &str) -> bool {
    names::has(name, names::NETWORK) || names::may_move_values(name)
}

/// Makes networks of the lists of one record.
fn choose(mut lists: Vec<(&Field, Gather)>, name: &str, first: Line) -> Vec<Draft> {
    if let Some(main) = lists.iter().position(|(field, _)| field.is_network()) {
        let (taken, gather) = lists.remove(main);
        let mut drafts: Vec<Draft> = vec![gather.whole()];
        let ends: Vec<[usize; 2]> = drafts[0].ends().sorted().collect();
        for (&Field { name, ref value }, gather) in lists {
            let other = Draft { name: name.into(), first: value.line, ..gather.whole() };
            let is_other: bool = says_network(name) || names::has(name, "suffix rest");
            if is_other && other.fault.is_none() && other.ends().sorted().collect_vec() != ends {
                drafts.push(other);
            } else if drafts[0].notes.len() < 8 {
                let (taken, left) = (quoted(taken.name), quoted(name));
                drafts[0].notes.push(format!("taking the field {taken}, and not {left}"));
            }
        }
        return drafts;
    }
    let number = |(field, gather): &(&Field, Gather)| match names::layer(field.name) {
        Some(number) => number,
        _ => field.name.parse().ok().filter(|_| seams::is_layer(&gather.draft.pairs)),
    };
    if lists.len() < 2 || lists.iter().any(|list| number(list).is_none()) {
        return lists.into_iter().flat_map(|(_, gather)| gather.parts()).collect();
    }
    lists.sort_by_cached_key(number);
    let width = lists[0].1.draft.stated.width.filter(|width| width.is_firm());
    let mut draft = joined(lists.into_iter().map(|(_, list)| list.whole()), name, first);
    draft.stated.width = width;
    vec![draft]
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

fn stated(fields: &[Field], outer: Option<Width>) -> Result<Stated> {
    let mut stated = Stated::default();
    for field in fields {
        let (name, line) = (field.name, field.value.line);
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
                    stated.width = Width::firmly(channels, line);
                }
            }
            Some(Quantity::Size) => stated.size = stated.size.or(field.number()),
            Some(Quantity::Depth) => stated.depth = stated.depth.or(field.number()),
            _ if is(name, "runs") && field.is_list() => stated.runs = field.numbers("a length")?,
            _ if is(name, "selection") => {
                stated.selections = facts::selections(field.value.rest).unwrap_or_default()
            }
            _ if is(name, "cuts") && field.is_list() => stated.cuts = Some(field.numbers("a cut")?),
            _ => {}
        }
    }
    // A width may also lie in a record of its own, such as `meta`.
    let inner = || {
        let meta: &Field = fields.iter().find(|own| is(own.name, "meta metadata info config"))?;
        let mut value: Tokens = meta.value.clone();
        let fields = value.skip_mark('{').then(|| self::fields(&mut value))?.ok()??;
        self::stated(&fields, None).ok()?.width
    };
    Ok(Stated { width: stated.width.or_else(inner).or(outer), ..stated })
}
