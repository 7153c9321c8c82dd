//! What a program can do with a network. Each method is the command of its name.

use std::fmt::{self, Display};
use std::time::Duration;

use super::verifying::Verify;
use crate::error::{Error, ErrorKind};
use crate::model::{Comparator, MAX_CHANNELS, MAX_COMPARATORS, Network, Problem};
use crate::network::draw::{Drawing, Picture};
use crate::network::emit::{self, Emitted};
use crate::network::verify::Verdict;

impl Network {
    /// The network of these comparators `(i, j)`, each of which puts the smaller value on channel i.
    ///
    /// # Errors
    ///
    /// Unless there are 1 to 256 channels and at most 100,000 comparators, each on two of them.
    pub fn new(
        channels: usize,
        comparators: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, Error> {
        Problem::sorting(channels).validate(MAX_CHANNELS).map_err(Error::new)?;
        let pairs = comparators.into_iter().take(MAX_COMPARATORS + 1);
        let comparators: Result<Vec<_>, _> =
            pairs.map(|pair| Comparator::on(channels, pair)).collect();
        match comparators.map_err(Error::new)? {
            comparators if comparators.len() <= MAX_COMPARATORS => {
                Ok(Self { channels, comparators })
            }
            _ => Err(Error::new(format!("the limit is {MAX_COMPARATORS} comparators"))),
        }
    }

    /// How many values it takes.
    pub fn channels(&self) -> usize {
        self.channels
    }

    /// The comparators `(i, j)`, in the order in which they act.
    pub fn comparators(&self) -> impl ExactSizeIterator<Item = (usize, usize)> {
        self.comparators.iter().map(|comparator| comparator.ends().into())
    }

    /// Decides whether the network, put after the problem's prefix, solves the problem. [`Verify`]
    /// has more options.
    ///
    /// # Errors
    ///
    /// If the problem is not one on these channels, or deciding passes the time limit or 80% of
    /// the machine's memory.
    pub fn verify(
        &self,
        problem: &Problem,
        time_limit: Option<Duration>,
    ) -> Result<Verdict, Error> {
        let verify: Verify = Verify::new(problem.clone());
        let verify: Verify = verify.time_limit(time_limit.unwrap_or(Duration::MAX));
        verify.network(self).map_err(|error| error.of_kind(ErrorKind::Failed))
    }

    /// The whole text of a drawing.
    pub fn draw(&self, drawing: Drawing) -> String {
        Picture::of(self).draw(drawing, usize::MAX)
    }

    /// The network as source code or as data, after the problem's prefix if it has one.
    ///
    /// Code is verified first. A network that does not solve the problem is written too, with a
    /// warning and a comment that say so.
    ///
    /// # Errors
    ///
    /// If the problem is not one on these channels, or the options do not go together.
    pub fn emit(&self, problem: &Problem, options: &emit::Options) -> Result<Emitted, Error> {
        emit::emit(self, problem, options).map_err(Error::new)
    }
}

/// The comparators as `0:1,2:3`.
impl Display for Network {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Vec::from_iter(self.comparators.iter().map(Comparator::to_string)).join(","))
    }
}
