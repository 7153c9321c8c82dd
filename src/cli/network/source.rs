//! Where a network comes from: a text in any notation, or a certificate.

use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;

use crate::cli::demand::Demand;
use crate::cli::{Error, Shared};
use crate::files::Input;
use crate::model::{MAX_CHANNELS, counted};
use crate::read::{self, Parsed, Pick};
use crate::solve::{Labelled, Reader};

/// The flags that settle what an ambiguous file means.
#[derive(clap::Args)]
pub struct Notation {
    /// The number of the first channel in the network's file [default: told from the file]
    #[arg(long, value_name = "0|1", value_parser = number(0, 1))]
    base: Option<usize>,

    /// Which network to take from a file of several: a number from 1, last, a name, or for verify all
    #[arg(long, value_name = "K|last|NAME|all", value_parser = parse_choice)]
    pick: Option<Choice>,
}

#[derive(Clone)]
enum Choice {
    One(Pick),
    All,
}

#[derive(clap::Args)]
pub struct Source {
    /// A network in any notation, or a certificate; - is standard input
    pub file: PathBuf,

    /// The number of channels [default: what the file states or uses]
    #[arg(long, visible_alias = "n", value_name = "N", value_parser = number(1, MAX_CHANNELS))]
    channels: Option<usize>,

    #[command(flatten)]
    notation: Notation,

    /// Untangle reversed comparators, which changes only the order of the outputs
    #[arg(long)]
    standardize: bool,

    #[command(flatten)]
    pub demand: Demand,
}

impl Source {
    pub fn name(&self) -> String {
        Input::name_of(&self.file)
    }

    /// The network, and its problem: what the options say, or else what the file does.
    pub fn load(&self, shared: &Shared) -> Result<Parsed, Error> {
        self.adjust(self.notation.read(&self.file, self.channels, shared)?, &self.name(), shared)
    }

    /// Each network that `--pick` selects. Only with `--pick all` do they have labels.
    pub fn load_all(&self, shared: &Shared) -> Result<Vec<Labelled>, Error> {
        let adjust = |(label, parsed): Labelled| {
            let parsed = self.adjust(parsed, &titled(&self.name(), label.as_deref()), shared)?;
            Ok((label, parsed))
        };
        self.notation.read_all(&self.file, self.channels, shared)?.into_iter().map(adjust).collect()
    }

    fn adjust(&self, mut parsed: Parsed, name: &str, shared: &Shared) -> Result<Parsed, Error> {
        let network = &mut parsed.network;
        if self.standardize {
            *network = network.standardized();
        } else if let reversed @ 1.. = network.reversed() {
            shared.note(format_args!(
                "{name}: keeping {}, where i:j with i > j puts the smaller value on i; \
                 --standardize untangles them",
                counted(reversed, "reversed comparator"),
            ));
        }
        parsed.problem = self
            .demand
            .apply(parsed.problem)
            .map_err(|cause| Error::new(format!("{name}: {cause}; see --channels")))?;
        Ok(parsed)
    }
}

impl Notation {
    /// Reads the one network at `path`, and prints the reader's notes.
    pub fn read(
        &self,
        path: &Path,
        channels: Option<usize>,
        shared: &Shared,
    ) -> Result<Parsed, Error> {
        if matches!(self.pick, Some(Choice::All)) {
            return Err(Error::new("--pick all goes with network verify; this takes one network"));
        }
        Ok(self.read_all(path, channels, shared)?.remove(0).1)
    }

    /// There is at least one.
    fn read_all(
        &self,
        path: &Path,
        channels: Option<usize>,
        shared: &Shared,
    ) -> Result<Vec<Labelled>, Error> {
        let pick = match &self.pick {
            Some(Choice::One(pick)) => Some(pick.clone()),
            _ => None,
        };
        let options = read::Options { base: self.base, channels, pick };
        let every = matches!(self.pick, Some(Choice::All));
        let all = shared.checking(|check| Reader::with(options, check).networks(path, every))?;
        for (label, parsed) in &all {
            let name = titled(&Input::name_of(path), label.as_deref());
            parsed.notes.iter().for_each(|note| shared.note(format_args!("{name}: {note}")));
        }
        Ok(all)
    }
}

fn titled(name: &str, label: Option<&str>) -> String {
    label.map_or(name.into(), |label| format!("{name}: {label}"))
}

fn number(least: usize, most: usize) -> RangedU64ValueParser<usize> {
    (least as u64..=most as u64).into()
}

fn parse_choice(text: &str) -> Result<Choice, &'static str> {
    if text == "all" { Ok(Choice::All) } else { text.parse().map(Choice::One) }
}
