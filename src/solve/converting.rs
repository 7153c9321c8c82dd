//! Checking a certificate, and writing it in another format or as another kind.

use std::path::Path;

use super::checking::{Check, Proof};
use super::target::{Target, Written};
use crate::certificate::{Format, Kind};
use crate::convert;
use crate::error::Error;

impl Check<'_> {
    /// Checks the certificate at `from`, and writes it to `to` in this format. The proof is that of
    /// `from`, by the checker in Rust. Failing witnesses of a text log are left out.
    ///
    /// ```
    /// use snsearch::{Check, Format, Problem, Search};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let [log, derivation] = ["n5.log", "n5.cert"].map(|name| folder.path().join(name));
    /// Search::new(Problem::sorting(5)).certify_as(&log, Format::Text)?;
    /// Check::new().derive(&log, &derivation)?;
    /// let start = Check::new().file(&derivation)?;
    /// assert_eq!(Search::new(Problem::sorting(6)).start_from(&start).find()?.lower(), 12);
    ///
    /// // sortnetopt's format holds no network, so it claims less than the log does.
    /// assert!(Check::new().convert(&log, &log, Format::Sortnetopt).is_err());
    /// Check::new().force(true).convert(&log, &log, Format::Sortnetopt)?;
    /// assert_eq!(Check::new().file(&log)?.to_string(), "S(5) >= 9");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Check::file`]. And if the format cannot hold the certificate, or `to` cannot be written
    /// or claims more of the same problem. It is then left as it was.
    pub fn convert(
        &self,
        from: impl AsRef<Path>,
        to: impl AsRef<Path>,
        format: Format,
    ) -> Result<Proof, Error> {
        self.rewrite(from.as_ref(), to.as_ref(), format, format == Format::Sortnetopt)
    }

    /// Like [`Check::convert`], to a native derivation, which a search can start from.
    ///
    /// # Errors
    ///
    /// As [`Check::convert`], which has an example.
    pub fn derive(&self, from: impl AsRef<Path>, to: impl AsRef<Path>) -> Result<Proof, Error> {
        self.rewrite(from.as_ref(), to.as_ref(), Format::Native, true)
    }

    /// Lets [`Check::convert`], which has an example, replace any certificate.
    pub fn force(mut self, force: bool) -> Self {
        self.force = force;
        self
    }

    pub(crate) fn rewrite(
        &self,
        from: &Path,
        to: &Path,
        format: Format,
        derives: bool,
    ) -> Result<Proof, Error> {
        let (force, listener, memory) = (self.force, &self.listener, self.options().memory);
        let target: Target = Target { path: to, format, force, memory, listener };
        let (report, export) = self.with_certificate(from, "converting", |certificate| {
            let kind: Kind = if derives { Kind::Derivation } else { certificate.kind() };
            if let Some(refusal) = format.refusal(kind, &certificate.problem, certificate.measure) {
                return Err(Error::new(refusal).in_file(from));
            }
            target.admit(&certificate.problem, certificate.measure, None)?;
            convert::convert(certificate, to, format, kind, memory).map_err(|error| match error {
                convert::Error::Input(error) => Error::checking(&error).in_file(from),
                convert::Error::Output(error) => Error::writing(to, &error),
            })
        })?;
        let claim = report.claim.expect("a certificate that is proven has a claim");
        let (problem, measure) = (&report.problem, report.measure);
        match target.commit(export, Written { problem, measure, claim, is_stopped: false })? {
            None => Proof::of(Some(from), report),
            Some(kept) => Err(Error::not_replacing(to, &format!("it claims more, {kept}"))),
        }
    }
}
