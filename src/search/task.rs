//! What a search that writes a derivation is given.

use std::io;

use super::{Cluster, Request};
use crate::certificate::{DerivationWriter, Step, Version};
use crate::sets::{Set, fitting};

/// The last step of a derivation that was checked beforehand.
#[derive(Clone)]
pub struct Given {
    pub set: Set,
    pub bound: u8,
}

impl Given {
    /// Whether it shows that s(`set`) >= `bound`.
    pub fn shows(&self, set: &Set, bound: u8) -> bool {
        self.bound >= bound && self.set.width() == set.width() && fitting(&self.set, set).is_some()
    }
}

/// A derivation that has been checked, for the search to build on.
pub struct Source<'a> {
    pub given: Given,
    /// The version of the format that its steps need.
    pub version: Version,
    /// Gives all the steps again, in order.
    #[expect(clippy::type_complexity)]
    pub replay: &'a (dyn Fn(&mut dyn FnMut(Step) -> io::Result<()>) -> io::Result<()> + Sync),
}

/// Begins a certificate. A long search writes one for each bound, and drops all but the last.
pub type Open<'a, W> = &'a dyn Fn(Version) -> io::Result<DerivationWriter<W>>;

/// What one search is to do.
pub struct Task<'a, W> {
    pub request: &'a Request,
    pub source: Option<&'a Source<'a>>,
    /// How to begin a certificate, if there is to be one.
    pub open: Option<Open<'a, W>>,
    /// Whether it may use the two-value rule.
    pub plays: bool,
    /// The ranks that this one leads. The others must follow.
    pub cluster: &'a Cluster,
}
