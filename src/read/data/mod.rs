//! Lists, tables and records among prose, a line at a time.
//!
//! A line is a row of a [`table`], begins a [`list`] after an optional [`label`], or is [`prose`],
//! which may hold [`record`]s and state facts but nothing else that looks like a comparator. A name,
//! a stated width, a header or a sentence ends the network above it.

mod columns;
mod gather;
mod label;
mod list;
mod prose;
mod record;
mod table;
mod tokens;

use super::draft::{Draft, Found, Width};
use super::{Error, Line, Result, facts, line, names, seams};
pub use columns::Columns;
use gather::Gather;
use label::Label;
use table::Header;
use tokens::Token::{self, LineEnd, Mark, Number, Word};
use tokens::Tokens;

/// How SorterHunter begins the line of its best sizes and depths so far.
const BEST_SO_FAR: [Token; 2] = [Word("Most"), Word("performant")];

pub fn read(text: &str, found: &mut Found) -> Result<()> {
    let (open, header, title, suspect, layer, stray) = Default::default();
    let tokens = Tokens::new(text, Line::FIRST);
    let mut reader = Reader { tokens, found, open, header, title, suspect, layer, stray };
    while !reader.tokens.rest.is_empty() {
        reader.line()?;
    }
    reader.stray.take().map_or(Ok(()), Err)?;
    reader.close()
}

/// The networks in a literal that was taken from source code: a list or a record.
pub fn literal(text: &str, name: &str, line: Line) -> Vec<Draft> {
    let (mut tokens, mut gather) = (Tokens::new(text, line), Gather::new(name, line));
    let start = tokens.clone();
    if list::depth(start.clone()).is_none() && tokens.skip_mark('{') {
        match record::read(&mut tokens, name, None) {
            Ok(Some(drafts)) => return drafts,
            Ok(None) => {}
            Err(fault) => return vec![Draft { fault: Some(fault), ..gather.draft }],
        }
    }
    gather.draft.fault = list::read(start, &mut gather).err();
    gather.parts()
}

#[derive(PartialEq, Eq)]
enum Kind {
    List,
    /// With the cells that say which network its rows belong to.
    Table(String, Option<usize>),
}

struct Reader<'a, 'b> {
    tokens: Tokens<'a>,
    found: &'b mut Found,
    /// The network that the next line may continue.
    open: Option<(Kind, Gather)>,
    header: Option<Header>,
    /// The last heading, which names a network that has no other name.
    title: &'a str,
    /// The last title, if it may as well be a table's first row, or header, with a slip in it.
    suspect: Option<Error>,
    /// The number of a layer that was announced on a line of its own.
    layer: Option<usize>,
    /// A lone pair in a sentence. It belongs to no network only if the next one has a heading below it.
    stray: Option<Error>,
}

impl<'a> Reader<'a, '_> {
    fn line(&mut self) -> Result<()> {
        let (head, text) = (self.tokens.head(), line::first(self.tokens.rest));
        if head.is_empty() {
            return self.comment();
        } else if self.row(&head, text)? || head.starts_with(&BEST_SO_FAR) {
            self.tokens.find(|&token| token == LineEnd);
            return Ok(());
        }
        let labelled = label::data_start(&head).and_then(|at| Some((at, label::of(&head[..at])?)));
        let is_list = |at: usize| list::depth(self.tokens.after(at)).is_some();
        let opens: bool = matches!(head[..], [Mark('{' | '['), Mark(_) | Word(_), ..]);
        match labelled {
            Some((at, label)) if is_list(at) && !has_record(&head[..=at]) => self.list(at, label),
            _ if opens && is_list(0) => self.list(0, Label::None),
            _ if prose::begins_like_list(&head) && !has_record(&head) => self.list(0, Label::None),
            _ => self.prose(&head, text),
        }
    }

    /// Passes a line that is blank but for comments.
    fn comment(&mut self) -> Result<()> {
        let start = self.tokens.clone();
        self.tokens.next();
        let text = self.tokens.since(&start).trim_matches(|c: char| !c.is_alphanumeric());
        let first_word = line::prefix(text, char::is_alphabetic);
        self.open.iter_mut().for_each(|(_, gather)| gather.seam(0));
        if text.is_empty() || start.rest.trim_start().starts_with("```") {
            return Ok(());
        }
        if self.state(&start) || names::is(first_word, "network variant alternative candidate") {
            self.close_unless_prefix()?;
        }
        if self.open.is_none() && !names::has(text, names::LAYER) {
            self.title = text;
        }
        Ok(())
    }

    /// Notes the facts in the text since `start`, and says whether a network may begin with them.
    fn state(&mut self, start: &Tokens) -> bool {
        let known = self.found.facts.len();
        facts::scan(self.tokens.since(start), start.line, &mut self.found.facts);
        let is_heading: bool = self.found.facts[known..].iter().any(facts::is_heading);
        let passed = self.stray.take_if(|own| is_heading && own.line < Some(start.line));
        let note = |line: Line| format!("passing over the pair in the sentence of line {line}");
        self.found.notes.extend(passed.and_then(|own| own.line).map(note));
        is_heading
    }

    /// Passes a line that is a table's row or header, and says whether it was one.
    fn row(&mut self, head: &[Token], text: &str) -> Result<bool> {
        let line = self.tokens.line;
        // A header holds for the tables below its own too, as long as it fits them.
        let is_over = |own: &Header| own.has_served && self.open.is_none();
        let is_unfit =
            |own: &Header| own.row(self.tokens.rest).is_none() && table::bare_row(text).is_some();
        self.header.take_if(|own| is_over(own) && is_unfit(own));
        let row = match &self.header {
            Some(header) => header.row(self.tokens.rest),
            None if head.iter().any(|token| matches!(token, Word(_))) && head.len() > 12 => None,
            None => table::bare_row(text).map(|row| (Ok(row), text.len())),
        };
        let Some((row, length)) = row else {
            let is_plain = |_: &Header| label::data_start(head).is_none() && !has_record(head);
            let Some(header) = Header::of(text).filter(is_plain) else { return Ok(false) };
            self.close()?;
            (self.header, self.suspect) = (Some(header), None);
            return Ok(true);
        };
        let mut row = row.map_err(|cause| Error::at(line, cause))?;
        // No comparator fits in fewer than two channels, so such a column `n` numbers the rows.
        if let Some(header) = &mut self.header {
            let is_first: bool = self.open.is_none() && !header.has_served;
            header.numbers_rows |= row.width.map_or(is_first, |width| width < 2);
            row.width.take_if(|_| header.numbers_rows);
        }
        let kind = Kind::Table(row.network.clone(), row.width);
        let is_bare: bool = row.network.is_empty() && row.width.is_none();
        if !self.open.as_ref().is_some_and(|own| own.0 == kind || is_bare && own.0 != Kind::List) {
            self.suspect.take().map_or(Ok(()), Err)?;
            self.begin(kind, &row.network)?;
        }
        self.open.iter_mut().for_each(|(_, gather)| gather.push(&row, line));
        self.tokens.advance(length);
        Ok(true)
    }

    /// Reads a line whose comparators begin after `at` tokens.
    fn list(&mut self, at: usize, label: Label) -> Result<()> {
        let start = self.tokens.clone();
        (self.tokens, self.header) = (start.after(at), None);
        let (mut name, mut layer, mut width) = (String::new(), self.layer.take(), None);
        let mut is_new = !matches!(self.open, Some((Kind::List, _)));
        match label {
            Label::None => {}
            Label::Layer(number) => layer = number,
            Label::Number(number) => {
                let mut alone = Gather::default();
                list::read_line(&mut self.tokens.clone(), &mut alone)?;
                if seams::is_layer(&alone.draft.pairs) {
                    layer = Some(number);
                } else if alone.draft.highest() <= Some(number) {
                    (is_new, name) = (true, number.to_string());
                    width = Width::loose(number, start.line);
                }
            }
            Label::Name(own) => {
                self.state(&start);
                match &mut self.open {
                    Some((_, gather)) if is_prefix(gather) && !names::has(&own, "prefix") => {
                        gather.draft.prefix = gather.draft.pairs.len();
                    }
                    _ => (is_new, name) = (true, own),
                }
            }
        }
        let restarts =
            |own: &Gather| layer.is_some() && layer == own.first_layer() && layer != own.layer;
        if is_new || self.open.as_ref().is_some_and(|own| restarts(&own.1)) {
            self.begin(Kind::List, &name)?;
        }
        let Some((_, gather)) = &mut self.open else { return Ok(()) };
        gather.layer = layer.or(gather.layer);
        gather.draft.stated.width = width.or(gather.draft.stated.width);
        let data = self.tokens.clone();
        list::read_line(&mut self.tokens, gather)?;
        // A comment beside a whole list may state its width.
        let text = line::first(self.tokens.since(&data));
        let is_whole = || gather.draft.first == data.line && !seams::is_layer(&gather.draft.pairs);
        if let Some(at) = text.find(['#', '%', '/']).filter(|_| is_whole()) {
            facts::scan(&text[at..], data.line, &mut self.found.facts);
        }
        if width.is_some() { self.close() } else { Ok(()) }
    }

    fn begin(&mut self, kind: Kind, name: &str) -> Result<()> {
        self.stray.take().map_or(Ok(()), Err)?;
        self.close()?;
        let title = std::mem::take(&mut self.title);
        let name = if name.is_empty() { title } else { name };
        self.open = Some((kind, Gather::new(name, self.tokens.line)));
        Ok(())
    }

    /// Settings may lie between a prefix and the rest of its network.
    fn close_unless_prefix(&mut self) -> Result<()> {
        if self.open.as_ref().is_some_and(|own| is_prefix(&own.1)) { Ok(()) } else { self.close() }
    }

    fn close(&mut self) -> Result<()> {
        let Some((kind, gather)) = self.open.take() else { return Ok(()) };
        let mut drafts = gather.parts();
        match &mut self.header {
            Some(header) => header.has_served = true,
            None if kind != Kind::List => drafts.iter_mut().for_each(table::take_counts),
            None => {}
        }
        self.found.add(drafts)
    }
}

/// Whether it is a setting such as `FixedPrefix=(0,1),(2,3)`, which the next one continues.
fn is_prefix(gather: &Gather) -> bool {
    let name = &gather.draft.name;
    gather.draft.prefix == 0 && !name.contains(' ') && names::has(name, "prefix")
}

fn has_record(line: &[Token]) -> bool {
    line.windows(4).any(|four| match four {
        [Mark('{'), Word(_), Mark(':'), _] => true,
        [Mark('{'), Number(_), Mark(':'), value] => !matches!(value, Number(_)),
        _ => false,
    })
}
