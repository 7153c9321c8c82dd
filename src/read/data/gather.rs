//! Collects the comparators of one list or table, and puts them in the order of their layers.

use itertools::Itertools;

use super::columns::Row;
use crate::read::draft::{Draft, Notation, Width};
use crate::read::names::{self, Callees};
use crate::read::seams::{self, Seams};
use crate::read::{Error, Line, Result};

#[derive(Default)]
pub struct Gather {
    pub draft: Draft,
    callees: Callees,
    are_called: Option<bool>,
    /// The layer that the next comparators are said to be in.
    pub layer: Option<usize>,
    layers: Vec<Option<usize>>,
    seams: Seams,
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
        let width: Option<Width> = row.width.and_then(|channels| Width::loose(channels, line));
        self.draft.stated.width = width.or(self.draft.stated.width);
    }

    /// Adds a comparator that is written as a call of `name`, or else bare.
    pub fn push_called(&mut self, mut row: Row, name: Option<&str>, line: Line) -> Result<()> {
        if name.map_or(Ok(false), |name| self.callees.direction(name, line))? {
            row.ends.reverse();
            row.is_turned = true;
        } else if *self.are_called.get_or_insert(name.is_some()) != name.is_some() {
            bail!(
                line,
                "some comparators are calls and some are not, and nothing says how they differ"
            );
        }
        self.draft.notation = name.map_or(self.draft.notation, |_| Notation::Code);
        self.push(&row, line);
        Ok(())
    }

    pub fn first_layer(&self) -> Option<usize> {
        *self.layers.first()?
    }

    /// Marks that another network may begin here.
    pub fn seam(&mut self, level: usize) {
        let known: &mut usize = self.seams.entry(self.draft.pairs.len()).or_insert(level);
        *known = level.min(*known);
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
        let Draft { pairs, prefix, fault, .. } = &self.draft;
        let is_one: bool = *prefix > 0 || self.first_layer().is_some() || fault.is_some();
        let mut seams = std::mem::take(&mut self.seams);
        seams.retain(|at, _| !is_one && (1..pairs.len()).contains(at));
        seams::split(self.whole(), &seams)
    }

    /// Within a layer the order cannot matter, or else the layers do not say what it is.
    fn order_by_layer(&mut self) {
        let Draft { pairs, fault, notes, .. } = &mut self.draft;
        let early = self.layers.windows(2).position(|two| two[0] > two[1]).unwrap_or(0) + 1;
        let line = pairs[early].line;
        let back = |cause: &str| Error::at(line, format!("the layers go back here, and {cause}"));
        if self.layers[0].is_none() {
            fault.get_or_insert(back("the first comparator has none"));
        }
        let layers = self.layers.iter().zip(pairs.drain(..)).into_group_map();
        for (_, layer) in layers.into_iter().sorted_by_key(|own| own.0) {
            if !seams::is_layer(&layer) {
                fault.get_or_insert(back("in their order one has a channel twice"));
            }
            pairs.extend(layer);
        }
        let order: &str = "taking the comparators in the order of their layers";
        notes.push(format!("{order}, which go back at line {line}"));
    }
}
