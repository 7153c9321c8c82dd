//! The only text of the user's that goes into source code. It is checked to be nothing but names.

use std::fmt::{self, Display};
use std::str::FromStr;

/// A name that has the right form in every language that we write.
#[derive(Clone, Debug)]
pub struct Identifier(String);

impl FromStr for Identifier {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let starts_well = text.starts_with(|c: char| c.is_ascii_alphabetic());
        let goes_on_well = text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        let valid = starts_well && goes_on_well;
        valid.then(|| Self(text.into())).ok_or("expected a letter, and then letters, digits or _")
    }
}

impl Identifier {
    /// `sort9` or `merge4_5` for a network that is known to work, and otherwise `network9`.
    pub fn for_network(channels: usize, runs: &[usize], works: bool) -> Self {
        let lengths: Vec<_> = runs.iter().map(usize::to_string).collect();
        Self(match runs {
            _ if !works => format!("network{channels}"),
            [] => format!("sort{channels}"),
            _ => format!("merge{}", lengths.join("_")),
        })
    }
}

impl Display for Identifier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// A C type of one or more words, such as `uint32_t` or `long long`.
#[derive(Clone, Debug)]
pub struct CType(String);

impl CType {
    pub(super) fn is_floating(&self) -> bool {
        ["float", "double"].iter().any(|name| self.0.to_lowercase().contains(name))
    }
}

impl Default for CType {
    fn default() -> Self {
        Self("int".into())
    }
}

impl FromStr for CType {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let words: Vec<_> = text.split_whitespace().collect();
        let is_name = |word: &&str| word.trim_start_matches('_').parse::<Identifier>().is_ok();
        let valid = !words.is_empty() && words.iter().all(is_name);
        valid
            .then(|| Self(words.join(" ")))
            .ok_or("expected a type such as float, uint32_t or 'long long'")
    }
}

impl Display for CType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}
