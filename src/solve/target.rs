//! Where a certificate goes, and what is there already.
//!
//! | the file holds | it is |
//! | --- | --- |
//! | a proof that claims more of the same problem and measure | kept, and the new one dropped |
//! | a proof about the problem's other measure, or the one of another problem that the job reads | refused before the work |
//! | a certificate of another problem | replaced, with a warning before the work |
//! | anything else | replaced |

use std::io;
use std::path::Path;

use super::checking::statement;
use super::progress::{Listener, News};
use crate::certificate::{Body, Certificate, Claim, Export, Format, Kind, ReadError};
use crate::check::{self, Options};
use crate::convert::translation;
use crate::error::Error;
use crate::files::{Input, default_memory_limit, is_same_file, would_replace};
use crate::model::{Measure, Problem};

#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub path: &'a Path,
    pub format: Format,
    /// Whether to replace the file whatever it holds.
    pub force: bool,
    /// The job's limit, in bytes.
    pub memory: u64,
    pub listener: &'a Listener<'a>,
}

/// What a new certificate says.
#[derive(Clone, Copy)]
pub struct Written<'a> {
    pub problem: &'a Problem,
    pub measure: Measure,
    pub claim: Claim,
    /// Whether its search was stopped. It then yields to an equal claim too, and to an unchecked one.
    pub is_stopped: bool,
}

impl Target<'_> {
    /// Starts to write a certificate of this kind.
    pub fn create(self, kind: Kind, problem: &Problem) -> io::Result<Export> {
        Export::create(self.path, translation(self.path, self.format, kind, problem, self.memory)?)
    }

    /// Starts a derivation that may be dropped unfinished.
    pub fn draft(self, problem: &Problem) -> io::Result<Export> {
        let translation =
            translation(self.path, self.format, Kind::Derivation, problem, self.memory)?;
        Export::draft(self.path, translation)
    }

    /// Before the work, refuses or warns if the file proves something that the job will not.
    /// `start` is the certificate that the job builds on.
    pub fn admit(
        self,
        problem: &Problem,
        measure: Measure,
        start: Option<&Path>,
    ) -> Result<(), Error> {
        let Ok(Some(earlier)) = self.earlier() else { return Ok(()) };
        let other: &Problem = &earlier.problem;
        if other == problem && earlier.measure != measure {
            let (own, new) = (earlier.measure.name(), measure.name());
            return Err(self.refusal(&format!("it is a proof about {own}, and not about {new}")));
        } else if other != problem && start.is_some_and(|start| is_same_file(start, self.path)) {
            return Err(self.refusal(&format!("it is the proof about {other} that this builds on")));
        } else if other != problem {
            let name = self.path.display();
            let text: String = format!("this will replace {name}, a certificate about {other}");
            self.listener.tell(News::Warning(&text));
        }
        Ok(())
    }

    fn refusal(self, reason: &str) -> Error {
        Error::not_replacing(self.path, reason)
    }

    /// Puts a finished certificate in place, unless the file there has more to say. Then it returns
    /// that file's statement.
    pub fn commit(self, export: Export, written: Written) -> Result<Option<String>, Error> {
        match self.stronger_claim(written) {
            Ok(Some(claim)) => {
                let lower: usize = claim.lower() as usize;
                let upper: Option<usize> = matches!(claim, Claim::Optimal(_)).then_some(lower);
                Ok(Some(statement((written.problem, written.measure), lower, upper)))
            }
            // It may be a proof.
            Err(error @ (ReadError::Io(_) | ReadError::Limit(..))) => {
                Err(self.refusal(&format!("cannot tell what the file there proves ({error})")))
            }
            _ => export.commit().map(|()| None).map_err(|error| Error::writing(self.path, &error)),
        }
    }

    /// The certificate that a commit would replace, if that is to be minded.
    fn earlier(self) -> Result<Option<Certificate>, ReadError> {
        if self.force || !would_replace(self.path) {
            return Ok(None);
        }
        let memory: u64 = default_memory_limit();
        Certificate::open(Input::open(self.path, memory).map_err(ReadError::Io)?, memory).map(Some)
    }

    /// The file's claim, if the new certificate must yield to it.
    fn stronger_claim(self, new: Written) -> Result<Option<Claim>, ReadError> {
        // sortnetopt's format holds no network.
        let is_optimal: bool =
            matches!(new.claim, Claim::Optimal(_)) && self.format != Format::Sortnetopt;
        if is_optimal && !new.is_stopped {
            return Ok(None);
        }
        let is_alike = |it: &Certificate| it.problem == *new.problem && it.measure == new.measure;
        let Some(earlier) = self.earlier()?.filter(is_alike) else { return Ok(None) };
        let claim: Option<Claim> = whole_claim(earlier)?.filter(|&claim| match claim {
            Claim::AtLeast(lower) if !new.is_stopped => lower > new.claim.lower(),
            _ => claim.lower() >= new.claim.lower(),
        });
        // A job that ends well promises a file that proves its result, so a false one must go.
        if claim.is_some() && !new.is_stopped && self.is_false()? {
            return Ok(None);
        }
        Ok(claim)
    }

    fn is_false(self) -> Result<bool, ReadError> {
        let Some(earlier) = self.earlier()? else { return Ok(true) };
        self.listener.tell(News::Note(&format!("checking {}", self.path.display())));
        let options: Options = Options { memory: self.memory, strict: false };
        Ok(check::check(earlier, &options).verdict.is_err_and(|error| error.is_refusal()))
    }
}

/// What a certificate claims. Nothing is checked but that it is whole.
fn whole_claim(certificate: Certificate) -> Result<Option<Claim>, ReadError> {
    let ending = match certificate.body {
        Body::Derivation(reader) => reader.finish()?,
        Body::Log(reader) => reader.finish()?,
        Body::Text(mut reader) => {
            // A text log states its claim first, so only its levels tell that it is whole.
            let mut levels: u32 = 0;
            while reader.next_level()? {
                while reader.next_block()?.is_some() {}
                levels += 1;
            }
            return Ok(Some(reader.ending().claim).filter(|claim| claim.lower() <= levels + 1));
        }
    };
    Ok(Some(ending.claim))
}
