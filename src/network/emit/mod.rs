//! Writes a network as source code, or as data. The reader takes either back as the same network,
//! unless the code sorts positions.
//!
//! [`emit`] first finds out what the network does ([`purpose`]), so that neither the name nor the
//! comment promises too much. Each language then has a file that spells out the comparators.

mod c;
mod clashes;
mod code;
mod cpp;
mod data;
mod exchange;
mod family;
mod format;
mod glsl;
mod language;
mod names;
mod options;
mod purpose;
mod python;
mod reserved;
mod rust;
#[cfg(test)]
mod tests;
mod value;
mod vectors;
mod verilog;

pub use format::Format;
pub use options::Options;

use super::verify::Goal;
use crate::model::{MAX_CHANNELS, Network, Problem};
use code::Code;
use purpose::Purpose;

/// A network as text, and what there is to say about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Emitted {
    /// The whole file.
    pub text: String,
    /// Set if the network was written although it is not known to solve the problem.
    pub warning: Option<String>,
    /// A warning for each name that was taken as given, although it may clash with another.
    pub clashes: Vec<String>,
    /// The decisions that the user should know of.
    pub notes: Vec<String>,
}

/// Why nothing was written.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

/// Writes the network, after the problem's prefix if it has one.
///
/// A network that does not solve the problem is written too, with a warning and a comment that say
/// so. Only [`Options::value`] insists.
pub fn emit(network: &Network, problem: &Problem, options: &Options) -> Result<Emitted, Error> {
    options.validate()?;
    let (network, goal) = whole(network, problem, options).map_err(Error)?;
    let clashes: Vec<String> = clashes::all(options);
    if options.value {
        return Ok(Emitted { clashes, ..value::emit(&network, goal.problem(), options)? });
    }
    let purpose = match options.format.is_data() && !options.descending {
        true => Purpose::unverified(network, goal),
        false if options.has_descending_input => Purpose::as_it_is(network, goal, options),
        false => Purpose::find(network, goal, options)?,
    };
    let text = match options.format {
        Format::Json => data::json(&purpose, None),
        Format::List => data::list(&purpose),
        _ => language::text(&Code::in_place(&purpose, options)),
    };
    Ok(Emitted { text, warning: purpose.warning(), clashes, notes: purpose.notes })
}

/// A network that is known to meet the goal, as a list and as JSON that names its `trials`.
pub fn list_and_json(network: Network, goal: Goal, trials: u64) -> [String; 2] {
    let purpose: Purpose = Purpose::unverified(network, goal);
    [data::list(&purpose), data::json(&purpose, Some(trials))]
}

/// The network with the prefix in front, and the ascending goal that is then left for it.
fn whole(
    network: &Network,
    problem: &Problem,
    options: &Options,
) -> Result<(Network, Goal), String> {
    let channels = network.channels;
    problem.validate(MAX_CHANNELS)?;
    if problem.channels != channels {
        let theirs = problem.channels;
        return Err(format!("the network has {channels} channels, but the problem has {theirs}"));
    }
    let comparators = [&problem.prefix[..], &network.comparators].concat();
    let goal = Goal::of(Problem { prefix: Vec::new(), ..problem.clone() });
    Ok((Network { channels, comparators }, goal.selecting(&options.selections)?))
}

impl Options {
    /// Refuses options that do not fit the format or each other, and any text that is not just names.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.fit_format()
            .and_then(|()| self.fit_together())
            .and_then(|()| names::check(self))
            .map_err(Error)
    }
}
