//! Where a certificate goes, and what is there already.

use std::io;
use std::path::Path;

use crate::certificate::{Body, Certificate, Claim, Export, Format, Kind, ReadError};
use crate::convert::translation;
use crate::files::{Input, default_memory_limit};
use crate::model::Problem;
use crate::search::Outcome;

#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub path: &'a Path,
    pub format: Format,
}

impl Target<'_> {
    /// Starts to write a certificate of this kind.
    pub fn create(self, kind: Kind, problem: &Problem, memory: u64) -> io::Result<Export> {
        Export::create(self.path, translation(self.path, self.format, kind, problem, memory)?)
    }

    /// Starts a derivation that may be dropped unfinished.
    pub fn draft(self, problem: &Problem, memory: u64) -> io::Result<Export> {
        let translation = translation(self.path, self.format, Kind::Derivation, problem, memory)?;
        Export::draft(self.path, translation)
    }

    /// Puts a finished certificate in place, unless its search was stopped and the file there has as
    /// much to say. Then it returns that file's claim.
    pub fn commit(
        self,
        export: Export,
        problem: &Problem,
        outcome: &Outcome,
    ) -> io::Result<Option<Claim>> {
        if outcome.stopped.is_some() && export.is_revocable() {
            let earlier = match self.earlier_claim(problem) {
                // It may be a proof, so it is not for a stopped search to replace.
                Err(error @ (ReadError::Io(_) | ReadError::Limit(..))) => {
                    let cause = format!("cannot tell what the file there proves ({error})");
                    return Err(io::Error::other(cause));
                }
                result => result.ok().flatten(),
            };
            if earlier.is_some_and(|claim| claim.lower() as usize >= outcome.lower) {
                return Ok(earlier);
            }
        }
        export.commit().map(|()| None)
    }

    /// What the file claims about this problem. Nothing is checked but that the file is whole.
    fn earlier_claim(self, problem: &Problem) -> Result<Option<Claim>, ReadError> {
        let memory = default_memory_limit();
        let input = match Input::open(self.path, memory) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            input => input.map_err(ReadError::Io)?,
        };
        let certificate = Certificate::open(input, memory)?;
        if certificate.problem != *problem {
            return Ok(None);
        }
        let ending = match certificate.body {
            Body::Derivation(reader) => reader.finish()?,
            Body::Log(reader) => reader.finish()?,
            Body::Text(mut reader) => {
                // A text log states its claim first, so only its levels tell that it is whole.
                let mut levels = 0;
                while reader.next_level()? {
                    while reader.next_block()?.is_some() {}
                    levels += 1;
                }
                return Ok(Some(reader.ending().claim).filter(|claim| claim.lower() <= levels + 1));
            }
        };
        Ok(Some(ending.claim))
    }
}
