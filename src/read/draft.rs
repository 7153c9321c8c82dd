//! A network as it is written, and what a file says about it.

use super::{Error, Line};

const MAX_NETWORKS: usize = 500_000;

/// A comparator as it is written. The smaller value goes to the first end.
#[derive(Clone, Copy, Debug)]
pub struct Pair {
    pub ends: [usize; 2],
    pub line: Line,
}

#[derive(Clone, Debug, Default)]
pub struct Draft {
    /// Empty if it has none.
    pub name: String,
    pub first: Line,
    pub last: Line,
    pub pairs: Vec<Pair>,
    /// How many of the pairs the file calls a prefix.
    pub prefix: usize,
    pub notation: Notation,
    pub stated: Stated,
    pub notes: Vec<String>,
    /// Why it cannot be read. That does not keep the file's other networks from being picked.
    pub fault: Option<Error>,
    /// Whether the fault is only that the file ends in it.
    pub is_cut_short: bool,
}

/// The notations that come with a way of counting.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// `0:1,2:3`, from 0.
    Colons,
    /// `(1,2);(3,4)`, from 1.
    Paper,
    /// Calls and literals in source code, from 0.
    Code,
    /// Elements of an array in source code, which cannot count from anything but 0.
    Elements,
    #[default]
    Other,
}

#[derive(Clone, Debug, Default)]
pub struct Stated {
    pub width: Option<Width>,
    pub size: Option<usize>,
    pub depth: Option<usize>,
    pub runs: Vec<usize>,
    pub cuts: Option<Vec<usize>>,
    pub is_descending: bool,
}

/// A stated number of channels.
#[derive(Clone, Copy, Debug)]
pub struct Width {
    pub channels: usize,
    pub line: Line,
    /// A field, a setting or a signature is firm. Words of a sentence or a name may be about
    /// something else, so they yield to the comparators and to the options.
    pub is_firm: bool,
}

/// A statement in prose, in a comment or in a setting, before it is known which network it is about.
#[derive(Clone, Debug)]
pub struct Fact {
    pub line: Line,
    pub claim: Claim,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    Width { channels: usize, is_firm: bool },
    Size(usize),
    Depth(usize),
    Runs(Vec<usize>),
    Cuts(Vec<usize>),
}

impl Fact {
    pub fn width(&self) -> Option<Width> {
        let Claim::Width { channels, is_firm } = self.claim else { return None };
        Some(Width { channels, line: self.line, is_firm })
    }
}

impl Draft {
    pub fn new(name: &str, line: Line) -> Self {
        Self { name: super::excerpt(name), first: line, last: line, ..Self::default() }
    }

    pub fn push(&mut self, ends: [usize; 2], line: Line) {
        self.pairs.push(Pair { ends, line });
        self.last = self.last.max(line);
    }

    pub fn highest(&self) -> Option<usize> {
        self.pairs.iter().flat_map(|pair| pair.ends).max()
    }

    pub fn ends(&self) -> impl Iterator<Item = [usize; 2]> {
        self.pairs.iter().map(|pair| pair.ends)
    }

    /// Such as `sort4, line 12`.
    pub fn label(&self) -> String {
        let comma = if self.name.is_empty() { "" } else { ", " };
        format!("{}{comma}line {}", self.name, self.first)
    }
}

/// All that the readers have found in a text.
#[derive(Default)]
pub struct Found {
    pub drafts: Vec<Draft>,
    pub facts: Vec<Fact>,
    /// The likeliest reason, should there be no network at all.
    pub excuse: Option<Error>,
    /// Whether a line was passed over that may hold a network in a notation that is not known.
    pub has_prose: bool,
}

impl Found {
    pub fn add(&mut self, drafts: impl IntoIterator<Item = Draft>) -> Result<(), Error> {
        for draft in drafts {
            if self.drafts.len() == MAX_NETWORKS {
                return Err(Error::at(
                    draft.first,
                    format!("the limit is {MAX_NETWORKS} networks"),
                ));
            }
            self.drafts.push(draft);
        }
        Ok(())
    }

    /// The drafts in the order of their lines, and the facts. A firm width alone is an empty network.
    pub fn finish(mut self) -> Result<(Vec<Draft>, Vec<Fact>), Error> {
        if self.drafts.is_empty() {
            let width = self.facts.iter().filter_map(Fact::width).find(|width| width.is_firm);
            let Some(width) = width.filter(|_| self.excuse.is_none() && !self.has_prose) else {
                let none = "no comparators found; expected for instance 0:1,2:3 or [(0,1),(2,3)]";
                return Err(self.excuse.unwrap_or(Error::new(none)));
            };
            self.drafts.push(Draft::new("", width.line));
        }
        self.drafts.sort_by_key(|draft| draft.first);
        Ok((self.drafts, self.facts))
    }
}
