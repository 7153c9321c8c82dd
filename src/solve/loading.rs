//! From a file to a network: a text in any notation, or the network of a certificate.

use std::io::{self, Read};
use std::path::Path;
use std::str::FromStr;

use super::checking::Check;
use crate::certificate::{self, Certificate};
use crate::convert;
use crate::error::{Error, ErrorKind};
use crate::files::{Input, format_size};
use crate::model::{Comparator, Network, Problem};
use crate::read::{self, Parsed, Pick};

const MAX_TEXT_BYTES: u64 = 32 << 20;

/// A network or why it cannot be read, with its label if all of a file's were asked for.
pub type Labelled = (Option<String>, Result<Parsed, Error>);

/// How to read networks: from lists, tables, JSON, source code, or a certificate.
///
/// It gives the network that the file's author meant, or it refuses and says where and why. The
/// options settle what a file leaves open.
#[derive(Debug, Default)]
#[must_use]
pub struct Reader<'a> {
    options: read::Options,
    check: Check<'a>,
}

impl<'a> Reader<'a> {
    /// A reader that tells everything from the file.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes the network to have this many channels.
    pub fn channels(mut self, channels: usize) -> Self {
        self.options.channels = Some(channels);
        self
    }

    /// Takes the file's first channel to be numbered 1 if `from_one`, and otherwise 0.
    pub fn counts_from_one(mut self, from_one: bool) -> Self {
        self.options.base = Some(from_one.into());
        self
    }

    /// Takes one of a file's several networks: by its number from 1, by its name, or the `last`.
    ///
    /// # Errors
    ///
    /// If the text is none of these.
    pub fn pick(mut self, which: &str) -> Result<Self, Error> {
        self.options.pick = Some(Pick::from_str(which).map_err(Error::new)?);
        Ok(self)
    }

    /// A reader with these options, which reads a certificate as `check` does.
    pub(crate) fn with(options: read::Options, check: Check<'a>) -> Self {
        Self { options, check }
    }

    /// Reads the network in a text.
    ///
    /// # Errors
    ///
    /// Unless the text plainly holds one network.
    pub fn text(&self, text: &str) -> Result<Parsed, Error> {
        Ok(read::parse(text, &self.options)?)
    }

    /// Reads the network in a file, or on standard input for `-`.
    ///
    /// # Errors
    ///
    /// Unless the file can be read, and plainly holds one network.
    pub fn file(&self, path: impl AsRef<Path>) -> Result<Parsed, Error> {
        self.networks(path.as_ref(), false)?.remove(0).1
    }

    /// Reads every network in a file, each with a label such as `network 2 (sort4, line 12)`.
    ///
    /// ```
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("networks.py");
    /// std::fs::write(&path, "two = [(0, 1)]\nthree = [(0, 1), (1, 2), (0, 1)]\n")?;
    /// let all = snsearch::Reader::new().all(&path)?;
    /// assert_eq!(Vec::from_iter(all.iter().map(|(_, read)| read.network.channels())), [2, 3]);
    /// assert!(all[1].0.starts_with("network 2 (three"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Unless the file can be read, holds a network, and each of its networks is plain.
    pub fn all(&self, path: impl AsRef<Path>) -> Result<Vec<(String, Parsed)>, Error> {
        let all: Vec<Labelled> = self.networks(path.as_ref(), true)?;
        all.into_iter().map(|(label, parsed)| Ok((label.unwrap_or_default(), parsed?))).collect()
    }

    /// The file's one network, or `all` of them with their labels. There is at least one.
    pub(crate) fn networks(&self, path: &Path, all: bool) -> Result<Vec<Labelled>, Error> {
        let unreadable = |error| Error::reading(path, &error);
        let mut input = Input::open(path, self.check.options().memory).map_err(unreadable)?;
        let networks = if certificate::is_certificate(&mut input).map_err(unreadable)? {
            self.of_certificate(input)
                .map(|parsed| vec![(all.then(|| "network 1".into()), Ok(parsed))])
        } else if all {
            let labelled = read::parse_all(&text_of(input).map_err(unreadable)?, &self.options);
            let labelled = labelled.map_err(Error::from).map(Vec::into_iter);
            let placed = |(label, parsed): read::Listed| {
                let parsed = parsed.map_err(|error| Error::from(error).under(&label).in_file(path));
                (Some(label), parsed)
            };
            labelled.map(|all| all.map(placed).collect())
        } else {
            self.text(&text_of(input).map_err(unreadable)?).map(|parsed| vec![(None, Ok(parsed))])
        };
        networks.map_err(|error| error.in_file(path))
    }

    fn of_certificate(&self, input: Input) -> Result<Parsed, Error> {
        let (label, memory) = (format!("reading {}", input.name()), self.check.options().memory);
        let found = self.check.listener.while_reading(&label, &input.meter(), || {
            convert::network_of(Certificate::open(input, memory)?, memory)
        });
        let (problem, added) =
            found.map_err(|error| Error::checking(&error).of_kind(ErrorKind::Failed))?;
        let added =
            added.ok_or(Error::new("this certificate has no network, only a lower bound"))?;
        // Nothing has checked a derivation's network.
        for comparator in &added.comparators {
            Comparator::on(problem.channels, comparator.ends().into()).map_err(Error::new)?;
        }
        let channels = self.options.channels.unwrap_or(problem.channels);
        if channels < problem.channels {
            return Err(Error::new(format!(
                "it has {} channels, and not {channels}",
                problem.channels
            )));
        }
        Network::new(channels, [])?;
        let cuts = if problem.makes_every_cut() { (1..channels).collect() } else { problem.cuts };
        Ok(Parsed::of_search(Problem { channels, cuts, ..problem }, &added.comparators))
    }
}

fn text_of(input: Input) -> io::Result<String> {
    let mut bytes = Vec::new();
    if input.into_text()?.take(MAX_TEXT_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_TEXT_BYTES
    {
        let limit = format_size(MAX_TEXT_BYTES);
        return Err(io::Error::other(format!("the limit for a network's text is {limit}")));
    }
    String::from_utf8(bytes).map_err(io::Error::other)
}
