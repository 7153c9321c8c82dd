//! A network as it is written, and what a file says about it.

use itertools::Itertools;

use super::tuning::MAX_NETWORKS;
use super::{Error, Line, Result};
use crate::model::Selection;

const EXAMPLES: &str = "0:1,2:3 or [(0,1),(2,3)]";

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
    /// Whether it only serves another network, so that it is taken only by its name.
    pub is_helper: bool,
    /// What tells it from the other arms of its function.
    pub arm: Option<String>,
    pub code: Option<Box<Code>>,
}

/// The code that a network was read from, and what a verdict on it rests on.
#[derive(Clone, Debug, Default)]
pub struct Code {
    /// The function, macro or list. Empty for statements outside these.
    pub name: String,
    /// The lines of its first and its last comparator.
    pub lines: [Line; 2],
    /// How it gives its result back, such as `returns`. Empty for a list.
    pub verb: String,
    /// If it gives back only some values: their channels, in its order.
    pub picked: Vec<usize>,
    /// Whether it gives back the mean of those two.
    pub is_mean: bool,
    /// Whether it gives back, or also leaves behind, a place for each channel.
    pub is_whole: bool,
    /// The channels whose places do not hold their values, and why.
    pub spoiled: Option<(Vec<usize>, Error)>,
    pub assumed: Vec<String>,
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
    pub selections: Vec<Selection>,
    pub is_descending: bool,
}

/// A stated number of channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub channels: usize,
    pub line: Line,
    pub weight: Weight,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weight {
    /// It is likely about something else: another network, or the bits of a value.
    Aside,
    /// Words of a sentence or a name. They yield to the comparators and to the options.
    Loose,
    /// A field, a setting or a signature.
    Firm,
}

impl Width {
    pub fn loose(channels: impl TryInto<usize>, line: Line) -> Option<Self> {
        Some(Self { channels: channels.try_into().ok()?, line, weight: Weight::Loose })
    }

    pub fn firmly(channels: impl TryInto<usize>, line: Line) -> Option<Self> {
        Self::loose(channels, line).map(|own| Self { weight: Weight::Firm, ..own })
    }

    pub fn is_firm(&self) -> bool {
        self.weight == Weight::Firm
    }
}

/// A statement in prose, in a comment or in a setting, before it is known which network it is about.
#[derive(Clone, Debug)]
pub struct Fact {
    pub line: Line,
    pub claim: Claim,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Claim {
    Width(Width),
    Size(usize),
    Depth(usize),
    Runs(Vec<usize>),
    Cuts(Vec<usize>),
    Selections(Vec<Selection>),
    /// The rank of the one value that code gives back.
    Rank(usize),
    Descending,
    /// This function gives the minimum (0) or the maximum (1).
    Operation(String, usize),
}

impl Fact {
    pub fn width(&self) -> Option<Width> {
        if let Claim::Width(width) = self.claim { Some(width) } else { None }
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

    /// The lowest and the highest channel.
    pub fn range(&self) -> Option<(usize, usize)> {
        self.ends().flatten().minmax().into_option()
    }

    pub fn highest(&self) -> Option<usize> {
        self.ends().flatten().max()
    }

    pub fn ends(&self) -> impl Iterator<Item = [usize; 2]> {
        self.pairs.iter().map(|pair| pair.ends)
    }

    /// What makes it the same network as another, or refused for the same cause.
    pub fn identity(&self) -> impl Eq + std::hash::Hash + use<> {
        let used: Option<usize> = self.highest().map(|own| own + 1);
        let width: Option<usize> = self.stated.width.map(|own| own.channels).or(used);
        let gives = |code: &Code| (code.picked.clone(), code.is_whole, code.spoiled.is_some());
        let fault: Option<String> = self.fault.as_ref().map(Error::to_string);
        (Vec::from_iter(self.ends()), width, self.code.as_deref().map(gives), fault)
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
    /// What concerns all networks.
    pub notes: Vec<String>,
    /// The likeliest reason, should there be no network at all.
    pub excuse: Option<Error>,
    /// Where source code begins, if there is some.
    pub first_code: Option<Line>,
    /// Whether a line was passed over that may hold a network in a notation that is not known.
    pub has_prose: bool,
}

impl Found {
    pub fn add(&mut self, drafts: impl IntoIterator<Item = Draft>) -> Result<()> {
        self.drafts.extend(drafts);
        let Some(extra) = self.drafts.get(MAX_NETWORKS) else { return Ok(()) };
        bail!(extra.first, "the limit is {MAX_NETWORKS} networks")
    }

    /// The drafts by line with the helpers last, and the facts by line.
    pub fn finish(mut self) -> Result<(Vec<Draft>, Vec<Fact>)> {
        if self.drafts.is_empty() {
            self.drafts.push(self.empty_network()?);
        }
        let has_network: bool = self.drafts.iter().any(|draft| !draft.is_helper);
        for draft in &mut self.drafts {
            draft.notes.extend(self.notes.iter().take(3).cloned());
            draft.is_helper &= has_network;
        }
        self.drafts.sort_by_key(|draft| (draft.is_helper, draft.first));
        self.facts.sort_by_key(|fact| fact.line);
        Ok((self.drafts, self.facts))
    }

    /// A firm width alone is a network without comparators.
    fn empty_network(&self) -> Result<Draft> {
        let width = self.facts.iter().filter_map(Fact::width).find(Width::is_firm);
        match (width.filter(|_| !self.has_prose), &self.excuse, self.first_code) {
            (Some(own), None, _) => Ok(Draft::new("", own.line)),
            (Some(own), _, Some(_)) if own.channels == 1 => Ok(Draft::new("", own.line)),
            (_, Some(excuse), _) => Err(excuse.clone()),
            (.., line) => bail!(line, "no comparators found; expected for instance {EXAMPLES}"),
        }
    }
}
