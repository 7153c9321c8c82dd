//! Lines that are no list and no row: prose, and logs with records in them.

use super::label::{self, Label};
use super::tokens::Token::{self, LineEnd, Mark, Word};
use super::{Kind, Reader, has_record, prose, record, table};
use crate::read::draft::Draft;
use crate::read::{Error, Line, Result, quoted};

impl<'a> Reader<'a, '_> {
    /// Passes a line that is no data, and takes the records in it.
    pub(super) fn prose(&mut self, head: &[Token<'a>], text: &'a str) -> Result<()> {
        let (start, line) = (self.tokens.clone(), self.tokens.line);
        let (mut window, mut name, mut has_network) = (prose::Window::default(), "", false);
        let found: String = quoted(text.trim());
        let stray =
            |line: Line| Error::at(line, format!("expected only comparators, and found {found}"));
        while let Some(token) = self.tokens.next().filter(|&token| token != LineEnd) {
            if token == Mark('{')
                && let Some(drafts) = self.record(name)
            {
                self.close()?;
                has_network |= !drafts.is_empty();
                self.found.add(drafts)?;
                window = prose::Window::default();
            } else if window.completes_comparator(token) {
                let words: usize = head.iter().filter(|own| matches!(own, Word(_))).count();
                let is_repeated: bool =
                    self.stray.as_ref().is_some_and(|own| own.line == Some(line));
                if words <= 4 || token != Mark(')') || is_repeated || self.open.is_some() {
                    return Err(stray(self.tokens.line));
                }
                self.stray = Some(stray(line));
            } else if window.ends_in_time() && self.open.is_some() {
                return Err(self.tokens.expected("no comparator in a sentence", Some(token)));
            } else if let (Word(word), true) = (token, self.tokens.rest.starts_with([' ', '='])) {
                name = if self.tokens.clone().next() == Some(Mark('=')) { word } else { "" };
            }
        }
        if has_network {
            return Ok(());
        } else if prose::has_colon_list(head) && !text.contains(['"', '\'']) {
            return Err(stray(line));
        }
        let known = self.found.facts.len();
        self.state(&start);
        let is_fact = self.found.facts.len() > known;
        let hint = match self.header {
            Some(_) => "in the columns that the header names",
            None => "and no more, unless a header names their columns i and j",
        };
        let slip = || Error::at(line, format!("expected two channels {hint}; found {found}"));
        let in_table = matches!(self.open, Some((Kind::Table(..), _)));
        let is_suspect = !is_fact && table::is_suspect(text);
        let is_like_row = prose::is_like_row(head) && !has_record(head)
            || self.header.as_ref().is_some_and(|header| header.is_like_row(text));
        if !is_fact && is_like_row || is_suspect && in_table {
            return Err(slip());
        }
        let words = &head[head.iter().position(|t| !matches!(t, Mark(_))).unwrap_or(head.len())..];
        if let Some(Label::Layer(number)) = label::of_layer(words).filter(|_| !is_suspect) {
            self.layer = number;
        } else if words.iter().any(|token| matches!(token, Word(_))) {
            self.suspect = is_suspect.then(slip);
            self.found.has_prose |= !is_fact;
            self.close_unless_prefix()?;
            self.title = text.trim_matches(|c: char| !c.is_alphanumeric());
        } else if let Some((_, gather)) = &mut self.open {
            gather.seam(0);
        }
        Ok(())
    }

    /// The networks of the record whose `{` has been passed. Nothing is read after a broken one.
    fn record(&mut self, name: &str) -> Option<Vec<Draft>> {
        let (line, rest) = (self.tokens.line, self.tokens.rest);
        let drafts = record::read(&mut self.tokens, name, None).unwrap_or_else(|fault| {
            self.tokens.advance(self.tokens.rest.len());
            let is_cut_short = record::is_cut_short(&fault, rest);
            Some(vec![Draft { fault: Some(fault), is_cut_short, ..Draft::new(name, line) }])
        })?;
        if drafts.is_empty() {
            let cause =
                "no record has a list of comparators, in a field named network for instance";
            self.found.excuse.get_or_insert_with(|| (None, cause.to_owned()).into());
        }
        Some(drafts)
    }
}
