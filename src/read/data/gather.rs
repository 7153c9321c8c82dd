//! Collects the comparators of one list or table, and puts them in the order of their layers.

use super::columns::Row;
use crate::read::draft::{Draft, Notation, Width};
use crate::read::names::{self, Callees};
use crate::read::seams::{self, Seam};
use crate::read::{Error, Line};

#[derive(Default)]
pub struct Gather {
    pub draft: Draft,
    callees: Callees,
    are_called: Option<bool>,
    /// The layer that the next comparators are said to be in.
    pub layer: Option<usize>,
    layers: Vec<Option<usize>>,
    seams: Vec<Seam>,
    /// The first line on which a word turned a comparator round.
    turned: Option<Line>,
}

impl Gather {
    pub fn new(name: &str, line: Line) -> Self {
        Self { draft: Draft::new(name, line), ..Self::default() }
    }

    pub fn push(&mut self, row: &Row, line: Line) {
        self.draft.push(row.ends, line);
        self.layer = row.layer.or(self.layer);
        self.layers.push(self.layer);
        self.turned = self.turned.or(row.is_turned.then_some(line));
        if let Some(channels) = row.width {
            self.draft.stated.width = Width::loose(channels, line);
        }
    }

    /// Adds a comparator that is written as a call of `name`, or else bare.
    pub fn push_called(
        &mut self,
        mut row: Row,
        name: Option<&str>,
        line: Line,
    ) -> Result<(), Error> {
        let descends = name.map_or(Ok(false), |name| self.callees.direction(name, line))?;
        if descends {
            row.ends.reverse();
            row.is_turned = true;
        } else if *self.are_called.get_or_insert(name.is_some()) != name.is_some() {
            let cause =
                "some comparators are calls and some are not, and nothing says how they differ";
            return Err(Error::at(line, cause));
        }
        if name.is_some() {
            self.draft.notation = Notation::Code;
        }
        self.push(&row, line);
        Ok(())
    }

    pub fn first_layer(&self) -> Option<usize> {
        *self.layers.first()?
    }

    /// Marks that another network may begin here.
    pub fn seam(&mut self, level: usize) {
        let at = self.draft.pairs.len();
        match self.seams.last_mut() {
            Some(last) if last.at == at => last.level = last.level.min(level),
            _ => self.seams.push(Seam { at, level }),
        }
    }

    /// The network, where the file has said that it is one.
    pub fn whole(mut self) -> Draft {
        self.draft.notes.extend(self.turned.map(names::turning));
        if !self.layers.is_sorted() {
            self.order_by_layer();
        }
        self.draft
    }

    /// The networks, which may be several.
    pub fn parts(mut self) -> Vec<Draft> {
        let size = self.draft.pairs.len();
        let mut seams = std::mem::take(&mut self.seams);
        let is_one =
            self.draft.prefix > 0 || self.first_layer().is_some() || self.draft.fault.is_some();
        seams.retain(|seam| !is_one && (1..size).contains(&seam.at));
        if seams.is_empty() { vec![self.whole()] } else { seams::split(self.whole(), &seams) }
    }

    /// Within a layer the order cannot matter, or else the layers do not say what it is.
    fn order_by_layer(&mut self) {
        let pairs = &mut self.draft.pairs;
        let early = self.layers.windows(2).position(|two| two[0] > two[1]).unwrap_or(0) + 1;
        let line = pairs[early].line;
        if self.layers[0].is_none() {
            let cause = "the layers go back here, and the first comparator has none";
            self.draft.fault.get_or_insert(Error::at(line, cause));
        }
        let mut rows: Vec<_> = self.layers.iter().copied().zip(pairs.drain(..)).collect();
        rows.sort_by_key(|&(layer, _)| layer);
        for layer in rows.chunk_by(|a, b| a.0 == b.0) {
            let start = pairs.len();
            pairs.extend(layer.iter().map(|&(_, pair)| pair));
            if !seams::is_layer(&pairs[start..]) {
                let cause = "the layers go back here, and in their order one has a channel twice";
                self.draft.fault.get_or_insert(Error::at(line, cause));
            }
        }
        self.draft.notes.push(format!(
            "taking the comparators in the order of their layers, which go back at line {line}"
        ));
    }
}
