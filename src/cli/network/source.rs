//! Where a network comes from: a text in any notation, or a certificate.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use clap::builder::RangedU64ValueParser;

use crate::certificate::{self, Certificate};
use crate::cli::demand::Demand;
use crate::cli::{Error, Shared, reading};
use crate::convert;
use crate::files::{Input, format_size};
use crate::network::read::{self, Parsed, Pick};
use crate::network::{Comparator, MAX_CHANNELS, counted};
use crate::problem::Problem;

const MAX_TEXT_BYTES: u64 = 32 << 20;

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

/// A network, with its label if all of a file's were asked for.
type Labelled = (Option<String>, Parsed);

#[derive(clap::Args)]
pub struct Source {
    /// A network in any notation, or a certificate; - is standard input
    file: PathBuf,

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
        let unreadable = |error| Error::reading(path, &error);
        let mut input = shared.open(path)?;
        let name = input.name().to_owned();
        let all = if certificate::is_certificate(&mut input).map_err(unreadable)? {
            let label = matches!(self.pick, Some(Choice::All)).then(|| "network 1".into());
            of_certificate(input, channels, shared).map(|parsed| vec![(label, parsed)])
        } else {
            let text = text_of(input).map_err(unreadable)?;
            self.parse(&text, channels).map_err(|error| error.to_string())
        };
        let all = all.map_err(|cause| Error::new(format!("{name}: {cause}")))?;
        for (label, parsed) in &all {
            let name = titled(&name, label.as_deref());
            parsed.notes.iter().for_each(|note| shared.note(format_args!("{name}: {note}")));
        }
        Ok(all)
    }

    fn parse(&self, text: &str, channels: Option<usize>) -> Result<Vec<Labelled>, read::Error> {
        let mut options = read::Options { base: self.base, channels, pick: None };
        match &self.pick {
            Some(Choice::All) => {
                let all = read::parse_all(text, &options)?;
                return Ok(all.into_iter().map(|(label, parsed)| (Some(label), parsed)).collect());
            }
            Some(Choice::One(pick)) => options.pick = Some(pick.clone()),
            None => {}
        }
        Ok(vec![(None, read::parse(text, &options)?)])
    }
}

fn titled(name: &str, label: Option<&str>) -> String {
    label.map_or(name.into(), |label| format!("{name}: {label}"))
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

fn of_certificate(
    input: Input,
    channels: Option<usize>,
    shared: &Shared,
) -> Result<Parsed, String> {
    let found = reading::show(&format!("reading {}", input.name()), input.meter(), shared, || {
        convert::network_of(Certificate::open(input, shared.memory())?, shared.memory())
    });
    let (problem, network) = found.map_err(|error| error.to_string())?;
    let added = network.ok_or("this certificate has no network, only a lower bound")?;
    // Nothing has checked a derivation's network.
    let fits = |c: &&Comparator| c.min != c.max && usize::from(c.min.max(c.max)) < problem.channels;
    if let Some(wrong) = added.comparators.iter().find(|comparator| !fits(comparator)) {
        return Err(format!("{wrong} is no comparator on {} channels", problem.channels));
    }
    match channels.unwrap_or(problem.channels) {
        fewer if fewer < problem.channels => {
            Err(format!("it has {} channels, and not {fewer}", problem.channels))
        }
        channels => {
            let cuts = match problem.makes_every_cut() {
                true => (1..channels).collect(),
                false => problem.cuts,
            };
            Ok(Parsed::of_search(Problem { channels, cuts, ..problem }, &added.comparators))
        }
    }
}

fn number(least: usize, most: usize) -> RangedU64ValueParser<usize> {
    (least as u64..=most as u64).into()
}

fn parse_choice(text: &str) -> Result<Choice, &'static str> {
    if text == "all" { Ok(Choice::All) } else { text.parse().map(Choice::One) }
}
