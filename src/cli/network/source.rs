//! Where a network comes from: a text in any notation, or a certificate.

use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;

use crate::cli::demand::Demand;
use crate::cli::{Error, Shared};
use crate::files::Input;
use crate::model::{MAX_CHANNELS, counted};
use crate::network::verify::Goal;
use crate::read::{self, Parsed, Pick};
use crate::solve::{Labelled, Reader, Verify};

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

    /// The network, and its problem: what the options say, or else what the file does. If code gives
    /// a rank back from another channel, the network is untangled, which puts it on its own.
    pub fn load(&self, shared: &Shared) -> Result<Parsed, Error> {
        let (name, selects): (String, bool) = (self.name(), self.demand.selects());
        let mut parsed: Parsed = self.adjust(
            self.notation.read_one(&self.file, self.channels, selects, shared)?,
            &name,
            shared,
        )?;
        let verify: Verify = Verify::new(parsed.problem.clone()).as_read(&parsed);
        let goal: Goal = verify.goal().map_err(|error| error.under(&name))?;
        if parsed.selections.is_empty()
            || parsed.code.as_ref().is_none_or(|code| code.picked.is_empty())
        {
            return Ok(parsed);
        } else if !goal.is_placed_by(&parsed.network) {
            shared.warn(format_args!("{name}: the code does not give back what is asked for"));
        } else if !goal.picking(&[], false, true).is_placed_by(&parsed.network) {
            shared.note(format_args!("{name}: untangling it, to put each rank on its own channel"));
            parsed.network = match parsed.descending {
                true => parsed.network.mirrored().standardized().mirrored(),
                false => parsed.network.standardized(),
            };
        }
        Ok(Parsed { code: None, ..parsed })
    }

    /// Each network that `--pick` selects, as it is written. Only with `--pick all` do they have labels.
    pub fn load_all(&self, shared: &Shared) -> Result<Vec<Labelled>, Error> {
        let adjust = |(label, parsed): Labelled| {
            let name: String = titled(&self.name(), label.as_deref());
            (label, parsed.and_then(|parsed| self.adjust(parsed, &name, shared)))
        };
        let all: Vec<Labelled> =
            self.notation.read_all(&self.file, self.channels, self.demand.selects(), shared)?;
        Ok(all.into_iter().map(adjust).collect())
    }

    fn adjust(&self, mut parsed: Parsed, name: &str, shared: &Shared) -> Result<Parsed, Error> {
        let network = &mut parsed.network;
        if self.standardize {
            // Each channel becomes that of the rank which it has for a sorted input.
            let mut ranks: Vec<usize> = (0..network.channels).collect();
            network.apply(&mut ranks);
            for code in &mut parsed.code.iter_mut() {
                let spoiled = code.spoiled.iter_mut().flat_map(|own| &mut own.0);
                code.picked
                    .iter_mut()
                    .chain(spoiled)
                    .for_each(|own| *own = *ranks.get(*own).unwrap_or(own));
            }
            (*network, parsed.descending) = (network.standardized(), false);
        } else if let (reversed @ 1.., false) = (network.reversed(), parsed.descending) {
            shared.note(format_args!(
                "{name}: keeping {}, where i:j with i > j puts the smaller value on i; \
                 --standardize untangles them",
                counted(reversed, "reversed comparator"),
            ));
        }
        if self.demand.selects() {
            parsed.selections = self.demand.selections();
        }
        parsed.problem = self
            .demand
            .apply(parsed.problem)
            .map_err(|cause| Error::new(format!("{name}: {cause}; see --channels")))?;
        Ok(parsed)
    }
}

impl Notation {
    /// Reads the one network at `path`, and prints the reader's notes and assumptions.
    pub fn read(
        &self,
        path: &Path,
        channels: Option<usize>,
        shared: &Shared,
    ) -> Result<Parsed, Error> {
        self.read_one(path, channels, false, shared)
    }

    fn read_one(
        &self,
        path: &Path,
        channels: Option<usize>,
        selects: bool,
        shared: &Shared,
    ) -> Result<Parsed, Error> {
        if matches!(self.pick, Some(Choice::All)) {
            return Err(Error::new("--pick all goes with network verify; this takes one network"));
        }
        let parsed: Parsed = self.read_all(path, channels, selects, shared)?.remove(0).1?;
        for assumption in parsed.assumed() {
            shared.note(format_args!("{}: assumed: {assumption}", Input::name_of(path)));
        }
        Ok(parsed)
    }

    /// There is at least one.
    fn read_all(
        &self,
        path: &Path,
        channels: Option<usize>,
        selects: bool,
        shared: &Shared,
    ) -> Result<Vec<Labelled>, Error> {
        let pick = match &self.pick {
            Some(Choice::One(pick)) => Some(pick.clone()),
            _ => None,
        };
        let memory: Option<u64> = Some(shared.memory());
        let options = read::Options { base: self.base, channels, pick, selects, memory };
        let every = matches!(self.pick, Some(Choice::All));
        let all = shared.checking(|check| Reader::with(options, check).networks(path, every))?;
        for (label, parsed) in &all {
            let name = titled(&Input::name_of(path), label.as_deref());
            let notes = parsed.iter().flat_map(|parsed| &parsed.notes);
            notes.for_each(|note| shared.note(format_args!("{name}: {note}")));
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
